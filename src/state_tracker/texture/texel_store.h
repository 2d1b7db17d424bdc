/* The memory behind texture images, which the images of one texture, and its views, share.
 *
 * A store holds levels and layers, and never changes its size or its resources' addresses. The
 * driver samples only plain texels, so a compressed store has its blocks and a decoded copy for
 * each way that they are read: at most two, such as signed and unsigned. Programs load many
 * textures that they never draw, so whole levels wait to be decoded until the store is first read.
 * From then on the copies are always in step. */
#pragma once

#include "transfer/pixel_image.h"

#include <pthread.h>

struct texel_store {
    atomic_uint references;
    enum pipe_format format; /* that it was made with; may be compressed */
    struct pipe_resource *resource;

    uint8_t *blocks; /* NULL unless compressed; tightly packed */
    size_t block_offsets[PIPE_MAX_LEVELS];
    pthread_mutex_t decoding;
    atomic_bool defers;                     /* it is compressed, and has not been read */
    uint32_t deferred_levels, blank_levels; /* whose texels are yet to be decoded, or zeroed */
    _Atomic enum pipe_format twin_format;
    struct pipe_resource *_Atomic twin; /* the second decoded copy, once a view has needed it */
};

/* These return one reference, or NULL when memory runs out. Here and below, a desc's format may be
 * compressed. */
struct texel_store *store_create(const struct pipe_image_desc *desc);
struct texel_store *store_wrap(struct pipe_resource *resource);
/* Makes *slot refer to `store` instead of what it held. Either may be NULL. */
void store_assign(struct texel_store **slot, struct texel_store *store);
/* Whether a store of this size is within the limits. */
bool store_is_possible(const struct pipe_image_desc *desc);
/* Whether one level of the store, which may be NULL, is just what level 0 of `desc` would be. */
bool store_fits(const struct texel_store *store, int level, const struct pipe_image_desc *desc);

/* Lets the store be read as another format of its view class. False when memory runs out. */
bool store_add_reading(struct texel_store *store, enum pipe_format format);

void store_decode_deferred(struct texel_store *store);

/* Call this before the decoded texels are read. */
static inline void store_prepare_reading(struct texel_store *store)
{
    if (UNLIKELY(atomic_load_explicit(&store->defers, memory_order_acquire)))
        store_decode_deferred(store);
}

/* The resource with the texels as `format` reads them. */
static inline struct pipe_resource *store_resource(const struct texel_store *store,
                                                   enum pipe_format format)
{
    bool twin = store->blocks && pipe_formats[format].linear != pipe_formats[store->format].linear;
    return twin ? store->twin : store->resource;
}

/* Part of a level that the CPU may use. */
struct texel_map {
    struct texel_store *store; /* a reference */
    unsigned level;
    struct pipe_box place; /* in the store: borders count, and z is always the layer */
    struct stored_image texels;
    /* Of a compressed store, whose `place` starts at a block's corner; otherwise row0 is NULL. */
    struct stored_image blocks;
    unsigned samples;
    ptrdiff_t sample_stride;
};

/* Waits for the queued work that is in the way of `access`, a mask of enum pipe_access. It takes
 * over the caller's reference to the store. */
struct texel_map store_map(struct st_context *ctx, struct texel_store *store,
                           enum pipe_format format, unsigned level, struct pipe_box place,
                           unsigned access);
/* Does nothing to a zeroed map. */
void texture_unmap(struct texel_map *map);
/* The same after writing `texels`, which a compressed store then has to encode. */
void texture_unmap_written(struct texel_map *map);
/* The same after writing `blocks`, which it then has to decode. */
void texture_unmap_written_blocks(struct texel_map *map);

/* The size of a box of texels, in the blocks of a format. A plain format's block is one texel. */
static inline struct pipe_box box_in_blocks(enum pipe_format format, struct pipe_box box)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    return (struct pipe_box){.width = (int32_t)DIV_ROUND_UP((int64_t)box.width, info->block_width),
                             (int32_t)DIV_ROUND_UP((int64_t)box.height, info->block_height),
                             box.depth};
}

/* Copies the bytes of a box of `size` blocks or texels, each as large as those of `from`. */
void copy_block_rows(const struct stored_image *from, const struct stored_image *to,
                     struct pipe_box size);
