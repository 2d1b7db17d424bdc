/* The fragment shaders of pixel rectangles and bitmaps.
 *
 * Each is the current fragment shader, with its inputs taken from one more constant buffer, which
 * holds a paint_header and then the pixels. So no texture unit is needed, and a small image costs
 * no allocation. */
#pragma once

#include "core/base.h"

/* What the pixels are, and how they are stored. */
enum paint_kind {
    PAINT_BITMAP,        /* bits, lowest first, in rows of whole words */
    PAINT_COLOR8,        /* R8G8B8A8_UNORM */
    PAINT_COLOR32,       /* R32G32B32A32_FLOAT */
    PAINT_INDEX,         /* R32_UINT */
    PAINT_DEPTH,         /* Z32_FLOAT */
    PAINT_STENCIL,       /* R32_UINT; this and the next bypass the current shader */
    PAINT_DEPTH_STENCIL, /* Z32_FLOAT_S8X24_UINT */
};

/* Window coordinate w shows pixel (floor((w - origin) / zoom) ^ flip) - first, held to 0..last. */
struct paint_axis {
    float origin, zoom; /* the zoom is positive */
    uint32_t flip;      /* all ones if the image runs backwards */
    int32_t first, last;
};

struct paint_header {
    struct paint_axis axes[2];
    uint32_t row_stride;
    float fog_coord;
    float color[4], secondary_color[4], texcoords[ST_MAX_TEXTURE_COORDS][4];
};

/* `current` may be NULL. `buffer` is a constant buffer that it does not use. */
struct ir_program *paint_shader_build(enum paint_kind kind, const struct ir_program *current,
                                      unsigned buffer);
