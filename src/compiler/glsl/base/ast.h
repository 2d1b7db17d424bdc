/* A compiled shader: a tree in which every name is resolved, every type is known, every implicit
 * conversion is spelt out, and every constant expression is an EXPR_CONSTANT. The linker only
 * reads it, and keeps what it knows of variables and functions in tables indexed by their ids. */
#pragma once

#include "types.h"

enum storage {
    STORAGE_LOCAL, /* parameters too */
    STORAGE_GLOBAL,
    STORAGE_UNIFORM,
    STORAGE_INPUT,
    STORAGE_OUTPUT,
    STORAGE_BUFFER, /* always a block */
    STORAGE_SHARED,
    STORAGE_SUBROUTINE, /* a subroutine uniform */
};

/* An interface block is a variable of a block type, or of an array of one. */
struct variable {
    const char *name; /* NULL for a parameter or a block without one */
    const struct type *type;
    uint32_t id;
    uint8_t storage;     /* enum storage */
    bool redeclared;     /* of a built-in */
    bool arrayed;        /* an input or output whose outermost dimension counts vertices */
    uint64_t qualifiers; /* enum qualifier; in ES they include the default precision */
    struct layout_values layout;
    struct usage usage;
    uint32_t write_count; /* in the text so far */
    const struct expr *initializer;
    const struct builtin_variable *builtin;
    struct variable *next_global;
};

enum operator_kind {
    OPERATOR_NONE, /* plain assignment */
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_REMAINDER,
    OPERATOR_BIT_AND,
    OPERATOR_BIT_OR,
    OPERATOR_BIT_XOR,
    OPERATOR_SHIFT_LEFT,
    OPERATOR_SHIFT_RIGHT,
    OPERATOR_LESS,
    OPERATOR_LESS_EQUAL,
    OPERATOR_GREATER,
    OPERATOR_GREATER_EQUAL,
    OPERATOR_EQUAL,
    OPERATOR_NOT_EQUAL,
    OPERATOR_AND,
    OPERATOR_OR,
    OPERATOR_XOR,
    OPERATOR_PLUS, /* unary, like the rest */
    OPERATOR_NEGATE,
    OPERATOR_NOT,
    OPERATOR_COMPLEMENT,
    OPERATOR_COUNT,
};

enum expr_kind {
    EXPR_CONSTANT,
    EXPR_VARIABLE,
    EXPR_FIELD,       /* (record) */
    EXPR_INDEX,       /* (array, matrix or vector; index) */
    EXPR_SWIZZLE,     /* (vector) */
    EXPR_OPERATOR,    /* (a) or (a, b) */
    EXPR_CONSTRUCT,   /* (arguments); also conversions */
    EXPR_BUILTIN,     /* (arguments) */
    EXPR_CALL,        /* (arguments); those for out parameters are not converted */
    EXPR_SUBROUTINE,  /* (arguments, subroutine uniform); `function` is the type's signature */
    EXPR_LENGTH,      /* (an array that ends a storage block, or that the linker sizes) */
    EXPR_ASSIGN,      /* (target, value); applies `op` first; also ++x and --x */
    EXPR_POSTFIX,     /* like EXPR_ASSIGN, but gives the old value */
    EXPR_CONDITIONAL, /* (condition, a, b) */
    EXPR_SEQUENCE,    /* (a, b) */
};

struct expr {
    uint8_t kind;    /* enum expr_kind */
    uint8_t op;      /* enum operator_kind */
    bool costly;     /* has side effects or reads memory: evaluate it only when asked */
    bool write_only; /* a part of a storage block that cannot be read */
    uint16_t depth;
    uint32_t location;
    uint32_t node_count; /* of the whole tree */
    uint32_t operand_count;
    const struct type *type;
    union {
        const uint32_t *bits; /* words; a bool is 0 or 1 */
        struct variable *variable;
        uint32_t field;
        uint8_t swizzle[4];
        const struct builtin_function *builtin;
        struct function *function;
    };
    struct expr *operands[];
};

enum statement_kind {
    STATEMENT_BLOCK,
    STATEMENT_EXPRESSION,
    STATEMENT_DECLARATION,
    STATEMENT_IF,
    STATEMENT_LOOP,
    STATEMENT_SWITCH,
    STATEMENT_CASE, /* only directly in a switch's body; `default` has no expression */
    STATEMENT_BREAK,
    STATEMENT_CONTINUE,
    STATEMENT_RETURN,
    STATEMENT_DISCARD,
};

struct loop {
    struct statement *condition_declaration;
    struct expr *step;
    bool tests_last, has_continue;
    /* The condition compares a variable with a constant or a uniform, the step adds a constant to
     * it, and nothing else in the loop writes it. */
    bool counted;
};

/* Lists are linked by `next`, and an empty one is NULL. */
struct statement {
    uint8_t kind; /* enum statement_kind */
    struct statement *next;
    struct expr *expr; /* the value, condition, selector or label */
    struct statement *body;
    union {
        struct statement *otherwise;
        struct variable *variable;
        struct loop *loop;
    };
};

struct function {
    const char *name;
    uint32_t id;
    const struct type *result;
    uint32_t result_precision;
    struct variable **parameters;
    uint32_t parameter_count;
    bool defined, prototyped;
    /* The signature of a subroutine type. It is not among the shader's functions, and a call site
     * that names it stands for a call of every function of that type. */
    bool is_signature;
    const struct type **subroutine_types; /* those that this function can be chosen for */
    uint32_t subroutine_type_count;
    bool has_index;
    uint32_t index;
    uint32_t return_count, node_count;
    struct statement *body;
    struct call_site {
        const struct function *callee;
        struct call_site *next;
    } * calls;
    struct function *next_overload, *next;
};

struct glsl_shader {
    struct arena arena;
    const char *log;
    bool compiled;
    enum ir_stage stage;
    struct language language;
    bool es_context;
    bool all_invariant, discards;

    struct variable *globals; /* in order of declaration; built-ins in order of first use */
    struct function *functions;
    struct call_site *initializer_calls;
    uint32_t variable_count, function_count;

    uint64_t layouts; /* enum qualifier: LAYOUT_INPUT and those after it */
    struct stage_layout layout;
    uint32_t xfb_strides[SHADER_MAX_FEEDBACK_BUFFERS]; /* bytes, from any declaration */
    uint8_t declared_xfb_strides;                      /* bit per buffer */
    bool uses_xfb_layouts;
    uint8_t streams; /* bit per stream that it emits to or ends */
    /* The members of gl_PerVertex, if it is redeclared: by direction, a bit per member. */
    uint32_t per_vertex_inputs, per_vertex_outputs;
};

static inline bool expr_failed(const struct expr *expr)
{
    return expr->type->kind == TYPE_ERROR;
}

static inline bool variable_is_block(const struct variable *variable)
{
    return type_without_array(variable->type)->kind == TYPE_BLOCK;
}
