/* Lets the caller at the bytes of a resource that queued work uses, in the cheapest way that leaves
 * that work its own view. A resource stays where it is, so every context sees the same bytes.
 *
 * Geometry is under way on other threads, so a write waits for it. That makes the buffer
 * "streamed": the next draws copy the little that they read of it, and the next write need not
 * wait. Tiles have not started, so their pointers are aimed at a copy of the old bytes, or else
 * they are rendered. Both kinds of copying go on only while they have cost less than the wait that
 * they avoid, so the choice has no size at which it jumps. It never changes a picture. */
#pragma once

#include "context.h"
#include "resource.h"

/* Keeps the resource for the scene. `bound_by` are the dirty bits that would hold it again, which a
 * write sets. False when memory runs out, here and below. */
static inline bool hazard_hold(struct context *context, struct pipe_resource *resource,
                               unsigned uses, uint32_t bound_by)
{
    struct resource_entry *entry = resource_set_add(&context->scene.resources, resource, uses);
    if (entry)
        entry->bound_by |= bound_by;
    return entry;
}

/* The same for tiles, which read only what `reader` says. */
bool hazard_hold_movably(struct context *context, struct pipe_resource *resource,
                         struct tile_reader reader, uint32_t bound_by);

static inline bool hazard_is_streamed(const struct pipe_resource *buffer)
{
    return atomic_load_explicit(&resource_of(buffer)->copy_credit, memory_order_relaxed);
}

/* Whether geometry should read a copy of `size` bytes of a buffer, instead of holding it. */
bool hazard_claim_copy(struct context *context, struct pipe_resource *buffer, uint64_t size);
/* Passes on what was learnt of a buffer to the one that takes its place. */
void hazard_note_successor(struct context *context, const struct pipe_resource *old,
                           struct pipe_resource *successor);

/* These two serve pipe_context's resource_busy and sync_resource. */
bool hazard_exists(const struct scene *scene, const struct pipe_resource *resource,
                   unsigned access);
void hazard_resolve(struct context *context, struct pipe_resource *resource, unsigned access,
                    const char *reason);
