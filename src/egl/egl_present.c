/* Getting pixels out of a surface: swaps, copies, textures and waits (EGL 1.5, 3.6 to 3.10). */
#include "egl_private.h"
#include "swap_interval.h"

#include <GL/gl.h>

static bool is_current_target(const struct egl_surface *surface)
{
    return egl_thread.context && egl_thread.context->draw == surface;
}

static struct pipe_resource *finished_color(const struct egl_surface *surface)
{
    st_finish();
    return st_drawable_color(surface->native.drawable,
                             surface->has_back_buffer ? ST_BUFFER_BACK : ST_BUFFER_FRONT);
}

static EGLBoolean swap(EGLDisplay display, EGLSurface handle, const EGLint *damage,
                       EGLint damage_count)
{
    struct egl_surface *surface = egl_surface_get(display, handle);
    if (!surface)
        return EGL_FALSE;
    if (!is_current_target(surface))
        return egl_error(EGL_BAD_SURFACE, "the surface is not the current context's");
    if (damage_count < 0 || (damage_count && !damage))
        return egl_error(EGL_BAD_PARAMETER, "the rectangles are NULL, or their count is negative");
    egl_unlock();
    const struct native_surface *native = &surface->native;
    if (surface->has_back_buffer && surface->window_system->prepare_swap)
        surface->window_system->prepare_swap(native->handle,
                                             (EGLint)swap_interval_in_force(surface->swap_interval),
                                             damage, damage_count);
    bool shown = true;
    if (native->flip)
        shown = flip_surface_swap(native->flip);
    else if (surface->has_back_buffer)
        st_drawable_swap(native->drawable, NULL);
    else
        st_finish();
    if (!egl_surface_exists(surface))
        return egl_error(EGL_BAD_NATIVE_WINDOW, "the window, or its connection, is gone");
    return shown || egl_error(EGL_BAD_ALLOC, "the window had no buffer for this frame");
}

EGLBoolean eglSwapBuffers(EGLDisplay dpy, EGLSurface surface)
{
    EGL_ENTER();
    return swap(dpy, surface, NULL, 0);
}

EGLBoolean eglSwapBuffersWithDamageKHR(EGLDisplay dpy, EGLSurface surface, const EGLint *rects,
                                       EGLint n_rects)
{
    EGL_ENTER();
    return swap(dpy, surface, rects, n_rects);
}

/* With gbm, the program waits for its own page flips. */
EGLBoolean eglSwapInterval(EGLDisplay dpy, EGLint interval)
{
    EGL_ENTER();
    if (!egl_display_get(dpy))
        return EGL_FALSE;
    if (!egl_thread.context || egl_thread.context->object.display != dpy)
        return egl_error(EGL_BAD_CONTEXT, "no context of this display is current");
    if (!egl_thread.context->draw)
        return egl_error(EGL_BAD_SURFACE, "the context has no surface");
    egl_thread.context->draw->swap_interval = CLAMP(interval, 0, 1);
    return EGL_TRUE;
}

EGLBoolean eglCopyBuffers(EGLDisplay dpy, EGLSurface surface, EGLNativePixmapType target)
{
    EGL_ENTER();
    const struct egl_surface *object = egl_surface_get(dpy, surface);
    if (!object)
        return EGL_FALSE;
    const struct egl_display *display = object->object.display;
    if (!egl_display_has_pixmaps(display))
        return egl_error(EGL_BAD_NATIVE_PIXMAP, "this display has no pixmaps");
    if (!is_current_target(object))
        return egl_error(EGL_BAD_SURFACE, "the surface is not the current context's");
    const struct egl_platform *window_system = display->window_system;
    struct native_screen *screen = display->screen;
    egl_object_keep(display->connection);
    egl_unlock();
    const struct pipe_resource *image = finished_color(object);
    if (!image)
        return egl_out_of_memory();
    EGLint error = window_system->copy_to_pixmap(screen, image, target);
    return error == EGL_SUCCESS ||
           egl_error(error, "0x%lx is not a pixmap like the surface", target);
}

static struct egl_surface *get_texture_surface(EGLDisplay display, EGLSurface handle, EGLint buffer)
{
    struct egl_surface *surface = egl_surface_get(display, handle);
    if (!surface)
        return NULL;
    if (buffer != EGL_BACK_BUFFER)
        return EGL_FAIL_NULL(EGL_BAD_PARAMETER, "the buffer must be EGL_BACK_BUFFER");
    if (surface->type != EGL_PBUFFER_BIT)
        return EGL_FAIL_NULL(EGL_BAD_SURFACE, "the surface is not a pbuffer");
    if (surface->texture_format == EGL_NO_TEXTURE)
        return EGL_FAIL_NULL(EGL_BAD_MATCH, "the pbuffer was made with EGL_NO_TEXTURE");
    if (!egl_config_value(&surface->config, EGL_BIND_TO_TEXTURE_RGB))
        return EGL_FAIL_NULL(EGL_BAD_SURFACE, "the pbuffer's config cannot be bound to a texture");
    return surface;
}

/* Level 0 goes last, since GL_GENERATE_MIPMAP makes the others from it. Drops the lock. */
static bool copy_levels_to_texture(const struct egl_surface *surface, int count)
{
    bool alpha = surface->texture_format == EGL_TEXTURE_RGBA, copied = true;
    egl_unlock();
    for (int level = PIPE_MAX_LEVELS - 1; level >= count; level--)
        st_bind_tex_image(GL_TEXTURE_2D, level, false, NULL);
    for (int level = count - 1; copied && level >= 0; level--) {
        const struct pipe_resource *image =
            st_drawable_color(surface->levels[level], ST_BUFFER_FRONT);
        copied = image && st_bind_tex_image(GL_TEXTURE_2D, level, alpha, image) == ST_OK;
    }
    return copied;
}

EGLBoolean eglBindTexImage(EGLDisplay dpy, EGLSurface surface, EGLint buffer)
{
    EGL_ENTER();
    struct egl_surface *object = get_texture_surface(dpy, surface, buffer);
    if (!object)
        return EGL_FALSE;
    if (object->bound_to_texture)
        return egl_error(EGL_BAD_ACCESS, "the pbuffer is bound to a texture already");
    if (!egl_thread.context)
        return EGL_TRUE;
    int count = egl_pbuffer_level_count(object);
    for (int level = 0; level < count; level++)
        if (!egl_pbuffer_level(object, level))
            return EGL_FALSE;
    egl_object_keep(&object->object);
    bool copied = copy_levels_to_texture(object, count);
    egl_relock();
    object->bound_to_texture = copied;
    return copied || egl_error(EGL_BAD_MATCH, "the bound texture cannot take the image");
}

/* The texture has a copy, and its contents are undefined from here on, so it may keep that. */
EGLBoolean eglReleaseTexImage(EGLDisplay dpy, EGLSurface surface, EGLint buffer)
{
    EGL_ENTER();
    struct egl_surface *object = get_texture_surface(dpy, surface, buffer);
    if (object)
        object->bound_to_texture = false;
    return object != NULL;
}

static EGLBoolean wait_for_both_sides(void)
{
    const struct egl_context *context = egl_thread.context;
    if (!context)
        return EGL_TRUE;
    const struct egl_display *display = context->object.display;
    struct native_screen *screen = egl_display_has_pixmaps(display) ? display->screen : NULL;
    egl_object_keep(display->connection);
    egl_unlock();
    st_finish();
    if (!context->draw || !context->draw->window_system)
        return EGL_TRUE;
    if (screen) {
        context->draw->window_system->wait(screen);
        st_drawable_invalidate_front(context->draw->native.drawable);
    }
    return egl_surface_exists(context->draw) ||
           egl_error(EGL_BAD_CURRENT_SURFACE, "the current surface's window is gone");
}

EGLBoolean eglWaitClient(void)
{
    EGL_ENTER();
    return wait_for_both_sides();
}

EGLBoolean eglWaitGL(void)
{
    EGL_ENTER();
    return wait_for_both_sides();
}

EGLBoolean eglWaitNative(EGLint engine)
{
    EGL_ENTER();
    if (engine != EGL_CORE_NATIVE_ENGINE)
        return egl_error(EGL_BAD_PARAMETER, "the engine must be EGL_CORE_NATIVE_ENGINE");
    return wait_for_both_sides();
}
