/* Builds accesses to variables. It remembers what each element holds, so that a load becomes the
 * stored value, and a store that repeats or overwrites an unread one leaves only one of the two. */
#include "ir_builder_private.h"

enum { MAX_FOLLOWED_LENGTH = 256 };

static uint32_t variable_length(const struct ir_builder *b, ir_value variable)
{
    return b->program.instrs[variable].variable.length;
}

static struct variable_state *variable_state(struct ir_builder *b, ir_value variable)
{
    return &b->variables.items[b->values[variable].index];
}

ir_value ir_variable(struct ir_builder *b, enum ir_type type, uint32_t length)
{
    length = MAX(length, 1);
    ir_value variable =
        builder_append(b, &(struct ir_instr){IR_OP_VARIABLE, .variable = {length, type}}, NULL);
    size_t followed = length <= MAX_FOLLOWED_LENGTH ? length : 0;
    /* Inside a loop, it may hold what the previous iteration left. */
    struct variable_state state = {b->elements.count, b->loop_start};
    b->values[variable].index = b->variables.count;
    b->failed |= !ARRAY_PUSH(&b->variables, state) ||
                 !ARRAY_RESERVE(&b->elements, b->elements.count + followed);
    for (size_t i = 0; i < followed && !b->failed; i++)
        b->elements.items[b->elements.count++] = (struct element_state){0};
    return variable;
}

void ir_forget_variable(struct ir_builder *b, ir_value variable)
{
    if (!b->failed && !b->unreachable)
        variable_state(b, variable)->barrier = b->program.instr_count;
}

/* Clamps a constant `*index`, and returns its element's state if that is followed. */
static struct element_state *find_element(struct ir_builder *b, ir_value variable, ir_value *index)
{
    uint32_t length = variable_length(b, variable), element = UINT32_MAX;
    if (!ir_is_constant(b, *index, &element) && length > 1)
        return NULL;
    if (element >= length) {
        element = length - 1;
        *index = ir_int(b, element);
    }
    if (length > MAX_FOLLOWED_LENGTH)
        return NULL;
    return &b->elements.items[variable_state(b, variable)->first_element + element];
}

static bool is_known(struct ir_builder *b, ir_value variable, const struct element_state *element)
{
    return element &&
           element->time >= MAX(b->variable_barrier, variable_state(b, variable)->barrier) &&
           builder_resolve_scope(b, element->scope) != SCOPE_CLOSED;
}

ir_value ir_load_var(struct ir_builder *b, ir_value variable, ir_value index)
{
    if (b->failed)
        return IR_NONE;
    enum ir_type type = b->program.instrs[variable].variable.type;
    if (b->unreachable)
        return builder_constant(b, type, 0);
    struct element_state *element = find_element(b, variable, &index);
    if (is_known(b, variable, element))
        return element->value ? element->value : builder_constant(b, type, 0);

    ir_value value = builder_append(b, &(struct ir_instr){IR_OP_LOAD_VAR, type, .source_count = 2},
                                    (ir_value[]){variable, index});
    variable_state(b, variable)->last_load = value;
    if (element)
        *element = (struct element_state){value, IR_NONE, b->scope, b->program.instr_count};
    return value;
}

/* True if nothing can read the element's last store before the one being built replaces it. */
static bool is_unread(struct ir_builder *b, ir_value variable, const struct element_state *element)
{
    return element->store > MAX(b->last_break, variable_state(b, variable)->last_load) &&
           builder_resolve_scope(b, element->scope) == b->scope;
}

void builder_store_var(struct ir_builder *b, ir_value variable, ir_value index, ir_value value,
                       ir_value mask)
{
    uint32_t enabled = 1;
    if (ir_is_constant(b, mask, &enabled))
        mask = IR_NONE;
    if (b->failed || b->unreachable || !enabled)
        return;
    struct element_state *element = find_element(b, variable, &index);
    if (is_known(b, variable, element) && element->value == value)
        return;
    if (element && !mask && is_unread(b, variable, element))
        builder_erase(b, element->store);

    ir_value store = builder_append(b, &(struct ir_instr){IR_OP_STORE_VAR, .source_count = 4},
                                    (ir_value[]){variable, index, value, mask});
    if (element && !mask)
        *element = (struct element_state){value, store, b->scope, b->program.instr_count};
    else
        ir_forget_variable(b, variable);
}

void ir_store_var(struct ir_builder *b, ir_value variable, ir_value index, ir_value value)
{
    builder_store_var(b, variable, index, value, IR_NONE);
}

ir_value ir_get(struct ir_builder *b, ir_value variable)
{
    return ir_load_var(b, variable, ir_int(b, 0));
}

void ir_set(struct ir_builder *b, ir_value variable, ir_value value)
{
    ir_store_var(b, variable, ir_int(b, 0), value);
}
