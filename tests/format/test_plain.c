/* The format table, and the packing, unpacking and conversion of uncompressed rows. */
#include "format_generic.h"
#include "u_small_float.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum { PIXELS = 37, ROW_BYTES = PIXELS * 16 };

static void fill_random(uint8_t *bytes, size_t size)
{
    static uint32_t seed = 1;
    for (size_t i = 0; i < size; i++) {
        seed = seed * 1664525 + 1013904223;
        bytes[i] = seed >> 24;
    }
}

static bool is_color(enum pipe_format format)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    return format && info->layout != PIPE_LAYOUT_COMPRESSED && !info->has_depth &&
           !info->has_stencil && info->type <= PIPE_CHANNEL_FLOAT && info->array_bits <= 32;
}

static uint32_t pack_one(enum pipe_format format, union pipe_color color)
{
    uint32_t word = 0;
    pipe_format_pack(format, &color, &word, 1);
    return word;
}

static void finds_formats(void **state)
{
    assert_int_equal(pipe_format_vector(PIPE_CHANNEL_SSCALED, 16, 3),
                     PIPE_FORMAT_R16G16B16_SSCALED);
    assert_int_equal(pipe_format_vector(PIPE_CHANNEL_FLOAT, 64, 1), PIPE_FORMAT_R64_FLOAT);
    assert_int_equal(pipe_format_vector(PIPE_CHANNEL_FLOAT, 8, 1), PIPE_FORMAT_NONE);
    assert_int_equal(pipe_format_find("BGR", (uint8_t[4]){5, 6, 5}, PIPE_CHANNEL_UNORM),
                     PIPE_FORMAT_B5G6R5_UNORM);
    assert_int_equal(pipe_format_find("GRB", (uint8_t[4]){5, 6, 5}, PIPE_CHANNEL_UNORM),
                     PIPE_FORMAT_NONE);
}

static void packs_known_values(void **state)
{
    union pipe_color color = {{1, 0.5f, -3, NAN}};
    assert_int_equal(pack_one(PIPE_FORMAT_R8G8B8A8_UNORM, color), 0x000080ff);
    assert_int_equal(pack_one(PIPE_FORMAT_B8G8R8X8_UNORM, color), 0xffff8000);
    assert_int_equal(pack_one(PIPE_FORMAT_R8G8B8A8_SNORM, color), 0x0081407f);
    assert_int_equal(pack_one(PIPE_FORMAT_R8G8B8A8_SRGB, color), 0x0000bcff);
    assert_int_equal(pack_one(PIPE_FORMAT_B5G6R5_UNORM, color), 0xfc00);
    assert_int_equal(pack_one(PIPE_FORMAT_R16G16_FLOAT, color), 0x38003c00);
    assert_int_equal(pack_one(PIPE_FORMAT_R11G11B10_FLOAT, color), 15 << 6 | 14 << 17);
    assert_int_equal(pack_one(PIPE_FORMAT_R9G9B9E5_FLOAT, color), 16u << 27 | 128 << 9 | 256);
    assert_int_equal(pack_one(PIPE_FORMAT_R11G11B10_FLOAT, (union pipe_color){{1e9f}}), 0x7bf);
    assert_int_equal(pack_one(PIPE_FORMAT_R8G8_SINT, (union pipe_color){.i = {300, -300}}), 0x807f);
}

static void spreads_luminance_and_intensity(void **state)
{
    const uint8_t texel[4] = {255, 1, 2, 0};
    union pipe_color color;
    pipe_format_unpack(PIPE_FORMAT_L8X8X8A8_UNORM, texel, &color, 1);
    assert_memory_equal(color.f, ((float[]){1, 1, 1, 0}), sizeof color);
    pipe_format_unpack(PIPE_FORMAT_I8_UINT, texel, &color, 1);
    assert_memory_equal(color.u, ((uint32_t[]){255, 255, 255, 255}), sizeof color);
}

static void one_survives_every_format(void **state)
{
    for (enum pipe_format format = 0; format < PIPE_FORMAT_COUNT; format++) {
        if (!is_color(format) || pipe_formats[format].integer)
            continue;
        union pipe_color color = {{1, 1, 1, 1}};
        uint8_t pixel[16];
        pipe_format_pack(format, &color, pixel, 1);
        pipe_format_unpack(format, pixel, &color, 1);
        for (unsigned c = 0; c < 4; c++)
            assert_true(color.f[c] == (pipe_formats[format].swizzle[c] != PIPE_SWIZZLE_0));
    }
}

static void every_16_bit_code_survives_a_round_trip(void **state)
{
    static const enum pipe_format formats[] = {PIPE_FORMAT_R16_UNORM,      PIPE_FORMAT_L8A8_SRGB,
                                               PIPE_FORMAT_R8G8_UNORM,     PIPE_FORMAT_B5G6R5_UNORM,
                                               PIPE_FORMAT_A1B5G5R5_UNORM, PIPE_FORMAT_R16_FLOAT};
    static uint16_t codes[65536], packed[65536];
    static union pipe_color colors[65536];
    for (unsigned i = 0; i < 65536; i++)
        codes[i] = i;
    for (size_t f = 0; f < ARRAY_SIZE(formats); f++) {
        pipe_format_unpack(formats[f], codes, colors, 65536);
        pipe_format_pack(formats[f], colors, packed, 65536);
        for (unsigned i = 0; i < 65536; i++)
            assert_true(packed[i] == i || isnan(colors[i].f[0]));
    }
}

static void srgb_changes_code_at_each_threshold(void **state)
{
    for (unsigned code = 1; code < 256; code++) {
        float at = pipe_srgb_thresholds[code];
        union pipe_color color = {{nextafterf(at, 0), at, 2}};
        assert_int_equal(pack_one(PIPE_FORMAT_R8G8B8_SRGB, color),
                         (code - 1) | code << 8 | 255 << 16);
    }
}

static void half_floats_round_to_even(void **state)
{
    assert_int_equal(half_from_float(1 + 0x1p-11f), 0x3c00);
    assert_int_equal(half_from_float(1 + 0x3p-11f), 0x3c02);
    assert_int_equal(half_from_float(0x1p-25f), 0);
    assert_int_equal(half_from_float(-0x3p-25f), 0x8002);
    assert_int_equal(half_from_float(65519), 0x7bff);
    assert_int_equal(half_from_float(65520), 0x7c00);
}

static void quick_rows_match_the_generic_ones(void **state)
{
    for (enum pipe_format format = 0; format < PIPE_FORMAT_COUNT; format++) {
        if (!is_color(format))
            continue;
        union pipe_color quick[PIXELS], generic[PIXELS];
        uint8_t row[ROW_BYTES], other[ROW_BYTES];
        fill_random(row, sizeof row);
        pipe_format_unpack(format, row, quick, PIXELS);
        format_unpack_generic_baseline(&pipe_formats[format], row, generic, PIXELS);
        assert_memory_equal(quick, generic, sizeof quick);

        fill_random((uint8_t *)quick, sizeof quick / 2);
        memcpy(other, row, sizeof row);
        pipe_format_pack(format, quick, row, PIXELS);
        format_pack_generic_baseline(&pipe_formats[format], quick, other, PIXELS);
        assert_memory_equal(row, other, sizeof row);
    }
}

/* A shuffle keeps a NaN's payload, the second snorm code for -1, and norms of 32 bits. */
static bool float_keeps(const struct pipe_format_info *in, const struct pipe_format_info *out)
{
    if (in->type == PIPE_CHANNEL_FLOAT)
        return in->array_bits != out->array_bits;
    return in->array_bits <= 16 &&
           (in->type == PIPE_CHANNEL_UNORM || in->type == PIPE_CHANNEL_UINT);
}

/* For the pairs in which a float loses nothing. Bytes after the row must be left alone. */
static void conversion_is_unpacking_then_packing(void **state)
{
    for (enum pipe_format from = 0; from < PIPE_FORMAT_COUNT; from++) {
        for (enum pipe_format to = 0; to < PIPE_FORMAT_COUNT; to++) {
            const struct pipe_format_info *in = &pipe_formats[from], *out = &pipe_formats[to];
            if (!is_color(from) || !is_color(to) || from == to || !float_keeps(in, out) ||
                in->integer != out->integer)
                continue;
            uint8_t source[ROW_BYTES], direct[ROW_BYTES] = {0}, staged[ROW_BYTES] = {0};
            union pipe_color colors[PIXELS];
            size_t count = 1 + (from + to) % PIXELS;
            fill_random(source, count * in->block_bytes);
            pipe_format_convert(from, source, to, direct, count);
            pipe_format_unpack(from, source, colors, count);
            pipe_format_pack(to, colors, staged, count);
            if (memcmp(direct, staged, sizeof direct) != 0)
                fail_msg("%s to %s", in->name, out->name);
        }
    }
}

/* Large enough to be shared between threads, with and without gaps between rows, and unaligned. */
static void large_rectangles_convert_as_their_rows_do(void **state)
{
    enum { WIDTH = 517, HEIGHT = 311, SIZE = (WIDTH * 16 + 5) * HEIGHT + 1 };
    static const enum pipe_format pairs[][2] = {
        {PIPE_FORMAT_R8G8B8A8_UNORM, PIPE_FORMAT_R8G8B8A8_UNORM},
        {PIPE_FORMAT_B8G8R8A8_UNORM, PIPE_FORMAT_R8G8B8X8_UNORM},
        {PIPE_FORMAT_B5G6R5_UNORM, PIPE_FORMAT_R8G8B8X8_UNORM},
        {PIPE_FORMAT_R32G32B32A32_FLOAT, PIPE_FORMAT_R16G16B16A16_FLOAT},
        {PIPE_FORMAT_R8G8B8A8_UNORM, PIPE_FORMAT_R32G32B32_FLOAT},
        {PIPE_FORMAT_S8_UINT_Z24_UNORM, PIPE_FORMAT_Z32_FLOAT_S8X24_UINT},
    };
    static uint8_t source[SIZE], whole[SIZE], by_rows[SIZE];
    fill_random(source, SIZE);
    for (size_t i = 0; i < 2 * ARRAY_SIZE(pairs); i++) {
        enum pipe_format from = pairs[i / 2][0], to = pairs[i / 2][1];
        size_t in = WIDTH * pipe_formats[from].block_bytes + i % 2 * 5;
        size_t out = WIDTH * pipe_formats[to].block_bytes + i % 2 * 3;
        pipe_format_convert_rect(from, source + 1, in, to, whole + 1, out, WIDTH, HEIGHT);
        for (size_t y = 0; y < HEIGHT; y++)
            pipe_format_convert(from, source + 1 + y * in, to, by_rows + 1 + y * out, WIDTH);
        assert_true(memcmp(whole, by_rows, SIZE) == 0);
    }
}

static void rows_of_depth_round_to_nearest(void **state)
{
    enum { COUNT = 1000 };
    uint32_t wide[COUNT], narrow[COUNT] = {0}, again[COUNT];
    fill_random((uint8_t *)wide, sizeof wide);
    pipe_format_convert_depth(PIPE_FORMAT_Z32_UNORM, wide, PIPE_FORMAT_Z24X8_UNORM, narrow, COUNT);
    pipe_format_convert_depth(PIPE_FORMAT_Z24X8_UNORM, narrow, PIPE_FORMAT_Z32_UNORM, again, COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        assert_int_equal(narrow[i], ((uint64_t)wide[i] * 0xffffff + UINT32_MAX / 2) / UINT32_MAX);
        assert_int_equal(again[i], ((uint64_t)narrow[i] * UINT32_MAX + 0xffffff / 2) / 0xffffff);
    }
}

static void integers_saturate_across_signs(void **state)
{
    uint32_t source[2] = {UINT32_MAX, 5};
    uint8_t result[2];
    pipe_format_convert(PIPE_FORMAT_R32_UINT, source, PIPE_FORMAT_R8_SINT, result, 2);
    assert_memory_equal(result, ((uint8_t[]){127, 5}), 2);
    pipe_format_convert(PIPE_FORMAT_R32_SINT, source, PIPE_FORMAT_R8_UINT, result, 2);
    assert_memory_equal(result, ((uint8_t[]){0, 5}), 2);
}

static void depth_and_stencil_keep_to_themselves(void **state)
{
    for (uint32_t depth = 0; depth <= 0xffffff; depth += 255) {
        uint32_t source = depth | 0x12000000, result = 0x34000000;
        float value;
        pipe_format_unpack_depth(PIPE_FORMAT_Z24_UNORM_S8_UINT, &source, &value, 1);
        pipe_format_pack_depth(PIPE_FORMAT_Z24_UNORM_S8_UINT, &value, &result, 1);
        assert_int_equal(result, depth | 0x34000000);
    }
    uint32_t packed = 0xffffff12, wide[2] = {0};
    pipe_format_convert(PIPE_FORMAT_S8_UINT_Z24_UNORM, &packed, PIPE_FORMAT_Z32_FLOAT_S8X24_UINT,
                        wide, 1);
    assert_int_equal(wide[0], float_bits(1));
    assert_int_equal(wide[1], 0x12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_formats),
        cmocka_unit_test(packs_known_values),
        cmocka_unit_test(spreads_luminance_and_intensity),
        cmocka_unit_test(one_survives_every_format),
        cmocka_unit_test(every_16_bit_code_survives_a_round_trip),
        cmocka_unit_test(srgb_changes_code_at_each_threshold),
        cmocka_unit_test(half_floats_round_to_even),
        cmocka_unit_test(quick_rows_match_the_generic_ones),
        cmocka_unit_test(conversion_is_unpacking_then_packing),
        cmocka_unit_test(large_rectangles_convert_as_their_rows_do),
        cmocka_unit_test(rows_of_depth_round_to_nearest),
        cmocka_unit_test(integers_saturate_across_signs),
        cmocka_unit_test(depth_and_stencil_keep_to_themselves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
