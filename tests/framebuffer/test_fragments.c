/* Shading by sample, blending by buffer and by the advanced equations, and draws that sample their
 * own target. */
#include "gl_test.h"

#include <stdio.h>

/* `v` is the window position, in a viewport of TEST_SIZE. */
static void use_shader(const char *declarations, const char *body)
{
    char source[1024];
    snprintf(source, sizeof source,
             "#version 330\n"
             "#extension GL_ARB_gpu_shader5 : require\n"
             "#extension GL_ARB_post_depth_coverage : require\n"
             "#extension GL_ARB_sample_shading : require\n"
             "#extension GL_KHR_blend_equation_advanced : require\n"
             "%s layout(location = 0) out vec4 color; void main() { %s }",
             declarations, body);
    test_use_program("#version 330\nin vec4 position; out vec2 v;\n"
                     "void main() { gl_Position = position; v = position.xy * 32 + 32; }",
                     source);
}

static void fill(void)
{
    test_draw_rect(-1, -1, 1, 1, 0);
}

/* The rectangle's right edge runs through the middle of column 32, which leaves it samples 0 and 2
 * of 4. */
static void fill_left(float z)
{
    test_draw_rect(-1, -1, 1.0f / TEST_SIZE, 1, z);
}

static void inputs_follow_the_sample(void **state)
{
    use_shader("in vec2 v;",
               "vec2 place = floor(gl_FragCoord.xy) + gl_SamplePosition;"
               "color = vec4(distance(v, place) < 0.001, gl_FragCoord.xy == place,"
               "    gl_SampleMaskIn[0] == 1 << gl_SampleID, gl_SampleID == gl_NumSamples - 1);");
    fill();
    GLint samples;
    glGetIntegerv(GL_SAMPLES, &samples);
    assert_rect_near(0, 0, TEST_SIZE, TEST_SIZE, 0xffffff00 | 255 / (samples ? samples : 1), 1);
}

static void positions_are_those_that_gl_reports(void **state)
{
    GLint samples;
    glGetIntegerv(GL_SAMPLES, &samples);
    for (int i = 0; i < samples; i++) {
        char body[512];
        float at[2];
        glGetMultisamplefv(GL_SAMPLE_POSITION, i, at);
        snprintf(body, sizeof body,
                 "vec2 at = vec2(%g, %g), place = floor(v) + at;"
                 "color = vec4(distance(interpolateAtSample(v, %d), place) < 0.001,"
                 "    distance(interpolateAtOffset(v, at - 0.5), place) < 0.001, 0, 1);",
                 at[0], at[1], i);
        use_shader("in vec2 v;", body);
        fill();
        assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0xffff00ff);
    }
}

static void state_asks_for_samples_only_while_multisampling(void **state)
{
    use_shader("in vec2 v;", "color = vec4(fract(v.x) < 0.25);");
    glEnable(GL_SAMPLE_SHADING);
    glMinSampleShading(0.25f);
    fill();
    assert_pixel(9, 9, 0);
    glMinSampleShading(7);
    fill();
    assert_pixel_near(9, 9, 0x40404040, 1);
    glDisable(GL_MULTISAMPLE);
    fill();
    assert_pixel(9, 9, 0);
    float value;
    glGetFloatv(GL_MIN_SAMPLE_SHADING_VALUE, &value);
    assert_true(value == 1);
}

static void each_sample_has_its_own_tests_and_mask(void **state)
{
    GLuint query, passed;
    use_shader("", "if (gl_SampleID == 0) discard;"
                   "gl_SampleMask[0] = gl_SampleID == 1 ? 13 : 15;"
                   "gl_FragDepth = gl_SampleID == 2 ? 1.0 : 0.5; color = vec4(1);");
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glGenQueries(1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    fill();
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &passed);
    assert_int_equal(passed, TEST_SIZE * TEST_SIZE);
    assert_rect_near(0, 0, TEST_SIZE, TEST_SIZE, 0x40404040, 1);
}

/* Half of column 32's samples are black, and the others show the mask that the shader was given. */
static void assert_mask(const char *layout, bool covered_later, int mask)
{
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    for (int pass = 0; pass < 2; pass++)
        if (pass == covered_later) {
            use_shader("", "color = vec4(0);");
            fill_left(-0.5f);
        } else {
            use_shader(layout, "color = vec4(gl_SampleMaskIn[0] * 16.0 / 255, 0, 0, 0);");
            fill();
        }
    assert_pixel(32, 9, (uint32_t)mask * 8 << 24);
}

static void the_mask_is_the_primitives_coverage(void **state)
{
    assert_mask("", false, 15);
    assert_mask("", true, 15);
    assert_mask("layout(post_depth_coverage) in;", false, 10);
    assert_mask("layout(post_depth_coverage) in;", true, 15);
}

static void later_draws_do_not_move_a_centroid(void **state)
{
    use_shader("centroid in vec2 v;", "color = vec4(fract(v), 0, 0);");
    fill();
    use_shader("", "color = vec4(0);");
    fill_left(0);
    assert_pixel_near(32, 9, 0x40400000, 1);
}

static GLuint attach_texture(GLenum attachment, int size)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, size, size);
    glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture, 0);
    glViewport(0, 0, size, size);
    return texture;
}

static void bind_new_framebuffer(void)
{
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
}

static void buffers_blend_in_their_own_ways(void **state)
{
    bind_new_framebuffer();
    attach_texture(GL_COLOR_ATTACHMENT0, 8);
    attach_texture(GL_COLOR_ATTACHMENT1, 8);
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    glClearColor(0.6f, 0.6f, 0.6f, 0.6f);
    glClear(GL_COLOR_BUFFER_BIT);
    use_shader("layout(location = 1) out vec4 other;", "color = other = vec4(0.2);");
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glBlendEquationi(1, GL_FUNC_REVERSE_SUBTRACT);
    glBlendFuncSeparatei(1, GL_ONE, GL_ONE, GL_ZERO, GL_ONE);
    glPushAttrib(GL_COLOR_BUFFER_BIT);
    glBlendEquation(GL_MIN);
    glPopAttrib();
    glBlendFunci(8, GL_ONE, GL_ONE);
    assert_gl_error(GL_INVALID_VALUE);
    fill();
    assert_pixel(0, 0, 0xcccccccc);
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    assert_pixel(0, 0, 0x66666699);
    GLint factor;
    glGetIntegeri_v(GL_BLEND_SRC_ALPHA, 1, &factor);
    assert_int_equal(factor, GL_ZERO);
}

static void advanced_equations_need_a_layout(void **state)
{
    use_shader("layout(blend_support_multiply) out;", "color = vec4(0.25, 0.5, 0, 0.5);");
    glClearColor(0.8f, 0.4f, 0.8f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendEquationSeparate(GL_MULTIPLY_KHR, GL_MULTIPLY_KHR);
    assert_gl_error(GL_INVALID_ENUM);
    glBlendEquation(GL_SCREEN_KHR);
    fill();
    assert_gl_error(GL_INVALID_OPERATION);
    glBlendEquation(GL_MULTIPLY_KHR);
    fill();
    assert_pixel_near(0, 0, 0x996666ff, 1);
    use_shader("", "color = vec4(1);");
    fill();
    assert_gl_error(GL_INVALID_OPERATION);
}

/* Turns a picture of many tiles half round, with a point for each pixel. The instances are enough
 * work to be rendered in several goes. */
static void a_draw_reads_its_target_as_it_was(void **state)
{
    enum { SIZE = 300, PIXELS = SIZE * SIZE };
    static uint32_t before[PIXELS], after[PIXELS];
    for (uint32_t i = 0; i < PIXELS; i++)
        before[i] = i * 2654435761u;
    bind_new_framebuffer();
    attach_texture(GL_COLOR_ATTACHMENT0, SIZE);
    test_use_program("#version 330\nvoid main() {\n"
                     "    vec2 pixel = vec2(gl_VertexID % 300, gl_VertexID / 300) + 0.5;\n"
                     "    gl_Position = vec4(pixel / 150 - 1, 0, 1);\n}",
                     "#version 330\nuniform sampler2D s; out vec4 color;\n"
                     "void main() { color = texelFetch(s, 299 - ivec2(gl_FragCoord.xy), 0); }");
    for (int instances = 1; instances < 10; instances += 5) {
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, before);
        glDrawArraysInstanced(GL_POINTS, 0, PIXELS, instances);
        glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, after);
        for (uint32_t i = 0; i < PIXELS; i++)
            assert_int_equal(after[i], before[PIXELS - 1 - i]);
    }
}

static void draws_see_each_other_across_barriers(void **state)
{
    bind_new_framebuffer();
    attach_texture(GL_COLOR_ATTACHMENT0, 130);
    glClear(GL_COLOR_BUFFER_BIT);
    use_shader("uniform sampler2D s;", "color = texelFetch(s, ivec2(0), 0) + 1.0 / 255;");
    for (int i = 0; i < 5; i++) {
        fill();
        (i % 2 ? glTextureBarrier : glTextureBarrierNV)();
    }
    assert_rect(0, 0, 130, 130, 0x05050505);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(inputs_follow_the_sample),
        GL_TEST_WITH(inputs_follow_the_sample, .samples = 4),
        GL_TEST_WITH(positions_are_those_that_gl_reports, .samples = 4),
        GL_TEST_WITH(state_asks_for_samples_only_while_multisampling, .samples = 4),
        GL_TEST_WITH(each_sample_has_its_own_tests_and_mask, .samples = 4),
        GL_TEST_WITH(the_mask_is_the_primitives_coverage, .samples = 4),
        GL_TEST_WITH(later_draws_do_not_move_a_centroid, .samples = 4),
        GL_TEST(buffers_blend_in_their_own_ways),
        GL_TEST(advanced_equations_need_a_layout),
        GL_TEST(a_draw_reads_its_target_as_it_was),
        GL_TEST(draws_see_each_other_across_barriers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
