#include "format_bptc.h"

static const uint32_t partitions[2][64] = {
    {0x50505050, 0x40404040, 0x54545454, 0x54505040, 0x50404000, 0x55545450, 0x55545040,
     0x54504000, 0x50400000, 0x55555450, 0x55544000, 0x54400000, 0x55555440, 0x55550000,
     0x55555500, 0x55000000, 0x55150100, 0x00004054, 0x15010000, 0x00405054, 0x00004050,
     0x15050100, 0x05010000, 0x40505054, 0x00404050, 0x05010100, 0x14141414, 0x05141450,
     0x01155440, 0x00555500, 0x15014054, 0x05414150, 0x44444444, 0x55005500, 0x11441144,
     0x05055050, 0x05500550, 0x11114444, 0x41144114, 0x44111144, 0x15055054, 0x01055040,
     0x05041050, 0x05455150, 0x14414114, 0x50050550, 0x41411414, 0x00141400, 0x00041504,
     0x00105410, 0x10541000, 0x04150400, 0x50410514, 0x41051450, 0x05415014, 0x14054150,
     0x41050514, 0x41505014, 0x40011554, 0x54150140, 0x50505500, 0x00555050, 0x15151010,
     0x54540404},
    {0xaa685050, 0x6a5a5040, 0x5a5a4200, 0x5450a0a8, 0xa5a50000, 0xa0a05050, 0x5555a0a0,
     0x5a5a5050, 0xaa550000, 0xaa555500, 0xaaaa5500, 0x90909090, 0x94949494, 0xa4a4a4a4,
     0xa9a59450, 0x2a0a4250, 0xa5945040, 0x0a425054, 0xa5a5a500, 0x55a0a0a0, 0xa8a85454,
     0x6a6a4040, 0xa4a45000, 0x1a1a0500, 0x0050a4a4, 0xaaa59090, 0x14696914, 0x69691400,
     0xa08585a0, 0xaa821414, 0x50a4a450, 0x6a5a0200, 0xa9a58000, 0x5090a0a8, 0xa8a09050,
     0x24242424, 0x00aa5500, 0x24924924, 0x24499224, 0x50a50a50, 0x500aa550, 0xaaaa4444,
     0x66660000, 0xa5a0a5a0, 0x50a050a0, 0x69286928, 0x44aaaa44, 0x66666600, 0xaa444444,
     0x54a854a8, 0x95809580, 0x96969600, 0xa85454a8, 0x80959580, 0xaa141414, 0x96960000,
     0xaaaa1414, 0xa05050a0, 0xa0a5a5a0, 0x96000000, 0x40804080, 0xa9a8a9a8, 0xaaaaaa44,
     0x2a4a5254}};

/* The texel whose index lacks its top bit: of the second of two subsets, and of the second and
 * third of three. That of the first is texel 0. */
static const uint8_t anchors[3][64] = {
    {15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 2,  8, 2, 2, 8,
     8,  15, 2,  8,  2,  2,  8,  8,  2,  2,  15, 15, 6,  8,  2,  8,  15, 15, 2, 8, 2, 2,
     2,  15, 15, 6,  6,  2,  6,  8,  15, 15, 2,  2,  15, 15, 15, 15, 15, 2,  2, 15},
    {3,  3,  15, 15, 8, 3,  15, 15, 8,  8,  6, 6,  6, 5,  3, 3,  3,  3,  8,  15, 3,  3,
     6,  10, 5,  8,  8, 6,  8,  5,  15, 15, 8, 15, 3, 5,  6, 10, 8,  15, 15, 3,  15, 5,
     15, 15, 15, 15, 3, 15, 5,  5,  5,  8,  5, 10, 5, 10, 8, 13, 15, 12, 3,  3},
    {15, 8, 8, 3,  15, 15, 3,  8,  15, 15, 15, 15, 15, 15, 15, 8,  15, 8,  15, 3,  15, 8,
     15, 8, 3, 15, 6,  10, 15, 15, 10, 8,  15, 3,  15, 10, 10, 8,  9,  10, 6,  15, 8,  15,
     3,  6, 6, 8,  15, 3,  15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 3,  15, 15, 8}};

static const uint8_t index_weights[5][16] = {
    [2] = {0, 21, 43, 64},
    [3] = {0, 9, 18, 27, 37, 46, 55, 64},
    [4] = {0, 4, 9, 13, 17, 21, 26, 30, 34, 38, 43, 47, 51, 55, 60, 64},
};

uint32_t bptc_subsets(unsigned subset_count, unsigned partition)
{
    return subset_count > 1 ? partitions[subset_count - 2][partition] : 0;
}

void bptc_take_weights(struct block_bits *stream, unsigned index_bits, unsigned subset_count,
                       unsigned partition, uint8_t weights[BLOCK_TEXELS])
{
    unsigned shortened = BIT(0);
    if (subset_count == 2)
        shortened |= BIT(anchors[0][partition]);
    if (subset_count == 3)
        shortened |= BIT(anchors[1][partition]) | BIT(anchors[2][partition]);
    uint64_t indices = (uint64_t)stream->bits;
    stream->bits >>= BLOCK_TEXELS * index_bits - subset_count;
    for (unsigned i = 0; i < BLOCK_TEXELS; i++) {
        unsigned size = index_bits - (shortened >> i & 1);
        weights[i] = index_weights[index_bits][indices & (BIT(size) - 1)];
        indices >>= size;
    }
}

/* The product of the vectors from `origin` to `a` and to `b`. */
static int64_t dot_from(const struct bptc_line *line, const int32_t *origin, const int32_t *a,
                        const int32_t *b)
{
    int64_t sum = 0;
    for (unsigned c = line->first_channel; c < line->first_channel + line->channels; c++)
        sum += (int64_t)(a[c] - origin[c]) * (b[c] - origin[c]);
    return sum;
}

static const int32_t *furthest_texel(const struct bptc_line *line, const int32_t *from)
{
    const int32_t *furthest = line->texels[0];
    int64_t longest = 0;
    for (unsigned i = 0; i < BLOCK_TEXELS; i++) {
        int64_t distance = dot_from(line, from, line->texels[i], line->texels[i]);
        if (distance > longest) {
            longest = distance;
            furthest = line->texels[i];
        }
    }
    return furthest;
}

void bptc_fit_line(struct bptc_line *line)
{
    const int32_t *second = furthest_texel(line, line->texels[0]);
    const int32_t *first = furthest_texel(line, second);
    if (2 * dot_from(line, first, line->texels[0], second) > dot_from(line, first, second, second))
        SWAP(first, second);
    memcpy(line->ends[0], first, sizeof line->ends[0]);
    memcpy(line->ends[1], second, sizeof line->ends[1]);
}

void bptc_put_indices(struct block_bits *stream, const struct bptc_line *line, unsigned index_bits)
{
    int64_t length = MAX(dot_from(line, line->ends[0], line->ends[1], line->ends[1]), 1);
    int64_t last = BIT(index_bits) - 1;
    for (unsigned i = 0; i < BLOCK_TEXELS; i++) {
        int64_t along = dot_from(line, line->ends[0], line->texels[i], line->ends[1]);
        int64_t index = (2 * along * last + length) / (2 * length);
        bits_put(stream, (unsigned)CLAMP(index, 0, i ? last : last / 2), index_bits - !i);
    }
}

/* The sizes of a block's fields, in their order. */
static const struct mode {
    uint8_t subsets, partition, rotation, index_selection, color, alpha;
    uint8_t endpoint_p, shared_p; /* a lowest bit, for each endpoint or for each subset */
    uint8_t index, second_index;
} modes[8] = {
    {3, 4, 0, 0, 4, 0, 1, 0, 3, 0}, {2, 6, 0, 0, 6, 0, 0, 1, 3, 0}, {3, 6, 0, 0, 5, 0, 0, 0, 2, 0},
    {2, 6, 0, 0, 7, 0, 1, 0, 2, 0}, {1, 0, 2, 1, 5, 6, 0, 0, 2, 3}, {1, 0, 2, 0, 7, 8, 0, 0, 2, 2},
    {1, 0, 0, 0, 7, 7, 1, 0, 4, 0}, {2, 6, 0, 0, 5, 5, 1, 0, 2, 0},
};

static int32_t widen(unsigned value, unsigned bits)
{
    return (int32_t)(value << (8 - bits) | value >> (2 * bits - 8));
}

static void take_endpoints(struct block_bits *stream, const struct mode *mode, int32_t ends[6][4])
{
    unsigned count = 2 * mode->subsets, p_bits = mode->endpoint_p | mode->shared_p, p = 0;
    for (unsigned c = 0; c < 4; c++) {
        for (unsigned i = 0; i < count; i++)
            ends[i][c] = (int32_t)bits_take(stream, c < 3 ? mode->color : mode->alpha);
    }
    for (unsigned i = 0; i < count; i++) {
        if (mode->endpoint_p || (mode->shared_p && i % 2 == 0))
            p = bits_take(stream, 1);
        for (unsigned c = 0; c < 4; c++) {
            unsigned bits = c < 3 ? mode->color : mode->alpha;
            ends[i][c] = bits ? widen(ends[i][c] << p_bits | p, bits + p_bits) : UINT8_MAX;
        }
    }
}

void bptc_decode(const uint8_t *block, uint8_t texels[BLOCK_TEXELS][4])
{
    if (!block[0]) { /* reserved */
        memset(texels, 0, sizeof *texels * BLOCK_TEXELS);
        return;
    }
    struct block_bits stream = bits_open(block);
    const struct mode *mode = &modes[__builtin_ctz(block[0])];
    bits_take(&stream, __builtin_ctz(block[0]) + 1);
    unsigned partition = bits_take(&stream, mode->partition);
    unsigned rotation = bits_take(&stream, mode->rotation);
    unsigned color_set = bits_take(&stream, mode->index_selection);
    unsigned alpha_set = mode->second_index && !color_set;

    int32_t ends[6][4];
    uint8_t weights[2][BLOCK_TEXELS];
    take_endpoints(&stream, mode, ends);
    bptc_take_weights(&stream, mode->index, mode->subsets, partition, weights[0]);
    if (mode->second_index)
        bptc_take_weights(&stream, mode->second_index, 1, 0, weights[1]);

    uint32_t subsets = bptc_subsets(mode->subsets, partition);
    for (unsigned i = 0; i < BLOCK_TEXELS; i++, subsets >>= 2) {
        const int32_t *first = ends[2 * (subsets & 3)], *second = ends[2 * (subsets & 3) + 1];
        for (unsigned c = 0; c < 4; c++)
            texels[i][c] =
                bptc_interpolate(first[c], second[c], weights[c < 3 ? color_set : alpha_set][i]);
        if (rotation)
            SWAP(texels[i][3], texels[i][rotation - 1]);
    }
}

/* Mode 6: sixteen steps along one line, through all four channels. */
static struct block_bits encode_together(const int32_t texels[BLOCK_TEXELS][4])
{
    struct bptc_line line = {texels, 0, 4};
    struct block_bits stream = {0};
    unsigned p[2];
    bptc_fit_line(&line);
    for (unsigned i = 0; i < 2; i++) {
        int32_t *end = line.ends[i];
        /* Opaque and clear must stay so; otherwise the lowest bit goes to the majority. */
        bool extreme = end[3] == 0 || end[3] == UINT8_MAX;
        p[i] = extreme ? end[3] & 1 : (end[0] & 1) + (end[1] & 1) + (end[2] & 1) >= 2;
        for (unsigned c = 0; c < 4; c++)
            end[c] = (end[c] & ~1) | (int32_t)p[i];
    }
    bits_put(&stream, BIT(6), 7);
    for (unsigned i = 0; i < 8; i++)
        bits_put(&stream, line.ends[i % 2][i / 2] >> 1, 7);
    bits_put(&stream, p[0] | p[1] << 1, 2);
    bptc_put_indices(&stream, &line, 4);
    return stream;
}

/* Mode 5: four steps along each of two lines, one of which has a single channel to itself. */
static struct block_bits encode_apart(const int32_t texels[BLOCK_TEXELS][4], unsigned rotation)
{
    int32_t rotated[BLOCK_TEXELS][4];
    memcpy(rotated, texels, sizeof rotated);
    for (unsigned i = 0; rotation && i < BLOCK_TEXELS; i++)
        SWAP(rotated[i][3], rotated[i][rotation - 1]);
    struct bptc_line color = {rotated, 0, 3}, alpha = {rotated, 3, 1};
    struct block_bits stream = {0};
    bptc_fit_line(&color);
    bptc_fit_line(&alpha);
    bits_put(&stream, BIT(5), 6);
    bits_put(&stream, rotation, 2);
    for (unsigned i = 0; i < 6; i++)
        bits_put(&stream, color.ends[i % 2][i / 2] >> 1, 7);
    for (unsigned i = 0; i < 2; i++)
        bits_put(&stream, alpha.ends[i][3], 8);
    bptc_put_indices(&stream, &color, 2);
    bptc_put_indices(&stream, &alpha, 2);
    return stream;
}

static int squared_error(const struct block_bits *stream, const uint8_t texels[BLOCK_TEXELS][4])
{
    uint8_t decoded[BLOCK_TEXELS][4];
    int sum = 0;
    bptc_decode((const uint8_t *)&stream->bits, decoded);
    for (unsigned i = 0; i < 4 * BLOCK_TEXELS; i++) {
        int difference = decoded[i / 4][i % 4] - texels[i / 4][i % 4];
        sum += difference * difference;
    }
    return sum;
}

void bptc_encode(const uint8_t texels[BLOCK_TEXELS][4], uint8_t *block)
{
    enum { CLOSE_ENOUGH = 4 * BLOCK_TEXELS * 4 }; /* two steps in every channel */
    int32_t wide[BLOCK_TEXELS][4];
    for (unsigned i = 0; i < 4 * BLOCK_TEXELS; i++)
        wide[i / 4][i % 4] = texels[i / 4][i % 4];
    struct block_bits best = encode_together(wide);
    int least = squared_error(&best, texels);
    for (unsigned rotation = 0; rotation < 4 && least > (rotation ? CLOSE_ENOUGH : 0); rotation++) {
        struct block_bits other = encode_apart(wide, rotation);
        int error = squared_error(&other, texels);
        if (error < least) {
            least = error;
            best = other;
        }
    }
    memcpy(block, &best.bits, sizeof best.bits);
}
