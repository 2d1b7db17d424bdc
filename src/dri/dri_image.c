/* EGL images made from textures and renderbuffers. */
#include "dri_private.h"

#include <GL/glext.h>
#include <stdlib.h>

unsigned dri_image_error(enum st_status status)
{
    switch (status) {
    case ST_OK:
        return __DRI_IMAGE_ERROR_SUCCESS;
    case ST_NO_MEMORY:
        return __DRI_IMAGE_ERROR_BAD_ALLOC;
    case ST_BAD_MATCH:
        return __DRI_IMAGE_ERROR_BAD_MATCH;
    case ST_BAD_ACCESS:
        return __DRI_IMAGE_ERROR_BAD_ACCESS;
    default:
        return __DRI_IMAGE_ERROR_BAD_PARAMETER;
    }
}

/* For a cube map, `depth` is the face. */
__DRIimage *dri_image_from_texture(__DRIcontext *context, int target, unsigned texture, int depth,
                                   int level, unsigned *error, void *loader_data)
{
    unsigned layer = target == GL_TEXTURE_3D ? depth : 0;
    if (target == GL_TEXTURE_CUBE_MAP)
        target = GL_TEXTURE_CUBE_MAP_POSITIVE_X + depth;
    __DRIimage *image = calloc(1, sizeof *image);
    enum st_status status = ST_NO_MEMORY;
    if (image)
        status = context
                     ? st_image_export(context->core, target, texture, level, layer, &image->core)
                     : ST_BAD_OBJECT;
    *error = dri_image_error(status);
    if (status == ST_OK)
        return image;
    free(image);
    return NULL;
}

__DRIimage *dri_image_from_renderbuffer(__DRIcontext *context, int name, void *loader_data)
{
    unsigned error;
    return dri_image_from_texture(context, GL_RENDERBUFFER, name, 0, 0, &error, loader_data);
}

/* There are no global GEM names, and the capabilities say so, but the loader may still ask. */
__DRIimage *dri_image_from_name(__DRIscreen *screen, int width, int height, int format, int name,
                                int pitch, void *loader_data)
{
    return NULL;
}

int dri_image_capabilities(__DRIscreen *screen)
{
    return 0;
}

void dri_image_destroy(__DRIimage *image)
{
    st_image_release(&image->core);
    free(image);
}
