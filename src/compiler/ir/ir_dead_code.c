/* Removes all that no effect depends on: values, variables with their stores, and control flow. A
 * loop is taken to end, so one that computes nothing goes too.
 *
 * Live are the effects, the sources of what is live and the arms around it, the stores to a live
 * variable and the breaks out of a live construct. What is left keeps its order, and stays in
 * place.
 *
 *     %1 = load_input
 *     %2 = fmul %1, %1
 *     if %c                 ->      %1 = load_input
 *       store_var %v, %2            store_output %1
 *     end
 *     store_output %1
 */
#include "ir_passes.h"

#include <stdlib.h>

struct node {
    /* A variable's stores and a label's breaks matter when it does. `follower` lists them. */
    ir_value follower;
    ir_value next_pending;
    ir_value arm;     /* that holds it; an `else` is held by its `if`, and an `end` by its opener */
    ir_value renamed; /* its number in the result */
    bool live;
};

static void link_nodes(const struct ir_program *program, struct node *nodes)
{
    ir_value arm = 0;
    for (ir_value i = 1; i < program->instr_count; i++) {
        enum ir_op op = program->instrs[i].op;
        if (op != IR_OP_CONSTANT && op != IR_OP_VARIABLE)
            nodes[i].arm = arm;
        if (op == IR_OP_ELSE || ir_op_opens_construct(op)) {
            arm = i;
        } else if (op == IR_OP_END) {
            if (program->instrs[arm].op == IR_OP_ELSE)
                arm = nodes[i].arm = nodes[arm].arm;
            arm = nodes[arm].arm;
        } else if (op == IR_OP_STORE_VAR || op == IR_OP_BREAK) {
            struct node *leader = &nodes[ir_source(program, i, 0)];
            nodes[i].follower = leader->follower;
            leader->follower = i;
        }
    }
}

static void mark(struct node *nodes, ir_value *pending, ir_value value)
{
    if (nodes[value].live)
        return;
    nodes[value].live = true;
    nodes[value].next_pending = *pending;
    *pending = value;
}

static void mark_live(const struct ir_program *program, struct node *nodes)
{
    ir_value pending = 0;
    nodes[0].live = true; /* so that IR_NONE is never pending */
    for (ir_value i = 1; i < program->instr_count; i++) {
        if (ir_op_has(program->instrs[i].op, IR_FLAG_EFFECT))
            mark(nodes, &pending, i);
    }
    while (pending) {
        const struct ir_instr *instr = &program->instrs[pending];
        const struct node *node = &nodes[pending];
        pending = node->next_pending;
        mark(nodes, &pending, node->arm);
        mark(nodes, &pending, node->follower);
        for (unsigned n = 0; n < instr->source_count; n++)
            mark(nodes, &pending, ir_sources(program, instr)[n]);
    }
}

static void compact(struct ir_program *program, struct node *nodes)
{
    uint32_t instr_count = 1, source_count = 0;
    for (ir_value i = 1; i < program->instr_count; i++) {
        struct ir_instr instr = program->instrs[i];
        if (!nodes[instr.op == IR_OP_END ? nodes[i].arm : i].live)
            continue;
        const ir_value *sources = ir_sources(program, &instr);
        instr.first_source = source_count;
        for (unsigned n = 0; n < instr.source_count; n++)
            program->sources[source_count++] = nodes[sources[n]].renamed;
        nodes[i].renamed = instr_count;
        program->instrs[instr_count++] = instr;
    }
    program->instr_count = instr_count;
    program->source_count = source_count;
}

struct ir_program *ir_remove_dead_code(struct ir_program *program)
{
    struct node *nodes = program ? calloc(program->instr_count, sizeof *nodes) : NULL;
    if (!nodes) {
        ir_free(program);
        return NULL;
    }
    link_nodes(program, nodes);
    mark_live(program, nodes);
    compact(program, nodes);
    free(nodes);
    return program;
}
