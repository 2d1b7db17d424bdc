/* Geometry shaders' invocations and vertex streams, and the queries that count them. */
#include "stages.h"

/* Invocation i of point p gives 10p + i to stream 0, and if i is odd, its negative to stream 2. */
static void use_two_streams(void)
{
    USE_SOURCES(PLAIN_VERTEX,
                .geometry = GLSL() "layout(points, invocations = 4) in;"
                                   "layout(points, max_vertices = 3) out;"
                                   "layout(stream = 0) out float first;"
                                   "layout(stream = 2) out float second;"
                                   "void main() {"
                                   "    float number = 10 * gl_PrimitiveIDIn + gl_InvocationID;"
                                   "    second = -number;"
                                   "    gl_Position = vec4(0.5, 0, 0, 1);"
                                   "    if (gl_InvocationID % 2 == 1) EmitStreamVertex(2);"
                                   "    first = number;"
                                   "    gl_Position = vec4(-0.5, 0, 0, 1);"
                                   "    EmitStreamVertex(0);"
                                   "    EmitStreamVertex(3);"
                                   "}",
                .fragment = GLSL(void main() { gl_FragColor = vec4(1); }),
                .recorded = {"first", "gl_SkipComponents1", "gl_NextBuffer", "second"});
}

static void streams_are_recorded_and_counted_apart(void **state)
{
    float first[16], second[3];
    const GLuint buffers[] = {record_into(0, sizeof first), record_into(1, sizeof second)};
    use_two_streams();
    for (GLuint stream = 0; stream < 4; stream++) {
        begin_query(GL_PRIMITIVES_GENERATED, stream);
        begin_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, stream);
    }
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 2);
    glEndTransformFeedback();
    const GLuint generated[] = {8, 0, 4, 8}, written[] = {8, 0, 3, 0};
    for (GLuint stream = 0; stream < 4; stream++) {
        assert_int_equal(end_query(GL_PRIMITIVES_GENERATED, stream), generated[stream]);
        assert_int_equal(end_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, stream),
                         written[stream]);
    }
    read_buffer(buffers[0], first, sizeof first);
    read_buffer(buffers[1], second, sizeof second);
    assert_floats(first, (float[]){0, 0, 1, 0, 2, 0, 3, 0, 10, 0, 11, 0, 12, 0, 13, 0}, 16);
    assert_floats(second, (float[]){-1, -3, -11}, 3);
    assert_int_equal(test_count_pixels(0, 0, HALF, TEST_SIZE, WHITE), 1);
    assert_rect(HALF, 0, HALF, TEST_SIZE, BLACK);

    USE_SOURCES(PLAIN_VERTEX);
    for (GLuint stream = 0; stream < 4; stream++) {
        begin_query(GL_PRIMITIVES_GENERATED, 0);
        glDrawTransformFeedbackStreamInstanced(GL_POINTS, 0, stream, 5);
        assert_int_equal(end_query(GL_PRIMITIVES_GENERATED, 0), 5 * written[stream]);
    }
    glDrawTransformFeedbackStream(GL_POINTS, 0, 4);
    assert_gl_error(GL_INVALID_VALUE);
}

static void only_stream_queries_take_an_index(void **state)
{
    begin_query(GL_PRIMITIVES_GENERATED, get_integer(GL_MAX_VERTEX_STREAMS));
    assert_gl_error(GL_INVALID_VALUE);
    begin_query(GL_SAMPLES_PASSED, 1);
    assert_gl_error(GL_INVALID_VALUE);
    GLuint query = begin_query(GL_PRIMITIVES_GENERATED, 1);
    glBeginQueryIndexed(GL_PRIMITIVES_GENERATED, 2, query);
    assert_gl_error(GL_INVALID_OPERATION);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(end_query(GL_PRIMITIVES_GENERATED, 1), 0);
}

static void overflow_queries_gate_rendering(void **state)
{
    record_into(0, 64);
    record_into(1, 12);
    use_two_streams();
    begin_query(GL_TRANSFORM_FEEDBACK_OVERFLOW, 0);
    const GLuint queries[] = {begin_query(GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW, 0),
                              begin_query(GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW, 2)};
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 2);
    glEndTransformFeedback();
    assert_int_equal(end_query(GL_TRANSFORM_FEEDBACK_OVERFLOW, 0), GL_TRUE);
    glUseProgram(0);
    glClear(GL_COLOR_BUFFER_BIT);
    for (int i = 0; i < 2; i++) {
        assert_int_equal(end_query(GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW, 2 * i), i);
        glBeginConditionalRender(queries[i], GL_QUERY_WAIT);
        draw_column(i - 1, i);
        glEndConditionalRender();
    }
    assert_halves(BLACK, WHITE);
}

static void a_shader_emits_the_most_vertices(void **state)
{
    static float numbers[9][1024];
    assert_int_equal(get_integer(GL_MAX_GEOMETRY_OUTPUT_VERTICES), 1024);
    USE_SOURCES(PLAIN_VERTEX,
                .geometry = GLSL() "layout(points) in; layout(points, max_vertices = 1024) out;"
                                   "out float number;"
                                   "void main() {"
                                   "    for (int i = 0; i < 1030; i++) {"
                                   "        number = 1024 * gl_PrimitiveIDIn + i;"
                                   "        EmitVertex();"
                                   "    }"
                                   "}",
                .recorded = {"number"});
    GLuint buffer = record_into(0, sizeof numbers);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 9);
    glEndTransformFeedback();
    read_buffer(buffer, numbers, sizeof numbers);
    for (int i = 0; i < 9 * 1024; i++)
        assert_true(numbers[i / 1024][i % 1024] == i);
}

static void statistics_count_each_stage(void **state)
{
    static const struct {
        GLenum target;
        GLuint count;
    } statistics[] = {
        {GL_VERTICES_SUBMITTED, 2 * 3},
        {GL_PRIMITIVES_SUBMITTED, 2},
        {GL_VERTEX_SHADER_INVOCATIONS, 2 * 3},
        {GL_TESS_CONTROL_SHADER_PATCHES, 0},
        {GL_TESS_EVALUATION_SHADER_INVOCATIONS, 2 * 4},
        {GL_GEOMETRY_SHADER_INVOCATIONS, 2 * 2 * 3},
        {GL_GEOMETRY_SHADER_PRIMITIVES_EMITTED, 2 * 2 * 3},
        {GL_CLIPPING_INPUT_PRIMITIVES, 2 * 2 * 3},
        {GL_CLIPPING_OUTPUT_PRIMITIVES, 2 * 2},
        {GL_FRAGMENT_SHADER_INVOCATIONS, 2 * TEST_SIZE * TEST_SIZE},
        {GL_COMPUTE_SHADER_INVOCATIONS, 0},
    };
    USE_SOURCES(PLAIN_VERTEX,
                .evaluation = GLSL() "layout(quads) in;"
                                     "void main() { gl_Position = vec4(gl_TessCoord - 0.5, 0.5); }",
                .geometry = GLSL() "layout(triangles, invocations = 3) in;"
                                   "layout(triangle_strip, max_vertices = 3) out;"
                                   "void main() {"
                                   "    for (int i = 0; i < 3; i++) {"
                                   "        gl_Position = gl_in[i].gl_Position;"
                                   "        gl_Position.z = gl_InvocationID;"
                                   "        EmitVertex();"
                                   "    }"
                                   "}");
    for (size_t i = 0; i < sizeof statistics / sizeof *statistics; i++)
        begin_query(statistics[i].target, 0);
    glDrawArraysInstanced(GL_PATCHES, 0, 3, 2);
    for (size_t i = 0; i < sizeof statistics / sizeof *statistics; i++)
        assert_int_equal(end_query(statistics[i].target, 0), statistics[i].count);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(streams_are_recorded_and_counted_apart),
        GL_TEST(only_stream_queries_take_an_index),
        GL_TEST(overflow_queries_gate_rendering),
        GL_TEST(a_shader_emits_the_most_vertices),
        GL_TEST(statistics_count_each_stage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
