/* Kernels, and the start of each launch. */
#include "calls.h"
#include "exit_guard.h"
#include "ir_phases.h"
#include "phases.h"
#include "u_map.h"

#include <stdlib.h>

enum { SCRATCH_ALIGNMENT = 64 };

struct engine_stats engine_stats;
static struct map kernels; /* by hash */

static void destroy(struct kernel *kernel)
{
    release_continuations(kernel);
    release_functions(kernel);
    kernel_unmap_code(kernel);
    free(kernel->interp);
    ir_free(kernel->program);
    free(kernel);
}

/* Returns the kernel with the same code if there is one, and NULL when memory runs out. */
static struct kernel *find_or_add(struct kernel *fresh)
{
    engine_lock();
    struct kernel *kernel = map_get(&kernels, fresh->hash, sizeof fresh->hash);
    if (!kernel && map_put(&kernels, fresh->hash, sizeof fresh->hash, fresh)) {
        kernel = fresh;
        engine_stats.kernels++;
    }
    if (kernel)
        kernel->references++;
    engine_unlock();
    return kernel;
}

struct kernel *kernel_create(struct ir_program *program)
{
    struct kernel *fresh = program ? malloc(sizeof *fresh) : NULL;
    if (!fresh) {
        ir_free(program);
        return NULL;
    }
    exit_guard_this_thread();
    *fresh = (struct kernel){
        .program = program,
        .state = settings_get()->engine == ENGINE_INTERP ? KERNEL_SETTLED : KERNEL_COLD,
    };
    ir_hash(program, fresh->hash);
    if (debug_enabled(DEBUG_IR)) {
        fprintf(stderr, "%08x: ", (unsigned)fresh->hash[0]); /* as perf names it */
        ir_print(program, stderr);
    }
    struct kernel *kernel = create_functions(fresh) ? find_or_add(fresh) : NULL;
    if (kernel != fresh)
        destroy(fresh);
    return kernel;
}

struct kernel *kernel_build(struct ir_program *program)
{
    if (!program || !ir_needs_phases(program))
        return kernel_create(ir_prepare_kernel(program));
    struct phased_kernel *phases = phased_create(program);
    struct kernel *kernel = phases ? calloc(1, sizeof *kernel) : NULL;
    if (kernel)
        kernel->phases = phases;
    else if (phases)
        phased_release(phases);
    return kernel;
}

void kernel_release(struct kernel *kernel)
{
    if (!kernel)
        return;
    if (kernel->phases) {
        phased_release(kernel->phases);
        free(kernel);
        return;
    }
    engine_lock();
    bool last = --kernel->references == 0;
    if (last) {
        map_remove(&kernels, kernel->hash, sizeof kernel->hash);
        compiler_forget(kernel);
    }
    engine_unlock();
    if (last)
        destroy(kernel);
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
    free(scratch->frame.memory);
    free(scratch->function.memory);
    free(scratch->launch.memory);
    free(scratch->phases.memory);
    *scratch = (struct engine_scratch){0};
}

bool kernel_launch(struct kernel *kernel, const void *arguments, uint32_t lane_count,
                   struct engine_scratch *scratch)
{
    struct launch launch = launch_of(arguments, lane_count);
    struct watch *watch = scratch->watch;
    if (UNLIKELY(lane_count == 0))
        return true;
    if (UNLIKELY(kernel->phases))
        return phased_launch(kernel->phases, &(struct launch_batch){arguments, 0, 1, lane_count},
                             NULL, scratch);
    if (watch) {
        if (UNLIKELY(watch_is_abandoned(watch)))
            return false;
        launch.loop_budget = watch_budget(watch);
    }
    enum launch_result result = UNLIKELY(kernel->functions)
                                    ? launch_with_calls(kernel, &launch, scratch)
                                    : launch_kernel(kernel, &launch, &scratch->launch, watch);
    if (UNLIKELY(result == LAUNCH_ABANDONED) && watch)
        watch_abandon(watch);
    return result == LAUNCH_DONE;
}

bool kernel_launch_in_turn(struct kernel *kernel, const struct launch_batch *batch,
                           const struct launch_turn *turn, struct engine_scratch *scratch)
{
    if (kernel->phases)
        return phased_launch(kernel->phases, batch, turn, scratch);
    /* Whatever took turns is gone, as with an image that is not bound. */
    bool ok = true;
    for (uint32_t i = 0; ok && i < batch->count; i++)
        ok = kernel_launch(kernel, (const char *)batch->arguments + i * batch->stride,
                           batch->lane_count, scratch);
    return ok;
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
