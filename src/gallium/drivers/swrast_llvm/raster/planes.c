/* Moves a tile's planes between the framebuffer's rows and the tile's blocks, and clears them. */
#include "resource.h"
#include "tile.h"

typedef uint32_t row_words[TILE_SIZE];

static uint8_t *row_address(const struct tile_worker *tile, const struct plane_memory *plane,
                            unsigned sample, int32_t row)
{
    return plane->origin + tile->layer * plane->layer_stride + sample * plane->sample_stride +
           (tile->rect.y0 + row) * plane->row_stride + tile->rect.x0 * plane->pixel_bytes;
}

static bool is_dense(struct pipe_rect part, const struct plane_memory *plane)
{
    return plane->pixel_bytes == 4 && plane->word_bytes == 4 && part.x1 - part.x0 == TILE_SIZE;
}

/* A tile's rows are too short for the CPU to fetch ahead by itself. Called before each pair of
 * rows, this keeps the next few on their way. */
static ALWAYS_INLINE void prefetch_rows(const struct tile_worker *tile,
                                        const struct plane_memory *plane, unsigned sample,
                                        int32_t row, bool for_write)
{
    enum { ROWS_AHEAD = 8 };
    int32_t first = row ? row + ROWS_AHEAD : 0;
    int32_t end = MIN(row + ROWS_AHEAD + 2, tile->rect.y1 - tile->rect.y0);
    size_t size = (size_t)(tile->rect.x1 - tile->rect.x0) * plane->pixel_bytes;
    const uint8_t *pixels = row_address(tile, plane, sample, first);
    for (; first < end; first++, pixels += plane->row_stride)
        for (size_t at = 0; at < size; at += 64)
            for_write ? prefetch_for_write(pixels + at) : __builtin_prefetch(pixels + at);
}

static ALWAYS_INLINE void move_words(uint8_t *restrict pixels, uint32_t *restrict words,
                                     size_t count, size_t stride, size_t size, bool to_memory)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t word = 0;
        if (to_memory)
            memcpy(pixels + i * stride, &words[i], size);
        else
            words[i] = (memcpy(&word, pixels + i * stride, size), word);
    }
}

/* For the rows that cannot be used in place. Loads the whole row, and stores the touched part. */
static ALWAYS_INLINE void move_row(const struct tile_worker *tile, const struct plane_memory *plane,
                                   uint8_t *pixels, uint32_t *words, bool to_memory)
{
    const struct pipe_rect *part = to_memory ? &tile->touched : &tile->rect;
    size_t count = part->x1 - part->x0, skipped = part->x0 - tile->rect.x0;
    pixels += skipped * plane->pixel_bytes;
    words += skipped;
    if (plane->pixel_bytes == 1)
        move_words(pixels, words, count, 1, 1, to_memory);
    else if (plane->word_bytes == 1)
        move_words(pixels, words, count, plane->pixel_bytes, 1, to_memory);
    else if (plane->word_bytes == 2)
        move_words(pixels, words, count, 2, 2, to_memory);
    else if (plane->pixel_bytes == 4)
        move_words(pixels, words, count, 4, 4, to_memory);
    else
        move_words(pixels, words, count, plane->pixel_bytes, 4, to_memory);
}

/* Two rows of 16 pixels make the upper or the lower halves of four blocks. */
#if SIMD_LANES == 16
static ALWAYS_INLINE void halves_to_rows(const uint32_t *halves, vint *first, vint *second)
{
    __m512i ab = _mm512_inserti32x8(_mm512_castsi256_si512(_mm256_load_si256((void *)halves)),
                                    _mm256_load_si256((void *)(halves + 16)), 1);
    __m512i cd =
        _mm512_inserti32x8(_mm512_castsi256_si512(_mm256_load_si256((void *)(halves + 32))),
                           _mm256_load_si256((void *)(halves + 48)), 1);
    *first = (vint)_mm512_permutex2var_epi64(ab, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), cd);
    *second = (vint)_mm512_permutex2var_epi64(ab, _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), cd);
}
#else
static ALWAYS_INLINE void halves_to_rows(const uint32_t *halves, vint *first, vint *second)
{
    vint a = vint_load(halves), b = vint_load(halves + (SIMD_LANES == 8 ? 16 : 4));
#if SIMD_LANES == 8
    *first = __builtin_shufflevector(a, b, 0, 1, 4, 5, 8, 9, 12, 13);
    *second = __builtin_shufflevector(a, b, 2, 3, 6, 7, 10, 11, 14, 15);
#else
    *first = __builtin_shufflevector(a, b, 0, 1, 4, 5);
    *second = __builtin_shufflevector(a, b, 2, 3, 6, 7);
#endif
}
#endif

static uint32_t *row_pair_halves(uint32_t *words, int32_t row)
{
    return words + row / 4 * 16 * BLOCKS_PER_ROW + (row & 2) * 4;
}

static void load_plane(struct tile_worker *tile, const struct plane_memory *plane, unsigned sample,
                       uint32_t *words)
{
    int32_t height = tile->rect.y1 - tile->rect.y0;
    bool dense = is_dense(tile->rect, plane);
    unsigned shift = plane->shift;
    int32_t mask = plane->mask;
    row_words spare[2] = {{0}};
    for (int32_t row = 0; row < height; row += 2) {
        uint8_t *rows[2];
        prefetch_rows(tile, plane, sample, row, false);
        for (int32_t i = 0; i < 2; i++) {
            rows[i] = row_address(tile, plane, sample, MIN(row + i, height - 1));
            if (!dense) {
                move_row(tile, plane, rows[i], spare[i], false);
                rows[i] = (uint8_t *)spare[i];
            }
        }
        uint32_t *halves = row_pair_halves(words, row);
        for (unsigned x = 0; x < TILE_SIZE; x += 4) {
            int4 a, b;
            memcpy(&a, rows[0] + 4 * x, sizeof a);
            memcpy(&b, rows[1] + 4 * x, sizeof b);
            *(int4 *)&halves[4 * x] = __builtin_shufflevector(a, b, 0, 1, 4, 5) >> shift & mask;
            *(int4 *)&halves[4 * x + 4] = __builtin_shufflevector(a, b, 2, 3, 6, 7) >> shift & mask;
        }
    }
}

enum { ROW_VECTORS = TILE_SIZE / SIMD_LANES };

static ALWAYS_INLINE void store_row(struct tile_worker *tile, const struct plane_memory *plane,
                                    uint8_t *pixels, const vint values[ROW_VECTORS], bool dense)
{
    row_words spare;
    uint32_t *out = dense ? (uint32_t *)pixels : spare;
    if (!plane->shares_word) {
        for (unsigned i = 0; i < ROW_VECTORS; i++)
            vint_store(out + i * SIMD_LANES, values[i]);
    } else {
        if (!dense)
            move_row(tile, plane, pixels, memset(spare, 0, sizeof spare), false);
        unsigned shift = plane->shift;
        int32_t kept = ~(plane->mask << shift);
        for (unsigned i = 0; i < ROW_VECTORS; i++)
            vint_store(out + i * SIMD_LANES, (vint_load(out + i * SIMD_LANES) & kept) |
                                                 (vint)((vuint)values[i] << shift));
    }
    if (!dense)
        move_row(tile, plane, pixels, spare, true);
}

/* `words` is NULL to store `fill` everywhere. */
static ALWAYS_INLINE void store_plane(struct tile_worker *tile, struct plane_memory plane,
                                      unsigned sample, uint32_t *words, uint32_t fill, bool dense)
{
    int32_t first = tile->touched.y0 - tile->rect.y0, end = tile->touched.y1 - tile->rect.y0;
    uint8_t *pixels = row_address(tile, &plane, sample, first & ~1);
    for (int32_t row = first & ~1; row < end; row += 2, pixels += 2 * plane.row_stride) {
        vint rows[2][ROW_VECTORS];
        prefetch_rows(tile, &plane, sample, row, true);
        for (unsigned i = 0; i < ROW_VECTORS; i++) {
            if (words)
                halves_to_rows(row_pair_halves(words, row) + 4 * SIMD_LANES * i, &rows[0][i],
                               &rows[1][i]);
            else
                rows[0][i] = rows[1][i] = vint_splat(fill);
        }
        if (row >= first)
            store_row(tile, &plane, pixels, rows[0], dense);
        if (row + 1 < end)
            store_row(tile, &plane, pixels + plane.row_stride, rows[1], dense);
    }
}

/* NULL if none is kept. */
static _Atomic uint64_t *fill_note(const struct tile_worker *tile, const struct plane_memory *plane)
{
    const struct resource *resource = resource_of(plane->image);
    if (plane->note < 0 || tile->layer || !resource->epoch)
        return NULL;
    size_t index = tile->rect.y0 / TILE_SIZE * DIV_ROUND_UP(plane->image->desc.width, TILE_SIZE) +
                   tile->rect.x0 / TILE_SIZE;
    return &resource->fill_notes[NOTES_PER_TILE * index + plane->note];
}

static uint64_t note_of(const struct plane_memory *plane, uint32_t value)
{
    return (uint64_t)resource_of(plane->image)->epoch << 32 | value;
}

/* A framebuffer can be smaller than its images. */
static bool spans_image_tile(const struct tile_worker *tile, const struct pipe_image_desc *desc)
{
    return tile->rect.x1 == MIN(tile->rect.x0 + TILE_SIZE, (int32_t)desc->width) &&
           tile->rect.y1 == MIN(tile->rect.y0 + TILE_SIZE, (int32_t)desc->height);
}

/* Brings the note up to date, and says whether the memory is so already. */
static bool note_store(const struct tile_worker *tile, unsigned index)
{
    const struct plane_memory *plane = &tile->target->planes[index];
    _Atomic uint64_t *note = fill_note(tile, plane);
    if (!note)
        return false;
    bool fills = !(tile->present & BIT64(index)) && spans_image_tile(tile, &plane->image->desc);
    uint64_t wanted = fills ? note_of(plane, tile->fill_values[index]) : 0;
    if (atomic_load_explicit(note, memory_order_relaxed) == wanted)
        return fills;
    atomic_store_explicit(note, wanted, memory_order_relaxed);
    return false;
}

void planes_store(struct tile_worker *tile)
{
    if (rect_is_empty(tile->touched))
        return;
    FOR_EACH_BIT (index, tile->changed) {
        const struct plane_memory *plane = &tile->target->planes[index];
        if (note_store(tile, index))
            continue;
        for (unsigned sample = 0; sample < tile->target->samples; sample++) {
            uint32_t *words =
                tile->present & BIT64(index) ? plane_words(tile, index, sample) : NULL;
            if (!is_dense(tile->touched, plane))
                store_plane(tile, *plane, sample, words, tile->fill_values[index], false);
            else if (words)
                store_plane(tile, *plane, sample, words, 0, true);
            else
                store_plane(tile, *plane, sample, NULL, tile->fill_values[index], true);
        }
    }
}

static void recall_fill(struct tile_worker *tile, unsigned index)
{
    const struct plane_memory *plane = &tile->target->planes[index];
    _Atomic uint64_t *note = fill_note(tile, plane);
    uint64_t noted = note ? atomic_load_explicit(note, memory_order_relaxed) : 0;
    if (noted && noted == note_of(plane, noted)) {
        tile->fill_values[index] = noted;
        tile->filled |= BIT64(index);
    }
}

void planes_require(struct tile_worker *tile, uint64_t planes)
{
    FOR_EACH_BIT (index, planes & ~(tile->present | tile->filled))
        recall_fill(tile, index);
    FOR_EACH_BIT (index, planes & ~tile->present)
        for (unsigned sample = 0; sample < tile->target->samples; sample++) {
            uint32_t *words = plane_words(tile, index, sample);
            vint fill = vint_splat(tile->fill_values[index]);
            if (tile->filled & BIT64(index))
                for (unsigned i = 0; i < TILE_SIZE * TILE_SIZE; i += SIMD_LANES)
                    vint_store(words + i, fill);
            else
                load_plane(tile, &tile->target->planes[index], sample, words);
        }
    tile->present |= planes;
    tile->filled &= ~planes;
}

static void clear_blocks(uint32_t *words, struct pipe_rect rect, uint32_t value, uint32_t mask)
{
    uint64_t columns = bit_span(rect.x0, rect.x1 - 1), rows = bit_span(rect.y0, rect.y1 - 1);
    for (int32_t y = rect.y0 & ~3; y < rect.y1; y += 4)
        for (int32_t x = rect.x0 & ~3; x < rect.x1; x += 4) {
            unsigned lanes = column_lanes[columns >> x & 15] & row_lanes[rows >> y & 15];
            for (unsigned i = 0; i < 16; i += SIMD_LANES) {
                uint32_t *at = words + y * TILE_SIZE + 4 * x + i;
                vint old = vint_load(at);
                vint cleared = vint_select(vint_splat(mask), vint_splat(value), old);
                vint_store(at, vint_select_bits(lanes >> i, cleared, old));
            }
        }
}

void planes_clear(struct tile_worker *tile, const struct tile_clear *clear)
{
    struct pipe_rect rect = rect_intersect(clear->rect, tile->rect);
    if (rect_is_empty(rect))
        return;
    bool whole = memcmp(&rect, &tile->rect, sizeof rect) == 0;
    rect = (struct pipe_rect){rect.x0 - tile->rect.x0, rect.y0 - tile->rect.y0,
                              rect.x1 - tile->rect.x0, rect.y1 - tile->rect.y0};
    blocks_shade(tile);
    tile->changed |= clear->planes;
    FOR_EACH_BIT (index, clear->planes) {
        if (whole && clear->masks[index] == UINT32_MAX) {
            tile->fill_values[index] = clear->values[index];
            tile->filled |= BIT64(index);
            tile->present &= ~BIT64(index);
            continue;
        }
        planes_require(tile, BIT64(index));
        for (unsigned sample = 0; sample < tile->target->samples; sample++)
            clear_blocks(plane_words(tile, index, sample), rect, clear->values[index],
                         clear->masks[index]);
    }
}
