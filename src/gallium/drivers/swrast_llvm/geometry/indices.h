/* Turns a batch's corners into the vertices to shade. Built for each ISA. */
#pragma once

#include "topology.h"

enum { VERTEX_CACHE_BITS = 13 };

struct vertex_list {
    uint32_t ids[VERTEX_CAPACITY];
    uint32_t original_ids[VERTEX_CAPACITY]; /* only in a draw whose vertices were renumbered */
    uint32_t count;
    uint16_t cache[BIT(VERTEX_CACHE_BITS)]; /* slots by hashed id; stale entries are harmless */
};

struct index_functions {
    /* Replaces the corners from primitive `first` on with the indices that they point at. */
    void (*fetch)(struct primitive_list *list, uint32_t first, const struct draw *draw,
                  const struct draw_range *range);
    /* Lists the vertices that the corners name, and makes the corners slots in that list. Both
     * lists are padded with valid entries to whole vectors. If they all lie within
     * `longest_span`, the list is that span, with any vertices in it that no corner names. */
    void (*assign_slots)(struct primitive_list *list, struct vertex_list *vertices,
                         uint32_t longest_span);
    /* Widens [*min, *max] to hold `count` indices. */
    void (*find_bounds)(const void *indices, unsigned size, uint32_t count, uint32_t *min,
                        uint32_t *max);
    /* Lists the positions of the words that are positive, and returns how many there are. */
    uint32_t (*list_positive)(const uint32_t *words, uint32_t count, uint16_t *positions);
};

SIMD_DECLARE(const struct index_functions, index_functions);

/* What a vertex shader sees as the ids of the listed vertices. */
static inline const uint32_t *vertex_list_ids(struct vertex_list *vertices, const struct draw *draw)
{
    if (!draw->vertex_ids)
        return vertices->ids;
    for (uint32_t i = 0; i < ALIGN_UP(vertices->count, BATCH_PADDING); i++)
        vertices->original_ids[i] = draw->vertex_ids[vertices->ids[i]];
    return vertices->original_ids;
}

/* Indices need not be aligned. */
static ALWAYS_INLINE uint32_t read_index(const void *indices, unsigned size, size_t position)
{
    typedef uint16_t __attribute__((aligned(1))) any_uint16;
    typedef uint32_t __attribute__((aligned(1))) any_uint32;
    if (size == 1)
        return ((const uint8_t *)indices)[position];
    return size == 2 ? ((const any_uint16 *)indices)[position]
                     : ((const any_uint32 *)indices)[position];
}
