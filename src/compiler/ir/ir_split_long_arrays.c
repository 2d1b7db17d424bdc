/* Turns each array of longs into two arrays of words, so that what an engine indexes is always
 * words. Variables of one long stay, as do the elements that ir_restructure has made into such.
 *
 *     %1 = variable long[4]         %1 = variable word[4]
 *                                   %2 = variable word[4]
 *     %2 = load_var %1, i     ->    %3 = load_var %1, i
 *                                   %4 = load_var %2, i
 *                                   %5 = pack64 %3, %4
 *
 * The array of high words is always the instruction after that of low words. */
#include "ir_builder_private.h"
#include "ir_passes.h"

static bool is_long_array(const struct ir_instr *instr)
{
    return instr->op == IR_OP_VARIABLE && instr->variable.type == IR_TYPE_LONG &&
           instr->variable.length > 1;
}

static bool split_access(void *data, struct ir_builder *b, const struct ir_instr *instr,
                         const ir_value *sources, ir_value results[4])
{
    const struct ir_program *program = data;
    if (is_long_array(instr)) {
        results[0] = ir_variable(b, IR_TYPE_WORD, instr->variable.length);
        ir_variable(b, IR_TYPE_WORD, instr->variable.length);
        return true;
    }
    if ((instr->op != IR_OP_LOAD_VAR && instr->op != IR_OP_STORE_VAR) ||
        !is_long_array(&program->instrs[ir_sources(program, instr)[0]]))
        return false;
    ir_value lows = sources[0], highs = lows + 1, index = sources[1];
    if (instr->op == IR_OP_LOAD_VAR) {
        ir_value low = ir_load_var(b, lows, index);
        results[0] = ir_pack64(b, low, ir_load_var(b, highs, index));
    } else {
        builder_store_var(b, lows, index, ir_low_word(b, sources[2]), sources[3]);
        builder_store_var(b, highs, index, ir_high_word(b, sources[2]), sources[3]);
    }
    return true;
}

struct ir_program *ir_split_long_arrays(struct ir_program *program)
{
    for (ir_value i = 1; program && i < program->instr_count; i++) {
        if (is_long_array(&program->instrs[i]))
            return ir_remove_dead_code(ir_rebuild(program, split_access, program));
    }
    return program;
}
