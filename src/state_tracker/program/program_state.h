/* The current GLSL and ARB programs, and what draws and dispatches need from them.
 * core/context.h includes this, so it must not include that. */
#pragma once

#include "core/base.h"

struct glsl_program;
struct glsl_stage;
struct st_stage_program;

enum { ST_SHADER_STAGE_COUNT = IR_STAGE_COMPUTE + 1 };
enum { ST_ARB_TARGET_VERTEX, ST_ARB_TARGET_FRAGMENT, ST_ARB_TARGET_COUNT };

struct st_arb_target {
    bool enabled;
    struct st_arb_program *bound; /* never NULL */
    struct st_arb_code *running;  /* keeps alive what st_program_stage last returned */
    float (*env)[4];              /* NULL while all are zero */
};

struct st_program_state {
    struct st_program *current;   /* of glUseProgram; it hides the pipeline */
    struct st_pipeline *pipeline; /* the bound one */
    struct st_names pipelines;

    /* What those had last linked when they were installed; a failed link leaves it in use. */
    struct st_executable *executable; /* that glUniform* writes to */
    struct st_executable *stages[ST_SHADER_STAGE_COUNT];
    uint8_t stage_mask;   /* those that have an executable */
    bool holds_stages;    /* `stages` are references of their own, and not just `executable` */
    bool failed_to_join;  /* st_program_stage ran out of memory, which the draw's check reports */
    uint8_t stale_stages; /* those that have not seen the last change of a uniform */

    uint8_t chosen_subroutines; /* the stages whose choices are not their executable's defaults */
    uint32_t *subroutines[ST_SHADER_STAGE_COUNT]; /* by location; allocated on first use */

    struct st_object *last_found[2]; /* a shader and a program, held while a command uses them */

    struct st_arb_target arb[ST_ARB_TARGET_COUNT];
    GLint arb_error_position;
    char arb_error[160];
};

struct st_program_shared {
    struct st_arb_program *arb_defaults[ST_ARB_TARGET_COUNT];
};

/* These raise the errors that programs cause, and return false if there is one. */
bool st_program_check_draw(struct st_context *ctx);
bool st_program_check_dispatch(struct st_context *ctx);
/* What runs a stage: GLSL, else an enabled ARB program, else nothing. Its inputs are where the
 * stage before it puts them, even if that is another program's. */
void st_program_stage(struct st_context *ctx, enum ir_stage stage, struct st_stage_program *out);
/* Updates the constant buffers (all but SHADER_BUFFER_STATE) and textures of a draw's stages. */
void st_program_update(struct st_context *ctx);
/* The same for one stage that runs GLSL, whatever is dirty. */
void st_program_bind_stage(struct st_context *ctx, enum ir_stage stage);

/* NULL unless GLSL runs the stage. */
const struct glsl_stage *st_glsl_stage(const struct st_context *ctx, enum ir_stage stage);
/* The binding point of that stage's SHADER_STORAGE_BLOCK0 + `block`, and the unit of an image.
 * Changes set ST_DIRTY_UNIFORM_BUFFERS and ST_DIRTY_SAMPLER_UNIFORMS. */
unsigned st_program_storage_binding(const struct st_context *ctx, enum ir_stage stage,
                                    unsigned block);
unsigned st_program_image_unit(const struct st_context *ctx, enum ir_stage stage, unsigned image);

/* An env or local parameter of the stage's ARB program. Changes set ST_DIRTY_UNIFORMS. */
const float *st_program_parameter(struct st_context *ctx, enum ir_stage stage, bool local,
                                  unsigned index);
/* The GLSL program of the last stage before the rasterizer, or NULL. */
const struct glsl_program *st_current_glsl(const struct st_context *ctx);
struct st_object *st_current_program_object(const struct st_context *ctx);
/* GL_PROGRAM_ERROR_STRING_ARB */
const char *st_program_error_string(const struct st_context *ctx);
