/* Displays: finding, initializing and describing them. */
#include "egl_private.h"

static const char client_extensions[] =
    "EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration "
    "EGL_EXT_device_query EGL_EXT_platform_base EGL_KHR_client_get_all_proc_addresses "
    "EGL_KHR_debug";

#define DISPLAY_EXTENSIONS                                                                   \
    "EGL_EXT_create_context_robustness EGL_EXT_image_dma_buf_import "                        \
    "EGL_EXT_image_dma_buf_import_modifiers EGL_EXT_pixel_format_float "                     \
    "EGL_EXT_swap_buffers_with_damage EGL_KHR_config_attribs EGL_KHR_context_flush_control " \
    "EGL_KHR_create_context EGL_KHR_create_context_no_error EGL_KHR_fence_sync "             \
    "EGL_KHR_get_all_proc_addresses EGL_KHR_gl_colorspace EGL_KHR_gl_renderbuffer_image "    \
    "EGL_KHR_gl_texture_2D_image EGL_KHR_gl_texture_3D_image "                               \
    "EGL_KHR_gl_texture_cubemap_image EGL_KHR_image_base EGL_KHR_no_config_context "         \
    "EGL_KHR_surfaceless_context EGL_KHR_swap_buffers_with_damage EGL_KHR_wait_sync "        \
    "EGL_MESA_configless_context EGL_MESA_query_driver"

static struct egl_display *displays;

/* The platform that EGL_PLATFORM, or its older name, asks for; EGL_NONE if there is none. */
static EGLenum named_platform(void)
{
    static const struct {
        const char *name;
        EGLenum platform;
    } names[] = {
        {"x11", EGL_PLATFORM_X11_KHR},         {"xcb", EGL_PLATFORM_XCB_EXT},
        {"wayland", EGL_PLATFORM_WAYLAND_KHR}, {"drm", EGL_PLATFORM_GBM_KHR},
        {"gbm", EGL_PLATFORM_GBM_KHR},         {"surfaceless", EGL_PLATFORM_SURFACELESS_MESA},
        {"device", EGL_PLATFORM_DEVICE_EXT}};
    const char *value = getenv("EGL_PLATFORM");
    if (!value || !*value)
        value = getenv("EGL_DISPLAY");
    for (size_t i = 0; value && i < ARRAY_SIZE(names); i++)
        if (strcmp(value, names[i].name) == 0)
            return names[i].platform;
    return EGL_NONE;
}

static bool check_native_display(EGLenum platform, void *native)
{
    if (platform == EGL_PLATFORM_DEVICE_EXT)
        return native == egl_device() || egl_error(EGL_BAD_PARAMETER, "not Indium's device");
    if (platform == EGL_PLATFORM_SURFACELESS_MESA)
        return !native || egl_error(EGL_BAD_PARAMETER, "the platform has no native displays");
    if (platform == EGL_NONE || egl_plugin_find(platform))
        return true;
    return egl_error(EGL_BAD_PARAMETER, "platform 0x%x is not supported", platform);
}

static bool parse_screen(EGLenum platform, const EGLAttrib *attributes, int *screen)
{
    struct attrib_list list = {.wide = attributes};
    for (EGLAttrib attribute, value; attrib_list_next(&list, &attribute, &value);) {
        if ((platform == EGL_PLATFORM_X11_KHR && attribute == EGL_PLATFORM_X11_SCREEN_KHR) ||
            (platform == EGL_PLATFORM_XCB_EXT && attribute == EGL_PLATFORM_XCB_SCREEN_EXT))
            *screen = (int)value;
        else if (attribute != EGL_DEVICE_EXT || value != (EGLAttrib)egl_device())
            return egl_bad_attribute(attribute);
    }
    return true;
}

static EGLenum default_platform(void)
{
    EGLenum named = named_platform();
    if (egl_plugin_find(named))
        return named;
    if (named != EGL_NONE)
        return EGL_PLATFORM_SURFACELESS_MESA;
    const char *server = getenv("DISPLAY");
    return HAVE_X11 && server && *server ? EGL_PLATFORM_X11_KHR : EGL_PLATFORM_SURFACELESS_MESA;
}

static struct egl_display *find_or_add(EGLenum platform, void *native, int screen)
{
    struct egl_display *display = displays;
    for (; display; display = display->next)
        if (display->platform == platform && display->native == native &&
            display->screen_number == screen)
            return display;
    display = malloc(sizeof *display);
    if (!display)
        return EGL_FAIL_NULL(EGL_BAD_ALLOC, "out of memory");
    *display = (struct egl_display){displays, platform, native, screen,
                                    .plugin = egl_plugin_find(platform)};
    displays = display;
    return display;
}

/* The platform is EGL_NONE for eglGetDisplay(EGL_DEFAULT_DISPLAY). */
EGLDisplay egl_get_platform_display(EGLenum platform, void *native, const EGLAttrib *attributes)
{
    EGL_ENTER();
    command_ = "eglGetPlatformDisplay";
    int screen = -1;
    /* libglvnd turns eglGetDisplay into this if EGL_PLATFORM is "device". */
    if (platform == EGL_PLATFORM_DEVICE_EXT && !native && named_platform() == platform)
        native = egl_device();
    if (!check_native_display(platform, native) || !parse_screen(platform, attributes, &screen))
        return EGL_NO_DISPLAY;
    bool is_default = platform == EGL_NONE;
    struct egl_display *display =
        find_or_add(is_default ? default_platform() : platform, native, screen);
    if (display && is_default)
        display->is_default = true;
    return display;
}

struct egl_display *egl_display_get_any(EGLDisplay handle)
{
    for (struct egl_display *display = displays; display; display = display->next)
        if (display == handle) {
            egl_blame(display->label);
            return display;
        }
    return EGL_FAIL_NULL(EGL_BAD_DISPLAY, "%p is not a display", handle);
}

struct egl_display *egl_display_get(EGLDisplay handle)
{
    struct egl_display *display = egl_display_get_any(handle);
    if (display && !display->initialized)
        return EGL_FAIL_NULL(EGL_NOT_INITIALIZED, "eglInitialize has not been called");
    return display;
}

bool egl_display_has_pixmaps(const struct egl_display *display)
{
    return display->screen && display->plugin->is_x11;
}

struct connection {
    struct egl_object object;
    const struct egl_platform *window_system;
    struct native_screen *screen;
};

static void close_connection(struct egl_object *object)
{
    struct connection *connection = CONTAINER_OF(object, struct connection, object);
    if (connection->screen)
        connection->window_system->close(connection->screen);
    free(connection);
}

/* Another thread may initialize the display meanwhile. */
static bool connect_display(struct egl_display *display)
{
    if (!display->plugin)
        return true;
    struct connection *connection = calloc(1, sizeof *connection);
    if (!connection)
        return egl_out_of_memory();
    connection->object.destroy = close_connection;
    egl_object_keep(&connection->object);
    egl_unlock();
    const struct egl_platform *window_system = egl_plugin_load(display->plugin);
    connection->window_system = window_system;
    if (window_system)
        connection->screen =
            window_system->open(display->platform, display->native, display->screen_number);
    egl_relock();
    if (connection->screen && !display->initialized) {
        connection->object.references++;
        display->connection = &connection->object;
        display->screen = connection->screen;
        display->window_system = window_system;
    }
    /* The default display has windows if the server answers, and works without them. */
    if (display->screen || display->is_default)
        return true;
    if (!window_system)
        return egl_error(EGL_NOT_INITIALIZED, "cannot load the %s plug-in", display->plugin->name);
    return egl_error(EGL_NOT_INITIALIZED, "cannot reach %s", display->plugin->peer);
}

static void disconnect_display(struct egl_display *display)
{
    if (display->connection)
        egl_object_release(display->connection);
    egl_object_delete_all(display);
    display->connection = NULL;
    display->screen = NULL;
    display->window_system = NULL;
    display->initialized = false;
    ARRAY_FREE(&display->configs);
}

static bool initialize(struct egl_display *display)
{
    /* A program may close its Display without eglTerminate, and get the next at the same address.
     */
    if (egl_display_has_pixmaps(display) && display->window_system->is_closed(display->screen))
        disconnect_display(display);
    if (!display->initialized && !connect_display(display))
        return false;
    if (!display->initialized && !egl_configs_create(display)) {
        disconnect_display(display);
        return false;
    }
    display->initialized = true;
    return true;
}

EGLBoolean eglInitialize(EGLDisplay dpy, EGLint *major, EGLint *minor)
{
    EGL_ENTER();
    struct egl_display *display = egl_display_get_any(dpy);
    if (!display || !initialize(display))
        return EGL_FALSE;
    if (major)
        *major = 1;
    if (minor)
        *minor = 5;
    return EGL_TRUE;
}

EGLBoolean eglTerminate(EGLDisplay dpy)
{
    EGL_ENTER();
    struct egl_display *display = egl_display_get_any(dpy);
    if (!display)
        return EGL_FALSE;
    disconnect_display(display);
    return EGL_TRUE;
}

const char *eglQueryString(EGLDisplay dpy, EGLint name)
{
    EGL_ENTER();
    if (dpy == EGL_NO_DISPLAY && name == EGL_EXTENSIONS)
        return client_extensions;
    const struct egl_display *display = egl_display_get(dpy);
    if (!display)
        return NULL;
    switch (name) {
    case EGL_VENDOR:
        return "Indium";
    case EGL_VERSION:
        return "1.5 Indium " INDIUM_VERSION;
    case EGL_CLIENT_APIS:
        return st_max_version(ST_API_ES2) ? "OpenGL OpenGL_ES" : "OpenGL";
    case EGL_EXTENSIONS:
        return display->plugin && !display->plugin->is_x11
                   ? "EGL_EXT_buffer_age " DISPLAY_EXTENSIONS
                   : DISPLAY_EXTENSIONS;
    default:
        return EGL_FAIL_NULL(EGL_BAD_PARAMETER, "0x%x names no string", name);
    }
}

const char *eglGetDisplayDriverName(EGLDisplay dpy)
{
    EGL_ENTER();
    return egl_display_get(dpy) ? "indium" : NULL;
}

/* EGL_MESA_query_driver's document of options: Indium has none to set this way. */
char *eglGetDisplayDriverConfig(EGLDisplay dpy)
{
    EGL_ENTER();
    if (!egl_display_get(dpy))
        return NULL;
    char *document = strdup("<?xml version=\"1.0\" standalone=\"yes\"?>\n<driinfo>\n</driinfo>\n");
    if (!document)
        egl_out_of_memory();
    return document;
}
