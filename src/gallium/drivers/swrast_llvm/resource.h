/* What the driver keeps beside each pipe_resource. An image is readable for a few texels beyond
 * both ends of every row, and for four rows past its last, so filters can read whole windows
 * unchecked. */
#pragma once

#include "kernel_abi.h"

struct resource {
    struct pipe_resource base;
    void *allocation;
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

/* Sample 0 of a pixel, inside the border. */
uint8_t *surface_address(const struct pipe_surface *surface, int32_t x, int32_t y);
