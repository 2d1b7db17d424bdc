#include "u_arena.h"

#include <stdlib.h>

enum { BLOCK_SIZE = 64 * 1024 - 128, MAX_ALIGNMENT = 64 };

struct arena_block {
    struct arena_block *next;
    size_t size;
    _Alignas(MAX_ALIGNMENT) char data[];
};

static struct arena_block *add_block(struct arena *arena, size_t size)
{
    struct arena_block *block = arena->spare;
    if (block && size == BLOCK_SIZE)
        arena->spare = block->next;
    else if (size > SIZE_MAX / 2 ||
             posix_memalign((void **)&block, MAX_ALIGNMENT, sizeof *block + size))
        return NULL;
    block->next = arena->blocks;
    block->size = size;
    arena->blocks = block;
    arena->size += size;
    return block;
}

void *arena_alloc_aligned(struct arena *arena, size_t size, size_t alignment)
{
    size_t padding = -(uintptr_t)arena->next & (alignment - 1);
    size_t room = arena->end - arena->next;
    if (LIKELY(padding < room && size <= room - padding)) {
        arena->next += padding + size;
        return arena->next - size;
    }
    struct arena_block *block = add_block(arena, MAX(size, BLOCK_SIZE));
    if (!block)
        return NULL;
    if (size < BLOCK_SIZE) {
        arena->next = block->data + size;
        arena->end = block->data + BLOCK_SIZE;
    }
    return block->data;
}

void *arena_calloc(struct arena *arena, size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        return NULL;
    void *memory = arena_alloc_aligned(arena, bytes, _Alignof(max_align_t));
    return memory ? memset(memory, 0, bytes) : NULL;
}

void *arena_copy(struct arena *arena, const void *data, size_t size)
{
    void *memory = arena_alloc_aligned(arena, size, _Alignof(max_align_t));
    return memory && size ? memcpy(memory, data, size) : memory;
}

char *arena_strndup(struct arena *arena, const char *text, size_t length)
{
    char *copy = arena_alloc_aligned(arena, length + 1, 1);
    if (!copy)
        return NULL;
    copy[length] = '\0';
    return memcpy(copy, text, length);
}

void arena_reset(struct arena *arena)
{
    for (struct arena_block *block = arena->blocks, *next; block; block = next) {
        next = block->next;
        if (block->size == BLOCK_SIZE) {
            block->next = arena->spare;
            arena->spare = block;
        } else {
            free(block);
        }
    }
    *arena = (struct arena){.spare = arena->spare};
}

void arena_free(struct arena *arena)
{
    arena_reset(arena);
    for (struct arena_block *block = arena->spare, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    arena->spare = NULL;
}
