/* The current GLSL and ARB programs, and what draws need from them.
 * core/context.h includes this, so it must not include that. */
#pragma once

#include "core/base.h"

struct glsl_program;
struct st_stage_program;

enum { ST_ARB_TARGET_VERTEX, ST_ARB_TARGET_FRAGMENT, ST_ARB_TARGET_COUNT };

struct st_arb_target {
    bool enabled;
    struct st_arb_program *bound; /* never NULL */
    struct st_arb_code *running;  /* keeps alive what st_program_stage last returned */
    float (*env)[4];              /* NULL while all are zero */
};

struct st_program_state {
    struct st_program *current;
    /* What `current` had last linked when it was installed; a failed link leaves it in use. */
    struct st_executable *executable;
    struct st_object *last_found[2]; /* a shader and a program, held while a command uses them */
    uint8_t stale_stages;            /* those that have not seen the last change of a uniform */

    struct st_arb_target arb[ST_ARB_TARGET_COUNT];
    GLint arb_error_position;
    char arb_error[160];
};

struct st_program_shared {
    struct st_arb_program *arb_defaults[ST_ARB_TARGET_COUNT];
};

/* Raises the errors that programs cause at a draw, and returns false if there is one. */
bool st_program_check_draw(struct st_context *ctx);
/* What runs a stage: GLSL, else an enabled ARB program, else nothing. */
void st_program_stage(struct st_context *ctx, enum ir_stage stage, struct st_stage_program *out);
/* Updates the constant buffers (all but SHADER_BUFFER_STATE) and textures of those stages. */
void st_program_update(struct st_context *ctx);
/* An env or local parameter of the stage's ARB program. Changes set ST_DIRTY_UNIFORMS. */
const float *st_program_parameter(struct st_context *ctx, enum ir_stage stage, bool local,
                                  unsigned index);
/* These are NULL if no GLSL program is in use. */
const struct glsl_program *st_current_glsl(const struct st_context *ctx);
struct st_object *st_current_program_object(const struct st_context *ctx);
/* GL_PROGRAM_ERROR_STRING_ARB */
const char *st_program_error_string(const struct st_context *ctx);
