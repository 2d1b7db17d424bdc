/* Separable programs, and the pipeline objects that join them. */
#include "programs.h"

#define POSITION "layout(location = 0) in vec4 p; out gl_PerVertex { vec4 gl_Position; };"
#define VERTEX(declarations, code) POSITION declarations "void main() { gl_Position = p;" code "}"
#define FRAGMENT(declarations, value) "out vec4 c;" declarations "void main() { c = " value "; }"

static GLuint separable(GLenum type, const char *body)
{
    const char *strings[] = {"#version 410\n", body};
    GLuint program = glCreateShaderProgramv(type, 2, strings);
    if (!program_parameter(program, GL_LINK_STATUS))
        fail_msg("%s", program_log(program));
    return program;
}

static GLuint bind_pipeline(GLuint vertex, GLuint fragment)
{
    GLuint pipeline;
    glGenProgramPipelines(1, &pipeline);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, vertex);
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, fragment);
    glBindProgramPipeline(pipeline);
    return pipeline;
}

static void expect_color(uint32_t color)
{
    test_draw_rect(-1, -1, 1, 1, 0);
    assert_no_gl_error();
    assert_pixel(3, 3, color);
}

static void expect_invalid(GLuint pipeline, const char *message)
{
    GLint valid = -1;
    char log[256];
    glValidateProgramPipeline(pipeline);
    glGetProgramPipelineiv(pipeline, GL_VALIDATE_STATUS, &valid);
    glGetProgramPipelineInfoLog(pipeline, sizeof log, NULL, log);
    assert_int_equal(valid, GL_FALSE);
    if (!strstr(log, message))
        fail_msg("expected: %s\ngot: %s", message, log);
    test_draw_rect(-1, -1, 1, 1, 0);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void pairs_varyings_by_name_in_any_order(void **state)
{
    GLuint first = separable(GL_VERTEX_SHADER, VERTEX("out float r; out B { vec2 gb; } b;",
                                                      "r = 1; b.gb = vec2(0, 1);"));
    GLuint second = separable(GL_VERTEX_SHADER, VERTEX("out vec3 x; out B { vec2 gb; };",
                                                       "x = vec3(1); gb = vec2(1, 0);"));
    GLuint fragment =
        separable(GL_FRAGMENT_SHADER, FRAGMENT("in B { vec2 gb; }; in float r;", "vec4(r, gb, 1)"));
    GLuint pipeline = bind_pipeline(first, fragment);
    expect_color(0xff00ffff);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, second);
    expect_color(0x00ff00ff);
    bind_pipeline(first, fragment);
    expect_color(0xff00ffff);
    bind_pipeline(
        first, separable(GL_FRAGMENT_SHADER, FRAGMENT("in float y; in vec2 x;", "vec4(x, y, 1)")));
    expect_color(0x00ffffff);
}

static void pairs_varyings_by_location_and_in_part(void **state)
{
    bind_pipeline(separable(GL_VERTEX_SHADER, VERTEX("layout(location = 30) out vec3 a[2];"
                                                     "layout(location = 2) out vec4 b;",
                                                     "a[0] = vec3(0); a[1] = vec3(0, 1, 1);"
                                                     "b = vec4(1, 0, 0, 0);")),
                  separable(GL_FRAGMENT_SHADER, FRAGMENT("layout(location = 2) in vec2 x;"
                                                         "layout(location = 31) in vec2 y;",
                                                         "vec4(x, y)")));
    expect_color(0xff0000ff);
}

static void joins_a_geometry_shader_on_both_sides(void **state)
{
    GLuint pipeline = bind_pipeline(
        separable(GL_VERTEX_SHADER, VERTEX("out float a, b;", "a = 0; b = 1;")),
        separable(GL_FRAGMENT_SHADER, FRAGMENT("in float e, d;", "vec4(d, e, 0, 1)")));
    GLuint geometry = separable(
        GL_GEOMETRY_SHADER,
        "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;"
        "in gl_PerVertex { vec4 gl_Position; } gl_in[]; out gl_PerVertex { vec4 gl_Position; };"
        "in float b[], a[]; out float d, e;"
        "void main() { for (int i = 0; i < 3; i++) {"
        "    gl_Position = gl_in[i].gl_Position; d = a[i]; e = b[i]; EmitVertex(); } }");
    glUseProgramStages(pipeline, GL_GEOMETRY_SHADER_BIT, geometry);
    expect_color(0x00ff00ff);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, 0);
    expect_invalid(pipeline, "needs a vertex shader");
}

static void sends_uniforms_to_the_named_or_active_program(void **state)
{
    GLuint vertex = separable(GL_VERTEX_SHADER, VERTEX("uniform float u; out float v;", "v = u;"));
    GLuint fragment =
        separable(GL_FRAGMENT_SHADER, FRAGMENT("uniform mat2 m; in float v;", "vec4(v, m[0], 1)"));
    GLuint pipeline = bind_pipeline(vertex, fragment);
    glUniform1f(0, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glActiveShaderProgram(pipeline, vertex);
    glUniform1f(0, 1);
    expect_color(0xff0000ff);

    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    glProgramUniformMatrix2fv(fragment, 0, 1, GL_TRUE, (float[]){0, 0, 1, 0});
    glProgramUniform1f(vertex, 0, 0);
    glEndList();
    expect_color(0xff0000ff);
    glCallList(list);
    expect_color(0x0000ffff);
}

static void is_hidden_by_a_current_program(void **state)
{
    bind_pipeline(separable(GL_VERTEX_SHADER, VERTEX("", "")),
                  separable(GL_FRAGMENT_SHADER, FRAGMENT("", "vec4(1, 0, 0, 1)")));
    glUseProgram(link_sources((struct sources){"#version 410", VERTEX("", ""),
                                               .fragment = FRAGMENT("", "vec4(0, 1, 0, 1)")}));
    expect_color(0x00ff00ff);
    glUseProgram(0);
    expect_color(0xff0000ff);
}

static void follows_links_and_outlives_deletion(void **state)
{
    GLuint fragment = separable(GL_FRAGMENT_SHADER, FRAGMENT("", "vec4(1, 0, 0, 1)"));
    GLuint pipeline = bind_pipeline(separable(GL_VERTEX_SHADER, VERTEX("", "")), fragment);
    glAttachShader(fragment, test_compile_shader(GL_FRAGMENT_SHADER,
                                                 "#version 410\n" FRAGMENT("", "vec4(1)")));
    test_link_program(fragment);
    expect_color(0xffffffff);
    glAttachShader(fragment, glCreateShader(GL_FRAGMENT_SHADER));
    glLinkProgram(fragment);
    assert_false(program_parameter(fragment, GL_LINK_STATUS));
    glDeleteProgram(fragment);
    glClear(GL_COLOR_BUFFER_BIT);
    expect_color(0xffffffff);
    assert_true(glIsProgram(fragment));
    glDeleteProgramPipelines(1, &pipeline);
    assert_false(glIsProgram(fragment));
}

static void refuses_stages_that_cannot_run_together(void **state)
{
    GLuint pipeline = bind_pipeline(0, 0);
    expect_invalid(pipeline, "no program");
    struct sources both = {"#version 410", VERTEX("", ""), .fragment = FRAGMENT("", "vec4(1)")};
    glUseProgramStages(pipeline, GL_ALL_SHADER_BITS, link_sources(both));
    assert_gl_error(GL_INVALID_OPERATION);

    both.separable = true;
    GLuint program = link_sources(both);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, program);
    expect_invalid(pipeline, "not in use");
    glUseProgramStages(pipeline, GL_ALL_SHADER_BITS, program);
    expect_color(0xffffffff);
    glProgramParameteri(program, GL_PROGRAM_SEPARABLE, GL_FALSE);
    test_link_program(program);
    expect_invalid(pipeline, "no longer separable");

    expect_invalid(
        bind_pipeline(
            separable(GL_VERTEX_SHADER,
                      VERTEX("uniform sampler1D s;", "gl_Position.z = texture(s, 0).x;")),
            separable(GL_FRAGMENT_SHADER, FRAGMENT("uniform sampler2D s;", "texture(s, vec2(0))"))),
        "texture unit 0");
}

static void stays_separable_in_a_binary(void **state)
{
    GLuint source = separable(GL_FRAGMENT_SHADER, FRAGMENT("in float b;", "vec4(0, b, 0, 1)"));
    char binary[1024];
    GLsizei length;
    GLenum format;
    glGetProgramBinary(source, sizeof binary, &length, &format, binary);
    GLuint copy = glCreateProgram();
    glProgramBinary(copy, format, binary, length);
    assert_true(program_parameter(copy, GL_PROGRAM_SEPARABLE));
    bind_pipeline(separable(GL_VERTEX_SHADER, VERTEX("out float a, b;", "a = 0; b = 1;")), copy);
    expect_color(0x00ff00ff);
}

static void wants_exact_interfaces_in_es(void **state)
{
    struct sources vertex = {"#version 310 es",
                             "layout(location = 0) in vec4 p; out mediump float v;"
                             "void main() { gl_Position = p; v = 1.0; }",
                             .separable = true};
    struct sources fragment = {"#version 310 es\nprecision mediump float;",
                               .fragment = FRAGMENT("in float v;", "vec4(v)"), .separable = true};
    bind_pipeline(link_sources(vertex), link_sources(fragment));
    expect_color(0xffffffff);
    fragment.fragment = FRAGMENT("in lowp float v;", "vec4(v)");
    expect_invalid(bind_pipeline(link_sources(vertex), link_sources(fragment)), "`v'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(pairs_varyings_by_name_in_any_order),
        GL_TEST(pairs_varyings_by_location_and_in_part),
        GL_TEST(joins_a_geometry_shader_on_both_sides),
        GL_TEST(sends_uniforms_to_the_named_or_active_program),
        GL_TEST(is_hidden_by_a_current_program),
        GL_TEST(follows_links_and_outlives_deletion),
        GL_TEST(refuses_stages_that_cannot_run_together),
        GL_TEST(stays_separable_in_a_binary),
        GL_TEST_WITH(wants_exact_interfaces_in_es, .api = TEST_API_ES, .version = 31),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
