/* GLX as an application sees it, under indium-run by either route. Arguments go to the X server. */
#include "x_server.h"

#define GLX_GLXEXT_PROTOTYPES
#include <GL/glx.h>

enum { RED = 0xff0000, GREEN = 0x00ff00, BLUE = 0x0000ff, LAST = TEST_SIZE - 1 };

static Display *display;
static XVisualInfo *visual;
static GLXContext context;
static Window window;
static int x_error;

static int record_error(Display *source, XErrorEvent *event)
{
    x_error = event->error_code;
    return 0;
}

static int take_x_error(void)
{
    XSync(display, False);
    int error = x_error;
    x_error = Success;
    return error;
}

static int open_display(void **state)
{
    XSetErrorHandler(record_error);
    display = XOpenDisplay(NULL);
    context = NULL;
    visual = NULL;
    return display ? 0 : -1;
}

static int close_display(void **state)
{
    int error = take_x_error();
    glXMakeCurrent(display, None, NULL);
    if (context)
        glXDestroyContext(display, context);
    XFree(visual);
    XCloseDisplay(display);
    return error == Success ? 0 : -1;
}

static void open_window_on(int screen, int *attributes)
{
    visual = glXChooseVisual(display, screen, attributes);
    assert_non_null(visual);
    window = x_window_create(display, visual);
    context = glXCreateContext(display, visual, NULL, True);
    assert_true(glXMakeCurrent(display, window, context));
    assert_renderer_is_indium();
}

#define OPEN_WINDOW(...) open_window_on(0, (int[]){GLX_RGBA, GLX_RED_SIZE, 8, __VA_ARGS__, None})

static void assert_shows(Drawable drawable, int last, unsigned long top, unsigned long bottom)
{
    assert_int_equal(x_read_pixel(display, drawable, 0, 0), top);
    assert_int_equal(x_read_pixel(display, drawable, last, last), bottom);
}

static void swap_shows_each_frame_upright(void **state)
{
    OPEN_WINDOW(GLX_DOUBLEBUFFER);
    paint_halves(TEST_SIZE, TEST_SIZE, RED, GREEN);
    glXSwapBuffers(display, window);
    paint_halves(TEST_SIZE, TEST_SIZE, BLUE, RED);
    glFinish();
    assert_shows(window, LAST, RED, GREEN);
    glReadBuffer(GL_FRONT);
    assert_pixel(0, 0, 0x00ff00ff);
    glXSwapBuffers(display, window);
    assert_shows(window, LAST, BLUE, RED);
}

static void flush_shows_a_single_buffer(void **state)
{
    OPEN_WINDOW(GLX_DEPTH_SIZE, 1);
    paint_halves(TEST_SIZE, TEST_SIZE, BLUE, GREEN);
    glFlush();
    assert_shows(window, LAST, BLUE, GREEN);
}

static void multisampled_window_is_resolved(void **state)
{
    OPEN_WINDOW(GLX_DOUBLEBUFFER, GLX_SAMPLES, 4);
    glClear(GL_COLOR_BUFFER_BIT);
    glRectf(-1, -1, -1 + 1.0f / TEST_SIZE, 1);
    glXSwapBuffers(display, window);
    assert_in_range(x_read_pixel(display, window, 0, 5) & 0xff, 127, 128);
}

static void viewport_notices_a_resize(void **state)
{
    OPEN_WINDOW(GLX_DOUBLEBUFFER);
    Display *other = XOpenDisplay(NULL);
    XSelectInput(display, window, StructureNotifyMask);
    for (int size = 71; size < 120; size += 7) {
        /* By our own request, unanswered so far; or by another client's, which an event tells of.
         */
        XEvent event;
        XResizeWindow(size % 2 ? display : other, window, size, size);
        XSync(other, False);
        while (size % 2 == 0 && (XNextEvent(display, &event), event.xconfigure.width != size)) {
        }
        glViewport(0, 0, size, size);
        paint_halves(size, size, RED, size);
        glXSwapBuffers(display, window);
        assert_shows(window, size - 1, RED, size);
    }
    XCloseDisplay(other);
}

static void destroyed_window_raises_nothing(void **state)
{
    if (via_dri())
        skip();
    OPEN_WINDOW(GLX_DOUBLEBUFFER);
    glXSwapBuffers(display, window);
    paint_halves(TEST_SIZE, TEST_SIZE, RED, GREEN);
    XDestroyWindow(display, window);
    for (int frame = 0; frame < 3; frame++) {
        glXSwapBuffers(display, window);
        glViewport(0, 0, 9, 9);
        glClear(GL_COLOR_BUFFER_BIT);
    }
    assert_int_equal(take_x_error(), Success);
    assert_int_equal(XPending(display), 0);
}

static void pseudocolor_window_holds_indices(void **state)
{
    if (via_dri())
        skip();
    open_window_on(1, (int[]){GLX_BUFFER_SIZE, 8, GLX_DOUBLEBUFFER, None});
    assert_int_equal(visual->class, PseudoColor);
    GLint bits;
    glGetIntegerv(GL_INDEX_BITS, &bits);
    assert_int_equal(bits, 8);
    glClearIndex(300);
    glClear(GL_COLOR_BUFFER_BIT);
    glIndexi(7);
    glRectf(-1, 0, 1, 1);
    assert_int_equal(test_read_index(0, 0), 44);
    glXSwapBuffers(display, window);
    assert_shows(window, LAST, 7, 44);
}

static void x_and_gl_share_a_pixmap(void **state)
{
    if (via_dri())
        skip();
    OPEN_WINDOW(GLX_DEPTH_SIZE, 0);
    Pixmap pixmap = XCreatePixmap(display, window, TEST_SIZE, TEST_SIZE, visual->depth);
    GC gc = XCreateGC(display, pixmap, GCForeground, &(XGCValues){.foreground = BLUE});
    XFillRectangle(display, pixmap, gc, 0, 0, TEST_SIZE, TEST_SIZE);
    XFreeGC(display, gc);
    GLXPixmap target = glXCreateGLXPixmap(display, visual, pixmap);
    assert_true(glXMakeCurrent(display, target, context));
    glXWaitX();
    glColor3f(0, 1, 0);
    glRectf(-1, -1, 1, 0);
    glXWaitGL();
    assert_shows(pixmap, LAST, BLUE, GREEN);
    glXDestroyGLXPixmap(display, target);
}

static GLXFBConfig choose_config(const int *attributes)
{
    int count;
    GLXFBConfig *configs = glXChooseFBConfig(display, 0, attributes, &count);
    assert_non_null(configs);
    GLXFBConfig config = configs[0];
    XFree(configs);
    return config;
}

static void reads_one_drawable_and_draws_another(void **state)
{
    OPEN_WINDOW(GLX_DEPTH_SIZE, 0);
    int id;
    glXQueryContext(display, context, GLX_FBCONFIG_ID, &id);
    GLXFBConfig config = choose_config((int[]){GLX_FBCONFIG_ID, id, None});
    GLXPbuffer pbuffer = glXCreatePbuffer(
        display, config,
        (int[]){GLX_PBUFFER_WIDTH, TEST_SIZE, GLX_PBUFFER_HEIGHT, TEST_SIZE, None});
    assert_true(glXMakeCurrent(display, pbuffer, context));
    paint_halves(TEST_SIZE, TEST_SIZE, GREEN, RED);
    assert_true(glXMakeContextCurrent(display, window, pbuffer, context));
    glCopyPixels(0, 0, TEST_SIZE, TEST_SIZE, GL_COLOR);
    glFinish();
    assert_shows(window, LAST, GREEN, RED);
    glXDestroyPbuffer(display, pbuffer);
}

#define EXTENSION(name) ((__typeof__(&name))glXGetProcAddress((const GLubyte *)#name))

static void pixmap_becomes_a_texture(void **state)
{
    OPEN_WINDOW(GLX_DOUBLEBUFFER);
    Pixmap pixmap = XCreatePixmap(display, window, 1, 2, visual->depth);
    GC gc = XCreateGC(display, pixmap, GCForeground, &(XGCValues){.foreground = RED});
    XDrawPoint(display, pixmap, gc, 0, 0);
    XSetForeground(display, gc, BLUE);
    XDrawPoint(display, pixmap, gc, 0, 1);
    XFreeGC(display, gc);
    GLXFBConfig config = choose_config((int[]){GLX_RED_SIZE, 8, GLX_DRAWABLE_TYPE, GLX_PIXMAP_BIT,
                                               GLX_BIND_TO_TEXTURE_RGB_EXT, 1, None});
    GLXPixmap source = glXCreatePixmap(display, config, pixmap,
                                       (int[]){GLX_TEXTURE_FORMAT_EXT, GLX_TEXTURE_FORMAT_RGB_EXT,
                                               GLX_TEXTURE_TARGET_EXT, GLX_TEXTURE_2D_EXT, None});
    EXTENSION(glXBindTexImageEXT)(display, source, GLX_FRONT_LEFT_EXT, NULL);
    uint32_t texels[2];
    glGetTexImage(GL_TEXTURE_2D, 0, GL_BGRA, GL_UNSIGNED_BYTE, texels);
    assert_int_equal(texels[0], 0xff000000 | RED);
    assert_int_equal(texels[1], 0xff000000 | BLUE);
    glXDestroyPixmap(display, source);
}

static void font_matches_what_x_draws(void **state)
{
    if (via_dri())
        skip();
    OPEN_WINDOW(GLX_DOUBLEBUFFER);
    Font font = XLoadFont(display, "fixed");
    glXUseXFont(font, 'g', 1, 5);
    glClear(GL_COLOR_BUFFER_BIT);
    glWindowPos2i(4, TEST_SIZE - 12);
    glCallList(5);
    assert_true(test_count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0xffffffff) > 10);
    glXSwapBuffers(display, window);
    GC gc = XCreateGC(display, window, GCForeground | GCFont | GCFunction,
                      &(XGCValues){.foreground = 0xffffff, .font = font, .function = GXxor});
    XDrawString(display, window, gc, 4, 12, "g", 1);
    XFreeGC(display, gc);
    for (int i = 0; i < 16 * 16; i++)
        assert_int_equal(x_read_pixel(display, window, i % 16, i / 16), 0);
}

static void core_context_needs_no_drawable(void **state)
{
    GLXFBConfig config = choose_config((int[]){None});
    context = EXTENSION(glXCreateContextAttribsARB)(
        display, config, NULL, True,
        (int[]){GLX_CONTEXT_MAJOR_VERSION_ARB, 3, GLX_CONTEXT_MINOR_VERSION_ARB, 3, None});
    assert_true(glXMakeContextCurrent(display, None, None, context));
    assert_renderer_is_indium();
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
}

static void bad_requests_raise_x_errors(void **state)
{
    if (via_dri())
        skip();
    OPEN_WINDOW(GLX_DOUBLEBUFFER);
    GLXFBConfig config = choose_config((int[]){None});
    assert_null(EXTENSION(glXCreateContextAttribsARB)(
        display, config, NULL, True, (int[]){GLX_CONTEXT_MINOR_VERSION_ARB, 9, None}));
    assert_int_equal(take_x_error(), BadMatch);
    assert_null(glXCreateNewContext(display, config, GLX_COLOR_INDEX_TYPE, NULL, True));
    assert_int_equal(take_x_error(), BadMatch);
    assert_int_equal(glXCreatePixmap(display, config, window, NULL), None);
    assert_int_equal(take_x_error(), BadPixmap);
    assert_int_equal(glXCreatePbuffer(display, config, (int[]){GLX_PBUFFER_WIDTH, -1, None}), None);
    assert_int_equal(take_x_error(), BadAlloc);
    glXUseXFont(window, 0, 1, 1);
    assert_int_equal(take_x_error(), BadFont);
    assert_ptr_equal(glXGetCurrentContext(), context);
}

static void display_closes_under_a_current_context(void **state)
{
    if (via_dri())
        skip();
    OPEN_WINDOW(GLX_DOUBLEBUFFER);
    paint_halves(TEST_SIZE, TEST_SIZE, RED, GREEN);
    XFree(visual);
    XCloseDisplay(display);
    open_display(state);
    swap_shows_each_frame_upright(state);
}

int main(int argc, char **argv)
{
#define TEST(name) cmocka_unit_test_setup_teardown(name, open_display, close_display)
    const struct CMUnitTest tests[] = {
        TEST(swap_shows_each_frame_upright),
        TEST(flush_shows_a_single_buffer),
        TEST(multisampled_window_is_resolved),
        TEST(viewport_notices_a_resize),
        TEST(destroyed_window_raises_nothing),
        TEST(pseudocolor_window_holds_indices),
        TEST(x_and_gl_share_a_pixmap),
        TEST(reads_one_drawable_and_draws_another),
        TEST(pixmap_becomes_a_texture),
        TEST(font_matches_what_x_draws),
        TEST(core_context_needs_no_drawable),
        TEST(bad_requests_raise_x_errors),
        TEST(display_closes_under_a_current_context),
    };
    x_server_start(argv + 1);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
