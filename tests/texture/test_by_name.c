/* The commands that name their texture or framebuffer, and leave the bindings alone. */
#include "texture_test.h"

#include <stdlib.h>

static GLint get_integer(GLenum name)
{
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

static GLuint new_texture(GLenum target, int levels, int size)
{
    GLuint texture;
    glCreateTextures(target, 1, &texture);
    glTextureStorage2D(texture, levels, GL_RGBA8, size, size);
    return texture;
}

static uint32_t texel_of(GLuint texture, int level, int layer)
{
    uint32_t color = 0;
    glGetTextureSubImage(texture, level, 0, 0, layer, 1, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                         sizeof color, &color);
    return color;
}

static void a_cube_map_is_six_layers(void **state)
{
    const uint32_t colors[2][4] = {{RED, RED, RED, RED}, {BLUE, BLUE, BLUE, BLUE}};
    uint32_t faces[6];
    GLuint cube = new_texture(GL_TEXTURE_CUBE_MAP, 2, 2);
    glTextureSubImage3D(cube, 0, 0, 0, 3, 2, 2, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, colors);
    glGenerateTextureMipmap(cube);
    glGetTextureImage(cube, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, sizeof faces, faces);
    assert_memory_equal(faces, ((uint32_t[]){0, 0, 0, RED, BLUE, 0}), sizeof faces);
    assert_int_equal(get_integer(GL_TEXTURE_BINDING_CUBE_MAP), 0);

    glTextureSubImage2D(cube, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, colors);
    assert_gl_error(GL_INVALID_OPERATION);
    glTextureSubImage3D(cube, 0, 0, 0, 5, 1, 1, 2, GL_RGBA, GL_UNSIGNED_BYTE, colors);
    assert_gl_error(GL_INVALID_VALUE);
    glGetTextureImage(cube, 1, GL_RGBA, GL_UNSIGNED_BYTE, sizeof faces - 1, faces);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void framebuffers_are_cleared_and_blitted_unbound(void **state)
{
    GLuint framebuffers[2], cube = new_texture(GL_TEXTURE_CUBE_MAP, 1, 4), renderbuffer;
    glCreateFramebuffers(2, framebuffers);
    glCreateRenderbuffers(1, &renderbuffer);
    glNamedRenderbufferStorage(renderbuffer, GL_RGBA8, 4, 4);
    glNamedFramebufferRenderbuffer(framebuffers[0], GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                   renderbuffer);
    glNamedFramebufferTextureLayer(framebuffers[1], GL_COLOR_ATTACHMENT2, cube, 0, 4);
    glNamedFramebufferDrawBuffer(framebuffers[1], GL_COLOR_ATTACHMENT2);

    glColor3f(0, 0, 1);
    glRectf(-1, -1, 0, 1);
    glClearNamedFramebufferfv(framebuffers[0], GL_COLOR, 0, (float[]){0, 1, 0, 1});
    glBlitNamedFramebuffer(framebuffers[0], framebuffers[1], 0, 0, 4, 4, 4, 4, 0, 0,
                           GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glRectf(0, -1, 1, 1);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, BLUE);
    assert_int_equal(texel_of(cube, 0, 4), GREEN);
    assert_int_equal(texel_of(cube, 0, 0), 0);

    glClearNamedFramebufferfv(99, GL_COLOR, 0, (float[4]){0});
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(get_integer(GL_DRAW_FRAMEBUFFER_BINDING), 0);
}

static GLuint binding_at(GLenum name, GLuint unit)
{
    GLint value = -1;
    glGetIntegeri_v(name, unit, &value);
    return value;
}

static void a_bad_name_spoils_only_its_own_unit(void **state)
{
    const GLuint textures[] = {new_texture(GL_TEXTURE_2D, 1, 1), 99,
                               new_texture(GL_TEXTURE_RECTANGLE, 1, 1)};
    glBindTextures(4, 3, textures);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(binding_at(GL_TEXTURE_BINDING_2D, 4), textures[0]);
    assert_int_equal(binding_at(GL_TEXTURE_BINDING_RECTANGLE, 6), textures[2]);

    glPushAttrib(GL_TEXTURE_BIT);
    glBindTextureUnit(6, 0);
    glBindTextureUnit(40, textures[0]);
    assert_int_equal(binding_at(GL_TEXTURE_BINDING_RECTANGLE, 6), 0);
    glPopAttrib();
    assert_int_equal(binding_at(GL_TEXTURE_BINDING_RECTANGLE, 6), textures[2]);
    assert_int_equal(binding_at(GL_TEXTURE_BINDING_2D, 40), 0);
}

int main(void)
{
    setenv("MESA_EXTENSION_OVERRIDE", "+GL_ARB_direct_state_access +GL_ARB_multi_bind", 1);
    const struct CMUnitTest tests[] = {
        GL_TEST(a_cube_map_is_six_layers),
        GL_TEST(framebuffers_are_cleared_and_blitted_unbound),
        GL_TEST(a_bad_name_spoils_only_its_own_unit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
