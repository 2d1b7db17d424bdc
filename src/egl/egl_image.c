/* Images made from textures, renderbuffers and dma-bufs (EGL 1.5, section 3.9). */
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

EGLint egl_image_error(enum st_status status)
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

static bool has_same_texels(const struct egl_object *object, const void *key)
{
    const struct st_image *wanted = key;
    if (object->type != EGL_OBJECT_IMAGE_KHR)
        return false;
    const struct st_image *image = &((const struct egl_image *)object)->core;
    return image->resource == wanted->resource && image->level == wanted->level &&
           image->layer == wanted->layer;
}

static bool export_object(EGLDisplay display, EGLContext handle, EGLenum target, unsigned name,
                          struct attrib_list attributes, struct st_image *image)
{
    if (!gl_target(target))
        return egl_error(EGL_BAD_PARAMETER, "0x%x is not a supported source", target);
    const struct egl_context *context = egl_object_get(display, EGL_OBJECT_CONTEXT_KHR, handle);
    if (!context)
        return false;
    unsigned level = 0, layer = 0;
    for (EGLAttrib attribute, value; attrib_list_next(&attributes, &attribute, &value);) {
        if (attribute == EGL_GL_TEXTURE_LEVEL)
            level = (unsigned)value;
        else if (attribute == EGL_GL_TEXTURE_ZOFFSET)
            layer = target == EGL_GL_TEXTURE_3D ? (unsigned)value : 0;
        else if (attribute != EGL_IMAGE_PRESERVED)
            return egl_error(EGL_BAD_PARAMETER, "0x%lx is not an attribute", (long)attribute);
    }
    enum st_status status =
        st_image_export(context->core, gl_target(target), name, level, layer, image);
    if (status != ST_OK)
        return egl_error(egl_image_error(status), "level %u of object %u cannot be shared", level,
                         name);
    return !egl_object_search(has_same_texels, image) ||
           egl_error(EGL_BAD_ACCESS, "level %u of object %u has an image already", level, name);
}

static EGLImage create_image(EGLDisplay display, EGLContext context, EGLenum target,
                             EGLClientBuffer buffer, struct attrib_list attributes)
{
    if (!egl_display_get(display))
        return EGL_NO_IMAGE;
    if (target == EGL_LINUX_DMA_BUF_EXT && (context || buffer))
        return EGL_FAIL_NULL(EGL_BAD_PARAMETER, "a dma-buf takes neither context nor buffer");
    struct egl_image *image = calloc(1, sizeof *image);
    if (!image)
        return EGL_FAIL_NULL(EGL_BAD_ALLOC, "out of memory");
    if (target == EGL_LINUX_DMA_BUF_EXT
            ? egl_dma_buf_import(attributes, &image->core)
            : export_object(display, context, target, (uintptr_t)buffer, attributes, &image->core))
        return egl_object_publish(&image->object, EGL_OBJECT_IMAGE_KHR, display, destroy_image);
    destroy_image(&image->object);
    return EGL_NO_IMAGE;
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
