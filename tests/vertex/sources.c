/* Where vertices and draw parameters come from: bindings apart from formats, packed floats,
 * doubles, indirect draws, and buffers that were cleared or are viewed in part. */
#include "scene.h"

#include <stdlib.h>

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

static void named_objects_change_without_being_bound(void **state)
{
    start_with_quads();
    GLuint vao, buffers[2];
    GLint bound = get_integer(GL_ARRAY_BUFFER_BINDING), stride;
    glCreateBuffers(2, buffers);
    glNamedBufferStorage(buffers[0], sizeof quads, quads, 0);
    glNamedBufferData(buffers[1], sizeof quads, NULL, GL_STATIC_DRAW);
    glCopyNamedBufferSubData(buffers[0], buffers[1], 4 * sizeof *quads, 0, 4 * sizeof *quads);
    glCreateVertexArrays(1, &vao);
    glVertexArrayAttribFormat(vao, 0, 2, GL_FLOAT, GL_FALSE, 0);
    glVertexArrayAttribFormat(vao, 1, 4, GL_UNSIGNED_BYTE, GL_TRUE, offsetof(struct vertex, color));
    glEnableVertexArrayAttrib(vao, 0);
    glEnableVertexArrayAttrib(vao, 1);
    glVertexArrayVertexBuffers(vao, 0, 3, (GLuint[]){buffers[1], buffers[1], 999}, (GLintptr[3]){0},
                               (GLsizei[]){sizeof *quads, sizeof *quads, 4});
    assert_gl_error(GL_INVALID_OPERATION);
    glGetVertexArrayIndexediv(vao, 2, GL_VERTEX_BINDING_STRIDE, &stride);
    assert_int_equal(stride, 16);
    assert_int_equal(get_integer(GL_ARRAY_BUFFER_BINDING), bound);
    glBindVertexArray(vao);
    glDrawArrays(GL_TRIANGLE_FAN, 0, 4);
    assert_halves(BLACK, GREEN);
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

static void draw_doubles(bool from_array, double (*values)[4])
{
    if (!from_array) {
        glVertexAttribL4dv(1, values[0]);
        fill_window();
        return;
    }
    static const float corners[] = {-1, -1, 3, -1, -1, 3};
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glVertexAttribLPointer(1, 4, GL_DOUBLE, 0, values);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableVertexAttribArray(1);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDisableVertexAttribArray(1);
}

static void doubles_arrive_with_every_bit(void **state)
{
    const double exact[4] = {1 + 0x1p-40, -0x1p200, 3, 0x1p-60};
    double values[3][4], current[4];
    for (unsigned i = 0; i < 3; i++)
        memcpy(values[i], exact, sizeof exact);
    GLuint program = test_use_program(
        "#version 330 compatibility\n #extension GL_ARB_gpu_shader_fp64 : require\n"
        "#extension GL_ARB_vertex_attrib_64bit : require\n"
        "layout(location = 1) in dvec4 given; uniform dvec4 exact;\n"
        "void main() { gl_FrontColor = vec4(given == exact); gl_Position = gl_Vertex; }",
        NULL);
    glUniform4dv(glGetUniformLocation(program, "exact"), 1, exact);
    for (unsigned way = 0; way < 4; way++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glVertexAttribL4d(1, 0, 0, 0, 0);
        if (way >= 2)
            glNewList(1, GL_COMPILE);
        draw_doubles(way % 2, values);
        if (way >= 2) {
            glEndList();
            glCallList(1);
        }
        assert_all(WHITE);
    }
    glVertexAttribL4dv(2, exact);
    glGetVertexAttribLdv(2, GL_CURRENT_VERTEX_ATTRIB, current);
    assert_memory_equal(current, exact, sizeof exact);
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

static void each_draw_of_many_has_its_own_side_effects(void **state)
{
    const GLuint records[3][4] = {{1, 1}, {1, 1}, {1, 1}};
    GLuint count = 0;
    test_use_program("#version 330\n #extension GL_ARB_shader_atomic_counters : require\n"
                     "layout(binding = 0, offset = 0) uniform atomic_uint counter;\n"
                     "void main() { atomicCounterIncrement(counter); gl_Position = vec4(0); }",
                     NULL);
    glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, make_buffer(GL_ARRAY_BUFFER, NULL, sizeof count));
    make_buffer(GL_DRAW_INDIRECT_BUFFER, records, sizeof records);
    glMultiDrawArraysIndirect(GL_POINTS, NULL, 3, 0);
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, sizeof count, &count);
    assert_int_equal(count, 3);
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
    setenv("MESA_EXTENSION_OVERRIDE",
           "+GL_ARB_gpu_shader_fp64 +GL_ARB_vertex_attrib_64bit +GL_ARB_direct_state_access "
           "+GL_ARB_multi_bind +GL_ARB_shader_atomic_counters",
           1);
    const struct CMUnitTest tests[] = {
        GL_TEST(a_binding_moves_all_its_attributes),
        GL_TEST(a_pointer_takes_its_own_binding_back),
        GL_TEST(named_objects_change_without_being_bound),
        GL_TEST(small_floats_are_fetched),
        GL_TEST(doubles_arrive_with_every_bit),
        GL_TEST(indirect_draws_use_the_parameters_of_their_time),
        GL_TEST(each_draw_of_many_has_its_own_side_effects),
        GL_TEST(garbage_parameters_neither_hang_nor_stop_good_ones),
        GL_TEST(a_cleared_range_is_seen_through_a_buffer_texture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
