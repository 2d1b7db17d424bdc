/* glDrawPixels, glCopyPixels and glBitmap. */
#include "helpers.h"

#include <math.h>

static const uint32_t quadrants[] = {RED, GREEN, BLUE, WHITE};

static void draw_quadrants(void)
{
    glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, quadrants);
}

static void zoom_stretches_and_reflects(void **state)
{
    glWindowPos2i(20, 10);
    glPixelZoom(-3, 2.5f);
    draw_quadrants();
    assert_rect(17, 10, 3, 2, RED);
    assert_rect(14, 12, 3, 3, WHITE);
    assert_int_equal(test_count_pixels(0, 0, TEST_SIZE, TEST_SIZE, BLACK),
                     TEST_SIZE * TEST_SIZE - 30);
}

static void large_image_is_clipped(void **state)
{
    static uint32_t image[100][100];
    uint32_t read[TEST_SIZE];

    for (uint32_t frame = 0; frame < 8; frame++) {
        for (uint32_t i = 0; i < 100 * 100; i++)
            image[i / 100][i % 100] = i * 0x10001 + frame;
        glWindowPos2i(-7, (int)frame - 9);
        glDrawPixels(100, 100, GL_RGBA, GL_UNSIGNED_BYTE, image);
    }
    glReadPixels(0, 30, TEST_SIZE, 1, GL_RGBA, GL_UNSIGNED_BYTE, read);
    assert_memory_equal(read, &image[32][7], sizeof read);
}

static void pixels_are_fragments(void **state)
{
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                 (uint32_t[]){0x80ff00ff});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    clear_to(BLUE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glEnable(GL_CULL_FACE);
    glCullFace(GL_FRONT_AND_BACK);
    glWindowPos2i(0, 0);
    draw_quadrants();
    assert_pixel(0, 0, 0x8000ffff);
    assert_pixel(1, 1, 0x80ffffff);
}

static void depth_pixels_are_tested(void **state)
{
    glClearDepth(0.5);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glColor3f(0, 1, 0);
    glWindowPos2i(0, 0);
    glDrawPixels(2, 1, GL_DEPTH_COMPONENT, GL_FLOAT, (float[]){0.25f, 0.75f});
    assert_pixel(0, 0, GREEN);
    assert_pixel(1, 0, BLACK);
    assert_float_equal(test_read_depth(0, 0), 0.25, 1e-6);
}

static void stencil_pixels_bypass_the_tests(void **state)
{
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_NEVER, 0, ~0u);
    glStencilMask(0x7f);
    glWindowPos2i(3, 3);
    glDrawPixels(1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, (uint32_t[]){0x400000f5});
    assert_int_equal(test_read_stencil(3, 3), 0x75);
    assert_float_equal(test_read_depth(3, 3), 0.25, 1e-6);
    assert_pixel(3, 3, BLACK);
}

static void indices_become_colors(void **state)
{
    glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 2, (float[]){0, 1});
    glPixelMapfv(GL_PIXEL_MAP_I_TO_A, 1, (float[]){1});
    glPixelTransferi(GL_INDEX_OFFSET, 1);
    glWindowPos2i(0, 0);
    glDrawPixels(2, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, (uint8_t[]){2, 3});
    assert_pixel(0, 0, GREEN);
    assert_pixel(1, 0, 0x000000ff);
}

static void copy_may_overlap_and_leave_the_window(void **state)
{
    fill_quadrants(8);
    glWindowPos2i(0, 2);
    glCopyPixels(-2, 0, 10, 8, GL_COLOR);
    assert_rect(2, 2, 4, 4, RED);
    assert_rect(6, 6, 4, 4, WHITE);
    assert_rect(0, 4, 2, 4, BLUE);
}

static void bitmap_draws_set_bits_and_advances(void **state)
{
    const GLubyte rows[] = {0x40, 0, 0, 0, 0x01, 0x20, 0, 0, 0, 0};
    GLint position[4];

    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 40);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glColor3f(1, 0, 0);
    glWindowPos2i(5, 5);
    glBitmap(39, 2, 1, 2, 10, 20, rows);
    assert_pixel(4, 3, RED);
    assert_pixel(42, 3, RED);
    assert_pixel(5, 4, RED);
    assert_int_equal(test_count_pixels(0, 0, TEST_SIZE, TEST_SIZE, RED), 3);
    glGetIntegerv(GL_CURRENT_RASTER_POSITION, position);
    assert_int_equal(position[0], 15);
    assert_int_equal(position[1], 25);
}

static void list_keeps_the_store_state_it_was_compiled_with(void **state)
{
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    glNewList(1, GL_COMPILE);
    glBitmap(8, 1, 0, 0, 8, 0, (GLubyte[]){0x03});
    glEndList();
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_FALSE);
    glWindowPos2i(0, 0);
    glCallLists(2, GL_UNSIGNED_BYTE, (GLubyte[]){1, 1});
    assert_rect(8, 0, 2, 1, WHITE);
    assert_int_equal(test_count_pixels(0, 0, TEST_SIZE, 1, WHITE), 4);
}

static void invalid_raster_position_draws_nothing(void **state)
{
    glRasterPos2f(-1.01f, 0);
    glPixelZoom(30, 30);
    draw_quadrants();
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, BLACK);
}

static void hostile_zoom_is_harmless(void **state)
{
    const float factors[] = {0, 1e-38f, NAN, INFINITY, -INFINITY};

    glWindowPos2i(8, 8);
    for (int i = 0; i < 5; i++) {
        glPixelZoom(factors[i], 4);
        draw_quadrants();
        glCopyPixels(INT32_MIN, INT32_MAX, INT32_MAX, INT32_MAX, GL_COLOR);
        glBitmap(1, 1, factors[i] * 1e30f + 1e30f, 0, 0, 0, (GLubyte[]){0xff});
    }
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, BLACK);
    glPixelZoom(3e38f, 3e38f);
    draw_quadrants();
    assert_rect(8, 8, TEST_SIZE - 8, TEST_SIZE - 8, RED);
}

static void shader_sees_pixels_and_raster_attributes(void **state)
{
    GLuint program =
        test_use_program(NULL, "uniform float alpha; void main() {"
                               "gl_FragColor = vec4(gl_Color.gr, gl_TexCoord[1].s, alpha); }");
    glMultiTexCoord1f(GL_TEXTURE1, 0.2f);
    for (int x = 0; x < 4; x += 2) {
        glUniform1f(glGetUniformLocation(program, "alpha"), x / 2.0f);
        glWindowPos2i(x, 0);
        draw_quadrants();
    }
    assert_pixel(0, 0, 0x00ff3300);
    assert_pixel(3, 0, 0xff0033ff);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(zoom_stretches_and_reflects),
        GL_TEST_WITH(zoom_stretches_and_reflects, .samples = 4),
        GL_TEST(large_image_is_clipped),
        GL_TEST(pixels_are_fragments),
        GL_TEST(depth_pixels_are_tested),
        GL_TEST(stencil_pixels_bypass_the_tests),
        GL_TEST(indices_become_colors),
        GL_TEST(copy_may_overlap_and_leave_the_window),
        GL_TEST(bitmap_draws_set_bits_and_advances),
        GL_TEST(list_keeps_the_store_state_it_was_compiled_with),
        GL_TEST(hostile_zoom_is_harmless),
        GL_TEST(shader_sees_pixels_and_raster_attributes),
        GL_TEST(invalid_raster_position_draws_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
