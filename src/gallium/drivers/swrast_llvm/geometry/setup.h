/* Set-up: from snapped vertices to a struct primitive in the bins. */
#pragma once

#include "geometry.h"

struct setup_vertex {
    int32_t x, y;  /* in subpixels, within the guard band */
    float4 values; /* indexed by PLANE_*: 1/w, the weights of corners 1 and 2 over w, and z */
};

/* What all the pieces of one point, line or polygon have in common. */
struct primitive_source {
    const uint8_t *vertices[4];
    uint32_t flags, id, layer;
};

/* Corner `corner` of an unclipped primitive. */
static ALWAYS_INLINE struct setup_vertex setup_corner(const struct raster_vertex *vertex,
                                                      unsigned corner)
{
    float q = vertex->inverse_w;
    return (struct setup_vertex){
        vertex->x >> 8, vertex->y >> 8, {q, corner == 1 ? q : 0, corner == 2 ? q : 0, vertex->z}};
}

/* Starts a primitive whose planes pass through `origin`; NULL when memory runs out. */
static ALWAYS_INLINE struct primitive *setup_begin(struct geometry_worker *worker,
                                                   const struct primitive_source *source,
                                                   const struct setup_vertex *origin)
{
    struct primitive *primitive = bins_next(worker);
    if (!primitive)
        return NULL;
    memcpy(primitive->vertices, source->vertices, sizeof primitive->vertices);
    primitive->origin = origin->values;
    primitive->origin_x = origin->x * (1.0f / SUBPIXELS);
    primitive->origin_y = origin->y * (1.0f / SUBPIXELS);
    primitive->flags = source->flags;
    primitive->id = source->id;
    return primitive;
}

/* Bins the primitive from setup_begin, unless the box is empty. */
static ALWAYS_INLINE void setup_finish(struct geometry_worker *worker, struct pipe_rect box,
                                       uint32_t layer)
{
    if (rect_is_empty(box))
        return;
    uint32_t corners[2] = {box.x0 | box.y0 << 16, (box.x1 - 1) | (box.y1 - 1) << 16};
    memcpy(worker->next_primitive->low, &corners[0], sizeof *corners);
    memcpy(worker->next_primitive->high, &corners[1], sizeof *corners);
    bins_add(worker, corners[0], corners[1], layer);
}

/* The left and bottom edges of a shape own the samples on them; the right and top do not. */
static inline struct sample_margin sample_margin(bool multisample)
{
    return (struct sample_margin){multisample ? 0 : SUBPIXELS / 2 - 1,
                                  multisample ? -1 : -SUBPIXELS / 2 - 1};
}

/* The pixels that may hold a sample within the given subpixels. */
static inline struct pipe_rect pixel_box(struct pipe_rect subpixels, bool multisample)
{
    struct sample_margin margin = sample_margin(multisample);
    return (struct pipe_rect){(subpixels.x0 + margin.low) >> PIPE_SUBPIXEL_BITS,
                              (subpixels.y0 + margin.low) >> PIPE_SUBPIXEL_BITS,
                              ((subpixels.x1 + margin.high) >> PIPE_SUBPIXEL_BITS) + 1,
                              ((subpixels.y1 + margin.high) >> PIPE_SUBPIXEL_BITS) + 1};
}

/* `depth` is the largest magnitude among the polygon's. */
float polygon_offset(const struct geometry_state *state, float dzdx, float dzdy, float depth);

/* Fills in the planes' slopes and the corners. `inverse_area` is signed, as in cull_results. */
static ALWAYS_INLINE void setup_triangle_planes(struct primitive *primitive,
                                                const struct setup_vertex *a,
                                                const struct setup_vertex *b,
                                                const struct setup_vertex *c, float inverse_area)
{
    int4 edges = {b->x - a->x, b->y - a->y, c->x - a->x, c->y - a->y};
    float4 scaled = __builtin_convertvector(edges, float4) * (inverse_area * SUBPIXELS);
    float4 to_b = b->values - a->values, to_c = c->values - a->values;
    primitive->ddx = to_b * scaled[3] - to_c * scaled[1];
    primitive->ddy = to_c * scaled[0] - to_b * scaled[2];
    unsigned second = 1 + (float_bits(inverse_area) >> 31), third = 3 - second;
    primitive->x[0] = a->x, primitive->x[second] = b->x, primitive->x[third] = c->x;
    primitive->y[0] = a->y, primitive->y[second] = b->y, primitive->y[third] = c->y;
}

void setup_line(struct geometry_worker *worker, const struct primitive_source *source,
                const struct setup_vertex *a, const struct setup_vertex *b);
void setup_point(struct geometry_worker *worker, const struct primitive_source *source,
                 const struct setup_vertex *center, uint32_t slot);

static inline bool line_is_wide(const struct geometry_state *state)
{
    return state->rasterizer.line_width >= 1.5f;
}

/* Where points and wide lines may draw. */
static inline struct pipe_rect wide_bounds(const struct geometry_worker *worker)
{
    const struct view *view = worker->view;
    return worker->state->rasterizer.viewport_cuts_fragments ? view->view_bounds : view->bounds;
}
