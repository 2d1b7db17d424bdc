/* Runs a geometry shader on a batch, and assembles the strips that it emits. */
#include "geometry.h"

/* Turns a stream's strips into primitives. */
static void assemble_strips(struct geometry_worker *worker, unsigned stream, uint32_t end)
{
    static const uint8_t strips[] = {
        [IR_PRIMITIVE_POINTS] = PIPE_POINTS,
        [IR_PRIMITIVE_LINES] = PIPE_LINE_STRIP,
        [IR_PRIMITIVE_TRIANGLES] = PIPE_TRIANGLE_STRIP,
    };
    const struct geometry_state *state = worker->state;
    struct draw_range strip = {.topology = strips[state->geometry_shader.output]};
    worker->emitted.count = 0;
    for (; strip.start < end; strip.start += strip.count) {
        strip.count = 1;
        while (strip.start + strip.count < end &&
               worker->tags[strip.start + strip.count] & TAG_CONTINUES_STRIP)
            strip.count++;
        strip.primitives = topology_primitives(strip.topology, strip.count);
        if (strip.primitives && worker->tags[strip.start] >> TAG_STREAM_SHIFT == stream)
            topology_append(&worker->emitted, &strip, 0, strip.primitives,
                            state->rasterizer.provoking_first);
    }
}

static void move_vertex(struct geometry_worker *worker, uint32_t to, uint32_t from)
{
    struct vertex_arrays *arrays = &worker->arrays;
    worker->tags[to] = worker->tags[from];
    arrays->raster[to] = arrays->raster[from];
    for (unsigned i = 0; i < 4; i++)
        arrays->position[i][to] = arrays->position[i][from];
    FOR_EACH_BIT (i, worker->state->misc_outputs)
        arrays->misc[i][to] = arrays->misc[i][from];
    FOR_EACH_BIT (i, worker->state->rasterizer.clip_distances)
        arrays->distance[i][to] = arrays->distance[i][from];
}

/* Closes the gaps between the lanes' vertices, so the scene keeps only what was emitted. Returns
 * how many there are. */
static uint32_t collect_vertices(struct geometry_worker *worker, uint32_t lanes)
{
    const struct geometry_state *state = worker->state;
    uint32_t total = 0, slot = 0;
    for (uint32_t lane = 0; lane < lanes; lane++)
        total += worker->emitted_counts[lane];
    uint8_t *varyings = geometry_alloc_outputs(worker, IR_STAGE_GEOMETRY, total);
    for (uint32_t lane = 0; varyings && lane < lanes; lane++) {
        uint32_t from = lane * state->geometry_shader.max_vertices;
        uint32_t count = worker->emitted_counts[lane];
        memcpy(varyings + slot * state->stride, worker->shader_outputs.items + from * state->stride,
               count * state->stride);
        for (uint32_t i = 0; from != slot && i < count; i++)
            move_vertex(worker, slot + i, from + i);
        slot += count;
    }
    return slot;
}

static void process_emitted(struct geometry_worker *worker, uint32_t lanes)
{
    uint32_t vertices = collect_vertices(worker, lanes);
    FOR_EACH_BIT (stream, worker->state->vertex_streams) {
        assemble_strips(worker, stream, vertices);
        query_add(worker->state, PIPE_QUERY_GEOMETRY_PRIMITIVES, worker->emitted.count);
        if (worker->emitted.count)
            geometry_process(worker, &worker->emitted, stream, 0);
    }
}

/* What tessellation makes has the id of its patch. */
static void number_inputs(struct geometry_worker *worker)
{
    const struct primitive_list *inputs = &worker->assembled;
    const uint32_t *patch_ids = worker->arrays.misc[IR_MISC_PRIMITIVE_ID];
    bool tessellated = worker->state->kernels[IR_STAGE_TESS_EVALUATION];
    for (uint32_t i = 0; i < inputs->count; i++)
        worker->input_ids[i] = tessellated ? patch_ids[inputs->corners[0][i]] : worker->next_id + i;
}

void geometry_run_shader(struct geometry_worker *worker)
{
    const struct geometry_state *state = worker->state;
    const struct primitive_list *inputs = &worker->assembled;
    uint32_t max_vertices = MAX(state->geometry_shader.max_vertices, 1);
    uint32_t invocations = inputs->count * state->geometry_shader.invocations;
    uint32_t group = BATCH_PRIMITIVES / max_vertices;
    if (group > ENGINE_LANE_MULTIPLE)
        group -= group % ENGINE_LANE_MULTIPLE;
    if (inputs->kind != state->geometry_shader.input || !group)
        return;
    if (!ARRAY_RESERVE(&worker->shader_outputs, group * max_vertices * state->stride + 64)) {
        worker->out_of_memory = true;
        return;
    }
    if (state->numbers_primitives)
        number_inputs(worker);
    query_add(state, PIPE_QUERY_GEOMETRY_INVOCATIONS, invocations);
    for (uint32_t first = 0; first < invocations; first += group) {
        const struct geometry_arguments arguments = {
            .common = geometry_arguments(worker, IR_STAGE_GEOMETRY, worker->shader_outputs.items),
            .inputs = worker->shader_inputs.items,
            .corners = inputs->corners[0],
            .ids = worker->input_ids,
            .emitted = worker->emitted_counts,
            .tags = worker->tags,
            .first = first,
            .lane_count = MIN(group, invocations - first),
        };
        if (geometry_launch(worker, state->kernels[IR_STAGE_GEOMETRY], &arguments,
                            arguments.lane_count))
            process_emitted(worker, arguments.lane_count);
    }
}
