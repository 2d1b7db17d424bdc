/* What a program tells of its resources, and the uniforms and subroutines of OpenGL 4. */
#include "programs.h"

#define VERTEX "layout(location = 0) in vec4 p; void main() { gl_Position = p; }"

static GLint property_at(GLuint program, GLenum interface, GLuint index, GLenum property)
{
    GLint value = INT32_MIN;
    glGetProgramResourceiv(program, interface, index, 1, &property, 1, NULL, &value);
    return value;
}

static GLint property(GLuint program, GLenum interface, const char *name, GLenum which)
{
    GLuint index = glGetProgramResourceIndex(program, interface, name);
    if (index == GL_INVALID_INDEX)
        fail_msg("there is no %s", name);
    return property_at(program, interface, index, which);
}

/* `expected` has every name, each followed by a space. */
static void expect_names(GLuint program, GLenum interface, const char *expected)
{
    char names[1024] = "";
    GLint count;
    glGetProgramInterfaceiv(program, interface, GL_ACTIVE_RESOURCES, &count);
    for (GLint i = 0, end = 0, length; i < count; i++, end += length + 1) {
        glGetProgramResourceName(program, interface, i, 64, &length, names + end);
        memcpy(names + end + length, " ", 2);
    }
    assert_string_equal(names, expected);
}

static GLuint use_fragment(const char *fragment)
{
    GLuint program = link_sources((struct sources){.vertex = VERTEX, .fragment = fragment});
    glUseProgram(program);
    return program;
}

static void expect_color(uint32_t color)
{
    test_draw_rect(-1, -1, 1, 1, 0);
    assert_pixel(3, 3, color);
}

static void names_the_parts_of_nested_arrays(void **state)
{
    GLuint program =
        use_fragment("struct S { float f[2][3]; }; uniform S s[2]; uniform int i; out vec4 c;"
                     "layout(binding = 3) uniform B { vec2 v; } b[2][2];"
                     "void main() { c = vec4(s[i].f[i][i], b[1][0].v, 1); }");
    expect_names(program, GL_UNIFORM, "s[0].f[0][0] s[0].f[1][0] s[1].f[0][0] s[1].f[1][0] i B.v ");
    expect_names(program, GL_UNIFORM_BLOCK, "B[0][0] B[0][1] B[1][0] B[1][1] ");
    assert_int_equal(property(program, GL_UNIFORM_BLOCK, "B[1]", GL_BUFFER_BINDING), 5);
    assert_int_equal(glGetUniformLocation(program, "s[1].f[1][2]"),
                     glGetUniformLocation(program, "s[1].f[1]") + 2);
    assert_int_equal(glGetUniformLocation(program, "s[1].f[1][3]"), -1);
    assert_int_equal(glGetUniformLocation(program, "s[1].f"), -1);
    glUniform1i(glGetUniformLocation(program, "i"), 1);
    glUniform1f(glGetUniformLocation(program, "s[1].f[1][1]"), 1);
    expect_color(0xff0000ff);
}

static void lays_out_storage_blocks(void **state)
{
    GLuint program = link_sources((struct sources){
        .compute =
            "layout(local_size_x = 2, local_size_z = 3) in; struct S { vec3 v; float f[2]; };"
            "layout(std430, binding = 7) buffer B { float a[3]; dvec2 d; S s[]; };"
            "void main() { s[9].v.x = a[1]; }"});
    expect_names(program, GL_BUFFER_VARIABLE, "a[0] d s[0].v s[0].f[0] ");
    assert_int_equal(property(program, GL_BUFFER_VARIABLE, "a", GL_ARRAY_STRIDE), 4);
    assert_int_equal(property(program, GL_BUFFER_VARIABLE, "s[0].f", GL_OFFSET), 44);
    assert_int_equal(property(program, GL_BUFFER_VARIABLE, "s[0].v", GL_TOP_LEVEL_ARRAY_SIZE), 0);
    assert_int_equal(property(program, GL_BUFFER_VARIABLE, "s[0].v", GL_TOP_LEVEL_ARRAY_STRIDE),
                     32);
    assert_int_equal(property(program, GL_SHADER_STORAGE_BLOCK, "B", GL_BUFFER_DATA_SIZE), 64);
    assert_int_equal(property(program, GL_SHADER_STORAGE_BLOCK, "B", GL_BUFFER_BINDING), 7);
    glShaderStorageBlockBinding(program, 0, 2);
    assert_int_equal(property(program, GL_SHADER_STORAGE_BLOCK, "B", GL_BUFFER_BINDING), 2);
    GLint size[3];
    glGetProgramiv(program, GL_COMPUTE_WORK_GROUP_SIZE, size);
    assert_memory_equal(size, ((GLint[]){2, 1, 3}), sizeof size);
}

static void groups_counters_by_binding(void **state)
{
    GLuint program = use_fragment(
        "layout(binding = 5, offset = 8) uniform atomic_uint a, b[2];"
        "layout(binding = 5, offset = 32) uniform; layout(binding = 5) uniform atomic_uint z;"
        "layout(binding = 1) uniform atomic_uint unused; out vec4 c;"
        "void main() { c = vec4(atomicCounter(a) + atomicCounter(b[1]) + atomicCounter(z)); }");
    assert_int_equal(program_parameter(program, GL_ACTIVE_ATOMIC_COUNTER_BUFFERS), 1);
    assert_int_equal(property(program, GL_UNIFORM, "b", GL_OFFSET), 12);
    assert_int_equal(property(program, GL_UNIFORM, "b", GL_BLOCK_INDEX), -1);
    assert_int_equal(glGetUniformLocation(program, "a"), -1);
    assert_int_equal(property_at(program, GL_ATOMIC_COUNTER_BUFFER, 0, GL_BUFFER_BINDING), 5);
    GLint size;
    glGetActiveAtomicCounterBufferiv(program, 0, GL_ATOMIC_COUNTER_BUFFER_DATA_SIZE, &size);
    assert_int_equal(size, 36);
}

static void keeps_the_locations_that_shaders_choose(void **state)
{
    GLuint program =
        use_fragment("layout(location = 1) uniform float idle[2]; uniform float two[2];"
                     "layout(location = 900) uniform vec2 far; out vec4 c;"
                     "void main() { c = vec4(far, two[1], 1); }");
    assert_int_equal(glGetUniformLocation(program, "two"), 3);
    glUniform2f(900, 0, 1);
    glUniform1f(2, 1);
    assert_no_gl_error();
    glUniform1f(899, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    expect_color(0x00ff00ff);
}

static void holds_every_bit_of_doubles(void **state)
{
    GLuint program = use_fragment("layout(location = 0) uniform dmat2x3 m[2]; out vec4 c;"
                                  "layout(location = 2) uniform bool b;"
                                  "void main() { c = vec4(m[1][1][0] > 1, b, 0, 1); }");
    const double rows[] = {0, 1 + 0x1p-52, 2, 3, 4, -5.5};
    glUniformMatrix2x3dv(1, 5, GL_TRUE, rows);
    expect_color(0xff0000ff);
    double columns[6];
    glGetUniformdv(program, 1, columns);
    assert_memory_equal(columns, ((double[]){0, 2, 4, rows[1], 3, -5.5}), sizeof columns);
    glUniformMatrix2x3fv(1, 1, GL_FALSE, (float[6]){0});
    assert_gl_error(GL_INVALID_OPERATION);
    glUniform1d(2, 1);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void chooses_subroutines_until_the_next_use(void **state)
{
    GLuint program = use_fragment(
        "subroutine float F(); subroutine void G(); out vec4 c;"
        "subroutine(F) float zero() { return 0; } layout(index = 4) subroutine(F) float one() "
        "{ return 1; } subroutine(G) void other() {} layout(location = 1) subroutine uniform F "
        "f[2];"
        "void main() { c = vec4(f[0](), f[1](), 0, 1); }");
    GLuint zero = glGetSubroutineIndex(program, GL_FRAGMENT_SHADER, "zero");
    GLuint other = glGetSubroutineIndex(program, GL_FRAGMENT_SHADER, "other");
    assert_int_equal(glGetSubroutineIndex(program, GL_FRAGMENT_SHADER, "one"), 4);
    assert_int_equal(glGetSubroutineUniformLocation(program, GL_FRAGMENT_SHADER, "f[1]"), 2);
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 3, (GLuint[]){999, zero, 4});
    expect_color(0x00ff00ff);
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 3, (GLuint[]){0, 4, other});
    assert_gl_error(GL_INVALID_OPERATION);
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 3, (GLuint[]){0, 4, 3});
    assert_gl_error(GL_INVALID_VALUE);
    expect_color(0x00ff00ff);
    glUseProgram(program);
    expect_color(0x000000ff);
}

static void lists_the_outer_inputs_and_outputs(void **state)
{
    GLuint program = link_sources((struct sources){
        .control = "layout(vertices = 5) out; in float a[]; patch out float inner;"
                   "void main() { inner = a[gl_InvocationID]; }",
        .evaluation =
            "layout(quads, cw) in; patch in float inner; layout(location = 4) out dvec3 d[2];"
            "out B { float m; } b; void main() { d[1].x = b.m = inner; }",
        .separable = true});
    expect_names(program, GL_PROGRAM_INPUT, "a[0] gl_InvocationID ");
    expect_names(program, GL_PROGRAM_OUTPUT, "d[0] B.m ");
    assert_int_equal(glGetProgramResourceLocation(program, GL_PROGRAM_OUTPUT, "d[1]"), 6);
    assert_int_equal(glGetProgramResourceLocation(program, GL_PROGRAM_OUTPUT, "B.m"), -1);
    assert_int_equal(program_parameter(program, GL_ACTIVE_ATTRIBUTES), 0);
    assert_int_equal(program_parameter(program, GL_TESS_CONTROL_OUTPUT_VERTICES), 5);
    assert_int_equal(program_parameter(program, GL_TESS_GEN_SPACING), GL_EQUAL);
    assert_int_equal(program_parameter(program, GL_TESS_GEN_VERTEX_ORDER), GL_CW);
    property_at(program, GL_PROGRAM_INPUT, 0, GL_ARRAY_STRIDE);
    assert_gl_error(GL_INVALID_OPERATION);
    property_at(program, GL_PROGRAM_INPUT, 2, GL_TYPE);
    assert_gl_error(GL_INVALID_VALUE);
}

static void records_with_gaps_and_into_several_buffers(void **state)
{
    GLuint program = attach_sources((struct sources){
        .vertex = "out float a; out double d; void main() { a = 3; d = 1.0lf / 3; }"});
    const char *names[] = {"gl_SkipComponents1", "a", "gl_NextBuffer", "d"};
    glTransformFeedbackVaryings(program, 4, names, GL_SEPARATE_ATTRIBS);
    assert_gl_error(GL_INVALID_OPERATION);
    glTransformFeedbackVaryings(program, 4, names, GL_INTERLEAVED_ATTRIBS);
    test_link_program(program);
    expect_names(program, GL_TRANSFORM_FEEDBACK_VARYING, "gl_SkipComponents1 a gl_NextBuffer d ");
    glUseProgram(program);
    for (GLuint i = 0; i < 2; i++) {
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, i, i + 1);
        glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, 8, (float[]){7, 7}, GL_STATIC_READ);
    }
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 1);
    glEndTransformFeedback();
    double third;
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 8, &third);
    assert_true(third == 1.0 / 3);
    float pair[2];
    glBindBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, 1);
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 8, pair);
    assert_memory_equal(pair, ((float[]){7, 3}), sizeof pair);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(names_the_parts_of_nested_arrays),
        GL_TEST(lays_out_storage_blocks),
        GL_TEST(groups_counters_by_binding),
        GL_TEST(keeps_the_locations_that_shaders_choose),
        GL_TEST(holds_every_bit_of_doubles),
        GL_TEST(chooses_subroutines_until_the_next_use),
        GL_TEST(lists_the_outer_inputs_and_outputs),
        GL_TEST(records_with_gaps_and_into_several_buffers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
