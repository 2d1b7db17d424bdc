/* The linker's rules and limits for the stages and resources of OpenGL 4. */
#include "harness.h"

#define SHADER(stage, text)                     \
    {                                           \
        IR_STAGE_##stage, "#version 440\n" text \
    }
#define MAIN "void main() {}"
#define PLAIN_VERTEX SHADER(VERTEX, MAIN)
#define GROUP_OF_ONE(declarations, code) \
    SHADER(COMPUTE, "layout(local_size_x = 1) in;" declarations "void main() {" code "}")
#define ON_QUADS(text) SHADER(TESS_EVALUATION, "layout(quads) in;" text)

struct refusal {
    struct test_shader shaders[MAX_SHADERS];
    const char *message;
    struct glsl_link_options options;
};

static void expect_refusals(const struct refusal *cases, size_t count)
{
    char log[4096];
    for (size_t i = 0; i < count; i++) {
        struct glsl_program *program = build_program(cases[i].shaders, &cases[i].options, log);
        if (!program || program->linked || !strstr(log, cases[i].message))
            fail_msg("expected: %s\ngot: %s", cases[i].message, log);
        glsl_program_free(program);
    }
}

static void refuses_stages_that_are_incomplete(void **state)
{
    static const struct refusal cases[] = {
        {{PLAIN_VERTEX, GROUP_OF_ONE("", "")}, "compute shader cannot be linked with a vertex"},
        {{SHADER(COMPUTE, MAIN)}, "does not declare a local size"},
        {{GROUP_OF_ONE("", ""), SHADER(COMPUTE, "layout(local_size_x = 2) in;")},
         "each differently"},
        {{ON_QUADS(MAIN)}, "needs a vertex shader"},
        {{PLAIN_VERTEX, SHADER(TESS_CONTROL, MAIN)}, "a count of vertices"},
        {{PLAIN_VERTEX, ON_QUADS("layout(cw) in;" MAIN), ON_QUADS("layout(ccw) in;")},
         "a vertex order"},
        {{PLAIN_VERTEX, SHADER(TESS_CONTROL, "layout(vertices = 3) out;" MAIN),
          SHADER(TESS_CONTROL, "out float a[4];")},
         "`a' has 4 vertices"},
        {{PLAIN_VERTEX,
          SHADER(GEOMETRY, "layout(points) in; layout(line_strip, max_vertices = 1) out;"
                           "void main() { EmitStreamVertex(1); }")},
         "must put out points"},
    };
    expect_refusals(cases, ARRAY_SIZE(cases));
}

static void refuses_varyings_that_clash(void **state)
{
    static const struct refusal cases[] = {
        {{SHADER(VERTEX,
                 "layout(location = 1) out dvec3 a; layout(location = 2) out float b;" MAIN)},
         "`b' shares location 2"},
        {{SHADER(VERTEX, "layout(location = 1) out vec2 a;"
                         "layout(location = 1, component = 2) flat out int b;" MAIN)},
         "another type"},
        {{SHADER(VERTEX, "layout(location = 31) out mat2 a;" MAIN)}, "does not fit"},
        {{SHADER(VERTEX, "layout(location = 1) out vec2 a;" MAIN),
          SHADER(FRAGMENT, "layout(location = 1) in vec3 b;" MAIN)},
         "`b' has different types"},
        {{SHADER(VERTEX, "layout(location = 1) out vec4 a[2];" MAIN),
          SHADER(FRAGMENT, "layout(location = 2) in vec4 b; out vec4 c; void main() { c = b; }")},
         "`b', which is not an output"},
        {{PLAIN_VERTEX,
          SHADER(TESS_CONTROL, "layout(vertices = 3) out; patch out float a[3];" MAIN),
          ON_QUADS("in float a[];" MAIN)},
         "`patch' qualifiers"},
        {{SHADER(VERTEX, "out dvec4 a[17]; void main() { a[0].x = 1; }")},
         "limit of 128 components",
         {.separable = true}},
    };
    expect_refusals(cases, ARRAY_SIZE(cases));
}

static void refuses_resources_that_clash_or_pass_a_limit(void **state)
{
    static const struct refusal cases[] = {
        {{SHADER(VERTEX, "layout(location = 3) uniform mat4 a[2];" MAIN),
          SHADER(FRAGMENT, "layout(location = 4) uniform float b;" MAIN)},
         "`b' shares location 4"},
        {{SHADER(VERTEX, "layout(binding = 1) uniform atomic_uint a[2];" MAIN),
          SHADER(FRAGMENT, "layout(binding = 1, offset = 4) uniform atomic_uint b;" MAIN)},
         "`b' overlaps"},
        {{SHADER(VERTEX, "layout(r32f) uniform image2D i;" MAIN),
          SHADER(FRAGMENT, "layout(rgba8) uniform image2D i;" MAIN)},
         "`i' with different qualifiers"},
        {{GROUP_OF_ONE("shared vec4 a[4096]; shared int b;", "a[0].x = b;")}, "shared memory"},
        {{GROUP_OF_ONE("buffer B { int i; } b[17];", "b[0].i = 1;")}, "16 storage blocks"},
        {{GROUP_OF_ONE("uniform B { int i; } b[4][4]; shared int s;", "s = b[0][0].i;")},
         "15 uniform blocks"},
        {{GROUP_OF_ONE("subroutine void F(); subroutine uniform F f;", "f();")},
         "no subroutine has"},
        {{GROUP_OF_ONE(
             "subroutine void F(); subroutine uniform F f; subroutine(F) void g() { f(); }", "")},
         "no recursion"},
    };
    expect_refusals(cases, ARRAY_SIZE(cases));
}

static void refuses_feedback_that_cannot_be_laid_out(void **state)
{
    static const char *const names[] = {"a", "b"};
    static const struct refusal cases[] = {
        {{PLAIN_VERTEX, SHADER(GEOMETRY, "layout(points) in; layout(points, max_vertices = 1) out;"
                                         "out float a; layout(stream = 1) out float b;" MAIN)},
         "another stream",
         {.feedback_varyings = names, .feedback_count = 2}},
        {{SHADER(VERTEX, "layout(xfb_offset = 0) out vec2 a;" MAIN),
          SHADER(VERTEX, "layout(xfb_offset = 4) out float b;")},
         "`b' overlaps"},
        {{SHADER(VERTEX, "layout(xfb_offset = 0) out vec2 a;" MAIN),
          SHADER(VERTEX, "layout(xfb_stride = 4) out;")},
         "stride of feedback buffer 0 is 4"},
    };
    expect_refusals(cases, ARRAY_SIZE(cases));
}

static void records_where_the_layouts_say(void **state)
{
    const struct test_shader shaders[MAX_SHADERS] = {
        SHADER(VERTEX, "layout(xfb_buffer = 1, xfb_offset = 8) out B { float f; double d; } b[2];"
                       "layout(xfb_buffer = 3, xfb_stride = 32) out float unrecorded;" MAIN)};
    struct glsl_program *program = link_shaders(shaders, NULL);
    assert_memory_equal(program->feedback.strides, ((uint32_t[]){0, 24, 24, 0}), 16);
    const struct glsl_resource *last = &program->resources[GLSL_FEEDBACK_VARYINGS].items[3];
    assert_string_equal(last->name, "B[1].d");
    assert_int_equal(last->offset, 16);
    assert_int_equal(program->resources[GLSL_FEEDBACK_BUFFERS].items[last->buffer].binding, 2);
    glsl_program_free(program);
}

static void reads_wide_attributes_from_two_inputs(void **state)
{
    const struct test_shader shaders[MAX_SHADERS] = {
        SHADER(VERTEX, "layout(location = 14) in dmat2x3 m;"
                       "void main() { gl_Position = vec4(m[1].yz, 0, 1); }")};
    struct glsl_program *program = link_shaders(shaders, NULL);
    struct ir_usage usage;
    ir_gather_usage(program->stages[IR_STAGE_VERTEX].ir, &usage);
    assert_int_equal(usage.inputs[SHADER_INPUT_GENERIC0 + 15], 0xc);
    assert_int_equal(usage.inputs[SHADER_INPUT_UPPER0 + 15], 0x3);
    glsl_program_free(program);
}

static void matches_block_members_once_they_have_sizes(void **state)
{
    const struct test_shader shaders[MAX_SHADERS] = {
        SHADER(VERTEX, "out B { float a[], b; }; void main() { a[1] = b = 1.0; }"),
        SHADER(FRAGMENT, "in B { float a[2], b; }; out float c; void main() { c = b; }")};
    struct glsl_program *program = link_shaders(shaders, NULL);
    assert_true(program->linked);
    glsl_program_free(program);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refuses_stages_that_are_incomplete),
        cmocka_unit_test(refuses_varyings_that_clash),
        cmocka_unit_test(refuses_resources_that_clash_or_pass_a_limit),
        cmocka_unit_test(refuses_feedback_that_cannot_be_laid_out),
        cmocka_unit_test(matches_block_members_once_they_have_sizes),
        cmocka_unit_test(records_where_the_layouts_say),
        cmocka_unit_test(reads_wide_attributes_from_two_inputs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
