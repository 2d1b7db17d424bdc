/* GLSL's types. A value of any type is a flat row of scalar components: arrays and structures in
 * order, matrices by columns, and an opaque handle as one component. Stored, it is a row of 32-bit
 * words, in which a 64-bit component takes two, the low one first.
 *
 * Built-in types are unique, so they compare by address. So do structures within one shader. */
#pragma once

#include "language.h"
#include "qualifiers.h"

enum type_kind {
    TYPE_FLOAT = GLSL_FLOAT,
    TYPE_INT = GLSL_INT,
    TYPE_UINT = GLSL_UINT,
    TYPE_DOUBLE = GLSL_DOUBLE,
    TYPE_INT64 = GLSL_INT64,
    TYPE_UINT64 = GLSL_UINT64,
    TYPE_BOOL = GLSL_BOOL,
    TYPE_SAMPLER = GLSL_SAMPLER,
    TYPE_IMAGE = GLSL_IMAGE,
    TYPE_COUNTER = GLSL_COUNTER,
    TYPE_SUBROUTINE = GLSL_SUBROUTINE,
    TYPE_STRUCT,
    TYPE_BLOCK,
    TYPE_ARRAY,
    TYPE_VOID,
    TYPE_ERROR, /* of whatever has had its error reported */
};

/* Sets of kinds. */
enum {
    KINDS_WIDE = BIT(TYPE_DOUBLE) | BIT(TYPE_INT64) | BIT(TYPE_UINT64),
    KINDS_REAL = BIT(TYPE_FLOAT) | BIT(TYPE_DOUBLE),
    KINDS_INTEGER = BIT(TYPE_INT) | BIT(TYPE_UINT) | BIT(TYPE_INT64) | BIT(TYPE_UINT64),
    KINDS_OPAQUE = BIT(TYPE_SAMPLER) | BIT(TYPE_IMAGE) | BIT(TYPE_COUNTER) | BIT(TYPE_SUBROUTINE),
    BASIC_KIND_COUNT = TYPE_BOOL + 1,
};

/* How the statements of a shader use a variable or a member of a block. */
struct usage {
    bool used, written;  /* initialising is not writing */
    uint32_t min_length; /* the highest constant index plus one, in the outermost dimension */
    uint32_t open_uses;  /* of a variable: those without a constant index */
};

struct field {
    const char *name;
    const struct type *type;
    uint32_t offset, word; /* its first component, and its first word */
    uint64_t qualifiers;   /* enum qualifier; a member has those of its block that pass down */
    struct layout_values layout;
    struct usage usage; /* in blocks */
    bool runtime_sized; /* the array that ends a storage block; it never gets a size */
    const struct builtin_variable *builtin;
};

struct type {
    const char *name; /* NULL for arrays */
    uint8_t kind;     /* enum type_kind */
    uint8_t rows, columns;
    uint8_t feature;   /* enum feature, of built-in types */
    uint16_t contains; /* bit per enum type_kind, its own included */
    uint16_t gl_type;
    uint32_t size, words; /* in components, and in words */
    struct sampler_kind {
        uint8_t target; /* enum ir_texture_target */
        uint8_t texel;  /* enum type_kind */
        bool shadow;
    } sampler;       /* of images too */
    uint8_t depth;   /* of nested structures and arrays of arrays */
    uint32_t length; /* fields, or elements; 0 for an array without a size */
    const struct type *element;
    struct field *fields;
    const struct extent *extents; /* of a structure; see memory_layout.c */
    struct function *signature;   /* of a subroutine type */
};

extern const struct type type_void, type_error;
/* By kind, columns - 1 and rows - 1. */
extern const struct type basic_types[BASIC_KIND_COUNT][4][4];

#define BASIC_TYPE(kind, columns, rows) (&basic_types[kind][(columns)-1][(rows)-1])
#define MATRIX_TYPE(columns, rows) BASIC_TYPE(TYPE_FLOAT, columns, rows)
#define VECTOR_TYPE(kind, rows) BASIC_TYPE(kind, 1, rows)
#define SCALAR_TYPE(kind) VECTOR_TYPE(kind, 1)

/* A built-in type by its keyword, or NULL. `feature` gets the keyword's availability. */
const struct type *type_from_keyword(const char *text, enum feature *feature);
/* Small numbers for the built-in types that have a default precision. */
enum { PRECISION_CLASS_COUNT = 80 };
/* -1 for types that take no precision qualifier. */
int type_precision_class(const struct type *type);

/* The caller keeps the words within LIMIT_TYPE_WORDS. */
const struct type *type_array(struct job *job, const struct type *element, uint32_t length);
/* Takes `fields`, and sets their offsets. Sizes past the limit saturate. */
const struct type *type_record(struct job *job, enum type_kind kind, const char *name,
                               struct field *fields, uint32_t count);
const struct type *type_subroutine(struct job *job, const char *name, struct function *signature);

bool type_equal(const struct type *a, const struct type *b);
const char *type_name(struct job *job, const struct type *type);
/* -1 if there is none. */
int type_find_field(const struct type *type, const char *name);
/* The scalar, vector, matrix or opaque type that holds a component, or a word. */
const struct type *type_leaf_at(const struct type *type, uint32_t component);
const struct type *type_leaf_at_word(const struct type *type, uint32_t word);
/* What indexing an array, matrix or vector gives, and how many of those it has. */
const struct type *type_indexed(const struct type *type);
uint32_t type_index_count(const struct type *type);
/* The product of an array's dimensions; 1 for anything else. */
uint32_t type_element_count(const struct type *type);
/* Locations as a varying: one for each vector or column, and two if that is over four words. */
uint32_t type_location_count(const struct type *type);

static inline unsigned kind_words(enum type_kind kind)
{
    return BIT(kind) & KINDS_WIDE ? 2 : 1;
}

/* A scalar, vector or matrix. */
static inline bool type_is_basic(const struct type *type)
{
    return type->kind <= TYPE_BOOL;
}

static inline bool type_is_numeric(const struct type *type)
{
    return type->kind < TYPE_BOOL;
}

static inline bool type_is_real(const struct type *type)
{
    return BIT(type->kind) & KINDS_REAL;
}

static inline bool type_is_integer(const struct type *type)
{
    return BIT(type->kind) & KINDS_INTEGER;
}

static inline bool type_is_wide(const struct type *type)
{
    return BIT(type->kind) & KINDS_WIDE;
}

static inline bool type_is_opaque(const struct type *type)
{
    return BIT(type->kind) & KINDS_OPAQUE;
}

static inline bool type_is_scalar(const struct type *type)
{
    return type_is_basic(type) && type->size == 1;
}

/* One int or uint. */
static inline bool type_is_index(const struct type *type)
{
    return type_is_integer(type) && type->words == 1;
}

static inline bool type_is_matrix(const struct type *type)
{
    return type->columns > 1;
}

static inline bool type_is_record(const struct type *type)
{
    return type->kind == TYPE_STRUCT || type->kind == TYPE_BLOCK;
}

/* Only the outermost dimension of a declared array can lack a size. */
static inline bool type_is_unsized(const struct type *type)
{
    return type->kind == TYPE_ARRAY && !type->length;
}

static inline bool type_contains(const struct type *type, enum type_kind kind)
{
    return type->contains & BIT(kind);
}

static inline bool type_contains_opaque(const struct type *type)
{
    return type->contains & KINDS_OPAQUE;
}

static inline bool type_is_bool_at(const struct type *type, uint32_t component)
{
    return type_contains(type, TYPE_BOOL) && type_leaf_at(type, component)->kind == TYPE_BOOL;
}

static inline bool type_is_wide_at(const struct type *type, uint32_t component)
{
    return type->words != type->size && type_is_wide(type_leaf_at(type, component));
}

/* Strips every dimension. */
static inline const struct type *type_without_array(const struct type *type)
{
    while (type->kind == TYPE_ARRAY)
        type = type->element;
    return type;
}

/* The same shape with other components. */
static inline const struct type *type_with_kind(const struct type *type, enum type_kind kind)
{
    return BASIC_TYPE(kind, type->columns, type->rows);
}
