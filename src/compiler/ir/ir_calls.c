#include "ir_calls.h"

#include "ir_builder_private.h"

ir_value ir_pointer_parameter(struct ir_builder *b)
{
    return ir_load_pointer(b, ir_arguments(b), offsetof(struct ir_call_frame, pointer));
}

ir_value ir_parameter(struct ir_builder *b, unsigned number)
{
    return ir_load_lanes(b, ir_arguments(b), offsetof(struct ir_call_frame, parameters[number]));
}

void ir_return(struct ir_builder *b, const ir_value results[IR_CALL_RESULTS])
{
    for (unsigned i = 0; i < IR_CALL_RESULTS; i++)
        ir_store_lanes(b, ir_arguments(b), offsetof(struct ir_call_frame, results[i]), results[i],
                       ir_bool(b, true));
}

unsigned ir_add_function(struct ir_builder *b, struct ir_program *function)
{
    struct ir_program **link = &b->program.first_function;
    unsigned number = 0;
    for (; *link; link = &(*link)->next_function)
        number++;
    *link = ir_prepare_kernel(function);
    b->failed |= !*link;
    return number;
}

static ir_value emit_step(struct ir_builder *b, enum ir_op op, unsigned number, ir_value source)
{
    const struct ir_op_info *info = &ir_op_infos[op];
    return ir_emit(
        b, &(struct ir_instr){op, info->type, .source_count = info->source_count, .imm = {number}},
        &source);
}

void ir_call(struct ir_builder *b, unsigned function, ir_value pointer,
             const ir_value parameters[IR_MAX_PARAMETERS], ir_value results[IR_CALL_RESULTS])
{
    for (unsigned i = 0; i < IR_MAX_PARAMETERS; i++) {
        if (parameters[i])
            emit_step(b, IR_OP_PASS, i, parameters[i]);
    }
    emit_step(b, IR_OP_CALL, function, pointer);
    for (unsigned i = 0; i < IR_CALL_RESULTS; i++)
        results[i] = emit_step(b, IR_OP_TAKE, i, IR_NONE);
}
