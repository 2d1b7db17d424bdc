/* Cuts a job's slices into batches, and shades each batch's vertices. */
#include "geometry.h"

bool geometry_launch(struct geometry_worker *worker, struct kernel *kernel, const void *arguments,
                     uint32_t lanes)
{
    bool ran =
        kernel_launch(kernel, arguments, ALIGN_UP(lanes, ENGINE_LANE_MULTIPLE), worker->scratch);
    worker->out_of_memory |= !ran;
    return ran;
}

uint8_t *geometry_alloc_varyings(struct geometry_worker *worker, uint32_t vertices)
{
    uint8_t *varyings = arena_alloc_aligned(worker->arena, vertices * worker->state->stride, 64);
    worker->out_of_memory |= !varyings;
    worker->varyings = varyings;
    return varyings;
}

static bool shade_vertices(struct geometry_worker *worker, uint32_t instance)
{
    const struct geometry_state *state = worker->state;
    uint32_t lanes = ALIGN_UP(worker->vertices.count, ENGINE_LANE_MULTIPLE);
    struct vertex_arguments arguments = {
        .bindings = worker->draw->vertex_bindings,
        .outputs = {&worker->arrays, NULL, state->viewport},
        .elements = worker->draw->elements,
        .ids = worker->vertices.ids,
        .vertex_ids = vertex_list_ids(&worker->vertices, worker->draw),
        .instance = instance,
        .first_instance = worker->draw->first_instance,
    };
    if (!state->geometry_kernel)
        arguments.outputs.varyings = geometry_alloc_varyings(worker, lanes);
    else if (ARRAY_RESERVE(&worker->shader_inputs, lanes * state->vertex_shader_stride + 64))
        arguments.outputs.varyings = worker->shader_inputs.items;
    else
        worker->out_of_memory = true;
    worker->counts->vertices += worker->vertices.count;
    worker->counts->vertex_lanes += lanes;
    return arguments.outputs.varyings &&
           geometry_launch(worker, state->vertex_kernel, &arguments, lanes);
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

static void run_batch(struct geometry_worker *worker, uint32_t instance)
{
    struct primitive_list *list = &worker->assembled;
    if (!list->count)
        return;
    if (list->kind >= IR_PRIMITIVE_LINES_ADJACENCY && !worker->state->geometry_kernel)
        drop_adjacency(list);
    worker->index_functions->assign_slots(list, &worker->vertices, worker->draw->index_size);
    if (shade_vertices(worker, instance)) {
        if (worker->state->geometry_kernel)
            geometry_run_shader(worker);
        else
            geometry_process(worker, list, worker->next_id);
    }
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
        worker->state->rasterizer.provoking_first && !worker->state->geometry_kernel;
    uint32_t first = slice->first_in_range;
    worker->next_id = slice->first_id;
    for (uint32_t left = slice->primitives; left;) {
        enum ir_primitive kind = topology_kind(range->topology);
        uint32_t capacity = kind > IR_PRIMITIVE_TRIANGLES ? BATCH_PRIMITIVES / 2 : BATCH_PRIMITIVES;
        bool renumbers = worker->state->numbers_primitives && !draw->restarts && first == 0;
        if (kind != list->kind || list->count == capacity || renumbers)
            run_batch(worker, instance);
        if (renumbers)
            worker->next_id = 0;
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
    worker->draw = slice->draw;
    worker->state = slice->draw->geometry;
    for (uint32_t i = 0; i < slice->instances; i++)
        run_instance(worker, slice, slice->instance + i);
}

void geometry_run_job(struct geometry_worker *worker, struct job *job)
{
    if (!bins_begin(worker)) {
        worker->out_of_memory = true;
        return;
    }
    worker->streamed.count = 0;
    for (worker->slice_index = 0; worker->slice_index < job->slice_count; worker->slice_index++)
        run_slice(worker, &job->slices[worker->slice_index]);
    bins_finish(worker, job);
    job->streamed = arena_copy(worker->arena, worker->streamed.items,
                               worker->streamed.count * sizeof *job->streamed);
    job->streamed_count = job->streamed ? worker->streamed.count : 0;
    worker->out_of_memory |= !job->streamed;
}

void geometry_worker_release(struct geometry_worker *worker)
{
    ARRAY_FREE(&worker->primitives);
    ARRAY_FREE(&worker->binned);
    ARRAY_FREE(&worker->streamed);
    ARRAY_FREE(&worker->bin_counts);
    ARRAY_FREE(&worker->used_bins);
    ARRAY_FREE(&worker->shader_inputs);
    ARRAY_FREE(&worker->shader_outputs);
}
