/* Finds the samples that primitives cover, in exact integer arithmetic.
 *
 * A loop for each primitive would mostly mispredict its exits. So a first pass lists the blocks
 * that many primitives may touch, sixteen at a time, and a second runs down that list without a
 * branch, finding each block's samples and testing their depth. */
#include "tile.h"

enum {
    BLOCK_VECTORS = BLOCK_LANES / SIMD_LANES,
    MAX_SHAPES = 64,
    MAX_CANDIDATES = 768,
    EDGE_LIMIT = (1 << 30) - 1,
    Y_SHIFT = 16,
    SHAPE_SHIFT = 24,
    GROUP_SIZE = BLOCK_SIZE * BLOCK_SIZE, /* in pixels: 4x4 blocks, arranged like a block's lanes */
};

/* Both coordinates of a pixel of the tile in one word, so that one operation serves the two. */
#define XY(x, y) ((x) | (y) << Y_SHIFT)
#define X_OF(xy) ((xy) & (int32_t)(BIT(Y_SHIFT) - 1))
#define Y_OF(xy) ((xy) >> Y_SHIFT)

static const int32_t block_lanes[BLOCK_LANES] = {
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

/* A primitive's `low`, inverted so that zero is empty and a union is a maximum, and its `high`. */
typedef uint16_t box_words __attribute__((vector_size(16)));

static ALWAYS_INLINE void include_box(box_words *bounds, const struct primitive *primitive)
{
    box_words box = {0};
    memcpy(&box, (const char *)primitive + offsetof(struct primitive, low), 4 * sizeof box[0]);
    box ^= (box_words){UINT16_MAX, UINT16_MAX};
    box_words greater = box > *bounds;
    *bounds = (box & greater) | (*bounds & ~greater);
}

static struct pipe_rect rect_of(box_words bounds)
{
    return (struct pipe_rect){UINT16_MAX - bounds[0], UINT16_MAX - bounds[1], bounds[2] + 1,
                              bounds[3] + 1};
}

struct candidates {
    box_words bounds; /* of all the tile's primitives so far */
    const struct fragment_state *state;
    bool four_edges;
    uint32_t shape_count, count;
    struct shape shapes[MAX_SHAPES];
    uint32_t blocks[MAX_CANDIDATES + TILE_BLOCKS + BLOCK_LANES]; /* XY | shape << SHAPE_SHIFT */
};

/* One comparison serves every function: a depth passes where depth - stored + bias <= limit,
 * wrapping and signed. The bias turns the circle of integers until the differences that pass come
 * first. */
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
    bool tests_depth; /* unless `general`, which asks the state */
    bool general;     /* rare state may be on: stipple, queries, sample masks, float depth */
};

#define VARIANT(...) ((struct variant){__VA_ARGS__})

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

/* -1 for the edges that leave the samples on them to the neighbour, and 0 for the others. Those are
 * right edges, where a < 0, and top ones, where a = 0 and b < 0. */
static ALWAYS_INLINE int4 tie_breaker(int4 a, int4 b)
{
    return 2 * a + (b < 0) < 0;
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
    x = tile->rect.x0 * SUBPIXELS + SUBPIXELS / 2 - x;
    y = tile->rect.y0 * SUBPIXELS + SUBPIXELS / 2 - y;
    double4 wide_a = __builtin_convertvector(a, double4),
            wide_b = __builtin_convertvector(b, double4);
    double4 center = wide_a * __builtin_convertvector(x, double4) +
                     wide_b * __builtin_convertvector(y, double4) +
                     __builtin_convertvector(tie_breaker(a, b), double4);
    for (unsigned sample = 0; sample < samples; sample++) {
        struct sample_offset offset = offset_of(state, samples, sample);
        shape->c[sample] = to_pixel_steps(
            samples == 1 ? center : center + wide_a * (double)offset.x + wide_b * (double)offset.y);
        best = sample ? int4_max(best, shape->c[sample]) : shape->c[0];
    }
    return best + (BLOCK_SIZE - 1) * (int4_max(a, (int4){0}) + int4_max(b, (int4){0}));
}

/* The first pass */

/* Lists the blocks of the group at `first` that `lanes` has, and returns how many. */
static ALWAYS_INLINE uint32_t append_blocks(uint32_t *blocks, uint32_t first, unsigned lanes)
{
#if SIMD_LANES == 16
    vint all = BLOCK_SIZE * vint_load(block_lanes) + (int32_t)first;
    _mm512_storeu_si512(blocks, _mm512_maskz_compress_epi32(lanes, (__m512i)all));
    return __builtin_popcount(lanes);
#else
    uint32_t count = 0;
    FOR_EACH_BIT (lane, lanes)
        blocks[count++] = first + BLOCK_SIZE * block_lanes[lane];
    return count;
#endif
}

/* Negative where either coordinate of a difference of XYs is. If x is, it borrows from y, which
 * then no longer matters. */
static ALWAYS_INLINE vint either_negative(vint differences)
{
    return differences | (vint)((vuint)differences << Y_SHIFT);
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

    x0 &= -BLOCK_SIZE;
    y0 &= -BLOCK_SIZE;
    if (((x1 - x0) | (y1 - y0)) < 2 * BLOCK_SIZE) {
        /* Both sides span at most two blocks, and so few are not worth testing. */
        enum { LEFT_PAIR = BIT(0) | BIT(2), BOTTOM_PAIR = BIT(0) | BIT(1) };
        unsigned lanes = (x1 - x0 < BLOCK_SIZE ? LEFT_PAIR : FULL_QUAD) &
                         (y1 - y0 < BLOCK_SIZE ? BOTTOM_PAIR : FULL_QUAD);
        list->count += append_blocks(&list->blocks[count], tag | XY(x0, y0), lanes);
        return;
    }
    for (int32_t x = x0, y = y0; y <= y1;) {
        unsigned outside = 0;
        for (unsigned v = 0; v < BLOCK_VECTORS; v++) {
            vint xy = BLOCK_SIZE * vint_load(&block_lanes[v * SIMD_LANES]) + XY(x, y);
            vint signs = either_negative(shape->high - xy);
            for (unsigned i = 0; i < 4; i++)
                signs |=
                    (vint)((vuint)X_OF(xy) * shape->a[i] + (vuint)Y_OF(xy) * shape->b[i] + best[i]);
            outside |= vint_sign_bits(signs) << v * SIMD_LANES;
        }
        count += append_blocks(&list->blocks[count], tag | XY(x, y), ~outside & FULL_BLOCK);
        bool row_ends = x + GROUP_SIZE > x1;
        y += GROUP_SIZE * row_ends;
        x = row_ends ? x0 : x + GROUP_SIZE;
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
    return (struct depth_test){
        .min = vfloat_splat(state->constants.depth_min),
        .max = vfloat_splat(state->constants.depth_max),
        .scale = vfloat_splat(state->depth_scale),
        .bias = vint_splat(rule->bias),
        .limit = vint_splat(rule->limit),
        .writes = state->writes_early,
        .is_float = state->depth_scale == 0,
        .plane = plane_words(tile, DEPTH_PLANE, 0),
    };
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
    for (unsigned row = 0; row < BLOCK_SIZE; row++) {
        uint32_t gaps = ~pattern[(Y_OF(xy) + row) % 32] >> X_OF(xy) % 32;
        lanes |= column_lanes[gaps % BIT(BLOCK_SIZE)] & row_lanes[BIT(row)];
    }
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
        vint xy = vint_load(&block_lanes[v * SIMD_LANES]) + (int32_t)corner, x = X_OF(xy),
             y = Y_OF(xy);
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
                    test->plane + sample * (PLANE_BYTES / 4) + BLOCK_LANES * block + v * SIMD_LANES,
                    variant.general);
            masks[sample] = (v ? masks[sample] : 0) | lanes << v * SIMD_LANES;
        }
    }
}

/* The block's number. Its corner's coordinates are multiples of BLOCK_SIZE, so dividing the entry
 * moves each to its place, and leaves all else above the byte. */
static ALWAYS_INLINE uint8_t block_of(uint32_t entry)
{
    _Static_assert(TILE_BLOCKS == UINT8_MAX + 1, "a byte holds a block's number, and no more");
    return entry / XY(BLOCK_SIZE, 0) | entry / (XY(0, BLOCK_SIZE) / BLOCKS_PER_ROW);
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
        unsigned block = block_of(entry), masks[PIPE_MAX_SAMPLES];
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
        tile->block_places[kept] = block_of(entry);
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
        cover_blocks(tile, list, VARIANT(.samples = 1, .edges = 4));
    else if (samples == 1 && !general && !list->four_edges)
        cover_blocks(tile, list, VARIANT(.samples = 1, .edges = 3, .tests_depth = true));
    else if (samples == 1)
        cover_blocks(tile, list, VARIANT(.samples = 1, .edges = 4, .general = true));
    else if (samples == 4 && !general && !list->four_edges && state->tests_early)
        cover_blocks(tile, list, VARIANT(.samples = 4, .edges = 3, .tests_depth = true));
    else
        cover_blocks(tile, list, VARIANT(.samples = samples, .edges = 4, .general = true));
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
    __builtin_prefetch((const char *)primitive + sizeof *primitive / 2);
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
        include_box(&list->bounds, primitive);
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

static void draw_runs(struct tile_worker *tile, const struct run *own, const struct run *cell)
{
    struct candidates list;
    list.state = NULL;
    list.count = 0;
    list.bounds = (box_words){0};
    finish_candidates(tile, &list);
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
    tile->touched = tile->held ? tile->rect : rect_intersect(rect_of(list.bounds), tile->rect);
}

/* Exchanges what the worker knows of its planes with what the held tile does. */
static void exchange_planes(struct tile_worker *tile, struct held_tile *held)
{
    SWAP(tile->present, held->present);
    SWAP(tile->filled, held->filled);
    SWAP(tile->changed, held->changed);
    FOR_EACH_BIT (plane, tile->filled | held->filled)
        SWAP(tile->fill_values[plane], held->fill_values[plane]);
}

void SIMD_NAME(render_tile)(struct tile_worker *tile, const struct run *own, const struct run *cell)
{
    uint8_t *own_memory = tile->memory;
    tile->present = tile->filled = tile->changed = 0;
    if (UNLIKELY(tile->held)) {
        exchange_planes(tile, tile->held);
        tile->memory = tile->held->memory;
    }
    draw_runs(tile, own, cell);
    if (UNLIKELY(tile->stays_held))
        exchange_planes(tile, tile->held);
    else
        planes_store(tile);
    tile->memory = own_memory;
}
