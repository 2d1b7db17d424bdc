/* EGL_EXT_device_base. There is one device, the CPU, and every display is on it. */
#include "egl_private.h"

EGLDeviceEXT egl_device(void)
{
    static char device;
    return &device;
}

static bool check_device(EGLDeviceEXT device)
{
    return device == egl_device() || egl_error(EGL_BAD_DEVICE_EXT, "%p is not a device", device);
}

EGLBoolean eglQueryDevicesEXT(EGLint max_devices, EGLDeviceEXT *devices, EGLint *num_devices)
{
    EGL_ENTER();
    if (!egl_check_output(num_devices))
        return EGL_FALSE;
    if (devices && max_devices <= 0)
        return egl_error(EGL_BAD_PARAMETER, "max_devices must be positive");
    if (devices)
        devices[0] = egl_device();
    *num_devices = 1;
    return EGL_TRUE;
}

EGLBoolean eglQueryDeviceAttribEXT(EGLDeviceEXT device, EGLint attribute, EGLAttrib *value)
{
    EGL_ENTER();
    /* Only extensions for hardware define attributes. */
    return check_device(device) && egl_bad_attribute(attribute);
}

const char *eglQueryDeviceStringEXT(EGLDeviceEXT device, EGLint name)
{
    EGL_ENTER();
    if (!check_device(device))
        return NULL;
    switch (name) {
    case EGL_EXTENSIONS:
        return "EGL_EXT_device_query_name EGL_MESA_device_software";
    case EGL_VENDOR:
        return "Indium";
    case EGL_RENDERER_EXT:
        return st_renderer_name();
    default:
        return EGL_FAIL_NULL(EGL_BAD_PARAMETER, "0x%x names no string", name);
    }
}

EGLBoolean eglQueryDisplayAttribEXT(EGLDisplay dpy, EGLint attribute, EGLAttrib *value)
{
    EGL_ENTER();
    if (!egl_display_get(dpy))
        return EGL_FALSE;
    if (attribute != EGL_DEVICE_EXT)
        return egl_bad_attribute(attribute);
    if (!egl_check_output(value))
        return EGL_FALSE;
    *value = (EGLAttrib)egl_device();
    return EGL_TRUE;
}
