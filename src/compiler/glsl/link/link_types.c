/* Compares the types of declarations in different shaders, and completes them with sizes. */
#include "linker.h"

#define LAYOUT_VALUE(flag, member)                            \
    {                                                         \
        LAYOUT_##flag, offsetof(struct layout_values, member) \
    }

static const struct {
    uint64_t flag;
    uint32_t offset;
} layout_members[] = {
    LAYOUT_VALUE(LOCATION, location),     LAYOUT_VALUE(COMPONENT, component),
    LAYOUT_VALUE(INDEX, index),           LAYOUT_VALUE(BINDING, binding),
    LAYOUT_VALUE(OFFSET, offset),         LAYOUT_VALUE(ALIGN, align),
    LAYOUT_VALUE(STREAM, stream),         LAYOUT_VALUE(XFB_BUFFER, xfb_buffer),
    LAYOUT_VALUE(XFB_OFFSET, xfb_offset), LAYOUT_VALUE(XFB_STRIDE, xfb_stride),
    LAYOUT_VALUE(FORMAT, format),         LAYOUT_VALUE(DEPTH, depth),
};

bool layouts_match(const struct layout_values *a, const struct layout_values *b, uint64_t layouts)
{
    for (size_t i = 0; i < ARRAY_SIZE(layout_members); i++) {
        size_t at = layout_members[i].offset;
        if ((layouts & layout_members[i].flag) &&
            memcmp((const char *)a + at, (const char *)b + at, sizeof(uint32_t)) != 0)
            return false;
    }
    return true;
}

void copy_layouts(struct layout_values *to, const struct layout_values *from, uint64_t layouts)
{
    for (size_t i = 0; i < ARRAY_SIZE(layout_members); i++) {
        size_t at = layout_members[i].offset;
        if (layouts & layout_members[i].flag)
            memcpy((char *)to + at, (const char *)from + at, sizeof(uint32_t));
    }
}

static bool members_match(const struct field *a, const struct field *b, uint64_t qualifiers)
{
    uint64_t differing =
        (a->qualifiers ^ b->qualifiers) & qualifiers &
        ((QUALIFIERS_VARYING & ~QUALIFIER_SMOOTH) | QUALIFIERS_PRECISION | LAYOUTS_MATRIX);
    const struct type *element = type_without_array(a->type);
    if (type_is_basic(element) && !type_is_matrix(element))
        differing &= ~LAYOUTS_MATRIX;
    /* An implied location was counted before the arrays had their sizes. */
    if (!((a->qualifiers | b->qualifiers) & LAYOUT_LOCATION))
        qualifiers &= ~LAYOUT_LOCATION;
    return !differing && !strcmp(a->name, b->name) &&
           layouts_match(&a->layout, &b->layout, qualifiers);
}

static bool match(const struct type *a, const struct type *b, uint64_t qualifiers, bool by_name)
{
    for (; a->kind == TYPE_ARRAY && b->kind == TYPE_ARRAY && a->length == b->length; a = a->element)
        b = b->element;
    if (a == b)
        return true;
    if (a->kind != b->kind || a->length != b->length)
        return false;
    if (a->kind == TYPE_SUBROUTINE)
        return !strcmp(a->name, b->name);
    bool same = type_is_record(a) && (!by_name || !strcmp(a->name, b->name));
    for (uint32_t i = 0; i < a->length && same; i++) {
        same = members_match(&a->fields[i], &b->fields[i], qualifiers) &&
               match(a->fields[i].type, b->fields[i].type, qualifiers, by_name);
    }
    return same;
}

bool types_match(const struct type *a, const struct type *b, uint64_t qualifiers)
{
    return match(a, b, qualifiers, true);
}

bool types_match_but_for_names(const struct type *a, const struct type *b, uint64_t qualifiers)
{
    return match(a, b, qualifiers, false);
}

/* The same dimensions around another element. */
static const struct type *with_element(struct job *job, const struct type *type,
                                       const struct type *element)
{
    job_check_stack(job);
    if (type->kind != TYPE_ARRAY)
        return element;
    return type_array(job, with_element(job, type->element, element), type->length);
}

const struct type *copy_block_type(struct job *job, const struct type *type)
{
    const struct type *block = type_without_array(type);
    struct field *fields = SCRATCH(job, struct field, block->length);
    memcpy(fields, block->fields, block->length * sizeof *fields);
    return with_element(job, type,
                        type_record(job, TYPE_BLOCK, block->name, fields, block->length));
}

static void check_size(struct linker *linker, const char *name, uint64_t components)
{
    if (components > LIMIT_TYPE_COMPONENTS)
        link_fatal(linker, "`%s' has more than the limit of %d components", name,
                   LIMIT_TYPE_COMPONENTS);
}

static uint32_t final_length(struct linker *linker, const char *name, uint32_t length,
                             const struct usage *usage)
{
    if (length && usage->min_length > length)
        link_error(linker, "element %u of `%s' is used, but it has only %u", usage->min_length - 1,
                   name, length);
    return length ? length : MAX(usage->min_length, 1);
}

static const struct type *sized_block(struct linker *linker, enum storage storage,
                                      const struct type *block)
{
    for (uint32_t i = 0; i < block->length; i++) {
        struct field *field = &block->fields[i];
        if (!type_is_unsized(field->type) || field->runtime_sized)
            continue;
        if (storage == STORAGE_BUFFER && !field->usage.min_length)
            link_error(linker, "`%s' has no size, and is not the last member of its block",
                       field->name);
        uint32_t length = final_length(linker, field->name, 0, &field->usage);
        check_size(linker, field->name, (uint64_t)field->type->element->size * length);
        field->type = type_array(linker->job, field->type->element, length);
    }
    return type_record(linker->job, TYPE_BLOCK, block->name, block->fields, block->length);
}

/* The number of vertices that a variable with an element for each has. */
static uint32_t vertex_count(const struct linked_stage *stage, const struct variable *variable)
{
    if (stage->kind == IR_STAGE_GEOMETRY)
        return stage->modes.geometry.input;
    return variable->storage == STORAGE_OUTPUT ? stage->modes.tessellation.output_vertices
                                               : SHADER_MAX_PATCH_VERTICES;
}

static void size_global(struct linker *linker, const struct linked_stage *stage,
                        struct global *global)
{
    struct variable *variable = &global->declaration;
    const struct type *type = variable->type, *element = type_without_array(type);
    if (element->kind == TYPE_BLOCK)
        element = sized_block(linker, variable->storage, element);
    uint32_t length = type->kind == TYPE_ARRAY ? type->length : 1;
    if (variable->arrayed) {
        uint32_t vertices = vertex_count(stage, variable);
        if (length && length != vertices)
            link_error(linker, "`%s' has %u vertices, but the %s shader's layout gives %u",
                       global->name, length, stage_name(stage->kind), vertices);
        length = vertices;
    }
    uint64_t elements = 1;
    if (type->kind == TYPE_ARRAY) {
        length = final_length(linker, global->name, length, &variable->usage);
        elements = (uint64_t)length * type_element_count(type->element);
    }
    /* A buffer is never held as a value, and number_blocks checks its size. */
    if (variable->storage != STORAGE_BUFFER)
        check_size(linker, global->name, elements * element->size);
    variable->type =
        type->kind != TYPE_ARRAY
            ? element
            : type_array(linker->job, with_element(linker->job, type->element, element), length);
}

void size_globals(struct linker *linker, const struct linked_stage *stage, struct global_list *list)
{
    FOR_EACH_GLOBAL (global, list)
        size_global(linker, stage, global);
}
