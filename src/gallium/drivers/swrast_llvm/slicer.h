/* Cuts a recorded draw into slices of bounded cost, and gives them to the scene in order.
 *
 * What a patch costs is known only once its control shader has run. So a draw of patches is cut
 * twice: into batches, whose vertex and control shaders run at once on all threads, and then, by
 * the levels that they gave, into the slices that are queued. The cuts depend on the draw alone. */
#pragma once

#include "scene.h"

/* What a slice costs beyond its primitives, in primitives. */
enum { SLICE_OVERHEAD = 24 };

enum { MAX_WAITING_BATCHES = 64 };

struct slicer {
    struct scene *scene;
    struct pipe_capture *capture; /* or NULL */
    const struct draw *draw;
    const struct fragment_state *fragment;
    uint32_t range_count, instances;
    uint64_t primitives; /* of one instance */
};

/* Patches whose shaders have yet to run. */
struct patch_round {
    struct patch_batch *batches[MAX_WAITING_BATCHES];
    uint32_t count;
};

/* slicer.c. `output` is NULL unless the draw streams. */
void slice_draw(const struct slicer *slicer, struct pipe_stream_output *output);
void slicer_submit(const struct slicer *slicer, const struct slice *slice);

/* slicer_patches.c */
uint32_t patches_per_batch(const struct geometry_state *state);
void patches_add(const struct slicer *slicer, struct patch_round *round, const struct slice *slice);
void patches_finish(const struct slicer *slicer, struct patch_round *round);

static inline uint32_t primitives_per_slice(const struct geometry_state *state)
{
    return MAX(JOB_COST / state->primitive_cost, 1);
}
