/* What INDIUM_DEBUG=stats prints for the process, at intervals and at exit. */
#pragma once

#include "u_macros.h"

/* Each worker keeps its own until the next render. */
struct work_counts {
    uint64_t lowering_ns, geometry_ns, tile_ns, compute_ns;
    uint64_t draws, kernels;
    uint64_t vertices, vertex_lanes, primitives, binned;
    uint64_t pixels, fragment_lanes;
};

/* Moves the counts into the totals. */
void stats_collect(struct work_counts *counts);
/* `reason` is a literal. */
void stats_count_render(const char *reason);
