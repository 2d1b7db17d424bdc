/* The resources that a scene uses, each held by one reference. A zeroed set is empty. It is the
 * scene's own, because a resource may be in the scenes of several threads at once. */
#pragma once

#include "pipe_resource.h"

enum resource_use { READ_BY_GEOMETRY = 1, READ_BY_TILES = 2, IN_FRAMEBUFFER = 4 };

struct resource_set {
    struct resource_entry *entries;
    uint32_t count, capacity;
    size_t bytes;
};

/* False when memory runs out. */
bool resource_set_add(struct resource_set *set, struct pipe_resource *resource,
                      enum resource_use use);
/* A mask of enum resource_use. */
unsigned resource_set_uses(const struct resource_set *set, const struct pipe_resource *resource);
/* The size of the resources that nothing but the set holds any longer. */
size_t resource_set_orphaned_bytes(const struct resource_set *set);
void resource_set_clear(struct resource_set *set);
void resource_set_free(struct resource_set *set);
