/* Textures that share or trade bits: views, copies, clears and stencil sampling. */
#include "texture_test.h"

#include <stdio.h>
#include <string.h>

static GLuint new_storage(GLenum target, GLenum format, int levels, int size, int layers)
{
    GLuint texture = bind_new_texture(target);
    if (layers)
        glTexStorage3D(target, levels, format, size, size, layers);
    else
        glTexStorage2D(target, levels, format, size, size);
    set_filters(target, GL_NEAREST_MIPMAP_NEAREST);
    return texture;
}

static GLuint bind_new_view(GLenum target, GLuint original, GLenum format, int level, int layer,
                            int layers)
{
    GLuint view;
    glGenTextures(1, &view);
    glTextureView(view, target, original, format, level, 100, layer, layers);
    glBindTexture(target, view);
    set_filters(target, GL_NEAREST_MIPMAP_NEAREST);
    return view;
}

/* Draws an expression of `image`, which is on unit 0, and returns the colour. */
static uint32_t evaluate(const char *sampler, const char *expression)
{
    char source[512];
    (void)snprintf(source, sizeof source,
                   "#version 330\nuniform %s image;\nout vec4 color;\n"
                   "void main() { color = vec4(%s); }",
                   sampler, expression);
    test_use_program("#version 330\nin vec4 position;\nvoid main() { gl_Position = position; }",
                     source);
    test_draw_rect(-1, -1, 1, 1, 0);
    return test_read_pixel(0, 0);
}

static uint32_t color_of(int level, int layer)
{
    return (uint32_t)level << 24 | layer << 16 | 0xff;
}

static GLuint new_numbered_array(void)
{
    GLuint array = new_storage(GL_TEXTURE_2D_ARRAY, GL_RGBA8, 4, 8, 14);
    for (int i = 0; i < 4 * 14; i++) {
        int level = i / 14, size = 8 >> level;
        glClearTexSubImage(array, level, 0, 0, i % 14, size, size, 1, GL_RGBA,
                           GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){color_of(level, i % 14)});
    }
    return array;
}

static void views_sample_their_levels_and_layers(void **state)
{
    GLuint array = new_numbered_array();
    GLuint part = bind_new_view(GL_TEXTURE_2D_ARRAY, array, GL_RGBA8, 1, 2, 9);
    assert_int_equal(evaluate("sampler2DArray", "textureLod(image, vec3(0, 0, 1), 2)"),
                     color_of(3, 3));
    assert_int_equal(evaluate("sampler2DArray", "textureLod(image, vec3(0, 0, 50), 0)"),
                     color_of(1, 10));
    assert_int_equal(evaluate("sampler2DArray", "vec3(textureSize(image, 1)) / 255.0, 1"),
                     0x020209ff);

    bind_new_view(GL_TEXTURE_CUBE_MAP, part, GL_RGBA8, 1, 1, 6);
    glDeleteTextures(2, (GLuint[]){array, part});
    assert_int_equal(evaluate("samplerCube", "textureLod(image, vec3(0, 1, 0), 1)"),
                     color_of(3, 5));
    assert_int_equal(read_texel(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 0, 0), color_of(2, 8));
    const GLenum names[] = {GL_TEXTURE_VIEW_MIN_LEVEL, GL_TEXTURE_VIEW_NUM_LEVELS,
                            GL_TEXTURE_VIEW_MIN_LAYER, GL_TEXTURE_VIEW_NUM_LAYERS,
                            GL_TEXTURE_IMMUTABLE_LEVELS};
    const GLint expected[] = {2, 2, 3, 6, 4};
    for (unsigned i = 0; i < 5; i++) {
        GLint value;
        glGetTexParameteriv(GL_TEXTURE_CUBE_MAP, names[i], &value);
        assert_int_equal(value, expected[i]);
    }
}

static void views_are_drawn_to_in_their_own_format(void **state)
{
    GLuint array = new_numbered_array(), framebuffer;
    GLuint view = bind_new_view(GL_TEXTURE_2D, array, GL_R32UI, 3, 5, 1);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, view, 0);
    glClearBufferuiv(GL_COLOR, 0, (GLuint[4]){0x44332211});
    assert_int_equal(read_texel(GL_TEXTURE_2D_ARRAY, 3, 5), 0x11223344);
    assert_int_equal(read_texel(GL_TEXTURE_2D_ARRAY, 3, 4), color_of(3, 4));
}

static void integers_survive_a_float_texture(void **state)
{
    GLuint floats = new_storage(GL_TEXTURE_2D, GL_R32F, 1, 1, 0);
    bind_new_view(GL_TEXTURE_2D, floats, GL_R32UI, 0, 0, 1);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RED_INTEGER, GL_UNSIGNED_INT,
                    &(GLuint){0xffabcdef});
    glBindTexture(GL_TEXTURE_2D, floats);
    assert_int_equal(
        evaluate("sampler2D", "floatBitsToUint(texelFetch(image, ivec2(0), 0).r) == 0xffabcdefu"),
        WHITE);
}

static void compressed_views_follow_each_others_blocks(void **state)
{
    const GLubyte first[8] = {0x7f, 0x7f}, second[8] = {0x90, 0x90};
    GLuint original = new_storage(GL_TEXTURE_2D, GL_COMPRESSED_RED_RGTC1, 1, 4, 0);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_COMPRESSED_RED_RGTC1, 8, first);
    bind_new_view(GL_TEXTURE_2D, original, GL_COMPRESSED_SIGNED_RED_RGTC1, 0, 0, 1);
    assert_int_equal(evaluate("sampler2D", "texture(image, vec2(0))"), RED);

    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_COMPRESSED_SIGNED_RED_RGTC1, 8,
                              second);
    assert_int_equal(evaluate("sampler2D", "texture(image, vec2(0))"), 0x000000ff);
    glBindTexture(GL_TEXTURE_2D, original);
    assert_int_equal(evaluate("sampler2D", "texture(image, vec2(0))"), 0x900000ff);
}

static void bad_views_are_refused(void **state)
{
    const struct {
        GLenum target, format;
        GLuint level, layer, layers;
        GLenum error;
    } cases[] = {
        {GL_TEXTURE_3D, GL_RGBA8, 0, 0, 1, GL_INVALID_OPERATION},
        {GL_TEXTURE_2D, GL_RGB8, 0, 0, 1, GL_INVALID_OPERATION},
        {GL_TEXTURE_2D, GL_RGBA4, 0, 0, 1, GL_INVALID_OPERATION},
        {GL_TEXTURE_2D, GL_RGBA, 0, 0, 1, GL_INVALID_OPERATION},
        {GL_TEXTURE_2D, GL_RGBA8, 4, 0, 1, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, GL_RGBA8, 0, 14, 1, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, GL_RGBA8, 0, 0, 2, GL_INVALID_VALUE},
        {GL_TEXTURE_CUBE_MAP, GL_RGBA8, 0, 9, 6, GL_INVALID_VALUE},
        {GL_TEXTURE_2D_ARRAY, GL_RGBA8, 0, 0, 0, GL_INVALID_OPERATION},
    };
    GLuint array = new_numbered_array(), view;
    glGenTextures(1, &view);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        glTextureView(view, cases[i].target, array, cases[i].format, cases[i].level, 1,
                      cases[i].layer, cases[i].layers);
        assert_gl_error(cases[i].error);
        assert_false(glIsTexture(view));
    }
}

static void copies_cross_targets_and_formats(void **state)
{
    GLuint array = new_numbered_array();
    GLuint cube = new_storage(GL_TEXTURE_CUBE_MAP, GL_SRGB8_ALPHA8, 1, 4, 0);
    glCopyImageSubData(array, GL_TEXTURE_2D_ARRAY, 1, 1, 1, 7, cube, GL_TEXTURE_CUBE_MAP, 0, 2, 2,
                       3, 2, 2, 3);
    assert_int_equal(read_texel(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 0, 15), color_of(1, 9));
    assert_int_equal(read_texel(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 0, 9), 0);

    glCopyImageSubData(array, GL_TEXTURE_2D_ARRAY, 1, 0, 0, 0, cube, GL_TEXTURE_CUBE_MAP, 0, 0, 0,
                       4, 1, 1, 3);
    assert_gl_error(GL_INVALID_VALUE);
    glCopyImageSubData(array, GL_TEXTURE_3D, 0, 0, 0, 0, cube, GL_TEXTURE_CUBE_MAP, 0, 0, 0, 0, 1,
                       1, 1);
    assert_gl_error(GL_INVALID_ENUM);
}

static void texels_become_blocks(void **state)
{
    const GLubyte red_block[8] = {0x00, 0xf8, 0x00, 0xf8};
    GLubyte blocks[4][8];
    GLuint texels = new_storage(GL_TEXTURE_2D, GL_RG32UI, 1, 1, 0);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RG_INTEGER, GL_UNSIGNED_INT, red_block);
    GLuint compressed = new_storage(GL_TEXTURE_2D, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 1, 6, 0);
    glCopyImageSubData(texels, GL_TEXTURE_2D, 0, 0, 0, 0, compressed, GL_TEXTURE_2D, 0, 4, 4, 0, 1,
                       1, 1);
    assert_int_equal(read_texel(GL_TEXTURE_2D, 0, 35), RED);
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, blocks);
    assert_memory_equal(blocks[3], red_block, 8);
    glCopyImageSubData(texels, GL_TEXTURE_2D, 0, 0, 0, 0, compressed, GL_TEXTURE_2D, 0, 2, 0, 0, 1,
                       1, 1);
    assert_gl_error(GL_INVALID_VALUE);
}

static void blocks_follow_the_pixel_store(void **state)
{
    GLubyte sheet[3][3][8] = {0}, block[8];
    memset(sheet[1][2], 0x55, 8);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_SIZE, 8);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_WIDTH, 4);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_HEIGHT, 4);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 12);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 8);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 4);
    glNewList(1, GL_COMPILE);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RED_RGTC1, 4, 4, 0, 8, sheet);
    glEndList();
    glCallList(1);
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, block);
    assert_memory_equal(block, sheet[1][2], 8);

    glPixelStorei(GL_UNPACK_SKIP_ROWS, 2);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RED_RGTC1, 4, 4, 0, 8, sheet);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void stencil_is_sampled_as_an_integer(void **state)
{
    const struct {
        GLenum internal_format, format, type;
        uint32_t pixel[2];
    } cases[] = {
        {GL_STENCIL_INDEX8, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, {0xc5}},
        {GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, {0x123456c5}},
        {GL_DEPTH32F_STENCIL8,
         GL_DEPTH_STENCIL,
         GL_FLOAT_32_UNSIGNED_INT_24_8_REV,
         {0x3f000000, 0xc5}},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        GLuint texture = new_storage(GL_TEXTURE_2D, cases[i].internal_format, 1, 3, 0);
        glClearTexImage(texture, 0, cases[i].format, cases[i].type, cases[i].pixel);
        glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
        assert_int_equal(evaluate("usampler2D", "vec4(texture(image, vec2(0.9))) / 255.0"),
                         0xc5000001);
    }
}

static void queries_agree_with_the_commands(void **state)
{
    const struct {
        GLenum target, format, name;
        GLint value;
    } cases[] = {
        {GL_TEXTURE_2D, GL_RGB16F, GL_VIEW_COMPATIBILITY_CLASS, GL_VIEW_CLASS_48_BITS},
        {GL_TEXTURE_3D, GL_DEPTH_COMPONENT16, GL_MAX_WIDTH, 0},
        {GL_TEXTURE_1D_ARRAY, GL_R8, GL_MAX_HEIGHT, 2048},
        {GL_TEXTURE_2D, GL_R8UI, GL_FILTER, GL_NONE},
        {GL_TEXTURE_2D, GL_RGB9_E5, GL_FRAMEBUFFER_RENDERABLE, GL_NONE},
        {GL_TEXTURE_2D, GL_RG16I, GL_TEXTURE_IMAGE_FORMAT, GL_RG_INTEGER},
        {GL_TEXTURE_3D, GL_COMPRESSED_RGBA_BPTC_UNORM, GL_TEXTURE_COMPRESSED_BLOCK_SIZE, 16},
        {GL_RENDERBUFFER, GL_RGBA8, GL_SAMPLES, 8},
        {GL_TEXTURE_2D, GL_RGBA8, GL_NUM_SAMPLE_COUNTS, 0},
        {GL_TEXTURE_2D, GL_FOG, GL_INTERNALFORMAT_SUPPORTED, GL_FALSE},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        GLint values[2] = {-1, -1};
        glGetInternalformativ(cases[i].target, cases[i].format, cases[i].name, 1, values);
        assert_memory_equal(values, ((GLint[]){cases[i].value, -1}), sizeof values);
    }
}

static void a_framebuffer_needs_no_attachments(void **state)
{
    GLuint framebuffer, query, samples;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, 10);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER),
                     GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 7);
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_SAMPLES, 3);
    glGenQueries(1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    glRectf(-1, -1, 1, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
    assert_int_equal(samples, 10 * 7 * 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(views_sample_their_levels_and_layers),
        GL_TEST(views_are_drawn_to_in_their_own_format),
        GL_TEST(integers_survive_a_float_texture),
        GL_TEST(compressed_views_follow_each_others_blocks),
        GL_TEST(bad_views_are_refused),
        GL_TEST(copies_cross_targets_and_formats),
        GL_TEST(texels_become_blocks),
        GL_TEST(blocks_follow_the_pixel_store),
        GL_TEST(stencil_is_sampled_as_an_integer),
        GL_TEST(queries_agree_with_the_commands),
        GL_TEST(a_framebuffer_needs_no_attachments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
