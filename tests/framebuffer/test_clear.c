/* Clears, and the accumulation buffer. */
#include "helpers.h"

static void clear_obeys_scissor_and_mask(void **state)
{
    clear_to(BLUE);
    glColorMask(GL_TRUE, GL_FALSE, GL_FALSE, GL_FALSE);
    fill_rect(3, 5, 7, 9, WHITE);
    assert_rect(3, 5, 7, 9, 0xff00ffff);
    assert_int_equal(test_count_pixels(0, 0, TEST_SIZE, TEST_SIZE, BLUE),
                     TEST_SIZE * TEST_SIZE - 63);
}

static void scissor_may_reach_far_outside(void **state)
{
    fill_rect(60, -100, INT32_MAX, 104, RED);
    assert_int_equal(test_count_pixels(0, 0, TEST_SIZE, TEST_SIZE, RED), 16);
}

static void clear_depth_is_clamped(void **state)
{
    const double asked[] = {0.25, 7, -3}, kept[] = {0.25, 1, 0};
    for (int i = 0; i < 3; i++) {
        GLdouble value;
        glClearDepth(asked[i]);
        glGetDoublev(GL_DEPTH_CLEAR_VALUE, &value);
        glClear(GL_DEPTH_BUFFER_BIT);
        assert_true(value == kept[i]);
        assert_float_equal(test_read_depth(9, 9), kept[i], 1e-6);
    }
}

static void clear_is_refused_inside_begin_end(void **state)
{
    glClearDepth(0.5);
    glBegin(GL_POINTS);
    glClearDepth(0.75);
    glEnd();
    assert_gl_error(GL_INVALID_OPERATION);
    glClear(GL_DEPTH_BUFFER_BIT);
    assert_float_equal(test_read_depth(0, 0), 0.5, 1e-6);
}

static void depth_and_stencil_obey_their_masks(void **state)
{
    glClearStencil(0x1a5);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glDepthMask(GL_FALSE);
    glStencilMask(0x0f);
    glClearDepth(0);
    glClearStencil(0x3c);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    assert_float_equal(test_read_depth(1, 2), 1, 0);
    assert_int_equal(test_read_stencil(1, 2), 0xac);
}

static void bad_mask_clears_nothing(void **state)
{
    glClearColor(1, 1, 1, 1);
    assert_refused(glClear(GL_COLOR_BUFFER_BIT | 1), GL_INVALID_VALUE);
    assert_pixel(0, 0, BLACK);
}

static void clear_buffer_touches_one_buffer(void **state)
{
    const GLint values[4] = {-5, 70000, 3, 4};
    GLint read[4];

    bind_new_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 8, 0);
    attach_renderbuffer(GL_COLOR_ATTACHMENT3, GL_RGBA32I, 8, 0);
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT3});
    glClearBufferfv(GL_COLOR, 0, (GLfloat[]){0, 1, 0, 1});
    glClearBufferiv(GL_COLOR, 1, values);
    assert_pixel(7, 7, GREEN);
    glReadBuffer(GL_COLOR_ATTACHMENT3);
    glReadPixels(7, 7, 1, 1, GL_RGBA_INTEGER, GL_INT, read);
    assert_memory_equal(read, values, sizeof read);

    assert_refused(glClearBufferiv(GL_DEPTH, 0, values), GL_INVALID_ENUM);
    assert_refused(glClearBufferiv(GL_STENCIL, 1, values), GL_INVALID_VALUE);
}

static void srgb_encoding_follows_the_enable(void **state)
{
    bind_new_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_SRGB8_ALPHA8, 8, 0);
    clear_to(0x80808080);
    assert_pixel(0, 0, 0x80808080);
    glEnable(GL_FRAMEBUFFER_SRGB);
    clear_to(0x80808080);
    assert_pixel(0, 0, 0xbcbcbc80);
}

static void accumulation_averages_frames(void **state)
{
    glClearAccum(0, 0, 0.25f, 0);
    glClear(GL_ACCUM_BUFFER_BIT);
    clear_to(RED);
    glAccum(GL_ACCUM, 0.2f);
    clear_to(GREEN);
    glAccum(GL_ACCUM, 0.4f);
    glAccum(GL_RETURN, 1);
    assert_rect_near(0, 0, TEST_SIZE, TEST_SIZE, 0x33664099, 1);

    glAccum(GL_LOAD, 0.5f);
    glAccum(GL_ADD, -0.1f);
    glAccum(GL_MULT, -1);
    glColorMask(GL_TRUE, GL_TRUE, GL_FALSE, GL_FALSE);
    glAccum(GL_RETURN, -2);
    assert_pixel_near(5, 5, 0x00334099, 1);
}

static void accumulation_needs_a_buffer(void **state)
{
    assert_refused(glAccum(GL_LOAD, 1), GL_INVALID_OPERATION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(clear_obeys_scissor_and_mask),
        GL_TEST_WITH(clear_obeys_scissor_and_mask, .samples = 4),
        GL_TEST(scissor_may_reach_far_outside),
        GL_TEST(clear_depth_is_clamped),
        GL_TEST(clear_is_refused_inside_begin_end),
        GL_TEST(depth_and_stencil_obey_their_masks),
        GL_TEST(bad_mask_clears_nothing),
        GL_TEST(clear_buffer_touches_one_buffer),
        GL_TEST(srgb_encoding_follows_the_enable),
        GL_TEST_WITH(accumulation_averages_frames, .accum = true),
        GL_TEST_WITH(accumulation_averages_frames, .accum = true, .samples = 4),
        GL_TEST(accumulation_needs_a_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
