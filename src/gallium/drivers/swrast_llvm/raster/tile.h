/* The tile stage: one worker takes a tile through its bins in API order, in cache.
 *
 * Rasterizing turns primitives into covered 4x4 blocks, and runs the plain depth test at once.
 * Shading is put off until the list of blocks is full or the tile is done; whatever an opaque block
 * has covered by then is never shaded. A plane is read from memory only if something needs its old
 * contents, and is written back only if it changed. Built for each ISA. */
#pragma once

#include "commands.h"

enum {
    BLOCK_SIZE = 4,
    BLOCK_LANES = BLOCK_SIZE * BLOCK_SIZE,
    BLOCKS_PER_ROW = TILE_SIZE / BLOCK_SIZE,
    MAX_BLOCKS = 8192,
    MAX_SEGMENTS = 512,
    MAX_QUADS = 1024,
    QUAD_CAPACITY = MAX_QUADS + 8, /* with the last block's, and padding */
    FULL_BLOCK = BIT(BLOCK_LANES) - 1,
    FULL_QUAD = BIT(4) - 1,
};

/* Consecutive blocks with one state. */
struct segment {
    const struct fragment_state *state;
    uint32_t first;
};

/* A tile that waits to be stored, perhaps through several renders. The members are the worker's. */
struct held_tile {
    uint64_t present, filled, changed;
    uint32_t fill_values[MAX_PLANES];
    _Alignas(64) uint8_t memory[];
};

struct tile_worker {
    struct engine_scratch *scratch;
    struct work_counts *counts;
    const struct render_target *target;
    uint8_t *memory; /* PLANE_BYTES for each sample of each plane */
    bool out_of_memory;
    struct held_tile *held; /* what the tile starts from, or NULL for the framebuffer */
    bool stays_held;

    /* The tile. Masks have a bit for each plane. */
    struct pipe_rect rect;
    uint32_t layer;
    uint64_t present; /* in `memory` */
    uint64_t filled;  /* not present, but known to be `fill_values` throughout */
    uint64_t changed;
    uint32_t fill_values[MAX_PLANES];
    /* Bounds all that was drawn. The rest is not stored: it may be another context's. */
    struct pipe_rect touched;

    /* The blocks that wait for shading. */
    const struct fragment_state *state; /* of the last segment, or NULL */
    bool depth_is_pending;              /* some waiting block is yet to use the depth plane */
    uint64_t samples_passed;            /* not yet added to the state's query */
    uint32_t segment_count, block_count;
    struct segment segments[MAX_SEGMENTS + 1];
    const struct primitive *block_primitives[MAX_BLOCKS];
    uint8_t block_places[MAX_BLOCKS];                    /* BLOCKS_PER_ROW * row + column */
    uint16_t block_masks[MAX_BLOCKS * PIPE_MAX_SAMPLES]; /* by block, then by sample */

    _Alignas(64) struct quad quads[QUAD_CAPACITY];
    _Alignas(64) struct quad sample_quads[QUAD_CAPACITY]; /* those that have one sample */
    _Alignas(64) uint32_t passed_by_lane[4 * QUAD_CAPACITY];
};

/* Renders a tile from the runs of its own bin and of its cell's. The caller fills in the worker's
 * members up to `layer`. */
typedef void render_tile_fn(struct tile_worker *tile, const struct run *own,
                            const struct run *cell);
SIMD_DECLARE(render_tile_fn, render_tile);

#ifdef SIMD_ISA
#define planes_require SIMD_NAME(planes_require)
#define planes_clear SIMD_NAME(planes_clear)
#define planes_store SIMD_NAME(planes_store)
#define blocks_use_state SIMD_NAME(blocks_use_state)
#define blocks_shade SIMD_NAME(blocks_shade)

/* planes.c */
void planes_require(struct tile_worker *tile, uint64_t planes);
void planes_clear(struct tile_worker *tile, const struct tile_clear *clear);
void planes_store(struct tile_worker *tile);

/* shade.c. blocks_shade leaves the worker with no state. */
void blocks_use_state(struct tile_worker *tile, const struct fragment_state *state);
void blocks_shade(struct tile_worker *tile);

static inline uint32_t *plane_words(const struct tile_worker *tile, unsigned plane, unsigned sample)
{
    return (uint32_t *)(tile->memory + (plane * tile->target->samples + sample) * PLANE_BYTES);
}

/* The lanes of a block that lie in a set of its four columns, or rows. */
static const uint16_t column_lanes[16] = {0x0000, 0x0505, 0x0a0a, 0x0f0f, 0x5050, 0x5555,
                                          0x5a5a, 0x5f5f, 0xa0a0, 0xa5a5, 0xaaaa, 0xafaf,
                                          0xf0f0, 0xf5f5, 0xfafa, 0xffff};
static const uint16_t row_lanes[16] = {0x0000, 0x0033, 0x00cc, 0x00ff, 0x3300, 0x3333,
                                       0x33cc, 0x33ff, 0xcc00, 0xcc33, 0xcccc, 0xccff,
                                       0xff00, 0xff33, 0xffcc, 0xffff};

/* Bits `first` to `last` of a tile's 64 columns or rows. */
static inline uint64_t bit_span(unsigned first, unsigned last)
{
    return (UINT64_MAX << first) & (UINT64_MAX >> (63 - last));
}
#endif
