/* Where a kernel is cut into phases, and how each value and variable gets across the cuts.
 *
 * A construct is outer if it holds a barrier or an atomic. Those instructions end a phase, and so
 * do the `if`, `else`, `loop` and `end` of outer constructs. */
#pragma once

#include "ir_passes.h"
#include "ir_phases.h"

struct phase_site {
    uint32_t phase;       /* of a variable, that of its first access */
    uint32_t slot;        /* 0 unless it is kept in slots: one for each word of each element */
    uint8_t cost;         /* of computing it again from the arguments, if that can be done */
    bool outer, diverges; /* of a construct; the second only at the top level, for all inside it */
    bool accessed, crosses; /* of a variable */
    bool needed;            /* by a phase other than its own */
};

struct phase_span {
    ir_value first, last; /* the last ends the phase, unless the kernel ends there */
    bool partial;         /* some lanes may be waiting elsewhere */
    bool parts;           /* lanes may leave it for different phases */
    bool repeats;
    uint32_t target; /* where a jump to it really goes, past phases that have nothing to do */
};

struct phase_plan {
    const struct ir_program *kernel;
    const struct ir_place *places;
    struct phase_site *sites;
    struct phase_span *spans; /* and one more, for the end */
    uint32_t count, slot_count, zeroed_slots, turn_begin, turn_end;
};

enum { PHASE_COST_TOO_HIGH = 48 };

/* `kernel` and `places` are set, with rates. The caller frees the two arrays, even on failure. */
bool plan_phases(struct phase_plan *plan);
/* The phase that follows the whole of an outer construct. */
uint32_t phase_after(const struct phase_plan *plan, ir_value construct);
/* Where lanes go from the end of a phase; at an `if`, those that take it. */
uint32_t phase_successor(const struct phase_plan *plan, uint32_t phase);
bool ends_phase(const struct phase_plan *plan, ir_value at);

static inline bool is_recomputed(const struct phase_plan *plan, ir_value value)
{
    return plan->sites[value].cost < PHASE_COST_TOO_HIGH;
}
