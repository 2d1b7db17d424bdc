/* Takes a batch of shaded primitives through stream output, culling and clipping to set-up. */
#include "polygon.h"

#include <math.h>

/* Also sets the worker's view. Returns false if the primitive goes to a layer that does not exist.
 */
static ALWAYS_INLINE bool describe(struct geometry_worker *worker, const uint32_t *slots,
                                   unsigned corners, uint32_t id, struct primitive_source *source)
{
    const struct geometry_state *state = worker->state;
    uint32_t provoking = state->rasterizer.provoking_first ? slots[0] : slots[corners - 1];
    for (unsigned i = 0; i < 3; i++)
        source->vertices[i] = worker->varyings + slots[i < corners ? i : 0] * state->stride;
    source->vertices[3] = worker->varyings + provoking * state->stride;
    source->flags = worker->slice_index << PRIMITIVE_SLICE_SHIFT;
    source->id = id >> worker->id_shift;
    source->layer = 0;
    if (LIKELY(!(state->misc_outputs &
                 (BIT(IR_MISC_LAYER) | BIT(IR_MISC_PRIMITIVE_ID) | BIT(MISC_VIEWPORT)))))
        return true;
    if (state->views) {
        uint32_t view = geometry_chosen_view(worker, provoking);
        worker->view = &state->views[view];
        source->flags |= state->state_by_view ? view << PRIMITIVE_STATE_SHIFT : 0;
    }
    if (state->misc_outputs & BIT(IR_MISC_PRIMITIVE_ID))
        source->id = worker->arrays.misc[IR_MISC_PRIMITIVE_ID][provoking];
    if ((state->misc_outputs & BIT(IR_MISC_LAYER)) && worker->grid->layers > 1)
        source->layer = worker->arrays.misc[IR_MISC_LAYER][provoking];
    return source->layer < worker->grid->layers;
}

static void process_point(struct geometry_worker *worker, uint32_t slot, uint32_t id)
{
    const struct raster_vertex *vertex = &worker->arrays.raster[slot];
    struct primitive_source source;
    unsigned codes = clip_codes(vertex) & (worker->capture ? ~CLIP_GUARD : ~0);
    if (worker->state->rasterizer.viewport_cuts_fragments)
        codes &= ~CLIP_SIDES;
    if (codes || !describe(worker, &slot, 1, id, &source))
        return;
    source.flags |= PRIMITIVE_FRONT;
    if (worker->capture) {
        struct clipped_vertex clipped[MAX_CLIPPED_VERTICES];
        if (clip_primitive(worker, &slot, 1, 0, true, clipped))
            capture_primitive(worker, &source, clipped, 1, true);
        return;
    }
    struct setup_vertex center = setup_corner(vertex, 0);
    setup_point(worker, &source, &center, slot);
}

static void process_line(struct geometry_worker *worker, const uint32_t slots[2], bool first,
                         uint32_t id)
{
    const struct raster_vertex *a = &worker->arrays.raster[slots[0]];
    const struct raster_vertex *b = &worker->arrays.raster[slots[1]];
    struct primitive_source source;
    if (first)
        worker->stipple_position = 0;
    bool wide = line_is_wide(worker->state);
    bool may_reach_in = wide && worker->state->rasterizer.viewport_cuts_fragments;
    unsigned outside = clip_codes(a) & clip_codes(b) & ~CLIP_GUARD;
    if ((may_reach_in ? outside & ~CLIP_SIDES : outside) ||
        !describe(worker, slots, 2, id, &source))
        return;
    source.flags |= PRIMITIVE_FRONT;
    bool exactly = worker->capture || (wide && !may_reach_in);
    unsigned crossed = (clip_codes(a) | clip_codes(b)) & (exactly ? ~0 : ~CLIP_SIDES);
    struct clipped_vertex ends[MAX_CLIPPED_VERTICES];
    if (!crossed && !worker->capture) {
        ends[0].setup = setup_corner(a, 0);
        ends[1].setup = setup_corner(b, 1);
    } else if (!clip_primitive(worker, slots, 2, 0, exactly, ends)) {
        return;
    }
    if (worker->capture)
        capture_primitive(worker, &source, ends, 2, first);
    else
        setup_line(worker, &source, &ends[0].setup, &ends[1].setup);
}

/* A filled triangle that needs no clipping: the cull kernel has already found its box. */
static ALWAYS_INLINE void setup_plain_triangle(struct geometry_worker *worker,
                                               const struct primitive_source *source,
                                               const uint32_t slots[3], uint32_t index)
{
    const struct cull_results *culled = &worker->culled;
    struct setup_vertex v[3];
    for (unsigned i = 0; i < 3; i++)
        v[i] = setup_corner(&worker->arrays.raster[slots[i]], i);
    struct primitive *primitive = setup_begin(worker, source, &v[0]);
    if (!primitive)
        return;
    setup_triangle_planes(primitive, &v[0], &v[1], &v[2], culled->inverse_area[index]);
    if (UNLIKELY(worker->state->rasterizer.offset_fills & BIT(PIPE_FILL_SOLID))) {
        float depth = 0;
        for (unsigned i = 0; i < 3; i++)
            depth = MAX(depth, fabsf(v[i].values[PLANE_Z]));
        primitive->origin[PLANE_Z] +=
            polygon_offset(worker->state, primitive->ddx[PLANE_Z], primitive->ddy[PLANE_Z], depth);
    }
    memcpy(primitive->low, &culled->low[index], sizeof primitive->low);
    memcpy(primitive->high, &culled->high[index], sizeof primitive->high);
    bins_add(worker, culled->low[index], culled->high[index], source->layer);
}

/* Mirroring is the same in all views. */
static bool cull_triangles(struct geometry_worker *worker, const uint32_t *corners, uint32_t count)
{
    const struct geometry_state *state = worker->state;
    const float *scale = state->view.viewport.scale;
    const struct cull_arguments arguments = {
        .arrays = &worker->arrays,
        .corners = corners,
        .results = &worker->culled,
        .bounds = state->view.view_bounds,
        .margin = sample_margin(state->rasterizer.multisample),
        .orientation = !signbit(scale[0]) == !signbit(scale[1]) ? 1 : -1,
    };
    return geometry_launch(worker, state->cull_kernel, &arguments, count);
}

static void process_triangles(struct geometry_worker *worker, const struct primitive_list *list,
                              uint32_t first, uint32_t end, uint32_t first_id)
{
    const uint8_t *fill = worker->state->rasterizer.fill;
    bool plain = !worker->capture && !worker->state->views && fill[0] == PIPE_FILL_SOLID &&
                 fill[1] == PIPE_FILL_SOLID;
    if (!cull_triangles(worker, &list->corners[0][first], end - first))
        return;
    uint16_t kept[PRIMITIVE_CAPACITY];
    uint32_t kept_count =
        worker->index_functions->list_positive(worker->culled.status, end - first, kept);
    for (uint32_t n = 0; n < kept_count; n++) {
        uint32_t i = first + kept[n], status = worker->culled.status[kept[n]];
        const uint32_t slots[3] = {list->corners[0][i], list->corners[1][i], list->corners[2][i]};
        struct primitive_source source;
        if (!describe(worker, slots, 3, first_id + i, &source))
            continue;
        source.flags |= status & CULL_FRONT ? PRIMITIVE_FRONT : 0;
        if (LIKELY(plain && !(status & CULL_CLIP))) {
            setup_plain_triangle(worker, &source, slots, kept[n]);
        } else {
            /* Copies, so that the common case can keep the originals in registers. */
            struct primitive_source copy = source;
            polygon_draw(worker, &copy, (uint32_t[]){slots[0], slots[1], slots[2]}, status,
                         list->marks[i]);
        }
    }
}

void geometry_rasterize(struct geometry_worker *worker, const struct primitive_list *list,
                        uint32_t first, uint32_t end, uint32_t first_id)
{
    if (list->kind == IR_PRIMITIVE_TRIANGLES) {
        process_triangles(worker, list, first, end, first_id);
        return;
    }
    for (uint32_t i = first; i < end; i++) {
        if (list->kind == IR_PRIMITIVE_POINTS)
            process_point(worker, list->corners[0][i], first_id + i);
        else
            process_line(worker, (uint32_t[]){list->corners[0][i], list->corners[1][i]},
                         list->marks[i] & MARK_FIRST, first_id + i);
    }
}

static void record_stream(struct geometry_worker *worker, const struct primitive_list *list,
                          unsigned stream)
{
    __auto_type streamed = &worker->streamed[stream];
    if (!ARRAY_RESERVE(streamed, streamed->count + list->count * list->kind)) {
        worker->out_of_memory = true;
        return;
    }
    for (uint32_t i = 0; i < list->count; i++)
        for (unsigned corner = 0; corner < list->kind; corner++)
            streamed->items[streamed->count++] =
                worker->varyings + list->corners[corner][i] * worker->state->stride;
}

static void count_clipping(const struct geometry_worker *worker, const struct primitive_list *list)
{
    uint32_t kept = 0;
    query_add(worker->state, PIPE_QUERY_CLIPPER_INPUT, list->count);
    if (!worker->state->queries[PIPE_QUERY_CLIPPER_OUTPUT])
        return;
    for (uint32_t i = 0; i < list->count; i++) {
        unsigned outside = ~CLIP_GUARD;
        for (unsigned corner = 0; corner < list->kind; corner++)
            outside &= clip_codes(&worker->arrays.raster[list->corners[corner][i]]);
        kept += !outside;
    }
    query_add(worker->state, PIPE_QUERY_CLIPPER_OUTPUT, kept);
}

void geometry_process(struct geometry_worker *worker, struct primitive_list *list, unsigned stream,
                      uint32_t first_id)
{
    const struct geometry_state *state = worker->state;
    worker->counts->primitives += list->count;
    query_add(state, PIPE_QUERY_PRIMITIVES_GENERATED + stream, list->count);
    if (state->recorded_streams & BIT(stream))
        record_stream(worker, list, stream);
    if (state->rasterizer.discard || stream)
        return;
    if (UNLIKELY(state->queries))
        count_clipping(worker, list);
    /* The cull kernel's padding lanes load their corners too. */
    for (unsigned corner = 0; list->kind == IR_PRIMITIVE_TRIANGLES && corner < 3; corner++)
        memset(&list->corners[corner][list->count], 0, BATCH_PADDING * sizeof(uint32_t));
    if (UNLIKELY(state->views))
        geometry_rasterize_in_views(worker, list, first_id);
    else
        geometry_rasterize(worker, list, 0, list->count, first_id);
}
