/* Query objects, conditional rendering and sync objects. */
#include "helpers.h"

static GLuint64 result_of(GLuint query)
{
    GLuint64 result = 12345;
    glGetQueryObjectui64v(query, GL_QUERY_RESULT, &result);
    return result;
}

static GLuint64 measure_rect(GLenum target, GLuint query, float right)
{
    glBeginQuery(target, query);
    glRectf(-1, -1, right, 1);
    glEndQuery(target);
    fill_screen();
    return result_of(query);
}

static void queries_count_only_their_own_draws(void **state)
{
    fill_screen();
    assert_int_equal(measure_rect(GL_SAMPLES_PASSED, 1, 0), HALF * TEST_SIZE);
    assert_int_equal(measure_rect(GL_SAMPLES_PASSED, 1, -1), 0);
    assert_int_equal(measure_rect(GL_ANY_SAMPLES_PASSED, 2, 0), 1);
    glBeginQuery(GL_PRIMITIVES_GENERATED, 3);
    test_draw_rect(-1, -1, 1, 1, 0);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    assert_int_equal(result_of(3), 2);
}

static void misuse_is_refused(void **state)
{
    assert_raises(GL_INVALID_OPERATION, glBeginQuery(GL_SAMPLES_PASSED, 0));
    assert_raises(GL_INVALID_ENUM, glBeginQuery(GL_TIMESTAMP, 1));
    assert_raises(GL_INVALID_OPERATION, glEndQuery(GL_SAMPLES_PASSED));
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    assert_raises(GL_INVALID_OPERATION, glBeginQuery(GL_ANY_SAMPLES_PASSED, 2));
    assert_raises(GL_INVALID_OPERATION, glEndQuery(GL_ANY_SAMPLES_PASSED));
    assert_raises(GL_INVALID_OPERATION, assert_int_equal(result_of(1), 12345));
    glEndQuery(GL_SAMPLES_PASSED);
    assert_raises(GL_INVALID_OPERATION, glBeginQuery(GL_TIME_ELAPSED, 1));
    assert_false(glIsQuery(2));
}

static void deleting_an_active_query_ends_it(void **state)
{
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    fill_screen();
    glDeleteQueries(1, (GLuint[]){1});
    assert_false(glIsQuery(1));
    fill_screen();
    assert_raises(GL_INVALID_OPERATION, glEndQuery(GL_SAMPLES_PASSED));
    assert_screen(WHITE);
}

static void timers_nest_inside_timestamps(void **state)
{
    glQueryCounter(1, GL_TIMESTAMP);
    GLuint64 elapsed = measure_rect(GL_TIME_ELAPSED, 2, 1);
    glQueryCounter(3, GL_TIMESTAMP);
    assert_in_range(elapsed, 1, result_of(3) - result_of(1));
}

static void a_failed_condition_stops_draws_and_clears(void **state)
{
    measure_rect(GL_SAMPLES_PASSED, 1, -1);
    glColor3f(0, 1, 0);
    glBeginConditionalRender(1, GL_QUERY_NO_WAIT);
    glClear(GL_COLOR_BUFFER_BIT);
    fill_screen();
    glEndConditionalRender();
    assert_screen(WHITE);
    glBeginConditionalRender(1, GL_QUERY_WAIT_INVERTED);
    fill_screen();
    glEndConditionalRender();
    assert_screen(GREEN);
    assert_raises(GL_INVALID_OPERATION, glEndConditionalRender());
}

static void stale_syncs_are_refused(void **state)
{
    GLsync sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    assert_int_equal(glClientWaitSync(sync, 0, 0), GL_ALREADY_SIGNALED);
    glDeleteSync(sync);
    assert_false(glIsSync(sync) || glIsSync((GLsync)&sync));
    assert_int_equal(glClientWaitSync(sync, 0, 0), GL_WAIT_FAILED);
    assert_gl_error(GL_INVALID_VALUE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(queries_count_only_their_own_draws),        GL_TEST(misuse_is_refused),
        GL_TEST(deleting_an_active_query_ends_it),          GL_TEST(timers_nest_inside_timestamps),
        GL_TEST(a_failed_condition_stops_draws_and_clears), GL_TEST(stale_syncs_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
