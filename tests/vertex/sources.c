/* Where vertices and draw parameters come from: bindings apart from formats, packed floats,
 * indirect draws, and buffers that were cleared or are viewed in part. */
#include "scene.h"

/* Two quads, each with its colour after every position. */
static const struct vertex {
    float position[2];
    uint8_t color[4];
} quads[8] = {
    {{-1, -1}, {255, 0, 0, 255}}, {{0, -1}, {255, 0, 0, 255}}, {{0, 1}, {255, 0, 0, 255}},
    {{-1, 1}, {255, 0, 0, 255}},  {{0, -1}, {0, 255, 0, 255}}, {{1, -1}, {0, 255, 0, 255}},
    {{1, 1}, {0, 255, 0, 255}},   {{0, 1}, {0, 255, 0, 255}},
};

/* Both attributes read from binding 3. */
static GLuint start_with_quads(void)
{
    test_use_program("#version 330\n in vec4 position; layout(location = 1) in vec4 color;\n"
                     "out vec4 passed; void main() { passed = color; gl_Position = position; }",
                     "#version 330\n in vec4 passed; out vec4 color;\n"
                     "void main() { color = passed; }");
    GLuint vao, buffer = make_buffer(GL_ARRAY_BUFFER, quads, sizeof quads);
    glGenVertexArrays(1, &vao);
    glBindVertexArray(vao);
    glVertexAttribFormat(0, 2, GL_FLOAT, GL_FALSE, 0);
    glVertexAttribFormat(1, 4, GL_UNSIGNED_BYTE, GL_TRUE, offsetof(struct vertex, color));
    for (unsigned i = 0; i < 2; i++) {
        glVertexAttribBinding(i, 3);
        glEnableVertexAttribArray(i);
    }
    glBindVertexBuffer(3, buffer, 0, sizeof *quads);
    return buffer;
}

static GLint get_indexed(GLenum name, GLuint index)
{
    GLint value = -1;
    glGetIntegeri_v(name, index, &value);
    return value;
}

static void a_binding_moves_all_its_attributes(void **state)
{
    GLuint buffer = start_with_quads();
    glDrawArrays(GL_TRIANGLE_FAN, 0, 4);
    glBindVertexBuffer(3, buffer, 4 * sizeof *quads, sizeof *quads);
    glDrawArrays(GL_TRIANGLE_FAN, 0, 4);
    assert_halves(RED, GREEN);
    assert_int_equal(get_indexed(GL_VERTEX_BINDING_OFFSET, 3), 4 * sizeof *quads);

    glVertexAttribBinding(1, 4);
    glBindVertexBuffer(4, buffer, 0, 0);
    glDrawArrays(GL_TRIANGLE_FAN, 0, 4);
    assert_all(RED);
    glDeleteBuffers(1, &buffer);
    assert_int_equal(get_indexed(GL_VERTEX_BINDING_BUFFER, 3), 0);
}

static void a_pointer_takes_its_own_binding_back(void **state)
{
    GLint binding;
    start_with_quads();
    glVertexAttribPointer(1, 3, GL_FLOAT, GL_FALSE, 0, (const void *)8);
    glGetVertexAttribiv(1, GL_VERTEX_ATTRIB_BINDING, &binding);
    assert_int_equal(binding, 1);
    assert_int_equal(get_indexed(GL_VERTEX_BINDING_STRIDE, 1), 12);
    glBindVertexBuffer(get_integer(GL_MAX_VERTEX_ATTRIB_BINDINGS), 0, 0, 0);
    assert_gl_error(GL_INVALID_VALUE);
    glVertexAttribFormat(0, 2, GL_FLOAT, GL_FALSE,
                         get_integer(GL_MAX_VERTEX_ATTRIB_RELATIVE_OFFSET) + 1);
    assert_gl_error(GL_INVALID_VALUE);
}

static void small_floats_are_fetched(void **state)
{
    const uint32_t blue = 15u << 27;
    start_with_quads();
    glVertexAttribFormat(1, 4, GL_UNSIGNED_INT_10F_11F_11F_REV, GL_FALSE, 0);
    assert_gl_error(GL_INVALID_OPERATION);
    glVertexAttribFormat(1, 3, GL_UNSIGNED_INT_10F_11F_11F_REV, GL_FALSE, 0);
    glVertexAttribBinding(1, 1);
    glBindVertexBuffer(1, make_buffer(GL_ARRAY_BUFFER, &blue, sizeof blue), 0, 0);
    glDrawArrays(GL_TRIANGLE_FAN, 0, 4);
    assert_halves(BLUE, BLACK);
}

static void indirect_draws_use_the_parameters_of_their_time(void **state)
{
    const GLuint records[2][5] = {{4, 1, 0, 0, 0}, {4, 2, 0, 4, 0}};
    start_with_quads();
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, (uint8_t[]){0, 1, 2, 3}, 4);
    make_buffer(GL_DRAW_INDIRECT_BUFFER, records, sizeof records);
    glMultiDrawElementsIndirect(GL_TRIANGLE_FAN, GL_UNSIGNED_BYTE, NULL, 2, 0);
    glBufferSubData(GL_DRAW_INDIRECT_BUFFER, 0, 16, (GLuint[]){4, 1, 4, 0});
    assert_halves(RED, GREEN);
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArraysIndirect(GL_TRIANGLE_FAN, NULL);
    assert_halves(BLACK, GREEN);

    glDrawArraysIndirect(GL_TRIANGLE_FAN, (const void *)(sizeof records - 12));
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawArraysIndirect(GL_TRIANGLE_FAN, (const void *)2);
    assert_gl_error(GL_INVALID_VALUE);
}

static void garbage_parameters_neither_hang_nor_stop_good_ones(void **state)
{
    const GLuint most = UINT32_MAX;
    const GLuint records[][5] = {{most, most, most, most, most},
                                 {most, 1, 0, 0, 0},
                                 {3, most, 0, 0, 0},
                                 {3, 1, most - 1, most, most},
                                 {4, 1, 0, 0, 0}};
    start_with_quads();
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, (uint8_t[]){0, 1, 2, 3}, 4);
    make_buffer(GL_DRAW_INDIRECT_BUFFER, records, sizeof records);
    glMultiDrawArraysIndirect(GL_TRIANGLE_FAN, NULL, 5, sizeof records[0]);
    glMultiDrawElementsIndirect(GL_TRIANGLE_FAN, GL_UNSIGNED_BYTE, NULL, 5, 0);
    assert_halves(RED, BLACK);
}

static void a_cleared_range_is_seen_through_a_buffer_texture(void **state)
{
    test_use_program(NULL, "#version 330\n uniform samplerBuffer texels; out vec4 color;\n"
                           "void main() { color = textureSize(texels) != 2 ? vec4(0)\n"
                           "    : texelFetch(texels, int(gl_FragCoord.x) / 32); }");
    GLuint buffer = make_buffer(GL_TEXTURE_BUFFER, NULL, 12 * 1000);
    glClearBufferData(GL_TEXTURE_BUFFER, GL_RGB32F, GL_BGR, GL_UNSIGNED_BYTE,
                      (uint8_t[]){0, 0, 255});
    glClearBufferSubData(GL_TEXTURE_BUFFER, GL_RGB32F, 12 * 801, 12, GL_RG_INTEGER, GL_INT,
                         (GLint[]){0, 1});
    glTexBufferRange(GL_TEXTURE_BUFFER, GL_RGB32F, buffer, 12 * 800, 30);
    fill_window();
    assert_halves(RED, GREEN);
    glClearBufferSubData(GL_TEXTURE_BUFFER, GL_RGB32F, 4, 12, GL_RED, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    glTexBufferRange(GL_TEXTURE_BUFFER, GL_RGB32F, buffer, 12 * 800, 12 * 201);
    assert_gl_error(GL_INVALID_VALUE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(a_binding_moves_all_its_attributes),
        GL_TEST(a_pointer_takes_its_own_binding_back),
        GL_TEST(small_floats_are_fetched),
        GL_TEST(indirect_draws_use_the_parameters_of_their_time),
        GL_TEST(garbage_parameters_neither_hang_nor_stop_good_ones),
        GL_TEST(a_cleared_range_is_seen_through_a_buffer_texture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
