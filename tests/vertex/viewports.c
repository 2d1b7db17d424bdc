/* Viewport arrays. */
#include "stages.h"

#define BY_VIEWPORT                                                                \
    GLSL()                                                                         \
    "void main() {"                                                                \
    "    gl_FragColor = vec4(equal(ivec3(gl_ViewportIndex), ivec3(1, 2, 15)), 1);" \
    "}"

/* Each invocation fills its viewport with a strip, at a depth beyond the far plane or not. */
static void use_copies(void)
{
    USE_SOURCES(PLAIN_VERTEX,
                .geometry = GLSL() "layout(points, invocations = 2) in;"
                                   "layout(triangle_strip, max_vertices = 4) out;"
                                   "void main() {"
                                   "    for (int i = 0; i < 4; i++) {"
                                   "        gl_ViewportIndex = gl_InvocationID == 0 ? 1 : 15;"
                                   "        gl_Position = vec4(i % 2 * 4 - 2, i / 2 * 4 - 2,"
                                   "                           gl_in[0].gl_Position.z, 1);"
                                   "        EmitVertex();"
                                   "    }"
                                   "}",
                .fragment = BY_VIEWPORT);
    glViewport(0, 0, 0, 0);
    glViewportIndexedf(1, 0, 0, HALF, TEST_SIZE);
    glViewportIndexedf(15, HALF, 0, HALF, TEST_SIZE);
}

static void draw_point(float z)
{
    glBegin(GL_POINTS);
    glVertex3f(0, 0, z);
    glEnd();
}

static void assert_indexed(GLenum name, GLuint index, const float *expected, unsigned count)
{
    float actual[4];
    glGetFloati_v(name, index, actual);
    assert_floats(actual, expected, count);
}

static void state_is_indexed_checked_and_saved(void **state)
{
    const float whole[] = {0, 0, TEST_SIZE, TEST_SIZE};
    assert_indexed(GL_VIEWPORT, 15, whole, 4);
    assert_indexed(GL_SCISSOR_BOX, 15, whole, 4);
    glViewportArrayv(3, 2, (float[]){1, 2, 3, 4, 5, 6, -7, 8});
    assert_gl_error(GL_INVALID_VALUE);
    glScissorArrayv(15, 2, (GLint[8]){0});
    assert_gl_error(GL_INVALID_VALUE);
    glDepthRangeIndexed(~0u, 0, 0);
    assert_gl_error(GL_INVALID_VALUE);
    glEnablei(GL_SCISSOR_TEST, 16);
    assert_gl_error(GL_INVALID_VALUE);
    assert_indexed(GL_VIEWPORT, 3, whole, 4);

    glViewportIndexedf(3, -1e9f, 0.25f, 1e9f, 2.5f);
    glDepthRangeArrayv(3, 1, (double[]){2, 0.5});
    glEnablei(GL_SCISSOR_TEST, 3);
    glPushAttrib(GL_VIEWPORT_BIT | GL_SCISSOR_BIT);
    glViewport(1, 2, 3, 4);
    glDepthRange(0, 0);
    glEnable(GL_SCISSOR_TEST);
    assert_indexed(GL_VIEWPORT, 3, (float[]){1, 2, 3, 4}, 4);
    assert_true(glIsEnabledi(GL_SCISSOR_TEST, 9));
    glPopAttrib();
    assert_indexed(GL_VIEWPORT, 3, (float[]){-32768, 0.25f, 16384, 2.5f}, 4);
    assert_indexed(GL_DEPTH_RANGE, 3, (float[]){1, 0.5f}, 2);
    assert_true(glIsEnabledi(GL_SCISSOR_TEST, 3) && !glIsEnabledi(GL_SCISSOR_TEST, 9));
}

static void each_viewport_has_its_scissor(void **state)
{
    use_copies();
    draw_point(0);
    assert_halves(RED, BLUE);
    glScissorIndexed(15, 0, 0, TEST_SIZE, 10);
    glEnablei(GL_SCISSOR_TEST, 15);
    glClear(GL_COLOR_BUFFER_BIT); /* only the first scissor applies */
    assert_all(BLACK);
    draw_point(0);
    assert_rect(0, 0, HALF, TEST_SIZE, RED);
    assert_rect(HALF, 0, HALF, 10, BLUE);
    assert_rect(HALF, 10, HALF, TEST_SIZE - 10, BLACK);
}

static void each_viewport_has_its_depth_range(void **state)
{
    use_copies();
    glDepthRangeIndexed(1, 0.1, 0.3);
    glDepthRangeIndexed(15, 0.9, 0.5);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    draw_point(0);
    assert_float_equal(test_read_depth(5, 5), 0.2f, 1e-5f);
    assert_float_equal(test_read_depth(60, 5), 0.7f, 1e-5f);
    glEnable(GL_DEPTH_CLAMP);
    draw_point(1.5f);
    assert_float_equal(test_read_depth(5, 5), 0.3f, 1e-5f);
    assert_float_equal(test_read_depth(60, 5), 0.5f, 1e-5f);
}

/* The two triangles of a strip share two vertices, which each viewport must place anew. */
static void the_provoking_vertex_chooses(void **state)
{
    USE_SOURCES(PLAIN_VERTEX,
                .geometry =
                    GLSL() "layout(points) in; layout(triangle_strip, max_vertices = 4) out;"
                           "void main() {"
                           "    for (int i = 0; i < 4; i++) {"
                           "        gl_ViewportIndex = int[](99, 15, 1, 2)[i];"
                           "        gl_Position = vec4(i % 2 * 2 - 1, i / 2 * 2 - 1, 0, 1);"
                           "        EmitVertex();"
                           "    }"
                           "}",
                .fragment = BY_VIEWPORT);
    glViewportIndexedf(1, 0, 0, HALF, TEST_SIZE);
    glViewportIndexedf(2, HALF, 0, HALF, TEST_SIZE);
    draw_point(0);
    assert_int_equal(test_count_pixels(0, 0, HALF, TEST_SIZE, RED), HALF * TEST_SIZE / 2);
    assert_int_equal(test_count_pixels(HALF, 0, HALF, TEST_SIZE, GREEN), HALF * TEST_SIZE / 2);
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    draw_point(0);
    assert_pixel(1, 1, 0x000000ff);
    assert_pixel(62, 62, BLUE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(state_is_indexed_checked_and_saved),
        GL_TEST(each_viewport_has_its_scissor),
        GL_TEST(each_viewport_has_its_depth_range),
        GL_TEST(the_provoking_vertex_chooses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
