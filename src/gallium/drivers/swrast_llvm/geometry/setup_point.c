/* Sets up a point as a square, whose weights are its sprite coordinates. */
#include "setup.h"

#include <math.h>

static float point_size(const struct geometry_worker *worker, uint32_t slot)
{
    const struct geometry_state *state = worker->state;
    const struct pipe_rasterizer_state *rasterizer = &state->rasterizer;
    float size = rasterizer->point_size;
    if (rasterizer->shader_point_size && (state->misc_outputs & BIT(IR_MISC_POINT_SIZE)))
        size = float_from_bits(worker->arrays.misc[IR_MISC_POINT_SIZE][slot]);
    size = CLAMP(size, rasterizer->point_size_min, rasterizer->point_size_max);
    bool any_size = rasterizer->multisample || rasterizer->point_smooth;
    return CLAMP(size, any_size ? 1.0f / 16 : 1, PIPE_MAX_POINT_SIZE);
}

/* Odd sizes centre on a pixel, and even ones on a pixel's corner. */
static int32_t snap_center(int32_t position, int32_t pixels)
{
    int32_t shift = pixels & 1 ? SUBPIXELS / 2 : 0;
    return ((position + SUBPIXELS / 2 - shift) & -SUBPIXELS) + shift;
}

void setup_point(struct geometry_worker *worker, const struct primitive_source *source,
                 const struct setup_vertex *center, uint32_t slot)
{
    const struct pipe_rasterizer_state *rasterizer = &worker->state->rasterizer;
    float size = point_size(worker, slot), q = center->values[PLANE_INVERSE_W];
    struct setup_vertex origin = {center->x, center->y, {q, q / 2, q / 2, center->values[PLANE_Z]}};
    if (!rasterizer->point_sprite && !rasterizer->point_smooth && !rasterizer->multisample) {
        int32_t pixels = (int32_t)(size + 0.5f);
        size = pixels;
        origin.x = snap_center(origin.x, pixels);
        origin.y = snap_center(origin.y, pixels);
    }
    struct primitive *primitive = setup_begin(worker, source, &origin);
    if (!primitive)
        return;
    primitive->vertices[0] = worker->varyings + slot * worker->state->stride;
    primitive->vertices[1] = primitive->vertices[2] = primitive->vertices[0];
    primitive->flags |= PRIMITIVE_POINT | PRIMITIVE_PARALLELOGRAM;
    primitive->ddx = (float4){0, q / size, 0, 0};
    primitive->ddy = (float4){0, 0, q / size, 0};

    int32_t radius = (int32_t)((size + rasterizer->point_smooth) * (SUBPIXELS / 2.0f) + 0.5f);
    struct pipe_rect square = {origin.x - radius, origin.y - radius, origin.x + radius,
                               origin.y + radius};
    primitive->x[0] = square.x0, primitive->x[1] = primitive->x[2] = square.x1;
    primitive->y[0] = primitive->y[1] = square.y0, primitive->y[2] = square.y1;
    setup_finish(worker,
                 rect_intersect(pixel_box(square, rasterizer->multisample), wide_bounds(worker)),
                 source->layer);
}
