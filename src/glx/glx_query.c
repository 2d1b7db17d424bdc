/* What GLX says of itself: strings, and GLX_MESA_query_renderer. */
#include "glx_private.h"
#include "renderer_query.h"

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
        return RENDERER_VENDOR;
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

static bool query_integer(int attribute, unsigned *value)
{
    if (!renderer_query_integer(attribute - GLX_RENDERER_VENDOR_ID_MESA, value))
        return false;
    if (attribute == GLX_RENDERER_PREFERRED_PROFILE_MESA)
        *value =
            *value ? GLX_CONTEXT_CORE_PROFILE_BIT_ARB : GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB;
    return true;
}

static const char *query_string(int attribute)
{
    return renderer_query_string(attribute - GLX_RENDERER_VENDOR_ID_MESA);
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
