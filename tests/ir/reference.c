#include "reference.h"

#include "ir_eval.h"
#include "ir_passes.h"

#include <stdlib.h>

enum { MAX_ELEMENTS = 4 };

struct machine {
    const struct ir_program *kernel;
    /* A variable's elements, an instruction's results, or in element 0 a plain value. */
    uint64_t (*values)[MAX_ELEMENTS][REFERENCE_MAX_LANES];
    void *arguments;
    unsigned first_lane, count;
    bool abandoned;
};

static uint32_t *word_at(uint64_t pointer, int32_t offset)
{
    return (uint32_t *)(uintptr_t)(pointer + offset);
}

static uint64_t *element(struct machine *m, ir_value variable, uint64_t index, unsigned lane)
{
    uint32_t length = m->kernel->instrs[variable].imm[0];
    assert_true(length <= MAX_ELEMENTS);
    return &m->values[variable][MIN(index, length - 1)][lane];
}

static uint64_t execute(struct machine *m, ir_value value, unsigned lane)
{
    const struct ir_instr *instr = &m->kernel->instrs[value];
    const ir_value *sources = ir_sources(m->kernel, instr);
    uint64_t s[4] = {0}, any = 0;
    int32_t imm = (int32_t)instr->imm[0], index = (int32_t)(m->first_lane + lane);
    for (unsigned n = 0; n < instr->source_count; n++)
        s[n] = m->values[sources[n]][0][lane];
    switch (instr->op) {
    case IR_OP_ARGUMENTS:
        return (uintptr_t)m->arguments;
    case IR_OP_LANE_INDEX:
        return index;
    case IR_OP_LOOP_BUDGET:
        return REFERENCE_LOOP_BUDGET;
    case IR_OP_ABANDON:
        return m->abandoned |= s[0];
    case IR_OP_POINTER_ADD:
        return s[0] + (int32_t)s[1];
    case IR_OP_LOAD:
        return *word_at(s[0], imm);
    case IR_OP_LOAD_POINTER:
        return *(uintptr_t *)word_at(s[0], imm);
    case IR_OP_SCATTER:
        return s[3] ? *word_at(s[0], imm + (int32_t)s[1]) = s[2] : 0;
    case IR_OP_GATHER:
        return *word_at(s[0], imm + (int32_t)s[1]);
    case IR_OP_LOAD_LANES:
        return *word_at(s[0], imm + 4 * index);
    case IR_OP_STORE_LANES:
        return s[2] ? *word_at(s[0], imm + 4 * index) = s[1] : 0;
    case IR_OP_LOAD_VAR:
        return *element(m, sources[0], s[1], lane);
    case IR_OP_STORE_VAR:
        return !sources[3] || s[3] ? *element(m, sources[0], s[1], lane) = s[2] : 0;
    case IR_OP_ANY:
        for (unsigned i = 0; i < m->count; i++)
            any |= m->values[sources[0]][0][i];
        return any;
    default:
        assert_true(ir_op_is_alu(instr->op) || instr->op == IR_OP_SELECT);
        return ir_eval(instr->op, s[0], s[1], s[2]);
    }
}

static void run_data(struct machine *m, ir_value value)
{
    const struct ir_instr *instr = &m->kernel->instrs[value];
    uint64_t *results = m->values[value][0];
    for (unsigned lane = 0; lane < m->count; lane++) {
        results[lane] = execute(m, value, lane);
        if (instr->rate == IR_RATE_UNIFORM && results[lane] != results[0])
            fail_msg("value %u is not uniform", value);
    }
}

/* Returns the instruction after which execution goes on. */
static ir_value step(struct machine *m, const struct ir_place *places, ir_value i)
{
    const ir_value *sources = ir_sources(m->kernel, &m->kernel->instrs[i]);
    switch (m->kernel->instrs[i].op) {
    case IR_OP_IF:
        return m->values[sources[0]][0][0] ? i : places[i].end;
    case IR_OP_ELSE:
        return places[i].end;
    case IR_OP_END:
        return m->kernel->instrs[places[i].construct].op == IR_OP_LOOP ? places[i].construct : i;
    case IR_OP_BREAK:
        return m->values[sources[1]][0][0] ? places[sources[0]].end : i;
    case IR_OP_NOP:
    case IR_OP_CONSTANT:
    case IR_OP_VARIABLE:
    case IR_OP_LOOP:
    case IR_OP_BLOCK:
        return i;
    default:
        run_data(m, i);
        return i;
    }
}

bool reference_run(const struct ir_program *kernel, void *arguments, unsigned first_lane,
                   unsigned count)
{
    struct ir_flow flow;
    struct machine m = {kernel, calloc(kernel->instr_count, sizeof *m.values), arguments,
                        first_lane, count};
    assert_non_null(m.values);
    assert_true(ir_analyze_flow(kernel, &flow));
    for (ir_value i = 1; i < kernel->instr_count; i++) {
        for (unsigned lane = 0; lane < count && kernel->instrs[i].op == IR_OP_CONSTANT; lane++)
            m.values[i][0][lane] = kernel->instrs[i].bits;
    }
    for (ir_value i = 1; i < kernel->instr_count && !m.abandoned; i++)
        i = step(&m, flow.places, i);
    free(m.values);
    free(flow.places);
    return !m.abandoned;
}
