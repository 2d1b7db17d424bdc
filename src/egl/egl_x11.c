/* EGL's plug-in for X11, through Xlib or XCB. */
#include "egl_platform.h"
#include "x11_surface.h"

#include <X11/Xlib.h>
#include <stdlib.h>

struct native_screen {
    struct x11_display *display;
    int number;
};

static void close_screen(struct native_screen *screen)
{
    if (screen->display)
        x11_display_release(screen->display);
    free(screen);
}

static struct native_screen *open_screen(EGLenum platform, void *native, int number)
{
    struct native_screen *screen = calloc(1, sizeof *screen);
    if (!screen)
        return NULL;
    if (!native) {
        screen->display = x11_display_connect(&screen->number);
    } else if (platform == EGL_PLATFORM_XCB_EXT) {
        screen->display = x11_display_from_xcb(native);
    } else {
        screen->display = x11_display_from_xlib(native);
        screen->number = XDefaultScreen(native);
    }
    if (number >= 0)
        screen->number = number;
    if (screen->display && x11_display_screen(screen->display, screen->number))
        return screen;
    close_screen(screen);
    return NULL;
}

/* Adds the depth's first true-colour visual, with alpha and without where it can be both. */
static unsigned add_depth(const struct native_screen *screen, const xcb_depth_t *depth,
                          struct native_visual *visuals, unsigned count)
{
    xcb_visualtype_iterator_t types = xcb_depth_visuals_iterator(depth);
    for (; types.rem && count + 2 <= MAX_NATIVE_VISUALS; xcb_visualtype_next(&types)) {
        enum pipe_format format = x11_visual_format(screen->display, types.data, depth->depth);
        if (types.data->_class != XCB_VISUAL_CLASS_TRUE_COLOR || !format)
            continue;
        enum pipe_format with_alpha = x11_format_with_alpha(format);
        EGLint id = (EGLint)types.data->visual_id;
        if (with_alpha && with_alpha != format)
            visuals[count++] = (struct native_visual){with_alpha, id, TrueColor};
        visuals[count++] = (struct native_visual){format, id, TrueColor};
        break;
    }
    return count;
}

static unsigned list_visuals(struct native_screen *screen,
                             struct native_visual visuals[MAX_NATIVE_VISUALS])
{
    const xcb_screen_t *root = x11_display_screen(screen->display, screen->number);
    unsigned count = 0;
    for (int others = 0; others < 2; others++) {
        xcb_depth_iterator_t depths = xcb_screen_allowed_depths_iterator(root);
        for (; depths.rem; xcb_depth_next(&depths))
            if ((depths.data->depth != root->root_depth) == others)
                count = add_depth(screen, depths.data, visuals, count);
    }
    return count;
}

static EGLint describe(struct native_screen *screen, EGLint type, uintptr_t id,
                       struct x11_drawable_info *info)
{
    bool window = type == EGL_WINDOW_BIT;
    if (x11_display_describe(screen->display, id, info) && info->is_window == window)
        return EGL_SUCCESS;
    return window ? EGL_BAD_NATIVE_WINDOW : EGL_BAD_NATIVE_PIXMAP;
}

/* Programs pair any 8-bit config with any 24- or 32-bit window, so alpha is no obstacle. */
static bool can_show(const struct x11_drawable_info *info, enum pipe_format color)
{
    return x11_drawable_takes(info, color) ||
           (info->format && x11_format_with_alpha(color) == info->format);
}

static enum pipe_format pixmap_format(struct native_screen *screen, uintptr_t pixmap)
{
    struct x11_drawable_info info;
    return describe(screen, EGL_PIXMAP_BIT, pixmap, &info) == EGL_SUCCESS ? info.format
                                                                          : PIPE_FORMAT_NONE;
}

static bool takes(enum pipe_format format, enum pipe_format color)
{
    return x11_drawable_takes(&(struct x11_drawable_info){.format = format}, color);
}

static EGLint wrap(struct native_screen *screen, EGLint type, uintptr_t id,
                   const struct st_visual *visual, struct native_surface *surface)
{
    struct x11_drawable_info info;
    EGLint error = describe(screen, type, id, &info);
    if (error != EGL_SUCCESS)
        return error;
    if (!can_show(&info, visual->color))
        return EGL_BAD_MATCH;
    struct x11_drawable *target;
    surface->drawable = x11_surface_create(screen->display, id, &info, visual, &target);
    surface->handle = target;
    return surface->drawable ? EGL_SUCCESS : EGL_BAD_ALLOC;
}

static EGLint copy_to_pixmap(struct native_screen *screen, const struct pipe_resource *image,
                             uintptr_t pixmap)
{
    struct x11_drawable_info info;
    EGLint error = describe(screen, EGL_PIXMAP_BIT, pixmap, &info);
    if (error != EGL_SUCCESS)
        return error;
    if (!can_show(&info, pipe_formats[image->desc.format].linear))
        return EGL_BAD_MATCH;
    struct x11_drawable *target = x11_drawable_create(screen->display, pixmap, &info, info.format);
    if (!target)
        return EGL_BAD_ALLOC;
    x11_drawable_put(target, image, NULL);
    x11_drawable_release(target);
    x11_display_sync(screen->display);
    return EGL_SUCCESS;
}

static bool query_size(void *handle, bool insist, uint32_t *width, uint32_t *height)
{
    return x11_drawable_size(handle, insist, width, height);
}

static void wait_for_server(struct native_screen *screen)
{
    x11_display_sync(screen->display);
}

static bool is_closed(struct native_screen *screen)
{
    return !screen->display->connection;
}

static void prepare_swap(void *handle, EGLint interval, const EGLint *damage, EGLint damage_count)
{
    x11_surface_pace(handle, interval);
}

const struct egl_platform indium_egl_platform = {
    .open = open_screen,
    .close = close_screen,
    .list_visuals = list_visuals,
    .wrap = wrap,
    .prepare_swap = prepare_swap,
    .is_closed = is_closed,
    .pixmap_format = pixmap_format,
    .takes = takes,
    .copy_to_pixmap = copy_to_pixmap,
    .query_size = query_size,
    .wait = wait_for_server,
};
