/* The built-in functions and variables, as constant tables. Nothing is made for one until a shader
 * names it. */
#pragma once

#include "ast.h"

enum { BUILTIN_MAX_PARAMETERS = 5 };

/* An operation's operands, each a row of components, and room for its result. */
struct operation {
    struct ir_builder *b;
    const struct expr *expr;
    ir_value **operands;
    ir_value *result;
};

static inline const struct type *operand_type(const struct operation *operation, unsigned operand)
{
    return operation->expr->operands[operand]->type;
}

/* A scalar operand stands for every component. */
static inline ir_value operand_at(const struct operation *operation, unsigned operand, unsigned i)
{
    return operation->operands[operand][operand_type(operation, operand)->size > 1 ? i : 0];
}

/* The functions that are more than arithmetic on their arguments. */
enum builtin_action {
    ACTION_NONE,
    ACTION_TEXTURE,
    ACTION_FTRANSFORM,
    ACTION_EMIT_VERTEX,
    ACTION_END_PRIMITIVE,
    ACTION_INTERPOLATE, /* the variant is an enum interpolation_point */
    ACTION_BARRIER,
    ACTION_MEMORY_BARRIER,
    ACTION_COUNTER,       /* the variant is an enum ir_atomic or counter_operation */
    ACTION_MEMORY_ATOMIC, /* the variant is an enum ir_atomic, as for images */
    ACTION_IMAGE_LOAD,
    ACTION_IMAGE_STORE,
    ACTION_IMAGE_ATOMIC,
    ACTION_IMAGE_SIZE,
    ACTION_IMAGE_SAMPLES,
};

enum interpolation_point { AT_CENTROID, AT_SAMPLE, AT_OFFSET };

enum counter_operation {
    COUNTER_READ = IR_ATOMIC_COUNT,
    COUNTER_INCREMENT,
    COUNTER_DECREMENT,
    COUNTER_SUBTRACT,
};

enum texture_flag {
    TEXTURE_PROJECT = BIT(0),
    TEXTURE_LOD = BIT(1),
    TEXTURE_GRAD = BIT(2),
    TEXTURE_OFFSET = BIT(3),
    TEXTURE_FETCH = BIT(4),
    TEXTURE_SIZE = BIT(5),
    TEXTURE_LEGACY = BIT(6), /* shadow look-ups give a vec4 */
    TEXTURE_GATHER = BIT(7),
    TEXTURE_COMPONENT = BIT(8), /* a gather may name one */
    TEXTURE_FOUR_OFFSETS = BIT(9),
    TEXTURE_QUERY_LOD = BIT(10),
    TEXTURE_COUNT = BIT(11),    /* of levels, or of samples */
    TEXTURE_ANY_BIAS = BIT(12), /* even with the shadow samplers of arrays */
    TEXTURE_FLOATS_ONLY = BIT(13),
};

/* One row for each group of overloads that share an availability and an implementation. */
struct builtin_function {
    char name[32];
    char signatures[16]; /* see resolve.c; texture and image functions derive theirs */
    uint8_t feature;     /* enum feature */
    uint8_t stages;      /* 0 for all */
    uint8_t action;      /* enum builtin_action */
    uint8_t variant;     /* of the action */
    bool doubles, longs; /* its floats, or its integers, may also have 64 bits */
    uint16_t texture_flags;
    /* Bit per target; the high half is for shadow samplers. For images, bit per kind of texel. */
    uint32_t samplers;

    /* One of these, unless there is an action. The first three work on each component. */
    ir_value (*unary)(struct ir_builder *b, ir_value x);
    ir_value (*binary)(struct ir_builder *b, ir_value x, ir_value y);
    ir_value (*ternary)(struct ir_builder *b, ir_value x, ir_value y, ir_value z);
    void (*whole)(const struct operation *operation);
};

struct signature {
    const struct builtin_function *function;
    const struct type *result, *parameters[BUILTIN_MAX_PARAMETERS];
    uint32_t count;
};

/* Each ends with a row that has no name. */
extern const struct builtin_function builtin_math[], builtin_geometric[], builtin_textures[],
    builtin_bits[], builtin_effects[];

enum conversion {
    CONVERSION_NONE, /* there is no such conversion */
    CONVERSION_EXACT,
    CONVERSION_FLOAT_TO_DOUBLE,
    CONVERSION_INTEGER_TO_FLOAT,
    CONVERSION_INTEGER_TO_DOUBLE,
    CONVERSION_BETWEEN_INTEGERS,
};

/* How a value of type `from` can stand for one of type `to`. */
enum conversion find_conversion(const struct language *language, const struct type *from,
                                const struct type *to);
/* Gives one of these, or 0. An overload beats another if, over all arguments, only the first comes
 * up. */
enum { CONVERSION_IS_BETTER = BIT(0), CONVERSION_IS_WORSE = BIT(1) };
unsigned compare_conversions(enum conversion a, enum conversion b);

enum match { MATCH_NONE, MATCH_CONVERTED, MATCH_EXACT };

static inline enum match match_of(enum conversion conversion)
{
    return conversion == CONVERSION_EXACT ? MATCH_EXACT : conversion ? MATCH_CONVERTED : MATCH_NONE;
}

static inline enum match match_type(const struct language *language, const struct type *from,
                                    const struct type *to)
{
    return match_of(find_conversion(language, from, to));
}

struct builtin_query {
    const struct language *language;
    enum ir_stage stage;
    const char *name;
    const struct type *const *arguments;
    uint32_t argument_count;

    /* Results. */
    struct signature best;
    enum match match;
    bool name_available;
    const struct builtin_function *unavailable; /* has the name, in another version or stage */
    struct builtin_function composed; /* `best` may point at this: see compose_texture_function */
};

void builtin_resolve(struct builtin_query *query);
/* The parameters from this one on are written to. */
uint32_t builtin_first_output(const struct builtin_function *function);
/* Writes the values of out parameters over their operands. */
void builtin_evaluate(const struct operation *operation);

extern const struct target_shape {
    uint8_t axes;
    bool layered, has_levels, multisampled, cube;
} target_shapes[IR_TARGET_COUNT];

static inline const struct type *size_type(const struct target_shape *shape)
{
    return VECTOR_TYPE(TYPE_INT, shape->axes - shape->cube + shape->layered);
}

/* Returns 0 if the function does not take that type, else 1. */
unsigned image_signature(const struct builtin_function *function, const struct type *image,
                         struct signature *signature);
/* Up to four signatures of a texture function for one sampler type; returns their number. */
unsigned texture_signatures(const struct builtin_function *function, const struct type *sampler,
                            enum ir_stage stage, struct signature signatures[4]);
/* Makes the row for one of EXT_gpu_shader4's names, which spell out a target and options. */
bool compose_texture_function(const char *name, struct builtin_function *function);
/* The index of a texture function's offset argument, or -1. */
int texture_offset_argument(const struct builtin_function *function, const struct type *sampler);
/* Turns a call's arguments into those of IR_OP_TEXTURE, all but the unit. */
struct ir_texture_info texture_sources(const struct operation *operation,
                                       ir_value sources[IR_TEXTURE_SOURCE_COUNT]);

enum builtin_source {
    SOURCE_CONSTANT,   /* `number` is the value */
    SOURCE_LOCATION,   /* an input or output; `number` is 4 * slot + component */
    SOURCE_SYSTEM,     /* `number` is the enum ir_system_value of the first component */
    SOURCE_STATE,      /* `state` names the first vec4 */
    SOURCE_VERTICES,   /* gl_in and gl_out */
    SOURCE_GROUP_SIZE, /* a constant that the shader's layout gives */
    SOURCE_GLOBAL_ID,
    SOURCE_SAMPLE_POSITION,
    SOURCE_UNUSED, /* a hint that may be written and read, like any global */
};

enum builtin_flag {
    BUILTIN_PER_VERTEX = BIT(0), /* a member of gl_PerVertex */
    BUILTIN_UNSIZED = BIT(1),    /* `length` is only the limit */
    BUILTIN_COLOR = BIT(2),      /* follows glShadeModel unless it is redeclared */
    BUILTIN_PATCH = BIT(3),      /* its slot is an enum ir_patch_slot */
    BUILTIN_POINT_SIZE = BIT(4),
    BUILTIN_DESCENDING = BIT(5), /* later elements have lower locations */
};

struct builtin_variable {
    char name[48];
    const struct type *type;           /* of the elements, in an array */
    const struct state_record *record; /* in place of `type` */
    uint8_t storage;                   /* enum storage */
    uint8_t feature;                   /* enum feature */
    uint8_t stages;
    uint8_t source; /* enum builtin_source */
    int32_t number;
    uint8_t flags; /* enum builtin_flag */
    uint8_t length;
    struct shader_state state;
};

struct state_member {
    char name[32];
    uint8_t rows;
    uint8_t part, component;
    uint8_t kind_offset; /* added to the variable's enum shader_state_kind */
};

struct state_record {
    char name[28];
    uint8_t feature; /* enum feature */
    const struct state_member *members;
    uint32_t count;
};

/* The row for this stage and language, or else any row with the name, or NULL. */
const struct builtin_variable *builtin_find_variable(const struct language *language,
                                                     enum ir_stage stage, const char *name);
enum feature builtin_variable_feature(const struct builtin_variable *variable, enum ir_stage stage);
bool builtin_variable_available(const struct builtin_variable *variable,
                                const struct language *language, enum ir_stage stage);
/* The members of gl_PerVertex, by number; NULL past the last. */
const struct builtin_variable *builtin_per_vertex(unsigned index);
uint32_t builtin_per_vertex_bit(const struct builtin_variable *variable);
const struct state_record *builtin_find_record(const struct language *language, const char *name);
/* Which vec4 holds a component of a SOURCE_STATE variable, and where in it. */
struct shader_state builtin_state_at(const struct variable *variable, uint32_t component,
                                     unsigned *lane);
