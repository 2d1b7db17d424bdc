/* Gives draws the code, constants and textures of the stages that programs run. */
#include "draw/stage_program.h"
#include "program/arb_objects.h"
#include "program/objects.h"

const struct glsl_program *st_current_glsl(const struct st_context *ctx)
{
    return ctx->program.executable ? ctx->program.executable->glsl : NULL;
}

struct st_object *st_current_program_object(const struct st_context *ctx)
{
    return (struct st_object *)ctx->program.current;
}

static const struct glsl_stage *glsl_stage(const struct st_context *ctx, enum ir_stage stage)
{
    const struct glsl_program *glsl = st_current_glsl(ctx);
    return glsl && glsl->stages[stage].ir ? &glsl->stages[stage] : NULL;
}

/* The ARB target that runs the stage, if one does. */
static struct st_arb_target *arb_stage(struct st_context *ctx, enum ir_stage stage)
{
    struct st_arb_target *target = arb_stage_target(ctx, stage);
    return stage != IR_STAGE_GEOMETRY && target->enabled && !glsl_stage(ctx, stage) ? target : NULL;
}

static const struct st_buffer_range *block_range(const struct st_context *ctx, uint32_t block)
{
    uint32_t binding = ctx->program.executable->block_bindings[block];
    return &ctx->vertex.buffers.uniform[MIN(binding, SHADER_MAX_UNIFORM_BUFFER_BINDINGS - 1)];
}

static bool check_executable(struct st_context *ctx, const struct st_executable *executable)
{
    char message[160];
    if ((ctx->dirty & (ST_DIRTY_PROGRAM | ST_DIRTY_SAMPLER_UNIFORMS)) &&
        !executable_check_samplers(executable, message, sizeof message)) {
        st_error(ctx, GL_INVALID_OPERATION, "%s", message);
        return false;
    }
    for (uint32_t i = 0; i < executable->glsl->block_count; i++) {
        const struct st_buffer_object *buffer = block_range(ctx, i)->buffer;
        if (buffer && st_buffer_is_locked(buffer)) {
            st_error(ctx, GL_INVALID_OPERATION, "the buffer of uniform block %s is mapped",
                     executable->glsl->blocks[i].name);
            return false;
        }
    }
    return true;
}

bool st_program_check_draw(struct st_context *ctx)
{
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++) {
        const struct st_arb_target *target = arb_stage(ctx, stage);
        if (target && !target->bound->code) {
            st_error(ctx, GL_INVALID_OPERATION, "the enabled %s program has no valid string",
                     stage == IR_STAGE_VERTEX ? "vertex" : "fragment");
            return false;
        }
    }
    return !ctx->program.executable || check_executable(ctx, ctx->program.executable);
}

/* Makes the bound program's code the running one. */
static void refresh_running(struct st_context *ctx, struct st_arb_target *target)
{
    struct st_arb_code *previous = target->running;
    pthread_mutex_lock(&ctx->shared->lock);
    target->running = st_retain(target->bound->code);
    pthread_mutex_unlock(&ctx->shared->lock);
    st_release(previous);
}

void st_program_stage(struct st_context *ctx, enum ir_stage stage, struct st_stage_program *out)
{
    const struct glsl_stage *code = glsl_stage(ctx, stage);
    struct st_arb_target *target = arb_stage(ctx, stage);
    *out = (struct st_stage_program){0};
    if (code) {
        *out = (struct st_stage_program){code->ir, ctx->program.executable->serial + stage,
                                         code->state, code->state_count, code->writes_frag_color};
    } else if (target && target->bound->code) {
        refresh_running(ctx, target);
        const struct arb_program *arb = target->running->program;
        *out = (struct st_stage_program){arb->ir, target->running->serial, arb->state,
                                         arb->state_count, arb->writes_frag_color};
    }
}

static void set_uniforms(struct st_context *ctx, enum ir_stage stage, const void *data, size_t size)
{
    ctx->pipe_state.constants[stage][SHADER_BUFFER_UNIFORMS] =
        (struct pipe_constant_buffer){.user = data, .size = size};
    ctx->pipe_state.dirty |= PIPE_DIRTY_CONSTANTS << stage;
}

static void update_blocks(struct st_context *ctx, enum ir_stage stage,
                          const struct glsl_stage *code)
{
    for (uint32_t i = 0; i < code->block_count; i++) {
        const struct st_buffer_range *range = block_range(ctx, code->blocks[i]);
        struct pipe_constant_buffer buffer = {.size = st_buffer_range_size(range)};
        if (buffer.size) {
            buffer.resource = range->resource;
            buffer.offset = range->offset;
        }
        ctx->pipe_state.constants[stage][SHADER_BUFFER_BLOCK0 + i] = buffer;
        ctx->pipe_state.dirty |= PIPE_DIRTY_CONSTANTS << stage;
    }
}

static void update_glsl_stage(struct st_context *ctx, enum ir_stage stage,
                              const struct glsl_stage *code)
{
    const struct st_executable *executable = ctx->program.executable;
    if ((ctx->dirty & ST_DIRTY_PROGRAM) || (ctx->program.stale_stages & BIT(stage)))
        set_uniforms(ctx, stage, executable->values, executable->glsl->default_block_size);
    if (ctx->dirty & (ST_DIRTY_PROGRAM | ST_DIRTY_UNIFORM_BUFFERS))
        update_blocks(ctx, stage, code);
    if (!(ctx->dirty & (ST_DIRTY_PROGRAM | ST_DIRTY_SAMPLER_UNIFORMS | ST_DIRTY_TEXTURES)))
        return;
    for (uint32_t i = 0; i < code->sampler_count; i++) {
        const struct glsl_sampler *sampler = &code->samplers[i];
        unsigned unit = executable_sampler_unit(executable, sampler);
        st_texture_update_slot(ctx, stage, i, unit, sampler->target);
        if (sampler->shadow && executable->glsl->version >= 130)
            st_texture_use_scalar_shadow(ctx, stage, i, unit, sampler->target);
    }
}

static void update_arb_stage(struct st_context *ctx, enum ir_stage stage,
                             const struct arb_program *arb)
{
    if (ctx->dirty & ST_DIRTY_PROGRAM)
        set_uniforms(ctx, stage, arb->constants, 4 * arb->constant_words);
    if (!(ctx->dirty & (ST_DIRTY_PROGRAM | ST_DIRTY_TEXTURES)))
        return;
    FOR_EACH_BIT (unit, arb->textures)
        st_texture_update_slot(ctx, stage, unit, unit, arb->texture_targets[unit]);
}

void st_program_update(struct st_context *ctx)
{
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++) {
        const struct glsl_stage *code = glsl_stage(ctx, stage);
        const struct st_arb_target *target = arb_stage(ctx, stage);
        if (code)
            update_glsl_stage(ctx, stage, code);
        else if (target && target->running)
            update_arb_stage(ctx, stage, target->running->program);
    }
    ctx->program.stale_stages = 0;
}
