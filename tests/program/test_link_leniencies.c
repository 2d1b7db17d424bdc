/* What links and draws with a warning, and is refused when this runs with INDIUM_STRICT=1. */
#include "programs.h"

#include <stdlib.h>

#define VERTEX(declarations, code) declarations "void main() { gl_Position = vec4(0);" code "}"
#define FRAGMENT(declarations, code) "out mediump vec4 c;" declarations "void main() {" code "}"
#define OLD_FRAGMENT(declarations, code) \
    declarations "void main() { gl_FragColor = vec4(0);" code "}"
#define PLAIN_VERTEX VERTEX("", "")

static bool is_strict(void)
{
    return getenv("INDIUM_STRICT");
}

struct link_case {
    struct sources sources;
    const char *message;
};

static void expect_link(const struct link_case *link, bool links)
{
    GLuint program = attach_sources(link->sources);
    glLinkProgram(program);
    const char *log = program_log(program);
    if (program_parameter(program, GL_LINK_STATUS) != links || !strstr(log, link->message) ||
        !strstr(log, links ? "warning" : "error"))
        fail_msg("expected: %s\ngot: %s", link->message, log);
    glDeleteProgram(program);
}

static void links_what_programs_ship(void **state)
{
    static const struct link_case cases[] = {
        {{"#version 330", PLAIN_VERTEX, .fragment = FRAGMENT("in vec4 v;", "c = v;")},
         "`v': the input has no output"},
        {{"#version 330", PLAIN_VERTEX,
          .fragment = FRAGMENT("in B { vec4 v; };", "vec4 dead = v; c = vec4(1);")},
         "`B': the input has no output"},
        {{"#version 300 es", PLAIN_VERTEX,
          .fragment = FRAGMENT("in lowp vec4 v; lowp vec4 f() { return v; }", "c = vec4(1);")},
         "`v': the input has no output"},
        {{"#version 120", VERTEX("varying vec4 v;", ""),
          .fragment = OLD_FRAGMENT("varying vec4 v; uniform bool b;", "vec4 x; if (b) x = v;")},
         "`v': the input has no output"},
        {{"#version 330", VERTEX("out vec4 v;", "v = vec4(1);"),
          .fragment = FRAGMENT("centroid in vec4 v;", "c = v;")},
         "says `centroid'"},
        {{"#version 330", VERTEX("struct A { vec4 m; }; out A v;", "v.m = vec4(1);"),
          .fragment = FRAGMENT("struct B { vec4 m; }; in B v;", "c = v.m;")},
         "structure different names"},
        {{"#version 100", VERTEX("uniform highp float u;", ""),
          .fragment = OLD_FRAGMENT("uniform lowp float u;", "gl_FragColor.x = u;")},
         "another precision"},
        {{"#version 300 es", VERTEX("uniform B { highp float u; };", "gl_Position.x = u;"),
          .fragment = FRAGMENT("uniform B { lowp float u; };", "c = vec4(u);")},
         "members different precisions"},
        {{"#version 330", PLAIN_VERTEX, .separable = true}, "does not redeclare it"},
        {{"#version 330", PLAIN_VERTEX,
          .geometry = "layout(points) in; layout(points, max_vertices = 256) out; out vec4 v;"
                      "void main() { v = gl_Position = vec4(1); EmitVertex(); }",
          .fragment = FRAGMENT("in vec4 v;", "c = v;")},
         "TOTAL_OUTPUT_COMPONENTS"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
        expect_link(&cases[i], !is_strict());
}

static void refuses_them_in_live_code(void **state)
{
    static const struct link_case cases[] = {
        {{"#version 330", PLAIN_VERTEX, .fragment = FRAGMENT("in B { vec4 v; };", "c = v;")},
         "`B', which is not an output"},
        {{"#version 300 es", PLAIN_VERTEX, .fragment = FRAGMENT("in lowp vec4 v;", "c = v;")},
         "`v', which is not an output"},
        {{"#version 120", VERTEX("varying vec4 v;", ""),
          .fragment = OLD_FRAGMENT("varying vec4 v;", "gl_FragColor = v;")},
         "`v', which is never written"},
        {{"#version 100", VERTEX("uniform highp float u;", "gl_Position.x = u;"),
          .fragment = OLD_FRAGMENT("uniform lowp float u;", "gl_FragColor.x = u;")},
         "different precisions"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
        expect_link(&cases[i], false);
}

/* Draws with every sampler on unit 0, which holds a green texture. */
static void draw_with_samplers(const char *fragment, bool draws)
{
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, "\0\xff\0\xff");
    glClear(GL_COLOR_BUFFER_BIT);
    GLuint program = test_use_program(
        "#version 330\nin vec4 position; void main() { gl_Position = position; }", fragment);
    test_draw_rect(-1, -1, 1, 1, 0);
    assert_gl_error(draws ? GL_NO_ERROR : GL_INVALID_OPERATION);
    assert_pixel(1, 1, draws ? 0x00ff00ff : 0);
    glValidateProgram(program);
    assert_int_equal(program_parameter(program, GL_VALIDATE_STATUS), draws);
    assert_non_null(strstr(program_log(program), draws ? "warning" : "texture unit 0"));
}

#define SAMPLING(type, code)                                                              \
    "#version 330\n" FRAGMENT("uniform sampler2D a; uniform " type " b; uniform bool k;", \
                              "c = texture(a, vec2(0));" code)

static void draws_beside_a_sampler_that_nothing_reads(void **state)
{
    draw_with_samplers(SAMPLING("sampler3D", "vec4 x; if (k) x = texture(b, c.xyz);"),
                       !is_strict());
    draw_with_samplers(SAMPLING("sampler3D", "if (k) c = texture(b, c.xyz);"), false);
}

static void draws_with_two_views_of_one_texture(void **state)
{
    draw_with_samplers(SAMPLING("sampler2DShadow", "if (k) c.x = texture(b, c.xyz);"),
                       !is_strict());
    draw_with_samplers(SAMPLING("isampler2D", "if (k) c += texture(b, c.xy);"), !is_strict());
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(links_what_programs_ship),
        GL_TEST(refuses_them_in_live_code),
        GL_TEST(draws_beside_a_sampler_that_nothing_reads),
        GL_TEST(draws_with_two_views_of_one_texture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
