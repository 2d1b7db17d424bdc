/* What the driver keeps beside each pipe_resource. An image is readable for a few texels beyond
 * both ends of every row, and for four rows past its last, so filters can read whole windows
 * unchecked. */
#pragma once

#include "kernel_abi.h"
#include "u_zeroed.h"

enum { NOTES_PER_TILE = 4 };

struct resource {
    struct pipe_resource base;
    _Atomic uint64_t references;    /* those of scenes << 32 | all others */
    struct zeroed_block allocation; /* none for external memory */
    /* Most programs clear to the same values in every frame, and leave many tiles so. Each tile of
     * the first level and layer has a note for each plane, epoch << 32 | value, which says that it
     * holds the value throughout. Any other write starts a new epoch; 0 means no notes are kept. */
    _Atomic uint64_t *fill_notes;
    atomic_uint epoch;
    /* Of buffers; see hazards.h. */
    atomic_uint copy_credit; /* bytes */
    _Atomic uint64_t streamed_in_scene;
    atomic_bool exposed;
    struct level_table level_table[]; /* images only */
};

static inline struct resource *resource_of(const struct pipe_resource *resource)
{
    return CONTAINER_OF(resource, struct resource, base);
}

static inline size_t resource_bytes_from(const struct pipe_resource *resource, size_t offset)
{
    return offset < resource->size ? resource->size - offset : 0;
}

/* An image's bytes, with all that filters may read around them. */
void resource_readable_bytes(const struct pipe_resource *image, const uint8_t **begin,
                             const uint8_t **end);

/* A resource that only scenes hold is an orphan. The clock counts the bytes of all that ever were.
 */
extern _Atomic uint64_t resource_orphan_clock;
void resource_enter_scene(struct pipe_resource *resource);
void resource_leave_scene(struct pipe_resource *resource);
/* 0 unless it is an orphan. */
size_t resource_orphaned_bytes(const struct pipe_resource *resource);

static inline void resource_bracket_access(const struct pipe_resource *resource, bool starts)
{
    if (resource->external.access)
        resource->external.access(resource->external.owner, starts);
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
