#include "plan.h"

#include <stdlib.h>

/* While a construct is open, its partner is the construct around it. */
static void match_constructs(const struct ir_program *program, struct plan_entry *plan)
{
    ir_value open = IR_NONE;
    for (ir_value at = 1; at < program->instr_count; at++) {
        enum ir_op op = program->instrs[at].op;
        if (op == IR_OP_ELSE || op == IR_OP_END) {
            ir_value closed = open;
            open = plan[closed].partner;
            plan[closed].partner = at;
            plan[at].partner = closed;
        }
        if (op == IR_OP_IF || op == IR_OP_ELSE || op == IR_OP_LOOP || op == IR_OP_BLOCK) {
            plan[at].partner = open;
            open = at;
        }
    }
}

static const struct ir_instr *source_instr(const struct ir_program *program,
                                           const struct ir_instr *instr, unsigned source)
{
    return &program->instrs[ir_sources(program, instr)[source]];
}

static bool is_any(const struct ir_program *program, const struct ir_instr *condition)
{
    return condition->op == IR_OP_ANY &&
           source_instr(program, condition, 0)->rate != IR_RATE_UNIFORM;
}

/* The end of the code that this instruction may keep from running for a reason of its own. */
static ir_value guard_end(const struct ir_program *program, const struct plan_entry *plan,
                          ir_value at)
{
    const struct ir_instr *instr = &program->instrs[at];
    if (instr->op == IR_OP_ELSE ||
        (instr->op == IR_OP_IF && !is_any(program, source_instr(program, instr, 0))))
        return plan[at].partner;
    if (instr->op != IR_OP_BREAK)
        return IR_NONE;
    const struct ir_instr *condition = source_instr(program, instr, 1);
    if (condition->op == IR_OP_BNOT && is_any(program, source_instr(program, condition, 0)))
        return IR_NONE;
    return plan[ir_sources(program, instr)[0]].partner;
}

static bool can_hoist(const struct ir_program *program, const struct plan_entry *plan,
                      const struct ir_instr *instr, bool guarded)
{
    if (instr->op == IR_OP_CONSTANT || instr->op == IR_OP_ARGUMENTS ||
        instr->op == IR_OP_LOOP_BUDGET)
        return true;
    bool load = instr->op == IR_OP_LOAD || instr->op == IR_OP_LOAD_POINTER;
    bool pure = op_is_alu(instr->op) || instr->op == IR_OP_POINTER_ADD;
    if (instr->rate != IR_RATE_UNIFORM || !(pure || (load && !guarded)))
        return false;
    for (unsigned i = 0; i < instr->source_count; i++)
        if (!plan[ir_sources(program, instr)[i]].hoisted)
            return false;
    return true;
}

struct plan_entry *plan_kernel(const struct ir_program *program)
{
    struct plan_entry *plan = calloc(program->instr_count, sizeof *plan);
    if (!plan)
        return NULL;
    match_constructs(program, plan);
    ir_value guarded_until = IR_NONE;
    for (ir_value at = 1; at < program->instr_count; at++) {
        ir_value end = guard_end(program, plan, at);
        guarded_until = MAX(guarded_until, end);
        plan[at].hoisted = can_hoist(program, plan, &program->instrs[at], at < guarded_until);
    }
    return plan;
}
