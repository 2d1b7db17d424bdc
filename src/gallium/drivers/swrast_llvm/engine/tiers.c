/* A kernel starts in the interpreter, which counts its work. Enough of that gets it compiled, and a
 * running launch picks up the code at its next step. A step that is itself long is stopped at the
 * top of a loop, and finished by a continuation: the rest of the kernel, as a kernel of its own.
 * Nothing is ever run twice. */
#include "tiers.h"

#include <stdlib.h>

/* Work is counted in operations times lanes, so choices do not depend on the machine's load. The
 * interpreter does roughly WORK_PER_MS in a millisecond. */
enum {
    WORK_PER_MS = 16 * 1000 * 1000,
    OVERHEAD_LANES = 48, /* what it costs to start an operation */
    OPERATIONS_PER_PAUSE = 1 << 14,
    /* Each measure is taken once the work done would have paid for a good part of it. */
    WORK_TO_TRY_CACHE = WORK_PER_MS / 16,
    WORK_TO_COMPILE = 2 * WORK_PER_MS,
    WORK_TO_LOAD_LLVM = 24 * WORK_PER_MS,                /* by all kernels together */
    WORK_TO_CONTINUE = 8 * WORK_PER_MS,                  /* in one step, */
    WORK_TO_CONTINUE_PER_INSTRUCTION = WORK_PER_MS / 32, /* and for each of the kernel's */
};

/* With no compiler, a step this long goes on a vector at a time. That is slower, but the first lane
 * of an endless loop then spends its budget many times sooner. */
static const uint64_t work_to_narrow = 500 * (uint64_t)WORK_PER_MS;

struct continuation {
    struct continuation *next;
    ir_value loop;
    struct kernel *kernel; /* NULL if it could not be made */
};

/* Looks for code if the kernel has earned it. */
static void add_work(struct kernel *kernel, uint64_t work)
{
    if (kernel->state == KERNEL_SETTLED || !engine_can_compile())
        return;
    uint64_t own = atomic_fetch_add(&kernel->work, work) + work;
    uint64_t total = atomic_fetch_add(&engine_stats.work, work) + work;
    bool wait = settings_get()->engine == ENGINE_JIT;
    if (!wait && own < WORK_TO_TRY_CACHE)
        return;
    if (kernel->state == KERNEL_COLD)
        compiler_try_cache(kernel);
    bool hot = own >= WORK_TO_COMPILE && total >= WORK_TO_LOAD_LLVM;
    if (wait ? !kernel->code : hot && kernel->state == KERNEL_WARM)
        compiler_request(kernel, wait);
}

/* Threads that race both decode, so none waits for another. */
static const struct interp_code *decoded(struct kernel *kernel)
{
    struct interp_code *known = kernel->interp;
    if (known)
        return known;
    struct interp_code *code = interp_decode(kernel->program);
    if (atomic_compare_exchange_strong(&kernel->interp, &known, code)) {
        engine_stats.decoded++;
        return code;
    }
    free(code);
    return known;
}

static struct continuation *find_continuation(const struct kernel *kernel, ir_value loop)
{
    struct continuation *found = kernel->continuations;
    while (found && found->loop != loop)
        found = found->next;
    return found;
}

/* Threads that race add one each, and those share their kernel. */
static void add_continuation(struct kernel *kernel, ir_value loop)
{
    struct continuation *added = malloc(sizeof *added);
    if (!added)
        return;
    struct kernel *rest = kernel_create(interp_continuation(kernel->program, loop));
    *added = (struct continuation){kernel->continuations, loop, rest};
    while (!atomic_compare_exchange_weak(&kernel->continuations, &added->next, added))
        continue;
}

void release_continuations(struct kernel *kernel)
{
    for (struct continuation *first; (first = kernel->continuations); free(first)) {
        kernel->continuations = first->next;
        kernel_release(first->kernel);
    }
}

static enum launch_result run_compiled(const struct kernel *kernel, const struct launch *launch,
                                       struct scratch_block *block)
{
    if (!scratch_reserve(block, kernel->scratch_size))
        return LAUNCH_NO_MEMORY;
    return kernel->code(launch, block->memory) ? LAUNCH_DONE : LAUNCH_ABANDONED;
}

static enum launch_result run_narrowly(struct kernel *kernel, const struct launch *launch,
                                       struct scratch_block *block)
{
    const struct interp_code *code = decoded(kernel);
    if (!code || !scratch_reserve(block, interp_scratch_size(code)))
        return LAUNCH_NO_MEMORY;
    return interp_run(code, launch, block->memory, ENGINE_LANE_MULTIPLE) ? LAUNCH_DONE
                                                                         : LAUNCH_ABANDONED;
}

/* A step's count of the work that its loops have done. */
struct step_work {
    uint64_t total, since_continuation;
};

/* The continuation that should finish a step which has paused after doing `work`, or NULL. */
static struct kernel *choose_continuation(struct kernel *kernel, const struct interp_step *state,
                                          struct step_work *step, uint64_t work)
{
    bool can_compile = settings_get()->engine != ENGINE_INTERP && engine_can_compile();
    bool narrows = step->total >= work_to_narrow && state->lanes > ENGINE_LANE_MULTIPLE;
    uint64_t price = WORK_TO_CONTINUE +
                     (uint64_t)WORK_TO_CONTINUE_PER_INSTRUCTION * kernel->program->instr_count;
    if (step->total < price || !(can_compile || narrows))
        return NULL;
    const struct continuation *found = find_continuation(kernel, state->loop);
    if (!found && step->since_continuation >= price) {
        add_continuation(kernel, state->loop);
        step->since_continuation = 0;
    }
    if (!found || !found->kernel)
        return NULL;
    add_work(found->kernel, work);
    bool hopeless = !can_compile || found->kernel->state == KERNEL_SETTLED;
    return found->kernel->code || (hopeless && narrows) ? found->kernel : NULL;
}

/* The step's registers are its arguments, so it needs memory of its own. */
static enum launch_result run_continuation(struct kernel *rest, const struct interp_step *state)
{
    struct interp_saved_step saved = interp_save_step(state);
    struct launch launch = *state->launch;
    struct scratch_block block = {0};
    launch.arguments = &saved;
    launch.first_lane = state->first_lane;
    launch.end_lane = state->first_lane + state->lanes;
    enum launch_result result =
        rest->code ? run_compiled(rest, &launch, &block) : run_narrowly(rest, &launch, &block);
    free(block.memory);
    return result;
}

static enum launch_result run_step(struct kernel *kernel, struct interp_step *state,
                                   const struct watch *watch)
{
    for (struct step_work step = {0};;) {
        enum interp_status status = interp_advance(state, OPERATIONS_PER_PAUSE);
        uint64_t work = (uint64_t)state->repeated * (state->lanes + OVERHEAD_LANES);
        if (work)
            add_work(kernel, work);
        if (status == INTERP_FINISHED)
            return LAUNCH_DONE;
        if (status == INTERP_ABANDONED || (watch && watch_is_abandoned(watch)))
            return LAUNCH_ABANDONED;
        step.total += work;
        step.since_continuation += work;
        struct kernel *rest = choose_continuation(kernel, state, &step, work);
        enum launch_result result = rest ? run_continuation(rest, state) : LAUNCH_NO_MEMORY;
        if (result != LAUNCH_NO_MEMORY)
            return result;
    }
}

enum launch_result launch_in_tiers(struct kernel *kernel, const struct launch *launch,
                                   struct scratch_block *block, const struct watch *watch)
{
    uint32_t lanes = launch->end_lane - launch->first_lane;
    add_work(kernel, (uint64_t)kernel->program->instr_count * (lanes + OVERHEAD_LANES));
    if (kernel->code)
        return run_compiled(kernel, launch, block);
    const struct interp_code *code = decoded(kernel);
    if (!code || !scratch_reserve(block, interp_scratch_size(code)))
        return LAUNCH_NO_MEMORY;

    struct interp_step state;
    interp_begin(&state, code, launch, block->memory);
    while (interp_next_step(&state, UINT32_MAX)) {
        if (kernel->code) {
            struct launch rest = *launch;
            rest.first_lane = state.first_lane;
            return run_compiled(kernel, &rest, block);
        }
        enum launch_result result = run_step(kernel, &state, watch);
        if (result != LAUNCH_DONE)
            return result;
    }
    return LAUNCH_DONE;
}
