/* Finds a format from a description of its channels. */
#include "format_tables.h"

#include <stdlib.h>

static int compare_key(const void *key, const void *entry)
{
    uint64_t wanted = *(const uint64_t *)key, found = ((const struct format_key *)entry)->key;
    return (wanted > found) - (wanted < found);
}

enum pipe_format pipe_format_find(const char *order, const uint8_t bits[4],
                                  enum pipe_channel_type type)
{
    uint64_t key = type;
    for (unsigned i = 0; i < 4 && order[i]; i++)
        key = key << 14 | (uint64_t)order[i] << 7 | bits[i];
    const struct format_key *entry =
        bsearch(&key, format_keys, format_key_count, sizeof *entry, compare_key);
    return entry ? entry->format : PIPE_FORMAT_NONE;
}
