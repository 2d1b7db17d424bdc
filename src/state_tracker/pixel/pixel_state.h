/* The state of pixel storage and transfer. */
#pragma once

#include "u_macros.h"

#include "core/base.h"

struct st_context;

struct pixel_store {
    GLint alignment, row_length, image_height, skip_pixels, skip_rows, skip_images;
    GLboolean swap_bytes, lsb_first;
    GLboolean invert; /* MESA_pack_invert */
};

/* GL_PIXEL_MODE_BIT, less the read buffer. */
struct pixel_transfer {
    GLfloat scale[4], bias[4], depth_scale, depth_bias;
    GLint index_shift, index_offset;
    GLboolean map_color, map_stencil;
    GLfloat zoom[2];
};

enum { MAX_PIXEL_MAP_TABLE = 256 };

/* In the order of the GL's names, from GL_PIXEL_MAP_I_TO_I. */
enum pixel_map_name {
    PIXEL_MAP_I_TO_I,
    PIXEL_MAP_S_TO_S,
    PIXEL_MAP_I_TO_R,
    PIXEL_MAP_R_TO_R = PIXEL_MAP_I_TO_R + 4,
    PIXEL_MAP_COUNT = PIXEL_MAP_R_TO_R + 4,
};

/* The part of a context that this folder keeps, outside the attribute groups. */
struct pixel_state {
    GLint map_sizes[PIXEL_MAP_COUNT];
    GLfloat maps[PIXEL_MAP_COUNT][MAX_PIXEL_MAP_TABLE];
    struct pixel_painter *painter;
};

void pixel_state_init(struct st_context *ctx);
void pixel_state_destroy(struct st_context *ctx);

struct st_pixel_state {
};
