#include "types.h"

#include "memory_layout.h"

#include <GL/gl.h>
#include <GL/glext.h>

const struct type type_void = {"void", TYPE_VOID, .contains = BIT(TYPE_VOID)};
const struct type type_error = {"error", TYPE_ERROR, .contains = BIT(TYPE_ERROR)};

#define BASIC(name, kind, columns, rows, feature, gl_type)                                   \
    {                                                                                        \
        name, TYPE_##kind, rows, columns, FEATURE_##feature, BIT(TYPE_##kind), gl_type,      \
            (rows) * (columns), (rows) * (columns) * (BIT(TYPE_##kind) & KINDS_WIDE ? 2 : 1) \
    }
#define VECTORS(scalar, prefix, kind, feature, gl_type, gl_suffix)                \
    {                                                                             \
        BASIC(scalar, kind, 1, 1, feature, gl_type##gl_suffix),                   \
            BASIC(prefix "vec2", kind, 1, 2, feature, gl_type##_VEC2##gl_suffix), \
            BASIC(prefix "vec3", kind, 1, 3, feature, gl_type##_VEC3##gl_suffix), \
            BASIC(prefix "vec4", kind, 1, 4, feature, gl_type##_VEC4##gl_suffix)  \
    }
#define SQUARE(prefix, kind, feature, n) \
    [n - 1] = BASIC(prefix "mat" #n, kind, n, n, feature, GL_##kind##_MAT##n)
#define OBLONG(prefix, kind, feature, c, r) \
    [r - 1] = BASIC(prefix "mat" #c "x" #r, kind, c, r, feature, GL_##kind##_MAT##c##x##r)
#define MATRICES(prefix, kind, square, oblong)                                  \
    {SQUARE(prefix, kind, square, 2), OBLONG(prefix, kind, oblong, 2, 3),       \
     OBLONG(prefix, kind, oblong, 2, 4)},                                       \
        {OBLONG(prefix, kind, oblong, 3, 2), SQUARE(prefix, kind, square, 3),   \
         OBLONG(prefix, kind, oblong, 3, 4)},                                   \
    {                                                                           \
        OBLONG(prefix, kind, oblong, 4, 2), OBLONG(prefix, kind, oblong, 4, 3), \
            SQUARE(prefix, kind, square, 4)                                     \
    }

const struct type basic_types[BASIC_KIND_COUNT][4][4] = {
    [TYPE_FLOAT] = {VECTORS("float", "", FLOAT, ALWAYS, GL_FLOAT, ),
                    MATRICES("", FLOAT, ALWAYS, 120)},
    [TYPE_INT] = {VECTORS("int", "i", INT, ALWAYS, GL_INT, )},
    [TYPE_UINT] = {VECTORS("uint", "u", UINT, 130_OR_SHADER4, GL_UNSIGNED_INT, )},
    [TYPE_DOUBLE] = {VECTORS("double", "d", DOUBLE, DOUBLES, GL_DOUBLE, ),
                     MATRICES("d", DOUBLE, DOUBLES, DOUBLES)},
    [TYPE_INT64] = {VECTORS("int64_t", "i64", INT64, INT64, GL_INT64, _ARB)},
    [TYPE_UINT64] = {VECTORS("uint64_t", "u64", UINT64, INT64, GL_UNSIGNED_INT64, _ARB)},
    [TYPE_BOOL] = {VECTORS("bool", "b", BOOL, ALWAYS, GL_BOOL, )},
};

#define OPAQUE(name, kind, feature, gl_type, ...)                                    \
    {                                                                                \
        name, TYPE_##kind, 1, 1, FEATURE_##feature, BIT(TYPE_##kind), gl_type, 1, 1, \
        {                                                                            \
            __VA_ARGS__                                                              \
        }                                                                            \
    }
#define FAMILY(name, kind, target, gl_name, float_feature, integer_feature)                      \
    OPAQUE(name, kind, float_feature, GL_##gl_name, IR_TARGET_##target, TYPE_FLOAT),             \
        OPAQUE("i" name, kind, integer_feature, GL_INT_##gl_name, IR_TARGET_##target, TYPE_INT), \
        OPAQUE("u" name, kind, integer_feature, GL_UNSIGNED_INT_##gl_name, IR_TARGET_##target,   \
               TYPE_UINT)
#define SAMPLERS(suffix, target, gl_suffix, float_feature, integer_feature) \
    FAMILY("sampler" suffix, SAMPLER, target, SAMPLER_##gl_suffix, float_feature, integer_feature)
#define SHADOW(suffix, target, gl_suffix, feature)                                       \
    OPAQUE("sampler" suffix "Shadow", SAMPLER, feature, GL_SAMPLER_##gl_suffix##_SHADOW, \
           IR_TARGET_##target, TYPE_FLOAT, true)
#define IMAGES(suffix, target, gl_suffix, feature) \
    FAMILY("image" suffix, IMAGE, target, IMAGE_##gl_suffix, feature, feature)

static const struct type opaque_types[] = {
    SAMPLERS("1D", 1D, 1D, DESKTOP, DESKTOP_130_OR_SHADER4),
    SAMPLERS("2D", 2D, 2D, ALWAYS, 130_OR_SHADER4),
    SAMPLERS("3D", 3D, 3D, SAMPLER_3D, 130_OR_SHADER4),
    SAMPLERS("Cube", CUBE, CUBE, ALWAYS, 130_OR_SHADER4),
    SAMPLERS("2DRect", RECT, 2D_RECT, RECTANGLE, DESKTOP_140_OR_SHADER4),
    SAMPLERS("1DArray", 1D_ARRAY, 1D_ARRAY, SAMPLER_1D_ARRAY, DESKTOP_130_OR_SHADER4),
    SAMPLERS("2DArray", 2D_ARRAY, 2D_ARRAY, SAMPLER_2D_ARRAY, 130_OR_SHADER4),
    SAMPLERS("CubeArray", CUBE_ARRAY, CUBE_MAP_ARRAY, CUBE_ARRAYS, CUBE_ARRAYS),
    SAMPLERS("Buffer", BUFFER, BUFFER, SAMPLER_BUFFER, SAMPLER_BUFFER),
    SAMPLERS("2DMS", 2D_MS, 2D_MULTISAMPLE, MULTISAMPLE, MULTISAMPLE),
    SAMPLERS("2DMSArray", 2D_MS_ARRAY, 2D_MULTISAMPLE_ARRAY, MULTISAMPLE_ARRAY, MULTISAMPLE_ARRAY),
    SHADOW("1D", 1D, 1D, DESKTOP),
    SHADOW("2D", 2D, 2D, SAMPLER_2D_SHADOW),
    SHADOW("Cube", CUBE, CUBE, 130_OR_SHADER4),
    SHADOW("2DRect", RECT, 2D_RECT, RECTANGLE),
    SHADOW("1DArray", 1D_ARRAY, 1D_ARRAY, SAMPLER_1D_ARRAY),
    SHADOW("2DArray", 2D_ARRAY, 2D_ARRAY, SAMPLER_2D_ARRAY),
    SHADOW("CubeArray", CUBE_ARRAY, CUBE_MAP_ARRAY, CUBE_ARRAYS),
    IMAGES("1D", 1D, 1D, IMAGE_DESKTOP),
    IMAGES("2D", 2D, 2D, IMAGES),
    IMAGES("3D", 3D, 3D, IMAGES),
    IMAGES("Cube", CUBE, CUBE, IMAGES),
    IMAGES("2DRect", RECT, 2D_RECT, IMAGE_DESKTOP),
    IMAGES("1DArray", 1D_ARRAY, 1D_ARRAY, IMAGE_DESKTOP),
    IMAGES("2DArray", 2D_ARRAY, 2D_ARRAY, IMAGES),
    IMAGES("CubeArray", CUBE_ARRAY, CUBE_MAP_ARRAY, IMAGE_CUBE_ARRAY),
    IMAGES("Buffer", BUFFER, BUFFER, IMAGE_BUFFER),
    IMAGES("2DMS", 2D_MS, 2D_MULTISAMPLE, IMAGE_DESKTOP),
    IMAGES("2DMSArray", 2D_MS_ARRAY, 2D_MULTISAMPLE_ARRAY, IMAGE_DESKTOP),
    OPAQUE("atomic_uint", COUNTER, ATOMIC_COUNTERS, GL_UNSIGNED_INT_ATOMIC_COUNTER, 0),
};

enum { PRECISION_OF_FLOATS, PRECISION_OF_INTEGERS, PRECISION_OF_OPAQUE0 };
_Static_assert(PRECISION_OF_OPAQUE0 + ARRAY_SIZE(opaque_types) <= PRECISION_CLASS_COUNT,
               "too many opaque types");

static const struct type *find_named(const struct type *types, size_t count, const char *text)
{
    for (size_t i = 0; i < count; i++) {
        if (types[i].name && types[i].name[0] == text[0] && !strcmp(types[i].name, text))
            return &types[i];
    }
    return NULL;
}

/* mat2x2 and its like are second names. */
static const struct type *find_matrix(const char *text, enum feature *feature)
{
    enum type_kind kind = text[0] == 'd' ? TYPE_DOUBLE : TYPE_FLOAT;
    text += kind == TYPE_DOUBLE;
    if (strncmp(text, "mat", 3) != 0 || text[3] < '2' || text[3] > '4')
        return NULL;
    bool has_rows = text[4] == 'x' && text[5] >= '2' && text[5] <= '4';
    if (text[has_rows ? 6 : 4])
        return NULL;
    *feature = kind == TYPE_DOUBLE ? FEATURE_DOUBLES : has_rows ? FEATURE_120 : FEATURE_ALWAYS;
    return BASIC_TYPE(kind, text[3] - '0', text[has_rows ? 5 : 3] - '0');
}

const struct type *type_from_keyword(const char *text, enum feature *feature)
{
    const struct type *type = find_named(&type_void, 1, text);
    for (unsigned kind = 0; kind < BASIC_KIND_COUNT && !type; kind++)
        type = find_named(SCALAR_TYPE(kind), 4, text);
    if (!type && strchr("aisu", text[0]))
        type = find_named(opaque_types, ARRAY_SIZE(opaque_types), text);
    if (!type)
        return find_matrix(text, feature);
    /* EXT_gpu_shader4 spells this one `unsigned int'. */
    *feature = type == SCALAR_TYPE(TYPE_UINT) ? FEATURE_130 : type->feature;
    return type;
}

int type_precision_class(const struct type *type)
{
    type = type_without_array(type);
    if (type_is_opaque(type) && type->kind != TYPE_SUBROUTINE)
        return PRECISION_OF_OPAQUE0 + (int)(type - opaque_types);
    return type_is_real(type)      ? PRECISION_OF_FLOATS
           : type_is_integer(type) ? PRECISION_OF_INTEGERS
                                   : -1;
}

const struct type *type_array(struct job *job, const struct type *element, uint32_t length)
{
    struct type *type = KEEP(job, struct type, 1);
    *type = (struct type){
        .kind = TYPE_ARRAY,
        .contains = element->contains | BIT(TYPE_ARRAY),
        .size = element->size * length,
        .words = element->words * length,
        .depth = element->depth + (element->kind == TYPE_ARRAY),
        .length = length,
        .element = element,
    };
    return type;
}

const struct type *type_record(struct job *job, enum type_kind kind, const char *name,
                               struct field *fields, uint32_t count)
{
    struct type *type = KEEP(job, struct type, 1);
    *type = (struct type){name, kind, .contains = BIT(kind), .length = count, .fields = fields};
    for (uint32_t i = 0; i < count; i++) {
        fields[i].offset = type->size;
        fields[i].word = type->words;
        type->size = MIN(type->size + fields[i].type->size, LIMIT_TYPE_WORDS + 1);
        type->words = MIN(type->words + fields[i].type->words, LIMIT_TYPE_WORDS + 1);
        type->contains |= fields[i].type->contains;
        type->depth = MAX(type->depth, fields[i].type->depth + 1);
    }
    if (kind == TYPE_STRUCT)
        type->extents = measure_structure(job, type);
    return type;
}

const struct type *type_subroutine(struct job *job, const char *name, struct function *signature)
{
    struct type type = {
        name,       TYPE_SUBROUTINE,       1, 1, .contains = BIT(TYPE_SUBROUTINE), .size = 1,
        .words = 1, .signature = signature};
    return job_keep(job, &type, sizeof type);
}

bool type_equal(const struct type *a, const struct type *b)
{
    return a == b || (a->kind == TYPE_ARRAY && b->kind == TYPE_ARRAY && a->length == b->length &&
                      type_equal(a->element, b->element));
}

const char *type_name(struct job *job, const struct type *type)
{
    const char *name = type_without_array(type)->name;
    for (; type->kind == TYPE_ARRAY; type = type->element)
        name = type->length ? job_format(job, "%s[%u]", name, type->length)
                            : job_format(job, "%s[]", name);
    return name;
}

int type_find_field(const struct type *type, const char *name)
{
    for (uint32_t i = 0; i < type->length; i++) {
        if (!strcmp(type->fields[i].name, name))
            return (int)i;
    }
    return -1;
}

static uint32_t field_start(const struct field *field, bool in_words)
{
    return in_words ? field->word : field->offset;
}

static const struct field *field_at(const struct type *record, uint32_t position, bool in_words)
{
    uint32_t low = 0, high = record->length;
    while (high - low > 1) {
        uint32_t middle = (low + high) / 2;
        if (field_start(&record->fields[middle], in_words) <= position)
            low = middle;
        else
            high = middle;
    }
    return &record->fields[low];
}

static const struct type *leaf_at(const struct type *type, uint32_t position, bool in_words)
{
    while (type->kind == TYPE_ARRAY || type_is_record(type)) {
        if (type->kind == TYPE_ARRAY) {
            type = type->element;
            position %= in_words ? type->words : type->size;
        } else {
            const struct field *field = field_at(type, position, in_words);
            position -= field_start(field, in_words);
            type = field->type;
        }
    }
    return type;
}

const struct type *type_leaf_at(const struct type *type, uint32_t component)
{
    return leaf_at(type, component, false);
}

const struct type *type_leaf_at_word(const struct type *type, uint32_t word)
{
    return leaf_at(type, word, true);
}

const struct type *type_indexed(const struct type *type)
{
    if (type->kind == TYPE_ARRAY)
        return type->element;
    return VECTOR_TYPE(type->kind, type_is_matrix(type) ? type->rows : 1);
}

uint32_t type_index_count(const struct type *type)
{
    return type->kind == TYPE_ARRAY ? type->length
           : type_is_matrix(type)   ? type->columns
                                    : type->rows;
}

uint32_t type_element_count(const struct type *type)
{
    return type->kind == TYPE_ARRAY ? type->length * type_element_count(type->element) : 1;
}

uint32_t type_location_count(const struct type *type)
{
    if (type->kind == TYPE_ARRAY)
        return MAX(type->length, 1) * type_location_count(type->element);
    if (!type_is_record(type))
        return type->columns * DIV_ROUND_UP(type->rows * kind_words(type->kind), 4);
    uint32_t count = 0;
    for (uint32_t i = 0; i < type->length; i++)
        count += type_location_count(type->fields[i].type);
    return count;
}
