#include "cache_entry.h"

#include "u_hash.h"

#include <stdlib.h>
#include <zlib.h>

enum { MAX_CODE_SIZE = 16 << 20 };

static uint64_t checksum(const void *entry, size_t size)
{
    size_t skipped = offsetof(struct cache_entry_header, key);
    return hash_bytes((const char *)entry + skipped, size - skipped, 0);
}

void *cache_entry_pack(const struct cache_key *key, const struct machine_code *code, size_t *size)
{
    uLongf room = compressBound(code->size);
    struct cache_entry_header *entry = malloc(sizeof *entry + room);
    if (!entry ||
        compress2((Bytef *)(entry + 1), &room, code->bytes, code->size, Z_BEST_SPEED) != Z_OK) {
        free(entry);
        return NULL;
    }
    *size = sizeof *entry + room;
    *entry = (struct cache_entry_header){0, *key, code->size, code->scratch_size};
    entry->checksum = checksum(entry, *size);
    return entry;
}

bool cache_entry_unpack(const void *entry, size_t size, const struct cache_key *key,
                        struct machine_code *code)
{
    struct cache_entry_header header;
    if (size <= sizeof header)
        return false;
    memcpy(&header, entry, sizeof header);
    if (header.checksum != checksum(entry, size) || memcmp(&header.key, key, sizeof *key) != 0 ||
        !header.size || header.size > MAX_CODE_SIZE)
        return false;
    *code = (struct machine_code){malloc(header.size), header.size, header.scratch_size};
    uLongf unpacked = header.size;
    if (code->bytes &&
        uncompress(code->bytes, &unpacked, (const Bytef *)entry + sizeof header,
                   size - sizeof header) == Z_OK &&
        unpacked == header.size)
        return true;
    free(code->bytes);
    return false;
}
