#include "ir_phase_plan.h"

#include <stdlib.h>

static bool is_cut(enum ir_op op)
{
    return op == IR_OP_BARRIER || op == IR_OP_ATOMIC;
}

static bool takes_turn(const struct ir_instr *instr)
{
    if (instr->op == IR_OP_ATOMIC)
        return instr->atomic.in_turn;
    return (instr->op == IR_OP_READ || instr->op == IR_OP_WRITE) && instr->access.in_turn;
}

bool ir_needs_phases(const struct ir_program *kernel)
{
    for (ir_value i = 1; i < kernel->instr_count; i++)
        if (is_cut(kernel->instrs[i].op) || takes_turn(&kernel->instrs[i]))
            return true;
    return false;
}

static ir_value construct_around(const struct phase_plan *plan, ir_value at)
{
    ir_value arm = plan->places[at].arm;
    return arm ? plan->places[arm].construct : IR_NONE;
}

/* Backwards, so that a construct has heard from all that it holds. */
static void find_outer_constructs(struct phase_plan *plan)
{
    for (ir_value i = plan->kernel->instr_count - 1; i > 0; i--) {
        const struct ir_instr *instr = &plan->kernel->instrs[i];
        struct phase_site *site = &plan->sites[i],
                          *around = &plan->sites[construct_around(plan, i)];
        site->diverges |= site->outer && instr->rate != IR_RATE_UNIFORM;
        around->outer |= site->outer || is_cut(instr->op);
        around->diverges |= site->diverges;
    }
}

bool ends_phase(const struct phase_plan *plan, ir_value at)
{
    enum ir_op op = plan->kernel->instrs[at].op;
    if (op == IR_OP_IF || op == IR_OP_ELSE || op == IR_OP_LOOP || op == IR_OP_END)
        return plan->sites[plan->places[at].construct].outer;
    return is_cut(op);
}

static void find_spans(struct phase_plan *plan)
{
    struct phase_span *span = plan->spans;
    bool diverges = false; /* in the current top-level construct */
    unsigned loops = 0;
    span->first = 1;
    for (ir_value i = 1; i < plan->kernel->instr_count; i++) {
        enum ir_op op = plan->kernel->instrs[i].op;
        bool top_level = !plan->places[i].arm;
        plan->sites[i].phase = span - plan->spans;
        span->last = i;
        if (top_level && ir_op_opens_construct(op))
            diverges = plan->sites[i].diverges;
        span->parts |= diverges;
        if (top_level && op == IR_OP_END)
            diverges = false;
        if (!ends_phase(plan, i))
            continue;
        loops += op == IR_OP_LOOP;
        loops -=
            op == IR_OP_END && plan->kernel->instrs[plan->places[i].construct].op == IR_OP_LOOP;
        *++span = (struct phase_span){i + 1, i, diverges, diverges, loops > 0};
    }
    plan->count = span - plan->spans + 1;
}

static ir_value construct_end(const struct phase_plan *plan, ir_value construct)
{
    ir_value end = plan->places[construct].end;
    return plan->kernel->instrs[end].op == IR_OP_ELSE ? plan->places[end].end : end;
}

uint32_t phase_after(const struct phase_plan *plan, ir_value construct)
{
    return plan->spans[plan->sites[construct_end(plan, construct)].phase + 1].target;
}

static bool ends_loop(const struct phase_plan *plan, uint32_t phase)
{
    ir_value last = plan->spans[phase].last;
    return phase + 1 < plan->count && plan->kernel->instrs[last].op == IR_OP_END &&
           plan->kernel->instrs[plan->places[last].construct].op == IR_OP_LOOP;
}

uint32_t phase_successor(const struct phase_plan *plan, uint32_t phase)
{
    ir_value last = plan->spans[phase].last, construct = plan->places[last].construct;
    if (ends_loop(plan, phase))
        return plan->spans[plan->sites[construct].phase + 1].target;
    if (phase + 1 < plan->count && plan->kernel->instrs[last].op == IR_OP_ELSE)
        return phase_after(plan, construct);
    return plan->spans[phase + 1].target;
}

/* The end of a loop is never idle: lanes must meet there before any goes round again. */
static bool is_idle(const struct phase_plan *plan, uint32_t phase)
{
    const struct phase_span *span = &plan->spans[phase];
    for (ir_value i = span->first; i <= span->last; i++) {
        enum ir_op op = plan->kernel->instrs[i].op;
        bool only_marks = op == IR_OP_BARRIER || op == IR_OP_ELSE || op == IR_OP_END ||
                          op == IR_OP_LOOP || op == IR_OP_BLOCK;
        if (!only_marks && op != IR_OP_CONSTANT && op != IR_OP_VARIABLE)
            return false;
    }
    return phase > 0 && !ends_loop(plan, phase);
}

static void skip_idle_phases(struct phase_plan *plan)
{
    plan->spans[plan->count].target = plan->count;
    for (uint32_t phase = plan->count; phase--;)
        plan->spans[phase].target = is_idle(plan, phase) ? phase_successor(plan, phase) : phase;
}

static void find_turn(struct phase_plan *plan)
{
    plan->turn_begin = plan->turn_end = plan->count;
    for (ir_value i = 1; i < plan->kernel->instr_count; i++) {
        if (takes_turn(&plan->kernel->instrs[i])) {
            plan->turn_begin = MIN(plan->turn_begin, plan->sites[i].phase);
            plan->turn_end = plan->sites[i].phase + 1;
        }
    }
    if (plan->turn_begin == plan->count)
        return;
    while (plan->spans[plan->turn_begin].repeats && plan->spans[plan->turn_begin - 1].repeats)
        plan->turn_begin--;
    while (plan->spans[plan->turn_end - 1].repeats && plan->spans[plan->turn_end].repeats)
        plan->turn_end++;
}

static uint32_t take_slots(struct phase_plan *plan, enum ir_type type, uint32_t length)
{
    uint32_t first = plan->slot_count;
    plan->slot_count += type == IR_TYPE_LONG ? 2 * length : length;
    return first;
}

static void place_variables(struct phase_plan *plan)
{
    const struct ir_program *kernel = plan->kernel;
    for (ir_value i = 1; i < kernel->instr_count; i++) {
        if (kernel->instrs[i].op != IR_OP_LOAD_VAR && kernel->instrs[i].op != IR_OP_STORE_VAR)
            continue;
        ir_value variable = ir_source(kernel, i, 0);
        struct phase_site *site = &plan->sites[variable];
        uint32_t phase = plan->sites[i].phase;
        site->crosses |= site->accessed
                             ? phase != site->phase
                             : plan->spans[phase].repeats && !plan->places[variable].home;
        site->accessed = true;
        site->phase = phase;
    }
    for (ir_value i = 1; i < kernel->instr_count; i++)
        if (plan->sites[i].crosses)
            plan->sites[i].slot =
                take_slots(plan, kernel->instrs[i].imm[1], kernel->instrs[i].imm[0]);
    plan->zeroed_slots = plan->slot_count - IR_PHASE_FIXED_SLOTS;
}

/* Slots cannot hold a pointer, so it is always computed again. */
static unsigned recomputing_cost(const struct phase_plan *plan, ir_value value)
{
    const struct ir_instr *instr = &plan->kernel->instrs[value];
    if (instr->op == IR_OP_CONSTANT || instr->type == IR_TYPE_POINTER)
        return instr->op != IR_OP_CONSTANT;
    if (!ir_op_has(instr->op, IR_FLAG_PURE) || ir_op_is_indexed_load(instr->op) ||
        instr->op == IR_OP_ANY)
        return PHASE_COST_TOO_HIGH;
    unsigned cost = instr->rate == IR_RATE_UNIFORM ? 1 : 4;
    for (unsigned n = 0; n < instr->source_count; n++)
        cost += plan->sites[ir_source(plan->kernel, value, n)].cost;
    return MIN(cost, PHASE_COST_TOO_HIGH);
}

static void place_values(struct phase_plan *plan)
{
    const struct ir_program *kernel = plan->kernel;
    for (ir_value i = 1; i < kernel->instr_count; i++)
        plan->sites[i].cost = recomputing_cost(plan, i);
    for (ir_value i = kernel->instr_count - 1; i > 0; i--) {
        const struct ir_instr *instr = &kernel->instrs[i];
        struct phase_site *site = &plan->sites[i];
        bool again = site->needed && is_recomputed(plan, i);
        if (site->needed && !again)
            site->slot = take_slots(plan, instr->type, 1);
        for (unsigned n = 0; n < instr->source_count; n++) {
            ir_value source = ir_source(kernel, i, n);
            if (kernel->instrs[source].type != IR_TYPE_VOID)
                plan->sites[source].needed |= again || plan->sites[source].phase != site->phase;
        }
    }
}

bool plan_phases(struct phase_plan *plan)
{
    plan->sites = calloc(plan->kernel->instr_count, sizeof *plan->sites);
    plan->spans = calloc(plan->kernel->instr_count + 1, sizeof *plan->spans);
    if (!plan->sites || !plan->spans)
        return false;
    plan->slot_count = IR_PHASE_FIXED_SLOTS;
    find_outer_constructs(plan);
    find_spans(plan);
    skip_idle_phases(plan);
    find_turn(plan);
    place_variables(plan);
    place_values(plan);
    return true;
}
