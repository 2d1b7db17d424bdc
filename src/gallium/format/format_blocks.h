/* Codecs for one 4 by 4 block. Texels are in rows, from the block's first. */
#pragma once

#include "pipe_format.h"
#include "u_simd.h"

enum { BLOCK_TEXELS = 16, MAX_ASTC_TEXELS = 12 * 12 };

/* A block's texels in its format's `decoded` format. */
union block_texels {
    uint8_t rgba[MAX_ASTC_TEXELS][4];
    uint8_t bytes[4 * MAX_ASTC_TEXELS];
    uint16_t words[2 * BLOCK_TEXELS];
    uint16_t halves[BLOCK_TEXELS][4];
};

/* What the fourth colour of an S3TC block is, when its first endpoint is not the greater. */
enum s3tc_mode {
    S3TC_BLACK,       /* DXT1 without alpha */
    S3TC_TRANSPARENT, /* DXT1 with alpha */
    S3TC_FOUR_COLORS, /* DXT3 and DXT5, where the order means nothing */
};

/* Whole blocks side by side, and the four rows of texels that they become. */
struct block_row {
    const uint8_t *blocks;
    size_t count;
    uint8_t *texels;
    ptrdiff_t texel_row_stride;
};

/* For the linear S3TC and RGTC formats. */
typedef void block_row_decoder(enum pipe_format format, struct block_row row);
SIMD_DECLARE(block_row_decoder, decode_block_row);

void s3tc_encode_color(const union block_texels *texels, enum s3tc_mode mode, uint8_t *block);
void s3tc_encode_explicit_alpha(const union block_texels *texels, uint8_t *block);

/* One channel, `stride` bytes from texel to texel. DXT5's alpha is an unsigned one. */
void rgtc_encode(const uint8_t *channel, size_t stride, bool is_signed, uint8_t *block);

/* ETC1 is a subset. */
void etc2_decode_color(const uint8_t *block, bool punch_through, union block_texels *texels);
void eac_decode_alpha(const uint8_t *block, union block_texels *texels);
/* One channel of 11 bits, widened to 16, `stride` words from texel to texel. */
void eac_decode_channel(const uint8_t *block, bool is_signed, uint16_t *channel, size_t stride);
