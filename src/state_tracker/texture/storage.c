/* Defines images, and chooses the stores that they live in.
 *
 * A store's levels stand for the same GL levels all its life, and a cube face always has the
 * layer of its number, so two images never want the same texels. */
#include "texture/storage.h"

#include "core/context.h"

static unsigned image_count(const struct st_texture *texture)
{
    return texture_face_count(texture) * PIPE_MAX_LEVELS;
}

void image_place(struct st_texture_image *image, struct texel_store *store, unsigned level,
                 unsigned layer)
{
    store_assign(&image->store, store);
    image->level = level;
    image->layer = layer;
}

static struct texel_store *retain_store(struct texel_store *store)
{
    store->references++;
    return store;
}

/* A box of an image, in the terms of its store. */
static struct pipe_box place_in_store(struct image_ref ref, struct pipe_box box)
{
    if (ref.texture->target == IR_TARGET_1D_ARRAY)
        box = (struct pipe_box){box.x, 0, box.y, box.width, 1, box.height};
    box.z += image_at(ref)->layer;
    return box;
}

void image_move(struct st_context *ctx, struct image_ref ref, struct texel_store *store,
                unsigned level)
{
    struct st_texture_image *image = image_at(ref);
    if (image->store == store)
        return;
    enum pipe_format format = image->shape.format->pipe;
    struct pipe_box place = place_in_store(ref, image_box(ref));
    struct texel_map from =
        store_map(ctx, retain_store(image->store), format, image->level, place, PIPE_READ);
    place.z = (int32_t)ref.face;
    struct texel_map to =
        store_map(ctx, retain_store(store), format, level, place, PIPE_READ | PIPE_WRITE);
    copy_block_rows(&from.texels, &to.texels, place);
    if (to.blocks.row0)
        copy_block_rows(&from.blocks, &to.blocks, box_in_blocks(format, place));
    texture_unmap(&from);
    texture_unmap(&to);
    image_place(image, store, level, ref.face);
}

bool image_gather_faces(struct st_context *ctx, struct st_texture *texture, unsigned level)
{
    if (!texture_level_is_complete(texture, level))
        return false;
    const struct st_texture_image *first = texture_image(texture, 0, level);
    for (unsigned face = 1; face < texture_face_count(texture); face++) {
        if (texture_image(texture, face, level)->store == first->store)
            continue;
        image_move(ctx, (struct image_ref){texture, face, level}, first->store, first->level);
        texture_changed(ctx, texture, true);
    }
    return true;
}

bool texture_map(struct st_context *ctx, struct image_ref ref, struct pipe_box box, unsigned access,
                 struct texel_map *map)
{
    *map = (struct texel_map){NULL};
    pthread_mutex_lock(&ref.texture->lock);
    bool found = image_at(ref)->store && box.width && box.height && box.depth &&
                 (ref.face != ST_ALL_FACES || image_gather_faces(ctx, ref.texture, ref.level));
    struct st_texture_image image = *image_at(ref);
    struct pipe_box place = place_in_store(ref, box);
    if (found)
        retain_store(image.store);
    pthread_mutex_unlock(&ref.texture->lock);
    if (!found)
        return false;
    *map = store_map(ctx, image.store, image.shape.format->pipe, image.level, place, access);
    if (ref.texture->target == IR_TARGET_1D_ARRAY)
        map->texels.row_stride = map->texels.layer_stride;
    return true;
}

/* Takes over the caller's reference. */
static void set_chain(struct st_texture *texture, struct texel_store *chain, int base)
{
    store_assign(&texture->chain, NULL);
    texture->chain = chain;
    texture->chain_base = base;
}

static unsigned full_level_count(struct image_ref ref, const struct st_image_shape *shape)
{
    return MIN(shape_level_count(ref.texture->target, shape), PIPE_MAX_LEVELS - ref.level);
}

static bool holds_levels(const struct texel_store *store, int level, unsigned levels,
                         const struct pipe_image_desc *desc)
{
    return store_fits(store, level, desc) && level + levels <= store->resource->desc.levels;
}

bool chain_reserve(struct st_context *ctx, struct image_ref base, unsigned levels)
{
    struct st_texture *texture = base.texture;
    struct st_texture_image *image = image_at(base);
    struct pipe_image_desc desc = shape_to_desc(
        texture->target, &image->shape, levels > 1 ? full_level_count(base, &image->shape) : 1);
    if (holds_levels(texture->chain, (int)base.level - texture->chain_base, levels, &desc))
        return true;
    if (texture->borrowed || holds_levels(image->store, image->level, levels, &desc)) {
        store_assign(&texture->chain, image->store);
        texture->chain_base = (int)base.level - image->level;
        return true;
    }
    struct texel_store *chain = store_create(&desc);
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
        if (!image_at(ref)->store)
            continue;
        struct pipe_image_desc desc = shape_to_desc(texture->target, &image_at(ref)->shape, 1);
        struct texel_store *copy = store_create(&desc);
        if (!copy)
            return false;
        image_move(ctx, ref, copy, 0);
        store_assign(&copy, NULL);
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
    if (!store_is_possible(&desc))
        desc.levels = 1;
    struct texel_store *chain = store_create(&desc);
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
    if (!store_fits(texture->chain, (int)ref.level - texture->chain_base, &desc)) {
        for (unsigned face = 0; face < texture_face_count(texture); face++) {
            const struct st_texture_image *other = texture_image(texture, face, ref.level);
            if (store_fits(other->store, other->level, &desc)) {
                image_place(image, other->store, other->level, ref.face);
                return true;
            }
        }
        if (ref.level && (int)ref.level != texture->params.base_level) {
            struct texel_store *own = store_create(&desc);
            if (!own)
                return false;
            image_place(image, own, 0, ref.face);
            store_assign(&own, NULL);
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
        if (texture->images[i].store == texture->chain)
            return;
    }
    set_chain(texture, NULL, 0);
}

static bool define_image(struct st_context *ctx, struct image_ref ref,
                         const struct st_image_shape *shape)
{
    struct st_texture_image *image = image_at(ref);
    if (ref.texture->exported && !stop_sharing(ctx, ref.texture))
        return false;
    if (!shape->format)
        image_place(image, NULL, 0, 0);
    else if (!find_room(ref, shape))
        return false;
    image->shape = *shape;
    if (!image->store)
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

/* The caller holds the lock. */
static void replace_images(struct st_context *ctx, struct st_texture *texture,
                           const struct st_image_shape *shape, struct texel_store *store,
                           struct st_texture_range range)
{
    for (unsigned i = 0; i < image_count(texture); i++) {
        struct st_texture_image *image = &texture->images[i];
        unsigned face = i / PIPE_MAX_LEVELS, level = i % PIPE_MAX_LEVELS;
        if (level < range.levels) {
            image_place(image, store, range.first_level + level, range.first_layer + face);
            image->shape = shape_minify(texture->target, *shape, level);
        } else {
            image_place(image, NULL, 0, 0);
            image->shape = (struct st_image_shape){NULL};
        }
    }
    store_assign(&texture->chain, store);
    texture->chain_base = -range.first_level;
    texture_changed(ctx, texture, true);
}

void texture_define_view(struct st_context *ctx, struct st_texture *texture,
                         const struct st_image_shape *shape, struct texel_store *store,
                         struct st_texture_range range)
{
    pthread_mutex_lock(&texture->lock);
    replace_images(ctx, texture, shape, store, range);
    texture->exported = texture->borrowed = false;
    if (!texture->proxy)
        texture->immutable = range;
    pthread_mutex_unlock(&texture->lock);
}

bool texture_define_levels(struct st_context *ctx, struct st_texture *texture,
                           const struct st_image_shape *shape, unsigned levels)
{
    struct pipe_image_desc desc = shape_to_desc(texture->target, shape, levels);
    struct texel_store *store = texture->proxy ? NULL : store_create(&desc);
    if (!store && !texture->proxy) {
        st_error_memory(ctx);
        return false;
    }
    struct st_texture_range range = {.levels = levels, .layers = desc.axes == 3 ? 1 : desc.depth};
    texture_define_view(ctx, texture, shape, store, range);
    store_assign(&store, NULL);
    return true;
}

bool texture_define_shared(struct st_context *ctx, struct st_texture *texture,
                           const struct st_image_shape *shape, const struct st_image *shared)
{
    struct texel_store *store = store_wrap(shared->resource);
    if (!store) {
        st_error_memory(ctx);
        return false;
    }
    pthread_mutex_lock(&texture->lock);
    replace_images(ctx, texture, shape, store,
                   (struct st_texture_range){shared->level, 1, shared->layer, 1});
    texture->exported = texture->borrowed = true;
    pthread_mutex_unlock(&texture->lock);
    store_assign(&store, NULL);
    return true;
}
