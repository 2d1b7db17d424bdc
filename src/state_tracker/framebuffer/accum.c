/* The accumulation buffer: 16 signed bits a channel, which only this file touches. */
#include "framebuffer/blit_draw.h"
#include "framebuffer/drawable.h"
#include "framebuffer/objects.h"

#include <stdlib.h>

#define ACCUM_FORMAT PIPE_FORMAT_R16G16B16A16_SNORM

enum { CHUNK = 256 };

void gl_ClearAccum(struct st_context *ctx, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    const float color[4] = {red, green, blue, alpha};
    for (unsigned c = 0; c < 4; c++)
        ctx->framebuffer.accum_clear[c] = CLAMP(color[c], -1.0f, 1.0f);
}

static bool has_accum_buffer(const struct framebuffer *framebuffer)
{
    return framebuffer->drawable && drawable_format(framebuffer->drawable, DRAWABLE_ACCUM);
}

/* With a reference for the caller. NULL after raising the error. */
static struct pipe_resource *acquire_accum_buffer(struct st_context *ctx)
{
    const struct framebuffer *framebuffer = ctx->framebuffer.draw;
    struct drawable_extent extent = {framebuffer->width, framebuffer->height};
    struct pipe_resource *accum = NULL;

    if (!drawable_acquire(framebuffer->drawable, ctx->pipe, DRAWABLE_ACCUM, &extent, &accum))
        st_error_memory(ctx);
    return accum;
}

/* accum = accum * keep + color * take + add, over `rect`. */
struct accum_pass {
    struct pipe_resource *accum;
    struct pipe_rect rect;
    struct pipe_surface color; /* holds `rect` at its origin; no image if it is not read */
    float keep, take;
    float add[4];
    struct pipe_surface result; /* like `color`; if it has an image, it is written instead */
};

static void run_chunk(const struct accum_pass *pass, int32_t x, int32_t y, size_t count)
{
    union pipe_color sums[CHUNK], colors[CHUNK];
    uint8_t *stored = pipe_texel_address(pass->accum, 0, pass->rect.x0 + x, pass->rect.y0 + y, 0);

    pipe_format_unpack(ACCUM_FORMAT, stored, sums, count);
    if (pass->color.image)
        pipe_format_unpack(pass->color.format, pipe_texel_address(pass->color.image, 0, x, y, 0),
                           colors, count);
    else
        memset(colors, 0, count * sizeof *colors);

    for (size_t i = 0; i < count; i++) {
        for (unsigned c = 0; c < 4; c++)
            sums[i].f[c] = sums[i].f[c] * pass->keep + colors[i].f[c] * pass->take + pass->add[c];
    }
    if (pass->result.image)
        pipe_format_pack(pass->result.format, sums,
                         pipe_texel_address(pass->result.image, 0, x, y, 0), count);
    else
        pipe_format_pack(ACCUM_FORMAT, sums, stored, count);
}

static void run_pass(struct st_context *ctx, struct accum_pass *pass)
{
    pass->accum = acquire_accum_buffer(ctx);
    for (int32_t y = 0; pass->accum && y < rect_height(&pass->rect); y++) {
        for (int32_t x = 0; x < rect_width(&pass->rect); x += CHUNK)
            run_chunk(pass, x, y, MIN(CHUNK, rect_width(&pass->rect) - x));
    }
    pipe_resource_assign(&pass->accum, NULL);
}

void accum_clear(struct st_context *ctx, const struct pipe_rect *rect)
{
    struct accum_pass pass = {.rect = *rect};
    memcpy(pass.add, ctx->framebuffer.accum_clear, sizeof pass.add);
    if (has_accum_buffer(ctx->framebuffer.draw))
        run_pass(ctx, &pass);
}

static void take_color(struct st_context *ctx, struct accum_pass *pass)
{
    struct framebuffer *read = ctx->framebuffer.read;
    struct pipe_surface source;

    framebuffer_update(ctx, read);
    int point = framebuffer_read_point(read);
    if (point < 0 ||
        !rect_clip(&pass->rect, &(struct pipe_rect){0, 0, read->width, read->height}) ||
        !framebuffer_surface(ctx, read, point, &source) ||
        !scratch_surface(ctx, source.format, &pass->rect, 1, &pass->color))
        return;
    ctx->pipe->read_pixels(ctx->pipe, &source, &pass->rect, source.format,
                           pipe_texel_address(pass->color.image, 0, 0, 0, 0),
                           pass->color.image->levels[0].row_stride);
    run_pass(ctx, pass);
    pipe_resource_assign(&pass->color.image, NULL);
}

static void return_color(struct st_context *ctx, struct accum_pass *pass)
{
    const struct pipe_framebuffer *draw = &ctx->pipe_state.framebuffer;
    const struct pipe_rect *rect = &pass->rect;
    enum pipe_format format = ctx->framebuffer.draw->images[ST_BUFFER_FRONT].surface.format;

    if (!ctx->framebuffer.srgb)
        format = pipe_formats[format].linear;
    if (!scratch_surface(ctx, format, rect, 1, &pass->result))
        return;
    run_pass(ctx, pass);

    struct blit blit = {
        .source = pass->result,
        .source_bounds = {0, 0, rect_width(rect), rect_height(rect)},
        .rect = *rect,
        .x = {-rect->x0, 1},
        .y = {-rect->y0, 1},
        .aspects = PIPE_ASPECT_COLOR,
    };
    for (unsigned i = 0; i < ST_MAX_DRAW_BUFFERS; i++) {
        unsigned buffer = ctx->framebuffer.draw->front_and_back ? 0 : i;
        blit.destination = draw->color[i];
        blit.protected_channels = 0xf & ~st_color_write_mask(ctx, buffer);
        if (blit.destination.image)
            blit_run(ctx, &blit);
    }
    pipe_resource_assign(&pass->result.image, NULL);
}

static bool check_accum(struct st_context *ctx, GLenum op)
{
    const struct framebuffer *draw = ctx->framebuffer.draw;

    if (op < GL_ACCUM || op > GL_ADD) {
        st_error_enum(ctx, "accumulation operation", op);
        return false;
    }
    if (!has_accum_buffer(draw) || draw->visual.index_mode) {
        st_error(ctx, GL_INVALID_OPERATION, "the draw framebuffer has no accumulation buffer");
        return false;
    }
    if (ctx->framebuffer.read->drawable != draw->drawable) {
        st_error(ctx, GL_INVALID_OPERATION, "the read and draw framebuffers differ");
        return false;
    }
    return framebuffer_prepare_draw(ctx);
}

void gl_Accum(struct st_context *ctx, GLenum op, GLfloat value)
{
    struct accum_pass pass = {.keep = 1};
    if (!check_accum(ctx, op) || ctx->rasterization.discard || ctx->query.skip_rendering ||
        ctx->draw.render_mode != GL_RENDER || !framebuffer_draw_bounds(ctx, &pass.rect))
        return;

    if (op == GL_ACCUM || op == GL_LOAD) {
        pass.keep = op == GL_ACCUM;
        pass.take = value;
        take_color(ctx, &pass);
    } else if (op == GL_ADD) {
        pass.add[0] = pass.add[1] = pass.add[2] = pass.add[3] = value;
        run_pass(ctx, &pass);
    } else {
        pass.keep = value;
        (op == GL_RETURN ? return_color : run_pass)(ctx, &pass);
    }
}
