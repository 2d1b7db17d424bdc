/* What the trips of loops cost, for ir_bound_loops.c and for the launches that it is given. */
#pragma once

#include "u_macros.h"

enum {
    IR_LEAST_TRIP_COST = 4,
    IR_INSTRUCTIONS_PER_COST = 12,
    /* Room for 100 million trips of an inner loop, and half as many of those around it. */
    IR_FULL_LOOP_BUDGET = 160 * 1000 * 1000 * IR_LEAST_TRIP_COST,
};

static inline uint32_t ir_trip_cost(uint32_t instructions)
{
    return MAX(instructions / IR_INSTRUCTIONS_PER_COST, IR_LEAST_TRIP_COST);
}
