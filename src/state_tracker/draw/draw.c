/* Brings the pipe state up to date, and hands draws to the driver. */
#include "draw/state_values.h"
#include "draw/validate.h"
#include "draw/variant.h"

/* What most often changes between two draws, and never changes a shader by itself. */
#define VALUES_DIRTY                                                                           \
    (ST_DIRTY_MODELVIEW | ST_DIRTY_PROJECTION | ST_DIRTY_TEXTURES | ST_DIRTY_CURRENT_ATTRIBS | \
     ST_DIRTY_ARRAYS | ST_DIRTY_FEED | ST_DIRTY_UNIFORMS | ST_DIRTY_UNIFORM_BUFFERS |          \
     ST_DIRTY_TRANSFORM_FEEDBACK)

static unsigned texel_channels(GLenum base_format)
{
    switch (base_format) {
    case GL_ALPHA:
        return ST_TEXELS_ALPHA;
    case GL_INTENSITY:
        return ST_TEXELS_COLOR | ST_TEXELS_ALPHA | ST_TEXELS_INTENSITY;
    case GL_RGBA:
    case GL_LUMINANCE_ALPHA:
        return ST_TEXELS_COLOR | ST_TEXELS_ALPHA;
    default:
        return ST_TEXELS_COLOR;
    }
}

static void update_fixed_textures(struct st_context *ctx)
{
    struct st_draw_state *draw = &ctx->draw;
    uint32_t units = 0;
    FOR_EACH_BIT (unit, ctx->texture.enabled_units & (BIT(ST_MAX_TEXTURE_COORDS) - 1)) {
        struct st_fixed_texture texture;
        if (!st_texture_fixed_unit(ctx, unit, &texture))
            continue;
        units |= BIT(unit);
        st_texture_update_slot(ctx, IR_STAGE_FRAGMENT, unit, unit, texture.target);
        enum pipe_format format = ctx->pipe_state.textures[IR_STAGE_FRAGMENT][unit].format;
        const struct st_unit_shape shape = {texture.target, texel_channels(texture.base_format),
                                            texture.shadow, pipe_formats[format].channels[0].type};
        if (memcmp(&draw->unit_shapes[unit], &shape, sizeof shape) != 0) {
            draw->unit_shapes[unit] = shape;
            ctx->dirty |= ST_DIRTY_TEXTURE_SHAPE;
        }
    }
    if (draw->fixed_units != units) {
        draw->fixed_units = units;
        ctx->dirty |= ST_DIRTY_TEXTURE_SHAPE;
    }
}

static void update_storage(struct st_context *ctx)
{
    FOR_EACH_BIT (stage, ctx->draw.storage_stages)
        if (ctx->draw.stages[stage].variant)
            st_storage_bind_stage(ctx, stage, ctx->draw.stages[stage].variant->usage);
}

bool draw_update(struct st_context *ctx, enum st_draw_kind kind)
{
    struct st_draw_state *draw = &ctx->draw;
    if (draw->kind != kind) {
        draw->kind = kind;
        ctx->dirty |= ST_DIRTY_DRAW_KIND;
    }
    if (!ctx->dirty)
        return true;
    state_matrices_invalidate(ctx);
    if (ctx->dirty & (ST_DIRTY_FEED | ST_DIRTY_CURRENT_ATTRIBS))
        draw_update_feed_shape(ctx);
    if (draw->has_programs || ctx->dirty & ST_DIRTY_PROGRAM)
        st_program_update(ctx);
    if (ctx->dirty & (ST_DIRTY_TEXTURES | ST_DIRTY_PROGRAM) &&
        !draw->stages[IR_STAGE_FRAGMENT].program.ir)
        update_fixed_textures(ctx);
    if (ctx->dirty & ~VALUES_DIRTY) {
        st_update_core(ctx);
        if (!draw_update_shaders(ctx)) {
            st_error_memory(ctx);
            return false;
        }
    }
    if (UNLIKELY(draw->storage_stages) && ctx->dirty & (ST_STORAGE_DIRTY | ~VALUES_DIRTY))
        update_storage(ctx);
    if (ctx->dirty & (ST_DIRTY_FEED | ST_DIRTY_ARRAYS)) {
        /* The arrays have been looked at only if they feed this draw. */
        draw->feed.from_arrays &= kind != ST_DRAW_PIXELS;
        draw_update_elements(ctx);
    }
    if (ctx->dirty & ST_DIRTY_TRANSFORM_FEEDBACK)
        transform_feedback_update(ctx);
    state_values_update(ctx);
    ctx->dirty = 0;
    return true;
}

void draw_submit(struct st_context *ctx, const struct pipe_draw_info *info)
{
    if (ctx->query.skip_rendering || !draw_update(ctx, draw_kind_of_mode(info->ranges[0].topology)))
        return;
    bool drawn = LIKELY(ctx->draw.render_mode == GL_RENDER)
                     ? ctx->pipe->draw(ctx->pipe, &ctx->pipe_state, info)
                     : draw_capture(ctx, info);
    if (!drawn)
        st_error_memory(ctx);
}

bool st_prepare_pixel_draw(struct st_context *ctx, struct st_pixel_stage *out)
{
    if (!draw_check_state(ctx) || !draw_update(ctx, ST_DRAW_PIXELS))
        return false;
    const struct shader_variant *variant = ctx->draw.stages[IR_STAGE_FRAGMENT].variant;
    *out = variant ? (struct st_pixel_stage){variant->ir, variant->serial}
                   : (struct st_pixel_stage){0};
    return true;
}
