#include "stream.h"

/* A mask of the targets that record a vertex stream. */
static unsigned targets_of(const struct pipe_stream_output *output, unsigned index)
{
    unsigned targets = 0;
    for (unsigned i = 0; i < PIPE_MAX_STREAM_BUFFERS; i++)
        targets |= output->strides[i] && output->streams[i] == index ? BIT(i) : 0;
    return targets;
}

/* A primitive is written to all of its stream's targets or to none. */
static uint32_t vertices_that_fit(const struct stream *stream, unsigned targets, uint32_t vertices)
{
    const struct pipe_stream_output *output = stream->output;
    FOR_EACH_BIT (i, targets) {
        const struct pipe_stream_target *target = &output->targets[i];
        uint64_t end = target->resource ? target->resource->size : 0;
        end = MIN(end, (uint64_t)target->offset + target->size);
        uint64_t start = (uint64_t)target->offset + target->written;
        vertices = start < end ? MIN(vertices, (end - start) / output->strides[i]) : 0;
    }
    return vertices - vertices % stream->corners;
}

static void write_vertices(const struct stream *stream, unsigned targets,
                           const uint8_t *const *vertices, uint32_t count)
{
    struct pipe_stream_output *output = stream->output;
    for (uint32_t c = 0; count && c < output->component_count; c++) {
        unsigned index = output->components[c].target;
        if (!(targets & BIT(index)))
            continue;
        const struct pipe_stream_target *target = &output->targets[index];
        uint32_t stride = output->strides[index];
        uint32_t from = 4 * layout_index(&stream->state->layout, output->components[c].location);
        uint8_t *to = target->resource->data + target->offset + target->written +
                      output->components[c].offset;
        for (uint32_t i = 0; i < count; i++)
            memcpy(to + (size_t)i * stride, vertices[i] + from, 4);
    }
    FOR_EACH_BIT (i, targets)
        output->targets[i].written += count * output->strides[i];
}

void stream_write(const struct stream *stream, const struct geometry_job *job)
{
    const struct geometry_state *state = stream->state;
    FOR_EACH_BIT (index, job->streamed ? state->recorded_streams : 0) {
        const struct streamed *streamed = &job->streamed[index];
        unsigned targets = targets_of(stream->output, index);
        uint32_t count = vertices_that_fit(stream, targets, streamed->count);
        uint32_t unwritten = (streamed->count - count) / stream->corners;
        write_vertices(stream, targets, streamed->vertices, count);
        query_add(state, PIPE_QUERY_PRIMITIVES_WRITTEN + index, count / stream->corners);
        query_add(state, PIPE_QUERY_PRIMITIVES_UNWRITTEN + index, unwritten);
        query_add(state, PIPE_QUERY_ALL_UNWRITTEN, unwritten);
    }
}
