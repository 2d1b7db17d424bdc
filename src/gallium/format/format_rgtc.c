/* Encodes RGTC blocks: two endpoints and sixteen 3-bit indices (ARB_texture_compression_rgtc). */
#include "format_palettes.h"

#include <stdlib.h>

static int load_value(uint8_t byte, bool is_signed)
{
    return is_signed ? MAX((int8_t)byte, -127) : byte;
}

/* Encodes with these endpoints, and returns the squared error. */
static int fit(const int *values, bool is_signed, int first, int second, uint64_t *bits)
{
    uint32_t words[2];
    int palette[8], total = 0;
    *bits = (first & 255) | (second & 255) << 8;
    rgtc_palette(*bits, is_signed, words);
    for (unsigned i = 0; i < 8; i++)
        palette[i] = load_value(words[i / 4] >> i % 4 * 8, is_signed);
    for (size_t i = 0; i < BLOCK_TEXELS; i++) {
        int best = INT32_MAX; /* the distance, above the index */
        for (int index = 0; index < 8; index++)
            best = MIN(best, abs(values[i] - palette[index]) << 3 | index);
        *bits |= (uint64_t)(best & 7) << (16 + 3 * i);
        total += (best >> 3) * (best >> 3);
    }
    return total;
}

/* Tries both modes: eight steps over the whole range, and six over what is not at a limit. */
void rgtc_encode(const uint8_t *channel, size_t stride, bool is_signed, uint8_t *block)
{
    int values[BLOCK_TEXELS], bottom = is_signed ? -127 : 0, top = is_signed ? 127 : 255;
    int low = top, high = bottom, inner_low = top, inner_high = bottom;
    for (size_t i = 0; i < BLOCK_TEXELS; i++) {
        int value = values[i] = load_value(channel[i * stride], is_signed);
        low = MIN(low, value);
        high = MAX(high, value);
        if (value != bottom && value != top) {
            inner_low = MIN(inner_low, value);
            inner_high = MAX(inner_high, value);
        }
    }
    uint64_t bits, other;
    int error = fit(values, is_signed, high, low, &bits);
    if (error && fit(values, is_signed, inner_low, inner_high, &other) < error)
        bits = other;
    memcpy(block, &bits, sizeof bits);
}
