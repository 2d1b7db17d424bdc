#include "leaves.h"

struct leaf leaf_of_global(struct linker *linker, const struct global *global,
                           const struct type *type)
{
    const struct variable *variable = &global->declaration;
    const char *name = variable->name ? job_format(linker->job, "%s", global->name) : NULL;
    return (struct leaf){name, type, variable->qualifiers, {PACKING_TIGHT}, .top_level_size = 1};
}

static bool is_array_of_aggregates(const struct type *type)
{
    return type->kind == TYPE_ARRAY &&
           (type->element->kind == TYPE_ARRAY || type_is_record(type->element));
}

static void walk_element(struct leaf_walk *walk, const struct leaf *array, uint32_t index)
{
    struct leaf element = *array;
    element.name = job_format(walk->linker->job, "%s[%u]", array->name, index);
    element.type = array->type->element;
    element.offset += index * layout_array_stride(array->type, array->layout);
    if (type_contains(element.type, TYPE_BLOCK))
        element.block_element += index * type_element_count(element.type);
    walk_leaves(walk, &element);
}

static void walk_member(struct leaf_walk *walk, const struct type *block, struct leaf *member)
{
    if (member->member->qualifiers & LAYOUT_LOCATION) {
        uint32_t shift = member->block_element ? type_location_count(block) : 0;
        walk->location = member->member->layout.location + member->block_element * shift;
    }
    if (!walk->first_elements_only || !is_array_of_aggregates(member->type)) {
        walk_leaves(walk, member);
        return;
    }
    member->top_level_size = member->type->length;
    member->top_level_stride = layout_array_stride(member->type, member->layout);
    walk_element(walk, member, 0);
}

static void walk_fields(struct leaf_walk *walk, const struct leaf *record)
{
    uint64_t end = 0;
    for (uint32_t i = 0; i < record->type->length; i++) {
        const struct field *field = &record->type->fields[i];
        uint64_t start = layout_place_field(end, field, record->layout);
        struct leaf part = *record;
        part.name = job_format(walk->linker->job, "%s%s%s", record->name ? record->name : "",
                               record->name ? "." : "", field->name);
        part.type = field->type;
        part.qualifiers |= field->qualifiers;
        part.layout = field_layout(field, record->layout);
        part.offset += start;
        end = start + layout_size(field->type, part.layout);
        if (record->type->kind == TYPE_BLOCK) {
            part.member = field;
            walk_member(walk, record->type, &part);
        } else {
            walk_leaves(walk, &part);
        }
    }
}

void walk_leaves(struct leaf_walk *walk, const struct leaf *leaf)
{
    job_check_stack(walk->linker->job);
    if (walk->linker->job->kept.size > LIMIT_REFLECTION_BYTES)
        link_fatal(walk->linker, "the names of the program's variables are too long");
    if (type_is_record(leaf->type)) {
        walk_fields(walk, leaf);
    } else if (is_array_of_aggregates(leaf->type)) {
        for (uint32_t i = 0; i < leaf->type->length; i++)
            walk_element(walk, leaf, i);
    } else {
        walk->visit(walk, leaf);
    }
}

struct glsl_resource describe_leaf(const struct leaf *leaf)
{
    const struct type *element = type_without_array(leaf->type);
    bool is_array = element != leaf->type, is_matrix = type_is_matrix(element);
    return (struct glsl_resource){
        .name = leaf->name,
        .gl_type = element->gl_type,
        .size = is_array ? leaf->type->length : 1,
        .base = element->kind,
        .rows = element->rows,
        .columns = element->columns,
        .subscripted = is_array,
        .row_major = is_matrix && leaf->layout.row_major,
        .location = -1,
        .buffer = -1,
        .offset = leaf->offset,
        .array_stride = is_array ? layout_array_stride(leaf->type, leaf->layout) : 0,
        .matrix_stride = is_matrix ? layout_matrix_stride(element, leaf->layout) : 0,
        .top_level_size = leaf->top_level_size,
        .top_level_stride = leaf->top_level_stride,
    };
}

uint32_t add_resource(struct linker *linker, enum glsl_interface interface,
                      struct glsl_resource resource)
{
    if (linker->resources[interface].count == LIMIT_RESOURCES)
        link_fatal(linker, "with `%s', the program has more than %d active variables",
                   resource.name, LIMIT_RESOURCES);
    LIST_PUSH(linker->job, &linker->resources[interface], resource);
    return linker->resources[interface].count - 1;
}

void gather_members(struct linker *linker, enum glsl_interface variables, uint32_t first,
                    uint32_t index, struct glsl_resource *buffer)
{
    number_list members = {0};
    for (uint32_t i = first; i < linker->resources[variables].count; i++) {
        const struct glsl_resource *variable = &linker->resources[variables].items[i];
        if (variable->buffer == (int32_t)index) {
            LIST_PUSH(linker->job, &members, i);
            buffer->stages |= variable->stages;
        }
    }
    buffer->members = LIST_KEEP(linker->job, &members);
    buffer->member_count = members.count;
}
