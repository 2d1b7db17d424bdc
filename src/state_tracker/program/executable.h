/* The result of a link, with what the API adds to it: the values of uniforms, the bindings of
 * blocks, and look-up by name and by location.
 *
 * Each link makes a new one, so a context can go on drawing with the one that it holds. Only the
 * values and bindings change afterwards, and what is worked out on first need. */
#pragma once

#include "core/context.h"
#include "glsl.h"
#include "u_array.h"

_Static_assert((int)ST_SHADER_STAGE_COUNT == GLSL_STAGE_COUNT, "one list of stages");

/* One array element of a uniform in the default block. An unused location has no rows. */
struct uniform_location {
    uint32_t word;      /* index into st_executable.values */
    uint32_t remaining; /* elements from this one to the end of its array */
    uint8_t base;       /* enum glsl_base_type */
    uint8_t rows, columns, stages;
    uint8_t words; /* of one element */
    bool in_array;
    bool idle; /* a shader chose it for a uniform that is not active */
};

/* A stage's code, reading its inputs from where some other program puts them. */
struct wired_stage {
    struct ir_program *ir;
    uint64_t serial;
};

struct st_executable {
    struct st_object object;
    struct glsl_program *glsl; /* not always linked */
    uint64_t serial;           /* of the first stage's code; the others follow */
    uint32_t *values;
    struct uniform_location *locations;
    uint32_t location_count;
    uint8_t block_bindings[SHADER_MAX_COMBINED_UNIFORM_BLOCKS];
    uint8_t storage_bindings[SHADER_MAX_COMBINED_STORAGE_BLOCKS];
    bool feedback_separate;
    bool mixes_samplers; /* it has them of more than one type */
    struct map names[GLSL_INTERFACE_COUNT];
    ARRAY_OF(char) binary;

    struct map wired_stages; /* by stage and wiring; under st_shared.lock */
    _Atomic uint64_t live_samplers[GLSL_STAGE_COUNT]; /* 0 until known */
    atomic_bool warned_of_samplers;
};

/* Links, and prepares the uniforms. NULL when memory runs out. */
struct st_executable *executable_create(const struct glsl_link_options *options);
/* A number for st_stage_program.serial. */
uint64_t program_new_serials(unsigned count);

/* The resource and array element that a name stands for, or NULL. */
const struct glsl_resource *executable_find(const struct st_executable *executable,
                                            enum glsl_interface interface, const char *name,
                                            uint32_t *element);
/* A mask of the stage's samplers that more than dead code reads. */
uint32_t executable_live_samplers(struct st_executable *executable, enum ir_stage stage);
/* The stage's code for a producer with these outputs. It lasts as long as the executable. False
 * when memory runs out. */
bool executable_wire_stage(struct st_context *ctx, struct st_executable *executable,
                           enum ir_stage stage, const struct glsl_varyings *outputs,
                           struct wired_stage *out);

static inline uint32_t executable_sampler_unit(const struct st_executable *executable,
                                               const struct glsl_sampler *sampler)
{
    uint32_t unit = executable->values[sampler->offset / 4];
    return MIN(unit, SHADER_MAX_COMBINED_TEXTURES - 1);
}
