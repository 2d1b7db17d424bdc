#include "texture/client_blocks.h"

#include "core/context.h"

/* Wide enough for any product of the store state and the sizes. */
typedef unsigned __int128 wide_size;

struct block_layout {
    wide_size skipped, row_stride, layer_stride;
};

/* The state of an axis counts only once a block's size along it, and along those before, is set. */
static unsigned stored_axes(const struct pixel_store *store, unsigned dimensions)
{
    unsigned axes = 0;
    while (store->block_bytes && axes < dimensions && store->block_size[axes])
        axes++;
    return axes;
}

static bool find_layout(struct st_context *ctx, const struct pixel_store *store,
                        const struct block_request *request, struct block_layout *layout)
{
    const GLint skips[3] = {store->skip_pixels, store->skip_rows, store->skip_images};
    unsigned axes = stored_axes(store, request->dimensions);
    struct pipe_box size = box_in_blocks(request->format, request->size);
    wide_size bytes = pipe_formats[request->format].block_bytes, columns = size.width;
    wide_size rows = size.height;
    if (axes > 0 && store->row_length)
        columns = DIV_ROUND_UP((uint64_t)store->row_length, store->block_size[0]);
    if (axes > 1 && store->image_height)
        rows = DIV_ROUND_UP((uint64_t)store->image_height, store->block_size[1]);
    *layout = (struct block_layout){0, columns * bytes, rows * columns * bytes};

    const wide_size strides[3] = {bytes, layout->row_stride, layout->layer_stride};
    for (unsigned axis = 0; axis < axes; axis++) {
        if (skips[axis] % store->block_size[axis]) {
            st_error(ctx, GL_INVALID_OPERATION,
                     "the %d texels skipped along %c are not whole blocks", skips[axis],
                     "xyz"[axis]);
            return false;
        }
        layout->skipped += skips[axis] / store->block_size[axis] * strides[axis];
    }
    return true;
}

/* From the pointer to the end of the last block. */
static size_t extent(const struct block_request *request, const struct block_layout *layout)
{
    struct pipe_box size = box_in_blocks(request->format, request->size);
    if (!size.width || !size.height || !size.depth)
        return 0;
    wide_size end = layout->skipped + (size.depth - 1) * layout->layer_stride +
                    (size.height - 1) * layout->row_stride +
                    (wide_size)size.width * pipe_formats[request->format].block_bytes;
    return MIN(end, (wide_size)SIZE_MAX);
}

static struct stored_image place(const struct block_request *request,
                                 const struct block_layout *layout, const void *start)
{
    return (struct stored_image){request->format,
                                 start ? (uint8_t *)start + (size_t)layout->skipped : NULL,
                                 (ptrdiff_t)layout->row_stride, (ptrdiff_t)layout->layer_stride};
}

bool blocks_open_source(struct st_context *ctx, const struct block_request *request,
                        struct stored_image *out)
{
    struct block_layout layout;
    const void *start;
    if (!find_layout(ctx, &ctx->pixel.unpack, request, &layout) ||
        !pixel_open_source_bytes(ctx, request->blocks, extent(request, &layout), &start))
        return false;
    *out = place(request, &layout, start);
    return true;
}

bool blocks_open_destination(struct st_context *ctx, const struct block_request *request,
                             size_t capacity, struct stored_image *out)
{
    struct block_layout layout;
    void *start;
    if (!find_layout(ctx, &ctx->pixel.pack, request, &layout) ||
        !pixel_open_destination_bytes(ctx, (void *)request->blocks, extent(request, &layout),
                                      capacity, &start))
        return false;
    *out = place(request, &layout, start);
    return true;
}
