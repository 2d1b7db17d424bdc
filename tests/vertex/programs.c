/* Draws with GLSL: legacy state around a program, instancing and transform feedback. */
#include "scene.h"

static const char *const passes_color = "void main() { gl_FragColor = gl_Color; }";

static void fixed_vertices_feed_a_fragment_shader(void **state)
{
    test_use_program(NULL, "void main() { gl_FragColor = gl_TexCoord[3] + gl_Fog.color; }");
    glMultiTexCoord2f(GL_TEXTURE3, 1, 0);
    draw_column(-1, 0);
    glMultiTexCoord2f(GL_TEXTURE3, 0, 0);
    glFogfv(GL_FOG_COLOR, (float[]){0, 1, 0, 0});
    draw_column(0, 1);
    assert_halves(RED, GREEN);
}

static void ftransform_matches_fixed_function(void **state)
{
    glFrustum(-0.7, 0.7, -0.7, 0.7, 1, 9);
    glTranslatef(0.1f, 0, -2.3f);
    glRotatef(37, 1, 2, 3);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    fill_window();
    assert_pixel(HALF, HALF, WHITE);
    test_use_program("void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }", NULL);
    glDepthFunc(GL_EQUAL);
    glColor3f(0, 1, 0);
    fill_window();
    assert_int_equal(test_count_pixels(0, 0, TEST_SIZE, TEST_SIZE, WHITE), 0);
}

static void legacy_state_applies_around_a_program(void **state)
{
    test_use_program("void main() { gl_Position = gl_Vertex; gl_ClipVertex = -gl_Vertex;"
                     "  gl_FrontColor = vec4(9, 0, 0, 1); gl_BackColor = vec4(0, 9, 0, 1); }",
                     passes_color);
    glEnable(GL_VERTEX_PROGRAM_TWO_SIDE);
    draw_column(1, -1);
    glClipPlane(GL_CLIP_PLANE2, (double[]){1, 0, 0, 0});
    glEnable(GL_CLIP_PLANE2);
    fill_window();
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_LESS, 0.5f);
    draw_column(1, -1);
    assert_halves(RED, GREEN);
}

static void materials_reach_a_program_after_the_primitive(void **state)
{
    test_use_program(
        "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_FrontMaterial.diffuse; }",
        passes_color);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (float[]){1, 0, 0, 1});
    glBegin(GL_QUADS);
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (float[]){0, 1, 0, 1});
    column_vertices(-1, 0);
    glEnd();
    glEndList();
    draw_column(0, 1);
    assert_halves(RED, GREEN);
    glClear(GL_COLOR_BUFFER_BIT);
    glCallList(1);
    draw_column(0, 1);
    assert_halves(RED, GREEN);
}

/* Records `position.x + 100 * gl_InstanceID + offset`, where `offset` is attribute 1. */
static void start_recording(size_t buffer_size)
{
    GLuint program = test_use_program(
        "#version 300 es\n"
        "in vec4 position; layout(location = 1) in float offset; out float value;\n"
        "void main() { value = position.x + 100.0 * float(gl_InstanceID) + offset; }",
        "#version 300 es\nvoid main() {}");
    glTransformFeedbackVaryings(program, 1, (const char *[]){"value"}, GL_INTERLEAVED_ATTRIBS);
    test_link_program(program);
    GLuint object;
    glGenVertexArrays(1, &object);
    glBindVertexArray(object);
    make_buffer(GL_ARRAY_BUFFER, (GLubyte[]){1, 2, 10, 20, 30}, 5);
    glVertexAttribPointer(0, 1, GL_UNSIGNED_BYTE, GL_FALSE, 0, NULL);
    glVertexAttribPointer(1, 1, GL_UNSIGNED_BYTE, GL_FALSE, 0, (const void *)2);
    glVertexAttribDivisor(1, 1);
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                     make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, NULL, buffer_size));
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
}

static void assert_recorded(const float *expected, unsigned count)
{
    glEndTransformFeedback();
    assert_floats(glMapBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 4 * count, GL_MAP_READ_BIT),
                  expected, count);
}

static void records_instances_in_order(void **state)
{
    start_recording(5 * sizeof(float));
    glDrawArraysInstancedBaseInstance(GL_POINTS, 0, 2, 2, 1);
    glDrawArrays(GL_LINES, 0, 2);
    assert_gl_error(GL_INVALID_OPERATION);
    glPauseTransformFeedback();
    glDrawArrays(GL_LINES, 0, 2);
    glResumeTransformFeedback();
    glDrawArrays(GL_POINTS, 0, 2);
    assert_recorded((float[]){21, 22, 131, 132, 11}, 5);
}

static void es_refuses_what_does_not_fit(void **state)
{
    start_recording(3 * sizeof(float));
    glDrawArrays(GL_POINTS, 0, 2);
    glDrawArrays(GL_POINTS, 0, 2);
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawArrays(GL_POINTS, 1, 1);
    assert_recorded((float[]){11, 12, 12}, 3);
}

static void core_refuses_what_it_removed(void **state)
{
    glDrawArrays(GL_QUADS, 0, 4);
    assert_gl_error(GL_INVALID_ENUM);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindBuffer(GL_ARRAY_BUFFER, 77);
    assert_gl_error(GL_INVALID_OPERATION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(fixed_vertices_feed_a_fragment_shader),
        GL_TEST(ftransform_matches_fixed_function),
        GL_TEST(legacy_state_applies_around_a_program),
        GL_TEST(materials_reach_a_program_after_the_primitive),
        GL_TEST_WITH(records_instances_in_order, .api = TEST_API_CORE, .version = 33),
        GL_TEST_WITH(es_refuses_what_does_not_fit, .api = TEST_API_ES, .version = 30),
        GL_TEST_WITH(core_refuses_what_it_removed, .api = TEST_API_CORE, .version = 33),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
