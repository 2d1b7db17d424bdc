/* Finds, reads and writes the rows of the state table. */
#pragma once

#include "core/context.h"
#include "core/state_table.h"

enum { ST_SUBJECT_COUNT = 17 };

/* The context's own list. */
extern const struct st_subject *const st_subjects[ST_SUBJECT_COUNT];

/* One element of a row of the state table. */
struct st_state_ref {
    const struct st_state *row; /* NULL if there is no such state */
    unsigned element;
};

static inline unsigned st_element_count(const struct st_state *row)
{
    return MAX(row->elements, 1);
}

static inline size_t st_element_size(const struct st_state *row)
{
    return (size_t)row->count * ST_TYPE_SIZE(row->type);
}

static inline void *st_element_address(struct st_context *ctx, struct st_state_ref ref)
{
    return (char *)ctx + ref.row->offset + (size_t)ref.element * ref.row->stride;
}

bool st_offers_state(const struct st_context *ctx, const struct st_state *row);
void st_set_initial_state(struct st_context *ctx);
/* Find what a command without, or with, an index names. The row has all of `flags`. They raise
 * the error if there is none. */
struct st_state_ref st_find_state(struct st_context *ctx, GLenum name, unsigned flags);
struct st_state_ref st_find_indexed_state(struct st_context *ctx, GLenum name, GLuint index,
                                          unsigned flags);
/* False if it raised an error. */
bool st_read_state(struct st_context *ctx, struct st_state_ref ref, struct st_values *out);
bool st_read_enable(struct st_context *ctx, struct st_state_ref ref);
/* Changes `count` elements, from that of `ref` on. */
void st_write_enables(struct st_context *ctx, struct st_state_ref ref, unsigned count,
                      bool enabled);
