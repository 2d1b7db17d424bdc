#include "types.h"

#include <GL/gl.h>
#include <GL/glext.h>

const struct type type_void = {"void", TYPE_VOID, .contains = BIT(TYPE_VOID)};
const struct type type_error = {"error", TYPE_ERROR, .contains = BIT(TYPE_ERROR)};

#define BASIC(name, kind, columns, rows, feature, gl_type)                         \
    {                                                                              \
        name, kind, rows, columns, feature, BIT(kind), gl_type, (rows) * (columns) \
    }
#define VECTORS(scalar, prefix, kind, feature, gl_type)                \
    {                                                                  \
        BASIC(scalar, kind, 1, 1, feature, gl_type),                   \
            BASIC(prefix "vec2", kind, 1, 2, feature, gl_type##_VEC2), \
            BASIC(prefix "vec3", kind, 1, 3, feature, gl_type##_VEC3), \
            BASIC(prefix "vec4", kind, 1, 4, feature, gl_type##_VEC4)  \
    }
#define SQUARE(n) [n - 1] = BASIC("mat" #n, TYPE_FLOAT, n, n, FEATURE_ALWAYS, GL_FLOAT_MAT##n)
#define OBLONG(c, r) \
    [r - 1] = BASIC("mat" #c "x" #r, TYPE_FLOAT, c, r, FEATURE_120, GL_FLOAT_MAT##c##x##r)

const struct type basic_types[TYPE_BOOL + 1][4][4] = {
    [TYPE_FLOAT] = {VECTORS("float", "", TYPE_FLOAT, FEATURE_ALWAYS, GL_FLOAT),
                    {SQUARE(2), OBLONG(2, 3), OBLONG(2, 4)},
                    {OBLONG(3, 2), SQUARE(3), OBLONG(3, 4)},
                    {OBLONG(4, 2), OBLONG(4, 3), SQUARE(4)}},
    [TYPE_INT] = {VECTORS("int", "i", TYPE_INT, FEATURE_ALWAYS, GL_INT)},
    [TYPE_UINT] = {VECTORS("uint", "u", TYPE_UINT, FEATURE_130, GL_UNSIGNED_INT)},
    [TYPE_BOOL] = {VECTORS("bool", "b", TYPE_BOOL, FEATURE_ALWAYS, GL_BOOL)},
};

#define SAMPLER(name, feature, gl_type, ...)                                        \
    {                                                                               \
        name, TYPE_SAMPLER, 1, 1, FEATURE_##feature, BIT(TYPE_SAMPLER), gl_type, 1, \
        {                                                                           \
            __VA_ARGS__                                                             \
        }                                                                           \
    }
#define SAMPLERS(suffix, target, gl_suffix, float_feature, integer_feature)                        \
    SAMPLER("sampler" suffix, float_feature, GL_SAMPLER_##gl_suffix, target, TYPE_FLOAT),          \
        SAMPLER("isampler" suffix, integer_feature, GL_INT_SAMPLER_##gl_suffix, target, TYPE_INT), \
        SAMPLER("usampler" suffix, integer_feature, GL_UNSIGNED_INT_SAMPLER_##gl_suffix, target,   \
                TYPE_UINT)
#define SHADOW(suffix, target, gl_suffix, feature)                                       \
    SAMPLER("sampler" suffix "Shadow", feature, GL_SAMPLER_##gl_suffix##_SHADOW, target, \
            TYPE_FLOAT, true)

static const struct type sampler_types[] = {
    SAMPLERS("1D", IR_TARGET_1D, 1D, DESKTOP, DESKTOP_130),
    SAMPLERS("2D", IR_TARGET_2D, 2D, ALWAYS, 130),
    SAMPLERS("3D", IR_TARGET_3D, 3D, SAMPLER_3D, 130),
    SAMPLERS("Cube", IR_TARGET_CUBE, CUBE, ALWAYS, 130),
    SAMPLERS("2DRect", IR_TARGET_RECT, 2D_RECT, RECTANGLE, DESKTOP_140),
    SAMPLERS("1DArray", IR_TARGET_1D_ARRAY, 1D_ARRAY, SAMPLER_1D_ARRAY, DESKTOP_130),
    SAMPLERS("2DArray", IR_TARGET_2D_ARRAY, 2D_ARRAY, SAMPLER_2D_ARRAY, 130),
    SAMPLERS("Buffer", IR_TARGET_BUFFER, BUFFER, DESKTOP_140, DESKTOP_140),
    SAMPLERS("2DMS", IR_TARGET_2D_MS, 2D_MULTISAMPLE, MULTISAMPLE, MULTISAMPLE),
    SAMPLERS("2DMSArray", IR_TARGET_2D_MS_ARRAY, 2D_MULTISAMPLE_ARRAY, MULTISAMPLE, MULTISAMPLE),
    SHADOW("1D", IR_TARGET_1D, 1D, DESKTOP),
    SHADOW("2D", IR_TARGET_2D, 2D, 110),
    SHADOW("Cube", IR_TARGET_CUBE, CUBE, 130),
    SHADOW("2DRect", IR_TARGET_RECT, 2D_RECT, RECTANGLE),
    SHADOW("1DArray", IR_TARGET_1D_ARRAY, 1D_ARRAY, SAMPLER_1D_ARRAY),
    SHADOW("2DArray", IR_TARGET_2D_ARRAY, 2D_ARRAY, SAMPLER_2D_ARRAY),
};
_Static_assert(ARRAY_SIZE(sampler_types) + 2 <= PRECISION_CLASS_COUNT, "too many samplers");

static const struct type *find_named(const struct type *types, size_t count, const char *text)
{
    for (size_t i = 0; i < count; i++) {
        if (types[i].name && types[i].name[0] == text[0] && !strcmp(types[i].name, text))
            return &types[i];
    }
    return NULL;
}

const struct type *type_from_keyword(const char *text, enum feature *feature)
{
    static const char square_aliases[3][8] = {"mat2x2", "mat3x3", "mat4x4"};
    for (unsigned i = 0; i < 3 && text[0] == 'm'; i++) {
        if (!strcmp(text, square_aliases[i])) {
            *feature = FEATURE_120;
            return MATRIX_TYPE(i + 2, i + 2);
        }
    }
    const struct type *type = find_named(&type_void, 1, text);
    for (unsigned kind = 0; kind <= TYPE_BOOL && !type; kind++)
        type = find_named(basic_types[kind][0], 4, text);
    for (unsigned columns = 2; columns <= 4 && !type; columns++)
        type = find_named(MATRIX_TYPE(columns, 1), 4, text);
    if (!type)
        type = find_named(sampler_types, ARRAY_SIZE(sampler_types), text);
    if (type)
        *feature = type->feature;
    return type;
}

int type_precision_class(const struct type *type)
{
    type = type_without_array(type);
    if (type->kind == TYPE_SAMPLER)
        return 2 + (int)(type - sampler_types);
    return type->kind == TYPE_FLOAT ? 0 : type_is_integer(type) ? 1 : -1;
}

const struct type *type_array(struct job *job, const struct type *element, uint32_t length)
{
    struct type *type = KEEP(job, struct type, 1);
    *type = (struct type){
        .kind = TYPE_ARRAY,
        .contains = element->contains | BIT(TYPE_ARRAY),
        .size = element->size * length,
        .depth = element->depth,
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
        type->size = MIN(type->size + fields[i].type->size, LIMIT_TYPE_COMPONENTS + 1);
        type->contains |= fields[i].type->contains;
        type->depth = MAX(type->depth, fields[i].type->depth + 1);
    }
    return type;
}

bool type_equal(const struct type *a, const struct type *b)
{
    return a == b || (a->kind == TYPE_ARRAY && b->kind == TYPE_ARRAY && a->length == b->length &&
                      type_equal(a->element, b->element));
}

const char *type_name(struct job *job, const struct type *type)
{
    if (type->kind != TYPE_ARRAY)
        return type->name;
    const char *element = type_name(job, type->element);
    return type->length ? job_format(job, "%s[%u]", element, type->length)
                        : job_format(job, "%s[]", element);
}

int type_find_field(const struct type *type, const char *name)
{
    for (uint32_t i = 0; i < type->length; i++) {
        if (!strcmp(type->fields[i].name, name))
            return (int)i;
    }
    return -1;
}

static const struct field *field_at(const struct type *record, uint32_t component)
{
    uint32_t low = 0, high = record->length;
    while (high - low > 1) {
        uint32_t middle = (low + high) / 2;
        if (record->fields[middle].offset <= component)
            low = middle;
        else
            high = middle;
    }
    return &record->fields[low];
}

const struct type *type_leaf_at(const struct type *type, uint32_t component)
{
    while (type->kind == TYPE_ARRAY || type_is_record(type)) {
        if (type->kind == TYPE_ARRAY) {
            type = type->element;
            component %= type->size;
        } else {
            const struct field *field = field_at(type, component);
            component -= field->offset;
            type = field->type;
        }
    }
    return type;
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

bool field_is_row_major(const struct field *field, bool inherited)
{
    return field->qualifiers & LAYOUTS_MATRIX ? field->qualifiers & LAYOUT_ROW_MAJOR : inherited;
}

uint32_t std140_alignment(const struct type *type)
{
    return type_is_basic(type) && type->size <= 2 ? 4 * type->size : 16;
}

uint32_t std140_array_stride(const struct type *array, bool row_major)
{
    uint32_t size = std140_size(array->element, row_major);
    return ALIGN_UP(size, 16);
}

uint32_t std140_size(const struct type *type, bool row_major)
{
    if (type->kind == TYPE_ARRAY)
        return type->length * std140_array_stride(type, row_major);
    if (type_is_matrix(type))
        return STD140_MATRIX_STRIDE * (row_major ? type->rows : type->columns);
    if (!type_is_record(type))
        return 4 * type->rows;
    uint32_t end = 0;
    for (uint32_t i = 0; i < type->length; i++) {
        const struct field *field = &type->fields[i];
        end = std140_place(end, field) +
              std140_size(field->type, field_is_row_major(field, row_major));
    }
    return ALIGN_UP(end, 16);
}
