#include "stats.h"

#include "u_pool.h"

#include <inttypes.h>

#define REPORT_INTERVAL_NS UINT64_C(2000000000)

void stats_count_render(struct stats *stats, const char *reason)
{
    for (unsigned i = 0; i < MAX_RENDER_REASONS; i++)
        if (!stats->renders[i].reason || strcmp(stats->renders[i].reason, reason) == 0) {
            stats->renders[i].reason = reason;
            stats->renders[i].count++;
            return;
        }
}

void stats_collect(struct stats *stats, struct work_counts *counts)
{
    uint64_t *totals = (uint64_t *)&stats->work, *parts = (uint64_t *)counts;
    for (size_t i = 0; i < sizeof *counts / sizeof *parts; i++)
        totals[i] += parts[i];
    *counts = (struct work_counts){0};
}

static double percent(uint64_t part, uint64_t whole)
{
    return whole ? 100.0 * part / whole : 0;
}

void stats_report(struct stats *stats, bool now)
{
    const struct work_counts *work = &stats->work;
    uint64_t time = clock_ns(), elapsed = time - stats->last_report_ns;
    if (!stats->enabled || (!now && elapsed < REPORT_INTERVAL_NS))
        return;
    debug_log(DEBUG_STATS, "in %.1f ms: geometry %.1f ms and tiles %.1f ms over all threads",
              elapsed * 1e-6, work->geometry_ns * 1e-6, work->tile_ns * 1e-6);
    debug_log(DEBUG_STATS, "  %" PRIu64 " draws, %" PRIu64 " primitives, %" PRIu64 " binned",
              stats->draws, work->primitives, work->binned);
    debug_log(DEBUG_STATS,
              "  %" PRIu64 " vertices in %.0f%% of lanes, %" PRIu64 " pixels in %.0f%% of lanes",
              work->vertices, percent(work->vertices, work->vertex_lanes), work->pixels,
              percent(work->pixels, work->fragment_lanes));
    debug_log(DEBUG_STATS, "  %" PRIu64 " kernels lowered in %.1f ms", stats->kernels,
              stats->lowering_ns * 1e-6);
    for (unsigned i = 0; i < MAX_RENDER_REASONS && stats->renders[i].reason; i++)
        debug_log(DEBUG_STATS, "  %" PRIu64 " flushes: %s", stats->renders[i].count,
                  stats->renders[i].reason);
    engine_log_stats();
    *stats = (struct stats){.enabled = true, .last_report_ns = time};
}
