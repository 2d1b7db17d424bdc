/* The GLSL compiler: source text to checked shaders, and shaders to a linked program in the IR.
 *
 * Shaders and programs are immutable once returned, so threads may share them, and a program keeps
 * no pointer into its shaders or its link options. Both calls set the floating-point mode
 * themselves, and return NULL only when memory runs out. */
#pragma once

#include "shader_abi.h"

enum { GLSL_STAGE_COUNT = IR_STAGE_COMPUTE + 1 };

/* What the context accepts. Versions are written as in #version; 0 means none. */
struct glsl_options {
    uint16_t max_version;    /* desktop GLSL; 0 in an ES context */
    uint16_t max_es_version; /* 100 or 300 */
    bool compatibility;      /* the context has the compatibility profile's state */
    /* Whether the context offers an extension, such as "GL_ARB_gpu_shader5", to a desktop or an ES
     * shader. NULL offers all that the compiler knows. */
    bool (*has_extension)(const void *context, const char *name, bool es);
    const void *context;
};

struct glsl_shader;

/* `text` is the shader's strings joined; it needs no terminator and is not kept. */
struct glsl_shader *glsl_compile(const struct glsl_options *options, enum ir_stage stage,
                                 const char *text, size_t length);
bool glsl_shader_compiled(const struct glsl_shader *shader);
/* Never NULL. */
const char *glsl_shader_log(const struct glsl_shader *shader);
void glsl_shader_free(struct glsl_shader *shader);

/* A location that the application asked for. Each name appears once. */
struct glsl_binding {
    const char *name;
    uint32_t location;
    uint32_t index; /* fragment outputs: 1 for the second source of blending */
};

struct glsl_link_options {
    const struct glsl_shader *const *shaders; /* NULL stands for one that was never compiled */
    const struct glsl_binding *attributes, *outputs;
    const char *const *feedback_varyings;
    uint32_t shader_count, attribute_count, output_count, feedback_count;
    bool feedback_separate;
};

enum glsl_base_type {
    GLSL_FLOAT,
    GLSL_INT,
    GLSL_UINT,
    GLSL_DOUBLE,
    GLSL_INT64,
    GLSL_UINT64,
    GLSL_BOOL,
    GLSL_SAMPLER,
    GLSL_IMAGE,
    GLSL_COUNTER,
    GLSL_SUBROUTINE,
};

/* A scalar, vector, matrix or sampler, or an array of one, as the GL API lists it. */
struct glsl_resource {
    const char *name;      /* "s[1].m"; the API appends "[0]" if it is an array */
    uint32_t gl_type;      /* GL_FLOAT_VEC3 and so on */
    uint32_t array_length; /* 0 if not an array */
    uint8_t base;          /* enum glsl_base_type */
    uint8_t rows, columns; /* a vec3 has 3 rows and 1 column */
};

/* In the default block, values are tightly packed words and matrices are column-major. A bool is 0
 * or 1, and a sampler is the number of its texture unit. */
struct glsl_uniform {
    struct glsl_resource resource;
    bool built_in;  /* gl_ state: it is listed, but has no location and no storage */
    bool row_major; /* only matrices in named blocks */
    uint8_t stages; /* bit per enum ir_stage */
    int32_t block;  /* index into glsl_program.blocks, or -1 for the default block */
    uint32_t offset, array_stride, matrix_stride; /* bytes; a stride that does not apply is 0 */
};

/* Each element of an array of blocks is a block, named "b[1]". */
struct glsl_block {
    const char *name;
    uint32_t size;                         /* bytes */
    uint32_t binding;                      /* the initial one */
    uint32_t first_uniform, uniform_count; /* the elements of an array share their uniforms */
    uint8_t stages;
};

/* An attribute or a fragment output. Built-in ones are listed too, with location -1. */
struct glsl_interface_variable {
    struct glsl_resource resource;
    int32_t location; /* attributes: the vertex input is SHADER_INPUT_GENERIC0 + location */
    uint32_t index;
};

struct glsl_feedback_component {
    uint8_t location; /* 4 * slot + component, in the last stage before the rasterizer */
    uint8_t buffer;
    uint16_t offset; /* bytes into a vertex */
};

struct glsl_feedback {
    const struct glsl_resource *varyings; /* in the order asked for, named exactly as asked */
    const struct glsl_feedback_component *components;
    uint32_t varying_count, component_count;
    uint32_t strides[SHADER_MAX_FEEDBACK_BUFFERS]; /* bytes; 0 for an unused buffer */
};

/* What one of a stage's textures (ir_texture_info.unit) stands for. */
struct glsl_sampler {
    uint32_t offset;  /* of the word in the default block that holds the texture unit */
    uint32_t gl_type; /* GL_SAMPLER_2D and so on */
    uint8_t target;   /* enum ir_texture_target */
    uint8_t base;     /* of the texels: GLSL_FLOAT, GLSL_INT or GLSL_UINT */
    bool shadow;
};

struct glsl_stage {
    struct ir_program *ir; /* NULL if the program has no such stage; ir_optimize has not run */
    const struct glsl_sampler *samplers;
    const uint32_t *blocks; /* buffer SHADER_BUFFER_BLOCK0 + i is glsl_program.blocks[blocks[i]] */
    const struct shader_state *state; /* the contents of SHADER_BUFFER_STATE */
    uint32_t sampler_count, block_count, state_count;
    uint8_t clip_distance_count; /* the size of gl_ClipDistance if the stage writes it, else 0 */
    bool writes_clip_vertex, writes_point_size;
    bool writes_frag_color; /* as IR_SLOT_COLOR0; it is meant for every draw buffer */
};

/* All but `linked` and `log` is zero when linking failed. Only what is active is listed. */
struct glsl_program {
    bool linked;
    bool es;
    uint16_t version; /* the highest among its shaders */
    const char *log;  /* never NULL */
    struct glsl_stage stages[GLSL_STAGE_COUNT];

    const struct glsl_uniform *uniforms;
    const struct glsl_block *blocks;
    const struct glsl_interface_variable *attributes, *outputs;
    uint32_t uniform_count, block_count, attribute_count, output_count;
    struct glsl_feedback feedback;

    /* The first contents of SHADER_BUFFER_UNIFORMS, which is the same buffer in every stage. */
    const uint32_t *initial_values;
    uint32_t default_block_size; /* bytes */
};

/* Shaders from an ES context need both a vertex and a fragment stage. Whether a program may have
 * no shaders at all is for the caller to say: here it links. */
struct glsl_program *glsl_link(const struct glsl_link_options *options);
/* Frees the stages' IR too. */
void glsl_program_free(struct glsl_program *program);
