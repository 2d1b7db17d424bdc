/* Cuts a job's slices into batches, and shades each batch's vertices. */
#include "geometry.h"

bool geometry_launch(struct geometry_worker *worker, struct kernel *kernel, const void *arguments,
                     uint32_t lanes)
{
    worker->scratch->watch = worker->draw->watch;
    bool ran =
        kernel_launch(kernel, arguments, ALIGN_UP(lanes, ENGINE_LANE_MULTIPLE), worker->scratch);
    worker->out_of_memory |= !ran && !watch_is_abandoned(worker->draw->watch);
    return ran;
}

uint8_t *geometry_alloc_outputs(struct geometry_worker *worker, enum ir_stage stage,
                                uint32_t vertices)
{
    size_t size = (size_t)vertices * worker->state->strides[stage];
    uint8_t *outputs = NULL;
    if (LIKELY(stage == worker->state->last_stage))
        worker->varyings = outputs = arena_alloc_aligned(worker->arena, size, 64);
    else if (ARRAY_RESERVE(&worker->shader_inputs, size + 64))
        outputs = worker->shader_inputs.items;
    worker->out_of_memory |= !outputs;
    return outputs;
}

bool geometry_shade_vertices(struct geometry_worker *worker, uint32_t instance, uint8_t *outputs)
{
    uint32_t count = worker->vertices.count;
    const struct vertex_arguments arguments = {
        .common = geometry_arguments(worker, IR_STAGE_VERTEX, outputs),
        .elements = worker->draw->elements,
        .ids = worker->vertices.ids,
        .vertex_ids = vertex_list_ids(&worker->vertices, worker->draw),
        .lane_count = count,
        .instance = instance,
        .first_instance = worker->draw->first_instance,
        .base_vertex = worker->range->base_vertex,
        .draw_id = worker->range->draw_id,
    };
    worker->counts->vertices += count;
    worker->counts->vertex_lanes += ALIGN_UP(count, ENGINE_LANE_MULTIPLE);
    query_add(worker->state, PIPE_QUERY_VERTEX_INVOCATIONS, count);
    return geometry_launch(worker, worker->state->kernels[IR_STAGE_VERTEX], &arguments, count);
}

void geometry_finish_batch(struct geometry_worker *worker)
{
    if (worker->state->kernels[IR_STAGE_GEOMETRY])
        geometry_run_shader(worker);
    else
        geometry_process(worker, &worker->assembled, 0, worker->next_id);
}

/* Without a geometry shader, neighbours are ignored. */
static void drop_adjacency(struct primitive_list *list)
{
    static const uint8_t line[] = {1, 2}, triangle[] = {0, 2, 4};
    bool lines = list->kind == IR_PRIMITIVE_LINES_ADJACENCY;
    list->kind = lines ? IR_PRIMITIVE_LINES : IR_PRIMITIVE_TRIANGLES;
    for (unsigned corner = 0; corner < list->kind; corner++)
        memmove(list->corners[corner], list->corners[lines ? line[corner] : triangle[corner]],
                list->count * sizeof(uint32_t));
}

/* Shading a whole span of vertices is quickest, unless indices use only a small part of it, or
 * shading those that they do not use would show. */
static uint32_t longest_span(const struct geometry_worker *worker)
{
    uint32_t corners = worker->assembled.kind * worker->assembled.count;
    if (UNLIKELY(worker->state->takes_turns))
        return 0;
    return worker->draw->index_size ? corners / 2 + 2 * BATCH_PADDING : corners + BATCH_PADDING;
}

static void run_batch(struct geometry_worker *worker, uint32_t instance)
{
    struct primitive_list *list = &worker->assembled;
    if (!list->count)
        return;
    if (list->kind >= IR_PRIMITIVE_LINES_ADJACENCY && worker->state->last_stage == IR_STAGE_VERTEX)
        drop_adjacency(list);
    worker->index_functions->assign_slots(list, &worker->vertices, longest_span(worker));
    uint8_t *outputs = geometry_alloc_outputs(
        worker, IR_STAGE_VERTEX, ALIGN_UP(worker->vertices.count, ENGINE_LANE_MULTIPLE));
    if (outputs && geometry_shade_vertices(worker, instance, outputs))
        geometry_finish_batch(worker);
    worker->next_id += list->count;
    list->count = 0;
}

static void run_instance(struct geometry_worker *worker, const struct slice *slice,
                         uint32_t instance)
{
    const struct draw *draw = slice->draw;
    const struct draw_range *range = &draw->ranges[slice->range];
    struct primitive_list *list = &worker->assembled;
    /* A geometry shader sees its corners in the spec's order, whichever vertex provokes. */
    bool provoking_first =
        worker->state->rasterizer.provoking_first && worker->state->last_stage == IR_STAGE_VERTEX;
    uint32_t first = slice->first_in_range;
    worker->next_id = slice->first_id;
    for (uint32_t left = slice->primitives; left;) {
        enum ir_primitive kind = topology_kind(range->topology);
        uint32_t capacity = kind > IR_PRIMITIVE_TRIANGLES ? BATCH_PRIMITIVES / 2 : BATCH_PRIMITIVES;
        bool renumbers = worker->state->tells_ranges_apart && first == 0 && !range->restarted;
        if (kind != list->kind || list->count == capacity || renumbers)
            run_batch(worker, instance);
        if (renumbers)
            worker->next_id = 0;
        worker->range = range;
        worker->id_shift = range->topology == PIPE_POLYGON ? 31
                                                           : range->topology == PIPE_QUADS ||
                                                                 range->topology == PIPE_QUAD_STRIP;
        uint32_t start = list->count,
                 count = MIN(MIN(left, range->primitives - first), capacity - start);
        topology_append(list, range, first, count, provoking_first);
        if (draw->index_size)
            worker->index_functions->fetch(list, start, draw, range);
        left -= count;
        first += count;
        if (first == range->primitives) {
            range++;
            first = 0;
        }
    }
    run_batch(worker, instance);
}

static void bin_clear(struct geometry_worker *worker, const struct tile_clear *clear)
{
    struct pipe_rect rect = clear->rect;
    for (uint32_t layer = 0; layer < worker->grid->layers && bins_next(worker); layer++) {
        *worker->next_primitive = (struct primitive){
            .vertices = {(const uint8_t *)clear},
            .flags = PRIMITIVE_CLEAR,
            .low = {rect.x0, rect.y0},
            .high = {rect.x1 - 1, rect.y1 - 1},
        };
        bins_add(worker, rect.x0 | rect.y0 << 16, (rect.x1 - 1) | (rect.y1 - 1) << 16, layer);
    }
}

static void run_slice(struct geometry_worker *worker, const struct slice *slice)
{
    if (slice->clear) {
        bin_clear(worker, slice->clear);
        return;
    }
    if (draw_is_abandoned(slice->draw, slice->fragment))
        return;
    worker->draw = slice->draw;
    worker->state = slice->draw->geometry;
    worker->view = &worker->state->view;
    if (slice->patches) {
        geometry_evaluate(worker, slice);
        return;
    }
    for (uint32_t i = 0; i < slice->instances; i++)
        run_instance(worker, slice, slice->instance + i);
}

static void keep_streams(struct geometry_worker *worker, struct geometry_job *job)
{
    struct streamed *kept = NULL;
    for (unsigned stream = 0; stream < PIPE_MAX_VERTEX_STREAMS; stream++) {
        uint32_t count = worker->streamed[stream].count;
        if (!count)
            continue;
        worker->streamed[stream].count = 0;
        kept = kept ? kept : ARENA_NEW(worker->arena, struct streamed, PIPE_MAX_VERTEX_STREAMS);
        const uint8_t **vertices =
            arena_copy(worker->arena, worker->streamed[stream].items, count * sizeof *vertices);
        if (kept && vertices)
            kept[stream] = (struct streamed){vertices, count};
        else
            worker->out_of_memory = true;
    }
    job->streamed = kept;
}

void geometry_run_job(struct geometry_worker *worker, struct geometry_job *job)
{
    if (!bins_begin(worker)) {
        worker->out_of_memory = true;
        return;
    }
    for (worker->slice_index = 0; worker->slice_index < job->slice_count; worker->slice_index++)
        run_slice(worker, &job->slices[worker->slice_index]);
    bins_finish(worker, job);
    keep_streams(worker, job);
}

void geometry_worker_release(struct geometry_worker *worker)
{
    ARRAY_FREE(&worker->primitives);
    ARRAY_FREE(&worker->binned);
    for (unsigned stream = 0; stream < PIPE_MAX_VERTEX_STREAMS; stream++)
        ARRAY_FREE(&worker->streamed[stream]);
    ARRAY_FREE(&worker->bin_counts);
    ARRAY_FREE(&worker->used_bins);
    ARRAY_FREE(&worker->shader_inputs);
    ARRAY_FREE(&worker->shader_outputs);
}
