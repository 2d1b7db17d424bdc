/* What the driver keeps beside each pipe_resource. An image is readable for a few texels beyond
 * both ends of every row, and for four rows past its last, so filters can read whole windows
 * unchecked. */
#pragma once

#include "kernel_abi.h"

enum { NOTES_PER_TILE = 4 };

struct resource {
    struct pipe_resource base;
    void *allocation;
    /* Most programs clear to the same values in every frame, and leave many tiles so. Each tile of
     * the first level and layer has a note for each plane, epoch << 32 | value, which says that it
     * holds the value throughout. Any other write starts a new epoch; 0 means no notes are kept. */
    _Atomic uint64_t *fill_notes;
    atomic_uint epoch;
    size_t mapped_size;               /* 0 if the allocation came from malloc */
    struct level_table level_table[]; /* images only */
};

static inline struct resource *resource_of(const struct pipe_resource *resource)
{
    return CONTAINER_OF(resource, struct resource, base);
}

/* Returns once the window system no longer reads the resource. */
static inline void resource_acquire(const struct pipe_resource *resource)
{
    if (resource->external.acquire)
        resource->external.acquire(resource->external.owner);
}

/* Before anything but the tiles writes to the resource. */
void resource_forget_fills(struct pipe_resource *resource);

/* Sample 0 of a pixel, inside the border. */
uint8_t *surface_address(const struct pipe_surface *surface, int32_t x, int32_t y);
