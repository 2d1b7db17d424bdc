/* Variables. One that only constants index has a stack slot for each element, which LLVM promotes
 * to registers. Any other is an array of words, or of vectors of words, in scratch memory; if
 * it passes between stages, once for each vector of the batch. */
#include "emit.h"

#include "u_arena.h"

enum { MAX_PROMOTED_LENGTH = 64 };

static unsigned variable_width(const struct emitter *e, ir_value variable)
{
    return is_uniform(e, variable) ? 1 : e->lanes;
}

static bool holds_bools(const struct emitter *e, ir_value variable)
{
    return instr_at(e, variable)->variable.type == IR_TYPE_BOOL;
}

static LLVMTypeRef element_type(const struct emitter *e, ir_value variable)
{
    unsigned width = variable_width(e, variable);
    if (instr_at(e, variable)->variable.type == IR_TYPE_LONG)
        return type_of_width(e->f64, width);
    bool bits = holds_bools(e, variable) && !e->values[variable].has_home &&
                (width == 1 || e->isa == ISA_AVX512);
    return type_of_width(bits ? e->i1 : e->i32, width);
}

static bool is_carried_array(const struct emitter *e, ir_value at)
{
    const struct stage_entry *life = &e->stages[at];
    return instr_at(e, at)->op == IR_OP_VARIABLE && instr_at(e, at)->variable.length > 1 &&
           e->stages[life->first].stage != e->stages[life->last].stage;
}

static uint64_t array_size(const struct emitter *e, ir_value at)
{
    return (uint64_t)instr_at(e, at)->variable.length * 4 * variable_width(e, at);
}

static uint64_t size_per_lane(const struct emitter *e, ir_value at)
{
    return DIV_ROUND_UP(array_size(e, at), e->lanes);
}

uint64_t carried_array_size(const struct emitter *e)
{
    uint64_t size = 0;
    for (ir_value at = 1; at < e->program->instr_count; at++)
        size += is_carried_array(e, at) ? size_per_lane(e, at) : 0;
    return size;
}

/* What the current vector's array is at `home` from. */
static LLVMValueRef array_base(struct emitter *e, ir_value at)
{
    LLVMValueRef lane = e->stage.frame.lane;
    if (!is_carried_array(e, at))
        return e->scratch;
    return add_bytes(e, e->scratch, BUILD(Mul, lane, const_int_like(lane, size_per_lane(e, at))));
}

static void declare_array(struct emitter *e, ir_value at)
{
    struct value *variable = &e->values[at];
    uint64_t size =
        is_carried_array(e, at) ? size_per_lane(e, at) * e->batch_lanes : array_size(e, at);
    variable->has_home = true;
    variable->home = reserve_scratch(e, size, 4 * variable_width(e, at));
    emit_fill(e, add_const(e, array_base(e, at), variable->home),
              LLVMConstNull(element_type(e, at)), instr_at(e, at)->variable.length);
}

/* Gives it stack slots for this stage, which all start as `value`. */
static bool open_registers(struct emitter *e, ir_value at, LLVMValueRef value)
{
    uint32_t length = instr_at(e, at)->variable.length;
    LLVMValueRef *elements = e->values[at].elements = ARENA_NEW(e->arena, LLVMValueRef, length);
    for (uint32_t i = 0; elements && i < length; i++) {
        elements[i] = LLVMBuildAlloca(e->prologue, LLVMTypeOf(value), "");
        store(e, value, elements[i]);
    }
    return elements;
}

static bool declare_variable(struct emitter *e, ir_value at)
{
    uint32_t length = instr_at(e, at)->variable.length;
    e->values[at].declared = true;
    if (length == 1 ||
        (length <= MAX_PROMOTED_LENGTH && !e->values[at].indexed && !is_carried_array(e, at)))
        return open_registers(e, at, LLVMConstNull(element_type(e, at)));
    declare_array(e, at);
    return true;
}

static ir_value accessed_variable(const struct emitter *e, ir_value at)
{
    enum ir_op op = instr_at(e, at)->op;
    return op == IR_OP_LOAD_VAR || op == IR_OP_STORE_VAR ? sources_at(e, at)[0] : IR_NONE;
}

void declare_carried_variables(struct emitter *e, ir_value loop)
{
    for (ir_value at = loop; at < e->plan[loop].partner; at++) {
        ir_value variable = accessed_variable(e, at);
        if (!variable || e->values[variable].declared || e->stages[variable].first > loop)
            continue;
        e->values[variable].declared = true;
        if (is_carried_array(e, variable))
            declare_array(e, variable);
        else
            store(e, LLVMConstNull(element_type(e, variable)),
                  carried_variable_address(e, variable));
    }
}

/* If the instruction uses a variable whose flag is not yet `open`, sets it and returns that. */
static ir_value set_open(struct emitter *e, ir_value at, bool open)
{
    ir_value variable = accessed_variable(e, at);
    if (!variable || e->values[variable].open == open)
        return IR_NONE;
    e->values[variable].open = open;
    return variable;
}

static bool open_variable(struct emitter *e, ir_value at)
{
    if (!e->values[at].declared)
        return declare_variable(e, at);
    return e->values[at].has_home ||
           open_registers(e, at, load(e, element_type(e, at), carried_variable_address(e, at)));
}

bool open_variables(struct emitter *e, ir_value start, ir_value end)
{
    for (ir_value at = start; at < end; at++) {
        ir_value variable = set_open(e, at, true);
        if (variable && !open_variable(e, variable))
            return false;
    }
    return true;
}

void close_variables(struct emitter *e, ir_value start, ir_value end)
{
    for (ir_value at = start; at < end; at++) {
        ir_value variable = set_open(e, at, false);
        if (variable && e->stages[variable].last >= end && !e->values[variable].has_home)
            store(e, load(e, element_type(e, variable), e->values[variable].elements[0]),
                  carried_variable_address(e, variable));
    }
}

static LLVMValueRef element_offset(struct emitter *e, ir_value variable, LLVMValueRef index)
{
    index = as_int(e, index);
    index = INTRINSIC(e, "llvm.umin", index,
                      const_int_like(index, instr_at(e, variable)->variable.length - 1));
    return BUILD(Mul, index, const_int_like(index, 4 * variable_width(e, variable)));
}

/* NULL if the lanes may differ in the element that they mean. */
static LLVMValueRef element_address(struct emitter *e, ir_value variable, ir_value index)
{
    const struct value *value = &e->values[variable];
    if (!value->has_home)
        return value
            ->elements[MIN(instr_at(e, index)->bits, instr_at(e, variable)->variable.length - 1)];
    if (!is_uniform(e, index))
        return NULL;
    return add_bytes(e, add_const(e, array_base(e, variable), value->home),
                     element_offset(e, variable, get_scalar(e, index, 0)));
}

/* Offsets from array_base of each lane's word. */
static LLVMValueRef lane_offsets(struct emitter *e, ir_value variable, ir_value index)
{
    LLVMValueRef offsets = element_offset(e, variable, get_vector(e, index));
    LLVMValueRef within = const_lane_numbers(e, is_uniform(e, variable) ? 0 : 4);
    return BUILD(Add, offsets,
                 BUILD(Add, within, const_int_like(within, e->values[variable].home)));
}

static bool holds_bools_as_words(const struct emitter *e, ir_value variable)
{
    return holds_bools(e, variable) && e->values[variable].has_home;
}

void emit_load_var(struct emitter *e, ir_value at)
{
    ir_value variable = sources_at(e, at)[0], index = sources_at(e, at)[1];
    LLVMValueRef address = element_address(e, variable, index), loaded;
    if (address)
        loaded = load(e, element_type(e, variable), address);
    else
        gather_words(e, array_base(e, variable), lane_offsets(e, variable, index), 1, &loaded);
    if (holds_bools_as_words(e, variable))
        loaded = bool_from_word(e, loaded);

    if (is_uniform(e, at))
        e->values[at].scalars[0] = loaded;
    else if (width_of(loaded) > 1)
        e->values[at].vector = loaded;
    else if (holds_bools(e, variable))
        e->values[at].vector = bool_from_bits(e, splat(e, loaded, e->lanes));
    else
        e->values[at].vector = splat(e, loaded, e->lanes);
}

static LLVMValueRef form_for(struct emitter *e, ir_value variable, ir_value value)
{
    return is_uniform(e, variable) ? get_scalar(e, value, 0) : get_vector(e, value);
}

void emit_store_var(struct emitter *e, ir_value at)
{
    const ir_value *sources = sources_at(e, at);
    ir_value variable = sources[0], index = sources[1];
    LLVMTypeRef type = element_type(e, variable);
    LLVMValueRef value = form_for(e, variable, sources[2]);
    value = holds_bools_as_words(e, variable) ? bool_to_word(e, value) : cast(e, value, type);
    LLVMValueRef bits = sources[3] ? bool_to_bits(e, form_for(e, variable, sources[3])) : NULL;

    LLVMValueRef address = element_address(e, variable, index);
    if (address)
        store(e, bits ? BUILD(Select, bits, value, load(e, type, address)) : value, address);
    else
        scatter_words(e, array_base(e, variable), lane_offsets(e, variable, index), value,
                      bits ? bits : LLVMConstAllOnes(type_like(e->i1, value)));
}
