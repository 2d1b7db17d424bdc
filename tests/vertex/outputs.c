/* What a draw tells the vertex shader, and what its outputs and queries decide afterwards. */
#include "stages.h"

#define WITH(extension, ...) \
    "#version 330 compatibility\n#extension GL_" #extension " : require\n" #__VA_ARGS__

static void cull_distances_drop_only_whole_primitives(void **state)
{
    USE_SOURCES(WITH(
        ARB_cull_distance, void main() {
            gl_Position = gl_Vertex;
            gl_FrontColor = gl_Color;
            gl_ClipDistance[0] = -1.0;
            gl_CullDistance[0] = 1.0;
            gl_CullDistance[1] = gl_Vertex.x - 0.5;
        }));
    draw_column(-1, 0);
    draw_column(0, 1);
    assert_halves(BLACK, WHITE);
    assert_int_equal(get_integer(GL_MAX_COMBINED_CLIP_AND_CULL_DISTANCES), 8);
}

static void each_range_has_its_draw_parameters(void **state)
{
    static const GLubyte indices[] = {1, 2};
    GLint results[4][4];
    USE_SOURCES(WITH(
                    ARB_shader_draw_parameters, out ivec4 result; void main() {
                        result =
                            ivec4(gl_VertexID, gl_BaseVertexARB, gl_BaseInstanceARB, gl_DrawIDARB);
                    }),
                .recorded = {"result"});
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices, sizeof indices);
    GLuint buffer = record_into(0, sizeof results);
    glBeginTransformFeedback(GL_POINTS);
    glMultiDrawElementsBaseVertex(GL_POINTS, (GLsizei[]){2, 0, 1}, GL_UNSIGNED_BYTE,
                                  (const void *[3]){NULL}, 3, (GLint[]){10, 20, 30});
    glDrawArraysInstancedBaseInstance(GL_POINTS, 5, 1, 1, 7);
    glEndTransformFeedback();
    read_buffer(buffer, results, sizeof results);
    const GLint expected[4][4] = {{11, 10, 0, 0}, {12, 10, 0, 0}, {31, 30, 0, 2}, {5, 0, 7, 0}};
    assert_memory_equal(results, expected, sizeof expected);
}

static void a_vertex_shader_chooses_the_viewport(void **state)
{
    USE_SOURCES(WITH(
        ARB_shader_viewport_layer_array, void main() {
            gl_Position = gl_Vertex;
            gl_FrontColor = gl_Color;
            gl_ViewportIndex = 3;
        }));
    glViewportIndexedf(3, HALF, 0, HALF, TEST_SIZE);
    fill_window();
    assert_halves(BLACK, WHITE);
}

static void polygon_offset_stops_at_its_clamp(void **state)
{
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffsetClamp(0, 1e9f, 0.25f);
    draw_column(-1, 0);
    glPolygonOffsetClamp(0, -1e9f, -0.125f);
    draw_column(0, 1);
    assert_float_equal(test_read_depth(5, 5), 0.75f, 1e-6f);
    assert_float_equal(test_read_depth(60, 5), 0.375f, 1e-6f);
    glPolygonOffset(0, 0);
    assert_state(GL_POLYGON_OFFSET_CLAMP, (float[]){0}, 1);
}

static void results_go_to_the_query_buffer(void **state)
{
    GLuint words[3], query = begin_query(GL_SAMPLES_PASSED, 0);
    fill_window();
    glEndQuery(GL_SAMPLES_PASSED);
    GLuint buffer = make_buffer(GL_QUERY_BUFFER, (GLuint[]){9, 9, 9}, sizeof words);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT_AVAILABLE, NULL);
    glGetQueryObjectui64v(query, GL_QUERY_RESULT_NO_WAIT, (void *)4);
    glGetQueryObjectui64v(query, GL_QUERY_RESULT, (void *)8);
    assert_gl_error(GL_INVALID_OPERATION);
    read_buffer(buffer, words, sizeof words);
    assert_memory_equal(words, ((GLuint[]){GL_TRUE, TEST_SIZE * TEST_SIZE, 0}), sizeof words);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(cull_distances_drop_only_whole_primitives),
        GL_TEST(each_range_has_its_draw_parameters),
        GL_TEST(a_vertex_shader_chooses_the_viewport),
        GL_TEST(polygon_offset_stops_at_its_clamp),
        GL_TEST(results_go_to_the_query_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
