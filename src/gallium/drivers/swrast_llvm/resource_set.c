#include "resource_set.h"

#include "resource.h"
#include "u_hash.h"

#include <stdlib.h>

enum { FIRST_SLOT_COUNT = 32 };

/* The resource's slot, or the free one where it belongs. */
static uint32_t find_slot(const struct resource_set *set, const struct pipe_resource *resource)
{
    for (uint32_t i = hash_mix(0, (uintptr_t)resource);; i++) {
        uint32_t slot = i & (set->slot_count - 1), number = set->slots[slot];
        if (!number || set->entries[number - 1].resource == resource)
            return slot;
    }
}

/* The slots must all be free. */
static void place_entries(struct resource_set *set)
{
    for (uint32_t i = 0; i < set->count; i++) {
        set->entries[i].slot = find_slot(set, set->entries[i].resource);
        set->slots[set->entries[i].slot] = i + 1;
    }
}

static bool grow(struct resource_set *set)
{
    uint32_t slot_count = MAX(2 * set->slot_count, FIRST_SLOT_COUNT);
    uint32_t *slots = calloc(slot_count, sizeof *slots);
    struct resource_entry *entries =
        slots ? realloc(set->entries, slot_count / 2 * sizeof *entries) : NULL;
    if (!entries) {
        free(slots);
        return false;
    }
    free(set->slots);
    *set = (struct resource_set){entries, slots, set->count, slot_count};
    place_entries(set);
    return true;
}

struct resource_entry *resource_set_add(struct resource_set *set, struct pipe_resource *resource,
                                        unsigned uses)
{
    if (2 * set->count >= set->slot_count && !grow(set))
        return NULL;
    uint32_t slot = find_slot(set, resource);
    if (!set->slots[slot]) {
        resource_enter_scene(resource);
        set->entries[set->count] = (struct resource_entry){resource, .slot = slot};
        set->slots[slot] = ++set->count;
    }
    struct resource_entry *entry = &set->entries[set->slots[slot] - 1];
    entry->uses |= uses;
    return entry;
}

struct resource_entry *resource_set_find(const struct resource_set *set,
                                         const struct pipe_resource *resource)
{
    uint32_t number = set->count ? set->slots[find_slot(set, resource)] : 0;
    return number ? &set->entries[number - 1] : NULL;
}

unsigned resource_set_uses(const struct resource_set *set, const struct pipe_resource *resource)
{
    const struct resource_entry *entry = resource_set_find(set, resource);
    return entry ? entry->uses : 0;
}

static size_t orphaned_bytes(const struct resource_entry *entry, unsigned uses)
{
    return entry->uses & ~uses ? 0 : resource_orphaned_bytes(entry->resource);
}

size_t resource_set_orphaned_bytes(const struct resource_set *set, unsigned uses)
{
    size_t bytes = 0;
    for (uint32_t i = 0; i < set->count; i++)
        bytes += orphaned_bytes(&set->entries[i], uses);
    return bytes;
}

void resource_set_drop_orphans(struct resource_set *set, unsigned uses)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < set->count; i++) {
        set->slots[set->entries[i].slot] = 0;
        if (orphaned_bytes(&set->entries[i], uses))
            resource_leave_scene(set->entries[i].resource);
        else
            set->entries[kept++] = set->entries[i];
    }
    set->count = kept;
    place_entries(set);
}

void resource_set_clear(struct resource_set *set)
{
    for (uint32_t i = 0; i < set->count; i++) {
        set->slots[set->entries[i].slot] = 0;
        resource_leave_scene(set->entries[i].resource);
    }
    set->count = 0;
}

void resource_set_free(struct resource_set *set)
{
    resource_set_clear(set);
    free(set->entries);
    free(set->slots);
    *set = (struct resource_set){0};
}
