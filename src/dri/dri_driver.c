/* The driver's entry point, its screens and its contexts. */
#include "context_version.h"
#include "dri_private.h"
#include "renderer_query.h"

#include <stdlib.h>

static __DRIscreen *create_screen(int number, const __DRIextension **loader_extensions,
                                  const __DRIconfig ***configs, void *loader_data)
{
    while (*loader_extensions && strcmp((*loader_extensions)->name, __DRI_SWRAST_LOADER) != 0)
        loader_extensions++;
    __DRIscreen *screen = *loader_extensions ? malloc(sizeof *screen) : NULL;
    *configs = screen ? dri_configs_create() : NULL;
    if (!*configs) {
        free(screen);
        return NULL;
    }
    screen->loader = (const __DRIswrastLoaderExtension *)*loader_extensions;
    return screen;
}

static __DRIscreen *create_screen2(int number, const __DRIextension **loader_extensions,
                                   const __DRIextension **driver_extensions,
                                   const __DRIconfig ***configs, void *loader_data)
{
    return create_screen(number, loader_extensions, configs, loader_data);
}

static void destroy_screen(__DRIscreen *screen)
{
    free(screen);
}

/* These return a __DRI_CTX_ERROR code. */
static unsigned parse_flags(struct st_context_desc *desc, uint32_t flags)
{
    desc->debug = flags & __DRI_CTX_FLAG_DEBUG;
    desc->forward_compatible = flags & __DRI_CTX_FLAG_FORWARD_COMPATIBLE;
    desc->robust_access = flags & __DRI_CTX_FLAG_ROBUST_BUFFER_ACCESS;
    desc->no_error |= (flags & __DRI_CTX_FLAG_NO_ERROR) != 0;
    return flags >= 2 * __DRI_CTX_FLAG_NO_ERROR ? __DRI_CTX_ERROR_UNKNOWN_FLAG
                                                : __DRI_CTX_ERROR_SUCCESS;
}

static unsigned parse_request(int api, const uint32_t *attributes, unsigned count,
                              struct st_context_desc *desc)
{
    static const struct {
        enum st_api api;
        int major;
    } apis[] = {[__DRI_API_OPENGL] = {ST_API_COMPAT, 1},
                [__DRI_API_GLES] = {ST_API_ES1, 1},
                [__DRI_API_GLES2] = {ST_API_ES2, 2},
                [__DRI_API_OPENGL_CORE] = {ST_API_CORE, 1},
                [__DRI_API_GLES3] = {ST_API_ES2, 3}};
    if (api < 0 || (size_t)api >= ARRAY_SIZE(apis))
        return __DRI_CTX_ERROR_BAD_API;
    desc->api = apis[api].api;
    int major = apis[api].major, minor = 0;
    for (unsigned i = 0; i < count; i++) {
        uint32_t name = attributes[2 * i], value = attributes[2 * i + 1];
        if (name == __DRI_CTX_ATTRIB_MAJOR_VERSION)
            major = (int)value;
        else if (name == __DRI_CTX_ATTRIB_MINOR_VERSION)
            minor = (int)value;
        else if (name == __DRI_CTX_ATTRIB_RESET_STRATEGY)
            desc->lose_context_on_reset = value == __DRI_CTX_RESET_LOSE_CONTEXT;
        else if (name == __DRI_CTX_ATTRIB_RELEASE_BEHAVIOR)
            desc->no_flush_on_release = value == __DRI_CTX_RELEASE_BEHAVIOR_NONE;
        else if (name == __DRI_CTX_ATTRIB_NO_ERROR)
            desc->no_error = value;
        else if (name == __DRI_CTX_ATTRIB_FLAGS && parse_flags(desc, value))
            return __DRI_CTX_ERROR_UNKNOWN_FLAG;
        else if (name != __DRI_CTX_ATTRIB_FLAGS && name != __DRI_CTX_ATTRIB_PRIORITY)
            return __DRI_CTX_ERROR_UNKNOWN_ATTRIBUTE;
    }
    if (context_version_set(desc, major, minor))
        return __DRI_CTX_ERROR_SUCCESS;
    return desc->forward_compatible ? __DRI_CTX_ERROR_BAD_FLAG : __DRI_CTX_ERROR_BAD_API;
}

static __DRIcontext *create_context_with(__DRIscreen *screen, int api, const __DRIconfig *config,
                                         __DRIcontext *share, unsigned count,
                                         const uint32_t *attributes, unsigned *error,
                                         void *loader_data)
{
    struct st_context_desc desc = {.share = share ? share->core : NULL};
    *error = parse_request(api, attributes, count, &desc);
    if (*error != __DRI_CTX_ERROR_SUCCESS)
        return NULL;
    __DRIcontext *context = malloc(sizeof *context);
    enum st_status status = context ? st_context_create(&desc, &context->core) : ST_NO_MEMORY;
    if (status == ST_OK)
        return context;
    free(context);
    *error = status == ST_NO_MEMORY     ? __DRI_CTX_ERROR_NO_MEMORY
             : status == ST_BAD_VERSION ? __DRI_CTX_ERROR_BAD_VERSION
                                        : __DRI_CTX_ERROR_BAD_FLAG;
    return NULL;
}

static __DRIcontext *create_context_for(__DRIscreen *screen, int api, const __DRIconfig *config,
                                        __DRIcontext *share, void *loader_data)
{
    unsigned error;
    return create_context_with(screen, api, config, share, 0, NULL, &error, loader_data);
}

static __DRIcontext *create_context(__DRIscreen *screen, const __DRIconfig *config,
                                    __DRIcontext *share, void *loader_data)
{
    return create_context_for(screen, __DRI_API_OPENGL, config, share, loader_data);
}

static int copy_context(__DRIcontext *destination, __DRIcontext *source, unsigned long mask)
{
    st_context_copy(source->core, destination->core, (unsigned)mask);
    return true;
}

static int bind_context(__DRIcontext *context, __DRIdrawable *draw, __DRIdrawable *read)
{
    return context &&
           st_make_current(context->core, dri_drawable_core(draw), dri_drawable_core(read)) ==
               ST_OK &&
           dri_dispatch_bind(context);
}

static int unbind_context(__DRIcontext *context)
{
    if (context && context->core == st_current_context()) {
        st_make_current(NULL, NULL, NULL);
        dri_dispatch_bind(NULL);
    }
    return context != NULL;
}

static void destroy_context(__DRIcontext *context)
{
    unbind_context(context);
    st_context_destroy(context->core);
    free(context);
}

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

static const __DRIextension **get_screen_extensions(__DRIscreen *screen)
{
    static const __DRI2rendererQueryExtension query = {
        {__DRI2_RENDERER_QUERY, 1}, query_integer, query_string};
    static const __DRI2fenceExtension fence = {{__DRI2_FENCE, 1}, create_fence, NULL,
                                               destroy_fence,     client_wait,  server_wait};
    static const __DRIextension robustness = {__DRI2_ROBUSTNESS, 1},
                                flush_control = {__DRI2_FLUSH_CONTROL, 1};
    static const __DRIextension *extensions[] = {&dri_tex_buffer_extension.base,
                                                 &query.base,
                                                 &fence.base,
                                                 &robustness,
                                                 &flush_control,
                                                 NULL};
    return extensions;
}

static const __DRIcoreExtension core_extension = {
    .base = {__DRI_CORE, 1},
    .destroyScreen = destroy_screen,
    .getExtensions = get_screen_extensions,
    .getConfigAttrib = dri_config_get,
    .indexConfigAttrib = dri_config_index,
    .destroyDrawable = dri_drawable_destroy,
    .swapBuffers = dri_drawable_swap,
    .createNewContext = create_context,
    .copyContext = copy_context,
    .destroyContext = destroy_context,
    .bindContext = bind_context,
    .unbindContext = unbind_context,
};

static const __DRIswrastExtension swrast_extension = {
    .base = {__DRI_SWRAST, 4},
    .createNewScreen = create_screen,
    .createNewDrawable = dri_drawable_create,
    .createNewContextForAPI = create_context_for,
    .createContextAttribs = create_context_with,
    .createNewScreen2 = create_screen2,
};

EXPORT const __DRIextension **__driDriverGetExtensions_swrast(void);

const __DRIextension **__driDriverGetExtensions_swrast(void)
{
    static const __DRIextension *extensions[] = {&core_extension.base, &swrast_extension.base,
                                                 &dri_copy_sub_buffer_extension.base, NULL};
    return extensions;
}
