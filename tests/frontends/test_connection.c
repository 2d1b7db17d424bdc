/* Indium as a guest on a program's X connection, through GLX and through EGL: locks, pace, the
 * socket, and other connections. Nothing here fails because a machine is slow. */
#include "u_clock.h"
#include "x_server.h"

#define GLX_GLXEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/glx.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { RED = 0xff0000, GREEN = 0x00ff00, BLUE = 0x0000ff };

static Display *display;
static XVisualInfo *visual;
static bool use_egl;
static EGLDisplay egl;
static EGLConfig config;

struct view {
    Window window;
    EGLSurface surface;
    void *context;
};

static int open_display(void **state)
{
    use_egl = *state;
    display = XOpenDisplay(NULL);
    visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
    egl = eglGetDisplay(display);
    return !eglInitialize(egl, NULL, NULL) ||
           !eglChooseConfig(egl, (EGLint[]){EGL_RED_SIZE, 8, EGL_NONE}, &config, 1, &(EGLint){0});
}

static void release(void)
{
    if (use_egl)
        eglReleaseThread();
    else
        glXMakeCurrent(display, None, NULL);
}

static int close_display(void **state)
{
    release();
    eglTerminate(egl);
    XFree(visual);
    return XCloseDisplay(display);
}

static struct view open_view(Window window)
{
    struct view view = {window};
    if (use_egl) {
        eglBindAPI(EGL_OPENGL_API);
        view.surface = eglCreateWindowSurface(egl, config, window, NULL);
        view.context = eglCreateContext(egl, config, NULL, NULL);
        assert_true(eglMakeCurrent(egl, view.surface, view.surface, view.context));
    } else {
        view.context = glXCreateContext(display, visual, NULL, True);
        assert_true(glXMakeCurrent(display, window, view.context));
        glXDestroyContext(display, view.context);
    }
    assert_renderer_is_indium();
    return view;
}

static void show(struct view view, uint32_t color)
{
    paint_halves(TEST_SIZE, TEST_SIZE, color, color);
    if (use_egl)
        eglSwapBuffers(egl, view.surface);
    else
        glXSwapBuffers(display, view.window);
}

static void ask_width(struct view view)
{
    if (use_egl)
        eglQuerySurface(egl, view.surface, EGL_WIDTH, &(EGLint){0});
    else
        glXQueryDrawable(display, view.window, GLX_WIDTH, &(unsigned){0});
}

static void set_interval(struct view view, int interval)
{
    if (use_egl)
        assert_true(eglSwapInterval(egl, interval));
    else
        ((PFNGLXSWAPINTERVALEXTPROC)glXGetProcAddress((const GLubyte *)"glXSwapIntervalEXT"))(
            display, view.window, interval);
}

static void swaps_keep_to_the_interval(void **state)
{
    struct view view = open_view(x_window_create(display, visual));
    int interval = use_egl ? 1 : 3;
    set_interval(view, interval);
    uint64_t start = clock_ns();
    for (int frame = 0; frame <= 6; frame++)
        show(view, RED);
    assert_true(clock_ns() - start >= 6 * interval * (1000000000ULL / 61));
}

/* Were it paced, this would take years. */
static int swap_with_a_huge_interval(void)
{
    open_display(&(void *){NULL});
    struct view view = open_view(x_window_create(display, visual));
    set_interval(view, INT32_MAX);
    show(view, RED);
    show(view, RED);
    return close_display(NULL);
}

static void vblank_mode_0_uncaps(void **state)
{
    int status = 1;
    if (fork() == 0) {
        setenv("vblank_mode", "0", 1);
        _exit(execl("/proc/self/exe", "test_connection", "--uncapped", NULL));
    }
    assert_true(wait(&status) > 0 && status == 0);
}

static void finish_waits_for_the_server(void **state)
{
    Display *camera = XOpenDisplay(NULL);
    struct view view = open_view(x_window_create(display, visual));
    for (uint32_t color = 1; color < 200; color++) {
        show(view, color);
        glFinish();
        assert_int_equal(x_read_pixel(camera, view.window, 0, 0), color);
    }
    XCloseDisplay(camera);
}

static void swap_leaves_the_socket_quiet(void **state)
{
    struct view view = open_view(x_window_create(display, visual));
    for (int frame = 0; frame < 10; frame++) {
        show(view, GREEN);
        assert_int_equal(poll(&(struct pollfd){ConnectionNumber(display), POLLIN}, 1, 10), 0);
    }
}

static void *come_and_go(void *window)
{
    for (int i = 0; i < 30; i++) {
        struct view view = open_view(*(Window *)window);
        ask_width(view);
        show(view, BLUE);
        release();
        if (use_egl)
            eglDestroySurface(egl, view.surface);
    }
    return NULL;
}

/* With GLX the two threads share even the window. */
static void locked_display_blocks_only_the_other_thread(void **state)
{
    Window other = x_window_create(display, visual);
    struct view view = open_view(use_egl ? x_window_create(display, visual) : other);
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, come_and_go, &other), 0);
    while (pthread_tryjoin_np(thread, NULL) != 0) {
        XLockDisplay(display);
        XSync(display, False);
        usleep(1000);
        ask_width(view);
        show(view, RED);
        XUnlockDisplay(display);
        usleep(200);
    }
    show(view, GREEN);
    assert_int_equal(x_read_pixel(display, view.window, 0, 0), GREEN);
}

static void file_size_limit_costs_only_shared_memory(void **state)
{
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    struct view view = open_view(x_window_create(display, visual));
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){0, usual.rlim_max});
    show(view, BLUE);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_int_equal(x_read_pixel(display, view.window, 0, 0), BLUE);
}

/* The allocator soon hands out the old address again. */
static void display_reopens_without_terminate(void **state)
{
    for (int i = 0; i < 8; i++) {
        struct view view = open_view(x_window_create(display, visual));
        show(view, GREEN);
        assert_int_equal(x_read_pixel(display, view.window, 0, 0), GREEN);
        release();
        XFree(visual);
        XCloseDisplay(display);
        assert_int_equal(open_display(state), 0);
    }
}

static void pbuffer_serves_a_second_connection(void **state)
{
    int count;
    GLXFBConfig *configs =
        glXChooseFBConfig(display, 0, (int[]){GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, None}, &count);
    GLXPbuffer pbuffer = glXCreatePbuffer(
        display, *configs, (int[]){GLX_PBUFFER_WIDTH, 5, GLX_PBUFFER_HEIGHT, 3, None});
    GLXContext context = glXCreateNewContext(display, *configs, GLX_RGBA_TYPE, NULL, True);
    Display *second = XOpenDisplay(NULL);
    assert_true(glXMakeContextCurrent(second, pbuffer, pbuffer, context));
    assert_renderer_is_indium();
    unsigned width = 0;
    glXQueryDrawable(second, pbuffer, GLX_WIDTH, &width);
    assert_int_equal(width, 5);
    assert_ptr_equal(((Display * (*)(void)) eglGetProcAddress("glXGetCurrentDisplay"))(), second);
    assert_int_equal(((GLXDrawable(*)(void))eglGetProcAddress("glXGetCurrentReadDrawable"))(),
                     pbuffer);
    glXMakeCurrent(second, None, NULL);
    glXDestroyContext(second, context);
    XCloseDisplay(second);
    XFree(configs);
}

static uint64_t digest_of_visuals(void)
{
    static const int names[] = {GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, GLX_ALPHA_SIZE, GLX_SAMPLES};
    int count;
    uint64_t digest = 0;
    XVisualInfo *all = XGetVisualInfo(display, VisualNoMask, &(XVisualInfo){0}, &count);
    for (int i = 0; i < 4 * count; i++) {
        int value = 0;
        glXGetConfig(display, &all[i / 4], names[i % 4], &value);
        digest = digest * 37 + value;
    }
    XFree(all);
    return digest;
}

static void visuals_keep_their_attributes(void **state)
{
    uint64_t before = digest_of_visuals();
    int count;
    GLXFBConfig *configs = glXGetFBConfigs(display, 0, &count);
    for (int i = 0; i < count; i++)
        XFree(glXGetVisualFromFBConfig(display, configs[i]));
    XFree(glXChooseVisual(
        display, 0,
        (int[]){GLX_RGBA, GLX_SAMPLES, 8, GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, True, None}));
    XFree(configs);
    assert_int_equal(digest_of_visuals(), before);
}

static void platform_variable_chooses_the_default_display(void **state)
{
    static const char *const names[] = {"surfaceless", "x11", "device"};
    for (int i = 0; i < 3; i++) {
        setenv("EGL_PLATFORM", names[i], 1);
        EGLDisplay chosen = eglGetDisplay(EGL_DEFAULT_DISPLAY);
        EGLint with_windows;
        assert_true(eglInitialize(chosen, NULL, NULL));
        assert_string_equal(eglQueryString(chosen, EGL_VENDOR), "Indium");
        assert_true(eglChooseConfig(chosen, NULL, NULL, 0, &with_windows));
        assert_int_equal(with_windows > 0, i == 1);
        eglTerminate(chosen);
    }
    unsetenv("EGL_PLATFORM");
}

int main(int argc, char **argv)
{
#define GLX(name)                                \
    {                                            \
#name, name, open_display, close_display \
    }
#define BOTH(name)                                               \
    GLX(name),                                                   \
    {                                                            \
#name " (EGL)", name, open_display, close_display, "EGL" \
    }
    const struct CMUnitTest tests[] = {
        BOTH(swaps_keep_to_the_interval),
        BOTH(finish_waits_for_the_server),
        BOTH(swap_leaves_the_socket_quiet),
        BOTH(locked_display_blocks_only_the_other_thread),
        BOTH(file_size_limit_costs_only_shared_memory),
        BOTH(display_reopens_without_terminate),
        GLX(vblank_mode_0_uncaps),
        GLX(pbuffer_serves_a_second_connection),
        GLX(visuals_keep_their_attributes),
        cmocka_unit_test(platform_variable_chooses_the_default_display),
    };
    XInitThreads();
    if (argc > 1)
        return swap_with_a_huge_interval();
    unsetenv("vblank_mode");
    x_server_start(argv + 1);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
