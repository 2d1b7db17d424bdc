#include "program/current.h"

static void release_stages(struct st_program_state *state)
{
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++)
        st_release(state->stages[stage]);
    state->holds_stages = false;
}

static struct st_executable *acquire_executable(struct st_context *ctx,
                                                const struct st_program *program)
{
    if (!program)
        return NULL;
    pthread_mutex_lock(&ctx->shared->lock);
    struct st_executable *executable = st_retain(program->last_linked);
    pthread_mutex_unlock(&ctx->shared->lock);
    return executable;
}

/* The running command has looked `program` up, so no other thread can link it meanwhile. */
static void install_program(struct st_context *ctx, const struct st_program *program)
{
    struct st_program_state *state = &ctx->program;
    struct st_executable *previous = state->executable;
    struct st_executable *executable = program ? st_retain(program->last_linked) : NULL;
    state->executable = executable;
    if (executable != previous || state->holds_stages) {
        if (state->holds_stages)
            release_stages(state);
        state->stage_mask = executable ? executable->glsl->stage_mask : 0;
        for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++)
            state->stages[stage] = state->stage_mask & BIT(stage) ? executable : NULL;
        state->chosen_subroutines = 0;
        ctx->dirty |= ST_DIRTY_PROGRAM;
    }
    st_release(previous);
}

unsigned pipeline_acquire_executables(struct st_context *ctx, const struct st_pipeline *pipeline,
                                      struct st_executable *out[GLSL_STAGE_COUNT])
{
    unsigned mask = 0;
    pthread_mutex_lock(&ctx->shared->lock);
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++) {
        const struct st_program *program = pipeline->stages[stage];
        /* A later link may have dropped the stage. */
        bool present = program && program->last_linked->glsl->stages[stage].ir;
        out[stage] = present ? st_retain(program->last_linked) : NULL;
        mask |= present << stage;
    }
    pthread_mutex_unlock(&ctx->shared->lock);
    return mask;
}

static void install_pipeline(struct st_context *ctx, const struct st_pipeline *pipeline)
{
    struct st_program_state *state = &ctx->program;
    struct st_executable *stages[GLSL_STAGE_COUNT], *previous = state->executable;
    state->stage_mask = pipeline_acquire_executables(ctx, pipeline, stages);
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++) {
        if (stages[stage] != state->stages[stage]) {
            state->chosen_subroutines &= ~BIT(stage);
            ctx->dirty |= ST_DIRTY_PROGRAM;
        }
    }
    if (state->holds_stages)
        release_stages(state);
    else
        ctx->dirty |= ST_DIRTY_PROGRAM;
    memcpy(state->stages, stages, sizeof stages);
    state->holds_stages = true;
    state->executable = acquire_executable(ctx, pipeline->active);
    st_release(previous);
}

void install_executables(struct st_context *ctx, unsigned stages)
{
    struct st_program_state *state = &ctx->program;
    if (pipeline_in_use(ctx))
        install_pipeline(ctx, state->pipeline);
    else
        install_program(ctx, state->current);
    state->chosen_subroutines &= ~stages;
    /* Binding again is how a context learns of what another one has changed. */
    if (state->stage_mask) {
        ctx->dirty |= ST_DIRTY_UNIFORMS | ST_DIRTY_SAMPLER_UNIFORMS | ST_DIRTY_UNIFORM_BUFFERS;
        state->stale_stages = ALL_STAGES;
    }
}

void program_make_current(struct st_context *ctx, struct st_program *program)
{
    struct st_program *previous = ctx->program.current;
    ctx->program.current = program;
    install_executables(ctx, ALL_STAGES);
    if (previous)
        glsl_object_remove_user(ctx, &previous->base);
}

bool check_not_recording(struct st_context *ctx)
{
    bool recording = st_transform_feedback_is_recording(ctx);
    if (recording)
        st_error(ctx, GL_INVALID_OPERATION, "transform feedback is active and not paused");
    return !recording;
}

void gl_UseProgram(struct st_context *ctx, GLuint name)
{
    if (!check_not_recording(ctx))
        return;
    struct st_program *program = name ? linked_program(ctx, name) : NULL;
    if (!name || (program && glsl_object_add_user(ctx, &program->base)))
        program_make_current(ctx, program);
}

const struct glsl_stage *st_glsl_stage(const struct st_context *ctx, enum ir_stage stage)
{
    const struct st_executable *executable = ctx->program.stages[stage];
    return executable ? &executable->glsl->stages[stage] : NULL;
}

const struct glsl_program *st_current_glsl(const struct st_context *ctx)
{
    int stage = glsl_last_vertex_stage(ctx->program.stage_mask);
    return stage < 0 ? NULL : ctx->program.stages[stage]->glsl;
}

struct st_object *st_current_program_object(const struct st_context *ctx)
{
    const struct st_pipeline *pipeline = pipeline_in_use(ctx);
    int stage = glsl_last_vertex_stage(ctx->program.stage_mask);
    if (stage < 0)
        return NULL;
    return (struct st_object *)(pipeline ? pipeline->stages[stage] : ctx->program.current);
}
