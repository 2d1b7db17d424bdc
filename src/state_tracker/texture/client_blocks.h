/* Locates the application's compressed blocks by the pixel store state (OpenGL 4.6, 8.7). */
#pragma once

#include "texture/texel_store.h"

/* The arguments of a command that takes or returns blocks. */
struct block_request {
    unsigned dimensions;
    enum pipe_format format;
    struct pipe_box size; /* in texels, and not negative */
    const void *blocks;   /* an offset, while a pixel buffer object is bound */
};

/* As pixel_open_source and pixel_open_destination. out->row0 is NULL if there are no blocks. */
bool blocks_open_source(struct st_context *ctx, const struct block_request *request,
                        struct stored_image *out);
bool blocks_open_destination(struct st_context *ctx, const struct block_request *request,
                             size_t capacity, struct stored_image *out);
