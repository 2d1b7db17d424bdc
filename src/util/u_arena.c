#include "u_arena.h"

#include <stdlib.h>

/* Large blocks are kept too: fresh pages cost several times what filling them does. */
enum {
    BLOCK_SIZE = 64 * 1024 - 128,
    LARGE_BLOCK_STEP = 512 * 1024,
    MAX_KEPT_BLOCK_SIZE = 16 << 20,
    MAX_ALIGNMENT = 64,
};

struct arena_block {
    struct arena_block *next;
    size_t size;
    _Alignas(MAX_ALIGNMENT) char data[];
};

static void free_blocks(struct arena_block **list)
{
    for (struct arena_block *block = *list, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    *list = NULL;
}

/* Spare blocks that are all too small are freed, so no more are kept than were once in use. */
static struct arena_block *take_spare(struct arena_block **list, size_t size)
{
    for (struct arena_block **link = list; *link; link = &(*link)->next) {
        struct arena_block *block = *link;
        if (block->size >= size) {
            *link = block->next;
            return block;
        }
    }
    free_blocks(list);
    return NULL;
}

static struct arena_block *add_block(struct arena *arena, size_t needed)
{
    if (needed > SIZE_MAX / 2)
        return NULL;
    bool large = needed > BLOCK_SIZE / 2;
    struct arena_block *block = take_spare(large ? &arena->large_spare : &arena->spare, needed);
    if (!block) {
        size_t size = large ? ALIGN_UP(needed, LARGE_BLOCK_STEP) : BLOCK_SIZE;
        if (posix_memalign((void **)&block, MAX_ALIGNMENT, sizeof *block + size))
            return NULL;
        block->size = size;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    arena->size += block->size;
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
    struct arena_block *block = add_block(arena, size);
    if (!block)
        return NULL;
    if (block->size - size > room) {
        arena->next = block->data + size;
        arena->end = block->data + block->size;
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
        struct arena_block **list = block->size == BLOCK_SIZE ? &arena->spare : &arena->large_spare;
        if (block->size <= MAX_KEPT_BLOCK_SIZE) {
            block->next = *list;
            *list = block;
        } else {
            free(block);
        }
    }
    *arena = (struct arena){.spare = arena->spare, .large_spare = arena->large_spare};
}

void arena_free(struct arena *arena)
{
    arena_reset(arena);
    free_blocks(&arena->spare);
    free_blocks(&arena->large_spare);
}
