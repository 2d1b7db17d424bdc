/* Bump allocator: many allocations, freed together. A zeroed struct is an empty arena.
 * Not thread-safe. Every allocating function returns NULL when memory runs out. */
#pragma once

#include "u_macros.h"

struct arena {
    struct arena_block *blocks;              /* in use, newest first */
    struct arena_block *spare, *large_spare; /* kept by arena_reset for reuse */
    char *next, *end;
    size_t size; /* bytes in the blocks in use */
};

/* Uninitialised memory. `alignment` is a power of two, at most 64. */
void *arena_alloc_aligned(struct arena *arena, size_t size, size_t alignment);
/* Zeroed memory for `count` items, aligned for any scalar type. */
void *arena_calloc(struct arena *arena, size_t count, size_t size);
void *arena_copy(struct arena *arena, const void *data, size_t size);
/* Copies `length` bytes and adds a terminator. */
char *arena_strndup(struct arena *arena, const char *text, size_t length);
/* Forgets all allocations, but keeps the blocks, unless they are huge, for the next ones. */
void arena_reset(struct arena *arena);
void arena_free(struct arena *arena);

#define ARENA_NEW(arena, type, count) ((type *)arena_calloc(arena, count, sizeof(type)))
