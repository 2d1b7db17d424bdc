/* What the direct and the indirect draw commands share. */
#pragma once

#include "draw/draw.h"

enum { RANGES_PER_DRAW = 256 };

/* Gathers the ranges of a multiple draw. */
struct range_batch {
    struct pipe_draw_info info;
    struct pipe_draw_range ranges[RANGES_PER_DRAW];
};

static inline void range_batch_submit(struct st_context *ctx, struct range_batch *batch)
{
    batch->info.ranges = batch->ranges;
    if (batch->info.range_count)
        draw_submit(ctx, &batch->info);
    batch->info.range_count = 0;
}

static inline void range_batch_add(struct st_context *ctx, struct range_batch *batch,
                                   struct pipe_draw_range range)
{
    if (range.count)
        batch->ranges[batch->info.range_count++] = range;
    if (batch->info.range_count == RANGES_PER_DRAW)
        range_batch_submit(ctx, batch);
}

/* Makes the checks of an indexed draw, and fills in all but the place of the indices. False if
 * there is nothing to draw. */
bool draw_start_indexed(struct st_context *ctx, GLenum mode, GLenum type,
                        struct pipe_draw_info *info);
