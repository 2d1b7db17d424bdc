/* Textures that EGL images, or contexts on several threads, have in common. */
#include "texture_test.h"

#include <EGL/egl.h>
#include <pthread.h>

static uint32_t sample_in_shader(void)
{
    test_draw_rect(-1, -1, 1, 1, 0);
    return test_read_pixel(0, 0);
}

static void an_egl_image_shares_texels_until_respecified(void **state)
{
    const GLenum face = GL_TEXTURE_CUBE_MAP_NEGATIVE_Y;
    const uint8_t green[4] = {0, 255, 0, 255};
    test_use_program("attribute vec4 position; void main() { gl_Position = position; }",
                     "precision mediump float; uniform sampler2D image;"
                     "void main() { gl_FragColor = texture2D(image, vec2(0.5)); }");
    uintptr_t cube = bind_new_texture(GL_TEXTURE_CUBE_MAP);
    glTexStorage2D(GL_TEXTURE_CUBE_MAP, 2, GL_RGBA8, 2, 2);
    EGLImage image = eglCreateImage(eglGetCurrentDisplay(), eglGetCurrentContext(),
                                    EGL_GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, (EGLClientBuffer)cube,
                                    (EGLAttrib[]){EGL_GL_TEXTURE_LEVEL, 1, EGL_NONE});
    assert_non_null(image);
    bind_new_texture(GL_TEXTURE_2D);
    ((void (*)(GLenum, void *))test_get_proc_address("glEGLImageTargetTexture2DOES"))(GL_TEXTURE_2D,
                                                                                      image);
    eglDestroyImage(eglGetCurrentDisplay(), image);
    assert_int_equal(sample_in_shader(), 0);

    glTexSubImage2D(face, 1, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, green);
    assert_int_equal(sample_in_shader(), GREEN);

    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexSubImage2D(face, 1, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (uint8_t[4]){0});
    assert_int_equal(sample_in_shader(), GREEN);
}

enum { THREADS = 4, ROUNDS = 400 };

struct racer {
    pthread_t thread;
    struct test_context *context;
    GLuint texture;
    unsigned seed;
};

/* The calls race, so any may fail; none may touch memory that another has freed. */
static void *race_on_purpose(void *data)
{
    struct racer *racer = data;
    test_context_make_current(racer->context);
    glEnable(GL_TEXTURE_2D);
    uint32_t colors[MAX_SOLID_TEXELS] = {0};
    for (unsigned round = 0; round < ROUNDS; round++) {
        unsigned choice = (racer->seed = racer->seed * 1664525 + 1013904223) >> 16;
        GLint format = choice % 2 ? GL_RGBA8 : GL_COMPRESSED_RGBA_S3TC_DXT5_EXT;
        glBindTexture(GL_TEXTURE_2D, racer->texture);
        upload_solid(GL_TEXTURE_2D, 0, format, 64 >> choice / 2 % 5, RED);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE, colors);
        glGenerateMipmap(GL_TEXTURE_2D);
        draw_texture(0, 8);
        read_texel(GL_TEXTURE_2D, 1, 0);
        if (choice % 61 == 0)
            glDeleteTextures(1, &racer->texture);
    }
    test_context_make_current(NULL);
    return NULL;
}

static void threads_may_race_on_one_texture(void **state)
{
    GLuint texture = bind_new_texture(GL_TEXTURE_2D);
    struct racer racers[THREADS];
    for (unsigned i = 0; i < THREADS; i++)
        racers[i] = (struct racer){0, test_context_create(&(struct test_config){.share = *state}),
                                   texture, i};
    assert_true(test_context_make_current(*state));
    for (unsigned i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&racers[i].thread, NULL, race_on_purpose, &racers[i]), 0);
    for (unsigned i = 0; i < THREADS; i++) {
        pthread_join(racers[i].thread, NULL);
        test_context_destroy(racers[i].context);
    }
    assert_true(test_context_make_current(*state));
    upload_solid(GL_TEXTURE_2D, 0, GL_RGBA8, 2, GREEN);
    glGenerateMipmap(GL_TEXTURE_2D);
    assert_int_equal(read_texel(GL_TEXTURE_2D, 1, 0), GREEN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST_WITH(an_egl_image_shares_texels_until_respecified, .api = TEST_API_ES,
                     .version = 30),
        GL_TEST(threads_may_race_on_one_texture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
