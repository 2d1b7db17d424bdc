/* Fences (EGL 1.5, section 3.8.1).
 *
 * Queued work advances only while its context's thread helps, and other threads cannot ask for
 * that. So creating a fence finishes the work, and every fence is signalled from the start. */
#include "egl_private.h"

static void destroy_fence(struct egl_object *fence)
{
    free(fence);
}

static EGLSync create_fence(EGLDisplay display, EGLenum type, struct attrib_list attributes,
                            EGLint bad_type_error)
{
    if (!egl_display_get(display))
        return EGL_NO_SYNC;
    if (type == EGL_SYNC_CL_EVENT)
        return EGL_FAIL_NULL(EGL_BAD_ATTRIBUTE,
                             "no OpenCL implementation shares events with Indium");
    if (type != EGL_SYNC_FENCE)
        return EGL_FAIL_NULL(bad_type_error, "0x%x is not a supported type of sync object", type);
    EGLAttrib attribute, value;
    if (attrib_list_next(&attributes, &attribute, &value))
        return EGL_FAIL_NULL(EGL_BAD_ATTRIBUTE, "a fence takes no attributes");
    if (!egl_thread.context || egl_thread.context->object.display != display)
        return EGL_FAIL_NULL(EGL_BAD_MATCH, "no context of this display is current");
    struct egl_object *fence = malloc(sizeof *fence);
    if (!fence)
        return EGL_FAIL_NULL(EGL_BAD_ALLOC, "out of memory");
    EGLSync handle = egl_object_publish(fence, EGL_OBJECT_SYNC_KHR, display, destroy_fence);
    egl_unlock();
    st_finish();
    return handle;
}

EGLSync eglCreateSync(EGLDisplay dpy, EGLenum type, const EGLAttrib *attrib_list)
{
    EGL_ENTER();
    return create_fence(dpy, type, (struct attrib_list){.wide = attrib_list}, EGL_BAD_PARAMETER);
}

EGLSyncKHR eglCreateSyncKHR(EGLDisplay dpy, EGLenum type, const EGLint *attrib_list)
{
    EGL_ENTER();
    return create_fence(dpy, type, (struct attrib_list){attrib_list}, EGL_BAD_ATTRIBUTE);
}

EGLBoolean eglDestroySync(EGLDisplay dpy, EGLSync sync)
{
    EGL_ENTER();
    return egl_object_delete(dpy, EGL_OBJECT_SYNC_KHR, sync);
}

EGLint eglClientWaitSync(EGLDisplay dpy, EGLSync sync, EGLint flags, EGLTime timeout)
{
    EGL_ENTER();
    return egl_object_get(dpy, EGL_OBJECT_SYNC_KHR, sync) ? EGL_CONDITION_SATISFIED : EGL_FALSE;
}

EGLBoolean eglWaitSync(EGLDisplay dpy, EGLSync sync, EGLint flags)
{
    EGL_ENTER();
    if (!egl_object_get(dpy, EGL_OBJECT_SYNC_KHR, sync))
        return EGL_FALSE;
    if (!egl_thread.context)
        return egl_error(EGL_BAD_MATCH, "no context is current");
    return flags == 0 || egl_error(EGL_BAD_PARAMETER, "the flags must be 0");
}

/* The attribute's value, which is never 0, or else 0 with an error. */
static EGLint query_fence(EGLDisplay display, EGLSync handle, EGLint attribute, const void *output)
{
    if (!egl_object_get(display, EGL_OBJECT_SYNC_KHR, handle) || !egl_check_output(output))
        return 0;
    switch (attribute) {
    case EGL_SYNC_TYPE:
        return EGL_SYNC_FENCE;
    case EGL_SYNC_STATUS:
        return EGL_SIGNALED;
    case EGL_SYNC_CONDITION:
        return EGL_SYNC_PRIOR_COMMANDS_COMPLETE;
    default:
        return (EGLint)egl_bad_attribute(attribute);
    }
}

EGLBoolean eglGetSyncAttrib(EGLDisplay dpy, EGLSync sync, EGLint attribute, EGLAttrib *value)
{
    EGL_ENTER();
    EGLint answer = query_fence(dpy, sync, attribute, value);
    if (answer)
        *value = answer;
    return answer != 0;
}

EGLBoolean eglGetSyncAttribKHR(EGLDisplay dpy, EGLSyncKHR sync, EGLint attribute, EGLint *value)
{
    EGL_ENTER();
    EGLint answer = query_fence(dpy, sync, attribute, value);
    if (answer)
        *value = answer;
    return answer != 0;
}
