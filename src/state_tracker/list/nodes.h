/* The memory of a display list. A list never changes once glEndList has named it, so any thread
 * that holds a reference may run it. */
#pragma once

#include "core/context.h"

struct st_list_node {
    struct st_list_node *next;
    const struct st_list_node_type *type;
    uint64_t data[];
};

struct st_list {
    struct st_object object;
    struct st_list_node *first, **end;
    struct st_list_block *blocks; /* newest first */
    size_t used;                  /* bytes of the newest block */
};

/* Zeroed memory that lasts as long as the list being compiled; NULL after raising the error. */
void *st_list_allocate(struct st_context *ctx, size_t size);
