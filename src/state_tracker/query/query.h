/* Query objects and conditional rendering. */
#pragma once

#include "core/base.h"

enum st_query_slot {
    ST_QUERY_OCCLUSION,
    ST_QUERY_PRIMITIVES_GENERATED,
    ST_QUERY_PRIMITIVES_WRITTEN,
    ST_QUERY_TIME_ELAPSED,
    ST_QUERY_SLOT_COUNT,
};

struct st_query_state {
    struct st_query *active[ST_QUERY_SLOT_COUNT];
    struct st_query *condition;
    /* Conditional rendering failed: draws, clears, blits and pixel rectangles do nothing. */
    bool skip_rendering;
};

/* The sync object behind a GLsync, with a reference; NULL after raising GL_INVALID_VALUE. */
struct st_object *st_sync_acquire(struct st_context *ctx, const void *handle);
