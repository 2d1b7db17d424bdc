/* Decodes S3TC and RGTC a run of blocks at a time. Each loop is over the blocks, so that a vector's
 * lanes are different blocks. Built once for each instruction set. */
#include "format_palettes.h"

enum { RUN = 64 };

struct color_run {
    uint32_t colors[4][RUN], indices[RUN];
};

/* One channel. Each word of `indices` has two rows. */
struct channel_run {
    uint32_t values[2][RUN], indices[2][RUN];
};

enum alpha_source { ALPHA_IN_COLOR, ALPHA_EXPLICIT, ALPHA_INTERPOLATED };

typedef uint32_t loose_word __attribute__((aligned(1), may_alias));

static ALWAYS_INLINE void read_colors(const loose_word *restrict words, size_t stride, size_t count,
                                      enum s3tc_mode mode, struct color_run *restrict run)
{
    for (size_t b = 0; b < count; b++) {
        uint32_t colors[4];
        s3tc_palette(words[b * stride], mode, colors);
        for (unsigned i = 0; i < 4; i++)
            run->colors[i][b] = colors[i];
        run->indices[b] = words[b * stride + 1];
    }
}

static ALWAYS_INLINE void read_channel(const loose_word *restrict words, size_t stride,
                                       size_t count, bool is_signed,
                                       struct channel_run *restrict run)
{
    for (size_t b = 0; b < count; b++) {
        uint32_t low = words[b * stride], high = words[b * stride + 1], values[2];
        rgtc_palette(low, is_signed, values);
        run->values[0][b] = values[0];
        run->values[1][b] = values[1];
        run->indices[0][b] = low >> 16 | high << 16;
        run->indices[1][b] = high >> 8;
    }
}

static ALWAYS_INLINE uint32_t color_at(const struct color_run *run, size_t b, unsigned row,
                                       unsigned column)
{
    uint32_t index = run->indices[b] >> 8 * row >> 2 * column;
    uint32_t first = run->colors[0][b], second = run->colors[1][b];
    uint32_t third = run->colors[2][b], fourth = run->colors[3][b];
    uint32_t odd = -(index & 1), late = -(index >> 1 & 1);
    uint32_t early_color = first ^ ((first ^ second) & odd);
    uint32_t late_color = third ^ ((third ^ fourth) & odd);
    return early_color ^ ((early_color ^ late_color) & late);
}

static ALWAYS_INLINE uint32_t channel_at(const struct channel_run *run, size_t b, unsigned row,
                                         unsigned column)
{
    uint32_t index = run->indices[row / 2][b] >> row % 2 * 12 >> 3 * column;
    uint32_t early = run->values[0][b], late = run->values[1][b];
    return (index & 4 ? late : early) >> (index & 3) * 8 & 255;
}

static ALWAYS_INLINE void decode_s3tc(const struct block_row *part, enum s3tc_mode mode,
                                      enum alpha_source source)
{
    const loose_word *words = (const loose_word *)part->blocks;
    size_t count = part->count, stride = source == ALPHA_IN_COLOR ? 2 : 4;
    struct color_run colors;
    struct channel_run alphas;
    read_colors(words + stride - 2, stride, count, mode, &colors);
    if (source == ALPHA_INTERPOLATED)
        read_channel(words, stride, count, false, &alphas);
    for (size_t b = 0; source == ALPHA_EXPLICIT && b < count; b++) {
        alphas.indices[0][b] = words[b * stride];
        alphas.indices[1][b] = words[b * stride + 1];
    }
    for (unsigned row = 0; row < 4; row++) {
        loose_word *texels = (loose_word *)(part->texels + row * part->texel_row_stride);
        for (size_t b = 0; b < count; b++) {
            for (unsigned column = 0; column < 4; column++) {
                uint32_t color = color_at(&colors, b, row, column), alpha = color >> 24;
                if (source == ALPHA_INTERPOLATED)
                    alpha = channel_at(&alphas, b, row, column);
                else if (source == ALPHA_EXPLICIT)
                    alpha = (alphas.indices[row / 2][b] >> row % 2 * 16 >> 4 * column & 15) * 17;
                texels[4 * b + column] = (color & 0xffffff) | alpha << 24;
            }
        }
    }
}

/* Four bytes of a row, from a column on. */
static ALWAYS_INLINE uint32_t channel_word(const struct channel_run *runs, size_t channels,
                                           size_t b, unsigned row, unsigned column)
{
    uint32_t word = 0;
    for (unsigned i = 0; i < 4; i++)
        word |= channel_at(&runs[i % channels], b, row, column + i / channels) << 8 * i;
    return word;
}

static ALWAYS_INLINE void decode_rgtc(const struct block_row *part, size_t channels, bool is_signed)
{
    size_t count = part->count;
    struct channel_run runs[2];
    const loose_word *words = (const loose_word *)part->blocks;
    read_channel(words, 2 * channels, count, is_signed, &runs[0]);
    if (channels == 2)
        read_channel(words + 2, 4, count, is_signed, &runs[1]);
    for (unsigned row = 0; row < 4; row++) {
        loose_word *texels = (loose_word *)(part->texels + row * part->texel_row_stride);
        for (size_t b = 0; b < count; b++) {
            texels[channels * b] = channel_word(runs, channels, b, row, 0);
            if (channels == 2)
                texels[2 * b + 1] = channel_word(runs, channels, b, row, 2);
        }
    }
}

static void decode_run(enum pipe_format format, const struct block_row *part)
{
    bool is_signed = pipe_formats[format].type == PIPE_CHANNEL_SNORM;
    if (format == PIPE_FORMAT_DXT1_RGB)
        decode_s3tc(part, S3TC_BLACK, ALPHA_IN_COLOR);
    else if (format == PIPE_FORMAT_DXT1_RGBA)
        decode_s3tc(part, S3TC_TRANSPARENT, ALPHA_IN_COLOR);
    else if (format == PIPE_FORMAT_DXT3_RGBA)
        decode_s3tc(part, S3TC_FOUR_COLORS, ALPHA_EXPLICIT);
    else if (format == PIPE_FORMAT_DXT5_RGBA)
        decode_s3tc(part, S3TC_FOUR_COLORS, ALPHA_INTERPOLATED);
    else if (pipe_formats[format].channel_count == 1)
        decode_rgtc(part, 1, is_signed);
    else
        decode_rgtc(part, 2, is_signed);
}

void SIMD_NAME(decode_block_row)(enum pipe_format format, struct block_row row)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    for (size_t left = row.count; left; left -= row.count) {
        row.count = MIN(left, RUN);
        decode_run(format, &row);
        row.blocks += row.count * info->block_bytes;
        row.texels += row.count * 4 * pipe_formats[info->decoded].block_bytes;
    }
}
