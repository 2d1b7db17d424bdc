/* Each leniency of the language gives its warning, and under INDIUM_STRICT=1 an error. */
#include "harness.h"

#include "u_leniency.h"

#include <stdlib.h>

#define ES_100 "#version 100\nprecision mediump float;\n"
#define ES_300 "#version 300 es\nprecision mediump float;\n"
#define GL_330 "#version 330\n"

static const struct sloppy_shader {
    enum leniency leniency;
    struct test_shader shader; /* lacks only main */
} shaders[] = {
    {LENIENCY_FILE_MARK, VERTEX("\xef\xbb\xbf#version 120\n")},
    {LENIENCY_FILE_MARK, VERTEX("int a;\x1a")},
    {LENIENCY_LINE_CONTINUATION, VERTEX(GL_330 "#define A 1 + \\\n 2\n")},
    {LENIENCY_LATE_VERSION, VERTEX("\n#version 300 es\n")},
    {LENIENCY_LATE_VERSION, VERTEX("/* a */ #version 310 es\n")},
    {LENIENCY_LATE_EXTENSION, VERTEX("int a;\n#extension GL_EXT_texture_array : enable\n")},
    {LENIENCY_TEXT_AFTER_DIRECTIVE, VERTEX("#ifdef A\n#else A\n#endif\n")},
    {LENIENCY_TEXT_AFTER_DIRECTIVE, VERTEX("#ifdef A\n#endif A\n")},
    {LENIENCY_TOKEN_PASTING, VERTEX("#define JOIN(a, b) a##b\n")},
    {LENIENCY_UNDEFINED_BUILT_IN_MACRO, VERTEX("#undef __VERSION__\n")},
    {LENIENCY_FLOAT_SUFFIX, VERTEX(ES_100 "float f = 1.0f;")},
    {LENIENCY_FLOAT_SUFFIX, VERTEX("float f = 1e3F;")},
    {LENIENCY_UNSIGNED_SUFFIX, VERTEX("#version 120\nfloat f = 3u;")},
    {LENIENCY_EMPTY_DECLARATION, VERTEX(ES_300 "void f() {};")},
    {LENIENCY_RESERVED_PARAMETER_NAME,
     FRAGMENT(
         "void f(out vec4 gl_FragColor, vec2 gl_FragCoord) { gl_FragColor = gl_FragCoord.xyxy; }"
         "void g() { f(gl_FragColor, gl_FragCoord.zw); }")},
    {LENIENCY_REPEATED_STRUCTURE,
     VERTEX(GL_330 "struct S { int a; } s; struct S { int a; }; S t = s;")},
    {LENIENCY_STRUCTURE_IN_BLOCK, VERTEX("#extension GL_ARB_uniform_buffer_object : "
                                         "require\nuniform B { struct S { int a; } s; };")},
    {LENIENCY_BLOCK_NAME_REUSED, VERTEX(ES_300 "uniform Light { vec3 color; } Light;")},
    {LENIENCY_EARLY_LAYOUT, VERTEX(GL_330 "layout(location = 1) out B { float f; };")},
    {LENIENCY_EARLY_LAYOUT, VERTEX(GL_330 "out B { layout(location = 1) float f; };")},
    {LENIENCY_EARLY_LAYOUT,
     VERTEX("#version 430\nlayout(std430) buffer B { layout(offset = 8) int i; };")},
    {LENIENCY_EARLY_LAYOUT, FRAGMENT(GL_330 "layout(early_fragment_tests) in;")},
    {LENIENCY_PARENTHESIZED_LAYOUT, VERTEX(GL_330 "layout(location = (1)) in vec4 a;")},
    {LENIENCY_ARRAY_TYPE, VERTEX("float[2] a;")},
    {LENIENCY_ARRAY_IN_VALUE, VERTEX(ES_100 "struct S { int a[2]; } s, t; void f() { s = t; }")},
    {LENIENCY_VOID_PRECISION, VERTEX(ES_100 "highp void f() {}")},
    {LENIENCY_OPAQUE_PRECISION, VERTEX(GL_330 "uniform lowp sampler2D s;")},
    {LENIENCY_PARAMETER_PRECISION, VERTEX(ES_300 "void f(highp int a); void f(lowp int a) {}")},
    {LENIENCY_PARTLY_CONSTANT_CHOICE,
     VERTEX("uniform int u; const int n = true ? 2 : u; int a[n];")},
    {LENIENCY_OPAQUE_SEQUENCE,
     VERTEX("uniform sampler2D s; void f() { texture2D((1, s), vec2(0)); }")},
    {LENIENCY_INTEGER_ATTRIBUTE, VERTEX("#version 120\nattribute ivec4 bones;")},
    {LENIENCY_SMOOTH_INTEGER_OUTPUT, VERTEX(ES_300 "out int id;")},
    {LENIENCY_INDEXED_OUTPUT, FRAGMENT(ES_300 "out vec4 c[2]; void f(int i) { c[i] = vec4(0); }")},
    {LENIENCY_INVARIANT_FRAGMENTS, FRAGMENT(ES_300 "invariant gl_FragCoord;")},
    {LENIENCY_INVARIANT_FRAGMENTS, FRAGMENT(GL_330 "#pragma STDGL invariant(all)\n")},
    {LENIENCY_EARLY_BUILT_IN, VERTEX(ES_100 "int i = clamp(abs(-1), 0, max(1, 2));")},
    {LENIENCY_EARLY_BUILT_IN, VERTEX("#version 120\nfloat f = determinant(mat2(1));")},
    {LENIENCY_EARLY_BUILT_IN, FRAGMENT("vec2 v = gl_PointCoord;")},
    {LENIENCY_REMOVED_TEXTURE_FUNCTION,
     FRAGMENT(ES_300 "uniform sampler2D s; void f() { texture2D(s, vec2(0)); texture2DLod(s, "
                     "vec2(0), 0.0); }")},
};

static void check(enum leniency leniency, enum ir_stage stage, const char *text)
{
    struct glsl_shader *shader = glsl_compile(&test_options, stage, text, strlen(text));
    const char *log = glsl_shader_log(shader);
    bool as_expected = leniencies_refused()
                           ? !glsl_shader_compiled(shader) && strstr(log, "error")
                           : glsl_shader_compiled(shader) && strstr(log, leniency_text(leniency));
    if (!as_expected)
        fail_msg("%s\ngot: %s", text, log);
    glsl_shader_free(shader);
}

static void warns_or_refuses(void **state)
{
    for (const struct sloppy_shader *row = shaders; row < shaders + ARRAY_SIZE(shaders); row++) {
        struct text text = {0};
        text_add(&text, "%s void main() {}", row->shader.text);
        check(row->leniency, row->shader.stage, text.data);
        free(text.data);
    }
    check(LENIENCY_EMPTY_SHADER, IR_STAGE_VERTEX, GL_330 "// nothing");
}

static void says_nothing_of_their_valid_relatives(void **state)
{
    static const struct test_shader valid[] = {
        VERTEX(GL_330 "// C:\\\n/* \\\n */ float f = 1.0f;"),
        VERTEX(" # version 300 es\n#define A \\\n 1u\nflat out uint id;"),
        VERTEX("#version 460\nvoid f() {};"),
        VERTEX("#version 120\nfloat f = max(1.0, 2);"),
        VERTEX("#ifdef A\n#else // A\n#endif /* A */\nint a;"),
    };
    for (size_t i = 0; i < ARRAY_SIZE(valid); i++) {
        struct glsl_shader *shader =
            glsl_compile(&test_options, valid[i].stage, valid[i].text, strlen(valid[i].text));
        assert_string_equal(glsl_shader_log(shader), "");
        glsl_shader_free(shader);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(warns_or_refuses),
        cmocka_unit_test(says_nothing_of_their_valid_relatives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
