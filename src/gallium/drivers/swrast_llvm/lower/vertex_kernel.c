/* The vertex kernel: one lane for each vertex id; fetch, shader, outputs. */
#include "format.h"
#include "vertex_output.h"

#define ARGUMENT(stage, member) \
    LOAD_FIELD((stage)->b, (stage)->arguments, struct vertex_arguments, member)

struct vertex_stage {
    struct stage stage;
    ir_value id;
    ir_value inputs[PIPE_MAX_VERTEX_ELEMENTS][4];
};

static void fetch_element(struct vertex_stage *vertex, unsigned element, struct element_key key)
{
    struct stage *stage = &vertex->stage;
    struct ir_builder *b = stage->b;
    ir_value binding = LOAD_POINTER_FIELD(b, stage->arguments, struct vertex_arguments, elements);
    unsigned place = packed_index(stage->shader->input_mask, element);
    binding = ir_pointer_add(b, binding, ir_int(b, place * sizeof(struct element_binding)));
    ir_value data = LOAD_POINTER_FIELD(b, binding, struct element_binding, data);
    ir_value words[MAX_PIXEL_WORDS], zero = ir_int(b, 0), index = vertex->id;
    if (key.rate == ELEMENT_CONSTANT) {
        for (unsigned i = 0; i < format_words(key.format); i++)
            words[i] = ir_load(b, data, 4 * i);
    } else {
        if (key.rate == ELEMENT_PER_INSTANCE) {
            ir_value divisor = LOAD_FIELD(b, binding, struct element_binding, divisor);
            index = ir_iadd(b, ir_udiv(b, ARGUMENT(stage, instance), divisor),
                            ARGUMENT(stage, first_instance));
        }
        index = ir_isub(b, index, LOAD_FIELD(b, binding, struct element_binding, first));
        ir_value inside = ir_ult(b, index, LOAD_FIELD(b, binding, struct element_binding, count));
        ir_value offset = ir_imul(b, index, LOAD_FIELD(b, binding, struct element_binding, stride));
        lower_load_pixel(b, key.format, data, ir_select(b, inside, offset, zero), words);
        for (unsigned i = 0; i < format_words(key.format); i++)
            words[i] = ir_select(b, inside, words[i], zero);
    }
    lower_unpack(b, key.format, words, vertex->inputs[element]);
}

static ir_value load_vertex_id(const struct stage *stage)
{
    struct ir_builder *b = stage->b;
    return ir_load_lanes(
        b, LOAD_POINTER_FIELD(b, stage->arguments, struct vertex_arguments, vertex_ids), 0);
}

static ir_value system_value(struct vertex_stage *vertex, enum ir_system_value which)
{
    switch (which) {
    case IR_SYSTEM_VERTEX_ID:
        return load_vertex_id(&vertex->stage);
    case IR_SYSTEM_BASE_VERTEX:
        return ARGUMENT(&vertex->stage, base_vertex);
    case IR_SYSTEM_BASE_INSTANCE:
        return ARGUMENT(&vertex->stage, first_instance);
    case IR_SYSTEM_DRAW_ID:
        return ARGUMENT(&vertex->stage, draw_id);
    default:
        return ARGUMENT(&vertex->stage, instance);
    }
}

static bool rewrite(void *data, struct ir_builder *b, const struct ir_instr *instr,
                    const ir_value *sources, ir_value results[4])
{
    struct vertex_stage *vertex = data;
    if (instr->op == IR_OP_LOAD_INPUT)
        results[0] = vertex->inputs[instr->varying.location / 4][instr->varying.location % 4];
    else if (instr->op == IR_OP_LOAD_SYSTEM)
        results[0] = system_value(vertex, instr->number);
    else
        return stage_rewrite(&vertex->stage, instr, sources, results);
    return true;
}

struct ir_program *lower_vertex_kernel(const struct pipe_shader *shader, const void *vertex_key)
{
    const struct vertex_stage_key *key = vertex_key;
    struct vertex_stage vertex;
    if (!stage_begin(&vertex.stage, "vertex", shader, key->samplers))
        return NULL;
    struct ir_builder *b = vertex.stage.b;
    ir_value arguments = vertex.stage.arguments;
    lower_real_lane(&vertex.stage, ARGUMENT(&vertex.stage, lane_count));
    vertex.id = ir_load_lanes(b, LOAD_POINTER_FIELD(b, arguments, struct vertex_arguments, ids), 0);
    FOR_EACH_BIT (element, shader->input_mask)
        fetch_element(&vertex, element, key->elements[element]);
    ir_inline(b, shader->program, rewrite, &vertex);
    lower_vertex_outputs(&vertex.stage, &key->output, IR_NONE, IR_NONE);
    return ir_finish(b);
}
