/* Queries of state, their conversions, and what each API refuses. */
#include "helpers.h"

#include <stdio.h>
#include <string.h>

static void values_convert_to_the_type_asked_for(void **state)
{
    GLint color[4];
    glClearColor(1, 0, 0.5f, 1);
    glGetIntegerv(GL_COLOR_CLEAR_VALUE, color);
    assert_memory_equal(color, ((GLint[]){INT32_MAX, 0, INT32_MAX / 2, INT32_MAX}), sizeof color);

    glLineWidth(2.6f);
    assert_int_equal(get_integer(GL_LINE_WIDTH), 3);
    glPolygonOffset(-1e30f, 0);
    assert_int_equal(get_integer(GL_POLYGON_OFFSET_FACTOR), INT32_MIN);
    assert_true(get_double(GL_DEPTH_FUNC) == GL_LESS);

    GLboolean flags[2];
    glGetBooleanv(GL_DEPTH_RANGE, flags);
    assert_true(flags[0] == GL_FALSE && flags[1] == GL_TRUE);

    GLint64 mask;
    glGetInteger64v(GL_STENCIL_WRITEMASK, &mask);
    assert_int_equal(mask, UINT32_MAX);
    assert_int_equal(get_integer(GL_STENCIL_WRITEMASK), -1);
}

static void unknown_names_leave_the_output_alone(void **state)
{
    GLint value = 7;
    assert_raises(GL_INVALID_ENUM, glGetIntegerv(GL_TRIANGLES, &value));
    assert_raises(GL_INVALID_ENUM, glGetIntegerv(GL_NONE, &value));
    assert_raises(GL_INVALID_ENUM, glGetIntegerv(GL_VERTEX_ARRAY_POINTER, &value));
    assert_raises(GL_INVALID_ENUM, glGetIntegeri_v(GL_DEPTH_FUNC, 0, &value));
    assert_raises(GL_INVALID_ENUM, glIsEnabled(GL_DEPTH_FUNC));
    assert_int_equal(value, 7);
}

static void every_capability_can_be_set_and_read(void **state)
{
    unsigned found = 0;
    for (GLenum name = 0; name < 0x10000; name++) {
        bool initial = glIsEnabled(name);
        if (glGetError())
            continue;
        found++;
        (initial ? glDisable : glEnable)(name);
        assert_int_equal(get_integer(name), !initial);
        (initial ? glEnable : glDisable)(name);
        assert_int_equal(glIsEnabled(name), initial);
    }
    assert_true(found > 80);
}

static void indexed_state_has_one_value_a_buffer(void **state)
{
    glEnable(GL_BLEND);
    glDisablei(GL_BLEND, 0);
    assert_false(glIsEnabled(GL_BLEND));
    assert_true(glIsEnabledi(GL_BLEND, 7));
    assert_raises(GL_INVALID_VALUE, glEnablei(GL_BLEND, 8));

    GLint mask[4];
    glColorMaski(2, GL_TRUE, GL_FALSE, 5, GL_FALSE);
    glGetIntegeri_v(GL_COLOR_WRITEMASK, 2, mask);
    assert_memory_equal(mask, ((GLint[]){1, 0, 1, 0}), sizeof mask);
}

static void the_first_error_is_kept(void **state)
{
    glLineWidth(0);
    glDepthFunc(0);
    assert_gl_error(GL_INVALID_VALUE);
    assert_no_gl_error();
}

static void viewport_starts_as_the_drawable(void **state)
{
    GLint box[4];
    glGetIntegerv(GL_SCISSOR_BOX, box);
    assert_memory_equal(box, ((GLint[]){0, 0, TEST_SIZE, TEST_SIZE}), sizeof box);
    assert_raises(GL_INVALID_VALUE, glViewport(0, 0, -1, 1));
    glViewport(1, 2, INT32_MAX, 3);
    glGetIntegerv(GL_VIEWPORT, box);
    assert_memory_equal(box, ((GLint[]){1, 2, get_integer(GL_MAX_VIEWPORT_DIMS), 3}), sizeof box);
}

static void scissor_box_may_be_huge(void **state)
{
    glEnable(GL_SCISSOR_TEST);
    glScissor(HALF, -5, INT32_MAX, INT32_MAX);
    fill_screen();
    assert_int_equal(count_lit_pixels(), HALF * TEST_SIZE);
}

static void both_lists_of_extensions_agree(void **state)
{
    const char *rest = (const char *)glGetString(GL_EXTENSIONS);
    GLint count = get_integer(GL_NUM_EXTENSIONS);
    for (GLint i = 0; i < count; i++) {
        const char *name = (const char *)glGetStringi(GL_EXTENSIONS, i);
        assert_memory_equal(rest, name, strlen(name));
        rest += strlen(name) + 1;
    }
    assert_string_equal(rest, "");
    assert_raises(GL_INVALID_VALUE, glGetStringi(GL_EXTENSIONS, count));
}

static void assert_no_fixed_function(void)
{
    assert_raises(GL_INVALID_OPERATION, glBegin(GL_POINTS));
    assert_raises(GL_INVALID_OPERATION, glColor3f(1, 1, 1));
    assert_raises(GL_INVALID_OPERATION, glLoadIdentity());
    assert_raises(GL_INVALID_ENUM, glEnable(GL_ALPHA_TEST));
    assert_raises(GL_INVALID_ENUM, get_integer(GL_MATRIX_MODE));
    assert_raises(GL_INVALID_ENUM, glHint(GL_FOG_HINT, GL_NICEST));
}

static void every_listed_language_version_compiles(void **state)
{
    int count = get_integer(GL_NUM_SHADING_LANGUAGE_VERSIONS);
    assert_true(count >= 12);
    for (int i = 0; i < count; i++) {
        const char *version = (const char *)glGetStringi(GL_SHADING_LANGUAGE_VERSION, i);
        char text[80];
        snprintf(text, sizeof text, "%s%s\nvoid main() {}", *version ? "#version " : "", version);
        test_compile_shader(GL_VERTEX_SHADER, text);
    }
    assert_raises(GL_INVALID_VALUE, glGetStringi(GL_SHADING_LANGUAGE_VERSION, count));
}

static void core_tolerates_old_habits(void **state)
{
    glBindVertexArray(0);
    assert_raises(GL_NO_ERROR, glDisableVertexAttribArray(0));
    assert_int_equal(get_integer(GL_DEPTH_BITS), 24);
}

static void core_refuses_what_it_removed(void **state)
{
    assert_no_fixed_function();
    assert_int_equal(get_integer(GL_CONTEXT_PROFILE_MASK), GL_CONTEXT_CORE_PROFILE_BIT);
    assert_raises(GL_INVALID_ENUM, glGetString(GL_EXTENSIONS));
    assert_raises(GL_INVALID_ENUM, glPolygonMode(GL_FRONT, GL_LINE));
    assert_raises(GL_INVALID_VALUE, glLineWidth(2));
    void *callback;
    assert_raises(GL_NO_ERROR, glGetPointerv(GL_DEBUG_CALLBACK_FUNCTION, &callback));
}

static void pointers_come_back_with_every_bit(void **state)
{
    const void *given = (const void *)(UINTPTR_MAX - 2);
    void *returned = NULL;
    glVertexPointer(2, GL_FLOAT, 0, given);
    glGetPointerv(GL_VERTEX_ARRAY_POINTER, &returned);
    assert_ptr_equal(returned, given);
    glDebugMessageCallback(NULL, (const char *)given - 2);
    glGetPointerv(GL_DEBUG_CALLBACK_USER_PARAM, &returned);
    assert_ptr_equal(returned, (const char *)given - 2);
}

static void es_refuses_desktop_state(void **state)
{
    assert_no_fixed_function();
    assert_memory_equal(glGetString(GL_VERSION), "OpenGL ES 3.1 ", 14);
    assert_raises(GL_INVALID_ENUM, glEnable(GL_MULTISAMPLE));
    assert_raises(GL_INVALID_OPERATION, glPolygonMode(GL_FRONT_AND_BACK, GL_LINE));
    assert_raises(GL_NO_ERROR, glHint(GL_GENERATE_MIPMAP_HINT, GL_NICEST));
}

static void two_sided_stencil_has_its_own_back_face(void **state)
{
    void (*active_face)(GLenum) = (void (*)(GLenum))test_get_proc_address("glActiveStencilFaceEXT");
    active_face(GL_BACK);
    glStencilFunc(GL_NEVER, 300, 1);
    assert_int_equal(get_integer(GL_STENCIL_FUNC), GL_NEVER);
    assert_int_equal(get_integer(GL_STENCIL_REF), 255);
    assert_int_equal(get_integer(GL_STENCIL_BACK_FUNC), GL_ALWAYS);

    glEnable(GL_STENCIL_TEST);
    glRectf(0, -1, -1, 1);
    glEnable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    glRectf(1, -1, 0, 1);
    assert_rect(0, 0, HALF, TEST_SIZE, WHITE);
    assert_rect(HALF, 0, HALF, TEST_SIZE, BLACK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(values_convert_to_the_type_asked_for),
        GL_TEST(unknown_names_leave_the_output_alone),
        GL_TEST(every_capability_can_be_set_and_read),
        GL_TEST(indexed_state_has_one_value_a_buffer),
        GL_TEST(the_first_error_is_kept),
        GL_TEST(viewport_starts_as_the_drawable),
        GL_TEST(scissor_box_may_be_huge),
        GL_TEST(both_lists_of_extensions_agree),
        GL_TEST(every_listed_language_version_compiles),
        GL_TEST_WITH(every_listed_language_version_compiles, .api = TEST_API_CORE, .version = 43),
        GL_TEST_WITH(core_tolerates_old_habits, .api = TEST_API_CORE, .version = 33),
        GL_TEST_WITH(core_refuses_what_it_removed, .api = TEST_API_CORE, .version = 33,
                     .forward_compatible = true),
        GL_TEST(pointers_come_back_with_every_bit),
        GL_TEST_WITH(es_refuses_desktop_state, .api = TEST_API_ES, .version = 30),
        GL_TEST(two_sided_stencil_has_its_own_back_face),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
