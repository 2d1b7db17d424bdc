/* Variables. One that only constants index has a stack slot for each element, which LLVM promotes
 * to registers. Any other is an array of words, or of vectors of words, in scratch memory. */
#include "emit.h"

#include "u_arena.h"

enum { MAX_PROMOTED_LENGTH = 64 };

static unsigned variable_width(const struct emitter *e, ir_value variable)
{
    return is_uniform(e, variable) ? 1 : e->lanes;
}

static bool holds_bools(const struct emitter *e, ir_value variable)
{
    return instr_at(e, variable)->imm[1] == IR_TYPE_BOOL;
}

static LLVMTypeRef element_type(const struct emitter *e, ir_value variable)
{
    unsigned width = variable_width(e, variable);
    if (instr_at(e, variable)->imm[1] == IR_TYPE_LONG)
        return type_of_width(e->f64, width);
    bool bits = holds_bools(e, variable) && !e->values[variable].has_home &&
                (width == 1 || e->isa == ISA_AVX512);
    return type_of_width(bits ? e->i1 : e->i32, width);
}

static bool declare_variable(struct emitter *e, ir_value at)
{
    struct value *variable = &e->values[at];
    uint32_t length = instr_at(e, at)->imm[0], size = 4 * variable_width(e, at);
    variable->has_home = length > MAX_PROMOTED_LENGTH || (variable->indexed && length > 1);
    LLVMValueRef zero = LLVMConstNull(element_type(e, at));
    if (variable->has_home) {
        variable->home = reserve_scratch(e, (uint64_t)length * size, size);
        emit_fill(e, add_const(e, e->scratch, variable->home), zero, length);
        return true;
    }
    variable->elements = ARENA_NEW(e->arena, LLVMValueRef, length);
    for (uint32_t i = 0; variable->elements && i < length; i++) {
        variable->elements[i] = LLVMBuildAlloca(e->prologue, LLVMTypeOf(zero), "");
        store(e, zero, variable->elements[i]);
    }
    return variable->elements;
}

/* If the instruction uses a variable whose flag is not yet `open`, sets it and returns that. */
static ir_value set_open(struct emitter *e, ir_value at, bool open)
{
    if (instr_at(e, at)->op != IR_OP_LOAD_VAR && instr_at(e, at)->op != IR_OP_STORE_VAR)
        return IR_NONE;
    ir_value variable = sources_at(e, at)[0];
    if (e->values[variable].open == open)
        return IR_NONE;
    e->values[variable].open = open;
    return variable;
}

bool open_variables(struct emitter *e, ir_value start, ir_value end)
{
    for (ir_value at = start; at < end; at++) {
        ir_value variable = set_open(e, at, true);
        if (variable && e->stages[variable].first < start)
            store(e, load(e, element_type(e, variable), carried_variable_address(e, variable)),
                  e->values[variable].elements[0]);
        else if (variable && !declare_variable(e, variable))
            return false;
    }
    return true;
}

void close_variables(struct emitter *e, ir_value start, ir_value end)
{
    for (ir_value at = start; at < end; at++) {
        ir_value variable = set_open(e, at, false);
        if (variable && e->stages[variable].last >= end)
            store(e, load(e, element_type(e, variable), e->values[variable].elements[0]),
                  carried_variable_address(e, variable));
    }
}

static LLVMValueRef element_offset(struct emitter *e, ir_value variable, LLVMValueRef index)
{
    index = as_int(e, index);
    index =
        INTRINSIC(e, "llvm.umin", index, const_int_like(index, instr_at(e, variable)->imm[0] - 1));
    return BUILD(Mul, index, const_int_like(index, 4 * variable_width(e, variable)));
}

/* NULL if the lanes may differ in the element that they mean. */
static LLVMValueRef element_address(struct emitter *e, ir_value variable, ir_value index)
{
    const struct value *value = &e->values[variable];
    if (!value->has_home)
        return value->elements[MIN(instr_at(e, index)->imm[0], instr_at(e, variable)->imm[0] - 1)];
    if (!is_uniform(e, index))
        return NULL;
    return add_bytes(e, add_const(e, e->scratch, value->home),
                     element_offset(e, variable, get_scalar(e, index, 0)));
}

/* Offsets into scratch memory of each lane's word. */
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
        gather_words(e, e->scratch, lane_offsets(e, variable, index), 1, &loaded);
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
        scatter_words(e, e->scratch, lane_offsets(e, variable, index), value,
                      bits ? bits : LLVMConstAllOnes(type_like(e->i1, value)));
}
