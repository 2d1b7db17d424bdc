/* Gives the driver the storage buffers, atomic counters and images of a stage's program. */
#include "glsl.h"
#include "storage/image_unit.h"

static struct st_buffer_range *range_of(struct st_context *ctx, enum ir_stage stage, unsigned unit)
{
    struct st_buffer_bindings *buffers = &ctx->vertex.buffers;
    if (unit >= SHADER_STORAGE_COUNTERS0)
        return &buffers->counters[unit - SHADER_STORAGE_COUNTERS0];
    return &buffers->storage[st_program_storage_binding(ctx, stage, unit - SHADER_STORAGE_BLOCK0)];
}

bool st_storage_is_used(const struct st_context *ctx, enum ir_stage stage)
{
    const struct glsl_stage *code = st_glsl_stage(ctx, stage);
    return code && (code->storage_block_count || code->counter_bindings || code->image_count);
}

bool st_storage_check_stage(struct st_context *ctx, enum ir_stage stage)
{
    const struct glsl_stage *code = st_glsl_stage(ctx, stage);
    uint32_t units = code ? (BIT(code->storage_block_count) - 1) << SHADER_STORAGE_BLOCK0 |
                                code->counter_bindings << SHADER_STORAGE_COUNTERS0
                          : 0;
    FOR_EACH_BIT (unit, units) {
        const struct st_buffer_object *buffer = range_of(ctx, stage, unit)->buffer;
        if (buffer && st_buffer_is_locked(buffer)) {
            st_error(ctx, GL_INVALID_OPERATION, "buffer %u, which holds %s, is mapped",
                     st_buffer_name(buffer),
                     unit >= SHADER_STORAGE_COUNTERS0 ? "atomic counters" : "a storage block");
            return false;
        }
    }
    return true;
}

void st_storage_bind_stage(struct st_context *ctx, enum ir_stage stage,
                           const struct ir_usage *usage)
{
    FOR_EACH_BIT (unit, usage->storage) {
        struct st_buffer_range *range = range_of(ctx, stage, unit);
        if (usage->written_storage & BIT(unit))
            st_buffer_hold_for_writing(ctx, range->buffer, &range->resource);
        uint32_t size = st_buffer_range_size(range);
        ctx->pipe_state.storage[stage][unit] =
            (struct pipe_storage_buffer){size ? range->resource : NULL, range->offset, size};
    }
    FOR_EACH_BIT (image, usage->images) {
        unsigned unit = MIN(st_program_image_unit(ctx, stage, image), SHADER_MAX_IMAGE_UNITS - 1);
        struct pipe_image *out = &ctx->pipe_state.images[stage][image];
        *out = (struct pipe_image){0};
        image_unit_describe(ctx, &ctx->storage.images[unit], &ctx->storage.held[stage][image], out);
    }
    ctx->pipe_state.dirty |= PIPE_DIRTY_STORAGE;
}
