#include "discard_gate.h"

#include "ir_builder.h"
#include "ir_eval.h"
#include "ir_op_info.h"

#include <stdlib.h>

enum { MAX_GATE_INSTRUCTIONS = 96 };

/* What the gate knows of one of the shader's instructions. */
struct knowledge {
    ir_value value;     /* IR_NONE unless the uniforms decide it */
    ir_value can_be[2]; /* of a bool: false, and true, in some lane */
    ir_value parent;    /* of an if, loop or block: the one around it, */
    ir_value reached;   /* and whether any lane can get inside */
};

static ir_value copy_if_uniform(struct ir_builder *b, const struct ir_program *shader,
                                const struct knowledge *known, const struct ir_instr *instr)
{
    ir_value sources[3] = {IR_NONE};
    if (instr->op != IR_OP_CONSTANT && instr->op != IR_OP_LOAD_BUFFER &&
        instr->op != IR_OP_SELECT && !ir_op_is_alu(instr->op))
        return IR_NONE;
    for (unsigned i = 0; i < instr->source_count; i++) {
        sources[i] = known[ir_sources(shader, instr)[i]].value;
        if (!sources[i])
            return IR_NONE;
    }
    return ir_emit(b, instr, sources);
}

static ir_value bool_can_be(struct ir_builder *b, const struct ir_program *shader,
                            const struct knowledge *known, ir_value at, bool truth)
{
    enum ir_op op = shader->instrs[at].op;
    if (known[at].value)
        return truth ? known[at].value : ir_bnot(b, known[at].value);
    if (op == IR_OP_BNOT)
        return known[ir_source(shader, at, 0)].can_be[!truth];
    if (op != IR_OP_BAND && op != IR_OP_BOR)
        return ir_bool(b, true);
    bool needs_both = (op == IR_OP_BAND) == truth;
    return (needs_both ? ir_band : ir_bor)(b, known[ir_source(shader, at, 0)].can_be[truth],
                                           known[ir_source(shader, at, 1)].can_be[truth]);
}

/* Breaks are ignored, which can only make more code seem reachable. */
static ir_value any_discard_reachable(struct ir_builder *b, const struct ir_program *shader,
                                      struct knowledge *known)
{
    ir_value discards = ir_bool(b, false), open = IR_NONE;
    known[open].reached = ir_bool(b, true);
    for (ir_value at = 1; at < shader->instr_count; at++) {
        const struct ir_instr *instr = &shader->instrs[at];
        known[at].value = copy_if_uniform(b, shader, known, instr);
        for (unsigned truth = 0; instr->type == IR_TYPE_BOOL && truth < 2; truth++)
            known[at].can_be[truth] = bool_can_be(b, shader, known, at, truth);

        ir_value reached = known[open].reached;
        if (instr->op == IR_OP_IF || instr->op == IR_OP_DISCARD)
            reached = ir_band(b, reached, known[ir_source(shader, at, 0)].can_be[true]);
        if (instr->op == IR_OP_DISCARD) {
            discards = ir_bor(b, discards, reached);
        } else if (ir_op_opens_construct(instr->op)) {
            known[at].parent = open;
            known[at].reached = reached;
            open = at;
        } else if (instr->op == IR_OP_ELSE) {
            known[open].reached = ir_band(b, known[known[open].parent].reached,
                                          known[ir_source(shader, open, 0)].can_be[false]);
        } else if (instr->op == IR_OP_END) {
            open = known[open].parent;
        }
    }
    return discards;
}

struct ir_program *discard_gate_create(const struct ir_program *shader)
{
    struct knowledge *known = calloc(shader->instr_count, sizeof *known);
    struct ir_builder *b = known ? ir_begin(IR_STAGE_FRAGMENT, "discard gate") : NULL;
    struct ir_program *gate = NULL;
    if (b) {
        ir_value discards = any_discard_reachable(b, shader, known);
        bool useless = ir_is_constant(b, discards, NULL);
        ir_discard_if(b, discards);
        gate = ir_optimize(ir_finish(b));
        if (gate && (useless || gate->instr_count > MAX_GATE_INSTRUCTIONS)) {
            ir_free(gate);
            gate = NULL;
        }
    }
    free(known);
    return gate;
}

static uint32_t read_word(const struct pipe_shader *shader, const struct buffer_binding *buffers,
                          unsigned number, uint32_t offset)
{
    const struct buffer_binding *buffer = &buffers[packed_index(shader->usage.buffers, number)];
    const struct buffer_reads *reads = &shader->buffer_reads[number];
    uint32_t word = 0;
    if (window_holds_word(reads->fixed, offset))
        memcpy(&word, buffer->data + offset, sizeof word);
    else if (window_holds_word(reads->indexed, offset) && offset <= buffer->size - sizeof word)
        memcpy(&word, buffer->indexed + offset, sizeof word);
    return word;
}

bool shader_may_discard(const struct pipe_shader *shader, const struct buffer_binding *buffers)
{
    if (!shader || !shader->discard_gate)
        return shader && shader->usage.discards;
    const struct ir_program *gate = shader->discard_gate;
    uint64_t values[MAX_GATE_INSTRUCTIONS];
    for (ir_value at = 1; at < gate->instr_count; at++) {
        const struct ir_instr *instr = &gate->instrs[at];
        uint64_t x[3] = {0};
        for (unsigned i = 0; i < instr->source_count; i++)
            x[i] = values[ir_sources(gate, instr)[i]];
        if (instr->op == IR_OP_DISCARD)
            return x[0];
        if (instr->op == IR_OP_CONSTANT)
            values[at] = instr->bits;
        else if (instr->op == IR_OP_LOAD_BUFFER)
            values[at] = read_word(shader, buffers, instr->imm[0], x[0]);
        else if (instr->op == IR_OP_SELECT || ir_op_is_alu(instr->op))
            values[at] = ir_eval(instr->op, x[0], x[1], x[2]);
        else
            break;
    }
    return true;
}
