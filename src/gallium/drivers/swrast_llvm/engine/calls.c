#include "calls.h"

#include <stdlib.h>

bool create_functions(struct kernel *kernel)
{
    const struct ir_program *first = kernel->program->first_function;
    uint32_t count = 0;
    for (const struct ir_program *function = first; function; function = function->next_function)
        count++;
    if (count && !(kernel->functions = calloc(count, sizeof(struct kernel *))))
        return false;
    for (const struct ir_program *function = first; function; function = function->next_function)
        if (!(kernel->functions[kernel->function_count++] = kernel_create(ir_clone(function))))
            return false;
    return true;
}

void release_functions(struct kernel *kernel)
{
    for (uint32_t i = 0; i < kernel->function_count; i++)
        kernel_release(kernel->functions[i]);
    free(kernel->functions);
}

static bool call(const struct launch *caller, uint32_t function, uint32_t lanes)
{
    struct calls *calls = CONTAINER_OF(caller->calls, struct calls, base);
    struct ir_call_frame *frame = calls->base.frame;
    if (!frame->pointer)
        return true;
    struct launch launch = launch_of(frame, ALIGN_UP(lanes, ENGINE_LANE_MULTIPLE));
    enum launch_result result =
        launch_kernel(calls->caller->functions[function], &launch, &calls->scratch->function, NULL);
    frame->pointer = NULL;
    calls->out_of_memory = result == LAUNCH_NO_MEMORY;
    return result == LAUNCH_DONE;
}

bool calls_begin(struct calls *calls, const struct kernel *caller, struct engine_scratch *scratch)
{
    if (!scratch->frame.memory) {
        if (!scratch_reserve(&scratch->frame, sizeof(struct ir_call_frame)))
            return false;
        memset(scratch->frame.memory, 0, sizeof(struct ir_call_frame));
    }
    *calls = (struct calls){{call, scratch->frame.memory}, caller, scratch};
    return true;
}

enum launch_result launch_with_calls(struct kernel *kernel, struct launch *launch,
                                     struct engine_scratch *scratch)
{
    struct calls calls;
    if (!calls_begin(&calls, kernel, scratch))
        return LAUNCH_NO_MEMORY;
    launch->calls = &calls.base;
    enum launch_result result = launch_kernel(kernel, launch, &scratch->launch, scratch->watch);
    launch->calls = NULL;
    calls.base.frame->pointer = NULL; /* which an abandoned launch may have left */
    return calls.out_of_memory ? LAUNCH_NO_MEMORY : result;
}
