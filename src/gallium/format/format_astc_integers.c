/* ASTC's sequences of integers, and their unquantization. */
#include "format_astc.h"

/* How a value with a digit is stretched: the digit is scaled, and a pattern of the plain bits is
 * added, in which 'b' is bit 1, 'c' bit 2 and so on. Bit 0 mirrors the result. */
struct stretch {
    uint8_t scale;
    const char *pattern;
};

static const struct range {
    uint8_t base, bits; /* a base of 1 means no digit */
    struct stretch color, weight;
} ranges[ASTC_RANGE_COUNT] = {
    {1, 1},
    {3, 0},
    {1, 2},
    {5, 0},
    {3, 1, {204, ""}, {50, ""}},
    {1, 3},
    {5, 1, {113, ""}, {28, ""}},
    {3, 2, {93, "b000b0bb0"}, {23, "b000b0b"}},
    {1, 4},
    {5, 2, {54, "b0000bb00"}, {13, "b0000b0"}},
    {3, 3, {44, "cb000cbcb"}, {11, "cb000cb"}},
    {1, 5},
    {5, 3, {26, "cb0000cbc"}},
    {3, 4, {22, "dcb000dcb"}},
    {1, 6},
    {5, 4, {13, "dcb0000dc"}},
    {3, 5, {11, "edcb000ed"}},
    {1, 7},
    {5, 5, {6, "edcb0000e"}},
    {3, 6, {5, "fedcb000f"}},
    {1, 8},
};

unsigned astc_sequence_bits(unsigned range, unsigned count)
{
    unsigned base = ranges[range].base;
    unsigned digits = base == 3   ? DIV_ROUND_UP(8 * count, 5)
                      : base == 5 ? DIV_ROUND_UP(7 * count, 3)
                                  : 0;
    return ranges[range].bits * count + digits;
}

static unsigned field(unsigned value, unsigned high, unsigned low)
{
    return value >> low & (BIT(high - low + 1) - 1);
}

/* Five digits in base 3, from 8 bits. */
static void unpack_trits(unsigned packed, uint8_t *digits)
{
    unsigned rest = field(packed, 4, 0), top = field(packed, 7, 7);
    if (field(packed, 4, 2) == 7) {
        rest = field(packed, 7, 5) << 2 | field(packed, 1, 0);
        digits[4] = digits[3] = 2;
    } else {
        bool escaped = field(packed, 6, 5) == 3;
        digits[4] = escaped ? 2 : top;
        digits[3] = escaped ? top : field(packed, 6, 5);
    }
    unsigned low = field(rest, 1, 0), middle = field(rest, 3, 2), high = field(rest, 4, 4);
    digits[2] = low == 3 || middle == 3 ? 2 : high;
    digits[1] = low == 3 ? high : MIN(middle, 2);
    digits[0] = low == 3 ? MIN(middle, 2) : low;
}

/* Three digits in base 5, from 7 bits. */
static void unpack_quints(unsigned packed, uint8_t *digits)
{
    bool escaped = field(packed, 2, 1) == 3;
    if (escaped && field(packed, 6, 5) == 0) {
        digits[2] = packed & 1 ? 4 : field(packed, 4, 3);
        digits[1] = digits[0] = 4;
        return;
    }
    unsigned high = field(packed, 4, 3);
    unsigned low = escaped ? field(~packed, 6, 5) << 1 | (packed & 1) : field(packed, 2, 0);
    digits[2] = escaped ? 4 : field(packed, 6, 5);
    digits[1] = low == 5 ? 4 : high;
    digits[0] = low == 5 ? high : low;
}

/* The bits of a group's digits lie between the values' plain bits. Returns the group's length. */
static unsigned take_group(struct block_bits *stream, const struct range *range, uint8_t plain[5],
                           uint8_t digits[5])
{
    static const uint8_t shares[6][5] = {[3] = {2, 2, 1, 2, 1}, [5] = {3, 2, 2}};
    unsigned length = range->base == 5 ? 3 : 5, packed = 0;
    for (unsigned i = 0, shift = 0; i < length; shift += shares[range->base][i++]) {
        plain[i] = bits_take(stream, range->bits);
        packed |= bits_take(stream, shares[range->base][i]) << shift;
    }
    (range->base == 5 ? unpack_quints : unpack_trits)(packed, digits);
    return length;
}

static unsigned stretch_value(const struct range *range, const struct stretch *stretch,
                              unsigned width, unsigned plain, unsigned digit)
{
    unsigned result = 0;
    if (range->base == 1) {
        result = plain << (width - range->bits);
        for (unsigned filled = range->bits; filled < width; filled *= 2)
            result |= result >> filled;
        return result;
    }
    if (!range->bits) /* only weights are so coarse */
        return MIN(digit * 64 / (range->base - 1), 64) - (2 * digit >= range->base);
    for (const char *letter = stretch->pattern; *letter; letter++)
        result = result << 1 | (*letter != '0' && plain >> (*letter - 'a') & 1);
    unsigned mirror = plain & 1 ? BIT(width + 1) - 1 : 0;
    return (mirror & BIT(width - 1)) | ((digit * stretch->scale + result) ^ mirror) >> 2;
}

/* Gives values of `width` bits. */
static void take_sequence(struct block_bits stream, unsigned index, unsigned count, unsigned width,
                          uint8_t *values)
{
    const struct range *range = &ranges[index];
    const struct stretch *stretch = width == 8 ? &range->color : &range->weight;
    stream.bits &= ((unsigned __int128)1 << astc_sequence_bits(index, count)) - 1;
    for (unsigned done = 0; done < count;) {
        uint8_t plain[5], digits[5];
        unsigned length = take_group(&stream, range, plain, digits);
        for (unsigned i = 0; i < length && done < count; i++)
            values[done++] = stretch_value(range, stretch, width, plain[i], digits[i]);
    }
}

void astc_take_colors(struct block_bits stream, unsigned range, unsigned count, uint8_t *values)
{
    take_sequence(stream, range, count, 8, values);
}

void astc_take_weights(struct block_bits stream, unsigned range, unsigned count, uint8_t *values)
{
    take_sequence(stream, range, count, 6, values);
    for (unsigned i = 0; i < count; i++)
        values[i] += values[i] > 32;
}
