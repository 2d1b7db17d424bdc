/* BPTC blocks of half floats. They interpolate the bits of the halves, as if those were integers.
 */
#include "format_bptc.h"

#include <stdlib.h>

enum { MAX_FIELDS = 24, HALF_ONE = 0x3c00, HALF_SIGN = 0x8000, HALF_MAX = 0x7bff };
enum { HALF_INFINITY = 0x7c00 };

/* Some bits of one channel of an endpoint. Bit `first` comes first in the block. */
struct field {
    uint8_t present, channel, endpoint, last, first;
};

/* clang-format off */
#define R(...) {true, 0, __VA_ARGS__}
#define G(...) {true, 1, __VA_ARGS__}
#define B(...) {true, 2, __VA_ARGS__}
/* clang-format on */

/* By the number in a block's lowest bits. The other numbers are reserved. */
static const struct mode {
    bool deltas; /* the later endpoints are relative to the first */
    uint8_t subsets, endpoint_bits, later_bits[3];
    struct field fields[MAX_FIELDS];
} modes[32] = {
    [0] = {true,
           2,
           10,
           {5, 5, 5},
           {G(2, 4, 4), B(2, 4, 4), B(3, 4, 4), R(0, 9, 0), G(0, 9, 0), B(0, 9, 0), R(1, 4, 0),
            G(3, 4, 4), G(2, 3, 0), G(1, 4, 0), B(3, 0, 0), G(3, 3, 0), B(1, 4, 0), B(3, 1, 1),
            B(2, 3, 0), R(2, 4, 0), B(3, 2, 2), R(3, 4, 0), B(3, 3, 3)}},
    [1] = {true, 2, 7, {6, 6, 6}, {G(2, 5, 5), G(3, 4, 4), G(3, 5, 5), R(0, 6, 0), B(3, 0, 0),
                                   B(3, 1, 1), B(2, 4, 4), G(0, 6, 0), B(2, 5, 5), B(3, 2, 2),
                                   G(2, 4, 4), B(0, 6, 0), B(3, 3, 3), B(3, 5, 5), B(3, 4, 4),
                                   R(1, 5, 0), G(2, 3, 0), G(1, 5, 0), G(3, 3, 0), B(1, 5, 0),
                                   B(2, 3, 0), R(2, 5, 0), R(3, 5, 0)}},
    [2] = {true,
           2,
           11,
           {5, 4, 4},
           {R(0, 9, 0), G(0, 9, 0), B(0, 9, 0), R(1, 4, 0), R(0, 10, 10), G(2, 3, 0), G(1, 3, 0),
            G(0, 10, 10), B(3, 0, 0), G(3, 3, 0), B(1, 3, 0), B(0, 10, 10), B(3, 1, 1), B(2, 3, 0),
            R(2, 4, 0), B(3, 2, 2), R(3, 4, 0), B(3, 3, 3)}},
    [6] = {true, 2, 11, {4, 5, 4}, {R(0, 9, 0),   G(0, 9, 0), B(0, 9, 0), R(1, 3, 0),
                                    R(0, 10, 10), G(3, 4, 4), G(2, 3, 0), G(1, 4, 0),
                                    G(0, 10, 10), G(3, 3, 0), B(1, 3, 0), B(0, 10, 10),
                                    B(3, 1, 1),   B(2, 3, 0), R(2, 3, 0), B(3, 0, 0),
                                    B(3, 2, 2),   R(3, 3, 0), G(2, 4, 4), B(3, 3, 3)}},
    [10] = {true, 2, 11, {4, 4, 5}, {R(0, 9, 0),   G(0, 9, 0), B(0, 9, 0), R(1, 3, 0),
                                     R(0, 10, 10), B(2, 4, 4), G(2, 3, 0), G(1, 3, 0),
                                     G(0, 10, 10), B(3, 0, 0), G(3, 3, 0), B(1, 4, 0),
                                     B(0, 10, 10), B(2, 3, 0), R(2, 3, 0), B(3, 1, 1),
                                     B(3, 2, 2),   R(3, 3, 0), B(3, 4, 4), B(3, 3, 3)}},
    [14] = {true,
            2,
            9,
            {5, 5, 5},
            {R(0, 8, 0), B(2, 4, 4), G(0, 8, 0), G(2, 4, 4), B(0, 8, 0), B(3, 4, 4), R(1, 4, 0),
             G(3, 4, 4), G(2, 3, 0), G(1, 4, 0), B(3, 0, 0), G(3, 3, 0), B(1, 4, 0), B(3, 1, 1),
             B(2, 3, 0), R(2, 4, 0), B(3, 2, 2), R(3, 4, 0), B(3, 3, 3)}},
    [18] = {true,
            2,
            8,
            {6, 5, 5},
            {R(0, 7, 0), G(3, 4, 4), B(2, 4, 4), G(0, 7, 0), B(3, 2, 2), G(2, 4, 4), B(0, 7, 0),
             B(3, 3, 3), B(3, 4, 4), R(1, 5, 0), G(2, 3, 0), G(1, 4, 0), B(3, 0, 0), G(3, 3, 0),
             B(1, 4, 0), B(3, 1, 1), B(2, 3, 0), R(2, 5, 0), R(3, 5, 0)}},
    [22] = {true, 2, 8, {5, 6, 5}, {R(0, 7, 0), B(3, 0, 0), B(2, 4, 4), G(0, 7, 0), G(2, 5, 5),
                                    G(2, 4, 4), B(0, 7, 0), G(3, 5, 5), B(3, 4, 4), R(1, 4, 0),
                                    G(3, 4, 4), G(2, 3, 0), G(1, 5, 0), G(3, 3, 0), B(1, 4, 0),
                                    B(3, 1, 1), B(2, 3, 0), R(2, 4, 0), B(3, 2, 2), R(3, 4, 0),
                                    B(3, 3, 3)}},
    [26] = {true, 2, 8, {5, 5, 6}, {R(0, 7, 0), B(3, 1, 1), B(2, 4, 4), G(0, 7, 0), B(2, 5, 5),
                                    G(2, 4, 4), B(0, 7, 0), B(3, 5, 5), B(3, 4, 4), R(1, 4, 0),
                                    G(3, 4, 4), G(2, 3, 0), G(1, 4, 0), B(3, 0, 0), G(3, 3, 0),
                                    B(1, 5, 0), B(2, 3, 0), R(2, 4, 0), B(3, 2, 2), R(3, 4, 0),
                                    B(3, 3, 3)}},
    [30] = {false, 2, 6, {6, 6, 6}, {R(0, 5, 0), G(3, 4, 4), B(3, 0, 0), B(3, 1, 1), B(2, 4, 4),
                                     G(0, 5, 0), G(2, 5, 5), B(2, 5, 5), B(3, 2, 2), G(2, 4, 4),
                                     B(0, 5, 0), G(3, 5, 5), B(3, 3, 3), B(3, 5, 5), B(3, 4, 4),
                                     R(1, 5, 0), G(2, 3, 0), G(1, 5, 0), G(3, 3, 0), B(1, 5, 0),
                                     B(2, 3, 0), R(2, 5, 0), R(3, 5, 0)}},
    [3] = {false,
           1,
           10,
           {10, 10, 10},
           {R(0, 9, 0), G(0, 9, 0), B(0, 9, 0), R(1, 9, 0), G(1, 9, 0), B(1, 9, 0)}},
    [7] = {true,
           1,
           11,
           {9, 9, 9},
           {R(0, 9, 0), G(0, 9, 0), B(0, 9, 0), R(1, 8, 0), R(0, 10, 10), G(1, 8, 0), G(0, 10, 10),
            B(1, 8, 0), B(0, 10, 10)}},
    [11] = {true,
            1,
            12,
            {8, 8, 8},
            {R(0, 9, 0), G(0, 9, 0), B(0, 9, 0), R(1, 7, 0), R(0, 10, 11), G(1, 7, 0), G(0, 10, 11),
             B(1, 7, 0), B(0, 10, 11)}},
    [15] = {true,
            1,
            16,
            {4, 4, 4},
            {R(0, 9, 0), G(0, 9, 0), B(0, 9, 0), R(1, 3, 0), R(0, 10, 15), G(1, 3, 0), G(0, 10, 15),
             B(1, 3, 0), B(0, 10, 15)}},
};

static int32_t sign_extend(int32_t value, unsigned bits)
{
    return (int32_t)((uint32_t)value << (32 - bits)) >> (32 - bits);
}

static void take_fields(struct block_bits *stream, const struct mode *mode, int32_t ends[4][4])
{
    for (const struct field *field = mode->fields; field->present; field++) {
        int32_t *value = &ends[field->endpoint][field->channel];
        if (field->last >= field->first)
            *value |= (int32_t)bits_take(stream, field->last - field->first + 1) << field->first;
        for (unsigned bit = field->first; field->last < field->first && bit >= field->last; bit--)
            *value |= (int32_t)bits_take(stream, 1) << bit;
    }
}

/* Stretches an endpoint over 16 bits. */
static int32_t unquantize(int32_t value, unsigned bits, bool is_signed)
{
    int32_t size = abs(value), largest = (int32_t)BIT(bits - is_signed) - 1;
    if (bits >= 16 || !size)
        return value;
    size = size >= largest ? UINT16_MAX >> is_signed : ((size << 15) + 0x4000) >> (bits - 1);
    return value < 0 ? -size : size;
}

static void take_endpoints(struct block_bits *stream, const struct mode *mode, bool is_signed,
                           int32_t ends[4][4])
{
    unsigned bits = mode->endpoint_bits;
    take_fields(stream, mode, ends);
    for (unsigned c = 0; c < 3; c++) {
        int32_t base = ends[0][c];
        for (unsigned i = 0; i < 2u * mode->subsets; i++) {
            int32_t value = ends[i][c];
            if (i && mode->deltas)
                value = (base + sign_extend(value, mode->later_bits[c])) & (int32_t)(BIT(bits) - 1);
            ends[i][c] = unquantize(is_signed ? sign_extend(value, bits) : value, bits, is_signed);
        }
    }
}

static uint16_t to_half(int32_t value, bool is_signed)
{
    if (!is_signed)
        return value * 31 >> 6;
    return (abs(value) * 31 >> 5) | (value < 0 ? HALF_SIGN : 0);
}

void bptc_float_decode(const uint8_t *block, bool is_signed, uint16_t texels[BLOCK_TEXELS][4])
{
    struct block_bits stream = bits_open(block);
    const struct mode *mode = &modes[bits_take(&stream, block[0] & 2 ? 5 : 2)];
    int32_t ends[4][4] = {{0}};
    uint8_t weights[BLOCK_TEXELS] = {0};
    uint32_t subsets = 0;
    if (mode->subsets) {
        take_endpoints(&stream, mode, is_signed, ends);
        unsigned partition = bits_take(&stream, mode->subsets == 2 ? 5 : 0);
        bptc_take_weights(&stream, mode->subsets == 2 ? 3 : 4, mode->subsets, partition, weights);
        subsets = bptc_subsets(mode->subsets, partition);
    }
    for (unsigned i = 0; i < BLOCK_TEXELS; i++, subsets >>= 2) {
        const int32_t *first = ends[2 * (subsets & 1)], *second = ends[2 * (subsets & 1) + 1];
        for (unsigned c = 0; c < 3; c++)
            texels[i][c] = to_half(bptc_interpolate(first[c], second[c], weights[i]), is_signed);
        texels[i][3] = HALF_ONE;
    }
}

/* The least value that to_half turns into this half, or into the nearest that a block can hold. */
static int32_t from_half(uint16_t half, bool is_signed)
{
    int32_t size = half & ~HALF_SIGN;
    if (size > HALF_INFINITY || (half & HALF_SIGN && !is_signed))
        return 0;
    size = DIV_ROUND_UP(MIN(size, HALF_MAX) << (6 - is_signed), 31);
    return half & HALF_SIGN ? -size : size;
}

/* False if the second endpoint is too far from the first for this mode. */
static bool quantize(const struct bptc_line *line, const struct mode *mode, int32_t ends[2][4])
{
    bool fits = true;
    for (unsigned c = 0; c < 3; c++) {
        for (unsigned i = 0; i < 2; i++)
            ends[i][c] = line->ends[i][c] / (int32_t)BIT(16 - mode->endpoint_bits);
        int32_t delta = ends[1][c] - ends[0][c];
        fits &= !mode->deltas || delta == sign_extend(delta, mode->later_bits[c]);
    }
    return fits;
}

static void put_fields(struct block_bits *stream, const struct mode *mode, const int32_t ends[2][4])
{
    for (const struct field *field = mode->fields; field->present; field++) {
        int32_t value = ends[field->endpoint][field->channel];
        if (field->endpoint && mode->deltas)
            value -= ends[0][field->channel];
        int step = field->last >= field->first ? 1 : -1;
        for (int bit = field->first; bit != field->last + step; bit += step)
            bits_put(stream, (uint32_t)value >> bit, 1);
    }
}

void bptc_float_encode(const uint16_t texels[BLOCK_TEXELS][4], bool is_signed, uint8_t *block)
{
    static const uint8_t by_precision[] = {15, 11, 7, 3};
    int32_t wide[BLOCK_TEXELS][4], ends[2][4];
    for (unsigned i = 0; i < 4 * BLOCK_TEXELS; i++)
        wide[i / 4][i % 4] = from_half(texels[i / 4][i % 4], is_signed);
    struct bptc_line line = {wide, 0, 3};
    bptc_fit_line(&line);
    const uint8_t *number = by_precision;
    while (!quantize(&line, &modes[*number], ends))
        number++;

    struct block_bits stream = {0};
    bits_put(&stream, *number, 5);
    put_fields(&stream, &modes[*number], ends);
    for (unsigned i = 0; i < 6; i++)
        line.ends[i % 2][i / 2] =
            unquantize(ends[i % 2][i / 2], modes[*number].endpoint_bits, is_signed);
    bptc_put_indices(&stream, &line, 4);
    memcpy(block, &stream.bits, sizeof stream.bits);
}
