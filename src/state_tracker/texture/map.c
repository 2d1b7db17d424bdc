/* Gives the CPU access to texels, and keeps a compressed image's blocks and texels in step. */
#include "core/context.h"
#include "texture/storage.h"

static struct stored_image locate(struct image_ref ref, struct pipe_box box)
{
    const struct st_texture_image *image = image_at(ref);
    const struct pipe_level *level = &image->resource->levels[image->level];
    bool rows_are_layers = ref.texture->target == IR_TARGET_1D_ARRAY;
    int32_t y = rows_are_layers ? 0 : box.y, z = rows_are_layers ? box.y : box.z;
    return (struct stored_image){
        .format = st_format_storage(image->shape.format),
        .row0 = pipe_texel_address(image->resource, image->level, box.x, y, image->layer + z),
        .row_stride = rows_are_layers ? (ptrdiff_t)level->layer_stride : level->row_stride,
        .layer_stride = level->layer_stride,
    };
}

bool texture_map(struct st_context *ctx, struct image_ref ref, struct pipe_box box, unsigned access,
                 struct texel_map *map)
{
    const struct st_texture_image *image = image_at(ref);
    *map = (struct texel_map){ref, box};
    pthread_mutex_lock(&ref.texture->lock);
    if (image->resource && box.width && box.height && box.depth) {
        pipe_resource_assign(&map->resource, image->resource);
        map->texels = locate(ref, box);
    }
    pthread_mutex_unlock(&ref.texture->lock);
    if (map->resource) {
        ctx->pipe->sync_resource(ctx->pipe, map->resource, access,
                                 access & PIPE_WRITE ? "texture update" : "texture read-back");
    }
    return map->resource;
}

void texture_unmap(struct texel_map *map)
{
    pipe_resource_assign(&map->resource, NULL);
}

/* One layer of the mapped box, which starts at a block's corner. */
static struct pipe_block_image block_layer(const struct texel_map *map, int32_t z)
{
    const struct st_texture_image *image = image_at(map->ref);
    enum pipe_format format = image->shape.format->pipe;
    size_t block_bytes = pipe_formats[format].block_bytes;
    size_t row_stride = DIV_ROUND_UP(image->shape.width, 4) * block_bytes;
    size_t row = (size_t)(map->box.z + z) * DIV_ROUND_UP(image->shape.height, 4) + map->box.y / 4;
    return (struct pipe_block_image){
        .format = format,
        .width = map->box.width,
        .height = map->box.height,
        .blocks = image->blocks + row * row_stride + map->box.x / 4 * block_bytes,
        .texels = map->texels.row0 + z * map->texels.layer_stride,
        .block_row_stride = (ptrdiff_t)row_stride,
        .texel_row_stride = map->texels.row_stride,
    };
}

void texture_unmap_written(struct texel_map *map)
{
    for (int32_t z = 0; image_at(map->ref)->blocks && z < map->box.depth; z++) {
        struct pipe_block_image layer = block_layer(map, z);
        pipe_format_encode(&layer);
        pipe_format_decode(&layer);
    }
    texture_unmap(map);
}

void texture_store_blocks(const struct texel_map *map, const uint8_t *blocks)
{
    for (int32_t z = 0; z < map->box.depth; z++) {
        struct pipe_block_image layer = block_layer(map, z);
        size_t row_bytes =
            (size_t)DIV_ROUND_UP(layer.width, 4) * pipe_formats[layer.format].block_bytes;
        for (size_t row = 0; row < DIV_ROUND_UP(layer.height, 4); row++, blocks += row_bytes)
            memcpy(layer.blocks + row * layer.block_row_stride, blocks, row_bytes);
        pipe_format_decode(&layer);
    }
}
