/* EGL_EXT_image_dma_buf_import, on files that map as dma-bufs do. test_gbm.c has real ones. */
#include "egl_test.h"

#include <drm_fourcc.h>
#include <linux/dma-buf.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { WIDTH = 61, HEIGHT = 33, FILE_BYTES = 5 * 4096 };

static int file;
static uint8_t *bytes;

/* Pixels as drm_fourcc.h lays them out. `orange` is (1, 0.5, 0, 1), or as near as there is. */
static const struct format {
    uint32_t fourcc;
    int bytes;
    uint64_t orange, padding;
    uint32_t sampled;
} formats[] = {
    {DRM_FORMAT_XRGB8888, 4, 0x00ff8000, 0xff000000, 0xff8000ff},
    {DRM_FORMAT_ARGB8888, 4, 0xffff8000, 0, 0xff8000ff},
    {DRM_FORMAT_XBGR8888, 4, 0x000080ff, 0xff000000, 0xff8000ff},
    {DRM_FORMAT_ABGR8888, 4, 0xff0080ff, 0, 0xff8000ff},
    {DRM_FORMAT_RGB565, 2, 0xfc00, 0, 0xff8200ff},
    {DRM_FORMAT_XRGB2101010, 4, 0x3ff80000, 0xc0000000, 0xff8000ff},
    {DRM_FORMAT_ARGB2101010, 4, 0xfff80000, 0, 0xff8000ff},
    {DRM_FORMAT_XBGR2101010, 4, 0x000803ff, 0xc0000000, 0xff8000ff},
    {DRM_FORMAT_ABGR2101010, 4, 0xc00803ff, 0, 0xff8000ff},
    {DRM_FORMAT_XBGR16161616F, 8, 0x0000000038003c00, 0xffff000000000000, 0xff8000ff},
    {DRM_FORMAT_ABGR16161616F, 8, 0x3c00000038003c00, 0, 0xff8000ff},
    {DRM_FORMAT_R8, 1, 0xff, 0, 0xff0000ff},
    {DRM_FORMAT_GR88, 2, 0x80ff, 0, 0xff8000ff},
    {DRM_FORMAT_R16, 2, 0xffff, 0, 0xff0000ff},
    {DRM_FORMAT_GR1616, 4, 0x8000ffff, 0, 0xff8000ff},
};
enum { FORMAT_COUNT = sizeof formats / sizeof *formats };

static int open_file(void **state)
{
    open_headless();
    file = memfd_create("pixels", 0);
    assert_int_equal(ftruncate(file, FILE_BYTES), 0);
    bytes = mmap(NULL, FILE_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    return 0;
}

static int close_file(void **state)
{
    munmap(bytes, FILE_BYTES);
    close(file);
    return close_display(state);
}

/* It ends where the file does, so a filter that reads past it would fault. */
static struct dma_buf last_in_file(const struct format *format)
{
    int pitch = (WIDTH + 2) * format->bytes;
    int size = pitch * (HEIGHT - 1) + WIDTH * format->bytes;
    return (struct dma_buf){file, format->fourcc, WIDTH, HEIGHT, pitch, FILE_BYTES - size};
}

static uint8_t *pixel_at(const struct format *format, int x, int y)
{
    struct dma_buf buffer = last_in_file(format);
    return bytes + buffer.offset + y * buffer.pitch + x * format->bytes;
}

static void draw_texture(void)
{
    static const float corners[][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    glEnable(GL_TEXTURE_2D);
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        glTexCoord2fv(corners[i]);
        glVertex2f(2 * corners[i][0] - 1, 2 * corners[i][1] - 1);
    }
    glEnd();
}

/* The pixels are written after the import, which therefore cannot have copied them. */
static void every_format_is_sampled_in_place(void **state)
{
    for (const struct format *format = formats; format < formats + FORMAT_COUNT; format++) {
        EGLImage image = import_dma_buf(last_in_file(format), EGL_NONE, 0);
        bind_image_as_texture(image);
        assert_true(eglDestroyImage(display, image));
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
        memset(bytes, 0, FILE_BYTES);
        for (int y = HEIGHT / 2; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++)
                memcpy(pixel_at(format, x, y), &format->orange, format->bytes);
        draw_texture();
        assert_rect(0, 0, TEST_SIZE, 28, 0x000000ff);
        assert_rect_near(0, 36, TEST_SIZE, 28, format->sampled, 1);
    }
}

static void every_format_is_drawn_in_place(void **state)
{
    for (const struct format *format = formats; format < formats + FORMAT_COUNT; format++) {
        memset(bytes, 0, FILE_BYTES);
        bind_image_as_framebuffer(import_dma_buf(last_in_file(format), EGL_NONE, 0));
        glViewport(0, 0, WIDTH, HEIGHT);
        glColor3f(1, 0.50001f, 0);
        glRectf(-1, 0, 1, 1);
        glFinish();
        uint64_t first = 0, last = 0, between_rows = 0;
        memcpy(&first, pixel_at(format, 0, 0), format->bytes);
        memcpy(&last, pixel_at(format, WIDTH - 1, HEIGHT - 1), format->bytes);
        memcpy(&between_rows, pixel_at(format, WIDTH, HEIGHT - 2), format->bytes);
        assert_int_equal(first & ~format->padding, 0);
        assert_int_equal(last & ~format->padding, format->orange);
        assert_int_equal(between_rows, 0);
    }
}

static void texture_updates_reach_the_file(void **state)
{
    uint32_t seen;
    bind_image_as_texture(import_dma_buf(last_in_file(formats), EGL_NONE, 0));
    glTexSubImage2D(GL_TEXTURE_2D, 0, 3, 2, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, (uint8_t[]){1, 2, 3});
    glGenerateMipmap(GL_TEXTURE_2D);
    glFinish();
    assert_no_gl_error();
    memcpy(&seen, pixel_at(formats, 3, 2), sizeof seen);
    assert_int_equal(seen & 0xffffff, 0x010203);
}

static void bad_layouts_are_refused(void **state)
{
    const struct {
        struct dma_buf buffer;
        EGLint error;
    } cases[] = {
        {{file, DRM_FORMAT_XRGB8888, 0, 4, 16}, EGL_BAD_PARAMETER},
        {{file, DRM_FORMAT_XRGB8888, 1 << 20, 1, 1 << 22}, EGL_BAD_PARAMETER},
        {{file, DRM_FORMAT_YUYV, 4, 4, 16}, EGL_BAD_MATCH},
        {{file, DRM_FORMAT_XRGB8888, 4, 4, 12}, EGL_BAD_ACCESS},
        {{file, DRM_FORMAT_XRGB8888, 4, 4, 17}, EGL_BAD_ACCESS},
        {{file, DRM_FORMAT_XRGB8888, 4, 4, -16}, EGL_BAD_ACCESS},
        {{file, DRM_FORMAT_XRGB8888, 4, 4, 16, FILE_BYTES - 60}, EGL_BAD_ACCESS},
        {{-1, DRM_FORMAT_XRGB8888, 4, 4, 16}, EGL_BAD_ACCESS},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_fails(import_dma_buf(cases[i].buffer, EGL_NONE, 0), cases[i].error);
    struct dma_buf good = last_in_file(formats);
    assert_fails(import_dma_buf(good, EGL_DMA_BUF_PLANE1_FD_EXT, file), EGL_BAD_ATTRIBUTE);
    assert_fails(import_dma_buf(good, EGL_SAMPLE_RANGE_HINT_EXT, 1), EGL_BAD_ATTRIBUTE);
    assert_fails(import_dma_buf(good, EGL_DMA_BUF_PLANE0_MODIFIER_LO_EXT, 0), EGL_BAD_PARAMETER);
}

static void formats_are_listed(void **state)
{
    if (via_dri())
        skip();
    EGLint list[2 * FORMAT_COUNT], count;
    assert_true(EXTENSION(eglQueryDmaBufFormatsEXT)(display, 2 * FORMAT_COUNT, list, &count));
    assert_int_equal(count, FORMAT_COUNT);
    for (int i = 0; i < FORMAT_COUNT; i++) {
        EGLuint64KHR modifier = 1;
        assert_non_null(memmem(list, sizeof *list * FORMAT_COUNT, &formats[i].fourcc, 4));
        assert_true(
            EXTENSION(eglQueryDmaBufModifiersEXT)(display, list[i], 1, &modifier, NULL, &count));
        assert_true(count == 1 && modifier == DRM_FORMAT_MOD_LINEAR);
    }
}

static int starts, ends;

/* It stands in for the C library's, and for a device that writes until it is waited for. */
__attribute__((visibility("default"))) int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request != DMA_BUF_IOCTL_SYNC)
        return (int)syscall(SYS_ioctl, fd, request, argument);
    if (((struct dma_buf_sync *)argument)->flags & DMA_BUF_SYNC_END)
        ends++;
    else if (starts++ == -1)
        memset(bytes, 0x5a, FILE_BYTES);
    return 0;
}

static void access_is_bracketed(void **state)
{
    bind_image_as_framebuffer(import_dma_buf(last_in_file(&formats[1]), EGL_NONE, 0));
    glFinish();
    starts = ends = -1;
    uint32_t pixel;
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    assert_int_equal(pixel, 0x5a5a5a5a);
    glFlush();
    assert_int_equal(starts, ends);
    int before = starts;
    glClear(GL_COLOR_BUFFER_BIT);
    glFlush();
    assert_true(starts > before);
    assert_int_equal(starts, ends);
}

int main(void)
{
#define TEST(name) cmocka_unit_test_setup_teardown(name, open_file, close_file)
    const struct CMUnitTest tests[] = {
        TEST(every_format_is_sampled_in_place),
        TEST(every_format_is_drawn_in_place),
        TEST(texture_updates_reach_the_file),
        TEST(bad_layouts_are_refused),
        TEST(formats_are_listed),
        TEST(access_is_bracketed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
