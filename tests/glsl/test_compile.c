/* What the compiler accepts, what it says of the rest, and text as people save it. */
#include "harness.h"

#include <stdlib.h>

static void preprocesses(void **state)
{
    static const struct verdict verdicts[] = {
        {VERTEX("#define F(a, b) (a * 10 + b)\n" ASSERTS("F(F(1, 2), (3)) == 123"))},
        {VERTEX("#define P(a, b) a ## b\n#define xy 7\n" ASSERTS("P(x, y) + P(, 1) == 8"))},
        {VERTEX("const int A = 1;\n#define A (A + B)\n#define B A\n" ASSERTS("A == 2"))},
        {VERTEX("const int F = 3;\n#define F(x) x\n" ASSERTS("F + F\n(1) == 4"))},
        {VERTEX("#if 0\n#bad '\n#elif 2 > 1 && !defined X\nint a;\n#else\n@\n#endif\nint b = a;")},
        {VERTEX("#if 0 && 1 / 0\n#endif\n#define L \\\n 2\n" ASSERTS("__LINE__ == 5 && L == 2"))},
        {VERTEX("#line 10 3\n" ASSERTS("__LINE__ == 11 && __FILE__ == 3"))},
        {VERTEX("#version 330\n#line 10\n" ASSERTS("__LINE__ == 10"))},
        {VERTEX("// a \\\nint a;\nint b = a;")},
        {VERTEX("#version 300 es\n// a \\\nint a;\nint b = a;"), "`a' is not declared"},
        {VERTEX("#version 100\n#if X\n#endif"), "`X' is not a macro"},
        {VERTEX("#if 1 / 0\n#endif"), "division by zero"},
        {VERTEX("#if 1\n"), "no #endif"},
        {VERTEX("#define F(x) x\nint a = F(1, 2);"), "takes 1 arguments, not 2"},
        {VERTEX("#define A 1\n#define A 2"), "defined differently"},
        {VERTEX("#define GL_mine"), "reserved"},
        {VERTEX("#error stop here"), "#error stop here"},
        {VERTEX("int a;\n#version 120"), "#version must come before"},
        {VERTEX("#version 470"), "440, 450, 460, 100, 300 es, 310 es, 320 es"},
        {VERTEX("#extension GL_none : require"), "`GL_none' is not supported"},
        {VERTEX("#version 300 es\n#define P(a, b) a ## b"), "`##' is not available"},
        {VERTEX("/* open"), "never ends"},
    };
    check_verdicts(verdicts, ARRAY_SIZE(verdicts));
}

static void folds_constants(void **state)
{
    static const struct verdict verdicts[] = {
        {VERTEX("#version 120\n" ASSERTS("(mat2(1, 2, 3, 4) * vec2(1, 10)).y == 42"))},
        {VERTEX("#version 120\n" ASSERTS("length(vec2(3, 4)) == 5 && exp2(3.0) == 8"))},
        {VERTEX("#version 130\n" ASSERTS("-8 >> 1 == -4 && 0xffffffffu / 2u == 0x7fffffffu"))},
        {VERTEX("#version 120\nstruct S { bool b; int i[2]; };"
                "const S s = S(true, int[](1, 2));" ASSERTS("s == S(true, s.i) && s.i[1] == 2"))},
        {VERTEX("#version 330\n" ASSERTS("floatBitsToUint(1.0) == 0x3f800000u"))},
        {VERTEX(ASSERTS("1 == 2")), "greater than zero"},
        {VERTEX("uniform int n; float a[n];"), "constant integer"},
    };
    check_verdicts(verdicts, ARRAY_SIZE(verdicts));
}

static void knows_what_each_version_has(void **state)
{
    static const struct verdict verdicts[] = {
        {VERTEX("float f = 1;"), "must be float, not int"},
        {VERTEX("#version 120\nfloat f = 1;")},
        {VERTEX("#version 300 es\nfloat f = 1;"), "must be float, not int"},
        {VERTEX("int uint, flat, layout;")},
        {VERTEX("#version 120\nuvec2 u;"),
         "needs GLSL 1.30 or #extension GL_EXT_gpu_shader4 (this is GLSL 1.20)"},
        {VERTEX("#version 120\nint i = 1 % 2;"), "`%' needs GLSL 1.30"},
        {VERTEX("int goto;"), "reserved word"},
        {VERTEX("#version 150\nout B { vec4 gl_Position; }; out gl_PerVertex { vec4 gl_Position; };"
                "void f() { gl_Position.x = 1.0; }"),
         "are reserved"},
        {VERTEX("float gl_FogParameters; float f = gl_Fog.end;"), "are reserved"},
        {VERTEX("#version 150\nvec4 v = gl_Vertex;"), "needs the compatibility profile"},
        {VERTEX("#version 150 compatibility\nvec4 v = gl_Vertex;")},
        {VERTEX("vec4 v = gl_FragCoord;"), "does not exist in a vertex shader"},
        {FRAGMENT("#version 100\nfloat f;"), "add `precision mediump float;'"},
        {FRAGMENT("#version 100\nvoid main() { dFdx(1.0); }"), "GL_OES_standard_derivatives"},
        {FRAGMENT("#version 100\n#extension GL_EXT_shader_texture_lod : require\n"
                  "uniform sampler2D s; void main() { texture2DLodEXT(s, vec2(0), 1.0); }")},
        {FRAGMENT("#version 300 es\nvoid main() { gl_FragColor = vec4(0); }"), "not available"},
        {VERTEX("#version 300 es\nfloat sin(int x);"), "is a built-in function"},
        {VERTEX("#version 300 es\nvec4 texture2D(sampler2D s, vec2 p) { return texture(s, p); }")},
        {VERTEX("#version 100\nint abs(int i) { return i; }")},
    };
    check_verdicts(verdicts, ARRAY_SIZE(verdicts));
}

static void reserves_the_words_of_each_version(void **state)
{
    static const struct verdict verdicts[] = {
        {VERTEX(
            "#version 300 es\nint image2DShadow, image1DArrayShadow, packed, row_major, precise;")},
        {VERTEX("#version 330\nint image2DShadow;"), "reserved word"},
        {VERTEX("#version 330\nint packed;"), "reserved word"},
        {VERTEX("#version 330\nint row_major;"), "reserved word"},
        {VERTEX(
            "#version 330\nlayout(packed, row_major) uniform B { mat2 m; }; int sample, buffer;")},
        {VERTEX("#version 450\nint packed, row_major;")},
        {VERTEX("#version 420\nint resource;"), "reserved word"},
        {VERTEX("#version 310 es\nint dmat2;"), "`dmat2' is not available"},
        {VERTEX("#version 300 es\nuniform highp sampler2DArrayShadow s;"
                "void main() { textureOffset(s, vec4(0), ivec2(0)); }"),
         "no overload"},
    };
    check_verdicts(verdicts, ARRAY_SIZE(verdicts));
}

static bool has_only_gather(const void *context, const char *name, bool es)
{
    return !strcmp(name, "GL_ARB_texture_gather");
}

static void sees_only_the_extensions_of_its_context(void **state)
{
    static const char text[] = "#version 330\n"
                               "#if !GL_ARB_texture_gather || defined GL_ARB_gpu_shader5\n"
                               "#error wrong macros\n"
                               "#endif\n"
                               "#extension GL_ARB_texture_gather : require\n"
                               "#extension GL_ARB_gpu_shader5 : enable\n"
                               "precise float f;";
    struct glsl_options options = {330, .has_extension = has_only_gather};
    struct glsl_shader *shader = glsl_compile(&options, IR_STAGE_VERTEX, text, strlen(text));
    const char *log = glsl_shader_log(shader);
    assert_null(strstr(log, "wrong macros"));
    assert_non_null(
        strstr(log, "0:6(12): warning: extension `GL_ARB_gpu_shader5' is not supported"));
    assert_non_null(strstr(log, "0:7(1): error: `precise' needs GLSL 4.00 (this is GLSL 3.30)"));
    glsl_shader_free(shader);
}

static void checks_types_and_qualifiers(void **state)
{
    static const struct verdict verdicts[] = {
        {VERTEX("vec3 v = vec3(1) * mat2(1);"), "`*' cannot be applied to vec3 and mat2"},
        {VERTEX("vec3 v = vec3(1, 2);"), "needs 3 components, not 2"},
        {VERTEX("float f = vec2(1).z;"), "does not select"},
        {VERTEX("float a[2]; float f = a[2];"), "index 2 is outside 0 to 1"},
        {VERTEX("uniform float u; void main() { u++; }"), "cannot write to a uniform"},
        {VERTEX("void main() { gl_Position.xx = vec2(0); }"), "repeats a component"},
        {VERTEX("float f = dot(1.0);"), "no overload of `dot' takes (float)"},
        {VERTEX("#version 120\nvoid f(int a, float b); void f(float a, int b);"
                "void main() { f(1, 1); }"),
         "more than one overload"},
        {VERTEX("void main() { discard; }"), "only be used in a fragment shader"},
        {VERTEX("#version 130\nvoid main() { switch (1) { case 1: case 1: break; } }"),
         "already has that case"},
        {FRAGMENT("#version 130\nin int i;"), "add `flat'"},
        {FRAGMENT("void main() { gl_FragColor = gl_FragData[0] = vec4(0); }"), "cannot write both"},
        {GEOMETRY("#version 150\nlayout(lines) in; in vec4 v[3];"), "has 3 vertices"},
        {VERTEX("#version 150\nuniform B { sampler2D s; };"), "cannot hold samplers"},
    };
    check_verdicts(verdicts, ARRAY_SIZE(verdicts));
}

static void reports_several_errors_with_carets(void **state)
{
    static const char text[] = "void main() {\n"
                               "\tfloat a = b;\n"
                               "    if (a > ) { a = 1.0; } else { a = 2.0; }\n"
                               "    a = a + c * 2.0; // caf\xe9\n"
                               "}\n"
                               "#line 100 7\n"
                               "flaot d;";
    struct glsl_shader *shader = glsl_compile(&test_options, IR_STAGE_VERTEX, text, strlen(text));
    assert_string_equal(glsl_shader_log(shader),
                        "0:2(12): error: `b' is not declared\n"
                        "\tfloat a = b;\n"
                        "\t          ^\n"
                        "0:3(13): error: syntax error: expected an expression, found `)'\n"
                        "    if (a > ) { a = 1.0; } else { a = 2.0; }\n"
                        "            ^\n"
                        "0:4(13): error: `c' is not declared\n"
                        "    a = a + c * 2.0; // caf?\n"
                        "            ^\n"
                        "7:101(1): error: `flaot' is not a type\n"
                        "flaot d;\n"
                        "^\n");
    glsl_shader_free(shader);
}

static void hash_code(const char *text, size_t length, uint64_t hash[2])
{
    struct glsl_shader *shader = glsl_compile(&test_options, IR_STAGE_VERTEX, text, length);
    assert_null(strstr(glsl_shader_log(shader), "error"));
    struct glsl_program *program = glsl_link(&(struct glsl_link_options){
        .shaders = (const struct glsl_shader *[]){shader}, .shader_count = 1});
    assert_true(program->linked);
    ir_hash(program->stages[IR_STAGE_VERTEX].ir, hash);
    glsl_program_free(program);
    glsl_shader_free(shader);
}

#define SAVED(start, end, comment, finish)                                           \
    start "#version 120" end "#define K \\" end " 1.5 // " comment end "/* " comment \
          " */ void main() { gl_Position = vec4(K, __LINE__, 0, 1); }" finish
#define SIZED(text)            \
    {                          \
        text, sizeof(text) - 1 \
    }

static void reads_text_as_people_save_it(void **state)
{
    static const struct {
        const char *text;
        size_t length;
    } forms[] = {
        SIZED(SAVED("", "\n", "plain", "\n")),
        SIZED(SAVED("", "\r\n", "plain", "\r\n")),
        SIZED(SAVED("", "\r", "plain", "")),
        SIZED(SAVED("\xef\xbb\xbf", "\n", "\xe6\x97\xa5\xe6\x9c\xac", "\x1a")),
        SIZED(SAVED("", "\n", "\xff\xfe\0\x01'\"@", "// no line end")),
        SIZED(SAVED("", "\n", "plain", "\0")),
    };
    uint64_t expected[2], actual[2];
    hash_code(forms[0].text, forms[0].length, expected);
    for (size_t i = 1; i < ARRAY_SIZE(forms); i++) {
        hash_code(forms[i].text, forms[i].length, actual);
        assert_memory_equal(actual, expected, sizeof expected);
    }
}

static void names_what_it_cannot_read(void **state)
{
    static const struct verdict verdicts[] = {
        {VERTEX("\xff\xfe#"), "UTF-16"},
        {VERTEX("float\xc2\xa0x;"), "no-break space"},
        {VERTEX("float caf\xc3\xa9;"), "may only appear in comments"},
    };
    check_verdicts(verdicts, ARRAY_SIZE(verdicts));
    struct glsl_shader *shader = glsl_compile(&test_options, IR_STAGE_VERTEX, "v\0o\0i\0d\0", 8);
    assert_non_null(strstr(glsl_shader_log(shader), "UTF-16"));
    glsl_shader_free(shader);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(preprocesses),
        cmocka_unit_test(folds_constants),
        cmocka_unit_test(knows_what_each_version_has),
        cmocka_unit_test(reserves_the_words_of_each_version),
        cmocka_unit_test(sees_only_the_extensions_of_its_context),
        cmocka_unit_test(checks_types_and_qualifiers),
        cmocka_unit_test(reports_several_errors_with_carets),
        cmocka_unit_test(reads_text_as_people_save_it),
        cmocka_unit_test(names_what_it_cannot_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
