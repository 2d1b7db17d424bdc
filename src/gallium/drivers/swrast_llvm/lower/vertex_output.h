/* What the kernels before the rasterizer share: above all storing a vertex's outputs, with the last
 * stage's clip codes and window coordinates. */
#pragma once

#include "stage.h"

/* The arguments start with a struct vertex_stage_arguments. The vertex goes to `slot` in the lanes
 * of `mask`; with IR_NONE for both, it goes to the lane's own slot, which is quicker. */
void lower_vertex_outputs(struct stage *stage, const struct output_key *key, ir_value slot,
                          ir_value mask);
/* Stores element `index` of the layout's variables, which go by location, at `base` plus `stride`
 * for each lane. IR_NONE stands for zero. */
void lower_record(struct ir_builder *b, const struct varying_layout *layout,
                  const ir_value *variables, ir_value index, ir_value base, uint32_t stride);

/* Makes the lanes from `count` on padding. Returns the lane's index, or for those the last real
 * one, whose inputs they can read. */
static inline ir_value lower_real_lane(struct stage *stage, ir_value count)
{
    struct ir_builder *b = stage->b;
    stage->real = ir_ult(b, ir_lane_index(b), count);
    return ir_umin(b, ir_lane_index(b), ir_isub(b, count, ir_int(b, 1)));
}

/* Which of a primitive's `count` vertices IR_OP_LOAD_INPUT reads. */
static inline ir_value lower_vertex_index(struct ir_builder *b, ir_value vertex, ir_value count)
{
    return vertex ? ir_umin(b, vertex, ir_isub(b, count, ir_int(b, 1))) : ir_int(b, 0);
}
