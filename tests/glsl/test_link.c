/* What the linker refuses, and what it tells of a program. */
#include "samples.h"

#define WRITES_POSITION "void main() { gl_Position = vec4(0); }"

static void refuses_shaders_that_do_not_fit_together(void **state)
{
    static const struct {
        struct test_shader shaders[MAX_SHADERS];
        const char *message;
    } cases[] = {
        {{VERTEX("void f() {}")}, "no `main'"},
        {{VERTEX("void main() {}")}, "does not write gl_Position"},
        {{VERTEX(WRITES_POSITION), VERTEX(WRITES_POSITION)}, "more than one shader defines"},
        {{VERTEX("vec4 f(); void main() { gl_Position = f(); }")}, "`f', which has no definition"},
        {{VERTEX("void g(); void f() { g(); }" WRITES_POSITION),
          VERTEX("void f(); void g() { f(); }")},
         "no recursion"},
        {{VERTEX("uniform int u;" WRITES_POSITION), FRAGMENT("uniform float u; void main() {}")},
         "`u' with different types"},
        {{VERTEX(WRITES_POSITION), FRAGMENT("varying vec4 v; void main() { gl_FragColor = v; }")},
         "`v', which is not an output"},
        {{VERTEX("#version 130\nflat out vec4 v;" WRITES_POSITION),
          FRAGMENT("#version 130\nin vec4 v; void main() {}")},
         "different interpolation"},
        {{VERTEX("#version 100\n" WRITES_POSITION), FRAGMENT("void main() {}")},
         "cannot be linked"},
        {{VERTEX(WRITES_POSITION), GEOMETRY("#version 150\nlayout(points) in; void main() {}")},
         "an output primitive"},
        {{VERTEX("attribute mat4 a, b, c, d, e; void main() { gl_Position = (a*b*c*d*e)[0]; }")},
         "no location is left for attribute `e'"},
        {{VERTEX("#version 300 es\nlayout(location = 1) in vec4 a, b;" WRITES_POSITION)},
         "`b' shares its location"},
        {{VERTEX("uniform vec4 u[4097]; void main() { gl_Position = u[4096]; }")},
         "uniform components"},
    };
    char log[4096];
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct glsl_program *program = build_program(cases[i].shaders, NULL, log);
        if (!program || program->linked || !strstr(log, cases[i].message))
            fail_msg("expected: %s\ngot: %s", cases[i].message, log);
        assert_null(program->stages[IR_STAGE_VERTEX].ir);
        glsl_program_free(program);
    }
}

static void links_the_samples(void **state)
{
    for (unsigned i = 0; i < sample_program_count; i++) {
        struct glsl_program *program = link_shaders(sample_programs[i], NULL);
        assert_non_null(program->stages[sample_programs[i][0].stage].ir);
        glsl_program_free(program);
    }
}

static const struct glsl_resource *uniform_named(const struct glsl_program *program,
                                                 const char *name)
{
    for (uint32_t i = 0; i < program->resources[GLSL_UNIFORMS].count; i++) {
        if (!strcmp(program->resources[GLSL_UNIFORMS].items[i].name, name))
            return &program->resources[GLSL_UNIFORMS].items[i];
    }
    return NULL;
}

static void lists_active_uniforms_with_their_values(void **state)
{
    const struct test_shader shaders[MAX_SHADERS] = {
        FRAGMENT("#version 120\n"
                 "struct S { sampler2D t; vec2 v[2]; };"
                 "uniform S s[2]; uniform float unused, dead; uniform ivec2 given = ivec2(3, 4);"
                 "void main() { gl_FragColor = texture2D(s[1].t, s[0].v[1] + given) + gl_Fog.color;"
                 "    if (false) gl_FragColor.x = dead; }")};
    struct glsl_program *program = link_shaders(shaders, NULL);
    const struct glsl_stage *stage = &program->stages[IR_STAGE_FRAGMENT];
    assert_null(uniform_named(program, "unused"));
    assert_null(uniform_named(program, "dead"));
    assert_int_equal(uniform_named(program, "s[1].v")->size, 2);
    assert_int_equal(program->initial_values[uniform_named(program, "given")->offset / 4 + 1], 4);
    assert_true(uniform_named(program, "gl_Fog.color")->built_in);
    assert_int_equal(stage->sampler_count, 1);
    assert_int_equal(stage->samplers[0].offset, uniform_named(program, "s[1].t")->offset);
    assert_int_equal(stage->state_count, 1);
    assert_int_equal(stage->state[0].kind, SHADER_STATE_FOG_COLOR);
    assert_true(stage->writes_frag_color);
    glsl_program_free(program);
}

/* The example in ARB_uniform_buffer_object. */
static void lays_out_blocks_as_std140(void **state)
{
    const struct test_shader shaders[MAX_SHADERS] = {
        VERTEX("#version 140\n"
               "struct F { int d; bvec2 e; };"
               "struct O { uvec3 j; vec2 k; float l[2]; vec2 m; mat3 n[2]; };"
               "layout(std140) uniform Example {"
               "    float a; vec2 b; vec3 c; F f; float g; float h[2]; mat2x3 i; O o[2];"
               "    layout(row_major) mat2x3 r; };" WRITES_POSITION)};
    static const struct {
        const char *name;
        uint32_t offset;
    } members[] = {{"a", 0},        {"b", 8},        {"c", 16},       {"f.d", 32},
                   {"f.e", 40},     {"g", 48},       {"h", 64},       {"i", 96},
                   {"o[0].j", 128}, {"o[0].k", 144}, {"o[0].l", 160}, {"o[0].m", 192},
                   {"o[0].n", 208}, {"o[1].j", 304}, {"o[1].n", 384}, {"r", 480}};
    struct glsl_program *program = link_shaders(shaders, NULL);
    for (size_t i = 0; i < ARRAY_SIZE(members); i++)
        assert_int_equal(uniform_named(program, members[i].name)->offset, members[i].offset);
    assert_int_equal(uniform_named(program, "o[0].n")->array_stride, 48);
    assert_true(uniform_named(program, "r")->row_major);
    assert_int_equal(program->resources[GLSL_UNIFORM_BLOCKS].items[0].size, 480 + 3 * 16);
    glsl_program_free(program);
}

static void places_attributes_around_the_chosen_ones(void **state)
{
    const struct test_shader shaders[MAX_SHADERS] = {
        VERTEX("#version 330 compatibility\n"
               "in vec4 free, bound, unused; in mat2 wide; layout(location = 1) in vec4 laid;"
               "void main() { gl_Position = gl_Vertex + laid + bound + free + vec4(wide); }")};
    const struct glsl_binding bindings[] = {{"bound", 3}, {"laid", 9}};
    struct glsl_program *program = link_shaders(
        shaders, &(struct glsl_link_options){.attributes = bindings, .attribute_count = 2});
    static const int locations[] = {2, 3, 4, 1, -1};
    assert_int_equal(program->resources[GLSL_INPUTS].count, ARRAY_SIZE(locations));
    for (size_t i = 0; i < ARRAY_SIZE(locations); i++)
        assert_int_equal(program->resources[GLSL_INPUTS].items[i].location, locations[i]);
    struct ir_usage usage;
    ir_gather_usage(program->stages[IR_STAGE_VERTEX].ir, &usage);
    assert_int_equal(usage.inputs[SHADER_INPUT_GENERIC0], 0);
    assert_int_equal(usage.inputs[SHADER_INPUT_GENERIC0 + 5], 0x3);
    glsl_program_free(program);
}

static void records_parts_of_outputs(void **state)
{
    const struct test_shader shaders[MAX_SHADERS] = {
        VERTEX("#version 150\n"
               "out vec2 v[3]; out Block { float f; vec3 g; } instance;"
               "void main() { v[2] = vec2(1); instance.g = vec3(2); gl_Position = vec4(3); }")};
    const char *names[] = {"v[2]", "Block.g", "gl_Position", "v"};
    struct glsl_link_options options = {.feedback_varyings = names, .feedback_count = 3};
    struct glsl_program *program = link_shaders(shaders, &options);
    assert_int_equal(program->feedback.strides[0], 4 * (2 + 3 + 4));
    struct ir_usage usage;
    ir_gather_usage(program->stages[IR_STAGE_VERTEX].ir, &usage);
    for (uint32_t i = 0; i < program->feedback.component_count; i++) {
        unsigned location = program->feedback.components[i].location;
        assert_true(usage.outputs[location / 4] & BIT(location % 4));
    }
    glsl_program_free(program);

    char log[4096];
    options.feedback_count = 4;
    glsl_program_free(build_program(shaders, &options, log));
    assert_non_null(strstr(log, "records `v' twice"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refuses_shaders_that_do_not_fit_together),
        cmocka_unit_test(links_the_samples),
        cmocka_unit_test(lists_active_uniforms_with_their_values),
        cmocka_unit_test(lays_out_blocks_as_std140),
        cmocka_unit_test(places_attributes_around_the_chosen_ones),
        cmocka_unit_test(records_parts_of_outputs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
