#include "stats.h"

#include "engine.h"
#include "u_clock.h"
#include "u_settings.h"

#include <stdatomic.h>

enum { MAX_REASONS = 24, COUNTS = sizeof(struct work_counts) / sizeof(uint64_t) };
#define REPORT_INTERVAL_NS UINT64_C(2000000000)

/* Atomics, since a lock could be held at a fork. */
static _Atomic uint64_t totals[COUNTS], renders[MAX_REASONS], last_report_ns;
static const char *_Atomic reasons[MAX_REASONS];

void stats_collect(struct work_counts *counts)
{
    for (size_t i = 0; i < COUNTS; i++)
        totals[i] += ((uint64_t *)counts)[i];
    *counts = (struct work_counts){0};
}

static double percent(uint64_t part, uint64_t whole)
{
    return whole ? 100.0 * part / whole : 0;
}

static void report(void)
{
    struct work_counts work;
    for (size_t i = 0; i < COUNTS; i++)
        ((uint64_t *)&work)[i] = atomic_exchange(&totals[i], 0);
    uint64_t now = clock_ns(), elapsed = now - atomic_exchange(&last_report_ns, now);
    debug_log(DEBUG_STATS, "in %.1f ms, over all threads: geometry %.1f ms, tiles %.1f ms",
              elapsed * 1e-6, work.geometry_ns * 1e-6, work.tile_ns * 1e-6);
    if (work.compute_ns)
        debug_log(DEBUG_STATS, "  %.1f ms of compute shaders", work.compute_ns * 1e-6);
    debug_log(DEBUG_STATS, "  %.0f draws, %.0f primitives, %.0f binned", (double)work.draws,
              (double)work.primitives, (double)work.binned);
    debug_log(DEBUG_STATS, "  %.0f vertices in %.0f%% of lanes, %.0f pixels in %.0f%% of lanes",
              (double)work.vertices, percent(work.vertices, work.vertex_lanes), (double)work.pixels,
              percent(work.pixels, work.fragment_lanes));
    debug_log(DEBUG_STATS, "  %.0f kernels lowered in %.1f ms", (double)work.kernels,
              work.lowering_ns * 1e-6);
    for (unsigned i = 0; i < MAX_REASONS; i++)
        if (renders[i])
            debug_log(DEBUG_STATS, "  %.0f flushes: %s", (double)atomic_exchange(&renders[i], 0),
                      reasons[i]);
    engine_log_stats();
}

void stats_count_render(const char *reason)
{
    for (unsigned i = 0; i < MAX_REASONS; i++) {
        const char *known = NULL;
        if (atomic_compare_exchange_strong(&reasons[i], &known, reason) || !strcmp(known, reason)) {
            renders[i]++;
            break;
        }
    }
    if (clock_ns() - last_report_ns > REPORT_INTERVAL_NS)
        report();
}

__attribute__((constructor)) static void start_clock(void)
{
    last_report_ns = clock_ns();
}

__attribute__((destructor)) static void report_at_exit(void)
{
    if (reasons[0])
        report();
}
