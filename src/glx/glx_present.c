/* Getting pixels out of a drawable: swaps, waits and GLX_EXT_texture_from_pixmap. */
#include "glx_private.h"
#include "swap_interval.h"

static void swap(struct glx_drawable *drawable, const struct pipe_rect *rect)
{
    /* Another thread may destroy the drawable while this one waits for the frame. */
    drawable->references++;
    bool swaps = drawable->type != GLX_PIXMAP_BIT && drawable->config.visual.double_buffered;
    glx_unlock();
    if (swaps && !rect && drawable->type == GLX_WINDOW_BIT)
        x11_surface_pace(drawable->target, swap_interval_in_force(drawable->swap_interval));
    if (swaps)
        st_drawable_swap(drawable->core, rect);
    else
        st_finish();
    glx_relock();
    glx_drawable_release(drawable);
}

/* The same as glx_drawable_get, but with no round trip for a window that is known. */
static struct glx_drawable *get_quickly(struct glx_display *display, GLXDrawable id)
{
    struct glx_drawable *drawable = glx_drawable_find(display, id);
    if (!drawable && glx_current && glx_current->draw && glx_current->draw->id == id)
        return glx_current->draw; /* destroyed but still current, or named on another connection */
    return drawable ? drawable : glx_drawable_get(display, id, NULL);
}

void glXSwapBuffers(Display *dpy, GLXDrawable drawable)
{
    GLX_ENTER(dpy, X_GLXSwapBuffers);
    struct x11_drawable_info info;
    /* Programs swap the X pixmap under a GLXPixmap, and expect as little of it. */
    if (display && !glx_drawable_find(display, drawable)) {
        glx_unlock();
        if (x11_display_describe(display->x11, drawable, &info) && !info.is_window)
            return;
        glx_relock();
    }
    struct glx_drawable *found = get_quickly(display, drawable);
    if (found)
        swap(found, NULL);
}

void glXCopySubBufferMESA(Display *dpy, GLXDrawable drawable, int x, int y, int width, int height)
{
    GLX_ENTER(dpy, X_GLXVendorPrivate);
    struct glx_drawable *found = get_quickly(display, drawable);
    if (found && width > 0 && height > 0)
        swap(found, &(struct pipe_rect){x, y, MIN((int64_t)x + width, INT32_MAX),
                                        MIN((int64_t)y + height, INT32_MAX)});
}

void glXSwapIntervalEXT(Display *dpy, GLXDrawable drawable, int interval)
{
    GLX_ENTER(dpy, X_GLXVendorPrivate);
    struct glx_drawable *found = get_quickly(display, drawable);
    if (found && interval < 0)
        glx_error(BadValue, interval, "the interval is negative");
    else if (found)
        found->swap_interval = interval;
}

int glXSwapIntervalMESA(unsigned int interval)
{
    if (!glx_current || !glx_current->draw)
        return GLX_BAD_CONTEXT;
    if (interval > INT32_MAX)
        return GLX_BAD_VALUE;
    glx_current->draw->swap_interval = interval;
    return Success;
}

int glXSwapIntervalSGI(int interval)
{
    return interval > 0 ? glXSwapIntervalMESA(interval) : GLX_BAD_VALUE;
}

int glXGetSwapIntervalMESA(void)
{
    return glx_current && glx_current->draw ? (int)glx_current->draw->swap_interval : 0;
}

void glXWaitGL(void)
{
    st_finish();
    if (glx_current && glx_current->draw && glx_current->draw->target)
        x11_drawable_wait(glx_current->draw->target);
}

static void notice_x_drawing(const struct glx_drawable *drawable)
{
    uint32_t width, height;
    if (drawable->target && x11_drawable_size(drawable->target, true, &width, &height))
        st_drawable_invalidate_front(drawable->core);
}

void glXWaitX(void)
{
    if (!glx_current || !glx_current->draw)
        return;
    st_finish();
    notice_x_drawing(glx_current->draw);
    if (glx_current->read != glx_current->draw)
        notice_x_drawing(glx_current->read);
    /* Binding again takes up a new size. */
    st_make_current(glx_current->core, glx_current->draw->core, glx_current->read->core);
}

static struct glx_drawable *get_texture_pixmap(struct glx_display *display, GLXDrawable id,
                                               int buffer)
{
    struct glx_drawable *drawable = glx_drawable_find(display, id);
    if (!drawable || drawable->type != GLX_PIXMAP_BIT)
        return GLX_FAIL_NULL(GLX_ERROR(GLXBadPixmap), id, "0x%lx is not a GLXPixmap", id);
    if (buffer != GLX_FRONT_LEFT_EXT)
        return GLX_FAIL_NULL(BadValue, buffer, "the buffer must be GLX_FRONT_LEFT_EXT");
    if (drawable->texture_format == GLX_TEXTURE_FORMAT_NONE_EXT)
        return GLX_FAIL_NULL(BadMatch, id, "the pixmap was made without a texture format");
    return drawable;
}

/* Reads the pixmap with its top row first, as GLX_Y_INVERTED_EXT says. Drops the lock. */
static struct pipe_resource *read_pixmap(struct glx_drawable *drawable)
{
    static const struct st_drawable_ops no_ops;
    const struct st_visual visual = {drawable->config.visual.color};
    if (!drawable->texture_staging)
        drawable->texture_staging =
            st_drawable_create(&visual, drawable->width, drawable->height, &no_ops, NULL);
    struct st_drawable *staging = drawable->texture_staging;
    glx_unlock();
    struct pipe_resource *image = staging ? st_drawable_color(staging, ST_BUFFER_FRONT) : NULL;
    if (!image)
        return NULL;
    struct x11_pixels pixels = x11_pixels_of(image);
    pixels.top = pipe_texel_address(image, 0, 0, 0, 0);
    pixels.stride = -pixels.stride;
    x11_drawable_get(drawable->target, &pixels);
    return image;
}

void glXBindTexImageEXT(Display *dpy, GLXDrawable drawable, int buffer, const int *attrib_list)
{
    GLX_ENTER(dpy, X_GLXVendorPrivate);
    struct glx_drawable *pixmap = get_texture_pixmap(display, drawable, buffer);
    if (!pixmap || !glx_current)
        return;
    pixmap->references++;
    const struct pipe_resource *image = read_pixmap(pixmap);
    GLenum target =
        pixmap->texture_target == GLX_TEXTURE_2D_EXT ? GL_TEXTURE_2D : GL_TEXTURE_RECTANGLE;
    bool alpha = pixmap->texture_format == GLX_TEXTURE_FORMAT_RGBA_EXT;
    enum st_status status = image ? st_bind_tex_image(target, 0, alpha, image) : ST_NO_MEMORY;
    glx_relock();
    glx_drawable_release(pixmap);
    if (status != ST_OK)
        glx_error(status == ST_NO_MEMORY ? BadAlloc : BadMatch, drawable,
                  "the bound texture cannot take the image");
}

/* The texture has a copy, and its contents are undefined from here on, so it may keep that. */
void glXReleaseTexImageEXT(Display *dpy, GLXDrawable drawable, int buffer)
{
    GLX_ENTER(dpy, X_GLXVendorPrivate);
    get_texture_pixmap(display, drawable, buffer);
}
