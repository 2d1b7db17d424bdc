/* A mesh whose triangles share edges touches each pixel exactly once, however it is clipped. */
#include "scene.h"

enum { CELLS = 23, PIXELS = TEST_SIZE * TEST_SIZE };

static float jitter(unsigned seed)
{
    return (seed * 2654435761u >> 16) / 65536.0f - 0.5f;
}

/* A grid that is uneven, and whose w and z vary, but which projects to cover `extent` exactly. */
static void grid_vertex(int x, int y, float extent, float depth)
{
    unsigned seed = 4 * (y * (CELLS + 1) + x);
    float dx = x % CELLS ? 0.45f * jitter(seed) : 0, dy = y % CELLS ? 0.45f * jitter(seed + 1) : 0;
    float w = 1.5f + jitter(seed + 2);
    glVertex4f(((x + dx) * 2 / CELLS - 1) * extent * w, ((y + dy) * 2 / CELLS - 1) * extent * w,
               2 * depth * jitter(seed + 3) * w, w);
}

static void draw_mesh(float extent, float depth)
{
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_INCR, GL_INCR, GL_INCR);
    for (int y = 0; y < CELLS; y++) {
        glBegin(y % 2 ? GL_TRIANGLE_STRIP : GL_QUAD_STRIP);
        for (int x = 0; x <= CELLS; x++) {
            grid_vertex(x, y + 1, extent, depth);
            grid_vertex(x, y, extent, depth);
        }
        glEnd();
    }
}

static unsigned count_touched(unsigned times)
{
    static GLubyte stencil[PIXELS];
    glReadPixels(0, 0, TEST_SIZE, TEST_SIZE, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, stencil);
    unsigned count = 0;
    for (unsigned i = 0; i < PIXELS; i++)
        count += stencil[i] == times;
    return count;
}

static void mesh_inside_the_window(void **state)
{
    draw_mesh(0.5f, 0.5f);
    assert_int_equal(count_touched(1), PIXELS / 4);
    assert_int_equal(count_touched(0), PIXELS - PIXELS / 4);
}

static void mesh_clipped_by_the_sides(void **state)
{
    static const float extents[] = {1, 1.7f, 30, 5000};
    for (unsigned i = 0; i < 4; i++) {
        glClear(GL_STENCIL_BUFFER_BIT);
        draw_mesh(extents[i], 0.5f);
        assert_int_equal(count_touched(1), PIXELS);
    }
}

static void mesh_clipped_by_near_and_far(void **state)
{
    draw_mesh(1.3f, 2);
    assert_in_range(count_touched(1), PIXELS / 4, PIXELS - 100);
    assert_int_equal(count_touched(0) + count_touched(1), PIXELS);
}

static void mesh_clipped_by_a_user_plane(void **state)
{
    glEnable(GL_CLIP_PLANE5);
    glClipPlane(GL_CLIP_PLANE5, (double[]){1, 0, 0, 0});
    draw_mesh(1.3f, 0.5f);
    assert_halves(BLACK, WHITE);
    glClipPlane(GL_CLIP_PLANE5, (double[]){-1, 0, 0, 0});
    draw_mesh(1.3f, 0.5f);
    assert_int_equal(count_touched(1), PIXELS);
}

static void edge_flags_hide_outlines(void **state)
{
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glOrtho(-0.5, TEST_SIZE - 0.5, -0.5, TEST_SIZE - 0.5, -1, 1);
    glBegin(GL_QUADS);
    glVertex2f(10, 10);
    glEdgeFlag(GL_FALSE);
    glVertex2f(50, 10);
    glEdgeFlag(GL_TRUE);
    glVertex2f(50, 50);
    glVertex2f(10, 50);
    glEnd();
    assert_pixel(30, 10, WHITE);
    assert_pixel(50, 30, BLACK);
    assert_pixel(30, 50, WHITE);
    assert_pixel(30, 30, BLACK);
}

static void points_shrink_with_distance(void **state)
{
    glPointSize(16);
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (float[]){0, 0, 64});
    glBegin(GL_POINTS);
    glVertex3f(0, 0, 0.5f);
    glEnd();
    assert_int_equal(test_count_pixels(0, 0, TEST_SIZE, TEST_SIZE, WHITE), 4 * 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(mesh_inside_the_window),       GL_TEST(mesh_clipped_by_the_sides),
        GL_TEST(mesh_clipped_by_near_and_far), GL_TEST(mesh_clipped_by_a_user_plane),
        GL_TEST(edge_flags_hide_outlines),     GL_TEST(points_shrink_with_distance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
