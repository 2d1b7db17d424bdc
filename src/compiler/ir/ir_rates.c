/* Finds over which lanes each value is the same. Rates start uniform and rise along a graph of
 * dependences until nothing changes; each can rise twice, so that takes linear time.
 *
 * Only the lanes that are running count. A variable that is stored under divergent control stays
 * uniform if the lanes that skip the store never read it, as with the counter of a loop that lanes
 * leave at different times:
 *
 *     i = 0; x = load_lanes
 *     loop                        lane, since its break is
 *       break if x < 1            lane
 *       x *= load(table + i)      the load is uniform, and x is not
 *       i += 1                    uniform, unless i is read after the loop
 *     end
 */
#include "ir_passes.h"
#include "u_array.h"

/* Deeper than this, an instruction is taken to depend on all the control around it. */
enum { MAX_EXACT_DEPTH = 16 };

struct edge {
    ir_value to;
    uint32_t next; /* index + 1 */
};

struct graph {
    struct ir_program *program;
    const struct ir_place *places;
    uint32_t *first_edge; /* NULL if all dependences point forwards, so one sweep settles them */
    ARRAY_OF(struct edge) edges;
    ARRAY_OF(ir_value) risen;
    bool failed;
};

static enum ir_rate lowest_rate(const struct ir_instr *instr, bool uniform_gathers)
{
    switch (instr->op) {
    case IR_OP_QUAD_INDEX:
        return IR_RATE_QUAD;
    case IR_OP_GATHER:
    case IR_OP_LOOKUP:
    case IR_OP_READ_CONSTANT:
        return uniform_gathers ? IR_RATE_UNIFORM : IR_RATE_LANE;
    case IR_OP_LANE_INDEX:
    case IR_OP_LOAD_QUAD:
    case IR_OP_LOAD_LANES:
    case IR_OP_READ:
    case IR_OP_TAKE:
        return IR_RATE_LANE;
    default:
        return ir_op_has(instr->op, IR_FLAG_EFFECT) ? IR_RATE_LANE : IR_RATE_UNIFORM;
    }
}

static enum ir_rate highest_rate(const struct ir_instr *instr)
{
    if (instr->op == IR_OP_QUAD_SWIZZLE && instr->pattern == (instr->pattern & 3) * 0x55)
        return IR_RATE_QUAD;
    return instr->op == IR_OP_ANY ? IR_RATE_UNIFORM : IR_RATE_LANE;
}

static void raise_rate(struct graph *g, ir_value value, enum ir_rate rate)
{
    struct ir_instr *instr = &g->program->instrs[value];
    if (rate <= instr->rate || instr->rate == highest_rate(instr))
        return;
    instr->rate = ir_op_is_indexed_load(instr->op) ? IR_RATE_LANE : MIN(rate, highest_rate(instr));
    if (g->first_edge && g->first_edge[value])
        g->failed |= !ARRAY_PUSH(&g->risen, value);
}

static void depend(struct graph *g, ir_value value, ir_value on)
{
    const struct ir_instr *instrs = g->program->instrs;
    raise_rate(g, value, instrs[on].rate);
    if (!g->first_edge || instrs[value].rate == IR_RATE_LANE || instrs[on].op <= IR_OP_CONSTANT)
        return;
    if (ARRAY_PUSH(&g->edges, (struct edge){value, g->first_edge[on]}))
        g->first_edge[on] = g->edges.count;
    else
        g->failed = true;
}

/* The `end` of a construct stands for the control over it: its own and all around it. */
static ir_value control_node(const struct graph *g, ir_value arm)
{
    ir_value end = g->places[arm].end;
    return g->program->instrs[end].op == IR_OP_ELSE ? g->places[end].end : end;
}

/* Makes a store or a break depend on the arms around it that it has effects beyond. */
static void depend_on_control(struct graph *g, ir_value instr)
{
    ir_value target = ir_source(g->program, instr, 0);
    bool is_break = g->program->instrs[instr].op == IR_OP_BREAK;
    ir_value arm = g->places[instr].arm;
    for (unsigned depth = 0; is_break ? arm != target : ir_is_live_after(g->places, target, arm);
         depth++, arm = g->places[arm].arm) {
        if (depth == MAX_EXACT_DEPTH) {
            depend(g, instr, control_node(g, arm));
            break;
        }
        depend(g, instr, arm);
    }
}

static void add_dependences(struct graph *g, ir_value value)
{
    const struct ir_instr *instr = &g->program->instrs[value];
    const ir_value *sources = ir_sources(g->program, instr);
    for (unsigned n = instr->op == IR_OP_BREAK; n < instr->source_count; n++)
        depend(g, value, sources[n]);
    if (instr->op == IR_OP_STORE_VAR || instr->op == IR_OP_BREAK) {
        depend_on_control(g, value);
        depend(g, sources[0], value);
    } else if (instr->op == IR_OP_ELSE || instr->op == IR_OP_END) {
        depend(g, value, g->places[value].construct);
        if (instr->op == IR_OP_END && g->places[value].arm)
            depend(g, value, control_node(g, g->places[value].arm));
    }
}

bool ir_assign_rates(struct ir_program *program, const struct ir_flow *flow, bool uniform_gathers)
{
    struct graph g = {program, flow->places};
    if (flow->has_variables || flow->has_constructs) {
        g.first_edge = calloc(program->instr_count, sizeof *g.first_edge);
        if (!g.first_edge)
            return false;
    }
    for (ir_value i = 1; i < program->instr_count; i++)
        program->instrs[i].rate = lowest_rate(&program->instrs[i], uniform_gathers);
    for (ir_value i = 1; i < program->instr_count; i++)
        add_dependences(&g, i);
    while (g.risen.count) {
        ir_value value = g.risen.items[--g.risen.count];
        for (uint32_t e = g.first_edge[value]; e; e = g.edges.items[e - 1].next)
            raise_rate(&g, g.edges.items[e - 1].to, program->instrs[value].rate);
    }
    free(g.first_edge);
    ARRAY_FREE(&g.edges);
    ARRAY_FREE(&g.risen);
    return !g.failed;
}
