/* Runs a geometry shader on a batch, and assembles the strips that it emits. */
#include "geometry.h"

/* Turns one lane's strips into primitives. */
static void assemble_strips(struct geometry_worker *worker, uint32_t start, uint32_t end)
{
    static const uint8_t strips[] = {
        [IR_PRIMITIVE_POINTS] = PIPE_POINTS,
        [IR_PRIMITIVE_LINES] = PIPE_LINE_STRIP,
        [IR_PRIMITIVE_TRIANGLES] = PIPE_TRIANGLE_STRIP,
    };
    const struct geometry_state *state = worker->state;
    struct draw_range strip = {.start = start, .topology = strips[state->geometry_shader.output]};
    for (; strip.start < end; strip.start += strip.count) {
        strip.count = 1;
        while (strip.start + strip.count < end &&
               worker->continues_strip[strip.start + strip.count])
            strip.count++;
        strip.primitives = topology_primitives(strip.topology, strip.count);
        if (strip.primitives)
            topology_append(&worker->emitted, &strip, 0, strip.primitives,
                            state->rasterizer.provoking_first);
    }
}

static void move_vertex(struct vertex_arrays *arrays, uint32_t to, uint32_t from,
                        unsigned clip_distances)
{
    arrays->raster[to] = arrays->raster[from];
    for (unsigned i = 0; i < 4; i++) {
        arrays->position[i][to] = arrays->position[i][from];
        arrays->misc[i][to] = arrays->misc[i][from];
    }
    FOR_EACH_BIT (i, clip_distances)
        arrays->distance[i][to] = arrays->distance[i][from];
}

/* Closes the gaps between the lanes' vertices, so the scene keeps only what was emitted. */
static bool collect_vertices(struct geometry_worker *worker, uint32_t lanes)
{
    const struct geometry_state *state = worker->state;
    uint32_t total = 0, slot = 0;
    for (uint32_t lane = 0; lane < lanes; lane++)
        total += worker->emitted_counts[lane];
    uint8_t *varyings = geometry_alloc_varyings(worker, total);
    if (!varyings)
        return false;
    worker->emitted.count = 0;
    for (uint32_t lane = 0; lane < lanes; lane++) {
        uint32_t from = lane * state->geometry_shader.max_vertices;
        uint32_t count = worker->emitted_counts[lane];
        memcpy(varyings + slot * state->stride, worker->shader_outputs.items + from * state->stride,
               count * state->stride);
        for (uint32_t i = 0; from != slot && i < count; i++) {
            move_vertex(&worker->arrays, slot + i, from + i, state->rasterizer.clip_distances);
            worker->continues_strip[slot + i] = worker->continues_strip[from + i];
        }
        assemble_strips(worker, slot, slot + count);
        slot += count;
    }
    return true;
}

void geometry_run_shader(struct geometry_worker *worker)
{
    const struct geometry_state *state = worker->state;
    const struct primitive_list *inputs = &worker->assembled;
    uint32_t max_vertices = MAX(state->geometry_shader.max_vertices, 1);
    uint32_t group = BATCH_PRIMITIVES / max_vertices;
    if (group > ENGINE_LANE_MULTIPLE)
        group -= group % ENGINE_LANE_MULTIPLE;
    if (inputs->kind != state->geometry_shader.input || !group)
        return;
    if (!ARRAY_RESERVE(&worker->shader_outputs, group * max_vertices * state->stride + 64)) {
        worker->out_of_memory = true;
        return;
    }
    /* Lanes past the count still load their corners. */
    for (unsigned corner = 0; corner < inputs->kind; corner++)
        memset(&worker->assembled.corners[corner][inputs->count], 0,
               BATCH_PADDING * sizeof(uint32_t));
    for (uint32_t first = 0; first < inputs->count; first += group) {
        struct geometry_arguments arguments = {
            .bindings = worker->draw->geometry_bindings,
            .outputs = {&worker->arrays, worker->shader_outputs.items, state->viewport},
            .inputs = worker->shader_inputs.items,
            .corners = &inputs->corners[0][first],
            .emitted = worker->emitted_counts,
            .continues_strip = worker->continues_strip,
            .first_primitive = worker->next_id + first,
            .lane_count = MIN(group, inputs->count - first),
        };
        if (geometry_launch(worker, state->geometry_kernel, &arguments, arguments.lane_count) &&
            collect_vertices(worker, arguments.lane_count) && worker->emitted.count)
            geometry_process(worker, &worker->emitted, 0);
    }
}
