/* The geometry shader kernel: one lane for each input primitive, with room for all it may emit. */
#include "vertex_output.h"

#define POINTER_ARGUMENT(stage, member) \
    LOAD_POINTER_FIELD((stage)->b, (stage)->arguments, struct geometry_arguments, member)
#define ARGUMENT(stage, member) \
    LOAD_FIELD((stage)->b, (stage)->arguments, struct geometry_arguments, member)

struct geometry_stage {
    struct stage stage;
    const struct geometry_key *key;
    ir_value emitted, continues_strip; /* variables */
};

static ir_value load_input(struct geometry_stage *geometry, ir_value corner, unsigned location)
{
    struct stage *stage = &geometry->stage;
    struct ir_builder *b = stage->b;
    const struct varying_layout *layout = &geometry->key->inputs;
    ir_value slot, word;
    corner = corner ? corner : ir_int(b, 0);
    corner = ir_umin(b, corner, ir_int(b, stage->shader->program->modes.geometry.input - 1));
    ir_value index =
        ir_iadd(b, ir_imul(b, corner, ir_int(b, PRIMITIVE_CAPACITY)), ir_lane_index(b));
    ir_gather(b, POINTER_ARGUMENT(stage, corners), ir_imul(b, index, ir_int(b, 4)), 0, 1, &slot);
    ir_gather(b, POINTER_ARGUMENT(stage, inputs),
              ir_imul(b, slot, ir_int(b, layout_stride(layout))),
              4 * layout_index(layout, location), 1, &word);
    return word;
}

static void emit_vertex(struct geometry_stage *geometry)
{
    struct stage *stage = &geometry->stage;
    struct ir_builder *b = stage->b;
    unsigned max_vertices = stage->shader->program->modes.geometry.max_vertices;
    ir_value count = ir_get(b, geometry->emitted), lane = ir_lane_index(b);
    ir_value fits = ir_band(b, ir_ult(b, count, ir_int(b, max_vertices)),
                            ir_ult(b, lane, ARGUMENT(stage, lane_count)));
    ir_value slot = ir_iadd(b, ir_imul(b, lane, ir_int(b, max_vertices)), count);
    ir_value outputs = ir_pointer_add(b, stage->arguments,
                                      ir_int(b, offsetof(struct geometry_arguments, outputs)));
    lower_vertex_outputs(stage, &geometry->key->output, outputs, slot, fits);
    ir_scatter(b, POINTER_ARGUMENT(stage, continues_strip), ir_imul(b, slot, ir_int(b, 4)), 0,
               ir_get(b, geometry->continues_strip), fits);
    ir_set(b, geometry->continues_strip, ir_int(b, 1));
    ir_set(b, geometry->emitted, ir_iadd(b, count, bits_if(b, fits, 1)));
}

static bool rewrite(void *data, struct ir_builder *b, const struct ir_instr *instr,
                    const ir_value *sources, ir_value results[4])
{
    struct geometry_stage *geometry = data;
    switch (instr->op) {
    case IR_OP_LOAD_INPUT:
        results[0] =
            load_input(geometry, instr->source_count ? sources[0] : IR_NONE, instr->imm[0]);
        return true;
    case IR_OP_LOAD_SYSTEM:
        results[0] = ir_iadd(b, ARGUMENT(&geometry->stage, first_primitive), ir_lane_index(b));
        return true;
    case IR_OP_EMIT_VERTEX:
        emit_vertex(geometry);
        return true;
    case IR_OP_END_PRIMITIVE:
        ir_set(b, geometry->continues_strip, ir_int(b, 0));
        return true;
    default:
        return stage_rewrite(&geometry->stage, instr, sources, results);
    }
}

struct ir_program *lower_geometry_kernel(const struct pipe_shader *shader, const void *key)
{
    struct geometry_stage geometry = {.key = key};
    if (!stage_begin(&geometry.stage, "geometry", shader, geometry.key->samplers))
        return NULL;
    struct ir_builder *b = geometry.stage.b;
    geometry.emitted = ir_variable(b, IR_TYPE_WORD, 1);
    geometry.continues_strip = ir_variable(b, IR_TYPE_WORD, 1);
    ir_inline(b, shader->program, rewrite, &geometry);
    ir_store_lanes(b, POINTER_ARGUMENT(&geometry.stage, emitted), 0, ir_get(b, geometry.emitted),
                   ir_bool(b, true));
    return ir_finish(b);
}
