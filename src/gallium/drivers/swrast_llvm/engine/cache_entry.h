/* The bytes of one file in the disk cache: a header, then machine code compressed by zlib. */
#pragma once

#include "plugin.h"

struct cache_key {
    uint64_t code[2]; /* the kernel's hash; the first word picks the sub-folder */
    uint64_t target;  /* the compiler's build, the ISA and the CPU */
};

struct cache_entry_header {
    uint64_t checksum; /* hash_bytes of all that follows it */
    struct cache_key key;
    uint32_t size, scratch_size;
};

/* Returns memory from malloc, or NULL. */
void *cache_entry_pack(const struct cache_key *key, const struct machine_code *code, size_t *size);
/* Accepts any bytes. False if they are damaged or for another key, or memory runs out. */
bool cache_entry_unpack(const void *entry, size_t size, const struct cache_key *key,
                        struct machine_code *code);
