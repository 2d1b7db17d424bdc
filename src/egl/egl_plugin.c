/* Which platforms there are, and opening the plug-ins of those that have windows. */
#include "egl_private.h"
#include "u_settings.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>

const char egl_platform_extensions[] =
#if HAVE_X11
    "EGL_EXT_platform_x11 EGL_KHR_platform_x11 EGL_EXT_platform_xcb "
#endif
#if HAVE_WAYLAND
    "EGL_EXT_platform_wayland EGL_KHR_platform_wayland "
#endif
#if HAVE_GBM
    "EGL_KHR_platform_gbm EGL_MESA_platform_gbm "
#endif
    "EGL_EXT_platform_device EGL_MESA_platform_surfaceless";

const struct egl_plugin *egl_plugin_find(EGLenum platform)
{
    static const struct {
        bool built;
        EGLenum platform;
        struct egl_plugin plugin;
    } table[] = {
        {HAVE_X11, EGL_PLATFORM_X11_KHR, {"x11", "the X server or its screen", true}},
        {HAVE_X11, EGL_PLATFORM_XCB_EXT, {"x11", "the X server or its screen", true}},
        {HAVE_WAYLAND, EGL_PLATFORM_WAYLAND_KHR, {"wayland", "the Wayland compositor"}},
        {HAVE_GBM, EGL_PLATFORM_GBM_KHR, {"gbm", "the gbm device"}},
    };
    for (size_t i = 0; i < ARRAY_SIZE(table); i++)
        if (table[i].built && table[i].platform == platform)
            return &table[i].plugin;
    return NULL;
}

/* A plug-in lies beside this library, and stays loaded. */
const struct egl_platform *egl_plugin_load(const struct egl_plugin *plugin)
{
    Dl_info self;
    char path[PATH_MAX];
    if (!dladdr(egl_platform_extensions, &self))
        return NULL;
    const char *slash = strrchr(self.dli_fname, '/');
    int folder_length = slash ? (int)(slash + 1 - self.dli_fname) : 0;
    snprintf(path, sizeof path, "%.*slibindium-egl-%s.so", folder_length, self.dli_fname,
             plugin->name);
    void *library = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    if (library)
        return dlsym(library, EGL_PLATFORM_SYMBOL);
    debug_log(DEBUG_ERRORS, "%s", dlerror());
    return NULL;
}
