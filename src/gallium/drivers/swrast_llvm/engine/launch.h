/* What either engine is given to run. Compiled code addresses it by offsetof. */
#pragma once

#include "ir_loop_budget.h"

#include <math.h>

struct launch {
    const void *arguments;
    uint32_t first_lane, end_lane; /* multiples of ENGINE_LANE_MULTIPLE, and not equal */
    uint32_t loop_budget;
    /* The C library's, for compiled code on a CPU that lacks the instruction. */
    double (*fma)(double, double, double);
};

static inline struct launch launch_of(const void *arguments, uint32_t lane_count)
{
    return (struct launch){arguments, 0, lane_count, IR_FULL_LOOP_BUDGET, fma};
}
