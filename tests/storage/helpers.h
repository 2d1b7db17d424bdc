/* What the tests of compute shaders, storage buffers and images share. */
#pragma once

#include "gl_test.h"
#include "u_macros.h"

#define STORAGE_TEST(test) GL_TEST_WITH(test, .api = TEST_API_COMPAT, .version = 43)
/* How a shader begins; the second declares `a` and `b`. */
#define GLSL "#version 430\n"
#define WORDS                                                  \
    GLSL "layout(std430, binding = 0) buffer A { uint a[]; };" \
         "layout(std430, binding = 1) buffer B { uint b[]; };"

GLuint use_compute(const char *source);
/* Makes and binds a buffer of `count` words, which are zeros if `words` is NULL. */
GLuint bind_words(GLenum target, GLuint binding, size_t count, const uint32_t *words);
/* The storage buffer at a binding, until the next call. */
const uint32_t *read_words(GLuint binding, size_t count);
/* Makes a 2D texture, and binds it to an image unit. */
GLuint bind_image(GLuint unit, GLenum format, int width, int height);
