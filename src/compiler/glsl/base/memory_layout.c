/* OpenGL 4.6, section 7.6.2.2. std430 is std140 without rounding arrays and records up to a vec4.
 */
#include "memory_layout.h"

enum { VEC4_BYTES = 16, EXTENT_COUNT = 4 };

struct extent {
    uint64_t size;
    uint32_t alignment;
};

static unsigned extent_index(struct memory_layout layout)
{
    return 2 * (layout.packing == PACKING_STD430) + layout.row_major;
}

const struct extent *measure_structure(struct job *job, const struct type *structure)
{
    static const struct memory_layout layouts[EXTENT_COUNT] = {
        {PACKING_STD140}, {PACKING_STD140, true}, {PACKING_STD430}, {PACKING_STD430, true}};
    struct extent *extents = KEEP(job, struct extent, EXTENT_COUNT);
    for (const struct memory_layout *layout = layouts; layout < layouts + EXTENT_COUNT; layout++)
        extents[extent_index(*layout)] =
            (struct extent){layout_size(structure, *layout), layout_alignment(structure, *layout)};
    return extents;
}

struct memory_layout block_layout(uint64_t qualifiers)
{
    return (struct memory_layout){qualifiers & LAYOUT_STD430 ? PACKING_STD430 : PACKING_STD140};
}

struct memory_layout field_layout(const struct field *field, struct memory_layout record)
{
    if (field->qualifiers & LAYOUTS_MATRIX)
        record.row_major = field->qualifiers & LAYOUT_ROW_MAJOR;
    return record;
}

static uint32_t vector_alignment(const struct type *type, unsigned components)
{
    return 4 * kind_words(type->kind) * (components == 3 ? 4 : components);
}

static uint32_t aggregate_alignment(uint32_t of_parts, struct memory_layout layout)
{
    return layout.packing == PACKING_STD140 ? MAX(of_parts, VEC4_BYTES) : of_parts;
}

uint32_t layout_matrix_stride(const struct type *matrix, struct memory_layout layout)
{
    if (layout.packing == PACKING_TIGHT)
        return 4 * matrix->words / matrix->columns;
    unsigned components = layout.row_major ? matrix->columns : matrix->rows;
    return aggregate_alignment(vector_alignment(matrix, components), layout);
}

uint32_t layout_alignment(const struct type *type, struct memory_layout layout)
{
    if (layout.packing == PACKING_TIGHT)
        return 4;
    if (type->kind == TYPE_ARRAY)
        return aggregate_alignment(layout_alignment(type_without_array(type), layout), layout);
    if (type_is_matrix(type))
        return layout_matrix_stride(type, layout);
    if (!type_is_record(type))
        return vector_alignment(type, MAX(type->rows, 1));
    if (type->extents)
        return type->extents[extent_index(layout)].alignment;
    uint32_t largest = 4;
    for (const struct field *field = type->fields; field < type->fields + type->length; field++) {
        uint32_t alignment = layout_alignment(field->type, field_layout(field, layout));
        largest = MAX(largest, alignment);
    }
    return aggregate_alignment(largest, layout);
}

uint64_t layout_array_stride(const struct type *array, struct memory_layout layout)
{
    uint64_t size = layout_size(array->element, layout);
    uint32_t alignment = layout_alignment(array, layout);
    return ALIGN_UP(size, alignment);
}

uint64_t layout_place_field(uint64_t end, const struct field *field, struct memory_layout record)
{
    uint32_t natural = layout_alignment(field->type, field_layout(field, record));
    uint32_t alignment = MAX(natural, field->layout.align);
    uint64_t start = field->qualifiers & LAYOUT_OFFSET ? field->layout.offset : end;
    return ALIGN_UP(start, alignment);
}

/* The end of the first `count` fields. */
static uint64_t fields_end(const struct type *record, uint32_t count, struct memory_layout layout)
{
    uint64_t end = 0;
    for (const struct field *field = record->fields; field < record->fields + count; field++) {
        end = layout_place_field(end, field, layout) +
              layout_size(field->type, field_layout(field, layout));
    }
    return end;
}

uint64_t layout_field_offset(const struct type *record, uint32_t index, struct memory_layout layout)
{
    if (layout.packing == PACKING_TIGHT)
        return 4 * (uint64_t)record->fields[index].word;
    return layout_place_field(fields_end(record, index, layout), &record->fields[index], layout);
}

uint64_t layout_size(const struct type *type, struct memory_layout layout)
{
    if (layout.packing == PACKING_TIGHT)
        return 4 * (uint64_t)type->words;
    if (type->kind == TYPE_ARRAY)
        return type->length * layout_array_stride(type, layout);
    if (type_is_matrix(type))
        return (uint64_t)layout_matrix_stride(type, layout) *
               (layout.row_major ? type->rows : type->columns);
    if (!type_is_record(type))
        return 4 * (uint64_t)type->words;
    if (type->extents)
        return type->extents[extent_index(layout)].size;
    uint64_t end = fields_end(type, type->length, layout);
    uint32_t alignment = layout_alignment(type, layout);
    return ALIGN_UP(end, alignment);
}
