/* Contexts: creating and binding them. */
#include "context_version.h"
#include "dri_private.h"

#include <stdlib.h>

static _Thread_local __DRIscreen *current_screen;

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

static const struct st_image *look_up_image(void *handle)
{
    __DRIscreen *screen = current_screen;
    const __DRIimage *image =
        handle ? screen->image_lookup->lookupEGLImage(screen, handle, screen->loader_data) : NULL;
    return image ? &image->core : NULL;
}

__DRIcontext *dri_context_create_with(__DRIscreen *screen, int api, const __DRIconfig *config,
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
    if (status == ST_OK) {
        context->screen = screen;
        if (screen->image_lookup)
            st_context_set_image_lookup(context->core, look_up_image);
        return context;
    }
    free(context);
    *error = status == ST_NO_MEMORY     ? __DRI_CTX_ERROR_NO_MEMORY
             : status == ST_BAD_VERSION ? __DRI_CTX_ERROR_BAD_VERSION
                                        : __DRI_CTX_ERROR_BAD_FLAG;
    return NULL;
}

__DRIcontext *dri_context_create_for(__DRIscreen *screen, int api, const __DRIconfig *config,
                                     __DRIcontext *share, void *loader_data)
{
    unsigned error;
    return dri_context_create_with(screen, api, config, share, 0, NULL, &error, loader_data);
}

__DRIcontext *dri_context_create(__DRIscreen *screen, const __DRIconfig *config,
                                 __DRIcontext *share, void *loader_data)
{
    return dri_context_create_for(screen, __DRI_API_OPENGL, config, share, loader_data);
}

int dri_context_copy(__DRIcontext *destination, __DRIcontext *source, unsigned long mask)
{
    st_context_copy(source->core, destination->core, (unsigned)mask);
    return true;
}

int dri_context_bind(__DRIcontext *context, __DRIdrawable *draw, __DRIdrawable *read)
{
    if (!context ||
        st_make_current(context->core, draw ? draw->core : NULL, read ? read->core : NULL) != ST_OK)
        return false;
    current_screen = context->screen;
    return dri_dispatch_bind(context);
}

int dri_context_unbind(__DRIcontext *context)
{
    if (context && context->core == st_current_context()) {
        st_make_current(NULL, NULL, NULL);
        dri_dispatch_bind(NULL);
    }
    return context != NULL;
}

void dri_context_destroy(__DRIcontext *context)
{
    dri_context_unbind(context);
    st_context_destroy(context->core);
    free(context);
}
