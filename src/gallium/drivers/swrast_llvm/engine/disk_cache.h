/* Compiled kernels on disk, in $XDG_CACHE_HOME/indium or ~/.cache/indium.
 *
 * An entry is one zlib-compressed file, written under another name and renamed, so any number of
 * processes can share the folder without locks. Entries are spread over sub-folders, each with an
 * equal share of the size limit, and the least recently used go first. Every failure is a miss. */
#pragma once

#include "cache_entry.h"

enum {
    DISK_CACHE_SHARDS = 64,
    DISK_CACHE_SHARD_LIMIT = 2 << 20, /* bytes, counting whole blocks */
};

struct cache_key disk_cache_key(const uint64_t kernel_hash[2], uint64_t build_id, enum isa isa);
bool disk_cache_load(const struct cache_key *key, struct machine_code *code);
void disk_cache_store(const struct cache_key *key, const struct machine_code *code);
