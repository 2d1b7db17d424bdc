/* Cuts a kernel into stages.
 *
 * One vector's way through a kernel is mostly a single chain of dependent instructions, longer than
 * the CPU can look ahead, so run from end to end it leaves most execution units idle. Instead each
 * stage loops over a batch of vectors before the next stage begins, and the CPU overlaps its
 * iterations. What later stages need is carried in memory, so cuts go where few values are live.
 * No cut lies inside a loop, or within the life of an array, unless that is very long.
 *
 * LLVM's time grows faster than a function's length, so a long kernel's stages are grouped into
 * parts, each of which becomes a function. A loop that is cut begins a part, and so does its `end`.
 * A call ends one, so whatever holds a call is cut.
 */
#pragma once

#include "plan.h"

/* Roughly in micro-operations. */
enum { PART_WEIGHT = 1024 };

struct stage_entry {
    uint32_t stage, part; /* of the instruction; never less than the one before */
    /* A value's life runs from its definition, and a variable's from its first use. It takes
     * in the whole of each cut loop whose next trip may need it. */
    ir_value first, last;
    ir_value cut_loop; /* the innermost around the instruction */
    bool is_cut;       /* of a loop, and of its end */
};

/* One entry for each instruction, to be freed with free(). NULL when memory runs out. */
struct stage_entry *cut_into_stages(const struct ir_program *program,
                                    const struct plan_entry *plan);
