/* Recorded work, as the workers see it. All of it lives in the scene's arena and is immutable, so
 * consecutive draws share whatever did not change between them. */
#pragma once

#include "engine.h"
#include "lower/lower.h"
#include "pipe_context.h"
#include "stats.h"

struct pipe_query {
    _Atomic uint64_t value;
    uint64_t last_scene; /* the serial number of the last scene that adds to it */
};

struct geometry_state {
    struct kernel *vertex_kernel, *geometry_kernel, *cull_kernel;
    struct ir_geometry_info geometry_shader;
    struct varying_layout layout; /* of the last stage's vertices */
    uint32_t stride, vertex_shader_stride;
    uint8_t misc_outputs; /* the components of IR_SLOT_MISC that the last stage writes */
    /* Only the clip distances that are written, and only the effects that apply. */
    struct pipe_rasterizer_state rasterizer;
    struct pipe_viewport viewport;
    struct pipe_rect bounds;      /* the framebuffer within the scissor */
    struct pipe_rect view_bounds; /* and within the viewport */
    float depth_unit;             /* polygon offset's least step; 0 for a float buffer */
    bool streams;
    bool numbers_primitives; /* some shader reads the primitive id */
    struct pipe_query *primitives_generated;
};

/* Large primitives are quicker in a kernel that takes one at a time. It is made only once the
 * tiles have shown that it would have work, so a short program pays for a single kernel. */
struct kernel_pair {
    struct kernel *general, *one_primitive;
    atomic_uint missed_blocks;
};

struct fragment_state {
    struct kernel *kernel;               /* NULL when the early test does all that there is to do */
    struct kernel *one_primitive_kernel; /* or NULL */
    atomic_uint *missed_blocks;
    struct stage_bindings bindings;
    struct fragment_constants constants;
    uint64_t planes_used, planes_written;
    const uint32_t *polygon_stipple; /* or NULL */
    struct pipe_query *samples_passed;
    uint8_t sample_mask;
    bool multisample;

    /* The depth test that runs during rasterization, before and instead of the kernel's. */
    bool tests_early, writes_early;
    uint8_t early_compare;
    float depth_scale;

    bool needs_kernel, kernel_uses_depth, kernel_counts;
    bool hideable; /* the kernel changes nothing but colour */
    bool opaque;   /* and replaces every colour of every sample that it is given */
};

struct draw_range {
    uint32_t start, count; /* in vertices or indices */
    uint32_t primitives;
    int32_t index_bias;
    uint8_t topology;
};

struct draw {
    const struct geometry_state *geometry;
    struct stage_bindings vertex_bindings, geometry_bindings;
    const struct element_binding *elements;
    const struct draw_range *ranges;
    const uint8_t *indices;
    const uint32_t *vertex_ids; /* by index, if the vertices were renumbered; or NULL */
    uint32_t first_instance;
    uint8_t index_size;
    bool restarts; /* its ranges are one run of indices, cut at the restart index */
};

struct tile_clear {
    struct pipe_rect rect;
    uint64_t planes;
    uint32_t values[MAX_PLANES], masks[MAX_PLANES];
};

/* Consecutive primitives of one draw, for each of a run of instances; or else a clear. */
struct slice {
    const struct draw *draw;
    const struct fragment_state *fragment;
    const struct tile_clear *clear;
    uint32_t range, first_in_range, primitives;
    uint32_t first_id;
    uint32_t instance, instances;
};

/* The primitives of one job that fall in one bin, as ascending indices into the job's table. */
struct run {
    const struct job *job;
    struct run *next; /* in the bin; set when the scene is rendered */
    uint32_t *entries;
    uint32_t bin, count;
};

/* What one worker turns into binned primitives in one go. */
struct job {
    const struct slice *slices;
    uint32_t slice_count;

    const struct primitive **primitives;
    struct run *runs;
    uint32_t run_count;
    const uint8_t **streamed; /* the corners of each primitive for stream output */
    uint32_t streamed_count;
};

/* Bins are first the tiles of each layer, then cells of 8x8 tiles, which take the primitives that
 * would otherwise fill too many bins. */
enum { CELL_TILES = 8 };

struct bin_grid {
    uint32_t tiles[2], cells[2], layers;
    uint32_t first_cell, count;
};

/* Where one plane of the tiles comes from, and goes back to. */
struct plane_memory {
    struct pipe_resource *image;
    uint8_t *origin; /* the plane's bytes of pixel (0, 0) */
    ptrdiff_t row_stride, sample_stride, layer_stride;
    uint8_t pixel_bytes, word_bytes;
    uint8_t shift;    /* the plane is (word >> shift & mask) */
    int8_t note;      /* which of a tile's fill notes is the plane's; negative for none */
    bool shares_word; /* with bits that a store must keep */
    uint32_t mask;
};

struct render_target {
    uint32_t width, height, samples, plane_count;
    struct bin_grid grid;
    struct plane_memory planes[MAX_PLANES];
    uint64_t color_planes[PIPE_MAX_COLOR_BUFFERS];
};
