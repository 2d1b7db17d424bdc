/* The geometry shader kernel: one lane for each invocation, with room for all it may emit. */
#include "vertex_output.h"

#define POINTER_ARGUMENT(stage, member) \
    LOAD_POINTER_FIELD((stage)->b, (stage)->arguments, struct geometry_arguments, member)
#define ARGUMENT(stage, member) \
    LOAD_FIELD((stage)->b, (stage)->arguments, struct geometry_arguments, member)

struct geometry_stage {
    struct stage stage;
    const struct vertex_stage_key *key;
    const struct ir_geometry_info *info;
    ir_value primitive, invocation;
    ir_value emitted, continues_strip; /* variables */
};

static ir_value gather_word(struct ir_builder *b, ir_value array, ir_value index)
{
    ir_value word;
    ir_gather(b, array, ir_imul(b, index, ir_int(b, 4)), 0, 1, &word);
    return word;
}

static ir_value load_input(struct geometry_stage *geometry, ir_value vertex, unsigned location)
{
    struct stage *stage = &geometry->stage;
    struct ir_builder *b = stage->b;
    const struct varying_layout *layout = &stage->shader->inputs;
    ir_value corner = lower_vertex_index(b, vertex, ir_int(b, geometry->info->input));
    ir_value index =
        ir_iadd(b, ir_imul(b, corner, ir_int(b, PRIMITIVE_CAPACITY)), geometry->primitive);
    ir_value slot = gather_word(b, POINTER_ARGUMENT(stage, corners), index), word;
    ir_gather(b, POINTER_ARGUMENT(stage, inputs),
              ir_imul(b, slot, ir_int(b, layout_stride(layout))),
              4 * layout_index(layout, location), 1, &word);
    return word;
}

/* Only the first stream has strips: a shader that uses the others emits points. */
static void emit_vertex(struct geometry_stage *geometry, unsigned stream)
{
    struct stage *stage = &geometry->stage;
    struct ir_builder *b = stage->b;
    ir_value limit = ir_int(b, geometry->info->max_vertices), count = ir_get(b, geometry->emitted);
    ir_value fits = ir_band(b, ir_ult(b, count, limit), stage->real);
    ir_value slot = ir_iadd(b, ir_imul(b, ir_lane_index(b), limit), count);
    ir_value tag =
        stream ? ir_int(b, stream << TAG_STREAM_SHIFT) : ir_get(b, geometry->continues_strip);
    lower_vertex_outputs(stage, &geometry->key->output, slot, fits);
    ir_scatter(b, POINTER_ARGUMENT(stage, tags), ir_imul(b, slot, ir_int(b, 4)), 0, tag, fits);
    ir_set(b, geometry->continues_strip, ir_int(b, stream ? 0 : TAG_CONTINUES_STRIP));
    ir_set(b, geometry->emitted, ir_iadd(b, count, bits_if(b, fits, 1)));
}

static bool rewrite(void *data, struct ir_builder *b, const struct ir_instr *instr,
                    const ir_value *sources, ir_value results[4])
{
    struct geometry_stage *geometry = data;
    switch (instr->op) {
    case IR_OP_LOAD_INPUT:
        results[0] = load_input(geometry, sources[0], instr->varying.location);
        return true;
    case IR_OP_LOAD_SYSTEM:
        results[0] =
            instr->number == IR_SYSTEM_INVOCATION_ID
                ? geometry->invocation
                : gather_word(b, POINTER_ARGUMENT(&geometry->stage, ids), geometry->primitive);
        return true;
    case IR_OP_EMIT_VERTEX:
        emit_vertex(geometry, instr->number);
        return true;
    case IR_OP_END_PRIMITIVE:
        if (instr->number == 0)
            ir_set(b, geometry->continues_strip, ir_int(b, 0));
        return true;
    default:
        return stage_rewrite(&geometry->stage, instr, sources, results);
    }
}

struct ir_program *lower_geometry_kernel(const struct pipe_shader *shader, const void *key)
{
    struct geometry_stage geometry = {.key = key, .info = &shader->program->modes.geometry};
    struct stage *stage = &geometry.stage;
    if (!stage_begin(stage, "geometry", shader, geometry.key->samplers))
        return NULL;
    struct ir_builder *b = stage->b;
    ir_value invocations = ir_int(b, MAX(geometry.info->invocations, 1));
    ir_value number =
        ir_iadd(b, lower_real_lane(stage, ARGUMENT(stage, lane_count)), ARGUMENT(stage, first));
    geometry.primitive = ir_udiv(b, number, invocations);
    geometry.invocation = ir_urem(b, number, invocations);
    geometry.emitted = ir_variable(b, IR_TYPE_WORD, 1);
    geometry.continues_strip = ir_variable(b, IR_TYPE_WORD, 1);
    ir_inline(b, shader->program, rewrite, &geometry);
    ir_store_lanes(b, POINTER_ARGUMENT(stage, emitted), 0, ir_get(b, geometry.emitted),
                   ir_bool(b, true));
    return ir_finish(b);
}
