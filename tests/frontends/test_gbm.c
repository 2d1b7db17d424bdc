/* gbm and EGL on a real KMS device with a render node. scripts/test-kms runs this in QEMU. */
#include "egl_test.h"

#include <drm_fourcc.h>
#include <fcntl.h>
#include <gbm.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drmMode.h>

enum { WIDTH = 70, HEIGHT = 50, ON_SCREEN = GBM_BO_USE_SCANOUT | GBM_BO_USE_RENDERING };

static int file;
static struct gbm_device *device;
static struct gbm_surface *window;

static int open_device(void **state)
{
    file = open(*state, O_RDWR);
    device = gbm_create_device(file);
    assert_non_null(device);
    open_display(EGL_PLATFORM_GBM_KHR, device, EGL_WINDOW_BIT);
    bind_surface(EGL_NO_SURFACE);
    return 0;
}

static int close_device(void **state)
{
    int status = close_display(state);
    if (window)
        gbm_surface_destroy(window);
    window = NULL;
    gbm_device_destroy(device);
    close(file);
    return status;
}

static void open_window(uint32_t flags)
{
    window = gbm_surface_create(device, WIDTH, HEIGHT, GBM_FORMAT_XRGB8888, flags);
    bind_surface(eglCreatePlatformWindowSurface(display, config, window, NULL));
}

static struct gbm_bo *create_buffer(void)
{
    struct gbm_bo *bo = gbm_bo_create(device, WIDTH, HEIGHT, GBM_FORMAT_XRGB8888, ON_SCREEN);
    assert_non_null(bo);
    return bo;
}

static uint32_t read_pixel(struct gbm_bo *bo, uint32_t x, uint32_t y)
{
    uint32_t stride;
    void *mapping = NULL;
    const uint32_t *pixel = gbm_bo_map(bo, x, y, 1, 1, GBM_BO_TRANSFER_READ, &stride, &mapping);
    assert_non_null(pixel);
    uint32_t color = *pixel & 0xffffff;
    gbm_bo_unmap(bo, mapping);
    return color;
}

static void assert_holds(struct gbm_bo *bo, uint32_t top, uint32_t bottom)
{
    assert_int_equal(read_pixel(bo, 0, 0), top);
    assert_int_equal(read_pixel(bo, WIDTH - 1, HEIGHT - 1), bottom);
}

static void assert_kernel_can_show(struct gbm_bo *bo)
{
    uint32_t handles[4] = {gbm_bo_get_handle(bo).u32}, pitches[4] = {gbm_bo_get_stride(bo)};
    uint32_t offsets[4] = {gbm_bo_get_offset(bo, 0)}, id;
    assert_int_equal(drmModeAddFB2(file, gbm_bo_get_width(bo), gbm_bo_get_height(bo),
                                   gbm_bo_get_format(bo), handles, pitches, offsets, &id, 0),
                     0);
    drmModeRmFB(file, id);
}

static struct gbm_bo *draw_frame(uint32_t number)
{
    paint_halves(WIDTH, HEIGHT, number << 16, number);
    assert_true(eglSwapBuffers(display, surface));
    struct gbm_bo *bo = gbm_surface_lock_front_buffer(window);
    assert_non_null(bo);
    assert_holds(bo, number << 16, number);
    return bo;
}

static void frames_spare_the_locked_buffer(void **state)
{
    open_window(ON_SCREEN);
    struct gbm_bo *shown = draw_frame(1);
    for (uint32_t number = 2; number < 10; number++) {
        struct gbm_bo *next = draw_frame(number);
        assert_kernel_can_show(next);
        assert_holds(shown, (number - 1) << 16, number - 1);
        gbm_surface_release_buffer(window, shown);
        shown = next;
    }
}

static void samples_are_resolved(void **state)
{
    choose_config(
        (EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8, EGL_SAMPLES, 4, EGL_NONE});
    open_window(ON_SCREEN);
    draw_frame(1);
    draw_frame(2);
}

static void render_node_has_windows_off_the_screen(void **state)
{
    open_window(GBM_BO_USE_RENDERING);
    draw_frame(7);
    assert_null(gbm_bo_create(device, WIDTH, HEIGHT, GBM_FORMAT_XRGB8888, ON_SCREEN));
}

static void exported_buffer_can_be_drawn_and_sampled(void **state)
{
    struct gbm_bo *bo = create_buffer();
    struct dma_buf exported = {gbm_bo_get_fd(bo), DRM_FORMAT_XRGB8888, WIDTH, HEIGHT,
                               (int)gbm_bo_get_stride(bo)};
    EGLImage image = import_dma_buf(exported, EGL_NONE, 0);
    uint32_t *top = mmap(NULL, 4, PROT_READ | PROT_WRITE, MAP_SHARED, exported.file, 0);
    assert_true(top != MAP_FAILED);
    close(exported.file);

    bind_image_as_framebuffer(image);
    paint_halves(WIDTH, HEIGHT, 0x112233, 0x445566);
    glFinish();
    assert_holds(bo, 0x445566, 0x112233); /* in an image, the first row is y = 0 */
    gbm_bo_destroy(bo);

    static uint32_t texels[HEIGHT][WIDTH];
    *top = 0x778899;
    bind_image_as_texture(image);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_BGRA, GL_UNSIGNED_BYTE, texels);
    assert_int_equal(texels[0][0], 0xff778899);
    munmap(top, 4);
}

/* The kernel gives each import the same handle, which must last until all are destroyed. */
static void imports_share_one_handle(void **state)
{
    open_window(ON_SCREEN);
    struct gbm_bo *source = draw_frame(5);
    struct gbm_import_fd_modifier_data data = {WIDTH,
                                               HEIGHT,
                                               GBM_FORMAT_XRGB8888,
                                               1,
                                               {gbm_bo_get_fd(source)},
                                               {(int)gbm_bo_get_stride(source)},
                                               .modifier = gbm_bo_get_modifier(source)};
    struct gbm_bo *first = gbm_bo_import(device, GBM_BO_IMPORT_FD_MODIFIER, &data, ON_SCREEN);
    struct gbm_import_fd_data plain = {data.fds[0], WIDTH, HEIGHT, data.strides[0], data.format};
    struct gbm_bo *second = gbm_bo_import(device, GBM_BO_IMPORT_FD, &plain, ON_SCREEN);
    assert_true(first && second);
    plain.height = 100 * HEIGHT;
    assert_null(gbm_bo_import(device, GBM_BO_IMPORT_FD, &plain, ON_SCREEN));
    close(plain.fd);

    gbm_bo_destroy(first);
    assert_holds(second, 5 << 16, 5);
    assert_kernel_can_show(second);
    gbm_bo_destroy(second);
    assert_kernel_can_show(source);
}

static void bad_requests_are_refused(void **state)
{
    const uint64_t tiled = I915_FORMAT_MOD_X_TILED;
    assert_null(gbm_bo_create(device, 0, 1, GBM_FORMAT_XRGB8888, ON_SCREEN));
    assert_null(gbm_bo_create(device, 1 << 30, 1 << 30, GBM_FORMAT_XRGB8888, ON_SCREEN));
    assert_null(gbm_bo_create(device, 8, 8, GBM_FORMAT_NV12, ON_SCREEN));
    assert_null(gbm_bo_create_with_modifiers(device, 8, 8, GBM_FORMAT_XRGB8888, &tiled, 1));
    window = gbm_surface_create(device, 8, 8, GBM_FORMAT_RGB565, ON_SCREEN);
    assert_fails(eglCreatePlatformWindowSurface(display, config, window, NULL), EGL_BAD_MATCH);
}

static void running_out_of_buffers_is_an_error(void **state)
{
    if (via_dri())
        skip();
    open_window(ON_SCREEN);
    struct gbm_bo *last = NULL;
    for (uint32_t number = 1; gbm_surface_has_free_buffers(window); number++)
        last = draw_frame(number);
    assert_fails(eglSwapBuffers(display, surface), EGL_BAD_ALLOC);
    assert_null(gbm_surface_lock_front_buffer(window));
    gbm_surface_release_buffer(window, last);
    assert_ptr_equal(draw_frame(9), last);

    gbm_surface_destroy(window);
    window = NULL;
    paint_halves(WIDTH, HEIGHT, 1, 2);
    assert_fails(eglSwapBuffers(display, surface), EGL_BAD_NATIVE_WINDOW);
}

/* Where there is a virtual GPU, Mesa's surfaceless platform uses kms_swrast_dri.so. */
static void pbuffer_works_beside_a_device(void **state)
{
    unsetenv("MESA_LOADER_DRIVER_OVERRIDE");
    open_headless();
    paint_halves(TEST_SIZE, TEST_SIZE, 0xff0000, 0x00ff00);
    assert_pixel(TEST_SIZE - 1, 0, 0x00ff00ff);
    assert_pixel(0, TEST_SIZE - 1, 0xff0000ff);
}

int main(void)
{
#define TEST_ON(node, name) \
    cmocka_unit_test_prestate_setup_teardown(name, open_device, close_device, "/dev/dri/" node)
    const struct CMUnitTest tests[] = {
        TEST_ON("card0", frames_spare_the_locked_buffer),
        TEST_ON("card0", samples_are_resolved),
        TEST_ON("renderD128", render_node_has_windows_off_the_screen),
        TEST_ON("card0", exported_buffer_can_be_drawn_and_sampled),
        TEST_ON("card0", imports_share_one_handle),
        TEST_ON("card0", bad_requests_are_refused),
        TEST_ON("card0", running_out_of_buffers_is_an_error),
        cmocka_unit_test_teardown(pbuffer_works_beside_a_device, close_display),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
