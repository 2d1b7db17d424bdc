/* The places of global variables, which are made when a stage first names them. */
#include "lower.h"

static struct place uniform_place(const struct global *global)
{
    const struct variable *variable = &global->declaration;
    struct place place = {variable->builtin ? PLACE_STATE : PLACE_UNIFORM, variable->type,
                          .offset = global->offset, .stride = 1};
    if (variable_is_block(variable)) {
        place.kind = PLACE_BLOCK;
        place.block = global->first_block;
        place.layout = block_layout(variable->qualifiers);
        place.outer_array = variable->type->kind == TYPE_ARRAY;
    }
    return place;
}

static struct place make_global_place(struct lowering *l, struct global *global)
{
    const struct variable *variable = &global->declaration;
    const struct expr *initializer = variable->initializer;
    if (variable->storage == STORAGE_UNIFORM)
        return uniform_place(global);
    if (variable->storage == STORAGE_INPUT)
        return input_place(l, global);
    if (variable->storage == STORAGE_OUTPUT)
        return output_place(l, global);
    if (initializer && initializer->kind == EXPR_CONSTANT && !variable->usage.written)
        return constant_place(initializer);
    return new_variable_place(l, variable->type);
}

const struct place *global_place(struct lowering *l, struct global *global)
{
    if (!(global->stages & BIT(l->stage->kind))) {
        activate_global(l->linker, l->stage, global);
        global->place = SCRATCH(l->job, struct place, 1);
        *global->place = make_global_place(l, global);
        global->place->global = global;
    }
    return global->place;
}
