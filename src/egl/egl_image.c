/* Images made from textures and renderbuffers (EGL 1.5, section 3.9). */
#include "egl_private.h"

#include <GL/gl.h>
#include <GL/glext.h>

struct egl_image {
    struct egl_object object;
    struct st_image core;
};

/* 0 if the target is not supported. */
static GLenum gl_target(EGLenum target)
{
    if (target >= EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X &&
        target <= EGL_GL_TEXTURE_CUBE_MAP_NEGATIVE_Z)
        return GL_TEXTURE_CUBE_MAP_POSITIVE_X + (target - EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X);
    switch (target) {
    case EGL_GL_TEXTURE_2D:
        return GL_TEXTURE_2D;
    case EGL_GL_TEXTURE_3D:
        return GL_TEXTURE_3D;
    case EGL_GL_RENDERBUFFER:
        return GL_RENDERBUFFER;
    default:
        return 0;
    }
}

static void destroy_image(struct egl_object *object)
{
    struct egl_image *image = CONTAINER_OF(object, struct egl_image, object);
    st_image_release(&image->core);
    free(image);
}

static EGLint export_error(enum st_status status)
{
    switch (status) {
    case ST_NO_MEMORY:
        return EGL_BAD_ALLOC;
    case ST_BAD_MATCH:
        return EGL_BAD_MATCH;
    case ST_BAD_ACCESS:
        return EGL_BAD_ACCESS;
    default:
        return EGL_BAD_PARAMETER;
    }
}

static EGLImage create_image(EGLDisplay display, EGLContext handle, EGLenum target,
                             EGLClientBuffer buffer, struct attrib_list attributes)
{
    if (!egl_display_get(display))
        return EGL_NO_IMAGE;
    if (!gl_target(target))
        return EGL_FAIL_NULL(EGL_BAD_PARAMETER, "0x%x is not a supported source", target);
    const struct egl_context *context = egl_object_get(display, EGL_OBJECT_CONTEXT_KHR, handle);
    if (!context)
        return EGL_NO_IMAGE;
    unsigned level = 0, layer = 0, name = (unsigned)(uintptr_t)buffer;
    for (EGLAttrib attribute, value; attrib_list_next(&attributes, &attribute, &value);) {
        if (attribute == EGL_GL_TEXTURE_LEVEL)
            level = (unsigned)value;
        else if (attribute == EGL_GL_TEXTURE_ZOFFSET)
            layer = target == EGL_GL_TEXTURE_3D ? (unsigned)value : 0;
        else if (attribute != EGL_IMAGE_PRESERVED)
            return EGL_FAIL_NULL(EGL_BAD_PARAMETER, "0x%lx is not an attribute", (long)attribute);
    }
    struct egl_image *image = calloc(1, sizeof *image);
    enum st_status status = ST_NO_MEMORY;
    if (image)
        status =
            st_image_export(context->core, gl_target(target), name, level, layer, &image->core);
    if (status == ST_OK)
        return egl_object_publish(&image->object, EGL_OBJECT_IMAGE_KHR, display, destroy_image);
    free(image);
    return EGL_FAIL_NULL(export_error(status), "level %u of object %u cannot be shared", level,
                         name);
}

EGLImage eglCreateImage(EGLDisplay dpy, EGLContext ctx, EGLenum target, EGLClientBuffer buffer,
                        const EGLAttrib *attrib_list)
{
    EGL_ENTER();
    return create_image(dpy, ctx, target, buffer, (struct attrib_list){.wide = attrib_list});
}

EGLImageKHR eglCreateImageKHR(EGLDisplay dpy, EGLContext ctx, EGLenum target,
                              EGLClientBuffer buffer, const EGLint *attrib_list)
{
    EGL_ENTER();
    return create_image(dpy, ctx, target, buffer, (struct attrib_list){attrib_list});
}

EGLBoolean eglDestroyImage(EGLDisplay dpy, EGLImage image)
{
    EGL_ENTER();
    return egl_object_delete(dpy, EGL_OBJECT_IMAGE_KHR, image);
}

const struct st_image *egl_image_lookup(void *handle)
{
    const struct egl_image *image = egl_object_find(EGL_OBJECT_IMAGE_KHR, handle);
    return image ? &image->core : NULL;
}
