/* EGL as an application sees it, under indium-run by either route. */
#include "egl_test.h"
#include "x_server.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

/* This runs first, before any test has used X. */
static void pbuffer_needs_no_window_system(void **state)
{
    open_headless();
    paint_halves(TEST_SIZE, TEST_SIZE, 0xff0000, 0x00ff00);
    assert_pixel(0, 0, 0x00ff00ff);
    assert_pixel(0, TEST_SIZE - 1, 0xff0000ff);
    if (via_dri())
        return;
    GLint buffer;
    glGetIntegerv(GL_DRAW_BUFFER, &buffer);
    assert_int_equal(buffer, GL_BACK);
    assert_null(dlopen("libindium-egl-x11.so", RTLD_LAZY | RTLD_NOLOAD));
    assert_null(dlopen("libwayland-client.so.0", RTLD_LAZY | RTLD_NOLOAD));
    assert_null(dlopen("libdrm.so.2", RTLD_LAZY | RTLD_NOLOAD));
}

static Window open_window(Display *xlib)
{
    open_display(EGL_PLATFORM_X11_KHR, xlib, EGL_WINDOW_BIT);
    EGLint id;
    int count;
    assert_true(eglGetConfigAttrib(display, config, EGL_NATIVE_VISUAL_ID, &id));
    XVisualInfo *visual =
        XGetVisualInfo(xlib, VisualIDMask, &(XVisualInfo){.visualid = id}, &count);
    Window window = x_window_create(xlib, visual);
    XFree(visual);
    bind_surface(eglCreatePlatformWindowSurface(display, config, &window, NULL));
    return window;
}

static void window_follows_its_size(void **state)
{
    Display *xlib = XOpenDisplay(NULL);
    Window window = open_window(xlib);
    for (int size = TEST_SIZE; size < 100; size += 11) {
        XResizeWindow(xlib, window, size, size);
        glViewport(0, 0, size, size);
        paint_halves(size, size, 0xff0000, size);
        assert_true(eglSwapBuffers(display, surface));
        assert_int_equal(x_read_pixel(xlib, window, 0, 0), 0xff0000);
        assert_int_equal(x_read_pixel(xlib, window, size - 1, size - 1), size);
        assert_int_equal(query_surface(EGL_WIDTH), size);
    }
    close_display(state);
    XCloseDisplay(xlib);
}

static void destroyed_window_is_an_error(void **state)
{
    if (via_dri())
        skip();
    Display *xlib = XOpenDisplay(NULL);
    XDestroyWindow(xlib, open_window(xlib));
    assert_fails(eglSwapBuffers(display, surface), EGL_BAD_NATIVE_WINDOW);
    assert_fails(eglWaitClient(), EGL_BAD_CURRENT_SURFACE);
    assert_true(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    assert_fails(eglMakeCurrent(display, surface, surface, context), EGL_BAD_NATIVE_WINDOW);
    close_display(state);
    XCloseDisplay(xlib);
}

static void pbuffer_becomes_a_texture(void **state)
{
    open_display(EGL_PLATFORM_SURFACELESS_MESA, NULL, EGL_PBUFFER_BIT);
    bind_surface(eglCreatePbufferSurface(display, config,
                                         (EGLint[]){EGL_WIDTH, 1, EGL_HEIGHT, 2, EGL_TEXTURE_FORMAT,
                                                    EGL_TEXTURE_RGB, EGL_TEXTURE_TARGET,
                                                    EGL_TEXTURE_2D, EGL_NONE}));
    paint_halves(1, 2, 0x112233, 0x445566);
    assert_true(eglBindTexImage(display, surface, EGL_BACK_BUFFER));
    if (!via_dri())
        assert_fails(eglBindTexImage(display, surface, EGL_BACK_BUFFER), EGL_BAD_ACCESS);
    uint32_t texels[2];
    glGetTexImage(GL_TEXTURE_2D, 0, GL_BGRA, GL_UNSIGNED_BYTE, texels);
    assert_int_equal(texels[0], 0xff445566);
    assert_int_equal(texels[1], 0xff112233);
    assert_true(eglReleaseTexImage(display, surface, EGL_BACK_BUFFER));
}

static void device_gives_a_context_with_no_config(void **state)
{
    if (via_dri())
        skip();
    EGLDeviceEXT device;
    EGLint count;
    assert_true(EXTENSION(eglQueryDevicesEXT)(1, &device, &count));
    open_display(EGL_PLATFORM_DEVICE_EXT, device, EGL_PBUFFER_BIT);
    context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, NULL);
    bind_surface(EGL_NO_SURFACE);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
    assert_string_equal(EXTENSION(eglQueryDeviceStringEXT)(device, EGL_RENDERER_EXT),
                        glGetString(GL_RENDERER));
}

static void current_objects_outlive_their_display(void **state)
{
    if (via_dri())
        skip();
    open_headless();
    paint_halves(TEST_SIZE, TEST_SIZE, 0, 0x0000ff);
    assert_true(eglTerminate(display));
    assert_pixel(0, 0, 0x0000ffff);
    assert_true(eglInitialize(display, NULL, NULL));
    assert_fails(eglDestroySurface(display, surface), EGL_BAD_SURFACE);
}

static void *try_to_bind(void *error)
{
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(display, surface, surface, context);
    *(EGLint *)error = eglGetError();
    eglReleaseThread();
    return NULL;
}

static EGLint bind_on_another_thread(void)
{
    pthread_t thread;
    EGLint error = 0;
    assert_int_equal(pthread_create(&thread, NULL, try_to_bind, &error), 0);
    pthread_join(thread, NULL);
    return error;
}

static void one_thread_at_a_time(void **state)
{
    open_headless();
    assert_int_equal(bind_on_another_thread(), EGL_BAD_ACCESS);
    assert_true(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    assert_int_equal(bind_on_another_thread(), EGL_SUCCESS);
}

static void fence_signals(void **state)
{
    open_headless();
    paint_halves(TEST_SIZE, TEST_SIZE, 1, 2);
    EGLSync fence = EXTENSION(eglCreateSyncKHR)(display, EGL_SYNC_FENCE, NULL);
    assert_int_equal(eglClientWaitSync(display, fence, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
    assert_true(eglDestroySync(display, fence));
    assert_fails(eglDestroySync(display, fence), EGL_BAD_PARAMETER);
}

static void image_joins_unshared_contexts(void **state)
{
    open_headless();
    const uint32_t texel = 0x11223344;
    uint32_t seen = 0;
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &texel);
    EGLImage image = eglCreateImage(display, context, EGL_GL_TEXTURE_2D, (EGLClientBuffer)1, NULL);
    assert_non_null(image);
    if (!via_dri())
        assert_fails(eglCreateImage(display, context, EGL_GL_TEXTURE_2D, (EGLClientBuffer)1, NULL),
                     EGL_BAD_ACCESS);
    context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    bind_surface(surface);
    void (*use_image)(GLenum, void *) = (void *)eglGetProcAddress("glEGLImageTargetTexture2DOES");
    glBindTexture(GL_TEXTURE_2D, 2);
    use_image(GL_TEXTURE_2D, image);
    assert_true(eglDestroyImage(display, image));
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, &seen);
    assert_int_equal(seen, texel);
    use_image(GL_TEXTURE_2D, image);
    assert_gl_error(GL_INVALID_VALUE);
}

static const char *reported_command;
static char reported_message[200];
static EGLLabelKHR reported_label;

static void record_report(EGLenum error, const char *command, EGLint type, EGLLabelKHR thread,
                          EGLLabelKHR object, const char *message)
{
    reported_command = command;
    reported_label = object;
    snprintf(reported_message, sizeof reported_message, "%s", message);
}

static void errors_reach_the_debug_callback(void **state)
{
    open_headless();
    EGLint value;
    EXTENSION(eglDebugMessageControlKHR)(record_report, NULL);
    EXTENSION(eglLabelObjectKHR)(display, EGL_OBJECT_SURFACE_KHR, surface, &value);
    assert_fails(eglQuerySurface(display, surface, EGL_RED_SIZE, &value), EGL_BAD_ATTRIBUTE);
    EXTENSION(eglDebugMessageControlKHR)(NULL, NULL);
    assert_string_equal(reported_command, "eglQuerySurface");
    assert_ptr_equal(reported_label, &value);
}

static void refused_context_says_why(void **state)
{
    if (via_dri())
        skip();
    open_headless();
    EXTENSION(eglDebugMessageControlKHR)(record_report, NULL);
    const EGLint newest[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 6, EGL_NONE};
    assert_fails(eglCreateContext(display, config, NULL, newest), EGL_BAD_MATCH);
    assert_non_null(strstr(reported_message, "the highest offered is"));
    eglBindAPI(EGL_OPENGL_ES_API);
    assert_fails(eglCreateContext(display, config, NULL, NULL), EGL_BAD_MATCH);
    assert_non_null(strstr(reported_message, "eglBindAPI"));
    EXTENSION(eglDebugMessageControlKHR)(NULL, NULL);
}

static void bad_requests_change_nothing(void **state)
{
    if (via_dri())
        skip();
    open_headless();
    assert_fails(eglCreatePbufferSurface(display, (char *)config + 1, NULL), EGL_BAD_CONFIG);
    assert_fails(eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, -1, EGL_NONE}),
                 EGL_BAD_PARAMETER);
    assert_fails(eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, 1 << 30, EGL_NONE}),
                 EGL_BAD_ALLOC);
    assert_fails(eglCreateWindowSurface(display, config, 1, NULL), EGL_BAD_NATIVE_WINDOW);
    assert_fails(
        eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 9, EGL_NONE}),
        EGL_BAD_MATCH);
    assert_fails(
        eglCreatePbufferSurface(display, config,
                                (EGLint[]){EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_PRE, EGL_NONE}),
        EGL_BAD_MATCH);
    assert_fails(eglCreateSync(display, EGL_SYNC_CL_EVENT, NULL), EGL_BAD_ATTRIBUTE);
    assert_fails(eglMakeCurrent(display, surface, EGL_NO_SURFACE, context), EGL_BAD_MATCH);
    assert_fails(eglMakeCurrent(display, context, context, context), EGL_BAD_SURFACE);
    paint_halves(TEST_SIZE, TEST_SIZE, 0, 0xff0000);
    assert_pixel(0, 0, 0xff0000ff);
}

int main(int argc, char **argv)
{
#define TEST(name) cmocka_unit_test_teardown(name, close_display)
    const struct CMUnitTest tests[] = {
        TEST(pbuffer_needs_no_window_system),
        TEST(window_follows_its_size),
        TEST(destroyed_window_is_an_error),
        TEST(pbuffer_becomes_a_texture),
        TEST(device_gives_a_context_with_no_config),
        TEST(current_objects_outlive_their_display),
        TEST(one_thread_at_a_time),
        TEST(fence_signals),
        TEST(image_joins_unshared_contexts),
        TEST(errors_reach_the_debug_callback),
        TEST(refused_context_says_why),
        TEST(bad_requests_change_nothing),
    };
    x_server_start(argv + 1);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
