/* Reads and writes the fields of a block of 128 bits, which follow each other from its lowest bit
 * up. Past the end there are zeros. */
#pragma once

#include "u_macros.h"

struct block_bits {
    unsigned __int128 bits;
    unsigned written;
};

static inline struct block_bits bits_open(const uint8_t *block)
{
    struct block_bits stream = {0};
    memcpy(&stream.bits, block, sizeof stream.bits);
    return stream;
}

/* `count` is below 32. */
static inline unsigned bits_take(struct block_bits *stream, unsigned count)
{
    unsigned value = (unsigned)stream->bits & (BIT(count) - 1);
    stream->bits >>= count;
    return value;
}

static inline void bits_put(struct block_bits *stream, unsigned value, unsigned count)
{
    stream->bits |= (unsigned __int128)(value & (BIT(count) - 1)) << stream->written;
    stream->written += count;
}
