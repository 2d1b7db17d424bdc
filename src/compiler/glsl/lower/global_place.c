/* The places of global variables, which are made when a stage first names them. */
#include "lower.h"

static struct place block_place(const struct global *global)
{
    const struct variable *variable = &global->declaration;
    return (struct place){variable->storage == STORAGE_BUFFER ? PLACE_STORAGE : PLACE_BLOCK,
                          variable->type,
                          .block = global->first_block,
                          .stride = 1,
                          .layout = block_layout(variable->qualifiers),
                          .outer_array = variable->type->kind == TYPE_ARRAY};
}

static struct place packed_place(enum place_kind kind, const struct global *global)
{
    return (struct place){kind, global->declaration.type, .offset = global->offset, .stride = 1,
                          .qualifiers = global->declaration.qualifiers};
}

static struct place make_global_place(struct lowering *l, struct global *global)
{
    const struct variable *variable = &global->declaration;
    const struct expr *initializer = variable->initializer;
    switch (variable->storage) {
    case STORAGE_UNIFORM:
    case STORAGE_BUFFER:
        if (variable_is_block(variable))
            return block_place(global);
        return packed_place(variable->builtin ? PLACE_STATE : PLACE_UNIFORM, global);
    case STORAGE_SUBROUTINE:
        return packed_place(PLACE_SUBROUTINE, global);
    case STORAGE_SHARED:
        return packed_place(PLACE_SHARED, global);
    case STORAGE_INPUT:
        return input_place(l, global);
    case STORAGE_OUTPUT:
        return output_place(l, global);
    default:
        if (initializer && initializer->kind == EXPR_CONSTANT && !variable->usage.written)
            return constant_place(initializer);
        return new_variable_place(l, variable->type);
    }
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
