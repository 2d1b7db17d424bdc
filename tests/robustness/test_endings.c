/* Programs that end, or drop Indium, while its workers draw or LLVM compiles. This one links no GL
 * library, so that dlclose means something.
 *
 * usage: test_endings [RUNS [CASE]] */
#include "child.h"
#include "process.h"
#include "u_hash.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/osmesa.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

enum { SIZE = 128, VERTICES = 3 * 3 * 4096, LONGEST_DELAY_US = 20000 };

static unsigned runs;
static void *library;
static EGLDisplay display;
static void (*(*get_proc_address)(const char *name))(void);

#define LIBRARY(function) ((__typeof__(&(function)))dlsym(library, #function))
#define GL(function) ((__typeof__(&(function)))get_proc_address(#function))

static void open_egl(void)
{
    setenv("__EGL_VENDOR_LIBRARY_FILENAMES", EGL_VENDOR_FILE, 1);
    library = dlopen("libEGL.so.1", RTLD_LAZY);
    assert_non_null(library);
    get_proc_address = LIBRARY(eglGetProcAddress);
    display = LIBRARY(eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    assert_true(LIBRARY(eglInitialize)(display, NULL, NULL));
    assert_true(LIBRARY(eglBindAPI)(EGL_OPENGL_API));
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RED_SIZE, 8, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, SIZE, EGL_HEIGHT, SIZE, EGL_NONE};
    EGLConfig config;
    assert_true(LIBRARY(eglChooseConfig)(display, wanted, &config, 1, &(EGLint){0}));
    EGLSurface surface = LIBRARY(eglCreatePbufferSurface)(display, config, size);
    EGLContext context = LIBRARY(eglCreateContext)(display, config, EGL_NO_CONTEXT, NULL);
    assert_true(LIBRARY(eglMakeCurrent)(display, surface, surface, context));
    assert_memory_equal(GL(glGetString)(GL_RENDERER), "Indium", 6);
}

static void open_osmesa(void)
{
    static uint32_t pixels[SIZE][SIZE];
    static volatile OSMesaContext abandoned[2]; /* where a leak checker finds them */
    library = dlopen(OSMESA_FILE, RTLD_LAZY);
    assert_non_null(library);
    get_proc_address = LIBRARY(OSMesaGetProcAddress);
    OSMesaContext context = LIBRARY(OSMesaCreateContext)(OSMESA_RGBA, NULL);
    abandoned[abandoned[0] != NULL] = context;
    assert_true(LIBRARY(OSMesaMakeCurrent)(context, pixels, GL_UNSIGNED_BYTE, SIZE, SIZE));
    assert_memory_equal(GL(glGetString)(GL_RENDERER), "Indium", 6);
}

/* Few enough jobs that the caller leaves them all to the workers. */
static void queue_frame(void)
{
    static float vertices[VERTICES][2];
    for (unsigned i = 0; i < VERTICES; i++) {
        unsigned x = i / 3 % SIZE + (i % 3 == 1) * 2, y = i / 3 / SIZE + (i % 3 == 2) * 2;
        vertices[i][0] = 2.0f * x / SIZE - 1;
        vertices[i][1] = 2.0f * y / SIZE - 1;
    }
    GL(glVertexPointer)(2, GL_FLOAT, 0, vertices);
    GL(glEnableClientState)(GL_VERTEX_ARRAY);
    GL(glDrawArrays)(GL_TRIANGLES, 0, VERTICES);
}

static void assert_draws(void)
{
    GLubyte pixel[4] = {0};
    GL(glColor3f)(0, 1, 0);
    queue_frame();
    GL(glReadPixels)(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    assert_memory_equal(pixel, "\0\xff\0", 3);
}

/* The workers interpret; or they wait while LLVM loads and compiles; or they interpret while it
 * does, which is the slowest to bring about. Each run stops at another moment. */
static void get_busy(void (*open)(void), unsigned run)
{
    enum { INTERP, JIT, AUTO };
    static const char *const names[] = {"interp", "jit", "auto"};
    static const unsigned turns[] = {INTERP, JIT, AUTO, INTERP, JIT, INTERP, INTERP};
    unsigned engine = turns[run % ARRAY_SIZE(turns)];
    use_settings(names[engine], 3);
    open();
    while (engine == AUTO && HAVE_PLUGIN && !count_threads_named("indium-compiler")) {
        queue_frame();
        GL(glFinish)();
    }
    queue_frame();
    usleep(hash_mix(1, run) % (engine == INTERP ? LONGEST_DELAY_US / 20 : LONGEST_DELAY_US));
}

static uint64_t exits(unsigned run)
{
    get_busy(run & 1 ? open_egl : open_osmesa, run);
    exit(EXIT_SUCCESS);
}

static void *exit_soon(void *run)
{
    usleep(hash_mix(2, (uintptr_t)run) % 2000);
    exit(EXIT_SUCCESS);
}

static uint64_t exits_from_another_thread(unsigned run)
{
    pthread_t thread;
    get_busy(open_osmesa, run);
    assert_int_equal(pthread_create(&thread, NULL, exit_soon, (void *)(uintptr_t)run), 0);
    while (!GL(glGetError)()) {
        GL(glFinish)();
        queue_frame();
    }
    abort();
}

static uint64_t closes(unsigned run)
{
    void (*open)(void) = run & 1 ? open_egl : open_osmesa;
    get_busy(open, run);
    assert_int_equal(dlclose(library), 0);
    usleep(2000);
    open();
    assert_draws();
    return 0;
}

static uint64_t terminates(unsigned run)
{
    get_busy(open_egl, run);
    assert_true(LIBRARY(eglTerminate)(display));
    if (run & 1)
        assert_true(LIBRARY(eglReleaseThread)());
    open_egl();
    assert_draws();
    return 0;
}

static void repeat(void **scenario)
{
    if (*scenario == exits_from_another_thread && HAVE_PLUGIN && !PRIVATE_LLVM)
        skip(); /* a stated limit of a shared LLVM */
    for (unsigned run = 0; run < runs; run++)
        run_in_child(*scenario, run);
    print_message("%u runs\n", runs);
}

static uint64_t leaves_by_pthread_exit(unsigned run)
{
    get_busy(open_egl, run);
    pthread_exit(NULL);
}

static void idle_threads_do_not_keep_the_process_alive(void **state)
{
    if (SANITIZED) /* which may have a thread of its own */
        skip();
    run_in_child(leaves_by_pthread_exit, 1);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        {"exit", repeat, .initial_state = exits},
        {"exit from another thread", repeat, .initial_state = exits_from_another_thread},
        {"dlclose", repeat, .initial_state = closes},
        {"eglTerminate", repeat, .initial_state = terminates},
        cmocka_unit_test(idle_threads_do_not_keep_the_process_alive),
    };
    runs = count_argument(argc, argv, 6);
    if (argc > 2)
        cmocka_set_test_filter(argv[2]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
