/* What the texture tests share. Colours are written 0xRRGGBBAA. */
#pragma once

#include "gl_test.h"

enum { MAX_SOLID_TEXELS = 64 * 64 };

#define RED 0xff0000ffu
#define GREEN 0x00ff00ffu
#define BLUE 0x0000ffffu
#define WHITE 0xffffffffu

static inline GLuint bind_new_texture(GLenum target)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    return texture;
}

static inline void set_filters(GLenum target, GLint min_filter)
{
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, min_filter);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

static inline void upload(GLenum target, int level, GLint format, int width, int height,
                          const uint32_t *colors)
{
    glTexImage2D(target, level, format, width, height, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, colors);
}

static inline void upload_solid(GLenum target, int level, GLint format, int size, uint32_t color)
{
    uint32_t colors[MAX_SOLID_TEXELS];
    for (int i = 0; i < size * size; i++)
        colors[i] = color;
    upload(target, level, format, size, size, colors);
}

static inline uint32_t read_texel(GLenum target, int level, int index)
{
    uint32_t colors[MAX_SOLID_TEXELS] = {0};
    glGetTexImage(target, level, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, colors);
    return colors[index];
}

static inline GLint level_parameter(GLenum target, int level, GLenum name)
{
    GLint value = -1;
    glGetTexLevelParameteriv(target, level, name, &value);
    return value;
}

/* Covers `size` pixels squared from (x, 0) with the whole texture. */
static inline void draw_texture(int x, int size)
{
    glViewport(x, 0, size, size);
    glBegin(GL_TRIANGLE_STRIP);
    for (int corner = 0; corner < 4; corner++) {
        glTexCoord2i(corner % 2, corner / 2);
        glVertex2i(corner % 2 * 2 - 1, corner / 2 * 2 - 1);
    }
    glEnd();
}
