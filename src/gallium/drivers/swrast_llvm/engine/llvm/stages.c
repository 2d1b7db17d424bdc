#include "stages.h"

#include "ir_passes.h"

#include <stdlib.h>

/* A stage's weight is roughly its count of micro-operations. */
enum { MIN_WEIGHT = 56, MAX_WEIGHT = 112, GATHER_WEIGHT = 32, QUAD_ACCESS_WEIGHT = 4 };
enum { MAX_UNCUT_WEIGHT = 2 * PART_WEIGHT }; /* of a loop, an array's life or a kernel */

/* Of the gap before an instruction. */
struct gap {
    int32_t live, obstacles; /* the values and the indivisible things that span it */
    uint32_t weight, calls;  /* of all that comes before it */
};

static unsigned weight_of(const struct ir_program *program, const struct ir_instr *instr)
{
    switch (instr->op) {
    case IR_OP_LOAD_VAR:
    case IR_OP_STORE_VAR:
        return program->instrs[ir_sources(program, instr)[0]].variable.length > 1;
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

static uint32_t weight_between(const struct gap *gaps, ir_value first, ir_value end)
{
    return gaps[end].weight - gaps[first].weight;
}

static bool must_be_cut(const struct gap *gaps, ir_value first, ir_value end, uint32_t most_weight)
{
    return weight_between(gaps, first, end) > most_weight || gaps[first].calls != gaps[end].calls;
}

static void weigh(const struct ir_program *program, const struct plan_entry *plan, struct gap *gaps)
{
    for (ir_value at = 1; at < program->instr_count; at++) {
        const struct ir_instr *instr = &program->instrs[at];
        gaps[at + 1].weight = gaps[at].weight + (plan[at].hoisted ? 0 : weight_of(program, instr));
        gaps[at + 1].calls = gaps[at].calls + (instr->op == IR_OP_CALL);
    }
}

/* A loop needs a stage before it, to set up what its trips carry. */
static void choose_cut_loops(const struct ir_program *program, const struct plan_entry *plan,
                             const struct gap *gaps, struct stage_entry *entries)
{
    ir_value loop = IR_NONE;
    for (ir_value at = 2; at < program->instr_count; at++) {
        if (entries[at].is_cut)
            loop = entries[loop].cut_loop;
        entries[at].cut_loop = loop;
        if (program->instrs[at].op == IR_OP_LOOP &&
            must_be_cut(gaps, at, plan[at].partner, MAX_UNCUT_WEIGHT)) {
            entries[at].is_cut = entries[plan[at].partner].is_cut = true;
            loop = at;
        }
    }
}

/* The outermost cut loop that holds `at` and begins after `start`, or IR_NONE. */
static ir_value cut_loop_after(const struct stage_entry *entries, ir_value start, ir_value at)
{
    ir_value outermost = IR_NONE;
    for (ir_value loop = entries[at].cut_loop; loop > start; loop = entries[loop].cut_loop)
        outermost = loop;
    return outermost;
}

/* A variable with a home (ir_passes.h) is written before it is read in every trip, as a value is.
 */
static void find_lives(const struct ir_program *program, const struct plan_entry *plan,
                       const struct ir_place *places, struct stage_entry *entries)
{
    for (ir_value at = 1; at < program->instr_count; at++) {
        const struct ir_instr *instr = &program->instrs[at];
        if (instr->op != IR_OP_VARIABLE)
            entries[at].first = entries[at].last = at;
        for (unsigned i = 0; i < instr->source_count; i++) {
            ir_value value = ir_sources(program, instr)[i];
            struct stage_entry *source = &entries[value];
            if (!source->first) {
                ir_value carrier = places[value].home ? IR_NONE : cut_loop_after(entries, 0, at);
                source->first = carrier ? carrier - 1 : at;
            }
            ir_value loop = cut_loop_after(entries, source->first, at);
            source->last = MAX(source->last, loop ? plan[loop].partner : at);
        }
    }
}

static void add_obstacle(struct gap *gaps, ir_value first, ir_value last)
{
    gaps[first + 1].obstacles++;
    gaps[last + 1].obstacles--;
}

/* Jumps between stages cost something, so only a construct that outweighs a stage is cut. */
static bool is_indivisible(const struct ir_instr *instr, const struct gap *gaps, ir_value at,
                           ir_value end)
{
    bool opens = instr->op == IR_OP_IF || instr->op == IR_OP_ELSE || instr->op == IR_OP_BLOCK;
    return opens && !must_be_cut(gaps, at, end, MAX_WEIGHT);
}

/* Marks where each span begins and ends, and then sums. */
static void measure_gaps(const struct ir_program *program, const struct plan_entry *plan,
                         const struct stage_entry *entries, struct gap *gaps)
{
    for (ir_value at = 1; at < program->instr_count; at++) {
        const struct ir_instr *instr = &program->instrs[at];
        ir_value first = entries[at].first, last = entries[at].last;
        if (plan[at].hoisted)
            continue;
        if (instr->op == IR_OP_LOOP ? !entries[at].is_cut
                                    : is_indivisible(instr, gaps, at, plan[at].partner)) {
            add_obstacle(gaps, at, plan[at].partner);
        } else if (instr->op == IR_OP_VARIABLE && instr->variable.length > 1) {
            if (!must_be_cut(gaps, first, last, MAX_UNCUT_WEIGHT))
                add_obstacle(gaps, first, last);
        } else if (instr->op != IR_OP_BLOCK) {
            gaps[first + 1].live++;
            gaps[last + 1].live--;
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

/* Numbers the stages and parts of a stretch that no call or cut loop divides. */
static void cut_stretch(const struct gap *gaps, struct stage_entry *entries, ir_value start,
                        ir_value end, bool in_parts)
{
    uint32_t stage = start > 1 ? entries[start - 1].stage + 1 : 0;
    uint32_t part = start > 1 ? entries[start - 1].part + 1 : 0;
    for (ir_value at = start; at < end; stage++) {
        if (in_parts && weight_between(gaps, start, at) >= PART_WEIGHT) {
            part++;
            start = at;
        }
        for (ir_value cut = choose_cut(gaps, at, end); at < cut; at++) {
            entries[at].stage = stage;
            entries[at].part = part;
        }
    }
}

struct stage_entry *cut_into_stages(const struct ir_program *program, const struct plan_entry *plan)
{
    ir_value count = program->instr_count;
    struct stage_entry *entries = calloc(count, sizeof *entries);
    struct gap *gaps = calloc(count + 1, sizeof *gaps);
    struct ir_flow flow;
    if (!entries || !gaps || !ir_analyze_flow(program, &flow)) {
        free(entries);
        free(gaps);
        return NULL;
    }
    weigh(program, plan, gaps);
    choose_cut_loops(program, plan, gaps, entries);
    find_lives(program, plan, flow.places, entries);
    measure_gaps(program, plan, entries, gaps);
    for (ir_value start = 1, end = 2; start < count; start = end++) {
        while (end < count && !entries[end].is_cut && program->instrs[end - 1].op != IR_OP_CALL)
            end++;
        cut_stretch(gaps, entries, start, end, must_be_cut(gaps, 1, count, MAX_UNCUT_WEIGHT));
    }
    free(flow.places);
    free(gaps);
    return entries;
}
