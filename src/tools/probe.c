#include "probe.h"

#include "launch.h"
#include "u_macros.h"

#define EGL_NO_X11
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

void *XOpenDisplay(const char *name);
int XDefaultScreen(void *display);
void **glXChooseFBConfig(void *display, int screen, const int *attributes, int *count);
void *glXCreateNewContext(void *display, void *config, int type, void *share, int direct);
unsigned long glXCreatePbuffer(void *display, void *config, const int *attributes);
int glXMakeCurrent(void *display, unsigned long drawable, void *context);
void *OSMesaCreateContext(GLenum format, void *share);
GLboolean OSMesaMakeCurrent(void *context, void *buffer, GLenum type, int width, int height);
void *wl_display_connect(const char *name);
void *gbm_create_device(int file);
void *gbm_surface_create(void *device, uint32_t width, uint32_t height, uint32_t format,
                         uint32_t uses);
void *gbm_surface_lock_front_buffer(void *surface);

static void *(*get_proc_address)(const char *name);

#define CALL(name) ((__typeof__(&name))dlsym(RTLD_DEFAULT, #name))
#define CALL_GL(name) ((__typeof__(&name))get_proc_address(#name))

/* Each function below that returns text returns what went wrong, or NULL. */

static const char *load(const char *library, const char *package)
{
    if (dlopen(library, RTLD_LAZY | RTLD_GLOBAL))
        return NULL;
    return launch_format("%s; install %s", dlerror(), package);
}

static const char *load_interface(const char *library, const char *package, const char *lookup)
{
    const char *problem = load(library, package);
    get_proc_address = dlsym(RTLD_DEFAULT, lookup);
    if (!problem && !get_proc_address)
        return launch_format("%s has no %s; install %s", library, lookup, package);
    return problem;
}

static const char *connect_to_x11(void **display)
{
    const char *problem = load("libX11.so.6", "libx11-6");
    if (!problem && !(*display = CALL(XOpenDisplay)(NULL)))
        return "the X server in DISPLAY does not answer; start one, or unset DISPLAY";
    return problem;
}

static const char *bind_glx(void)
{
    enum { RED_SIZE = 8, DRAWABLE_TYPE = 0x8010, PBUFFER = 4, RGBA_TYPE = 0x8014 };
    enum { HEIGHT = 0x8040, WIDTH = 0x8041 };
    void *display;
    const char *problem = connect_to_x11(&display);
    if (problem || (problem = load_interface("libGL.so.1", "libgl1", "glXGetProcAddressARB")))
        return problem;
    int count;
    void **configs =
        CALL(glXChooseFBConfig)(display, CALL(XDefaultScreen)(display),
                                (const int[]){RED_SIZE, 1, DRAWABLE_TYPE, PBUFFER, 0}, &count);
    if (!configs)
        return "there is no config; use a depth of 16, 24 or 30, and for dri a server with GLX";
    void *context = CALL(glXCreateNewContext)(display, *configs, RGBA_TYPE, NULL, true);
    unsigned long pbuffer =
        CALL(glXCreatePbuffer)(display, *configs, (const int[]){WIDTH, 1, HEIGHT, 1, 0});
    return context && CALL(glXMakeCurrent)(display, pbuffer, context) ? NULL : "no context";
}

static const char *bind_osmesa(void)
{
    static uint32_t pixel;
    const char *problem = load_interface("libOSMesa.so.8", "Indium again", "OSMesaGetProcAddress");
    if (problem)
        return problem;
    void *context = CALL(OSMesaCreateContext)(GL_RGBA, NULL);
    return CALL(OSMesaMakeCurrent)(context, &pixel, GL_UNSIGNED_BYTE, 1, 1) ? NULL : "no context";
}

static struct {
    EGLDisplay display;
    EGLConfig config;
} egl;

static bool bind_egl_context(EGLenum api, EGLSurface surface)
{
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE};
    CALL(eglBindAPI)(api);
    EGLContext context = CALL(eglCreateContext)(egl.display, egl.config, EGL_NO_CONTEXT, version);
    return context && CALL(eglMakeCurrent)(egl.display, surface, surface, context);
}

static const char *bind_egl(EGLenum platform, void *native)
{
    const char *problem = load_interface("libEGL.so.1", "libegl1", "eglGetProcAddress");
    if (problem)
        return problem;
    egl.display = CALL(eglGetPlatformDisplay)(platform, native, NULL);
    if (!egl.display)
        return "libEGL has no driver for this platform; LD_DEBUG=libs shows what it loads";
    if (!CALL(eglInitialize)(egl.display, NULL, NULL))
        return launch_format("eglInitialize gives error 0x%x", CALL(eglGetError)());
    EGLint type = platform == EGL_PLATFORM_SURFACELESS_MESA ? EGL_PBUFFER_BIT : EGL_WINDOW_BIT;
    const EGLint wanted[] = {EGL_SURFACE_TYPE, type, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
    EGLint count = 0;
    if (!CALL(eglChooseConfig)(egl.display, wanted, &egl.config, 1, &count) || !count)
        return "there is no config; use a display with 8 bits of each colour";
    return bind_egl_context(EGL_OPENGL_API, EGL_NO_SURFACE) ? NULL : "no context";
}

static const char *bind_egl_headless(void)
{
    return bind_egl(EGL_PLATFORM_SURFACELESS_MESA, NULL);
}

static const char *bind_egl_x11(void)
{
    void *display;
    const char *problem = connect_to_x11(&display);
    return problem ? problem : bind_egl(EGL_PLATFORM_X11_KHR, display);
}

static const char *bind_egl_wayland(void)
{
    const char *problem = load("libwayland-client.so.0", "libwayland-client0");
    if (problem)
        return problem;
    void *display = CALL(wl_display_connect)(NULL);
    if (!display)
        return "the compositor in WAYLAND_DISPLAY does not answer; check XDG_RUNTIME_DIR, start "
               "one, or unset WAYLAND_DISPLAY";
    return bind_egl(EGL_PLATFORM_WAYLAND_KHR, display);
}

static const char *first_card(void)
{
    glob_t cards;
    return glob("/dev/dri/card*", 0, NULL, &cards) == 0 ? cards.gl_pathv[0] : NULL;
}

/* No mode is set, so the screen keeps its picture. */
static const char *fill_scanout_buffer(void *device)
{
    enum { SIZE = 64, SCANOUT = 1, RENDERING = 4 };
    EGLint format;
    CALL(eglGetConfigAttrib)(egl.display, egl.config, EGL_NATIVE_VISUAL_ID, &format);
    void *window = CALL(gbm_surface_create)(device, SIZE, SIZE, format, SCANOUT | RENDERING);
    EGLSurface surface =
        window ? CALL(eglCreatePlatformWindowSurface)(egl.display, egl.config, window, NULL) : NULL;
    if (surface && bind_egl_context(EGL_OPENGL_API, surface)) {
        CALL_GL(glClear)(GL_COLOR_BUFFER_BIT);
        if (CALL(eglSwapBuffers)(egl.display, surface) &&
            CALL(gbm_surface_lock_front_buffer)(window))
            return NULL;
    }
    return launch_format("%s gives no buffer to show; it needs a kernel driver with dumb buffers",
                         first_card());
}

static const char *bind_egl_kms(void)
{
    const char *problem = load("libgbm.so.1", "libgbm1");
    if (problem)
        return problem;
    const char *card = first_card();
    int file = open(card, O_RDWR | O_CLOEXEC);
    if (file < 0)
        return launch_format("%s: %s; join the group that owns it", card, strerror(errno));
    void *device = CALL(gbm_create_device)(file);
    if (!device)
        return launch_format("libgbm has no driver for %s; LD_DEBUG=libs shows why", card);
    problem = bind_egl(EGL_PLATFORM_GBM_KHR, device);
    return problem ? problem : fill_scanout_buffer(device);
}

enum { BOTH = ROUTE_GLVND | ROUTE_DRI };
#define BUILT(glvnd, dri) (((glvnd) ? ROUTE_GLVND : 0) | ((dri) ? ROUTE_DRI : 0))

const struct way ways[WAY_COUNT] = {
    {"EGL", BOTH, BUILT(HAVE_EGL, HAVE_DRI), NULL, bind_egl_headless},
    {"EGL-X11", BOTH, BUILT(HAVE_EGL &HAVE_X11, HAVE_DRI), "DISPLAY", bind_egl_x11},
    {"EGL-Wayland", BOTH, BUILT(HAVE_WAYLAND, HAVE_DRI), "WAYLAND_DISPLAY", bind_egl_wayland},
    {"EGL-KMS", BOTH, BUILT(HAVE_EGL &HAVE_KMS, HAVE_DRI &HAVE_KMS), NULL, bind_egl_kms},
    {"GLX", BOTH, BUILT(HAVE_GLX, HAVE_DRI), "DISPLAY", bind_glx},
    {"OSMesa", ROUTE_GLVND, BUILT(HAVE_OSMESA, false), NULL, bind_osmesa},
};

const struct way *way_named(const char *name)
{
    const char *known = "";
    for (const struct way *way = ways; way < ways + WAY_COUNT; way++) {
        if (strcasecmp(way->name, name) == 0)
            return way;
        known = launch_format("%s %s", known, way->name);
    }
    launch_fail(EXIT_TROUBLE, "'%s' is not one of the ways in:%s", name, known);
}

const char *way_obstacle(const struct way *way)
{
    if (way->bind == bind_egl_kms && !first_card())
        return "there is no card in /dev/dri";
    if (!way->server_variable)
        return NULL;
    const char *server = getenv(way->server_variable);
    return server && *server ? NULL : launch_format("%s is not set", way->server_variable);
}

static bool draws_a_pixel(void)
{
    GLuint framebuffer, color;
    CALL_GL(glGenFramebuffers)(1, &framebuffer);
    CALL_GL(glBindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
    CALL_GL(glGenRenderbuffers)(1, &color);
    CALL_GL(glBindRenderbuffer)(GL_RENDERBUFFER, color);
    CALL_GL(glRenderbufferStorage)(GL_RENDERBUFFER, GL_RGBA8, 1, 1);
    CALL_GL(glFramebufferRenderbuffer)
    (GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, color);
    CALL_GL(glViewport)(0, 0, 1, 1);
    CALL_GL(glRectf)(-1, -1, 1, 1);
    uint32_t pixel = 0;
    CALL_GL(glReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    return pixel == UINT32_MAX;
}

static const char *gl_string(GLenum name)
{
    const char *text = (const char *)CALL_GL(glGetString)(name);
    return text ? text : "nothing";
}

static const char *check_context(void)
{
    const char *renderer = gl_string(GL_RENDERER);
    if (strncmp(renderer, "Indium", 6) != 0)
        return launch_format("the loader chose %s; the environment must come from indium-run, and "
                             "libGL and libEGL from libglvnd (ldd shows which are used)",
                             renderer);
    return draws_a_pixel() ? NULL : "the pixel that was drawn is wrong; install Indium again";
}

static void print_version(const char *label, GLenum name)
{
    const char *text = gl_string(name);
    text += strcspn(text, "0123456789");
    printf(", %s %.*s", label, (int)strcspn(text, " "), text);
}

bool way_probe(const struct way *way)
{
    const char *problem = way_obstacle(way);
    if (problem || (problem = way->bind()) || (problem = check_context())) {
        printf("failed: %s\n", problem);
        return false;
    }
    fputs(gl_string(GL_RENDERER), stdout);
    print_version("OpenGL", GL_VERSION);
    print_version("GLSL", GL_SHADING_LANGUAGE_VERSION);
    if (egl.display && bind_egl_context(EGL_OPENGL_ES_API, EGL_NO_SURFACE))
        print_version("OpenGL ES", GL_VERSION);
    putchar('\n');
    return true;
}
