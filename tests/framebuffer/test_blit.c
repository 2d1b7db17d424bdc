/* glBlitFramebuffer, by each of its routes. */
#include "helpers.h"

enum { SOURCE_SIZE = 16 };

/* Leaves a framebuffer of quadrants bound for reading, and the default one for drawing. */
static void make_source(GLenum depth_format, int samples)
{
    bind_new_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, SOURCE_SIZE, samples);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, depth_format, SOURCE_SIZE, samples);
    fill_quadrants(SOURCE_SIZE);
    glClear(GL_DEPTH_BUFFER_BIT);
    glClearDepth(0.25);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, SOURCE_SIZE / 2, SOURCE_SIZE);
    glClear(GL_DEPTH_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
}

static void blit_all(int x0, int y0, int x1, int y1, GLbitfield mask, GLenum filter)
{
    glBlitFramebuffer(0, 0, SOURCE_SIZE, SOURCE_SIZE, x0, y0, x1, y1, mask, filter);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
}

static void copy_is_clipped_on_both_sides(void **state)
{
    make_source(GL_DEPTH_COMPONENT24, 0);
    glBlitFramebuffer(-4, 4, 28, 36, -10, 0, 22, 32, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
    assert_rect(0, 0, 2, 4, RED);
    assert_rect(2, 4, 8, 8, WHITE);
    assert_int_equal(test_count_pixels(0, 0, TEST_SIZE, TEST_SIZE, BLACK),
                     TEST_SIZE * TEST_SIZE - 10 * 12);
}

static void nearest_scales_and_flips(void **state)
{
    make_source(GL_DEPTH_COMPONENT24, 0);
    blit_all(48, 0, 0, 6, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_rect(0, 0, 24, 3, GREEN);
    assert_rect(24, 3, 24, 3, BLUE);
    assert_rect(0, 6, 48, 1, BLACK);
}

static void linear_blends_neighbours(void **state)
{
    make_source(GL_DEPTH_COMPONENT24, 0);
    blit_all(0, 0, 32, 32, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    assert_pixel(0, 0, RED);
    assert_pixel_near(15, 0, 0xbf4000ff, 1);
    assert_pixel(31, 31, WHITE);
}

static void huge_rectangles_are_clipped(void **state)
{
    make_source(GL_DEPTH_COMPONENT24, 0);
    blit_all(INT32_MIN, INT32_MIN, INT32_MAX, INT32_MAX, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, WHITE);
}

static void depth_is_resampled_and_stencil_kept(void **state)
{
    glClearStencil(9);
    glClear(GL_STENCIL_BUFFER_BIT);
    make_source(GL_DEPTH_COMPONENT24, 0);
    blit_all(64, 0, 0, 64, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    assert_float_equal(test_read_depth(31, 5), 1, 0);
    assert_float_equal(test_read_depth(32, 5), 0.25, 1e-6);
    assert_int_equal(test_read_stencil(32, 5), 9);
}

static void samples_are_resolved_while_flipping(void **state)
{
    make_source(GL_DEPTH24_STENCIL8, 4);
    blit_all(0, 16, 16, 0, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    assert_rect(0, 0, 8, 8, BLUE);
    assert_rect(8, 8, 8, 8, GREEN);
    assert_float_equal(test_read_depth(0, 0), 0.25, 1e-6);
}

static void blit_within_one_buffer_reads_first(void **state)
{
    fill_quadrants(16);
    glBlitFramebuffer(0, 0, 16, 16, 4, 4, 20, 20, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_rect(4, 4, 8, 8, RED);
    assert_rect(12, 12, 8, 8, WHITE);
}

static void mismatches_are_refused(void **state)
{
    make_source(GL_DEPTH_COMPONENT16, 4);
    assert_refused(glBlitFramebuffer(0, 0, 8, 8, 0, 0, 9, 9, GL_COLOR_BUFFER_BIT, GL_NEAREST),
                   GL_INVALID_OPERATION);
    assert_refused(glBlitFramebuffer(0, 0, 8, 8, 0, 0, 8, 8, GL_STENCIL_BUFFER_BIT, GL_LINEAR),
                   GL_INVALID_OPERATION);
    assert_refused(blit_all(0, 0, 16, 16, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST),
                   GL_INVALID_OPERATION);
    assert_pixel(0, 0, BLACK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(copy_is_clipped_on_both_sides),
        GL_TEST(nearest_scales_and_flips),
        GL_TEST(linear_blends_neighbours),
        GL_TEST(huge_rectangles_are_clipped),
        GL_TEST(depth_is_resampled_and_stencil_kept),
        GL_TEST(samples_are_resolved_while_flipping),
        GL_TEST_WITH(samples_are_resolved_while_flipping, .samples = 4),
        GL_TEST(blit_within_one_buffer_reads_first),
        GL_TEST(mismatches_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
