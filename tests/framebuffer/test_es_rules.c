/* The errors and the format tables of OpenGL ES 3.0, and the enums of old extensions. With
 * INDIUM_STRICT=1 in the environment, it also expects the leniencies to be refused. */
#include "helpers.h"

#include <stdlib.h>

enum { SIZE = 4, HALF_FLOAT_OES = 0x8d61 };

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define FOR_EACH(row, table) \
    for (__typeof__(&*(table)) row = (table); row < (table) + COUNT(table); row++)

static bool strict(void)
{
    return getenv("INDIUM_STRICT");
}

static GLuint bind_new_texture(void)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    return texture;
}

static bool is_complete(GLuint texture, int level)
{
    bind_new_framebuffer();
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, level);
    return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

/* Tables 3.2, 3.3 and 3.13, with Indium's extensions. */
static const struct {
    GLenum internal_format, format, type;
    bool renderable, has_mipmaps;
} formats[] = {
    {GL_RGBA, GL_RGBA, GL_UNSIGNED_BYTE, true, true},
    {GL_RGBA, GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, true, true},
    {GL_RGBA, GL_RGBA, HALF_FLOAT_OES, true, true},
    {GL_RGBA, GL_RGBA, GL_FLOAT, false, true},
    {GL_RGBA, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, false, true},
    {GL_RGB, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, true, true},
    {GL_RGB, GL_RGB, GL_FLOAT, false, true},
    {GL_RGB, GL_RGB, GL_UNSIGNED_INT_2_10_10_10_REV, false, true},
    {GL_LUMINANCE, GL_LUMINANCE, GL_UNSIGNED_BYTE, false, true},
    {GL_ALPHA, GL_ALPHA, GL_UNSIGNED_BYTE, false, true},
    {GL_R8, GL_RED, GL_UNSIGNED_BYTE, true, true},
    {GL_RGB8, GL_RGB, GL_UNSIGNED_BYTE, true, true},
    {GL_RGB10_A2, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, true, true},
    {GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE, true, true},
    {GL_SRGB8, GL_RGB, GL_UNSIGNED_BYTE, false, false},
    {GL_RGB8_SNORM, GL_RGB, GL_BYTE, false, false},
    {GL_RGB9_E5, GL_RGB, GL_FLOAT, false, false},
    {GL_R11F_G11F_B10F, GL_RGB, GL_FLOAT, true, true},
    {GL_RGBA32F, GL_RGBA, GL_FLOAT, true, true},
    {GL_RGB32F, GL_RGB, GL_FLOAT, false, false},
    {GL_RG16UI, GL_RG_INTEGER, GL_UNSIGNED_SHORT, true, false},
    {GL_RGB32I, GL_RGB_INTEGER, GL_INT, false, false},
    {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, false, false},
    {GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, false, false},
};

static void formats_render_and_mipmap_as_listed(void **state)
{
    FOR_EACH (row, formats) {
        for (int size = 0; size <= SIZE; size += SIZE) {
            GLuint texture = bind_new_texture();
            glTexImage2D(GL_TEXTURE_2D, 0, (GLint)row->internal_format, size, size, 0, row->format,
                         row->type, NULL);
            assert_no_gl_error();
            assert_int_equal(is_complete(texture, 0), size && row->renderable);
            assert_refused(glGenerateMipmap(GL_TEXTURE_2D),
                           row->has_mipmaps ? GL_NO_ERROR : GL_INVALID_OPERATION);
        }
    }
    bind_new_texture();
    assert_refused(glGenerateMipmap(GL_TEXTURE_2D), GL_INVALID_OPERATION);
}

static GLuint new_target(GLenum format, int samples)
{
    GLuint framebuffer = bind_new_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, format, SIZE, samples);
    return framebuffer;
}

static void resolves_and_copies_keep_the_format(void **state)
{
    const struct {
        GLenum from, to;
        bool resolves, copies;
    } pairs[] = {
        {GL_RGBA8, GL_RGBA8, true, true},       {GL_RGB565, GL_RGB565, true, true},
        {GL_RGBA8, GL_RGBA4, false, false},     {GL_RGBA4, GL_RGB5_A1, false, false},
        {GL_RGB565, GL_RGB8, false, false},     {GL_RGBA8, GL_RGB8, false, true},
        {GL_RG8, GL_R8, false, true},           {GL_R8, GL_RG8, false, false},
        {GL_RGBA16F, GL_RGBA32F, false, false}, {GL_SRGB8_ALPHA8, GL_RGBA8, !strict(), false},
    };
    FOR_EACH (pair, pairs) {
        GLuint source = new_target(pair->from, 4);
        new_target(pair->to, 0);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, source);
        glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        assert_gl_error(pair->resolves ? GL_NO_ERROR : GL_INVALID_OPERATION);

        new_target(pair->from, 0);
        glCopyTexImage2D(GL_TEXTURE_2D, 0, pair->to, 0, 0, SIZE, SIZE, 0);
        assert_gl_error(pair->copies ? GL_NO_ERROR : GL_INVALID_OPERATION);
    }
}

static void attached_levels_belong_to_a_complete_mipmap(void **state)
{
    const struct {
        int levels, base, max, attached;
        bool complete;
    } cases[] = {
        {3, 0, 1000, 1, true}, {2, 0, 1000, 0, true},   {2, 0, 1000, 1, false},
        {2, 0, 1, 1, true},    {3, 0, 0, 1, !strict()}, {3, 1, 2, 0, !strict()},
    };
    FOR_EACH (row, cases) {
        GLuint texture = bind_new_texture();
        for (int level = 0; level < row->levels; level++)
            glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA8, SIZE >> level, SIZE >> level, 0, GL_RGBA,
                         GL_UNSIGNED_BYTE, NULL);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, row->base);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, row->max);
        assert_int_equal(is_complete(texture, row->attached), row->complete);
    }
}

static void framebuffer_commands_raise_the_listed_errors(void **state)
{
    GLint value;
    GLuint texture = bind_new_texture();
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGB9_E5, SIZE, SIZE);
    assert_refused(glReadBuffer(GL_BACK), GL_INVALID_OPERATION);
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                                          GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &value);
    assert_gl_error(GL_INVALID_OPERATION);

    new_target(GL_R11F_G11F_B10F, 0);
    assert_refused(glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1), GL_INVALID_OPERATION);
    const GLenum targets[][2] = {{GL_TEXTURE_3D, GL_INVALID_OPERATION},
                                 {GL_TEXTURE_CUBE_MAP, GL_INVALID_OPERATION},
                                 {GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, GL_INVALID_OPERATION},
                                 {GL_TEXTURE_RECTANGLE, GL_INVALID_ENUM},
                                 {GL_RGBA, GL_INVALID_ENUM}};
    FOR_EACH (row, targets) {
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, (*row)[0], texture, 0);
        assert_gl_error((*row)[1]);
    }

    GLuint array;
    glGenTextures(1, &array);
    glBindTexture(GL_TEXTURE_2D_ARRAY, array);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D_ARRAY, array, 0);
    assert_gl_error(strict() ? GL_INVALID_OPERATION : GL_NO_ERROR);

    GLuint integers = new_target(GL_R8UI, 0);
    new_target(GL_R8UI, 0);
    glDrawBuffers(1, (GLenum[]){GL_NONE});
    glBindFramebuffer(GL_READ_FRAMEBUFFER, integers);
    glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void core_indices_belong_in_a_buffer(void **state)
{
    GLuint array;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    test_use_program("#version 150\nvoid main() { gl_Position = vec4(0, 0, 0, 1); }",
                     "#version 150\nout vec4 color;\nvoid main() { color = vec4(1); }");
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, (GLubyte[]){0});
    assert_gl_error(strict() ? GL_INVALID_OPERATION : GL_NO_ERROR);
    assert_int_equal(test_count_pixels(0, 0, TEST_SIZE, TEST_SIZE, WHITE), !strict());
}

static void ext_texture_takes_its_own_enums(void **state)
{
    GLint mode;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB2_EXT, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE,
                 (GLubyte[]){0, 255, 0});
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE_EXT);
    glGetTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, &mode);
    assert_int_equal(mode, GL_REPLACE_EXT);
    glEnable(GL_TEXTURE_2D);
    glColor3f(1, 0, 0);
    glRectf(-1, -1, 1, 1);
    assert_pixel(1, 1, GREEN);
}

int main(void)
{
#define ES_TEST(test) GL_TEST_WITH(test, .api = TEST_API_ES, .version = 30, .surfaceless = true)
    const struct CMUnitTest tests[] = {
        ES_TEST(formats_render_and_mipmap_as_listed),
        ES_TEST(resolves_and_copies_keep_the_format),
        ES_TEST(attached_levels_belong_to_a_complete_mipmap),
        ES_TEST(framebuffer_commands_raise_the_listed_errors),
        GL_TEST_WITH(core_indices_belong_in_a_buffer, .api = TEST_API_CORE),
        GL_TEST(ext_texture_takes_its_own_enums),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
