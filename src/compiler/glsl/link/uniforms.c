/* Lists the active uniforms, the uniform and storage blocks, and their members. */
#include "leaves.h"

struct listing {
    const struct global *global;
    struct location_space *space;
};

static void list_plain_leaf(struct leaf_walk *walk, const struct leaf *leaf)
{
    const struct listing *listing = walk->data;
    struct glsl_resource uniform = describe_leaf(leaf);
    uniform.stages = listing->global->stages;
    uniform.built_in = listing->global->declaration.builtin;
    if (leaf->qualifiers & LAYOUT_LOCATION) {
        uniform.location = (int32_t)walk->location;
        walk->location += uniform.size;
    } else if (!uniform.built_in) {
        uniform.location =
            (int32_t)find_locations(walk->linker, listing->space, leaf->name, uniform.size);
    }
    add_resource(walk->linker, GLSL_UNIFORMS, uniform);
}

static void list_plain_uniform(struct linker *linker, struct location_space *space,
                               struct global *global)
{
    const struct variable *variable = &global->declaration;
    if (!global->stages)
        allocate_uniform(linker, global);
    struct leaf root = leaf_of_global(linker, global, active_part(linker->job, variable));
    root.offset = 4 * global->offset;
    walk_leaves(&(struct leaf_walk){linker, list_plain_leaf, &(struct listing){global, space},
                                    .location = variable->layout.location},
                &root);
}

static enum glsl_interface interface_of_members(const struct global *block)
{
    return block->declaration.storage == STORAGE_BUFFER ? GLSL_BUFFER_VARIABLES : GLSL_UNIFORMS;
}

static void list_member_leaf(struct leaf_walk *walk, const struct leaf *leaf)
{
    const struct global *block = ((const struct listing *)walk->data)->global;
    struct glsl_resource member = describe_leaf(leaf);
    member.stages = block->stages;
    member.buffer = (int32_t)block->first_block;
    add_resource(walk->linker, interface_of_members(block), member);
}

/* "b[1][2]" for element 5 of b[2][3]. */
static const char *element_name(struct job *job, const struct global *global, uint32_t element)
{
    const char *name = job_format(job, "%s", global->name);
    for (const struct type *type = global->declaration.type; type->kind == TYPE_ARRAY;
         type = type->element) {
        uint32_t inner = type_element_count(type->element);
        name = job_format(job, "%s[%u]", name, element / inner);
        element %= inner;
    }
    return name;
}

/* The elements of an array of blocks share their members. */
static void list_block(struct linker *linker, const struct global *global)
{
    const struct variable *variable = &global->declaration;
    bool is_storage = variable->storage == STORAGE_BUFFER;
    enum glsl_interface members = interface_of_members(global);
    uint32_t first_member = linker->resources[members].count;
    struct leaf root = leaf_of_global(linker, global, type_without_array(variable->type));
    root.layout = block_layout(variable->qualifiers);
    walk_leaves(&(struct leaf_walk){linker, list_member_leaf, &(struct listing){global},
                                    .first_elements_only = is_storage},
                &root);

    struct glsl_resource block = {.size = block_size(variable), .location = -1, .buffer = -1};
    gather_members(linker, members, first_member, global->first_block, &block);
    for (uint32_t i = 0; i < type_element_count(variable->type); i++) {
        block.name = element_name(linker->job, global, i);
        block.binding = variable->qualifiers & LAYOUT_BINDING ? variable->layout.binding + i : 0;
        add_resource(linker, is_storage ? GLSL_STORAGE_BLOCKS : GLSL_UNIFORM_BLOCKS, block);
    }
}

static bool is_plain(const struct global *global)
{
    return !variable_is_block(&global->declaration) &&
           !type_contains(global->declaration.type, TYPE_COUNTER);
}

/* Programs expect to find a uniform that they gave a value, used or not. */
static bool is_listed(const struct global *global)
{
    return global->stages || (global->declaration.initializer &&
                              global->declaration.type->words <= SHADER_MAX_UNIFORM_COMPONENTS);
}

static void reserve_chosen_locations(struct linker *linker, struct location_space *space)
{
    LIST_OF(struct glsl_range) idle = {0};
    FOR_EACH_GLOBAL (global, &linker->uniforms) {
        if (!is_plain(global) || !(global->declaration.qualifiers & LAYOUT_LOCATION))
            continue;
        struct glsl_range range = reserve_locations(linker, space, global);
        if (!is_listed(global))
            LIST_PUSH(linker->job, &idle, range);
    }
    linker->program->idle_locations = LIST_KEEP(linker->job, &idle);
    linker->program->idle_location_count = idle.count;
}

void list_uniforms(struct linker *linker)
{
    struct location_space space = {"uniform", SHADER_MAX_UNIFORM_LOCATIONS};
    reserve_chosen_locations(linker, &space);
    FOR_EACH_GLOBAL (global, &linker->uniforms) {
        if (variable_is_block(&global->declaration))
            list_block(linker, global);
        else if (is_plain(global) && is_listed(global))
            list_plain_uniform(linker, &space, global);
    }
    linker->program->location_count = space.end;
}
