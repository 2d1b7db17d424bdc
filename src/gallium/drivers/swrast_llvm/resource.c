#include "resource.h"

#include <stdlib.h>

enum { CACHE_LINE = 64, MARGIN = 2 * CACHE_LINE, SPARE_ROWS = 4 };
#define MAX_SIZE ((uint64_t)INT32_MAX - HUGE_PAGE)
#define SCENE_REFERENCE BIT64(32)

_Atomic uint64_t resource_orphan_clock;

static bool allocate(struct resource *resource, size_t size)
{
    size_t padded = size + 3 * MARGIN + SPARE_ROWS * (size_t)resource->base.levels[0].row_stride;
    resource->allocation = zeroed_allocate(padded, resource->base.desc.unset);
    char *start = resource->allocation.start;
    if (!start)
        return false;
    resource->base.data = (uint8_t *)start + MARGIN + -(uintptr_t)start % CACHE_LINE;
    resource->base.size = size;
    return true;
}

void resource_readable_bytes(const struct pipe_resource *image, const uint8_t **begin,
                             const uint8_t **end)
{
    *begin = *end = image->data;
    if (!resource_of(image)->allocation.start)
        return;
    *begin -= MARGIN;
    *end += image->size + MARGIN + SPARE_ROWS * (size_t)image->levels[0].row_stride;
}

static size_t fill_note_count(const struct pipe_image_desc *desc)
{
    if (!desc || desc->border || desc->height < TILE_SIZE ||
        MAX(desc->width, desc->height) > PIPE_MAX_TEXTURE_SIZE)
        return 0;
    return NOTES_PER_TILE * DIV_ROUND_UP(desc->width, TILE_SIZE) *
           DIV_ROUND_UP(desc->height, TILE_SIZE);
}

static struct resource *new_resource(const struct pipe_image_desc *desc)
{
    size_t size = sizeof(struct resource) + (desc ? sizeof(struct level_table) : 0);
    size_t notes = fill_note_count(desc);
    struct resource *resource = calloc(1, size + notes * sizeof *resource->fill_notes);
    if (!resource)
        return NULL;
    resource->references = 1;
    if (desc)
        resource->base.desc = *desc;
    resource->fill_notes = (void *)((char *)resource + size);
    resource->epoch = notes != 0;
    return resource;
}

/* After 2^32 epochs the count reaches 0, and stays there. */
void resource_forget_fills(struct pipe_resource *resource)
{
    atomic_uint *epoch = &resource_of(resource)->epoch;
    for (unsigned old = *epoch; old && !atomic_compare_exchange_weak(epoch, &old, old + 1);)
        continue;
}

void pipe_image_expose(struct pipe_resource *image)
{
    resource_of(image)->epoch = 0;
}

void pipe_buffer_expose(struct pipe_resource *buffer)
{
    resource_of(buffer)->exposed = true;
    resource_of(buffer)->copy_credit = 0;
}

static struct pipe_resource *with_storage(struct resource *resource, uint64_t size)
{
    if (resource && size <= MAX_SIZE && allocate(resource, size))
        return &resource->base;
    free(resource);
    return NULL;
}

struct pipe_resource *pipe_buffer_create(size_t size)
{
    return with_storage(new_resource(NULL), size);
}

/* Rows a multiple of 512 bytes apart would compete for a few cache sets. */
static uint64_t padded_row(uint64_t bytes)
{
    if (bytes < 4 * CACHE_LINE)
        return ALIGN_UP(bytes, 4);
    return ALIGN_UP(bytes, CACHE_LINE) + (ALIGN_UP(bytes, CACHE_LINE) % 512 ? 0 : CACHE_LINE);
}

/* Returns the size, or something above MAX_SIZE. */
static uint64_t lay_out(const struct pipe_image_desc *desc, struct pipe_level *levels)
{
    const uint32_t base[3] = {desc->width, desc->height, desc->depth};
    uint64_t total = 0;
    if (desc->levels > PIPE_MAX_LEVELS)
        return UINT64_MAX;
    for (unsigned level = 0; level < desc->levels && total <= MAX_SIZE; level++) {
        uint32_t size[3];
        for (unsigned axis = 0; axis < 3; axis++) {
            if (base[axis] > 2 * PIPE_MAX_TEXTURE_SIZE)
                return UINT64_MAX;
            size[axis] =
                axis < desc->axes ? MAX(base[axis] >> level, 1) + 2 * desc->border : base[axis];
        }
        uint64_t row = padded_row((uint64_t)size[0] * pipe_formats[desc->format].block_bytes);
        uint64_t sample = row * size[1], layer = sample * MAX(desc->samples, 1);
        levels[level] = (struct pipe_level){size[0], size[1], size[2], row, layer, sample, total};
        total += ALIGN_UP(layer * size[2], CACHE_LINE);
    }
    return total;
}

bool pipe_image_fits(const struct pipe_image_desc *desc)
{
    struct pipe_level levels[PIPE_MAX_LEVELS];
    return lay_out(desc, levels) <= MAX_SIZE;
}

static uint8_t *inside_border(const struct pipe_resource *image, unsigned level, int32_t x,
                              int32_t y, int32_t z)
{
    int32_t border = image->desc.border;
    return pipe_texel_address(image, level, x + border, y + (image->desc.axes > 1 ? border : 0),
                              z + (image->desc.axes > 2 ? border : 0));
}

uint8_t *surface_address(const struct pipe_surface *surface, int32_t x, int32_t y)
{
    return inside_border(surface->image, surface->level, x, y, surface->first_layer);
}

struct pipe_resource *pipe_image_create(const struct pipe_image_desc *desc)
{
    struct resource *resource = new_resource(desc);
    struct pipe_resource *image =
        with_storage(resource, resource ? lay_out(desc, resource->base.levels) : 0);
    for (unsigned level = 0; image && level < desc->levels; level++) {
        resource->level_table->offset[level] = inside_border(image, level, 0, 0, 0) - image->data;
        resource->level_table->row_stride[level] = image->levels[level].row_stride;
        resource->level_table->layer_stride[level] = image->levels[level].layer_stride;
    }
    return image;
}

struct pipe_resource *pipe_image_wrap(const struct pipe_image_desc *desc,
                                      const struct pipe_external_memory *memory)
{
    struct resource *resource = new_resource(desc);
    if (!resource)
        return NULL;
    resource->base.data = memory->row0;
    resource->base.external = *memory;
    if (!memory->only_read)
        pipe_image_expose(&resource->base);
    resource->base.levels[0] =
        (struct pipe_level){desc->width, desc->height, 1, memory->row_stride};
    if (memory->row_stride > 0) {
        resource->base.size = (size_t)memory->row_stride * desc->height;
        resource->level_table->row_stride[0] = memory->row_stride;
    }
    return &resource->base;
}

static void destroy(struct resource *resource)
{
    if (resource->base.external.release)
        resource->base.external.release(resource->base.external.owner);
    zeroed_free(resource->allocation);
    free(resource);
}

static size_t footprint(const struct pipe_resource *resource)
{
    return resource->size + sizeof(struct resource) + 3 * MARGIN;
}

size_t resource_orphaned_bytes(const struct pipe_resource *resource)
{
    return resource_of(resource)->references % SCENE_REFERENCE ? 0 : footprint(resource);
}

bool pipe_resource_has_one_holder(const struct pipe_resource *resource)
{
    return resource_of(resource)->references == 1;
}

void resource_enter_scene(struct pipe_resource *resource)
{
    resource_of(resource)->references += SCENE_REFERENCE;
    resource_bracket_access(resource, true);
}

void resource_leave_scene(struct pipe_resource *resource)
{
    resource_bracket_access(resource, false);
    if (atomic_fetch_sub(&resource_of(resource)->references, SCENE_REFERENCE) == SCENE_REFERENCE)
        destroy(resource_of(resource));
}

static void release(struct pipe_resource *resource)
{
    size_t bytes = footprint(resource); /* afterwards a scene may free it at any moment */
    uint64_t left = --resource_of(resource)->references;
    if (!left)
        destroy(resource_of(resource));
    else if (left % SCENE_REFERENCE == 0)
        resource_orphan_clock += bytes;
}

void pipe_resource_assign(struct pipe_resource **slot, struct pipe_resource *resource)
{
    struct pipe_resource *old = *slot;
    if (old == resource)
        return;
    if (resource)
        resource_of(resource)->references++;
    *slot = resource;
    if (old)
        release(old);
}
