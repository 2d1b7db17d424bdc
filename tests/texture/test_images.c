/* Specifying, updating and reading back images, and the errors of those commands. */
#include "texture_test.h"

#include <string.h>

static void base_formats_keep_their_components(void **state)
{
    static const struct {
        GLint format;
        uint32_t read;
    } cases[] = {
        {GL_RGBA8, 0x20406080},        {GL_RGB, 0x204060ff},
        {GL_RG16, 0x204000ff},         {GL_ALPHA, 0x00000080},
        {GL_LUMINANCE, 0x200000ff},    {GL_LUMINANCE16_ALPHA16, 0x20000080},
        {GL_INTENSITY, 0x200000ff},    {GL_RGB32F, 0x204060ff},
        {GL_SRGB8_ALPHA8, 0x20406080},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        upload_solid(GL_TEXTURE_2D, 0, cases[i].format, 3, 0x20406080);
        assert_int_equal(read_texel(GL_TEXTURE_2D, 0, 8), cases[i].read);
        assert_int_equal(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT),
                         cases[i].format);
    }
}

static void sub_images_count_from_inside_the_border(void **state)
{
    uint32_t colors[16] = {0}, green = GREEN;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 1, GL_RGBA, GL_UNSIGNED_BYTE, colors);
    glTexSubImage2D(GL_TEXTURE_2D, 0, -1, 2, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &green);
    assert_int_equal(read_texel(GL_TEXTURE_2D, 0, 12), GREEN);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 3, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &green);
    assert_gl_error(GL_INVALID_VALUE);
    glTexSubImage2D(GL_TEXTURE_2D, 0, INT32_MAX, 0, INT32_MAX, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                    &green);
    assert_gl_error(GL_INVALID_VALUE);
}

static void rows_of_a_1d_array_are_layers(void **state)
{
    upload(GL_TEXTURE_1D_ARRAY, 0, GL_RGBA8, 2, 2, (uint32_t[]){RED, RED, 0x000000ff, 0x00fe00ff});
    glGenerateMipmap(GL_TEXTURE_1D_ARRAY);
    assert_int_equal(level_parameter(GL_TEXTURE_1D_ARRAY, 1, GL_TEXTURE_HEIGHT), 2);
    assert_int_equal(read_texel(GL_TEXTURE_1D_ARRAY, 1, 0), RED);
    assert_int_equal(read_texel(GL_TEXTURE_1D_ARRAY, 1, 1), 0x007f00ff);
}

static void generated_mipmaps_average_in_linear_light(void **state)
{
    const uint32_t checker[] = {WHITE, 0, 0, WHITE, WHITE, 0, 0, WHITE};
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    upload(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 2, checker);
    assert_int_equal(read_texel(GL_TEXTURE_2D, 1, 0), 0x80808080);
    upload(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, 2, 2, checker);
    assert_int_equal(read_texel(GL_TEXTURE_2D, 1, 0), 0xbcbcbc80);

    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA16, 1, 1, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, checker);
    glGenerateMipmap(GL_TEXTURE_3D);
    assert_int_equal(read_texel(GL_TEXTURE_3D, 1, 0), 0x80808080);
}

static void compressed_mipmaps_lose_only_once(void **state)
{
    /* Four colours off any one line, which the 2x2 level cannot hold. */
    static const uint32_t corners[] = {RED, GREEN, BLUE, 0x000000ff};
    uint32_t colors[64];
    for (int i = 0; i < 64; i++)
        colors[i] = corners[i / 32 * 2 + i % 8 / 4];
    upload(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 8, 8, colors);
    glGenerateMipmap(GL_TEXTURE_2D);
    for (int shift = 8; shift < 32; shift += 8)
        assert_in_range(read_texel(GL_TEXTURE_2D, 3, 0) >> shift & 0xff, 0x3d, 0x43);
    assert_int_not_equal(read_texel(GL_TEXTURE_2D, 2, 0), RED);
}

static void refused_images_change_nothing(void **state)
{
    static const struct {
        GLenum error, target;
        GLint level, internal_format, width, height, border;
        GLenum format;
    } cases[] = {
        {GL_INVALID_ENUM, GL_TEXTURE_CUBE_MAP, 0, GL_RGBA, 1, 1, 0, GL_RGBA},
        {GL_INVALID_VALUE, GL_TEXTURE_CUBE_MAP_POSITIVE_X, 0, GL_RGBA, 1, 2, 0, GL_RGBA},
        {GL_INVALID_VALUE, GL_TEXTURE_RECTANGLE, 1, GL_RGBA, 1, 1, 0, GL_RGBA},
        {GL_INVALID_VALUE, GL_TEXTURE_2D, -1, GL_RGBA, 1, 1, 0, GL_RGBA},
        {GL_INVALID_VALUE, GL_TEXTURE_2D, 0, 5, 1, 1, 0, GL_RGBA},
        {GL_INVALID_VALUE, GL_TEXTURE_2D, 0, GL_RGBA, 16385, 1, 0, GL_RGBA},
        {GL_INVALID_VALUE, GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 1, GL_RGBA},
        {GL_INVALID_OPERATION, GL_TEXTURE_2D, 0, GL_RGBA8UI, 1, 1, 0, GL_RGBA},
        {GL_INVALID_OPERATION, GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_DEPTH_COMPONENT},
        {GL_OUT_OF_MEMORY, GL_TEXTURE_2D, 0, GL_RGBA32F, 16384, 16384, 0, GL_RGBA},
    };
    upload_solid(GL_TEXTURE_2D, 0, GL_RGBA, 2, GREEN);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        glTexImage2D(cases[i].target, cases[i].level, cases[i].internal_format, cases[i].width,
                     cases[i].height, cases[i].border, cases[i].format, GL_UNSIGNED_BYTE, NULL);
        assert_gl_error(cases[i].error);
        assert_int_equal(read_texel(GL_TEXTURE_2D, 0, 3), GREEN);
    }
}

static void proxies_answer_without_errors(void **state)
{
    upload(GL_PROXY_TEXTURE_2D, 0, GL_RGBA8, 16384, 16384, NULL);
    assert_int_equal(level_parameter(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 16384);
    upload(GL_PROXY_TEXTURE_2D, 0, GL_RGBA32F, 16384, 16384, NULL);
    assert_int_equal(level_parameter(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 0);
    upload(GL_PROXY_TEXTURE_2D, 1, GL_RGBA8, 16384, 1, NULL);
    assert_int_equal(level_parameter(GL_PROXY_TEXTURE_2D, 1, GL_TEXTURE_RED_SIZE), 0);
}

static void storage_is_immutable(void **state)
{
    bind_new_texture(GL_TEXTURE_CUBE_MAP);
    glTexStorage2D(GL_TEXTURE_CUBE_MAP, 4, GL_RGBA8, 4, 4);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexStorage2D(GL_TEXTURE_CUBE_MAP, 3, GL_RGBA, 4, 4);
    assert_gl_error(GL_INVALID_ENUM);
    glTexStorage2D(GL_TEXTURE_CUBE_MAP, 2, GL_RGBA8, 4, 4);
    glGenerateMipmap(GL_TEXTURE_CUBE_MAP);
    assert_int_equal(level_parameter(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 1, GL_TEXTURE_WIDTH), 2);
    assert_int_equal(level_parameter(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 2, GL_TEXTURE_WIDTH), 0);
    assert_no_gl_error();
    upload_solid(GL_TEXTURE_CUBE_MAP_POSITIVE_Y, 0, GL_RGBA8, 4, RED);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void blocks_written_before_and_after_the_first_read_all_arrive(void **state)
{
    const GLenum format = GL_COMPRESSED_RGB_S3TC_DXT1_EXT;
    const uint16_t reds[3][4] = {{0xf800}, {0xf800}, {0xf800}}, green[4] = {0x07e0};
    uint32_t texels[4][12];
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 12, 4, 0, sizeof reds, reds);
    for (int x = 4; x < 12; x += 4) {
        glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, x, 0, 4, 4, format, sizeof green, green);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
        assert_int_equal(texels[3][0], 0xff0000ff);
        assert_int_equal(texels[3][x], 0x00ff00ff);
    }
}

static void compressed_texels_that_were_never_written_are_zero(void **state)
{
    enum { SIDE = 128 };
    const GLenum format = GL_COMPRESSED_RGBA_S3TC_DXT1_EXT;
    static uint32_t texels[SIDE][SIDE];
    const uint16_t green[4] = {0x07e0};
    for (int written = 0; written < 2; written++) {
        /* It leaves memory of the right size behind. */
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, SIDE, SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     memset(texels, 0x77, sizeof texels));
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        glTexImage2D(GL_TEXTURE_2D, 0, format, SIDE, SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        if (written)
            glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, format, sizeof green, green);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
        assert_int_equal(texels[0][0], written ? 0x00ff00ff : 0);
        assert_int_equal(texels[SIDE - 1][SIDE - 1], 0);
    }
}

static void compressed_images_keep_their_blocks(void **state)
{
    const GLenum dxt1 = GL_COMPRESSED_RGB_S3TC_DXT1_EXT;
    const uint8_t green[8] = {0xe0, 0x07, 0x12, 0x00};
    uint8_t blocks[4][8];
    upload_solid(GL_TEXTURE_2D, 0, dxt1, 6, RED);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 4, 4, 2, 2, dxt1, sizeof green, green);
    assert_int_equal(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE), 32);
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, blocks);
    assert_memory_equal(blocks[3], green, sizeof green);
    assert_int_equal(read_texel(GL_TEXTURE_2D, 0, 33), RED);
    assert_int_equal(read_texel(GL_TEXTURE_2D, 0, 34), GREEN);

    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 4, 4, dxt1, sizeof green, green);
    assert_gl_error(GL_INVALID_OPERATION);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, dxt1, 8, 8, 0, sizeof green, green);
    assert_gl_error(GL_INVALID_VALUE);
}

static void copies_from_the_image_that_it_replaces(void **state)
{
    GLuint texture = bind_new_texture(GL_TEXTURE_2D), framebuffer;
    upload(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 2, (uint32_t[]){RED, RED, RED, GREEN});
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 1, 1, 1, 1, 0);
    assert_int_equal(read_texel(GL_TEXTURE_2D, 0, 0), GREEN);
    assert_pixel(0, 0, GREEN);
}

static void es_allows_only_listed_combinations(void **state)
{
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 1, 1, 0, GL_LUMINANCE, GL_FLOAT, NULL);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 4, 4, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, NULL);
    assert_no_gl_error();
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_INVALID_ENUM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(base_formats_keep_their_components),
        GL_TEST(sub_images_count_from_inside_the_border),
        GL_TEST(rows_of_a_1d_array_are_layers),
        GL_TEST(generated_mipmaps_average_in_linear_light),
        GL_TEST(compressed_mipmaps_lose_only_once),
        GL_TEST(refused_images_change_nothing),
        GL_TEST(proxies_answer_without_errors),
        GL_TEST(storage_is_immutable),
        GL_TEST(blocks_written_before_and_after_the_first_read_all_arrive),
        GL_TEST(compressed_texels_that_were_never_written_are_zero),
        GL_TEST(compressed_images_keep_their_blocks),
        GL_TEST(copies_from_the_image_that_it_replaces),
        GL_TEST_WITH(es_allows_only_listed_combinations, .api = TEST_API_ES, .version = 20),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
