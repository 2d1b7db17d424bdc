/* ARB vertex and fragment program objects, for this folder alone. */
#pragma once

#include "arb.h"
#include "core/context.h"

/* A program string that was accepted. */
struct st_arb_code {
    struct st_object object;
    struct arb_program *program;
    uint64_t serial;
    size_t length;
    char text[];
};

struct st_arb_program {
    struct st_object object;
    unsigned target;                  /* ST_ARB_TARGET_* */
    struct st_arb_code *_Atomic code; /* NULL until a string is loaded; set under st_shared.lock */
    float (*_Atomic locals)[4];       /* NULL while all are zero */
};

/* NULL when memory runs out. */
struct st_arb_program *arb_object_create(unsigned target, GLuint name);
/* NULL after raising the error. */
struct st_arb_target *arb_find_target(struct st_context *ctx, GLenum target);

static inline struct st_arb_target *arb_stage_target(struct st_context *ctx, enum ir_stage stage)
{
    return &ctx->program
                .arb[stage == IR_STAGE_VERTEX ? ST_ARB_TARGET_VERTEX : ST_ARB_TARGET_FRAGMENT];
}
