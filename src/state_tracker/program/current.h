/* Which executable runs each stage: all from the program of glUseProgram, or else each from its
 * program in the bound pipeline. */
#pragma once

#include "program/objects.h"

enum { DRAW_STAGES = BIT(IR_STAGE_COMPUTE) - 1, ALL_STAGES = BIT(GLSL_STAGE_COUNT) - 1 };

/* Pipelines are not shared between contexts. Each of the programs counts as a user. */
struct st_pipeline {
    struct st_object object;
    struct st_program *stages[GLSL_STAGE_COUNT], *active;
    bool validated;
    char log[MESSAGE_SIZE];

    /* How each stage was last joined to the one before it. */
    struct joint {
        uint64_t producer, consumer; /* the serials of their code */
        struct wired_stage wired;
    } joints[GLSL_STAGE_COUNT];
};

/* NULL unless the bound pipeline decides what runs. */
static inline struct st_pipeline *pipeline_in_use(const struct st_context *ctx)
{
    return ctx->program.current ? NULL : ctx->program.pipeline;
}

/* Takes up the latest executables of what is in use, and resets the subroutines of `stages`. */
void install_executables(struct st_context *ctx, unsigned stages);
/* Ends the use of the current program, and takes over the caller's of `program`, if not NULL. */
void program_make_current(struct st_context *ctx, struct st_program *program);
/* Gives a reference to the executable of each stage that has one. Returns a mask of those. */
unsigned pipeline_acquire_executables(struct st_context *ctx, const struct st_pipeline *pipeline,
                                      struct st_executable *out[GLSL_STAGE_COUNT]);
void pipelines_destroy(struct st_context *ctx);
/* False after raising the error, while transform feedback forbids a change of programs. */
bool check_not_recording(struct st_context *ctx);

/* The contents of SHADER_BUFFER_SUBROUTINES, for a stage that has an executable. */
const uint32_t *current_subroutines(const struct st_context *ctx, enum ir_stage stage);

/* validate.c. These say whether the executables of the stages in `mask` can run together, and if
 * not, why. The first may also leave a warning in `message`. */
bool validate_samplers(struct st_executable *const *stages, unsigned mask,
                       char message[MESSAGE_SIZE]);
bool validate_stage_order(const struct st_context *ctx, unsigned mask, char message[MESSAGE_SIZE]);
bool validate_pipeline(const struct st_context *ctx, struct st_executable *const *stages,
                       unsigned mask, char message[MESSAGE_SIZE]);
