/* Runs a compute shader's work groups on all threads, and returns when they are done.
 *
 * The canonical order is by group, x fastest. Workers take runs of launches in that order, so one
 * that waits for its turn waits only for others that are running. */
#pragma once

#include "context.h"

bool compute_dispatch(struct context *context, struct pipe_draw_state *state,
                      const uint32_t group_count[3]);
