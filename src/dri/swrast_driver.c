/* The entry point of swrast_dri.so. */
#include "dri_private.h"
#include "fourcc.h"
#include "shared_buffer.h"
#include "u_settings.h"

#include <stdlib.h>

static __DRIimage *import_dma_buf(__DRIscreen *screen, int width, int height, int fourcc,
                                  int *files, int file_count, int *strides, int *offsets,
                                  enum __DRIYUVColorSpace color_space, enum __DRISampleRange range,
                                  enum __DRIChromaSiting horizontal,
                                  enum __DRIChromaSiting vertical, unsigned *error,
                                  void *loader_data)
{
    struct buffer_layout layout = {fourcc_to_format(fourcc), width, height, strides[0], offsets[0]};
    __DRIimage *image = calloc(1, sizeof *image);
    const char *cause = "its format is not supported";
    enum st_status status = image ? ST_BAD_MATCH : ST_NO_MEMORY;
    if (image && layout.format && file_count == 1)
        status = shared_buffer_import(files[0], &layout, &image->core, &cause);
    *error = dri_image_error(status);
    if (status == ST_OK)
        return image;
    debug_log(DEBUG_ERRORS, "cannot import a dma-buf: %s", image ? cause : "out of memory");
    free(image);
    return NULL;
}

/* From version 11, the loader would offer to export images, which only a device can. */
static const __DRIimageExtension image_extension = {
    .base = {__DRI_IMAGE, 10},
    .createImageFromName = dri_image_from_name,
    .createImageFromRenderbuffer = dri_image_from_renderbuffer,
    .createImageFromTexture = dri_image_from_texture,
    .createImageFromDmaBufs = import_dma_buf,
    .destroyImage = dri_image_destroy,
    .getCapabilities = dri_image_capabilities,
};

static __DRIscreen *create_screen(int number, const __DRIextension **loader_extensions,
                                  const __DRIconfig ***configs, void *loader_data)
{
    static const __DRIextension *const own[] = {&image_extension.base, NULL};
    return dri_screen_create(number, loader_extensions, __DRI_SWRAST_LOADER, own, configs,
                             loader_data);
}

static __DRIscreen *create_screen2(int number, const __DRIextension **loader_extensions,
                                   const __DRIextension **driver_extensions,
                                   const __DRIconfig ***configs, void *loader_data)
{
    return create_screen(number, loader_extensions, configs, loader_data);
}

static const __DRIswrastExtension swrast_extension = {
    .base = {__DRI_SWRAST, 4},
    .createNewScreen = create_screen,
    .createNewDrawable = swrast_drawable_create,
    .createNewContextForAPI = dri_context_create_for,
    .createContextAttribs = dri_context_create_with,
    .createNewScreen2 = create_screen2,
};

EXPORT const __DRIextension **__driDriverGetExtensions_swrast(void);

const __DRIextension **__driDriverGetExtensions_swrast(void)
{
    static const __DRIextension *extensions[] = {&dri_core_extension.base, &swrast_extension.base,
                                                 &swrast_copy_sub_buffer_extension.base, NULL};
    return extensions;
}
