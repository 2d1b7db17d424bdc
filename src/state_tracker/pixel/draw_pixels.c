/* glDrawPixels, glCopyPixels and glBitmap: their errors, zoom and clipping. */
#include "framebuffer/framebuffer.h"
#include "pixel/painter.h"
#include "pixel/read_source.h"
#include "transfer/transfer.h"

#include <math.h>
#include <stdlib.h>

/* Larger images are drawn in several bands of rows. */
enum { BAND_BYTES = 16 << 20 };

/* Where an image goes along one axis: pixel n covers origin + zoom * [n, n + 1]. */
struct placement {
    double origin, zoom;
};

/* Narrows [*low, *high) to the window pixels whose centres image pixels [first, past) cover. */
static bool cover(const struct placement *place, int32_t first, int32_t past, int32_t *low,
                  int32_t *high)
{
    double a = place->origin + place->zoom * first, b = place->origin + place->zoom * past;
    if (!isfinite(a) || !isfinite(b))
        return false;
    double start = fmax(ceil(fmin(a, b) - 0.5), *low), end = fmin(ceil(fmax(a, b) - 0.5), *high);
    if (start >= end)
        return false;
    *low = (int32_t)start;
    *high = (int32_t)end;
    return true;
}

static int32_t image_pixel(const struct placement *place, int32_t window, int32_t size)
{
    double step = floor((window + 0.5 - place->origin) / fabs(place->zoom));
    double pixel = place->zoom < 0 ? -step - 1 : step;
    return (int32_t)CLAMP(pixel, 0, size - 1);
}

/* The image pixels [*first, *past) that window pixels [low, high) show. */
static void visible_range(const struct placement *place, int32_t size, int32_t low, int32_t high,
                          int32_t *first, int32_t *past)
{
    int32_t a = image_pixel(place, low, size), b = image_pixel(place, high - 1, size);
    *first = MIN(a, b);
    *past = MAX(a, b) + 1;
}

static struct paint_axis shader_axis(const struct placement *place, int32_t first, int32_t past)
{
    return (struct paint_axis){place->origin, fabs(place->zoom), place->zoom < 0 ? UINT32_MAX : 0,
                               first, past - first - 1};
}

static bool fits_in_bytes(const struct st_context *ctx, const struct pixel_layout *layout)
{
    const struct pipe_format_info *info = &pipe_formats[layout->pipe];
    return layout->kind == PIXEL_COLOR && info->type == PIPE_CHANNEL_UNORM &&
           info->array_bits == 8 && !transfer_changes_colors(&ctx->pixel);
}

static enum paint_kind choose_kind(const struct st_context *ctx, const struct pixel_layout *layout)
{
    switch (layout->kind) {
    case PIXEL_DEPTH:
        return PAINT_DEPTH;
    case PIXEL_STENCIL:
        return PAINT_STENCIL;
    case PIXEL_DEPTH_STENCIL:
        return PAINT_DEPTH_STENCIL;
    default:
        if (ctx->framebuffer.draw->visual.index_mode)
            return PAINT_INDEX;
        return fits_in_bytes(ctx, layout) ? PAINT_COLOR8 : PAINT_COLOR32;
    }
}

static struct pixel_layout painted_layout(enum paint_kind kind)
{
    static const struct {
        enum pipe_format format;
        enum pixel_kind kind;
    } stored[] = {
        [PAINT_COLOR8] = {PIPE_FORMAT_R8G8B8A8_UNORM, PIXEL_COLOR},
        [PAINT_COLOR32] = {PIPE_FORMAT_R32G32B32A32_FLOAT, PIXEL_COLOR},
        [PAINT_INDEX] = {PIPE_FORMAT_R32_UINT, PIXEL_INDEX},
        [PAINT_DEPTH] = {PIPE_FORMAT_Z32_FLOAT, PIXEL_DEPTH},
        [PAINT_STENCIL] = {PIPE_FORMAT_R32_UINT, PIXEL_STENCIL},
        [PAINT_DEPTH_STENCIL] = {PIPE_FORMAT_Z32_FLOAT_S8X24_UINT, PIXEL_DEPTH_STENCIL},
    };
    struct pixel_layout layout = pixel_layout_of(stored[kind].format);
    layout.kind = stored[kind].kind;
    return layout;
}

/* Draws the pixels of `image` inside `part` to `window`, which they cover. */
static bool paint_part(struct st_context *ctx, const struct client_image *image,
                       const struct pixel_layout *layout, const struct placement place[2],
                       const struct pipe_rect *part, const struct pipe_rect *window)
{
    struct client_image source = client_image_crop(image, part);
    struct client_image painted = {*layout, source.width, source.height, 1,
                                   .row_stride = (ptrdiff_t)source.width * layout->pixel_bytes};
    bool clamps = layout->kind != PIXEL_COLOR || st_clamps_fragment_color(ctx);

    if (painted.row_stride * painted.height > INT32_MAX / 2) {
        st_error_memory(ctx);
        return false;
    }
    painted.row0 = painter_allocate(ctx, painted.row_stride * painted.height);
    if (!painted.row0)
        return false;
    pixel_convert(ctx, &source, &painted, CONVERT_TRANSFER | (clamps ? CONVERT_CLAMP : 0));

    struct paint_axis axes[2] = {shader_axis(&place[0], part->x0, part->x1),
                                 shader_axis(&place[1], part->y0, part->y1)};
    painter_draw(ctx, axes, painted.row_stride, window);
    return true;
}

/* Draws an image whose first pixel is (x, y) pixels into the rectangle at the raster position. */
static void paint_image(struct st_context *ctx, const struct st_pixel_stage *stage,
                        const struct client_image *image, int32_t x, int32_t y)
{
    const float *raster = ctx->draw.raster.window, *zoom = ctx->pixel.zoom;
    const struct placement place[2] = {{raster[0] + (double)zoom[0] * x, zoom[0]},
                                       {raster[1] + (double)zoom[1] * y, zoom[1]}};
    enum paint_kind kind = choose_kind(ctx, &image->layout);
    struct pixel_layout layout = painted_layout(kind);
    struct pipe_rect window, visible;

    if (!framebuffer_draw_bounds(ctx, &window) ||
        !cover(&place[0], 0, image->width, &window.x0, &window.x1) ||
        !cover(&place[1], 0, image->height, &window.y0, &window.y1) ||
        !painter_begin(ctx, stage, kind))
        return;
    visible_range(&place[0], image->width, window.x0, window.x1, &visible.x0, &visible.x1);
    visible_range(&place[1], image->height, window.y0, window.y1, &visible.y0, &visible.y1);

    int32_t band = MAX(BAND_BYTES / layout.pixel_bytes / rect_width(&visible), 1);
    for (struct pipe_rect part = visible; part.y0 < visible.y1; part.y0 = part.y1) {
        struct pipe_rect covered = window;
        part.y1 = part.y0 + MIN(band, visible.y1 - part.y0);
        if (cover(&place[1], part.y0, part.y1, &covered.y0, &covered.y1) &&
            !paint_part(ctx, image, &layout, place, &part, &covered))
            return;
    }
}

/* Whether the command makes fragments. In feedback mode it gives `token` instead. */
static bool makes_fragments(struct st_context *ctx, GLenum token)
{
    if (!ctx->draw.raster.valid)
        return false;
    if (ctx->draw.render_mode != GL_RENDER) {
        st_feed_back_raster_position(ctx, token);
        return false;
    }
    return !ctx->rasterization.discard && !ctx->query.skip_rendering;
}

/* Whether the draw framebuffer can take pixels of `kind`. */
static bool check_destination(struct st_context *ctx, enum pixel_kind kind)
{
    const struct framebuffer_visual *visual = &ctx->framebuffer.draw->visual;

    if (kind == PIXEL_INTEGER)
        return framebuffer_refuse(ctx, "integer pixels cannot be drawn");
    if (kind == PIXEL_COLOR && visual->index_mode)
        return framebuffer_refuse(ctx, "colours cannot be drawn in colour-index mode");
    if ((kind == PIXEL_DEPTH || kind == PIXEL_DEPTH_STENCIL) && !visual->depth_bits)
        return framebuffer_refuse(ctx, "the draw framebuffer has no depth buffer");
    if ((kind == PIXEL_STENCIL || kind == PIXEL_DEPTH_STENCIL) && !visual->stencil_bits)
        return framebuffer_refuse(ctx, "the draw framebuffer has no stencil buffer");
    return true;
}

void gl_DrawPixels(struct st_context *ctx, GLsizei width, GLsizei height, GLenum format,
                   GLenum type, const void *pixels)
{
    struct pixel_request request = {2, width, height, 1, format, type, pixels};
    struct st_pixel_stage stage;
    struct client_image image = {0};

    /* An integer format is refused whatever the type. */
    pixel_find_layout(ctx, format, type, &image.layout);
    if (image.layout.kind == PIXEL_INTEGER && !check_destination(ctx, PIXEL_INTEGER))
        return;
    if (pixel_open_source(ctx, &request, &image) && st_prepare_pixel_draw(ctx, &stage) &&
        check_destination(ctx, image.layout.kind) && makes_fragments(ctx, GL_DRAW_PIXEL_TOKEN) &&
        image.row0)
        paint_image(ctx, &stage, &image, 0, 0);
}

static bool find_copy_kind(struct st_context *ctx, GLenum type, enum pixel_kind *kind)
{
    *kind = type == GL_DEPTH           ? PIXEL_DEPTH
            : type == GL_STENCIL       ? PIXEL_STENCIL
            : type == GL_DEPTH_STENCIL ? PIXEL_DEPTH_STENCIL
                                       : PIXEL_COLOR;
    if (*kind != PIXEL_COLOR || type == GL_COLOR)
        return true;
    st_error_enum(ctx, "kind of pixel", type);
    return false;
}

void gl_CopyPixels(struct st_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height,
                   GLenum type)
{
    struct st_pixel_stage stage;
    struct read_source source;
    struct client_image copy;
    struct pipe_rect rect, part;
    enum pixel_kind kind;

    if (width < 0 || height < 0) {
        st_error(ctx, GL_INVALID_VALUE, "size %dx%d is negative", width, height);
        return;
    }
    /* Reading comes first, because its update could replace images that the draw state points at.
     */
    if (!find_copy_kind(ctx, type, &kind) || !framebuffer_prepare_read(ctx) ||
        !st_prepare_pixel_draw(ctx, &stage) || !read_source_open(ctx, kind, &source) ||
        !check_destination(ctx, source.layout.kind) || !makes_fragments(ctx, GL_COPY_PIXEL_TOKEN))
        return;
    if (read_source_clip(ctx, x, y, width, height, &rect, &part) &&
        read_source_copy(ctx, &source, &rect, &copy)) {
        paint_image(ctx, &stage, &copy, part.x0, part.y0);
        free(copy.row0);
    }
}

/* `x` and `y` are the window position of the bitmap's first pixel. */
static void paint_bitmap(struct st_context *ctx, const struct st_pixel_stage *stage,
                         const struct client_image *image, double x, double y)
{
    struct pipe_rect window;
    if (!framebuffer_draw_bounds(ctx, &window) ||
        !cover(&(struct placement){x, 1}, 0, image->width, &window.x0, &window.x1) ||
        !cover(&(struct placement){y, 1}, 0, image->height, &window.y0, &window.y1) ||
        !painter_begin(ctx, stage, PAINT_BITMAP))
        return;

    struct pipe_rect part = {window.x0 - x, window.y0 - y, window.x1 - x, window.y1 - y};
    struct client_image source = client_image_crop(image, &part);
    uint32_t row_stride = DIV_ROUND_UP(source.width, 32) * sizeof(uint32_t);
    uint32_t *words = (uint32_t *)painter_allocate(ctx, (size_t)row_stride * source.height);
    if (!words)
        return;

    uint32_t any = 0;
    for (int32_t row = 0; row < source.height; row++) {
        for (int32_t column = 0; column < source.width; column += 32)
            any |= *words++ =
                client_image_read_bits(&source, source.row0 + row * source.row_stride, column);
    }
    if (any)
        painter_draw(ctx, (struct paint_axis[2]){{window.x0}, {window.y0}}, row_stride, &window);
}

void gl_Bitmap(struct st_context *ctx, GLsizei width, GLsizei height, GLfloat xorig, GLfloat yorig,
               GLfloat xmove, GLfloat ymove, const GLubyte *bitmap)
{
    /* A raster position that was meant to be whole often comes out of the matrices just below. */
    const double slack = 1.0 / 1024;
    struct pixel_request request = {2, width, height, 1, GL_COLOR_INDEX, GL_BITMAP, bitmap};
    float *raster = ctx->draw.raster.window;
    struct st_pixel_stage stage;
    struct client_image image;

    if (!pixel_open_source(ctx, &request, &image) || !st_prepare_pixel_draw(ctx, &stage))
        return;
    if (makes_fragments(ctx, GL_BITMAP_TOKEN) && image.row0)
        paint_bitmap(ctx, &stage, &image, floor(raster[0] + slack - xorig),
                     floor(raster[1] + slack - yorig));
    if (ctx->draw.raster.valid) {
        raster[0] += xmove;
        raster[1] += ymove;
    }
}
