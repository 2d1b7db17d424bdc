/* Launches of kernels that have no compiled code yet, and how they come by it. */
#pragma once

#include "kernel.h"

enum launch_result { LAUNCH_DONE, LAUNCH_ABANDONED, LAUNCH_NO_MEMORY };

/* Runs the launch in whichever engine is best at each moment. */
enum launch_result launch_in_tiers(struct kernel *kernel, const struct launch *launch,
                                   struct engine_scratch *scratch);
/* For a kernel that has lost its last reference. */
void release_continuations(struct kernel *kernel);
