/* Drawables: the buffers of a window, pixmap or pbuffer, which any number of contexts may bind.
 *
 * A buffer is allocated when it is first used at a size. Every function locks the drawable, and the
 * owner's callbacks run under that lock, which they may take again. */
#pragma once

#include "framebuffer/framebuffer_state.h"

/* Buffers are numbered by enum attachment_point, and then comes this one. */
enum { DRAWABLE_ACCUM = ATTACHMENT_COUNT };

struct drawable_extent {
    uint32_t width, height;
    unsigned generation; /* changes whenever buffers are replaced; never 0 */
};

/* Makes *slot refer to `drawable` instead of what it held. Either may be NULL. */
void drawable_assign(struct st_drawable **slot, struct st_drawable *drawable);

const struct st_visual *drawable_visual(const struct st_drawable *drawable);
/* NONE if the visual has no such buffer. */
enum pipe_format drawable_format(const struct st_drawable *drawable, unsigned buffer);
struct drawable_extent drawable_extent(struct st_drawable *drawable);
/* Asks the owner for the size. */
void drawable_poll(struct st_drawable *drawable);
/* These run the callbacks of their names, with no lock. The drawable may be NULL. */
void drawable_flushed(struct st_drawable *drawable);
void drawable_wait(struct st_drawable *drawable);

/* Makes *slot refer to the image to render into, which is at least as large as `extent` even if
 * another thread has resized the drawable since. False when memory runs out. */
bool drawable_acquire(struct st_drawable *drawable, struct pipe_context *pipe, unsigned buffer,
                      const struct drawable_extent *extent, struct pipe_resource **slot);
void drawable_present_front(struct st_drawable *drawable, struct pipe_context *pipe);
