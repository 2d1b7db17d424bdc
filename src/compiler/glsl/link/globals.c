/* Joins the declarations of one name in several shaders into one struct global. */
#include "linker.h"

/* What the members of two declarations of a block or structure must agree in. */
#define MEMBER_QUALIFIERS                                                                       \
    (QUALIFIERS_VARYING | LAYOUTS_MATRIX | LAYOUT_LOCATION | LAYOUT_COMPONENT | LAYOUT_OFFSET | \
     LAYOUT_ALIGN | LAYOUT_STREAM | LAYOUT_XFB_BUFFER | LAYOUT_XFB_OFFSET)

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

bool global_is_written(const struct linked_stage *stage, const char *name)
{
    const struct global *global = find_global(&stage->globals, name);
    return global && global->declaration.usage.written;
}

static bool spans_program(const struct variable *variable)
{
    return variable->storage == STORAGE_UNIFORM || variable->storage == STORAGE_BUFFER;
}

static void merge_usage(struct usage *into, const struct usage *from)
{
    into->used |= from->used;
    into->written |= from->written;
    into->open_uses += from->open_uses;
    into->min_length = MAX(into->min_length, from->min_length);
}

/* One declaration may leave out the size of an array. */
static bool types_agree(const struct type *a, const struct type *b, uint64_t qualifiers)
{
    if (a->kind == TYPE_ARRAY && b->kind == TYPE_ARRAY && (!a->length || !b->length))
        return types_match(a->element, b->element, qualifiers);
    return types_match(a, b, qualifiers);
}

static bool precisions_agree(struct linker *linker, const struct global *global,
                             const struct variable *again)
{
    const struct variable *merged = &global->declaration;
    unsigned version = linker->program->version;
    if (!linker->program->es ||
        (!((merged->qualifiers ^ again->qualifiers) & QUALIFIERS_PRECISION) &&
         types_agree(merged->type, again->type, QUALIFIERS_PRECISION)))
        return true;
    if (variable_is_block(merged)) {
        if (version < 320)
            link_lenient(linker, LENIENCY_BLOCK_PRECISION, global->name);
        return true;
    }
    if (version > 100 || (merged->usage.used && again->usage.used))
        return false;
    link_lenient(linker, LENIENCY_UNUSED_UNIFORM_PRECISION, global->name);
    return true;
}

/* One declaration may leave out a location or a binding. */
static bool qualifiers_agree(const struct variable *merged, const struct variable *again)
{
    uint64_t differing = (merged->qualifiers ^ again->qualifiers) & ~QUALIFIER_SMOOTH;
    uint64_t values = merged->qualifiers & again->qualifiers;
    if (values & LAYOUT_LOCATION)
        values |= LAYOUT_COMPONENT | LAYOUT_INDEX;
    if (type_contains(merged->type, TYPE_COUNTER))
        values |= LAYOUT_OFFSET;
    if (!merged->builtin)
        values |= LAYOUT_STREAM | LAYOUT_FORMAT;
    return (merged->builtin || !(differing & (QUALIFIERS_VARYING | LAYOUTS_PACKING))) &&
           layouts_match(&merged->layout, &again->layout, values);
}

static bool instance_names_agree(const struct variable *merged, const struct variable *again)
{
    if (!merged->name || !again->name)
        return merged->name == again->name;
    return spans_program(merged) || !strcmp(merged->name, again->name);
}

static bool same_constant(const struct expr *a, const struct expr *b)
{
    return a->kind == EXPR_CONSTANT && b->kind == EXPR_CONSTANT &&
           !memcmp(a->bits, b->bits, a->type->words * sizeof *a->bits);
}

/* NULL if there is none. */
static const char *find_difference(struct linker *linker, const struct global *global,
                                   const struct variable *again)
{
    const struct variable *merged = &global->declaration;
    if (merged->storage != again->storage)
        return "storage qualifiers";
    if (!instance_names_agree(merged, again))
        return "instance names";
    if (!types_agree(merged->type, again->type, MEMBER_QUALIFIERS))
        return "types";
    if (!precisions_agree(linker, global, again))
        return "precisions";
    if (!qualifiers_agree(merged, again))
        return "qualifiers";
    if (merged->initializer && again->initializer &&
        !same_constant(merged->initializer, again->initializer))
        return "initializers";
    return NULL;
}

static void merge_declaration(struct linker *linker, struct global *global,
                              const struct variable *again)
{
    struct variable *merged = &global->declaration;
    const char *difference = find_difference(linker, global, again);
    if (difference) {
        link_error(linker, "shaders declare `%s' with different %s", global->name, difference);
        return;
    }
    if (type_is_unsized(merged->type) && again->type->length)
        merged->type = type_array(linker->job, merged->type->element, again->type->length);
    const struct type *element = type_without_array(merged->type);
    for (uint32_t i = 0; element->kind == TYPE_BLOCK && i < element->length; i++)
        merge_usage(&element->fields[i].usage, &type_without_array(again->type)->fields[i].usage);
    merge_usage(&merged->usage, &again->usage);
    merged->qualifiers |= again->qualifiers;
    copy_layouts(&merged->layout, &again->layout, again->qualifiers);
    if (again->initializer)
        merged->initializer = again->initializer;
}

static struct global *add_global(struct linker *linker, struct global_list *list,
                                 const struct variable *variable)
{
    struct global *global = SCRATCH(linker->job, struct global, 1);
    *global = (struct global){variable->name, *variable, .location = -1};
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

static struct global *merge_variable(struct linker *linker, struct linked_stage *stage,
                                     const struct variable *variable)
{
    struct global_list *list = spans_program(variable) ? &linker->uniforms : &stage->globals;
    /* gl_in and gl_out lie in fixed slots, so each shader can keep its own idea of them. */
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

void merge_globals(struct linker *linker, struct linked_stage *stage)
{
    FOR_EACH (unit, &stage->units) {
        for (const struct variable *variable = unit->shader->globals; variable;
             variable = variable->next_global)
            unit->globals[variable->id] = merge_variable(linker, stage, variable);
    }
}
