/* Gives each loop a budget, and has the launch abandoned if a lane overspends it.
 *
 * What a lane spends depends only on its own way through the program, so whether a launch is
 * abandoned does not depend on the engine, the width of its vectors or the time that they take.
 * A loop pays for each trip at its end, and the loop around it pays for all that it spent:
 *
 *     loop              left = loop_budget
 *       ...             loop
 *     end        ->       ...
 *                         left -= cost; abandon any(left < 0)
 *                       end
 *                       outer_left -= loop_budget - left; abandon any(outer_left < 0)
 *
 * With a counter of its own, an innermost loop counts in a scalar wherever ir_rates.c can prove
 * that enough. One that a break can leave for an outer label would skip the last line, so it pays
 * from the outer counter. */
#include "ir_builder_private.h"
#include "ir_calls.h"
#include "ir_loop_budget.h"
#include "ir_passes.h"

enum { MAX_LIMIT_DEPTH = 6 }; /* operations between a loop's limit and values from outside it */

struct loop {
    ir_value start; /* in the old program */
    ir_value left;  /* the variable that it pays from; IR_NONE if nothing around it pays */
    uint32_t cost;  /* of a trip */
    bool has_own_counter;
    bool counts_to_limit; /* as do all around it */
};

struct bounds {
    const struct ir_program *program;
    const struct ir_place *places;
    ARRAY_OF(struct loop) loops; /* those that are open, after one that stands for the program */
};

/* What one scan of a loop finds. */
struct survey {
    uint32_t size; /* of the code that no loop inside it holds */
    bool has_far_break, ends_by_vote, counts_to_limit;
};

static bool is_invariant(const struct ir_program *program, ir_value value, ir_value loop,
                         unsigned depth)
{
    const struct ir_instr *instr = &program->instrs[value];
    if (value < loop)
        return true;
    if (!ir_op_has(instr->op, IR_FLAG_PURE) || depth == MAX_LIMIT_DEPTH)
        return false;
    for (unsigned n = 0; n < instr->source_count; n++) {
        if (!is_invariant(program, ir_source(program, value, n), loop, depth + 1))
            return false;
    }
    return true;
}

/* The variable that `value` is a load of, plus `*addend`; or IR_NONE. */
static ir_value offset_variable(const struct ir_program *program, ir_value value, int32_t *addend)
{
    *addend = 0;
    if (program->instrs[value].op == IR_OP_IADD &&
        program->instrs[ir_source(program, value, 1)].op == IR_OP_CONSTANT) {
        *addend = (int32_t)program->instrs[ir_source(program, value, 1)].bits;
        value = ir_source(program, value, 0);
    }
    return program->instrs[value].op == IR_OP_LOAD_VAR ? ir_source(program, value, 0) : IR_NONE;
}

/* What every trip adds to the variable that `value` comes from; 0 if that is not known. */
static int32_t step_of(const struct bounds *bounds, ir_value loop, ir_value value)
{
    const struct ir_program *program = bounds->program;
    int32_t addend, step = 0;
    ir_value variable = offset_variable(program, value, &addend);
    for (ir_value i = loop + 1; variable && i < bounds->places[loop].end; i++) {
        if (program->instrs[i].op != IR_OP_STORE_VAR || ir_source(program, i, 0) != variable)
            continue;
        if (step || bounds->places[i].arm != loop ||
            offset_variable(program, ir_source(program, i, 2), &step) != variable)
            return 0;
    }
    return step;
}

/* Whether the condition is `x < y` or `x <= y` of integers, and every trip brings it nearer. */
static bool is_approached(const struct bounds *bounds, ir_value loop, ir_value condition)
{
    const struct ir_program *program = bounds->program;
    if (program->instrs[condition].op < IR_OP_ILT || program->instrs[condition].op > IR_OP_ULE)
        return false;
    ir_value x = ir_source(program, condition, 0), y = ir_source(program, condition, 1);
    return (is_invariant(program, x, loop, 0) && step_of(bounds, loop, y) > 0) ||
           (is_invariant(program, y, loop, 0) && step_of(bounds, loop, x) < 0);
}

/* A loop that runs until no lane needs it is the driver's own, and ends by itself. Charging for it
 * would make a lane's spending depend on the group. */
static bool is_vote(const struct ir_program *program, ir_value condition)
{
    return program->instrs[condition].op == IR_OP_BNOT &&
           program->instrs[ir_source(program, condition, 0)].op == IR_OP_ANY;
}

static struct survey survey_loop(const struct bounds *bounds, ir_value loop)
{
    enum { MAX_EXITS_TRIED = 4 };
    const struct ir_program *program = bounds->program;
    struct survey survey = {0};
    ir_value inner_end = loop;
    for (ir_value i = loop + 1, exits = 0; i < bounds->places[loop].end; i++) {
        enum ir_op op = program->instrs[i].op;
        if (op == IR_OP_LOOP)
            inner_end = MAX(inner_end, bounds->places[i].end);
        if (i > inner_end && op != IR_OP_CONSTANT && op != IR_OP_LOAD_VAR)
            survey.size += op == IR_OP_CALL ? IR_CALL_SIZE : 1;
        if (op != IR_OP_BREAK)
            continue;
        ir_value target = ir_source(program, i, 0), condition = ir_source(program, i, 1);
        survey.has_far_break |= target < loop;
        if (bounds->places[i].arm != loop)
            continue;
        survey.ends_by_vote |= target == loop && is_vote(program, condition);
        survey.counts_to_limit |=
            exits++ < MAX_EXITS_TRIED && is_approached(bounds, loop, condition);
    }
    return survey;
}

static struct loop *innermost(const struct bounds *bounds)
{
    return &bounds->loops.items[bounds->loops.count - 1];
}

/* A loop that may be endless pays by its size, so that a large one is given up as soon. */
static void open_loop(struct bounds *bounds, struct ir_builder *b, ir_value start)
{
    struct survey survey = survey_loop(bounds, start);
    struct loop loop = {start, innermost(bounds)->left,
                        .counts_to_limit = innermost(bounds)->counts_to_limit};
    if (!survey.ends_by_vote) {
        loop.counts_to_limit &= survey.counts_to_limit;
        loop.cost = ir_trip_cost(loop.counts_to_limit ? 0 : survey.size);
        loop.has_own_counter = !loop.left || !survey.has_far_break;
    }
    if (loop.has_own_counter) {
        loop.left = ir_variable(b, IR_TYPE_WORD, 1);
        ir_set(b, loop.left, ir_loop_budget(b));
    }
    b->failed |= !ARRAY_PUSH(&bounds->loops, loop);
}

static void pay(struct ir_builder *b, ir_value variable, ir_value amount)
{
    ir_value left = ir_isub(b, ir_get(b, variable), amount);
    ir_set(b, variable, left);
    ir_abandon_if(b, ir_any(b, ir_ilt(b, left, ir_int(b, 0))));
}

static void close_loop(struct bounds *bounds, struct ir_builder *b)
{
    struct loop loop = bounds->loops.items[--bounds->loops.count];
    if (loop.cost)
        pay(b, loop.left, ir_int(b, loop.cost));
    ir_pop(b);
    if (loop.has_own_counter && innermost(bounds)->left)
        pay(b, innermost(bounds)->left, ir_isub(b, ir_loop_budget(b), ir_get(b, loop.left)));
}

static bool bound_loop(void *data, struct ir_builder *b, const struct ir_instr *instr,
                       const ir_value *sources, ir_value results[4])
{
    struct bounds *bounds = data;
    if (instr->op == IR_OP_LOOP)
        open_loop(bounds, b, instr - bounds->program->instrs);
    if (instr != &bounds->program->instrs[bounds->places[innermost(bounds)->start].end])
        return false;
    close_loop(bounds, b);
    return true;
}

struct ir_program *ir_bound_loops(struct ir_program *program, const struct ir_flow *flow)
{
    struct bounds bounds = {program, flow->places};
    if (!ARRAY_PUSH(&bounds.loops, (struct loop){.counts_to_limit = true})) {
        ir_free(program);
        return NULL;
    }
    program = ir_rebuild(program, bound_loop, &bounds);
    ARRAY_FREE(&bounds.loops);
    return program;
}
