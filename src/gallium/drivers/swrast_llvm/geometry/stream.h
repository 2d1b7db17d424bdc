/* Stream output. Workers shade in parallel and only list each primitive's vertices; the context's
 * thread then writes the jobs out in order. */
#pragma once

#include "commands.h"

struct stream {
    struct pipe_stream_output *output;
    const struct geometry_state *state;
    unsigned corners;
};

void stream_write(const struct stream *stream, const struct geometry_job *job);
