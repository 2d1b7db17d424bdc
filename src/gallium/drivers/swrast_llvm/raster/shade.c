/* Shades the waiting blocks: drops what is hidden, packs the rest into quads, launches kernels. */
#include "tile.h"

static void report_samples(struct tile_worker *tile, const struct fragment_state *state)
{
    if (state && state->samples_passed && tile->samples_passed)
        state->samples_passed->value += tile->samples_passed;
    tile->samples_passed = 0;
}

void blocks_use_state(struct tile_worker *tile, const struct fragment_state *state)
{
    if (tile->segment_count == MAX_SEGMENTS || (state->tests_early && tile->depth_is_pending))
        blocks_shade(tile);
    report_samples(tile, tile->state);
    if (state->planes_used & ~tile->present)
        planes_require(tile, state->planes_used);
    tile->changed |= state->planes_written;
    tile->depth_is_pending |= state->kernel_uses_depth;
    tile->state = state;
    tile->segments[tile->segment_count++] = (struct segment){state, tile->block_count};
}

/* The lanes of a block that have a sample which nothing above hides. */
static ALWAYS_INLINE unsigned visible_lanes(const uint16_t *masks, const uint16_t *above,
                                            unsigned samples)
{
    unsigned lanes = 0;
    for (unsigned sample = 0; sample < samples; sample++)
        lanes |= masks[sample] & ~above[sample];
    return lanes;
}

/* Walks backwards, so that each block meets those that were drawn over it, and packs the blocks
 * that are left towards the end of the list. */
static ALWAYS_INLINE void drop_hidden(struct tile_worker *tile, unsigned samples)
{
    uint16_t hidden[TILE_BLOCKS * PIPE_MAX_SAMPLES];
    size_t i = tile->block_count, kept = i;
    memset(hidden, 0, TILE_BLOCKS * samples * sizeof *hidden);
    for (uint32_t n = tile->segment_count; n-- > 0;) {
        struct segment *segment = &tile->segments[n];
        uint16_t hides = segment->state->opaque ? FULL_BLOCK : 0;
        uint16_t yields = segment->state->hideable ? FULL_BLOCK : 0;
        bool by_pixel = samples > 1 && yields && segment->state->hides_by_pixel;
        for (size_t first = segment->first; i > first;) {
            unsigned block = tile->block_places[--i], any = 0;
            if (UNLIKELY(by_pixel))
                yields = ~visible_lanes(&tile->block_masks[i * samples], &hidden[block * samples],
                                        samples);
            for (unsigned sample = 0; sample < samples; sample++) {
                uint16_t *above = &hidden[block * samples + sample];
                uint16_t mask = tile->block_masks[i * samples + sample] & ~(*above & yields);
                *above |= mask & hides;
                any |= tile->block_masks[(kept - 1) * samples + sample] = mask;
            }
            tile->block_places[kept - 1] = block;
            tile->block_primitives[kept - 1] = tile->block_primitives[i];
            kept -= any != 0;
        }
        segment->first = kept;
    }
}

static void count_pixels(struct tile_worker *tile, const struct fragment_state *state,
                         const struct quad *quads, uint32_t count)
{
    uint32_t pixels = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t lanes = 0;
        for (uint32_t samples = quads[i].mask; samples; samples >>= 4)
            lanes |= samples & FULL_QUAD;
        pixels += __builtin_popcount(lanes);
    }
    if (state->invocations)
        state->invocations->value += pixels;
    if (tile->counts) {
        tile->counts->pixels += pixels;
        tile->counts->fragment_lanes += 4 * count;
    }
}

static void launch_quads(struct tile_worker *tile, const struct fragment_state *state,
                         struct kernel *kernel, struct quad *quads, uint32_t count, unsigned sample)
{
    if (!count)
        return;
    struct quad padding = {quads[count - 1].primitive, quads[count - 1].place, 0};
    for (unsigned i = 0; i < ENGINE_LANE_MULTIPLE / 4 - 1; i++)
        quads[count + i] = padding;
    count = ALIGN_UP(count, ENGINE_LANE_MULTIPLE / 4);
    float x = tile->rect.x0 + 0.5f, y = tile->rect.y0 + 0.5f;
    const struct fragment_arguments arguments = {
        .bindings = state->bindings,
        .constants = &state->constants,
        .quads = quads,
        .tile = tile->memory + (size_t)sample * PLANE_BYTES,
        .samples_passed = tile->passed_by_lane,
        .lane_x = {x, x + 1, x, x + 1},
        .lane_y = {y, y, y + 1, y + 1},
        .lane_bits = {1, 2, 4, 8},
        .sample = sample,
    };
    tile->scratch->watch = state->watch;
    if (!kernel_launch(kernel, &arguments, 4 * count, tile->scratch)) {
        tile->out_of_memory |= !watch_is_abandoned(state->watch);
        return;
    }
    for (uint32_t i = 0; state->kernel_counts && i < 4 * count; i++)
        tile->samples_passed += tile->passed_by_lane[i];
    if (tile->counts || state->invocations)
        count_pixels(tile, state, quads, count);
}

/* Shades the first `count` of the tile's quads: at once, or one sample after another. */
static void launch(struct tile_worker *tile, const struct fragment_state *state,
                   struct kernel *kernel, uint32_t count)
{
    if (LIKELY(!state->per_sample)) {
        launch_quads(tile, state, kernel, tile->quads, count, 0);
        return;
    }
    for (unsigned sample = 0; sample < tile->target->samples; sample++) {
        uint32_t kept = 0;
        for (uint32_t i = 0; i < count; i++) {
            struct quad quad = tile->quads[i];
            quad.mask = quad.mask >> 4 * sample & FULL_QUAD;
            tile->sample_quads[kept] = quad;
            kept += quad.mask != 0;
        }
        launch_quads(tile, state, kernel, tile->sample_quads, kept, sample);
    }
}

/* Appends the block's quads that have any sample, and returns how many. */
static ALWAYS_INLINE unsigned append_quads(struct quad *quads, const struct primitive *primitive,
                                           unsigned block, const uint16_t *masks, unsigned samples)
{
    enum {
        QUAD_BYTES = 4 * sizeof(uint32_t),
        RIGHT = QUAD_PLACE(QUAD_BYTES, 2, 0),
        UP = QUAD_PLACE(2 * QUAD_BYTES, 0, 2),
    };
    uint32_t place = QUAD_PLACE(block * 4 * QUAD_BYTES, block % BLOCKS_PER_ROW * BLOCK_SIZE,
                                block / BLOCKS_PER_ROW * BLOCK_SIZE);
#if SIMD_LANES == 16
    /* One vector holds all four structs. These pick a member of each, in words or in halves. */
    enum { PLACE_WORDS = 0x4444, PRIMITIVE_HALVES = 0x55, SECOND_HALVES = 0xaa };
    const vint shifts = {0, 0, 0, 0, 0, 0, 0, 4, 0, 0, 0, 8, 0, 0, 0, 12};
    const vint steps = {0, 0, 0, 0, 0, 0, RIGHT, 0, 0, 0, UP, 0, 0, 0, RIGHT + UP, 0};
    const __m512i mask_bits = _mm512_set1_epi64(-(INT64_C(1) << 32)); /* of a second half */
    vint bits = {0};
    for (unsigned sample = 0; sample < samples; sample++)
        bits |= (vint)((vuint)(vint_splat(masks[sample]) >> shifts & FULL_QUAD) << 4 * sample);
    __m512i all =
        _mm512_mask_blend_epi32(PLACE_WORDS, (__m512i)bits, (__m512i)(steps + (int32_t)place));
    all = _mm512_mask_set1_epi64(all, PRIMITIVE_HALVES, (intptr_t)primitive);
    unsigned used = _mm512_mask_test_epi64_mask(SECOND_HALVES, all, mask_bits);
    unsigned both_halves = used | used >> 1;
    _mm512_storeu_si512(quads, _mm512_maskz_compress_epi64(both_halves, all));
    return __builtin_popcount(used);
#else
    unsigned count = 0;
    for (unsigned quad = 0; quad < 4; quad++) {
        uint32_t mask = 0;
        for (unsigned sample = 0; sample < samples; sample++)
            mask |= (uint32_t)(masks[sample] >> 4 * quad & FULL_QUAD) << 4 * sample;
        quads[count] = (struct quad){primitive, place + quad % 2 * RIGHT + quad / 2 * UP, mask};
        count += mask != 0;
    }
    return count;
#endif
}

/* A launch may run its quads in any order, so it ends before any sample would come twice. */
static ALWAYS_INLINE void shade_blocks(struct tile_worker *tile, const struct fragment_state *state,
                                       struct kernel *kernel, uint32_t first, uint32_t end,
                                       unsigned samples, bool may_overlap)
{
    uint16_t queued[TILE_BLOCKS * PIPE_MAX_SAMPLES];
    size_t queued_size = may_overlap && first < end ? TILE_BLOCKS * samples * sizeof *queued : 0;
    uint32_t count = 0;
    memset(queued, 0, queued_size);
    for (uint32_t i = first; i < end; i++) {
        const uint16_t *masks = &tile->block_masks[i * samples];
        unsigned block = tile->block_places[i], overlap = 0;
        for (unsigned sample = 0; may_overlap && sample < samples; sample++)
            overlap |= queued[block * samples + sample] & masks[sample];
        if (UNLIKELY(overlap || count >= MAX_QUADS)) {
            launch(tile, state, kernel, count);
            memset(queued, 0, queued_size);
            count = 0;
        }
        for (unsigned sample = 0; may_overlap && sample < samples; sample++)
            queued[block * samples + sample] |= masks[sample];
        count +=
            append_quads(&tile->quads[count], tile->block_primitives[i], block, masks, samples);
    }
    launch(tile, state, kernel, count);
}

/* Primitives with many blocks get a launch of their own; those between them share one. */
static ALWAYS_INLINE void shade_segment(struct tile_worker *tile, const struct segment *segment,
                                        unsigned samples, bool may_overlap)
{
    enum { BLOCKS_WORTH_A_LAUNCH = 16 };
    const struct fragment_state *state = segment->state;
    const struct primitive *const *owners = tile->block_primitives;
    uint32_t waiting = segment->first, end = segment[1].first, missed = 0;
    for (uint32_t i = waiting; i + BLOCKS_WORTH_A_LAUNCH <= end; i++) {
        uint32_t last = i + BLOCKS_WORTH_A_LAUNCH - 1;
        if (LIKELY(owners[i] != owners[last]))
            continue;
        while (last + 1 < end && owners[last + 1] == owners[i])
            last++;
        if (state->one_primitive_kernel) {
            shade_blocks(tile, state, state->kernel, waiting, i, samples, may_overlap);
            shade_blocks(tile, state, state->one_primitive_kernel, i, last + 1, samples, false);
            waiting = last + 1;
        } else {
            missed += last + 1 - i;
        }
        i = last;
    }
    shade_blocks(tile, state, state->kernel, waiting, end, samples, may_overlap);
    if (missed)
        *state->missed_blocks += missed;
    report_samples(tile, state);
}

static ALWAYS_INLINE void shade_segments(struct tile_worker *tile, unsigned samples)
{
    bool any_opaque = false;
    for (uint32_t n = 0; n < tile->segment_count; n++)
        any_opaque |= tile->segments[n].state->opaque;
    if (any_opaque)
        drop_hidden(tile, samples);
    for (uint32_t n = 0; n < tile->segment_count; n++) {
        const struct segment *segment = &tile->segments[n];
        const struct fragment_state *state = segment->state;
        if (state->opaque && state->hideable && !state->hides_by_pixel) /* they hid each other */
            shade_segment(tile, segment, samples, false);
        else if (segment->first < segment[1].first)
            shade_segment(tile, segment, samples, true);
    }
}

void blocks_shade(struct tile_worker *tile)
{
    report_samples(tile, tile->state);
    tile->segments[tile->segment_count].first = tile->block_count;
    if (tile->block_count && tile->target->samples == 1)
        shade_segments(tile, 1);
    else if (tile->block_count && tile->target->samples == 4)
        shade_segments(tile, 4);
    else if (tile->block_count)
        shade_segments(tile, tile->target->samples);
    tile->segment_count = tile->block_count = 0;
    tile->depth_is_pending = false;
    tile->state = NULL;
}
