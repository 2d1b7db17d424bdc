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

struct view {
    struct pipe_viewport viewport;
    struct pipe_rect bounds;      /* the framebuffer within the scissor */
    struct pipe_rect view_bounds; /* and within the viewport */
};

struct geometry_state {
    /* By stage. A stage that is absent has no kernel, and the stride of what passes through it. */
    struct kernel *kernels[PIPE_VERTEX_STAGES];
    uint16_t strides[PIPE_VERTEX_STAGES];
    struct kernel *cull_kernel;
    uint32_t primitive_cost; /* of one that leaves the vertex shader or the tessellator */
    bool takes_turns;        /* shaders write to memory, so slices run one at a time */
    bool numbers_primitives; /* some shader reads the primitive id */
    bool tells_ranges_apart; /* by that, or by their draw parameters */

    struct pipe_patch patch;
    struct ir_tessellation_info tessellation;
    uint16_t control_points, patch_value_stride; /* that the evaluation shader is given */
    struct ir_geometry_info geometry_shader;
    uint8_t vertex_streams; /* bit mask: those that it emits to */

    /* The last stage before the rasterizer. */
    uint8_t last_stage;     /* enum ir_stage */
    uint8_t output_kind;    /* enum ir_primitive; 0 where the draw's topology gives it */
    uint8_t misc_outputs;   /* bit mask: those of vertex_arrays.misc that are filled in */
    uint8_t cull_distances; /* those of the rasterizer's clip distances that only cull */
    struct varying_layout layout;
    uint32_t stride;
    uint8_t recorded_streams; /* bit mask: those that stream output looks at */

    /* Only the clip distances that are written, and only the effects that apply. */
    struct pipe_rasterizer_state rasterizer;
    struct view view;
    const struct view *views;          /* all of them, if primitives choose; otherwise NULL */
    bool state_by_view;                /* each has its own fragment_state, for its depth range */
    float depth_unit;                  /* polygon offset's least step; 0 for a float buffer */
    struct pipe_query *const *queries; /* by type; NULL if none of these stages' is active */
};

static inline void query_add(const struct geometry_state *state, enum pipe_query_type type,
                             uint64_t count)
{
    if (UNLIKELY(state->queries) && state->queries[type])
        state->queries[type]->value += count;
}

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
    struct watch *watch; /* the draws that share the state are abandoned together */
    struct stage_bindings bindings;
    struct fragment_constants constants;
    uint64_t planes_used, planes_written;
    const uint32_t *polygon_stipple; /* or NULL */
    struct pipe_query *samples_passed, *invocations;
    uint8_t sample_mask;
    bool multisample, per_sample;

    /* The depth test that runs during rasterization, before and instead of the kernel's. */
    bool tests_early, writes_early;
    uint8_t early_compare;
    float depth_scale;

    bool needs_kernel, kernel_uses_depth, kernel_counts;
    bool hideable;       /* the kernel changes nothing but colour */
    bool hides_by_pixel; /* a pixel's other samples affect its colour, so all stay or all go */
    bool opaque;         /* and replaces every colour of every sample that it is given */
};

struct draw_range {
    uint32_t start, count; /* in vertices or indices */
    uint32_t primitives;
    int32_t index_bias;
    uint32_t base_vertex, draw_id; /* what the shader sees, even after renumbering */
    uint8_t topology;
    bool restarted; /* a restart index cut it from the range before, whose primitive ids go on */
};

struct draw {
    const struct geometry_state *geometry;
    struct watch *watch; /* of the stages before the rasterizer */
    const struct element_binding *elements;
    const struct draw_range *ranges;
    const uint8_t *indices;
    const uint32_t *vertex_ids; /* by index, if the vertices were renumbered; or NULL */
    uint32_t first_instance;
    uint8_t index_size;
    struct stage_bindings bindings[]; /* by stage, up to the last before the rasterizer */
};

/* Whether a shader of the draw has met an endless loop. A capture has no fragment state. */
static inline bool draw_is_abandoned(const struct draw *draw, const struct fragment_state *fragment)
{
    return UNLIKELY(watch_is_abandoned(draw->watch) ||
                    (fragment && watch_is_abandoned(fragment->watch)));
}

struct tile_clear {
    struct pipe_rect rect;
    uint64_t planes;
    uint32_t values[MAX_PLANES], masks[MAX_PLANES];
};

/* Consecutive primitives of one draw, for each of a run of instances; or else a clear.
 * With `patches`, they are those that tessellation makes, and `range` numbers a patch. */
struct slice {
    const struct draw *draw;
    const struct fragment_state *fragment;
    const struct tile_clear *clear;
    const struct patch_batch *patches;
    uint32_t range, first_in_range, primitives;
    uint32_t first_id;
    uint32_t instance, instances;
};

/* Patches, as the stages before the primitive generator leave them. This alone lives in the scene's
 * patch arena, and only until the geometry that is queued has run. */
struct patch_batch {
    struct slice source;
    uint32_t count;
    uint32_t value_stride;      /* 0 if all patches have the same */
    uint32_t *ids, *primitives; /* by patch */
    uint8_t *points, *values;   /* a patch's values start with its struct pipe_tess_levels */
};

/* The corners of each primitive of a vertex stream, for stream output. */
struct streamed {
    const uint8_t **vertices;
    uint32_t count;
};

/* The primitives of one job that fall in one bin, as ascending indices into the job's table. */
struct run {
    const struct geometry_job *job;
    struct run *next; /* in the bin; set when the scene is rendered */
    uint32_t *entries;
    uint32_t bin, count;
};

/* What one worker turns into binned primitives in one go. */
struct geometry_job {
    const struct slice *slices;
    uint32_t slice_count;

    const struct primitive **primitives;
    struct run *runs;
    uint32_t run_count;
    const struct streamed *streamed; /* by vertex stream; NULL if there is nothing */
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
