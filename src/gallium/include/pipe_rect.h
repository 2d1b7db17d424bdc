/* Rectangles of pixels. */
#pragma once

#include "u_macros.h"

/* From (x0, y0) up to but not including (x1, y1). */
struct pipe_rect {
    int32_t x0, y0, x1, y1;
};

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

static inline struct pipe_rect rect_intersect(struct pipe_rect a, struct pipe_rect b)
{
    return (struct pipe_rect){MAX(a.x0, b.x0), MAX(a.y0, b.y0), MIN(a.x1, b.x1), MIN(a.y1, b.y1)};
}

static inline bool rect_is_empty(struct pipe_rect rect)
{
    return rect.x0 >= rect.x1 || rect.y0 >= rect.y1;
}

/* False if nothing is left. */
static inline bool rect_clip(struct pipe_rect *rect, const struct pipe_rect *bounds)
{
    *rect = rect_intersect(*rect, *bounds);
    return !rect_is_empty(*rect);
}
