/* Copies a program through the builder, and on the way
 *  - splits arrays with only constant indices into scalars,
 *  - starts a new variable at each store that ends the life of the old contents,
 *  - unrolls small loops whose trip count is constant,
 *  - turns small ifs into selects, and
 *  - tells the builder what each loop stores, so that it forwards everything else.
 * Every result keeps its bits, and only what is total and has no effect is ever run needlessly.
 *
 *     i = 0; sum = 0
 *     loop
 *       break if 2 <= i                    sum = 0 < a[0] ? a[0] : 0
 *       if 0 < a[i]: sum += a[i]    ->     sum = 0 < a[1] ? sum + a[1] : sum
 *       i += 1
 *     end
 */
#include "ir_builder_private.h"
#include "ir_calls.h"
#include "ir_eval.h"
#include "ir_passes.h"

enum {
    MAX_SPLIT_LENGTH = 256,
    MAX_FLATTENED_COST = 16,
    MAX_TRIPS = 32,
    MAX_UNROLLED_SIZE = 1024, /* instructions, of one loop with those unrolled around it */
    MAX_GROWTH = 4096,        /* instructions that a round may add */
    MAX_COUNTER_DEPTH = 5,    /* operations between a counter and its exit condition */
    MAX_DECLARED_DEPTH = 8,   /* bounds the time spent scanning nested loops */
};

/* An open construct of the old program. */
struct level {
    ir_value start;
    ir_value predicate;   /* inside flattened ifs, where they take effect; else IR_NONE */
    unsigned passes_left; /* over the body of an unrolled loop, after this one */
    unsigned copies;      /* of this code, by unrolling */
    unsigned loop_depth;
};

struct restructure {
    const struct ir_program *program;
    const struct ir_place *places;
    struct ir_builder *b;
    ir_value *map; /* a split array maps to the first of its consecutive scalars */
    ARRAY_OF(struct level) levels;
    unsigned growth;
    bool again;
};

static struct level *top_level(struct restructure *r)
{
    return &r->levels.items[r->levels.count - 1];
}

static bool is_split(const struct restructure *r, ir_value variable)
{
    return !r->places[variable].dynamically_indexed &&
           r->program->instrs[variable].variable.length <= MAX_SPLIT_LENGTH;
}

/* The new variable that a load or store refers to, and the index in it. */
static ir_value map_access(struct restructure *r, ir_value access, ir_value *index)
{
    ir_value variable = ir_source(r->program, access, 0);
    ir_value old_index = ir_source(r->program, access, 1);
    if (!is_split(r, variable)) {
        *index = r->map[old_index];
        return r->map[variable];
    }
    const struct ir_instr *instrs = r->program->instrs;
    *index = ir_int(r->b, 0);
    return r->map[variable] + MIN(instrs[old_index].bits, instrs[variable].variable.length - 1);
}

static void copy_variable(struct restructure *r, ir_value variable)
{
    const struct ir_instr *instr = &r->program->instrs[variable];
    if (r->map[variable])
        return; /* in the body of an unrolled loop */
    bool split = is_split(r, variable);
    r->map[variable] = ir_variable(r->b, instr->variable.type, split ? 1 : instr->variable.length);
    for (uint32_t i = 1; split && i < instr->variable.length; i++) {
        ir_variable(r->b, instr->variable.type, 1);
        r->again = true;
    }
}

static void copy_store(struct restructure *r, ir_value store)
{
    const ir_value *sources = ir_sources(r->program, &r->program->instrs[store]);
    const struct ir_instr *old = &r->program->instrs[sources[0]];
    ir_value predicate = top_level(r)->predicate, value = r->map[sources[2]], index;
    if (old->variable.length == 1 && !sources[3] &&
        r->places[sources[0]].home == r->places[store].arm) {
        r->map[sources[0]] = ir_variable(r->b, old->variable.type, 1);
        predicate = IR_NONE;
    }
    ir_value variable = map_access(r, store, &index);
    if (predicate)
        value = ir_select(r->b, predicate, value, ir_load_var(r->b, variable, index));
    builder_store_var(r->b, variable, index, value, r->map[sources[3]]);
}

/* What it costs to run an instruction where it is not needed; too much if that is unsafe. */
static unsigned speculation_cost(const struct restructure *r, ir_value value)
{
    const struct ir_instr *instr = &r->program->instrs[value];
    switch (instr->op) {
    case IR_OP_CONSTANT:
    case IR_OP_VARIABLE:
    case IR_OP_ELSE:
    case IR_OP_END:
        return 0;
    case IR_OP_LOAD_VAR:
    case IR_OP_STORE_VAR: {
        const struct ir_instr *variable = &r->program->instrs[ir_source(r->program, value, 0)];
        bool cheap = variable->variable.type != IR_TYPE_POINTER &&
                     r->program->instrs[ir_source(r->program, value, 1)].op == IR_OP_CONSTANT;
        return cheap ? instr->op == IR_OP_STORE_VAR : MAX_FLATTENED_COST + 1;
    }
    case IR_OP_IF:
    case IR_OP_BREAK:
    case IR_OP_DISCARD:
    case IR_OP_SELECT:
    case IR_OP_SHUFFLE_BYTES:
        return instr->type == IR_TYPE_POINTER ? MAX_FLATTENED_COST + 1 : 1;
    case IR_OP_FDIV:
    case IR_OP_FSQRT:
        return 6;
    case IR_OP_IDIV:
    case IR_OP_UDIV:
    case IR_OP_IREM:
    case IR_OP_UREM:
    case IR_OP_FDIV64:
    case IR_OP_FSQRT64:
    case IR_OP_IDIV64 ... IR_OP_UREM64:
        return MAX_FLATTENED_COST;
    default:
        return ir_op_is_alu(instr->op) ? 1 : MAX_FLATTENED_COST + 1;
    }
}

static bool should_flatten(const struct restructure *r, ir_value branch)
{
    ir_value end = r->places[branch].end;
    if (r->program->instrs[end].op == IR_OP_ELSE)
        end = r->places[end].end;
    unsigned cost = 0;
    for (ir_value i = branch + 1; i < end && cost <= MAX_FLATTENED_COST; i++)
        cost += speculation_cost(r, i);
    return cost <= MAX_FLATTENED_COST;
}

static ir_value and_predicate(struct restructure *r, const struct level *level, ir_value condition)
{
    return level->predicate ? ir_band(r->b, level->predicate, condition) : condition;
}

/* A variable that a loop stores once in each iteration. */
struct counter {
    ir_value loop, variable, store;
    uint64_t bits; /* at the top of the iteration being simulated */
};

/* Computes a value that depends only on constants and on one variable, which it records. */
static bool evaluate(const struct restructure *r, struct counter *counter, ir_value value,
                     unsigned depth, uint64_t *bits)
{
    const struct ir_instr *instr = &r->program->instrs[value];
    const ir_value *sources = ir_sources(r->program, instr);
    if (instr->op == IR_OP_CONSTANT) {
        *bits = instr->bits;
        return true;
    }
    if (value < counter->loop)
        return ir_is_constant64(r->b, r->map[value], bits);
    if (instr->op == IR_OP_LOAD_VAR) {
        if (!counter->variable && r->program->instrs[sources[0]].variable.length == 1)
            counter->variable = sources[0];
        *bits = counter->bits;
        return sources[0] == counter->variable && value < counter->store;
    }
    if (!ir_op_is_alu(instr->op) || depth == MAX_COUNTER_DEPTH)
        return false;
    uint64_t operands[3] = {0};
    for (unsigned n = 0; n < instr->source_count; n++) {
        if (!evaluate(r, counter, sources[n], depth + 1, &operands[n]))
            return false;
    }
    *bits = ir_eval(instr->op, operands[0], operands[1], operands[2]);
    return true;
}

/* The loop's only store to its counter, if every iteration makes it. */
static ir_value find_step(const struct restructure *r, const struct counter *counter)
{
    ir_value step = IR_NONE;
    for (ir_value i = counter->loop + 1; i < r->places[counter->loop].end; i++) {
        if (r->program->instrs[i].op != IR_OP_STORE_VAR ||
            ir_source(r->program, i, 0) != counter->variable)
            continue;
        if (step || r->places[i].arm != counter->loop || ir_source(r->program, i, 3))
            return IR_NONE;
        step = i;
    }
    return step;
}

/* How often the loop's body is entered until `condition` holds, or 0 if not known to be small. */
static unsigned count_passes(struct restructure *r, ir_value loop, ir_value condition)
{
    struct counter counter = {loop, .store = r->places[loop].end};
    uint64_t done;
    if (!evaluate(r, &counter, condition, 0, &done) || !r->map[counter.variable])
        return 0;
    counter.store = find_step(r, &counter);
    if (!counter.store ||
        !ir_is_constant64(r->b, ir_get(r->b, r->map[counter.variable]), &counter.bits))
        return 0;
    for (unsigned passes = 1; passes <= MAX_TRIPS + 1; passes++) {
        uint64_t next;
        if (!evaluate(r, &counter, condition, 0, &done) ||
            !evaluate(r, &counter, ir_source(r->program, counter.store, 2), 0, &next))
            return 0;
        if (done)
            return passes;
        counter.bits = next;
    }
    return 0;
}

/* Exact only up to the size that is unrolled. */
static uint64_t size_of_loop(const struct restructure *r, ir_value loop)
{
    uint64_t size = r->places[loop].end - loop;
    for (ir_value i = loop; i < r->places[loop].end && size <= MAX_UNROLLED_SIZE; i++)
        size += r->program->instrs[i].op == IR_OP_CALL ? IR_CALL_SIZE : 0;
    return size;
}

/* The number of copies that unroll the loop, or 0 to keep it. */
static unsigned unroll_count(struct restructure *r, ir_value loop)
{
    ir_value end = r->places[loop].end;
    uint64_t size = size_of_loop(r, loop) * top_level(r)->copies;
    for (ir_value i = loop + 1; i < end && size <= MAX_UNROLLED_SIZE; i++) {
        if (r->program->instrs[i].op != IR_OP_BREAK || r->places[i].arm != loop ||
            ir_source(r->program, i, 0) != loop)
            continue;
        unsigned passes = count_passes(r, loop, ir_source(r->program, i, 1));
        unsigned growth = (passes - 1) * (end - loop);
        if (passes && size * (passes - 1) <= MAX_UNROLLED_SIZE &&
            r->growth + growth <= MAX_GROWTH) {
            r->growth += growth;
            return passes;
        }
    }
    return 0;
}

static ir_value push_declared_loop(struct restructure *r, ir_value loop)
{
    ir_value label = ir_push_declared_loop(r->b), index;
    for (ir_value i = loop + 1; i < r->places[loop].end; i++) {
        if (r->program->instrs[i].op == IR_OP_STORE_VAR && r->map[ir_source(r->program, i, 0)])
            ir_forget_variable(r->b, map_access(r, i, &index));
    }
    return label;
}

static void open_loop(struct restructure *r, struct level *level)
{
    ir_value loop = level->start;
    unsigned passes = unroll_count(r, loop);
    if (passes) {
        level->passes_left = passes - 1;
        level->copies *= passes;
        r->map[loop] = ir_push_block(r->b);
    } else if (++level->loop_depth <= MAX_DECLARED_DEPTH) {
        r->map[loop] = push_declared_loop(r, loop);
    } else {
        r->map[loop] = ir_push_loop(r->b);
    }
    r->again = true;
}

static void open_construct(struct restructure *r, ir_value start)
{
    struct level level = *top_level(r);
    level.start = start;
    level.passes_left = 0;
    enum ir_op op = r->program->instrs[start].op;
    if (op == IR_OP_LOOP) {
        open_loop(r, &level);
    } else if (op == IR_OP_BLOCK) {
        r->map[start] = ir_push_block(r->b);
    } else {
        ir_value condition = r->map[ir_source(r->program, start, 0)];
        if (level.predicate || (!ir_is_constant(r->b, condition, NULL) && should_flatten(r, start)))
            level.predicate = and_predicate(r, &level, condition);
        else
            ir_push_if(r->b, condition);
    }
    r->b->failed |= !ARRAY_PUSH(&r->levels, level);
}

static void open_else(struct restructure *r)
{
    struct level *level = top_level(r);
    if (level->predicate) {
        ir_value condition = r->map[ir_source(r->program, level->start, 0)];
        level->predicate = and_predicate(r, level - 1, ir_bnot(r->b, condition));
    } else {
        ir_push_else(r->b);
    }
}

/* Returns the instruction after which copying goes on. */
static ir_value close_construct(struct restructure *r, ir_value end)
{
    struct level *level = top_level(r);
    if (level->passes_left) {
        level->passes_left--;
        return level->start;
    }
    if (!level->predicate)
        ir_pop(r->b);
    r->levels.count--;
    return end;
}

static void copy_plain(struct restructure *r, ir_value value)
{
    const struct ir_instr *instr = &r->program->instrs[value];
    ir_value sources[IR_MAX_SOURCES];
    for (unsigned n = 0; n < instr->source_count; n++)
        sources[n] = r->map[ir_sources(r->program, instr)[n]];
    if (instr->op == IR_OP_BREAK || instr->op == IR_OP_DISCARD) {
        ir_value *condition = &sources[instr->op == IR_OP_BREAK];
        *condition = and_predicate(r, top_level(r), *condition);
    }
    r->map[value] = ir_emit(r->b, instr, sources);
}

static void copy_program(struct restructure *r)
{
    for (ir_value i = 1; i < r->program->instr_count && !r->b->failed; i++) {
        ir_value variable, index;
        switch (r->program->instrs[i].op) {
        case IR_OP_VARIABLE:
            copy_variable(r, i);
            break;
        case IR_OP_LOAD_VAR:
            variable = map_access(r, i, &index);
            r->map[i] = ir_load_var(r->b, variable, index);
            break;
        case IR_OP_STORE_VAR:
            copy_store(r, i);
            break;
        case IR_OP_IF:
        case IR_OP_LOOP:
        case IR_OP_BLOCK:
            open_construct(r, i);
            break;
        case IR_OP_ELSE:
            open_else(r);
            break;
        case IR_OP_END:
            i = close_construct(r, i);
            break;
        default:
            copy_plain(r, i);
        }
    }
}

struct ir_program *ir_restructure(struct ir_program *program, bool *rebuilt, bool *again)
{
    struct ir_flow flow;
    *rebuilt = *again = false;
    if (!program || !ir_analyze_flow(program, &flow)) {
        ir_free(program);
        return NULL;
    }
    if (!flow.has_variables && !flow.has_constructs) {
        free(flow.places);
        return program;
    }
    struct restructure r = {program, flow.places, ir_begin_copy(program),
                            calloc(program->instr_count, sizeof *r.map)};
    if (r.b) {
        r.b->failed |= !r.map || !ARRAY_PUSH(&r.levels, (struct level){.copies = 1});
        copy_program(&r);
    }
    *rebuilt = true;
    *again = r.again;
    ARRAY_FREE(&r.levels);
    free(r.map);
    free(flow.places);
    ir_free(program);
    return ir_finish(r.b);
}
