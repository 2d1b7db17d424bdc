/* Moving pixels to and from one X window or pixmap. Any thread may call these.
 *
 * Where the server can share memory, the driver draws straight into what the server reads, and
 * showing a frame waits for nothing. A query of the drawable's geometry precedes the next frame's
 * first write: its answer tells both that the memory is free and what size the window has. */
#pragma once

#include "pipe_resource.h"
#include "x11_display.h"

struct x11_drawable;

/* Rows of pixels from the top down, as X has them. */
struct x11_pixels {
    enum pipe_format format;
    uint8_t *top;
    ptrdiff_t stride;
    uint32_t width, height;
};

struct x11_pixels x11_pixels_of(const struct pipe_resource *image);

/* `format` is one that the drawable takes. NULL when memory runs out. */
struct x11_drawable *x11_drawable_create(struct x11_display *display, xcb_drawable_t id,
                                         const struct x11_drawable_info *info,
                                         enum pipe_format format);
void x11_drawable_release(struct x11_drawable *drawable);

/* Asks the server only if the application may know better than we do, or if `insist` is set.
 * False if the drawable is gone. */
bool x11_drawable_size(struct x11_drawable *drawable, bool insist, uint32_t *width,
                       uint32_t *height);
/* Memory for an image that the server can read in place. False if there is none to be had. */
bool x11_drawable_share_memory(struct x11_drawable *drawable, uint32_t width, uint32_t height,
                               struct pipe_external_memory *memory);
/* Shows part of an image of any colour format, or with a NULL `rect` all of it. */
void x11_drawable_put(struct x11_drawable *drawable, const struct pipe_resource *image,
                      const struct pipe_rect *rect);
/* Returns when the server has every image that was sent on the drawable's connection. */
void x11_drawable_wait(struct x11_drawable *drawable);
/* Sleeps until `interval` refreshes of the screen have passed since the last frame was due. */
void x11_drawable_pace(struct x11_drawable *drawable, unsigned interval);
struct x11_display *x11_drawable_display(const struct x11_drawable *drawable);
/* Reads what the drawable shows. Pixels that are hidden or outside it keep their values. */
void x11_drawable_get(struct x11_drawable *drawable, const struct x11_pixels *pixels);
