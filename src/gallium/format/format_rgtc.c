/* RGTC blocks: two endpoints and sixteen 3-bit indices (ARB_texture_compression_rgtc). */
#include "format_blocks.h"

#include <stdlib.h>

static int load_value(uint8_t byte, bool is_signed)
{
    return is_signed ? MAX((int8_t)byte, -127) : byte;
}

static int interpolate(int first, int second, int step, int steps)
{
    /* The offset keeps the dividend positive, so that division rounds the same way everywhere. */
    return ((first + 128) * (steps - step) + (second + 128) * step + steps / 2) / steps - 128;
}

static void make_palette(const uint8_t *block, bool is_signed, int palette[8])
{
    int first = palette[0] = load_value(block[0], is_signed);
    int second = palette[1] = load_value(block[1], is_signed);
    if (is_signed ? (int8_t)block[0] > (int8_t)block[1] : block[0] > block[1]) {
        for (int step = 1; step < 7; step++)
            palette[1 + step] = interpolate(first, second, step, 7);
    } else {
        for (int step = 1; step < 5; step++)
            palette[1 + step] = interpolate(first, second, step, 5);
        palette[6] = is_signed ? -127 : 0;
        palette[7] = is_signed ? 127 : 255;
    }
}

void rgtc_decode(const uint8_t *block, bool is_signed, uint8_t *channel, size_t stride)
{
    int palette[8];
    make_palette(block, is_signed, palette);
    uint64_t bits;
    memcpy(&bits, block, sizeof bits);
    for (size_t i = 0; i < BLOCK_TEXELS; i++)
        channel[i * stride] = (uint8_t)palette[bits >> (16 + 3 * i) & 7];
}

/* Encodes with these endpoints, and returns the squared error. */
static int fit(const int *values, bool is_signed, int first, int second, uint64_t *bits)
{
    uint8_t endpoints[2] = {(uint8_t)first, (uint8_t)second};
    int palette[8], total = 0;
    make_palette(endpoints, is_signed, palette);
    *bits = endpoints[0] | endpoints[1] << 8;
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
