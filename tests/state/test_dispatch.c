/* The generated stubs: type variants, aliases, modes and the floating-point mode. */
#include "helpers.h"

#include <fenv.h>

static void assert_vector(GLenum name, int count, const float expected[])
{
    float values[4];
    glGetFloatv(name, values);
    for (int i = 0; i < count; i++)
        assert_float_equal(values[i], expected[i], 1e-6);
}

static void colors_and_normals_are_normalised(void **state)
{
    glColor4ub(255, 51, 0, 102);
    assert_vector(GL_CURRENT_COLOR, 4, (float[]){1, 0.2f, 0, 0.4f});
    glColor3usv((GLushort[]){0, 65535, 13107});
    assert_vector(GL_CURRENT_COLOR, 4, (float[]){0, 1, 0.2f, 1});
    glNormal3b(127, -128, 25);
    assert_vector(GL_CURRENT_NORMAL, 3, (float[]){1, -1, 0.2f});
    glColorP4ui(GL_UNSIGNED_INT_2_10_10_10_REV, 1023u << 10 | 3u << 30);
    assert_vector(GL_CURRENT_COLOR, 4, (float[]){0, 1, 0, 1});
    assert_raises(GL_INVALID_ENUM, glColorP4ui(GL_FLOAT, 0));
}

static void coordinates_are_padded_and_not_normalised(void **state)
{
    glTexCoord4d(5, 6, 7, 8);
    glTexCoord1s(-3);
    assert_vector(GL_CURRENT_TEXTURE_COORDS, 4, (float[]){-3, 0, 0, 1});
    glMultiTexCoordP2ui(GL_TEXTURE0, GL_INT_2_10_10_10_REV, 1023 | 4 << 10 | 9 << 20);
    assert_vector(GL_CURRENT_TEXTURE_COORDS, 4, (float[]){-1, 4, 0, 1});
}

static void parameters_convert_by_name(void **state)
{
    float values[4];
    GLint integers[4] = {9, 9, 9, 9};
    glLightiv(GL_LIGHT1, GL_DIFFUSE, (GLint[]){INT32_MAX, 0, 0, 0});
    glGetLightfv(GL_LIGHT1, GL_DIFFUSE, values);
    assert_true(values[0] == 1);
    glLightiv(GL_LIGHT1, GL_SPOT_DIRECTION, (GLint[]){4, 5, 6});
    glGetLightiv(GL_LIGHT1, GL_SPOT_DIRECTION, integers);
    assert_raises(GL_INVALID_ENUM, glGetLightiv(GL_FOG, GL_DIFFUSE, integers));
    assert_memory_equal(integers, ((GLint[]){4, 5, 6, 9}), sizeof integers);
    assert_raises(GL_INVALID_ENUM, glLightf(GL_LIGHT1, GL_POSITION, 1));
}

static void aliases_reach_the_same_code(void **state)
{
    ((void (*)(GLenum))test_get_proc_address("glBlendEquationEXT"))(GL_MIN);
    assert_int_equal(get_integer(GL_BLEND_EQUATION), GL_MIN);
}

static void functions_of_later_versions_are_refused(void **state)
{
    assert_raises(GL_INVALID_OPERATION, glDispatchCompute(1, 1, 1));
}

static void begin_refuses_state_changes_and_queries(void **state)
{
    glBegin(GL_POINTS);
    glColor3f(1, 0, 0);
    glMaterialf(GL_FRONT, GL_SHININESS, 3);
    glEnd();
    assert_no_gl_error();
    assert_refused_in_begin_end(glEnable(GL_BLEND));
    assert_refused_in_begin_end(assert_int_equal(glGetError(), 0));
    assert_refused_in_begin_end(assert_null(glGetString(GL_VENDOR)));
    assert_false(glIsEnabled(GL_BLEND));
}

static void a_state_change_comes_after_earlier_vertices(void **state)
{
    fill_screen();
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    assert_screen(WHITE);
}

static void rotate_and_read(float matrix[16])
{
    glLoadIdentity();
    glRotated(33.3, 0.1, 0.2, 0.7);
    glGetFloatv(GL_MODELVIEW_MATRIX, matrix);
}

static void the_callers_floating_point_mode_is_kept_out(void **state)
{
    float plain[16], hostile[16];
    rotate_and_read(plain);
    fesetround(FE_UPWARD);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    glScalef(1e38f, 1, 1);
    glScalef(1e38f, 1, 1);
    glColor3d(1e300, 0, 0);
    rotate_and_read(hostile);
    int traps = fedisableexcept(FE_ALL_EXCEPT), rounding = fegetround();
    fesetround(FE_TONEAREST);
    assert_int_equal(traps, FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    assert_int_equal(rounding, FE_UPWARD);
    assert_memory_equal(plain, hostile, sizeof plain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(colors_and_normals_are_normalised),
        GL_TEST(coordinates_are_padded_and_not_normalised),
        GL_TEST(parameters_convert_by_name),
        GL_TEST(aliases_reach_the_same_code),
        GL_TEST(functions_of_later_versions_are_refused),
        GL_TEST(begin_refuses_state_changes_and_queries),
        GL_TEST(a_state_change_comes_after_earlier_vertices),
        GL_TEST(the_callers_floating_point_mode_is_kept_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
