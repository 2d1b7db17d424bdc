/* The block codecs: blocks worked out from the specifications, and the encoders' error. */
#include "pipe_format.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

/* The texel at (x, y) of one block, as a little-endian word. */
static uint32_t decode_texel(enum pipe_format format, uint8_t *block, size_t x, size_t y)
{
    uint8_t texels[64];
    size_t bytes = pipe_formats[pipe_formats[format].decoded].block_bytes;
    pipe_format_decode(&(struct pipe_block_image){format, 4, 4, block, texels, 0, 16});
    uint32_t word = 0;
    memcpy(&word, texels + 16 * y + bytes * x, bytes);
    return word;
}

static void decodes_s3tc(void **state)
{
    uint8_t four[] = {0x00, 0xf8, 0x1f, 0x00, 0xe4, 0, 0, 0}; /* red, blue; indices 0 1 2 3 */
    assert_int_equal(decode_texel(PIPE_FORMAT_DXT1_RGB, four, 1, 0), 0xffff0000);
    assert_int_equal(decode_texel(PIPE_FORMAT_DXT1_RGB, four, 2, 0), 0xff5500aa);
    uint8_t three[] = {0x1f, 0x00, 0x00, 0xf8, 0xe4, 0, 0, 0};
    assert_int_equal(decode_texel(PIPE_FORMAT_DXT1_RGBA, three, 2, 0), 0xff800080);
    assert_int_equal(decode_texel(PIPE_FORMAT_DXT1_RGBA, three, 3, 0), 0);
    uint8_t with_alpha[16] = {0x00, 0x70};
    memcpy(with_alpha + 8, three, 8);
    assert_int_equal(decode_texel(PIPE_FORMAT_DXT3_RGBA, with_alpha, 3, 0), 0x775500aa);
}

static void decodes_rgtc(void **state)
{
    uint8_t eight[8] = {70, 0, 2 | 7 << 3}, six[8] = {0x80, 50, 0 | 7 << 3};
    assert_int_equal(decode_texel(PIPE_FORMAT_RGTC1_UNORM, eight, 0, 0), 60);
    assert_int_equal(decode_texel(PIPE_FORMAT_RGTC1_UNORM, eight, 1, 0), 10);
    assert_int_equal(decode_texel(PIPE_FORMAT_RGTC1_SNORM, six, 0, 0), 0x81);
    assert_int_equal(decode_texel(PIPE_FORMAT_RGTC1_SNORM, six, 1, 0), 0x7f);
}

/* Whole rows of blocks are decoded in vectors and on several threads, and the edges apart. */
static void large_images_decode_as_their_blocks_do(void **state)
{
    enum { ACROSS = 139, DOWN = 101, COLUMNS = 4 * ACROSS - 1, ROWS = 4 * DOWN - 2 };
    static uint8_t blocks[DOWN][16 * ACROSS], texels[4 * DOWN][16 * ACROSS];
    for (size_t i = 0; i < sizeof blocks; i++)
        blocks[i % DOWN][i / DOWN] = (uint8_t)(i * i * 2654435761u >> 19);
    for (enum pipe_format format = PIPE_FORMAT_DXT1_RGB; format <= PIPE_FORMAT_BPTC_RGBA;
         format++) {
        size_t bytes = pipe_formats[pipe_formats[format].decoded].block_bytes;
        memset(texels, 0, sizeof texels);
        pipe_format_decode(&(struct pipe_block_image){format, COLUMNS, ROWS, blocks[0], texels[0],
                                                      sizeof blocks[0], sizeof texels[0]});
        for (size_t i = 0; i < 16 * ACROSS * DOWN; i += 7) {
            size_t x = i % (4 * ACROSS), y = i / (4 * ACROSS);
            uint8_t *block = &blocks[y / 4][x / 4 * pipe_formats[format].block_bytes];
            uint32_t word = x < COLUMNS && y < ROWS ? decode_texel(format, block, x % 4, y % 4) : 0;
            assert_memory_equal(&texels[y][x * bytes], &word, bytes);
        }
    }
}

static void decodes_etc2(void **state)
{
    /* Individual mode, side by side: 0x11 + 2 on the left, 0x88 + 47 on the right. */
    uint8_t individual[] = {0x18, 0x18, 0x18, 0x1c, 0, 0, 0, 0};
    assert_int_equal(decode_texel(PIPE_FORMAT_ETC2_RGB8, individual, 1, 3), 0xff131313);
    assert_int_equal(decode_texel(PIPE_FORMAT_ETC2_RGB8, individual, 2, 0), 0xffb7b7b7);
    /* T mode: (13, 1, 8), then (4, 12, 13) with a distance of 32; texel (0, 1) has index 1. */
    uint8_t t_mode[] = {0xf9, 0x18, 0x4c, 0xdb, 0, 0, 0, 2};
    assert_int_equal(decode_texel(PIPE_FORMAT_ETC2_RGB8, t_mode, 0, 0), 0xff8811dd);
    assert_int_equal(decode_texel(PIPE_FORMAT_ETC2_RGB8, t_mode, 0, 1), 0xfffdec64);
    uint8_t holed[] = {0x80, 0x80, 0x80, 0x00, 0, 1, 0, 0};
    assert_int_equal(decode_texel(PIPE_FORMAT_ETC2_RGB8A1, holed, 0, 0), 0);
    assert_int_equal(decode_texel(PIPE_FORMAT_ETC2_RGB8A1, holed, 1, 0), 0xff848484);
    /* 103 * 8 + 4 - 10 * 2 * 8 = 668, widened to 16 bits. */
    uint8_t eac[8] = {103, 0x2d, 0x60};
    assert_int_equal(decode_texel(PIPE_FORMAT_EAC_R11_UNORM, eac, 0, 0), 21386);
}

/* The digest of a row of random blocks, which reach every mode. */
static uint32_t digest_of_random_blocks(enum pipe_format format)
{
    enum { BLOCKS = 4096 };
    static uint8_t blocks[16 * BLOCKS], texels[12][12 * 4 * BLOCKS];
    const struct pipe_format_info *info = &pipe_formats[format];
    uint32_t seed = 1, digest = 0;
    for (size_t i = 0; i < sizeof blocks; i++)
        blocks[i] = (seed = seed * 1664525 + 1013904223) >> 24;
    memset(texels, 0, sizeof texels);
    pipe_format_decode(&(struct pipe_block_image){format, info->block_width * BLOCKS,
                                                  info->block_height, blocks, texels[0], 0,
                                                  sizeof texels[0]});
    for (size_t i = 0; i < sizeof texels; i++)
        digest = digest * 31 + texels[i / sizeof texels[0]][i % sizeof texels[0]];
    return digest;
}

/* The decoders that gave these agreed with llvmpipe's on all legal blocks of a random sample. */
static void decodes_bptc_and_astc_as_before(void **state)
{
    static const uint32_t digests[][2] = {
        {PIPE_FORMAT_BPTC_RGBA, 0xfacf6e58},       {PIPE_FORMAT_BPTC_SFLOAT, 0xe865185f},
        {PIPE_FORMAT_BPTC_UFLOAT, 0xe1ba4251},     {PIPE_FORMAT_ASTC_5X4_UNORM, 0xda62429e},
        {PIPE_FORMAT_ASTC_12X10_SRGB, 0xf3a00e4d},
    };
    for (size_t i = 0; i < ARRAY_SIZE(digests); i++)
        assert_int_equal(digest_of_random_blocks(digests[i][0]), digests[i][1]);
}

static void encodes_half_floats_closely(void **state)
{
    for (int sign = 0; sign <= 0x8000; sign += 0x8000) {
        for (int step = 0; step < 1000; step = 3 * step + 1) {
            uint16_t texels[16][4], decoded[16][4];
            uint8_t block[16];
            for (int i = 0; i < 4 * 16; i++)
                texels[i / 4][i % 4] =
                    i % 4 == 3 ? 0x3c00 : sign | (0x3000 + 100 * (i % 4) + step * (i / 4));
            struct pipe_block_image image = {sign ? PIPE_FORMAT_BPTC_SFLOAT
                                                  : PIPE_FORMAT_BPTC_UFLOAT,
                                             4,
                                             4,
                                             block,
                                             memcpy(decoded, texels, sizeof texels),
                                             0,
                                             32};
            pipe_format_encode(&image);
            pipe_format_decode(&image);
            for (int i = 0; i < 4 * 16; i++)
                assert_in_range(abs(decoded[i / 4][i % 4] - texels[i / 4][i % 4]), 0,
                                step ? 16 + step / 4 : 0);
        }
    }
}

enum { WIDTH = 30, HEIGHT = 13 }; /* neither is whole blocks */

/* The largest change to any byte. */
static int round_trip_error(enum pipe_format format, uint8_t texels[HEIGHT][4 * WIDTH])
{
    uint8_t blocks[4][8 * 16], decoded[HEIGHT][4 * WIDTH];
    memcpy(decoded, texels, sizeof decoded);
    struct pipe_block_image image = {
        format, WIDTH, HEIGHT, blocks[0], decoded[0], sizeof blocks[0], sizeof decoded[0]};
    pipe_format_encode(&image);
    pipe_format_decode(&image);
    int worst = 0;
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < 4 * WIDTH; x++)
            worst = MAX(worst, abs(decoded[y][x] - texels[y][x]));
    }
    return worst;
}

static void encodes_gradients_closely(void **state)
{
    uint8_t texels[HEIGHT][4 * WIDTH];
    for (int y = 0; y < HEIGHT; y++) {
        for (size_t x = 0; x < WIDTH; x++) {
            int ramp = 4 * (int)x + 2 * y;
            memcpy(&texels[y][4 * x], (uint8_t[]){ramp, 200 - ramp, 50 + ramp / 2, 9 * y}, 4);
        }
    }
    assert_in_range(round_trip_error(PIPE_FORMAT_DXT5_RGBA, texels), 0, 7);
    assert_in_range(round_trip_error(PIPE_FORMAT_DXT3_RGBA, texels), 0, 8);
    assert_in_range(round_trip_error(PIPE_FORMAT_BPTC_RGBA, texels), 0, 5);
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < 4 * WIDTH; x++)
            texels[y][x] = 130 + x / 2 + 3 * y;
    }
    assert_in_range(round_trip_error(PIPE_FORMAT_RGTC2_UNORM, texels), 0, 1);
    assert_in_range(round_trip_error(PIPE_FORMAT_RGTC1_SNORM, texels), 0, 1);
}

static void encodes_flat_greys_closely(void **state)
{
    uint8_t texels[HEIGHT][4 * WIDTH];
    for (int grey = 0; grey < 256; grey++) {
        memset(texels, grey, sizeof texels);
        assert_in_range(round_trip_error(PIPE_FORMAT_DXT5_RGBA, texels), 0, 2);
        assert_int_equal(round_trip_error(PIPE_FORMAT_BPTC_RGBA, texels), 0);
    }
}

static void keeps_one_bit_alpha(void **state)
{
    uint8_t texels[HEIGHT][4 * WIDTH];
    for (size_t y = 0; y < HEIGHT; y++) {
        for (size_t x = 0; x < WIDTH; x++) {
            uint32_t texel = x >= 24 || (x + y) % 3 == 0 ? 0 : x % 2 ? 0xff00ff00 : 0xffff00ff;
            memcpy(&texels[y][4 * x], &texel, 4);
        }
    }
    assert_int_equal(round_trip_error(PIPE_FORMAT_DXT1_RGBA, texels), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decodes_s3tc),
        cmocka_unit_test(decodes_rgtc),
        cmocka_unit_test(decodes_etc2),
        cmocka_unit_test(large_images_decode_as_their_blocks_do),
        cmocka_unit_test(decodes_bptc_and_astc_as_before),
        cmocka_unit_test(encodes_half_floats_closely),
        cmocka_unit_test(encodes_gradients_closely),
        cmocka_unit_test(encodes_flat_greys_closely),
        cmocka_unit_test(keeps_one_bit_alpha),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
