/* ARB vertex and fragment programs, through the API and by pixels. */
#include "gl_test.h"

#include <stdio.h>
#include <string.h>

static void load(GLenum target, const char *body)
{
    char text[512];
    int length = snprintf(text, sizeof text, "!!ARB%cp1.0 %s END",
                          target == GL_VERTEX_PROGRAM_ARB ? 'v' : 'f', body);
    glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, length, text);
    glEnable(target);
}

static void assert_draws(uint32_t color)
{
    glRectf(-1, -1, 1, 1);
    assert_no_gl_error();
    assert_pixel_near(8, 8, color, 1);
}

static void instructions_compute_their_results(void **state)
{
    static const struct {
        const char *body;
        uint32_t color;
    } cases[] = {
        {"CMP result.color, {-1, 0, 1, -2}, 1, 0.2;", 0xff3333ff},
        {"DST result.color, {9, 0.5, 0.2, 9}, {9, 0.8, 9, 0.6};", 0xff663399},
        {"LIT result.color, {0.2, 0.5, 0, 2};", 0xff3340ff},
        {"LRP result.color, 0.25, {1, 0, 1, 1}, {0, 0.8, 1, 1};", 0x4099ffff},
        {"XPD result.color.xyz, {1, 0, 0}, {0, 1, -0.2};", 0x0033ffff},
        {"TEMP t; MOV t, {0.2, 0.4, 0.6, 0.8}; MOV t, t.wzyx; MOV result.color, t;", 0xcc996633},
        {"TEMP t; ADD_SAT t, 3, 1; MUL result.color, t, 0.4;", 0x66666666},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        load(GL_FRAGMENT_PROGRAM_ARB, cases[i].body);
        assert_draws(cases[i].color);
    }
}

static void relative_addressing_mixes_constants_and_state(void **state)
{
    load(GL_VERTEX_PROGRAM_ARB, "OPTION ARB_position_invariant; ADDRESS a;"
                                "PARAM colors[] = {{1, 0, 0}, program.local[5], state.fog.color};"
                                "ARL a.x, program.env[0].x; MOV result.color, colors[a.x + 1];");
    glProgramLocalParameter4fARB(GL_VERTEX_PROGRAM_ARB, 5, 0, 1, 0, 1);
    glFogfv(GL_FOG_COLOR, (GLfloat[]){0, 0, 1, 1});
    const uint32_t colors[] = {0xff0000ff, 0x00ff00ff, 0x0000ffff};
    for (int i = 0; i < 3; i++) {
        glProgramEnvParameter4fARB(GL_VERTEX_PROGRAM_ARB, 0, (float)i - 0.5F, 0, 0, 0);
        assert_draws(colors[i]);
    }
}

static void a_refused_string_keeps_the_old_program(void **state)
{
    glEnable(GL_FRAGMENT_PROGRAM_ARB);
    glRectf(-1, -1, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);

    load(GL_FRAGMENT_PROGRAM_ARB, "MOV result.color, {0, 1, 0};");
    load(GL_FRAGMENT_PROGRAM_ARB, "MOV nothing, 1;");
    assert_gl_error(GL_INVALID_OPERATION);
    GLint position;
    glGetIntegerv(GL_PROGRAM_ERROR_POSITION_ARB, &position);
    assert_int_equal(position, strlen("!!ARBfp1.0 MOV "));
    assert_non_null(strstr((const char *)glGetString(GL_PROGRAM_ERROR_STRING_ARB), "'nothing'"));
    assert_draws(0x00ff00ff);
}

static void names_keep_their_target_and_locals(void **state)
{
    GLfloat value[4];
    glBindProgramARB(GL_VERTEX_PROGRAM_ARB, 7);
    glProgramLocalParameter4fARB(GL_VERTEX_PROGRAM_ARB, 0, 5, 0, 0, 0);
    glBindProgramARB(GL_FRAGMENT_PROGRAM_ARB, 7);
    assert_gl_error(GL_INVALID_OPERATION);
    glProgramLocalParameter4fARB(GL_VERTEX_PROGRAM_ARB, UINT32_MAX, 0, 0, 0, 0);
    assert_gl_error(GL_INVALID_VALUE);
    glGetProgramLocalParameterfvARB(GL_VERTEX_PROGRAM_ARB, 0, value);
    assert_true(value[0] == 5);
    glDeleteProgramsARB(1, (GLuint[]){7});
    assert_false(glIsProgramARB(7));
    glGetProgramLocalParameterfvARB(GL_VERTEX_PROGRAM_ARB, 0, value);
    assert_true(value[0] == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(instructions_compute_their_results),
        GL_TEST(relative_addressing_mixes_constants_and_state),
        GL_TEST(a_refused_string_keeps_the_old_program),
        GL_TEST(names_keep_their_target_and_locals),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
