/* Aliased lines follow the diamond-exit rule exactly; smooth and multisampled ones are rectangles.
 * A stippled line becomes one primitive for each dash. */
#include "setup.h"

#include <math.h>

enum { HALF = SUBPIXELS / 2 };

struct line {
    struct geometry_worker *worker;
    const struct primitive_source *source;
    const struct setup_vertex *start;
    int32_t from[2], delta[2];
    float4 slopes[2];

    unsigned major; /* aliased lines: the axis, and the first pixel along it */
    int32_t first_pixel;
    float length; /* rectangles: in pixels */
};

/* Draws the part of the line between two distances from its start, in pixels. */
typedef void dash_fn(const struct line *line, int32_t begin, int32_t end);

static struct primitive *begin_dash(const struct line *line, enum primitive_flag shape)
{
    struct primitive *primitive = setup_begin(line->worker, line->source, line->start);
    if (primitive) {
        primitive->flags |= PRIMITIVE_LINE | shape;
        primitive->ddx = line->slopes[0];
        primitive->ddy = line->slopes[1];
    }
    return primitive;
}

/* Thin lines are cut at the viewport here; wide ones were clipped, and may reach beyond it. */
static void finish_dash(const struct line *line, struct pipe_rect box)
{
    struct geometry_worker *worker = line->worker;
    struct pipe_rect bounds =
        line_is_wide(worker->state) ? wide_bounds(worker) : worker->view->view_bounds;
    setup_finish(worker, rect_intersect(box, bounds), line->source->layer);
}

static void stripe_dash(const struct line *line, int32_t begin, int32_t end)
{
    struct primitive *primitive = begin_dash(line, PRIMITIVE_STRIPE);
    if (!primitive)
        return;
    unsigned major = line->major, minor = !major;
    int32_t width = MAX((int32_t)(line->worker->state->rasterizer.line_width + 0.5f), 1);
    /* The side towards the right of the direction of travel comes first. */
    bool forwards = line->delta[major] > 0;
    int32_t to_right = (forwards == (major == 0) ? -HALF : HALF) * width;
    int32_t *along = major ? primitive->y : primitive->x,
            *across = major ? primitive->x : primitive->y;
    along[0] = line->from[major];
    along[1] = along[2] = along[0] + line->delta[major];
    across[0] = line->from[minor] + to_right;
    across[1] = across[0] + line->delta[minor];
    across[2] = across[1] - 2 * to_right;

    /* An end's pixel centre may lie up to half a pixel beyond it. */
    int32_t low[2], high[2], reach = HALF * width + HALF;
    low[major] = forwards ? line->first_pixel + begin : line->first_pixel + 1 - end;
    high[major] = low[major] + end - begin;
    low[minor] = (line->from[minor] + MIN(line->delta[minor], 0) - reach + HALF - 1) >> 8;
    high[minor] = ((line->from[minor] + MAX(line->delta[minor], 0) + reach - HALF) >> 8) + 1;
    finish_dash(line, (struct pipe_rect){low[0], low[1], high[0], high[1]});
}

static void rectangle_dash(const struct line *line, int32_t begin, int32_t end)
{
    struct primitive *primitive = begin_dash(line, PRIMITIVE_PARALLELOGRAM);
    if (!primitive)
        return;
    const struct pipe_rasterizer_state *rasterizer = &line->worker->state->rasterizer;
    float fringe = rasterizer->line_smooth ? 0.5f : 0, radius = rasterizer->line_width / 2 + fringe;
    float near = (begin - fringe) / line->length;
    float far = (MIN(end, line->length) + fringe) / line->length;
    int32_t low[2], high[2];
    for (unsigned axis = 0; axis < 2; axis++) {
        int32_t *corners = axis ? primitive->y : primitive->x;
        int32_t to_right =
            lrintf((axis ? -line->delta[0] : line->delta[1]) * radius / line->length);
        int32_t a = line->from[axis] + lrintf(line->delta[axis] * near);
        int32_t b = line->from[axis] + lrintf(line->delta[axis] * far);
        corners[0] = a + to_right;
        corners[1] = b + to_right;
        corners[2] = b - to_right;
        low[axis] = MIN(a, b) - abs(to_right);
        high[axis] = MAX(a, b) + abs(to_right);
    }
    finish_dash(line, pixel_box((struct pipe_rect){low[0], low[1], high[0], high[1]},
                                rasterizer->multisample));
}

static ALWAYS_INLINE void draw_dashes(const struct line *line, int32_t pixels, dash_fn *dash)
{
    struct geometry_worker *worker = line->worker;
    const struct pipe_rasterizer_state *rasterizer = &worker->state->rasterizer;
    if (pixels <= 0)
        return;
    if (!rasterizer->line_stipple) {
        dash(line, 0, pixels);
        return;
    }
    uint32_t factor = MAX(rasterizer->stipple_factor, 1), position = worker->stipple_position;
    for (int32_t begin = 0, end = 0; end <= pixels; end++) {
        if (end < pixels && rasterizer->stipple_pattern >> (position + end) / factor % 16 & 1)
            continue;
        if (begin < end)
            dash(line, begin, end);
        begin = end + 1;
    }
    worker->stipple_position = (position + pixels) % (16 * factor);
}

/* The first pixel along the major axis whose diamond a line at this point has yet to leave. Ties
 * are broken as if the point were a hair to the left (OpenGL 2.1, section 3.4.1), except midway
 * between two centres along the line: there the spec allows, and programs expect, that (0, 0.5) to
 * (9, 0.5) draws pixels 0 to 8. */
static int32_t next_diamond(int32_t x, int32_t y, unsigned major, bool forwards)
{
    int32_t dx = ((x - 1) & (SUBPIXELS - 1)) + 1 - HALF,
            dy = ((y - 1) & (SUBPIXELS - 1)) + 1 - HALF;
    bool inside = abs(dx) + abs(dy) < HALF + (dx > 0 && (major || dy));
    int32_t position = (major ? y : x) - 1;
    return (inside ? position : forwards ? position + HALF : position - HALF) >> PIPE_SUBPIXEL_BITS;
}

void setup_line(struct geometry_worker *worker, const struct primitive_source *source,
                const struct setup_vertex *a, const struct setup_vertex *b)
{
    const struct pipe_rasterizer_state *rasterizer = &worker->state->rasterizer;
    struct line line = {worker, source, a, {a->x, a->y}, {b->x - a->x, b->y - a->y}};
    float4 change = (b->values - a->values) * (float)SUBPIXELS;
    if (!line.delta[0] && !line.delta[1])
        return;
    if (rasterizer->line_smooth || rasterizer->multisample) {
        float dx = line.delta[0], dy = line.delta[1], squared = dx * dx + dy * dy;
        line.slopes[0] = change * (dx / squared);
        line.slopes[1] = change * (dy / squared);
        line.length = sqrtf(squared) / SUBPIXELS;
        draw_dashes(&line, (int32_t)ceilf(line.length), rectangle_dash);
        return;
    }
    line.major = abs(line.delta[1]) > abs(line.delta[0]);
    line.slopes[line.major] = change / (float)line.delta[line.major];
    bool forwards = line.delta[line.major] > 0;
    line.first_pixel = next_diamond(a->x, a->y, line.major, forwards);
    int32_t pixels = next_diamond(b->x, b->y, line.major, forwards) - line.first_pixel;
    draw_dashes(&line, forwards ? pixels : -pixels, stripe_dash);
}
