#include "stream.h"

/* A primitive is written to all targets or to none. */
static uint32_t vertices_that_fit(const struct stream *stream, uint32_t vertices)
{
    const struct pipe_stream_output *output = stream->output;
    for (unsigned i = 0; i < PIPE_MAX_STREAM_BUFFERS; i++) {
        const struct pipe_stream_target *target = &output->targets[i];
        if (!output->strides[i])
            continue;
        uint64_t end = target->resource ? target->resource->size : 0;
        end = MIN(end, (uint64_t)target->offset + target->size);
        uint64_t start = (uint64_t)target->offset + target->written;
        vertices = start < end ? MIN(vertices, (end - start) / output->strides[i]) : 0;
    }
    return vertices - vertices % stream->corners;
}

void stream_write(const struct stream *stream, const struct job *job)
{
    struct pipe_stream_output *output = stream->output;
    uint32_t count = vertices_that_fit(stream, job->streamed_count);
    for (uint32_t c = 0; count && c < output->component_count; c++) {
        const struct pipe_stream_target *target = &output->targets[output->components[c].target];
        uint32_t stride = output->strides[output->components[c].target];
        uint32_t from = 4 * layout_index(stream->layout, output->components[c].location);
        uint8_t *to = target->resource->data + target->offset + target->written +
                      output->components[c].offset;
        for (uint32_t i = 0; i < count; i++)
            memcpy(to + (size_t)i * stride, job->streamed[i] + from, 4);
    }
    for (unsigned i = 0; i < PIPE_MAX_STREAM_BUFFERS; i++)
        output->targets[i].written += count * output->strides[i];
    if (stream->primitives_written)
        stream->primitives_written->value += count / stream->corners;
}
