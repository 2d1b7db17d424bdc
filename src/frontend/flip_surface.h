/* A window that shows whole buffers in turn, as Wayland and KMS do.
 *
 * The core draws straight into the buffer that will be shown, and a swap copies nothing. A buffer
 * is taken when a frame first needs one. What is drawn to the front buffer is never shown. */
#pragma once

#include "mapped_buffer.h"
#include "st_api.h"

struct flip_surface;

struct flip_ops {
    /* False if the window is gone. */
    bool (*get_size)(struct flip_surface *surface, uint32_t *width, uint32_t *height);
    /* A buffer of that size that nobody reads, or NULL. The reference stays the window's. */
    struct mapped_buffer *(*take)(struct flip_surface *surface, uint32_t width, uint32_t height);
    /* Optional. Shows the buffer last taken. */
    void (*post)(struct flip_surface *surface, const struct mapped_buffer *buffer);
    void (*destroy)(struct flip_surface *surface);
};

/* A member of the window system's own structure. */
struct flip_surface {
    const struct flip_ops *ops;
    struct st_drawable *drawable; /* destroying it calls ops->destroy */
    bool preserve;                /* each frame starts as a copy of the last */
    struct mapped_buffer *back, *front;
    uint64_t frames, frames_before_resize;
    _Atomic uint64_t back_size; /* width << 32 | height, for other threads; 0 with no `back` */
};

/* False, with nothing destroyed, when memory runs out. */
bool flip_surface_init(struct flip_surface *surface, const struct flip_ops *ops,
                       const struct st_visual *visual);
/* The size of the frame being drawn, or else of the next. False if the window is gone. */
bool flip_surface_size(struct flip_surface *surface, uint32_t *width, uint32_t *height);
/* False if the frame is lost, because there was no buffer to draw it in. */
bool flip_surface_swap(struct flip_surface *surface);
/* How many swaps ago the back buffer's pixels were shown; 0 if they are undefined. */
unsigned flip_surface_age(struct flip_surface *surface);
