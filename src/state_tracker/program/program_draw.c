/* Gives draws and dispatches the code, constants and textures of the stages that programs run. */
#include "program/arb_objects.h"
#include "program/current.h"
#include "program/stage_program.h"

enum { ARB_STAGES = BIT(IR_STAGE_VERTEX) | BIT(IR_STAGE_FRAGMENT) };

/* The ARB target that runs the stage, if one does. */
static struct st_arb_target *arb_stage(struct st_context *ctx, enum ir_stage stage)
{
    struct st_arb_target *target = arb_stage_target(ctx, stage);
    return (ARB_STAGES & ~ctx->program.stage_mask & BIT(stage)) && target->enabled ? target : NULL;
}

/* The code of a pipeline's stage, joined to that of the stage before. NULL when memory runs out. */
static const struct wired_stage *join_stage(struct st_context *ctx, enum ir_stage stage,
                                            enum ir_stage before)
{
    struct st_executable *const *stages = ctx->program.stages;
    struct joint *joint = &ctx->program.pipeline->joints[stage];
    if (joint->producer != stages[before]->serial + before ||
        joint->consumer != stages[stage]->serial) {
        joint->consumer = 0;
        if (!executable_wire_stage(ctx, stages[stage], stage, &st_glsl_stage(ctx, before)->outputs,
                                   &joint->wired))
            return NULL;
        joint->producer = stages[before]->serial + before;
        joint->consumer = stages[stage]->serial;
    }
    return &joint->wired;
}

/* The stage of another program that feeds this one, or -1. */
static int foreign_producer(const struct st_program_state *state, enum ir_stage stage)
{
    if (!state->holds_stages || stage == IR_STAGE_COMPUTE)
        return -1;
    int before = glsl_last_vertex_stage(state->stage_mask & (BIT(stage) - 1));
    return before >= 0 && state->stages[before] != state->stages[stage] ? before : -1;
}

static bool check_stages_fit(struct st_context *ctx, unsigned mask)
{
    struct st_program_state *state = &ctx->program;
    char message[MESSAGE_SIZE];
    if ((state->holds_stages &&
         !validate_pipeline(ctx, state->stages, state->stage_mask, message)) ||
        !validate_stage_order(ctx, mask, message)) {
        st_error(ctx, GL_INVALID_OPERATION, "%s", message);
        return false;
    }
    bool joined = !state->failed_to_join;
    state->failed_to_join = false;
    if (!joined)
        st_error_memory(ctx);
    return joined;
}

static bool check_samplers(struct st_context *ctx, unsigned mask)
{
    const struct st_program_state *state = &ctx->program;
    if (!mask || !(state->holds_stages || state->executable->mixes_samplers))
        return true;
    char message[MESSAGE_SIZE];
    if (!validate_samplers(state->stages, mask, message)) {
        st_error(ctx, GL_INVALID_OPERATION, "%s", message);
        return false;
    }
    if (*message && !atomic_exchange(&state->stages[__builtin_ctz(mask)]->warned_of_samplers, true))
        st_debug_message(ctx, GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_PORTABILITY,
                         GL_DEBUG_SEVERITY_MEDIUM, "%s", message);
    return true;
}

static const struct st_buffer_range *
block_range(const struct st_context *ctx, const struct st_executable *executable, uint32_t block)
{
    return &ctx->vertex.buffers.uniform[executable->block_bindings[block]];
}

static bool check_blocks(struct st_context *ctx, enum ir_stage stage)
{
    const struct st_executable *executable = ctx->program.stages[stage];
    const struct glsl_stage *code = &executable->glsl->stages[stage];
    for (uint32_t i = 0; i < code->block_count; i++) {
        const struct st_buffer_object *buffer =
            block_range(ctx, executable, code->blocks[i])->buffer;
        if (buffer && st_buffer_is_locked(buffer)) {
            st_error(ctx, GL_INVALID_OPERATION, "the buffer of uniform block %s is mapped",
                     executable->glsl->resources[GLSL_UNIFORM_BLOCKS].items[code->blocks[i]].name);
            return false;
        }
    }
    return true;
}

static bool check_glsl_stages(struct st_context *ctx, unsigned mask, uint64_t dirty)
{
    if ((dirty & ST_DIRTY_PROGRAM) && !check_stages_fit(ctx, mask))
        return false;
    if ((dirty & (ST_DIRTY_PROGRAM | ST_DIRTY_SAMPLER_UNIFORMS)) && !check_samplers(ctx, mask))
        return false;
    FOR_EACH_BIT (stage, mask) {
        if (!check_blocks(ctx, stage))
            return false;
    }
    return true;
}

bool st_program_check_draw(struct st_context *ctx)
{
    FOR_EACH_BIT (stage, ARB_STAGES & ~ctx->program.stage_mask) {
        const struct st_arb_target *target = arb_stage(ctx, stage);
        if (target && !target->bound->code) {
            st_error(ctx, GL_INVALID_OPERATION, "the enabled %s program has no valid string",
                     stage == IR_STAGE_VERTEX ? "vertex" : "fragment");
            return false;
        }
    }
    return check_glsl_stages(ctx, ctx->program.stage_mask & DRAW_STAGES, ctx->dirty);
}

bool st_program_check_dispatch(struct st_context *ctx)
{
    if (ctx->program.stages[IR_STAGE_COMPUTE])
        return check_glsl_stages(ctx, BIT(IR_STAGE_COMPUTE), ST_DIRTY_ALL);
    st_error(ctx, GL_INVALID_OPERATION, "no program with a compute shader is in use");
    return false;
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

static struct st_stage_program describe_glsl_stage(struct st_context *ctx, enum ir_stage stage)
{
    const struct st_executable *executable = ctx->program.stages[stage];
    const struct glsl_stage *code = &executable->glsl->stages[stage];
    struct st_stage_program program = {code->ir, executable->serial + stage, code->state,
                                       code->state_count, code->writes_frag_color};
    int before = foreign_producer(&ctx->program, stage);
    const struct wired_stage *wired = before < 0 ? NULL : join_stage(ctx, stage, before);
    if (wired) {
        program.ir = wired->ir;
        program.serial = wired->serial;
    } else if (before >= 0) {
        ctx->program.failed_to_join = true;
    }
    return program;
}

void st_program_stage(struct st_context *ctx, enum ir_stage stage, struct st_stage_program *out)
{
    if (ctx->program.stages[stage]) {
        *out = describe_glsl_stage(ctx, stage);
        return;
    }
    struct st_arb_target *target = arb_stage(ctx, stage);
    *out = (struct st_stage_program){0};
    if (target && target->bound->code) {
        refresh_running(ctx, target);
        const struct arb_program *arb = target->running->program;
        *out = (struct st_stage_program){arb->ir, target->running->serial, arb->state,
                                         arb->state_count, arb->writes_frag_color};
    }
}

static void set_constants(struct st_context *ctx, enum ir_stage stage, enum shader_buffer buffer,
                          const void *data, size_t size)
{
    ctx->pipe_state.constants[stage][buffer] =
        (struct pipe_constant_buffer){.user = data, .size = size};
    ctx->pipe_state.dirty |= PIPE_DIRTY_CONSTANTS << stage;
}

static void update_blocks(struct st_context *ctx, enum ir_stage stage,
                          const struct glsl_stage *code)
{
    for (uint32_t i = 0; i < code->block_count; i++) {
        const struct st_buffer_range *range =
            block_range(ctx, ctx->program.stages[stage], code->blocks[i]);
        struct pipe_constant_buffer buffer = {.size = st_buffer_range_size(range)};
        if (buffer.size) {
            buffer.resource = range->resource;
            buffer.offset = range->offset;
        }
        ctx->pipe_state.constants[stage][SHADER_BUFFER_BLOCK0 + i] = buffer;
        ctx->pipe_state.dirty |= PIPE_DIRTY_CONSTANTS << stage;
    }
}

static void update_glsl_stage(struct st_context *ctx, enum ir_stage stage, uint64_t dirty)
{
    const struct st_executable *executable = ctx->program.stages[stage];
    const struct glsl_stage *code = &executable->glsl->stages[stage];
    if ((dirty & ST_DIRTY_PROGRAM) || (ctx->program.stale_stages & BIT(stage))) {
        set_constants(ctx, stage, SHADER_BUFFER_UNIFORMS, executable->values,
                      executable->glsl->default_block_size);
        if (code->subroutine_location_count)
            set_constants(ctx, stage, SHADER_BUFFER_SUBROUTINES, current_subroutines(ctx, stage),
                          sizeof(uint32_t) * code->subroutine_location_count);
    }
    if (dirty & (ST_DIRTY_PROGRAM | ST_DIRTY_UNIFORM_BUFFERS))
        update_blocks(ctx, stage, code);
    if (!(dirty & (ST_DIRTY_PROGRAM | ST_DIRTY_SAMPLER_UNIFORMS | ST_DIRTY_TEXTURES)))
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
        set_constants(ctx, stage, SHADER_BUFFER_UNIFORMS, arb->constants, 4 * arb->constant_words);
    if (!(ctx->dirty & (ST_DIRTY_PROGRAM | ST_DIRTY_TEXTURES)))
        return;
    FOR_EACH_BIT (unit, arb->textures)
        st_texture_update_slot(ctx, stage, unit, unit, arb->texture_targets[unit]);
}

void st_program_update(struct st_context *ctx)
{
    FOR_EACH_BIT (stage, ctx->program.stage_mask & DRAW_STAGES)
        update_glsl_stage(ctx, stage, ctx->dirty);
    FOR_EACH_BIT (stage, ARB_STAGES & ~ctx->program.stage_mask) {
        const struct st_arb_target *target = arb_stage(ctx, stage);
        if (target && target->running)
            update_arb_stage(ctx, stage, target->running->program);
    }
    ctx->program.stale_stages = 0;
}

void st_program_bind_stage(struct st_context *ctx, enum ir_stage stage)
{
    update_glsl_stage(ctx, stage, ST_DIRTY_ALL);
}

unsigned st_program_storage_binding(const struct st_context *ctx, enum ir_stage stage,
                                    unsigned block)
{
    return ctx->program.stages[stage]
        ->storage_bindings[st_glsl_stage(ctx, stage)->storage_blocks[block]];
}

unsigned st_program_image_unit(const struct st_context *ctx, enum ir_stage stage, unsigned image)
{
    uint32_t word = st_glsl_stage(ctx, stage)->images[image].offset / 4;
    uint32_t unit = ctx->program.stages[stage]->values[word];
    return MIN(unit, SHADER_MAX_IMAGE_UNITS - 1);
}
