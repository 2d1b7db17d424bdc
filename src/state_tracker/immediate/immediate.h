/* glBegin and glEnd, and the current attributes.
 *
 * Setting an attribute stores its current value. A vertex copies the current values of the batch's
 * layout straight into a pipe buffer. An attribute that changes while there is a batch joins the
 * layout; the layout is emptied when the batch is flushed. Nothing here computes with floats, so
 * it may run in the caller's floating-point mode. */
#pragma once

#include "core/context.h"

void immediate_latch_slowly(struct st_context *ctx, unsigned attrib, unsigned size, st_vec4 value);
void immediate_vertex_slowly(struct st_context *ctx, unsigned size, st_vec4 position);

/* The components from `size` on are those of (0, 0, 0, 1). */
static ALWAYS_INLINE void immediate_latch(struct st_context *ctx, unsigned attrib, unsigned size,
                                          st_vec4 value)
{
    if (LIKELY(size <= ctx->vertex.immediate.layout.sizes[attrib]))
        *(st_vec4 *)&ctx->vertex.current[attrib] = value;
    else
        immediate_latch_slowly(ctx, attrib, size, value);
}

static ALWAYS_INLINE void immediate_write_vertex(struct st_context *ctx, st_vec4 position)
{
    struct st_immediate *batch = &ctx->vertex.immediate;
    uint8_t *vertex = batch->cursor;
    batch->cursor = vertex + batch->layout.stride;
    *(st_vec4 *)vertex = position;
    vertex_layout_pack(&batch->layout, ctx->vertex.current, vertex);
}

static ALWAYS_INLINE void immediate_vertex(struct st_context *ctx, unsigned size, st_vec4 position)
{
    const struct st_immediate *batch = &ctx->vertex.immediate;
    if (LIKELY((uintptr_t)batch->cursor < (uintptr_t)batch->limit &&
               size <= batch->layout.sizes[SHADER_INPUT_POSITION]))
        immediate_write_vertex(ctx, position);
    else
        immediate_vertex_slowly(ctx, size, position);
}

/* Sets any attribute. The position, and generic attribute 0 inside glBegin, give a vertex. */
void immediate_set(struct st_context *ctx, unsigned attrib, const union pipe_color *value);
/* glBegin. False after an error. */
bool immediate_begin(struct st_context *ctx, GLenum mode);
