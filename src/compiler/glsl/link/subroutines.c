/* The indices of a stage's subroutines, and the locations of the uniforms that choose among them.
 */
#include "leaves.h"

bool subroutine_has_type(const struct subroutine *subroutine, const char *type_name)
{
    const struct function *function = subroutine->function->definition;
    for (uint32_t i = 0; i < function->subroutine_type_count; i++) {
        if (!strcmp(function->subroutine_types[i]->name, type_name))
            return true;
    }
    return false;
}

static void gather_subroutines(struct linker *linker, struct linked_stage *stage)
{
    FOR_EACH (unit, &stage->units) {
        for (const struct function *function = unit->shader->functions; function;
             function = function->next) {
            if (function->defined && function->subroutine_type_count)
                LIST_PUSH(linker->job, &stage->subroutines,
                          (struct subroutine){function->index, &unit->functions[function->id]});
        }
    }
    if (stage->subroutines.count > SHADER_MAX_SUBROUTINES)
        link_fatal(linker, "the %s shader has more than %d subroutines", stage_name(stage->kind),
                   SHADER_MAX_SUBROUTINES);
}

/* `names` is by index, and NULL where that is free. */
static void take_index(struct linker *linker, const char **names,
                       const struct subroutine *subroutine)
{
    const char *name = subroutine->function->definition->name;
    if (subroutine->index >= SHADER_MAX_SUBROUTINES || names[subroutine->index])
        link_fatal(linker, "index %u is not free for subroutine `%s'", subroutine->index, name);
    names[subroutine->index] = name;
}

void number_subroutines(struct linker *linker, struct linked_stage *stage)
{
    gather_subroutines(linker, stage);
    if (!stage->subroutines.count)
        return;
    struct subroutine *subroutines = stage->subroutines.items;
    const char **names = SCRATCH(linker->job, const char *, SHADER_MAX_SUBROUTINES);
    for (uint32_t i = 0; i < stage->subroutines.count; i++) {
        if (subroutines[i].function->definition->has_index)
            take_index(linker, names, &subroutines[i]);
    }
    uint32_t end = 0;
    for (uint32_t i = 0, next = 0; i < stage->subroutines.count; i++) {
        if (!subroutines[i].function->definition->has_index) {
            while (names[next])
                next++;
            subroutines[i].index = next;
            take_index(linker, names, &subroutines[i]);
        }
        end = MAX(end, subroutines[i].index + 1);
    }
    for (uint32_t i = 0; i < end; i++) {
        const char *name = job_format(linker->job, "%s", names[i] ? names[i] : "");
        add_resource(linker, GLSL_SUBROUTINES + stage->kind,
                     (struct glsl_resource){name, .location = -1, .buffer = -1});
    }
}

struct listing {
    const struct linked_stage *stage;
    const uint32_t *choices;
    uint32_t choice_count;
};

static void list_leaf(struct leaf_walk *walk, const struct leaf *leaf)
{
    const struct listing *listing = walk->data;
    struct glsl_resource resource = describe_leaf(leaf);
    resource.location = (int32_t)walk->location;
    resource.members = listing->choices;
    resource.member_count = listing->choice_count;
    walk->location += resource.size;
    add_resource(walk->linker, GLSL_SUBROUTINE_UNIFORMS + listing->stage->kind, resource);
}

static void list_uniform(struct linker *linker, const struct linked_stage *stage,
                         const struct global *uniform)
{
    const struct type *type = uniform->declaration.type;
    number_list choices = {0};
    for (uint32_t i = 0; i < stage->subroutines.count; i++) {
        if (subroutine_has_type(&stage->subroutines.items[i], type_without_array(type)->name))
            LIST_PUSH(linker->job, &choices, stage->subroutines.items[i].index);
    }
    if (!choices.count)
        link_fatal(linker, "no subroutine has the type of `%s'", uniform->name);
    struct listing listing = {stage, LIST_KEEP(linker->job, &choices), choices.count};
    struct leaf root = leaf_of_global(linker, uniform, type);
    walk_leaves(&(struct leaf_walk){linker, list_leaf, &listing, .location = uniform->offset},
                &root);
}

static void choose_defaults(struct linker *linker, enum ir_stage kind, uint32_t location_count)
{
    uint32_t *defaults = KEEP(linker->job, uint32_t, location_count);
    for (uint32_t i = 0; i < linker->resources[GLSL_SUBROUTINE_UNIFORMS + kind].count; i++) {
        const struct glsl_resource *uniform =
            &linker->resources[GLSL_SUBROUTINE_UNIFORMS + kind].items[i];
        for (uint32_t element = 0; element < uniform->size; element++)
            defaults[uniform->location + element] = uniform->members[0];
    }
    linker->program->stages[kind].default_subroutines = defaults;
    linker->program->stages[kind].subroutine_location_count = location_count;
}

void place_subroutine_uniforms(struct linker *linker, struct linked_stage *stage)
{
    struct location_space space = {"subroutine uniform", SHADER_MAX_SUBROUTINE_LOCATIONS};
    FOR_EACH_GLOBAL (global, &stage->globals) {
        const struct variable *variable = &global->declaration;
        if (variable->storage == STORAGE_SUBROUTINE && (variable->qualifiers & LAYOUT_LOCATION))
            global->offset = reserve_locations(linker, &space, global).first;
    }
    FOR_EACH_GLOBAL (global, &stage->globals) {
        const struct variable *variable = &global->declaration;
        if (variable->storage != STORAGE_SUBROUTINE || !variable->usage.used)
            continue;
        if (!(variable->qualifiers & LAYOUT_LOCATION))
            global->offset =
                find_locations(linker, &space, global->name, type_element_count(variable->type));
        list_uniform(linker, stage, global);
    }
    if (space.end)
        choose_defaults(linker, stage->kind, space.end);
}
