#include "random_kernel.h"

#include "ir_builder_private.h"

enum { MAX_DEPTH = 5, MAX_VARIABLES = 64, UNIFORMS = offsetof(struct memory, uniforms) };

struct generator {
    struct ir_builder *b;
    bool verbatim, cuts;
    uint64_t random;
    ir_value long_variables[2]; /* a scalar and an array */
    ir_value variables[MAX_VARIABLES], labels[2 * MAX_DEPTH + 2];
    unsigned variable_count, label_count;
};

static uint32_t pick(struct generator *g, uint32_t count)
{
    g->random = g->random * 6364136223846793005U + 1442695040888963407U;
    return (g->random >> 33) % count;
}

static ir_value add_typed(struct generator *g, enum ir_op op, enum ir_type type, uint32_t imm,
                          const ir_value *sources)
{
    struct ir_instr instr = {op, type, .source_count = ir_op_infos[op].source_count,
                             .imm = {imm, op == IR_OP_VARIABLE ? type : op == IR_OP_GATHER}};
    if (op == IR_OP_VARIABLE)
        instr.type = IR_TYPE_VOID;
    return g->verbatim ? builder_append(g->b, &instr, sources) : ir_emit(g->b, &instr, sources);
}

#define ADD(g, op, imm, ...) add_typed(g, op, ir_op_infos[op].type, imm, (ir_value[5]){__VA_ARGS__})
#define ADD_WORD(g, op, ...) add_typed(g, op, IR_TYPE_WORD, 0, (ir_value[5]){__VA_ARGS__})

#define ADD_VARIABLE(g, length) add_typed(g, IR_OP_VARIABLE, IR_TYPE_WORD, length, NULL)

static ir_value arguments(struct generator *g)
{
    return ADD(g, IR_OP_ARGUMENTS, 0);
}

static uint32_t any_row(struct generator *g)
{
    return offsetof(struct memory, rows) + 4 * LANES * pick(g, ROWS);
}

static ir_value word(struct generator *g, unsigned depth);

static ir_value any_variable(struct generator *g)
{
    return g->variables[g->variable_count - 1 - pick(g, 1 + pick(g, g->variable_count))];
}

static ir_value any_index(struct generator *g)
{
    return pick(g, 8) ? ir_int(g->b, pick(g, 4)) : word(g, 0);
}

static ir_value condition(struct generator *g, unsigned depth)
{
    if (pick(g, 12) == 0)
        return ir_bool(g->b, pick(g, 2));
    if (depth && pick(g, 4) == 0) {
        enum ir_op op = IR_OP_BAND + pick(g, 4);
        ir_value x = condition(g, depth - 1), y = condition(g, depth - 1);
        return ADD(g, op, 0, x, y);
    }
    enum ir_op op = IR_OP_IEQ + pick(g, 6);
    ir_value x = word(g, depth), y = word(g, 0);
    return ADD(g, op, 0, x, y);
}

static ir_value leaf(struct generator *g)
{
    static const uint32_t constants[] = {0, 1, 2, 3, 4, 31, 255, 0x80000000, UINT32_MAX};
    unsigned kind = pick(g, 10);
    if (kind < 2)
        return ir_int(g->b, constants[pick(g, ARRAY_SIZE(constants))]);
    if (kind < 4)
        return ADD(g, IR_OP_LOAD, UNIFORMS + 4 * pick(g, ROWS), arguments(g));
    if (kind < 5)
        return ADD(g, IR_OP_LOAD_LANES, any_row(g), arguments(g));
    ir_value variable = any_variable(g), index = any_index(g);
    return ADD_WORD(g, IR_OP_LOAD_VAR, variable, index);
}

static ir_value long_value(struct generator *g, unsigned depth)
{
    static const uint64_t constants[] = {0, 1, 33, BIT64(32), BIT64(63), UINT64_MAX};
    unsigned kind = pick(g, depth ? 6 : 3);
    if (kind == 0)
        return ir_long(g->b, constants[pick(g, ARRAY_SIZE(constants))]);
    if (kind == 1) {
        ir_value variable = g->long_variables[pick(g, 2)], index = any_index(g);
        return add_typed(g, IR_OP_LOAD_VAR, IR_TYPE_LONG, 0, (ir_value[]){variable, index});
    }
    if (kind == 2) {
        ir_value low = leaf(g), high = leaf(g);
        return ADD(g, IR_OP_PACK64, 0, low, high);
    }
    ir_value x = long_value(g, depth - 1), y = long_value(g, depth - 1);
    enum ir_op op = IR_OP_IADD64 + pick(g, IR_OP_FEQ64 - IR_OP_IADD64);
    return ADD(g, op, 0, x, y);
}

static ir_value word(struct generator *g, unsigned depth)
{
    if (!depth || pick(g, 3) == 0)
        return leaf(g);
    ir_value x = word(g, depth - 1), y = word(g, depth - 1);
    unsigned kind = pick(g, 12);
    if (kind == 0)
        return ADD_WORD(g, IR_OP_SELECT, condition(g, 0), x, y);
    if (kind == 1)
        return ADD(g, IR_OP_GATHER, UNIFORMS, arguments(g),
                   ADD(g, IR_OP_IAND, 0, x, ir_int(g->b, 12)));
    if (kind == 2) {
        enum ir_op half = pick(g, 2) ? IR_OP_LOW_WORD : IR_OP_HIGH_WORD;
        return ADD(g, half, 0, long_value(g, depth));
    }
    enum ir_op op = kind < 6 ? IR_OP_IADD : IR_OP_IADD + pick(g, IR_OP_FEQ - IR_OP_IADD);
    return ADD(g, op, 0, x, y);
}

static void statements(struct generator *g, unsigned depth);

static void counted_loop(struct generator *g, unsigned depth)
{
    ir_value zero = ir_int(g->b, 0), counter = ADD_VARIABLE(g, 1);
    ir_value limit = ir_int(g->b, 3);
    if (pick(g, 2))
        limit = ADD(g, IR_OP_IAND, 0, word(g, 0), limit);
    ADD(g, IR_OP_STORE_VAR, 0, counter, zero, zero);
    ir_value loop = g->labels[g->label_count++] = ADD(g, IR_OP_LOOP, 0);
    ir_value count = ADD_WORD(g, IR_OP_LOAD_VAR, counter, zero);
    ADD(g, IR_OP_BREAK, 0, loop, ADD(g, IR_OP_ILE, 0, limit, count));
    ADD(g, IR_OP_STORE_VAR, 0, counter, zero, ADD(g, IR_OP_IADD, 0, count, ir_int(g->b, 1)));
    statements(g, depth + 1);
    g->label_count--;
    ADD(g, IR_OP_END, 0);
    if (pick(g, 3) == 0)
        ADD(g, IR_OP_STORE_VAR, 0, any_variable(g), zero,
            ADD_WORD(g, IR_OP_LOAD_VAR, counter, zero));
}

/* Returns what stands for `value` after a barrier or an atomic. */
static ir_value cut(struct generator *g, ir_value value)
{
    uint32_t row = any_row(g);
    if (pick(g, 2)) {
        if (!g->verbatim)
            ir_barrier(g->b);
        return value;
    }
    if (!g->verbatim) {
        ir_value offset =
            ir_iadd(g->b, ir_ishl(g->b, ir_lane_index(g->b), ir_int(g->b, 2)), ir_int(g->b, row));
        return ir_atomic(g->b, (struct ir_atomic_info){.kind = IR_ATOMIC_ADD, .shared = true},
                         offset, value, IR_NONE);
    }
    ir_value held = ADD(g, IR_OP_LOAD_LANES, row, arguments(g));
    ADD(g, IR_OP_STORE_LANES, row, arguments(g), ADD(g, IR_OP_IADD, 0, held, value),
        ir_bool(g->b, true));
    return held;
}

static void statement(struct generator *g, unsigned depth)
{
    unsigned kind = pick(g, depth < MAX_DEPTH ? 14 : 9);
    ir_value value = word(g, 2);
    if (g->cuts && pick(g, 4) == 0)
        value = cut(g, value);
    if (kind < 2 && g->variable_count < MAX_VARIABLES) {
        ir_value variable = ADD_VARIABLE(g, pick(g, 4) ? 1 : 3);
        g->variables[g->variable_count++] = variable;
        if (pick(g, 4))
            ADD(g, IR_OP_STORE_VAR, 0, variable, ir_int(g->b, 0), value);
    } else if (kind == 5) {
        ir_value variable = g->long_variables[pick(g, 2)], index = any_index(g);
        ADD(g, IR_OP_STORE_VAR, 0, variable, index, long_value(g, 1));
    } else if (kind < 6) {
        ir_value variable = any_variable(g), index = any_index(g);
        ADD(g, IR_OP_STORE_VAR, 0, variable, index, value);
    } else if (kind < 7 || (kind < 9 && !g->label_count)) {
        ADD(g, IR_OP_STORE_LANES, any_row(g), arguments(g), value, ir_bool(g->b, true));
    } else if (kind < 9) {
        ir_value label = g->labels[pick(g, g->label_count)];
        ADD(g, IR_OP_BREAK, 0, label, pick(g, 3) ? condition(g, 1) : ir_bool(g->b, true));
    } else if (kind < 12) {
        ADD(g, IR_OP_IF, 0, condition(g, 1));
        statements(g, depth + 1);
        if (pick(g, 2)) {
            ADD(g, IR_OP_ELSE, 0);
            statements(g, depth + 1);
        }
        ADD(g, IR_OP_END, 0);
    } else if (kind < 13) {
        g->labels[g->label_count++] = ADD(g, IR_OP_BLOCK, 0);
        statements(g, depth + 1);
        g->label_count--;
        ADD(g, IR_OP_END, 0);
    } else {
        counted_loop(g, depth);
    }
}

static void statements(struct generator *g, unsigned depth)
{
    unsigned variable_count = g->variable_count;
    for (unsigned count = 1 + pick(g, depth ? 5 : 10); count > 0; count--)
        statement(g, depth);
    g->variable_count = variable_count;
}

struct ir_program *random_kernel(uint64_t seed, unsigned options)
{
    struct generator g = {ir_begin(IR_STAGE_KERNEL, "random"), options & RANDOM_VERBATIM,
                          options & RANDOM_CUTS, seed};
    if (!g.b)
        return NULL;
    g.variables[g.variable_count++] = ADD_VARIABLE(&g, 1);
    g.variables[g.variable_count++] = ADD_VARIABLE(&g, 1);
    for (unsigned i = 0; i < 2; i++)
        g.long_variables[i] = add_typed(&g, IR_OP_VARIABLE, IR_TYPE_LONG, 1 + 2 * i, NULL);
    statements(&g, 0);
    ir_value result = ADD_WORD(&g, IR_OP_LOAD_VAR, g.variables[0], ir_int(g.b, 0));
    ADD(&g, IR_OP_STORE_LANES, any_row(&g), arguments(&g), result, ir_bool(g.b, true));
    return ir_finish(g.b);
}

void random_memory(uint64_t seed, struct memory *memory)
{
    struct generator filler = {.random = ~seed};
    *memory = (struct memory){0};
    for (size_t row = 0; row < ROWS; row++) {
        memory->uniforms[row] = pick(&filler, 5);
        for (size_t lane = 0; lane < LANES; lane++)
            memory->rows[row][lane] = pick(&filler, 5);
    }
}
