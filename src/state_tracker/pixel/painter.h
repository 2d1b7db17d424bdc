/* Turns pixel rectangles and bitmaps into fragments, by queueing a draw. */
#pragma once

#include "draw/draw.h"
#include "pixel/paint_shader.h"

/* After st_prepare_pixel_draw: takes on the context's fragment state. False after an error. */
bool painter_begin(struct st_context *ctx, const struct st_pixel_stage *stage,
                   enum paint_kind kind);
/* Memory for the next rectangle's pixels. NULL after an error. */
uint8_t *painter_allocate(struct st_context *ctx, size_t size);
/* Draws the pixels last allocated into `rect`, which is inside the draw bounds. */
void painter_draw(struct st_context *ctx, const struct paint_axis axes[2], uint32_t row_stride,
                  const struct pipe_rect *rect);
