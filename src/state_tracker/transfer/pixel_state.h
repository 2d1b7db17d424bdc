/* The state of pixel storage and transfer. */
#pragma once

#include "core/base.h"

struct pixel_store {
    GLint alignment, row_length, image_height, skip_pixels, skip_rows, skip_images;
    GLint block_size[3], block_bytes; /* of compressed images */
    bool swap_bytes, lsb_first;
    bool invert; /* MESA_pack_invert */
};

struct pixel_transfer {
    GLfloat scale[4], bias[4], depth_scale, depth_bias;
    GLint index_shift, index_offset;
    bool map_color, map_stencil;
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

struct pixel_map {
    GLint size;
    GLfloat values[MAX_PIXEL_MAP_TABLE];
};

struct st_pixel_state {
    struct pixel_store pack, unpack;
    struct pixel_transfer transfer;
    GLfloat zoom[2];
    struct pixel_map maps[PIXEL_MAP_COUNT];
    struct painter *painter; /* made on first need */
};

/* The store state under which pixel_copy_for_list's copies read correctly. */
#define PIXEL_STORE_TIGHT ((struct pixel_store){.alignment = 1})
