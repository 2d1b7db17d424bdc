#include "texture/texel_store.h"

#include "core/context.h"

#include <stdlib.h>

static struct pipe_image_desc decoded_desc(struct pipe_image_desc desc)
{
    desc.unset = desc.format != pipe_formats[desc.format].decoded;
    desc.format = pipe_formats[desc.format].decoded;
    return desc;
}

static struct pipe_box level_box(const struct texel_store *store, unsigned level)
{
    const struct pipe_level *size = &store->resource->levels[level];
    return (struct pipe_box){
        0, 0, 0, (int32_t)size->width, (int32_t)size->height, (int32_t)size->depth};
}

struct texel_store *store_wrap(struct pipe_resource *resource)
{
    struct texel_store *store = calloc(1, sizeof *store);
    if (!store)
        return NULL;
    store->references = 1;
    pthread_mutex_init(&store->decoding, NULL);
    store->format = resource->desc.format;
    pipe_resource_assign(&store->resource, resource);
    return store;
}

static bool allocate_blocks(struct texel_store *store)
{
    size_t total = 0;
    for (unsigned level = 0; level < store->resource->desc.levels; level++) {
        struct pipe_box size = box_in_blocks(store->format, level_box(store, level));
        store->block_offsets[level] = total;
        total +=
            (size_t)size.width * size.height * size.depth * pipe_formats[store->format].block_bytes;
    }
    store->blocks = calloc(MAX(total, 1), 1);
    return store->blocks;
}

struct texel_store *store_create(const struct pipe_image_desc *desc)
{
    struct pipe_image_desc plain = decoded_desc(*desc);
    struct pipe_resource *resource = pipe_image_create(&plain);
    struct texel_store *store = resource ? store_wrap(resource) : NULL;
    pipe_resource_assign(&resource, NULL);
    if (store && desc->format != plain.format) {
        store->format = desc->format;
        store->defers = true;
        store->blank_levels = BIT(desc->levels) - 1;
        if (!allocate_blocks(store))
            store_assign(&store, NULL);
    }
    return store;
}

void store_assign(struct texel_store **slot, struct texel_store *store)
{
    struct texel_store *old = *slot;
    if (old == store)
        return;
    if (store)
        store->references++;
    *slot = store;
    if (!old || --old->references)
        return;
    struct pipe_resource *twin = old->twin;
    pipe_resource_assign(&twin, NULL);
    pipe_resource_assign(&old->resource, NULL);
    pthread_mutex_destroy(&old->decoding);
    free(old->blocks);
    free(old);
}

bool store_is_possible(const struct pipe_image_desc *desc)
{
    struct pipe_image_desc plain = decoded_desc(*desc);
    return pipe_image_fits(&plain);
}

bool store_fits(const struct texel_store *store, int level, const struct pipe_image_desc *desc)
{
    if (!store || level < 0 || level >= store->resource->desc.levels)
        return false;
    const struct pipe_image_desc *has = &store->resource->desc;
    uint32_t depth = has->axes == 3 ? MAX(has->depth >> level, 1) : has->depth;
    return store->format == desc->format && has->axes == desc->axes &&
           has->samples == desc->samples && has->border == desc->border &&
           MAX(has->width >> level, 1) == desc->width &&
           MAX(has->height >> level, 1) == desc->height && depth == desc->depth;
}

static struct stored_image locate_blocks(const struct texel_store *store, enum pipe_format format,
                                         unsigned level, struct pipe_box place)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    struct pipe_box size = box_in_blocks(format, level_box(store, level));
    ptrdiff_t row_stride = (ptrdiff_t)size.width * info->block_bytes;
    ptrdiff_t layer_stride = row_stride * size.height;
    uint8_t *row0 = store->blocks + store->block_offsets[level] + place.z * layer_stride +
                    place.y / info->block_height * row_stride +
                    (ptrdiff_t)(place.x / info->block_width) * info->block_bytes;
    return (struct stored_image){format, row0, row_stride, layer_stride};
}

/* Runs an encoder or a decoder between the blocks of a box and one decoded copy. */
static void transcode(const struct texel_store *store, struct pipe_resource *copy,
                      enum pipe_format format, unsigned level, struct pipe_box place,
                      void (*codec)(const struct pipe_block_image *))
{
    struct stored_image blocks = locate_blocks(store, format, level, place);
    for (int32_t z = 0; z < place.depth; z++) {
        codec(&(struct pipe_block_image){
            .format = format,
            .width = place.width,
            .height = place.height,
            .blocks = blocks.row0 + z * blocks.layer_stride,
            .texels = pipe_texel_address(copy, level, place.x, place.y, place.z + z),
            .block_row_stride = blocks.row_stride,
            .texel_row_stride = copy->levels[level].row_stride,
        });
    }
}

/* The caller holds the lock. */
static void zero_blank_levels(struct texel_store *store, uint32_t levels)
{
    FOR_EACH_BIT (level, levels & store->blank_levels) {
        const struct pipe_level *layout = &store->resource->levels[level];
        memset(pipe_texel_address(store->resource, level, 0, 0, 0), 0,
               (size_t)layout->layer_stride * layout->depth);
    }
    store->blank_levels &= ~levels;
}

void store_decode_deferred(struct texel_store *store)
{
    pthread_mutex_lock(&store->decoding);
    zero_blank_levels(store, ~store->deferred_levels);
    FOR_EACH_BIT (level, store->deferred_levels)
        transcode(store, store->resource, store->format, level, level_box(store, level),
                  pipe_format_decode);
    store->deferred_levels = store->blank_levels = 0;
    store->defers = false;
    pthread_mutex_unlock(&store->decoding);
}

/* Whether the blocks that were written can wait to be decoded with their level. */
static bool defer_decoding(const struct texel_map *map)
{
    struct texel_store *store = map->store;
    if (!store->defers)
        return false;
    struct pipe_box whole = level_box(store, map->level);
    pthread_mutex_lock(&store->decoding);
    if (store->defers && memcmp(&whole, &map->place, sizeof whole) == 0)
        store->deferred_levels |= BIT(map->level);
    bool deferred = store->deferred_levels & BIT(map->level);
    if (!deferred)
        zero_blank_levels(store, BIT(map->level));
    pthread_mutex_unlock(&store->decoding);
    return deferred;
}

bool store_add_reading(struct texel_store *store, enum pipe_format format)
{
    if (store_resource(store, format))
        return true;
    struct pipe_image_desc desc = store->resource->desc;
    desc.format = pipe_formats[format].decoded;
    struct pipe_resource *twin = pipe_image_create(&desc), *none = NULL;
    if (!twin)
        return false;
    for (unsigned level = 0; level < desc.levels; level++)
        transcode(store, twin, format, level, level_box(store, level), pipe_format_decode);
    store->twin_format = format;
    if (!atomic_compare_exchange_strong(&store->twin, &none, twin))
        pipe_resource_assign(&twin, NULL); /* another thread was first */
    return true;
}

struct texel_map store_map(struct st_context *ctx, struct texel_store *store,
                           enum pipe_format format, unsigned level, struct pipe_box place,
                           unsigned access)
{
    const char *reason = access & PIPE_WRITE ? "texture update" : "texture read-back";
    ctx->pipe->sync_resource(ctx->pipe, store->resource, access, reason);
    if (store->twin)
        ctx->pipe->sync_resource(ctx->pipe, store->twin, access, reason);

    if (access & PIPE_READ)
        store_prepare_reading(store);

    const struct pipe_resource *resource = store_resource(store, format);
    const struct pipe_level *layout = &resource->levels[level];
    return (struct texel_map){
        .store = store,
        .level = level,
        .place = place,
        .texels = {pipe_formats[format].decoded,
                   pipe_texel_address(resource, level, place.x, place.y, place.z),
                   layout->row_stride, layout->layer_stride},
        .blocks =
            store->blocks ? locate_blocks(store, format, level, place) : (struct stored_image){0},
        .samples = MAX(resource->desc.samples, 1),
        .sample_stride = layout->sample_stride,
    };
}

void texture_unmap(struct texel_map *map)
{
    store_assign(&map->store, NULL);
}

void texture_unmap_written_blocks(struct texel_map *map)
{
    const struct texel_store *store = map->store;
    if (store->blocks && !defer_decoding(map))
        transcode(store, store->resource, store->format, map->level, map->place,
                  pipe_format_decode);
    if (store->twin)
        transcode(store, store->twin, store->twin_format, map->level, map->place,
                  pipe_format_decode);
    texture_unmap(map);
}

void texture_unmap_written(struct texel_map *map)
{
    enum pipe_format format = map->blocks.format;
    if (map->blocks.row0)
        transcode(map->store, store_resource(map->store, format), format, map->level, map->place,
                  pipe_format_encode);
    texture_unmap_written_blocks(map);
}

void copy_block_rows(const struct stored_image *from, const struct stored_image *to,
                     struct pipe_box size)
{
    size_t row_bytes = (size_t)size.width * pipe_formats[from->format].block_bytes;
    for (int32_t z = 0; z < size.depth; z++) {
        for (int32_t y = 0; y < size.height; y++)
            memmove(to->row0 + z * to->layer_stride + y * to->row_stride,
                    from->row0 + z * from->layer_stride + y * from->row_stride, row_bytes);
    }
}
