#include "buffer_reads.h"

enum {
    MAX_FIXED_OFFSET = 1 << 20, /* beyond the uniforms of all stages together */
    MAX_DEPTH = 8,              /* of the expressions that are looked into */
};

struct value_range {
    uint64_t low, high;
};

/* The unsigned values that an instruction can give. */
static struct value_range range_of(const struct ir_program *program, ir_value value, unsigned depth)
{
    const struct value_range any = {0, UINT32_MAX};
    const struct ir_instr *instr = &program->instrs[value];
    if (instr->op == IR_OP_CONSTANT)
        return (struct value_range){instr->imm[0], instr->imm[0]};
    if (depth == MAX_DEPTH || (instr->op != IR_OP_IADD && instr->op != IR_OP_IMUL &&
                               instr->op != IR_OP_ISHL && instr->op != IR_OP_UMIN))
        return any;
    struct value_range a = range_of(program, ir_sources(program, instr)[0], depth + 1);
    struct value_range b = range_of(program, ir_sources(program, instr)[1], depth + 1);
    struct value_range result = any;
    if (instr->op == IR_OP_IADD)
        result = (struct value_range){a.low + b.low, a.high + b.high};
    else if (instr->op == IR_OP_IMUL)
        result = (struct value_range){a.low * b.low, a.high * b.high};
    else if (instr->op == IR_OP_UMIN)
        result = (struct value_range){MIN(a.low, b.low), MIN(a.high, b.high)};
    else if (b.high < 32)
        result = (struct value_range){a.low << b.low, a.high << b.high};
    return result.high <= UINT32_MAX ? result : any;
}

void buffer_reads_gather(const struct ir_program *program, struct buffer_reads *reads)
{
    for (uint32_t i = 0; i < program->instr_count; i++) {
        const struct ir_instr *instr = &program->instrs[i];
        if (instr->op != IR_OP_LOAD_BUFFER)
            continue;
        ir_value offset = ir_sources(program, instr)[0];
        struct value_range range = range_of(program, offset, 0);
        bool fixed = program->instrs[offset].op == IR_OP_CONSTANT && range.low < MAX_FIXED_OFFSET;
        struct byte_window *window =
            fixed ? &reads[instr->imm[0]].fixed : &reads[instr->imm[0]].indexed;
        *window = window_join(*window,
                              (struct byte_window){MIN(range.low, UINT32_MAX - sizeof(uint32_t)),
                                                   MIN(range.high + sizeof(uint32_t), UINT32_MAX)});
    }
}
