/* Dispatches compute shaders. These are few beside draws, so each binds all that it uses, and
 * leaves the dirty bits to the next draw. */
#include "draw/validate.h"
#include "draw/variant.h"

static bool check_dispatch(struct st_context *ctx)
{
    draw_notice_objects(ctx);
    return st_program_check_dispatch(ctx) && st_storage_check_stage(ctx, IR_STAGE_COMPUTE);
}

static bool are_within_limit(const GLuint groups[3])
{
    return MAX(MAX(groups[0], groups[1]), groups[2]) <= SHADER_MAX_GROUP_COUNT;
}

static void dispatch(struct st_context *ctx, const GLuint groups[3])
{
    struct st_draw_stage *stage = &ctx->draw.stages[IR_STAGE_COMPUTE];
    if (ctx->query.skip_rendering)
        return;
    st_program_stage(ctx, IR_STAGE_COMPUTE, &stage->program);
    if (!draw_update_compute_shader(ctx)) {
        st_error_memory(ctx);
        return;
    }
    st_program_bind_stage(ctx, IR_STAGE_COMPUTE);
    st_storage_bind_stage(ctx, IR_STAGE_COMPUTE, stage->variant->usage);
    if (!ctx->pipe->dispatch(ctx->pipe, &ctx->pipe_state, groups))
        st_error_memory(ctx);
}

void gl_DispatchCompute(struct st_context *ctx, GLuint x, GLuint y, GLuint z)
{
    const GLuint groups[3] = {x, y, z};
    if (!check_dispatch(ctx))
        return;
    if (are_within_limit(groups))
        dispatch(ctx, groups);
    else
        st_error(ctx, GL_INVALID_VALUE, "%u x %u x %u has more than %d work groups along an axis",
                 x, y, z, SHADER_MAX_GROUP_COUNT);
}

/* NULL after raising the error. */
static const uint8_t *find_parameters(struct st_context *ctx, GLintptr offset, size_t size)
{
    struct st_buffer_object *buffer = ctx->vertex.buffers.targets[ST_BINDING_DISPATCH_INDIRECT];
    const uint8_t *bytes = NULL;
    if (offset < 0 || offset % sizeof(GLuint))
        st_error(ctx, GL_INVALID_VALUE, "the offset is negative, or no multiple of 4");
    else if (!buffer)
        st_error(ctx, GL_INVALID_OPERATION, "no buffer is bound to GL_DISPATCH_INDIRECT_BUFFER");
    else if (buffer_check_unmapped(ctx, buffer) &&
             !(bytes = st_buffer_access(ctx, buffer, offset, size, PIPE_READ)))
        st_error(ctx, GL_INVALID_OPERATION, "the parameters reach past the end of the buffer");
    return bytes;
}

void gl_DispatchComputeIndirect(struct st_context *ctx, GLintptr offset)
{
    GLuint groups[3];
    const uint8_t *bytes = find_parameters(ctx, offset, sizeof groups);
    if (!bytes || !check_dispatch(ctx))
        return;
    memcpy(groups, bytes, sizeof groups);
    if (are_within_limit(groups))
        dispatch(ctx, groups);
    else
        st_debug_message(ctx, GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR,
                         GL_DEBUG_SEVERITY_HIGH, "%s skipped %u x %u x %u work groups, as too many",
                         ctx->function, groups[0], groups[1], groups[2]);
}
