/* Writes the kernel of each phase that ir_phase_plan.h lays out. Its shape is
 *
 *     if this lane waits here          only where some may not
 *       load the variables that cross
 *       block
 *         the phase's instructions     a break out of an outer construct sets `next`, and leaves
 *       end
 *       store those variables, and `next`
 *     end
 *     store the atomic's operands */
#include "ir_builder_private.h"
#include "ir_phase_plan.h"

enum { ATOMIC_OPERANDS = 3 };

struct copy {
    ir_value value;
    uint32_t uniform; /* its first word's place in the state's uniforms, plus 1 */
    uint32_t phase;   /* plus 1; the rest is left over from another phase unless this matches */
    bool written;
};

struct cutter {
    struct phase_plan plan;
    struct copy *copies;
    ARRAY_OF(uint32_t) uniform_slots;

    /* Of the phase that is being written. */
    struct ir_builder *b;
    uint32_t number;
    struct ir_phase *phase;
    ir_value running, next, block;
    ir_value operands[ATOMIC_OPERANDS];
    bool branches;
};

static struct copy *copy_of(struct cutter *c, ir_value value)
{
    struct copy *copy = &c->copies[value];
    if (copy->phase != c->number + 1)
        *copy = (struct copy){.phase = c->number + 1};
    return copy;
}

static ir_value slot_bytes(struct ir_builder *b)
{
    return ir_load(b, ir_arguments(b), offsetof(struct ir_phase_state, slot_bytes));
}

static ir_value slot_pointer(struct ir_builder *b, uint32_t slot)
{
    ir_value slots = ir_load_pointer(b, ir_arguments(b), offsetof(struct ir_phase_state, slots));
    return ir_pointer_add(b, slots, ir_imul(b, slot_bytes(b), ir_int(b, slot)));
}

static void store_slot(struct ir_builder *b, uint32_t slot, ir_value word)
{
    ir_store_lanes(b, slot_pointer(b, slot), 0, word, ir_bool(b, true));
}

static ir_value to_word(struct ir_builder *b, enum ir_type type, ir_value value)
{
    if (type == IR_TYPE_BOOL)
        return ir_select(b, value, ir_int(b, 1), ir_int(b, 0));
    return type == IR_TYPE_LONG ? ir_low_word(b, value) : value;
}

static ir_value from_word(struct ir_builder *b, enum ir_type type, ir_value word)
{
    return type == IR_TYPE_BOOL ? ir_ine(b, word, ir_int(b, 0)) : word;
}

static void save(struct cutter *c, ir_value original, enum ir_type type, ir_value value)
{
    uint32_t slot = c->plan.sites[original].slot;
    store_slot(c->b, slot, to_word(c->b, type, value));
    if (type == IR_TYPE_LONG)
        store_slot(c->b, slot + 1, ir_high_word(c->b, value));
}

static ir_value restore_uniform_word(struct cutter *c, ir_value original, unsigned word,
                                     unsigned words)
{
    struct copy *copy = copy_of(c, original);
    if (!copy->uniform) {
        copy->uniform = c->phase->uniform_count + 1;
        for (unsigned i = 0; i < words; i++, c->phase->uniform_count++)
            c->b->failed |= !ARRAY_PUSH(&c->uniform_slots, c->plan.sites[original].slot + i);
    }
    return ir_load(c->b, ir_arguments(c->b),
                   offsetof(struct ir_phase_state, uniforms) + 4 * (copy->uniform - 1 + word));
}

/* The slots of lanes that are not running hold anything, which must not reach an address. */
static ir_value restore_word(struct cutter *c, ir_value original, unsigned word, unsigned words)
{
    struct ir_builder *b = c->b;
    enum ir_rate rate = c->plan.kernel->instrs[original].rate;
    if (rate == IR_RATE_UNIFORM)
        return restore_uniform_word(c, original, word, words);
    ir_value loaded = ir_load_lanes(b, slot_pointer(b, c->plan.sites[original].slot + word), 0);
    return ir_select(b, c->running, loaded, ir_int(b, 0));
}

static ir_value restore(struct cutter *c, ir_value original, enum ir_type type)
{
    if (type != IR_TYPE_LONG)
        return from_word(c->b, type, restore_word(c, original, 0, 1));
    ir_value low = restore_word(c, original, 0, 2);
    return ir_pack64(c->b, low, restore_word(c, original, 1, 2));
}

static ir_value translate(struct cutter *c, ir_value value);

static void emit_copy(struct cutter *c, ir_value value, ir_value results[4])
{
    const struct ir_instr *instr = &c->plan.kernel->instrs[value];
    if (instr->op == IR_OP_ARGUMENTS) {
        results[0] =
            ir_load_pointer(c->b, ir_arguments(c->b), offsetof(struct ir_phase_state, arguments));
        return;
    }
    ir_value sources[IR_MAX_SOURCES];
    for (unsigned n = 0; n < instr->source_count; n++)
        sources[n] = translate(c, ir_source(c->plan.kernel, value, n));
    ir_emit_results(c->b, instr, sources, results);
}

/* Values from other phases are fetched at each use; the builder merges what it can. */
static ir_value translate(struct cutter *c, ir_value value)
{
    const struct ir_instr *instr = &c->plan.kernel->instrs[value];
    if (!value || instr->op == IR_OP_VARIABLE || c->plan.sites[value].phase == c->number)
        return copy_of(c, value)->value;
    if (!is_recomputed(&c->plan, value))
        return restore(c, value, instr->type);
    ir_value results[4];
    emit_copy(c, value, results);
    return results[0];
}

static bool is_array_in_slots(const struct cutter *c, ir_value variable)
{
    return c->plan.sites[variable].crosses && c->plan.kernel->instrs[variable].imm[0] > 1;
}

static ir_value access_array(struct cutter *c, const struct ir_instr *instr)
{
    struct ir_builder *b = c->b;
    const ir_value *sources = ir_sources(c->plan.kernel, instr);
    const struct ir_instr *variable = &c->plan.kernel->instrs[sources[0]];
    ir_value pointer = slot_pointer(b, c->plan.sites[sources[0]].slot);
    ir_value index = ir_umin(b, translate(c, sources[1]), ir_int(b, variable->imm[0] - 1));
    ir_value offset =
        ir_iadd(b, ir_imul(b, index, slot_bytes(b)), ir_ishl(b, ir_lane_index(b), ir_int(b, 2)));
    const struct ir_access_info access = {.bytes = 4};
    if (instr->op == IR_OP_LOAD_VAR)
        return from_word(b, instr->type, ir_read(b, pointer, offset, access, ir_bool(b, true)));
    ir_value word = to_word(b, variable->imm[1], translate(c, sources[2]));
    ir_write(b, pointer, offset, access, word,
             sources[3] ? translate(c, sources[3]) : ir_bool(b, true));
    return IR_NONE;
}

/* The variable that an instruction uses, unless it is an array in slots. */
static ir_value local_variable(const struct cutter *c, ir_value at)
{
    enum ir_op op = c->plan.kernel->instrs[at].op;
    if (op != IR_OP_LOAD_VAR && op != IR_OP_STORE_VAR)
        return IR_NONE;
    ir_value variable = ir_source(c->plan.kernel, at, 0);
    return is_array_in_slots(c, variable) ? IR_NONE : variable;
}

static void open_variables(struct cutter *c, const struct phase_span *span)
{
    for (ir_value at = span->first; at <= span->last; at++) {
        ir_value variable = local_variable(c, at);
        if (!variable)
            continue;
        const struct ir_instr *instr = &c->plan.kernel->instrs[variable];
        struct copy *copy = copy_of(c, variable);
        copy->written |= c->plan.kernel->instrs[at].op == IR_OP_STORE_VAR;
        if (copy->value)
            continue;
        copy->value = ir_variable(c->b, instr->imm[1], instr->imm[0]);
        if (c->plan.sites[variable].crosses)
            ir_set(c->b, copy->value, restore(c, variable, instr->imm[1]));
    }
}

static void close_variables(struct cutter *c, const struct phase_span *span)
{
    for (ir_value at = span->first; at <= span->last; at++) {
        ir_value variable = local_variable(c, at);
        struct copy *copy = copy_of(c, variable);
        if (copy->written && c->plan.sites[variable].crosses)
            save(c, variable, c->plan.kernel->instrs[variable].imm[1], ir_get(c->b, copy->value));
        copy->written = false;
    }
}

static void leave_if(struct cutter *c, ir_value condition, uint32_t phase)
{
    struct ir_builder *b = c->b;
    ir_set(b, c->next, ir_select(b, condition, ir_int(b, phase), ir_get(b, c->next)));
    ir_break_if(b, c->block, condition);
    c->branches = true;
}

static void end_phase(struct cutter *c, ir_value at)
{
    const struct ir_instr *instr = &c->plan.kernel->instrs[at];
    const ir_value *sources = ir_sources(c->plan.kernel, instr);
    if (instr->op == IR_OP_IF) {
        uint32_t otherwise = c->plan.sites[c->plan.places[at].end].phase + 1;
        leave_if(c, ir_bnot(c->b, translate(c, sources[0])), c->plan.spans[otherwise].target);
    } else if (instr->op == IR_OP_ATOMIC) {
        for (unsigned n = 0; n < ATOMIC_OPERANDS && sources[n]; n++)
            ir_set(c->b, c->operands[n], translate(c, sources[n]));
    }
}

static void copy_instr(struct cutter *c, ir_value at)
{
    const struct ir_program *kernel = c->plan.kernel;
    const struct ir_instr *instr = &kernel->instrs[at];
    const ir_value *sources = ir_sources(kernel, instr);
    ir_value results[4] = {IR_NONE};
    if (instr->op == IR_OP_VARIABLE || c->plan.sites[at].outer)
        return;
    if (instr->op == IR_OP_BREAK && c->plan.sites[sources[0]].outer)
        leave_if(c, translate(c, sources[1]), phase_after(&c->plan, sources[0]));
    else if ((instr->op == IR_OP_LOAD_VAR || instr->op == IR_OP_STORE_VAR) &&
             !local_variable(c, at))
        results[0] = access_array(c, instr);
    else
        emit_copy(c, at, results);
    copy_of(c, at)->value = results[0];
    if (c->plan.sites[at].slot)
        save(c, at, instr->type, results[0]);
}

/* Lanes that do not reach the atomic leave an offset that it passes over. */
static void declare_atomic(struct cutter *c, ir_value at)
{
    const struct ir_instr *instr = &c->plan.kernel->instrs[at];
    c->phase->has_atomic = true;
    c->phase->atomic = instr->atomic;
    c->phase->result_slot = c->plan.sites[at].slot;
    for (unsigned n = 0; n < ATOMIC_OPERANDS && ir_source(c->plan.kernel, at, n); n++) {
        c->operands[n] = ir_variable(c->b, IR_TYPE_WORD, 1);
        ir_set(c->b, c->operands[n], ir_int(c->b, n ? 0 : IR_NO_OFFSET));
    }
}

static enum ir_phase_exit choose_exit(const struct cutter *c, const struct phase_span *span)
{
    if (span->partial || (span->parts && c->branches))
        return IR_EXIT_APART;
    return c->branches || c->plan.spans[c->phase->next].partial ? IR_EXIT_TOGETHER : IR_EXIT_FIXED;
}

static void write_phase(struct cutter *c, const struct phase_span *span)
{
    struct ir_builder *b = c->b;
    bool is_cut = c->number + 1 < c->plan.count;
    if (is_cut && c->plan.kernel->instrs[span->last].op == IR_OP_ATOMIC)
        declare_atomic(c, span->last);
    c->running = span->partial ? ir_ieq(b, ir_load_lanes(b, slot_pointer(b, IR_PHASE_SLOT_NEXT), 0),
                                        ir_int(b, c->number))
                               : ir_bool(b, true);
    ir_push_if(b, c->running);
    open_variables(c, span);
    c->next = ir_variable(b, IR_TYPE_WORD, 1);
    ir_set(b, c->next, ir_int(b, c->phase->next));
    c->block = ir_push_block(b);
    for (ir_value at = span->first; at + is_cut <= span->last; at++)
        copy_instr(c, at);
    if (is_cut)
        end_phase(c, span->last);
    ir_pop(b);
    close_variables(c, span);
    c->phase->exit = choose_exit(c, span);
    if (c->phase->exit != IR_EXIT_FIXED)
        store_slot(b, IR_PHASE_SLOT_NEXT, ir_get(b, c->next));
    ir_pop(b);
    for (unsigned n = 0; n < ATOMIC_OPERANDS && c->operands[n]; n++)
        store_slot(b, IR_PHASE_SLOT_OFFSET + n, ir_get(b, c->operands[n]));
}

static bool has_calls(const struct ir_program *kernel, const struct phase_span *span)
{
    for (ir_value at = span->first; at <= span->last; at++)
        if (kernel->instrs[at].op == IR_OP_CALL)
            return true;
    return false;
}

static bool make_phase(struct cutter *c, uint32_t number, struct ir_phase *phase)
{
    const struct ir_program *kernel = c->plan.kernel;
    char name[sizeof kernel->name + 16];
    snprintf(name, sizeof name, "%u of %s", number, kernel->name);
    *phase = (struct ir_phase){.next = phase_successor(&c->plan, number),
                               .first_uniform = c->uniform_slots.count};
    if (c->plan.spans[number].target != number)
        return true;
    c->b = ir_begin(IR_STAGE_KERNEL, name);
    if (!c->b)
        return false;
    c->b->failed |= !ir_copy_functions(ir_current(c->b), kernel);
    c->number = number;
    c->phase = phase;
    c->branches = false;
    memset(c->operands, 0, sizeof c->operands);
    write_phase(c, &c->plan.spans[number]);
    if (has_calls(kernel, &c->plan.spans[number]))
        c->b->failed |= !ir_copy_functions(ir_current(c->b), kernel);
    phase->kernel = ir_prepare_kernel(ir_finish(c->b));
    if (!phase->kernel)
        return false;
    if (phase->kernel->instr_count == 1) {
        ir_free(phase->kernel);
        phase->kernel = NULL;
    }
    return true;
}

static bool make_phases(struct cutter *c, struct ir_phases *out)
{
    const struct phase_plan *plan = &c->plan;
    c->copies = calloc(plan->kernel->instr_count, sizeof *c->copies);
    *out = (struct ir_phases){
        .phases = calloc(plan->count, sizeof *out->phases),
        .slot_count = plan->slot_count,
        .zeroed_slots = plan->zeroed_slots,
        .turn_begin = plan->turn_begin,
        .turn_end = plan->turn_end,
    };
    bool ok = c->copies && out->phases;
    for (; ok && out->count < plan->count; out->count++) {
        ok = make_phase(c, out->count, &out->phases[out->count]);
        out->max_uniforms = MAX(out->max_uniforms, out->phases[out->count].uniform_count);
    }
    out->uniform_slots = c->uniform_slots.items;
    free(c->copies);
    return ok;
}

bool ir_cut_into_phases(struct ir_program *kernel, struct ir_phases *out)
{
    struct ir_flow flow = {0};
    *out = (struct ir_phases){0};
    kernel = ir_split_long_arrays(ir_optimize(kernel));
    bool ok = kernel && ir_analyze_flow(kernel, &flow) && ir_assign_rates(kernel, &flow, true);
    struct cutter c = {{kernel, flow.places}};
    ok = ok && plan_phases(&c.plan) && make_phases(&c, out);
    free(c.plan.sites);
    free(c.plan.spans);
    free(flow.places);
    ir_free(kernel);
    if (!ok)
        ir_phases_free(out);
    return ok;
}

void ir_phases_free(struct ir_phases *phases)
{
    for (uint32_t i = 0; i < phases->count; i++)
        ir_free(phases->phases[i].kernel);
    free(phases->phases);
    free(phases->uniform_slots);
    *phases = (struct ir_phases){0};
}
