/* Cuts a kernel into stages.
 *
 * One vector's way through a kernel is mostly a single chain of dependent instructions, longer than
 * the CPU can look ahead, so run from end to end it leaves most execution units idle. Instead each
 * stage loops over a batch of vectors before the next stage begins, and the CPU overlaps its
 * iterations. What later stages need is carried in memory, so cuts go where few values are live.
 * No cut lies inside a loop, or within the life of an array. */
#pragma once

#include "plan.h"

struct stage_entry {
    uint32_t stage; /* of the instruction; never less than the one before */
    /* A value's life runs from its definition, and a variable's from its first use. */
    ir_value first, last;
};

/* One entry for each instruction, to be freed with free(). NULL when memory runs out. */
struct stage_entry *cut_into_stages(const struct ir_program *program,
                                    const struct plan_entry *plan);
