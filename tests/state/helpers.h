/* What the tests of the state tracker's core have in common. */
#pragma once

#include "gl_test.h"

#define BLACK 0x00000000u
#define WHITE 0xffffffffu
#define RED 0xff0000ffu
#define GREEN 0x00ff00ffu

enum { HALF = TEST_SIZE / 2 };

/* The call raises exactly this error. */
#define assert_raises(error, call) \
    do {                           \
        assert_no_gl_error();      \
        call;                      \
        assert_gl_error(error);    \
    } while (0)

#define assert_refused_in_begin_end(call) \
    assert_raises(GL_INVALID_OPERATION, (glBegin(GL_POINTS), call, glEnd()))

#define assert_screen(color) assert_rect(0, 0, TEST_SIZE, TEST_SIZE, color)

static inline GLint get_integer(GLenum name)
{
    GLint values[16] = {-12345};
    glGetIntegerv(name, values);
    return values[0];
}

static inline double get_double(GLenum name)
{
    double values[16] = {-12345};
    glGetDoublev(name, values);
    return values[0];
}

static inline unsigned count_lit_pixels(void)
{
    return TEST_SIZE * TEST_SIZE - test_count_pixels(0, 0, TEST_SIZE, TEST_SIZE, BLACK);
}

static inline void fill_screen(void)
{
    glRectf(-1, -1, 1, 1);
}
