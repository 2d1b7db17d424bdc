/* Images in dumb buffers and dma-bufs, of which Mesa's libgbm makes its buffer objects. */
#include "dri_private.h"
#include "fourcc.h"
#include "kms_buffer.h"
#include "shared_buffer.h"

#include <drm_fourcc.h>
#include <stdlib.h>

static const struct {
    unsigned dri;
    uint32_t fourcc;
} formats[] = {
#define FORMAT(name)                                 \
    {                                                \
        __DRI_IMAGE_FORMAT_##name, DRM_FORMAT_##name \
    }
    FORMAT(XRGB8888),      FORMAT(ARGB8888),      FORMAT(XBGR8888),    FORMAT(ABGR8888),
    FORMAT(XRGB2101010),   FORMAT(ARGB2101010),   FORMAT(XBGR2101010), FORMAT(ABGR2101010),
    FORMAT(XBGR16161616F), FORMAT(ABGR16161616F), FORMAT(R8),          FORMAT(GR88),
    FORMAT(R16),           FORMAT(GR1616),        FORMAT(RGB565),
};

unsigned kms_image_format(enum pipe_format format)
{
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
        if (fourcc_to_format(formats[i].fourcc) == format)
            return formats[i].dri;
    return __DRI_IMAGE_FORMAT_NONE;
}

static enum pipe_format parse_format(unsigned dri_format)
{
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
        if (formats[i].dri == dri_format)
            return fourcc_to_format(formats[i].fourcc);
    return PIPE_FORMAT_NONE;
}

/* Takes over the buffer, and passes on NULL. */
static __DRIimage *wrap(struct kms_buffer *buffer)
{
    __DRIimage *image = buffer ? malloc(sizeof *image) : NULL;
    if (image && shared_buffer_wrap(buffer->pixels, &image->core)) {
        image->buffer = buffer;
        return image;
    }
    kms_buffer_destroy(buffer);
    free(image);
    return NULL;
}

static __DRIimage *create(__DRIscreen *screen, int width, int height, int format, unsigned use,
                          void *loader_data)
{
    if (use & (__DRI_IMAGE_USE_SCANOUT | __DRI_IMAGE_USE_CURSOR))
        return wrap(kms_buffer_create(screen->device, parse_format(format), width, height));
    return wrap(kms_buffer_create_offscreen(screen->device, parse_format(format), width, height));
}

static __DRIimage *create_with_modifiers(__DRIscreen *screen, int width, int height, int format,
                                         const uint64_t *modifiers, unsigned count,
                                         void *loader_data)
{
    if (!kms_modifiers_allow_linear(modifiers, count))
        return NULL;
    return create(screen, width, height, format, 0, loader_data);
}

static __DRIimage *duplicate(__DRIimage *image, void *loader_data)
{
    return image->buffer ? wrap(kms_buffer_duplicate(image->buffer)) : NULL;
}

static __DRIimage *from_plane(__DRIimage *image, int plane, void *loader_data)
{
    return plane == 0 ? duplicate(image, loader_data) : NULL;
}

static void destroy(__DRIimage *image)
{
    kms_buffer_destroy(image->buffer);
    dri_image_destroy(image);
}

static __DRIimage *from_dma_bufs2(__DRIscreen *screen, int width, int height, int fourcc,
                                  uint64_t modifier, int *files, int file_count, int *strides,
                                  int *offsets, enum __DRIYUVColorSpace color_space,
                                  enum __DRISampleRange range, enum __DRIChromaSiting horizontal,
                                  enum __DRIChromaSiting vertical, unsigned *error,
                                  void *loader_data)
{
    struct buffer_layout layout = {fourcc_to_format(fourcc), width, height, strides[0], offsets[0]};
    *error = __DRI_IMAGE_ERROR_BAD_MATCH;
    if (!layout.format || file_count != 1 || !kms_modifiers_allow_linear(&modifier, 1))
        return NULL;
    __DRIimage *image = wrap(kms_buffer_import(screen->device, files[0], &layout));
    *error = image ? __DRI_IMAGE_ERROR_SUCCESS : __DRI_IMAGE_ERROR_BAD_ACCESS;
    return image;
}

static __DRIimage *from_dma_bufs(__DRIscreen *screen, int width, int height, int fourcc, int *files,
                                 int file_count, int *strides, int *offsets,
                                 enum __DRIYUVColorSpace color_space, enum __DRISampleRange range,
                                 enum __DRIChromaSiting horizontal, enum __DRIChromaSiting vertical,
                                 unsigned *error, void *loader_data)
{
    return from_dma_bufs2(screen, width, height, fourcc, DRM_FORMAT_MOD_LINEAR, files, file_count,
                          strides, offsets, color_space, range, horizontal, vertical, error,
                          loader_data);
}

static __DRIimage *from_files(__DRIscreen *screen, int width, int height, int fourcc, int *files,
                              int file_count, int *strides, int *offsets, void *loader_data)
{
    unsigned error;
    return from_dma_bufs(screen, width, height, fourcc, files, file_count, strides, offsets, 0, 0,
                         0, 0, &error, loader_data);
}

static unsigned char query(__DRIimage *image, int attribute, int *value)
{
    const struct kms_buffer *buffer = image->buffer;
    if (!buffer)
        return false;
    if (attribute == __DRI_IMAGE_ATTRIB_FD) {
        *value = kms_buffer_export(buffer);
        return *value >= 0;
    }
    const struct buffer_layout *layout = &buffer->pixels->layout;
    const uint32_t table[][2] = {
        {__DRI_IMAGE_ATTRIB_WIDTH, layout->width},
        {__DRI_IMAGE_ATTRIB_HEIGHT, layout->height},
        {__DRI_IMAGE_ATTRIB_STRIDE, layout->stride},
        {__DRI_IMAGE_ATTRIB_OFFSET, layout->offset},
        {__DRI_IMAGE_ATTRIB_HANDLE, buffer->handle},
        {__DRI_IMAGE_ATTRIB_FORMAT, kms_image_format(layout->format)},
        {__DRI_IMAGE_ATTRIB_FOURCC, fourcc_from_format(layout->format)},
        {__DRI_IMAGE_ATTRIB_NUM_PLANES, 1},
        {__DRI_IMAGE_ATTRIB_MODIFIER_LOWER, (uint32_t)DRM_FORMAT_MOD_LINEAR},
        {__DRI_IMAGE_ATTRIB_MODIFIER_UPPER, DRM_FORMAT_MOD_LINEAR >> 32},
    };
    for (size_t i = 0; i < ARRAY_SIZE(table); i++)
        if (table[i][0] == (uint32_t)attribute) {
            *value = (int)table[i][1];
            return true;
        }
    return false;
}

static unsigned char allows_use(__DRIimage *image, unsigned use)
{
    return image->buffer && image->buffer->handle && !(use & __DRI_IMAGE_USE_PROTECTED);
}

static void *map(__DRIcontext *context, __DRIimage *image, int x, int y, int width, int height,
                 unsigned flags, int *stride, void **map_data)
{
    const struct pipe_resource *pixels = image->core.resource;
    if (!image->buffer || x < 0 || y < 0 || (int64_t)x + width > pixels->desc.width ||
        (int64_t)y + height > pixels->desc.height)
        return NULL;
    *stride = pixels->levels[0].row_stride;
    *map_data = image;
    return pipe_texel_address(pixels, 0, x, y, 0);
}

/* An image is mapped all its life. */
static void unmap(__DRIcontext *context, __DRIimage *image, void *map_data)
{
}

static unsigned char list_formats(__DRIscreen *screen, int room, int *list, int *count)
{
    *count = room ? MIN(room, (int)ARRAY_SIZE(formats)) : (int)ARRAY_SIZE(formats);
    for (int i = 0; room && i < *count; i++)
        list[i] = (int)formats[i].fourcc;
    return true;
}

static unsigned char list_modifiers(__DRIscreen *screen, int fourcc, int room, uint64_t *modifiers,
                                    unsigned *external_only, int *count)
{
    if (!fourcc_to_format(fourcc))
        return false;
    if (room)
        modifiers[0] = DRM_FORMAT_MOD_LINEAR;
    if (room && external_only)
        external_only[0] = false;
    *count = 1;
    return true;
}

static unsigned char count_planes(__DRIscreen *screen, uint32_t fourcc, uint64_t modifier,
                                  int attribute, uint64_t *value)
{
    *value = 1;
    return attribute == __DRI_IMAGE_FORMAT_MODIFIER_ATTRIB_PLANE_COUNT &&
           fourcc_to_format(fourcc) && modifier == DRM_FORMAT_MOD_LINEAR;
}

const __DRIimageExtension kms_image_extension = {
    .base = {__DRI_IMAGE, 16},
    .createImageFromName = dri_image_from_name,
    .createImageFromRenderbuffer = dri_image_from_renderbuffer,
    .createImageFromTexture = dri_image_from_texture,
    .getCapabilities = dri_image_capabilities,
    .createImage = create,
    .createImageWithModifiers = create_with_modifiers,
    .createImageFromFds = from_files,
    .createImageFromDmaBufs = from_dma_bufs,
    .createImageFromDmaBufs2 = from_dma_bufs2,
    .dupImage = duplicate,
    .fromPlanar = from_plane,
    .destroyImage = destroy,
    .queryImage = query,
    .validateUsage = allows_use,
    .mapImage = map,
    .unmapImage = unmap,
    .queryDmaBufFormats = list_formats,
    .queryDmaBufModifiers = list_modifiers,
    .queryDmaBufFormatModifierAttribs = count_planes,
};
