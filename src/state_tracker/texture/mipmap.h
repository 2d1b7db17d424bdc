/* Mipmap generation. */
#pragma once

#include "texture/storage.h"

/* Call after an image's texels have changed: it does what GL_GENERATE_MIPMAP asks for. */
void texture_image_written(struct st_context *ctx, struct image_ref ref);

/* Whether glGenerateMipmap takes a base level of this shape's format. */
bool texture_can_generate_mipmap(const struct st_context *ctx, const struct st_image_shape *shape);

/* One image of a mipmap, borders included. */
struct mip_image {
    struct stored_image texels;
    int32_t size[3];
};

/* Filters `source` down to `destination` along its first `axes` axes; the others count layers.
 * Both are read as `format`. False when memory runs out. */
bool mip_downsample(enum pipe_format format, unsigned axes, int32_t border,
                    const struct mip_image *source, const struct mip_image *destination);
