/* The compute kernel: one lane for each invocation of a work group, or of a few small ones. */
#include "stage.h"

#define ARGUMENT(stage, member, index)      \
    ir_load((stage)->b, (stage)->arguments, \
            offsetof(struct compute_arguments, member) + 4 * (index))

enum { MIN_LAUNCH_LANES = 64, PACKED_LAUNCH_LANES = 256, MAX_PACKED_SHARED_WORDS = 8192 };

struct compute_stage {
    struct stage stage;
    ir_value group; /* within the launch */
    ir_value local_index;
};

uint32_t compute_group_lanes(const struct pipe_shader *shader)
{
    const uint16_t *size = shader->program->modes.compute.group_size;
    return (uint32_t)size[0] * size[1] * size[2];
}

/* A group that takes turns runs alone, so that it can wait for an earlier one. */
uint32_t compute_groups_in_launch(const struct pipe_shader *shader)
{
    uint32_t lanes = compute_group_lanes(shader);
    uint32_t shared_words = MAX(shader->program->modes.compute.shared_words, 1);
    if (lanes >= MIN_LAUNCH_LANES || shader->order != ORDER_NONE)
        return 1;
    return CLAMP(MAX_PACKED_SHARED_WORDS / shared_words, 1, PACKED_LAUNCH_LANES / lanes);
}

static ir_value local_id(struct compute_stage *compute, unsigned axis)
{
    struct ir_builder *b = compute->stage.b;
    const uint16_t *size = compute->stage.shader->program->modes.compute.group_size;
    uint32_t below = 1, above = 1;
    for (unsigned i = 0; i < 3; i++) {
        below *= i < axis ? size[i] : 1;
        above *= i > axis ? size[i] : 1;
    }
    if (size[axis] == 1)
        return ir_int(b, 0);
    ir_value id = ir_udiv(b, compute->local_index, ir_int(b, below));
    return above > 1 ? ir_urem(b, id, ir_int(b, size[axis])) : id;
}

static ir_value system_value(struct compute_stage *compute, unsigned which)
{
    struct stage *stage = &compute->stage;
    if (which >= IR_SYSTEM_GROUP_COUNT && which < IR_SYSTEM_GROUP_COUNT + 3)
        return ARGUMENT(stage, group_count, which - IR_SYSTEM_GROUP_COUNT);
    if (which == IR_SYSTEM_GROUP_ID)
        return ir_iadd(stage->b, ARGUMENT(stage, first_group, 0), compute->group);
    if (which > IR_SYSTEM_GROUP_ID && which < IR_SYSTEM_GROUP_ID + 3)
        return ARGUMENT(stage, first_group, which - IR_SYSTEM_GROUP_ID);
    if (which >= IR_SYSTEM_LOCAL_ID && which < IR_SYSTEM_LOCAL_ID + 3)
        return local_id(compute, which - IR_SYSTEM_LOCAL_ID);
    return compute->local_index;
}

static bool rewrite(void *data, struct ir_builder *b, const struct ir_instr *instr,
                    const ir_value *sources, ir_value results[4])
{
    struct compute_stage *compute = data;
    if (instr->op != IR_OP_LOAD_SYSTEM)
        return stage_rewrite(&compute->stage, instr, sources, results);
    results[0] = system_value(compute, instr->imm[0]);
    return true;
}

struct ir_program *lower_compute_kernel(const struct pipe_shader *shader, const void *compute_key)
{
    const struct compute_key *key = compute_key;
    struct compute_stage compute;
    struct stage *stage = &compute.stage;
    if (!stage_begin(stage, "compute", shader, key->samplers))
        return NULL;
    struct ir_builder *b = stage->b;
    uint32_t lanes = compute_group_lanes(shader);
    bool packed = compute_groups_in_launch(shader) > 1;
    ir_value lane = ir_lane_index(b);
    compute.group = packed ? ir_udiv(b, lane, ir_int(b, lanes)) : ir_int(b, 0);
    compute.local_index = packed ? ir_urem(b, lane, ir_int(b, lanes)) : lane;
    stage->shared_start =
        ir_imul(b, compute.group, ir_int(b, 4 * shader->program->modes.compute.shared_words));

    /* Padding lanes would read zeros, and might loop for ever on them. */
    bool padded = lanes % ENGINE_LANE_MULTIPLE;
    ir_push_if(b, padded ? ir_ult(b, lane, ARGUMENT(stage, lane_count, 0)) : ir_bool(b, true));
    ir_inline(b, shader->program, rewrite, &compute);
    ir_pop(b);
    return ir_finish(b);
}
