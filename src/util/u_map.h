/* Hash table from byte strings to non-NULL pointers. It copies its keys, so padding in a struct
 * key must be zeroed. A zeroed struct is an empty map. Not thread-safe. */
#pragma once

#include "u_macros.h"

struct map_entry {
    struct map_entry *next;
    uint64_t hash;
    void *value;
    size_t key_size;
    char key[];
};

struct map {
    struct map_entry **buckets;
    size_t bucket_count, count;
};

void *map_get(const struct map *map, const void *key, size_t key_size);
/* Adds or replaces; false when memory runs out. */
bool map_put(struct map *map, const void *key, size_t key_size, void *value);
/* Returns the value that was removed, if any. */
void *map_remove(struct map *map, const void *key, size_t key_size);
/* The entry after `entry`, or the first for NULL. The order is arbitrary. */
struct map_entry *map_next(const struct map *map, const struct map_entry *entry);
/* Empties the map, passing each value to `free_value` unless that is NULL. */
void map_free(struct map *map, void (*free_value)(void *));
