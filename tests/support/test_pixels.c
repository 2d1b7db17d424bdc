/* Reading pixels back and comparing them. The pack state must be the default. */
#include "gl_test.h"

#include <endian.h>
#include <stdlib.h>

static uint32_t *read_rect(int x, int y, int width, int height)
{
    size_t count = (size_t)width * height;
    uint32_t *pixels = calloc(count, sizeof *pixels);
    assert_non_null(pixels);
    glReadPixels(x, y, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    for (size_t i = 0; i < count; i++)
        pixels[i] = be32toh(pixels[i]);
    return pixels;
}

static uint32_t read_word(int x, int y, GLenum format, GLenum type)
{
    uint32_t word = 0xdeadbeef;
    glReadPixels(x, y, 1, 1, format, type, &word);
    return word;
}

uint32_t test_read_pixel(int x, int y)
{
    return be32toh(read_word(x, y, GL_RGBA, GL_UNSIGNED_BYTE));
}

float test_read_depth(int x, int y)
{
    float depth = -1;
    glReadPixels(x, y, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    return depth;
}

unsigned test_read_stencil(int x, int y)
{
    return read_word(x, y, GL_STENCIL_INDEX, GL_UNSIGNED_INT);
}

unsigned test_read_index(int x, int y)
{
    return read_word(x, y, GL_COLOR_INDEX, GL_UNSIGNED_INT);
}

unsigned test_count_pixels(int x, int y, int width, int height, uint32_t color)
{
    uint32_t *pixels = read_rect(x, y, width, height);
    unsigned count = 0;
    for (int i = 0; i < width * height; i++)
        count += pixels[i] == color;
    free(pixels);
    return count;
}

static bool is_near(uint32_t a, uint32_t b, int tolerance)
{
    for (unsigned shift = 0; shift < 32; shift += 8)
        if (abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff)) > tolerance)
            return false;
    return true;
}

void test_check_rect(int x, int y, int width, int height, uint32_t color, int tolerance,
                     const char *file, int line)
{
    uint32_t *pixels = read_rect(x, y, width, height);
    int i = 0;
    while (i < width * height && is_near(pixels[i], color, tolerance))
        i++;
    if (i < width * height)
        print_error("pixel (%d, %d) is 0x%08x, not 0x%08x\n", x + i % width, y + i / width,
                    pixels[i], color);
    free(pixels);
    if (i < width * height)
        _fail(file, line);
}

void test_check_error(GLenum expected, const char *file, int line)
{
    GLenum error = glGetError();
    if (error != expected) {
        print_error("the GL error is 0x%04x, not 0x%04x\n", error, expected);
        _fail(file, line);
    }
}
