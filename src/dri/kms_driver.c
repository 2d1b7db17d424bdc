/* The entry point of kms_swrast_dri.so, and its drawables.
 *
 * The loader keeps a window's buffers, which are images of ours, and says which is the back one. It
 * has no call for a swap: it flushes the drawable, and moves on to another buffer. */
#include "dri_private.h"
#include "flip_surface.h"
#include "kms_buffer.h"

#include <stdlib.h>

struct kms_drawable {
    __DRIdrawable base;
    struct flip_surface flip; /* only if it is double-buffered */
    uint32_t width, height;   /* they never change; 0 until they are known */
    uint32_t stamp;
};

static struct mapped_buffer *get_loader_buffer(struct kms_drawable *drawable)
{
    __DRIdrawable *base = &drawable->base;
    uint32_t wanted =
        base->visual.double_buffered ? __DRI_IMAGE_BUFFER_BACK : __DRI_IMAGE_BUFFER_FRONT;
    struct __DRIimageList images = {0};
    if (base->abandoned ||
        !base->screen->image_loader->getBuffers(base, kms_image_format(base->visual.color),
                                                &drawable->stamp, base->loader_data, wanted,
                                                &images) ||
        !(images.image_mask & wanted))
        return NULL;
    const __DRIimage *image = base->visual.double_buffered ? images.back : images.front;
    if (!image || !image->buffer)
        return NULL;
    struct mapped_buffer *pixels = image->buffer->pixels;
    bool fits = pipe_formats[pixels->layout.format].block_bytes ==
                pipe_formats[base->visual.color].block_bytes;
    return fits ? pixels : NULL;
}

static bool get_size(void *owner, uint32_t *width, uint32_t *height)
{
    struct kms_drawable *drawable = owner;
    const struct mapped_buffer *pixels = drawable->width ? NULL : get_loader_buffer(drawable);
    if (pixels) {
        drawable->width = pixels->layout.width;
        drawable->height = pixels->layout.height;
    }
    *width = drawable->width;
    *height = drawable->height;
    return drawable->width != 0;
}

static struct kms_drawable *drawable_of(struct flip_surface *flip)
{
    return CONTAINER_OF(flip, struct kms_drawable, flip);
}

static bool get_window_size(struct flip_surface *flip, uint32_t *width, uint32_t *height)
{
    return get_size(drawable_of(flip), width, height);
}

static struct mapped_buffer *take(struct flip_surface *flip, uint32_t width, uint32_t height)
{
    return get_loader_buffer(drawable_of(flip));
}

static void destroy_window(struct flip_surface *flip)
{
    free(drawable_of(flip));
}

static __DRIdrawable *create_drawable(__DRIscreen *screen, const __DRIconfig *config,
                                      void *loader_data)
{
    static const struct flip_ops window_ops = {get_window_size, take, NULL, destroy_window};
    static const struct st_drawable_ops pbuffer_ops = {get_size, .destroy = free};
    struct kms_drawable *drawable = config ? malloc(sizeof *drawable) : NULL;
    if (!drawable)
        return NULL;
    *drawable = (struct kms_drawable){{NULL, screen, loader_data, config->visual}};
    if (!config->visual.double_buffered)
        drawable->base.core = st_drawable_create(&config->visual, 1, 1, &pbuffer_ops, drawable);
    else if (flip_surface_init(&drawable->flip, &window_ops, &config->visual))
        drawable->base.core = drawable->flip.drawable;
    if (drawable->base.core)
        return &drawable->base;
    free(drawable);
    return NULL;
}

static void flush(__DRIdrawable *drawable)
{
    st_finish();
}

/* After a swap, the next buffer is asked for in any case. */
static void invalidate(__DRIdrawable *drawable)
{
}

static void flush_with_flags(__DRIcontext *context, __DRIdrawable *drawable, unsigned flags,
                             enum __DRI2throttleReason reason)
{
    if (drawable && flags & __DRI2_FLUSH_DRAWABLE && reason == __DRI2_THROTTLE_SWAPBUFFER)
        st_drawable_swap(drawable->core, NULL);
    else
        st_finish();
}

static __DRIscreen *create_screen(int number, int device, const __DRIextension **loader_extensions,
                                  const __DRIconfig ***configs, void *loader_data)
{
    static const __DRI2flushExtension flush_extension = {
        {__DRI2_FLUSH, 4}, flush, invalidate, flush_with_flags};
    static const __DRIextension *const own[] = {&flush_extension.base, &kms_image_extension.base,
                                                NULL};
    __DRIscreen *screen =
        dri_screen_create(-1, loader_extensions, __DRI_IMAGE_LOADER, own, configs, loader_data);
    if (screen)
        screen->device = device;
    return screen;
}

static __DRIscreen *create_screen2(int number, int device, const __DRIextension **loader_extensions,
                                   const __DRIextension **driver_extensions,
                                   const __DRIconfig ***configs, void *loader_data)
{
    return create_screen(number, device, loader_extensions, configs, loader_data);
}

static unsigned get_api_mask(__DRIscreen *screen)
{
    unsigned es = st_max_version(ST_API_ES2);
    return BIT(__DRI_API_OPENGL) | (st_max_version(ST_API_CORE) ? BIT(__DRI_API_OPENGL_CORE) : 0) |
           (st_max_version(ST_API_ES1) ? BIT(__DRI_API_GLES) : 0) |
           (es >= 20 ? BIT(__DRI_API_GLES2) : 0) | (es >= 30 ? BIT(__DRI_API_GLES3) : 0);
}

static const __DRIdri2Extension dri2_extension = {
    .base = {__DRI_DRI2, 4},
    .createNewScreen = create_screen,
    .createNewDrawable = create_drawable,
    .createNewContext = dri_context_create,
    .getAPIMask = get_api_mask,
    .createNewContextForAPI = dri_context_create_for,
    .createContextAttribs = dri_context_create_with,
    .createNewScreen2 = create_screen2,
};

/* EGL's surfaceless and device platforms want this one. */
static const __DRIimageDriverExtension image_driver_extension = {{__DRI_IMAGE_DRIVER, 1},
                                                                 create_screen2,
                                                                 create_drawable,
                                                                 dri_context_create_with,
                                                                 get_api_mask};

EXPORT const __DRIextension **__driDriverGetExtensions_kms_swrast(void);

const __DRIextension **__driDriverGetExtensions_kms_swrast(void)
{
    static const __DRIextension *extensions[] = {&dri_core_extension.base, &dri2_extension.base,
                                                 &image_driver_extension.base, NULL};
    return extensions;
}
