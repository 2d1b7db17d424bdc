/* What a stage exchanges with the world: the places of globals, and its inputs and outputs.
 * Outputs are ordinary variables until the stage ends or emits a vertex. */
#include "ir_math.h"
#include "lower.h"

static struct place uniform_place(struct lowering *l, struct global *global)
{
    const struct variable *variable = &global->declaration;
    activate_uniform(l->linker, l->stage, global);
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

static struct place input_place(struct lowering *l, struct global *global)
{
    const struct variable *variable = &global->declaration;
    if (l->stage->kind == IR_STAGE_VERTEX && !variable->builtin)
        activate_attribute(l->linker, l->stage, global);
    return (struct place){
        PLACE_INPUT,
        variable->type,
        .stride = 1,
        .outer_array = l->stage->kind == IR_STAGE_GEOMETRY && variable->type->kind == TYPE_ARRAY,
        .qualifiers = variable->qualifiers,
        .builtin = variable->builtin,
    };
}

static struct place make_global_place(struct lowering *l, struct global *global)
{
    const struct variable *variable = &global->declaration;
    const struct expr *initializer = variable->initializer;
    if (variable->storage == STORAGE_UNIFORM)
        return uniform_place(l, global);
    if (variable->storage == STORAGE_INPUT)
        return input_place(l, global);
    if (initializer && initializer->kind == EXPR_CONSTANT && !variable->usage.written)
        return constant_place(initializer);
    if (variable->storage == STORAGE_OUTPUT)
        global->stored = SCRATCH(l->job, bool, variable->type->size);
    return new_variable_place(l, variable->type);
}

const struct place *global_place(struct lowering *l, struct global *global)
{
    if (!(global->stages & BIT(l->stage->kind))) {
        global->place = SCRATCH(l->job, struct place, 1);
        *global->place = make_global_place(l, global);
        global->place->global = global;
        global->stages |= BIT(l->stage->kind);
    }
    return global->place;
}

static ir_value load_state_lane(struct lowering *l, struct shader_state state, unsigned lane)
{
    unsigned offset = 16 * stage_state(l->linker, l->stage, state) + 4 * lane;
    return ir_load_buffer(l->b, SHADER_BUFFER_STATE, ir_int(l->b, offset));
}

ir_value load_state_word(struct lowering *l, const struct place *place, uint32_t component)
{
    unsigned lane;
    struct shader_state state = builtin_state_at(&place->global->declaration, component, &lane);
    return load_state_lane(l, state, lane);
}

static ir_value load_system(struct lowering *l, const struct place *place, uint32_t component)
{
    struct ir_builder *b = l->b;
    enum ir_system_value which = place->builtin->number + component;
    ir_value value = ir_load_system(b, which);
    if (which == IR_SYSTEM_FRAG_Y && (place->qualifiers & LAYOUT_ORIGIN_UPPER_LEFT)) {
        struct shader_state size = {SHADER_STATE_FRAMEBUFFER_SIZE};
        value = ir_fsub(b, load_state_lane(l, size, 1), value);
    }
    if ((which == IR_SYSTEM_FRAG_X || which == IR_SYSTEM_FRAG_Y) &&
        (place->qualifiers & LAYOUT_PIXEL_CENTER_INTEGER))
        value = ir_fsub(b, value, ir_float(b, 0.5f));
    return value;
}

static unsigned interpolation_of(const struct place *place)
{
    uint64_t qualifiers = place->qualifiers;
    bool follows_shade_model = place->builtin && (place->builtin->flags & BUILTIN_COLOR) &&
                               !(qualifiers & QUALIFIER_SMOOTH);
    if (qualifiers & QUALIFIER_FLAT)
        return IR_INTERPOLATE_FLAT;
    return (qualifiers & QUALIFIER_NOPERSPECTIVE ? IR_INTERPOLATE_NO_PERSPECTIVE
            : follows_shade_model                ? IR_INTERPOLATE_COLOR
                                                 : IR_INTERPOLATE_SMOOTH) |
           (qualifiers & QUALIFIER_CENTROID ? IR_INTERPOLATE_CENTROID : 0);
}

ir_value load_input_word(struct lowering *l, const struct place *place, uint32_t component)
{
    struct global *global = place->global;
    unsigned location;
    if (place->builtin && place->builtin->source == SOURCE_SYSTEM)
        return load_system(l, place, component);
    if (place->builtin)
        location = place->builtin->number + component;
    else if (l->stage->kind == IR_STAGE_VERTEX)
        location = slotted_location(global, component);
    else if (global->producer)
        location = varying_location(l->linker, l->previous, global->producer, component);
    else
        return ir_int(l->b, 0); /* fixed function writes no user varyings */

    if (l->stage->kind == IR_STAGE_GEOMETRY)
        return ir_load_vertex_input(l->b, place->vertex, location / 4, location % 4);
    return ir_load_input(l->b, location / 4, location % 4,
                         l->stage->kind == IR_STAGE_FRAGMENT ? interpolation_of(place) : 0);
}

/* -1 if nothing reads it. */
static int output_location(const struct lowering *l, const struct global *output,
                           uint32_t component)
{
    if (output->declaration.builtin)
        return output->declaration.builtin->number + (int)component;
    if (l->stage->kind == IR_STAGE_FRAGMENT)
        return (int)slotted_location(output, component);
    bool read = output->locations && output->locations[component] != NO_LOCATION;
    return read ? output->locations[component] : -1;
}

void store_outputs(struct lowering *l)
{
    unsigned count = 0;
    /* A loop may emit a vertex before lowering has seen the stores that reach it. */
    bool stores_all = l->stage->kind == IR_STAGE_GEOMETRY;
    FOR_EACH_GLOBAL (output, &l->stage->globals) {
        const struct variable *variable = &output->declaration;
        if (variable->storage != STORAGE_OUTPUT || !variable->usage.written ||
            (!variable->builtin && !output->locations && l->stage->kind != IR_STAGE_FRAGMENT))
            continue;
        const ir_value *value = load_place(l, global_place(l, output));
        for (uint32_t i = 0; i < variable->type->size; i++) {
            int location = output_location(l, output, i);
            bool is_distance =
                l->stage->kind != IR_STAGE_FRAGMENT &&
                (location / 4 == IR_SLOT_CLIP_DISTANCE0 || location / 4 == IR_SLOT_CLIP_DISTANCE1);
            if (location >= 0 && (stores_all || is_distance || output->stored[i])) {
                /* Which NaN an operation gives depends on the CPU and the engine. */
                bool exposed = output->captured_floats && output->captured_floats[i];
                ir_store_output(l->b, location / 4, location % 4,
                                exposed ? ir_canonical_nan(l->b, value[i]) : value[i]);
                count++;
            }
        }
    }
    if (count * l->stage->geometry.max_vertices > SHADER_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS)
        link_fatal(l->linker, "%u vertices of %u components pass the geometry shader's limit of %d",
                   l->stage->geometry.max_vertices, count,
                   SHADER_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS);
}
