/* What the framebuffer tests share. */
#pragma once

#include "gl_test.h"

#define BLACK 0x00000000u
#define RED 0xff0000ffu
#define GREEN 0x00ff00ffu
#define BLUE 0x0000ffffu
#define WHITE 0xffffffffu

#define assert_refused(call, error) \
    do {                            \
        call;                       \
        assert_gl_error(error);     \
    } while (0)

static inline GLint get_integer(GLenum name)
{
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

static inline void clear_to(uint32_t color)
{
    glClearColor((color >> 24) / 255.0f, (color >> 16 & 255) / 255.0f, (color >> 8 & 255) / 255.0f,
                 (color & 255) / 255.0f);
    glClear(GL_COLOR_BUFFER_BIT);
}

static inline void fill_rect(int x, int y, int width, int height, uint32_t color)
{
    glEnable(GL_SCISSOR_TEST);
    glScissor(x, y, width, height);
    clear_to(color);
    glDisable(GL_SCISSOR_TEST);
}

/* Red and green below, blue and white above, in a square at the origin. */
static inline void fill_quadrants(int size)
{
    int half = size / 2;
    fill_rect(0, 0, half, half, RED);
    fill_rect(half, 0, half, half, GREEN);
    fill_rect(0, half, half, half, BLUE);
    fill_rect(half, half, half, half, WHITE);
}

static inline GLuint bind_new_framebuffer(void)
{
    GLuint name;
    glGenFramebuffers(1, &name);
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    return name;
}

static inline GLuint attach_renderbuffer(GLenum attachment, GLenum format, int size, int samples)
{
    GLuint name;
    glGenRenderbuffers(1, &name);
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, size, size);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, name);
    return name;
}
