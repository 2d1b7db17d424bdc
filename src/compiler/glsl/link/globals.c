/* Joins the declarations of one name in several shaders into one struct global. */
#include "linker.h"

struct global *find_global(const struct global_list *list, const char *name)
{
    return table_get(&list->by_name, name, strlen(name));
}

/* Blocks have a name space for each interface. No variable's name starts with a digit. */
static const char *block_key(struct linker *linker, enum storage storage, const char *name)
{
    size_t length = strlen(name);
    char *key = SCRATCH(linker->job, char, length + 2);
    key[0] = (char)('0' + storage);
    memcpy(key + 1, name, length + 1);
    return key;
}

struct global *find_block(struct linker *linker, const struct global_list *list,
                          enum storage storage, const char *name)
{
    return find_global(list, block_key(linker, storage, name));
}

bool global_is_written(const struct stage *stage, const char *name)
{
    const struct global *global = find_global(&stage->globals, name);
    return global && global->declaration.usage.written;
}

bool types_match(const struct type *a, const struct type *b, uint64_t qualifiers)
{
    if (a == b)
        return true;
    if (a->kind != b->kind || a->length != b->length)
        return false;
    if (a->kind == TYPE_ARRAY)
        return types_match(a->element, b->element, qualifiers);
    bool match = type_is_record(a) && !strcmp(a->name, b->name);
    for (uint32_t i = 0; i < a->length && match; i++) {
        const struct field *x = &a->fields[i], *y = &b->fields[i];
        uint64_t differing = (x->qualifiers ^ y->qualifiers) & qualifiers & ~QUALIFIER_SMOOTH;
        if (type_is_basic(x->type) && !type_is_matrix(x->type))
            differing &= ~LAYOUTS_MATRIX;
        match =
            !strcmp(x->name, y->name) && !differing && types_match(x->type, y->type, qualifiers);
    }
    return match;
}

static void merge_usage(struct usage *into, const struct usage *from)
{
    into->used |= from->used;
    into->written |= from->written;
    into->open_uses += from->open_uses;
    into->min_length = MAX(into->min_length, from->min_length);
}

/* A block's members record how they are used, so the merged declaration needs its own. */
static const struct type *copy_block_type(struct job *job, const struct type *type)
{
    const struct type *block = type_without_array(type);
    struct field *fields = SCRATCH(job, struct field, block->length);
    memcpy(fields, block->fields, block->length * sizeof *fields);
    block = type_record(job, TYPE_BLOCK, block->name, fields, block->length);
    return type->kind == TYPE_ARRAY ? type_array(job, block, type->length) : block;
}

static bool merge_types(struct linker *linker, struct variable *merged,
                        const struct variable *again)
{
    const struct type *a = merged->type, *b = again->type;
    bool both_used = merged->usage.used && again->usage.used;
    uint64_t qualifiers = QUALIFIERS_VARYING | LAYOUTS_MATRIX;
    /* GLSL ES 1.00 asks for equal precisions, but programs in use keep to that only where it
     * counts. */
    if (both_used || linker->program->version != 100)
        qualifiers |= QUALIFIERS_PRECISION;
    if ((merged->qualifiers ^ again->qualifiers) & qualifiers & QUALIFIERS_PRECISION)
        return false;
    if ((a->kind == TYPE_ARRAY) != (b->kind == TYPE_ARRAY) ||
        !types_match(type_without_array(a), type_without_array(b), qualifiers))
        return false;
    if (type_is_unsized(a) && b->length)
        merged->type = type_array(linker->job, a->element, b->length);
    for (uint32_t i = 0; variable_is_block(merged) && i < type_without_array(a)->length; i++)
        merge_usage(&type_without_array(a)->fields[i].usage,
                    &type_without_array(b)->fields[i].usage);
    return a->kind != TYPE_ARRAY || !b->length || merged->type->length == b->length;
}

static bool merge_layouts(struct variable *merged, const struct variable *again)
{
    uint64_t both = merged->qualifiers & again->qualifiers;
    uint64_t differing = merged->qualifiers ^ again->qualifiers;
    if (!merged->builtin &&
        (differing & (QUALIFIERS_VARYING | LAYOUTS_PACKING) & ~QUALIFIER_SMOOTH))
        return false;
    if (((both & LAYOUT_LOCATION) && (merged->layout.location != again->layout.location ||
                                      merged->layout.index != again->layout.index)) ||
        ((both & LAYOUT_BINDING) && merged->layout.binding != again->layout.binding))
        return false;
    merged->qualifiers |= again->qualifiers;
    merged->layout.location |= again->layout.location;
    merged->layout.index |= again->layout.index;
    merged->layout.binding |= again->layout.binding;
    return true;
}

static bool same_constant(const struct expr *a, const struct expr *b)
{
    return a->kind == EXPR_CONSTANT && b->kind == EXPR_CONSTANT &&
           !memcmp(a->bits, b->bits, a->type->size * sizeof *a->bits);
}

static void merge_declaration(struct linker *linker, struct global *global,
                              const struct variable *again)
{
    struct variable *merged = &global->declaration;
    const char *difference = NULL;
    bool names_must_match = variable_is_block(merged) && merged->storage != STORAGE_UNIFORM;
    if (merged->storage != again->storage)
        difference = "storage qualifiers";
    else if (!merged->name != !again->name ||
             (names_must_match && merged->name && strcmp(merged->name, again->name) != 0))
        difference = "instance names";
    else if (!merge_types(linker, merged, again))
        difference = linker->program->es ? "types or precisions" : "types";
    else if (!merge_layouts(merged, again))
        difference = "qualifiers";
    else if (merged->initializer && again->initializer &&
             !same_constant(merged->initializer, again->initializer))
        difference = "initializers";
    if (difference) {
        link_error(linker, "shaders declare `%s' with different %s", global->name, difference);
        return;
    }
    merge_usage(&merged->usage, &again->usage);
    if (again->initializer)
        merged->initializer = again->initializer;
}

static struct global *add_global(struct linker *linker, struct global_list *list,
                                 const struct variable *variable)
{
    struct global *global = SCRATCH(linker->job, struct global, 1);
    *global = (struct global){variable->name, *variable};
    if (variable_is_block(variable)) {
        global->name = type_without_array(variable->type)->name;
        global->declaration.type = copy_block_type(linker->job, variable->type);
    }
    *(list->last ? &list->last->next : &list->first) = global;
    list->last = global;
    return global;
}

/* The members of a block without an instance name are names of the whole program or stage. */
static void claim_member_names(struct linker *linker, struct global_list *list,
                               struct global *block)
{
    const struct type *type = block->declaration.type;
    for (uint32_t i = 0; i < type->length; i++) {
        const char *name = type->fields[i].name;
        void **slot = table_slot(linker->job, &list->by_name, name, strlen(name));
        if (*slot)
            link_error(linker, "`%s' is declared both in block `%s' and outside it", name,
                       block->name);
        else
            *slot = block;
    }
}

static struct global *merge_variable(struct linker *linker, struct stage *stage,
                                     const struct variable *variable)
{
    struct global_list *list =
        variable->storage == STORAGE_UNIFORM ? &linker->uniforms : &stage->globals;
    /* gl_in is only read, from fixed slots, so each shader can keep its own idea of it. */
    if (variable->builtin && variable->builtin->source == SOURCE_VERTICES)
        return add_global(linker, list, variable);

    bool is_block = variable_is_block(variable);
    const char *key =
        is_block ? block_key(linker, variable->storage, type_without_array(variable->type)->name)
                 : variable->name;
    struct global *global = find_global(list, key);
    if (global && variable_is_block(&global->declaration) != is_block) {
        link_error(linker, "`%s' is declared both in block `%s' and outside it", key, global->name);
    } else if (global) {
        merge_declaration(linker, global, variable);
    } else {
        global = add_global(linker, list, variable);
        *table_slot(linker->job, &list->by_name, key, strlen(key)) = global;
        if (!variable->name)
            claim_member_names(linker, list, global);
    }
    return global;
}

void merge_globals(struct linker *linker, struct stage *stage)
{
    for (uint32_t i = 0; i < stage->units.count; i++) {
        struct unit *unit = &stage->units.items[i];
        for (const struct variable *variable = unit->shader->globals; variable;
             variable = variable->next_global)
            unit->globals[variable->id] = merge_variable(linker, stage, variable);
    }
}

static const struct type *sized_array(struct linker *linker, const char *name,
                                      const struct type *element, uint32_t length,
                                      const struct usage *usage)
{
    if (length && usage->min_length > length)
        link_error(linker, "element %u of `%s' is used, but it has only %u", usage->min_length - 1,
                   name, length);
    length = length ? length : MAX(usage->min_length, 1);
    if ((uint64_t)element->size * length > LIMIT_TYPE_COMPONENTS)
        link_fatal(linker, "`%s' has more than the limit of %d components", name,
                   LIMIT_TYPE_COMPONENTS);
    return type_array(linker->job, element, length);
}

static const struct type *sized_block(struct linker *linker, const struct type *block)
{
    for (uint32_t i = 0; i < block->length; i++) {
        struct field *field = &block->fields[i];
        if (type_is_unsized(field->type))
            field->type = sized_array(linker, field->name, field->type->element, 0, &field->usage);
    }
    block = type_record(linker->job, TYPE_BLOCK, block->name, block->fields, block->length);
    if (block->size > LIMIT_TYPE_COMPONENTS)
        link_fatal(linker, "`%s' has more than the limit of %d components", block->name,
                   LIMIT_TYPE_COMPONENTS);
    return block;
}

void size_globals(struct linker *linker, struct global_list *list, unsigned input_vertices)
{
    FOR_EACH_GLOBAL (global, list) {
        struct variable *variable = &global->declaration;
        const struct type *element = type_without_array(variable->type);
        if (element->kind == TYPE_BLOCK)
            element = sized_block(linker, element);
        if (variable->type->kind != TYPE_ARRAY) {
            variable->type = element;
            continue;
        }
        uint32_t length = variable->type->length;
        if (input_vertices && variable->storage == STORAGE_INPUT) {
            if (length && length != input_vertices)
                link_error(linker, "`%s' has %u vertices, but the geometry shader's input has %u",
                           global->name, length, input_vertices);
            length = input_vertices;
        }
        variable->type = sized_array(linker, global->name, element, length, &variable->usage);
    }
}
