#include "polygon.h"

#include <float.h>
#include <math.h>

struct polygon {
    struct geometry_worker *worker;
    const struct primitive_source *source;
    unsigned count;
    float offset; /* of a filled polygon's depth */
    struct clipped_vertex vertices[MAX_CLIPPED_VERTICES];
};

/* The distance from a float of this size to the next. */
static float float_step(float size)
{
    return MAX(float_from_bits(float_bits(size) & 0x7f800000) * FLT_EPSILON, FLT_MIN);
}

/* Two depths exactly one step apart can round to the same stored value, so a unit needs a margin
 * over the step: what interpolating a depth and scaling it can lose. The unit of a 24-bit buffer is
 * two steps already, which is enough unless depth clamping lets in corners far beyond the range. */
static float unit_margin(const struct geometry_state *state, float depth)
{
    if (state->depth_unit == 0)
        return float_step(depth);
    if (depth >= 2)
        return 2 * float_step(depth);
    return state->depth_unit > FLT_EPSILON ? 2 * FLT_EPSILON : 0;
}

float polygon_offset(const struct geometry_state *state, float dzdx, float dzdy, float depth)
{
    /* Programs stack a few layers a unit apart; a large offset keeps the size that it asks for. */
    const float units_with_margin = 8, units = state->rasterizer.offset_units;
    float unit = state->depth_unit != 0 ? state->depth_unit : float_step(depth);
    float offset = state->rasterizer.offset_factor * MAX(fabsf(dzdx), fabsf(dzdy)) + units * unit +
                   CLAMP(units, -units_with_margin, units_with_margin) * unit_margin(state, depth);
    float limit = state->rasterizer.offset_clamp;
    return limit > 0 ? MIN(offset, limit) : limit < 0 ? MAX(offset, limit) : offset;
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
static float find_offset(const struct polygon *polygon)
{
    unsigned largest = 2;
    float depth = 0;
    for (unsigned i = 0; i < polygon->count; i++) {
        depth = MAX(depth, fabsf(polygon->vertices[i].setup.values[PLANE_Z]));
        if (i > 2 && llabs(fan_area(polygon, i)) > llabs(fan_area(polygon, largest)))
            largest = i;
    }
    struct primitive planes = {{NULL}};
    if (fan_area(polygon, largest))
        fan_planes(polygon, largest, &planes);
    return polygon_offset(polygon->worker->state, planes.ddx[PLANE_Z], planes.ddy[PLANE_Z], depth);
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
        primitive->origin[PLANE_Z] += polygon->offset;
        struct pipe_rect box = pixel_box(corner_bounds(primitive), state->rasterizer.multisample);
        setup_finish(worker, rect_intersect(box, worker->view->view_bounds),
                     polygon->source->layer);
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
        if (!v->boundary || v->slot == NEW_VERTEX || cutting_codes(worker, v->slot))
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
    polygon.offset = rasterizer->offset_fills & BIT(fill) ? find_offset(&polygon) : 0;
    /* A filled polygon's corners stay as they are, so that its slopes do to the last bit. */
    if (fill != PIPE_FILL_SOLID || worker->capture)
        for (unsigned i = 0; i < polygon.count; i++)
            polygon.vertices[i].setup.values[PLANE_Z] += polygon.offset;
    if (fill == PIPE_FILL_SOLID)
        draw_solid(&polygon);
    else if (fill == PIPE_FILL_LINE)
        draw_edges(&polygon, marks & MARK_FIRST);
    else
        draw_corners(&polygon);
}
