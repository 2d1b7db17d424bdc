/* Finds how constructs nest and where each variable lives. */
#include "ir_passes.h"

#include <stdlib.h>

static void note_access(const struct ir_program *program, struct ir_place *places, ir_value access)
{
    const struct ir_instr *instr = &program->instrs[access];
    const ir_value *sources = ir_sources(program, instr);
    struct ir_place *variable = &places[sources[0]];
    bool scalar = program->instrs[sources[0]].variable.length == 1;

    if (!variable->accessed && scalar && instr->op == IR_OP_STORE_VAR && !sources[3])
        variable->home = places[access].arm;
    else if (places[variable->home].end) /* that arm is closed, so this access is outside it */
        variable->home = 0;
    variable->accessed = true;
    variable->dynamically_indexed |= program->instrs[sources[1]].op != IR_OP_CONSTANT;
    if (instr->op == IR_OP_LOAD_VAR)
        variable->last_load = access;
}

bool ir_analyze_flow(const struct ir_program *program, struct ir_flow *flow)
{
    struct ir_place *places = calloc(program->instr_count, sizeof *places);
    *flow = (struct ir_flow){places};
    if (!places)
        return false;
    ir_value arm = 0;
    for (ir_value i = 1; i < program->instr_count; i++) {
        enum ir_op op = program->instrs[i].op;
        ir_value construct = i;
        if (op == IR_OP_ELSE || op == IR_OP_END) {
            places[arm].end = i;
            construct = places[arm].construct;
            arm = places[arm].arm;
        }
        places[i].arm = arm;
        if (op == IR_OP_ELSE || ir_op_opens_construct(op)) {
            places[i].construct = construct;
            places[i].loop = program->instrs[arm].op == IR_OP_LOOP ? arm : places[arm].loop;
            flow->has_constructs = true;
            flow->has_loops |= op == IR_OP_LOOP;
            arm = i;
        } else if (op == IR_OP_END) {
            places[i].construct = construct;
        } else if (op == IR_OP_LOAD_VAR || op == IR_OP_STORE_VAR) {
            note_access(program, places, i);
            flow->has_variables = true;
        }
    }
    places[0].end = program->instr_count;
    return true;
}
