/* What a draw needs to know of the GLSL or ARB program that runs a stage. */
#pragma once

#include "core/base.h"
#include "shader_abi.h"

struct st_stage_program {
    const struct ir_program *ir; /* NULL where fixed function runs, or nothing */
    uint64_t serial;             /* of this code: not 0, and never reused within the process */
    const struct shader_state *state;
    uint32_t state_count;
    bool writes_frag_color; /* IR_SLOT_COLOR0 is meant for every draw buffer */
};
