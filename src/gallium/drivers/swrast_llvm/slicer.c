#include "slicer.h"

#include "geometry/stream.h"
#include "geometry/topology.h"

void slicer_submit(const struct slicer *slicer, const struct slice *slice)
{
    const struct geometry_state *state = slicer->draw->geometry;
    uint64_t cost =
        ((uint64_t)slice->primitives * state->primitive_cost + SLICE_OVERHEAD) * slice->instances;
    if (slicer->capture)
        scene_capture_slice(slicer->scene, slice, slicer->capture);
    else
        scene_add_slice(slicer->scene, slice, MIN(cost, JOB_COST));
    if (UNLIKELY(state->takes_turns))
        scene_finish_geometry(slicer->scene);
}

static bool goes_on(const struct slicer *slicer)
{
    return !draw_is_abandoned(slicer->draw, slicer->fragment);
}

/* `round` is NULL unless the draw is of patches. */
static void add_slice(const struct slicer *slicer, struct patch_round *round,
                      const struct slice *slice)
{
    if (round)
        patches_add(slicer, round, slice);
    else
        slicer_submit(slicer, slice);
}

static void slice_instance(const struct slicer *slicer, struct patch_round *round,
                           uint32_t instance, uint32_t size)
{
    const struct geometry_state *state = slicer->draw->geometry;
    /* A stipple runs on from one line of a range to the next, so one worker must draw them all. */
    bool divisible = !state->rasterizer.line_stipple || state->last_stage != IR_STAGE_VERTEX;
    struct slice slice = {slicer->draw, slicer->fragment, .instance = instance, .instances = 1};
    uint32_t id = 0;
    for (uint32_t i = 0; i < slicer->range_count; i++) {
        const struct draw_range *range = &slicer->draw->ranges[i];
        id = range->restarted ? id : 0;
        for (uint32_t first = 0, count; first < range->primitives && goes_on(slicer);
             first += count, id += count) {
            if (!slice.primitives) {
                slice.range = i;
                slice.first_in_range = first;
                slice.first_id = id;
            }
            count = range->primitives - first;
            count = divisible ? MIN(count, size - slice.primitives) : count;
            slice.primitives += count;
            if (slice.primitives >= size) {
                add_slice(slicer, round, &slice);
                slice.primitives = 0;
            }
        }
    }
    if (slice.primitives)
        add_slice(slicer, round, &slice);
}

/* Into slices of about `size` primitives. */
static ALWAYS_INLINE void slice_instances(const struct slicer *slicer, struct patch_round *round,
                                          uint32_t size)
{
    uint32_t instances = slicer->instances;
    if (slicer->primitives > size) {
        /* Even slices, so that no thread is left with a last one much longer than the others'. */
        size = DIV_ROUND_UP(slicer->primitives, DIV_ROUND_UP(slicer->primitives, size));
        for (uint32_t instance = 0; instance < instances && goes_on(slicer); instance++)
            slice_instance(slicer, round, instance, size);
        return;
    }
    uint32_t group = instances > 1 ? DIV_ROUND_UP(size, slicer->primitives + SLICE_OVERHEAD) : 1;
    struct slice slice = {slicer->draw, slicer->fragment, .primitives = slicer->primitives};
    for (; slice.instance < instances && goes_on(slicer); slice.instance += slice.instances) {
        slice.instances = MIN(group, instances - slice.instance);
        add_slice(slicer, round, &slice);
    }
}

static NOINLINE void slice_patches(const struct slicer *slicer)
{
    struct patch_round round;
    round.count = 0;
    slice_instances(slicer, &round, patches_per_batch(slicer->draw->geometry));
    patches_finish(slicer, &round);
}

static void slice_any(const struct slicer *slicer)
{
    const struct geometry_state *state = slicer->draw->geometry;
    if (UNLIKELY(state->kernels[IR_STAGE_TESS_EVALUATION]))
        slice_patches(slicer);
    else
        slice_instances(slicer, NULL, primitives_per_slice(state));
}

/* Earlier work must not see the new bytes, and later work must. */
static void slice_streaming(const struct slicer *slicer, struct pipe_stream_output *output)
{
    const struct geometry_state *state = slicer->draw->geometry;
    unsigned kind =
        state->output_kind ? state->output_kind : topology_kind(slicer->draw->ranges[0].topology);
    struct stream stream = {output, state, kind > IR_PRIMITIVE_TRIANGLES ? kind / 2 : kind};
    struct scene *scene = slicer->scene;
    scene_finish_geometry(scene);
    for (unsigned i = 0; i < PIPE_MAX_STREAM_BUFFERS; i++)
        if (output->strides[i] &&
            resource_set_uses(&scene->resources, output->targets[i].resource) &
                (READ_BY_TILES | READ_MOVABLY))
            scene_render(scene, NULL, "stream output");
    scene->stream = &stream;
    slice_any(slicer);
    scene_finish_geometry(scene);
    scene->stream = NULL;
}

static void count_input(const struct slicer *slicer)
{
    const struct geometry_state *state = slicer->draw->geometry;
    uint64_t vertices = 0;
    for (uint32_t i = 0; i < slicer->range_count; i++)
        vertices += slicer->draw->ranges[i].count;
    query_add(state, PIPE_QUERY_VERTICES_SUBMITTED, vertices * slicer->instances);
    query_add(state, PIPE_QUERY_PRIMITIVES_SUBMITTED, slicer->primitives * slicer->instances);
}

void slice_draw(const struct slicer *slicer, struct pipe_stream_output *output)
{
    const struct geometry_state *state = slicer->draw->geometry;
    if (UNLIKELY(state->queries))
        count_input(slicer);
    if (UNLIKELY(state->takes_turns))
        scene_finish_geometry(slicer->scene);
    if (output)
        slice_streaming(slicer, output);
    else
        slice_any(slicer);
}
