/* Drawables as textures: GLX's pixmaps, and EGL's pbuffers. */
#include "dri_private.h"

#include <stdlib.h>

/* Fills the image with the pixmap's rows, the top one first. */
static bool read_pixmap(__DRIdrawable *drawable, struct pipe_resource *image)
{
    uint32_t width = image->desc.width, height = image->desc.height;
    size_t row_bytes = (size_t)width * pipe_formats[drawable->visual.color].block_bytes;
    size_t stride = ALIGN_UP(row_bytes, 4);
    char *rows = calloc(height, stride);
    if (!rows)
        return false;
    drawable->screen->swrast_loader->getImage(drawable, 0, 0, (int)width, (int)height, rows,
                                              drawable->loader_data);
    for (uint32_t y = 0; y < height; y++)
        memcpy(pipe_texel_address(image, 0, 0, (int32_t)y, 0), rows + y * stride, row_bytes);
    free(rows);
    return true;
}

static void bind_pixmap(int target, bool alpha, __DRIdrawable *drawable)
{
    int x, y, width = 0, height = 0;
    st_finish();
    drawable->screen->swrast_loader->getDrawableInfo(drawable, &x, &y, &width, &height,
                                                     drawable->loader_data);
    if (width <= 0 || height <= 0)
        return;
    struct st_drawable *staging =
        st_drawable_create(&(struct st_visual){drawable->visual.color}, width, height, NULL, NULL);
    if (!staging)
        return;
    struct pipe_resource *image = st_drawable_color(staging, ST_BUFFER_FRONT);
    if (image && read_pixmap(drawable, image))
        st_bind_tex_image(target, 0, alpha, image);
    st_drawable_destroy(staging);
}

static void bind_pbuffer(int target, bool alpha, const __DRIdrawable *drawable)
{
    enum st_buffer buffer = drawable->visual.double_buffered ? ST_BUFFER_BACK : ST_BUFFER_FRONT;
    st_bind_tex_image(target, 0, alpha, st_drawable_color(drawable->core, buffer));
}

static void set_tex_buffer2(__DRIcontext *context, int target, int format, __DRIdrawable *drawable)
{
    bool alpha = format == __DRI_TEXTURE_FORMAT_RGBA;
    if (drawable->screen->image_lookup || !drawable->screen->swrast_loader)
        bind_pbuffer(target, alpha, drawable);
    else
        bind_pixmap(target, alpha, drawable);
}

static void set_tex_buffer(__DRIcontext *context, int target, __DRIdrawable *drawable)
{
    set_tex_buffer2(context, target, __DRI_TEXTURE_FORMAT_RGBA, drawable);
}

const __DRItexBufferExtension dri_tex_buffer_extension = {
    {__DRI_TEX_BUFFER, 2}, set_tex_buffer, set_tex_buffer2};
