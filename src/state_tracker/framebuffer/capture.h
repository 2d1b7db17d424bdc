/* INDIUM_CAPTURE: writes each finished frame as a PNG. It changes nothing that a program can see.
 *
 * A swap finishes a frame, and so does a flush of drawing to the front buffer. Programs that draw
 * off screen do neither, so until a context first swaps, glReadPixels and glFinish also finish the
 * framebuffer that they act on, if it was drawn to since its last picture. */
#pragma once

#include "core/context.h"

/* `ctx` is the thread's context, or NULL. */
void capture_swap(struct st_context *ctx, struct pipe_context *pipe, struct pipe_resource *shown);
void capture_front(struct st_context *ctx);
/* After a glReadPixels of colours, which came from `surface`. */
void capture_read(struct st_context *ctx, const struct pipe_surface *surface);
void capture_finish(struct st_context *ctx);
