/* Replaces divergent control flow with masks, so that all lanes take every remaining branch.
 *
 * The current mask says which lanes are running. An `if` narrows it. A loop or block that lanes
 * leave at different times keeps those that remain in a variable, and is really left when there
 * are none. Arms that are worth a branch are skipped when no lane runs them. A store is masked if
 * a lane that skips it could see its effect.
 *
 *     loop                        remaining = true
 *       break if done             loop
 *       x = f(x)           ->       remaining &= !done
 *     end                           break if !any(remaining)
 *                                   x = f(x), where remaining
 *                                 end
 *
 * Since rates are at hand, this also turns uniform gathers and lookups into loads. */
#include "ir_builder_private.h"
#include "ir_passes.h"

/* Arms up to this many instructions are cheaper to run than to test for. */
enum { MAX_UNSKIPPED_COST = 12 };

struct level {
    ir_value arm;           /* in the old program */
    ir_value divergent_arm; /* the innermost one, this included; or 0 */
    ir_value entry_mask, condition;
    ir_value label, remaining; /* of a loop or block; the variable only if lanes leave it apart */
    bool guarded;              /* wrapped in `if any(mask)` */
    bool escaped;              /* some lanes left it for a construct further out */
    bool tested;               /* every pass through it asks whether any lane remains */
};

struct lowering {
    const struct ir_program *program;
    const struct ir_place *places;
    struct ir_builder *b;
    ir_value *outermost_exit; /* for each arm, the outermost target of a divergent break in it */
    ARRAY_OF(struct level) levels;
    ir_value mask;
};

static struct level *top_level(struct lowering *l)
{
    return &l->levels.items[l->levels.count - 1];
}

static bool is_divergent(const struct lowering *l, ir_value value)
{
    return l->program->instrs[value].rate != IR_RATE_UNIFORM;
}

static void find_exits(struct lowering *l)
{
    memset(l->outermost_exit, 0xff, l->program->instr_count * sizeof(ir_value));
    for (ir_value i = l->program->instr_count - 1; i > 0; i--) {
        ir_value target = l->outermost_exit[i], *outer = &l->outermost_exit[l->places[i].arm];
        if (l->program->instrs[i].op == IR_OP_BREAK && is_divergent(l, i))
            target = ir_source(l->program, i, 0);
        *outer = MIN(*outer, target);
    }
}

static bool is_worth_skipping(const struct lowering *l, ir_value after, ir_value end)
{
    unsigned cost = 0;
    for (ir_value i = after + 1; i < end && cost <= MAX_UNSKIPPED_COST; i++) {
        enum ir_op op = l->program->instrs[i].op;
        if (op == IR_OP_LOOP || op == IR_OP_CALL || ir_op_has(op, IR_FLAG_ADDRESS))
            cost += op == IR_OP_LOAD ? 1 : MAX_UNSKIPPED_COST + 1;
        else
            cost += op != IR_OP_CONSTANT && op != IR_OP_LOAD_VAR;
    }
    return cost > MAX_UNSKIPPED_COST;
}

static void enter_divergent_arm(struct lowering *l, struct level *level, ir_value condition)
{
    l->mask = ir_band(l->b, level->entry_mask, condition);
    level->divergent_arm = level->arm;
    level->guarded = is_worth_skipping(l, level->arm, l->places[level->arm].end);
    if (level->guarded)
        ir_push_if(l->b, ir_any(l->b, l->mask));
}

static void enter_label(struct lowering *l, struct level *level, bool is_loop)
{
    struct ir_builder *b = l->b;
    if (is_divergent(l, level->arm))
        level->divergent_arm = level->arm;
    /* With no lane running, nothing would end the loop. */
    level->guarded = is_loop;
    if (level->guarded)
        ir_push_if(b, ir_any(b, l->mask));
    if (l->outermost_exit[level->arm] <= level->arm) {
        level->remaining = ir_variable(b, IR_TYPE_BOOL, 1);
        ir_set(b, level->remaining, l->mask);
    }
    level->label = is_loop ? ir_push_loop(b) : ir_push_block(b);
    if (level->remaining)
        l->mask = ir_get(b, level->remaining);
}

static ir_value open_construct(struct lowering *l, ir_value start, const ir_value *sources)
{
    enum ir_op op = l->program->instrs[start].op;
    struct level level = {start, top_level(l)->divergent_arm, l->mask,
                          .escaped = l->outermost_exit[start] < start};
    if (op != IR_OP_IF) {
        enter_label(l, &level, op == IR_OP_LOOP);
    } else if (is_divergent(l, start)) {
        level.condition = sources[0];
        enter_divergent_arm(l, &level, level.condition);
    } else {
        ir_push_if(l->b, sources[0]);
    }
    l->b->failed |= !ARRAY_PUSH(&l->levels, level);
    return level.label;
}

static void open_else(struct lowering *l, ir_value arm)
{
    struct level *level = top_level(l);
    level->arm = arm;
    level->escaped |= l->outermost_exit[arm] < arm;
    if (level->guarded)
        ir_pop(l->b);
    if (level->condition) {
        enter_divergent_arm(l, level, ir_bnot(l->b, level->condition));
    } else {
        ir_push_else(l->b);
        l->mask = level->entry_mask;
    }
}

static void close_construct(struct lowering *l)
{
    const struct level *level = top_level(l);
    l->levels.count--;
    /* A group with no lane left must end too: ir_resume.h can start one in the middle. */
    if (level->remaining && !level->tested && l->program->instrs[level->arm].op == IR_OP_LOOP)
        ir_break_if(l->b, level->label,
                    ir_bnot(l->b, ir_any(l->b, ir_get(l->b, level->remaining))));
    if (!level->condition)
        ir_pop(l->b);
    if (level->guarded)
        ir_pop(l->b);
    l->mask = level->entry_mask;
    if (!level->escaped)
        return;
    const struct level *outer = level - 1;
    while (!outer->remaining)
        outer--;
    ir_value remaining = ir_get(l->b, outer->remaining);
    l->mask = outer == level - 1 ? remaining : ir_band(l->b, l->mask, remaining);
}

/* Takes the breaking lanes out of each label up to the target, and leaves those that are empty. */
static void lower_divergent_break(struct lowering *l, ir_value instr, ir_value condition)
{
    struct ir_builder *b = l->b;
    struct level *top = top_level(l), *target = top;
    while (target->arm != ir_source(l->program, instr, 0))
        target--;
    ir_value staying = ir_bnot(b, ir_band(b, l->mask, condition));
    l->mask = ir_band(b, l->mask, ir_bnot(b, condition));
    for (struct level *level = target; level <= top; level++) {
        if (!level->remaining)
            continue;
        ir_value remaining =
            level == top ? l->mask : ir_band(b, ir_get(b, level->remaining), staying);
        ir_set(b, level->remaining, remaining);
        level->tested |= level == top;
        if (l->program->instrs[level->arm].op == IR_OP_LOOP ||
            is_worth_skipping(l, instr, l->places[level->arm].end))
            ir_break_if(b, level->label, ir_bnot(b, ir_any(b, remaining)));
    }
}

static ir_value emit_masked(struct lowering *l, const struct ir_instr *instr,
                            const ir_value *sources)
{
    ir_value masked[IR_MAX_SOURCES];
    memcpy(masked, sources, instr->source_count * sizeof *sources);
    ir_value *mask = &masked[instr->source_count - 1];
    *mask = *mask ? ir_band(l->b, *mask, l->mask) : l->mask;
    return ir_emit(l->b, instr, masked);
}

static bool needs_mask(struct lowering *l, ir_value instr)
{
    if (l->program->instrs[instr].op != IR_OP_STORE_VAR)
        return ir_op_has(l->program->instrs[instr].op, IR_FLAG_MASKED);
    return ir_is_live_after(l->places, ir_source(l->program, instr, 0),
                            top_level(l)->divergent_arm);
}

static bool lower_value(struct lowering *l, ir_value value, const ir_value *sources,
                        ir_value results[4])
{
    const struct ir_instr *instr = &l->program->instrs[value];
    if (ir_op_is_indexed_load(instr->op) && !is_divergent(l, value)) {
        ir_value offset = sources[1];
        if (instr->op == IR_OP_LOOKUP)
            offset = ir_ishl(l->b, ir_iand(l->b, offset, ir_int(l->b, 15)), ir_int(l->b, 2));
        ir_value pointer = ir_pointer_add(l->b, sources[0], offset);
        for (unsigned i = 0; i < ir_result_count(instr); i++)
            results[i] = ir_load(l->b, pointer, (int32_t)(instr->offset + 4 * i));
    } else if (instr->op == IR_OP_ANY) {
        results[0] = is_divergent(l, ir_source(l->program, value, 0))
                         ? ir_any(l->b, ir_band(l->b, l->mask, sources[0]))
                         : sources[0];
    } else if (instr->op == IR_OP_QUAD_SWIZZLE &&
               l->program->instrs[ir_source(l->program, value, 0)].rate != IR_RATE_LANE) {
        results[0] = sources[0];
    } else if (needs_mask(l, value)) {
        results[0] = emit_masked(l, instr, sources);
    } else {
        return false;
    }
    return true;
}

static bool lower_instr(void *data, struct ir_builder *b, const struct ir_instr *instr,
                        const ir_value *sources, ir_value results[4])
{
    struct lowering *l = data;
    ir_value value = instr - l->program->instrs;
    if (!l->b) {
        l->b = b;
        l->mask = ir_bool(b, true);
    }
    if (b->failed)
        return true;
    if (ir_op_opens_construct(instr->op))
        results[0] = open_construct(l, value, sources);
    else if (instr->op == IR_OP_ELSE)
        open_else(l, value);
    else if (instr->op == IR_OP_END)
        close_construct(l);
    else if (instr->op == IR_OP_BREAK && is_divergent(l, value))
        lower_divergent_break(l, value, sources[1]);
    else
        return lower_value(l, value, sources, results);
    return true;
}

struct ir_program *ir_lower_divergence(struct ir_program *program, const struct ir_flow *flow)
{
    struct lowering l = {program, flow->places};
    struct ir_program *lowered = NULL;
    l.outermost_exit = reallocarray(NULL, program->instr_count, sizeof(ir_value));
    if (l.outermost_exit && ARRAY_PUSH(&l.levels, (struct level){0})) {
        find_exits(&l);
        lowered = ir_rebuild(program, lower_instr, &l);
    } else {
        ir_free(program);
    }
    free(l.outermost_exit);
    ARRAY_FREE(&l.levels);
    return lowered;
}
