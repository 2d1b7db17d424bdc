/* A connection to an X server, usually the application's own.
 *
 * All requests go through XCB and are checked, with unwanted answers discarded, so nothing that
 * Indium does reaches the application's event queue or error handler. No answer is left unread,
 * since it would wake a program that sleeps on the socket.
 *
 * Every request, and every lock that is held across one, goes inside X11_HOLD. */
#pragma once

#include "pipe_format.h"

#include <stdatomic.h>
#include <xcb/xcb.h>

struct _XDisplay;

struct x11_display {
    xcb_connection_t *_Atomic connection; /* NULL once the application has closed it */
    atomic_uint references;
    _Atomic uint64_t images_sent, images_shown; /* the server is known to have the latter */
    void *_Atomic first_thread;                 /* to make requests */
    atomic_bool has_several_threads;
    bool owned;
    struct _XDisplay *xlib;
    struct x11_display *next;
};

/* Each returns a reference, or NULL. */
struct x11_display *x11_display_from_xlib(struct _XDisplay *xlib);
struct x11_display *x11_display_from_xcb(xcb_connection_t *connection);
struct x11_display *x11_display_connect(int *default_screen);
void x11_display_release(struct x11_display *display);

/* NULL if there is no such screen. */
const xcb_screen_t *x11_display_screen(const struct x11_display *display, int number);
/* Returns when the server has handled every request so far. */
void x11_display_sync(struct x11_display *display);
uint32_t x11_display_new_id(struct x11_display *display);
/* Records that the server has answered a request that followed this many images. */
void x11_display_note_shown(struct x11_display *display, uint64_t images);
/* Waits until no other thread has called XLockDisplay, or says that the requests are made. It
 * nests. X11_HOLD does both, for the rest of the scope. */
void x11_display_hold(struct x11_display *display, bool held);
void x11_end_hold(struct x11_display *const *display);
#define X11_HOLD(display)                                                      \
    __attribute__((cleanup(x11_end_hold), unused)) struct x11_display *held_ = \
        (x11_display_hold(display, true), display)
/* Nanoseconds between refreshes of the screen's fastest output; 0 if the server does not tell. */
uint64_t x11_refresh_period(struct x11_display *display, xcb_window_t root);

/* How a visual's pixels lie in memory, or NONE if Indium cannot draw them. Visuals whose colours
 * come from one look-up give an integer format. */
enum pipe_format x11_visual_format(const struct x11_display *display,
                                   const xcb_visualtype_t *visual, unsigned depth);
/* The same layout with alpha where it has padding, or NONE if it has no room. */
enum pipe_format x11_format_with_alpha(enum pipe_format format);

struct x11_drawable_info {
    uint32_t width, height;
    unsigned depth;
    int screen;
    bool is_window;
    xcb_visualid_t visual;   /* of a window; for a pixmap, the first of its depth, or 0 */
    enum pipe_format format; /* that of `visual` */
};

/* False if `id` is neither a window nor a pixmap. */
bool x11_display_describe(struct x11_display *display, xcb_drawable_t id,
                          struct x11_drawable_info *info);
/* Whether pixels of this format can be sent to the drawable as they are. */
bool x11_drawable_takes(const struct x11_drawable_info *info, enum pipe_format format);

/* Drops the answer to a checked request, error or not. */
static inline void x11_ignore(xcb_connection_t *connection, xcb_void_cookie_t cookie)
{
    xcb_discard_reply(connection, cookie.sequence);
}
