/* The control kernel: one lane for each patch, which runs its invocations in turn. The patch's
 * outputs are variables until the end, so invocations share them without any traffic between
 * lanes, and even a race has one result. */
#include "invocations.h"
#include "vertex_output.h"

#define POINTER_ARGUMENT(stage, member) \
    LOAD_POINTER_FIELD((stage)->b, (stage)->arguments, struct control_arguments, member)
#define ARGUMENT(stage, member) \
    LOAD_FIELD((stage)->b, (stage)->arguments, struct control_arguments, member)

struct control_stage {
    struct stage stage;
    ir_value patch;
    /* Variables by location; IR_NONE where unused. Those of `points` have an element for each. */
    ir_value points[4 * IR_SLOT_COUNT], values[4 * IR_SLOT_COUNT];
};

static unsigned point_count(const struct control_stage *control)
{
    return control->stage.shader->program->modes.tessellation.output_vertices;
}

static void declare_outputs(struct control_stage *control)
{
    const struct ir_program *program = control->stage.shader->program;
    for (uint32_t i = 1; i < program->instr_count; i++) {
        const struct ir_instr *instr = &program->instrs[i];
        if (instr->op != IR_OP_LOAD_PATCH && instr->op != IR_OP_STORE_PATCH)
            continue;
        bool per_point = ir_sources(program, instr)[0] != IR_NONE;
        ir_value *variable =
            &(per_point ? control->points : control->values)[instr->varying.location];
        if (!*variable)
            *variable =
                ir_variable(control->stage.b, IR_TYPE_WORD, per_point ? point_count(control) : 1);
    }
}

static ir_value load_input(struct control_stage *control, ir_value vertex, unsigned location)
{
    struct stage *stage = &control->stage;
    struct ir_builder *b = stage->b;
    const struct varying_layout *layout = &stage->shader->inputs;
    ir_value count = ARGUMENT(stage, patch_vertices), word;
    ir_value slot =
        ir_iadd(b, ir_imul(b, control->patch, count), lower_vertex_index(b, vertex, count));
    ir_gather(b, POINTER_ARGUMENT(stage, inputs),
              ir_imul(b, slot, ir_int(b, layout_stride(layout))),
              4 * layout_index(layout, location), 1, &word);
    return word;
}

static bool rewrite(void *data, struct ir_builder *b, const struct ir_instr *instr,
                    const ir_value *sources, ir_value results[4])
{
    struct control_stage *control = data;
    struct stage *stage = &control->stage;
    switch (instr->op) {
    case IR_OP_LOAD_INPUT:
        results[0] = load_input(control, sources[0], instr->varying.location);
        return true;
    case IR_OP_LOAD_SYSTEM:
        results[0] = instr->number == IR_SYSTEM_PATCH_VERTICES
                         ? ARGUMENT(stage, patch_vertices)
                         : ir_load_lanes(b, POINTER_ARGUMENT(stage, ids), 0);
        return true;
    case IR_OP_LOAD_PATCH:
        results[0] = sources[0]
                         ? ir_load_var(b, control->points[instr->varying.location], sources[0])
                         : ir_get(b, control->values[instr->varying.location]);
        return true;
    case IR_OP_STORE_PATCH:
        if (sources[0])
            ir_store_var(b, control->points[instr->varying.location], sources[0], sources[1]);
        else
            ir_set(b, control->values[instr->varying.location], sources[1]);
        return true;
    default:
        return stage_rewrite(stage, instr, sources, results);
    }
}

static void store_outputs(struct control_stage *control, const struct vertex_stage_key *key)
{
    struct stage *stage = &control->stage;
    struct ir_builder *b = stage->b;
    unsigned stride = layout_stride(&key->output.layout);
    lower_record(b, &key->patch_layout, control->values, ir_int(b, 0),
                 POINTER_ARGUMENT(stage, values), layout_stride(&key->patch_layout));
    struct counted_loop loop = counted_loop_begin(b, point_count(control));
    ir_value point = ir_pointer_add(b, POINTER_ARGUMENT(stage, points),
                                    ir_imul(b, loop.index, ir_int(b, stride)));
    lower_record(b, &key->output.layout, control->points, loop.index, point,
                 point_count(control) * stride);
    counted_loop_end(b, &loop);
}

struct ir_program *lower_control_kernel(const struct pipe_shader *shader, const void *control_key)
{
    const struct vertex_stage_key *key = control_key;
    struct control_stage control = {0};
    struct stage *stage = &control.stage;
    struct ir_program *whole_patch = serialize_invocations(shader->program);
    if (!whole_patch || !stage_begin(stage, "control", shader, key->samplers)) {
        ir_free(whole_patch);
        return NULL;
    }
    control.patch = lower_real_lane(stage, ARGUMENT(stage, lane_count));
    declare_outputs(&control);
    ir_inline(stage->b, whole_patch, rewrite, &control);
    ir_free(whole_patch);
    store_outputs(&control, key);
    return ir_finish(stage->b);
}
