/* Encodes RGTC blocks: two endpoints and sixteen 3-bit indices (ARB_texture_compression_rgtc). */
#include "format_palettes.h"

typedef int16_t shorts8 __attribute__((vector_size(16)));

static int load_value(uint8_t byte, bool is_signed)
{
    return is_signed ? MAX((int8_t)byte, -127) : byte;
}

/* Encodes with these endpoints, and returns the squared error. */
static int fit(const int16_t *values, bool is_signed, int first, int second, uint64_t *bits)
{
    uint32_t words[2];
    *bits = (first & 255) | (second & 255) << 8;
    rgtc_palette(*bits, is_signed, words);
    int total = 0;
    for (size_t half = 0; half < BLOCK_TEXELS; half += 8) {
        shorts8 texels, best = (shorts8){0} + INT16_MAX; /* the distance, above the index */
        memcpy(&texels, values + half, sizeof texels);
        for (int index = 0; index < 8; index++) {
            shorts8 away =
                texels - (int16_t)load_value(words[index / 4] >> index % 4 * 8, is_signed);
            shorts8 sign = away >> 15, rank = ((away ^ sign) - sign) << 3 | (int16_t)index;
            best ^= (best ^ rank) & (rank < best);
        }
        for (size_t i = 0; i < 8; i++) {
            *bits |= (uint64_t)(best[i] & 7) << (16 + 3 * (half + i));
            total += (best[i] >> 3) * (best[i] >> 3);
        }
    }
    return total;
}

/* Tries both modes: eight steps over the whole range, and six over what is not at a limit. */
void rgtc_encode(const uint8_t *channel, size_t stride, bool is_signed, uint8_t *block)
{
    int16_t values[BLOCK_TEXELS];
    int bottom = is_signed ? -127 : 0, top = is_signed ? 127 : 255;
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
