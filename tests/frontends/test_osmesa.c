/* libOSMesa, with the gl* functions that it exports itself. */
#include "gl_test.h"

#include <GL/osmesa.h>
#include <pthread.h>
#include <sys/mman.h>

static OSMesaContext context;

static void bind(void *buffer, GLenum type, int width, int height)
{
    assert_true(OSMesaMakeCurrent(context, buffer, type, width, height));
    assert_memory_equal(glGetString(GL_RENDERER), "Indium", 6);
}

static void create(GLenum format, void *buffer, GLenum type, int width, int height)
{
    context = OSMesaCreateContext(format, NULL);
    bind(buffer, type, width, height);
}

static int destroy(void **state)
{
    OSMesaDestroyContext(context);
    context = NULL;
    return OSMesaGetCurrentContext() ? -1 : 0;
}

static void every_format_has_its_byte_order(void **state)
{
    static const struct {
        GLenum format, type;
        size_t size;
        union {
            uint8_t bytes[16];
            uint16_t shorts[4];
            float floats[4];
        } pixel;
    } cases[] = {
        {OSMESA_RGBA, GL_UNSIGNED_BYTE, 4, {{255, 0, 51, 102}}},
        {OSMESA_BGRA, GL_UNSIGNED_BYTE, 4, {{51, 0, 255, 102}}},
        {OSMESA_ARGB, GL_UNSIGNED_BYTE, 4, {{102, 255, 0, 51}}},
        {OSMESA_RGB, GL_UNSIGNED_BYTE, 3, {{255, 0, 51}}},
        {OSMESA_BGR, GL_UNSIGNED_BYTE, 3, {{51, 0, 255}}},
        {OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5, 2, {.shorts = {0xf806}}},
        {OSMESA_BGRA, GL_UNSIGNED_SHORT, 8, {.shorts = {0x3333, 0, 0xffff, 0x6666}}},
        {OSMESA_RGBA, GL_FLOAT, 16, {.floats = {1, 0, 0.2f, 0.4f}}},
        {OSMESA_RGB, GL_FLOAT, 12, {.floats = {1, 0, 0.2f}}},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        uint8_t buffer[6 * 16 + 1] = {0};
        size_t size = cases[i].size;
        create(cases[i].format, buffer, cases[i].type, 3, 2);
        glColor4f(1, 0, 0.2f, 0.4f);
        glRectf(-1, -1, 1, 1);
        glFlush();
        assert_memory_equal(buffer + 5 * size, &cases[i].pixel, size);
        assert_int_equal(buffer[6 * size], 0);
        destroy(state);
    }
}

static void indices_are_masked_to_the_buffer(void **state)
{
    uint8_t bytes[2];
    uint16_t shorts[2];
    create(OSMESA_COLOR_INDEX, bytes, GL_UNSIGNED_BYTE, 2, 1);
    glClearIndex(300);
    glClear(GL_COLOR_BUFFER_BIT);
    glIndexi(0x1f3);
    glIndexMask(0x10f);
    glRectf(0, -1, 1, 1);
    glFinish();
    assert_memory_equal(bytes, ((uint8_t[]){44, 0x23}), sizeof bytes);

    bind(shorts, GL_UNSIGNED_SHORT, 2, 1);
    glIndexMask(~0u);
    glClear(GL_COLOR_BUFFER_BIT);
    glRectf(0, -1, 1, 1);
    glFinish();
    assert_memory_equal(shorts, ((uint16_t[]){300, 0x1f3}), sizeof shorts);
}

static void rows_follow_the_pixel_store(void **state)
{
    uint32_t pixels[6] = {0, 0, 9, 0, 0, 9};
    GLint value;
    create(OSMESA_RGBA, pixels, GL_UNSIGNED_BYTE, 2, 2);
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glRectf(-1, -1, 0, 0);
    glFinish();
    assert_memory_equal(pixels, ((uint32_t[]){0, 0, 9, ~0u, 0, 9}), sizeof pixels);
    OSMesaGetIntegerv(OSMESA_ROW_LENGTH, &value);
    assert_int_equal(value, 3);
}

static void drawing_goes_over_the_callers_picture(void **state)
{
    uint32_t first[2] = {1, 2}, second[2] = {3, 4};
    create(OSMESA_RGBA, first, GL_UNSIGNED_BYTE, 2, 1);
    glRectf(0, -1, 1, 1);
    glFinish();
    bind(second, GL_UNSIGNED_BYTE, 2, 1);
    glRectf(-1, -1, 0, 1);
    glFinish();
    assert_memory_equal(first, ((uint32_t[]){1, ~0u}), sizeof first);
    assert_memory_equal(second, ((uint32_t[]){~0u, 4}), sizeof second);
}

static void queued_work_follows_to_a_buffer_of_the_same_shape(void **state)
{
    uint32_t first = 1, second = 2;
    create(OSMESA_RGBA, &first, GL_UNSIGNED_BYTE, 1, 1);
    glRectf(-1, -1, 1, 1);
    bind(&second, GL_UNSIGNED_BYTE, 1, 1);
    glFinish();
    assert_true(first == 1 && second == ~0u);
}

static void buffer_may_be_freed_with_work_queued(void **state)
{
    uint32_t pixel = 0;
    for (int rebind = 0; rebind < 2; rebind++) {
        void *page = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        create(OSMESA_RGBA, page, GL_UNSIGNED_BYTE, 32, 32);
        glRectf(-1, -1, 1, 1);
        assert_int_equal(mprotect(page, 4096, PROT_NONE), 0);
        if (rebind)
            bind(&pixel, GL_UNSIGNED_BYTE, 1, 1);
        destroy(state);
        munmap(page, 4096);
    }
    assert_int_equal(pixel, 0);
}

static void depth_buffer_is_readable(void **state)
{
    uint32_t pixels[2];
    GLint width, height, bytes;
    void *depth;
    context = OSMesaCreateContextExt(OSMESA_RGBA, 16, 0, 0, NULL);
    bind(pixels, GL_UNSIGNED_BYTE, 1, 2);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    glDepthRange(0.2, 0.2);
    OSMesaPixelStore(OSMESA_Y_UP, 0); /* which is for colours only */
    glRectf(-1, -1, 1, 0);
    assert_true(OSMesaGetDepthBuffer(context, &width, &height, &bytes, &depth));
    assert_true(width == 1 && height == 2 && bytes == 2);
    assert_memory_equal(depth, ((uint16_t[]){0x3333, 0xffff}), 4);
}

static void attributes_choose_the_profile(void **state)
{
    uint32_t pixel;
    GLint profile;
    context = OSMesaCreateContextAttribs((int[]){OSMESA_PROFILE, OSMESA_CORE_PROFILE,
                                                 OSMESA_CONTEXT_MAJOR_VERSION, 3,
                                                 OSMESA_CONTEXT_MINOR_VERSION, 3, 0},
                                         NULL);
    bind(&pixel, GL_UNSIGNED_BYTE, 1, 1);
    glGetIntegerv(GL_CONTEXT_PROFILE_MASK, &profile);
    assert_int_equal(profile, GL_CONTEXT_CORE_PROFILE_BIT);
    assert_non_null(OSMesaGetProcAddress("glBindVertexArray"));
    assert_null(OSMesaGetProcAddress("glNoSuchFunction"));
}

static void bad_requests_are_refused(void **state)
{
    uint32_t pixel;
    assert_null(OSMesaCreateContext(GL_LUMINANCE, NULL));
    assert_null(OSMesaCreateContextAttribs((int[]){OSMESA_WIDTH, 1, 0}, NULL));
    create(OSMESA_RGBA, &pixel, GL_UNSIGNED_BYTE, 1, 1);
    assert_false(OSMesaMakeCurrent(context, &pixel, GL_DOUBLE, 1, 1));
    assert_false(OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 0, 1));
    assert_false(OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1 << 30));
    assert_false(OSMesaMakeCurrent(context, NULL, GL_UNSIGNED_BYTE, 1, 1));
    assert_ptr_equal(OSMesaGetCurrentContext(), context);
}

static void *clear_green(void *pixel)
{
    if (!OSMesaMakeCurrent(context, pixel, GL_UNSIGNED_BYTE, 1, 1))
        return NULL;
    glColorMask(GL_FALSE, GL_TRUE, GL_FALSE, GL_FALSE);
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
    return pixel;
}

static void context_moves_between_threads_without_a_release(void **state)
{
    uint32_t own = 0, other = 0;
    create(OSMESA_RGBA, &own, GL_UNSIGNED_BYTE, 1, 1);
    glClearColor(1, 1, 1, 1);
    for (int i = 0; i < 3; i++) {
        pthread_t thread;
        void *result;
        other = 0;
        assert_int_equal(pthread_create(&thread, NULL, clear_green, &other), 0);
        pthread_join(thread, &result);
        assert_non_null(result);
        assert_int_equal(other, 0xff00);
    }
    bind(&own, GL_UNSIGNED_BYTE, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
    assert_int_equal(own, 0xff00);
}

static void depth_pointer_stays_current(void **state)
{
    uint32_t pixels[2][4];
    GLint width, height, bytes;
    void *depths, *again;
    context = OSMesaCreateContextExt(OSMESA_RGBA, 16, 0, 0, NULL);
    bind(pixels[0], GL_UNSIGNED_BYTE, 2, 2);
    assert_true(OSMesaGetDepthBuffer(context, &width, &height, &bytes, &depths));
    for (int frame = 0; frame < 4; frame++) {
        bind(pixels[frame / 2], GL_UNSIGNED_BYTE, 2, 2);
        glClearDepth(frame % 2 == 0);
        glClear(GL_DEPTH_BUFFER_BIT);
        glFinish();
        assert_int_equal(((uint16_t *)depths)[3], frame % 2 ? 0 : 0xffff);
    }
    assert_true(OSMesaGetDepthBuffer(context, &width, &height, &bytes, &again));
    assert_ptr_equal(again, depths);
}

int main(void)
{
#define TEST(name) cmocka_unit_test_teardown(name, destroy)
    const struct CMUnitTest tests[] = {
        TEST(every_format_has_its_byte_order),
        TEST(indices_are_masked_to_the_buffer),
        TEST(rows_follow_the_pixel_store),
        TEST(drawing_goes_over_the_callers_picture),
        TEST(buffer_may_be_freed_with_work_queued),
        TEST(depth_buffer_is_readable),
        TEST(attributes_choose_the_profile),
        TEST(bad_requests_are_refused),
        TEST(context_moves_between_threads_without_a_release),
        TEST(depth_pointer_stays_current),
        TEST(queued_work_follows_to_a_buffer_of_the_same_shape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
