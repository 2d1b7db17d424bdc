/* Everything that a draw depends on, as plain data.
 *
 * The caller owns a pipe_draw_state, edits it, and marks what it changed in `dirty`. The driver
 * copies what it needs during the draw and clears `dirty`. Pointers in the state hold no
 * references, and need only be valid during a draw that uses them. A caller may keep several
 * states, so an internal draw has nothing to save and restore. */
#pragma once

#include "ir.h"
#include "pipe_resource.h"

enum {
    PIPE_MAX_COLOR_BUFFERS = 8,
    PIPE_MAX_VERTEX_ELEMENTS = 48,
    PIPE_MAX_CONSTANT_BUFFERS = 18,
    PIPE_MAX_TEXTURES = 32,
    PIPE_MAX_STORAGE_BUFFERS = IR_MAX_STORAGE_BUFFERS,
    PIPE_MAX_IMAGES = IR_MAX_IMAGES,
    PIPE_MAX_CLIP_DISTANCES = 8,
    PIPE_MAX_STREAM_BUFFERS = 4,
    PIPE_MAX_STREAM_COMPONENTS = 4 * IR_SLOT_COUNT,
    PIPE_MAX_VERTEX_STREAMS = 4,
    PIPE_MAX_VIEWPORTS = 16,
    PIPE_MAX_PATCH_VERTICES = 32,
    PIPE_MAX_TESS_LEVEL = 64,
    PIPE_MAX_POINT_SIZE = 255,
    PIPE_MAX_LINE_WIDTH = 255,
    PIPE_MAX_ANISOTROPY = 16,
    PIPE_SUBPIXEL_BITS = 8,
    PIPE_VERTEX_STAGES = IR_STAGE_FRAGMENT,      /* those before the rasterizer */
    PIPE_RESOURCE_STAGES = IR_STAGE_COMPUTE + 1, /* the stages with constants and textures */
};

/* Bit 0 passes less, bit 1 equal, bit 2 greater. */
enum pipe_compare {
    PIPE_NEVER,
    PIPE_LESS,
    PIPE_EQUAL,
    PIPE_LEQUAL,
    PIPE_GREATER,
    PIPE_NOTEQUAL,
    PIPE_GEQUAL,
    PIPE_ALWAYS,
};

struct pipe_surface {
    struct pipe_resource *image; /* NULL for none */
    enum pipe_format format;     /* the image's, or one of the same size to view it as */
    uint16_t level;
    uint16_t first_layer;
};

/* Surfaces are at least as large as the framebuffer, and are drawn inside their borders. Depth and
 * stencil may be the same image or two. */
struct pipe_framebuffer {
    uint32_t width, height, layers, samples; /* layers and samples are at least 1 */
    struct pipe_surface color[PIPE_MAX_COLOR_BUFFERS], depth, stencil;
};

enum pipe_blend_op {
    PIPE_BLEND_ADD,
    PIPE_BLEND_SUBTRACT,
    PIPE_BLEND_REVERSE_SUBTRACT,
    PIPE_BLEND_MIN,
    PIPE_BLEND_MAX,
    /* The advanced equations take premultiplied colours and no factors, and are for all four
     * components at once. They are in the order of ir_fragment_info's bits. */
    PIPE_BLEND_MULTIPLY,
    PIPE_BLEND_SCREEN,
    PIPE_BLEND_OVERLAY,
    PIPE_BLEND_DARKEN,
    PIPE_BLEND_LIGHTEN,
    PIPE_BLEND_COLOR_DODGE,
    PIPE_BLEND_COLOR_BURN,
    PIPE_BLEND_HARD_LIGHT,
    PIPE_BLEND_SOFT_LIGHT,
    PIPE_BLEND_DIFFERENCE,
    PIPE_BLEND_EXCLUSION,
    PIPE_BLEND_HUE,
    PIPE_BLEND_SATURATION,
    PIPE_BLEND_COLOR,
    PIPE_BLEND_LUMINOSITY,
    PIPE_BLEND_FIRST_ADVANCED = PIPE_BLEND_MULTIPLY,
};

enum pipe_blend_factor {
    PIPE_FACTOR_ZERO,
    PIPE_FACTOR_SRC_COLOR,
    PIPE_FACTOR_SRC_ALPHA,
    PIPE_FACTOR_DST_COLOR,
    PIPE_FACTOR_DST_ALPHA,
    PIPE_FACTOR_CONSTANT_COLOR,
    PIPE_FACTOR_CONSTANT_ALPHA,
    PIPE_FACTOR_SRC1_COLOR,
    PIPE_FACTOR_SRC1_ALPHA,
    PIPE_FACTOR_SRC_ALPHA_SATURATE,
    PIPE_FACTOR_ONE_MINUS = 16, /* a flag on any of the above */
    PIPE_FACTOR_ONE = PIPE_FACTOR_ONE_MINUS | PIPE_FACTOR_ZERO,
};

struct pipe_blend_equation {
    uint8_t op, source, destination; /* enum pipe_blend_op, and two enum pipe_blend_factor */
};

struct pipe_blend_target {
    bool enabled;       /* ignored for integer formats */
    uint8_t write_mask; /* bit 0 is red */
    struct pipe_blend_equation rgb, alpha;
};

/* A colour buffer whose slot the shader does not write is left alone. */
struct pipe_blend_state {
    struct pipe_blend_target targets[PIPE_MAX_COLOR_BUFFERS];
    bool logic_op_enabled; /* replaces blending; float and sRGB formats get a plain write */
    uint8_t logic_op;      /* truth table: bit 0 s&d, bit 1 s&~d, bit 2 ~s&d, bit 3 ~s&~d */
    bool alpha_to_coverage, alpha_to_one;
    bool per_sample;          /* while multisampling, any fragment shader runs for each sample */
    uint8_t disabled_samples; /* bit mask */
    uint32_t protected_bits;  /* of a pixel's first word in integer formats: never written */
    float constant[4];
};

enum pipe_stencil_op {
    PIPE_STENCIL_KEEP,
    PIPE_STENCIL_ZERO,
    PIPE_STENCIL_REPLACE,
    PIPE_STENCIL_INCREMENT,
    PIPE_STENCIL_DECREMENT,
    PIPE_STENCIL_INVERT,
    PIPE_STENCIL_INCREMENT_WRAP,
    PIPE_STENCIL_DECREMENT_WRAP,
};

struct pipe_stencil_face {
    uint8_t compare;                           /* enum pipe_compare: reference against stored */
    uint8_t fail, depth_fail, pass;            /* enum pipe_stencil_op */
    uint8_t reference, value_mask, write_mask; /* a shader's stencil output replaces `reference` */
};

/* A test without its buffer is off. Depth is written only while it is tested. */
struct pipe_depth_stencil_state {
    bool depth_test, depth_write, stencil_test;
    uint8_t depth_compare;               /* enum pipe_compare */
    struct pipe_stencil_face stencil[2]; /* front, back */
};

enum pipe_fill { PIPE_FILL_SOLID, PIPE_FILL_LINE, PIPE_FILL_POINT };

struct pipe_rasterizer_state {
    bool discard;           /* stop after stream output */
    bool flat_colors;       /* what IR_INTERPOLATE_COLOR means */
    bool provoking_first;   /* quads follow it too */
    bool multisample;       /* off, all of a pixel's samples get the centre's coverage */
    bool depth_clamp;       /* clamp to the viewport's depth range instead of clipping */
    bool depth_zero_to_one; /* the near plane is z = 0 instead of z = -w */
    /* Points and wide lines pass the sides of the view unclipped, and lose their fragments outside
     * the viewport instead. */
    bool viewport_cuts_fragments;
    uint8_t clip_distances; /* bit mask; one that the shader does not write clips nothing */

    uint8_t fill[2];      /* enum pipe_fill: front, back */
    uint8_t offset_fills; /* bit mask over enum pipe_fill: where polygon offset applies */
    bool polygon_stipple;
    float offset_factor, offset_units;
    float offset_clamp; /* the furthest that it goes in this direction; 0 for no limit */

    bool line_smooth, line_stipple;
    uint16_t stipple_pattern, stipple_factor;
    float line_width;

    bool point_smooth;
    bool point_sprite;      /* exact squares, instead of the rounded size and centre */
    bool point_t_downwards; /* t is 0 at the top */
    bool shader_point_size; /* use IR_MISC_POINT_SIZE if it is written */
    float point_size, point_size_min, point_size_max;
    uint64_t sprite_slots; /* varyings that read (s, t, 0, 1) on points */
};

/* window = ndc * scale + translate */
struct pipe_viewport {
    float scale[3], translate[3];
};

/* The last stage before the rasterizer chooses one of these for each primitive, by what its
 * provoking vertex has in IR_SLOT_VIEWPORT. An index past the end means the first. */
struct pipe_view {
    struct pipe_viewport viewport;
    bool scissor_enabled;
    struct pipe_rect scissor;
};

struct pipe_tess_levels {
    float outer[4], inner[2];
};

struct pipe_patch {
    uint32_t vertices;              /* at least 1 when patches are drawn */
    struct pipe_tess_levels levels; /* used without a control shader */
};

enum pipe_wrap {
    PIPE_WRAP_REPEAT,
    PIPE_WRAP_CLAMP_TO_EDGE,
    PIPE_WRAP_CLAMP_TO_BORDER,
    PIPE_WRAP_CLAMP, /* clamps the coordinate to [0, 1], so linear filters reach the border */
    PIPE_WRAP_MIRROR,
    PIPE_WRAP_MIRROR_CLAMP_TO_EDGE, /* these three mirror about 0, and are in the order above */
    PIPE_WRAP_MIRROR_CLAMP_TO_BORDER,
    PIPE_WRAP_MIRROR_CLAMP,
};

/* A bit mask over enum pipe_wrap. */
enum {
    PIPE_WRAPS_TO_BORDER = BIT(PIPE_WRAP_CLAMP_TO_BORDER) | BIT(PIPE_WRAP_CLAMP) |
                           BIT(PIPE_WRAP_MIRROR_CLAMP_TO_BORDER) | BIT(PIPE_WRAP_MIRROR_CLAMP),
};

/* What a filter makes of the texels that have any weight. */
enum pipe_reduction { PIPE_REDUCE_AVERAGE, PIPE_REDUCE_MIN, PIPE_REDUCE_MAX };

enum pipe_filter { PIPE_FILTER_NONE, PIPE_FILTER_NEAREST, PIPE_FILTER_LINEAR };

struct pipe_sampler {
    uint8_t wrap[3];                            /* enum pipe_wrap */
    uint8_t min_filter, mag_filter, mip_filter; /* enum pipe_filter; only mip may be NONE */
    bool compare_enabled;
    uint8_t compare; /* enum pipe_compare: reference against texel */
    bool seamless_cube;
    uint8_t max_anisotropy; /* 0 and 1 mean off */
    uint8_t reduction;      /* enum pipe_reduction */
    float lod_bias, min_lod, max_lod;
    union pipe_color border_color; /* stands in for a texel as unpacked, before `swizzle` */
};

static inline bool pipe_sampler_reaches_border(const struct pipe_sampler *sampler)
{
    return (BIT(sampler->wrap[0]) | BIT(sampler->wrap[1]) | BIT(sampler->wrap[2])) &
           PIPE_WRAPS_TO_BORDER;
}

/* The shader gives the target. Depth and comparisons read as (d, 0, 0, 1) before `swizzle`; a
 * combined format reads its depth. */
struct pipe_texture {
    struct pipe_resource *resource; /* NULL reads (0, 0, 0, 1) */
    enum pipe_format format;
    uint8_t swizzle[4]; /* enum pipe_swizzle */
    uint8_t first_level, last_level;
    uint16_t first_layer, layer_count;   /* a count of 0 means all, and is a must in 3D */
    uint32_t buffer_offset, buffer_size; /* buffer textures only */
    struct pipe_sampler sampler;
};

/* Either a range of a resource, or `size` bytes at `user`, which a draw copies while it is dirty.
 */
struct pipe_constant_buffer {
    struct pipe_resource *resource;
    const void *user;
    uint32_t offset, size;
};

struct pipe_storage_buffer {
    struct pipe_resource *resource; /* NULL holds nothing */
    uint32_t offset, size;
};

/* Texels that a shader loads and stores: layers of one level without a border, or part of a buffer.
 */
struct pipe_image {
    struct pipe_resource *resource; /* NULL holds nothing */
    enum pipe_format format;        /* of the same size as the resource's */
    uint16_t level, first_layer, layers;
    uint32_t buffer_offset, buffer_size;
};

/* Either a resource, or memory at `user`, of which each draw copies the part that it reads.
 * Elements outside a resource read as zero. A stride of 0 gives every vertex the same value. */
struct pipe_vertex_element {
    struct pipe_resource *resource;
    const void *user;
    uint32_t offset; /* into the resource */
    uint32_t stride;
    uint32_t divisor; /* 0: per vertex */
    enum pipe_format format;
};

struct pipe_stream_target {
    struct pipe_resource *resource;
    uint32_t offset, size;
    uint32_t written; /* bytes; advanced by each draw before it returns */
};

/* Records the last vertex stage's outputs, whole primitives at a time, in order. */
struct pipe_stream_output {
    uint32_t component_count;
    struct {
        uint8_t location; /* 4 * slot + component */
        uint8_t target;
        uint16_t offset; /* bytes into a vertex */
    } components[PIPE_MAX_STREAM_COMPONENTS];
    uint32_t strides[PIPE_MAX_STREAM_BUFFERS]; /* 0 for an unused target */
    uint8_t streams[PIPE_MAX_STREAM_BUFFERS];  /* the vertex stream that each target records */
    struct pipe_stream_target targets[PIPE_MAX_STREAM_BUFFERS];
};

/* What a query counts. */
enum pipe_query_type {
    PIPE_QUERY_SAMPLES_PASSED,
    PIPE_QUERY_FRAGMENT_INVOCATIONS,
    PIPE_QUERY_COMPUTE_INVOCATIONS,
    /* The rest are counted before the rasterizer. These three go on for each vertex stream. */
    PIPE_QUERY_PRIMITIVES_GENERATED,
    PIPE_QUERY_PRIMITIVES_WRITTEN = PIPE_QUERY_PRIMITIVES_GENERATED + PIPE_MAX_VERTEX_STREAMS,
    PIPE_QUERY_PRIMITIVES_UNWRITTEN = PIPE_QUERY_PRIMITIVES_WRITTEN + PIPE_MAX_VERTEX_STREAMS,
    PIPE_QUERY_ALL_UNWRITTEN = PIPE_QUERY_PRIMITIVES_UNWRITTEN + PIPE_MAX_VERTEX_STREAMS,
    PIPE_QUERY_VERTICES_SUBMITTED,
    PIPE_QUERY_PRIMITIVES_SUBMITTED,
    PIPE_QUERY_VERTEX_INVOCATIONS,
    PIPE_QUERY_CONTROL_PATCHES,
    PIPE_QUERY_EVALUATIONS,
    PIPE_QUERY_GEOMETRY_INVOCATIONS,
    PIPE_QUERY_GEOMETRY_PRIMITIVES,
    PIPE_QUERY_CLIPPER_INPUT,
    PIPE_QUERY_CLIPPER_OUTPUT, /* all that is not wholly beyond one plane */
    PIPE_QUERY_TYPE_COUNT,
};

enum pipe_dirty {
    PIPE_DIRTY_SHADERS = BIT(0),
    PIPE_DIRTY_FRAMEBUFFER = BIT(1),
    PIPE_DIRTY_BLEND = BIT(2),
    PIPE_DIRTY_DEPTH_STENCIL = BIT(3),
    PIPE_DIRTY_RASTERIZER = BIT(4), /* with the polygon stipple and the patch */
    PIPE_DIRTY_VIEWPORT = BIT(5),   /* all of `views` */
    PIPE_DIRTY_VERTEX_ELEMENTS = BIT(6),
    PIPE_DIRTY_STREAM_OUTPUT = BIT(7),
    PIPE_DIRTY_QUERIES = BIT(8),
    PIPE_DIRTY_CONSTANTS = BIT(9), /* shifted left by the stage */
    PIPE_DIRTY_TEXTURES = BIT(15), /* shifted left by the stage */
    PIPE_DIRTY_STORAGE = BIT(21),  /* with the images, of all stages */
    PIPE_DIRTY_ALL = BIT(22) - 1,
};

struct pipe_shader;
struct pipe_query;

struct pipe_draw_state {
    uint32_t dirty; /* enum pipe_dirty */
    /* By stage. Only the vertex shader is required. Draws are of patches if, and only if, there
     * is an evaluation shader. Without a primitive shader every polygon is kept and faces front.
     * A varying that the previous stage does not write reads as 0. */
    struct pipe_shader *shaders[IR_STAGE_KERNEL];
    struct pipe_framebuffer framebuffer;
    struct pipe_blend_state blend;
    struct pipe_depth_stencil_state depth_stencil;
    struct pipe_rasterizer_state rasterizer;
    uint32_t polygon_stipple[32]; /* row y % 32, bit x % 32 */
    struct pipe_patch patch;
    struct pipe_view views[PIPE_MAX_VIEWPORTS]; /* only the first, unless a shader chooses */
    struct pipe_vertex_element elements[PIPE_MAX_VERTEX_ELEMENTS]; /* by shader input */
    struct pipe_constant_buffer constants[PIPE_RESOURCE_STAGES][PIPE_MAX_CONSTANT_BUFFERS];
    struct pipe_texture textures[PIPE_RESOURCE_STAGES][PIPE_MAX_TEXTURES];
    struct pipe_stream_output *stream_output; /* NULL for none */
    uint32_t active_queries; /* bit mask over those of `queries` that are not NULL */
    struct pipe_query *queries[PIPE_QUERY_TYPE_COUNT]; /* those that draws add to */
    struct pipe_storage_buffer storage[PIPE_RESOURCE_STAGES][PIPE_MAX_STORAGE_BUFFERS];
    struct pipe_image images[PIPE_RESOURCE_STAGES][PIPE_MAX_IMAGES];
};

static inline void pipe_set_query(struct pipe_draw_state *state, enum pipe_query_type type,
                                  struct pipe_query *query)
{
    if (state->queries[type] == query)
        return;
    state->queries[type] = query;
    state->active_queries = (state->active_queries & ~BIT(type)) | (query ? BIT(type) : 0);
    state->dirty |= PIPE_DIRTY_QUERIES;
}
