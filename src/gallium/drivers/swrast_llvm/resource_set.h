/* The resources that a scene uses, each held by one reference. A zeroed set is empty. It is the
 * scene's own, because a resource may be in the scenes of several threads at once. Every operation
 * costs in proportion to what the set holds now, however much it once held. */
#pragma once

#include "pipe_resource.h"

enum resource_use {
    READ_BY_GEOMETRY = BIT(0),
    READ_BY_TILES = BIT(1),
    READ_MOVABLY = BIT(2), /* by tiles, and only through the entry's `readers` */
    WRITTEN_BY_GEOMETRY = BIT(3),
    WRITTEN_BY_TILES = BIT(4), /* by fragment shaders */
    IN_FRAMEBUFFER = BIT(5),
    ANY_USE = BIT(6) - 1,
};

/* A recorded pointer, which may be aimed at a copy of the bytes that are read through it. */
struct tile_reader {
    struct tile_reader *next;
    const uint8_t **pointer;
    const uint8_t *begin, *end;
};

struct resource_entry {
    struct pipe_resource *resource;
    struct tile_reader *readers;
    uint32_t bound_by; /* the dirty bits that would make its bindings again */
    uint32_t uses;     /* a mask of enum resource_use */
    uint32_t slot;
};

struct resource_set {
    struct resource_entry *entries; /* in the order of their adding */
    uint32_t *slots;                /* a hash table of entries, counted from 1 */
    uint32_t count, slot_count;
};

/* Both return an entry that is valid until the next addition. NULL when memory runs out, or if
 * there is none to find. */
struct resource_entry *resource_set_add(struct resource_set *set, struct pipe_resource *resource,
                                        unsigned uses);
struct resource_entry *resource_set_find(const struct resource_set *set,
                                         const struct pipe_resource *resource);
/* A mask of enum resource_use. */
unsigned resource_set_uses(const struct resource_set *set, const struct pipe_resource *resource);
/* The memory of the resources that nothing but scenes hold any longer, and whose uses are all in
 * the mask. */
size_t resource_set_orphaned_bytes(const struct resource_set *set, unsigned uses);
/* Takes those resources out. */
void resource_set_drop_orphans(struct resource_set *set, unsigned uses);
void resource_set_clear(struct resource_set *set);
void resource_set_free(struct resource_set *set);
