/* Ends endless loops, as a GPU's watchdog does, but by counting trips and not by the clock.
 *
 * A launch in which a lane overspends its budget (ir_bound_loops.c) is abandoned, and so is all
 * else that has the same watch. Any thread may use these. */
#pragma once

#include "ir_loop_budget.h"

#include <stdatomic.h>

/* One for all the work that a caller will wait for at once. Zeroed, it is ready. */
struct watchdog {
    atomic_uint abandoned; /* how many of its watches are */
};

/* One for a draw or a dispatch. */
struct watch {
    struct watchdog *watchdog;
    atomic_bool abandoned;
};

static inline bool watch_is_abandoned(const struct watch *watch)
{
    return atomic_load_explicit(&watch->abandoned, memory_order_relaxed);
}

static inline void watch_abandon(struct watch *watch)
{
    if (!atomic_exchange(&watch->abandoned, true))
        watch->watchdog->abandoned++;
}

/* From the second endless draw on, each leaves the rest a quarter of the budget, so that any number
 * of them take little longer than two. */
static inline uint32_t watch_budget(const struct watch *watch)
{
    enum { MOST_QUARTERINGS = 8 };
    unsigned abandoned = atomic_load_explicit(&watch->watchdog->abandoned, memory_order_relaxed);
    return IR_FULL_LOOP_BUDGET >> 2 * (CLAMP(abandoned, 1, MOST_QUARTERINGS + 1) - 1);
}

/* For a loop that runs in C, and has `spent` the sum of its ir_trip_cost. */
static inline bool watch_allows(struct watch *watch, uint64_t spent)
{
    if (spent > watch_budget(watch))
        watch_abandon(watch);
    return !watch_is_abandoned(watch);
}
