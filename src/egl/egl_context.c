/* Contexts: creating them and making them current (EGL 1.5, section 3.7). */
#include "context_version.h"
#include "egl_private.h"
#include "visual_table.h"

struct request {
    struct st_context_desc desc;
    bool es;
    EGLAttrib major, minor, profile;
};

static bool parse_boolean(EGLAttrib attribute, EGLAttrib value, bool *flag)
{
    *flag = value;
    return value == EGL_TRUE || value == EGL_FALSE || egl_bad_value(attribute, value);
}

static bool parse_choice(EGLAttrib attribute, EGLAttrib value, EGLAttrib off, EGLAttrib on,
                         bool *flag)
{
    *flag = value == on;
    return value == on || value == off || egl_bad_value(attribute, value);
}

static bool parse_flags(struct request *request, EGLAttrib flags)
{
    EGLAttrib known = EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR;
    if (!request->es)
        known |= EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR |
                 EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;
    request->desc.debug |= (flags & EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR) != 0;
    request->desc.robust_access |= (flags & EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR) != 0;
    request->desc.forward_compatible |=
        (flags & EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR) != 0;
    return !(flags & ~known) || egl_bad_value(EGL_CONTEXT_FLAGS_KHR, flags);
}

static bool parse_attribute(struct request *request, EGLAttrib attribute, EGLAttrib value)
{
    struct st_context_desc *desc = &request->desc;
    switch (attribute) {
    case EGL_CONTEXT_MAJOR_VERSION:
        request->major = value;
        return true;
    case EGL_CONTEXT_MINOR_VERSION:
        request->minor = value;
        return true;
    case EGL_CONTEXT_FLAGS_KHR:
        return parse_flags(request, value);
    case EGL_CONTEXT_OPENGL_PROFILE_MASK:
        request->profile = value;
        return !request->es || egl_bad_attribute(attribute);
    case EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE:
        return request->es ? egl_bad_attribute(attribute)
                           : parse_boolean(attribute, value, &desc->forward_compatible);
    case EGL_CONTEXT_OPENGL_DEBUG:
        return parse_boolean(attribute, value, &desc->debug);
    case EGL_CONTEXT_OPENGL_ROBUST_ACCESS:
    case EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT:
        return parse_boolean(attribute, value, &desc->robust_access);
    case EGL_CONTEXT_OPENGL_NO_ERROR_KHR:
        return parse_boolean(attribute, value, &desc->no_error);
    case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY:
    case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT:
        return parse_choice(attribute, value, EGL_NO_RESET_NOTIFICATION, EGL_LOSE_CONTEXT_ON_RESET,
                            &desc->lose_context_on_reset);
    case EGL_CONTEXT_RELEASE_BEHAVIOR_KHR:
        return parse_choice(attribute, value, EGL_CONTEXT_RELEASE_BEHAVIOR_FLUSH_KHR,
                            EGL_CONTEXT_RELEASE_BEHAVIOR_NONE_KHR, &desc->no_flush_on_release);
    default:
        return egl_bad_attribute(attribute);
    }
}

static bool parse_request(const EGLint *attributes, struct st_context_desc *desc)
{
    struct request request = {.es = egl_current_api() == EGL_OPENGL_ES_API,
                              .major = 1,
                              .profile = EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT};
    struct attrib_list list = {attributes};
    for (EGLAttrib attribute, value; attrib_list_next(&list, &attribute, &value);)
        if (!parse_attribute(&request, attribute, value))
            return false;

    *desc = request.desc;
    bool compatible = request.profile == EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT;
    desc->api = request.es ? ST_API_ES2 : compatible ? ST_API_COMPAT : ST_API_CORE;
    if (!context_version_set(desc, (int)request.major, (int)request.minor))
        return egl_error(EGL_BAD_MATCH, "the version and flags do not go together");
    /* Section 3.7.1.1: a later compatibility profile may not serve a request for 3.1. */
    desc->reports_3_1 = desc->version == 31 && !request.es;
    if (desc->api == ST_API_CORE && request.profile != EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT)
        return egl_error(EGL_BAD_MATCH, "the profile mask must name exactly one profile");
    if (desc->no_error && (desc->debug || desc->robust_access))
        return egl_error(EGL_BAD_MATCH, "a no-error context cannot be a debug or robust one");
    return true;
}

static bool parse_share(EGLDisplay display, EGLContext handle, struct st_context_desc *desc)
{
    if (handle == EGL_NO_CONTEXT)
        return true;
    const struct egl_context *share = egl_object_find(EGL_OBJECT_CONTEXT_KHR, handle);
    if (!share)
        return egl_error(EGL_BAD_CONTEXT, "%p, given to share with, is not a context", handle);
    if (share->object.display != display)
        return egl_error(EGL_BAD_MATCH, "the context to share with is of another display");
    desc->share = share->core;
    return (share->desc.lose_context_on_reset == desc->lose_context_on_reset &&
            share->desc.no_error == desc->no_error) ||
           egl_error(EGL_BAD_MATCH, "contexts that share must agree on resets and on no-error");
}

static void explain_refusal(const struct st_context_desc *desc)
{
    const char *api = desc->api >= ST_API_ES1 ? "OpenGL ES" : "OpenGL";
    unsigned wanted = desc->version, highest = st_max_version(desc->api);
    if (desc->api == ST_API_ES1 && !highest)
        egl_error(EGL_BAD_MATCH, "OpenGL ES 1, which is EGL's default, is not offered; call "
                                 "eglBindAPI(EGL_OPENGL_API), or set EGL_CONTEXT_MAJOR_VERSION");
    else if (wanted > highest)
        egl_error(EGL_BAD_MATCH, "%s %u.%u was asked for, and the highest offered is %u.%u", api,
                  wanted / 10, wanted % 10, highest / 10, highest % 10);
    else
        egl_error(EGL_BAD_MATCH, "no %s %u.%u context with these flags is offered", api,
                  wanted / 10, wanted % 10);
}

static void destroy_context(struct egl_object *object)
{
    struct egl_context *context = CONTAINER_OF(object, struct egl_context, object);
    st_context_destroy(context->core);
    free(context);
}

EGLContext eglCreateContext(EGLDisplay dpy, EGLConfig config, EGLContext share_context,
                            const EGLint *attrib_list)
{
    EGL_ENTER();
    struct st_context_desc desc;
    if (!egl_display_get(dpy) || (config != EGL_NO_CONFIG_KHR && !egl_config_get(dpy, config)) ||
        !parse_request(attrib_list, &desc) || !parse_share(dpy, share_context, &desc))
        return EGL_NO_CONTEXT;
    struct egl_context *context = calloc(1, sizeof *context);
    enum st_status status = context ? st_context_create(&desc, &context->core) : ST_NO_MEMORY;
    if (status != ST_OK) {
        free(context);
        if (status == ST_NO_MEMORY)
            return EGL_FAIL_NULL(EGL_BAD_ALLOC, "out of memory");
        explain_refusal(&desc);
        return EGL_NO_CONTEXT;
    }
    context->desc = desc;
    if (config != EGL_NO_CONFIG_KHR)
        context->config = *(const struct egl_config *)config;
    st_context_set_image_lookup(context->core, egl_image_lookup);
    return egl_object_publish(&context->object, EGL_OBJECT_CONTEXT_KHR, dpy, destroy_context);
}

EGLBoolean eglDestroyContext(EGLDisplay dpy, EGLContext ctx)
{
    EGL_ENTER();
    return egl_object_delete(dpy, EGL_OBJECT_CONTEXT_KHR, ctx);
}

EGLBoolean eglQueryContext(EGLDisplay dpy, EGLContext ctx, EGLint attribute, EGLint *value)
{
    EGL_ENTER();
    const struct egl_context *context = egl_object_get(dpy, EGL_OBJECT_CONTEXT_KHR, ctx);
    if (!context || !egl_check_output(value))
        return EGL_FALSE;
    switch (attribute) {
    case EGL_CONFIG_ID:
        *value = egl_config_value(&context->config, EGL_CONFIG_ID);
        return EGL_TRUE;
    case EGL_CONTEXT_CLIENT_TYPE:
        *value = context->desc.api >= ST_API_ES1 ? EGL_OPENGL_ES_API : EGL_OPENGL_API;
        return EGL_TRUE;
    case EGL_CONTEXT_CLIENT_VERSION:
        *value = (EGLint)context->desc.version / 10;
        return EGL_TRUE;
    case EGL_RENDER_BUFFER:
        *value = !context->draw                   ? EGL_NONE
                 : context->draw->has_back_buffer ? EGL_BACK_BUFFER
                                                  : context->draw->render_buffer;
        return EGL_TRUE;
    default:
        return egl_bad_attribute(attribute);
    }
}

static bool check_surface(const struct egl_context *context, struct egl_surface *surface)
{
    if (surface->context && surface->context != egl_thread.context)
        return egl_error(EGL_BAD_ACCESS, "the surface is current on another thread");
    if (context->config.visual.color &&
        !visuals_compatible(&context->config.visual, &surface->config.visual))
        return egl_error(EGL_BAD_MATCH, "the context and the surface differ in colour or depth");
    return true;
}

/* Drops the lock for a while. */
static bool check_windows(struct egl_surface *draw, struct egl_surface *read)
{
    egl_unlock();
    bool exist = egl_surface_exists(draw) && (read == draw || egl_surface_exists(read));
    egl_relock();
    return exist || egl_error(EGL_BAD_NATIVE_WINDOW, "the surface's window is gone");
}

/* Records what the core has made current, and drops what it has let go. */
static void set_current(struct egl_context *context, struct egl_surface *draw,
                        struct egl_surface *read)
{
    struct egl_context *old = egl_thread.context;
    struct egl_surface *old_draw = old ? old->draw : NULL, *old_read = old ? old->read : NULL;
    if (old_draw)
        old_draw->context = old_read->context = NULL;
    if (old) {
        old->current = false;
        old->draw = old->read = NULL;
    }
    if (context) {
        context->object.references++;
        context->current = true;
        context->draw = draw;
        context->read = read;
    }
    if (draw) {
        draw->object.references++;
        read->object.references++;
        draw->context = read->context = context;
    }
    egl_thread.context = context;
    if (old)
        egl_object_release(&old->object);
    if (old_draw) {
        egl_object_release(&old_draw->object);
        egl_object_release(&old_read->object);
    }
}

static EGLBoolean release_current(void)
{
    egl_unlock();
    if (egl_thread.context && egl_thread.context->core == st_current_context())
        st_make_current(NULL, NULL, NULL);
    egl_relock();
    set_current(NULL, NULL, NULL);
    return EGL_TRUE;
}

static enum st_status bind(struct egl_context *context, struct egl_surface *draw,
                           struct egl_surface *read)
{
    struct st_drawable *target = draw ? draw->native.drawable : NULL;
    struct st_drawable *source = draw ? read->native.drawable : NULL;
    /* These marks keep other threads off while the lock is dropped. */
    struct egl_context *draw_user = draw ? draw->context : NULL;
    struct egl_context *read_user = draw ? read->context : NULL;
    context->current = true;
    if (draw)
        draw->context = read->context = context;
    egl_unlock();
    enum st_status status = st_make_current(context->core, target, source);
    egl_relock();
    context->current = context == egl_thread.context;
    if (draw) {
        draw->context = draw_user;
        read->context = read_user;
    }
    if (status == ST_OK)
        set_current(context, draw, read);
    return status;
}

EGLBoolean eglMakeCurrent(EGLDisplay dpy, EGLSurface draw, EGLSurface read, EGLContext ctx)
{
    EGL_ENTER();
    if (!ctx && !draw && !read)
        return egl_display_get_any(dpy) && release_current();
    if (!egl_display_get(dpy))
        return EGL_FALSE;
    if (!ctx)
        return egl_error(EGL_BAD_MATCH, "surfaces were given without a context");
    struct egl_context *context = egl_object_get(dpy, EGL_OBJECT_CONTEXT_KHR, ctx);
    if (!context || (draw && !egl_surface_get(dpy, draw)) || (read && !egl_surface_get(dpy, read)))
        return EGL_FALSE;
    egl_blame(context->object.label);
    if (!draw != !read)
        return egl_error(EGL_BAD_MATCH, "give both surfaces or neither");
    struct egl_surface *target = draw, *source = read;
    egl_object_keep(&context->object);
    if (draw) {
        egl_object_keep(&target->object);
        egl_object_keep(&source->object);
    }
    if (draw && !check_windows(target, source))
        return EGL_FALSE;
    if (context->current && context != egl_thread.context)
        return egl_error(EGL_BAD_ACCESS, "the context is current on another thread");
    if (draw &&
        !(check_surface(context, target) && (source == target || check_surface(context, source))))
        return EGL_FALSE;

    enum st_status status = bind(context, target, source);
    if (status == ST_NO_MEMORY)
        return egl_out_of_memory();
    if (status != ST_OK)
        return egl_error(EGL_BAD_MATCH, "the context cannot draw to these surfaces");
    return EGL_TRUE;
}

EGLBoolean eglReleaseThread(void)
{
    EGL_ENTER();
    egl_thread.label = NULL;
    return release_current();
}
