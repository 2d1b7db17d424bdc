/* Finds the samples that primitives cover, in exact integer arithmetic.
 *
 * A loop for each primitive would mostly mispredict its exits. So a first pass lists the blocks
 * that many primitives may touch, sixteen at a time, and a second runs down that list without a
 * branch, finding each block's samples and testing their depth. */
#include "tile.h"

enum {
    BLOCK_VECTORS = 16 / SIMD_LANES,
    MAX_SHAPES = 64,
    MAX_CANDIDATES = 768,
    EDGE_LIMIT = (1 << 30) - 1,
    SHAPE_SHIFT = 24,
};

#define XY(x, y) ((x) | (y) << 16)
static const int32_t block_lanes[16] = {
    XY(0, 0), XY(1, 0), XY(0, 1), XY(1, 1), XY(2, 0), XY(3, 0), XY(2, 1), XY(3, 1),
    XY(0, 2), XY(1, 2), XY(0, 3), XY(1, 3), XY(2, 2), XY(3, 2), XY(2, 3), XY(3, 3),
};

typedef double double4 __attribute__((vector_size(32)));

/* A primitive within the tile. A sample of pixel (x, y) is inside edge i where
 * a[i] * x + b[i] * y + c[sample][i] >= 0. An edge that is not needed is all zeros. */
struct shape {
    int4 a, b;
    int32_t low, high; /* the box, inclusive, as XY */
    float x, y;        /* the centre of pixel (0, 0), from the primitive's origin */
    const struct primitive *primitive;
    int4 c[PIPE_MAX_SAMPLES];
};

struct candidates {
    const struct fragment_state *state;
    bool four_edges;
    uint32_t shape_count, count;
    struct shape shapes[MAX_SHAPES];
    uint32_t blocks[MAX_CANDIDATES + TILE_BLOCKS + 16]; /* XY | shape << SHAPE_SHIFT */
};

/* A depth passes where depth - stored + bias <= limit, wrapping and signed. */
static const struct depth_rule {
    int32_t bias, limit;
} depth_rules[] = {
    [PIPE_LESS] = {0, -1},
    [PIPE_LEQUAL] = {0, 0},
    [PIPE_EQUAL] = {INT32_MIN, INT32_MIN},
    [PIPE_GEQUAL] = {INT32_MIN, -1},
    [PIPE_GREATER] = {INT32_MAX, -2},
    [PIPE_NOTEQUAL] = {INT32_MAX, INT32_MAX - 1},
    [PIPE_ALWAYS] = {0, INT32_MAX},
};

/* The choices that the loops are specialised for. */
struct variant {
    unsigned samples, edges;
    bool tests_depth;
    bool general; /* rare state may be on: stipple, queries, sample masks, float depth */
};

/* Edges */

static ALWAYS_INLINE struct sample_offset offset_of(const struct fragment_state *state,
                                                    unsigned samples, unsigned sample)
{
    return samples > 1 && state->multisample ? sample_offsets(samples)[sample]
                                             : (struct sample_offset){0, 0};
}

/* One coordinate of a point on each edge, and of the edge's direction. */
static ALWAYS_INLINE void trace_edges(const int32_t *corners, uint32_t flags, int4 *point,
                                      int4 *direction)
{
    int4 p;
    memcpy(&p, corners, sizeof p);
    if (LIKELY(!(flags & (PRIMITIVE_STRIPE | PRIMITIVE_PARALLELOGRAM)))) {
        *point = __builtin_shufflevector(p, p, 0, 1, 2, 0);
        *direction = __builtin_shufflevector(p, p, 1, 2, 0, 0) - *point;
        return;
    }
    *point = __builtin_shufflevector(p, p, 0, 2, 1, 0);
    *direction =
        __builtin_shufflevector(p, p, 1, 0, 2, 1) - __builtin_shufflevector(p, p, 0, 1, 1, 2);
    if (flags & PRIMITIVE_STRIPE)
        *direction &= (int4){-1, -1, 0, 0};
}

/* floor(value / SUBPIXELS), saturated. Doubles hold these 48-bit products exactly. */
static ALWAYS_INLINE int4 to_pixel_steps(double4 value)
{
    value = value * (1.0 / SUBPIXELS) + (double)EDGE_LIMIT;
#ifdef __AVX2__
    value =
        _mm256_min_pd(_mm256_max_pd(value, _mm256_setzero_pd()), _mm256_set1_pd(2.0 * EDGE_LIMIT));
#else
    for (unsigned i = 0; i < 4; i++)
        value[i] = CLAMP(value[i], 0, 2.0 * EDGE_LIMIT);
#endif
    return __builtin_convertvector(value, int4) - EDGE_LIMIT;
}

static ALWAYS_INLINE int4 int4_max(int4 a, int4 b)
{
    return (a & (a > b)) | (b & (a <= b));
}

/* Returns each edge's highest value within the block at (0, 0). */
static ALWAYS_INLINE int4 set_edges(struct shape *shape, const struct tile_worker *tile,
                                    const struct fragment_state *state, unsigned samples)
{
    const struct primitive *primitive = shape->primitive;
    int4 x, y, dx, dy, best = {0};
    trace_edges(primitive->x, primitive->flags, &x, &dx);
    trace_edges(primitive->y, primitive->flags, &y, &dy);
    int4 a = shape->a = -dy, b = shape->b = dx;
    /* -1 for the edges that leave the samples on them to the neighbour: right and top ones. */
    int4 tie = (a + a + (b < 0)) >> 31;
    x = tile->rect.x0 * SUBPIXELS + SUBPIXELS / 2 - x;
    y = tile->rect.y0 * SUBPIXELS + SUBPIXELS / 2 - y;
    double4 wide_a = __builtin_convertvector(a, double4),
            wide_b = __builtin_convertvector(b, double4);
    double4 center = wide_a * __builtin_convertvector(x, double4) +
                     wide_b * __builtin_convertvector(y, double4) +
                     __builtin_convertvector(tie, double4);
    for (unsigned sample = 0; sample < samples; sample++) {
        struct sample_offset offset = offset_of(state, samples, sample);
        shape->c[sample] = to_pixel_steps(
            samples == 1 ? center : center + wide_a * (double)offset.x + wide_b * (double)offset.y);
        best = sample ? int4_max(best, shape->c[sample]) : shape->c[0];
    }
    return best + 3 * (int4_max(a, (int4){0}) + int4_max(b, (int4){0}));
}

/* The first pass */

static ALWAYS_INLINE uint32_t append_blocks(uint32_t *blocks, uint32_t first, unsigned lanes)
{
#if SIMD_LANES == 16
    vint all = 4 * vint_load(block_lanes) + (int32_t)first;
    _mm512_storeu_si512(blocks, _mm512_maskz_compress_epi32(lanes, (__m512i)all));
    return __builtin_popcount(lanes);
#else
    uint32_t count = 0;
    FOR_EACH_BIT (lane, lanes)
        blocks[count++] = first + 4 * block_lanes[lane];
    return count;
#endif
}

/* Negative where a halfword of `differences` is. A borrow only comes from one that is. */
static ALWAYS_INLINE vint either_negative(vint differences)
{
    return differences | (vint)((vuint)differences << 16);
}

static ALWAYS_INLINE void add_primitive(struct candidates *list, const struct tile_worker *tile,
                                        const struct primitive *primitive, unsigned samples)
{
    int32_t x0 = MAX(primitive->low[0] - tile->rect.x0, 0),
            y0 = MAX(primitive->low[1] - tile->rect.y0, 0);
    int32_t x1 = MIN(primitive->high[0] - tile->rect.x0, TILE_SIZE - 1);
    int32_t y1 = MIN(primitive->high[1] - tile->rect.y0, TILE_SIZE - 1);
    if (UNLIKELY(x0 > x1 || y0 > y1))
        return;
    uint32_t tag = list->shape_count << SHAPE_SHIFT, count = list->count;
    struct shape *shape = &list->shapes[list->shape_count++];
    shape->primitive = primitive;
    for (unsigned i = 0; i < 3; i++)
        __builtin_prefetch(primitive->vertices[i], 0, 2);
    shape->low = XY(x0, y0);
    shape->high = XY(x1, y1);
    /* Sums of these with pixel and sample positions are exact, so their order does not matter. */
    shape->x = tile->rect.x0 + 0.5f - primitive->origin_x;
    shape->y = tile->rect.y0 + 0.5f - primitive->origin_y;
    int4 best = set_edges(shape, tile, list->state, samples);
    list->four_edges |= primitive->flags & PRIMITIVE_PARALLELOGRAM;

    x0 &= ~3;
    y0 &= ~3;
    if (((x1 - x0) | (y1 - y0)) < 8) {
        /* Up to four blocks, which are not worth testing. */
        unsigned lanes = (x1 - x0 < 4 ? 0x5 : 0xf) & (y1 - y0 < 4 ? 0x3 : 0xf);
        list->count += append_blocks(&list->blocks[count], tag | XY(x0, y0), lanes);
        return;
    }
    for (int32_t x = x0, y = y0; y <= y1;) {
        unsigned outside = 0;
        for (unsigned v = 0; v < BLOCK_VECTORS; v++) {
            vint xy = 4 * vint_load(&block_lanes[v * SIMD_LANES]) + XY(x, y);
            vint signs = either_negative(shape->high - xy);
            for (unsigned i = 0; i < 4; i++)
                signs |= (vint)((vuint)(xy & 0xffff) * shape->a[i] +
                                (vuint)(xy >> 16) * shape->b[i] + best[i]);
            outside |= vint_sign_bits(signs) << v * SIMD_LANES;
        }
        count += append_blocks(&list->blocks[count], tag | XY(x, y), ~outside & FULL_BLOCK);
        bool row_ends = x + 16 > x1;
        y += 16 * row_ends;
        x = row_ends ? x0 : x + 16;
    }
    list->count = count;
}

/* The second pass */

struct depth_test {
    vfloat min, max, scale;
    vint bias, limit;
    bool writes, is_float;
    uint32_t *plane;
};

static ALWAYS_INLINE struct depth_test describe_depth_test(const struct tile_worker *tile,
                                                           const struct fragment_state *state)
{
    const struct depth_rule *rule = &depth_rules[state->early_compare];
    return (struct depth_test){vfloat_splat(state->constants.depth_min),
                               vfloat_splat(state->constants.depth_max),
                               vfloat_splat(state->depth_scale),
                               vint_splat(rule->bias),
                               vint_splat(rule->limit),
                               state->writes_early,
                               state->depth_scale == 0,
                               plane_words(tile, DEPTH_PLANE, 0)};
}

/* Tests the lanes where `signs` is not negative, and returns those that pass. The arithmetic is
 * that of lower/interpolate.c and lower/depth_stencil.c. */
static ALWAYS_INLINE unsigned test_depth(const struct depth_test *test,
                                         const struct primitive *primitive, vfloat x, vfloat y,
                                         vint signs, uint32_t *words, bool general)
{
    vfloat z =
        primitive->origin[PLANE_Z] + (primitive->ddx[PLANE_Z] * x + primitive->ddy[PLANE_Z] * y);
    z = vfloat_clamp(z, test->min, test->max);
    vint bits = general && test->is_float ? (vint)z : vfloat_round(z * test->scale);
    vint stored = vint_load(words);
    vint biased = (vint)((vuint)bits + (vuint)test->bias - (vuint)stored);
#if SIMD_LANES == 16
    __mmask16 inside = _mm512_cmpge_epi32_mask((__m512i)signs, _mm512_setzero_si512());
    __mmask16 passed = _mm512_mask_cmple_epi32_mask(inside, (__m512i)biased, (__m512i)test->limit);
    if (test->writes)
        vint_store(words, vint_select_bits(passed, bits, stored));
    return passed;
#else
    vint failed = (signs >> 31) | (biased > test->limit);
    if (test->writes)
        vint_store(words, vint_select(failed, stored, bits));
    return vint_sign_bits(~failed);
#endif
}

static unsigned stippled_out(const uint32_t *pattern, const struct primitive *primitive,
                             uint32_t xy)
{
    if (!pattern || (primitive->flags & (PRIMITIVE_LINE | PRIMITIVE_POINT)))
        return 0;
    unsigned lanes = 0;
    for (unsigned row = 0; row < 4; row++)
        lanes |=
            column_lanes[~pattern[((xy >> 16) + row) % 32] >> xy % 32 & 15] & row_lanes[BIT(row)];
    return lanes;
}

/* Fills in a mask for each sample. */
static ALWAYS_INLINE void cover_block(const struct shape *shape, const struct fragment_state *state,
                                      const struct depth_test *test, const float offsets[][2],
                                      uint32_t corner, unsigned block, unsigned *masks,
                                      struct variant variant)
{
    unsigned removed =
        variant.general ? stippled_out(state->polygon_stipple, shape->primitive, corner) : 0;
    for (unsigned v = 0; v < BLOCK_VECTORS; v++) {
        vint xy = vint_load(&block_lanes[v * SIMD_LANES]) + (int32_t)corner, x = xy & 0xffff,
             y = xy >> 16;
        vint unboxed = either_negative((xy - shape->low) | (shape->high - xy)), edges[4];
        if (variant.general)
            unboxed = vint_select_bits(removed >> v * SIMD_LANES, vint_splat(-1), unboxed);
        for (unsigned i = 0; i < variant.edges; i++)
            edges[i] = x * shape->a[i] + y * shape->b[i];
        vfloat from_x = __builtin_convertvector(x, vfloat) + shape->x;
        vfloat from_y = __builtin_convertvector(y, vfloat) + shape->y;
        for (unsigned sample = 0; sample < variant.samples; sample++) {
            bool disabled = variant.general && !(state->sample_mask & BIT(sample));
            vint signs = disabled ? vint_splat(-1) : unboxed;
            for (unsigned i = 0; i < variant.edges; i++)
                signs |= edges[i] + shape->c[sample][i];
            unsigned lanes = vint_sign_bits(~signs);
            if (variant.general ? state->tests_early : variant.tests_depth)
                lanes = test_depth(
                    test, shape->primitive,
                    variant.samples == 1 ? from_x : from_x + offsets[sample][0],
                    variant.samples == 1 ? from_y : from_y + offsets[sample][1], signs,
                    test->plane + sample * (PLANE_BYTES / 4) + 16 * block + v * SIMD_LANES,
                    variant.general);
            masks[sample] = (v ? masks[sample] : 0) | lanes << v * SIMD_LANES;
        }
    }
}

static ALWAYS_INLINE void cover_blocks(struct tile_worker *tile, const struct candidates *list,
                                       struct variant variant)
{
    const struct fragment_state *state = list->state;
    const struct depth_test test = describe_depth_test(tile, state);
    float offsets[PIPE_MAX_SAMPLES][2];
    for (unsigned sample = 0; sample < variant.samples; sample++) {
        offsets[sample][0] = offset_of(state, variant.samples, sample).x * (1.0f / SUBPIXELS);
        offsets[sample][1] = offset_of(state, variant.samples, sample).y * (1.0f / SUBPIXELS);
    }
    /* Appending only the covered blocks here would make each store wait for the last depth test. */
    size_t first = tile->block_count, end = first + list->count, kept = first;
    for (size_t n = first; n < end; n++) {
        uint32_t entry = list->blocks[n - first], corner = entry % BIT(SHAPE_SHIFT);
        const struct shape *shape = &list->shapes[entry >> SHAPE_SHIFT];
        unsigned block = (corner >> 2 | corner >> 14) % TILE_BLOCKS, masks[PIPE_MAX_SAMPLES];
        cover_block(shape, state, &test, offsets, corner, block, masks, variant);
        for (unsigned sample = 0; sample < variant.samples; sample++) {
            tile->block_masks[n * variant.samples + sample] = masks[sample];
            if (variant.general && !state->kernel_counts)
                tile->samples_passed += __builtin_popcount(masks[sample]);
        }
    }
    for (size_t n = first; state->kernel && n < end; n++) {
        uint32_t entry = list->blocks[n - first], any = 0;
        for (unsigned sample = 0; sample < variant.samples; sample++)
            any |= tile->block_masks[kept * variant.samples + sample] =
                tile->block_masks[n * variant.samples + sample];
        tile->block_primitives[kept] = list->shapes[entry >> SHAPE_SHIFT].primitive;
        tile->block_places[kept] = entry >> 2 | entry >> 14;
        kept += any != 0;
    }
    tile->block_count = kept;
}

static void cover_candidates(struct tile_worker *tile, const struct candidates *list)
{
    const struct fragment_state *state = list->state;
    unsigned samples = tile->target->samples;
    bool general = state->polygon_stipple || state->samples_passed ||
                   state->sample_mask != BIT(samples) - 1 ||
                   (state->tests_early && state->depth_scale == 0);
    if (tile->block_count + list->count > MAX_BLOCKS)
        blocks_shade(tile);
    if (tile->state != state)
        blocks_use_state(tile, state);
    if (samples == 1 && !general && !state->tests_early)
        cover_blocks(tile, list, (struct variant){1, 4, false, false});
    else if (samples == 1 && !general && !list->four_edges)
        cover_blocks(tile, list, (struct variant){1, 3, true, false});
    else if (samples == 1)
        cover_blocks(tile, list, (struct variant){1, 4, true, true});
    else if (samples == 4 && !general && !list->four_edges && state->tests_early)
        cover_blocks(tile, list, (struct variant){4, 3, true, false});
    else
        cover_blocks(tile, list, (struct variant){samples, 4, true, true});
}

static void finish_candidates(struct tile_worker *tile, struct candidates *list)
{
    if (list->count)
        cover_candidates(tile, list);
    list->count = list->shape_count = 0;
    list->four_edges = false;
}

/* Bins */

static ALWAYS_INLINE void prefetch_primitive(const struct primitive *primitive)
{
    __builtin_prefetch(primitive);
    __builtin_prefetch((const char *)primitive + 64);
}

/* Draws a run's entries from `first` on, up to the first that is `limit` or more. */
static uint32_t draw_entries(struct tile_worker *tile, struct candidates *list,
                             const struct run *run, uint32_t first, uint32_t limit)
{
    enum { LOOK_AHEAD = 16 };
    const struct geometry_job *job = run->job;
    unsigned samples = tile->target->samples;
    uint32_t i = first;
    if (run->next) {
        __builtin_prefetch(run->next->next);
        __builtin_prefetch(run->next->entries);
    }
    for (uint32_t n = first; n < MIN(first + LOOK_AHEAD, run->count); n++)
        prefetch_primitive(job->primitives[run->entries[n]]);
    for (; i < run->count && run->entries[i] < limit; i++) {
        const struct primitive *primitive = job->primitives[run->entries[i]];
        prefetch_primitive(job->primitives[run->entries[MIN(i + LOOK_AHEAD, run->count - 1)]]);
        if (UNLIKELY(primitive->flags & PRIMITIVE_CLEAR)) {
            finish_candidates(tile, list);
            planes_clear(tile, (const struct tile_clear *)primitive->vertices[0]);
            continue;
        }
        const struct fragment_state *state =
            job->slices[primitive->flags >> PRIMITIVE_SLICE_SHIFT].fragment +
            (primitive->flags >> PRIMITIVE_STATE_SHIFT) % PIPE_MAX_VIEWPORTS;
        if (state != list->state || list->shape_count == MAX_SHAPES ||
            list->count >= MAX_CANDIDATES) {
            finish_candidates(tile, list);
            list->state = watch_is_abandoned(state->watch) ? NULL : state;
            if (UNLIKELY(!list->state))
                continue;
        }
        if (samples == 1)
            add_primitive(list, tile, primitive, 1);
        else
            add_primitive(list, tile, primitive, samples);
    }
    return i;
}

/* One job's primitives are in two bins; their indices give the order. */
static void draw_interleaved(struct tile_worker *tile, struct candidates *list, const struct run *a,
                             const struct run *b)
{
    uint32_t in_a = 0, in_b = 0;
    while (in_a < a->count || in_b < b->count) {
        in_a = draw_entries(tile, list, a, in_a, in_b < b->count ? b->entries[in_b] : UINT32_MAX);
        in_b = draw_entries(tile, list, b, in_b, in_a < a->count ? a->entries[in_a] : UINT32_MAX);
    }
}

void SIMD_NAME(render_tile)(struct tile_worker *tile, const struct run *own, const struct run *cell)
{
    struct candidates list;
    list.state = NULL;
    list.count = 0;
    finish_candidates(tile, &list);
    tile->present = tile->filled = tile->changed = 0;
    while (own || cell) {
        if (own && cell && own->job == cell->job) {
            draw_interleaved(tile, &list, own, cell);
            own = own->next;
            cell = cell->next;
            continue;
        }
        const struct run **next = !cell || (own && own->job < cell->job) ? &own : &cell;
        draw_entries(tile, &list, *next, 0, UINT32_MAX);
        *next = (*next)->next;
    }
    finish_candidates(tile, &list);
    blocks_shade(tile);
    planes_store(tile);
}
