/* User clip planes, culling and the clear values, by pixels and errors. */
#include "helpers.h"

#include <math.h>

static void assert_plane(GLenum plane, const double expected[4])
{
    double equation[4];
    glGetClipPlane(plane, equation);
    for (int i = 0; i < 4; i++)
        assert_true(fabs(equation[i] - expected[i]) < 1e-6);
}

static void planes_start_zero_and_disabled(void **state)
{
    assert_int_equal(get_integer(GL_MAX_CLIP_PLANES), 8);
    for (GLenum plane = GL_CLIP_PLANE0; plane < GL_CLIP_PLANE0 + 8; plane++) {
        assert_plane(plane, (double[4]){0});
        assert_false(glIsEnabled(plane));
        glEnable(plane);
    }
    fill_screen();
    assert_screen(WHITE); /* a distance of 0 is inside */
}

static void each_plane_clips_polygons(void **state)
{
    for (GLenum plane = GL_CLIP_PLANE0; plane < GL_CLIP_PLANE0 + 8; plane++) {
        glClipPlane(plane, (double[]){1, 0, 0, 0});
        glEnable(plane);
        glClear(GL_COLOR_BUFFER_BIT);
        fill_screen();
        assert_rect(0, 0, HALF, TEST_SIZE, BLACK);
        assert_rect(HALF, 0, HALF, TEST_SIZE, WHITE);
        glDisable(plane);
    }
}

static void plane_is_kept_in_eye_coordinates(void **state)
{
    glTranslatef(0, 0.5f, 0);
    glRotatef(90, 0, 0, 1);
    glScalef(2, 1, 1);
    glClipPlane(GL_CLIP_PLANE3, (double[]){1, 0, 0, 0});
    glLoadIdentity();
    assert_plane(GL_CLIP_PLANE3, (double[]){0, 0.5, 0, -0.25});

    glEnable(GL_CLIP_PLANE3);
    glMatrixMode(GL_PROJECTION);
    glScalef(1, -1, 1);
    fill_screen();
    assert_rect(0, 0, TEST_SIZE, 16, WHITE);
    assert_rect(0, 16, TEST_SIZE, 48, BLACK);
}

static void points_and_lines_are_clipped(void **state)
{
    glClipPlane(GL_CLIP_PLANE0, (double[]){1, 0, 0, -1.0 / 64});
    glEnable(GL_CLIP_PLANE0);
    glBegin(GL_POINTS);
    glVertex2f(-1.0f / 64, 1.0f / 64);
    glVertex2f(1.0f / 64, 1.0f / 64);
    glEnd();
    assert_pixel(HALF, HALF, WHITE);
    assert_int_equal(count_lit_pixels(), 1);

    glBegin(GL_LINES);
    glVertex2f(-1, -63.0f / 64);
    glVertex2f(1, -63.0f / 64);
    glEnd();
    assert_rect(0, 0, HALF, 1, BLACK);
    assert_rect(HALF + 1, 0, HALF - 2, 1, WHITE);
}

static void draw_gradient(void)
{
    glBegin(GL_QUADS);
    glColor3f(0, 0, 1);
    glVertex2f(-1, 1);
    glVertex2f(-1, -1);
    glColor3f(1, 0, 0);
    glVertex2f(1, -1);
    glVertex2f(1, 1);
    glEnd();
}

static void clipping_keeps_attributes(void **state)
{
    draw_gradient();
    uint32_t unclipped = test_read_pixel(40, 50);
    glClear(GL_COLOR_BUFFER_BIT);
    glClipPlane(GL_CLIP_PLANE0, (double[]){1, 1, 0, -0.3});
    glEnable(GL_CLIP_PLANE0);
    draw_gradient();
    assert_pixel_near(40, 50, unclipped, 1);
    assert_pixel(30, 30, BLACK);
}

static void refused_plane_calls_change_nothing(void **state)
{
    const double plane[4] = {1, 2, 3, 4}, other[4] = {5, 6, 7, 8};
    double out[4] = {5, 6, 7, 8};
    glClipPlane(GL_CLIP_PLANE0, plane);
    assert_raises(GL_INVALID_ENUM, glClipPlane(GL_CLIP_PLANE0 + 8, other));
    assert_raises(GL_INVALID_ENUM, glClipPlane(GL_CLIP_PLANE0 - 1, other));
    assert_raises(GL_INVALID_ENUM, glGetClipPlane(GL_CLIP_PLANE0 + 8, out));
    assert_raises(GL_INVALID_ENUM, glEnable(GL_CLIP_PLANE0 + 8));
    assert_refused_in_begin_end(glClipPlane(GL_CLIP_PLANE0, other));
    assert_refused_in_begin_end(glGetClipPlane(GL_CLIP_PLANE0, out));
    assert_memory_equal(out, other, sizeof out);
    assert_plane(GL_CLIP_PLANE0, plane);
}

/* A mode that stands for glRect. */
enum { RECTANGLE = 100 };

/* Whether a counter-clockwise primitive leaves any pixel. */
static bool draws(GLenum mode)
{
    glClear(GL_COLOR_BUFFER_BIT);
    if (mode == RECTANGLE) {
        fill_screen();
    } else {
        glBegin(mode);
        glVertex2f(-0.5f, -0.5f);
        glVertex2f(0.5f, -0.5f);
        bool strip = mode == GL_TRIANGLE_STRIP || mode == GL_QUAD_STRIP;
        glVertex2f(strip ? -0.5f : 0.5f, 0.5f);
        glVertex2f(strip ? 0.5f : -0.5f, 0.5f);
        glEnd();
    }
    return count_lit_pixels();
}

static void assert_polygons_drawn(bool drawn)
{
    for (GLenum mode = GL_POINTS; mode <= GL_POLYGON; mode++)
        assert_int_equal(draws(mode), drawn || mode < GL_TRIANGLES);
    assert_int_equal(draws(RECTANGLE), drawn);
}

static void only_polygons_are_culled(void **state)
{
    assert_int_equal(get_integer(GL_CULL_FACE_MODE), GL_BACK);
    assert_int_equal(get_integer(GL_FRONT_FACE), GL_CCW);
    glCullFace(GL_FRONT_AND_BACK);
    assert_polygons_drawn(true);
    glEnable(GL_CULL_FACE);
    for (GLenum front = GL_CW; front <= GL_CCW; front++) {
        glFrontFace(front);
        glCullFace(GL_FRONT_AND_BACK);
        assert_polygons_drawn(false);
        glCullFace(GL_BACK);
        assert_polygons_drawn(front == GL_CCW);
        glCullFace(GL_FRONT);
        assert_polygons_drawn(front == GL_CW);
    }
}

static void refused_cull_calls_change_nothing(void **state)
{
    assert_raises(GL_INVALID_ENUM, glCullFace(GL_CW));
    assert_raises(GL_INVALID_ENUM, glFrontFace(GL_FRONT));
    assert_refused_in_begin_end(glCullFace(GL_FRONT));
    assert_refused_in_begin_end(glFrontFace(GL_CW));
    assert_int_equal(get_integer(GL_CULL_FACE_MODE), GL_BACK);
    assert_int_equal(get_integer(GL_FRONT_FACE), GL_CCW);
}

static void clear_depth_is_clamped(void **state)
{
    assert_true(get_double(GL_DEPTH_CLEAR_VALUE) == 1);
    static const double cases[][2] = {{-3, 0}, {7, 1}, {NAN, 0}, {0.25, 0.25}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        glClearDepth(cases[i][0]);
        assert_true(get_double(GL_DEPTH_CLEAR_VALUE) == cases[i][1]);
        glClear(GL_DEPTH_BUFFER_BIT);
        assert_float_equal(test_read_depth(5, 5), cases[i][1], 1e-6);
    }
    assert_refused_in_begin_end(glClearDepth(0.5));
    assert_true(get_double(GL_DEPTH_CLEAR_VALUE) == 0.25);
}

static void clear_index_is_masked_only_when_used(void **state)
{
    assert_true(get_double(GL_INDEX_CLEAR_VALUE) == 0);
    glClearIndex(-2.5f);
    assert_true(get_double(GL_INDEX_CLEAR_VALUE) == -2.5);
    glClearIndex(300);
    assert_refused_in_begin_end(glClearIndex(1));
    assert_int_equal(get_integer(GL_INDEX_CLEAR_VALUE), 300);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_int_equal(test_read_index(5, 5), 44);
}

static void index_mask_and_logic_op_apply(void **state)
{
    glClearIndex(0x55);
    glClear(GL_COLOR_BUFFER_BIT);
    glIndexMask(0x0f);
    glEnable(GL_INDEX_LOGIC_OP);
    glLogicOp(GL_XOR);
    glIndexi(0xff);
    fill_screen();
    assert_int_equal(test_read_index(5, 5), 0x5a);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(planes_start_zero_and_disabled),
        GL_TEST(each_plane_clips_polygons),
        GL_TEST(plane_is_kept_in_eye_coordinates),
        GL_TEST(points_and_lines_are_clipped),
        GL_TEST(clipping_keeps_attributes),
        GL_TEST(refused_plane_calls_change_nothing),
        GL_TEST(only_polygons_are_culled),
        GL_TEST(refused_cull_calls_change_nothing),
        GL_TEST(clear_depth_is_clamped),
        GL_TEST_WITH(clear_index_is_masked_only_when_used, .index_bits = 8),
        GL_TEST_WITH(index_mask_and_logic_op_apply, .index_bits = 8),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
