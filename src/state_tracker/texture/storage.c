/* Defines images, and chooses the resources that they live in.
 *
 * A resource's levels stand for the same GL levels all its life, and a cube face always has the
 * layer of its number, so two images never want the same texels. */
#include "texture/storage.h"

#include "core/context.h"

#include <stdlib.h>

static unsigned image_count(const struct st_texture *texture)
{
    return texture_face_count(texture) * PIPE_MAX_LEVELS;
}

bool image_fits(const struct pipe_resource *resource, int level, const struct pipe_image_desc *desc)
{
    if (!resource || level < 0 || level >= resource->desc.levels)
        return false;
    const struct pipe_image_desc *has = &resource->desc;
    uint32_t depth = has->axes == 3 ? MAX(has->depth >> level, 1) : has->depth;
    return has->format == desc->format && has->axes == desc->axes &&
           has->samples == desc->samples && has->border == desc->border &&
           MAX(has->width >> level, 1) == desc->width &&
           MAX(has->height >> level, 1) == desc->height && depth == desc->depth;
}

void image_place(struct st_texture_image *image, struct pipe_resource *resource, unsigned level,
                 unsigned layer)
{
    pipe_resource_assign(&image->resource, resource);
    image->level = level;
    image->layer = layer;
}

void image_move(struct st_context *ctx, struct image_ref ref, struct pipe_resource *resource,
                unsigned level)
{
    struct st_texture_image *image = image_at(ref);
    struct pipe_resource *old = image->resource;
    if (old == resource)
        return;
    ctx->pipe->sync_resource(ctx->pipe, old, PIPE_READ, "texture image moved");
    ctx->pipe->sync_resource(ctx->pipe, resource, PIPE_WRITE, "texture image moved");
    const struct pipe_level *size = &resource->levels[level];
    unsigned layers = ref.texture->target == IR_TARGET_CUBE ? 1 : size->depth;
    for (unsigned z = 0; z < layers; z++) {
        pipe_format_convert_rect(old->desc.format,
                                 pipe_texel_address(old, image->level, 0, 0, image->layer + z),
                                 old->levels[image->level].row_stride, resource->desc.format,
                                 pipe_texel_address(resource, level, 0, 0, ref.face + z),
                                 size->row_stride, size->width, size->height);
    }
    image_place(image, resource, level, ref.face);
}

/* Takes over the caller's reference. */
static void set_chain(struct st_texture *texture, struct pipe_resource *chain, int base)
{
    pipe_resource_assign(&texture->chain, NULL);
    texture->chain = chain;
    texture->chain_base = base;
}

static unsigned full_level_count(struct image_ref ref, const struct st_image_shape *shape)
{
    return MIN(shape_level_count(ref.texture->target, shape), PIPE_MAX_LEVELS - ref.level);
}

static bool holds_levels(const struct pipe_resource *resource, int level, unsigned levels,
                         const struct pipe_image_desc *desc)
{
    return image_fits(resource, level, desc) && level + levels <= resource->desc.levels;
}

bool chain_reserve(struct st_context *ctx, struct image_ref base, unsigned levels)
{
    struct st_texture *texture = base.texture;
    struct st_texture_image *image = image_at(base);
    struct pipe_image_desc desc = shape_to_desc(
        texture->target, &image->shape, levels > 1 ? full_level_count(base, &image->shape) : 1);
    if (holds_levels(texture->chain, (int)base.level - texture->chain_base, levels, &desc))
        return true;
    if (texture->borrowed || holds_levels(image->resource, image->level, levels, &desc)) {
        pipe_resource_assign(&texture->chain, image->resource);
        texture->chain_base = (int)base.level - image->level;
        return true;
    }
    struct pipe_resource *chain = pipe_image_create(&desc);
    if (chain)
        set_chain(texture, chain, (int)base.level);
    return chain;
}

void texture_reserve_mipmap(struct st_context *ctx, struct image_ref base)
{
    pthread_mutex_lock(&base.texture->lock);
    if (!base.texture->exported &&
        chain_reserve(ctx, base, full_level_count(base, &image_at(base)->shape)))
        texture_changed(ctx, base.texture, true);
    pthread_mutex_unlock(&base.texture->lock);
}

/* Respecifying a texture cuts it off from the EGL images that it shares texels with. */
static bool stop_sharing(struct st_context *ctx, struct st_texture *texture)
{
    for (unsigned i = 0; i < image_count(texture); i++) {
        struct image_ref ref = {texture, i / PIPE_MAX_LEVELS, i % PIPE_MAX_LEVELS};
        if (!image_at(ref)->resource)
            continue;
        struct pipe_image_desc desc = shape_to_desc(texture->target, &image_at(ref)->shape, 1);
        struct pipe_resource *copy = pipe_image_create(&desc);
        if (!copy)
            return false;
        image_move(ctx, ref, copy, 0);
        pipe_resource_assign(&copy, NULL);
    }
    set_chain(texture, NULL, 0);
    texture->exported = texture->borrowed = false;
    return true;
}

/* A new base level starts a chain, with room for the levels that are likely to follow. */
static bool start_chain(struct image_ref ref, const struct st_image_shape *shape)
{
    const struct st_texture_params *params = &ref.texture->params;
    bool mipmapped = params->generate_mipmap || params->sampler.pipe.mip_filter != PIPE_FILTER_NONE;
    struct pipe_image_desc desc =
        shape_to_desc(ref.texture->target, shape, mipmapped ? full_level_count(ref, shape) : 1);
    if (!pipe_image_fits(&desc))
        desc.levels = 1;
    struct pipe_resource *chain = pipe_image_create(&desc);
    if (chain)
        set_chain(ref.texture, chain, (int)ref.level);
    return chain;
}

static bool find_room(struct image_ref ref, const struct st_image_shape *shape)
{
    struct st_texture *texture = ref.texture;
    struct st_texture_image *image = image_at(ref);
    struct pipe_image_desc desc = shape_to_desc(texture->target, shape, 1);
    if (!desc.width || !desc.height || !desc.depth) {
        image_place(image, NULL, 0, 0);
        return true;
    }
    if (!image_fits(texture->chain, (int)ref.level - texture->chain_base, &desc)) {
        for (unsigned face = 0; face < texture_face_count(texture); face++) {
            const struct st_texture_image *other = texture_image(texture, face, ref.level);
            if (image_fits(other->resource, other->level, &desc)) {
                image_place(image, other->resource, other->level, ref.face);
                return true;
            }
        }
        if (ref.level && (int)ref.level != texture->params.base_level) {
            struct pipe_resource *own = pipe_image_create(&desc);
            if (!own)
                return false;
            image_place(image, own, 0, ref.face);
            pipe_resource_assign(&own, NULL);
            return true;
        }
        if (!start_chain(ref, shape))
            return false;
    }
    image_place(image, texture->chain, ref.level - texture->chain_base, ref.face);
    return true;
}

static void drop_unused_chain(struct st_texture *texture)
{
    for (unsigned i = 0; i < image_count(texture); i++) {
        if (texture->images[i].resource == texture->chain)
            return;
    }
    set_chain(texture, NULL, 0);
}

static void clear_image(struct st_texture_image *image)
{
    pipe_resource_assign(&image->resource, NULL);
    free(image->blocks);
    *image = (struct st_texture_image){0};
}

/* Leaves *blocks NULL for an uncompressed shape. */
static bool allocate_blocks(const struct st_image_shape *shape, uint8_t **blocks)
{
    size_t size = st_format_is_compressed(shape->format) ? shape_compressed_size(shape) : 0;
    *blocks = size ? calloc(size, 1) : NULL;
    return *blocks || !size;
}

static bool define_image(struct st_context *ctx, struct image_ref ref,
                         const struct st_image_shape *shape)
{
    struct st_texture_image *image = image_at(ref);
    if (ref.texture->exported && !stop_sharing(ctx, ref.texture))
        return false;
    uint8_t *blocks = NULL;
    if (!shape->format) {
        clear_image(image);
    } else if (!allocate_blocks(shape, &blocks) || !find_room(ref, shape)) {
        free(blocks);
        return false;
    }
    free(image->blocks);
    image->blocks = blocks;
    image->shape = *shape;
    if (!image->resource)
        drop_unused_chain(ref.texture);
    return true;
}

bool texture_define_image(struct st_context *ctx, struct image_ref ref,
                          const struct st_image_shape *shape)
{
    if (ref.texture->proxy) {
        image_at(ref)->shape = *shape;
        return true;
    }
    pthread_mutex_lock(&ref.texture->lock);
    bool defined = define_image(ctx, ref, shape);
    texture_changed(ctx, ref.texture, true);
    pthread_mutex_unlock(&ref.texture->lock);
    if (!defined)
        st_error_memory(ctx);
    return defined;
}

/* Takes over the references in `images` and to `chain`. */
static void replace_images(struct st_context *ctx, struct st_texture *texture,
                           const struct st_texture_image *images, struct pipe_resource *chain)
{
    pthread_mutex_lock(&texture->lock);
    for (unsigned i = 0; i < image_count(texture); i++) {
        clear_image(&texture->images[i]);
        texture->images[i] = images[i];
    }
    set_chain(texture, chain, 0);
    texture->exported = texture->borrowed = false;
    texture_changed(ctx, texture, true);
    pthread_mutex_unlock(&texture->lock);
}

bool texture_define_levels(struct st_context *ctx, struct st_texture *texture,
                           const struct st_image_shape *shape, unsigned levels)
{
    struct st_texture_image images[6 * PIPE_MAX_LEVELS] = {0};
    struct pipe_resource *chain = NULL;
    bool allocated = true;
    if (!texture->proxy) {
        struct pipe_image_desc desc = shape_to_desc(texture->target, shape, levels);
        chain = pipe_image_create(&desc);
        allocated = chain;
    }
    for (unsigned i = 0; allocated && i < image_count(texture); i++) {
        unsigned level = i % PIPE_MAX_LEVELS;
        if (level >= levels)
            continue;
        images[i].shape = shape_minify(texture->target, *shape, level);
        image_place(&images[i], chain, level, i / PIPE_MAX_LEVELS);
        allocated = texture->proxy || allocate_blocks(&images[i].shape, &images[i].blocks);
    }
    if (allocated) {
        replace_images(ctx, texture, images, chain);
        return true;
    }
    for (unsigned i = 0; i < image_count(texture); i++)
        clear_image(&images[i]);
    pipe_resource_assign(&chain, NULL);
    st_error_memory(ctx);
    return false;
}

void texture_define_shared(struct st_context *ctx, struct st_texture *texture,
                           const struct st_image_shape *shape, const struct st_image *shared)
{
    struct st_texture_image images[6 * PIPE_MAX_LEVELS] = {{.shape = *shape}};
    image_place(&images[0], shared->resource, shared->level, shared->layer);
    replace_images(ctx, texture, images, NULL);
    texture->exported = texture->borrowed = true;
}
