/* Screens, their small extensions, and the core extension. */
#include "dri_private.h"
#include "renderer_query.h"
#include "u_settings.h"

#include <stdlib.h>

static int query_integer(__DRIscreen *screen, int attribute, unsigned *value)
{
    if (attribute == __DRI2_RENDERER_HAS_TEXTURE_3D ||
        attribute == __DRI2_RENDERER_HAS_FRAMEBUFFER_SRGB ||
        attribute == __DRI2_RENDERER_HAS_NO_ERROR_CONTEXT)
        *value = true;
    else if (!renderer_query_integer(attribute, value))
        return -1;
    if (attribute == __DRI2_RENDERER_PREFERRED_PROFILE)
        *value = *value ? BIT(__DRI_API_OPENGL_CORE) : BIT(__DRI_API_OPENGL);
    return 0;
}

static int query_string(__DRIscreen *screen, int attribute, const char **value)
{
    *value = renderer_query_string(attribute);
    return *value ? 0 : -1;
}

/* Creating a fence finishes the work before it, so every fence is signalled from the start. */
static void *create_fence(__DRIcontext *context)
{
    st_finish();
    return malloc(1);
}

/* No OpenCL implementation shares events with Indium, so none is valid. */
static void *create_event_fence(__DRIscreen *screen, intptr_t event)
{
    return NULL;
}

static void destroy_fence(__DRIscreen *screen, void *fence)
{
    free(fence);
}

static unsigned char client_wait(__DRIcontext *context, void *fence, unsigned flags,
                                 uint64_t timeout)
{
    return true;
}

static void server_wait(__DRIcontext *context, void *fence, unsigned flags)
{
}

static void list_extensions(__DRIscreen *screen, const __DRIextension *const *own)
{
    static const __DRI2rendererQueryExtension query = {
        {__DRI2_RENDERER_QUERY, 1}, query_integer, query_string};
    static const __DRI2fenceExtension fence = {{__DRI2_FENCE, 1}, create_fence, create_event_fence,
                                               destroy_fence,     client_wait,  server_wait};
    static const __DRIextension robustness = {__DRI2_ROBUSTNESS, 1},
                                flush_control = {__DRI2_FLUSH_CONTROL, 1};
    static const __DRIextension *const shared[] = {&dri_tex_buffer_extension.base, &query.base,
                                                   &fence.base, &robustness, &flush_control};
    _Static_assert(ARRAY_SIZE(shared) + 2 < ARRAY_SIZE(screen->extensions), "room for the rest");
    memcpy(screen->extensions, shared, sizeof shared);
    for (size_t count = ARRAY_SIZE(shared); *own; count++)
        screen->extensions[count] = *own++;
}

static const void *find_extension(const __DRIextension **list, const char *name)
{
    while (*list && strcmp((*list)->name, name) != 0)
        list++;
    return *list;
}

__DRIscreen *dri_screen_create(int number, const __DRIextension **loader_extensions,
                               const char *needed, const __DRIextension *const *own,
                               const __DRIconfig ***configs, void *loader_data)
{
    if (!find_extension(loader_extensions, needed)) {
        debug_log(DEBUG_ERRORS, "the DRI loader lacks %s", needed);
        return NULL;
    }
    bool deep =
        dri_wants_deep_color(find_extension(loader_extensions, __DRI_SWRAST_LOADER),
                             find_extension(loader_extensions, __DRI_USE_INVALIDATE), number);
    __DRIscreen *screen = malloc(sizeof *screen);
    *configs = screen ? dri_configs_create(deep) : NULL;
    if (!*configs) {
        free(screen);
        return NULL;
    }
    *screen = (__DRIscreen){find_extension(loader_extensions, __DRI_SWRAST_LOADER),
                            find_extension(loader_extensions, __DRI_IMAGE_LOADER),
                            find_extension(loader_extensions, __DRI_IMAGE_LOOKUP), loader_data, -1};
    list_extensions(screen, own);
    return screen;
}

static void destroy_screen(__DRIscreen *screen)
{
    free(screen);
}

static const __DRIextension **get_extensions(__DRIscreen *screen)
{
    return screen->extensions;
}

static void destroy_drawable(__DRIdrawable *drawable)
{
    drawable->abandoned = true;
    st_drawable_destroy(drawable->core);
}

static void swap_buffers(__DRIdrawable *drawable)
{
    st_drawable_swap(drawable->core, NULL);
}

const __DRIcoreExtension dri_core_extension = {
    .base = {__DRI_CORE, 1},
    .destroyScreen = destroy_screen,
    .getExtensions = get_extensions,
    .getConfigAttrib = dri_config_get,
    .indexConfigAttrib = dri_config_index,
    .destroyDrawable = destroy_drawable,
    .swapBuffers = swap_buffers,
    .createNewContext = dri_context_create,
    .copyContext = dri_context_copy,
    .destroyContext = dri_context_destroy,
    .bindContext = dri_context_bind,
    .unbindContext = dri_context_unbind,
};
