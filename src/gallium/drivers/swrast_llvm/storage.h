/* The memory that shaders address freely: storage buffers and images.
 *
 * Draws that write it queue like any other, as long as nothing can tell. One that can observe the
 * order of its invocations, or that reaches its own framebuffer, gets a scene to itself. */
#pragma once

#include "context.h"

/* False when memory runs out. */
bool storage_bind(struct context *context, const struct pipe_draw_state *state, enum ir_stage stage,
                  uint32_t *dirty);

/* Before a draw is recorded: finishes the queued work that must come first. If it returns true,
 * storage_end_draw must follow the draw. */
bool storage_begin_draw(struct context *context, const struct pipe_draw_state *state);
void storage_end_draw(struct context *context, const struct pipe_draw_state *state);
