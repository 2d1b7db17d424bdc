/* The face that libglvnd sees: __glx_Main, and the functions by name. */
#include "entry_table.h"
#include "glx_private.h"

#include <glvnd/libglxabi.h>

static const __GLXapiExports *loader;
static __GLXvendorInfo *this_vendor;

bool glx_owns_context(GLXContext context)
{
    return loader->vendorFromContext(context) == this_vendor;
}

void glx_claim_drawable(Display *xlib, GLXDrawable id)
{
    loader->addVendorDrawableMapping(xlib, id, this_vendor);
}

/* libglvnd asks every vendor for these two, but answers them itself. */
Bool glXQueryExtension(Display *dpy, int *errorb, int *event)
{
    int opcode, first_event, first_error;
    return XQueryExtension(dpy, "GLX", &opcode, event ? event : &first_event,
                           errorb ? errorb : &first_error);
}

Bool glXQueryVersion(Display *dpy, int *maj, int *min)
{
    if (maj)
        *maj = 1;
    if (min)
        *min = 4;
    return True;
}

/* clang-format off */
#define FUNCTIONS(X) \
    X(glXBindTexImageEXT) X(glXChooseFBConfig) X(glXChooseVisual) X(glXCopyContext) \
    X(glXCopySubBufferMESA) X(glXCreateContext) X(glXCreateContextAttribsARB) \
    X(glXCreateGLXPbufferSGIX) X(glXCreateGLXPixmap) X(glXCreateNewContext) X(glXCreatePbuffer) \
    X(glXCreatePixmap) X(glXCreateWindow) X(glXDestroyContext) X(glXDestroyGLXPixmap) \
    X(glXDestroyPbuffer) X(glXDestroyPixmap) X(glXDestroyWindow) X(glXGetClientString) \
    X(glXGetConfig) X(glXGetFBConfigAttrib) X(glXGetFBConfigFromVisualSGIX) X(glXGetFBConfigs) \
    X(glXGetSelectedEvent) X(glXGetSwapIntervalMESA) X(glXGetVisualFromFBConfig) X(glXIsDirect) \
    X(glXMakeContextCurrent) X(glXMakeCurrent) X(glXQueryContext) \
    X(glXQueryCurrentRendererIntegerMESA) X(glXQueryCurrentRendererStringMESA) \
    X(glXQueryDrawable) X(glXQueryExtension) X(glXQueryExtensionsString) \
    X(glXQueryRendererIntegerMESA) X(glXQueryRendererStringMESA) X(glXQueryServerString) \
    X(glXQueryVersion) X(glXReleaseTexImageEXT) X(glXSelectEvent) X(glXSwapBuffers) \
    X(glXSwapIntervalEXT) X(glXSwapIntervalMESA) X(glXSwapIntervalSGI) X(glXUseXFont) \
    X(glXWaitGL) X(glXWaitX) X(glXGetCurrentContext) X(glXGetCurrentDisplay) \
    X(glXGetCurrentDrawable) X(glXGetCurrentReadDrawable)
/* clang-format on */

static GLXPixmap create_pixmap_with_config(Display *dpy, GLXFBConfigSGIX config, Pixmap pixmap)
{
    return glXCreatePixmap(dpy, config, pixmap, NULL);
}

/* clang-format off */
static const struct entry_point functions[] = {
    FUNCTIONS(ENTRY_POINT)
    ENTRY_ALIAS(glXChooseFBConfigSGIX, glXChooseFBConfig)
    ENTRY_ALIAS(glXCreateContextWithConfigSGIX, glXCreateNewContext)
    ENTRY_ALIAS(glXCreateGLXPixmapWithConfigSGIX, create_pixmap_with_config)
    ENTRY_ALIAS(glXDestroyGLXPbufferSGIX, glXDestroyPbuffer)
    ENTRY_ALIAS(glXGetCurrentDisplayEXT, glXGetCurrentDisplay)
    ENTRY_ALIAS(glXGetCurrentReadDrawableSGI, glXGetCurrentReadDrawable)
    ENTRY_ALIAS(glXGetFBConfigAttribSGIX, glXGetFBConfigAttrib)
    ENTRY_ALIAS(glXGetSelectedEventSGIX, glXGetSelectedEvent)
    ENTRY_ALIAS(glXGetVisualFromFBConfigSGIX, glXGetVisualFromFBConfig)
    ENTRY_ALIAS(glXQueryGLXPbufferSGIX, glXQueryDrawable)
    ENTRY_ALIAS(glXSelectEventSGIX, glXSelectEvent)
};

/* Extension functions that libglvnd does not know. For each, a vendor supplies a function that
 * passes the call to whichever vendor owns its object, and tells libglvnd who owns any new one. */
#define BY_SCREEN(number) loader->getDynDispatch(dpy, number)
#define BY_CONTEXT loader->getCurrentDynDispatch()
#define BY_CONFIG loader->vendorFromFBConfig(dpy, config)
#define BY_DRAWABLE loader->vendorFromDrawable(dpy, drawable)

/* Type, name, vendor, parameters, arguments, the result with no vendor, and what follows. */
#define DISPATCHED(X) \
    X(GLXFBConfigSGIX *, glXChooseFBConfigSGIX, BY_SCREEN(screen), \
      (Display *dpy, int screen, int *list, int *count), (dpy, screen, list, count), NULL, \
      claim_configs(dpy, result, *count, vendor)) \
    X(GLXContext, glXCreateContextWithConfigSGIX, BY_CONFIG, \
      (Display *dpy, GLXFBConfigSGIX config, int type, GLXContext share, Bool direct), \
      (dpy, config, type, share, direct), NULL, \
      loader->addVendorContextMapping(dpy, result, vendor)) \
    X(GLXPbuffer, glXCreateGLXPbufferSGIX, BY_CONFIG, \
      (Display *dpy, GLXFBConfigSGIX config, unsigned width, unsigned height, int *list), \
      (dpy, config, width, height, list), None, \
      loader->addVendorDrawableMapping(dpy, result, vendor)) \
    X(GLXPixmap, glXCreateGLXPixmapWithConfigSGIX, BY_CONFIG, \
      (Display *dpy, GLXFBConfigSGIX config, Pixmap pixmap), (dpy, config, pixmap), None, \
      loader->addVendorDrawableMapping(dpy, result, vendor)) \
    X(int, glXGetFBConfigAttribSGIX, BY_CONFIG, \
      (Display *dpy, GLXFBConfigSGIX config, int name, int *value), (dpy, config, name, value), \
      GLX_NO_EXTENSION, 0) \
    X(GLXFBConfigSGIX, glXGetFBConfigFromVisualSGIX, BY_SCREEN(visual->screen), \
      (Display *dpy, XVisualInfo *visual), (dpy, visual), NULL, \
      claim_configs(dpy, &result, 1, vendor)) \
    X(int, glXGetSwapIntervalMESA, BY_CONTEXT, (void), (), 0, 0) \
    X(XVisualInfo *, glXGetVisualFromFBConfigSGIX, BY_CONFIG, \
      (Display *dpy, GLXFBConfigSGIX config), (dpy, config), NULL, 0) \
    X(Bool, glXQueryCurrentRendererIntegerMESA, BY_CONTEXT, (int name, unsigned *value), \
      (name, value), False, 0) \
    X(const char *, glXQueryCurrentRendererStringMESA, BY_CONTEXT, (int name), (name), NULL, 0) \
    X(Bool, glXQueryRendererIntegerMESA, BY_SCREEN(screen), \
      (Display *dpy, int screen, int renderer, int name, unsigned *value), \
      (dpy, screen, renderer, name, value), False, 0) \
    X(const char *, glXQueryRendererStringMESA, BY_SCREEN(screen), \
      (Display *dpy, int screen, int renderer, int name), (dpy, screen, renderer, name), NULL, 0) \
    X(int, glXSwapIntervalMESA, BY_CONTEXT, (unsigned interval), (interval), GLX_BAD_CONTEXT, 0) \
    X(int, glXSwapIntervalSGI, BY_CONTEXT, (int interval), (interval), GLX_BAD_CONTEXT, 0)

/* These return nothing, and go by their drawable. Name, then what follows `dpy` and `drawable`. */
#define DISPATCHED_BY_DRAWABLE(X) \
    X(glXBindTexImageEXT, (, int buffer, const int *list), (, buffer, list)) \
    X(glXCopySubBufferMESA, (, int x, int y, int width, int height), (, x, y, width, height)) \
    X(glXDestroyGLXPbufferSGIX, (), ()) \
    X(glXGetSelectedEventSGIX, (, unsigned long *mask), (, mask)) \
    X(glXQueryGLXPbufferSGIX, (, int name, unsigned *value), (, name, value)) \
    X(glXReleaseTexImageEXT, (, int buffer), (, buffer)) \
    X(glXSelectEventSGIX, (, unsigned long mask), (, mask)) \
    X(glXSwapIntervalEXT, (, int interval), (, interval))
/* clang-format on */

#define SLOT(type, name, ...) SLOT_##name,
#define DRAWABLE_SLOT(name, ...) SLOT_##name,
enum { DISPATCHED(SLOT) DISPATCHED_BY_DRAWABLE(DRAWABLE_SLOT) SLOT_COUNT };
static int dispatch_indices[SLOT_COUNT];

static st_proc fetch(__GLXvendorInfo *vendor, int slot)
{
    return vendor ? loader->fetchDispatchEntry(vendor, dispatch_indices[slot]) : NULL;
}

static void claim_configs(Display *dpy, GLXFBConfig *configs, int count, __GLXvendorInfo *vendor)
{
    for (int i = 0; i < count; i++)
        loader->addVendorFBConfigMapping(dpy, configs[i], vendor);
}

#define DEFINE_DISPATCH(type, name, find_vendor, parameters, arguments, failure, afterwards) \
    static type dispatch_##name parameters                                                   \
    {                                                                                        \
        __GLXvendorInfo *vendor = find_vendor;                                               \
        __typeof__(&name) function = (__typeof__(&name))fetch(vendor, SLOT_##name);          \
        type result = function ? function arguments : failure;                               \
        if (result)                                                                          \
            (void)(afterwards);                                                              \
        return result;                                                                       \
    }
DISPATCHED(DEFINE_DISPATCH)

#define UNWRAP(...) __VA_ARGS__
#define DEFINE_DRAWABLE_DISPATCH(name, parameters, arguments)                            \
    static void dispatch_##name(Display *dpy, GLXDrawable drawable UNWRAP parameters)    \
    {                                                                                    \
        __typeof__(&name) function = (__typeof__(&name))fetch(BY_DRAWABLE, SLOT_##name); \
        if (function)                                                                    \
            function(dpy, drawable UNWRAP arguments);                                    \
    }
DISPATCHED_BY_DRAWABLE(DEFINE_DRAWABLE_DISPATCH)

#define ENTRY(type, name, ...) ENTRY_ALIAS(name, dispatch_##name)
#define DRAWABLE_ENTRY(name, ...) ENTRY_ALIAS(name, dispatch_##name)
static const struct entry_point dispatchers[] = {DISPATCHED(ENTRY)
                                                     DISPATCHED_BY_DRAWABLE(DRAWABLE_ENTRY)};

static void *get_proc_address(const GLubyte *bytes)
{
    const char *name = (const char *)bytes;
    if (strncmp(name, "glX", 3) == 0)
        return entry_point_find(functions, ARRAY_SIZE(functions), name);
    return st_get_proc_address(name);
}

static void *get_dispatch_address(const GLubyte *name)
{
    return entry_point_find(dispatchers, SLOT_COUNT, (const char *)name);
}

static void set_dispatch_index(const GLubyte *name, int index)
{
    int slot = entry_point_index(dispatchers, SLOT_COUNT, (const char *)name);
    if (slot >= 0)
        dispatch_indices[slot] = index;
}

static Bool is_screen_supported(Display *dpy, int screen)
{
    return True;
}

EXPORT Bool __glx_Main(uint32_t version, const __GLXapiExports *exports, __GLXvendorInfo *vendor,
                       __GLXapiImports *imports)
{
    if (GLX_VENDOR_ABI_GET_MAJOR_VERSION(version) != GLX_VENDOR_ABI_MAJOR_VERSION)
        return False;
    loader = exports;
    this_vendor = vendor;
    imports->isScreenSupported = is_screen_supported;
    imports->getProcAddress = get_proc_address;
    imports->getDispatchAddress = get_dispatch_address;
    imports->setDispatchIndex = set_dispatch_index;
    return True;
}
