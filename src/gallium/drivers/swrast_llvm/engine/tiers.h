/* Launches of kernels that have no compiled code yet, and how they come by it. */
#pragma once

#include "kernel.h"

enum launch_result { LAUNCH_DONE, LAUNCH_ABANDONED, LAUNCH_NO_MEMORY };

/* Runs the launch in whichever engine is best at each moment. `watch` may be NULL. */
enum launch_result launch_in_tiers(struct kernel *kernel, const struct launch *launch,
                                   struct scratch_block *block, const struct watch *watch);

/* The same, with a short cut for code that is ready. */
static inline enum launch_result launch_kernel(struct kernel *kernel, const struct launch *launch,
                                               struct scratch_block *block,
                                               const struct watch *watch)
{
    kernel_fn *code = atomic_load_explicit(&kernel->code, memory_order_acquire);
    if (UNLIKELY(!code || kernel->scratch_size > block->size))
        return launch_in_tiers(kernel, launch, block, watch);
    return code(launch, block->memory) ? LAUNCH_DONE : LAUNCH_ABANDONED;
}

/* For a kernel that has lost its last reference. */
void release_continuations(struct kernel *kernel);
