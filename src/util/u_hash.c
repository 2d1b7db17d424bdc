#include "u_hash.h"

uint64_t hash_bytes(const void *data, size_t size, uint64_t seed)
{
    const char *bytes = data;
    uint64_t hash = hash_mix(seed, size), word;
    for (; size >= sizeof word; size -= sizeof word, bytes += sizeof word) {
        memcpy(&word, bytes, sizeof word);
        hash = hash_mix(hash, word);
    }
    for (word = 0; size; size--)
        word = word << 8 | (uint8_t)bytes[size - 1];
    return hash_mix(hash, word);
}
