/* The libraries are opened by name, as an application's would be, so indium-run itself needs none.
 * Handles are opaque here, so that it builds without X11's headers too. */
#include "check.h"

#include "launch.h"
#include "u_settings.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 20 };

static void *library;
static void *(*get_proc_address)(const char *name);

#define CALL(name) ((__typeof__(&name))dlsym(library, #name))
#define CALL_GL(name) ((__typeof__(&name))get_proc_address(#name))

void *XOpenDisplay(const char *name);
int XDefaultScreen(void *display);
void **glXChooseFBConfig(void *display, int screen, const int *attributes, int *count);
void *glXCreateNewContext(void *display, void *config, int type, void *share, int direct);
unsigned long glXCreatePbuffer(void *display, void *config, const int *attributes);
int glXMakeCurrent(void *display, unsigned long drawable, void *context);
void *OSMesaCreateContext(GLenum format, void *share);
GLboolean OSMesaMakeCurrent(void *context, void *buffer, GLenum type, int width, int height);

/* These make a context current on a surface of one pixel, or return what went wrong. */

static const char *bind_glx(void)
{
    enum { RED_SIZE = 8, DRAWABLE_TYPE = 0x8010, PBUFFER = 4, RGBA_TYPE = 0x8014 };
    enum { HEIGHT = 0x8040, WIDTH = 0x8041 };
    void *display = CALL(XOpenDisplay)(NULL);
    if (!display)
        return "the X server in DISPLAY does not answer; start one, or unset DISPLAY";
    int count;
    void **configs =
        CALL(glXChooseFBConfig)(display, CALL(XDefaultScreen)(display),
                                (const int[]){RED_SIZE, 1, DRAWABLE_TYPE, PBUFFER, 0}, &count);
    if (!configs)
        return "there is no config; the screen needs a depth of 16, 24 or 30";
    void *context = CALL(glXCreateNewContext)(display, *configs, RGBA_TYPE, NULL, true);
    unsigned long pbuffer =
        CALL(glXCreatePbuffer)(display, *configs, (const int[]){WIDTH, 1, HEIGHT, 1, 0});
    return context && CALL(glXMakeCurrent)(display, pbuffer, context) ? NULL : "no context";
}

static const char *bind_egl(void)
{
    static const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                                    EGL_OPENGL_BIT, EGL_NONE};
    static const EGLint size[] = {EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_NONE};
    EGLDisplay display = CALL(eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    if (!CALL(eglInitialize)(display, NULL, NULL))
        return "libEGL did not load the driver; LD_DEBUG=libs shows why";
    EGLConfig config;
    EGLint count = 0;
    CALL(eglBindAPI)(EGL_OPENGL_API);
    if (!CALL(eglChooseConfig)(display, wanted, &config, 1, &count) || !count)
        return "there is no config";
    EGLSurface surface = CALL(eglCreatePbufferSurface)(display, config, size);
    EGLContext context = CALL(eglCreateContext)(display, config, EGL_NO_CONTEXT, NULL);
    return context && CALL(eglMakeCurrent)(display, surface, surface, context) ? NULL
                                                                               : "no context";
}

static const char *bind_osmesa(void)
{
    static uint32_t pixel;
    void *context = CALL(OSMesaCreateContext)(GL_RGBA, NULL);
    return CALL(OSMesaMakeCurrent)(context, &pixel, GL_UNSIGNED_BYTE, 1, 1) ? NULL : "no context";
}

static const struct way {
    const char *name, *library, *package, *get_proc_address;
    const char *(*bind)(void);
    unsigned routes;
    bool built;
} ways[] = {
    {"EGL", "libEGL.so.1", "libegl1", "eglGetProcAddress", bind_egl, ROUTE_GLVND | ROUTE_DRI,
     HAVE_EGL},
    {"GLX", "libGL.so.1", "libgl1", "glXGetProcAddressARB", bind_glx, ROUTE_GLVND | ROUTE_DRI,
     HAVE_GLX},
    {"OSMesa", "libOSMesa.so.8", "Indium again", "OSMesaGetProcAddress", bind_osmesa, ROUTE_GLVND,
     HAVE_OSMESA},
};

static bool draws_a_pixel(void)
{
    uint32_t pixel = 0;
    CALL_GL(glRectf)(-1, -1, 1, 1);
    CALL_GL(glReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    return pixel == UINT32_MAX;
}

static bool try_way(const struct way *way)
{
    library = dlopen(way->library, RTLD_LAZY);
    if (!library) {
        printf("failed: %s; install %s\n", dlerror(), way->package);
        return false;
    }
    get_proc_address = dlsym(library, way->get_proc_address);
    const char *problem = way->bind();
    const char *renderer = problem ? NULL : (const char *)CALL_GL(glGetString)(GL_RENDERER);
    if (!renderer) {
        printf("failed: %s\n", problem ? problem : "the context does not answer");
        return false;
    }
    if (strncmp(renderer, "Indium", 6) != 0) {
        printf("failed: the loader chose %s; is %s libglvnd's?\n", renderer, way->library);
        return false;
    }
    bool draws = draws_a_pixel();
    printf("%s, OpenGL %s%s\n", renderer, CALL_GL(glGetString)(GL_VERSION),
           draws ? "" : "; failed to draw");
    return draws;
}

int check_one_way(const char *name)
{
    alarm(PATIENCE_SECONDS);
    for (size_t i = 0; i < ARRAY_SIZE(ways); i++)
        if (strcmp(ways[i].name, name) == 0)
            return !try_way(&ways[i]);
    launch_fail(EXIT_TROUBLE, "--check takes EGL, GLX, OSMesa or nothing");
}

static const char *reason_to_skip(const struct way *way, enum route route)
{
    const char *server = getenv("DISPLAY");
    if (route == ROUTE_GLVND && !way->built)
        return "it is not part of this build";
    if (way->bind == bind_glx && !(server && *server))
        return "DISPLAY is not set";
    return launch_obstacle(route);
}

/* The dynamic linker reads its search path once, so each attempt needs a fresh process. */
static bool check_in_child(const struct way *way, enum route route)
{
    printf("%-7s %-6s ", way->name, route == ROUTE_DRI ? "dri" : "glvnd");
    const char *reason = reason_to_skip(way, route);
    if (reason)
        return printf("not tried: %s\n", reason);
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        launch_select(route);
        setenv("INDIUM_DEBUG", "errors", 0);
        execl("/proc/self/exe", "indium-run", "--check", way->name, NULL);
        launch_fail(EXIT_TROUBLE, "cannot run /proc/self/exe");
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0)
        launch_fail(EXIT_TROUBLE, "cannot start a process");
    if (WIFSIGNALED(status))
        printf("failed: %s\n", strsignal(WTERMSIG(status)));
    return status == 0;
}

static void report_jit(void)
{
    const char *plugin =
        launch_find("libindium-llvm.so", "src/gallium/drivers/swrast_llvm/engine/llvm");
    printf("%-14s ", "JIT");
    if (settings_get()->engine == ENGINE_INTERP)
        puts("off: INDIUM_ENGINE is interp");
    else if (!plugin)
        puts("missing, so drawing is slower: build Indium with -Dllvm=enabled");
    else if (!dlopen(plugin, RTLD_NOW))
        printf("unusable, so drawing is slower: %s\n", dlerror());
    else
        printf("loads from %s\n", plugin);
}

int check_every_way(void)
{
    bool works = true;
    for (enum route route = ROUTE_GLVND; route <= ROUTE_DRI; route++)
        for (size_t i = 0; i < ARRAY_SIZE(ways); i++)
            if (ways[i].routes & route)
                works &= check_in_child(&ways[i], route);
    printf("%-14s %s\n", "ISA", isa_name(settings_get()->isa));
    printf("%-14s %u\n", "Threads", settings_get()->threads);
    report_jit();
    return !works;
}
