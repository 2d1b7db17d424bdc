#include "clip.h"

#include <math.h>

/* Planes are numbered like the bits of clip_codes; the guard band's bit stands for w > 0. */
enum { EYE_PLANE = 6, FIRST_USER_PLANE = 8 };
enum { W = 3, WEIGHTS = 4, DISTANCES = 7, VALUE_COUNT = DISTANCES + PIPE_MAX_CLIP_DISTANCES };

/* A little outside the band that needs no clipping, so an edge that one triangle leaves whole is
 * not cut in its neighbour. */
#define GUARD_PLANE (GUARD_RADIUS + 64.0)
#define LEAST_W 0x1p-60

struct vertex {
    double values[VALUE_COUNT];
    int32_t slot;
    bool boundary;
};

struct clipper {
    const struct geometry_state *state;
    const struct view *view;
    bool exactly, closed;
};

static double distance(const struct clipper *clipper, unsigned plane, const double *v)
{
    const struct pipe_viewport *viewport = &clipper->view->viewport;
    unsigned axis = plane / 2;
    double sign = plane & 1 ? -1 : 1;
    if (plane >= FIRST_USER_PLANE)
        return v[DISTANCES + plane - FIRST_USER_PLANE];
    if (plane == EYE_PLANE)
        return v[W] - LEAST_W;
    if (BIT(plane) == CLIP_NEAR && clipper->state->rasterizer.depth_zero_to_one)
        return v[axis];
    if (axis == 2 || clipper->exactly)
        return v[W] + sign * v[axis];
    double window =
        v[axis] * viewport->scale[axis] + v[W] * (viewport->translate[axis] - GUARD_CENTER);
    return v[W] * GUARD_PLANE + sign * window;
}

static struct vertex intersect(const struct vertex *inside, double inside_distance,
                               const struct vertex *outside, double outside_distance)
{
    struct vertex result = {.slot = NEW_VERTEX};
    double span = inside_distance - outside_distance;
    double outside_share = inside_distance / span, inside_share = -outside_distance / span;
    for (unsigned i = 0; i < VALUE_COUNT; i++)
        result.values[i] = inside->values[i] * inside_share + outside->values[i] * outside_share;
    return result;
}

static unsigned clip_to_plane(const struct clipper *clipper, unsigned plane,
                              const struct vertex *in, unsigned count, struct vertex *out)
{
    unsigned kept = 0;
    /* Rounding can make a sliver concave, and so give more vertices than a convex one could. */
    for (unsigned i = 0; i < count && kept + 2 <= MAX_CLIPPED_VERTICES; i++) {
        const struct vertex *a = &in[i], *b = &in[(i + 1) % count];
        double from = distance(clipper, plane, a->values), to = distance(clipper, plane, b->values);
        if (from >= 0)
            out[kept++] = *a;
        if ((from >= 0) == (to >= 0) || (i + 1 == count && !clipper->closed))
            continue;
        out[kept] = from >= 0 ? intersect(a, from, b, to) : intersect(b, to, a, from);
        /* Only a user's plane gives the polygon a new edge; the window's rim is not outlined. */
        out[kept++].boundary = from >= 0 ? plane >= FIRST_USER_PLANE : a->boundary;
    }
    return kept;
}

static bool load_vertex(const struct geometry_worker *worker, uint32_t slot, struct vertex *vertex)
{
    double sum = 0;
    *vertex = (struct vertex){.slot = slot};
    for (unsigned i = 0; i < 4; i++)
        sum += vertex->values[i] = worker->arrays.position[i][slot];
    FOR_EACH_BIT (i, worker->state->rasterizer.clip_distances & ~worker->state->cull_distances) {
        float value = worker->arrays.distance[i][slot];
        sum += vertex->values[DISTANCES + i] = isinf(value) ? copysign(0x1p127, value) : value;
    }
    return isfinite(sum);
}

static int32_t snap(double window)
{
    double limit = GUARD_PLANE + 1;
    return lrint(CLAMP(window, GUARD_CENTER - limit, GUARD_CENTER + limit) * SUBPIXELS);
}

static struct clipped_vertex project(const struct geometry_worker *worker, const struct vertex *in)
{
    const struct pipe_viewport *viewport = &worker->view->viewport;
    const double *v = in->values;
    struct clipped_vertex out = {
        .w = v[W],
        .weights = {v[WEIGHTS], v[WEIGHTS + 1], v[WEIGHTS + 2]},
        .slot = in->slot,
        .boundary = in->boundary,
    };
    if (in->slot != NEW_VERTEX && !(worker->arrays.raster[in->slot].x & CLIP_GUARD)) {
        out.setup = setup_corner(&worker->arrays.raster[in->slot], 0);
    } else {
        double window[3], w = MAX(v[W], LEAST_W);
        for (unsigned axis = 0; axis < 3; axis++)
            window[axis] = v[axis] / w * viewport->scale[axis] + viewport->translate[axis];
        out.setup =
            (struct setup_vertex){snap(window[0]), snap(window[1]), {1 / w, 0, 0, window[2]}};
    }
    out.setup.values[PLANE_WEIGHT1] = out.weights[1] * out.setup.values[PLANE_INVERSE_W];
    out.setup.values[PLANE_WEIGHT2] = out.weights[2] * out.setup.values[PLANE_INVERSE_W];
    return out;
}

unsigned clip_primitive(const struct geometry_worker *worker, const uint32_t *slots,
                        unsigned corners, unsigned edges, bool exactly,
                        struct clipped_vertex out[MAX_CLIPPED_VERTICES])
{
    const struct clipper clipper = {worker->state, worker->view, exactly, corners == 3};
    struct vertex buffers[2][MAX_CLIPPED_VERTICES], *from = buffers[0], *to = buffers[1];
    unsigned planes = 0, count = corners;
    for (unsigned i = 0; i < corners; i++) {
        if (!load_vertex(worker, slots[i], &from[i]))
            return 0;
        from[i].values[WEIGHTS + i] = 1;
        from[i].boundary = edges >> i & 1;
        planes |= cutting_codes(worker, slots[i]);
    }
    if (planes & CLIP_GUARD)
        planes |= CLIP_SIDES;
    else if (!exactly)
        planes &= ~CLIP_SIDES;
    FOR_EACH_BIT (plane, planes) {
        count = clip_to_plane(&clipper, plane, from, count, to);
        SWAP(from, to);
    }
    for (unsigned i = 0; i < count; i++)
        out[i] = project(worker, &from[i]);
    return count < corners ? 0 : count;
}
