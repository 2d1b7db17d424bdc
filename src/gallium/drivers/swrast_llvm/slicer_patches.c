/* Has batches of patches shaded, and cuts what the primitive generator will make of them. */
#include "slicer.h"

enum {
    BATCH_CONTROL_POINTS = 1024,
    /* Past this, shaded patches are used up before more are made. */
    PATCH_BUDGET = 4 << 20,
};

uint32_t patches_per_batch(const struct geometry_state *state)
{
    return BATCH_CONTROL_POINTS / MAX(state->patch.vertices, state->control_points);
}

/* NULL when memory runs out. Kernels write whole vectors of vertices, or of patches. */
static struct patch_batch *create_batch(struct arena *arena, const struct slice *slice)
{
    const struct geometry_state *state = slice->draw->geometry;
    uint32_t count = slice->primitives * slice->instances;
    size_t padded = ALIGN_UP(count, BATCH_PADDING);
    struct patch_batch *batch = ARENA_NEW(arena, struct patch_batch, 1);
    if (!batch)
        return NULL;
    bool controlled = state->kernels[IR_STAGE_TESS_CONTROL];
    size_t points = padded * state->control_points + BATCH_PADDING;
    *batch = (struct patch_batch){
        .source = *slice,
        .count = count,
        .value_stride = controlled ? state->patch_value_stride : 0,
        .ids = ARENA_NEW(arena, uint32_t, padded),
        .primitives = ARENA_NEW(arena, uint32_t, count),
        .points = arena_alloc_aligned(arena, points * state->strides[IR_STAGE_TESS_CONTROL], 64),
        .values =
            arena_alloc_aligned(arena, (controlled ? padded : 1) * state->patch_value_stride, 64),
    };
    return batch->ids && batch->primitives && batch->points && batch->values ? batch : NULL;
}

/* A patch stays whole unless it is more than a slice by itself. */
static void slice_batch(const struct slicer *slicer, const struct patch_batch *batch)
{
    uint32_t size = primitives_per_slice(slicer->draw->geometry);
    struct slice slice = {slicer->draw, slicer->fragment, .patches = batch, .instances = 1};
    for (uint32_t patch = 0; patch < batch->count; patch++) {
        uint32_t total = batch->primitives[patch];
        for (uint32_t first = 0, count; first < total; first += count) {
            count = total - first;
            if (count > size)
                count = DIV_ROUND_UP(count, DIV_ROUND_UP(count, size));
            if (slice.primitives + count > size) {
                slicer_submit(slicer, &slice);
                slice.primitives = 0;
            }
            if (!slice.primitives) {
                slice.range = patch;
                slice.first_in_range = first;
            }
            slice.primitives += count;
        }
    }
    if (slice.primitives)
        slicer_submit(slicer, &slice);
}

void patches_finish(const struct slicer *slicer, struct patch_round *round)
{
    scene_shade_patches(slicer->scene, round->batches, round->count);
    for (uint32_t i = 0; i < round->count; i++)
        slice_batch(slicer, round->batches[i]);
    round->count = 0;
}

void patches_add(const struct slicer *slicer, struct patch_round *round, const struct slice *slice)
{
    struct scene *scene = slicer->scene;
    if (scene->patch_arena.size > PATCH_BUDGET) {
        patches_finish(slicer, round);
        scene_finish_geometry(scene);
    }
    if (!round->count && !scene_geometry_pending(scene))
        arena_reset(&scene->patch_arena);
    struct patch_batch *batch = create_batch(&scene->patch_arena, slice);
    if (batch)
        round->batches[round->count++] = batch;
    else
        scene->lost_work = true;
    if (round->count == MAX_WAITING_BATCHES || slicer->draw->geometry->takes_turns)
        patches_finish(slicer, round);
}
