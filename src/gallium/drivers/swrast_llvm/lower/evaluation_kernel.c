/* The evaluation kernel: one lane for each vertex of the domain. The lanes of a quad belong to one
 * patch, so its inputs come in rows, and need no gathering. */
#include "vertex_output.h"

#define POINTER_ARGUMENT(stage, member) \
    LOAD_POINTER_FIELD((stage)->b, (stage)->arguments, struct evaluation_arguments, member)
#define ARGUMENT(stage, member) \
    LOAD_FIELD((stage)->b, (stage)->arguments, struct evaluation_arguments, member)
#define QUAD_FIELD(evaluation, member) \
    LOAD_FIELD((evaluation)->stage.b, (evaluation)->quad, struct patch_quad, member)

struct evaluation_stage {
    struct stage stage;
    ir_value quad; /* points at a struct patch_quad */
    ir_value coords[3];
};

static ir_value load_from_row(struct ir_builder *b, ir_value record, unsigned word)
{
    return quad_lane(b, ir_load_quad(b, record, 4 * (word - word % 4)), word % 4);
}

static ir_value load_input(struct evaluation_stage *evaluation, ir_value vertex, unsigned location)
{
    struct stage *stage = &evaluation->stage;
    struct ir_builder *b = stage->b;
    const struct varying_layout *layout = &stage->shader->inputs;
    ir_value points = POINTER_ARGUMENT(stage, points), word;
    ir_value offset = ir_imul(b, lower_vertex_index(b, vertex, ARGUMENT(stage, patch_vertices)),
                              ir_int(b, layout_stride(layout)));
    if (!vertex || ir_is_constant(b, vertex, NULL)) {
        ir_value point =
            ir_pointer_add(b, ir_pointer_add(b, points, offset), QUAD_FIELD(evaluation, points));
        return load_from_row(b, point, layout_index(layout, location));
    }
    ir_gather(b, points, ir_iadd(b, QUAD_FIELD(evaluation, points), offset),
              4 * layout_index(layout, location), 1, &word);
    return word;
}

static ir_value load_patch_value(struct evaluation_stage *evaluation, unsigned location)
{
    struct stage *stage = &evaluation->stage;
    ir_value values =
        ir_pointer_add(stage->b, POINTER_ARGUMENT(stage, values), QUAD_FIELD(evaluation, values));
    return load_from_row(stage->b, values, layout_index(&stage->shader->patch_inputs, location));
}

static ir_value system_value(struct evaluation_stage *evaluation, enum ir_system_value which)
{
    if (which - IR_SYSTEM_TESS_COORD < ARRAY_SIZE(evaluation->coords))
        return evaluation->coords[which - IR_SYSTEM_TESS_COORD];
    return which == IR_SYSTEM_PATCH_VERTICES ? ARGUMENT(&evaluation->stage, patch_vertices)
                                             : QUAD_FIELD(evaluation, id);
}

static bool rewrite(void *data, struct ir_builder *b, const struct ir_instr *instr,
                    const ir_value *sources, ir_value results[4])
{
    struct evaluation_stage *evaluation = data;
    if (instr->op == IR_OP_LOAD_INPUT)
        results[0] = load_input(evaluation, sources[0], instr->varying.location);
    else if (instr->op == IR_OP_LOAD_PATCH)
        results[0] = load_patch_value(evaluation, instr->varying.location);
    else if (instr->op == IR_OP_LOAD_SYSTEM)
        results[0] = system_value(evaluation, instr->number);
    else
        return stage_rewrite(&evaluation->stage, instr, sources, results);
    return true;
}

static void load_lane(struct evaluation_stage *evaluation)
{
    struct stage *stage = &evaluation->stage;
    struct ir_builder *b = stage->b;
    ir_value *coords = evaluation->coords, batch = POINTER_ARGUMENT(stage, batch);
    ir_value quads = ir_pointer_add(b, batch, ir_int(b, offsetof(struct domain_batch, quads)));
    evaluation->quad = ir_pointer_add(
        b, quads, ir_imul(b, ir_quad_index(b), ir_int(b, sizeof(struct patch_quad))));
    stage->real = ir_ult(b, ir_lane_index(b), QUAD_FIELD(evaluation, end));
    coords[0] = ir_load_lanes(b, batch, offsetof(struct domain_batch, u));
    coords[1] = ir_load_lanes(b, batch, offsetof(struct domain_batch, v));
    coords[2] = stage->shader->program->modes.tessellation.domain == IR_DOMAIN_TRIANGLES
                    ? ir_fsub(b, ir_fsub(b, ir_float(b, 1), coords[0]), coords[1])
                    : ir_float(b, 0);
}

struct ir_program *lower_evaluation_kernel(const struct pipe_shader *shader,
                                           const void *evaluation_key)
{
    const struct vertex_stage_key *key = evaluation_key;
    struct evaluation_stage evaluation;
    struct stage *stage = &evaluation.stage;
    if (!stage_begin(stage, "evaluation", shader, key->samplers))
        return NULL;
    load_lane(&evaluation);
    ir_inline(stage->b, shader->program, rewrite, &evaluation);
    lower_vertex_outputs(stage, &key->output, IR_NONE, IR_NONE);
    return ir_finish(stage->b);
}
