/* What every test that draws needs: a context on Indium, pixel checks, and shader programs.
 *
 * Include this header alone: it brings cmocka and a prototype of every GL function. A helper that
 * fails ends the running test, so call them only on cmocka's thread. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>

enum test_api { TEST_API_COMPAT, TEST_API_CORE, TEST_API_ES };

enum { TEST_SIZE = 64, TEST_NONE = -1 };

/* Zeros give a compatibility context on a single-buffered RGBA8 surface of TEST_SIZE squared, with
 * 24 bits of depth and 8 of stencil. */
struct test_config {
    enum test_api api;
    unsigned version; /* 10 * major + minor */
    int width, height;
    int depth_bits, stencil_bits; /* or TEST_NONE */
    int samples;
    int index_bits; /* colour-index mode */
    bool accum, double_buffered, srgb, no_alpha;
    bool debug, forward_compatible, robust;
    bool loses_context; /* on a reset; for desktop contexts made through EGL */
    bool surfaceless;
    struct test_context *share;
};

/* Creates a context, makes it current and asserts that it is Indium's. NULL means all zeros. */
struct test_context *test_context_create(const struct test_config *config);
void test_context_destroy(struct test_context *context);
/* NULL releases the thread's context. This one may be called on any thread. */
bool test_context_make_current(struct test_context *context);
/* Swaps a double-buffered context's buffers. */
void test_context_swap(struct test_context *context);
/* For a function that libGL does not export. */
void (*test_get_proc_address(const char *name))(void);

/* cmocka fixtures. *state is a test_config or NULL on entry, and the context afterwards. The
 * tear-down fails if a GL error is pending. */
int test_context_setup(void **state);
int test_context_teardown(void **state);

/* An entry for a CMUnitTest array, which gives the test a fresh context:
 * GL_TEST(clears), GL_TEST_WITH(resolves, .samples = 4) */
#define GL_TEST(test) \
    cmocka_unit_test_setup_teardown(test, test_context_setup, test_context_teardown)
#define GL_TEST_WITH(test, ...)                                                               \
    cmocka_unit_test_prestate_setup_teardown(test, test_context_setup, test_context_teardown, \
                                             (&(struct test_config){__VA_ARGS__}))

/* Colours are written 0xRRGGBBAA. */
uint32_t test_read_pixel(int x, int y);
float test_read_depth(int x, int y);
unsigned test_read_stencil(int x, int y);
unsigned test_read_index(int x, int y);
/* How many pixels of the rectangle have exactly this colour. */
unsigned test_count_pixels(int x, int y, int width, int height, uint32_t color);

/* Each channel of each pixel is within `tolerance` of the colour's. */
#define assert_rect_near(x, y, width, height, color, tolerance) \
    test_check_rect(x, y, width, height, color, tolerance, __FILE__, __LINE__)
#define assert_rect(x, y, width, height, color) assert_rect_near(x, y, width, height, color, 0)
#define assert_pixel_near(x, y, color, tolerance) assert_rect_near(x, y, 1, 1, color, tolerance)
#define assert_pixel(x, y, color) assert_pixel_near(x, y, color, 0)
/* Takes the pending error, and compares it. */
#define assert_gl_error(error) test_check_error(error, __FILE__, __LINE__)
#define assert_no_gl_error() assert_gl_error(GL_NO_ERROR)

void test_check_rect(int x, int y, int width, int height, uint32_t color, int tolerance,
                     const char *file, int line);
void test_check_error(GLenum expected, const char *file, int line);

/* These fail the test, with the log, unless the shader compiles or the program links. */
GLuint test_compile_shader(GLenum type, const char *source);
void test_link_program(GLuint program);
/* Compiles, links and uses a program. Either source may be NULL. An attribute named "position" gets
 * location 0. */
GLuint test_use_program(const char *vertex_source, const char *fragment_source);
/* Draws a rectangle at depth z through generic attribute 0, in any API that has shaders. */
void test_draw_rect(float x0, float y0, float x1, float y1, float z);
