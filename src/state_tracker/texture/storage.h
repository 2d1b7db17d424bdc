/* Where a texture's images live, and how the CPU gets at their texels.
 *
 * Nothing here validates arguments. A false result means that GL_OUT_OF_MEMORY was raised and that
 * the images are as they were. The functions take the texture's lock, unless they say otherwise. */
#pragma once

#include "pixel/pixel_image.h"
#include "texture/target.h"

/* The shape of the image `steps` levels further down a mipmap. */
struct st_image_shape shape_minify(enum ir_texture_target target, struct st_image_shape shape,
                                   unsigned steps);
bool shape_equal(const struct st_image_shape *a, const struct st_image_shape *b);
/* The number of levels in a full mipmap that starts with this shape. */
unsigned shape_level_count(enum ir_texture_target target, const struct st_image_shape *shape);
/* A resource whose level 0 has this shape. Some size is 0 if the image is empty. */
struct pipe_image_desc shape_to_desc(enum ir_texture_target target,
                                     const struct st_image_shape *shape, unsigned levels);
/* The bytes in the blocks of a compressed image. */
size_t shape_compressed_size(const struct st_image_shape *shape);

static inline struct pipe_box shape_box(const struct st_image_shape *shape)
{
    return (struct pipe_box){0, 0, 0, shape->width, shape->height, shape->depth};
}

/* Gives an image a new shape, with undefined texels. A shape without a format removes it. */
bool texture_define_image(struct st_context *ctx, struct image_ref ref,
                          const struct st_image_shape *shape);
/* Replaces all images with `levels` levels of every face. */
bool texture_define_levels(struct st_context *ctx, struct st_texture *texture,
                           const struct st_image_shape *shape, unsigned levels);
/* Replaces all images with one, at level 0, that shares its texels with other objects. */
void texture_define_shared(struct st_context *ctx, struct st_texture *texture,
                           const struct st_image_shape *shape, const struct st_image *shared);
/* Makes room for the mipmap below an image, so that its levels need not be moved later. */
void texture_reserve_mipmap(struct st_context *ctx, struct image_ref base);

/* The base and maximum level, as an immutable texture clamps them. They may be past the images. */
void texture_level_range(const struct st_texture *texture, int *base, int *max);
/* Whether every face of a level exists, and with the same shape. */
bool texture_level_is_complete(struct st_texture *texture, unsigned level);
/* Brings the view up to date. The caller holds the lock. */
void texture_settle(struct st_context *ctx, struct st_texture *texture);

/* Part of an image that the CPU may use. Boxes are in the GL's terms, but start at the border. */
struct texel_map {
    struct image_ref ref;
    struct pipe_box box;
    struct pipe_resource *resource; /* a reference */
    struct stored_image texels;
};

/* Waits for the queued work that is in the way of `access`, a mask of enum pipe_access. False,
 * without an error, if there are no texels. */
bool texture_map(struct st_context *ctx, struct image_ref ref, struct pipe_box box, unsigned access,
                 struct texel_map *map);
void texture_unmap(struct texel_map *map);
/* The same after writing texels, which a compressed image then has to encode. */
void texture_unmap_written(struct texel_map *map);
/* Replaces the mapped part of a compressed image with tightly packed blocks. */
void texture_store_blocks(const struct texel_map *map, const uint8_t *blocks);

/* Between the files that implement the above. The caller holds the lock. */
bool image_fits(const struct pipe_resource *resource, int level,
                const struct pipe_image_desc *desc);
void image_place(struct st_texture_image *image, struct pipe_resource *resource, unsigned level,
                 unsigned layer);
/* Like image_place, and takes the texels along. */
void image_move(struct st_context *ctx, struct image_ref ref, struct pipe_resource *resource,
                unsigned level);
/* Makes the chain hold `levels` levels from `base` on, if memory allows. */
bool chain_reserve(struct st_context *ctx, struct image_ref base, unsigned levels);
