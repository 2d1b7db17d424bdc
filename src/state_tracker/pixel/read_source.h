/* The buffers that a command reads from the read framebuffer. Functions that return false have
 * raised the GL error. */
#pragma once

#include "transfer/convert.h"

struct read_source {
    struct pixel_layout layout; /* of the pixels that it gives */
    /* Depth and stencil in two images are both here. Otherwise the second has no image. */
    struct pipe_surface surfaces[2];
};

/* After framebuffer_prepare_read: finds the buffers that hold pixels of `kind`. Colour, integer and
 * index all mean the read buffer, whatever it holds. */
bool read_source_open(struct st_context *ctx, enum pixel_kind kind, struct read_source *source);
/* Clips a rectangle to the read framebuffer. `part` is the same rectangle, counted from (x, y).
 * False, without an error, if nothing is left. */
bool read_source_clip(const struct st_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height,
                      struct pipe_rect *rect, struct pipe_rect *part);
/* Copies the pixels as they are. The caller frees copy->row0. */
bool read_source_copy(struct st_context *ctx, const struct read_source *source,
                      const struct pipe_rect *rect, struct client_image *copy);
