/* Vertex arrays, and the commands that draw from them. */
#include "scene.h"

/* Two quads: the window's left and right halves. */
static const struct vertex {
    GLshort position[2];
    GLubyte color[4];
} vertices[8] = {
    {{-1, -1}, {255, 0, 0, 255}}, {{0, -1}, {255, 0, 0, 255}}, {{0, 1}, {255, 0, 0, 255}},
    {{-1, 1}, {255, 0, 0, 255}},  {{0, -1}, {0, 255, 0, 255}}, {{1, -1}, {0, 255, 0, 255}},
    {{1, 1}, {0, 255, 0, 255}},   {{0, 1}, {0, 255, 0, 255}},
};

static void use_vertices(GLint color_size)
{
    glVertexPointer(2, GL_SHORT, sizeof *vertices, vertices->position);
    glColorPointer(color_size, GL_UNSIGNED_BYTE, sizeof *vertices, vertices->color);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
}

static void expect_halves(uint32_t left, uint32_t right)
{
    assert_halves(left, right);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void each_command_draws_its_vertices(void **state)
{
    static const GLushort indices[] = {0, 1, 2, 3, 9, 4, 5, 6, 7};
    use_vertices(4);
    glDrawArrays(GL_QUADS, 4, 4);
    expect_halves(BLACK, GREEN);
    glMultiDrawArrays(GL_POLYGON, (GLint[]){4, 1, 0}, (GLsizei[]){4, 0, 4}, 3);
    expect_halves(RED, GREEN);
    glDrawRangeElementsBaseVertex(GL_QUADS, 0, 3, 4, GL_UNSIGNED_SHORT, indices, 4);
    expect_halves(BLACK, GREEN);
    glMultiDrawElements(GL_POLYGON, (GLsizei[]){4, 4}, GL_UNSIGNED_SHORT,
                        (const void *[]){indices, indices + 5}, 2);
    expect_halves(RED, GREEN);

    make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices, sizeof indices);
    glMultiDrawElementsBaseVertex(GL_POLYGON, (GLsizei[]){4, 4}, GL_UNSIGNED_SHORT,
                                  (const void *[]){NULL, (const void *)10}, 2, (GLint[]){4, -4});
    expect_halves(RED, GREEN);
    glEnableClientState(GL_PRIMITIVE_RESTART_NV);
    glPrimitiveRestartIndexNV(9);
    glDrawElements(GL_TRIANGLE_FAN, 9, GL_UNSIGNED_SHORT, NULL);
    expect_halves(RED, GREEN);
}

static void array_elements_match_draws(void **state)
{
    use_vertices(GL_BGRA);
    glDrawArrays(GL_QUADS, 0, 8);
    expect_halves(BLUE, GREEN);
    glBegin(GL_QUADS);
    for (int i = 0; i < 8; i++)
        glArrayElement(i);
    glEnd();
    expect_halves(BLUE, GREEN);
}

static void objects_and_stacks_keep_arrays(void **state)
{
    GLuint object;
    use_vertices(3);
    glGenVertexArrays(1, &object);
    glBindVertexArray(object);
    glDrawArrays(GL_QUADS, 0, 8);
    expect_halves(BLACK, BLACK);
    glDeleteVertexArrays(1, &object);

    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glInterleavedArrays(GL_V2F, 0, (float[]){-1, -1, 0, -1, 0, 1, -1, 1});
    glDrawArrays(GL_QUADS, 0, 4);
    expect_halves(WHITE, BLACK);
    glPopClientAttrib();
    assert_int_equal(get_integer(GL_VERTEX_ARRAY_TYPE), GL_SHORT);
    glDrawArrays(GL_QUADS, 0, 8);
    expect_halves(RED, GREEN);
}

static void bad_arguments_draw_nothing(void **state)
{
    use_vertices(4);
    glDrawArrays(GL_QUADS, 0, -1);
    assert_gl_error(GL_INVALID_VALUE);
    glDrawArrays(0x1234, 0, 4);
    assert_gl_error(GL_INVALID_ENUM);
    glDrawElements(GL_QUADS, 4, GL_FLOAT, vertices);
    assert_gl_error(GL_INVALID_ENUM);
    glMultiDrawArrays(GL_QUADS, (GLint[]){0, 4}, (GLsizei[]){4, -4}, 2);
    assert_gl_error(GL_INVALID_VALUE);
    glVertexPointer(2, GL_UNSIGNED_BYTE, 0, vertices);
    assert_gl_error(GL_INVALID_ENUM);
    glColorPointer(GL_BGRA, GL_FLOAT, 0, vertices);
    assert_gl_error(GL_INVALID_OPERATION);
    expect_halves(BLACK, BLACK);
    glDrawArrays(GL_QUADS, 0, 8);
    expect_halves(RED, GREEN);
}

static void assert_signed_zero_becomes(uint32_t color)
{
    static const GLbyte zeros[4] = {0};
    test_use_program("attribute vec4 position; void main() {\n"
                     "    gl_Position = position; gl_FrontColor = 255.0 * gl_Color; }",
                     "void main() { gl_FragColor = gl_Color; }");
    glColor4bv(zeros);
    test_draw_rect(-1, -1, 1, 1, 0);
    assert_int_equal(test_read_pixel(1, 1), color);
    glColorPointer(4, GL_BYTE, 0, (GLbyte[64]){0});
    glEnableClientState(GL_COLOR_ARRAY);
    glClearColor(1, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    test_draw_rect(-1, -1, 1, 1, 0);
    assert_int_equal(test_read_pixel(1, 1), color);
}

static void signed_attributes_have_no_zero_before_4_2(void **state)
{
    assert_signed_zero_becomes(0xffffffff);
}

static void signed_attributes_have_a_zero_from_4_2(void **state)
{
    assert_signed_zero_becomes(0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(each_command_draws_its_vertices),
        GL_TEST(array_elements_match_draws),
        GL_TEST(objects_and_stacks_keep_arrays),
        GL_TEST(bad_arguments_draw_nothing),
        GL_TEST_WITH(signed_attributes_have_no_zero_before_4_2, .version = 33),
        GL_TEST_WITH(signed_attributes_have_a_zero_from_4_2, .version = 42),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
