/* GLSL's types. A value of any type is a flat row of scalar components: arrays and structures in
 * order, matrices by columns, and a sampler as one component.
 *
 * Built-in types are unique, so they compare by address. So do structures within one shader. */
#pragma once

#include "language.h"

enum type_kind {
    TYPE_FLOAT = GLSL_FLOAT,
    TYPE_INT = GLSL_INT,
    TYPE_UINT = GLSL_UINT,
    TYPE_BOOL = GLSL_BOOL,
    TYPE_SAMPLER = GLSL_SAMPLER,
    TYPE_STRUCT,
    TYPE_BLOCK,
    TYPE_ARRAY,
    TYPE_VOID,
    TYPE_ERROR, /* of whatever has had its error reported */
};

/* How the statements of a shader use a variable or a member of a block. */
struct usage {
    bool used, written;  /* initialising is not writing */
    uint32_t min_length; /* the highest constant index plus one */
    uint32_t open_uses;  /* of a variable: those without a constant index */
};

struct field {
    const char *name;
    const struct type *type;
    uint32_t offset;     /* in components */
    uint32_t qualifiers; /* enum qualifier */
    struct usage usage;  /* in blocks */
    const struct builtin_variable *builtin;
};

struct type {
    const char *name; /* NULL for arrays */
    uint8_t kind;     /* enum type_kind */
    uint8_t rows, columns;
    uint8_t feature;   /* enum feature, of built-in types */
    uint16_t contains; /* bit per enum type_kind, its own included */
    uint16_t gl_type;
    uint32_t size; /* in components */
    struct sampler_kind {
        uint8_t target; /* enum ir_texture_target */
        uint8_t texel;  /* enum type_kind */
        bool shadow;
    } sampler;
    uint8_t depth;   /* of nested structures */
    uint32_t length; /* fields, or elements; 0 for an array without a size */
    const struct type *element;
    struct field *fields;
};

extern const struct type type_void, type_error;
/* By kind, columns - 1 and rows - 1. */
extern const struct type basic_types[TYPE_BOOL + 1][4][4];

#define MATRIX_TYPE(columns, rows) (&basic_types[TYPE_FLOAT][(columns)-1][(rows)-1])
#define VECTOR_TYPE(kind, rows) (&basic_types[kind][0][(rows)-1])
#define SCALAR_TYPE(kind) VECTOR_TYPE(kind, 1)

/* A built-in type by its keyword, or NULL. `feature` gets the keyword's availability. */
const struct type *type_from_keyword(const char *text, enum feature *feature);
/* Small numbers for the built-in types that have a default precision. */
enum { PRECISION_CLASS_COUNT = 40 };
/* -1 for types that take no precision qualifier. */
int type_precision_class(const struct type *type);

/* The caller keeps the size within LIMIT_TYPE_COMPONENTS. */
const struct type *type_array(struct job *job, const struct type *element, uint32_t length);
/* Takes `fields`, and sets their offsets. Sizes past the limit saturate. */
const struct type *type_record(struct job *job, enum type_kind kind, const char *name,
                               struct field *fields, uint32_t count);

bool type_equal(const struct type *a, const struct type *b);
const char *type_name(struct job *job, const struct type *type);
/* -1 if there is none. */
int type_find_field(const struct type *type, const char *name);
/* The scalar, vector, matrix or sampler type that holds a component. */
const struct type *type_leaf_at(const struct type *type, uint32_t component);
/* What indexing an array, matrix or vector gives, and how many of those it has. */
const struct type *type_indexed(const struct type *type);
uint32_t type_index_count(const struct type *type);

/* The std140 layout, in bytes. `row_major` applies to the matrices inside. */
uint32_t std140_alignment(const struct type *type);
uint32_t std140_size(const struct type *type, bool row_major);
uint32_t std140_array_stride(const struct type *array, bool row_major);
enum { STD140_MATRIX_STRIDE = 16 };
/* Where a field starts, given the end of the one before it. */
static inline uint32_t std140_place(uint32_t end, const struct field *field)
{
    uint32_t alignment = std140_alignment(field->type);
    return ALIGN_UP(end, alignment);
}
bool field_is_row_major(const struct field *field, bool inherited);

/* A scalar, vector or matrix. */
static inline bool type_is_basic(const struct type *type)
{
    return type->kind <= TYPE_BOOL;
}

static inline bool type_is_numeric(const struct type *type)
{
    return type->kind <= TYPE_UINT;
}

static inline bool type_is_integer(const struct type *type)
{
    return type->kind == TYPE_INT || type->kind == TYPE_UINT;
}

static inline bool type_is_scalar(const struct type *type)
{
    return type_is_basic(type) && type->size == 1;
}

static inline bool type_is_matrix(const struct type *type)
{
    return type->columns > 1;
}

static inline bool type_is_record(const struct type *type)
{
    return type->kind == TYPE_STRUCT || type->kind == TYPE_BLOCK;
}

static inline bool type_is_unsized(const struct type *type)
{
    return type->kind == TYPE_ARRAY && !type->length;
}

static inline bool type_contains(const struct type *type, enum type_kind kind)
{
    return type->contains & BIT(kind);
}

static inline bool type_is_bool_at(const struct type *type, uint32_t component)
{
    return type_contains(type, TYPE_BOOL) && type_leaf_at(type, component)->kind == TYPE_BOOL;
}

static inline const struct type *type_without_array(const struct type *type)
{
    return type->kind == TYPE_ARRAY ? type->element : type;
}

/* The same shape with other components. */
static inline const struct type *type_with_kind(const struct type *type, enum type_kind kind)
{
    return &basic_types[kind][type->columns - 1][type->rows - 1];
}

enum qualifier {
    QUALIFIER_CONST = BIT(0),
    QUALIFIER_ATTRIBUTE = BIT(1),
    QUALIFIER_VARYING = BIT(2),
    QUALIFIER_UNIFORM = BIT(3),
    QUALIFIER_IN = BIT(4),
    QUALIFIER_OUT = BIT(5),
    QUALIFIER_INOUT = BIT(6),
    QUALIFIER_CENTROID = BIT(7),
    QUALIFIER_SMOOTH = BIT(8),
    QUALIFIER_FLAT = BIT(9),
    QUALIFIER_NOPERSPECTIVE = BIT(10),
    QUALIFIER_INVARIANT = BIT(11),
    QUALIFIER_LOWP = BIT(12),
    QUALIFIER_MEDIUMP = BIT(13),
    QUALIFIER_HIGHP = BIT(14),
    QUALIFIER_LAYOUT = BIT(15),

    /* The first four have values. */
    LAYOUT_LOCATION = BIT(16),
    LAYOUT_INDEX = BIT(17),
    LAYOUT_BINDING = BIT(18),
    LAYOUT_MAX_VERTICES = BIT(19),
    LAYOUT_PRIMITIVE = BIT(20),
    LAYOUT_STRIP = BIT(21),
    LAYOUT_ORIGIN_UPPER_LEFT = BIT(22),
    LAYOUT_PIXEL_CENTER_INTEGER = BIT(23),
    LAYOUT_SHARED = BIT(24),
    LAYOUT_PACKED = BIT(25),
    LAYOUT_STD140 = BIT(26),
    LAYOUT_ROW_MAJOR = BIT(27),
    LAYOUT_COLUMN_MAJOR = BIT(28),

    QUALIFIERS_DIRECTION = QUALIFIER_IN | QUALIFIER_OUT | QUALIFIER_INOUT,
    QUALIFIERS_STORAGE =
        QUALIFIER_ATTRIBUTE | QUALIFIER_VARYING | QUALIFIER_UNIFORM | QUALIFIERS_DIRECTION,
    QUALIFIERS_INTERPOLATION = QUALIFIER_SMOOTH | QUALIFIER_FLAT | QUALIFIER_NOPERSPECTIVE,
    QUALIFIERS_VARYING = QUALIFIERS_INTERPOLATION | QUALIFIER_CENTROID | QUALIFIER_INVARIANT,
    QUALIFIERS_PRECISION = QUALIFIER_LOWP | QUALIFIER_MEDIUMP | QUALIFIER_HIGHP,
    LAYOUTS_FRAG_COORD = LAYOUT_ORIGIN_UPPER_LEFT | LAYOUT_PIXEL_CENTER_INTEGER,
    LAYOUTS_PACKING = LAYOUT_SHARED | LAYOUT_PACKED | LAYOUT_STD140,
    LAYOUTS_MATRIX = LAYOUT_ROW_MAJOR | LAYOUT_COLUMN_MAJOR,
};
