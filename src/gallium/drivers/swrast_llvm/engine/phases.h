/* Runs kernels that have barriers or atomics, a phase at a time (ir_phases.h). */
#pragma once

#include "engine.h"

struct phased_kernel;

/* Consumes `program`. NULL when memory runs out. */
struct phased_kernel *phased_create(struct ir_program *program);
void phased_release(struct phased_kernel *kernel);
/* `turn` may be NULL. */
bool phased_launch(const struct phased_kernel *kernel, const struct launch_batch *batch,
                   const struct launch_turn *turn, struct engine_scratch *scratch);
