/* Long loops finish, endless ones lose their draw, and the program is told. */
#include "child.h"
#include "messages.h"
#include "scenes.h"
#include "u_macros.h"

#include <stdio.h>

enum { RED = 0xff0000ff, GREEN = 0x00ff00ff, MILLION = 1000 * 1000 };

enum place { IN_VERTEX_SHADER, IN_GEOMETRY_SHADER, IN_FRAGMENT_SHADER, PLACE_COUNT };

/* The code leaves a count in `n`, and a quad over the viewport is green if that equals the uniform
 * `goal`. `zero` is a uniform, and `own` a zero that might differ between lanes. */
static GLuint use_loop(const char *code, enum place place)
{
    static const char common[] =
        "#version 150\nuniform int zero, goal;"
        "int spin() { int k = 0; while (zero == 0) k++; return k; }"
        "vec4 run(int own) { int n = 0; %s return vec4(0, n == goal, 0, 1); } %s";
    static const struct {
        GLenum type;
        const char *main;
    } stages[] = {
        {GL_VERTEX_SHADER,
         "out vec4 a; void main() { a = run(gl_VertexID >> 30);"
         "gl_Position = vec4(gl_VertexID % 2 * 2 - 1, (gl_VertexID & 2) - 1, 0, 1); }"},
        {GL_GEOMETRY_SHADER, "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;"
                             "in vec4 a[]; out vec4 b; void main() { vec4 c = run(int(a[0].x));"
                             "for (int i = 0; i < 3; i++) { b = min(a[i], c);"
                             "gl_Position = gl_in[i].gl_Position; EmitVertex(); } }"},
        {GL_FRAGMENT_SHADER, "in vec4 b; out vec4 c; void main() { c = min(b, run(int(b.x))); }"},
    };
    GLuint program = glCreateProgram();
    for (enum place i = 0; i < PLACE_COUNT; i++) {
        char source[1024];
        snprintf(source, sizeof source, common, i == place ? code : "n = goal;", stages[i].main);
        glAttachShader(program, test_compile_shader(stages[i].type, source));
    }
    glLinkProgram(program);
    glUseProgram(program);
    assert_no_gl_error();
    return program;
}

static void start(const char *engine, struct test_config config)
{
    use_settings(HAVE_PLUGIN ? engine : "interp", 2);
    config.debug = true;
    create_lasting_context(&config);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void draw(GLuint program, GLint goal, GLsizei instances)
{
    glUniform1i(glGetUniformLocation(program, "goal"), goal);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, instances);
}

static const char *const long_loops[] = {
    "while (n != goal + own) n += 1 + zero;",
    "for (int i = 0; i < goal / 4; i++) for (int j = 0; j < 4 + own; j++) n++;",
};

static uint64_t runs_a_long_loop(unsigned run)
{
    start(run < PLACE_COUNT ? "auto" : "interp", (struct test_config){.width = 2, .height = 2});
    draw(use_loop(long_loops[run == IN_FRAGMENT_SHADER], run % PLACE_COUNT), 100 * MILLION, 1);
    assert_rect(0, 0, 2, 2, GREEN);
    return take_messages_with("loop");
}

static void a_hundred_million_trips_finish(void **state)
{
    for (unsigned run = 0; run <= PLACE_COUNT; run++)
        assert_int_equal(run_in_child(runs_a_long_loop, run), 0);
}

static const char *const endless_loops[] = {
    "for (;;) n++;",
    "do { n++; if (own == 0) continue; n--; } while (zero == 0);",
    "while (zero == 0) for (int i = 0; i < 1000 + own; i++) n++;",
    "for (int i = 0; i < 1000 + zero; i++) n += spin();",
};

static uint64_t draws_endlessly(unsigned run)
{
    enum { SIZE = 512 };
    start(run < ARRAY_SIZE(endless_loops) ? "auto" : "interp",
          (struct test_config){.width = SIZE, .height = SIZE});
    GLuint endless =
        use_loop(endless_loops[run % ARRAY_SIZE(endless_loops)], (run + 1) % PLACE_COUNT);
    draw(endless, 0, INT32_MAX);
    glViewport(0, 0, 2, 2);
    draw(use_loop(long_loops[0], IN_FRAGMENT_SHADER), MILLION, 1);
    assert_rect(0, 0, 2, 2, GREEN);
    assert_pixel(SIZE - 1, SIZE - 1, RED);
    assert_no_gl_error();
    return take_messages_with("loop");
}

static void an_endless_loop_loses_only_its_own_draw(void **state)
{
    for (unsigned run = 0; run <= ARRAY_SIZE(endless_loops); run++)
        assert_int_equal(run_in_child(draws_endlessly, run), 1);
}

static uint64_t repeats_an_endless_draw(unsigned run)
{
    start("auto", (struct test_config){.width = 2, .height = 2});
    GLuint program = use_loop(long_loops[0], run);
    glUniform1i(glGetUniformLocation(program, "zero"), -1);
    for (int goal = 1; goal <= 2000; goal++)
        draw(program, goal, 1);
    glFinish();
    assert_int_not_equal(take_messages_with("loop"), 0);
    glUniform1i(glGetUniformLocation(program, "zero"), 0);
    draw(program, 10 * MILLION, 1);
    assert_rect(0, 0, 2, 2, GREEN);
    return take_messages_with("loop");
}

static void many_endless_draws_end_too(void **state)
{
    assert_int_equal(run_in_child(repeats_an_endless_draw, IN_VERTEX_SHADER), 0);
    assert_int_equal(run_in_child(repeats_an_endless_draw, IN_FRAGMENT_SHADER), 0);
}

static void assert_lost(GLenum status)
{
    assert_int_equal(glGetGraphicsResetStatus(), status);
    assert_int_equal(glGetGraphicsResetStatus(), GL_NO_ERROR);
    assert_gl_error(GL_CONTEXT_LOST);
    assert_no_gl_error();
    GLint value = 7;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &value);
    assert_gl_error(GL_CONTEXT_LOST);
    assert_int_equal(value, 7);
    glGetSynciv(NULL, GL_SYNC_STATUS, 1, NULL, &value);
    assert_int_equal(value, GL_SIGNALED);
    glGetQueryObjectuiv(0, GL_QUERY_RESULT_AVAILABLE, (GLuint *)&value);
    assert_int_equal(value, GL_TRUE);
    assert_gl_error(GL_CONTEXT_LOST);
}

static uint64_t resets_a_share_group(unsigned run)
{
    struct test_config config = {.width = 2, .height = 2, .robust = true, .loses_context = true};
    struct test_context *apart = create_lasting_context(&config);
    config.share = create_lasting_context(&config);
    create_lasting_context(&config);
    draw(use_loop(endless_loops[0], IN_FRAGMENT_SHADER), 0, 1);
    glFinish();
    assert_lost(GL_GUILTY_CONTEXT_RESET);
    assert_true(test_context_make_current(config.share));
    assert_lost(GL_INNOCENT_CONTEXT_RESET);
    assert_true(test_context_make_current(apart));
    draw(use_loop(long_loops[0], IN_FRAGMENT_SHADER), 5, 1);
    assert_rect(0, 0, 2, 2, GREEN);
    return glGetGraphicsResetStatus();
}

static void a_robust_context_is_reset(void **state)
{
    assert_int_equal(run_in_child(resets_a_share_group, 0), GL_NO_ERROR);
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
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_hundred_million_trips_finish),
                                       cmocka_unit_test(an_endless_loop_loses_only_its_own_draw),
                                       cmocka_unit_test(many_endless_draws_end_too),
                                       cmocka_unit_test(a_robust_context_is_reset),
                                       cmocka_unit_test(only_drawn_vertices_count),
                                       cmocka_unit_test(endless_lists_end)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
