/* Stream output. Workers shade in parallel and only list each primitive's vertices; the context's
 * thread then writes the jobs out in order. */
#pragma once

#include "commands.h"

struct stream {
    struct pipe_stream_output *output;
    const struct varying_layout *layout;
    unsigned corners;
    struct pipe_query *primitives_written;
};

void stream_write(const struct stream *stream, const struct job *job);
