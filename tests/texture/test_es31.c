/* What OpenGL ES 3.1 and its extensions add to textures and framebuffers. */
#include "texture_test.h"

#include <stdlib.h>

static void attach(GLenum target, GLuint texture)
{
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, target, texture, 0);
}

static void limits_reach_their_minimums(void **state)
{
    static const GLint minimums[][2] = {
        {GL_MAX_FRAMEBUFFER_WIDTH, 2048},
        {GL_MAX_FRAMEBUFFER_HEIGHT, 2048},
        {GL_MAX_FRAMEBUFFER_SAMPLES, 4},
        {GL_MAX_SAMPLE_MASK_WORDS, 1},
        {GL_MAX_COLOR_TEXTURE_SAMPLES, 1},
        {GL_MAX_DEPTH_TEXTURE_SAMPLES, 1},
        {GL_MAX_INTEGER_SAMPLES, 1},
        {GL_TEXTURE_BINDING_2D_MULTISAMPLE, 0},
        {GL_SAMPLE_MASK, 0},
    };
    for (size_t i = 0; i < sizeof minimums / sizeof *minimums; i++) {
        GLint value = -1;
        glGetIntegerv(minimums[i][0], &value);
        assert_in_range(value, minimums[i][1], INT32_MAX);
    }
}

static void multisample_textures_are_drawn_and_described(void **state)
{
    GLuint texture = bind_new_texture(GL_TEXTURE_2D_MULTISAMPLE);
    glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 3, GL_RGBA, 4, 4, GL_FALSE);
    assert_gl_error(GL_INVALID_ENUM);
    glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 3, GL_RGBA8, 4, 4, GL_FALSE);
    assert_int_equal(level_parameter(GL_TEXTURE_2D_MULTISAMPLE, 0, GL_TEXTURE_SAMPLES), 4);
    assert_false(level_parameter(GL_TEXTURE_2D_MULTISAMPLE, 0, GL_TEXTURE_FIXED_SAMPLE_LOCATIONS));
    level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE);
    assert_gl_error(GL_INVALID_OPERATION); /* tolerated, but the image is not compressed */

    attach(GL_TEXTURE_2D_MULTISAMPLE, texture);
    glClearBufferfv(GL_COLOR, 0, (float[]){0, 1, 0, 1});
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 4, 4, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_rect(0, 0, 4, 4, GREEN);
}

static void wide_and_signed_formats_are_read_back(void **state)
{
    static const struct {
        GLenum format, type;
        float color[4];
        uint16_t words[4];
    } cases[] = {
        {GL_RG16, GL_UNSIGNED_SHORT, {0.25f, 1}, {0x4000, 0xffff, 0, 0xffff}},
        {GL_R16_SNORM, GL_SHORT, {-1}, {0x8001, 0, 0, 0x7fff}},
        {GL_RG8_SNORM, GL_BYTE, {-1, 1}, {0x7f81, 0x7f00}},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        uint16_t words[4] = {0};
        GLuint texture = bind_new_texture(GL_TEXTURE_2D);
        glTexStorage2D(GL_TEXTURE_2D, 1, cases[i].format, 1, 1);
        attach(GL_TEXTURE_2D, texture);
        glClearBufferfv(GL_COLOR, 0, cases[i].color);
        glReadPixels(0, 0, 1, 1, GL_RGBA, cases[i].type, words);
        assert_memory_equal(words, cases[i].words, sizeof words);
    }
}

static void signed_targets_keep_negative_fragments(void **state)
{
    GLbyte bytes[4];
    GLuint texture = bind_new_texture(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8_SNORM, 1, 1);
    attach(GL_TEXTURE_2D, texture);
    test_use_program("attribute vec4 position;\nvoid main() { gl_Position = position; }",
                     "void main() { gl_FragColor = vec4(-1.0, -3.0, 0.0, 2.0); }");
    test_draw_rect(-1, -1, 1, 1, 0);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_BYTE, bytes);
    assert_memory_equal(bytes, ((GLbyte[]){-127, -127, 0, 127}), sizeof bytes);
}

int main(void)
{
    setenv("MESA_GLES_VERSION_OVERRIDE", "3.1", 1);
#define ES_TEST(test) GL_TEST_WITH(test, .api = TEST_API_ES, .version = 31)
    const struct CMUnitTest tests[] = {
        ES_TEST(limits_reach_their_minimums),
        ES_TEST(multisample_textures_are_drawn_and_described),
        ES_TEST(wide_and_signed_formats_are_read_back),
        ES_TEST(signed_targets_keep_negative_fragments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
