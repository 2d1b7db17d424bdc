/* glBlitFramebuffer: its errors, and its clipping. blit_draw.c moves the pixels. */
#include "framebuffer/blit_draw.h"
#include "framebuffer/objects.h"

#include <math.h>
#include <stdlib.h>

/* One axis of the command's two rectangles. Either pair may be reversed. */
struct axis_ends {
    int64_t source0, source1, destination0, destination1;
};

struct request {
    struct axis_ends x, y;
    GLbitfield mask;
    GLenum filter;
    struct pipe_surface color, depth, stencil; /* of the read framebuffer, as far as `mask` asks */
};

static bool is_scaled_resolve(GLenum filter)
{
    return filter == GL_SCALED_RESOLVE_FASTEST_EXT || filter == GL_SCALED_RESOLVE_NICEST_EXT;
}

static bool check_arguments(struct st_context *ctx, GLbitfield mask, GLenum filter)
{
    const GLbitfield depth_stencil = GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
    GLbitfield unknown = mask & ~(GL_COLOR_BUFFER_BIT | depth_stencil);

    if (unknown) {
        st_error(ctx, GL_INVALID_VALUE, "bits %#x name no buffer", unknown);
        return false;
    }
    if (filter != GL_NEAREST && filter != GL_LINEAR &&
        !(is_scaled_resolve(filter) && ST_HAS(ctx, EXT_framebuffer_multisample_blit_scaled))) {
        st_error_enum(ctx, "filter", filter);
        return false;
    }
    if ((mask & depth_stencil) && filter != GL_NEAREST)
        return framebuffer_refuse(ctx, "depth and stencil cannot be filtered");
    return true;
}

static bool keeps_size(const struct axis_ends *span)
{
    return llabs(span->source1 - span->source0) == llabs(span->destination1 - span->destination0);
}

static bool keeps_place(const struct axis_ends *span)
{
    return span->source0 == span->destination0 && span->source1 == span->destination1;
}

static bool check_samples(struct st_context *ctx, const struct request *request)
{
    GLint from = ctx->framebuffer.read->visual.samples, to = ctx->framebuffer.draw->visual.samples;

    if (is_scaled_resolve(request->filter))
        return (from && !to) || framebuffer_refuse(ctx, "the filter is only for resolving samples");
    if (st_is_es(ctx) && to)
        return framebuffer_refuse(ctx, "the draw framebuffer is multisampled");
    if (st_is_es(ctx) && from && !(keeps_place(&request->x) && keeps_place(&request->y)))
        return framebuffer_refuse(ctx, "the rectangles of a resolve differ");
    if (from && to && from != to)
        return framebuffer_refuse(ctx, "the framebuffers differ in their number of samples");
    if ((from || to) && !(keeps_size(&request->x) && keeps_size(&request->y)))
        return framebuffer_refuse(ctx, "a multisampled rectangle cannot be scaled");
    return true;
}

/* OpenGL ES resolves only between identical formats. The order of channels in memory is no part of
 * a format. */
static bool check_es_resolve(struct st_context *ctx, unsigned draw_buffer)
{
    const struct framebuffer *read = ctx->framebuffer.read, *draw = ctx->framebuffer.draw;
    unsigned points = framebuffer_buffer_points(draw, draw->draw_buffers[draw_buffer]);
    const struct attached_image *a = &read->images[framebuffer_read_point(read)];
    const struct attached_image *b = &draw->images[__builtin_ctz(points)];
    const struct pipe_format_info *from = &pipe_formats[a->surface.format];
    const struct pipe_format_info *to = &pipe_formats[b->surface.format];

    bool same = from->type == to->type;
    for (unsigned c = 0; c < 4; c++)
        same &= framebuffer_nominal_bits(a, c) == framebuffer_nominal_bits(b, c);
    if (!same)
        return framebuffer_refuse(ctx, "the colour formats of a resolve differ");
    return from->srgb == to->srgb ||
           st_tolerate(ctx, LENIENCY_RESOLVE_CHANGES_ENCODING, GL_INVALID_OPERATION);
}

static bool check_color(struct st_context *ctx, const struct request *request, unsigned draw_buffer)
{
    const struct pipe_surface *destination = &ctx->pipe_state.framebuffer.color[draw_buffer];
    const struct pipe_surface *source = &request->color;
    const struct pipe_format_info *from = &pipe_formats[source->format];
    const struct pipe_format_info *to = &pipe_formats[destination->format];

    if (!source->image || !destination->image)
        return true;
    if ((from->integer || to->integer) && from->type != to->type)
        return framebuffer_refuse(ctx,
                                  "integer colour can only be copied to integers of the same sign");
    if (!st_is_es(ctx))
        return true;
    if (same_texels(source, destination))
        return framebuffer_refuse(ctx, "the source and the destination are the same image");
    return source->image->desc.samples <= 1 || check_es_resolve(ctx, draw_buffer);
}

static bool check_depth_stencil(struct st_context *ctx, const struct pipe_surface *source,
                                const struct pipe_surface *destination)
{
    if (!source->image || !destination->image)
        return true;
    enum pipe_format from = source->format, to = destination->format;
    bool both_have_depth = pipe_formats[from].has_depth && pipe_formats[to].has_depth;

    if (both_have_depth && pipe_format_component_bits(from, 0) != pipe_format_component_bits(to, 0))
        return framebuffer_refuse(ctx, "the depth formats differ");
    if (st_is_es(ctx) && from != to)
        return framebuffer_refuse(ctx, "the depth and stencil formats differ");
    if (st_is_es(ctx) && same_texels(source, destination))
        return framebuffer_refuse(ctx, "the source and the destination are the same image");
    return true;
}

static bool find_sources(struct st_context *ctx, struct request *request)
{
    struct framebuffer *read = ctx->framebuffer.read;
    int color = framebuffer_read_point(read);

    return (!(request->mask & GL_COLOR_BUFFER_BIT) || color < 0 ||
            framebuffer_surface(ctx, read, color, &request->color)) &&
           (!(request->mask & GL_DEPTH_BUFFER_BIT) ||
            framebuffer_surface(ctx, read, ATTACHMENT_DEPTH, &request->depth)) &&
           (!(request->mask & GL_STENCIL_BUFFER_BIT) ||
            framebuffer_surface(ctx, read, ATTACHMENT_STENCIL, &request->stencil));
}

static bool check_buffers(struct st_context *ctx, const struct request *request)
{
    const struct pipe_framebuffer *draw = &ctx->pipe_state.framebuffer;
    if (pipe_formats[request->color.format].integer && request->filter != GL_NEAREST)
        return framebuffer_refuse(ctx, "integer colour cannot be filtered");
    for (unsigned i = 0; i < ST_MAX_DRAW_BUFFERS; i++) {
        if (!check_color(ctx, request, i))
            return false;
    }
    return check_depth_stencil(ctx, &request->depth, &draw->depth) &&
           check_depth_stencil(ctx, &request->stencil, &draw->stencil);
}

/* Narrows [*low, *high) to the destination pixels whose source lies in [0, source_size). */
static bool map_axis(struct axis_ends span, int32_t source_size, struct blit_axis *axis,
                     int32_t *low, int32_t *high)
{
    if (span.source0 == span.source1 || span.destination0 == span.destination1)
        return false;
    if (span.destination0 > span.destination1) {
        SWAP(span.destination0, span.destination1);
        SWAP(span.source0, span.source1);
    }
    axis->scale =
        (double)(span.source1 - span.source0) / (double)(span.destination1 - span.destination0);
    axis->origin = (double)span.source0 - (double)span.destination0 * axis->scale;

    double start = -axis->origin / axis->scale - 0.5;
    double end = (source_size - axis->origin) / axis->scale - 0.5;
    double first = axis->scale > 0 ? ceil(start) : floor(end) + 1;
    double past = axis->scale > 0 ? ceil(end) : floor(start) + 1;
    first = fmax(fmax(first, (double)span.destination0), *low);
    past = fmin(fmin(past, (double)span.destination1), *high);
    if (first >= past)
        return false;
    *low = (int32_t)first;
    *high = (int32_t)past;
    return true;
}

static void blit_pair(struct st_context *ctx, struct blit *blit, const struct pipe_surface *source,
                      const struct pipe_surface *destination, unsigned aspects)
{
    if (!source->image || !destination->image)
        return;
    blit->source = *source;
    blit->destination = *destination;
    blit->aspects = aspects;
    blit_run(ctx, blit);
}

static void blit_buffers(struct st_context *ctx, const struct request *request)
{
    const struct framebuffer *read = ctx->framebuffer.read;
    const struct pipe_framebuffer *draw = &ctx->pipe_state.framebuffer;
    struct blit blit = {.source_bounds = {0, 0, read->width, read->height},
                        .linear = request->filter != GL_NEAREST};

    if (!framebuffer_draw_bounds(ctx, &blit.rect) ||
        !map_axis(request->x, read->width, &blit.x, &blit.rect.x0, &blit.rect.x1) ||
        !map_axis(request->y, read->height, &blit.y, &blit.rect.y0, &blit.rect.y1))
        return;

    for (unsigned i = 0; i < ST_MAX_DRAW_BUFFERS; i++)
        blit_pair(ctx, &blit, &request->color, &draw->color[i], PIPE_ASPECT_COLOR);
    if (same_texels(&request->depth, &request->stencil) &&
        same_texels(&draw->depth, &draw->stencil)) {
        blit_pair(ctx, &blit, &request->depth, &draw->depth,
                  PIPE_ASPECT_DEPTH | PIPE_ASPECT_STENCIL);
    } else {
        blit_pair(ctx, &blit, &request->depth, &draw->depth, PIPE_ASPECT_DEPTH);
        blit_pair(ctx, &blit, &request->stencil, &draw->stencil, PIPE_ASPECT_STENCIL);
    }
}

void gl_BlitFramebuffer(struct st_context *ctx, GLint srcX0, GLint srcY0, GLint srcX1, GLint srcY1,
                        GLint dstX0, GLint dstY0, GLint dstX1, GLint dstY1, GLbitfield mask,
                        GLenum filter)
{
    struct st_framebuffer_state *state = &ctx->framebuffer;
    struct request request = {
        {srcX0, srcX1, dstX0, dstX1}, {srcY0, srcY1, dstY0, dstY1}, mask, filter};

    if (!check_arguments(ctx, mask, filter) || !framebuffer_prepare_draw(ctx) ||
        (state->read != state->draw && !framebuffer_check_complete(ctx, state->read)))
        return;
    if (check_samples(ctx, &request) && find_sources(ctx, &request) &&
        check_buffers(ctx, &request) && !ctx->query.skip_rendering)
        blit_buffers(ctx, &request);
}

void gl_BlitNamedFramebuffer(struct st_context *ctx, GLuint readFramebuffer, GLuint drawFramebuffer,
                             GLint srcX0, GLint srcY0, GLint srcX1, GLint srcY1, GLint dstX0,
                             GLint dstY0, GLint dstX1, GLint dstY1, GLbitfield mask, GLenum filter)
{
    BORROWED_BINDINGS bindings = framebuffer_borrow_bindings(ctx, drawFramebuffer, readFramebuffer);
    if (bindings.ctx)
        gl_BlitFramebuffer(ctx, srcX0, srcY0, srcX1, srcY1, dstX0, dstY0, dstX1, dstY1, mask,
                           filter);
}
