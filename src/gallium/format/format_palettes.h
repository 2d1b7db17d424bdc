/* The palettes of S3TC and RGTC blocks, for the encoders and the decoders. They have no branches,
 * so that a loop over blocks can be vectorised. */
#pragma once

#include "format_blocks.h"

/* The same as a division, for the sums below, and cheaper in vectors. */
static ALWAYS_INLINE uint32_t small_quotient(uint32_t dividend, uint32_t divisor)
{
    return dividend * (0x10000 / divisor + 1) >> 16;
}

static ALWAYS_INLINE uint32_t s3tc_channel(uint32_t endpoint, unsigned channel)
{
    unsigned bits = channel == 1 ? 6 : 5, shift = channel == 0 ? 11 : channel == 1 ? 5 : 0;
    uint32_t code = endpoint >> shift & (BIT(bits) - 1);
    return code << (8 - bits) | code >> (2 * bits - 8);
}

/* `endpoints` is the block's first word. Each colour has red in its low byte. */
static ALWAYS_INLINE void s3tc_palette(uint32_t endpoints, enum s3tc_mode mode, uint32_t colors[4])
{
    const uint32_t opaque = 0xff000000;
    uint32_t low = endpoints & 0xffff, high = endpoints >> 16;
    uint32_t near = opaque, far = opaque, middle = opaque;
    colors[0] = colors[1] = opaque;
    for (unsigned c = 0; c < 3; c++) {
        uint32_t first = s3tc_channel(low, c), second = s3tc_channel(high, c);
        colors[0] |= first << 8 * c;
        colors[1] |= second << 8 * c;
        near |= small_quotient(2 * first + second + 1, 3) << 8 * c;
        far |= small_quotient(first + 2 * second + 1, 3) << 8 * c;
        middle |= (first + second + 1) / 2 << 8 * c;
    }
    bool four = mode == S3TC_FOUR_COLORS || low > high;
    colors[2] = four ? near : middle;
    colors[3] = four ? far : mode == S3TC_BLACK ? opaque : 0;
}

/* `endpoints` has the block's first two bytes. Each of the two words gets four values, a byte each.
 * Signed values are worked on with 128 added, so that they round as unsigned ones do. */
static ALWAYS_INLINE void rgtc_palette(uint32_t endpoints, bool is_signed, uint32_t words[2])
{
    uint32_t bias = is_signed ? 0x80808080 : 0, least = is_signed;
    uint32_t first = (endpoints ^ bias) & 255, second = (endpoints ^ bias) >> 8 & 255;
    bool eight = first > second;
    first = MAX(first, least);
    second = MAX(second, least);
    words[0] = first | second << 8;
    words[1] = 0;
    for (uint32_t step = 1; step < 7; step++) {
        uint32_t of_eight = small_quotient(first * (7 - step) + second * step + 3, 7);
        uint32_t of_six = step < 5    ? small_quotient(first * (5 - step) + second * step + 2, 5)
                          : step == 5 ? least
                                      : 255;
        words[(step + 1) / 4] |= (eight ? of_eight : of_six) << (step + 1) % 4 * 8;
    }
    words[0] ^= bias;
    words[1] ^= bias;
}
