/* ETC2 and EAC decoding (OpenGL ES 3.0, appendix C). A block is a big-endian 64-bit number, whose
 * bits are numbered here as they are there. Its indices run down the columns. */
#include "format_blocks.h"

static uint64_t load_block(const uint8_t *block)
{
    uint64_t bits;
    memcpy(&bits, block, sizeof bits);
    return __builtin_bswap64(bits);
}

static int field(uint64_t bits, unsigned high, unsigned low)
{
    return (int)(bits >> low & (BIT64(high - low + 1) - 1));
}

static int widen(int value, unsigned size)
{
    return value << (8 - size) | value >> (2 * size - 8);
}

static unsigned transposed(unsigned texel)
{
    return texel % 4 * 4 + texel / 4;
}

static void set_color(uint8_t rgba[4], const int base[3], int offset)
{
    for (unsigned c = 0; c < 3; c++)
        rgba[c] = CLAMP(base[c] + offset, 0, 255);
    rgba[3] = 255;
}

/* `second_half` is a mask of the texels that use the second palette. */
static void paint(uint64_t bits, uint8_t palettes[2][4][4], unsigned second_half, bool opaque,
                  union block_texels *texels)
{
    if (!opaque) {
        memset(palettes[0][2], 0, 4);
        memset(palettes[1][2], 0, 4);
    }
    for (unsigned i = 0; i < BLOCK_TEXELS; i++) {
        unsigned at = transposed(i), index = (bits >> (15 + at) & 2) | (bits >> at & 1);
        memcpy(texels->rgba[i], palettes[second_half >> i & 1][index], 4);
    }
}

static void decode_halves(uint64_t bits, int bases[2][3], bool opaque, union block_texels *texels)
{
    static const int modifiers[8][2] = {{2, 8},   {5, 17},  {9, 29},   {13, 42},
                                        {18, 60}, {24, 80}, {33, 106}, {47, 183}};
    uint8_t palettes[2][4][4];
    for (unsigned half = 0; half < 2; half++) {
        const int *pair = modifiers[field(bits, 39 - 3 * half, 37 - 3 * half)];
        int offsets[4] = {opaque ? pair[0] : 0, pair[1], -pair[0], -pair[1]};
        for (unsigned index = 0; index < 4; index++)
            set_color(palettes[half][index], bases[half], offsets[index]);
    }
    paint(bits, palettes, field(bits, 32, 32) ? 0xff00 : 0xcccc, opaque, texels);
}

static const int distances[8] = {3, 6, 11, 16, 23, 32, 41, 64};

static void decode_t_mode(uint64_t bits, bool opaque, union block_texels *texels)
{
    int first[3] = {17 * (field(bits, 60, 59) << 2 | field(bits, 57, 56)), 17 * field(bits, 55, 52),
                    17 * field(bits, 51, 48)};
    int second[3] = {17 * field(bits, 47, 44), 17 * field(bits, 43, 40), 17 * field(bits, 39, 36)};
    int distance = distances[field(bits, 35, 34) << 1 | field(bits, 32, 32)];
    uint8_t palettes[2][4][4];
    set_color(palettes[0][0], first, 0);
    for (int index = 1; index < 4; index++)
        set_color(palettes[0][index], second, (2 - index) * distance);
    paint(bits, palettes, 0, opaque, texels);
}

static void decode_h_mode(uint64_t bits, bool opaque, union block_texels *texels)
{
    int packed[2] = {field(bits, 62, 56) << 5 | field(bits, 52, 51) << 3 | field(bits, 49, 47),
                     field(bits, 46, 35)};
    int distance =
        distances[field(bits, 34, 34) << 2 | field(bits, 32, 32) << 1 | (packed[0] >= packed[1])];
    uint8_t palettes[2][4][4];
    for (unsigned index = 0; index < 4; index++) {
        int color = packed[index / 2];
        int base[3] = {17 * (color >> 8), 17 * (color >> 4 & 15), 17 * (color & 15)};
        set_color(palettes[0][index], base, index % 2 ? -distance : distance);
    }
    paint(bits, palettes, 0, opaque, texels);
}

static void decode_planar(uint64_t bits, union block_texels *texels)
{
    int origin[3] = {
        widen(field(bits, 62, 57), 6), widen(field(bits, 56, 56) << 6 | field(bits, 54, 49), 7),
        widen(field(bits, 48, 48) << 5 | field(bits, 44, 43) << 3 | field(bits, 41, 39), 6)};
    int right[3] = {widen(field(bits, 38, 34) << 1 | field(bits, 32, 32), 6),
                    widen(field(bits, 31, 25), 7), widen(field(bits, 24, 19), 6)};
    int below[3] = {widen(field(bits, 18, 13), 6), widen(field(bits, 12, 6), 7),
                    widen(field(bits, 5, 0), 6)};
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        int color[3];
        for (unsigned c = 0; c < 3; c++)
            color[c] = (i % 4 * (right[c] - origin[c]) + i / 4 * (below[c] - origin[c]) +
                        4 * origin[c] + 2) >>
                       2;
        set_color(texels->rgba[i], color, 0);
    }
}

void etc2_decode_color(const uint8_t *block, bool punch_through, union block_texels *texels)
{
    uint64_t bits = load_block(block);
    /* Bit 33 means "differential", but with punch-through alpha it means "opaque". */
    bool differential = punch_through || field(bits, 33, 33);
    bool opaque = !punch_through || field(bits, 33, 33);
    int bases[2][3];
    for (unsigned c = 0; c < 3; c++) {
        int byte = block[c], first = byte >> 3, second = first + ((byte & 7) ^ 4) - 4;
        if (differential && (second < 0 || second > 31)) {
            /* The channel that overflows selects one of the modes that ETC2 added. */
            if (c == 0)
                decode_t_mode(bits, opaque, texels);
            else if (c == 1)
                decode_h_mode(bits, opaque, texels);
            else
                decode_planar(bits, texels);
            return;
        }
        bases[0][c] = differential ? widen(first, 5) : 17 * (byte >> 4);
        bases[1][c] = differential ? widen(second, 5) : 17 * (byte & 15);
    }
    decode_halves(bits, bases, opaque, texels);
}

static int eac_modifier(uint64_t bits, unsigned texel)
{
    /* Indices 4 to 7 add these; 0 to 3 subtract one more. */
    static const uint8_t steps[16][4] = {
        {2, 5, 8, 14}, {2, 6, 9, 12}, {1, 4, 7, 12}, {1, 3, 5, 12}, {2, 5, 7, 11}, {2, 6, 8, 10},
        {3, 6, 7, 10}, {2, 4, 7, 10}, {1, 5, 7, 9},  {1, 4, 7, 9},  {1, 3, 7, 9},  {1, 4, 6, 9},
        {2, 3, 6, 9},  {0, 1, 2, 9},  {3, 5, 7, 8},  {2, 4, 6, 8},
    };
    unsigned index = bits >> (45 - 3 * transposed(texel)) & 7;
    int step = steps[field(bits, 51, 48)][index % 4];
    return index >= 4 ? step : -step - 1;
}

void eac_decode_alpha(const uint8_t *block, union block_texels *texels)
{
    uint64_t bits = load_block(block);
    for (unsigned i = 0; i < BLOCK_TEXELS; i++) {
        int alpha = block[0] + eac_modifier(bits, i) * field(bits, 55, 52);
        texels->rgba[i][3] = CLAMP(alpha, 0, 255);
    }
}

void eac_decode_channel(const uint8_t *block, bool is_signed, uint16_t *channel, size_t stride)
{
    uint64_t bits = load_block(block);
    int base = is_signed ? 8 * MAX((int8_t)block[0], -127) : 8 * block[0] + 4;
    int multiplier = MAX(8 * field(bits, 55, 52), 1);
    for (unsigned i = 0; i < BLOCK_TEXELS; i++) {
        int value = base + eac_modifier(bits, i) * multiplier;
        if (is_signed) {
            int magnitude = MIN(value < 0 ? -value : value, 1023);
            magnitude = magnitude << 5 | magnitude >> 5;
            channel[i * stride] = (uint16_t)(value < 0 ? -magnitude : magnitude);
        } else {
            value = CLAMP(value, 0, 2047);
            channel[i * stride] = value << 5 | value >> 6;
        }
    }
}
