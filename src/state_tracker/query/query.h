/* Query objects and conditional rendering. */
#pragma once

#include "core/base.h"

/* Where a query is active: at its enum pipe_query_type, or here. */
enum { ST_QUERY_TIME_ELAPSED = PIPE_QUERY_TYPE_COUNT, ST_QUERY_SLOT_COUNT };

struct st_query_state {
    struct st_query *active[ST_QUERY_SLOT_COUNT];
    struct st_query *condition;
    /* Conditional rendering failed: draws, clears, blits and pixel rectangles do nothing. */
    bool skip_rendering;
};

/* The sync object behind a GLsync, with a reference; NULL after raising GL_INVALID_VALUE. */
struct st_object *st_sync_acquire(struct st_context *ctx, const void *handle);
