/* Makes every loop end. Each outermost loop and those inside it share two iteration counters, and
 * a loop whose counter has reached IR_LOOP_LIMIT is left at its top.
 *
 * The counters are ordinary variables, so a lane's count does not depend on its neighbours. There
 * are two so that a divergent loop does not make the uniform loops of its nest divergent. */
#include "ir_passes.h"

struct bounds {
    const struct ir_program *program;
    const struct ir_place *places;
    ir_value counters[2]; /* for uniform loops, and for the others */
};

/* A loop that runs until no lane needs it is the driver's own, and ends by itself. Counting it
 * would make a lane's count depend on the group. */
static bool ends_by_vote(const struct bounds *bounds, ir_value loop)
{
    const struct ir_program *program = bounds->program;
    for (ir_value i = loop + 1; i < bounds->places[loop].end; i++) {
        enum ir_op op = program->instrs[i].op;
        if (op == IR_OP_ELSE || ir_op_opens_construct(op)) {
            i = bounds->places[i].end - 1;
        } else if (op == IR_OP_BREAK && ir_source(program, i, 0) == loop) {
            ir_value condition = ir_source(program, i, 1);
            if (program->instrs[condition].op == IR_OP_BNOT &&
                program->instrs[ir_source(program, condition, 0)].op == IR_OP_ANY)
                return true;
        }
    }
    return false;
}

static void cut_off_if(struct ir_builder *b, ir_value loop, ir_value condition)
{
    int32_t flag = ir_current(b)->cut_off_flag;
    if (!flag) {
        ir_break_if(b, loop, condition);
        return;
    }
    ir_push_if(b, condition);
    ir_scatter(b, ir_load_pointer(b, ir_arguments(b), flag), ir_int(b, 0), 0, ir_int(b, 1),
               ir_bool(b, true));
    ir_break_if(b, loop, ir_bool(b, true));
    ir_pop(b);
}

static bool bound_loop(void *data, struct ir_builder *b, const struct ir_instr *instr,
                       const ir_value *sources, ir_value results[4])
{
    struct bounds *bounds = data;
    if (instr->op != IR_OP_LOOP)
        return false;
    ir_value loop = instr - bounds->program->instrs;
    bool outermost = !bounds->places[loop].loop;
    if (outermost) {
        bounds->counters[0] = ir_variable(b, IR_TYPE_WORD, 1);
        bounds->counters[1] = ir_variable(b, IR_TYPE_WORD, 1);
    }
    if (ends_by_vote(bounds, loop))
        return false;

    /* An `end` has the rate of all the control over its construct. */
    bool divergent = bounds->program->instrs[bounds->places[loop].end].rate != IR_RATE_UNIFORM;
    results[0] = ir_push_loop(b);
    ir_value count = ir_get(b, bounds->counters[divergent]);
    cut_off_if(b, results[0], ir_ieq(b, count, ir_int(b, IR_LOOP_LIMIT)));
    ir_set(b, bounds->counters[divergent], ir_iadd(b, count, ir_int(b, 1)));
    return true;
}

struct ir_program *ir_bound_loops(struct ir_program *program, const struct ir_flow *flow)
{
    struct bounds bounds = {program, flow->places};
    return ir_rebuild(program, bound_loop, &bounds);
}
