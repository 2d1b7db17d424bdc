/* Polygon offset's least step, and points and wide lines at the edge of the viewport. */
#include "gl_test.h"

enum { TRIANGLES = 60 };

#define WHITE 0xffffffffu

static void use_plain_program(void)
{
    test_use_program("#version 100\nattribute vec4 position;\n"
                     "void main() { gl_Position = position; gl_PointSize = 16.0; }",
                     "#version 100\nvoid main() { gl_FragColor = vec4(1.0); }");
    glEnableVertexAttribArray(0);
}

static void draw(GLenum mode, int count, const float *positions)
{
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, positions);
    glDrawArrays(mode, 0, count);
}

static void bind_depth_target(GLenum format)
{
    GLuint framebuffer, depth;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glGenRenderbuffers(1, &depth);
    glBindRenderbuffer(GL_RENDERBUFFER, depth);
    glRenderbufferStorage(GL_RENDERBUFFER, format, TEST_SIZE, TEST_SIZE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depth);
}

static float random_between(float low, float high)
{
    static uint32_t seed = 1;
    seed = seed * 1664525 + 1013904223;
    return low + (high - low) * (float)(seed >> 8) * 0x1p-24f;
}

static GLuint count_samples(GLenum function, float units, const float *triangle)
{
    GLuint query, count;
    glGenQueries(1, &query);
    glDepthFunc(function);
    glPolygonOffset(0, units);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    draw(GL_TRIANGLES, 3, triangle);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
    glDeleteQueries(1, &query);
    return count;
}

static void check_layers(const float *triangle)
{
    GLuint covered = count_samples(GL_ALWAYS, -4, triangle);
    for (int units = -3; units <= 4; units++)
        assert_int_equal(count_samples(GL_GREATER, (float)units, triangle), covered);
}

static void each_unit_of_offset_changes_the_depth(void **state)
{
    static const GLenum formats[] = {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24,
                                     GL_DEPTH_COMPONENT32F};
    use_plain_program();
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_POLYGON_OFFSET_FILL);
    for (unsigned format = 0; format < 3; format++) {
        bind_depth_target(formats[format]);
        for (unsigned i = 0; i < TRIANGLES; i++) {
            /* Every other one is large enough to be clipped. */
            float triangle[12], reach = i % 2 ? 1 : 2000;
            for (unsigned k = 0; k < 12; k++)
                triangle[k] = k % 4 == 3   ? random_between(1, 2)
                              : k % 4 == 2 ? random_between(-0.9f, 0.9f)
                                           : random_between(-reach, reach);
            check_layers(triangle);
        }
    }
}

static unsigned count_white(void)
{
    return test_count_pixels(0, 0, TEST_SIZE, TEST_SIZE, WHITE);
}

/* The viewport is 32 pixels wide, so a pixel is 1/16. */
static void draw_at_left_edge(GLenum mode, float pixels_inside)
{
    float x = pixels_inside / 16 - 1;
    glViewport(16, 16, 32, 32);
    glLineWidth(16);
    glClear(GL_COLOR_BUFFER_BIT);
    draw(mode, mode == GL_LINES ? 2 : 1, (float[]){x, 0, 0, 1, x, 3, 0, 1});
}

static void es_cuts_fragments_at_the_viewport(void **state)
{
    use_plain_program();
    for (int inside = -10; inside <= 10; inside += 4) {
        unsigned columns = inside < -8 ? 0 : inside > 8 ? 16 : 8 + inside;
        draw_at_left_edge(GL_POINTS, (float)inside);
        assert_int_equal(count_white(), 16 * columns);
        draw_at_left_edge(GL_LINES, (float)inside);
        assert_int_equal(count_white(), 16 * columns);
        assert_int_equal(test_count_pixels(16, 16, 32, 32, WHITE), 16 * columns);
    }
}

static void desktop_clips_by_the_centre(void **state)
{
    use_plain_program();
    glEnable(GL_PROGRAM_POINT_SIZE);
    for (GLenum mode = GL_POINTS; mode <= GL_LINES; mode++) {
        draw_at_left_edge(mode, 2);
        assert_int_equal(count_white(), 16 * 16);
        draw_at_left_edge(mode, -2);
        assert_int_equal(count_white(), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(each_unit_of_offset_changes_the_depth),
        GL_TEST_WITH(es_cuts_fragments_at_the_viewport, .api = TEST_API_ES),
        GL_TEST(desktop_clips_by_the_centre),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
