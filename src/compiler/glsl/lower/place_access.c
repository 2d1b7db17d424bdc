/* Moving values in and out of places. */
#include "lower.h"

#include "ir_math.h"

/* Up to this many possible offsets, selects beat an indexed access, and keep arrays in registers.
 */
enum { MAX_SELECTED = 4 };

static bool is_in_buffer(const struct place *place)
{
    return place->kind == PLACE_UNIFORM || place->kind == PLACE_BLOCK ||
           place->kind == PLACE_SUBROUTINE || place->kind == PLACE_STORAGE ||
           place->kind == PLACE_SHARED;
}

static bool is_selected(const struct place *place)
{
    if (!place->dynamic.value || is_in_buffer(place))
        return false;
    bool addressable = place->kind == PLACE_VARIABLE || place->kind == PLACE_CONSTANT;
    return !addressable || place->dynamic.range / place->dynamic.step < MAX_SELECTED;
}

static ir_value has_value(struct lowering *l, const struct dynamic *dynamic, uint32_t value)
{
    return ir_ieq(l->b, dynamic->value, ir_int(l->b, value));
}

/* The constant is added last, so that the components of one access share the rest. */
static ir_value address(struct lowering *l, ir_value dynamic, uint32_t word, uint32_t scale)
{
    ir_value fixed = ir_int(l->b, word * scale);
    return dynamic ? ir_iadd(l->b, ir_imul(l->b, dynamic, ir_int(l->b, scale)), fixed) : fixed;
}

static ir_value element_index(struct lowering *l, const struct place *place, uint32_t word,
                              ir_value dynamic)
{
    if (place->elements != ELEMENTS_LONGS)
        return address(l, dynamic, word, 1);
    return address(l, dynamic ? ir_ushr(l->b, dynamic, ir_int(l->b, 1)) : IR_NONE, word / 2, 1);
}

/* The first word of a vector's component. */
static uint32_t vector_word(const struct place *place, uint32_t component)
{
    uint32_t chosen = place->swizzled ? place->swizzle[component] : component;
    return place->offset + chosen * place->stride * kind_words(place->type->kind);
}

/* That of a component of a place without gaps, given the words that the components before it take.
 */
static uint32_t first_word(const struct place *place, uint32_t component, uint32_t words_before)
{
    return type_is_basic(place->type) ? vector_word(place, component)
                                      : place->offset + words_before;
}

struct ir_memory_info place_memory(struct lowering *l, const struct place *place)
{
    if (place->kind == PLACE_SHARED)
        return (struct ir_memory_info){IR_MEMORY_SHARED};
    return (struct ir_memory_info){
        SHADER_STORAGE_BLOCK0 + stage_storage_block(l->linker, l->stage, place->block),
        .coherent = place->qualifiers & (QUALIFIER_COHERENT | QUALIFIER_VOLATILE)};
}

ir_value place_address(struct lowering *l, const struct place *place)
{
    return address(l, place->dynamic.value, first_word(place, 0, 0), 4);
}

static ir_value load_input(struct lowering *l, const struct place *place, uint32_t word)
{
    struct ir_builder *b = l->b;
    const ir_value *at = place->interpolated_at;
    if (place->builtin && place->builtin->source == SOURCE_GLOBAL_ID) {
        ir_value first = ir_imul(b, ir_load_system(b, IR_SYSTEM_GROUP_ID + word),
                                 ir_int(b, l->stage->modes.compute.group_size[word]));
        return ir_iadd(b, first, ir_load_system(b, IR_SYSTEM_LOCAL_ID + word));
    }
    return at[0] ? interpolate_input_word(l, place, word, at[0], at[1])
                 : load_input_word(l, place, word);
}

static unsigned constant_buffer(struct lowering *l, const struct place *place)
{
    if (place->kind == PLACE_BLOCK)
        return SHADER_BUFFER_BLOCK0 + stage_block(l->linker, l->stage, place->block);
    return place->kind == PLACE_SUBROUTINE ? SHADER_BUFFER_SUBROUTINES : SHADER_BUFFER_UNIFORMS;
}

/* A word, or whatever else the place's elements are. */
static ir_value load_element(struct lowering *l, const struct place *place, uint32_t word,
                             ir_value dynamic)
{
    struct ir_builder *b = l->b;
    switch (place->kind) {
    case PLACE_VALUES:
        return place->values[place->elements == ELEMENTS_LONGS ? word / 2 : word];
    case PLACE_CONSTANT:
        if (!dynamic)
            return ir_int(b, place->constant->bits[word]);
        word += constant_table(l->linker, place->constant);
        return ir_load_buffer(b, SHADER_BUFFER_UNIFORMS, address(l, dynamic, word, 4));
    case PLACE_VARIABLE:
        return ir_load_var(b, place->variable, element_index(l, place, word, dynamic));
    case PLACE_STORAGE:
    case PLACE_SHARED:
        return ir_load_memory(b, place_memory(l, place), address(l, dynamic, word, 4));
    case PLACE_STATE:
        return load_state_word(l, place, word);
    case PLACE_INPUT:
        return load_input(l, place, word);
    case PLACE_PATCH:
        return load_patch_word(l, place, word);
    default:
        return ir_load_buffer(b, constant_buffer(l, place), address(l, dynamic, word, 4));
    }
}

static ir_value as_type(struct lowering *l, ir_value value, bool wants_bool)
{
    bool is_bool = ir_type_of(l->b, value) == IR_TYPE_BOOL;
    return emit_conversion(l->b, value, is_bool ? TYPE_BOOL : TYPE_INT,
                           wants_bool ? TYPE_BOOL : TYPE_INT);
}

static ir_value load_selected(struct lowering *l, const struct place *place, uint32_t word,
                              bool is_bool)
{
    const struct dynamic *dynamic = &place->dynamic;
    if (!is_selected(place))
        return as_type(l, load_element(l, place, word, dynamic->value), is_bool);
    count_components(l, dynamic->range / dynamic->step);
    ir_value value = as_type(l, load_element(l, place, word, IR_NONE), is_bool);
    for (uint32_t shift = dynamic->step; shift <= dynamic->range; shift += dynamic->step) {
        ir_value other = as_type(l, load_element(l, place, word + shift, IR_NONE), is_bool);
        value = ir_select(l->b, has_value(l, dynamic, shift), other, value);
    }
    return value;
}

static void load_components(struct lowering *l, const struct place *place, ir_value *result)
{
    for (uint32_t i = 0, words = 0; i < place->type->size; i++, words++) {
        uint32_t word = first_word(place, i, words);
        result[i] = load_selected(l, place, word, type_is_bool_at(place->type, i));
        if (!type_is_wide_at(place->type, i))
            continue;
        if (place->elements != ELEMENTS_LONGS)
            result[i] = ir_pack64(l->b, result[i], load_selected(l, place, word + 1, false));
        words++;
    }
}

static void store_selected(struct lowering *l, const struct place *place, uint32_t word,
                           ir_value value)
{
    struct ir_builder *b = l->b;
    for (uint32_t shift = 0; shift <= place->dynamic.range; shift += place->dynamic.step) {
        ir_value index = element_index(l, place, word + shift, IR_NONE),
                 old = ir_load_var(b, place->variable, index);
        ir_value chosen = has_value(l, &place->dynamic, shift);
        ir_store_var(b, place->variable, index, ir_select(b, chosen, value, old));
    }
}

static void note_stored(struct lowering *l, const struct place *place, uint32_t word)
{
    bool *stored = place->global ? place->global->stored : NULL;
    uint32_t step = MAX(place->dynamic.step, 1);
    for (uint32_t shift = 0; stored && shift <= place->dynamic.range; shift += step)
        stored[word + shift] = true;
    count_components(l, stored ? place->dynamic.range / step : 0);
}

static void store_element(struct lowering *l, const struct place *place, uint32_t word,
                          ir_value value)
{
    ir_value dynamic = place->dynamic.value;
    if (place->kind == PLACE_PATCH)
        store_patch_word(l, place, word, value);
    else if (place->kind != PLACE_VARIABLE)
        ir_store_memory(l->b, place_memory(l, place), address(l, dynamic, word, 4), value);
    else if (is_selected(place))
        store_selected(l, place, word, value);
    else
        ir_store_var(l->b, place->variable, element_index(l, place, word, dynamic), value);
    note_stored(l, place, word);
}

static void store_components(struct lowering *l, const struct place *place, ir_value *value)
{
    for (uint32_t i = 0, words = 0; i < place->type->size; i++) {
        uint32_t word = first_word(place, i, words);
        bool wide = type_is_wide_at(place->type, i);
        ir_value component = as_type(l, value[i], place->elements == ELEMENTS_BOOLS);
        /* Which NaN an operation gives depends on the CPU and the engine, and a buffer shows it. */
        if (place->kind == PLACE_STORAGE && type_is_real(place->type))
            component = ir_canonical_nan(l->b, component);
        if (place->elements == ELEMENTS_LONGS)
            store_element(l, place, word, component);
        for (unsigned half = 0; half <= wide && place->elements != ELEMENTS_LONGS; half++)
            store_element(l, place, word + half, component_word(l->b, component, half));
        words += 1 + wide;
    }
}

typedef void part_mover(struct lowering *l, const struct place *part, ir_value *value);

/* Splits a place until each part lies evenly in one piece of storage. */
static void move_parts(struct lowering *l, const struct place *place, ir_value *value,
                       part_mover *move)
{
    const struct type *type = place->type;
    bool is_vector = type_is_basic(type) && !type_is_matrix(type);
    if (!place->outer_array && (place->layout.packing == PACKING_TIGHT || is_vector)) {
        move(l, place, value);
        return;
    }
    uint32_t count = type_is_record(type) ? type->length : type_index_count(type);
    for (uint32_t i = 0; i < count; i++) {
        struct place part = *place;
        if (type_is_record(type))
            place_field(l, &part, i);
        else
            place_index(l, &part, ir_int(l->b, i));
        move_parts(l, &part, value, move);
        value += part.type->size;
    }
}

/* What keeps a place from being fixed, or NULL. */
static struct dynamic *open_choice(struct place *place)
{
    if (place->which_block.value)
        return &place->which_block;
    bool is_named = place->kind == PLACE_PATCH || type_is_opaque(place->type);
    return is_named && place->dynamic.value ? &place->dynamic : NULL;
}

bool place_holds_its_type(const struct place *place)
{
    const struct global *uniform = place->global;
    return !type_is_opaque(place->type) ||
           type_leaf_at_word(uniform->declaration.type, place->offset - uniform->offset) ==
               place->type;
}

ir_value *use_fixed_place(struct lowering *l, const struct place *place, const struct type *result,
                          place_user *use, const void *data)
{
    struct place fixed = *place;
    struct dynamic *open = open_choice(&fixed);
    if (!open)
        return use(l, place, data);
    struct dynamic choice = *open;
    uint32_t *position = open == &fixed.which_block ? &fixed.block : &fixed.offset;
    *open = (struct dynamic){IR_NONE};
    struct place kept = new_variable_place(l, result);
    for (uint32_t shift = 0; shift <= choice.range;
         shift += choice.step, *position += choice.step) {
        count_components(l, 1);
        if (!place_holds_its_type(&fixed))
            continue;
        ir_push_if(l->b, has_value(l, &choice, shift));
        store_place(l, &kept, use(l, &fixed, data));
        ir_pop(l->b);
    }
    return load_place(l, &kept);
}

static ir_value *load_fixed(struct lowering *l, const struct place *place, const void *unused)
{
    ir_value *result = new_value(l, place->type);
    move_parts(l, place, result, load_components);
    return result;
}

ir_value *load_place(struct lowering *l, const struct place *place)
{
    if (place->which_block.value)
        return use_fixed_place(l, place, place->type, load_fixed, NULL);
    return load_fixed(l, place, NULL);
}

static ir_value *store_fixed(struct lowering *l, const struct place *place, const void *value)
{
    count_components(l, place->kind == PLACE_VARIABLE ? 0 : place->type->size);
    move_parts(l, place, (ir_value *)value, store_components);
    return NULL;
}

void store_place(struct lowering *l, const struct place *place, const ir_value *value)
{
    if (place->kind == PLACE_VARIABLE)
        store_fixed(l, place, value);
    else
        use_fixed_place(l, place, &type_void, store_fixed, value);
}
