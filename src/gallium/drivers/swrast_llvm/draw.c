/* Records a draw: brings the state up to date, copies what the caller may change, and hands it to
 * the slicer. */
#include "geometry/indices.h"
#include "hazards.h"
#include "self_sampling.h"
#include "slicer.h"
#include "storage.h"

static uint32_t present_stages(const struct pipe_draw_state *state, unsigned count)
{
    uint32_t stages = 0;
    for (unsigned stage = 0; stage < count; stage++)
        stages |= state->shaders[stage] ? BIT(stage) : 0;
    return stages;
}

static bool any_stage_samples(const struct context *context, const struct pipe_draw_state *state)
{
    FOR_EACH_BIT (stage, context->stages)
        if (state->shaders[stage]->texture_count)
            return true;
    return false;
}

static bool update_state(struct context *context, struct pipe_draw_state *state,
                         const struct pipe_capture *capture)
{
    struct scene *scene = &context->scene;
    bool continues = state == context->last_state && scene->serial == context->last_scene &&
                     !capture && !scene->has_spent_watches;
    uint32_t dirty = continues ? state->dirty | context->stale : DIRTY_EVERYTHING;
    context->stale = 0;
    scene->has_spent_watches = false;
    context->last_state = NULL; /* until all is well */
    /* A capture draws nothing, so it can share the scene of any framebuffer. */
    if ((dirty & PIPE_DIRTY_FRAMEBUFFER) && !(capture && scene->has_target) &&
        !scene_set_framebuffer(scene, &state->framebuffer))
        return false;
    if (scene->serial != context->last_scene || (dirty & PIPE_DIRTY_SHADERS))
        context->stages = present_stages(state, PIPE_VERTEX_STAGES + !capture);
    if (capture && scene->planes_written && any_stage_samples(context, state))
        scene_render(scene, NULL, "framebuffer sampled");
    if (scene->serial != context->last_scene)
        dirty = DIRTY_EVERYTHING;
    FOR_EACH_BIT (stage, context->stages)
        if (!bind_stage(context, state, stage, &dirty))
            return false;
    if ((dirty & (PIPE_DIRTY_SHADERS | PIPE_DIRTY_VERTEX_ELEMENTS)) &&
        !bind_elements(context, state, &dirty))
        return false;
    if (!pipeline_update(context, state, dirty, capture))
        return false;
    if (!capture)
        order_self_sampling(context, state);
    FOR_EACH_BIT (i, dirty & PIPE_DIRTY_QUERIES ? state->active_queries : 0)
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
    uint32_t primitives = from->topology == PIPE_PATCHES
                              ? count / list->patch_vertices
                              : topology_primitives(from->topology, count);
    if (!primitives)
        return;
    if (list->ranges)
        list->ranges[list->count] = (struct draw_range){
            .start = start,
            .count = count,
            .primitives = primitives,
            .index_bias = indexed ? from->index_bias : 0,
            .base_vertex = indexed ? from->index_bias : 0,
            .draw_id = from->draw_id,
            .topology = from->topology,
            .restarted = list->restarted,
        };
    list->count++;
    list->primitives += primitives;
    list->vertices += count;
    list->restarted = true;
}

static void gather_ranges(struct range_list *list, const struct pipe_draw_info *info,
                          const uint8_t *indices, uint32_t available)
{
    for (uint32_t i = 0; i < info->range_count; i++) {
        const struct pipe_draw_range *range = &info->ranges[i];
        uint32_t start = MIN(range->start, available),
                 end = start + MIN(range->count, available - start);
        list->restarted = false;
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
    struct range_list counted = {.count = info->range_count,
                                 .patch_vertices = list->patch_vertices};
    if (info->primitive_restart && info->index_size) {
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

static bool record_draw(struct context *context, struct pipe_draw_state *state,
                        const struct pipe_draw_info *info, struct pipe_capture *capture)
{
    struct scene *scene = &context->scene;
    context->few_vertices = info->range_count == 1 && info->ranges[0].count <= 6;
    if (!update_state(context, state, capture))
        return false;
    const struct geometry_state *geometry = context->geometry;
    struct draw *draw = arena_alloc_aligned(
        &scene->arena, sizeof *draw + (geometry->last_stage + 1) * sizeof *draw->bindings, 8);
    struct watch *watch = scene_new_watch(scene);
    if (!draw || !watch)
        return false;
    *draw = (struct draw){
        .geometry = geometry,
        .watch = watch,
        .elements = context->elements,
        .first_instance = info->first_instance,
        .index_size = info->index_size,
    };
    FOR_EACH_BIT (stage, context->stages & (BIT(PIPE_VERTEX_STAGES) - 1))
        draw->bindings[stage] = context->bindings[stage];
    struct range_list list = {.patch_vertices = geometry->patch.vertices};
    if (!record_ranges(context, info, draw, &list))
        return false;
    if (!list.count)
        return true;
    if (context->copied_elements &&
        !copy_elements(context, state, draw, &list, info->instance_count))
        return false;

    const struct slicer slicer = {scene,          capture,
                                  draw,           capture ? NULL : context->fragment,
                                  list.count,     info->instance_count,
                                  list.primitives};
    scene->workers[0].counts.draws++;
    slice_draw(&slicer, geometry->recorded_streams ? state->stream_output : NULL);
    if (geometry->recorded_streams)
        context->stale |= context->copied_constants;
    return true;
}

static bool uses_storage(struct context *context, const struct pipe_draw_state *state)
{
    if (state != context->last_state || (state->dirty & PIPE_DIRTY_SHADERS)) {
        context->uses_storage = false;
        for (unsigned stage = 0; stage <= IR_STAGE_FRAGMENT; stage++)
            context->uses_storage |= state->shaders[stage] && state->shaders[stage]->memory_count;
    }
    return context->uses_storage;
}

bool context_draw(struct context *context, struct pipe_draw_state *state,
                  const struct pipe_draw_info *info, struct pipe_capture *capture)
{
    if (!info->instance_count || !info->range_count)
        return true;
    context_limit_memory(context);
    bool alone = UNLIKELY(uses_storage(context, state)) && storage_begin_draw(context, state);
    bool recorded = record_draw(context, state, info, capture);
    if (UNLIKELY(context->scene.holds_tiles))
        scene_store_held_tiles(&context->scene);
    if (alone)
        storage_end_draw(context, state);
    return recorded;
}
