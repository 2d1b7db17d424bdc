/* Calls (ir_calls.h). A stage ends with each, and leaves its vectors' parameters in the frame. The
 * function then runs once for the whole batch, and the next stage takes the results. */
#include "emit.h"

static LLVMValueRef calls_member(struct emitter *e, size_t offset)
{
    return load_constant(e, e->pointer,
                         add_const(e, LAUNCH_MEMBER(e, e->pointer, calls), (int32_t)offset));
}

static LLVMValueRef frame_member(struct emitter *e, size_t offset)
{
    return add_const(e, calls_member(e, offsetof(struct launch_calls, frame)), (int32_t)offset);
}

static LLVMValueRef own_lanes(struct emitter *e, size_t row)
{
    return BUILD(GEP2, e->i32, frame_member(e, row), &e->stage.frame.lane, 1);
}

void emit_call_step(struct emitter *e, ir_value at)
{
    const struct ir_instr *instr = instr_at(e, at);
    if (instr->op == IR_OP_PASS)
        store(e, get_vector(e, sources_at(e, at)[0]),
              own_lanes(e, offsetof(struct ir_call_frame, parameters[instr->number])));
    else if (instr->op == IR_OP_CALL)
        store(e, get_scalar(e, sources_at(e, at)[0], 0),
              frame_member(e, offsetof(struct ir_call_frame, pointer)));
    else
        e->values[at].vector =
            load(e, type_of_width(e->i32, e->lanes),
                 own_lanes(e, offsetof(struct ir_call_frame, results[instr->number])));
}

void emit_call_for_batch(struct emitter *e, ir_value at, struct batch batch)
{
    LLVMTypeRef parameters[] = {e->pointer, e->i32, e->i32};
    LLVMValueRef arguments[] = {e->launch, const_word(e, (int32_t)instr_at(e, at)->number),
                                BUILD(Trunc, batch.count, e->i32)};
    LLVMValueRef finished = BUILD(
        Call2, LLVMFunctionType(e->i8, parameters, ARRAY_SIZE(parameters), false),
        calls_member(e, offsetof(struct launch_calls, call)), arguments, ARRAY_SIZE(arguments));
    abandon_if(e, BUILD(Not, BUILD(Trunc, finished, e->i1)));
}
