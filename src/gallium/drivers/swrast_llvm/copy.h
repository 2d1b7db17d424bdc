/* Copies, conversions and resolves between images in memory. */
#pragma once

#include "commands.h"

struct copy_side {
    uint8_t *origin; /* where the source's pixel (0, 0) is, or would go */
    ptrdiff_t row_stride, sample_stride;
    enum pipe_format format;
    unsigned samples;
};

struct copy {
    struct copy_side from, to;
    struct pipe_rect rect; /* in the source */
    unsigned aspects;
};

/* A surface whose pixel (x, y) corresponds to the source's (0, 0). */
struct copy_side copy_side_of(const struct pipe_surface *surface, int32_t x, int32_t y);
/* Copies the part that lies in `rect`. */
void copy_run(const struct copy *copy, struct pipe_rect rect);
/* Copies all of it, on all threads. */
void copy_run_parallel(const struct copy *copy);
