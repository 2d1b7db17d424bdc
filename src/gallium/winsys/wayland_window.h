/* A Wayland connection, and the shared-memory buffers of one wl_egl_window.
 *
 * Every object is on a queue of Indium's own, so the program's events are never dispatched and its
 * loop need not run. No wait lasts longer than a second: a hidden window gets no frame callbacks.
 * One thread at a time may draw to a window; any may resize or destroy the wl_egl_window. */
#pragma once

#include "mapped_buffer.h"

struct wl_display;
struct wl_egl_window;
struct wayland_display;
struct wayland_window;

/* With NULL it connects to WAYLAND_DISPLAY. Says why it fails under INDIUM_DEBUG=errors. */
struct wayland_display *wayland_display_open(struct wl_display *connection);
void wayland_display_release(struct wayland_display *display);
bool wayland_display_shows(const struct wayland_display *display, enum pipe_format format);

enum wayland_window_state { WAYLAND_WINDOW_FREE, WAYLAND_WINDOW_TAKEN, WAYLAND_WINDOW_INVALID };

enum wayland_window_state wayland_window_check(const struct wl_egl_window *native);
/* `native` must be free. NULL when memory runs out. */
struct wayland_window *wayland_window_create(struct wayland_display *display,
                                             struct wl_egl_window *native, enum pipe_format format);
/* Lets go of the wl_egl_window and the connection, which the program may then destroy. */
void wayland_window_detach(struct wayland_window *window);
void wayland_window_destroy(struct wayland_window *window);

/* The size last asked for. False if the window or the connection is gone. */
bool wayland_window_size(struct wayland_window *window, uint32_t *width, uint32_t *height);
/* A buffer that the compositor is not reading, or NULL. The window keeps the reference. */
struct mapped_buffer *wayland_window_take(struct wayland_window *window, uint32_t width,
                                          uint32_t height);
/* Returns when the compositor wants the next frame, if the last was posted with `throttle`. */
void wayland_window_wait_for_frame(struct wayland_window *window);

struct wayland_frame {
    bool throttle;
    const int32_t *damage; /* x, y from the bottom, width and height of each rectangle */
    unsigned damage_count; /* 0 for all of the buffer */
};

void wayland_window_post(struct wayland_window *window, const struct mapped_buffer *pixels,
                         const struct wayland_frame *frame);
