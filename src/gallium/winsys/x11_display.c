#include "x11_display.h"

#include "u_thread.h"

#include <X11/Xlib-xcb.h>
#include <X11/Xlibint.h>
#include <stdlib.h>

/* The Xlib displays that are open. The list holds a reference to each. */
static pthread_mutex_t list_lock = PTHREAD_MUTEX_INITIALIZER;
HOLD_ACROSS_FORK(list_lock, 1);
static struct x11_display *xlib_displays;

struct x11_display *x11_display_from_xcb(xcb_connection_t *connection)
{
    if (xcb_connection_has_error(connection))
        return NULL;
    struct x11_display *display = malloc(sizeof *display);
    if (display)
        *display = (struct x11_display){connection, 1};
    return display;
}

struct x11_display *x11_display_connect(int *default_screen)
{
    xcb_connection_t *connection = xcb_connect(NULL, default_screen);
    struct x11_display *display = x11_display_from_xcb(connection);
    if (display)
        display->owned = true;
    else
        xcb_disconnect(connection);
    return display;
}

static struct x11_display **find_link(const Display *xlib)
{
    struct x11_display **link = &xlib_displays;
    while (*link && (*link)->xlib != xlib)
        link = &(*link)->next;
    return link;
}

static int on_close(Display *xlib, XExtCodes *codes)
{
    pthread_mutex_lock(&list_lock);
    struct x11_display **link = find_link(xlib), *display = *link;
    if (display)
        *link = display->next;
    pthread_mutex_unlock(&list_lock);
    if (display) {
        display->connection = NULL;
        x11_display_release(display);
    }
    return 0;
}

struct x11_display *x11_display_from_xlib(Display *xlib)
{
    xcb_connection_t *connection = XGetXCBConnection(xlib);
    pthread_mutex_lock(&list_lock);
    struct x11_display **link = find_link(xlib);
    bool known = *link != NULL;
    if (!known && (*link = x11_display_from_xcb(connection)))
        (*link)->xlib = xlib;
    struct x11_display *display = *link;
    if (display)
        display->references++;
    pthread_mutex_unlock(&list_lock);
    if (!display || known)
        return display;

    XExtCodes *codes = XAddExtension(xlib);
    if (codes) {
        XESetCloseDisplay(xlib, codes->extension, on_close);
        return display;
    }
    on_close(xlib, NULL);
    x11_display_release(display);
    return NULL;
}

void x11_display_release(struct x11_display *display)
{
    if (atomic_fetch_sub(&display->references, 1) != 1)
        return;
    if (display->owned)
        xcb_disconnect(display->connection);
    free(display);
}

const xcb_screen_t *x11_display_screen(const struct x11_display *display, int number)
{
    if (!display->connection)
        return NULL;
    xcb_screen_iterator_t screens = xcb_setup_roots_iterator(xcb_get_setup(display->connection));
    for (; screens.rem; xcb_screen_next(&screens))
        if (number-- == 0)
            return screens.data;
    return NULL;
}

void x11_display_sync(struct x11_display *display)
{
    X11_HOLD(display);
    xcb_connection_t *connection = display->connection;
    uint64_t images = display->images_sent;
    if (connection)
        free(xcb_get_input_focus_reply(connection, xcb_get_input_focus(connection), NULL));
    x11_display_note_shown(display, images);
}

void x11_display_note_shown(struct x11_display *display, uint64_t images)
{
    uint64_t known = display->images_shown;
    while (known < images && !atomic_compare_exchange_weak(&display->images_shown, &known, images))
        continue;
}

/* An XCB request takes the socket back from Xlib. If that has to wait for XLockDisplay, the
 * holder's own XCB requests wait for it in turn, for ever. So where several threads call us, each
 * locks the display first. A lone one only waits for it to be free: to hold it would set the same
 * trap for the program's threads that use XCB. */
void x11_display_hold(struct x11_display *display, bool held)
{
    static _Thread_local unsigned depth_without_lock;
    if (!display->xlib || !display->connection)
        return;
    if (!held) {
        if (depth_without_lock)
            depth_without_lock--;
        else
            XUnlockDisplay(display->xlib);
        return;
    }
    void *first = NULL, *self = &depth_without_lock;
    if (!atomic_compare_exchange_strong(&display->first_thread, &first, self) && first != self)
        display->has_several_threads = true;
    XLockDisplay(display->xlib);
    if (depth_without_lock || !display->has_several_threads) {
        depth_without_lock++;
        XUnlockDisplay(display->xlib);
    }
}

void x11_end_hold(struct x11_display *const *display)
{
    x11_display_hold(*display, false);
}

uint32_t x11_display_new_id(struct x11_display *display)
{
    X11_HOLD(display);
    return xcb_generate_id(display->connection);
}

static unsigned bits_per_pixel(const xcb_setup_t *setup, unsigned depth)
{
    xcb_format_iterator_t formats = xcb_setup_pixmap_formats_iterator(setup);
    for (; formats.rem; xcb_format_next(&formats))
        if (formats.data->depth == depth && formats.data->scanline_pad == 32)
            return formats.data->bits_per_pixel;
    return 0;
}

static const struct layout {
    uint8_t bits, depth;
    uint32_t red_mask, blue_mask;
    enum pipe_format format, with_alpha;
} layouts[] = {
    {32, 24, 0xff0000, 0xff, PIPE_FORMAT_B8G8R8X8_UNORM, PIPE_FORMAT_B8G8R8A8_UNORM},
    {32, 32, 0xff0000, 0xff, PIPE_FORMAT_B8G8R8A8_UNORM, PIPE_FORMAT_B8G8R8A8_UNORM},
    {32, 24, 0xff, 0xff0000, PIPE_FORMAT_R8G8B8X8_UNORM, PIPE_FORMAT_R8G8B8A8_UNORM},
    {32, 32, 0xff, 0xff0000, PIPE_FORMAT_R8G8B8A8_UNORM, PIPE_FORMAT_R8G8B8A8_UNORM},
    {32, 30, 0x3ff00000, 0x3ff, PIPE_FORMAT_B10G10R10X2_UNORM, PIPE_FORMAT_B10G10R10A2_UNORM},
    {16, 16, 0xf800, 0x1f, PIPE_FORMAT_B5G6R5_UNORM},
};

enum pipe_format x11_visual_format(const struct x11_display *display,
                                   const xcb_visualtype_t *visual, unsigned depth)
{
    const xcb_setup_t *setup = xcb_get_setup(display->connection);
    unsigned bits = bits_per_pixel(setup, depth);
    if (visual->_class < XCB_VISUAL_CLASS_TRUE_COLOR)
        return depth == 8 && bits == 8 ? PIPE_FORMAT_R8_UINT : PIPE_FORMAT_NONE;
    if (setup->image_byte_order != XCB_IMAGE_ORDER_LSB_FIRST)
        return PIPE_FORMAT_NONE;
    for (const struct layout *layout = layouts; layout < layouts + ARRAY_SIZE(layouts); layout++)
        if (layout->bits == bits && layout->depth == depth &&
            layout->red_mask == visual->red_mask && layout->blue_mask == visual->blue_mask)
            return layout->format;
    return PIPE_FORMAT_NONE;
}

enum pipe_format x11_format_with_alpha(enum pipe_format format)
{
    for (size_t i = 0; i < ARRAY_SIZE(layouts); i++)
        if (layouts[i].format == format)
            return layouts[i].with_alpha;
    return PIPE_FORMAT_NONE;
}

static void find_format(const struct x11_display *display, const xcb_screen_t *screen,
                        struct x11_drawable_info *info)
{
    xcb_depth_iterator_t depths = xcb_screen_allowed_depths_iterator(screen);
    for (; depths.rem; xcb_depth_next(&depths)) {
        xcb_visualtype_iterator_t visuals = xcb_depth_visuals_iterator(depths.data);
        for (; visuals.rem && depths.data->depth == info->depth; xcb_visualtype_next(&visuals))
            if (!info->is_window || visuals.data->visual_id == info->visual) {
                info->visual = visuals.data->visual_id;
                info->format = x11_visual_format(display, visuals.data, info->depth);
                return;
            }
    }
}

bool x11_display_describe(struct x11_display *display, xcb_drawable_t id,
                          struct x11_drawable_info *info)
{
    xcb_connection_t *connection = display->connection;
    if (!connection)
        return false;
    X11_HOLD(display);
    xcb_get_window_attributes_cookie_t asked = xcb_get_window_attributes(connection, id);
    xcb_get_geometry_reply_t *geometry =
        xcb_get_geometry_reply(connection, xcb_get_geometry(connection, id), NULL);
    xcb_get_window_attributes_reply_t *window =
        xcb_get_window_attributes_reply(connection, asked, NULL);
    bool found = geometry != NULL;
    if (found) {
        *info = (struct x11_drawable_info){geometry->width, geometry->height, geometry->depth,
                                           .is_window = window != NULL,
                                           .visual = window ? window->visual : 0};
        const xcb_screen_t *screen;
        while ((screen = x11_display_screen(display, info->screen)) &&
               screen->root != geometry->root)
            info->screen++;
        if (screen)
            find_format(display, screen, info);
    }
    free(geometry);
    free(window);
    return found;
}

bool x11_drawable_takes(const struct x11_drawable_info *info, enum pipe_format format)
{
    return format == info->format || format == x11_format_with_alpha(info->format);
}
