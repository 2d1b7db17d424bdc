/* Triangles that need more than plain set-up: clipped, unfilled or captured ones. */
#pragma once

#include "clip.h"

/* `status` is the cull kernel's, and `marks` are enum primitive_mark. */
void polygon_draw(struct geometry_worker *worker, const struct primitive_source *source,
                  const uint32_t slots[3], unsigned status, unsigned marks);

/* Hands the clipped vertices of a point, line or polygon to the worker's pipe_capture. */
void capture_primitive(struct geometry_worker *worker, const struct primitive_source *source,
                       const struct clipped_vertex *vertices, unsigned count, bool first);
