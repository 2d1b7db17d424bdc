/* Turns a kernel into interpreter operations, in linear time. Registers are reused as soon as their
 * value is dead, most recent first, and the step is as long as lets them all stay in L1. */
#include "engine.h"
#include "interp_ops.h"
#include "ir_op_info.h"
#include "plan.h"

#include <stdlib.h>

enum {
    MAX_STEP_LANES = IR_MAX_CALL_LANES,
    MIN_CACHED_STEP_LANES = 64, /* below this, dispatch costs more than missing L1 does */
    L1_BUDGET = 24 * 1024,
    L2_BUDGET = 512 * 1024,
    CACHE_LINE = 64,
    MAX_RESULTS = 4,
};

/* What the decoder knows of one result of an instruction. */
struct result {
    uint32_t reg;
    ir_value last_use;
    struct result *next; /* in the list of those that die together, or of free registers */
    bool wide, is_long;
};

struct site {
    struct result *result;  /* the first of the instruction's results */
    struct result *dying;   /* results whose last use this is */
    ir_value loop;          /* the innermost loop around it */
    uint32_t next_position; /* the first operation after its own */
    uint32_t nested_ops;    /* of a loop: those that the loops inside it hold */
    uint32_t calls;         /* of a loop: those that it makes itself */
};

struct register_file {
    uint64_t count, variable_count; /* variables come first */
    struct result *free[2];         /* single registers, and pairs */
};

struct decoder {
    const struct ir_program *program;
    struct plan_entry *plan;
    struct site *sites;
    struct result *results;
    struct register_file files[2]; /* narrow, wide */
    struct interp_code *code;
    uint32_t op_count;
    unsigned operand_count; /* of the newest operation */
};

static bool is_long(const struct ir_instr *instr)
{
    return ir_content_type(instr) == IR_TYPE_LONG;
}

static unsigned result_count(const struct ir_instr *instr)
{
    if (instr->op == IR_OP_GATHER)
        return instr->gather.words;
    return instr->type != IR_TYPE_VOID && instr->op != IR_OP_RESULT && instr->op != IR_OP_VARIABLE;
}

/* A value made outside a loop is needed until that loop's last iteration ends. */
static ir_value end_of_use(const struct decoder *d, ir_value value, ir_value user)
{
    ir_value end = user;
    for (ir_value loop = d->sites[user].loop; loop > value; loop = d->sites[loop].loop)
        end = d->plan[loop].partner;
    return end;
}

static void note_uses(struct decoder *d, ir_value at)
{
    const struct ir_instr *instr = &d->program->instrs[at];
    for (unsigned i = 0; i < instr->source_count; i++) {
        ir_value value = ir_sources(d->program, instr)[i];
        struct result *result = d->sites[value].result;
        if (!result)
            continue;
        const struct ir_instr *definition = &d->program->instrs[value];
        if (definition->op == IR_OP_RESULT)
            value = ir_sources(d->program, definition)[0];
        ir_value end = end_of_use(d, value, at);
        result->last_use = MAX(result->last_use, end);
    }
}

static void find_lifetimes(struct decoder *d)
{
    struct result *next = d->results;
    ir_value loop = IR_NONE;
    for (ir_value at = 1; at < d->program->instr_count; at++) {
        const struct ir_instr *instr = &d->program->instrs[at];
        struct site *site = &d->sites[at];
        site->loop = loop;
        if (instr->op == IR_OP_LOOP)
            loop = at;
        else if (instr->op == IR_OP_END && d->plan[at].partner == loop)
            loop = d->sites[loop].loop;

        if (instr->op == IR_OP_RESULT) {
            site->result = d->sites[ir_sources(d->program, instr)[0]].result + instr->number;
            continue;
        }
        note_uses(d, at);
        unsigned count = instr->op == IR_OP_VARIABLE ? 1 : result_count(instr);
        site->result = count ? next : NULL;
        while (count--)
            *next++ = (struct result){
                .last_use = at, .wide = instr->rate != IR_RATE_UNIFORM, .is_long = is_long(instr)};
    }
}

static void begin_op(struct decoder *d, unsigned opcode, uint32_t imm0, uint32_t imm1)
{
    d->code->ops[d->op_count++] = (struct interp_op){.opcode = opcode, .imm = {imm0, imm1}};
    d->operand_count = 0;
}

/* Offsets hold register numbers until the step's length is known. */
static void add_register(struct decoder *d, uint32_t reg, bool wide)
{
    struct interp_op *op = &d->code->ops[d->op_count - 1];
    op->offset[d->operand_count] = reg;
    op->wide[d->operand_count++] = wide ? -1 : 0;
}

static void add_value(struct decoder *d, ir_value value)
{
    add_register(d, d->sites[value].result->reg, d->sites[value].result->wide);
}

static uint32_t take_register(struct register_file *file, bool pair)
{
    struct result *dead = file->free[pair];
    if (dead) {
        file->free[pair] = dead->next;
        return dead->reg;
    }
    uint32_t reg = file->count;
    file->count += 1 + pair;
    return reg;
}

/* Hoisted values keep their registers for the whole launch. */
static void add_results(struct decoder *d, ir_value at)
{
    for (unsigned i = 0; i < result_count(&d->program->instrs[at]); i++) {
        struct result *result = d->sites[at].result + i;
        result->reg = take_register(&d->files[result->wide], result->is_long);
        if (!d->plan[at].hoisted) {
            result->next = d->sites[result->last_use].dying;
            d->sites[result->last_use].dying = result;
        }
        add_register(d, result->reg, result->wide);
    }
}

static void free_dying(struct decoder *d, ir_value at)
{
    for (struct result *result; (result = d->sites[at].dying);) {
        d->sites[at].dying = result->next;
        struct result **free_list = &d->files[result->wide].free[result->is_long];
        result->next = *free_list;
        *free_list = result;
    }
}

static void decode_plain(struct decoder *d, ir_value at, unsigned opcode)
{
    const struct ir_instr *instr = &d->program->instrs[at];
    bool is_true = instr->op == IR_OP_CONSTANT && instr->type == IR_TYPE_BOOL && instr->bits;
    begin_op(d, opcode, is_true ? UINT32_MAX : instr->imm[0], instr->imm[1]);
    if (op_is_alu(instr->op))
        free_dying(d, at); /* these can work in place */
    add_results(d, at);
    for (unsigned i = 0; i < instr->source_count; i++)
        add_value(d, ir_sources(d->program, instr)[i]);
}

/* An element chosen by a constant is an ordinary register. */
static void decode_variable_access(struct decoder *d, ir_value at)
{
    const struct ir_instr *instr = &d->program->instrs[at];
    const ir_value *sources = ir_sources(d->program, instr);
    const struct ir_instr *index = &d->program->instrs[sources[1]];
    const struct result *variable = d->sites[sources[0]].result;
    uint32_t last = d->program->instrs[sources[0]].variable.length - 1;
    bool store = instr->op == IR_OP_STORE_VAR, masked = store && sources[3] != IR_NONE;

    if (index->op != IR_OP_CONSTANT && last > 0) {
        begin_op(d, instr->op, last, masked);
        add_results(d, at);
        for (unsigned i = 0; i < 2u + store + masked; i++)
            add_value(d, sources[i]);
        return;
    }
    uint32_t element = variable->reg + MIN(index->bits, last);
    if (variable->is_long)
        begin_op(d, masked ? INTERP_SELECT64 : INTERP_MOVE64, 0, 0);
    else
        begin_op(d, masked ? IR_OP_SELECT : INTERP_MOVE, 0, 0);
    add_results(d, at);
    add_register(d, element, variable->wide);
    if (masked)
        add_value(d, sources[3]);
    if (store)
        add_value(d, sources[2]);
    if (masked)
        add_register(d, element, variable->wide);
}

/* Until the end, a jump names the instruction that it lands after. */
static void decode_jump(struct decoder *d, unsigned opcode, ir_value condition, ir_value after)
{
    begin_op(d, opcode, after, 0);
    if (condition != IR_NONE)
        add_value(d, condition);
}

static void decode_repeat(struct decoder *d, ir_value loop)
{
    const struct site *site = &d->sites[loop];
    uint32_t ops = d->op_count + 1 - site->next_position;
    d->sites[site->loop].nested_ops += ops;
    begin_op(d, INTERP_REPEAT, loop, ops - site->nested_ops + site->calls * IR_CALL_SIZE);
}

static void decode_instr(struct decoder *d, ir_value at)
{
    const struct ir_instr *instr = &d->program->instrs[at];
    const ir_value *sources = ir_sources(d->program, instr);
    ir_value partner = d->plan[at].partner;
    switch (instr->op) {
    case IR_OP_NOP:
    case IR_OP_RESULT:
    case IR_OP_VARIABLE:
    case IR_OP_LOOP:
    case IR_OP_BLOCK:
        break;
    case IR_OP_IF:
        decode_jump(d, INTERP_JUMP_UNLESS, sources[0], partner);
        break;
    case IR_OP_ELSE:
        decode_jump(d, INTERP_JUMP, IR_NONE, partner);
        break;
    case IR_OP_END:
        if (d->program->instrs[partner].op == IR_OP_LOOP)
            decode_repeat(d, partner);
        break;
    case IR_OP_BREAK:
        decode_jump(d, INTERP_JUMP_IF, sources[1], d->plan[sources[0]].partner);
        break;
    case IR_OP_LOAD_VAR:
    case IR_OP_STORE_VAR:
        decode_variable_access(d, at);
        break;
    case IR_OP_CALL:
        d->sites[d->sites[at].loop].calls++;
        decode_plain(d, at, IR_OP_CALL);
        break;
    case IR_OP_CONSTANT:
        decode_plain(d, at, is_long(instr) ? INTERP_CONSTANT64 : IR_OP_CONSTANT);
        break;
    case IR_OP_SELECT:
        decode_plain(d, at, is_long(instr) ? INTERP_SELECT64 : IR_OP_SELECT);
        break;
    case IR_OP_GATHER:
        decode_plain(d, at,
                     instr->gather.words == 4   ? INTERP_GATHER4
                     : instr->gather.words == 2 ? INTERP_GATHER2
                                                : IR_OP_GATHER);
        break;
    default:
        decode_plain(d, at, instr->op);
    }
}

static void place_variables(struct decoder *d)
{
    for (ir_value at = 1; at < d->program->instr_count; at++) {
        if (d->program->instrs[at].op != IR_OP_VARIABLE)
            continue;
        struct result *variable = d->sites[at].result;
        struct register_file *file = &d->files[variable->wide];
        variable->reg = file->count;
        file->variable_count = file->count +=
            d->program->instrs[at].variable.length + variable->is_long;
    }
}

static void decode_program(struct decoder *d)
{
    for (ir_value at = 1; at < d->program->instr_count; at++)
        if (d->plan[at].hoisted)
            decode_instr(d, at);
    begin_op(d, INTERP_STOP, 0, 0);

    d->code->body = d->op_count;
    for (unsigned wide = 0; wide < 2; wide++) {
        if (d->files[wide].variable_count) {
            begin_op(d, INTERP_CLEAR, d->files[wide].variable_count, 0);
            add_register(d, 0, wide);
        }
    }
    for (ir_value at = 1; at < d->program->instr_count; at++) {
        if (!d->plan[at].hoisted)
            decode_instr(d, at);
        free_dying(d, at);
        d->sites[at].next_position = d->op_count;
    }
    begin_op(d, INTERP_STOP, 0, 0);
}

static uint32_t choose_step_lanes(uint64_t wide_count)
{
    uint32_t lanes = MAX_STEP_LANES;
    while (lanes > MIN_CACHED_STEP_LANES && wide_count * lanes * 4 > L1_BUDGET)
        lanes /= 2;
    while (lanes > ENGINE_LANE_MULTIPLE && wide_count * lanes * 4 > L2_BUDGET)
        lanes /= 2;
    return lanes;
}

static uint64_t register_offset(const struct decoder *d, uint64_t reg, bool wide)
{
    const struct interp_code *code = d->code;
    uint64_t narrow_size = ALIGN_UP(d->files[0].count * code->narrow_stride, CACHE_LINE);
    return wide ? narrow_size + reg * code->wide_stride : reg * code->narrow_stride;
}

/* Gives registers their addresses and jumps their distances. False if the registers are too big. */
static bool lay_out(struct decoder *d)
{
    const struct interp_isa *isa = SIMD_SELECT(interp_isa);
    struct interp_code *code = d->code;
    code->step_lanes = choose_step_lanes(d->files[1].count);
    /* The odd line spreads the registers of a short launch over all sets of the cache. */
    code->wide_stride = code->step_lanes * 4 | CACHE_LINE;
    code->narrow_stride = isa->vector_size;
    uint64_t size = register_offset(d, d->files[1].count, true);
    code->scratch_size = size;

    for (uint32_t position = 0; position < d->op_count; position++) {
        struct interp_op *op = &code->ops[position];
        op->run = isa->functions[op->opcode];
        for (unsigned i = 0; i < INTERP_MAX_OPERANDS; i++)
            op->offset[i] = register_offset(d, op->offset[i], op->wide[i]);
        if (op->opcode == INTERP_REPEAT)
            op->offset[0] = op->imm[0];
        if (op->opcode >= INTERP_REPEAT && op->opcode <= INTERP_JUMP_UNLESS)
            op->imm[0] = d->sites[op->imm[0]].next_position - position;
    }
    return size <= INT32_MAX;
}

struct interp_code *interp_decode_placing(const struct ir_program *kernel, uint32_t *offsets)
{
    enum { EXTRA_OPS = 4 }; /* two stops and two clears */
    size_t count = kernel->instr_count;
    struct decoder d = {
        .program = kernel,
        .plan = plan_kernel(kernel),
        .sites = calloc(count, sizeof *d.sites),
        .results = malloc(count * MAX_RESULTS * sizeof *d.results),
        .code = malloc(sizeof *d.code + (count + EXTRA_OPS) * sizeof *d.code->ops),
    };
    bool ok = d.plan && d.sites && d.results && d.code;
    if (ok) {
        find_lifetimes(&d);
        place_variables(&d);
        decode_program(&d);
        ok = lay_out(&d);
    }
    for (ir_value at = 1; ok && offsets && at < count; at++) {
        const struct result *result = d.sites[at].result;
        offsets[at] = result ? register_offset(&d, result->reg, result->wide) : 0;
    }
    free(d.plan);
    free(d.sites);
    free(d.results);
    if (ok)
        return d.code;
    free(d.code);
    return NULL;
}

struct interp_code *interp_decode(const struct ir_program *kernel)
{
    return interp_decode_placing(kernel, NULL);
}
