/* Finds each function's definition, rejects recursion, and measures what inlining will make, so
 * that a program past the limit fails before any of it is built. */
#include "linker.h"

static bool same_signature(const struct function *a, const struct function *b)
{
    bool same = a->parameter_count == b->parameter_count;
    for (uint32_t i = 0; i < a->parameter_count && same; i++)
        same = types_match(a->parameters[i]->type, b->parameters[i]->type, 0);
    return same;
}

static struct linked_function *find_definition(const struct table *definitions,
                                               const struct function *function)
{
    struct linked_function *found = table_get(definitions, function->name, strlen(function->name));
    while (found && !same_signature(found->definition, function))
        found = found->next_overload;
    return found;
}

static void add_definitions(struct linker *linker, struct table *definitions, struct unit *unit)
{
    for (const struct function *function = unit->shader->functions; function;
         function = function->next) {
        if (!function->defined)
            continue;
        if (find_definition(definitions, function))
            link_error(linker, "more than one shader defines `%s'", function->name);
        void **slot = table_slot(linker->job, definitions, function->name, strlen(function->name));
        const struct linked_function *overload = *slot;
        if (overload &&
            (function->subroutine_type_count || overload->definition->subroutine_type_count))
            link_error(linker, "subroutine `%s' has more than one definition", function->name);
        unit->functions[function->id] =
            (struct linked_function){function, unit, .next_overload = *slot};
        *slot = &unit->functions[function->id];
    }
}

static bool agrees_with_prototype(const struct function *definition,
                                  const struct function *prototype)
{
    bool agrees = types_match(definition->result, prototype->result, 0);
    for (uint32_t i = 0; i < definition->parameter_count; i++) {
        agrees &= !((definition->parameters[i]->qualifiers ^ prototype->parameters[i]->qualifiers) &
                    QUALIFIERS_DIRECTION);
    }
    return agrees;
}

static void resolve_prototypes(struct linker *linker, const struct table *definitions,
                               struct unit *unit)
{
    for (const struct function *function = unit->shader->functions; function;
         function = function->next) {
        const struct linked_function *found =
            function->defined ? NULL : find_definition(definitions, function);
        if (found && !agrees_with_prototype(found->definition, function))
            link_error(linker, "shaders declare `%s' with different results or qualifiers",
                       function->name);
        if (found)
            unit->functions[function->id] =
                (struct linked_function){found->definition, found->unit};
    }
}

static void measure(struct linker *linker, const struct linked_stage *stage,
                    struct linked_function *function);

static void add_call(struct linker *linker, const struct linked_stage *stage,
                     struct linked_function *caller, struct linked_function *callee)
{
    measure(linker, stage, callee);
    caller->inlined_size = MIN(caller->inlined_size + callee->inlined_size, LIMIT_INLINED_SIZE + 1);
}

/* A call through a subroutine uniform inlines every function of its type. */
static void add_choices(struct linker *linker, const struct linked_stage *stage,
                        struct linked_function *caller, const char *type_name)
{
    for (uint32_t i = 0; i < stage->subroutines.count; i++) {
        if (subroutine_has_type(&stage->subroutines.items[i], type_name))
            add_call(linker, stage, caller, stage->subroutines.items[i].function);
    }
}

static void add_calls(struct linker *linker, const struct linked_stage *stage,
                      struct linked_function *caller, const struct unit *unit,
                      const struct call_site *calls)
{
    for (; calls; calls = calls->next) {
        if (calls->callee->is_signature) {
            add_choices(linker, stage, caller, calls->callee->name);
            continue;
        }
        const struct linked_function *callee = &unit->functions[calls->callee->id];
        if (callee->definition)
            add_call(linker, stage, caller, &callee->unit->functions[callee->definition->id]);
    }
}

static void measure(struct linker *linker, const struct linked_stage *stage,
                    struct linked_function *function)
{
    job_check_stack(linker->job);
    if (function->state == FUNCTION_OPEN)
        link_fatal(linker, "`%s' calls itself; GLSL has no recursion", function->definition->name);
    if (function->state == FUNCTION_MEASURED)
        return;
    function->state = FUNCTION_OPEN;
    function->inlined_size = function->definition->node_count;
    add_calls(linker, stage, function, function->unit, function->definition->calls);
    function->state = FUNCTION_MEASURED;
}

void resolve_functions(struct linker *linker, struct linked_stage *stage)
{
    struct table definitions = {0};
    FOR_EACH (unit, &stage->units)
        add_definitions(linker, &definitions, unit);
    FOR_EACH (unit, &stage->units)
        resolve_prototypes(linker, &definitions, unit);
    number_subroutines(linker, stage);
    FOR_EACH (unit, &stage->units) {
        for (const struct function *function = unit->shader->functions; function;
             function = function->next) {
            if (function->defined)
                measure(linker, stage, &unit->functions[function->id]);
        }
    }

    stage->main = table_get(&definitions, "main", 4);
    if (!stage->main)
        link_fatal(linker, "the %s shader has no `main'", stage_name(stage->kind));
    struct linked_function whole = *stage->main;
    FOR_EACH (unit, &stage->units)
        add_calls(linker, stage, &whole, unit, unit->shader->initializer_calls);

    if (whole.inlined_size > LIMIT_INLINED_SIZE)
        link_error(linker, "with its calls inlined, the %s shader has more than %d operations",
                   stage_name(stage->kind), LIMIT_INLINED_SIZE);
}
