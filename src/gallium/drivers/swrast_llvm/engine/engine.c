/* Kernels, and the choice of engine for each launch. */
#include "exit_guard.h"
#include "kernel.h"
#include "u_map.h"

#include <stdlib.h>

/* Work is counted in operations times lanes, so choices do not depend on the machine's load. The
 * interpreter does roughly WORK_PER_MS in a millisecond. */
enum {
    WORK_PER_MS = 16 * 1000 * 1000,
    LAUNCH_OVERHEAD_LANES = 48,
    /* Each step is taken once the work done would have paid for a good part of it. */
    WORK_TO_TRY_CACHE = WORK_PER_MS / 16,
    WORK_TO_COMPILE = 2 * WORK_PER_MS,
    WORK_TO_LOAD_LLVM = 24 * WORK_PER_MS, /* by all kernels together */
    SCRATCH_ALIGNMENT = 64,
};

struct engine_stats engine_stats;
static struct map kernels; /* by hash */

static struct kernel *find_or_add(struct ir_program *program, const uint64_t hash[2])
{
    struct kernel *kernel = map_get(&kernels, hash, sizeof kernel->hash);
    if (kernel) {
        kernel->references++;
        return kernel;
    }
    kernel = malloc(sizeof *kernel);
    if (!kernel || !map_put(&kernels, hash, sizeof kernel->hash, kernel)) {
        free(kernel);
        return NULL;
    }
    *kernel = (struct kernel){
        .program = program,
        .hash = {hash[0], hash[1]},
        .state = settings_get()->engine == ENGINE_INTERP ? KERNEL_SETTLED : KERNEL_COLD,
        .references = 1,
    };
    engine_stats.kernels++;
    return kernel;
}

struct kernel *kernel_create(struct ir_program *program)
{
    if (!program)
        return NULL;
    exit_guard_this_thread();
    uint64_t hash[2];
    ir_hash(program, hash);
    if (debug_enabled(DEBUG_IR)) {
        fprintf(stderr, "%08x: ", (unsigned)hash[0]); /* as perf names it */
        ir_print(program, stderr);
    }
    engine_lock();
    struct kernel *kernel = find_or_add(program, hash);
    engine_unlock();
    if (!kernel || kernel->program != program)
        ir_free(program);
    return kernel;
}

void kernel_release(struct kernel *kernel)
{
    if (!kernel)
        return;
    engine_lock();
    bool last = --kernel->references == 0;
    if (last) {
        map_remove(&kernels, kernel->hash, sizeof kernel->hash);
        compiler_forget(kernel);
    }
    engine_unlock();
    if (!last)
        return;
    kernel_unmap_code(kernel);
    free(kernel->interp);
    ir_free(kernel->program);
    free(kernel);
}

static bool reserve_scratch(struct engine_scratch *scratch, size_t size)
{
    if (LIKELY(size <= scratch->size))
        return true;
    size = ALIGN_UP(size + size / 4, SCRATCH_ALIGNMENT);
    void *memory = aligned_alloc(SCRATCH_ALIGNMENT, size);
    if (!memory)
        return false;
    free(scratch->memory);
    *scratch = (struct engine_scratch){memory, size};
    return true;
}

void engine_scratch_free(struct engine_scratch *scratch)
{
    free(scratch->memory);
    *scratch = (struct engine_scratch){0};
}

/* Counts a launch that is about to run, and looks for code if the kernel has earned it. */
static void warm_up(struct kernel *kernel, uint32_t lane_count)
{
    uint64_t work = (uint64_t)kernel->program->instr_count * (lane_count + LAUNCH_OVERHEAD_LANES);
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

static NOINLINE bool launch_slowly(struct kernel *kernel, const struct launch *launch,
                                   struct engine_scratch *scratch)
{
    if (kernel->state != KERNEL_SETTLED && engine_can_compile())
        warm_up(kernel, launch->end_lane);
    kernel_fn *code = kernel->code;
    if (code) {
        if (!reserve_scratch(scratch, kernel->scratch_size))
            return false;
        code(launch, scratch->memory);
        return true;
    }
    const struct interp_code *interp = decoded(kernel);
    if (!interp || !reserve_scratch(scratch, interp_scratch_size(interp)))
        return false;
    interp_run(interp, launch, scratch->memory);
    return true;
}

bool kernel_launch(struct kernel *kernel, const void *arguments, uint32_t lane_count,
                   struct engine_scratch *scratch)
{
    if (UNLIKELY(lane_count == 0))
        return true;
    struct launch launch = launch_of(arguments, lane_count);
    kernel_fn *code = atomic_load_explicit(&kernel->code, memory_order_acquire);
    if (UNLIKELY(!code || kernel->scratch_size > scratch->size))
        return launch_slowly(kernel, &launch, scratch);
    code(&launch, scratch->memory);
    return true;
}

void engine_log_stats(void)
{
    const struct engine_stats *s = &engine_stats;
    debug_log(DEBUG_STATS,
              "kernels: %.0f made, %.0f interpreted, %.0f compiled in %.1f ms (LLVM loaded in "
              "%.1f ms); disk cache: %.0f hits, %.0f misses",
              (double)s->kernels, (double)s->decoded, (double)s->compiled, s->compile_ns * 1e-6,
              s->load_ns * 1e-6, (double)s->cache_hits, (double)s->cache_misses);
}
