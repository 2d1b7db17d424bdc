/* The job's hash tables: open addressing, at most half full. */
#include "job.h"

#include "u_hash.h"

struct table_entry {
    const void *key; /* NULL in a free entry */
    void *value;
    uint32_t size, hash;
};

static struct table_entry *find_entry(const struct table *table, const void *key, size_t size,
                                      uint32_t hash)
{
    for (uint32_t i = hash;; i++) {
        struct table_entry *entry = &table->entries[i & (table->capacity - 1)];
        if (!entry->key ||
            (entry->hash == hash && entry->size == size && !memcmp(entry->key, key, size)))
            return entry;
    }
}

static void grow(struct job *job, struct table *table)
{
    struct table old = *table;
    table->capacity = old.capacity ? 4 * old.capacity : 32;
    table->entries = SCRATCH(job, struct table_entry, table->capacity);
    for (uint32_t i = 0; i < old.capacity; i++) {
        const struct table_entry *entry = &old.entries[i];
        if (entry->key)
            *find_entry(table, entry->key, entry->size, entry->hash) = *entry;
    }
}

void **table_slot(struct job *job, struct table *table, const void *key, size_t size)
{
    if (2 * table->count >= table->capacity)
        grow(job, table);
    uint32_t hash = hash_bytes(key, size, 0);
    struct table_entry *entry = find_entry(table, key, size, hash);
    if (!entry->key) {
        *entry = (struct table_entry){key, NULL, size, hash};
        table->count++;
    }
    return &entry->value;
}

void *table_get(const struct table *table, const void *key, size_t size)
{
    return table->count ? find_entry(table, key, size, hash_bytes(key, size, 0))->value : NULL;
}
