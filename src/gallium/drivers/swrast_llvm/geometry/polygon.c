#include "polygon.h"

#include <math.h>

struct polygon {
    struct geometry_worker *worker;
    const struct primitive_source *source;
    unsigned count;
    struct clipped_vertex vertices[MAX_CLIPPED_VERTICES];
};

float polygon_offset(const struct geometry_state *state, float dzdx, float dzdy, float depth)
{
    float unit = state->depth_unit;
    if (unit == 0)
        unit = float_from_bits(float_bits(depth) & 0x7f800000) * 0x1p-23f;
    return state->rasterizer.offset_factor * MAX(fabsf(dzdx), fabsf(dzdy)) +
           state->rasterizer.offset_units * unit;
}

/* Of the fan's triangle that ends at vertex `last`. */
static int64_t fan_area(const struct polygon *polygon, unsigned last)
{
    const struct setup_vertex *a = &polygon->vertices[0].setup;
    const struct setup_vertex *b = &polygon->vertices[last - 1].setup;
    const struct setup_vertex *c = &polygon->vertices[last].setup;
    return (int64_t)(b->x - a->x) * (c->y - a->y) - (int64_t)(c->x - a->x) * (b->y - a->y);
}

static void fan_planes(const struct polygon *polygon, unsigned last, struct primitive *primitive)
{
    const struct clipped_vertex *v = polygon->vertices;
    setup_triangle_planes(primitive, &v[0].setup, &v[last - 1].setup, &v[last].setup,
                          1 / (float)fan_area(polygon, last));
}

/* The largest piece gives the most exact slopes. */
static void apply_offset(struct polygon *polygon)
{
    unsigned largest = 2;
    float depth = 0;
    for (unsigned i = 0; i < polygon->count; i++) {
        depth = MAX(depth, polygon->vertices[i].setup.values[PLANE_Z]);
        if (i > 2 && llabs(fan_area(polygon, i)) > llabs(fan_area(polygon, largest)))
            largest = i;
    }
    struct primitive planes = {{NULL}};
    if (fan_area(polygon, largest))
        fan_planes(polygon, largest, &planes);
    float offset =
        polygon_offset(polygon->worker->state, planes.ddx[PLANE_Z], planes.ddy[PLANE_Z], depth);
    for (unsigned i = 0; i < polygon->count; i++)
        polygon->vertices[i].setup.values[PLANE_Z] += offset;
}

static struct pipe_rect corner_bounds(const struct primitive *primitive)
{
    const int32_t *x = primitive->x, *y = primitive->y;
    return (struct pipe_rect){MIN(MIN(x[0], x[1]), x[2]), MIN(MIN(y[0], y[1]), y[2]),
                              MAX(MAX(x[0], x[1]), x[2]), MAX(MAX(y[0], y[1]), y[2])};
}

static void draw_solid(const struct polygon *polygon)
{
    struct geometry_worker *worker = polygon->worker;
    const struct geometry_state *state = worker->state;
    if (worker->capture) {
        capture_primitive(worker, polygon->source, polygon->vertices, polygon->count, true);
        return;
    }
    int64_t total = 0;
    for (unsigned last = 2; last < polygon->count; last++)
        total += fan_area(polygon, last);
    for (unsigned last = 2; last < polygon->count; last++) {
        /* Snapping can turn a sliver over, and it would then lie on top of its neighbours. */
        int64_t area = fan_area(polygon, last);
        if (!area || (area < 0) != (total < 0))
            continue;
        struct primitive *primitive =
            setup_begin(worker, polygon->source, &polygon->vertices[0].setup);
        if (!primitive)
            return;
        fan_planes(polygon, last, primitive);
        struct pipe_rect box = pixel_box(corner_bounds(primitive), state->rasterizer.multisample);
        setup_finish(worker, rect_intersect(box, state->view_bounds), polygon->source->layer);
    }
}

static void draw_edges(const struct polygon *polygon, bool first)
{
    struct geometry_worker *worker = polygon->worker;
    if (first)
        worker->stipple_position = 0;
    for (unsigned i = 0; i < polygon->count; i++) {
        const struct clipped_vertex *a = &polygon->vertices[i];
        const struct clipped_vertex *b = &polygon->vertices[i + 1 < polygon->count ? i + 1 : 0];
        if (!a->boundary)
            continue;
        if (worker->capture)
            capture_primitive(worker, polygon->source, (struct clipped_vertex[]){*a, *b}, 2, first);
        else
            setup_line(worker, polygon->source, &a->setup, &b->setup);
        first = false;
    }
}

static void draw_corners(const struct polygon *polygon)
{
    struct geometry_worker *worker = polygon->worker;
    for (unsigned i = 0; i < polygon->count; i++) {
        const struct clipped_vertex *v = &polygon->vertices[i];
        if (!v->boundary || v->slot == NEW_VERTEX || clip_codes(&worker->arrays.raster[v->slot]))
            continue;
        if (worker->capture)
            capture_primitive(worker, polygon->source, v, 1, true);
        else
            setup_point(worker, polygon->source, &v->setup, v->slot);
    }
}

static unsigned boundary_edges(const struct geometry_worker *worker, const uint32_t slots[3],
                               unsigned marks)
{
    unsigned edges = marks & MARK_EDGES;
    if ((marks & MARK_FLAGGED) && (worker->state->misc_outputs & BIT(IR_MISC_EDGE_FLAG)))
        for (unsigned i = 0; i < 3; i++)
            if (float_from_bits(worker->arrays.misc[IR_MISC_EDGE_FLAG][slots[i]]) == 0)
                edges &= ~BIT(i);
    return edges;
}

void polygon_draw(struct geometry_worker *worker, const struct primitive_source *source,
                  const uint32_t slots[3], unsigned status, unsigned marks)
{
    const struct pipe_rasterizer_state *rasterizer = &worker->state->rasterizer;
    unsigned fill = rasterizer->fill[!(status & CULL_FRONT)];
    unsigned edges = boundary_edges(worker, slots, marks);
    bool exactly = worker->capture || (fill == PIPE_FILL_LINE && line_is_wide(worker->state));
    struct polygon polygon;
    polygon.worker = worker;
    polygon.source = source;
    polygon.count = 3;
    if (exactly || (status & CULL_CLIP)) {
        polygon.count = clip_primitive(worker, slots, 3, edges, exactly, polygon.vertices);
    } else {
        for (unsigned i = 0; i < 3; i++) {
            polygon.vertices[i].setup = setup_corner(&worker->arrays.raster[slots[i]], i);
            polygon.vertices[i].slot = slots[i];
            polygon.vertices[i].boundary = edges >> i & 1;
        }
    }
    if (!polygon.count)
        return;
    if (rasterizer->offset_fills & BIT(fill))
        apply_offset(&polygon);
    if (fill == PIPE_FILL_SOLID)
        draw_solid(&polygon);
    else if (fill == PIPE_FILL_LINE)
        draw_edges(&polygon, marks & MARK_FIRST);
    else
        draw_corners(&polygon);
}
