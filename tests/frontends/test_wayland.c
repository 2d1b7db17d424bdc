/* EGL on Wayland, as the compositor sees it. scripts/test-wayland has a real compositor. */
#include "compositor.h"
#include "egl_test.h"

#include <string.h>
#include <wayland-client.h>
#include <wayland-egl.h>

static struct wl_display *connection;
static struct wl_surface *native_surface;
static struct wl_egl_window *window;

static void on_global(void *data, struct wl_registry *registry, uint32_t name,
                      const char *interface, uint32_t version)
{
    if (strcmp(interface, "wl_compositor") != 0)
        return;
    struct wl_compositor *factory = wl_registry_bind(registry, name, &wl_compositor_interface, 4);
    native_surface = wl_compositor_create_surface(factory);
    wl_compositor_destroy(factory);
}

static int open_window(void **state)
{
    static const struct wl_registry_listener listener = {on_global};
    connection = wl_display_connect_to_fd(compositor_start());
    struct wl_registry *registry = wl_display_get_registry(connection);
    wl_registry_add_listener(registry, &listener, NULL);
    wl_display_roundtrip(connection);
    wl_registry_destroy(registry);
    window = wl_egl_window_create(native_surface, TEST_SIZE, TEST_SIZE);
    open_display(EGL_PLATFORM_WAYLAND_KHR, connection, EGL_WINDOW_BIT);
    bind_surface(eglCreatePlatformWindowSurface(display, config, window, NULL));
    return 0;
}

static void disconnect(void)
{
    if (window)
        wl_egl_window_destroy(window);
    wl_surface_destroy(native_surface);
    wl_display_disconnect(connection);
    compositor_stop();
    connection = NULL;
}

static int close_window(void **state)
{
    int status = close_display(state);
    if (connection)
        disconnect();
    return status;
}

static void reopen_with(const EGLint *attributes)
{
    assert_true(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    assert_true(eglDestroySurface(display, surface));
    choose_config(attributes);
    bind_surface(eglCreateWindowSurface(display, config, (EGLNativeWindowType)window, NULL));
}

static void swap(void)
{
    assert_true(eglSwapBuffers(display, surface));
    assert_true(wl_display_roundtrip(connection) >= 0);
}

static void assert_shows(int width, int height, uint32_t top, uint32_t bottom)
{
    assert_int_equal(compositor_record().width, width);
    assert_int_equal(compositor_record().height, height);
    assert_int_equal(compositor_record().top_left & 0xffffff, top);
    assert_int_equal(compositor_record().bottom_right & 0xffffff, bottom);
}

static void frames_arrive_in_few_buffers(void **state)
{
    for (uint32_t frame = 1; frame <= 10; frame++) {
        paint_halves(TEST_SIZE, TEST_SIZE, frame << 16, frame);
        glFinish();
        swap();
        assert_shows(TEST_SIZE, TEST_SIZE, frame << 16, frame);
    }
    assert_int_equal(compositor_record().commits, 10);
    assert_int_equal(compositor_record().spoilt_buffers, 0);
    assert_in_range(compositor_record().live_buffers, 2, 4);
}

static void resize_reaches_the_next_frame(void **state)
{
    swap();
    for (int size = 30; size < 200; size += 33) {
        int width, height;
        wl_egl_window_resize(window, size, size + 1, -1, 2);
        paint_halves(size, size + 1, 0xff0000, size);
        swap();
        assert_shows(size, size + 1, 0xff0000, size);
        assert_true(compositor_record().dx == -1 && compositor_record().dy == 2);
        assert_int_equal(query_surface(EGL_WIDTH), size);
        wl_egl_window_get_attached_size(window, &width, &height);
        assert_true(width == size && height == size + 1);
    }
    assert_in_range(compositor_record().live_buffers, 1, 4);
}

/* EGL_KHR_platform_wayland: drawing locks the back buffer until the swap. */
static void resize_spares_a_frame_in_progress(void **state)
{
    paint_halves(TEST_SIZE, TEST_SIZE, 0x00ff00, 0x0000ff);
    wl_egl_window_resize(window, 20, 10, 0, 0);
    glViewport(0, 0, 20, 10);
    assert_int_equal(query_surface(EGL_WIDTH), TEST_SIZE);
    swap();
    assert_shows(TEST_SIZE, TEST_SIZE, 0x00ff00, 0x0000ff);
    paint_halves(20, 10, 1, 2);
    swap();
    assert_shows(20, 10, 1, 2);
}

static void swaps_wait_for_frame_callbacks(void **state)
{
    for (int frame = 0; frame < 5; frame++)
        assert_true(eglSwapBuffers(display, surface));
    swap();
    assert_int_equal(compositor_record().frame_requests, 6);
    assert_int_equal(compositor_record().early_commits, 0);
}

static void interval_zero_waits_for_none(void **state)
{
    assert_true(eglSwapInterval(display, 0));
    for (uint32_t frame = 0; frame < 50; frame++) {
        paint_halves(TEST_SIZE, TEST_SIZE, frame, frame);
        assert_true(eglSwapBuffers(display, surface));
    }
    wl_display_roundtrip(connection);
    assert_int_equal(compositor_record().commits, 50);
    assert_int_equal(compositor_record().frame_requests, 0);
    assert_int_equal(compositor_record().spoilt_buffers, 0);
}

static void samples_are_resolved(void **state)
{
    reopen_with(
        (EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8, EGL_SAMPLES, 4, EGL_NONE});
    for (uint32_t frame = 1; frame <= 3; frame++) {
        paint_halves(TEST_SIZE, TEST_SIZE, 0x00ff00, frame);
        swap();
        assert_shows(TEST_SIZE, TEST_SIZE, 0x00ff00, frame);
    }
}

static void configs_choose_the_format(void **state)
{
    swap();
    assert_int_equal(compositor_record().format, WL_SHM_FORMAT_XRGB8888);
    reopen_with((EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_ALPHA_SIZE, 8, EGL_NONE});
    swap();
    assert_int_equal(compositor_record().format, WL_SHM_FORMAT_ARGB8888);
    wl_egl_window_resize(window, 7, 6, 0, 0);
    reopen_with((EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE});
    paint_halves(7, 6, 0xff0000, 0x0000ff);
    swap();
    assert_int_equal(compositor_record().format, WL_SHM_FORMAT_RGB565);
    assert_shows(7, 6, 0xf800, 0x001f);
}

/* The rest are the loader's business under Mesa. */

static void age_tells_what_the_buffer_holds(void **state)
{
    assert_int_equal(query_surface(EGL_BUFFER_AGE_EXT), 0);
    unsigned reused = 0;
    for (uint32_t frame = 1; frame <= 6; frame++) {
        EGLint age = query_surface(EGL_BUFFER_AGE_EXT);
        if (age)
            assert_pixel(0, 0, (frame - age) << 8 | 0xff);
        reused += age != 0;
        paint_halves(TEST_SIZE, TEST_SIZE, 0, frame);
        swap();
    }
    assert_int_equal(reused, 4);
    wl_egl_window_resize(window, 9, 9, 0, 0);
    assert_int_equal(query_surface(EGL_BUFFER_AGE_EXT), 0);
}

static void damage_is_turned_and_clipped(void **state)
{
    EGLint rect[] = {-5, 10, 15, 20};
    assert_true(EXTENSION(eglSwapBuffersWithDamageKHR)(display, surface, rect, 1));
    wl_display_roundtrip(connection);
    assert_memory_equal(compositor_record().damage, ((int32_t[]){0, TEST_SIZE - 30, 10, 20}),
                        sizeof rect);
    assert_fails(EXTENSION(eglSwapBuffersWithDamageEXT)(display, surface, NULL, 1),
                 EGL_BAD_PARAMETER);
}

static void pixels_are_preserved_on_request(void **state)
{
    assert_true(eglSurfaceAttrib(display, surface, EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED));
    paint_halves(TEST_SIZE, TEST_SIZE, 0x123456, 0x654321);
    for (int frame = 0; frame < 3; frame++) {
        swap();
        assert_shows(TEST_SIZE, TEST_SIZE, 0x123456, 0x654321);
    }
    glReadBuffer(GL_FRONT);
    assert_pixel(0, 0, 0x654321ff);
}

static void bad_windows_are_refused(void **state)
{
    assert_fails(eglCreatePlatformWindowSurface(display, config, window, NULL), EGL_BAD_ALLOC);
    assert_fails(eglCreatePlatformWindowSurface(display, config, native_surface, NULL),
                 EGL_BAD_NATIVE_WINDOW);
    assert_fails(eglCreatePlatformPixmapSurface(display, config, window, NULL), EGL_BAD_PARAMETER);
    paint_halves(TEST_SIZE, TEST_SIZE, 1, 2);
    wl_egl_window_destroy(window);
    window = NULL;
    assert_fails(eglSwapBuffers(display, surface), EGL_BAD_NATIVE_WINDOW);
    assert_true(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    assert_fails(eglMakeCurrent(display, surface, surface, context), EGL_BAD_NATIVE_WINDOW);
}

static void lost_compositor_is_an_error(void **state)
{
    swap();
    compositor_stop();
    assert_fails(eglSwapBuffers(display, surface), EGL_BAD_NATIVE_WINDOW);
}

static void context_outlives_the_connection(void **state)
{
    swap();
    assert_true(eglTerminate(display));
    disconnect();
    paint_halves(TEST_SIZE, TEST_SIZE, 1, 2);
    assert_pixel(0, 0, 0x000002ff);
}

int main(void)
{
#define TEST(name) cmocka_unit_test_setup_teardown(name, open_window, close_window)
    const struct CMUnitTest by_either_route[] = {
        TEST(frames_arrive_in_few_buffers),      TEST(resize_reaches_the_next_frame),
        TEST(resize_spares_a_frame_in_progress), TEST(swaps_wait_for_frame_callbacks),
        TEST(interval_zero_waits_for_none),      TEST(samples_are_resolved),
        TEST(configs_choose_the_format),
    };
    const struct CMUnitTest through_libglvnd[] = {
        TEST(age_tells_what_the_buffer_holds), TEST(damage_is_turned_and_clipped),
        TEST(pixels_are_preserved_on_request), TEST(bad_windows_are_refused),
        TEST(lost_compositor_is_an_error),     TEST(context_outlives_the_connection),
    };
    return cmocka_run_group_tests(by_either_route, NULL, NULL) +
           (via_dri() ? 0 : cmocka_run_group_tests(through_libglvnd, NULL, NULL));
}
