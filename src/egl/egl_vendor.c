/* The face that libglvnd sees: __egl_Main, and the functions by name. */
#include "egl_private.h"
#include "entry_table.h"

#include <glvnd/libeglabi.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(eglBindTexImage) X(eglChooseConfig) X(eglClientWaitSync) X(eglCopyBuffers) \
    X(eglCreateContext) X(eglCreateImage) X(eglCreateImageKHR) X(eglCreatePbufferFromClientBuffer) \
    X(eglCreatePbufferSurface) X(eglCreatePixmapSurface) X(eglCreatePlatformPixmapSurface) \
    X(eglCreatePlatformPixmapSurfaceEXT) X(eglCreatePlatformWindowSurface) \
    X(eglCreatePlatformWindowSurfaceEXT) X(eglCreateSync) X(eglCreateSyncKHR) \
    X(eglCreateWindowSurface) X(eglDebugMessageControlKHR) X(eglDestroyContext) \
    X(eglDestroyImage) X(eglDestroySurface) X(eglDestroySync) X(eglGetConfigAttrib) \
    X(eglGetConfigs) X(eglGetDisplayDriverConfig) X(eglGetDisplayDriverName) X(eglGetError) \
    X(eglGetSyncAttrib) X(eglGetSyncAttribKHR) X(eglInitialize) X(eglLabelObjectKHR) \
    X(eglMakeCurrent) X(eglQueryContext) X(eglQueryDebugKHR) X(eglQueryDeviceAttribEXT) \
    X(eglQueryDevicesEXT) X(eglQueryDeviceStringEXT) X(eglQueryDisplayAttribEXT) \
    X(eglQueryString) X(eglQuerySurface) X(eglReleaseTexImage) X(eglReleaseThread) \
    X(eglSurfaceAttrib) X(eglSwapBuffers) X(eglSwapInterval) X(eglTerminate) X(eglWaitClient) \
    X(eglWaitGL) X(eglWaitNative) X(eglWaitSync) X(eglQueryDmaBufFormatsEXT) \
    X(eglQueryDmaBufModifiersEXT) X(eglSwapBuffersWithDamageKHR)

static const struct entry_point functions[] = {
    FUNCTIONS(ENTRY_POINT)
    ENTRY_ALIAS(eglClientWaitSyncKHR, eglClientWaitSync)
    ENTRY_ALIAS(eglDestroyImageKHR, eglDestroyImage)
    ENTRY_ALIAS(eglDestroySyncKHR, eglDestroySync)
    ENTRY_ALIAS(eglSwapBuffersWithDamageEXT, eglSwapBuffersWithDamageKHR)
    ENTRY_ALIAS(eglWaitSyncKHR, eglWaitSync)
};

/* Extension functions that libglvnd does not know. For each, a vendor supplies a function that
 * passes the call to whichever vendor owns the display or device. */
#define DISPATCHED(X) \
    X(EGLint, eglClientWaitSyncKHR, display, \
      (EGLDisplay owner, EGLSyncKHR sync, EGLint flags, EGLTimeKHR timeout), \
      (owner, sync, flags, timeout)) \
    X(EGLImageKHR, eglCreateImageKHR, display, \
      (EGLDisplay owner, EGLContext context, EGLenum target, EGLClientBuffer buffer, \
       const EGLint *list), (owner, context, target, buffer, list)) \
    X(EGLSyncKHR, eglCreateSyncKHR, display, \
      (EGLDisplay owner, EGLenum type, const EGLint *list), (owner, type, list)) \
    X(EGLBoolean, eglDestroyImageKHR, display, (EGLDisplay owner, EGLImageKHR image), \
      (owner, image)) \
    X(EGLBoolean, eglDestroySyncKHR, display, (EGLDisplay owner, EGLSyncKHR sync), (owner, sync)) \
    X(char *, eglGetDisplayDriverConfig, display, (EGLDisplay owner), (owner)) \
    X(const char *, eglGetDisplayDriverName, display, (EGLDisplay owner), (owner)) \
    X(EGLBoolean, eglGetSyncAttribKHR, display, \
      (EGLDisplay owner, EGLSyncKHR sync, EGLint name, EGLint *value), (owner, sync, name, value)) \
    X(EGLBoolean, eglQueryDeviceAttribEXT, device, \
      (EGLDeviceEXT owner, EGLint name, EGLAttrib *value), (owner, name, value)) \
    X(const char *, eglQueryDeviceStringEXT, device, (EGLDeviceEXT owner, EGLint name), \
      (owner, name)) \
    X(EGLBoolean, eglQueryDisplayAttribEXT, display, \
      (EGLDisplay owner, EGLint name, EGLAttrib *value), (owner, name, value)) \
    X(EGLBoolean, eglQueryDmaBufFormatsEXT, display, \
      (EGLDisplay owner, EGLint room, EGLint *formats, EGLint *count), \
      (owner, room, formats, count)) \
    X(EGLBoolean, eglQueryDmaBufModifiersEXT, display, \
      (EGLDisplay owner, EGLint format, EGLint room, EGLuint64KHR *modifiers, \
       EGLBoolean *external, EGLint *count), (owner, format, room, modifiers, external, count)) \
    X(EGLBoolean, eglSwapBuffersWithDamageEXT, display, \
      (EGLDisplay owner, EGLSurface surface, const EGLint *rects, EGLint count), \
      (owner, surface, rects, count)) \
    X(EGLBoolean, eglSwapBuffersWithDamageKHR, display, \
      (EGLDisplay owner, EGLSurface surface, const EGLint *rects, EGLint count), \
      (owner, surface, rects, count)) \
    X(EGLint, eglWaitSyncKHR, display, (EGLDisplay owner, EGLSyncKHR sync, EGLint flags), \
      (owner, sync, flags))
/* clang-format on */

#define DISPATCH_SLOT(type, name, ...) SLOT_##name,
enum { DISPATCHED(DISPATCH_SLOT) SLOT_COUNT };

static const __EGLapiExports *loader;
static int dispatch_indices[SLOT_COUNT];

static st_proc fetch(__EGLvendorInfo *vendor, int slot, EGLint error)
{
    st_proc function = vendor ? loader->fetchDispatchEntry(vendor, dispatch_indices[slot]) : NULL;
    if (function)
        loader->setLastVendor(vendor);
    else
        loader->setEGLError(error);
    return function;
}

static st_proc fetch_by_display(EGLDisplay display, int slot)
{
    loader->threadInit();
    return fetch(loader->getVendorFromDisplay(display), slot, EGL_BAD_DISPLAY);
}

static st_proc fetch_by_device(EGLDeviceEXT device, int slot)
{
    loader->threadInit();
    return fetch(loader->getVendorFromDevice(device), slot, EGL_BAD_DEVICE_EXT);
}

#define DEFINE_DISPATCH(type, name, kind, parameters, arguments)                             \
    static type dispatch_##name parameters                                                   \
    {                                                                                        \
        __typeof__(&name) function = (__typeof__(&name))fetch_by_##kind(owner, SLOT_##name); \
        return function ? function arguments : 0;                                            \
    }
DISPATCHED(DEFINE_DISPATCH)

#define DISPATCH_ENTRY(type, name, ...) ENTRY_ALIAS(name, dispatch_##name)
static const struct entry_point dispatchers[] = {DISPATCHED(DISPATCH_ENTRY)};

static void *get_proc_address(const char *name)
{
    if (name[0] == 'g')
        return st_get_proc_address(name);
    return entry_point_find(functions, ARRAY_SIZE(functions), name);
}

static void *get_dispatch_address(const char *name)
{
    return entry_point_find(dispatchers, SLOT_COUNT, name);
}

static void set_dispatch_index(const char *name, int index)
{
    int slot = entry_point_index(dispatchers, SLOT_COUNT, name);
    if (slot >= 0)
        dispatch_indices[slot] = index;
}

static EGLBoolean supports_api(EGLenum api)
{
    return api == EGL_OPENGL_API || api == EGL_OPENGL_ES_API;
}

static const char *get_vendor_string(int name)
{
    return name == __EGL_VENDOR_STRING_PLATFORM_EXTENSIONS ? egl_platform_extensions : NULL;
}

EGLenum egl_current_api(void)
{
    return loader->getCurrentApi();
}

EXPORT EGLBoolean __egl_Main(uint32_t version, const __EGLapiExports *exports,
                             __EGLvendorInfo *vendor, __EGLapiImports *imports)
{
    if (EGL_VENDOR_ABI_GET_MAJOR_VERSION(version) != EGL_VENDOR_ABI_MAJOR_VERSION)
        return EGL_FALSE;
    loader = exports;
    imports->getPlatformDisplay = egl_get_platform_display;
    imports->getSupportsAPI = supports_api;
    imports->getVendorString = get_vendor_string;
    imports->getProcAddress = get_proc_address;
    imports->getDispatchAddress = get_dispatch_address;
    imports->setDispatchIndex = set_dispatch_index;
    return EGL_TRUE;
}
