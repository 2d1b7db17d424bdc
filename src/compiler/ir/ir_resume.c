/* Copies what lies ahead of a point in a kernel. Values and variables from before it are loaded.
 * The constructs around the point become blocks, and a loop among them is finished by a whole copy
 * of itself. Resumed at loop 2:
 *
 *     A                          load what A and B left
 *     loop 1                     block 1
 *       B                          loop 2  C  end
 *       loop 2  C  end     ->      D
 *       D                          loop 1  B  loop 2  C  end  D  end
 *     end                        end
 *     E                          E
 */
#include "ir_resume.h"

#include "ir_builder_private.h"
#include "ir_passes.h"

enum { MAX_UNROLLED_LENGTH = 64, MAX_GROWTH_FACTOR = 16 };

struct resume {
    const struct ir_program *kernel;
    const struct ir_place *places;
    const struct ir_saved_state *state;
    struct ir_builder *b;
    ir_value *map;
};

static void load_variable(struct resume *r, ir_value variable)
{
    struct ir_builder *b = r->b;
    const struct ir_instr *instr = &r->kernel->instrs[variable];
    ir_value copy = r->map[variable] = ir_emit(b, instr, NULL);
    if (instr->variable.length <= MAX_UNROLLED_LENGTH) {
        for (uint32_t i = 0; i < instr->variable.length; i++)
            ir_store_var(b, copy, ir_int(b, i),
                         r->state->load(r->state, b, variable, ir_int(b, i)));
        return;
    }
    ir_value counter = ir_variable(b, IR_TYPE_WORD, 1), loop = ir_push_loop(b);
    ir_value index = ir_get(b, counter), next = ir_iadd(b, index, ir_int(b, 1));
    ir_store_var(b, copy, index, r->state->load(r->state, b, variable, index));
    ir_set(b, counter, next);
    ir_break_if(b, loop, ir_ieq(b, next, ir_int(b, instr->variable.length)));
    ir_pop(b);
}

/* False if the instruction's value is not one that is the same wherever it stands. */
static bool copy_fixed(struct resume *r, ir_value at)
{
    const struct ir_instr *instr = &r->kernel->instrs[at];
    if (instr->op == IR_OP_ARGUMENTS)
        r->map[at] = r->state->arguments(r->state, r->b);
    else if (instr->op == IR_OP_CONSTANT)
        r->map[at] = ir_emit(r->b, instr, NULL);
    return instr->op == IR_OP_ARGUMENTS || instr->op == IR_OP_CONSTANT ||
           instr->op == IR_OP_VARIABLE;
}

/* What turns out not to be needed is dead code, and so is never read. */
static void load_state(struct resume *r, ir_value loop)
{
    for (ir_value at = 1; at < r->kernel->instr_count; at++) {
        const struct ir_instr *instr = &r->kernel->instrs[at];
        if (instr->op == IR_OP_VARIABLE)
            load_variable(r, at);
        else if (!copy_fixed(r, at) && at < loop && instr->type != IR_TYPE_VOID)
            r->map[at] = r->state->load(r->state, r->b, at, ir_int(r->b, 0));
    }
}

static void copy_range(struct resume *r, ir_value first, ir_value end)
{
    for (ir_value at = first; at < end; at++) {
        const struct ir_instr *instr = &r->kernel->instrs[at];
        ir_value sources[IR_MAX_SOURCES];
        for (unsigned n = 0; n < instr->source_count; n++)
            sources[n] = r->map[ir_source(r->kernel, at, n)];
        if (!copy_fixed(r, at))
            r->map[at] = ir_emit(r->b, instr, sources);
    }
}

/* Opens a block for each arm around `loop`, the outermost first. */
static void open_arms(struct resume *r, ir_value loop)
{
    for (ir_value at = 1; at < loop; at++) {
        enum ir_op op = r->kernel->instrs[at].op;
        if ((op == IR_OP_ELSE || ir_op_opens_construct(op)) && r->places[at].end > loop)
            r->map[at] = ir_push_block(r->b);
    }
}

static void copy_rest(struct resume *r, ir_value loop)
{
    ir_value next = loop;
    for (ir_value arm = r->places[loop].arm; arm; arm = r->places[arm].arm) {
        ir_value end = r->places[arm].end;
        copy_range(r, next, end);
        if (r->kernel->instrs[arm].op == IR_OP_LOOP)
            copy_range(r, arm, end + 1);
        ir_pop(r->b);
        next = (r->kernel->instrs[end].op == IR_OP_ELSE ? r->places[end].end : end) + 1;
    }
    copy_range(r, next, r->kernel->instr_count);
}

static bool stays_small(const struct resume *r, ir_value loop)
{
    uint64_t growth = 0;
    while ((loop = r->places[loop].loop))
        growth += r->places[loop].end - loop;
    return growth <= (uint64_t)MAX_GROWTH_FACTOR * r->kernel->instr_count;
}

struct ir_program *ir_resume_at(const struct ir_program *kernel, ir_value loop,
                                const struct ir_saved_state *state)
{
    struct ir_flow flow;
    if (!ir_analyze_flow(kernel, &flow))
        return NULL;
    struct resume r = {kernel, flow.places, state,
                       .map = calloc(kernel->instr_count, sizeof *r.map)};
    if (r.map && stays_small(&r, loop) && (r.b = ir_begin_copy(kernel))) {
        load_state(&r, loop);
        open_arms(&r, loop);
        copy_rest(&r, loop);
    }
    free(r.map);
    free(flow.places);
    return ir_restore_rates(ir_remove_dead_code(ir_finish(r.b)));
}
