#include "osmesa_buffer.h"

static bool find_index_layout(GLenum type, struct osmesa_layout *layout)
{
    unsigned bytes = type == GL_UNSIGNED_BYTE ? 1 : type == GL_UNSIGNED_SHORT ? 2 : 4;
    *layout = (struct osmesa_layout){pipe_format_vector(PIPE_CHANNEL_UINT, 8 * bytes, 1), bytes, 1};
    return bytes < 4 || type == GL_UNSIGNED_INT;
}

bool osmesa_layout_find(GLenum format, GLenum type, struct osmesa_layout *layout)
{
    static const struct {
        GLenum format;
        uint8_t components, sources[4];
    } orders[] = {
        {OSMESA_RGBA, 4, {0, 1, 2, 3}}, {OSMESA_BGRA, 4, {2, 1, 0, 3}},
        {OSMESA_ARGB, 4, {3, 0, 1, 2}}, {OSMESA_RGB, 3, {0, 1, 2}},
        {OSMESA_BGR, 3, {2, 1, 0}},
    };
    static const struct {
        GLenum type;
        uint8_t bytes;
        enum pipe_format opaque, with_alpha;
    } types[] = {
        {GL_UNSIGNED_BYTE, 1, PIPE_FORMAT_R8G8B8X8_UNORM, PIPE_FORMAT_R8G8B8A8_UNORM},
        {GL_UNSIGNED_SHORT, 2, PIPE_FORMAT_R16G16B16X16_UNORM, PIPE_FORMAT_R16G16B16A16_UNORM},
        {GL_FLOAT, 4, PIPE_FORMAT_R32G32B32X32_FLOAT, PIPE_FORMAT_R32G32B32A32_FLOAT},
    };
    if (format == OSMESA_COLOR_INDEX)
        return find_index_layout(type, layout);
    if (format == OSMESA_RGB_565) {
        *layout = (struct osmesa_layout){PIPE_FORMAT_B5G6R5_UNORM, 2, 1};
        return type == GL_UNSIGNED_SHORT_5_6_5;
    }
    if (format == OSMESA_BGRA && type == GL_UNSIGNED_BYTE) {
        *layout = (struct osmesa_layout){PIPE_FORMAT_B8G8R8A8_UNORM, 1, 4, {0, 1, 2, 3}};
        return true;
    }
    for (size_t i = 0; i < ARRAY_SIZE(orders); i++)
        for (size_t j = 0; j < ARRAY_SIZE(types) && orders[i].format == format; j++)
            if (types[j].type == type) {
                *layout = (struct osmesa_layout){orders[i].components == 4 ? types[j].with_alpha
                                                                           : types[j].opaque,
                                                 types[j].bytes, orders[i].components};
                memcpy(layout->sources, orders[i].sources, sizeof layout->sources);
                return true;
            }
    return false;
}

static ALWAYS_INLINE void shuffle_row(struct osmesa_layout layout, unsigned bytes, uint8_t *own,
                                      uint8_t *callers, int count, bool to_caller)
{
    for (int x = 0; x < count; x++, own += 4 * bytes)
        for (unsigned i = 0; i < layout.components; i++, callers += bytes) {
            uint8_t *component = own + layout.sources[i] * bytes;
            memcpy(to_caller ? callers : component, to_caller ? component : callers, bytes);
        }
}

static ALWAYS_INLINE void copy_rect(const struct osmesa_buffer *buffer,
                                    const struct pipe_resource *image, struct pipe_rect rect,
                                    bool to_caller)
{
    struct osmesa_layout layout = buffer->layout;
    size_t pixel_bytes = (size_t)layout.component_bytes * layout.components;
    int row_length = buffer->row_length ? buffer->row_length : buffer->width;
    int count = MIN(rect.x1, MIN(buffer->width, row_length)) - rect.x0;
    if (!buffer->pixels || count <= 0)
        return;
    bool same = pixel_bytes == pipe_formats[layout.drawn].block_bytes && layout.sources[0] == 0;
    for (int y = rect.y0; y < MIN(rect.y1, buffer->height); y++) {
        size_t row = buffer->y_up ? y : buffer->height - 1 - y;
        uint8_t *callers = buffer->pixels + (row * row_length + rect.x0) * pixel_bytes;
        uint8_t *own = pipe_texel_address(image, 0, rect.x0, y, 0);
        if (same)
            memcpy(to_caller ? callers : own, to_caller ? own : callers, count * pixel_bytes);
        else if (layout.component_bytes == 1)
            shuffle_row(layout, 1, own, callers, count, to_caller);
        else
            shuffle_row(layout, layout.component_bytes, own, callers, count, to_caller);
    }
}

void osmesa_buffer_write(const struct osmesa_buffer *buffer, const struct pipe_resource *image,
                         const struct pipe_rect *rect)
{
    copy_rect(buffer, image, rect ? *rect : pipe_image_rect(image), true);
}

void osmesa_buffer_read(const struct osmesa_buffer *buffer, struct pipe_resource *image)
{
    copy_rect(buffer, image, pipe_image_rect(image), false);
}
