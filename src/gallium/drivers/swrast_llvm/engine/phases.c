#include "phases.h"

#include "atomics.h"
#include "ir_phases.h"
#include "kernel.h"
#include "u_simd.h"

#include <sched.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { CACHE_LINE = 64 };

struct phased_kernel {
    struct ir_phases plan;
    struct phase_code {
        struct kernel *kernel; /* or NULL */
        uint32_t cost;         /* of one run, to the watchdog */
    } codes[];
};

/* One launch, between two phases. Its ir_phase_state and its slots follow it in memory. */
struct progress {
    _Alignas(CACHE_LINE) uint32_t phase;
    uint32_t leader; /* the first lane that waits there */
    uint32_t lane_count;
    uint64_t spent; /* of the watchdog's budget */
};

struct phased_kernel *phased_create(struct ir_program *program)
{
    struct ir_phases plan;
    if (!ir_cut_into_phases(program, &plan))
        return NULL;
    struct phased_kernel *kernel = calloc(1, sizeof *kernel + plan.count * sizeof *kernel->codes);
    if (!kernel) {
        ir_phases_free(&plan);
        return NULL;
    }
    kernel->plan = plan;
    for (uint32_t i = 0; i < plan.count; i++) {
        struct ir_program *phase = plan.phases[i].kernel;
        plan.phases[i].kernel = NULL;
        kernel->codes[i].cost = ir_trip_cost(phase ? phase->instr_count : 0);
        if (phase && !(kernel->codes[i].kernel = kernel_create(phase))) {
            phased_release(kernel);
            return NULL;
        }
    }
    return kernel;
}

void phased_release(struct phased_kernel *kernel)
{
    for (uint32_t i = 0; i < kernel->plan.count; i++)
        kernel_release(kernel->codes[i].kernel);
    ir_phases_free(&kernel->plan);
    free(kernel);
}

static struct ir_phase_state *state_of(struct progress *progress)
{
    return (struct ir_phase_state *)(progress + 1);
}

static uint32_t *slot_of(const struct ir_phase_state *state, uint32_t slot)
{
    return (uint32_t *)(state->slots + (size_t)slot * state->slot_bytes);
}

static size_t header_size(const struct ir_phases *plan)
{
    size_t size = sizeof(struct progress) + sizeof(struct ir_phase_state) + 4 * plan->max_uniforms;
    return ALIGN_UP(size, CACHE_LINE);
}

/* The odd line keeps the slots out of each other's cache sets. */
static size_t slot_size(uint32_t lane_count)
{
    return 4 * (size_t)lane_count | CACHE_LINE;
}

static void begin(const struct phased_kernel *kernel, struct progress *progress,
                  const void *arguments, uint32_t lane_count)
{
    struct ir_phase_state *state = state_of(progress);
    *progress = (struct progress){.lane_count = lane_count};
    state->arguments = arguments;
    state->slots = (uint8_t *)progress + header_size(&kernel->plan);
    state->slot_bytes = slot_size(lane_count);
    memset(slot_of(state, IR_PHASE_FIXED_SLOTS), 0,
           (size_t)kernel->plan.zeroed_slots * state->slot_bytes);
}

static void do_atomic(const struct ir_phase *phase, struct progress *progress)
{
    const struct ir_phase_state *state = state_of(progress);
    const struct launch_memories *memories = state->arguments;
    const struct atomic_lanes lanes = {
        slot_of(state, IR_PHASE_SLOT_OFFSET),
        slot_of(state, IR_PHASE_SLOT_WORD),
        slot_of(state, IR_PHASE_SLOT_COMPARAND),
        phase->result_slot ? slot_of(state, phase->result_slot) : NULL,
        progress->lane_count,
    };
    struct ir_atomic_info atomic = phase->atomic;
    run_atomic(atomic.kind, atomic.shared ? memories->shared : memories->table[atomic.memory].data,
               &lanes, atomic.shared || atomic.in_turn);
}

static int4 int4_min(int4 a, int4 b)
{
    return (a & (a < b)) | (b & (b <= a));
}

static void find_lowest_phase(struct progress *progress)
{
    const uint32_t *waits_at = slot_of(state_of(progress), IR_PHASE_SLOT_NEXT);
    const int4 *quads = (const int4 *)waits_at;
    int4 lowest = quads[0];
    for (uint32_t i = 0; i < progress->lane_count / 4; i += 4) {
        int4 left = int4_min(quads[i], quads[i + 1]), right = int4_min(quads[i + 2], quads[i + 3]);
        lowest = int4_min(lowest, int4_min(left, right));
    }
    progress->phase = MIN(MIN(lowest[0], lowest[1]), MIN(lowest[2], lowest[3]));
    for (progress->leader = 0; waits_at[progress->leader] != progress->phase;)
        progress->leader++;
}

static void choose_next(const struct ir_phase *phase, struct progress *progress)
{
    if (phase->exit == IR_EXIT_APART) {
        find_lowest_phase(progress);
        return;
    }
    progress->leader = 0;
    progress->phase = phase->exit == IR_EXIT_FIXED
                          ? phase->next
                          : slot_of(state_of(progress), IR_PHASE_SLOT_NEXT)[0];
}

/* The loops around barriers run here, so this counts their trips. A wide launch gets fewer. */
static bool charge(struct progress *progress, const struct ir_phase *phase, uint32_t cost,
                   struct watch *watch)
{
    enum { LANES_PER_COST = 32, LAUNCH_COST = 8, ATOMIC_LANES_PER_COST = 4 };
    progress->spent +=
        LAUNCH_COST + (uint64_t)cost * DIV_ROUND_UP(progress->lane_count, LANES_PER_COST);
    progress->spent += phase->has_atomic ? progress->lane_count / ATOMIC_LANES_PER_COST : 0;
    return !watch || watch_allows(watch, progress->spent);
}

/* Runs the phases before `end`. After a failure the launch counts as finished. */
static bool advance(const struct phased_kernel *kernel, struct progress *progress, uint32_t end,
                    struct engine_scratch *scratch)
{
    struct ir_phase_state *state = state_of(progress);
    while (progress->phase < end) {
        const struct ir_phase *phase = &kernel->plan.phases[progress->phase];
        const struct phase_code *code = &kernel->codes[progress->phase];
        for (uint32_t i = 0; i < phase->uniform_count; i++)
            state->uniforms[i] = slot_of(
                state, kernel->plan.uniform_slots[phase->first_uniform + i])[progress->leader];
        if (!charge(progress, phase, code->cost, scratch->watch) ||
            (code->kernel && !kernel_launch(code->kernel, state, progress->lane_count, scratch))) {
            progress->phase = kernel->plan.count;
            return false;
        }
        if (phase->has_atomic)
            do_atomic(phase, progress);
        choose_next(phase, progress);
    }
    return true;
}

/* Whoever holds the turn is running, but may have to share this core. The C library's sleep would
 * be a cancellation point. */
static void wait_for_turn(const struct launch_turn *turn)
{
    enum { SPINS = 2000, YIELDS = 2000, NAP_NS = 50 * 1000 };
    for (uint64_t tries = 0; atomic_load_explicit(turn->now, memory_order_acquire) != turn->mine;
         tries++) {
        if (tries > SPINS + YIELDS)
            syscall(SYS_nanosleep, &(struct timespec){0, NAP_NS}, NULL);
        else if (tries > SPINS)
            sched_yield();
    }
}

bool phased_launch(const struct phased_kernel *kernel, const struct launch_batch *batch,
                   const struct launch_turn *turn, struct engine_scratch *scratch)
{
    const struct ir_phases *plan = &kernel->plan;
    size_t size = header_size(plan) + plan->slot_count * slot_size(batch->lane_count);
    bool ok = size <= INT32_MAX && scratch_reserve(&scratch->phases, size * batch->count);
    uint32_t count = ok ? batch->count : 0;
    char *memory = scratch->phases.memory;

    for (uint32_t i = 0; i < count; i++) {
        struct progress *progress = (struct progress *)(memory + i * size);
        begin(kernel, progress, (const char *)batch->arguments + i * batch->stride,
              batch->lane_count);
        ok &= advance(kernel, progress, turn ? plan->turn_begin : plan->count, scratch);
    }
    if (!turn)
        return ok;
    wait_for_turn(turn);
    for (uint32_t i = 0; i < count; i++)
        ok &= advance(kernel, (struct progress *)(memory + i * size), plan->turn_end, scratch);
    atomic_store_explicit(turn->now, turn->mine + 1, memory_order_release);
    for (uint32_t i = 0; i < count; i++)
        ok &= advance(kernel, (struct progress *)(memory + i * size), plan->count, scratch);
    return ok;
}
