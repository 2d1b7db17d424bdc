/* glClearBufferSubData, which fills a buffer with one texel of a buffer texture's format. */
#include "core/context.h"
#include "texture/texture_buffer.h"
#include "transfer/pixel_image.h"

#include <math.h>

enum { MAX_TEXEL_BYTES = 16, PATTERN_BYTES = 64 * 48 /* a multiple of every texel's size */ };

struct clear_value {
    GLenum internal_format, format, type;
    const void *data; /* NULL for zeros */
};

/* Unlike images, a clear may turn integers into floats, and floats into integers. */
static void convert_texel(enum pipe_format from, const void *data, enum pipe_format to, void *texel)
{
    const struct pipe_format_info *source = &pipe_formats[from], *target = &pipe_formats[to];
    if (source->integer == target->integer) {
        pipe_format_convert(from, data, to, texel, 1);
        return;
    }
    union pipe_color color;
    pipe_format_unpack(from, data, &color, 1);
    for (unsigned c = 0; c < 4; c++) {
        if (source->integer)
            color.f[c] = source->type == PIPE_CHANNEL_SINT ? (float)color.i[c] : (float)color.u[c];
        else if (target->type == PIPE_CHANNEL_SINT)
            color.i[c] = (int32_t)CLAMP(round(color.f[c]), INT32_MIN, INT32_MAX);
        else
            color.u[c] = (uint32_t)CLAMP(round(color.f[c]), 0, UINT32_MAX);
    }
    pipe_format_pack(to, &color, texel, 1);
}

static void fill(uint8_t *bytes, size_t size, const uint8_t *texel, size_t texel_size)
{
    if (!memcmp(texel, texel + 1, texel_size - 1)) {
        memset(bytes, texel[0], size);
        return;
    }
    size_t pattern_size = MIN(size, PATTERN_BYTES);
    for (size_t at = 0; at < pattern_size; at += texel_size)
        memcpy(bytes + at, texel, texel_size);
    for (size_t at = pattern_size; at < size; at += pattern_size)
        memcpy(bytes + at, bytes, MIN(pattern_size, size - at));
}

static void clear_range(struct st_context *ctx, struct st_buffer_object *buffer, GLintptr offset,
                        GLsizeiptr size, struct clear_value value)
{
    if (!buffer_check_writable(ctx, buffer, offset, size))
        return;
    enum pipe_format format = texture_buffer_format(ctx, value.internal_format);
    if (!format)
        return;
    GLsizei texel_size = pipe_formats[format].block_bytes;
    struct pixel_layout layout;
    if (pixel_find_layout(ctx, value.format, value.type, &layout) ||
        (layout.kind != PIXEL_COLOR && layout.kind != PIXEL_INTEGER)) {
        st_error(ctx, GL_INVALID_VALUE, "format %s with type %s is no colour",
                 st_enum_name(value.format), st_enum_name(value.type));
        return;
    }
    if (offset % texel_size || size % texel_size) {
        st_error(ctx, GL_INVALID_VALUE, "the offset or the size is no multiple of %d", texel_size);
        return;
    }
    _Alignas(MAX_TEXEL_BYTES) uint8_t given[MAX_TEXEL_BYTES], texel[MAX_TEXEL_BYTES] = {0};
    if (value.data)
        convert_texel(layout.pipe, memcpy(given, value.data, layout.pixel_bytes), format, texel);
    uint8_t *bytes = size ? st_buffer_access(ctx, buffer, offset, size, PIPE_WRITE) : NULL;
    if (bytes)
        fill(bytes, size, texel, texel_size);
}

static void clear_all(struct st_context *ctx, struct st_buffer_object *buffer,
                      struct clear_value value)
{
    clear_range(ctx, buffer, 0, buffer ? buffer->size : 0, value);
}

void gl_ClearBufferSubData(struct st_context *ctx, GLenum target, GLenum internalformat,
                           GLintptr offset, GLsizeiptr size, GLenum format, GLenum type,
                           const void *data)
{
    clear_range(ctx, buffer_for_target_or(ctx, target, GL_INVALID_VALUE), offset, size,
                (struct clear_value){internalformat, format, type, data});
}

void gl_ClearNamedBufferSubData(struct st_context *ctx, GLuint buffer, GLenum internalformat,
                                GLintptr offset, GLsizeiptr size, GLenum format, GLenum type,
                                const void *data)
{
    clear_range(ctx, buffer_named(ctx, buffer), offset, size,
                (struct clear_value){internalformat, format, type, data});
}

void gl_ClearBufferData(struct st_context *ctx, GLenum target, GLenum internalformat, GLenum format,
                        GLenum type, const void *data)
{
    clear_all(ctx, buffer_for_target_or(ctx, target, GL_INVALID_VALUE),
              (struct clear_value){internalformat, format, type, data});
}

void gl_ClearNamedBufferData(struct st_context *ctx, GLuint buffer, GLenum internalformat,
                             GLenum format, GLenum type, const void *data)
{
    clear_all(ctx, buffer_named(ctx, buffer),
              (struct clear_value){internalformat, format, type, data});
}
