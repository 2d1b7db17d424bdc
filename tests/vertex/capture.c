/* Selection, feedback and the raster position. */
#include "scene.h"

static void selection_records_what_survives(void **state)
{
    GLuint hits[16];
    glSelectBuffer(16, hits);
    glRenderMode(GL_SELECT);
    glEnable(GL_CULL_FACE);
    glPushName(1);
    draw_column(2, 3);
    glLoadName(2);
    draw_column(1, 0);
    glLoadName(3);
    glPushName(4);
    glBegin(GL_LINES);
    glVertex3f(0, 0, -5);
    glVertex3f(0, 0, 5);
    glEnd();
    assert_int_equal(glRenderMode(GL_RENDER), 1);
    assert_int_equal(hits[0], 2);
    assert_in_range(hits[1], 0, 1 << 12);
    assert_in_range(hits[2], UINT32_MAX - (1 << 12), UINT32_MAX);
    assert_memory_equal(hits + 3, ((GLuint[]){3, 4}), 2 * sizeof *hits);
    assert_all(BLACK);
}

static void overflow_is_reported(void **state)
{
    GLuint hits[3] = {0, 0, 77};
    glSelectBuffer(2, hits);
    glRenderMode(GL_SELECT);
    glPopName();
    assert_gl_error(GL_STACK_UNDERFLOW);
    fill_window();
    assert_int_equal(glRenderMode(GL_RENDER), -1);
    assert_int_equal(hits[2], 77);
    glRenderMode(GL_FEEDBACK);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void feedback_gives_clipped_primitives(void **state)
{
    static const float expected[] = {
        GL_LINE_RESET_TOKEN, 0, 0, 32, 32, GL_LINE_TOKEN, 32, 32, 64, 32, GL_PASS_THROUGH_TOKEN, 7,
        GL_BITMAP_TOKEN,     5, 6};
    float values[32];
    glFeedbackBuffer(32, GL_2D, values);
    glRenderMode(GL_FEEDBACK);
    glBegin(GL_LINE_STRIP);
    glVertex2f(-1, -1);
    glVertex2f(0, 0);
    glVertex2f(4, 0);
    glEnd();
    glPassThrough(7);
    glWindowPos2i(5, 6);
    glBitmap(0, 0, 0, 0, 0, 0, NULL);
    assert_int_equal(glRenderMode(GL_RENDER), 15);
    assert_floats(values, expected, 15);
}

static void raster_position_is_a_vertex(void **state)
{
    glColor4f(2, 0.5f, 0, 1);
    glMultiTexCoord2f(GL_TEXTURE3, 7, 8);
    glRasterPos4f(-2, 1, 1, 2);
    assert_true(get_integer(GL_CURRENT_RASTER_POSITION_VALID));
    assert_state(GL_CURRENT_RASTER_POSITION, (float[]){0, 48, 0.75f, 2}, 4);
    assert_state(GL_CURRENT_RASTER_COLOR, (float[]){1, 0.5f, 0, 1}, 4);
    glActiveTexture(GL_TEXTURE3);
    assert_state(GL_CURRENT_RASTER_TEXTURE_COORDS, (float[]){7, 8, 0, 1}, 4);

    glRasterPos2f(1.01f, 0);
    assert_false(get_integer(GL_CURRENT_RASTER_POSITION_VALID));
    glClipPlane(GL_CLIP_PLANE0, (double[]){1, 0, 0, 0});
    glEnable(GL_CLIP_PLANE0);
    glRasterPos2f(0, 0);
    assert_true(get_integer(GL_CURRENT_RASTER_POSITION_VALID));
    glRasterPos2f(-0.1f, 0);
    assert_false(get_integer(GL_CURRENT_RASTER_POSITION_VALID));
}

static void raster_position_needs_no_framebuffer(void **state)
{
    glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
    glRasterPos2f(0, 0);
    assert_no_gl_error();
    assert_state(GL_CURRENT_RASTER_POSITION, (float[]){HALF, HALF, 0.5f, 1}, 4);
    fill_window();
    assert_gl_error(GL_INVALID_FRAMEBUFFER_OPERATION);
    glBindFramebufferEXT(GL_FRAMEBUFFER, 0);
    fill_window();
    assert_all(WHITE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(selection_records_what_survives),      GL_TEST(overflow_is_reported),
        GL_TEST(feedback_gives_clipped_primitives),    GL_TEST(raster_position_is_a_vertex),
        GL_TEST(raster_position_needs_no_framebuffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
