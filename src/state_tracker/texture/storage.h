/* Where a texture's images live, and how the CPU gets at their texels.
 *
 * Nothing here validates arguments. A false result means that GL_OUT_OF_MEMORY was raised and that
 * the images are as they were. The functions take the texture's lock, unless they say otherwise. */
#pragma once

#include "texture/target.h"
#include "texture/texel_store.h"

/* The shape of the image `steps` levels further down a mipmap. */
struct st_image_shape shape_minify(enum ir_texture_target target, struct st_image_shape shape,
                                   unsigned steps);
bool shape_equal(const struct st_image_shape *a, const struct st_image_shape *b);
/* The number of levels in a full mipmap that starts with this shape. */
unsigned shape_level_count(enum ir_texture_target target, const struct st_image_shape *shape);
/* A store whose level 0 has this shape. Some size is 0 if the image is empty. */
struct pipe_image_desc shape_to_desc(enum ir_texture_target target,
                                     const struct st_image_shape *shape, unsigned levels);
/* The bytes in the blocks of a compressed image. */
size_t shape_compressed_size(const struct st_image_shape *shape);

static inline struct pipe_box shape_box(const struct st_image_shape *shape)
{
    return (struct pipe_box){0, 0, 0, shape->width, shape->height, shape->depth};
}

/* The whole of an image, or of all six faces. */
static inline struct pipe_box image_box(struct image_ref ref)
{
    struct pipe_box box = shape_box(&image_at(ref)->shape);
    box.depth *= ref.face == ST_ALL_FACES ? 6 : 1;
    return box;
}

/* Gives an image a new shape, with undefined texels. A shape without a format removes it. */
bool texture_define_image(struct st_context *ctx, struct image_ref ref,
                          const struct st_image_shape *shape);
/* Replaces all images with `levels` levels of every face, for good unless it is a proxy. */
bool texture_define_levels(struct st_context *ctx, struct st_texture *texture,
                           const struct st_image_shape *shape, unsigned levels);
/* The same in part of a store that exists. `shape` is that of the range's first level. */
void texture_define_view(struct st_context *ctx, struct st_texture *texture,
                         const struct st_image_shape *shape, struct texel_store *store,
                         struct st_texture_range range);
/* Replaces all images with one, at level 0, that shares its texels with other objects. */
bool texture_define_shared(struct st_context *ctx, struct st_texture *texture,
                           const struct st_image_shape *shape, const struct st_image *shared);
/* Makes room for the mipmap below an image, so that its levels need not be moved later. */
void texture_reserve_mipmap(struct st_context *ctx, struct image_ref base);

/* The base and maximum level, as an immutable texture clamps them. They may be past the images. */
void texture_level_range(const struct st_texture *texture, int *base, int *max);
/* Whether every face of a level exists, and with the same shape. */
bool texture_level_is_complete(struct st_texture *texture, unsigned level);
/* Brings texture->derived up to date. The caller holds the lock. */
void texture_settle(struct st_context *ctx, struct st_texture *texture);
/* Whether it has the levels that a sampler's filters need. The caller holds the lock. */
static inline bool texture_has_levels_for(struct st_context *ctx, struct st_texture *texture,
                                          const struct pipe_sampler *sampler)
{
    if (UNLIKELY(!texture->settled))
        texture_settle(ctx, texture);
    return texture->derived.format &&
           (sampler->mip_filter == PIPE_FILTER_NONE || texture->derived.mipmap_complete ||
            target_is_in(texture->target, TARGETS_MULTISAMPLE));
}

/* As store_map. The box is in the GL's terms, but starts at the border; so is map->texels, whose
 * rows are the layers of a 1D array. False, without an error, if there are no texels. */
bool texture_map(struct st_context *ctx, struct image_ref ref, struct pipe_box box, unsigned access,
                 struct texel_map *map);

/* Between the files that implement the above. The caller holds the lock. */
void image_place(struct st_texture_image *image, struct texel_store *store, unsigned level,
                 unsigned layer);
/* Like image_place, and takes the texels along. */
void image_move(struct st_context *ctx, struct image_ref ref, struct texel_store *store,
                unsigned level);
/* Puts the faces of a level in one store. False if they differ, or are empty. */
bool image_gather_faces(struct st_context *ctx, struct st_texture *texture, unsigned level);
/* Makes the chain hold `levels` levels from `base` on, if memory allows. */
bool chain_reserve(struct st_context *ctx, struct image_ref base, unsigned levels);
