/* What KHR_robust_buffer_access_behavior promises that a shader reads outside its objects. */
#include "gl_test.h"

#include <stdio.h>

enum { PASSED = 0x00ff00ff };

/* Evaluates a condition in a vertex shader. It may use `far`, which is beyond every object. */
static void use_condition(const char *declarations, const char *condition)
{
    char source[512];
    (void)snprintf(source, sizeof source,
                   "#version 330\nin vec4 position; flat out int holds; uniform int far = 1 << 30;"
                   "%s void main() { gl_Position = position; holds = int(%s); }",
                   declarations, condition);
    test_use_program(source, "#version 330\nflat in int holds; out vec4 color;"
                             "void main() { color = vec4(1 - holds, holds, 0, 1); }");
}

static void assert_holds(const char *declarations, const char *condition)
{
    use_condition(declarations, condition);
    glClear(GL_COLOR_BUFFER_BIT);
    test_draw_rect(-1, -1, 1, 1, 0);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, PASSED);
}

static GLuint make_buffer_of_ones(GLenum target)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, 4 * sizeof(float), (float[]){1, 1, 1, 1}, GL_STATIC_DRAW);
    return buffer;
}

static void texels_are_zero(void **state)
{
    assert_holds("uniform sampler2D s;", "texelFetch(s, ivec2(0), 0) == vec4(0, 0, 0, 1)");
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_FLOAT, (float[]){1, 1, 1, 1});
    assert_holds("uniform sampler2D s;", "texelFetch(s, ivec2(0), 0) == vec4(1) &&"
                                         "texelFetch(s, ivec2(1, 0), 0) == vec4(0) &&"
                                         "texelFetch(s, ivec2(0, -far), 0) == vec4(0) &&"
                                         "texelFetch(s, ivec2(0), far) == vec4(0)");
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, make_buffer_of_ones(GL_TEXTURE_BUFFER));
    assert_holds("uniform samplerBuffer s;", "texelFetch(s, 0) == vec4(1) &&"
                                             "texelFetch(s, 1) == vec4(0) &&"
                                             "texelFetch(s, far) == vec4(0)");
}

static void uniforms_past_a_short_buffer_are_zero(void **state)
{
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, make_buffer_of_ones(GL_UNIFORM_BUFFER));
    assert_holds("uniform Block { vec4 a[64]; };",
                 "a[0] == vec4(1) && a[1] == vec4(0) && a[far] == vec4(0)");
}

static void attributes_past_their_buffer_are_zero(void **state)
{
    make_buffer_of_ones(GL_ARRAY_BUFFER);
    glVertexAttribPointer(1, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(1);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, (float[]){-1, -1, 3, -1, -1, 3});
    glEnableVertexAttribArray(0);
    use_condition("layout(location = 1) in vec4 a;", "a == vec4(gl_VertexID == 0)");
    for (GLenum end = GL_FIRST_VERTEX_CONVENTION; end <= GL_LAST_VERTEX_CONVENTION; end++) {
        glProvokingVertex(end);
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        assert_pixel(8, 8, PASSED);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST_WITH(texels_are_zero, .robust = true),
        GL_TEST_WITH(uniforms_past_a_short_buffer_are_zero, .robust = true),
        GL_TEST_WITH(attributes_past_their_buffer_are_zero, .robust = true),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
