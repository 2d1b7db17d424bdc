/* The caller's memory, and copies between it and the image that is drawn into.
 *
 * The driver never draws into that memory itself: callers free it, or pass another, with work still
 * queued, and some layouts (three components, ARGB) are not ones that it can draw. */
#pragma once

#include "st_api.h"

#include <GL/osmesa.h>

struct osmesa_layout {
    enum pipe_format drawn; /* the format of the image */
    uint8_t component_bytes, components;
    uint8_t sources[4]; /* the image's component for each of the caller's */
};

struct osmesa_buffer {
    struct osmesa_layout layout;
    uint8_t *pixels; /* NULL while there is none to write to */
    GLenum type;
    int width, height, row_length;
    bool y_up;
};

/* False if the format is unknown or does not go with the type. */
bool osmesa_layout_find(GLenum format, GLenum type, struct osmesa_layout *layout);
void osmesa_buffer_write(const struct osmesa_buffer *buffer, const struct pipe_resource *image,
                         const struct pipe_rect *rect);
void osmesa_buffer_read(const struct osmesa_buffer *buffer, struct pipe_resource *image);
