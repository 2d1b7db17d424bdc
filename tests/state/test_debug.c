/* Debug output and labels. */
#include "helpers.h"

#include <stdio.h>
#include <string.h>

enum { TEXT_SIZE = 200 };

static void keep_message(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                         const GLchar *message, const void *text)
{
    (void)snprintf((char *)text, TEXT_SIZE, "%.*s", length, message);
}

static void errors_name_the_function_and_the_cause(void **state)
{
    char text[TEXT_SIZE] = "";
    glDebugMessageCallback(keep_message, text);
    assert_raises(GL_INVALID_ENUM, glCullFace(GL_FOG));
    assert_string_equal(text, "GL_INVALID_ENUM in glCullFace: GL_FOG is not a valid face");
    assert_refused_in_begin_end(glClearDepth(0));
    assert_non_null(strstr(text, "glClearDepth: not allowed between glBegin and glEnd"));
    glDebugMessageCallback(NULL, NULL);
}

static void an_endless_loop_is_ended_and_reported(void **state)
{
    char text[TEXT_SIZE] = "";
    glDebugMessageCallback(keep_message, text);
    test_use_program("attribute vec4 position; uniform float step;"
                     "void main() { float x = 0.0; while (x < 1.0) x += step;"
                     "              gl_Position = position + x; }",
                     NULL);
    test_draw_rect(-1, -1, 1, 1, 0);
    glFinish();
    assert_non_null(strstr(text, "limit on iterations"));
    glDebugMessageCallback(NULL, NULL);
}

static void insert(GLuint id, GLenum severity)
{
    glDebugMessageInsert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, id, severity, 3,
                         "abcdef");
}

static bool is_logged(GLuint id, GLenum severity)
{
    glGetDebugMessageLog(1000, 0, NULL, NULL, NULL, NULL, NULL, NULL);
    insert(id, severity);
    return get_integer(GL_DEBUG_LOGGED_MESSAGES);
}

static void control(GLenum severity, GLuint id, bool enabled)
{
    glDebugMessageControl(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, severity, id != 0, &id,
                          enabled);
}

static void the_last_matching_rule_decides(void **state)
{
    assert_false(is_logged(1, GL_DEBUG_SEVERITY_LOW));
    control(GL_DONT_CARE, 1, true);
    assert_true(is_logged(1, GL_DEBUG_SEVERITY_LOW));
    assert_false(is_logged(2, GL_DEBUG_SEVERITY_LOW));
    control(GL_DEBUG_SEVERITY_LOW, 0, false);
    assert_false(is_logged(1, GL_DEBUG_SEVERITY_LOW));
    assert_true(is_logged(1, GL_DEBUG_SEVERITY_HIGH));
    assert_raises(GL_INVALID_OPERATION, control(GL_DEBUG_SEVERITY_LOW, 1, true));
}

static void groups_inherit_and_restore_rules(void **state)
{
    control(GL_DONT_CARE, 1, false);
    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, -1, "group");
    assert_false(is_logged(1, GL_DEBUG_SEVERITY_HIGH));
    control(GL_DONT_CARE, 0, true);
    assert_true(is_logged(1, GL_DEBUG_SEVERITY_HIGH));
    glPopDebugGroup();
    assert_false(is_logged(1, GL_DEBUG_SEVERITY_HIGH));
    assert_raises(GL_STACK_UNDERFLOW, glPopDebugGroup());
}

static void the_log_keeps_the_oldest_and_returns_what_fits(void **state)
{
    GLint limit = get_integer(GL_MAX_DEBUG_LOGGED_MESSAGES);
    for (GLint i = 0; i < limit + 5; i++)
        insert(i, GL_DEBUG_SEVERITY_HIGH);
    char text[11];
    GLuint ids[3];
    assert_int_equal(glGetDebugMessageLog(3, sizeof text, NULL, NULL, ids, NULL, NULL, text), 2);
    assert_memory_equal(text, "abc\0abc", 8);
    assert_int_equal(ids[1], 1);
    assert_int_equal(get_integer(GL_DEBUG_LOGGED_MESSAGES), limit - 2);
}

static void objects_keep_labels(void **state)
{
    char text[4];
    GLsizei length;
    GLuint list = glGenLists(1);
    glObjectLabel(GL_DISPLAY_LIST, list, -1, "teapot");
    glNewList(list, GL_COMPILE);
    glEndList();
    glGetObjectLabel(GL_DISPLAY_LIST, list, sizeof text, &length, text);
    assert_string_equal(text, "tea");
    glGetObjectLabel(GL_DISPLAY_LIST, list, 0, &length, NULL);
    assert_int_equal(length, 6);
    assert_raises(GL_INVALID_VALUE, glObjectLabel(GL_SHADER, glCreateProgram(), -1, "x"));
    assert_raises(GL_INVALID_ENUM, glObjectLabel(GL_FOG, 1, -1, "x"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST_WITH(errors_name_the_function_and_the_cause, .debug = true),
        GL_TEST_WITH(an_endless_loop_is_ended_and_reported, .debug = true),
        GL_TEST_WITH(the_last_matching_rule_decides, .debug = true),
        GL_TEST_WITH(groups_inherit_and_restore_rules, .debug = true),
        GL_TEST_WITH(the_log_keeps_the_oldest_and_returns_what_fits, .debug = true),
        GL_TEST(objects_keep_labels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
