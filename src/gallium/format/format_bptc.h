/* BPTC blocks, of bytes (BC7) and of half floats (BC6H): ARB_texture_compression_bptc.
 *
 * Both divide a block's texels among up to three subsets, and place each texel on the line between
 * its subset's two endpoints. The encoders use one subset. */
#pragma once

#include "format_bits.h"
#include "format_blocks.h"

void bptc_decode(const uint8_t *block, uint8_t texels[BLOCK_TEXELS][4]);
void bptc_encode(const uint8_t texels[BLOCK_TEXELS][4], uint8_t *block);
void bptc_float_decode(const uint8_t *block, bool is_signed, uint16_t texels[BLOCK_TEXELS][4]);
void bptc_float_encode(const uint16_t texels[BLOCK_TEXELS][4], bool is_signed, uint8_t *block);

/* What the two share. */

/* Two bits for each texel, which give its subset. */
uint32_t bptc_subsets(unsigned subset_count, unsigned partition);
/* Reads sixteen indices, and gives their weights, from 0 to 64. */
void bptc_take_weights(struct block_bits *stream, unsigned index_bits, unsigned subset_count,
                       unsigned partition, uint8_t weights[BLOCK_TEXELS]);

static inline int32_t bptc_interpolate(int32_t first, int32_t second, int32_t weight)
{
    return (first * (64 - weight) + second * weight + 32) >> 6;
}

/* Some channels of a block, and the endpoints of a line through them. */
struct bptc_line {
    const int32_t (*texels)[4];
    unsigned first_channel, channels;
    int32_t ends[2][4];
};

/* Chooses the ends. Texel 0 lies nearer to the first, since its index has no top bit. */
void bptc_fit_line(struct bptc_line *line);
void bptc_put_indices(struct block_bits *stream, const struct bptc_line *line, unsigned index_bits);
