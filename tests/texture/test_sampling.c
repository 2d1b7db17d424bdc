/* What draws see of textures: completeness, moved images, parameters and sharing. */
#include "texture_test.h"

static int setup_texturing(void **state)
{
    int failed = test_context_setup(state);
    glEnable(GL_TEXTURE_2D);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    return failed;
}

#define TEXTURED_TEST(test) \
    cmocka_unit_test_setup_teardown(test, setup_texturing, test_context_teardown)

static uint32_t sample_at_size(int size)
{
    draw_texture(0, size);
    return test_read_pixel(0, 0);
}

static void levels_may_come_in_any_order(void **state)
{
    static const int orders[][3] = {{0, 1, 2}, {2, 1, 0}, {1, 2, 0}, {2, 0, 1}};
    static const uint32_t colors[] = {RED, GREEN, BLUE};
    for (size_t i = 0; i < 2 * sizeof orders / sizeof *orders; i++) {
        bind_new_texture(GL_TEXTURE_2D);
        set_filters(GL_TEXTURE_2D, i % 2 ? GL_NEAREST : GL_NEAREST_MIPMAP_NEAREST);
        for (int step = 0; step < 3; step++) {
            int level = orders[i / 2][step];
            upload_solid(GL_TEXTURE_2D, level, GL_RGBA, 4 >> level, colors[level]);
        }
        set_filters(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST);
        for (int level = 0; level < 3; level++)
            assert_int_equal(sample_at_size(4 >> level), colors[level]);
    }
}

static void an_incomplete_texture_turns_its_unit_off(void **state)
{
    upload_solid(GL_TEXTURE_2D, 0, GL_RGBA, 2, RED);
    assert_int_equal(sample_at_size(2), WHITE);
    upload_solid(GL_TEXTURE_2D, 1, GL_RGB, 1, GREEN);
    assert_int_equal(sample_at_size(2), WHITE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
    assert_int_equal(sample_at_size(2), RED);
    glEnable(GL_TEXTURE_CUBE_MAP);
    assert_int_equal(sample_at_size(2), WHITE);
}

static void the_base_level_chooses_among_unrelated_images(void **state)
{
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    upload_solid(GL_TEXTURE_2D, 0, GL_RGBA, 2, RED);
    upload_solid(GL_TEXTURE_2D, 3, GL_RGB16, 9, GREEN);
    for (int round = 0; round < 4; round++) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, round % 2 * 3);
        assert_int_equal(sample_at_size(8), round % 2 ? GREEN : RED);
    }
}

static void updates_do_not_reach_earlier_draws(void **state)
{
    const uint32_t green = GREEN;
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    for (int width = 1; width <= 4096; width *= 4096) { /* one is copied, the other waited for */
        upload(GL_TEXTURE_2D, 0, GL_RGBA, width, 64, NULL);
        glTexCoord2f(0, 0);
        for (int x = 0; x < 2; x++) {
            glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                            x ? &green : &(uint32_t){RED});
            glViewport(x, 0, 1, 1);
            glRecti(-1, -1, 1, 1);
        }
        assert_pixel(0, 0, RED);
        assert_pixel(1, 0, GREEN);
    }
}

static void swizzles_follow_the_depth_mode(void **state)
{
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 &(float){0.2f});
    assert_int_equal(sample_at_size(1), 0x333333ff);
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, GL_INTENSITY);
    assert_int_equal(sample_at_size(1), 0x33333333);
    upload_solid(GL_TEXTURE_2D, 0, GL_RGBA, 1, 0x10203040);
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA,
                     (GLint[]){GL_ALPHA, GL_ONE, GL_RED, GL_ZERO});
    assert_int_equal(sample_at_size(1), 0x40ff1000);
}

static void the_border_colour_takes_the_base_format(void **state)
{
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    upload_solid(GL_TEXTURE_2D, 0, GL_LUMINANCE_ALPHA, 1, 0);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (float[]){0.2f, 0, 1, 7});
    glTexCoord2f(2, 0);
    glRecti(-1, -1, 1, 1);
    assert_pixel(0, 0, 0x333333ff);
}

static void a_sampler_overrides_until_it_is_deleted(void **state)
{
    GLuint sampler;
    upload_solid(GL_TEXTURE_2D, 0, GL_SRGB8, 2, 0x808080ff);
    glGenSamplers(1, &sampler);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glBindSampler(0, sampler);
    assert_int_equal(sample_at_size(2), 0x373737ff);
    glSamplerParameteri(sampler, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    assert_int_equal(sample_at_size(2), 0x808080ff);
    glSamplerParameteri(sampler, GL_TEXTURE_BASE_LEVEL, 1);
    assert_gl_error(GL_INVALID_ENUM);
    glDeleteSamplers(1, &sampler);
    assert_int_equal(sample_at_size(2), WHITE);
}

static void bad_parameters_change_nothing(void **state)
{
    GLint swizzle[4];
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA,
                     (GLint[]){GL_ONE, GL_ONE, GL_ONE, GL_RGB});
    assert_gl_error(GL_INVALID_ENUM);
    glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, swizzle);
    assert_int_equal(swizzle[0], GL_RED);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, 1);
    assert_gl_error(GL_INVALID_ENUM);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, -1);
    assert_gl_error(GL_INVALID_VALUE);
    glTexParameteri(GL_TEXTURE_RECTANGLE, GL_TEXTURE_WRAP_S, GL_REPEAT);
    assert_gl_error(GL_INVALID_ENUM);
    glBindTexture(GL_TEXTURE_3D, bind_new_texture(GL_TEXTURE_2D));
    assert_gl_error(GL_INVALID_OPERATION);
}

static void pop_attrib_restores_bindings_and_parameters(void **state)
{
    GLuint texture = bind_new_texture(GL_TEXTURE_2D);
    upload_solid(GL_TEXTURE_2D, 0, GL_RGBA, 2, GREEN);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    glPushAttrib(GL_TEXTURE_BIT);
    set_filters(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST);
    glBindTexture(GL_TEXTURE_2D, 0);
    glDisable(GL_TEXTURE_2D);
    glPopAttrib();
    assert_int_equal(sample_at_size(2), GREEN);

    glPushAttrib(GL_TEXTURE_BIT);
    glDeleteTextures(1, &texture);
    glPopAttrib();
    assert_false(glIsTexture(texture));
    assert_int_equal(sample_at_size(2), WHITE);
}

static void another_contexts_change_shows_after_a_bind(void **state)
{
    GLuint texture = bind_new_texture(GL_TEXTURE_2D);
    upload_solid(GL_TEXTURE_2D, 0, GL_RGBA, 1, RED);
    assert_int_equal(sample_at_size(2), RED);

    struct test_context *other = test_context_create(&(struct test_config){.share = *state});
    glBindTexture(GL_TEXTURE_2D, texture);
    upload_solid(GL_TEXTURE_2D, 0, GL_RGB16, 1, GREEN);
    test_context_destroy(other);

    assert_true(test_context_make_current(*state));
    uint32_t before_bind = sample_at_size(2);
    assert_true(before_bind == RED || before_bind == GREEN);
    glBindTexture(GL_TEXTURE_2D, texture);
    assert_int_equal(sample_at_size(2), GREEN);
}

static void drawing_follows_an_image_that_moves(void **state)
{
    GLuint texture = bind_new_texture(GL_TEXTURE_2D), framebuffer;
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    upload_solid(GL_TEXTURE_2D, 0, GL_RGBA, 4, RED);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glGenerateMipmap(GL_TEXTURE_2D);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_int_equal(read_texel(GL_TEXTURE_2D, 0, 15), GREEN);
    assert_int_equal(read_texel(GL_TEXTURE_2D, 2, 0), BLUE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEXTURED_TEST(levels_may_come_in_any_order),
        TEXTURED_TEST(an_incomplete_texture_turns_its_unit_off),
        TEXTURED_TEST(the_base_level_chooses_among_unrelated_images),
        TEXTURED_TEST(updates_do_not_reach_earlier_draws),
        TEXTURED_TEST(swizzles_follow_the_depth_mode),
        TEXTURED_TEST(the_border_colour_takes_the_base_format),
        TEXTURED_TEST(a_sampler_overrides_until_it_is_deleted),
        TEXTURED_TEST(bad_parameters_change_nothing),
        TEXTURED_TEST(pop_attrib_restores_bindings_and_parameters),
        TEXTURED_TEST(another_contexts_change_shows_after_a_bind),
        TEXTURED_TEST(drawing_follows_an_image_that_moves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
