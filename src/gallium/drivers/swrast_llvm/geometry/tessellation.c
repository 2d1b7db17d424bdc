/* A worker's two parts of tessellation: shading a batch of patches up to their levels, and later
 * evaluating a slice of the primitives that those levels give. */
#include "geometry.h"

static const struct pipe_tess_levels *patch_levels(const struct patch_batch *batch, uint32_t patch)
{
    return (const struct pipe_tess_levels *)(batch->values + patch * batch->value_stride);
}

/* Control points are not shared between patches: evaluation costs much more than that saves. */
static void list_control_points(struct geometry_worker *worker, uint32_t first, uint32_t count)
{
    const struct draw *draw = worker->draw;
    const struct draw_range *range = worker->range;
    uint32_t *ids = worker->vertices.ids;
    worker->vertices.count = count;
    for (uint32_t i = 0; i < ALIGN_UP(count, BATCH_PADDING); i++) {
        uint32_t at = range->start + first + MIN(i, count - 1);
        ids[i] = draw->index_size
                     ? read_index(draw->indices, draw->index_size, at) + range->index_bias
                     : at;
    }
}

/* Shades the patches of the batch's `n`th instance into their part of `points`. */
static bool shade_instance(struct geometry_worker *worker, struct patch_batch *batch, uint32_t n,
                           uint8_t *points)
{
    const struct slice *slice = &batch->source;
    uint32_t vertices = worker->state->patch.vertices;
    uint32_t patch_size = vertices * worker->state->strides[IR_STAGE_VERTEX];
    uint32_t first = slice->first_in_range, id = slice->first_id, patch = n * slice->primitives;
    worker->range = &worker->draw->ranges[slice->range];
    for (uint32_t left = slice->primitives; left; worker->range++, first = 0) {
        uint32_t count = MIN(left, worker->range->primitives - first);
        id = first || worker->range->restarted ? id : 0;
        list_control_points(worker, first * vertices, count * vertices);
        if (!geometry_shade_vertices(worker, slice->instance + n, points + patch * patch_size))
            return false;
        for (left -= count; count; count--)
            batch->ids[patch++] = id++;
    }
    return true;
}

static bool shade_instances(struct geometry_worker *worker, struct patch_batch *batch,
                            uint8_t *points)
{
    bool shaded = points;
    for (uint32_t n = 0; shaded && n < batch->source.instances; n++)
        shaded = shade_instance(worker, batch, n, points);
    return shaded;
}

static bool shade_with_control(struct geometry_worker *worker, struct patch_batch *batch)
{
    const struct geometry_state *state = worker->state;
    uint8_t *inputs = geometry_alloc_outputs(worker, IR_STAGE_VERTEX,
                                             batch->count * state->patch.vertices + BATCH_PADDING);
    const struct control_arguments arguments = {
        .bindings = worker->draw->bindings[IR_STAGE_TESS_CONTROL],
        .inputs = inputs,
        .ids = batch->ids,
        .points = batch->points,
        .values = batch->values,
        .patch_vertices = state->patch.vertices,
        .lane_count = batch->count,
    };
    query_add(state, PIPE_QUERY_CONTROL_PATCHES, batch->count);
    return shade_instances(worker, batch, inputs) &&
           geometry_launch(worker, state->kernels[IR_STAGE_TESS_CONTROL], &arguments, batch->count);
}

static bool shade_without_control(struct geometry_worker *worker, struct patch_batch *batch)
{
    const struct geometry_state *state = worker->state;
    memset(batch->values, 0, state->patch_value_stride);
    memcpy(batch->values, &state->patch.levels, sizeof state->patch.levels);
    return shade_instances(worker, batch, batch->points);
}

void geometry_shade_patches(struct geometry_worker *worker, struct patch_batch *batch)
{
    worker->draw = batch->source.draw;
    const struct geometry_state *state = worker->state = worker->draw->geometry;
    bool shaded = state->kernels[IR_STAGE_TESS_CONTROL] ? shade_with_control(worker, batch)
                                                        : shade_without_control(worker, batch);
    for (uint32_t patch = 0; shaded && patch < batch->count; patch++)
        batch->primitives[patch] =
            tessellator_count(&state->tessellation, patch_levels(batch, patch));
}

/* Evaluation */

/* These two append primitives of the mesh, and return how many vertices they took. */
static uint32_t add_whole_mesh(struct geometry_worker *worker)
{
    const struct domain_mesh *mesh = &worker->mesh;
    struct domain_batch *domain = &worker->domain;
    struct primitive_list *list = &worker->assembled;
    uint32_t base = domain->count, count = mesh->primitive_count;
    memcpy(&domain->u[base], mesh->u, mesh->vertex_count * sizeof(float));
    memcpy(&domain->v[base], mesh->v, mesh->vertex_count * sizeof(float));
    for (unsigned corner = 0; corner < list->kind; corner++) {
        uint32_t *slots = &list->corners[corner][list->count];
        for (size_t i = 0; i < count; i++)
            slots[i] = base + mesh->corners[corner][i];
    }
    return mesh->vertex_count;
}

static uint32_t add_part_of_mesh(struct geometry_worker *worker, uint32_t first, uint32_t count)
{
    const struct domain_mesh *mesh = &worker->mesh;
    struct domain_batch *domain = &worker->domain;
    struct primitive_list *list = &worker->assembled;
    uint16_t slots[MAX_DOMAIN_VERTICES];
    uint32_t next = domain->count;
    memset(slots, 0xff, mesh->vertex_count * sizeof *slots);
    for (uint32_t i = 0; i < count; i++)
        for (unsigned corner = 0; corner < list->kind; corner++) {
            uint32_t vertex = mesh->corners[corner][first + i];
            if (slots[vertex] == UINT16_MAX) {
                domain->u[next] = mesh->u[vertex];
                domain->v[next] = mesh->v[vertex];
                slots[vertex] = next++;
            }
            list->corners[corner][list->count + i] = slots[vertex];
        }
    return next - domain->count;
}

/* Gives the lanes from the batch's count up to `end` to a patch. */
static void add_quads(struct domain_batch *domain, struct patch_quad quad, uint32_t end)
{
    for (uint32_t lane = domain->count; lane < end; lane += 4)
        domain->quads[lane / 4] = quad;
    for (uint32_t lane = MAX(quad.end, domain->count); lane < end; lane++)
        domain->u[lane] = domain->v[lane] = 0;
    domain->count = end;
}

/* Returns the number of vertices. */
static uint32_t add_patch(struct geometry_worker *worker, const struct patch_batch *batch,
                          uint32_t patch, uint32_t first, uint32_t count)
{
    const struct geometry_state *state = worker->state;
    struct domain_batch *domain = &worker->domain;
    uint32_t vertices = count == worker->mesh.primitive_count
                            ? add_whole_mesh(worker)
                            : add_part_of_mesh(worker, first, count);
    const struct patch_quad quad = {
        .points = patch * state->control_points * state->strides[IR_STAGE_TESS_CONTROL],
        .values = patch * batch->value_stride,
        .id = batch->ids[patch],
        .end = domain->count + vertices,
    };
    for (uint32_t slot = domain->count; state->numbers_primitives && slot < quad.end; slot++)
        worker->arrays.misc[IR_MISC_PRIMITIVE_ID][slot] = quad.id;
    add_quads(domain, quad, ALIGN_UP(quad.end, 4));
    worker->assembled.count += count;
    return vertices;
}

static void evaluate_batch(struct geometry_worker *worker, const struct patch_batch *batch)
{
    const struct geometry_state *state = worker->state;
    struct domain_batch *domain = &worker->domain;
    struct primitive_list *list = &worker->assembled;
    add_quads(domain, domain->quads[domain->count / 4 - 1], ALIGN_UP(domain->count, BATCH_PADDING));
    memset(list->marks, MARK_EDGES | MARK_FIRST, list->count);
    uint8_t *outputs = geometry_alloc_outputs(worker, IR_STAGE_TESS_EVALUATION, domain->count);
    const struct evaluation_arguments arguments = {
        .common = geometry_arguments(worker, IR_STAGE_TESS_EVALUATION, outputs),
        .batch = domain,
        .points = batch->points,
        .values = batch->values,
        .patch_vertices = state->control_points,
    };
    worker->counts->vertex_lanes += domain->count;
    if (outputs && geometry_launch(worker, state->kernels[IR_STAGE_TESS_EVALUATION], &arguments,
                                   domain->count))
        geometry_finish_batch(worker);
    list->count = domain->count = 0;
}

void geometry_evaluate(struct geometry_worker *worker, const struct slice *slice)
{
    const struct geometry_state *state = worker->state;
    const struct patch_batch *batch = slice->patches;
    uint32_t first = slice->first_in_range, vertices = 0;
    worker->assembled.kind = ir_tessellation_output(&state->tessellation);
    worker->id_shift = 0;
    for (uint32_t patch = slice->range, left = slice->primitives; left; patch++, first = 0) {
        uint32_t count = MIN(left, batch->primitives[patch] - first);
        if (!count)
            continue;
        tessellator_run(&state->tessellation, patch_levels(batch, patch), &worker->mesh);
        if (worker->domain.count + worker->mesh.vertex_count > BATCH_VERTICES)
            evaluate_batch(worker, batch);
        vertices += add_patch(worker, batch, patch, first, count);
        left -= count;
    }
    evaluate_batch(worker, batch);
    worker->counts->vertices += vertices;
    query_add(state, PIPE_QUERY_EVALUATIONS, vertices);
}
