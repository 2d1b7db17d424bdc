/* What these tests share. */
#pragma once

#include "gl_test.h"

#include <string.h>

#define BLACK 0x00000000u
#define RED 0xff0000ffu
#define GREEN 0x00ff00ffu
#define BLUE 0x0000ffffu
#define WHITE 0xffffffffu

enum { HALF = TEST_SIZE / 2 };

#define assert_all(color) assert_rect(0, 0, TEST_SIZE, TEST_SIZE, color)
#define assert_all_near(color) assert_rect_near(0, 0, TEST_SIZE, TEST_SIZE, color, 1)
#define assert_halves(left, right)                    \
    do {                                              \
        assert_rect(0, 0, HALF, TEST_SIZE, left);     \
        assert_rect(HALF, 0, HALF, TEST_SIZE, right); \
    } while (0)

static inline void fill_window(void)
{
    glRectf(-1, -1, 1, 1);
}

/* The corners of a counter-clockwise rectangle as high as the window. */
static inline void column_vertices(float left, float right)
{
    glVertex2f(left, -1);
    glVertex2f(right, -1);
    glVertex2f(right, 1);
    glVertex2f(left, 1);
}

static inline void draw_column(float left, float right)
{
    glBegin(GL_QUADS);
    column_vertices(left, right);
    glEnd();
}

static inline GLuint make_buffer(GLenum target, const void *data, size_t size)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, size, data, GL_STATIC_DRAW);
    return buffer;
}

static inline GLint get_integer(GLenum name)
{
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

static inline void assert_floats(const float *actual, const float *expected, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        assert_float_equal(actual[i], expected[i], 1e-4f);
}

static inline void assert_state(GLenum name, const float *expected, unsigned count)
{
    float actual[16];
    glGetFloatv(name, actual);
    assert_floats(actual, expected, count);
}
