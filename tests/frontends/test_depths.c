/* Screens of depth 16 and 30, which also have Composite's ARGB visual. Arguments go to the server.
 */
#include "x_server.h"

#include <EGL/egl.h>
#include <GL/glx.h>

static Display *display;

static void assert_shows_blue_over_green(Window window, const Visual *visual)
{
    assert_int_equal(x_read_pixel(display, window, 0, 0), visual->blue_mask);
    assert_int_equal(x_read_pixel(display, window, TEST_SIZE - 1, TEST_SIZE - 1),
                     visual->green_mask);
}

static void glx_prefers_the_screens_depth(void **state)
{
    XVisualInfo *visual = glXChooseVisual(
        display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 1, GLX_DEPTH_SIZE, 1, None});
    assert_non_null(visual);
    assert_int_equal(visual->depth, DefaultDepth(display, 0));
    Window window = x_window_create(display, visual);
    GLXContext context = glXCreateContext(display, visual, NULL, True);
    assert_true(glXMakeCurrent(display, window, context));
    assert_renderer_is_indium();
    paint_halves(TEST_SIZE, TEST_SIZE, 0x0000ff, 0x00ff00);
    glXSwapBuffers(display, window);
    assert_shows_blue_over_green(window, visual->visual);
    glXMakeCurrent(display, None, NULL);
    glXDestroyContext(display, context);
    XFree(visual);
}

/* Mesa's loader sorts the configs itself, so there the request must not ask for more bits. */
static void egl_draws_to_an_ordinary_window(void **state)
{
    EGLDisplay egl = eglGetDisplay(display);
    EGLConfig config;
    EGLint count, red = via_dri() && DefaultDepth(display, 0) == 16 ? 0 : 5;
    assert_true(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    assert_true(eglChooseConfig(egl, (EGLint[]){EGL_RED_SIZE, red, EGL_NONE}, &config, 1, &count));
    XVisualInfo visual = {DefaultVisual(display, 0), .depth = DefaultDepth(display, 0)};
    Window window = x_window_create(display, &visual);
    EGLSurface surface = eglCreateWindowSurface(egl, config, window, NULL);
    assert_non_null(surface);
    assert_true(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
    assert_renderer_is_indium();
    paint_halves(TEST_SIZE, TEST_SIZE, 0x0000ff, 0x00ff00);
    assert_true(eglSwapBuffers(egl, surface));
    assert_shows_blue_over_green(window, visual.visual);
    assert_true(eglReleaseThread() && eglTerminate(egl));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(glx_prefers_the_screens_depth),
        cmocka_unit_test(egl_draws_to_an_ordinary_window),
    };
    x_server_start(argv + 1);
    display = XOpenDisplay(NULL);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
