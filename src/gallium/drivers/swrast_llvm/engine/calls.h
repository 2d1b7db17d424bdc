/* Kernels that call functions (ir_calls.h). Each function is a kernel, with its own engine. */
#pragma once

#include "tiers.h"

struct calls {
    struct launch_calls base;
    const struct kernel *caller;
    struct engine_scratch *scratch;
    bool out_of_memory;
};

/* Gives a new kernel those of its program's functions. False when memory runs out. */
bool create_functions(struct kernel *kernel);
void release_functions(struct kernel *kernel);
/* Makes what a launch of `caller` needs. False when memory runs out. */
bool calls_begin(struct calls *calls, const struct kernel *caller, struct engine_scratch *scratch);
enum launch_result launch_with_calls(struct kernel *kernel, struct launch *launch,
                                     struct engine_scratch *scratch);
