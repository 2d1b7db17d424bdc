/* Clips points, lines and triangles in homogeneous coordinates.
 *
 * A new vertex depends only on the edge that it lies on, not on which primitive asked or in which
 * direction, so clipped meshes stay watertight. */
#pragma once

#include "setup.h"

enum { MAX_CLIPPED_VERTICES = 3 + 7 + PIPE_MAX_CLIP_DISTANCES, NEW_VERTEX = -1 };

struct clipped_vertex {
    struct setup_vertex setup;
    float w, weights[3];
    int32_t slot;  /* or NEW_VERTEX */
    bool boundary; /* the edge to the next vertex is drawn in line mode */
};

/* Clips against the view volume's sides if `exactly`, and otherwise only against the guard band.
 * Bit n of `edges` says that the edge from corner n is a boundary. Returns the vertex count. */
unsigned clip_primitive(const struct geometry_worker *worker, const uint32_t *slots,
                        unsigned corners, unsigned edges, bool exactly,
                        struct clipped_vertex out[MAX_CLIPPED_VERTICES]);

/* The enum clip_code of a vertex, with its negative clip distances from bit 8 on. */
static inline unsigned clip_codes(const struct raster_vertex *vertex)
{
    return (vertex->x & 0xff) | (vertex->y & 0xff) << 8;
}

/* Those codes, without the distances that only cull. */
static inline unsigned cutting_codes(const struct geometry_worker *worker, uint32_t slot)
{
    return clip_codes(&worker->arrays.raster[slot]) & ~(worker->state->cull_distances << 8);
}
