#include "flip_surface.h"

static bool get_size(void *owner, uint32_t *width, uint32_t *height)
{
    struct flip_surface *surface = owner;
    return surface->ops->get_size(surface, width, height);
}

static bool has_size(const struct mapped_buffer *buffer, uint32_t width, uint32_t height)
{
    return buffer && buffer->layout.width == width && buffer->layout.height == height;
}

static void set_back(struct flip_surface *surface, struct mapped_buffer *back)
{
    mapped_buffer_assign(&surface->back, back);
    surface->back_size = back ? (uint64_t)back->layout.width << 32 | back->layout.height : 0;
}

static void inherit_pixels(struct mapped_buffer *back, const struct mapped_buffer *front)
{
    for (size_t y = 0; back != front && y < back->layout.height; y++)
        memcpy(back->top + y * back->layout.stride, front->top + y * front->layout.stride,
               buffer_row_bytes(&back->layout));
    back->frame = front->frame;
}

static bool get_memory(void *owner, enum st_buffer buffer, uint32_t width, uint32_t height,
                       struct pipe_external_memory *memory)
{
    struct flip_surface *surface = owner;
    if (buffer != ST_BUFFER_BACK)
        return false;
    struct mapped_buffer *back = surface->ops->take(surface, width, height);
    set_back(surface, has_size(back, width, height) ? back : NULL);
    if (!surface->back)
        return false;
    if (!has_size(surface->front, width, height))
        surface->frames_before_resize = surface->frames;
    else if (surface->preserve)
        inherit_pixels(back, surface->front);
    *memory = mapped_buffer_lend(back, BOTTOM_ROW_FIRST);
    return true;
}

static void present(void *owner, enum st_buffer buffer, const struct pipe_resource *image,
                    const struct pipe_rect *rect)
{
    struct flip_surface *surface = owner;
    if (buffer != ST_BUFFER_BACK)
        return;
    if (surface->back) {
        surface->back->frame = ++surface->frames;
        if (surface->ops->post)
            surface->ops->post(surface, surface->back);
        mapped_buffer_assign(&surface->front, surface->back);
        set_back(surface, NULL);
    }
    /* This makes the core ask for memory again. */
    st_drawable_resize(surface->drawable, image->desc.width, image->desc.height);
}

static void fetch_front(void *owner, struct pipe_resource *image)
{
    const struct mapped_buffer *front = ((struct flip_surface *)owner)->front;
    const struct pipe_image_desc *desc = &image->desc;
    if (has_size(front, desc->width, desc->height))
        pipe_format_convert_rect(desc->format, front->top, front->layout.stride, desc->format,
                                 pipe_texel_address(image, 0, 0, (int32_t)desc->height - 1, 0),
                                 -(ptrdiff_t)image->levels[0].row_stride, desc->width,
                                 desc->height);
}

static void destroy(void *owner)
{
    struct flip_surface *surface = owner;
    set_back(surface, NULL);
    mapped_buffer_assign(&surface->front, NULL);
    surface->ops->destroy(surface);
}

bool flip_surface_init(struct flip_surface *surface, const struct flip_ops *ops,
                       const struct st_visual *visual)
{
    static const struct st_drawable_ops drawable_ops = {
        get_size, get_memory, present, fetch_front, destroy, .sized_at_first_use = true};
    struct st_visual double_buffered = *visual;
    double_buffered.double_buffered = true;
    *surface = (struct flip_surface){ops};
    surface->drawable = st_drawable_create(&double_buffered, 1, 1, &drawable_ops, surface);
    return surface->drawable;
}

bool flip_surface_size(struct flip_surface *surface, uint32_t *width, uint32_t *height)
{
    if (!get_size(surface, width, height))
        return false;
    uint64_t held = surface->back_size;
    if (held) {
        *width = held >> 32;
        *height = (uint32_t)held;
    }
    return true;
}

bool flip_surface_swap(struct flip_surface *surface)
{
    uint64_t frames = surface->frames;
    st_drawable_swap(surface->drawable, NULL);
    return surface->frames != frames;
}

unsigned flip_surface_age(struct flip_surface *surface)
{
    st_drawable_color(surface->drawable, ST_BUFFER_BACK);
    if (!surface->back || surface->back->frame <= surface->frames_before_resize)
        return 0;
    return surface->frames + 1 - surface->back->frame;
}
