/* Generates kernels full of control flow and variables. Each can be built twice from one seed: with
 * builder_append, which simplifies nothing, to run lane by lane; and through the builder, for the
 * passes. The memory that they leave must be the same. */
#pragma once

#include "reference.h"

enum { LANES = REFERENCE_MAX_LANES, ROWS = 4 };

/* A kernel's arguments. */
struct memory {
    void *launch_memories[2]; /* the second is the shared memory, which must be this struct */
    uint32_t uniforms[ROWS];
    uint32_t rows[ROWS][LANES];
};

enum random_option {
    RANDOM_VERBATIM = BIT(0),
    /* Adds barriers and atomics. A verbatim kernel does what they would in a lane on its own. */
    RANDOM_CUTS = BIT(1),
};

/* NULL when memory runs out. */
struct ir_program *random_kernel(uint64_t seed, unsigned options);
void random_memory(uint64_t seed, struct memory *memory);
