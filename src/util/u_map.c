#include "u_map.h"

#include "u_hash.h"

#include <stdlib.h>

static struct map_entry **bucket_of(const struct map *map, uint64_t hash)
{
    return &map->buckets[hash & (map->bucket_count - 1)];
}

/* The link that points at the key's entry, or the NULL link that ends its bucket. */
static struct map_entry **find_link(const struct map *map, const void *key, size_t size,
                                    uint64_t hash)
{
    struct map_entry **link = bucket_of(map, hash);
    while (*link && ((*link)->hash != hash || (*link)->key_size != size ||
                     memcmp((*link)->key, key, size) != 0))
        link = &(*link)->next;
    return link;
}

static bool grow(struct map *map)
{
    struct map grown = {.bucket_count = MAX(2 * map->bucket_count, 16), .count = map->count};
    grown.buckets = calloc(grown.bucket_count, sizeof *grown.buckets);
    if (!grown.buckets)
        return false;
    for (size_t i = 0; i < map->bucket_count; i++)
        for (struct map_entry *entry = map->buckets[i], *next; entry; entry = next) {
            next = entry->next;
            entry->next = *bucket_of(&grown, entry->hash);
            *bucket_of(&grown, entry->hash) = entry;
        }
    free(map->buckets);
    *map = grown;
    return true;
}

void *map_get(const struct map *map, const void *key, size_t key_size)
{
    if (!map->count)
        return NULL;
    struct map_entry *entry = *find_link(map, key, key_size, hash_bytes(key, key_size, 0));
    return entry ? entry->value : NULL;
}

bool map_put(struct map *map, const void *key, size_t key_size, void *value)
{
    if (map->count >= map->bucket_count && !grow(map))
        return false;
    uint64_t hash = hash_bytes(key, key_size, 0);
    struct map_entry **link = find_link(map, key, key_size, hash);
    if (!*link) {
        struct map_entry *entry = malloc(sizeof *entry + key_size);
        if (!entry)
            return false;
        *entry = (struct map_entry){.hash = hash, .key_size = key_size};
        memcpy(entry->key, key, key_size);
        *link = entry;
        map->count++;
    }
    (*link)->value = value;
    return true;
}

void *map_remove(struct map *map, const void *key, size_t key_size)
{
    if (!map->count)
        return NULL;
    struct map_entry **link = find_link(map, key, key_size, hash_bytes(key, key_size, 0));
    struct map_entry *entry = *link;
    if (!entry)
        return NULL;
    void *value = entry->value;
    *link = entry->next;
    map->count--;
    free(entry);
    return value;
}

struct map_entry *map_next(const struct map *map, const struct map_entry *entry)
{
    if (entry && entry->next)
        return entry->next;
    size_t first = entry ? (entry->hash & (map->bucket_count - 1)) + 1 : 0;
    for (size_t i = first; i < map->bucket_count; i++)
        if (map->buckets[i])
            return map->buckets[i];
    return NULL;
}

void map_free(struct map *map, void (*free_value)(void *))
{
    for (struct map_entry *entry = map_next(map, NULL), *next; entry; entry = next) {
        next = map_next(map, entry);
        if (free_value)
            free_value(entry->value);
        free(entry);
    }
    free(map->buckets);
    *map = (struct map){0};
}
