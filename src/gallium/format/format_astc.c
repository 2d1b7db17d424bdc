/* An ASTC block has up to four partitions, each with two endpoints, and a grid of weights that may
 * be coarser than its texels. The header and the endpoints run up from the lowest bit, and the
 * weights down from the highest. */
#include "format_astc.h"

enum { MAX_PARTITIONS = 4, MAX_WEIGHTS = 64, MAX_COLOR_VALUES = 18, LEAST_COLOR_RANGE = 4 };
enum { VOID_EXTENT = 0x1fc, NO_CHANNEL = 4, MAX_GRID_WIDTH = 12 };

static const uint8_t error_color[4] = {255, 0, 255, 255};

struct layout {
    unsigned grid[2], planes, weight_range, weight_bits;
    unsigned partitions, seed, endpoint_modes[MAX_PARTITIONS];
    unsigned second_plane_channel;
    unsigned color_start, color_end, color_count, color_range;
};

static unsigned bits_at(const struct block_bits *block, unsigned first, unsigned count)
{
    return bits_take(&(struct block_bits){block->bits >> first}, count);
}

static void set_grid(struct layout *layout, unsigned width, unsigned height)
{
    layout->grid[0] = width;
    layout->grid[1] = height;
}

/* Table C.2.8. False for a reserved mode. */
static bool read_block_mode(unsigned mode, struct layout *layout)
{
    unsigned a = mode >> 5 & 3, b = mode >> 7 & 3, kind = mode >> 2 & 3;
    unsigned range = (mode & 3 ? mode & 3 : kind) << 1 | (mode >> 4 & 1);
    bool precise = mode >> 9 & 1, dual = mode >> 10 & 1;
    if (mode & 3) {
        if (kind < 2)
            set_grid(layout, b + 4 + 4 * kind, a + 2);
        else if (kind == 2)
            set_grid(layout, a + 2, b + 8);
        else
            set_grid(layout, b & 2 ? b : a + 2, b & 2 ? a + 2 : b + 6);
    } else if (b < 2) {
        set_grid(layout, b ? a + 2 : 12, b ? 12 : a + 2);
    } else if (b == 2) {
        set_grid(layout, a + 6, (mode >> 9) + 6);
        precise = dual = false;
    } else if (a < 2) {
        set_grid(layout, a ? 10 : 6, a ? 6 : 10);
    } else {
        return false;
    }
    layout->planes = 1 + dual;
    layout->weight_range = range - 2 + 6 * precise;
    return range >= 2;
}

static void read_endpoint_modes(const struct block_bits *block, struct layout *layout)
{
    unsigned count = layout->partitions;
    if (count == 1) {
        layout->endpoint_modes[0] = bits_at(block, 13, 4);
        layout->color_start = 17;
        return;
    }
    layout->seed = bits_at(block, 13, 10);
    layout->color_start = 29;
    unsigned lowest_class = bits_at(block, 23, 2), choices = bits_at(block, 25, 4);
    if (lowest_class) {
        layout->color_end -= 3 * count - 4;
        choices |= bits_at(block, layout->color_end, 3 * count - 4) << 4;
    }
    for (unsigned i = 0; i < count; i++) {
        unsigned class = lowest_class - 1 + (choices >> i & 1);
        layout->endpoint_modes[i] =
            lowest_class ? class << 2 | (choices >> (count + 2 * i) & 3) : choices;
    }
}

static unsigned value_count(unsigned endpoint_mode)
{
    return 2 * (endpoint_mode / 4 + 1);
}

/* The endpoints get the largest range that there is room for. */
static bool choose_color_range(struct layout *layout)
{
    for (unsigned i = 0; i < layout->partitions; i++)
        layout->color_count += value_count(layout->endpoint_modes[i]);
    for (unsigned range = ASTC_RANGE_COUNT - 1; range >= LEAST_COLOR_RANGE; range--) {
        layout->color_range = range;
        if (layout->color_start + astc_sequence_bits(range, layout->color_count) <=
            layout->color_end)
            return layout->color_count <= MAX_COLOR_VALUES;
    }
    return false;
}

static bool read_layout(const struct block_bits *block, const struct pipe_format_info *info,
                        struct layout *layout)
{
    *layout = (struct layout){.partitions = bits_at(block, 11, 2) + 1,
                              .second_plane_channel = NO_CHANNEL};
    if (!read_block_mode(bits_at(block, 0, 11), layout))
        return false;
    unsigned weights = layout->grid[0] * layout->grid[1] * layout->planes;
    layout->weight_bits = astc_sequence_bits(layout->weight_range, weights);
    if (weights > MAX_WEIGHTS || layout->weight_bits < 24 || layout->weight_bits > 96 ||
        layout->grid[0] > info->block_width || layout->grid[1] > info->block_height ||
        layout->planes + layout->partitions > MAX_PARTITIONS + 1)
        return false;
    layout->color_end = 128 - layout->weight_bits;
    read_endpoint_modes(block, layout);
    if (layout->planes == 2) {
        layout->color_end -= 2;
        layout->second_plane_channel = bits_at(block, layout->color_end, 2);
    }
    return choose_color_range(layout);
}

/* Endpoints */

enum endpoint_mode {
    LUMINANCE = 0,
    LUMINANCE_OFFSET = 1,
    LUMINANCE_ALPHA = 4,
    LUMINANCE_ALPHA_OFFSET = 5,
    RGB_SCALED = 6,
    RGB = 8,
    RGB_OFFSET = 9,
    RGB_SCALED_ALPHA = 10,
    RGBA = 12,
    RGBA_OFFSET = 13,
};

struct endpoints {
    int ends[2][4];
    bool valid;
};

/* Turns a base, and an offset that carries the base's top bit, into two values. */
static void apply_offset(int *pair)
{
    int base = pair[0] >> 1 | (pair[1] & 0x80), offset = pair[1] >> 1 & 0x3f;
    pair[0] = base;
    pair[1] = base + (offset ^ 0x20) - 0x20;
}

/* Endpoints in falling order say that red and green are stored with more precision near blue. */
static void contract_blue(int ends[2][4])
{
    if (ends[1][0] + ends[1][1] + ends[1][2] >= ends[0][0] + ends[0][1] + ends[0][2])
        return;
    for (unsigned c = 0; c < 4; c++)
        SWAP(ends[0][c], ends[1][c]);
    for (unsigned i = 0; i < 4; i++)
        ends[i / 2][i % 2] = (ends[i / 2][i % 2] + ends[i / 2][2]) >> 1;
}

/* Rewrites the values as a pair for each channel that the mode has. */
static void make_pairs(unsigned mode, int v[8])
{
    if (mode == LUMINANCE_OFFSET) {
        v[0] = v[0] >> 2 | (v[1] & 0xc0);
        v[1] = v[0] + (v[1] & 0x3f);
    } else if (mode == RGB_SCALED || mode == RGB_SCALED_ALPHA) {
        int pairs[8] = {
            v[0] * v[3] >> 8, v[0], v[1] * v[3] >> 8, v[1], v[2] * v[3] >> 8, v[2], v[4], v[5]};
        memcpy(v, pairs, sizeof pairs);
    } else if (mode == LUMINANCE_ALPHA_OFFSET || mode == RGB_OFFSET || mode == RGBA_OFFSET) {
        for (unsigned i = 0; i < value_count(mode); i += 2)
            apply_offset(&v[i]);
    }
}

static struct endpoints decode_endpoints(unsigned mode, const uint8_t *values)
{
    enum {
        GREY = BIT(LUMINANCE) | BIT(LUMINANCE_OFFSET) | BIT(LUMINANCE_ALPHA) |
               BIT(LUMINANCE_ALPHA_OFFSET),
        ORDERED = BIT(RGB) | BIT(RGB_OFFSET) | BIT(RGBA) | BIT(RGBA_OFFSET),
        SCALED = BIT(RGB_SCALED) | BIT(RGB_SCALED_ALPHA),
        OPAQUE =
            BIT(LUMINANCE) | BIT(LUMINANCE_OFFSET) | BIT(RGB_SCALED) | BIT(RGB) | BIT(RGB_OFFSET),
    };
    struct endpoints result = {.valid = BIT(mode) & (GREY | ORDERED | SCALED)};
    int v[8] = {0};
    for (unsigned i = 0; i < value_count(mode); i++)
        v[i] = values[i];
    make_pairs(mode, v);
    for (unsigned i = 0; i < 8; i++) {
        unsigned c = i / 2, pair = BIT(mode) & GREY ? c == 3 : c;
        result.ends[i % 2][c] = c == 3 && BIT(mode) & OPAQUE ? UINT8_MAX : v[2 * pair + i % 2];
    }
    if (BIT(mode) & ORDERED)
        contract_blue(result.ends);
    for (unsigned i = 0; i < 8; i++)
        result.ends[i % 2][i / 2] = CLAMP(result.ends[i % 2][i / 2], 0, UINT8_MAX);
    return result;
}

/* Partitions: each has a sawtooth over the block, and the highest takes the texel. */

struct sawtooth {
    unsigned slope[2], start;
};

static uint32_t scramble(uint32_t seed)
{
    seed ^= seed >> 15;
    seed *= 0xeede0891;
    seed ^= seed >> 5;
    seed += seed << 16;
    seed ^= seed >> 7;
    seed ^= seed >> 3;
    seed ^= seed << 6;
    return seed ^ seed >> 17;
}

static void make_sawteeth(const struct layout *layout, bool small_block, struct sawtooth *teeth)
{
    uint32_t random = scramble(layout->seed + 1024 * (layout->partitions - 1));
    unsigned shifts[2] = {layout->partitions == 3 ? 6 : 5, layout->seed & 2 ? 4 : 5};
    for (unsigned i = 0; i < layout->partitions; i++) {
        teeth[i].start = random >> (14 - 4 * i);
        for (unsigned axis = 0; axis < 2; axis++) {
            unsigned root = random >> (8 * i + 4 * axis) & 15;
            teeth[i].slope[axis] = root * root >> shifts[axis ^ (layout->seed & 1)] << small_block;
        }
    }
}

static unsigned partition_at(const struct sawtooth *teeth, unsigned count, unsigned x, unsigned y)
{
    unsigned chosen = 0, highest = 0;
    for (unsigned i = 0; i < count; i++) {
        unsigned height = (teeth[i].slope[0] * x + teeth[i].slope[1] * y + teeth[i].start) % 64;
        chosen = height > highest ? i : chosen;
        highest = MAX(highest, height);
    }
    return chosen;
}

/* Weights */

static struct block_bits reversed(const uint8_t *block)
{
    uint8_t bytes[16];
    for (unsigned i = 0; i < 16; i++) {
        unsigned byte = block[15 - i];
        byte = byte >> 4 | (byte & 0x0f) << 4;
        byte = (byte & 0xcc) >> 2 | (byte & 0x33) << 2;
        bytes[i] = (byte & 0xaa) >> 1 | (byte & 0x55) << 1;
    }
    return bits_open(bytes);
}

/* Where a texel lies on the grid, in sixteenths. */
static unsigned grid_position(unsigned texel, unsigned texels, unsigned grid)
{
    return ((1024 + texels / 2) / (texels - 1) * texel * (grid - 1) + 32) >> 6;
}

static int weight_at(const struct layout *layout, const uint8_t *plane, unsigned s, unsigned t)
{
    size_t right = layout->planes, up = layout->grid[0] * right;
    const uint8_t *corner = plane + s / 16 * right + t / 16 * up;
    int across = (int)(s % 16), along = (int)(t % 16), both = (across * along + 8) >> 4;
    return (corner[0] * (16 - across - along + both) + corner[right] * (across - both) +
            corner[up] * (along - both) + corner[up + right] * both + 8) >>
           4;
}

static uint8_t interpolate(int first, int second, int weight, bool srgb)
{
    first = first << 8 | (srgb ? 0x80 : first);
    second = second << 8 | (srgb ? 0x80 : second);
    return (first * (64 - weight) + second * weight + 32) >> 14;
}

static void decode_texels(const uint8_t *block, const struct pipe_format_info *info,
                          const struct layout *layout, const struct endpoints *endpoints,
                          uint8_t texels[][4])
{
    unsigned width = info->block_width, height = info->block_height, columns[MAX_GRID_WIDTH];
    /* A texel on the grid's last row or column reads beyond it, with a weight of 0. */
    uint8_t grid[MAX_WEIGHTS + 2 * MAX_GRID_WIDTH + 2] = {0};
    struct sawtooth teeth[MAX_PARTITIONS];
    astc_take_weights(reversed(block), layout->weight_range,
                      layout->grid[0] * layout->grid[1] * layout->planes, grid);
    make_sawteeth(layout, width * height < 31, teeth);
    for (unsigned x = 0; x < width; x++)
        columns[x] = grid_position(x, width, layout->grid[0]);

    for (unsigned y = 0; y < height; y++) {
        unsigned row = grid_position(y, height, layout->grid[1]);
        for (unsigned x = 0; x < width; x++) {
            const struct endpoints *line =
                &endpoints[partition_at(teeth, layout->partitions, x, y)];
            int weight = weight_at(layout, grid, columns[x], row);
            for (unsigned c = 0; c < 4; c++) {
                bool apart = c == layout->second_plane_channel;
                texels[y * width + x][c] =
                    !line->valid
                        ? error_color[c]
                        : interpolate(line->ends[0][c], line->ends[1][c],
                                      apart ? weight_at(layout, grid + 1, columns[x], row) : weight,
                                      info->srgb);
            }
        }
    }
}

/* A block of one colour, which may say how far that colour goes on. */
static bool is_valid_void_extent(const struct block_bits *block)
{
    enum { BITS = 13, UNKNOWN = BIT(BITS) - 1 };
    bool ordered = true, unknown = true;
    for (unsigned first = 12; first < 64; first += 2 * BITS) {
        unsigned low = bits_at(block, first, BITS), high = bits_at(block, first + BITS, BITS);
        ordered &= low < high;
        unknown &= low == UNKNOWN && high == UNKNOWN;
    }
    bool high_range = bits_at(block, 9, 1);
    return !high_range && bits_at(block, 10, 2) == 3 && (ordered || unknown);
}

static void fill(const struct pipe_format_info *info, const uint8_t color[4], uint8_t texels[][4])
{
    for (unsigned i = 0; i < (unsigned)info->block_width * info->block_height; i++)
        memcpy(texels[i], color, 4);
}

void astc_decode(const uint8_t *block, enum pipe_format format, uint8_t texels[][4])
{
    const struct pipe_format_info *info = &pipe_formats[format];
    const struct block_bits bits = bits_open(block);
    struct layout layout;
    if (bits_at(&bits, 0, 9) == VOID_EXTENT && is_valid_void_extent(&bits)) {
        fill(info, (uint8_t[]){block[9], block[11], block[13], block[15]}, texels);
        return;
    }
    if (!read_layout(&bits, info, &layout)) {
        fill(info, error_color, texels);
        return;
    }
    uint8_t values[MAX_COLOR_VALUES];
    struct endpoints endpoints[MAX_PARTITIONS];
    astc_take_colors((struct block_bits){bits.bits >> layout.color_start}, layout.color_range,
                     layout.color_count, values);
    for (unsigned i = 0, first = 0; i < layout.partitions; i++) {
        endpoints[i] = decode_endpoints(layout.endpoint_modes[i], values + first);
        first += value_count(layout.endpoint_modes[i]);
    }
    decode_texels(block, info, &layout, endpoints, texels);
}
