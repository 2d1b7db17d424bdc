/* What GLX says of itself: strings, and GLX_MESA_query_renderer. */
#include "glx_private.h"

#include <unistd.h>

static const char vendor[] = "Indium";

static const char extensions[] =
    "GLX_ARB_context_flush_control GLX_ARB_create_context GLX_ARB_create_context_no_error "
    "GLX_ARB_create_context_profile GLX_ARB_create_context_robustness GLX_ARB_framebuffer_sRGB "
    "GLX_ARB_get_proc_address GLX_ARB_multisample GLX_EXT_create_context_es2_profile "
    "GLX_EXT_create_context_es_profile GLX_EXT_framebuffer_sRGB GLX_EXT_no_config_context "
    "GLX_EXT_swap_control GLX_EXT_texture_from_pixmap GLX_EXT_visual_info GLX_EXT_visual_rating "
    "GLX_MESA_copy_sub_buffer GLX_MESA_query_renderer GLX_MESA_swap_control GLX_SGIX_fbconfig "
    "GLX_SGIX_pbuffer GLX_SGI_swap_control ";

const char *glXGetClientString(Display *dpy, int name)
{
    switch (name) {
    case GLX_VENDOR:
        return vendor;
    case GLX_VERSION:
        return "1.4";
    case GLX_EXTENSIONS:
        return extensions;
    default:
        return NULL;
    }
}

/* The server's own GLX plays no part, so Indium answers for it. */
const char *glXQueryServerString(Display *dpy, int screen, int name)
{
    return glXGetClientString(dpy, name);
}

const char *glXQueryExtensionsString(Display *dpy, int screen)
{
    return extensions;
}

static Bool answer_version(enum st_api api, unsigned *value)
{
    value[0] = st_max_version(api) / 10;
    value[1] = st_max_version(api) % 10;
    return True;
}

static Bool answer_own_version(unsigned *value)
{
    char *rest = INDIUM_VERSION;
    for (unsigned i = 0; i < 3; i++)
        value[i] = strtoul(rest + (i > 0), &rest, 10);
    return True;
}

static Bool query_integer(int attribute, unsigned *value)
{
    switch (attribute) {
    case GLX_RENDERER_VENDOR_ID_MESA:
    case GLX_RENDERER_DEVICE_ID_MESA:
        *value = UINT32_MAX;
        return True;
    case GLX_RENDERER_VERSION_MESA:
        return answer_own_version(value);
    case GLX_RENDERER_ACCELERATED_MESA:
        *value = False;
        return True;
    case GLX_RENDERER_VIDEO_MEMORY_MESA:
        *value = (uint64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE) >> 20;
        return True;
    case GLX_RENDERER_UNIFIED_MEMORY_ARCHITECTURE_MESA:
        *value = True;
        return True;
    case GLX_RENDERER_PREFERRED_PROFILE_MESA:
        *value = st_max_version(ST_API_CORE) ? GLX_CONTEXT_CORE_PROFILE_BIT_ARB
                                             : GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB;
        return True;
    case GLX_RENDERER_OPENGL_CORE_PROFILE_VERSION_MESA:
        return answer_version(ST_API_CORE, value);
    case GLX_RENDERER_OPENGL_COMPATIBILITY_PROFILE_VERSION_MESA:
        return answer_version(ST_API_COMPAT, value);
    case GLX_RENDERER_OPENGL_ES_PROFILE_VERSION_MESA:
        return answer_version(ST_API_ES1, value);
    case GLX_RENDERER_OPENGL_ES2_PROFILE_VERSION_MESA:
        return answer_version(ST_API_ES2, value);
    default:
        return False;
    }
}

static const char *query_string(int attribute)
{
    if (attribute == GLX_RENDERER_VENDOR_ID_MESA)
        return vendor;
    return attribute == GLX_RENDERER_DEVICE_ID_MESA ? st_renderer_name() : NULL;
}

Bool glXQueryRendererIntegerMESA(Display *dpy, int screen, int renderer, int attribute,
                                 unsigned int *value)
{
    return renderer == 0 && query_integer(attribute, value);
}

const char *glXQueryRendererStringMESA(Display *dpy, int screen, int renderer, int attribute)
{
    return renderer == 0 ? query_string(attribute) : NULL;
}

Bool glXQueryCurrentRendererIntegerMESA(int attribute, unsigned int *value)
{
    return glx_current && query_integer(attribute, value);
}

const char *glXQueryCurrentRendererStringMESA(int attribute)
{
    return glx_current ? query_string(attribute) : NULL;
}
