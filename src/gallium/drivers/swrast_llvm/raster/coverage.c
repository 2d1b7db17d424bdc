/* Finds the samples that each primitive covers, in exact integer arithmetic, a block at a time. */
#include "tile.h"

enum { BLOCK_VECTORS = 16 / SIMD_LANES, MAX_EDGES = 4, EDGE_LIMIT = 1 << 30 };

static const int32_t lane_x[16] = {0, 1, 0, 1, 2, 3, 2, 3, 0, 1, 0, 1, 2, 3, 2, 3};
static const int32_t lane_y[16] = {0, 0, 1, 1, 0, 0, 1, 1, 2, 2, 3, 3, 2, 2, 3, 3};
static const int32_t block_x[16] = {0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60};

/* A sample of the tile's pixel (x, y) is inside where a * x + b * y + c[sample] >= 0. */
struct edge {
    int32_t a, b, c[PIPE_MAX_SAMPLES];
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

struct depth_test {
    vfloat origin, ddx, ddy, min, max, scale;
    vfloat x[BLOCK_VECTORS], y[BLOCK_VECTORS]; /* the first block, from the primitive's origin */
    vint bias, limit;
    unsigned written; /* FULL_BLOCK or 0 */
};

struct shape {
    const struct primitive *primitive;
    const struct fragment_state *state;
    const struct sample_offset *offsets; /* NULL when all samples are at the centre */
    struct edge edges[MAX_EDGES];
    struct depth_test depth;
    uint64_t columns, rows; /* of the box */
};

/* The edge runs through (x, y), with the inside on the left of (dx, dy). */
static ALWAYS_INLINE void set_edge(struct edge *edge, const struct shape *shape, int32_t x,
                                   int32_t y, int32_t dx, int32_t dy, unsigned samples)
{
    int32_t a = -dy, b = dx;
    bool owns_ties = 2 * a + (b > 0) > 0;
    int64_t c = -(int64_t)a * x - (int64_t)b * y - !owns_ties;
    edge->a = a;
    edge->b = b;
    for (unsigned sample = 0; sample < samples; sample++) {
        int64_t moved = c;
        if (samples > 1 && shape->offsets)
            moved += (int64_t)a * shape->offsets[sample].x + (int64_t)b * shape->offsets[sample].y;
        moved >>= PIPE_SUBPIXEL_BITS;
        edge->c[sample] = CLAMP(moved, -EDGE_LIMIT, EDGE_LIMIT);
    }
}

static ALWAYS_INLINE void set_edges(struct shape *shape, const struct tile_worker *tile,
                                    struct variant variant)
{
    const struct primitive *primitive = shape->primitive;
    int32_t x[3], y[3];
    for (unsigned i = 0; i < 3; i++) {
        x[i] = primitive->x[i] - tile->rect.x0 * SUBPIXELS - SUBPIXELS / 2;
        y[i] = primitive->y[i] - tile->rect.y0 * SUBPIXELS - SUBPIXELS / 2;
    }
    struct edge *edges = shape->edges;
    unsigned samples = variant.samples;
    set_edge(&edges[0], shape, x[0], y[0], x[1] - x[0], y[1] - y[0], samples);
    if (variant.edges == 3)
        set_edge(&edges[1], shape, x[2], y[2], x[0] - x[2], y[0] - y[2], samples);
    else
        set_edge(&edges[1], shape, x[2], y[2], x[0] - x[1], y[0] - y[1], samples);
    if (variant.edges > 2)
        set_edge(&edges[2], shape, x[1], y[1], x[2] - x[1], y[2] - y[1], samples);
    if (variant.edges > 3)
        set_edge(&edges[3], shape, x[0], y[0], x[1] - x[2], y[1] - y[2], samples);
}

static ALWAYS_INLINE void set_depth_test(struct shape *shape, const struct tile_worker *tile)
{
    const struct primitive *primitive = shape->primitive;
    const struct fragment_state *state = shape->state;
    struct depth_test *test = &shape->depth;
    test->origin = vfloat_splat(primitive->origin[PLANE_Z]);
    test->ddx = vfloat_splat(primitive->ddx[PLANE_Z]);
    test->ddy = vfloat_splat(primitive->ddy[PLANE_Z]);
    test->min = vfloat_splat(state->constants.depth_min);
    test->max = vfloat_splat(state->constants.depth_max);
    test->scale = vfloat_splat(state->depth_scale);
    test->bias = vint_splat(depth_rules[state->early_compare].bias);
    test->limit = vint_splat(depth_rules[state->early_compare].limit);
    test->written = state->writes_early ? FULL_BLOCK : 0;
    /* These sums are exact, so their order does not matter. */
    float x = tile->rect.x0 + 0.5f - primitive->origin_x,
          y = tile->rect.y0 + 0.5f - primitive->origin_y;
    for (unsigned v = 0; v < BLOCK_VECTORS; v++) {
        test->x[v] = __builtin_convertvector(vint_load(&lane_x[v * SIMD_LANES]), vfloat) + x;
        test->y[v] = __builtin_convertvector(vint_load(&lane_y[v * SIMD_LANES]), vfloat) + y;
    }
}

/* The same arithmetic as lower/interpolate.c and lower/depth_stencil.c. */
static ALWAYS_INLINE unsigned test_depth(const struct shape *shape, uint32_t *stored_block, float x,
                                         float y, unsigned mask, struct variant variant)
{
    const struct depth_test *test = &shape->depth;
    unsigned passed = 0;
    for (unsigned v = 0; v < BLOCK_VECTORS; v++) {
        vfloat z = test->origin + (test->ddx * (test->x[v] + x) + test->ddy * (test->y[v] + y));
        z = vfloat_clamp(z, test->min, test->max);
        bool is_float = variant.general && shape->state->depth_scale == 0;
        vint bits = is_float ? (vint)z : vfloat_round(z * test->scale);
        vint stored = vint_load(stored_block + v * SIMD_LANES);
        vint biased = (vint)((vuint)bits - (vuint)stored + (vuint)test->bias);
        unsigned lanes = mask >> v * SIMD_LANES & ~vint_greater_bits(biased, test->limit);
        vint_store(stored_block + v * SIMD_LANES,
                   vint_select_bits(lanes & test->written, bits, stored));
        passed |= (lanes & (BIT(SIMD_LANES) - 1)) << v * SIMD_LANES;
    }
    return passed;
}

static unsigned stipple_lanes(const struct shape *shape, unsigned x, unsigned y)
{
    const uint32_t *pattern = shape->state->polygon_stipple;
    if (!pattern || (shape->primitive->flags & (PRIMITIVE_LINE | PRIMITIVE_POINT)))
        return FULL_BLOCK;
    unsigned lanes = 0;
    for (unsigned row = 0; row < 4; row++)
        lanes |= column_lanes[pattern[(y + row) % 32] >> x % 32 & 15] & row_lanes[BIT(row)];
    return lanes;
}

/* The columns of blocks that the edges do not rule out, in the row of blocks at `y`. */
static ALWAYS_INLINE unsigned candidate_blocks(const struct shape *shape, int32_t y,
                                               struct variant variant)
{
    unsigned outside = 0;
    for (unsigned v = 0; v < BLOCK_VECTORS; v++) {
        vint any = {0};
        for (unsigned i = 0; i < variant.edges; i++) {
            const struct edge *edge = &shape->edges[i];
            int32_t best = edge->c[0];
            for (unsigned sample = 1; sample < variant.samples; sample++)
                best = MAX(best, edge->c[sample]);
            best += 3 * MAX(edge->a, 0) + 3 * MAX(edge->b, 0);
            any |= vint_load(&block_x[v * SIMD_LANES]) * edge->a + (best + edge->b * y);
        }
        outside |= vint_sign_bits(any) << v * SIMD_LANES;
    }
    return ~outside;
}

/* Blocks `first` to `last` of the row at `y`. Returns the new count of waiting blocks. */
static ALWAYS_INLINE uint32_t cover_row(struct tile_worker *tile, const struct shape *shape,
                                        int32_t y, unsigned first, unsigned last, uint32_t count,
                                        struct variant variant)
{
    const struct fragment_state *state = shape->state;
    vint values[MAX_EDGES][BLOCK_VECTORS];
    for (unsigned i = 0; i < variant.edges; i++)
        for (unsigned v = 0; v < BLOCK_VECTORS; v++) {
            const struct edge *edge = &shape->edges[i];
            values[i][v] = vint_load(&lane_x[v * SIMD_LANES]) * edge->a +
                           vint_load(&lane_y[v * SIMD_LANES]) * edge->b +
                           (edge->a * 4 * (int32_t)first + edge->b * y +
                            (variant.samples == 1 ? edge->c[0] : 0));
        }
    unsigned rows = row_lanes[shape->rows >> y & 15];
    for (unsigned column = first; column <= last; column++) {
        unsigned block = y / 4 * BLOCKS_PER_ROW + column, any = 0;
        unsigned boxed = rows & column_lanes[shape->columns >> 4 * column & 15];
        if (variant.general)
            boxed &= stipple_lanes(shape, 4 * column, y);
        for (unsigned sample = 0; sample < variant.samples; sample++) {
            unsigned mask = variant.general && !(state->sample_mask & BIT(sample)) ? 0 : boxed;
            for (unsigned v = 0; v < BLOCK_VECTORS; v++) {
                vint signs = {0};
                for (unsigned i = 0; i < variant.edges; i++)
                    signs |= values[i][v] + (variant.samples == 1 ? 0 : shape->edges[i].c[sample]);
                mask &= ~(vint_sign_bits(signs) << v * SIMD_LANES);
            }
            if (variant.general ? state->tests_early : variant.tests_depth) {
                float at[2] = {4 * column, y};
                if (variant.samples > 1 && shape->offsets) {
                    at[0] += shape->offsets[sample].x * (1.0f / SUBPIXELS);
                    at[1] += shape->offsets[sample].y * (1.0f / SUBPIXELS);
                }
                uint32_t *stored = (uint32_t *)(tile->memory + sample * PLANE_BYTES) + 16 * block;
                mask = test_depth(shape, stored, at[0], at[1], mask, variant);
            }
            if (variant.general && !state->kernel_counts)
                tile->samples_passed += __builtin_popcount(mask);
            tile->block_masks[count * variant.samples + sample] = mask;
            any |= mask;
        }
        tile->block_primitives[count] = shape->primitive;
        tile->block_places[count] = block;
        count += any != 0;
        for (unsigned i = 0; i < variant.edges; i++)
            for (unsigned v = 0; v < BLOCK_VECTORS; v++)
                values[i][v] += 4 * shape->edges[i].a;
    }
    return count;
}

static ALWAYS_INLINE bool misses_box(const struct shape *shape, struct pipe_rect box,
                                     struct variant variant)
{
    bool misses = false;
    for (unsigned i = 0; i < variant.edges; i++) {
        const struct edge *edge = &shape->edges[i];
        int32_t best = edge->a * (edge->a > 0 ? box.x1 + 1 : box.x0 - 1) +
                       edge->b * (edge->b > 0 ? box.y1 + 1 : box.y0 - 1);
        misses |= (int64_t)best + edge->c[0] < -1;
    }
    return misses;
}

static ALWAYS_INLINE void cover(struct tile_worker *tile, const struct primitive *primitive,
                                const struct fragment_state *state, struct variant variant)
{
    /* Inclusive, within the tile. */
    struct pipe_rect box = {MAX(primitive->low[0] - tile->rect.x0, 0),
                            MAX(primitive->low[1] - tile->rect.y0, 0),
                            MIN(primitive->high[0] - tile->rect.x0, TILE_SIZE - 1),
                            MIN(primitive->high[1] - tile->rect.y0, TILE_SIZE - 1)};
    if (box.x0 > box.x1 || box.y0 > box.y1)
        return;
    struct shape shape;
    shape.primitive = primitive;
    shape.state = state;
    shape.offsets =
        variant.samples > 1 && state->multisample ? sample_offsets(variant.samples) : NULL;
    shape.columns = bit_span(box.x0, box.x1);
    shape.rows = bit_span(box.y0, box.y1);
    set_edges(&shape, tile, variant);
    unsigned first = box.x0 / 4, last = box.x1 / 4;
    bool wide = last - first >= 3;
    if (wide && misses_box(&shape, box, variant))
        return;
    if (UNLIKELY(tile->block_count + TILE_BLOCKS >= MAX_BLOCKS))
        blocks_shade(tile);
    if (UNLIKELY(tile->state != state))
        blocks_use_state(tile, state);
    if (variant.tests_depth)
        set_depth_test(&shape, tile);

    uint32_t count = tile->block_count;
    for (int32_t y = box.y0 & ~3; y <= box.y1; y += 4) {
        unsigned from = first, to = last;
        if (wide) {
            unsigned blocks = candidate_blocks(&shape, y, variant) & bit_span(first, last);
            if (!blocks)
                continue;
            from = __builtin_ctz(blocks);
            to = 31 - __builtin_clz(blocks);
        }
        count = cover_row(tile, &shape, y, from, to, count, variant);
    }
    if (state->kernel)
        tile->block_count = count;
}

typedef void cover_fn(struct tile_worker *tile, const struct primitive *primitive,
                      const struct fragment_state *state);

#define DEFINE_COVER(name, samples, depth, general)                                      \
    static void name(struct tile_worker *tile, const struct primitive *primitive,        \
                     const struct fragment_state *state)                                 \
    {                                                                                    \
        if (!(primitive->flags & (PRIMITIVE_STRIPE | PRIMITIVE_PARALLELOGRAM)))          \
            cover(tile, primitive, state, (struct variant){samples, 3, depth, general}); \
        else if (primitive->flags & PRIMITIVE_STRIPE)                                    \
            cover(tile, primitive, state, (struct variant){samples, 2, depth, general}); \
        else                                                                             \
            cover(tile, primitive, state, (struct variant){samples, 4, depth, general}); \
    }

DEFINE_COVER(cover_plain, 1, false, false)
DEFINE_COVER(cover_with_depth, 1, true, false)
DEFINE_COVER(cover_four_samples_with_depth, 4, true, false)
DEFINE_COVER(cover_one_sample, 1, true, true)
DEFINE_COVER(cover_any, tile->target->samples, true, true)

static cover_fn *choose_cover(unsigned samples, const struct fragment_state *state)
{
    bool general = state->polygon_stipple || state->samples_passed ||
                   state->sample_mask != BIT(samples) - 1 ||
                   (state->tests_early && state->depth_scale == 0);
    if (samples == 1)
        return general ? cover_one_sample : state->tests_early ? cover_with_depth : cover_plain;
    return samples == 4 && state->tests_early && !general ? cover_four_samples_with_depth
                                                          : cover_any;
}

/* Draws a run's entries from `first` on, up to the first that is `limit` or more. */
static uint32_t draw_entries(struct tile_worker *tile, const struct run *run, uint32_t first,
                             uint32_t limit)
{
    enum { LOOK_AHEAD = 6 };
    const struct job *job = run->job;
    const struct fragment_state *state = NULL;
    cover_fn *cover_primitive = NULL;
    uint32_t slice = UINT32_MAX, i = first;
    for (; i < run->count && run->entries[i] < limit; i++) {
        const struct primitive *primitive = job->primitives[run->entries[i]];
        const char *coming =
            (const char *)job->primitives[run->entries[MIN(i + LOOK_AHEAD, run->count - 1)]];
        __builtin_prefetch(coming);
        __builtin_prefetch(coming + 64);
        if (UNLIKELY(primitive->flags & PRIMITIVE_CLEAR)) {
            planes_clear(tile, (const struct tile_clear *)primitive->vertices[0]);
            continue;
        }
        if (slice != primitive->flags >> PRIMITIVE_SLICE_SHIFT) {
            slice = primitive->flags >> PRIMITIVE_SLICE_SHIFT;
            state = job->slices[slice].draw->fragment;
            cover_primitive = choose_cover(tile->target->samples, state);
        }
        cover_primitive(tile, primitive, state);
    }
    return i;
}

/* One job's primitives are in two bins; their indices give the order. */
static void draw_interleaved(struct tile_worker *tile, const struct run *a, const struct run *b)
{
    uint32_t in_a = 0, in_b = 0;
    while (in_a < a->count || in_b < b->count) {
        in_a = draw_entries(tile, a, in_a, in_b < b->count ? b->entries[in_b] : UINT32_MAX);
        in_b = draw_entries(tile, b, in_b, in_a < a->count ? a->entries[in_a] : UINT32_MAX);
    }
}

void SIMD_NAME(render_tile)(struct tile_worker *tile, const struct run *own, const struct run *cell)
{
    tile->present = tile->filled = tile->changed = 0;
    while (own || cell) {
        if (own && cell && own->job == cell->job) {
            draw_interleaved(tile, own, cell);
            own = own->next;
            cell = cell->next;
            continue;
        }
        const struct run **next = !cell || (own && own->job < cell->job) ? &own : &cell;
        draw_entries(tile, *next, 0, UINT32_MAX);
        *next = (*next)->next;
    }
    blocks_shade(tile);
    planes_store(tile);
}
