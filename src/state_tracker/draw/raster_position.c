/* The raster position. glRasterPos sends a point through the same vertex shader and clipping as any
 * other, so the two cannot disagree. */
#include "draw/validate.h"

#include "framebuffer/framebuffer.h"

enum { CAPTURED_COLOR, CAPTURED_SECONDARY_COLOR, CAPTURED_FOG, CAPTURED_TEXCOORD0 };

struct raster_capture {
    struct pipe_capture pipe;
    struct st_context *ctx;
};

static void receive_point(struct pipe_capture *capture, const struct pipe_captured_vertex *vertex,
                          uint32_t count, const struct pipe_captured_vertex *provoking,
                          bool front_facing, bool stipple_reset)
{
    struct st_context *ctx = ((struct raster_capture *)capture)->ctx;
    struct st_raster_position *raster = &ctx->draw.raster;
    raster->valid = true;
    memcpy(raster->window, vertex->window, sizeof vertex->window);
    raster->window[3] = vertex->clip_w;
    if (ctx->transform.depth_clamp) {
        const double *range = ctx->transform.depth_ranges[0];
        raster->window[2] =
            CLAMP(raster->window[2], MIN(range[0], range[1]), MAX(range[0], range[1]));
    }
    raster->distance = vertex->outputs[CAPTURED_FOG][0];
    memcpy(raster->texcoords, vertex->outputs[CAPTURED_TEXCOORD0], sizeof raster->texcoords);
    if (draw_index_bits(ctx)) {
        raster->index = vertex->outputs[CAPTURED_COLOR][0];
    } else {
        memcpy(raster->color, vertex->outputs[CAPTURED_COLOR], sizeof raster->color);
        memcpy(raster->secondary_color, vertex->outputs[CAPTURED_SECONDARY_COLOR],
               sizeof raster->secondary_color);
    }
    selection_hit(ctx, raster->window[2]);
}

/* As for a draw, except that the framebuffer may be incomplete. */
static bool update_for_raster_position(struct st_context *ctx)
{
    draw_notice_objects(ctx);
    if (ctx->dirty & ST_DIRTY_FRAMEBUFFER)
        framebuffer_update(ctx, ctx->framebuffer.draw);
    if (ctx->framebuffer.draw->status == GL_FRAMEBUFFER_COMPLETE)
        return draw_check_state(ctx) && draw_update(ctx, ST_DRAW_RASTER_POSITION);
    ctx->pipe_state.framebuffer = (struct pipe_framebuffer){.layers = 1, .samples = 1};
    ctx->pipe_state.dirty |= PIPE_DIRTY_FRAMEBUFFER;
    bool updated = st_program_check_draw(ctx) && draw_update(ctx, ST_DRAW_RASTER_POSITION);
    ctx->dirty |= DRAW_CHECK_DIRTY;
    return updated;
}

void gl_RasterPos4f(struct st_context *ctx, GLfloat x, GLfloat y, GLfloat z, GLfloat w)
{
    static const struct st_vertex_layout layout = {
        .sizes = {4}, .attribs = BIT(SHADER_INPUT_POSITION), .stride = 16, .count = 1};
    static const struct pipe_draw_range point = {0, 1, 0, PIPE_POINTS};
    const float position[4] = {x, y, z, w};
    draw_feed_packed(ctx, &layout, NULL, 0, position);
    if (!update_for_raster_position(ctx))
        return;
    struct raster_capture capture = {
        {{SHADER_SLOT_COLOR, SHADER_SLOT_SECONDARY_COLOR, SHADER_SLOT_FOG_COORD},
         CAPTURED_TEXCOORD0 + ST_MAX_TEXTURE_COORDS,
         receive_point},
        ctx};
    for (unsigned unit = 0; unit < ST_MAX_TEXTURE_COORDS; unit++)
        capture.pipe.slots[CAPTURED_TEXCOORD0 + unit] = SHADER_SLOT_TEXCOORD0 + unit;
    ctx->draw.raster.valid = false;
    if (!ctx->pipe->draw_captured(ctx->pipe, &ctx->pipe_state,
                                  &(struct pipe_draw_info){&point, 1, .instance_count = 1},
                                  &capture.pipe))
        st_error_memory(ctx);
}

void gl_WindowPos3f(struct st_context *ctx, GLfloat x, GLfloat y, GLfloat z)
{
    struct st_raster_position *raster = &ctx->draw.raster;
    const union pipe_color *current = ctx->vertex.current;
    const double *range = ctx->transform.depth_ranges[0];
    const float window[4] = {x, y, range[0] + CLAMP(z, 0, 1) * (range[1] - range[0]), 1};
    raster->valid = true;
    memcpy(raster->window, window, sizeof window);
    memcpy(raster->texcoords, &current[SHADER_INPUT_TEXCOORD0], sizeof raster->texcoords);
    raster->distance =
        ctx->fixed.fog.source == GL_FOG_COORD ? current[SHADER_INPUT_FOG_COORD].f[0] : 0;
    raster->index = current[SHADER_INPUT_COLOR_INDEX].f[0];
    bool clamp = st_clamps_vertex_color(ctx);
    for (unsigned i = 0; i < 4; i++) {
        float primary = current[SHADER_INPUT_COLOR].f[i],
              secondary = current[SHADER_INPUT_SECONDARY_COLOR].f[i];
        raster->color[i] = clamp ? CLAMP(primary, 0, 1) : primary;
        raster->secondary_color[i] = clamp ? CLAMP(secondary, 0, 1) : secondary;
    }
    selection_hit(ctx, window[2]);
}
