/* What INDIUM_DEBUG=stats prints for a context, at intervals and when it ends. */
#pragma once

#include "commands.h"

enum { MAX_RENDER_REASONS = 24 };

struct stats {
    bool enabled;
    uint64_t last_report_ns;
    uint64_t draws, kernels, lowering_ns;
    struct work_counts work;
    struct {
        const char *reason;
        uint64_t count;
    } renders[MAX_RENDER_REASONS];
};

void stats_count_render(struct stats *stats, const char *reason);
/* Moves a worker's counts into the totals. */
void stats_collect(struct stats *stats, struct work_counts *counts);
/* Prints and resets the totals, if `now` or the interval has passed. */
void stats_report(struct stats *stats, bool now);
