#include "resource_set.h"

#include "u_hash.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 32 };

struct resource_entry {
    struct pipe_resource *resource;
    unsigned uses;
};

/* The resource's entry, or the free one where it belongs. */
static struct resource_entry *find(const struct resource_set *set,
                                   const struct pipe_resource *resource)
{
    for (uint32_t i = hash_mix(0, (uintptr_t)resource);; i++) {
        struct resource_entry *entry = &set->entries[i & (set->capacity - 1)];
        if (entry->resource == resource || !entry->resource)
            return entry;
    }
}

static bool grow(struct resource_set *set)
{
    struct resource_set grown = *set;
    grown.capacity = MAX(2 * set->capacity, FIRST_CAPACITY);
    grown.entries = calloc(grown.capacity, sizeof *grown.entries);
    if (!grown.entries)
        return false;
    for (uint32_t i = 0; i < set->capacity; i++)
        if (set->entries[i].resource)
            *find(&grown, set->entries[i].resource) = set->entries[i];
    free(set->entries);
    *set = grown;
    return true;
}

bool resource_set_add(struct resource_set *set, struct pipe_resource *resource,
                      enum resource_use use)
{
    if (2 * set->count >= set->capacity && !grow(set))
        return false;
    struct resource_entry *entry = find(set, resource);
    if (!entry->resource) {
        pipe_resource_assign(&entry->resource, resource);
        set->count++;
        set->bytes += resource->size;
    }
    entry->uses |= use;
    return true;
}

unsigned resource_set_uses(const struct resource_set *set, const struct pipe_resource *resource)
{
    return set->count ? find(set, resource)->uses : 0;
}

size_t resource_set_orphaned_bytes(const struct resource_set *set)
{
    size_t bytes = 0;
    for (uint32_t i = 0; i < set->capacity; i++)
        if (set->entries[i].resource && set->entries[i].resource->references == 1)
            bytes += set->entries[i].resource->size;
    return bytes;
}

void resource_set_clear(struct resource_set *set)
{
    for (uint32_t i = 0; set->count && i < set->capacity; i++) {
        set->count -= set->entries[i].resource != NULL;
        pipe_resource_assign(&set->entries[i].resource, NULL);
        set->entries[i].uses = 0;
    }
    set->bytes = 0;
}

void resource_set_free(struct resource_set *set)
{
    resource_set_clear(set);
    free(set->entries);
    *set = (struct resource_set){0};
}
