/* The atomic operations, for both engines. Lanes take effect one at a time, in order. */
#pragma once

#include "ir.h"

struct atomic_lanes {
    const uint32_t *offsets; /* multiples of 4, or IR_NO_OFFSET */
    const uint32_t *words, *comparands;
    uint32_t *results; /* or NULL; a lane without an offset gets 0 */
    uint32_t count;    /* a multiple of 16; the arrays are aligned to vectors */
};

/* `alone` says that no other thread touches those words meanwhile. */
void run_atomic(enum ir_atomic kind, uint8_t *memory, const struct atomic_lanes *lanes, bool alone);
