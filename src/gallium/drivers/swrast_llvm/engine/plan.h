/* What both engines need to know of a kernel's shape.
 *
 * A value is hoisted if it is the same for the whole launch and safe to compute before any lane
 * runs. Arithmetic is total, so it always is. A load is safe unless a uniform branch may guard it;
 * a branch on IR_OP_ANY guards nothing, as an engine may always take it. */
#pragma once

#include "ir.h"

struct plan_entry {
    /* For an if, its else or end; for an else, loop or block, its end; for an end, the if, else,
     * loop or block that it closes. */
    ir_value partner;
    bool hoisted;
};

/* One entry for each instruction, to be freed with free(). NULL when memory runs out. */
struct plan_entry *plan_kernel(const struct ir_program *program);

static inline bool op_is_alu(enum ir_op op)
{
    return op > IR_OP_CONSTANT && op <= IR_OP_QUAD_PERMUTE;
}
