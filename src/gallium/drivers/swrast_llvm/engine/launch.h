/* What either engine is given to run. Compiled code addresses it by offsetof. */
#pragma once

#include "ir_calls.h"
#include "ir_loop_budget.h"

#include <math.h>

struct launch;

/* How a kernel with functions (ir_calls.h) calls them. */
struct launch_calls {
    /* Runs one on the frame's first `lanes`, unless the frame's pointer is NULL, and makes it so.
     * False if the launch has to be abandoned. */
    bool (*call)(const struct launch *caller, uint32_t function, uint32_t lanes);
    struct ir_call_frame *frame;
};

struct launch {
    const void *arguments;
    uint32_t first_lane, end_lane; /* multiples of ENGINE_LANE_MULTIPLE, and not equal */
    uint32_t loop_budget;
    /* The C library's, for compiled code on a CPU that lacks the instruction. */
    double (*fma)(double, double, double);
    struct launch_calls *calls; /* or NULL */
};

static inline struct launch launch_of(const void *arguments, uint32_t lane_count)
{
    return (struct launch){arguments, 0, lane_count, IR_FULL_LOOP_BUDGET, fma};
}
