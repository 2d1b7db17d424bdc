/* The intermediate representation of shaders and of the kernels that the driver makes from them.
 *
 * A program describes one lane. It is a flat array of instructions; a value is the index of the
 * instruction that computes it, and index 0 is a placeholder, so IR_NONE is never a value. Values
 * are scalars in SSA form. There are no phis: what crosses control flow goes through variables.
 * Control flow is structured, and a value is visible from its definition to the end of the
 * construct (or `if` arm) that holds it. Constants and variables are visible everywhere after
 * their definition. Shaders have no calls, and kernels have those of ir_calls.h.
 *
 * Shaders use the operations before IR_OP_ARGUMENTS; kernels use all but the stage operations.
 * A finished program is immutable, and passes make new ones. */
#pragma once

#include "ir_ops.h"
#include "u_macros.h"

#include <stdio.h>

typedef uint32_t ir_value;
#define IR_NONE ((ir_value)0)

/* A word is 32 bits and a long 64; the operation decides whether they are a real number or an
 * integer. Longs live in arithmetic, selects and variables: memory, inputs and outputs hold words.
 */
enum ir_type { IR_TYPE_VOID, IR_TYPE_BOOL, IR_TYPE_WORD, IR_TYPE_LONG, IR_TYPE_POINTER };

/* Over which lanes a value is known to be the same. A quad is four consecutive lanes. */
enum ir_rate { IR_RATE_UNIFORM, IR_RATE_QUAD, IR_RATE_LANE };

/* The stages of a draw come first, in order. */
enum ir_stage {
    IR_STAGE_VERTEX,
    IR_STAGE_TESS_CONTROL,
    IR_STAGE_TESS_EVALUATION,
    IR_STAGE_GEOMETRY,
    IR_STAGE_FRAGMENT,
    IR_STAGE_COMPUTE,
    IR_STAGE_PRIMITIVE, /* IR_SYSTEM_SIGNED_AREA in; IR_SLOT_KEEP and IR_SLOT_FRONT_FACING out */
    IR_STAGE_KERNEL,
};

/* In the comments, (a, b) are the sources and [a, b] the immediates. */
enum ir_op {
    IR_OP_NOP,
    IR_OP_CONSTANT, /* [bits]; a bool is 0 or 1 */
#define X(name, NAME, ...) IR_OP_##NAME,
    IR_ALU_OPS(X)
#undef X
        IR_OP_SELECT,    /* (condition, a, b): words, longs or bools */
    IR_OP_SHUFFLE_BYTES, /* (word) [pattern]: byte i is the source's byte (pattern >> 8i & 0xff),
                            or zero if that is 0x80 */
    IR_OP_QUAD_SWIZZLE,  /* (word) [pattern]: lane i of a quad gets lane (pattern >> 2i & 3) */
    IR_OP_QUAD_PERMUTE,  /* (word, index): each lane gets lane (index & 3) of its quad */
    IR_OP_RESULT,        /* (instruction) [n]: its nth result, n >= 1; itself is result 0 */

    IR_OP_VARIABLE,  /* [length, element type]: an array, zero at the start of the program */
    IR_OP_LOAD_VAR,  /* (variable, index): an index past the end, as unsigned, means the last */
    IR_OP_STORE_VAR, /* (variable, index, value, mask or IR_NONE) */

    IR_OP_IF, /* (condition) */
    IR_OP_ELSE,
    IR_OP_LOOP,  /* repeats until a break leaves it */
    IR_OP_BLOCK, /* runs once; gives `continue`, `return` and `switch` something to leave */
    IR_OP_END,   /* closes the innermost if, loop or block */
    IR_OP_BREAK, /* (loop or block, condition): goes on after that construct's end */

    /* Stage operations, which the driver lowers. */
    IR_OP_LOAD_INPUT,      /* (vertex or IR_NONE) [4 * slot + component, enum ir_interpolation] */
    IR_OP_LOAD_SYSTEM,     /* [enum ir_system_value] */
    IR_OP_STORE_OUTPUT,    /* (word) [4 * slot + component]; the last store counts */
    IR_OP_LOAD_BUFFER,     /* (byte offset) [constant buffer]; 0 outside the buffer */
    IR_OP_TEXTURE,         /* (enum ir_texture_source...) [struct ir_texture_info]; four results */
    IR_OP_DISCARD,         /* (condition); the lane goes on as a helper for derivatives */
    IR_OP_EMIT_VERTEX,     /* [stream] */
    IR_OP_END_PRIMITIVE,   /* [stream] */
    IR_OP_INTERPOLATE_AT,  /* (x, y: pixels from the centre) [as IR_OP_LOAD_INPUT] */
    IR_OP_SAMPLE_POSITION, /* (sample) [axis]: within the pixel, from 0 to 1 */
    /* A patch's outputs, which its control invocations share. With a vertex the location is one of
     * enum ir_slot, and without, one of enum ir_patch_slot. An evaluation shader loads only the
     * latter; it reads control points with IR_OP_LOAD_INPUT. */
    IR_OP_LOAD_PATCH,  /* (vertex or IR_NONE) [4 * slot + component] */
    IR_OP_STORE_PATCH, /* (vertex or IR_NONE, word) [4 * slot + component] */

    /* Stage operations on memory that shaders write. They keep their order, so a memory barrier
     * needs no instruction. Outside the memory, stores do nothing and results are zero. Helper
     * lanes never write. */
    IR_OP_LOAD_MEMORY,   /* (byte offset) [struct ir_memory_info] */
    IR_OP_STORE_MEMORY,  /* (byte offset, word) [struct ir_memory_info] */
    IR_OP_MEMORY_ATOMIC, /* (byte offset, word, comparand or IR_NONE) [struct ir_memory_info] */
    IR_OP_MEMORY_SIZE,   /* [struct ir_memory_info]: in bytes */
    /* An image's coordinates are (x, y, z, sample), or IR_NONE where they do not apply. The layer
     * follows the last axis, and a cube's faces are layers. */
    IR_OP_LOAD_IMAGE,   /* (coordinates) [struct ir_image_info]; four results */
    IR_OP_STORE_IMAGE,  /* (coordinates, r, g, b, a) [struct ir_image_info] */
    IR_OP_IMAGE_ATOMIC, /* (coordinates, word, comparand or IR_NONE) [struct ir_image_info] */
    IR_OP_IMAGE_SIZE,   /* [struct ir_image_info]: sizes and then layers, or cubes; samples last */
    IR_OP_BARRIER,      /* waits for the rest of the work group or the patch */

    /* Kernel operations. Pointers have uniform or quad rate, and offsets are signed bytes. Loads
     * are never masked, so their addresses must be valid in every lane; they need no alignment.
     * Only load_quad and load_lanes may read what the same launch stores, and only what their
     * own lane stored. */
    IR_OP_ARGUMENTS,    /* the launch's argument pointer */
    IR_OP_LANE_INDEX,   /* 0 to the launch's lane count - 1 */
    IR_OP_QUAD_INDEX,   /* lane index / 4, at quad rate */
    IR_OP_ANY,          /* (bool): uniform; true if it holds in any lane of a group that the
                           engine chooses, so no result may depend on it */
    IR_OP_LOOP_BUDGET,  /* the launch's, as ir_bound_loops.c uses it */
    IR_OP_ABANDON,      /* (uniform bool): ends the whole launch, unfinished */
    IR_OP_PASS,         /* (word) [parameter], for the next call; never masked */
    IR_OP_CALL,         /* (pointer) [function] */
    IR_OP_TAKE,         /* [result], of the last call */
    IR_OP_POINTER_ADD,  /* (pointer, offset of uniform or quad rate) */
    IR_OP_LOAD,         /* (pointer) [offset]: a word, at the pointer's rate */
    IR_OP_LOAD_POINTER, /* (pointer) [offset] */
    IR_OP_LOAD_QUAD,    /* (pointer) [offset]: lane i of a quad gets word i */
    IR_OP_STORE_QUAD,   /* (pointer, word, mask) [offset]; quads may share an address as long as
                           their masks do not overlap. Masked words may be rewritten unchanged. */
    IR_OP_LOAD_LANES,   /* (uniform pointer) [offset]: the word numbered by the lane index */
    IR_OP_STORE_LANES,  /* (uniform pointer, word, mask) [offset] */
    IR_OP_LOOKUP,       /* (uniform pointer, index) [offset]: word (index & 15) of a table of 16 */
    IR_OP_GATHER,       /* (uniform pointer, offset) [offset, n]: 1, 2 or 4 consecutive words */
    IR_OP_SCATTER,      /* (uniform pointer, offset, word, mask) [offset] */
    IR_OP_STORE_ROW,    /* (uniform pointer, x, y, z, w) [offset, stride]: four words at
                           lane index * stride; unmasked, so only under uniform control flow */
    /* For memory that shaders address freely. These are quickest where the lanes' offsets are
     * consecutive words, or equal. Reads and writes keep their order within a lane, and lanes that
     * are masked off touch nothing but, perhaps, the word at the pointer. */
    IR_OP_READ_CONSTANT, /* (uniform pointer, offset) [offset]: a gather of one word */
    IR_OP_READ,  /* (uniform pointer, offset, mask) [struct ir_access_info]; 0 where masked off */
    IR_OP_WRITE, /* (uniform pointer, offset, word, mask) [struct ir_access_info] */
    /* This, and a barrier, which waits for the whole launch, are for ir_phases.h alone. */
    IR_OP_ATOMIC, /* (offset or IR_NO_OFFSET, word, comparand or IR_NONE) [struct ir_atomic_info] */
    IR_OP_COUNT,
};

/* Varyings between stages. Vertex shader inputs are numbered by vertex element instead. */
enum ir_slot {
    IR_SLOT_POSITION,
    IR_SLOT_CLIP_DISTANCE0, /* distances 0 to 3 */
    IR_SLOT_CLIP_DISTANCE1, /* distances 4 to 7 */
    IR_SLOT_MISC,           /* components: enum ir_misc_component */
    IR_SLOT_VIEWPORT,       /* component 0: the viewport's index */
    IR_SLOT_VARYING0,       /* the driver gives these no meaning */
    IR_SLOT_COUNT = 64,

    /* Fragment shader outputs. */
    IR_SLOT_COLOR0 = 0,       /* to 7, one per colour buffer */
    IR_SLOT_SECOND_COLOR = 8, /* the second source of dual-source blending */
    IR_SLOT_DEPTH_STENCIL,    /* components: float depth, integer stencil, integer sample mask */

    /* Primitive shader outputs: component 0, zero or not. */
    IR_SLOT_KEEP = 0,
    IR_SLOT_FRONT_FACING,
};

/* What a patch has once, not for each control point. */
enum ir_patch_slot {
    IR_PATCH_OUTER_LEVELS,
    IR_PATCH_INNER_LEVELS,
    IR_PATCH_VARYING0,
    IR_PATCH_SLOT_COUNT = IR_PATCH_VARYING0 + 32,
};

/* Point size is a float and an edge flag is a float that is zero or not; the rest are integers. */
enum ir_misc_component {
    IR_MISC_POINT_SIZE,
    IR_MISC_EDGE_FLAG,
    IR_MISC_LAYER,
    IR_MISC_PRIMITIVE_ID
};

enum ir_interpolation {
    IR_INTERPOLATE_SMOOTH,
    IR_INTERPOLATE_FLAT,
    IR_INTERPOLATE_NO_PERSPECTIVE,
    IR_INTERPOLATE_COLOR,        /* smooth or flat, as the rasterizer state says */
    IR_INTERPOLATE_CENTROID = 4, /* a flag on any of the above */
    IR_INTERPOLATE_SAMPLE = 8,   /* likewise */
};

/* All are words. Window coordinates start at row 0 of the framebuffer. */
enum ir_system_value {
    IR_SYSTEM_VERTEX_ID,    /* with the index bias */
    IR_SYSTEM_INSTANCE_ID,  /* without the first instance */
    IR_SYSTEM_PRIMITIVE_ID, /* in a fragment shader, the geometry shader's if there is one */
    IR_SYSTEM_SIGNED_AREA,  /* positive when counter-clockwise; only its sign is meaningful */
    IR_SYSTEM_FRAG_X,       /* pixel centres are at halves */
    IR_SYSTEM_FRAG_Y,
    IR_SYSTEM_FRAG_Z,
    IR_SYSTEM_FRAG_W,       /* 1 / clip w */
    IR_SYSTEM_FRONT_FACING, /* 0 or 1 */
    IR_SYSTEM_POINT_S,
    IR_SYSTEM_POINT_T,
    IR_SYSTEM_COVERAGE, /* the covered fraction of the pixel for smooth primitives, else 1.0 */
    IR_SYSTEM_SAMPLE_ID,
    IR_SYSTEM_SAMPLE_COUNT, /* of the framebuffer; at least 1 */
    IR_SYSTEM_SAMPLE_MASK,  /* the samples that this invocation covers */
    IR_SYSTEM_HELPER,       /* 0 or 1 */
    IR_SYSTEM_LAYER,        /* in a fragment shader, like the next */
    IR_SYSTEM_VIEWPORT,
    IR_SYSTEM_INVOCATION_ID,  /* of a geometry or control shader */
    IR_SYSTEM_PATCH_VERTICES, /* that the stage is given */
    IR_SYSTEM_TESS_COORD,     /* three floats */
    IR_SYSTEM_LOCAL_INDEX = IR_SYSTEM_TESS_COORD + 3,
    IR_SYSTEM_LOCAL_ID,                                /* three */
    IR_SYSTEM_GROUP_ID = IR_SYSTEM_LOCAL_ID + 3,       /* three */
    IR_SYSTEM_GROUP_COUNT = IR_SYSTEM_GROUP_ID + 3,    /* three */
    IR_SYSTEM_BASE_VERTEX = IR_SYSTEM_GROUP_COUNT + 3, /* the index bias; 0 without indices */
    IR_SYSTEM_BASE_INSTANCE,
    IR_SYSTEM_DRAW_ID,
    IR_SYSTEM_PASSED_MASK, /* those of IR_SYSTEM_SAMPLE_MASK that passed the early tests */
    IR_SYSTEM_COUNT,
};

enum ir_texture_op {
    IR_TEXTURE_SAMPLE, /* implicit derivatives, optional bias; level 0 outside fragments */
    IR_TEXTURE_SAMPLE_LOD,
    IR_TEXTURE_SAMPLE_GRAD,
    IR_TEXTURE_FETCH,     /* integer coordinates, and level or sample; zero when outside */
    IR_TEXTURE_SIZE,      /* integer level in; sizes and then layers out, levels or samples last */
    IR_TEXTURE_GATHER,    /* one component of the four texels that a linear filter would read */
    IR_TEXTURE_QUERY_LOD, /* the level that IR_TEXTURE_SAMPLE would read, and its unclamped LOD */
};

enum ir_texture_target {
    IR_TARGET_1D,
    IR_TARGET_2D,
    IR_TARGET_3D,
    IR_TARGET_CUBE,
    IR_TARGET_RECT,
    IR_TARGET_1D_ARRAY,
    IR_TARGET_2D_ARRAY,
    IR_TARGET_CUBE_ARRAY,
    IR_TARGET_BUFFER,
    IR_TARGET_2D_MS,
    IR_TARGET_2D_MS_ARRAY,
    IR_TARGET_COUNT,
};

/* Sources that do not apply are IR_NONE. Projection is the shader's business. */
enum ir_texture_source {
    IR_TEXTURE_COORD,                         /* four; the layer follows the last axis */
    IR_TEXTURE_LOD = IR_TEXTURE_COORD + 4,    /* bias, level or sample */
    IR_TEXTURE_REFERENCE,                     /* used when the sampler compares */
    IR_TEXTURE_DDX,                           /* three */
    IR_TEXTURE_DDY = IR_TEXTURE_DDX + 3,      /* three */
    IR_TEXTURE_OFFSET = IR_TEXTURE_DDY + 3,   /* three, in texels */
    IR_TEXTURE_INDEX = IR_TEXTURE_OFFSET + 3, /* added to `unit`; past the end means the last */
    IR_TEXTURE_SOURCE_COUNT,
};

struct ir_texture_info {
    uint8_t op;         /* enum ir_texture_op */
    uint8_t target;     /* enum ir_texture_target */
    uint8_t unit;       /* index into the stage's textures */
    uint8_t component;  /* to gather */
    uint8_t unit_count; /* that IR_TEXTURE_INDEX chooses from; 0 without one */
};

/* Each returns what the word held before. */
enum ir_atomic {
    IR_ATOMIC_ADD,
    IR_ATOMIC_IMIN,
    IR_ATOMIC_IMAX,
    IR_ATOMIC_UMIN,
    IR_ATOMIC_UMAX,
    IR_ATOMIC_AND,
    IR_ATOMIC_OR,
    IR_ATOMIC_XOR,
    IR_ATOMIC_EXCHANGE,
    IR_ATOMIC_COMPARE_EXCHANGE,
    IR_ATOMIC_FADD,
    IR_ATOMIC_FMIN,
    IR_ATOMIC_FMAX,
    IR_ATOMIC_COUNT,
};

/* Whether what a series of them leaves in memory is the same in any order. */
static inline bool ir_atomic_commutes(enum ir_atomic kind)
{
    return kind <= IR_ATOMIC_XOR;
}

enum {
    IR_MAX_STORAGE_BUFFERS = 32,
    IR_MEMORY_SHARED = IR_MAX_STORAGE_BUFFERS, /* a work group's; it starts as zeros */
    IR_MAX_IMAGES = 32,
};

struct ir_memory_info {
    uint8_t unit;   /* index into the stage's storage buffers, or IR_MEMORY_SHARED */
    uint8_t atomic; /* enum ir_atomic */
    bool coherent;  /* declared to see what other invocations write: coherent, volatile, counters */
};

struct ir_image_info {
    uint8_t unit;   /* index into the stage's images, whose binding gives the format */
    uint8_t atomic; /* enum ir_atomic */
    bool coherent;
    uint8_t target; /* enum ir_texture_target */
};

/* `in_turn` marks the operations that launches do one after another, in their canonical order. */
struct ir_access_info {
    int32_t offset;
    uint8_t bytes; /* 4, or for a write the word's low 1 or 2 */
    bool in_turn;
};

struct ir_atomic_info {
    uint8_t memory; /* which of the launch's, unless it is the shared one */
    uint8_t kind;   /* enum ir_atomic */
    bool shared, in_turn;
};

#define IR_NO_OFFSET UINT32_MAX

enum { IR_MAX_SOURCES = IR_TEXTURE_SOURCE_COUNT };

struct ir_instr {
    uint8_t op;   /* enum ir_op */
    uint8_t type; /* enum ir_type */
    uint8_t rate; /* enum ir_rate; set in kernels that ir_prepare_kernel returned */
    uint8_t source_count;
    uint32_t first_source; /* index into ir_program.sources */
    union {
        uint32_t imm[2];  /* for code that treats all operations alike */
        uint64_t bits;    /* of a constant */
        uint32_t pattern; /* of a shuffle or a swizzle */
        uint32_t number;  /* of a result, system value, buffer, stream, function and so on */
        int32_t offset;   /* from the pointer, of every load and store in a kernel */
        struct {
            uint32_t length, type; /* enum ir_type */
        } variable;
        struct {
            uint32_t location, interpolation; /* 4 * slot + component; enum ir_interpolation */
        } varying;
        struct {
            int32_t offset;
            uint32_t words;
        } gather;
        struct {
            int32_t offset;
            uint32_t stride;
        } row;
        struct ir_texture_info texture;
        struct ir_memory_info memory;
        struct ir_image_info image;
        struct ir_access_info access;
        struct ir_atomic_info atomic;
    };
};

enum ir_primitive {
    IR_PRIMITIVE_POINTS = 1, /* the value is the vertex count */
    IR_PRIMITIVE_LINES,
    IR_PRIMITIVE_TRIANGLES,
    IR_PRIMITIVE_LINES_ADJACENCY,
    IR_PRIMITIVE_TRIANGLES_ADJACENCY = 6,
};

struct ir_geometry_info {
    uint8_t input, output; /* enum ir_primitive; lines and triangles go out as strips */
    uint16_t max_vertices;
    uint16_t invocations; /* 0 means 1 */
};

enum ir_domain { IR_DOMAIN_ISOLINES = 1, IR_DOMAIN_TRIANGLES, IR_DOMAIN_QUADS };
enum ir_spacing { IR_SPACING_EQUAL = 1, IR_SPACING_FRACTIONAL_EVEN, IR_SPACING_FRACTIONAL_ODD };

/* A control shader gives the first member, and an evaluation shader the rest. */
struct ir_tessellation_info {
    uint16_t output_vertices;
    uint8_t domain, spacing; /* enum ir_domain and ir_spacing */
    bool clockwise, points;
};

static inline enum ir_primitive ir_tessellation_output(const struct ir_tessellation_info *info)
{
    if (info->points)
        return IR_PRIMITIVE_POINTS;
    return info->domain == IR_DOMAIN_ISOLINES ? IR_PRIMITIVE_LINES : IR_PRIMITIVE_TRIANGLES;
}

/* Of any stage before the rasterizer. */
struct ir_vertex_info {
    /* Bit mask: the clip distances that only cull, and need no enabling. Cull distance i is
     * clip distance 7 - i. */
    uint16_t cull_distances;
};

struct ir_fragment_info {
    bool early_tests; /* depth and stencil come first, whatever the shader does */
    bool per_sample;  /* it runs for each sample, even if what asked for that is optimised away */
    uint16_t blend_equations; /* bit mask: the advanced equations that it may be drawn with */
};

struct ir_compute_info {
    uint16_t group_size[3];
    uint16_t shared_words;
};

/* What a shader declares about its stage. The other stages' members are zero. It is hashed as
 * bytes, so it has no padding. */
struct ir_modes {
    struct ir_vertex_info vertex;
    struct ir_geometry_info geometry;
    struct ir_tessellation_info tessellation;
    struct ir_fragment_info fragment;
    struct ir_compute_info compute;
};

struct ir_program {
    enum ir_stage stage;
    char name[48]; /* for people; no part of the program's identity */
    struct ir_modes modes;
    /* A kernel owns a list of the functions that it calls, which are numbered along it. */
    struct ir_program *first_function, *next_function;
    struct ir_instr *instrs;
    ir_value *sources;
    uint32_t instr_count, source_count;
};

static inline const ir_value *ir_sources(const struct ir_program *program,
                                         const struct ir_instr *instr)
{
    return program->sources + instr->first_source;
}

/* What leaves a stage before the rasterizer; 0 if it passes on the primitives that it is given. */
static inline enum ir_primitive ir_output_primitive(const struct ir_program *shader)
{
    if (shader->stage == IR_STAGE_TESS_EVALUATION)
        return ir_tessellation_output(&shader->modes.tessellation);
    return shader->modes.geometry.output;
}

/* Functions that return a program return NULL when memory runs out. */
struct ir_program *ir_clone(const struct ir_program *program);
void ir_free(struct ir_program *program);
/* `to` has none yet. */
bool ir_copy_functions(struct ir_program *to, const struct ir_program *from);
void ir_free_functions(struct ir_program *program);
const char *ir_op_name(enum ir_op op);
void ir_print(const struct ir_program *program, FILE *file);
/* On failure, describes the first fault in `message`. */
bool ir_validate(const struct ir_program *program, char *message, size_t size);
/* 128 bits that identify the code. */
void ir_hash(const struct ir_program *program, uint64_t hash[2]);

/* What a shader touches. Component masks have bit c set for component c. */
struct ir_usage {
    uint8_t inputs[IR_SLOT_COUNT], outputs[IR_SLOT_COUNT];
    uint8_t patch_inputs[IR_PATCH_SLOT_COUNT], patch_outputs[IR_PATCH_SLOT_COUNT];
    /* Bit masks. */
    uint64_t system_values;
    uint32_t buffers, textures;
    uint32_t storage, images;                 /* all that are used */
    uint32_t written_storage, written_images; /* by stores or atomics */
    bool discards, has_barriers;
};
void ir_gather_usage(const struct ir_program *program, struct ir_usage *usage);

/* Whether running the shader changes anything but its outputs. */
static inline bool ir_writes_resources(const struct ir_usage *usage)
{
    return usage->written_storage || usage->written_images;
}

/* The optional passes: they never change a result. Consumes `program`, which may be NULL. */
struct ir_program *ir_optimize(struct ir_program *program);

/* Makes a kernel fit for the engines, optimising it on the way. Consumes `kernel`, which may be
 * NULL. Afterwards every rate is set (a variable's is that of its contents), every `if` and
 * `break` has a uniform condition, and divergence is explicit in the masks of stores. No array
 * holds longs. */
struct ir_program *ir_prepare_kernel(struct ir_program *kernel);
