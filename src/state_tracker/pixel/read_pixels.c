/* Reads the framebuffer: glReadPixels, and the source of glCopyPixels and glCopyTex*. */
#include "framebuffer/capture.h"
#include "framebuffer/framebuffer.h"
#include "pixel/read_source.h"
#include "transfer/transfer.h"

#include <stdlib.h>

/* Conversions go through a copy of about this many pixels, which stays in the cache. */
enum { BAND_PIXELS = 1 << 16 };

static bool open_surface(struct st_context *ctx, int point, struct pipe_surface *surface)
{
    if (point < 0)
        return framebuffer_refuse(ctx, "the read buffer names no colour buffer");
    if (!framebuffer_surface(ctx, ctx->framebuffer.read, point, surface))
        return false;
    surface->format = pipe_formats[surface->format].linear;
    return surface->image ||
           framebuffer_refuse(ctx, point == ATTACHMENT_DEPTH ? "there is no depth buffer"
                                                             : "there is no stencil buffer");
}

static bool open_depth_and_stencil(struct st_context *ctx, struct read_source *source)
{
    struct pipe_surface *depth = &source->surfaces[0], *stencil = &source->surfaces[1];
    if (!open_surface(ctx, ATTACHMENT_DEPTH, depth) ||
        !open_surface(ctx, ATTACHMENT_STENCIL, stencil))
        return false;

    bool floats = pipe_formats[depth->format].type == PIPE_CHANNEL_FLOAT;
    source->layout =
        pixel_layout_of(floats ? PIPE_FORMAT_Z32_FLOAT_S8X24_UINT : PIPE_FORMAT_Z24_UNORM_S8_UINT);
    if (same_texels(depth, stencil))
        stencil->image = NULL;
    return true;
}

bool read_source_open(struct st_context *ctx, enum pixel_kind kind, struct read_source *source)
{
    const struct framebuffer *framebuffer = ctx->framebuffer.read;
    int point = kind == PIXEL_DEPTH     ? ATTACHMENT_DEPTH
                : kind == PIXEL_STENCIL ? ATTACHMENT_STENCIL
                                        : framebuffer_read_point(framebuffer);

    *source = (struct read_source){0};
    if (kind == PIXEL_DEPTH_STENCIL)
        return open_depth_and_stencil(ctx, source);
    if (!open_surface(ctx, point, &source->surfaces[0]))
        return false;
    source->layout = pixel_layout_of(source->surfaces[0].format);
    if (point >= ATTACHMENT_DEPTH)
        source->layout.kind = kind;
    else if (framebuffer->visual.index_mode)
        source->layout.kind = PIXEL_INDEX;
    return true;
}

bool read_source_clip(const struct st_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height,
                      struct pipe_rect *rect, struct pipe_rect *part)
{
    const struct framebuffer *framebuffer = ctx->framebuffer.read;

    *rect = rect_from_size(x, y, width, height);
    if (!rect_clip(rect, &(struct pipe_rect){0, 0, framebuffer->width, framebuffer->height}))
        return false;
    *part = (struct pipe_rect){rect->x0 - x, rect->y0 - y, rect->x1 - x, rect->y1 - y};
    return true;
}

static bool allocate_copy(struct st_context *ctx, const struct pixel_layout *layout,
                          const struct pipe_rect *rect, struct client_image *copy)
{
    *copy = (struct client_image){*layout, rect_width(rect), rect_height(rect), 1,
                                  .row_stride = (ptrdiff_t)rect_width(rect) * layout->pixel_bytes};
    copy->row0 = malloc(copy->row_stride * copy->height);
    if (!copy->row0)
        st_error_memory(ctx);
    return copy->row0;
}

static bool copy_surface(struct st_context *ctx, const struct pipe_surface *surface,
                         enum pixel_kind kind, const struct pipe_rect *rect,
                         struct client_image *copy)
{
    struct pixel_layout layout = pixel_layout_of(surface->format);
    layout.kind = kind;
    if (!allocate_copy(ctx, &layout, rect, copy))
        return false;
    ctx->pipe->read_pixels(ctx->pipe, surface, rect, surface->format, copy->row0, copy->row_stride);
    return true;
}

bool read_source_copy(struct st_context *ctx, const struct read_source *source,
                      const struct pipe_rect *rect, struct client_image *copy)
{
    if (!source->surfaces[1].image)
        return copy_surface(ctx, &source->surfaces[0], source->layout.kind, rect, copy);

    if (!allocate_copy(ctx, &source->layout, rect, copy))
        return false;
    for (unsigned i = 0; i < 2; i++) {
        struct client_image half;
        if (!copy_surface(ctx, &source->surfaces[i], i ? PIXEL_STENCIL : PIXEL_DEPTH, rect,
                          &half)) {
            free(copy->row0);
            return false;
        }
        pixel_convert(ctx, &half, copy, 0);
        free(half.row0);
    }
    return true;
}

/* Reads `rect` into an image of its size, `band` rows at a time. */
static bool read_converted(struct st_context *ctx, const struct read_source *source,
                           const struct pipe_rect *rect, const struct client_image *destination,
                           unsigned flags, int32_t band)
{
    for (int32_t y = 0; y < destination->height; y += band) {
        struct pipe_rect rows = {0, y, destination->width, MIN(y + band, destination->height)};
        struct client_image copy, part = client_image_crop(destination, &rows);
        struct pipe_rect read = {rect->x0, rect->y0 + rows.y0, rect->x1, rect->y0 + rows.y1};

        if (!read_source_copy(ctx, source, &read, &copy))
            return false;
        pixel_convert(ctx, &copy, &part, flags);
        free(copy.row0);
    }
    return true;
}

/* `aliased` says that the destination may be the memory that is read. */
static bool read_into(struct st_context *ctx, const struct read_source *source, GLint x, GLint y,
                      const struct client_image *destination, unsigned flags, bool aliased)
{
    struct pipe_rect rect, part;
    if (!destination->row0 ||
        !read_source_clip(ctx, x, y, destination->width, destination->height, &rect, &part))
        return true;

    struct client_image inside = client_image_crop(destination, &part);
    if (aliased || source->surfaces[1].image ||
        !pixel_conversion_is_plain(ctx, &source->layout, &inside, flags))
        return read_converted(ctx, source, &rect, &inside, flags,
                              aliased ? inside.height : BAND_PIXELS / inside.width);
    ctx->pipe->read_pixels(ctx->pipe, &source->surfaces[0], &rect, inside.layout.pipe, inside.row0,
                           inside.row_stride);
    return true;
}

/* OpenGL ES 3.0, 4.3.2, with what the extensions for formats add. */
static bool es_can_read(const struct st_context *ctx, enum pipe_format buffer,
                        const struct pixel_layout *layout)
{
    GLenum format, type;
    framebuffer_native_layout(ctx, buffer, &format, &type);
    if (layout->format == format && layout->type == type)
        return true;

    switch (pipe_formats[buffer].type) {
    case PIPE_CHANNEL_UINT:
        return layout->pipe == PIPE_FORMAT_R32G32B32A32_UINT;
    case PIPE_CHANNEL_SINT:
        return layout->pipe == PIPE_FORMAT_R32G32B32A32_SINT;
    case PIPE_CHANNEL_FLOAT:
        return layout->pipe == PIPE_FORMAT_R32G32B32A32_FLOAT;
    case PIPE_CHANNEL_SNORM:
        return layout->pipe ==
               pipe_format_vector(PIPE_CHANNEL_SNORM, pipe_formats[buffer].array_bits, 4);
    default:
        return layout->format == GL_RGBA
                   ? layout->type == GL_UNSIGNED_BYTE || (layout->type == GL_UNSIGNED_SHORT &&
                                                          pipe_formats[buffer].array_bits == 16)
                   : layout->format == GL_BGRA && (layout->type == GL_UNSIGNED_BYTE ||
                                                   layout->type == GL_UNSIGNED_SHORT_4_4_4_4_REV ||
                                                   layout->type == GL_UNSIGNED_SHORT_1_5_5_5_REV);
    }
}

/* Whether pixels of the buffer's kind can become those of `wanted`. */
static bool check_kinds(struct st_context *ctx, enum pixel_kind buffer, enum pixel_kind wanted)
{
    if (buffer == wanted || (buffer == PIXEL_INDEX && wanted == PIXEL_COLOR))
        return true;
    return framebuffer_refuse(ctx, wanted == PIXEL_INDEX
                                       ? "the read buffer holds no colour indices"
                                       : "only one of the format and the read buffer is integer");
}

static bool clamps_read_color(const struct st_context *ctx, const struct pixel_layout *buffer)
{
    if (buffer->kind != PIXEL_COLOR || st_is_es(ctx))
        return false;
    if (ctx->color.clamp_read == GL_FIXED_ONLY)
        return pipe_formats[buffer->pipe].type != PIPE_CHANNEL_FLOAT;
    return ctx->color.clamp_read;
}

static void read_pixels(struct st_context *ctx, GLint x, GLint y,
                        const struct pixel_request *request, size_t capacity)
{
    struct client_image destination;
    struct read_source source;
    const struct pixel_layout *layout = &destination.layout;

    if (!framebuffer_prepare_read(ctx) ||
        !pixel_open_destination(ctx, request, capacity, &destination) ||
        !read_source_open(ctx, layout->kind, &source) ||
        !check_kinds(ctx, source.layout.kind, layout->kind))
        return;
    if (st_is_es(ctx) &&
        (layout->kind > PIXEL_INTEGER || !es_can_read(ctx, source.layout.pipe, layout))) {
        st_error(ctx, GL_INVALID_OPERATION, "OpenGL ES cannot read this buffer as %s and %s",
                 st_enum_name(layout->format), st_enum_name(layout->type));
        return;
    }

    unsigned flags = CONVERT_TRANSFER | CONVERT_LUMINANCE_AS_RED | CONVERT_SUM_LUMINANCE;
    bool fixed_depth =
        layout->kind >= PIXEL_DEPTH && pipe_formats[source.layout.pipe].type != PIPE_CHANNEL_FLOAT;
    if (fixed_depth || clamps_read_color(ctx, &source.layout))
        flags |= CONVERT_CLAMP;
    read_into(ctx, &source, x, y, &destination, flags, false);
    if (layout->kind < PIXEL_DEPTH)
        capture_read(ctx, &source.surfaces[0]);
}

void gl_ReadPixels(struct st_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height,
                   GLenum format, GLenum type, void *pixels)
{
    read_pixels(ctx, x, y, &(struct pixel_request){2, width, height, 1, format, type, pixels},
                PIXEL_UNBOUNDED);
}

void gl_ReadnPixels(struct st_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height,
                    GLenum format, GLenum type, GLsizei bufSize, void *data)
{
    read_pixels(ctx, x, y, &(struct pixel_request){2, width, height, 1, format, type, data},
                MAX(bufSize, 0));
}

/* OpenGL ES 3.0, 3.8.5 and table 3.16. */
static bool check_es_copy(struct st_context *ctx, enum pipe_format buffer, enum pipe_format format)
{
    const struct pipe_format_info *from = &pipe_formats[buffer], *to = &pipe_formats[format];

    for (unsigned c = 0; c < 4; c++) {
        bool from_red = c > 0 && to->swizzle[c] == to->swizzle[0];
        if (pipe_format_component_bits(format, c) && !from_red &&
            !pipe_format_component_bits(buffer, c))
            return framebuffer_refuse(ctx,
                                      "the read buffer lacks a component of the internal format");
    }
    if (from->type != to->type)
        return framebuffer_refuse(
            ctx, "the read buffer and the internal format differ in component type");
    return from->srgb == to->srgb ||
           framebuffer_refuse(ctx, "only one of the read buffer and the internal format is sRGB");
}

bool pixel_check_copy(struct st_context *ctx, enum pipe_format format)
{
    const struct framebuffer *framebuffer = ctx->framebuffer.read;
    enum pixel_kind kind = pixel_layout_of(format).kind;
    struct read_source source;

    if (!framebuffer_prepare_read(ctx) || !read_source_open(ctx, kind, &source) ||
        !check_kinds(ctx, source.layout.kind, kind))
        return false;
    if (!st_is_es(ctx))
        return true;
    if (kind > PIXEL_INTEGER)
        return framebuffer_refuse(ctx, "OpenGL ES cannot copy depth or stencil to a texture");
    return check_es_copy(
        ctx, framebuffer->images[framebuffer_read_point(framebuffer)].surface.format, format);
}

static bool holds_address(const struct pipe_resource *image, const uint8_t *address)
{
    return image && (uintptr_t)address - (uintptr_t)image->data < image->size;
}

bool pixel_copy_from_framebuffer(struct st_context *ctx, GLint x, GLint y, GLsizei width,
                                 GLsizei height, const struct stored_image *destination)
{
    struct client_image view =
        pixel_view_stored(destination, &(struct client_image){.width = width, height, 1});
    struct read_source source;

    if (!read_source_open(ctx, view.layout.kind, &source))
        return false;
    bool aliased = holds_address(source.surfaces[0].image, view.row0) ||
                   holds_address(source.surfaces[1].image, view.row0);
    /* Stored depth is within 0..1 already. */
    bool scaled = view.layout.kind >= PIXEL_DEPTH && transfer_changes_depths(&ctx->pixel);
    unsigned clamp = scaled ? CONVERT_CLAMP : 0;
    return read_into(ctx, &source, x, y, &view, CONVERT_TRANSFER | clamp, aliased);
}
