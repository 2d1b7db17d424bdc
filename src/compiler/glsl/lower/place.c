/* Making places, and narrowing them to their parts. */
#include "lower.h"

void count_components(struct lowering *l, uint64_t count)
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

static struct place make_variable(struct lowering *l, const struct type *type,
                                  enum element_kind elements)
{
    static const uint8_t ir_types[] = {[ELEMENTS_WORDS] = IR_TYPE_WORD,
                                       [ELEMENTS_BOOLS] = IR_TYPE_BOOL,
                                       [ELEMENTS_LONGS] = IR_TYPE_LONG};
    if (type_contains(type, TYPE_ARRAY))
        l->array_components += type->words;
    if (l->array_components > LIMIT_ARRAY_COMPONENTS)
        link_fatal(l->linker, "the %s shader's arrays have more than the limit of %d components",
                   stage_name(l->stage->kind), LIMIT_ARRAY_COMPONENTS);
    uint32_t length = elements == ELEMENTS_LONGS ? type->size : type->words;
    return (struct place){PLACE_VARIABLE, type,
                          .variable = ir_variable(l->b, ir_types[elements], MAX(length, 1)),
                          .stride = 1, .elements = elements};
}

static bool is_all_wide(const struct type *type)
{
    return type->size && type->words == 2 * type->size;
}

struct place new_variable_place(struct lowering *l, const struct type *type)
{
    return make_variable(l, type,
                         type->kind == TYPE_BOOL ? ELEMENTS_BOOLS
                         : is_all_wide(type)     ? ELEMENTS_LONGS
                                                 : ELEMENTS_WORDS);
}

struct place new_word_place(struct lowering *l, const struct type *type)
{
    return make_variable(l, type, ELEMENTS_WORDS);
}

struct place computed_place(struct lowering *l, const struct type *type, const ir_value *value)
{
    struct place place = {PLACE_VALUES, type, .values = value, .stride = 1};
    if (is_all_wide(type)) {
        place.elements = ELEMENTS_LONGS;
    } else if (type->words != type->size) {
        ir_value *words = SCRATCH(l->job, ir_value, type->words);
        place.values = words;
        for (uint32_t i = 0; i < type->size; i++) {
            for (unsigned half = 0; half <= type_is_wide_at(type, i); half++)
                *words++ = component_word(l->b, value[i], half);
        }
    }
    return place;
}

struct place value_place(struct lowering *l, const struct type *type, const ir_value *value)
{
    if (!type_contains(type, TYPE_ARRAY))
        return computed_place(l, type, value);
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
    if (place->layout.packing != PACKING_TIGHT)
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

/* Adds `index` times `stride` to one part or the other. `index` is at most `last`. */
static void advance(struct lowering *l, uint32_t *fixed, struct dynamic *dynamic, ir_value index,
                    uint32_t last, uint32_t stride)
{
    uint32_t constant;
    if (ir_is_constant(l->b, index, &constant)) {
        *fixed += constant * stride;
        return;
    }
    ir_value distance = ir_imul(l->b, index, ir_int(l->b, stride));
    dynamic->value = dynamic->value ? ir_iadd(l->b, dynamic->value, distance) : distance;
    dynamic->step = greatest_common_divisor(dynamic->step, stride);
    dynamic->range += last * stride;
}

static bool is_row_major(const struct place *place)
{
    return place->layout.row_major && type_is_matrix(place->type);
}

/* In words. */
static uint32_t element_stride(const struct place *place)
{
    const struct type *type = place->type;
    if (type->kind == TYPE_ARRAY)
        return layout_array_stride(type, place->layout) / 4;
    if (type_is_matrix(type) && !is_row_major(place))
        return layout_matrix_stride(type, place->layout) / 4;
    return place->stride * kind_words(type->kind);
}

static void index_swizzle(struct lowering *l, struct place *place, ir_value index)
{
    unsigned highest = 0, packed = 0;
    for (unsigned i = 0; i < place->type->size; i++) {
        highest = MAX(highest, place->swizzle[i]);
        packed |= place->swizzle[i] << 2 * i;
    }
    ir_value shifted = ir_ushr(l->b, ir_int(l->b, packed), ir_iadd(l->b, index, index));
    advance(l, &place->offset, &place->dynamic, ir_iand(l->b, shifted, ir_int(l->b, 3)), highest,
            element_stride(place));
    place->swizzled = false;
}

void place_index(struct lowering *l, struct place *place, ir_value index)
{
    const struct type *type = place->type, *element = type_indexed(type);
    uint32_t last = type_index_count(type) - 1;
    bool chooses_block =
        place->outer_array && (place->kind == PLACE_BLOCK || place->kind == PLACE_STORAGE);
    if (place->samplers)
        place_index(l, copy_samplers(l, place), index);
    if (place->kind != PLACE_STORAGE || type->kind != TYPE_ARRAY || chooses_block)
        index = last ? ir_umin(l->b, index, ir_int(l->b, last)) : ir_int(l->b, 0);

    if (chooses_block)
        advance(l, &place->block, &place->which_block, index, last, type_element_count(element));
    else if (place->outer_array)
        place->vertex = index;
    else if (place->swizzled)
        index_swizzle(l, place, index);
    else
        advance(l, &place->offset, &place->dynamic, index, last, element_stride(place));
    if (is_row_major(place))
        place->stride = layout_matrix_stride(type, place->layout) / (4 * kind_words(type->kind));
    place->outer_array = chooses_block && element->kind == TYPE_ARRAY;
    place->type = element;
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
