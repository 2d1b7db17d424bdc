/* Hands clipped primitives to the caller instead of the bins, for selection, feedback and the
 * raster position. */
#include "polygon.h"

static float read_varying(const struct geometry_worker *worker, const uint8_t *vertex,
                          unsigned location)
{
    return ((const float *)vertex)[layout_index(&worker->state->layout, location)];
}

static float interpolate(const struct geometry_worker *worker,
                         const struct primitive_source *source, const float weights[3],
                         unsigned location)
{
    float sum = 0;
    for (unsigned corner = 0; corner < 3; corner++)
        if (weights[corner] != 0)
            sum += weights[corner] * read_varying(worker, source->vertices[corner], location);
    return sum;
}

/* The position is interpolated again, as feedback wants it without snapping. */
static void convert(const struct geometry_worker *worker, const struct primitive_source *source,
                    const struct clipped_vertex *in, struct pipe_captured_vertex *out)
{
    const struct pipe_viewport *viewport = &worker->view->viewport;
    out->clip_w = in->w;
    for (unsigned axis = 0; axis < 3; axis++) {
        double clip = interpolate(worker, source, in->weights, 4 * IR_SLOT_POSITION + axis);
        out->window[axis] = clip / in->w * viewport->scale[axis] + viewport->translate[axis];
    }
    float reach = __builtin_fabsf(viewport->scale[2]), middle = viewport->translate[2];
    out->window[2] = CLAMP(out->window[2], middle - reach, middle + reach);
    for (unsigned i = 0; i < 4 * worker->capture->slot_count; i++)
        out->outputs[i / 4][i % 4] =
            interpolate(worker, source, in->weights, 4 * worker->capture->slots[i / 4] + i % 4);
}

void capture_primitive(struct geometry_worker *worker, const struct primitive_source *source,
                       const struct clipped_vertex *vertices, unsigned count, bool first)
{
    struct pipe_capture *capture = worker->capture;
    struct pipe_captured_vertex converted[MAX_CLIPPED_VERTICES], provoking;
    memset(&provoking, 0, offsetof(struct pipe_captured_vertex, outputs));
    for (unsigned i = 0; i < count; i++)
        convert(worker, source, &vertices[i], &converted[i]);
    for (unsigned i = 0; i < 4 * capture->slot_count; i++)
        provoking.outputs[i / 4][i % 4] =
            read_varying(worker, source->vertices[3], 4 * capture->slots[i / 4] + i % 4);
    capture->primitive(capture, converted, count, &provoking, source->flags & PRIMITIVE_FRONT,
                       first);
}
