/* Turns a shader and the state around it into a kernel of primitive IR operations.
 *
 * A key holds all that a kernel's code depends on, and is compared as bytes: zero it first, and
 * leave zero what does not apply. Its samplers come last, one for each texture that the shader
 * uses and then one for each of its memories, and only those count towards its size. */
#pragma once

#include "kernel_abi.h"
#include "shader.h"

enum { MAX_SAMPLER_KEYS = PIPE_MAX_TEXTURES + PIPE_MAX_STORAGE_BUFFERS + PIPE_MAX_IMAGES };

/* An image has only the format and `aliased`, and a storage buffer only the latter. */
struct sampler_key {
    uint16_t format; /* PIPE_FORMAT_NONE when nothing is bound */
    uint8_t swizzle[4];
    uint8_t wrap[3];
    uint8_t min_filter, mag_filter, mip_filter;
    uint8_t compare;
    bool compare_enabled : 1, seamless_cube : 1, anisotropic : 1;
    bool has_border : 1;   /* the image has border texels of its own */
    bool adjusts_lod : 1;  /* the bias or the LOD limits have an effect */
    bool aliased : 1;      /* the shader only reads it, but writes its resource through another */
    uint8_t reduction : 2; /* enum pipe_reduction */
};

/* How the outputs of a stage before the rasterizer are stored. */
struct output_key {
    struct varying_layout layout;
    bool rasterized; /* the last stage also fills the vertex_arrays */
    bool depth_clamp, depth_zero_to_one;
    uint8_t clip_distances;
};

enum element_rate { ELEMENT_PER_VERTEX, ELEMENT_PER_INSTANCE, ELEMENT_CONSTANT };

struct element_key {
    uint16_t format : 14;
    uint16_t rate : 2; /* enum element_rate */
};

/* For every stage before the rasterizer. */
struct vertex_stage_key {
    uint64_t shader;
    struct output_key output;
    union {
        struct element_key elements[PIPE_MAX_VERTEX_ELEMENTS]; /* of a vertex shader */
        struct varying_layout patch_layout;                    /* of a control shader */
    };
    struct sampler_key samplers[MAX_SAMPLER_KEYS];
};

struct compute_key {
    uint64_t shader;
    struct sampler_key samplers[MAX_SAMPLER_KEYS];
};

struct cull_key {
    uint64_t shader;
    bool solid; /* a triangle that covers no sample may be dropped */
    bool multisample;
};

struct stencil_key {
    uint8_t compare, fail, depth_fail, pass;
};

struct color_key {
    uint16_t format;
    struct pipe_blend_target blend;
};

struct fragment_key {
    uint64_t shader;
    struct varying_layout layout;
    uint64_t sprite_slots;
    struct color_key colors[PIPE_MAX_COLOR_BUFFERS];
    uint16_t depth_format; /* PIPE_FORMAT_NONE unless the kernel tests depth */
    uint8_t depth_compare;
    bool depth_write, stencil_test;
    struct stencil_key stencil[2];
    uint8_t samples;
    bool multisample;   /* coverage and depth differ by sample */
    bool per_sample;    /* a launch is for one sample of its pixels */
    bool one_primitive; /* for all quads of a launch, so its values are uniform; the same bits */
    bool discards;      /* false also where the uniforms rule it out */
    bool alpha_to_coverage, alpha_to_one, counts_samples;
    bool logic_op_enabled, protects_bits;
    uint8_t logic_op;
    bool flat_colors, point_t_downwards, point_smooth, line_smooth;
    struct sampler_key samplers[MAX_SAMPLER_KEYS];
};

/* Each returns a kernel that is still to be prepared, or NULL when memory runs out. The primitive
 * and fragment shaders may be NULL. */
typedef struct ir_program *lower_fn(const struct pipe_shader *shader, const void *key);
lower_fn lower_vertex_kernel, lower_control_kernel, lower_evaluation_kernel, lower_geometry_kernel,
    lower_cull_kernel, lower_fragment_kernel, lower_compute_kernel;

/* A launch of a compute kernel holds this many work groups, neighbours along x, of so many lanes.
 */
uint32_t compute_groups_in_launch(const struct pipe_shader *shader);
uint32_t compute_group_lanes(const struct pipe_shader *shader);

/* Whether a fragment's depth and coverage are known only after its shader has run. */
bool fragment_decides_coverage(const struct pipe_shader *shader, const struct fragment_key *key);
/* Whether the depth and stencil tests must wait for the shader. */
bool fragment_tests_late(const struct pipe_shader *shader, const struct fragment_key *key);
