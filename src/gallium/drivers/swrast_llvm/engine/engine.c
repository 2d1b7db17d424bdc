/* Kernels, and the start of each launch. */
#include "exit_guard.h"
#include "tiers.h"
#include "u_map.h"

#include <stdlib.h>

enum { SCRATCH_ALIGNMENT = 64 };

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
    release_continuations(kernel);
    kernel_unmap_code(kernel);
    free(kernel->interp);
    ir_free(kernel->program);
    free(kernel);
}

bool scratch_reserve(struct scratch_block *block, size_t size)
{
    if (LIKELY(size <= block->size))
        return true;
    size = ALIGN_UP(size + size / 4, SCRATCH_ALIGNMENT);
    void *memory = aligned_alloc(SCRATCH_ALIGNMENT, size);
    if (!memory)
        return false;
    free(block->memory);
    *block = (struct scratch_block){memory, size};
    return true;
}

void engine_scratch_free(struct engine_scratch *scratch)
{
    free(scratch->launch.memory);
    *scratch = (struct engine_scratch){0};
}

bool kernel_launch(struct kernel *kernel, const void *arguments, uint32_t lane_count,
                   struct engine_scratch *scratch)
{
    struct launch launch = launch_of(arguments, lane_count);
    struct watch *watch = scratch->watch;
    if (UNLIKELY(lane_count == 0))
        return true;
    if (UNLIKELY(watch && watch->watchdog->abandoned)) {
        if (watch_is_abandoned(watch))
            return false;
        launch.loop_budget = watch_budget(watch);
    }
    kernel_fn *code = atomic_load_explicit(&kernel->code, memory_order_acquire);
    enum launch_result result;
    if (LIKELY(code && kernel->scratch_size <= scratch->launch.size))
        result = code(&launch, scratch->launch.memory) ? LAUNCH_DONE : LAUNCH_ABANDONED;
    else
        result = launch_in_tiers(kernel, &launch, scratch);
    if (UNLIKELY(result == LAUNCH_ABANDONED) && watch)
        watch_abandon(watch);
    return result == LAUNCH_DONE;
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
