/* The vertex data of display lists.
 *
 * Consecutive vertex commands are gathered, and turned into nodes when anything else is recorded.
 * Whole primitives become buffers that are drawn as they stand. What depends on how the list is
 * called (half a primitive, or vertices that take some attribute from outside the list while
 * others do not) is replayed through the immediate-mode path instead. */
#pragma once

#include "core/context.h"

/* Lower numbers set that attribute. */
enum {
    VERTEX_OP_BEGIN = ST_ATTRIB_COUNT,
    VERTEX_OP_BEGIN_DRAW, /* of an array draw: if it is refused, so is all up to its end */
    VERTEX_OP_END,
    VERTEX_OP_RESTART,
};

/* To begin, `value` holds the mode and, for an array draw, the mask of enabled arrays. */
void recorder_add(struct st_context *ctx, unsigned op, const union pipe_color *value);
void recorder_destroy(struct st_context *ctx);
