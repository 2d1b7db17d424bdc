/* The loops of a kernel's stages, and what passes between stages.
 *
 *     for each batch:  for each stage:  for each vector of the batch:  the stage's code
 *
 * A slot in scratch memory has room for one value of each vector of the batch. A jump to a later
 * stage ends the iteration and leaves its target in a slot; stages begin by following that.
 * The stages of a cut loop are run again as long as any vector comes to the end of the last one;
 * those that have left the loop wait, like any that jumped. */
#include "emit.h"

enum { BATCH_LANES = 128, MAX_CARRIED_ARRAY_BYTES = 1 << 20 };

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
    return ir_content_type(instr_at(e, at)) == IR_TYPE_LONG;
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
        base = add_bytes(e, scratch_of_builder(e),
                         BUILD(Shl, frame->lane, const_int_like(frame->lane, 3)));
    return add_const(e, base, use->offset + quad * sizeof(void *));
}

LLVMValueRef carried_variable_address(struct emitter *e, ir_value variable)
{
    return slot_address(e, &e->stage.frame, variable, true, 0);
}

/* The store is added, just after the definition, once a later stage turns out to need that form. */
static void store_forms(struct emitter *e, ir_value at, const LLVMValueRef *forms, bool vector)
{
    SWAP(e->b, e->patcher);
    go_to_definition(e, at);
    for (unsigned i = 0; i < (vector ? 1 : e->quads) && forms[i]; i++)
        store(e, forms[i], slot_address(e, &e->values[at].frame, at, vector, i));
    SWAP(e->b, e->patcher);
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
    if (stage_of(e, at) == e->stage.number)
        return target->label = target->label ? target->label : new_block(e);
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
            LLVMAddCase(choice, const_word(e, at), jump_target(e, at));
    enter(e, top);
}

/* Whether instruction `at`, which may be past the last, is a cut loop or the end of one. */
static bool is_cut(const struct emitter *e, ir_value at, enum ir_op op)
{
    return at < e->program->instr_count && e->stages[at].is_cut && instr_at(e, at)->op == op;
}

static bool emit_stage(struct emitter *e, ir_value start, ir_value end, struct batch batch)
{
    LLVMValueRef within = begin_loop(e, LLVMConstNull(e->i64));
    e->first_lane = BUILD(Add, batch.first, within);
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

    if (is_cut(e, end, IR_OP_LOOP))
        e->last_resumed = MAX(e->last_resumed, e->plan[end].partner);
    if (is_cut(e, end, IR_OP_END))
        store(e, const_outcome(e, OUTCOME_REPEAT), e->outcome);
    if (e->last_resumed >= end)
        store(e, const_word(e, IR_NONE), resume_address(e));
    LLVMBuildBr(e->b, e->stage.latch);
    enter(e, e->stage.latch);
    close_variables(e, start, end);
    if (is_cut(e, end, IR_OP_LOOP) && !e->stages[end].cut_loop)
        declare_carried_variables(e, end);
    end_loop(e, within, e->lanes, batch.count);
    return true;
}

static bool emit_run_of_stages(struct emitter *e, ir_value start, ir_value limit,
                               struct batch batch)
{
    for (ir_value end = start; start < limit; start = end) {
        while (end < limit && stage_of(e, end) == stage_of(e, start))
            end++;
        if (!emit_stage(e, start, end, batch))
            return false;
    }
    return true;
}

static bool emit_part(struct emitter *e, ir_value start, ir_value end, struct batch batch)
{
    if (is_cut(e, start, IR_OP_LOOP)) {
        LLVMBuildBr(e->b, e->values[start].head = new_block(e));
        enter(e, e->values[start].head);
    }
    struct batch inner = batch;
    struct caller caller = begin_part(e, &inner);
    if (!emit_run_of_stages(e, start, end, inner))
        return false;
    end_part(e, &caller);
    abandon_if(e, BUILD(ICmp, LLVMIntEQ, caller.outcome, const_outcome(e, OUTCOME_ABANDONED)));
    if (instr_at(e, end - 1)->op == IR_OP_CALL)
        emit_call_for_batch(e, end - 1, batch);
    if (is_cut(e, end, IR_OP_END)) {
        LLVMBasicBlockRef after = new_block(e);
        LLVMValueRef again =
            BUILD(ICmp, LLVMIntEQ, caller.outcome, const_outcome(e, OUTCOME_REPEAT));
        LLVMBuildCondBr(e->b, again, e->values[e->plan[end].partner].head, after);
        enter(e, after);
    }
    return true;
}

static bool emit_batch(struct emitter *e, struct batch batch)
{
    ir_value count = e->program->instr_count;
    if (e->stages[count - 1].part == 0)
        return emit_run_of_stages(e, 1, count, batch);
    for (ir_value start = 1, end = 1; start < count; start = end) {
        while (end < count && e->stages[end].part == e->stages[start].part)
            end++;
        if (!emit_part(e, start, end, batch))
            return false;
    }
    return true;
}

static unsigned choose_batch_lanes(const struct emitter *e)
{
    unsigned lanes = BATCH_LANES;
    for (uint64_t size = carried_array_size(e);
         lanes > e->lanes && lanes * size > MAX_CARRIED_ARRAY_BYTES;)
        lanes /= 2;
    return lanes;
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
        return emit_stage(e, 1, count,
                          (struct batch){first_lane, BUILD(Sub, end_lane, first_lane)});

    e->resume_slot = new_slot(e, false);
    e->batch_lanes = choose_batch_lanes(e);
    struct batch batch = {begin_loop(e, first_lane)};
    batch.count = INTRINSIC(e, "llvm.umin", BUILD(Sub, end_lane, batch.first),
                            const_int_like(end_lane, e->batch_lanes));
    if (!emit_batch(e, batch))
        return false;
    end_loop(e, batch.first, e->batch_lanes, end_lane);
    return true;
}
