/* Moves rectangles of pixels between surfaces, with any scale, flip and filter. */
#pragma once

#include "core/base.h"

/* The centre of destination pixel d comes from source coordinate origin + (d + 0.5) * scale. */
struct blit_axis {
    double origin, scale;
};

struct blit {
    struct pipe_surface source, destination;
    struct pipe_rect source_bounds; /* the source's framebuffer */
    struct pipe_rect rect;          /* of the destination; all of it maps inside source_bounds */
    struct blit_axis x, y;
    unsigned aspects; /* enum pipe_aspect */
    bool linear;
    uint8_t protected_channels; /* of colour: left as they are; bit 0 is red */
};

/* Raises the error if memory runs out. */
void blit_run(struct st_context *ctx, const struct blit *request);
void blitter_destroy(struct st_context *ctx);

/* A 2D image whose contents are undefined, with a reference for the caller. False after raising the
 * error. */
bool scratch_surface(struct st_context *ctx, enum pipe_format format, const struct pipe_rect *size,
                     unsigned samples, struct pipe_surface *surface);
