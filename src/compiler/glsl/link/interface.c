/* Lists the active inputs of a program's first stage, and the outputs of its last. */
#include "leaves.h"

struct listing {
    const struct linked_stage *stage;
    const struct global *global;
};

static void list_leaf(struct leaf_walk *walk, const struct leaf *leaf)
{
    const struct listing *listing = walk->data;
    const struct variable *variable = &listing->global->declaration;
    if (variable->builtin && leaf->member && !leaf->member->usage.used)
        return;
    const struct layout_values *layout = leaf->member ? &leaf->member->layout : &variable->layout;
    struct glsl_resource resource = describe_leaf(leaf);
    resource.stages = BIT(listing->stage->kind);
    resource.built_in = variable->builtin;
    resource.patch = is_per_patch(listing->stage, variable);
    resource.component = layout->component;
    resource.index = layout->index;
    if (listing->global->location >= 0 || (leaf->qualifiers & LAYOUT_LOCATION))
        resource.location = (int32_t)walk->location;
    walk->location += type_location_count(leaf->type);
    add_resource(walk->linker, variable->storage == STORAGE_INPUT ? GLSL_INPUTS : GLSL_OUTPUTS,
                 resource);
}

static bool is_active(const struct global *global)
{
    const struct variable *variable = &global->declaration;
    return variable->storage == STORAGE_INPUT ? global->stages
                                              : variable->usage.used || global->location >= 0;
}

static void list_global(struct linker *linker, const struct linked_stage *stage,
                        const struct global *global)
{
    const struct variable *variable = &global->declaration;
    const struct type *type = variable->type;
    if (variable_is_block(variable))
        type = type_without_array(type);
    else if (variable->arrayed && !type_is_basic(type->element))
        type = type->element; /* an entry for each vertex would say nothing more */
    struct leaf root = leaf_of_global(linker, global, type);
    uint32_t location =
        global->location >= 0 ? (uint32_t)global->location : variable->layout.location;
    walk_leaves(&(struct leaf_walk){linker, list_leaf, &(struct listing){stage, global},
                                    .location = location},
                &root);
}

/* The built-in variables come last. */
void list_interface(struct linker *linker, const struct linked_stage *stage, enum storage storage)
{
    FOR_EACH_GLOBAL (global, &stage->globals) {
        if (is_user_variable(global, storage) && is_active(global))
            list_global(linker, stage, global);
    }
    FOR_EACH_GLOBAL (global, &stage->globals) {
        if (global->declaration.storage == storage && global->declaration.builtin &&
            is_active(global))
            list_global(linker, stage, global);
    }
}
