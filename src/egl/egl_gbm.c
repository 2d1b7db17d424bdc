/* EGL's plug-in for the surfaces of Indium's libgbm. */
#include "egl_platform.h"
#include "fourcc.h"
#include "gbm_private.h"
#include "u_settings.h"
#include "visual_table.h"

#include <stdlib.h>

struct native_screen {
    const struct gbm_device *device; /* NULL if it has no windows */
};

struct window {
    struct flip_surface flip;
    struct gbm_surface *surface;
    const struct gbm_surface_ops *ops;
};

/* Any device will do for pbuffers, which is all that headless programs want of it. */
static struct native_screen *open_screen(EGLenum platform, void *native, int number)
{
    const struct gbm_device *device = native;
    if (device && memcmp(device->signature, GBM_SIGNATURE, sizeof GBM_SIGNATURE) != 0) {
        debug_log(DEBUG_ERRORS, "the gbm device is not from Indium's libgbm, so it has no windows; "
                                "start the program with indium-run");
        device = NULL;
    }
    struct native_screen *screen = malloc(sizeof *screen);
    if (screen)
        screen->device = device;
    return screen;
}

static void close_screen(struct native_screen *screen)
{
    free(screen);
}

static unsigned list_visuals(struct native_screen *screen,
                             struct native_visual visuals[MAX_NATIVE_VISUALS])
{
    static const uint32_t codes[] = {GBM_FORMAT_XRGB8888, GBM_FORMAT_ARGB8888, GBM_FORMAT_XBGR8888,
                                     GBM_FORMAT_ABGR8888, GBM_FORMAT_RGB565};
    unsigned count = screen->device ? ARRAY_SIZE(codes) : 0;
    for (unsigned i = 0; i < count; i++)
        visuals[i] = (struct native_visual){fourcc_to_format(codes[i]), (EGLint)codes[i], EGL_NONE};
    return count;
}

static struct window *window_of(struct flip_surface *flip)
{
    return CONTAINER_OF(flip, struct window, flip);
}

static bool get_size(struct flip_surface *flip, uint32_t *width, uint32_t *height)
{
    const struct gbm_surface *surface = window_of(flip)->surface;
    *width = surface->width;
    *height = surface->height;
    return surface->device;
}

static struct mapped_buffer *take(struct flip_surface *flip, uint32_t width, uint32_t height)
{
    return window_of(flip)->ops->take(window_of(flip)->surface);
}

static void post(struct flip_surface *flip, const struct mapped_buffer *buffer)
{
    window_of(flip)->ops->post(window_of(flip)->surface);
}

static void destroy(struct flip_surface *flip)
{
    window_of(flip)->ops->release(window_of(flip)->surface);
    free(window_of(flip));
}

/* Programs pair configs that have alpha with surfaces that do not, and the reverse. */
static bool colors_agree(enum pipe_format a, enum pipe_format b)
{
    for (unsigned component = 0; component < 3; component++)
        if (color_bits(a, component) != color_bits(b, component) ||
            pipe_formats[a].swizzle[component] != pipe_formats[b].swizzle[component])
            return false;
    return true;
}

static EGLint wrap(struct native_screen *screen, EGLint type, uintptr_t id,
                   const struct st_visual *visual, struct native_surface *surface)
{
    static const struct flip_ops ops = {get_size, take, post, destroy};
    struct gbm_surface *native = (struct gbm_surface *)id;
    if (!native || !native->device || native->device->surface_ops != screen->device->surface_ops)
        return EGL_BAD_NATIVE_WINDOW;
    if (!colors_agree(visual->color, native->format))
        return EGL_BAD_MATCH;
    struct window *window = malloc(sizeof *window);
    if (!window || !flip_surface_init(&window->flip, &ops, visual)) {
        free(window);
        return EGL_BAD_ALLOC;
    }
    native->references++;
    window->surface = native;
    window->ops = screen->device->surface_ops;
    *surface = (struct native_surface){window->flip.drawable, window, &window->flip};
    return EGL_SUCCESS;
}

const struct egl_platform indium_egl_platform = {
    .open = open_screen,
    .close = close_screen,
    .list_visuals = list_visuals,
    .wrap = wrap,
};
