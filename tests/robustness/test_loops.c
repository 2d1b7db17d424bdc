/* A shader that never ends is cut off at the same count in both engines, and the program is told.
 */
#include "child.h"
#include "messages.h"
#include "scenes.h"

#include <stdio.h>

enum { LIMIT = 262144 }; /* as docs/limits.md says */

/* Each leaves in `n` how often its innermost body ran. `zero` is a uniform, and `own` is a zero
 * that might differ between lanes. */
static const struct {
    const char *code;
    unsigned least, most;
} loops[] = {
    {"for (;;) n++;", LIMIT, LIMIT},
    {"while (own == 0) n++;", LIMIT, LIMIT},
    {"do { n++; if (own == 0) continue; n--; } while (zero == 0);", LIMIT, LIMIT},
    {"while (zero == 0) while (zero < 1) for (;;) n++;", LIMIT - 2, LIMIT},
    {"while (zero == 0) { while (own == 0) n++; n++; }", LIMIT, 2 * LIMIT},
    {"for (int i = 0; i < 1000 + zero; i++) n += spin();", LIMIT - 1, LIMIT},
    {"for (int i = 0; i < 500 + zero; i++) for (int j = 0; j < 500 + own; j++) n++;", 250000,
     250000},
};

static unsigned count_iterations(const char *code, bool in_vertex_shader)
{
    static const char common[] = "#version 130\nuniform int zero;"
                                 "int spin() { int k = 0; while (zero == 0) k++; return k; }"
                                 "void main() { int own = %s, n = 0; %s %s ="
                                 "vec4(ivec4(n) >> ivec4(24, 16, 8, 0) & 255) / 255.0; %s }";
    char source[1024];
    if (in_vertex_shader)
        snprintf(source, sizeof source, common, "int(gl_Vertex.z)", code, "gl_FrontColor",
                 "gl_Position = gl_Vertex;");
    else
        snprintf(source, sizeof source, common, "int(gl_FragCoord.z)", code, "gl_FragColor", "");
    GLuint program =
        test_use_program(in_vertex_shader ? source : NULL, in_vertex_shader ? NULL : source);
    glViewport(0, 0, 1, 1);
    glBegin(GL_POINTS);
    glVertex2f(0, 0);
    glEnd();
    glDeleteProgram(program);
    return test_read_pixel(0, 0);
}

static uint64_t runs_every_loop(unsigned run)
{
    use_settings(run ? "jit" : "interp", 2);
    create_lasting_context(&(struct test_config){.debug = true});
    uint64_t digest = 0;
    for (size_t i = 0; i < 2 * sizeof loops / sizeof *loops; i++) {
        unsigned count = count_iterations(loops[i / 2].code, i % 2);
        assert_in_range(count, loops[i / 2].least, loops[i / 2].most);
        assert_int_equal(take_messages_with("loop"), loops[i / 2].most >= LIMIT);
        assert_no_gl_error();
        digest = digest * 31 + count;
    }
    return digest;
}

static void endless_loops_end_alike_in_both_engines(void **state)
{
    assert_int_equal(run_in_child(runs_every_loop, 0), run_in_child(runs_every_loop, 1));
}

static uint64_t loops_for_vertices_that_are_not_drawn(unsigned run)
{
    create_lasting_context(&(struct test_config){.debug = true});
    test_use_program(
        "#version 130\n"
        "void main() { gl_Position = gl_Vertex; while (gl_VertexID > 2) gl_Position.x++; }",
        NULL);
    glRectf(0, 0, 0, 0);
    glFinish();
    assert_int_equal(take_messages_with("loop"), 1);
    glBegin(GL_TRIANGLES);
    for (unsigned i = 0; i < 3; i++)
        glVertex2f(0, 0);
    glEnd();
    glFinish();
    return take_messages_with("loop");
}

static void only_drawn_vertices_count(void **state)
{
    assert_int_equal(run_in_child(loops_for_vertices_that_are_not_drawn, 0), 0);
}

static uint64_t calls_a_list_that_calls_itself_twice(unsigned run)
{
    create_lasting_context(&(struct test_config){.debug = true});
    glNewList(1, GL_COMPILE);
    glCallList(1);
    glCallLists(1, GL_INT, &(GLint){1});
    glClearColor(0, 1, 0, 1);
    glEndList();
    for (unsigned again = 0; again < 2; again++) {
        glClearColor(1, 0, 0, 1);
        glCallList(1);
        glClear(GL_COLOR_BUFFER_BIT);
        assert_int_equal(test_read_pixel(0, 0), 0x00ff00ff);
        assert_int_equal(take_messages_with("display list"), 1);
    }
    assert_no_gl_error();
    return 0;
}

static void endless_lists_end(void **state)
{
    run_in_child(calls_a_list_that_calls_itself_twice, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(endless_loops_end_alike_in_both_engines),
                                       cmocka_unit_test(only_drawn_vertices_count),
                                       cmocka_unit_test(endless_lists_end)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
