/* Arithmetic on rectangles of pixels. */
#pragma once

#include "pipe_resource.h"

static inline int32_t rect_width(const struct pipe_rect *rect)
{
    return rect->x1 - rect->x0;
}

static inline int32_t rect_height(const struct pipe_rect *rect)
{
    return rect->y1 - rect->y0;
}

/* Sizes are not negative. The far edges saturate. */
static inline struct pipe_rect rect_from_size(int32_t x, int32_t y, int32_t width, int32_t height)
{
    return (struct pipe_rect){x, y, MIN((int64_t)x + width, INT32_MAX),
                              MIN((int64_t)y + height, INT32_MAX)};
}

/* False if nothing is left. */
static inline bool rect_intersect(struct pipe_rect *rect, const struct pipe_rect *bounds)
{
    *rect = (struct pipe_rect){MAX(rect->x0, bounds->x0), MAX(rect->y0, bounds->y0),
                               MIN(rect->x1, bounds->x1), MIN(rect->y1, bounds->y1)};
    return rect->x0 < rect->x1 && rect->y0 < rect->y1;
}
