#include "indices.h"

static ALWAYS_INLINE void fetch_sized(struct primitive_list *restrict list, uint32_t first,
                                      const uint8_t *restrict indices, unsigned size,
                                      const struct draw_range *range)
{
    size_t count = list->count - first;
    uint32_t bias = range->index_bias;
    if (range->topology == PIPE_TRIANGLES) {
        indices += (size_t)list->corners[0][first] * size;
        for (size_t i = 0; i < count; i++)
            for (unsigned corner = 0; corner < 3; corner++)
                list->corners[corner][first + i] = read_index(indices, size, 3 * i + corner) + bias;
        return;
    }
    for (unsigned corner = 0; corner < list->kind; corner++) {
        uint32_t *corners = &list->corners[corner][first];
        for (size_t i = 0; i < count; i++)
            corners[i] = read_index(indices, size, corners[i]) + bias;
    }
}

static void fetch(struct primitive_list *list, uint32_t first, const struct draw *draw,
                  const struct draw_range *range)
{
    if (draw->index_size == 1)
        fetch_sized(list, first, draw->indices, 1, range);
    else if (draw->index_size == 2)
        fetch_sized(list, first, draw->indices, 2, range);
    else
        fetch_sized(list, first, draw->indices, 4, range);
}

static ALWAYS_INLINE void find_bounds_sized(const void *indices, unsigned size, size_t count,
                                            uint32_t *min, uint32_t *max)
{
    uint32_t low = *min, high = *max;
    for (size_t i = 0; i < count; i++) {
        uint32_t index = read_index(indices, size, i);
        low = MIN(low, index);
        high = MAX(high, index);
    }
    *min = low;
    *max = high;
}

static void find_bounds(const void *indices, unsigned size, uint32_t count, uint32_t *min,
                        uint32_t *max)
{
    if (size == 1)
        find_bounds_sized(indices, 1, count, min, max);
    else if (size == 2)
        find_bounds_sized(indices, 2, count, min, max);
    else
        find_bounds_sized(indices, 4, count, min, max);
}

static void assign_consecutive(struct primitive_list *list, struct vertex_list *vertices,
                               uint32_t first, uint32_t count)
{
    size_t padded = ALIGN_UP(list->count, BATCH_PADDING);
    for (unsigned corner = 0; corner < list->kind; corner++)
        for (size_t i = 0; i < padded; i++)
            list->corners[corner][i] -= first;
    vertices->count = count;
    /* Spare lanes repeat the last vertex: those after it may still be being written. */
    for (uint32_t i = 0; i < ALIGN_UP(count, BATCH_PADDING); i++)
        vertices->ids[i] = first + MIN(i, count - 1);
}

static void assign_cached(struct primitive_list *list, struct vertex_list *vertices)
{
    uint32_t count = 0;
    for (unsigned corner = 0; corner < list->kind; corner++)
        for (size_t i = 0; i < ALIGN_UP(list->count, BATCH_PADDING); i++) {
            uint32_t id = list->corners[corner][i];
            uint16_t *entry =
                &vertices->cache[(id ^ id >> VERTEX_CACHE_BITS) % BIT(VERTEX_CACHE_BITS)];
            uint32_t slot = *entry;
            bool missed = (slot >= count) | (vertices->ids[slot] != id);
            vertices->ids[count] = id;
            *entry = list->corners[corner][i] = missed ? count : slot;
            count += missed;
        }
    vertices->count = count;
    for (; count % BATCH_PADDING; count++)
        vertices->ids[count] = vertices->ids[0];
}

static void assign_slots(struct primitive_list *list, struct vertex_list *vertices,
                         uint32_t longest_span)
{
    uint32_t min = UINT32_MAX, max = 0;
    for (unsigned corner = 0; corner < list->kind; corner++) {
        uint32_t *ids = list->corners[corner];
        vint last = vint_splat(ids[list->count - 1]);
        for (unsigned i = 0; i < BATCH_PADDING; i += SIMD_LANES)
            vint_store(&ids[list->count + i], last);
        find_bounds_sized(ids, 4, ALIGN_UP(list->count, BATCH_PADDING), &min, &max);
    }
    if (max - min < MIN(longest_span, BATCH_VERTICES))
        assign_consecutive(list, vertices, min, max - min + 1);
    else
        assign_cached(list, vertices);
}

static uint32_t list_positive(const uint32_t *words, uint32_t count, uint16_t *positions)
{
    uint32_t found = 0;
    for (uint32_t first = 0; first < count; first += 16) {
        unsigned bits = 0;
        for (unsigned i = 0; i < 16; i += SIMD_LANES)
            bits |= vint_greater_bits(vint_load(&words[first + i]), vint_splat(0)) << i;
        bits &= BIT(MIN(count - first, 16)) - 1;
#if SIMD_LANES == 16
        const vint lanes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
        __m512i packed = _mm512_maskz_compress_epi32(bits, (__m512i)(lanes + (int32_t)first));
        _mm256_storeu_si256((__m256i *)&positions[found], _mm512_cvtepi32_epi16(packed));
        found += __builtin_popcount(bits);
#else
        for (unsigned i = 0; bits && i < 16; i++) {
            positions[found] = first + i;
            found += bits >> i & 1;
        }
#endif
    }
    return found;
}

const struct index_functions SIMD_NAME(index_functions) = {fetch, assign_slots, find_bounds,
                                                           list_positive};
