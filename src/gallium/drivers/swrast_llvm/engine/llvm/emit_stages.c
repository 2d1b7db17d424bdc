/* The loops of a kernel's stages, and what passes between stages.
 *
 *     for each batch:  for each stage:  for each vector of the batch:  the stage's code
 *
 * A slot in scratch memory has room for one value of each vector of the batch. A jump to a later
 * stage ends the iteration and leaves its target in a slot; stages begin by following that. */
#include "emit.h"

enum { BATCH_LANES = 128 };

static uint32_t stage_of(const struct emitter *e, ir_value at)
{
    return e->stages[at].stage;
}

static bool has_several_stages(const struct emitter *e)
{
    return stage_of(e, e->program->instr_count - 1) > 0;
}

/* The odd line keeps slots out of each other's cache sets. */
static uint32_t new_slot(struct emitter *e, bool holds_longs)
{
    return reserve_scratch(e, (4 << holds_longs) * BATCH_LANES + SCRATCH_ALIGNMENT,
                           SCRATCH_ALIGNMENT);
}

static bool is_long(const struct emitter *e, ir_value at)
{
    const struct ir_instr *instr = instr_at(e, at);
    return (instr->op == IR_OP_VARIABLE ? instr->imm[1] : instr->type) == IR_TYPE_LONG;
}

static void take_slot(struct emitter *e, struct slot_use *use, ir_value at)
{
    struct slot slot = {.last_stage = stage_of(e, e->stages[at].last),
                        .holds_longs = is_long(e, at)};
    size_t i = 0;
    while (i < e->slots.count &&
           (e->slots.items[i].last_stage >= stage_of(e, e->stages[at].first) ||
            e->slots.items[i].holds_longs != slot.holds_longs))
        i++;
    if (i < e->slots.count) {
        slot.offset = e->slots.items[i].offset;
        e->slots.items[i] = slot;
    } else {
        slot.offset = new_slot(e, slot.holds_longs);
        (void)ARRAY_PUSH(&e->slots, slot); /* failing only keeps it from being reused */
    }
    *use = (struct slot_use){slot.offset, true};
}

/* Where a value's vector, or its scalar for one quad, is kept for the vector that `frame` is of. */
static LLVMValueRef slot_address(struct emitter *e, const struct frame *frame, ir_value at,
                                 bool vector, unsigned quad)
{
    struct slot_use *use = &e->values[at].slots[vector];
    if (!use->taken)
        take_slot(e, use, at);
    LLVMValueRef base = frame->words;
    if (is_long(e, at))
        base = add_bytes(e, e->scratch, BUILD(Shl, frame->lane, const_int_like(frame->lane, 3)));
    return add_const(e, base, use->offset + quad * sizeof(void *));
}

LLVMValueRef carried_variable_address(struct emitter *e, ir_value variable)
{
    return slot_address(e, &e->stage.frame, variable, true, 0);
}

static void note_definition(struct emitter *e, ir_value at)
{
    struct value *value = &e->values[at];
    value->frame = e->stage.frame;
    value->block = LLVMGetInsertBlock(e->b);
    value->anchor = LLVMGetLastInstruction(value->block);
}

/* The store is added, just after the definition, once a later stage turns out to need that form. */
static void store_forms(struct emitter *e, ir_value at, const LLVMValueRef *forms, bool vector)
{
    const struct value *value = &e->values[at];
    LLVMBasicBlockRef current = LLVMGetInsertBlock(e->b);
    LLVMPositionBuilderBefore(e->b, value->anchor ? LLVMGetNextInstruction(value->anchor)
                                                  : LLVMGetFirstInstruction(value->block));
    for (unsigned i = 0; i < (vector ? 1 : e->quads) && forms[i]; i++)
        store(e, forms[i], slot_address(e, &value->frame, at, vector, i));
    LLVMPositionBuilderAtEnd(e->b, current);
}

LLVMValueRef get_form(struct emitter *e, ir_value at, bool vector, unsigned quad)
{
    struct value *value = &e->values[at];
    const LLVMValueRef *forms = vector ? &value->vector : value->scalars;
    if (!value->frame.lane || value->frame.lane == e->stage.frame.lane ||
        LLVMIsConstant(forms[quad]))
        return forms[quad];
    if (!value->slots[vector].taken)
        store_forms(e, at, forms, vector);
    return load(e, LLVMTypeOf(forms[quad]), slot_address(e, &e->stage.frame, at, vector, quad));
}

static LLVMValueRef resume_address(struct emitter *e)
{
    return add_const(e, e->stage.frame.words, e->resume_slot);
}

LLVMBasicBlockRef jump_target(struct emitter *e, ir_value at)
{
    struct value *target = &e->values[at];
    if (!target->label)
        target->label = new_block(e);
    if (stage_of(e, at) == e->stage.number)
        return target->label;
    target->resumed = true;
    e->last_resumed = MAX(e->last_resumed, at);
    LLVMBasicBlockRef current = LLVMGetInsertBlock(e->b), leave = new_block(e);
    LLVMPositionBuilderAtEnd(e->b, leave);
    store(e, const_word(e, at), resume_address(e));
    LLVMBuildBr(e->b, e->stage.latch);
    LLVMPositionBuilderAtEnd(e->b, current);
    return leave;
}

/* Starts a loop, and returns its counter. */
static LLVMValueRef begin_loop(struct emitter *e, LLVMValueRef start)
{
    LLVMBasicBlockRef before = LLVMGetInsertBlock(e->b), head = new_block(e);
    LLVMBuildBr(e->b, head);
    enter(e, head);
    LLVMValueRef counter = BUILD(Phi, e->i64);
    LLVMAddIncoming(counter, &start, &before, 1);
    return counter;
}

static void end_loop(struct emitter *e, LLVMValueRef counter, unsigned step, LLVMValueRef end)
{
    LLVMBasicBlockRef last = LLVMGetInsertBlock(e->b), after = new_block(e);
    LLVMValueRef next = BUILD(Add, counter, const_int_like(counter, step));
    LLVMAddIncoming(counter, &next, &last, 1);
    LLVMBuildCondBr(e->b, BUILD(ICmp, LLVMIntULT, next, end), LLVMGetInstructionParent(counter),
                    after);
    enter(e, after);
}

void emit_fill(struct emitter *e, LLVMValueRef array, LLVMValueRef element, uint32_t length)
{
    LLVMValueRef index = begin_loop(e, LLVMConstNull(e->i64));
    store(e, element, BUILD(GEP2, LLVMTypeOf(element), array, &index, 1));
    end_loop(e, index, 1, const_int_like(index, length));
}

static void follow_jumps(struct emitter *e, ir_value start, ir_value end)
{
    LLVMBasicBlockRef top = new_block(e);
    LLVMValueRef choice =
        LLVMBuildSwitch(e->b, load(e, e->i32, resume_address(e)), e->stage.latch, 2);
    LLVMAddCase(choice, const_word(e, IR_NONE), top);
    for (ir_value at = start; at < end; at++)
        if (e->values[at].resumed)
            LLVMAddCase(choice, const_word(e, at), e->values[at].label);
    enter(e, top);
}

static bool emit_stage(struct emitter *e, ir_value start, ir_value end, LLVMValueRef batch,
                       LLVMValueRef batch_lanes)
{
    LLVMValueRef within = begin_loop(e, LLVMConstNull(e->i64));
    e->first_lane = BUILD(Add, batch, within);
    e->stage = (struct stage_loop){.number = stage_of(e, start), .latch = new_block(e)};
    e->stage.frame = (struct frame){
        within, add_bytes(e, e->scratch, BUILD(Shl, within, const_int_like(within, 2)))};
    if (!open_variables(e, start, end))
        return false;
    if (e->last_resumed >= start)
        follow_jumps(e, start, end);

    for (ir_value at = start; at < end; at++) {
        if (e->plan[at].hoisted)
            continue;
        if (!emit_instr(e, at))
            return false;
        note_definition(e, at);
    }

    if (e->last_resumed >= end)
        store(e, const_word(e, IR_NONE), resume_address(e));
    LLVMBuildBr(e->b, e->stage.latch);
    enter(e, e->stage.latch);
    close_variables(e, start, end);
    end_loop(e, within, e->lanes, batch_lanes);
    return true;
}

/* A launch has at least one vector of lanes, so every loop tests at its end. */
bool emit_stages(struct emitter *e)
{
    ir_value count = e->program->instr_count;
    if (count == 1)
        return true;
    LLVMValueRef first_lane = BUILD(ZExt, LAUNCH_MEMBER(e, e->i32, first_lane), e->i64);
    LLVMValueRef end_lane = BUILD(ZExt, LAUNCH_MEMBER(e, e->i32, end_lane), e->i64);
    if (!has_several_stages(e))
        return emit_stage(e, 1, count, first_lane, BUILD(Sub, end_lane, first_lane));

    e->resume_slot = new_slot(e, false);
    LLVMValueRef batch = begin_loop(e, first_lane);
    LLVMValueRef batch_lanes =
        INTRINSIC(e, "llvm.umin", BUILD(Sub, end_lane, batch), const_int_like(batch, BATCH_LANES));
    for (ir_value start = 1, end = 1; start < count; start = end) {
        while (end < count && stage_of(e, end) == stage_of(e, start))
            end++;
        if (!emit_stage(e, start, end, batch, batch_lanes))
            return false;
    }
    end_loop(e, batch, BATCH_LANES, end_lane);
    return true;
}
