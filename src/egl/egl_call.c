/* Entering and leaving EGL: the lock, errors, and EGL_KHR_debug. */
#include "egl_private.h"
#include "u_settings.h"
#include "u_thread.h"

#include <stdarg.h>
#include <stdio.h>

_Thread_local struct egl_thread egl_thread = {.error = EGL_SUCCESS};

static _Thread_local struct {
    bool locked;
    EGLLabelKHR object_label;
    char message[160];
} call;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
HOLD_ACROSS_FORK(lock, 0);
static _Atomic EGLDEBUGPROCKHR debug_callback;

#define MESSAGE_BIT(type) BIT((type)-EGL_DEBUG_MSG_CRITICAL_KHR)
enum {
    DEFAULT_MESSAGES =
        MESSAGE_BIT(EGL_DEBUG_MSG_CRITICAL_KHR) | MESSAGE_BIT(EGL_DEBUG_MSG_ERROR_KHR)
};
static atomic_uint enabled_messages = DEFAULT_MESSAGES;

void egl_relock(void)
{
    if (!call.locked)
        pthread_mutex_lock(&lock);
    call.locked = true;
}

const char *egl_enter(const char *command)
{
    egl_relock();
    egl_object_begin_call();
    call.object_label = NULL;
    egl_thread.error = EGL_SUCCESS;
    return command;
}

void egl_unlock(void)
{
    if (call.locked)
        pthread_mutex_unlock(&lock);
    call.locked = false;
}

void egl_leave(const char *const *command)
{
    egl_object_end_call();
    EGLint error = egl_thread.error;
    if (error == EGL_SUCCESS)
        return;
    debug_log(DEBUG_ERRORS, "%s: %s (EGL error 0x%x)", *command, call.message, error);
    EGLint type = error == EGL_BAD_ALLOC ? EGL_DEBUG_MSG_CRITICAL_KHR : EGL_DEBUG_MSG_ERROR_KHR;
    EGLDEBUGPROCKHR callback = debug_callback;
    if (callback && enabled_messages & MESSAGE_BIT(type))
        callback(error, *command, type, egl_thread.label, call.object_label, call.message);
    egl_thread.error = error;
}

void egl_blame(EGLLabelKHR label)
{
    call.object_label = label;
}

EGLBoolean egl_error(EGLint error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(call.message, sizeof call.message, format, arguments);
    va_end(arguments);
    egl_thread.error = error;
    return EGL_FALSE;
}

EGLBoolean egl_bad_attribute(EGLAttrib attribute)
{
    return egl_error(EGL_BAD_ATTRIBUTE, "attribute 0x%lx does not apply", (long)attribute);
}

EGLBoolean egl_bad_value(EGLAttrib attribute, EGLAttrib value)
{
    return egl_error(EGL_BAD_ATTRIBUTE, "attribute 0x%lx cannot be 0x%lx", (long)attribute,
                     (long)value);
}

EGLBoolean egl_out_of_memory(void)
{
    return egl_error(EGL_BAD_ALLOC, "out of memory");
}

bool egl_check_output(const void *pointer)
{
    return pointer || egl_error(EGL_BAD_PARAMETER, "the pointer for the result is NULL");
}

bool attrib_list_next(struct attrib_list *list, EGLAttrib *attribute, EGLAttrib *value)
{
    if (list->narrow && *list->narrow != EGL_NONE) {
        *attribute = *list->narrow++;
        *value = *list->narrow++;
        return true;
    }
    if (list->wide && *list->wide != EGL_NONE) {
        *attribute = *list->wide++;
        *value = *list->wide++;
        return true;
    }
    return false;
}

EGLint eglGetError(void)
{
    EGLint error = egl_thread.error;
    egl_thread.error = EGL_SUCCESS;
    return error;
}

static bool is_message_type(EGLAttrib attribute)
{
    return attribute >= EGL_DEBUG_MSG_CRITICAL_KHR && attribute <= EGL_DEBUG_MSG_INFO_KHR;
}

EGLint eglDebugMessageControlKHR(EGLDEBUGPROCKHR callback, const EGLAttrib *attrib_list)
{
    EGL_ENTER();
    unsigned enabled = enabled_messages;
    struct attrib_list list = {.wide = attrib_list};
    for (EGLAttrib type, on; attrib_list_next(&list, &type, &on);) {
        if (!is_message_type(type)) {
            egl_bad_attribute(type);
            return EGL_BAD_ATTRIBUTE;
        }
        enabled = on ? enabled | MESSAGE_BIT(type) : enabled & ~MESSAGE_BIT(type);
    }
    debug_callback = callback;
    enabled_messages = callback ? enabled : DEFAULT_MESSAGES;
    return EGL_SUCCESS;
}

EGLBoolean eglQueryDebugKHR(EGLint attribute, EGLAttrib *value)
{
    EGL_ENTER();
    if (!egl_check_output(value))
        return EGL_FALSE;
    if (attribute == EGL_DEBUG_CALLBACK_KHR)
        *value = (EGLAttrib)debug_callback;
    else if (is_message_type(attribute))
        *value = (enabled_messages & MESSAGE_BIT(attribute)) != 0;
    else
        return egl_bad_attribute(attribute);
    return EGL_TRUE;
}

static EGLLabelKHR *find_label(EGLDisplay handle, EGLenum type, EGLObjectKHR object)
{
    if (type == EGL_OBJECT_THREAD_KHR)
        return &egl_thread.label;
    struct egl_display *display = egl_display_get_any(handle);
    if (!display)
        return NULL;
    if (type == EGL_OBJECT_DISPLAY_KHR && object == handle)
        return &display->label;
    struct egl_object *found = egl_object_find(type, object);
    if (found && found->display == display)
        return &found->label;
    return EGL_FAIL_NULL(EGL_BAD_PARAMETER, "the display has no such object of that type");
}

EGLint eglLabelObjectKHR(EGLDisplay display, EGLenum objectType, EGLObjectKHR object,
                         EGLLabelKHR label)
{
    EGL_ENTER();
    EGLLabelKHR *slot = find_label(display, objectType, object);
    if (slot)
        *slot = label;
    return egl_thread.error;
}
