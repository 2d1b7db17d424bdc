/* EGL's plug-in for Wayland, through wl_shm. */
#include "egl_platform.h"
#include "fourcc.h"
#include "wayland_window.h"

#include <stdlib.h>

struct window {
    struct flip_surface flip;
    struct wayland_window *target;
    struct wayland_frame frame; /* of the swap in progress */
};

static struct wayland_display *display_of(struct native_screen *screen)
{
    return (struct wayland_display *)screen;
}

static struct native_screen *open_screen(EGLenum platform, void *native, int number)
{
    return (struct native_screen *)wayland_display_open(native);
}

static void close_screen(struct native_screen *screen)
{
    wayland_display_release(display_of(screen));
}

static unsigned list_visuals(struct native_screen *screen,
                             struct native_visual visuals[MAX_NATIVE_VISUALS])
{
    static const enum pipe_format formats[] = {
        PIPE_FORMAT_B8G8R8A8_UNORM, PIPE_FORMAT_B8G8R8X8_UNORM, PIPE_FORMAT_B5G6R5_UNORM};
    unsigned count = 0;
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
        if (wayland_display_shows(display_of(screen), formats[i]))
            visuals[count++] = (struct native_visual){
                formats[i], (EGLint)fourcc_from_format(formats[i]), EGL_NONE};
    return count;
}

static struct window *window_of(struct flip_surface *flip)
{
    return CONTAINER_OF(flip, struct window, flip);
}

static bool get_size(struct flip_surface *flip, uint32_t *width, uint32_t *height)
{
    return wayland_window_size(window_of(flip)->target, width, height);
}

static struct mapped_buffer *take(struct flip_surface *flip, uint32_t width, uint32_t height)
{
    return wayland_window_take(window_of(flip)->target, width, height);
}

static void post(struct flip_surface *flip, const struct mapped_buffer *buffer)
{
    wayland_window_post(window_of(flip)->target, buffer, &window_of(flip)->frame);
}

static void destroy(struct flip_surface *flip)
{
    wayland_window_destroy(window_of(flip)->target);
    free(window_of(flip));
}

static EGLint wrap(struct native_screen *screen, EGLint type, uintptr_t id,
                   const struct st_visual *visual, struct native_surface *surface)
{
    static const struct flip_ops ops = {get_size, take, post, destroy};
    struct wl_egl_window *native = (struct wl_egl_window *)id;
    enum wayland_window_state state = wayland_window_check(native);
    if (state != WAYLAND_WINDOW_FREE)
        return state == WAYLAND_WINDOW_TAKEN ? EGL_BAD_ALLOC : EGL_BAD_NATIVE_WINDOW;
    struct window *window = calloc(1, sizeof *window);
    if (window)
        window->target = wayland_window_create(display_of(screen), native, visual->color);
    if (!window || !window->target) {
        free(window);
        return EGL_BAD_ALLOC;
    }
    if (!flip_surface_init(&window->flip, &ops, visual)) {
        destroy(&window->flip);
        return EGL_BAD_ALLOC;
    }
    *surface = (struct native_surface){window->flip.drawable, window, &window->flip};
    return EGL_SUCCESS;
}

static void prepare_swap(void *handle, EGLint interval, const EGLint *damage, EGLint damage_count)
{
    struct window *window = handle;
    window->frame = (struct wayland_frame){interval > 0, damage, damage_count};
    if (interval > 0) {
        st_finish(); /* while the compositor works */
        wayland_window_wait_for_frame(window->target);
    }
}

static void detach(void *handle)
{
    wayland_window_detach(((struct window *)handle)->target);
}

const struct egl_platform indium_egl_platform = {
    .open = open_screen,
    .close = close_screen,
    .list_visuals = list_visuals,
    .wrap = wrap,
    .prepare_swap = prepare_swap,
    .detach = detach,
};
