#include "x11_surface.h"

static bool get_size(void *owner, uint32_t *width, uint32_t *height)
{
    return x11_drawable_size(owner, false, width, height);
}

static bool get_memory(void *owner, enum st_buffer buffer, uint32_t width, uint32_t height,
                       struct pipe_external_memory *memory)
{
    return x11_drawable_share_memory(owner, width, height, memory);
}

static void present(void *owner, enum st_buffer buffer, const struct pipe_resource *image,
                    const struct pipe_rect *rect)
{
    x11_drawable_put(owner, image, rect);
}

/* A pixmap is its own front buffer, and never shows its back one. */
static void present_front(void *owner, enum st_buffer buffer, const struct pipe_resource *image,
                          const struct pipe_rect *rect)
{
    if (buffer == ST_BUFFER_FRONT)
        x11_drawable_put(owner, image, rect);
}

static void fetch_front(void *owner, struct pipe_resource *image)
{
    if (image->external.acquire)
        image->external.acquire(image->external.owner);
    struct x11_pixels pixels = x11_pixels_of(image);
    x11_drawable_get(owner, &pixels);
}

static void wait_for_server(void *owner)
{
    x11_drawable_wait(owner);
}

static void hold(void *owner, bool held)
{
    x11_display_hold(x11_drawable_display(owner), held);
}

void x11_surface_pace(struct x11_drawable *target, unsigned interval)
{
    if (interval) {
        st_finish();
        x11_drawable_pace(target, interval);
    }
}

static void destroy(void *owner)
{
    x11_drawable_release(owner);
}

struct st_drawable *x11_surface_create(struct x11_display *display, xcb_drawable_t id,
                                       const struct x11_drawable_info *info,
                                       const struct st_visual *visual, struct x11_drawable **target)
{
    static const struct st_drawable_ops window_ops = {
        get_size, get_memory, present, fetch_front, destroy, .wait = wait_for_server, .hold = hold};
    static const struct st_drawable_ops pixmap_ops = {
        NULL,        get_memory, present_front, fetch_front, destroy, .wait = wait_for_server,
        .hold = hold};
    *target = x11_drawable_create(display, id, info, visual->color);
    if (!*target)
        return NULL;
    struct st_drawable *drawable = st_drawable_create(
        visual, info->width, info->height, info->is_window ? &window_ops : &pixmap_ops, *target);
    if (!drawable)
        x11_drawable_release(*target);
    else if (!info->is_window)
        st_drawable_invalidate_front(drawable);
    return drawable;
}
