/* Whether a shader can tell in which order its invocations run.
 *
 * Most cannot: they write apart from each other, or use integer atomics that commute and ignore the
 * result. The others take turns in the canonical order, which is what makes their results repeat.
 */
#pragma once

#include "ir.h"

enum shader_order {
    ORDER_NONE,
    ORDER_IN_PIXEL, /* a fragment meets only those of its own pixel */
    ORDER_TOTAL,
};

/* ORDER_TOTAL, too, when memory runs out. */
enum shader_order shader_order_of(const struct ir_program *shader);
