/* The memory that C code and generated kernels share. Kernels address it by offsetof.
 *
 * Keys (lower/lower.h) hold what changes a kernel's code; these structs hold the values. */
#pragma once

#include "engine.h"
#include "pipe_state.h"
#include "u_simd.h"

/* Resources */

/* Each pointer is that of offset 0, and is good for one window of struct buffer_reads. */
struct buffer_binding {
    const uint8_t *data, *indexed;
    uint32_t size; /* at least 4, and at least the end of the fixed window */
};

/* Byte offsets by level, pointing inside any border. Twice as long as a lookup reads, so that a
 * binding can start at any level. */
struct level_table {
    int32_t offset[32], row_stride[32], layer_stride[32];
};

struct texture_binding {
    const uint8_t *data;
    const int32_t *levels; /* into a level_table's `offset`, at the first level */
    int32_t size[3];       /* of the first level */
    int32_t last_level;    /* counted from the first */
    int32_t samples, sample_stride;
    float lod_bias, min_lod, max_lod, max_anisotropy;
    uint32_t border[4]; /* the border colour, packed like a texel */
};

/* By x, y, layer and sample. Its texels are one of the stage's memories. */
struct image_binding {
    uint32_t size[4];
    int32_t stride[4];
};

/* Every shader kernel's arguments start with this. The arrays hold only what the shader uses. */
struct stage_bindings {
    struct launch_memories memories; /* storage buffers, and then images */
    const struct image_binding *images;
    const struct buffer_binding *buffers;
    const struct texture_binding *textures;
};

/* Elements `first` to `first + count - 1` exist. `data` is always readable. */
struct element_binding {
    const uint8_t *data;
    uint32_t stride, first, count, divisor;
};

/* Compute */

struct compute_arguments {
    struct stage_bindings bindings;
    uint32_t first_group[3], group_count[3];
    uint32_t lane_count; /* without padding */
};

/* Geometry */

enum {
    BATCH_PRIMITIVES = 4096,
    BATCH_VERTICES = 3 * BATCH_PRIMITIVES,
    BATCH_PADDING = 16, /* kernels round their lane count up */
    VERTEX_CAPACITY = BATCH_VERTICES + BATCH_PADDING,
    PRIMITIVE_CAPACITY = BATCH_PRIMITIVES + BATCH_PADDING,
    MAX_CORNERS = 6,
    SUBPIXELS = 1 << PIPE_SUBPIXEL_BITS,
    /* Window coordinates within this band need no clipping: differences fit in 23 bits, so floats
     * hold them exactly, and an edge function varies by less than 2^30 across a tile. */
    GUARD_CENTER = PIPE_MAX_TEXTURE_SIZE / 2,
    GUARD_RADIUS = PIPE_MAX_TEXTURE_SIZE - 1024,
};

enum clip_code {
    CLIP_LEFT = BIT(0),
    CLIP_RIGHT = BIT(1),
    CLIP_BOTTOM = BIT(2),
    CLIP_TOP = BIT(3),
    CLIP_NEAR = BIT(4),
    CLIP_FAR = BIT(5),
    CLIP_GUARD = BIT(6), /* outside the guard band, behind the eye or not a number */
    CLIP_SIDES = CLIP_LEFT | CLIP_RIGHT | CLIP_BOTTOM | CLIP_TOP,
};

struct raster_vertex {
    int32_t x; /* subpixels << 8 | enum clip_code */
    int32_t y; /* subpixels << 8 | the clip distances that are negative */
    float z, inverse_w;
};

/* The components of IR_SLOT_MISC, and the location that follows them. */
enum { MISC_VIEWPORT = 4 * (IR_SLOT_VIEWPORT - IR_SLOT_MISC), MISC_COUNT };

/* What set-up needs of a batch's vertices. Varyings go straight to the scene instead. */
struct vertex_arrays {
    struct raster_vertex raster[VERTEX_CAPACITY];
    float position[4][VERTEX_CAPACITY];
    float distance[PIPE_MAX_CLIP_DISTANCES][VERTEX_CAPACITY];
    uint32_t misc[MISC_COUNT][VERTEX_CAPACITY];
};

/* The arguments of the kernels that make vertices start with this. */
struct vertex_stage_arguments {
    struct stage_bindings bindings;
    uint8_t *varyings;
    struct vertex_arrays *arrays; /* these two only for the last stage */
    struct pipe_viewport viewport;
};

struct vertex_arguments {
    struct vertex_stage_arguments common;
    const struct element_binding *elements; /* only those that the shader uses */
    const uint32_t *ids;                    /* what the elements are fetched by */
    const uint32_t *vertex_ids;             /* what the shader sees */
    uint32_t lane_count;
    uint32_t instance, first_instance;
    uint32_t base_vertex, draw_id;
};

/* Each array holds the patches one after another. */
struct control_arguments {
    struct stage_bindings bindings;
    const uint8_t *inputs;
    const uint32_t *ids;
    uint8_t *points, *values; /* the outputs of each control point, and of the whole patch */
    uint32_t patch_vertices, lane_count;
};

/* The patch that four lanes of an evaluation kernel belong to. */
struct patch_quad {
    uint32_t points, values; /* byte offsets */
    uint32_t id;
    uint32_t end; /* lanes from here on are padding */
};

struct domain_batch {
    float u[VERTEX_CAPACITY], v[VERTEX_CAPACITY];
    struct patch_quad quads[VERTEX_CAPACITY / 4];
    uint32_t count;
};

struct evaluation_arguments {
    struct vertex_stage_arguments common;
    const struct domain_batch *batch;
    const uint8_t *points, *values;
    uint32_t patch_vertices;
};

/* What a geometry shader notes with each vertex. */
enum vertex_tag { TAG_CONTINUES_STRIP = BIT(0), TAG_STREAM_SHIFT = 1 };

/* Lane n runs invocation `first + n`, counting through all those of each primitive in turn. It
 * writes its vertices from n * max_vertices on. */
struct geometry_arguments {
    struct vertex_stage_arguments common;
    const uint8_t *inputs;
    const uint32_t *corners; /* a [MAX_CORNERS][PRIMITIVE_CAPACITY] array of vertex slots */
    const uint32_t *ids;     /* by primitive */
    uint32_t *emitted;       /* by lane */
    uint32_t *tags;          /* by vertex */
    uint32_t first, lane_count;
};

enum cull_status { CULL_KEEP = BIT(0), CULL_FRONT = BIT(1), CULL_CLIP = BIT(2) };

struct cull_results {
    uint32_t status[PRIMITIVE_CAPACITY]; /* enum cull_status; 0 for a dropped triangle */
    uint32_t low[PRIMITIVE_CAPACITY], high[PRIMITIVE_CAPACITY]; /* inclusive, as x | y << 16 */
    float inverse_area[PRIMITIVE_CAPACITY]; /* of the parallelogram, in subpixels */
};

/* The pixels that a range of subpixels can cover run from (min + low) >> 8 to (max + high) >> 8. */
struct sample_margin {
    int32_t low, high;
};

struct cull_arguments {
    const struct vertex_arrays *arrays;
    const uint32_t *corners;
    struct cull_results *results;
    struct pipe_rect bounds;
    struct sample_margin margin;
    float orientation; /* negative when the viewport mirrors */
};

/* Fragments */

enum primitive_flag {
    PRIMITIVE_FRONT = BIT(0),
    PRIMITIVE_LINE = BIT(1),
    PRIMITIVE_POINT = BIT(2),
    /* Neither of these two means a triangle. */
    PRIMITIVE_PARALLELOGRAM = BIT(3), /* the three corners and the one opposite corner 1 */
    PRIMITIVE_STRIPE = BIT(4),        /* a parallelogram whose ends are left to `low` and `high` */
    PRIMITIVE_CLEAR = BIT(5),         /* the first vertex is a struct tile_clear */
    PRIMITIVE_STATE_SHIFT = 12, /* four bits say which of its slice's fragment states it has */
    PRIMITIVE_SLICE_SHIFT = 16, /* the high bits say which slice of its job made it */
};

/* The four values that are affine in window coordinates. */
enum { PLANE_INVERSE_W, PLANE_WEIGHT1, PLANE_WEIGHT2, PLANE_Z };

/* A point, line or triangle, ready for the tiles. A varying is v0 + (v1 - v0) * b1 + (v2 - v0) *
 * b2, where b = weight / inverse_w, so set-up and clipping never touch varyings. Points and lines
 * repeat a vertex, and a point's weights are its sprite coordinates. */
struct primitive {
    const uint8_t *vertices[4]; /* the last is the provoking vertex */
    float4 origin, ddx, ddy;
    float origin_x, origin_y;
    uint32_t flags; /* enum primitive_flag */
    uint32_t id;
    int32_t x[3], y[3];       /* counter-clockwise, in subpixels */
    uint16_t low[2], high[2]; /* the inclusive range of pixels to look at */
};

/* A tile is a set of planes of 32-bit words, each stored once per sample. Within a plane come rows
 * of 4x4 blocks, within a block four 2x2 quads, within a quad its lanes. */
enum {
    TILE_SIZE = 64,
    TILE_BLOCKS = TILE_SIZE * TILE_SIZE / 16,
    PLANE_BYTES = 4 * TILE_SIZE * TILE_SIZE + 320, /* padded, so planes use different cache sets */
    DEPTH_PLANE = 0,
    STENCIL_PLANE,
    FIRST_COLOR_PLANE,
    MAX_PLANES = FIRST_COLOR_PLANE + 4 * PIPE_MAX_COLOR_BUFFERS,
};

struct quad {
    const struct primitive *primitive;
    uint32_t place; /* QUAD_PLACE */
    uint32_t mask;  /* bit 4 * sample + lane; when shading by sample, just bit `lane` */
};

/* The bytes into a plane, and the first pixel within the tile. Places add up member by member. */
enum { QUAD_OFFSET_MASK = 0xffff, QUAD_X_SHIFT = 16, QUAD_Y_SHIFT = 24 };
#define QUAD_PLACE(offset, x, y) ((offset) | (x) << QUAD_X_SHIFT | (y) << QUAD_Y_SHIFT)

struct fragment_constants {
    float depth_min, depth_max;
    float blend_color[4];
    uint32_t stencil_reference[2], stencil_value_mask[2], stencil_write_mask[2];
    uint32_t writable_bits;
};

struct fragment_arguments {
    struct stage_bindings bindings;
    const struct fragment_constants *constants;
    const struct quad *quads;
    uint8_t *tile;
    uint32_t *samples_passed;   /* by lane */
    float lane_x[4], lane_y[4]; /* the pixel centres of the tile's first quad */
    uint32_t lane_bits[4];      /* 1, 2, 4, 8 */
    uint32_t sample; /* when shading by sample; `tile` then starts at that sample's planes */
};

/* In subpixels from the pixel's centre. */
struct sample_offset {
    int8_t x, y;
};

/* The standard patterns of Direct3D and Vulkan. */
static inline const struct sample_offset *sample_offsets(unsigned samples)
{
    static const struct sample_offset patterns[] = {
        /* 1 */ {0, 0},
        /* 2 */ {64, 64},   {-64, -64},
        /* 4 */ {-32, -96}, {96, -32},   {-96, 32}, {32, 96},
        /* 8 */ {16, -48},  {-16, 48},   {80, 16},  {-48, -80},
        {-80, 80},          {-112, -16}, {48, 112}, {112, -112},
    };
    return &patterns[samples - 1];
}

static inline unsigned format_words(enum pipe_format format)
{
    return DIV_ROUND_UP(pipe_formats[format].block_bytes, 4);
}

/* Linear 8-bit colour, which several steps have a quicker way for. */
static inline bool format_has_byte_channels(enum pipe_format format)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    return info->array_bits == 8 && info->type == PIPE_CHANNEL_UNORM && !info->srgb;
}

/* What turns a depth into its plane's integer; 0 where the plane holds the float's own bits. */
static inline float depth_scale(enum pipe_format format)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    const struct pipe_channel *channel = &info->channels[info->swizzle[0]];
    return channel->type == PIPE_CHANNEL_FLOAT ? 0 : (float)(BIT(channel->bits) - 1);
}

/* The bits of each word that a mask of components (bit 0 is red) lets through. Bits that hold no
 * component are always writable. */
void format_write_masks(enum pipe_format format, unsigned components, uint32_t masks[4]);
