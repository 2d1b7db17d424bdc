/* Records a draw: brings the state up to date, copies what the caller may change, and cuts the
 * primitives into slices. */
#include "geometry/indices.h"
#include "geometry/stream.h"
#include "hazards.h"

/* What a slice costs beyond its primitives, in primitives. */
enum { SLICE_OVERHEAD = 24 };

/* Tiles reach memory in any order, so a draw that samples the framebuffer cannot share a render
 * with one that writes what it samples. */
static void order_feedback(struct context *context, const struct pipe_draw_state *state)
{
    struct scene *scene = &context->scene;
    uint64_t sampled = 0;
    for (unsigned stage = 0; stage < PIPE_RESOURCE_STAGES; stage++)
        if (context->samples_framebuffer[stage])
            FOR_EACH_BIT (unit, state->shaders[stage]->usage.textures)
                sampled |= scene_planes_of(scene, state->textures[stage][unit].resource);
    if ((sampled & scene->planes_written) ||
        (scene->planes_sampled & context->fragment->planes_written)) {
        scene_render(scene, NULL, "framebuffer sampled");
        scene->planes_sampled = 0;
    }
    scene->planes_sampled |= sampled;
}

static bool update_state(struct context *context, struct pipe_draw_state *state,
                         const struct pipe_capture *capture)
{
    struct scene *scene = &context->scene;
    bool continues =
        state == context->last_state && scene->serial == context->last_scene && !capture;
    uint32_t dirty = continues ? state->dirty | context->stale : DIRTY_EVERYTHING;
    context->stale = 0;
    context->last_state = NULL; /* until all is well */
    /* A capture draws nothing, so it can share the scene of any framebuffer. */
    if ((dirty & PIPE_DIRTY_FRAMEBUFFER) && !(capture && scene->has_target) &&
        !scene_set_framebuffer(scene, &state->framebuffer))
        return false;
    if (capture && scene->planes_written && state->shaders[IR_STAGE_VERTEX]->texture_count)
        scene_render(scene, NULL, "framebuffer sampled");
    if (scene->serial != context->last_scene)
        dirty = DIRTY_EVERYTHING;
    for (unsigned stage = 0; stage < (capture ? IR_STAGE_FRAGMENT : PIPE_RESOURCE_STAGES); stage++)
        if (!bind_stage(context, state, stage, &dirty))
            return false;
    if ((dirty & (PIPE_DIRTY_SHADERS | PIPE_DIRTY_VERTEX_ELEMENTS)) &&
        !bind_elements(context, state, &dirty))
        return false;
    if (!pipeline_update(context, state, dirty, capture))
        return false;
    if (!capture)
        order_feedback(context, state);
    for (unsigned i = 0; (dirty & PIPE_DIRTY_QUERIES) && i < PIPE_QUERY_TYPE_COUNT; i++)
        if (state->queries[i])
            state->queries[i]->last_scene = scene->serial;
    context->last_state = capture ? NULL : state;
    context->last_scene = scene->serial;
    state->dirty = 0;
    return true;
}

/* Ranges are gathered in two passes, the first of which only counts them. */
static void add_range(struct range_list *list, const struct pipe_draw_range *from, uint32_t start,
                      uint32_t count, bool indexed)
{
    uint32_t primitives = topology_primitives(from->topology, count);
    if (!primitives)
        return;
    if (list->ranges)
        list->ranges[list->count] = (struct draw_range){
            start, count, primitives, indexed ? from->index_bias : 0, from->topology};
    list->count++;
    list->primitives += primitives;
    list->vertices += count;
}

static void gather_ranges(struct range_list *list, const struct pipe_draw_info *info,
                          const uint8_t *indices, uint32_t available)
{
    for (uint32_t i = 0; i < info->range_count; i++) {
        const struct pipe_draw_range *range = &info->ranges[i];
        uint32_t start = MIN(range->start, available),
                 end = start + MIN(range->count, available - start);
        for (uint32_t at = start; info->primitive_restart && indices && at < end; at++)
            if (read_index(indices, info->index_size, at) == info->restart_index) {
                add_range(list, range, start, at - start, true);
                start = at + 1;
            }
        add_range(list, range, start, end - start, indices);
    }
}

static bool record_ranges(struct context *context, const struct pipe_draw_info *info,
                          struct draw *draw, struct range_list *list)
{
    struct pipe_resource *buffer = info->index_size ? info->index_buffer : NULL;
    uint32_t available = UINT32_MAX;
    if (buffer) {
        size_t offset = MIN(info->index_offset, buffer->size);
        available = (buffer->size - offset) >> info->index_size / 2;
        draw->indices = buffer->data + offset;
    } else if (info->index_size) {
        draw->indices = info->user_indices;
        available = draw->indices ? UINT32_MAX : 0;
    }
    struct range_list counted = {.count = info->range_count};
    if (draw->restarts) {
        counted.count = 0;
        gather_ranges(&counted, info, draw->indices, available);
    }
    list->ranges =
        arena_alloc_aligned(&context->scene.arena, counted.count * sizeof *list->ranges, 4);
    if (!list->ranges)
        return false;
    draw->ranges = list->ranges;
    gather_ranges(list, info, draw->indices, available);
    if (buffer && !(hazard_is_streamed(buffer) &&
                    hazard_claim_copy(context, buffer, list->vertices * info->index_size)))
        return hazard_hold(context, buffer, READ_BY_GEOMETRY, 0);
    return !info->index_size || copy_indices(context, draw, list);
}

struct slicer {
    struct scene *scene;
    struct pipe_capture *capture;
    const struct draw *draw;
    const struct fragment_state *fragment;
    uint32_t weight; /* the cost of one primitive */
};

static void submit(const struct slicer *slicer, const struct slice *slice)
{
    uint64_t cost =
        ((uint64_t)slice->primitives * slicer->weight + SLICE_OVERHEAD) * slice->instances;
    if (slicer->capture)
        scene_capture_slice(slicer->scene, slice, slicer->capture);
    else
        scene_add_slice(slicer->scene, slice, MIN(cost, JOB_COST));
}

/* Cuts one instance into slices of about `size` primitives. */
static void slice_instance(const struct slicer *slicer, const struct range_list *list,
                           uint32_t instance, uint32_t size)
{
    /* A stipple runs on from one line to the next, so one worker must draw them all. */
    bool divisible = !slicer->draw->geometry->rasterizer.line_stipple;
    struct slice slice = {slicer->draw, slicer->fragment, .instance = instance, .instances = 1};
    uint32_t id = 0;
    for (uint32_t range = 0; range < list->count; range++) {
        uint32_t total = list->ranges[range].primitives;
        id = slicer->draw->restarts ? id : 0;
        for (uint32_t first = 0, count; first < total; first += count, id += count) {
            if (!slice.primitives) {
                slice.range = range;
                slice.first_in_range = first;
                slice.first_id = id;
            }
            count = divisible ? MIN(total - first, size - slice.primitives) : total;
            slice.primitives += count;
            if (slice.primitives >= size) {
                submit(slicer, &slice);
                slice.primitives = 0;
            }
        }
    }
    if (slice.primitives)
        submit(slicer, &slice);
}

static void slice_draw(const struct slicer *slicer, const struct range_list *list,
                       uint32_t instances)
{
    uint32_t size = MAX(JOB_COST / slicer->weight, 1);
    if (list->primitives > size) {
        /* Even slices, so that no thread is left with a last one much longer than the others'. */
        size = DIV_ROUND_UP(list->primitives, DIV_ROUND_UP(list->primitives, size));
        for (uint32_t instance = 0; instance < instances; instance++)
            slice_instance(slicer, list, instance, size);
        return;
    }
    uint32_t group = instances > 1 ? DIV_ROUND_UP(size, list->primitives + SLICE_OVERHEAD) : 1;
    struct slice slice = {slicer->draw, slicer->fragment, .primitives = list->primitives};
    for (; slice.instance < instances; slice.instance += slice.instances) {
        slice.instances = MIN(group, instances - slice.instance);
        submit(slicer, &slice);
    }
}

/* Earlier work must not see the new bytes, and later work must. */
static void stream_draw(struct context *context, const struct pipe_draw_state *state,
                        const struct slicer *slicer, const struct range_list *list,
                        uint32_t instances)
{
    const struct geometry_state *geometry = slicer->draw->geometry;
    unsigned kind = geometry->geometry_kernel ? geometry->geometry_shader.output
                                              : topology_kind(list->ranges[0].topology);
    struct stream stream = {state->stream_output, &geometry->layout,
                            kind > IR_PRIMITIVE_TRIANGLES ? kind / 2 : kind,
                            state->queries[PIPE_QUERY_PRIMITIVES_WRITTEN]};
    struct scene *scene = &context->scene;
    scene_finish_geometry(scene);
    for (unsigned i = 0; i < PIPE_MAX_STREAM_BUFFERS; i++)
        if (stream.output->strides[i] &&
            resource_set_uses(&scene->resources, stream.output->targets[i].resource) &
                (READ_BY_TILES | READ_MOVABLY))
            scene_render(scene, NULL, "stream output");
    scene->stream = &stream;
    slice_draw(slicer, list, instances);
    scene_finish_geometry(scene);
    scene->stream = NULL;
    context->stale |= context->copied_constants;
}

bool context_draw(struct context *context, struct pipe_draw_state *state,
                  const struct pipe_draw_info *info, struct pipe_capture *capture)
{
    struct scene *scene = &context->scene;
    if (!info->instance_count || !info->range_count)
        return true;
    context_limit_memory(context);
    context->few_vertices = info->range_count == 1 && info->ranges[0].count <= 6;
    if (!update_state(context, state, capture))
        return false;
    struct draw *draw = arena_alloc_aligned(&scene->arena, sizeof *draw, 8);
    if (!draw)
        return false;
    *draw = (struct draw){
        .geometry = context->geometry,
        .vertex_bindings = context->bindings[IR_STAGE_VERTEX],
        .geometry_bindings = context->bindings[IR_STAGE_GEOMETRY],
        .elements = context->elements,
        .first_instance = info->first_instance,
        .index_size = info->index_size,
        .restarts = info->primitive_restart && info->index_size,
    };
    struct range_list list = {NULL};
    if (!record_ranges(context, info, draw, &list))
        return false;
    if (!list.count)
        return true;
    if (context->copied_elements &&
        !copy_elements(context, state, draw, &list, info->instance_count))
        return false;

    const struct geometry_state *geometry = draw->geometry;
    uint32_t weight =
        geometry->geometry_kernel ? 1 + geometry->geometry_shader.max_vertices / 2 : 1;
    const struct slicer slicer = {scene, capture, draw, context->fragment, weight};
    scene->workers[0].counts.draws++;
    if (geometry->streams)
        stream_draw(context, state, &slicer, &list, info->instance_count);
    else
        slice_draw(&slicer, &list, info->instance_count);
    return true;
}
