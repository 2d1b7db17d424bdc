/* Primitives that choose their viewport. Kernels project every vertex for the first one, so this
 * projects them again. A vertex has one place at a time: where primitives of different viewports
 * share it, the earlier ones are set up before it moves. */
#include "geometry.h"

#include <math.h>

enum { UNPROJECTED = PIPE_MAX_VIEWPORTS };

/* The arithmetic of lower/vertex_output.c. */
static void project(struct vertex_arrays *arrays, uint32_t slot,
                    const struct pipe_viewport *viewport)
{
    struct raster_vertex *vertex = &arrays->raster[slot];
    float window[3];
    for (unsigned axis = 0; axis < 3; axis++)
        window[axis] = fmaf(arrays->position[axis][slot] * vertex->inverse_w, viewport->scale[axis],
                            viewport->translate[axis]);
    bool guarded = vertex->inverse_w > 0 && !isnan(window[2]) &&
                   fabsf(window[0] - GUARD_CENTER) < GUARD_RADIUS &&
                   fabsf(window[1] - GUARD_CENTER) < GUARD_RADIUS;
    vertex->x = (vertex->x & 0xff & ~CLIP_GUARD) | (guarded ? 0 : CLIP_GUARD);
    vertex->y &= 0xff;
    vertex->z = window[2];
    if (guarded) {
        vertex->x |= (int32_t)lrintf(window[0] * SUBPIXELS) * 256;
        vertex->y |= (int32_t)lrintf(window[1] * SUBPIXELS) * 256;
    }
}

void geometry_rasterize_in_views(struct geometry_worker *worker, const struct primitive_list *list,
                                 uint32_t first_id)
{
    const struct geometry_state *state = worker->state;
    const uint32_t *provoking =
        list->corners[state->rasterizer.provoking_first ? 0 : list->kind - 1];
    uint8_t projected_for[VERTEX_CAPACITY];
    uint32_t waiting = 0;
    for (unsigned corner = 0; corner < list->kind; corner++)
        for (uint32_t i = 0; i < list->count; i++)
            projected_for[list->corners[corner][i]] = UNPROJECTED;
    for (uint32_t i = 0; i < list->count; i++) {
        uint32_t view = geometry_chosen_view(worker, provoking[i]);
        for (unsigned corner = 0; corner < list->kind; corner++) {
            uint32_t slot = list->corners[corner][i];
            if (projected_for[slot] == view)
                continue;
            if (projected_for[slot] != UNPROJECTED && waiting < i) {
                geometry_rasterize(worker, list, waiting, i, first_id);
                waiting = i;
            }
            project(&worker->arrays, slot, &state->views[view].viewport);
            projected_for[slot] = view;
        }
    }
    geometry_rasterize(worker, list, waiting, list->count, first_id);
}
