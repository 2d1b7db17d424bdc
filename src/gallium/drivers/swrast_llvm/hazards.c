#include "hazards.h"

enum {
    /* Draws that read this much between two writes give every thread work, so little is lost by
     * waiting for them. */
    COPY_CREDIT = 512 << 10,
    /* Copying this much costs less than the least render. */
    FREELY_MOVED_BYTES = 8 << 10,
    /* Past this, a scene's copies no longer stay in the caches. */
    MAX_MOVED_BYTES = 4 << 20,
    COPY_ALIGNMENT = 64,
    COPY_SLACK = 64, /* as a resource has */

    GEOMETRY_USES = READ_BY_GEOMETRY | WRITTEN_BY_GEOMETRY,
    TILE_USES = READ_BY_TILES | READ_MOVABLY | WRITTEN_BY_TILES | IN_FRAMEBUFFER,
};

static bool tiles_conflict(const struct scene *scene, const struct resource_entry *entry,
                           unsigned access)
{
    if (!scene->job_count && !scene->open_count)
        return false;
    if (entry->uses & (access & PIPE_WRITE ? TILE_USES : WRITTEN_BY_TILES))
        return true;
    return (entry->uses & IN_FRAMEBUFFER) &&
           (scene_planes_of(scene, entry->resource) & scene->planes_written);
}

static bool geometry_conflicts(const struct scene *scene, const struct resource_entry *entry,
                               unsigned access)
{
    return scene_geometry_pending(scene) &&
           (entry->uses & (access & PIPE_WRITE ? GEOMETRY_USES : WRITTEN_BY_GEOMETRY));
}

bool hazard_exists(const struct scene *scene, const struct pipe_resource *resource, unsigned access)
{
    const struct resource_entry *entry = resource_set_find(&scene->resources, resource);
    return entry &&
           (tiles_conflict(scene, entry, access) || geometry_conflicts(scene, entry, access));
}

/* Streamed buffers. Their two members only guide a choice, so contexts may overwrite each other's.
 */

static void set_credit(struct pipe_resource *buffer, unsigned bytes, uint64_t scene)
{
    atomic_store_explicit(&resource_of(buffer)->streamed_in_scene, scene, memory_order_relaxed);
    atomic_store_explicit(&resource_of(buffer)->copy_credit, bytes, memory_order_relaxed);
}

bool hazard_claim_copy(struct context *context, struct pipe_resource *buffer, uint64_t size)
{
    struct resource *resource = resource_of(buffer);
    unsigned credit = atomic_load_explicit(&resource->copy_credit, memory_order_relaxed);
    if (!credit)
        return false;
    bool affordable = size < credit && !hazard_exists(&context->scene, buffer, PIPE_READ);
    set_credit(buffer, affordable ? credit - size : 0, context->scene.serial);
    return affordable;
}

/* A buffer that is written only before a scene's draws gains nothing from copies. */
static void renew_credit(const struct context *context, const struct pipe_resource *old,
                         const struct resource_entry *entry, struct pipe_resource *written)
{
    uint64_t scene = context->scene.serial;
    bool follows_draw =
        (entry && entry->uses & READ_BY_GEOMETRY) ||
        atomic_load_explicit(&resource_of(old)->streamed_in_scene, memory_order_relaxed) == scene;
    bool streamed = follows_draw && !written->desc.format && !resource_of(written)->exposed;
    set_credit(written, streamed ? COPY_CREDIT : 0, streamed ? scene : 0);
}

void hazard_note_successor(struct context *context, const struct pipe_resource *old,
                           struct pipe_resource *successor)
{
    renew_credit(context, old, resource_set_find(&context->scene.resources, old), successor);
}

/* Moving the tiles' readers */

bool hazard_hold_movably(struct context *context, struct pipe_resource *resource,
                         struct tile_reader reader, uint32_t bound_by)
{
    /* Memory that is not Indium's own has no margins to copy. */
    if (!resource_of(resource)->allocation.start)
        return hazard_hold(context, resource, READ_BY_TILES, bound_by);
    struct tile_reader *recorded = arena_alloc_aligned(&context->scene.arena, sizeof reader, 8);
    struct resource_entry *entry =
        recorded ? resource_set_add(&context->scene.resources, resource, READ_MOVABLY) : NULL;
    if (!entry)
        return false;
    reader.next = entry->readers;
    *recorded = reader;
    entry->readers = recorded;
    entry->bound_by |= bound_by;
    return true;
}

/* Aims the readers from `first` to just before `stop` at one copy of the bytes that they span. */
static bool move_to_copy(struct scene *scene, const struct tile_reader *first,
                         const struct tile_reader *stop, const uint8_t *begin, const uint8_t *end)
{
    size_t skew = (uintptr_t)begin % COPY_ALIGNMENT;
    uint8_t *copy =
        arena_alloc_aligned(&scene->arena, skew + (end - begin) + COPY_SLACK, COPY_ALIGNMENT);
    if (!copy)
        return false;
    memcpy(copy + skew, begin, end - begin);
    for (const struct tile_reader *reader = first; reader != stop; reader = reader->next)
        *reader->pointer = copy + skew + (*reader->pointer - begin);
    return true;
}

static bool moving_is_cheaper(struct scene *scene, size_t size)
{
    size_t moved = scene->moved_bytes + size - MIN(size, FREELY_MOVED_BYTES);
    if (moved > MAX_MOVED_BYTES)
        return false;
    /* A render would start with this too, and it shows how many tiles there are to do. */
    if (moved > scene_tile_traffic(scene))
        scene_finish_geometry(scene);
    if (moved > scene_tile_traffic(scene))
        return false;
    scene->moved_bytes = moved;
    return true;
}

/* False if the tiles must be rendered instead. */
static bool move_readers(struct scene *scene, const struct resource_entry *entry)
{
    if ((entry->uses & TILE_USES) != READ_MOVABLY)
        return false;
    const uint8_t *begin = entry->readers->begin, *end = entry->readers->end;
    size_t sum = 0;
    for (const struct tile_reader *reader = entry->readers; reader; reader = reader->next) {
        begin = MIN(begin, reader->begin);
        end = MAX(end, reader->end);
        sum += reader->end - reader->begin;
    }
    size_t span = end - begin;
    if (!moving_is_cheaper(scene, MIN(sum, span)))
        return false;
    if (span <= sum)
        return move_to_copy(scene, entry->readers, NULL, begin, end);
    for (const struct tile_reader *reader = entry->readers; reader; reader = reader->next)
        if (!move_to_copy(scene, reader, reader->next, reader->begin, reader->end))
            return false;
    return true;
}

static void clear_the_way(struct context *context, struct resource_entry *entry, unsigned access,
                          const char *reason)
{
    struct scene *scene = &context->scene;
    if (tiles_conflict(scene, entry, access) && !move_readers(scene, entry)) {
        scene_flush(scene, reason);
        return;
    }
    if (geometry_conflicts(scene, entry, access))
        scene_finish_geometry(scene);
    if (access & PIPE_WRITE) {
        context->stale |= entry->bound_by;
        entry->bound_by = 0;
        entry->readers = NULL;
        entry->uses &= IN_FRAMEBUFFER;
    }
}

void hazard_resolve(struct context *context, struct pipe_resource *resource, unsigned access,
                    const char *reason)
{
    struct resource_entry *entry = resource_set_find(&context->scene.resources, resource);
    if (access & PIPE_WRITE) {
        renew_credit(context, resource, entry, resource);
        context->stale |= context->copied_constants;
    }
    if (entry)
        clear_the_way(context, entry, access, reason);
    if (access & PIPE_WRITE) {
        resource_acquire(resource);
        resource_forget_fills(resource);
    }
}
