/* Which context and surface a request gets, with and without Mesa's variables. Settings are read
 * once, so each test is this program again, with the test's name. */
#include "egl_test.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static bool bind_version(EGLint major, EGLint minor, EGLint profile)
{
    context = eglCreateContext(
        display, config, EGL_NO_CONTEXT,
        (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor,
                   profile ? EGL_CONTEXT_OPENGL_PROFILE_MASK : EGL_NONE, profile, EGL_NONE});
    if (context)
        bind_surface(surface);
    return context;
}

static void assert_starts(GLenum name, const char *start)
{
    assert_memory_equal(glGetString(name), start, strlen(start));
}

static GLint integer(GLenum name)
{
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

static void higher_version(void **state)
{
    setenv("MESA_GL_VERSION_OVERRIDE", "4.6", 1);
    open_headless();
    assert_starts(GL_VERSION, "4.6 (Compatibility");
    assert_true(bind_version(4, 6, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT));
    assert_starts(GL_VERSION, "4.6 (Core");
    assert_starts(GL_SHADING_LANGUAGE_VERSION, "4.60");
    EXTENSION(glSpecializeShader)(0, "main", 0, NULL, NULL);
    assert_int_not_equal(glGetError(), GL_NO_ERROR);
}

static void lower_versions(void **state)
{
    setenv("MESA_GL_VERSION_OVERRIDE", "2.1", 1);
    setenv("MESA_GLSL_VERSION_OVERRIDE", "130", 1);
    setenv("MESA_GLES_VERSION_OVERRIDE", "2.0", 1);
    open_headless();
    assert_starts(GL_VERSION, "2.1 ");
    assert_starts(GL_SHADING_LANGUAGE_VERSION, "1.30");
    assert_false(bind_version(3, 0, 0));
    eglBindAPI(EGL_OPENGL_ES_API);
    assert_true(bind_version(2, 0, 0));
    assert_starts(GL_VERSION, "OpenGL ES 2.0 ");
    assert_starts(GL_SHADING_LANGUAGE_VERSION, "OpenGL ES GLSL ES 1.00");
}

static void forward_compatible_suffix(void **state)
{
    setenv("MESA_GL_VERSION_OVERRIDE", "3.3FC", 1);
    open_headless();
    assert_starts(GL_VERSION, "3.3 (Core");
    assert_int_equal(integer(GL_CONTEXT_FLAGS), GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT);
}

static void compatibility_suffix(void **state)
{
    setenv("MESA_GL_VERSION_OVERRIDE", "3.3COMPAT", 1);
    open_headless();
    assert_true(bind_version(3, 2, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT));
    assert_starts(GL_VERSION, "3.3 (Compatibility");
}

static void extensions_come_and_go(void **state)
{
    setenv("MESA_EXTENSION_OVERRIDE", "-GL_ARB_clip_control  GL_X_a +GL_X_b -GL_X_a + GL_X_b", 1);
    open_headless();
    const char *all = (const char *)glGetString(GL_EXTENSIONS);
    assert_null(strstr(all, "GL_ARB_clip_control"));
    assert_string_equal(strstr(all, "GL_X_"), "GL_X_b ");
    assert_string_equal(glGetStringi(GL_EXTENSIONS, integer(GL_NUM_EXTENSIONS) - 1), "GL_X_b");
    EXTENSION(glClipControl)(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
    assert_int_equal(glGetError(), GL_INVALID_OPERATION);
}

static void version_3_1_gets_no_later_compatibility_profile(void **state)
{
    open_headless();
    for (EGLint profile = 0; profile <= EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT; profile++) {
        assert_true(bind_version(3, 1, profile));
        assert_starts(GL_VERSION, "3.1 Indium");
        assert_int_equal(integer(GL_MINOR_VERSION), 1);
        assert_non_null(strstr((const char *)glGetString(GL_EXTENSIONS), "GL_ARB_compatibility "));
    }
}

static void pbuffer_has_a_back_buffer(void **state)
{
    if (via_dri()) /* whose loader does not tell that it is a pbuffer */
        skip();
    open_headless();
    GLint bits = 0;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_BACK_LEFT,
                                          GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE, &bits);
    assert_int_equal(bits, 8);
}

static void each_mipmap_level_is_drawn_to(void **state)
{
    if (via_dri()) /* whose loader keeps the level to itself */
        skip();
    open_headless();
    bind_surface(eglCreatePbufferSurface(
        display, config,
        (EGLint[]){EGL_WIDTH, 4, EGL_HEIGHT, 2, EGL_TEXTURE_FORMAT, EGL_TEXTURE_RGB,
                   EGL_TEXTURE_TARGET, EGL_TEXTURE_2D, EGL_MIPMAP_TEXTURE, EGL_TRUE, EGL_NONE}));
    const EGLint asked[] = {-3, 1, 9};
    for (int level = 0; level < 3; level++) {
        assert_true(eglSurfaceAttrib(display, surface, EGL_MIPMAP_LEVEL, asked[level]));
        paint_halves(4, 2, 0x100 * (level + 1), 0x100 * (level + 1));
    }
    assert_true(eglBindTexImage(display, surface, EGL_BACK_BUFFER));
    for (int level = 0; level < 3; level++) {
        uint8_t texels[8][4] = {0};
        GLint width;
        glGetTexLevelParameteriv(GL_TEXTURE_2D, level, GL_TEXTURE_WIDTH, &width);
        assert_int_equal(width, 4 >> level);
        glGetTexImage(GL_TEXTURE_2D, level, GL_RGBA, GL_UNSIGNED_BYTE, texels);
        assert_int_equal(texels[0][1], level + 1);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(higher_version),
        cmocka_unit_test(lower_versions),
        cmocka_unit_test(forward_compatible_suffix),
        cmocka_unit_test(compatibility_suffix),
        cmocka_unit_test(extensions_come_and_go),
        cmocka_unit_test(version_3_1_gets_no_later_compatibility_profile),
        cmocka_unit_test(pbuffer_has_a_back_buffer),
        cmocka_unit_test(each_mipmap_level_is_drawn_to),
    };
    if (argc > 1) {
        cmocka_set_test_filter(argv[1]);
        return cmocka_run_group_tests(tests, NULL, NULL);
    }
    int failed = 0;
    for (size_t i = 0; i < sizeof tests / sizeof *tests; i++) {
        int status = 1;
        if (fork() == 0)
            _exit(execl(argv[0], argv[0], tests[i].name, NULL));
        wait(&status);
        failed += status != 0;
    }
    return failed;
}
