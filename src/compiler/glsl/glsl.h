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
    bool separable; /* its stages may meet those of other programs */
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

/* The lists of what is active in a program: OpenGL 4.6, section 7.3.1. */
enum glsl_interface {
    GLSL_UNIFORMS,
    GLSL_UNIFORM_BLOCKS,
    GLSL_BUFFER_VARIABLES,
    GLSL_STORAGE_BLOCKS,
    GLSL_COUNTER_BUFFERS,
    GLSL_INPUTS,  /* of the first stage */
    GLSL_OUTPUTS, /* of the last */
    GLSL_FEEDBACK_VARYINGS,
    GLSL_FEEDBACK_BUFFERS,
    GLSL_SUBROUTINES, /* plus the stage, like the next; an unused index has an empty name */
    GLSL_SUBROUTINE_UNIFORMS = GLSL_SUBROUTINES + GLSL_STAGE_COUNT,
    GLSL_INTERFACE_COUNT = GLSL_SUBROUTINE_UNIFORMS + GLSL_STAGE_COUNT,
};

/* An entry of one of those lists. A variable is a scalar, vector, matrix or opaque type, or a plain
 * array of one. Each element of an array of blocks is a block, named "b[1]".
 *
 * In the default block, values are tightly packed words and matrices are column-major. A bool is 0
 * or 1, and a sampler or an image is the number of its unit. */
struct glsl_resource {
    const char *name;      /* "s[1].m"; empty for a buffer */
    uint32_t gl_type;      /* GL_FLOAT_VEC3 and so on, or 0 */
    uint32_t size;         /* elements of a variable, 0 if its buffer decides; bytes of a buffer */
    uint8_t base;          /* enum glsl_base_type */
    uint8_t rows, columns; /* a vec3 has 3 rows and 1 column */
    uint8_t stages;        /* a bit for each that uses it */
    bool subscripted;      /* an array, whose name the API ends with "[0]" */
    bool built_in, row_major, patch;

    int32_t location; /* -1 for none; an attribute's input is SHADER_INPUT_GENERIC0 + location */
    uint8_t component;
    uint8_t index; /* fragment outputs: 1 for the second source of blending */

    int32_t buffer; /* the index of its block, counter buffer or feedback buffer, or -1 */
    uint32_t offset, array_stride, matrix_stride; /* bytes; a stride that does not apply is 0 */
    uint32_t top_level_size, top_level_stride;    /* of buffer variables */

    uint32_t binding; /* of a block or buffer; the initial one */
    uint32_t member_count;
    const uint32_t *members; /* the indices of its variables, or of the subroutines that fit it */
};

struct glsl_resource_list {
    const struct glsl_resource *items;
    uint32_t count;
};

struct glsl_feedback_component {
    uint8_t location; /* 4 * slot + component, in the last stage before the rasterizer */
    uint8_t buffer;
    uint16_t offset; /* bytes into a vertex */
};

struct glsl_feedback {
    const struct glsl_feedback_component *components;
    uint32_t varying_count, component_count;
    uint32_t strides[SHADER_MAX_FEEDBACK_BUFFERS]; /* bytes; 0 for an unused buffer */
    uint8_t streams[SHADER_MAX_FEEDBACK_BUFFERS];  /* the vertex stream that each records */
};

/* What one of a stage's textures or images stands for. */
struct glsl_sampler {
    uint32_t offset;  /* of the word in the default block that holds the unit */
    uint32_t gl_type; /* GL_SAMPLER_2D and so on */
    uint8_t target;   /* enum ir_texture_target */
    uint8_t base;     /* of the texels: GLSL_FLOAT, GLSL_INT or GLSL_UINT */
    bool shadow;
};

/* A user-defined input or output, as one vertex or one patch has it. It is a scalar, vector or
 * matrix, or a plain array of one, and its words lie side by side in the IR. */
struct glsl_varying {
    const char *name; /* "Block.s[1].m" */
    uint32_t gl_type;
    uint32_t words;
    uint8_t column_words; /* each column or vector starts a new location */
    int8_t location;      /* as declared, or -1 */
    uint8_t component;
    uint8_t packed;    /* the IR's 4 * slot + component for its first word; 0 if it is never used */
    uint8_t precision; /* 0, or from 1 for lowp to 3 for highp */
    bool patch, flat, in_block;
};

struct glsl_varyings {
    const struct glsl_varying *items; /* sorted by name */
    uint32_t count;
};

struct glsl_stage {
    struct ir_program *ir; /* NULL if the program has no such stage; ir_optimize has not run */
    /* Where a separable program meets another. Its own stages are joined already. */
    struct glsl_varyings inputs, outputs;

    const struct glsl_sampler *samplers, *images;
    /* For SHADER_BUFFER_BLOCK0 + i and SHADER_STORAGE_BLOCK0 + i, an index into the program's. */
    const uint32_t *blocks, *storage_blocks;
    const struct shader_state *state;    /* the contents of SHADER_BUFFER_STATE */
    const uint32_t *default_subroutines; /* the first contents of SHADER_BUFFER_SUBROUTINES */
    uint32_t sampler_count, image_count, block_count, storage_block_count, state_count;
    uint32_t subroutine_location_count, counter_count;
    uint32_t counter_bindings; /* bit b: it uses SHADER_STORAGE_COUNTERS0 + b */

    uint8_t clip_distance_count; /* the size of gl_ClipDistance if the stage writes it, else 0 */
    bool writes_clip_vertex, writes_point_size;
    bool writes_frag_color; /* as IR_SLOT_COLOR0; it is meant for every draw buffer */
};

struct glsl_range {
    uint32_t first, count;
};

/* All but `linked` and `log` is zero when linking failed. */
struct glsl_program {
    bool linked, separable;
    bool es;
    uint16_t version;   /* the highest among its shaders */
    uint8_t stage_mask; /* a bit for each stage that it has */
    const char *log;    /* never NULL */
    struct glsl_stage stages[GLSL_STAGE_COUNT];
    struct glsl_resource_list resources[GLSL_INTERFACE_COUNT];
    struct glsl_feedback feedback;

    uint32_t location_count;                 /* of uniforms: one more than the highest */
    const struct glsl_range *idle_locations; /* that shaders chose for inactive uniforms */
    uint32_t idle_location_count;

    /* The first contents of SHADER_BUFFER_UNIFORMS, which is the same buffer in every stage. */
    const uint32_t *initial_values;
    uint32_t default_block_size; /* bytes */
};

/* Whether a program may have no shaders at all is for the caller to say: here it links. */
struct glsl_program *glsl_link(const struct glsl_link_options *options);
/* Frees the stages' IR too. */
void glsl_program_free(struct glsl_program *program);

/* The words that gl_SkipComponents1 and its like leave out, 0 for gl_NextBuffer, and else -1. */
int glsl_feedback_marker_size(const char *name);

/* The stage among these that feeds the rasterizer and transform feedback; -1 if there is none. */
static inline int glsl_last_vertex_stage(unsigned stage_mask)
{
    unsigned before = stage_mask & (BIT(IR_STAGE_FRAGMENT) - 1);
    return before ? 31 - __builtin_clz(before) : -1;
}

/* For each location that a stage reads, the one that the stage before it writes. */
struct glsl_wiring {
    uint8_t vertex[4 * IR_SLOT_COUNT], patch[4 * IR_PATCH_SLOT_COUNT];
};

/* Joins the stages of two programs, by location where the input has one, and else by name. Inputs
 * without an output read zero. False if the consumer's IR is right as it stands. */
bool glsl_wire(const struct glsl_varyings *outputs, const struct glsl_varyings *inputs,
               struct glsl_wiring *wiring);
/* A copy of the consumer that reads the producer's locations. NULL when memory runs out. */
struct ir_program *glsl_rewire(const struct ir_program *consumer, const struct glsl_wiring *wiring);
/* The first varying that has no exact counterpart (OpenGL ES 3.2, section 7.4.1), or NULL. */
const struct glsl_varying *glsl_find_mismatch(const struct glsl_varyings *outputs,
                                              const struct glsl_varyings *inputs);
