#include "stages.h"

#include <stdlib.h>

/* A stage's weight is roughly its count of micro-operations. */
enum { MIN_WEIGHT = 56, MAX_WEIGHT = 112, GATHER_WEIGHT = 32, QUAD_ACCESS_WEIGHT = 4 };

/* Of the gap before an instruction. */
struct gap {
    int32_t live, obstacles; /* the values and the indivisible things that span it */
    uint32_t weight;         /* of all that comes before it */
};

static unsigned weight_of(const struct ir_instr *instr)
{
    switch (instr->op) {
    case IR_OP_GATHER:
    case IR_OP_SCATTER:
    case IR_OP_WRITE:
    case IR_OP_STORE_ROW:
        return GATHER_WEIGHT;
    case IR_OP_FADD64 ... IR_OP_SELECT - 1:
        return 2;
    case IR_OP_READ_CONSTANT:
    case IR_OP_READ:
        return QUAD_ACCESS_WEIGHT;
    case IR_OP_POINTER_ADD ... IR_OP_STORE_QUAD:
        return instr->rate == IR_RATE_UNIFORM ? 1 : QUAD_ACCESS_WEIGHT;
    default:
        return op_is_alu(instr->op) || instr->op > IR_OP_BREAK;
    }
}

static void find_lives(const struct ir_program *program, struct stage_entry *entries)
{
    for (ir_value at = 1; at < program->instr_count; at++) {
        const struct ir_instr *instr = &program->instrs[at];
        if (instr->op != IR_OP_VARIABLE)
            entries[at].first = entries[at].last = at;
        for (unsigned i = 0; i < instr->source_count; i++) {
            struct stage_entry *source = &entries[ir_sources(program, instr)[i]];
            source->first = source->first ? source->first : at;
            source->last = at;
        }
    }
}

static void add_obstacle(struct gap *gaps, ir_value first, ir_value last)
{
    gaps[first + 1].obstacles++;
    gaps[last + 1].obstacles--;
}

/* Jumps between stages cost something, so only a construct that outweighs a stage is cut. */
static bool is_indivisible(const struct ir_instr *instr, uint32_t weight)
{
    bool opens = instr->op == IR_OP_IF || instr->op == IR_OP_ELSE || instr->op == IR_OP_BLOCK;
    return instr->op == IR_OP_LOOP || (opens && weight <= MAX_WEIGHT);
}

/* Marks where each span begins and ends, and then sums. */
static void measure_gaps(const struct ir_program *program, const struct plan_entry *plan,
                         const struct stage_entry *entries, struct gap *gaps)
{
    for (ir_value at = 1; at < program->instr_count; at++)
        gaps[at + 1].weight =
            gaps[at].weight + (plan[at].hoisted ? 0 : weight_of(&program->instrs[at]));
    for (ir_value at = 1; at < program->instr_count; at++) {
        const struct ir_instr *instr = &program->instrs[at];
        if (plan[at].hoisted)
            continue;
        if (is_indivisible(instr, gaps[plan[at].partner].weight - gaps[at].weight)) {
            add_obstacle(gaps, at, plan[at].partner);
        } else if (instr->op == IR_OP_VARIABLE && instr->imm[0] > 1) {
            add_obstacle(gaps, entries[at].first, entries[at].last);
        } else if (instr->op != IR_OP_BLOCK) {
            gaps[entries[at].first + 1].live++;
            gaps[entries[at].last + 1].live--;
        }
        if (instr->op == IR_OP_RESULT)
            add_obstacle(gaps, ir_sources(program, instr)[0], at);
    }
    for (ir_value at = 1; at <= program->instr_count; at++) {
        gaps[at].live += gaps[at - 1].live;
        gaps[at].obstacles += gaps[at - 1].obstacles;
    }
}

/* Where the stage that begins at `start` should end; `end` if it should be the last. */
static ir_value choose_cut(const struct gap *gaps, ir_value start, ir_value end)
{
    ir_value best = end;
    for (ir_value at = start; at < end && gaps[end].weight - gaps[at].weight >= MIN_WEIGHT; at++) {
        uint32_t weight = gaps[at].weight - gaps[start].weight;
        if (weight > MAX_WEIGHT && best != end)
            break;
        if (weight >= MIN_WEIGHT && !gaps[at].obstacles &&
            (best == end || gaps[at].live <= gaps[best].live))
            best = at;
    }
    return best;
}

struct stage_entry *cut_into_stages(const struct ir_program *program, const struct plan_entry *plan)
{
    ir_value end = program->instr_count;
    struct stage_entry *entries = calloc(end, sizeof *entries);
    struct gap *gaps = calloc(end + 1, sizeof *gaps);
    if (!entries || !gaps) {
        free(entries);
        free(gaps);
        return NULL;
    }
    find_lives(program, entries);
    measure_gaps(program, plan, entries, gaps);
    for (ir_value at = 1, stage = 0; at < end; stage++)
        for (ir_value cut = choose_cut(gaps, at, end); at < cut; at++)
            entries[at].stage = stage;
    free(gaps);
    return entries;
}
