/* Stores the outputs of a vertex or geometry shader, with the last stage's clip codes and window
 * coordinates. */
#pragma once

#include "stage.h"

/* `outputs` points at a struct vertex_outputs. The vertex goes to `slot` in the lanes of `mask`;
 * with IR_NONE for both, it goes to the lane's own slot, which is quicker. */
void lower_vertex_outputs(struct stage *stage, const struct output_key *key, ir_value outputs,
                          ir_value slot, ir_value mask);
