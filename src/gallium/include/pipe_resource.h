/* Memory that a driver reads and draws into: buffers and images.
 *
 * A resource's size and address never change; to resize, make another. It belongs to no context,
 * and is counted, so queued work keeps it alive. Before touching its bytes, call
 * pipe_context.sync_resource. Row 0 is window y = 0 and texture t = 0: nothing is ever flipped,
 * and memory that runs top-down is wrapped with a negative stride. */
#pragma once

#include "pipe_format.h"
#include "pipe_rect.h"

#include <stdatomic.h>

enum { PIPE_MAX_TEXTURE_SIZE = 16384, PIPE_MAX_LEVELS = 15, PIPE_MAX_SAMPLES = 8 };

/* Images use plain or shared-exponent formats of 1, 2, 4, 8 or 16 bytes; buffer textures may also
 * use 12. Depth and stencil are Z16_UNORM, Z24X8_UNORM, Z24_UNORM_S8_UINT, Z32_FLOAT,
 * Z32_FLOAT_S8X24_UINT or S8_UINT. */
struct pipe_image_desc {
    enum pipe_format format;
    uint32_t width, height, depth; /* of level 0, without borders; at least 1 */
    uint8_t axes;    /* how many of the three shrink with the level; the others count layers. A
                        1D array has axes = 1 and height = 1; a cube has 6 layers in `depth`. */
    uint8_t levels;  /* at least 1 */
    uint8_t samples; /* 1, 2, 4 or 8 */
    uint8_t border;  /* 0 or 1 texels around each of the first `axes` axes */
    uint32_t unset;  /* if not 0, it need not start as zeros: its owner fills it before any read */
};

struct pipe_level {
    uint32_t width, height, depth; /* with borders */
    int32_t row_stride;
    uint32_t layer_stride;
    uint32_t sample_stride; /* each sample of a layer is a whole 2D image */
    uint32_t offset;        /* of the first texel, border included, from `data` */
};

/* Memory that the window system owns. */
struct pipe_external_memory {
    void *row0;
    int32_t row_stride;
    void *owner;
    void (*acquire)(void *owner); /* optional: returns when the pixels may be overwritten */
    void (*release)(void *owner); /* optional: the resource is gone */
    bool only_read;               /* the owner never writes, but after a sync_resource */
    /* Optional: called in pairs, which may overlap, around the CPU's use of the memory. */
    void (*access)(void *owner, bool starts);
};

struct pipe_resource {
    uint8_t *data; /* 64-byte aligned, with 64 readable bytes after the end, unless external */
    size_t size;
    struct pipe_image_desc desc; /* format NONE for a buffer */
    struct pipe_external_memory external;
    struct pipe_level levels[PIPE_MAX_LEVELS];
};

struct pipe_box {
    int32_t x, y, z, width, height, depth;
};

static inline struct pipe_rect pipe_image_rect(const struct pipe_resource *image)
{
    return (struct pipe_rect){0, 0, (int32_t)image->desc.width, (int32_t)image->desc.height};
}

/* One reference, and zeros unless `unset`. NULL when memory runs out, or from 2 GiB up. */
struct pipe_resource *pipe_buffer_create(size_t size);
struct pipe_resource *pipe_image_create(const struct pipe_image_desc *desc);
/* One level, layer and sample. To be sampled it needs a positive stride, and readable margins. */
struct pipe_resource *pipe_image_wrap(const struct pipe_image_desc *desc,
                                      const struct pipe_external_memory *memory);
/* From now on the resource may be written without a sync_resource. */
void pipe_image_expose(struct pipe_resource *image);
void pipe_buffer_expose(struct pipe_resource *buffer);
/* Whether the image is within the limits that pipe_image_create has. */
bool pipe_image_fits(const struct pipe_image_desc *desc);
/* Makes *slot refer to `resource` instead of what it held. Either may be NULL. */
void pipe_resource_assign(struct pipe_resource **slot, struct pipe_resource *resource);
bool pipe_resource_has_one_holder(const struct pipe_resource *resource);

/* Sample 0 of a texel. Coordinates count the border. */
static inline uint8_t *pipe_texel_address(const struct pipe_resource *image, unsigned level,
                                          int32_t x, int32_t y, int32_t z)
{
    const struct pipe_level *layout = &image->levels[level];
    return image->data + layout->offset + (ptrdiff_t)z * layout->layer_stride +
           (ptrdiff_t)y * layout->row_stride +
           (ptrdiff_t)x * pipe_formats[image->desc.format].block_bytes;
}
