/* What a stage exchanges with the world: GL state, system values, inputs and outputs, a word at a
 * time. Outputs are ordinary variables until the stage ends or emits a vertex, but for a control
 * shader's, which its invocations share. */
#include "ir_math.h"
#include "lower.h"

static struct place varying_place(enum place_kind kind, const struct variable *variable)
{
    return (struct place){kind,
                          variable->type,
                          .stride = 1,
                          .outer_array = variable->arrayed,
                          .qualifiers = variable->qualifiers,
                          .builtin = variable->builtin};
}

struct place input_place(struct lowering *l, struct global *global)
{
    return varying_place(PLACE_INPUT, &global->declaration);
}

struct place output_place(struct lowering *l, struct global *global)
{
    const struct variable *variable = &global->declaration;
    if (l->stage->kind == IR_STAGE_TESS_CONTROL)
        return varying_place(PLACE_PATCH, variable);
    global->stored = SCRATCH(l->job, bool, variable->type->words);
    return new_word_place(l, variable->type);
}

static ir_value load_state_lane(struct lowering *l, struct shader_state state, unsigned lane)
{
    unsigned offset = 16 * stage_state(l->linker, l->stage, state) + 4 * lane;
    return ir_load_buffer(l->b, SHADER_BUFFER_STATE, ir_int(l->b, offset));
}

ir_value load_state_word(struct lowering *l, const struct place *place, uint32_t word)
{
    unsigned lane;
    struct shader_state state = builtin_state_at(&place->global->declaration, word, &lane);
    return load_state_lane(l, state, lane);
}

static ir_value load_system(struct lowering *l, const struct place *place, uint32_t word)
{
    struct ir_builder *b = l->b;
    enum ir_system_value which = place->builtin->number + word;
    FOR_EACH (unit, &l->stage->units)
        if (which == IR_SYSTEM_SAMPLE_MASK && (unit->shader->layouts & LAYOUT_POST_DEPTH_COVERAGE))
            which = IR_SYSTEM_PASSED_MASK;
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
    unsigned mode = qualifiers & QUALIFIER_NOPERSPECTIVE ? IR_INTERPOLATE_NO_PERSPECTIVE
                    : follows_shade_model                ? IR_INTERPOLATE_COLOR
                                                         : IR_INTERPOLATE_SMOOTH;
    if (qualifiers & QUALIFIER_CENTROID)
        return mode | IR_INTERPOLATE_CENTROID;
    return qualifiers & QUALIFIER_SAMPLE ? mode | IR_INTERPOLATE_SAMPLE : mode;
}

/* 4 * slot + component, or -1 for a user varying that reads as zero. */
static int find_input(struct lowering *l, const struct place *place, uint32_t word)
{
    if (place->builtin)
        return (int)builtin_location(place->builtin, word);
    if (l->stage->kind == IR_STAGE_VERTEX)
        return (int)slotted_location(place->global, word);
    unsigned location = input_location(l->linker, l->stage, place->global, word);
    return location == NO_LOCATION ? -1 : (int)location;
}

ir_value load_input_word(struct lowering *l, const struct place *place, uint32_t word)
{
    struct ir_builder *b = l->b;
    const struct variable *variable = &place->global->declaration;
    if (place->builtin && place->builtin->source == SOURCE_SYSTEM)
        return load_system(l, place, word);
    if (place->builtin && place->builtin->source == SOURCE_SAMPLE_POSITION)
        return ir_sample_position(b, ir_load_system(b, IR_SYSTEM_SAMPLE_ID), word);
    int location = find_input(l, place, word);
    if (location < 0)
        return ir_int(b, 0);
    unsigned slot = location / 4, component = location % 4;
    if (variable->arrayed)
        return ir_load_vertex_input(b, place->vertex, slot, component);
    if (!is_per_patch(l->stage, variable))
        return ir_load_input(b, slot, component,
                             l->stage->kind == IR_STAGE_FRAGMENT ? interpolation_of(place) : 0);
    /* Only vertices have spare locations. */
    return place->global->unfed ? ir_load_vertex_input(b, ir_int(b, 0), slot, component)
                                : ir_load_patch(b, IR_NONE, slot, component);
}

ir_value interpolate_input_word(struct lowering *l, const struct place *place, uint32_t word,
                                ir_value x, ir_value y)
{
    unsigned mode = interpolation_of(place) & ~(IR_INTERPOLATE_CENTROID | IR_INTERPOLATE_SAMPLE);
    bool varies = mode != IR_INTERPOLATE_FLAT &&
                  !(place->builtin && place->builtin->source != SOURCE_LOCATION);
    int location = varies ? find_input(l, place, word) : -1;
    if (location < 0)
        return load_input_word(l, place, word);
    return ir_interpolate_at(l->b, x, y, location / 4, location % 4, mode);
}

static unsigned patch_location(struct lowering *l, const struct place *place, uint32_t word)
{
    return place->builtin ? builtin_location(place->builtin, word)
                          : pack_word(l->linker, l->stage, place->global, word);
}

ir_value load_patch_word(struct lowering *l, const struct place *place, uint32_t word)
{
    unsigned location = patch_location(l, place, word);
    return ir_load_patch(l->b, place->vertex, location / 4, location % 4);
}

void store_patch_word(struct lowering *l, const struct place *place, uint32_t word, ir_value value)
{
    unsigned location = patch_location(l, place, word);
    ir_store_patch(l->b, place->vertex, location / 4, location % 4, value);
}

/* 4 * slot + component, or -1 if nothing reads it. */
static int find_output(const struct lowering *l, const struct global *output, uint32_t word)
{
    if (output->declaration.builtin)
        return (int)builtin_location(output->declaration.builtin, word);
    if (l->stage->kind == IR_STAGE_FRAGMENT)
        return (int)slotted_location(output, word);
    return output->locations[word] == NO_LOCATION ? -1 : output->locations[word];
}

static ir_value load_variable_word(struct lowering *l, const struct place *place, uint32_t word)
{
    return ir_load_var(l->b, place->variable, ir_int(l->b, word));
}

/* Which NaN an operation gives depends on the CPU and the engine, and a buffer would show it. */
static ir_value load_captured_word(struct lowering *l, const struct place *place, uint32_t word)
{
    struct ir_builder *b = l->b;
    const struct type *leaf = type_leaf_at_word(place->type, word);
    if (leaf->kind != TYPE_DOUBLE) {
        ir_value value = load_variable_word(l, place, word);
        return leaf->kind == TYPE_FLOAT ? ir_canonical_nan(b, value) : value;
    }
    bool is_high = place->global->captured[word] == CAPTURED_HIGH_WORD;
    ir_value low = load_variable_word(l, place, word - is_high),
             high = load_variable_word(l, place, word - is_high + 1);
    ir_value value = ir_canonical_nan(b, ir_pack64(b, low, high));
    return is_high ? ir_high_word(b, value) : ir_low_word(b, value);
}

/* Returns the number of words. */
static unsigned store_output(struct lowering *l, struct global *output)
{
    const struct place *place = global_place(l, output);
    const struct builtin_variable *builtin = output->declaration.builtin;
    /* A loop may emit a vertex before lowering has seen the stores that reach it. And a distance
     * that has no store would count as not declared. */
    bool stores_all =
        l->stage->kind == IR_STAGE_GEOMETRY || (builtin && l->stage->kind != IR_STAGE_FRAGMENT &&
                                                builtin->number / 4 >= IR_SLOT_CLIP_DISTANCE0 &&
                                                builtin->number / 4 <= IR_SLOT_CLIP_DISTANCE1);
    unsigned count = 0;
    new_value(l, place->type); /* counts the work against the limits */
    for (uint32_t word = 0; word < place->type->words; word++) {
        int location = find_output(l, output, word);
        if (location < 0 || !(stores_all || output->stored[word]))
            continue;
        bool captured = output->captured && output->captured[word];
        ir_store_output(l->b, location / 4, location % 4,
                        (captured ? load_captured_word : load_variable_word)(l, place, word));
        count++;
    }
    return count;
}

void store_outputs(struct lowering *l)
{
    struct linked_stage *stage = l->stage;
    if (stage->kind == IR_STAGE_TESS_CONTROL)
        return;
    unsigned count = 0;
    FOR_EACH_GLOBAL (output, &stage->globals) {
        const struct variable *variable = &output->declaration;
        if (variable->storage == STORAGE_OUTPUT && variable->usage.written &&
            (variable->builtin || output->locations || stage->kind == IR_STAGE_FRAGMENT))
            count += store_output(l, output);
    }
    if (count * stage->modes.geometry.max_vertices > SHADER_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS &&
        !stage->passes_output_total) {
        stage->passes_output_total = true;
        link_lenient(l->linker, LENIENCY_GEOMETRY_OUTPUT_TOTAL, "max_vertices");
    }
}
