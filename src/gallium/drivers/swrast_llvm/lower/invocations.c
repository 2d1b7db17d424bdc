#include "invocations.h"

#include "stage.h"

#include <stdlib.h>

struct value {
    uint32_t phase;
    bool outlives_phase;
    ir_value copy;  /* in the new program */
    ir_value saved; /* the variable that holds it, if it outlives its phase */
};

struct serializer {
    struct ir_builder *b;
    const struct ir_program *shader;
    struct value *values;
    ir_value *open; /* the constructs around the current instruction */
    uint32_t depth;
    struct counted_loop loop; /* over the invocations */
};

static void track_constructs(struct serializer *s, ir_value at)
{
    enum ir_op op = s->shader->instrs[at].op;
    if (op == IR_OP_IF || op == IR_OP_LOOP || op == IR_OP_BLOCK)
        s->open[s->depth++] = at;
    else if (op == IR_OP_END)
        s->depth--;
}

/* A `return` after the barrier puts a block around it. */
static bool is_outside_control_flow(const struct serializer *s)
{
    for (uint32_t i = 0; i < s->depth; i++)
        if (s->shader->instrs[s->open[i]].op != IR_OP_BLOCK)
            return false;
    return true;
}

static void find_phases(struct serializer *s)
{
    for (ir_value at = 1, phase = 0; at < s->shader->instr_count; at++) {
        const struct ir_instr *instr = &s->shader->instrs[at];
        track_constructs(s, at);
        phase += instr->op == IR_OP_BARRIER && is_outside_control_flow(s);
        s->values[at].phase = phase;
        for (unsigned i = 0; i < instr->source_count; i++) {
            ir_value source = ir_sources(s->shader, instr)[i];
            const struct ir_instr *origin = &s->shader->instrs[source];
            s->values[source].outlives_phase |= s->values[source].phase < phase &&
                                                origin->type != IR_TYPE_VOID &&
                                                origin->op != IR_OP_CONSTANT;
        }
    }
}

static uint32_t invocation_count(const struct serializer *s)
{
    return s->shader->modes.tessellation.output_vertices;
}

static void begin_phase(struct serializer *s)
{
    s->loop = counted_loop_begin(s->b, invocation_count(s));
    for (uint32_t i = 0; i < s->depth; i++)
        s->values[s->open[i]].copy = ir_push_block(s->b);
}

static void end_phase(struct serializer *s)
{
    for (uint32_t i = 0; i < s->depth; i++)
        ir_pop(s->b);
    counted_loop_end(s->b, &s->loop);
}

static ir_value use(struct serializer *s, ir_value source, uint32_t phase)
{
    const struct value *value = &s->values[source];
    return value->saved && value->phase < phase ? ir_load_var(s->b, value->saved, s->loop.index)
                                                : value->copy;
}

static ir_value own_element(struct serializer *s, ir_value variable, ir_value index)
{
    struct ir_builder *b = s->b;
    uint32_t length = s->shader->instrs[variable].variable.length;
    return ir_iadd(b, ir_imul(b, s->loop.index, ir_int(b, length)),
                   ir_umin(b, index, ir_int(b, length - 1)));
}

static ir_value copy_instruction(struct serializer *s, ir_value at)
{
    struct ir_instr instr = s->shader->instrs[at];
    const ir_value *old_sources = ir_sources(s->shader, &instr);
    ir_value sources[IR_MAX_SOURCES] = {0};
    for (unsigned i = 0; i < instr.source_count; i++)
        sources[i] = use(s, old_sources[i], s->values[at].phase);
    if (instr.op == IR_OP_LOAD_SYSTEM && instr.number == IR_SYSTEM_INVOCATION_ID)
        return s->loop.index;
    if (instr.op == IR_OP_VARIABLE)
        instr.variable.length *= invocation_count(s);
    if (instr.op == IR_OP_LOAD_VAR || instr.op == IR_OP_STORE_VAR)
        sources[1] = own_element(s, old_sources[0], sources[1]);
    return instr.op == IR_OP_BARRIER ? IR_NONE : ir_emit(s->b, &instr, sources);
}

static void copy_phases(struct serializer *s)
{
    begin_phase(s);
    for (ir_value at = 1; at < s->shader->instr_count; at++) {
        struct value *value = &s->values[at];
        if (value->phase != value[-1].phase) {
            end_phase(s);
            begin_phase(s);
        }
        track_constructs(s, at);
        value->copy = copy_instruction(s, at);
        if (value->outlives_phase) {
            value->saved = ir_variable(s->b, s->shader->instrs[at].type, invocation_count(s));
            ir_store_var(s->b, value->saved, s->loop.index, value->copy);
        }
    }
    end_phase(s);
}

struct ir_program *serialize_invocations(const struct ir_program *shader)
{
    struct serializer s = {
        .shader = shader,
        .values = calloc(shader->instr_count, sizeof *s.values),
        .open = calloc(shader->instr_count, sizeof *s.open),
    };
    s.b = s.values && s.open ? ir_begin(shader->stage, shader->name) : NULL;
    if (s.b) {
        find_phases(&s);
        copy_phases(&s);
    }
    free(s.values);
    free(s.open);
    return s.b ? ir_finish(s.b) : NULL;
}
