/* Narrowing places to their parts, and moving values in and out of them. */
#include "lower.h"

/* Up to this many possible offsets, selects beat an indexed access, and keep arrays in registers.
 */
enum { MAX_SELECTED = 4 };

static void count_components(struct lowering *l, uint64_t count)
{
    l->moved_components += count;
    if (l->moved_components > LIMIT_MOVED_COMPONENTS ||
        ir_current(l->b)->instr_count > LIMIT_INLINED_SIZE)
        link_fatal(l->linker, "with its calls inlined, the %s shader has more than %d operations",
                   stage_name(l->stage->kind), LIMIT_INLINED_SIZE);
}

ir_value *new_value(struct lowering *l, const struct type *type)
{
    count_components(l, type->size);
    return SCRATCH(l->job, ir_value, type->size);
}

struct place new_variable_place(struct lowering *l, const struct type *type)
{
    if (type_contains(type, TYPE_ARRAY))
        l->array_components += type->size;
    if (l->array_components > LIMIT_ARRAY_COMPONENTS)
        link_fatal(l->linker, "the %s shader's arrays have more than the limit of %d components",
                   stage_name(l->stage->kind), LIMIT_ARRAY_COMPONENTS);
    bool bools = type->kind == TYPE_BOOL;
    ir_value variable = ir_variable(l->b, bools ? IR_TYPE_BOOL : IR_TYPE_WORD, MAX(type->size, 1));
    return (struct place){PLACE_VARIABLE, type, .variable = variable, .stride = 1,
                          .holds_bools = bools};
}

struct place value_place(struct lowering *l, const struct type *type, const ir_value *value)
{
    if (!type_contains(type, TYPE_ARRAY))
        return (struct place){PLACE_VALUES, type, .values = value, .stride = 1};
    struct place place = new_variable_place(l, type);
    store_place(l, &place, value);
    return place;
}

struct place constant_place(const struct expr *constant)
{
    return (struct place){PLACE_CONSTANT, constant->type, .constant = constant, .stride = 1};
}

static struct place *copy_samplers(struct lowering *l, struct place *place)
{
    struct place *copy = SCRATCH(l->job, struct place, 1);
    *copy = *place->samplers;
    place->samplers = copy;
    return copy;
}

void place_field(struct lowering *l, struct place *place, uint32_t index)
{
    const struct field *field = &place->type->fields[index];
    if (place->samplers)
        place_field(l, copy_samplers(l, place), index);
    place->offset += layout_field_offset(place->type, index, place->layout) / 4;
    place->layout = field_layout(field, place->layout);
    place->qualifiers |= field->qualifiers;
    place->type = field->type;
    if (field->builtin) {
        place->builtin = field->builtin;
        place->offset = 0;
    }
}

static uint32_t greatest_common_divisor(uint32_t a, uint32_t b)
{
    return b ? greatest_common_divisor(b, a % b) : a;
}

/* `index` is at most `last`. */
static void advance(struct lowering *l, struct place *place, ir_value index, uint32_t last,
                    uint32_t stride)
{
    uint32_t constant;
    if (ir_is_constant(l->b, index, &constant)) {
        place->offset += constant * stride;
        return;
    }
    ir_value words = ir_imul(l->b, index, ir_int(l->b, stride));
    place->dynamic = place->dynamic ? ir_iadd(l->b, place->dynamic, words) : words;
    place->step = greatest_common_divisor(place->step, stride);
    place->range += last * stride;
}

static void index_swizzle(struct lowering *l, struct place *place, ir_value index)
{
    unsigned highest = 0, packed = 0;
    for (unsigned i = 0; i < place->type->size; i++) {
        highest = MAX(highest, place->swizzle[i]);
        packed |= place->swizzle[i] << 2 * i;
    }
    ir_value shifted = ir_ushr(l->b, ir_int(l->b, packed), ir_iadd(l->b, index, index));
    advance(l, place, ir_iand(l->b, shifted, ir_int(l->b, 3)), highest, place->stride);
    place->swizzled = false;
}

static bool is_row_major(const struct place *place)
{
    return place->layout.row_major && type_is_matrix(place->type);
}

static uint32_t element_stride(const struct place *place)
{
    const struct type *type = place->type;
    if (type->kind == TYPE_ARRAY)
        return layout_array_stride(type, place->layout) / 4;
    if (type_is_matrix(type))
        return is_row_major(place) ? 1 : layout_matrix_stride(type, place->layout) / 4;
    return place->stride;
}

void place_index(struct lowering *l, struct place *place, ir_value index)
{
    uint32_t last = type_index_count(place->type) - 1, constant = 0;
    if (place->samplers)
        place_index(l, copy_samplers(l, place), index);
    index = last ? ir_umin(l->b, index, ir_int(l->b, last)) : ir_int(l->b, 0);
    if (place->outer_array && place->kind == PLACE_BLOCK) {
        ir_is_constant(l->b, index, &constant);
        place->block += constant;
    } else if (place->outer_array) {
        place->vertex = index;
    } else if (place->swizzled) {
        index_swizzle(l, place, index);
    } else {
        advance(l, place, index, last, element_stride(place));
    }
    if (is_row_major(place))
        place->stride = layout_matrix_stride(place->type, place->layout) / 4;
    place->outer_array = false;
    place->type = type_indexed(place->type);
}

void place_swizzle(struct place *place, const struct expr *swizzle)
{
    uint8_t composed[4] = {0};
    for (unsigned i = 0; i < swizzle->type->size; i++)
        composed[i] = place->swizzled ? place->swizzle[swizzle->swizzle[i]] : swizzle->swizzle[i];
    memcpy(place->swizzle, composed, sizeof composed);
    place->swizzled = true;
    place->type = swizzle->type;
}

static uint32_t component_word(const struct place *place, uint32_t component)
{
    return place->offset +
           (place->swizzled ? place->swizzle[component] : component) * place->stride;
}

static ir_value as_type(struct lowering *l, ir_value value, bool wants_bool)
{
    bool is_bool = ir_current(l->b)->instrs[value].type == IR_TYPE_BOOL;
    return emit_conversion(l->b, value, is_bool ? TYPE_BOOL : TYPE_INT,
                           wants_bool ? TYPE_BOOL : TYPE_INT);
}

static bool is_selected(const struct place *place)
{
    if (!place->dynamic || place->kind == PLACE_UNIFORM || place->kind == PLACE_BLOCK)
        return false;
    bool addressable = place->kind == PLACE_VARIABLE || place->kind == PLACE_CONSTANT;
    return !addressable || place->range / place->step < MAX_SELECTED;
}

/* The constant is added last, so that the components of one access share the rest. */
static ir_value address(struct lowering *l, ir_value dynamic, uint32_t word, uint32_t scale)
{
    ir_value fixed = ir_int(l->b, word * scale);
    return dynamic ? ir_iadd(l->b, ir_imul(l->b, dynamic, ir_int(l->b, scale)), fixed) : fixed;
}

static ir_value load_word(struct lowering *l, const struct place *place, uint32_t word,
                          ir_value dynamic)
{
    struct ir_builder *b = l->b;
    switch (place->kind) {
    case PLACE_VALUES:
        return place->values[word];
    case PLACE_CONSTANT:
        if (!dynamic)
            return ir_int(b, place->constant->bits[word]);
        word += constant_table(l->linker, place->constant);
        return ir_load_buffer(b, SHADER_BUFFER_UNIFORMS, address(l, dynamic, word, 4));
    case PLACE_VARIABLE:
        return ir_load_var(b, place->variable, address(l, dynamic, word, 1));
    case PLACE_UNIFORM:
        return ir_load_buffer(b, SHADER_BUFFER_UNIFORMS, address(l, dynamic, word, 4));
    case PLACE_BLOCK:
        return ir_load_buffer(b,
                              SHADER_BUFFER_BLOCK0 + stage_block(l->linker, l->stage, place->block),
                              address(l, dynamic, word, 4));
    case PLACE_STATE:
        return load_state_word(l, place, word);
    default:
        return load_input_word(l, place, word);
    }
}

static ir_value load_component(struct lowering *l, const struct place *place, uint32_t component)
{
    uint32_t word = component_word(place, component);
    bool is_bool = type_is_bool_at(place->type, component);
    if (!is_selected(place))
        return as_type(l, load_word(l, place, word, place->dynamic), is_bool);
    count_components(l, place->range / place->step);
    ir_value value = as_type(l, load_word(l, place, word, IR_NONE), is_bool);
    for (uint32_t shift = place->step; shift <= place->range; shift += place->step) {
        ir_value other = as_type(l, load_word(l, place, word + shift, IR_NONE), is_bool);
        value = ir_select(l->b, ir_ieq(l->b, place->dynamic, ir_int(l->b, shift)), other, value);
    }
    return value;
}

static void load_into(struct lowering *l, const struct place *place, ir_value *result)
{
    const struct type *type = place->type;
    bool is_vector = type_is_basic(type) && !type_is_matrix(type);
    if (!place->outer_array && (place->kind != PLACE_BLOCK || is_vector)) {
        for (uint32_t i = 0; i < type->size; i++)
            result[i] = load_component(l, place, i);
        return;
    }
    uint32_t count = type_is_record(type) ? type->length : type_index_count(type);
    for (uint32_t i = 0; i < count; i++) {
        struct place part = *place;
        if (type_is_record(type))
            place_field(l, &part, i);
        else
            place_index(l, &part, ir_int(l->b, i));
        load_into(l, &part, result);
        result += part.type->size;
    }
}

ir_value *load_place(struct lowering *l, const struct place *place)
{
    ir_value *result = new_value(l, place->type);
    load_into(l, place, result);
    return result;
}

static void store_selected(struct lowering *l, const struct place *place, uint32_t word,
                           ir_value value)
{
    struct ir_builder *b = l->b;
    for (uint32_t shift = 0; shift <= place->range; shift += place->step) {
        ir_value index = ir_int(b, word + shift), old = ir_load_var(b, place->variable, index);
        ir_value chosen = ir_ieq(b, place->dynamic, ir_int(b, shift));
        ir_store_var(b, place->variable, index, ir_select(b, chosen, value, old));
    }
}

void store_place(struct lowering *l, const struct place *place, const ir_value *value)
{
    bool *stored = place->global ? place->global->stored : NULL;
    for (uint32_t i = 0; i < place->type->size; i++) {
        uint32_t word = component_word(place, i);
        ir_value element = as_type(l, value[i], place->holds_bools);
        if (is_selected(place))
            store_selected(l, place, word, element);
        else
            ir_store_var(l->b, place->variable, address(l, place->dynamic, word, 1), element);
        for (uint32_t shift = 0; stored && shift <= place->range; shift += MAX(place->step, 1))
            stored[word + shift] = true;
    }
    count_components(l, stored ? (uint64_t)place->type->size * (place->range / MAX(place->step, 1))
                               : 0);
}
