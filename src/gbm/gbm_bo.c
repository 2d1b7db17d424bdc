/* Buffer objects. Each has one linear plane, and is mapped all its life. */
#include "fourcc.h"
#include "gbm_private.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <stdlib.h>

struct gbm_bo *gbm_bo_wrap(struct gbm_device *device, struct kms_buffer *buffer)
{
    struct gbm_bo *bo = buffer ? malloc(sizeof *bo) : NULL;
    if (bo)
        *bo = (struct gbm_bo){device, buffer};
    else
        kms_buffer_destroy(buffer);
    return bo;
}

struct gbm_bo *gbm_bo_create(struct gbm_device *gbm, uint32_t width, uint32_t height,
                             uint32_t format, uint32_t flags)
{
    if (!gbm_device_is_format_supported(gbm, format, flags))
        return gbm_fail(EINVAL, "the format or the flags are not supported");
    return gbm_bo_wrap(gbm, kms_buffer_create(gbm->file, gbm_parse_format(format), width, height));
}

struct gbm_bo *gbm_bo_create_with_modifiers2(struct gbm_device *gbm, uint32_t width,
                                             uint32_t height, uint32_t format,
                                             const uint64_t *modifiers, const unsigned int count,
                                             uint32_t flags)
{
    if (!kms_modifiers_allow_linear(modifiers, count))
        return NULL;
    return gbm_bo_create(gbm, width, height, format, flags);
}

struct gbm_bo *gbm_bo_create_with_modifiers(struct gbm_device *gbm, uint32_t width, uint32_t height,
                                            uint32_t format, const uint64_t *modifiers,
                                            const unsigned int count)
{
    return gbm_bo_create_with_modifiers2(gbm, width, height, format, modifiers, count,
                                         GBM_BO_USE_SCANOUT);
}

static struct kms_buffer *import_plain(int device, const struct gbm_import_fd_data *data)
{
    struct buffer_layout layout = {gbm_parse_format(data->format), data->width, data->height,
                                   data->stride};
    return kms_buffer_import(device, data->fd, &layout);
}

static struct kms_buffer *import_planes(int device, const struct gbm_import_fd_modifier_data *data)
{
    if (data->num_fds != 1)
        return gbm_fail(EINVAL, "only buffers of one plane can be imported");
    if (!kms_modifiers_allow_linear(&data->modifier, 1))
        return NULL;
    struct buffer_layout layout = {gbm_parse_format(data->format), data->width, data->height,
                                   data->strides[0], data->offsets[0]};
    return kms_buffer_import(device, data->fds[0], &layout);
}

struct gbm_bo *gbm_bo_import(struct gbm_device *gbm, uint32_t type, void *buffer, uint32_t flags)
{
    if (buffer && type == GBM_BO_IMPORT_FD)
        return gbm_bo_wrap(gbm, import_plain(gbm->file, buffer));
    if (buffer && type == GBM_BO_IMPORT_FD_MODIFIER)
        return gbm_bo_wrap(gbm, import_planes(gbm->file, buffer));
    return gbm_fail(EINVAL, "only dma-buf descriptors can be imported");
}

void gbm_bo_destroy(struct gbm_bo *bo)
{
    if (!bo)
        return;
    if (bo->destroy_user_data)
        bo->destroy_user_data(bo, bo->user_data);
    kms_buffer_destroy(bo->buffer);
    free(bo);
}

static const struct buffer_layout *layout_of(const struct gbm_bo *bo)
{
    return &bo->buffer->pixels->layout;
}

void *gbm_bo_map(struct gbm_bo *bo, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                 uint32_t flags, uint32_t *stride, void **map_data)
{
    if (!bo || !stride || !map_data)
        return gbm_fail(EINVAL, "gbm_bo_map was given NULL");
    const struct buffer_layout *layout = layout_of(bo);
    if (!width || !height || (uint64_t)x + width > layout->width ||
        (uint64_t)y + height > layout->height)
        return gbm_fail(EINVAL, "the area to map is empty, or outside the buffer");
    *stride = layout->stride;
    *map_data = bo;
    mapped_buffer_access(bo->buffer->pixels, true);
    return bo->buffer->pixels->top + (size_t)y * layout->stride +
           (size_t)x * pipe_formats[layout->format].block_bytes;
}

void gbm_bo_unmap(struct gbm_bo *bo, void *map_data)
{
    if (bo && map_data)
        mapped_buffer_access(bo->buffer->pixels, false);
}

int gbm_bo_write(struct gbm_bo *bo, const void *buf, size_t count)
{
    const struct buffer_layout *layout = layout_of(bo);
    if (count > (size_t)layout->stride * layout->height) {
        gbm_fail(EINVAL, "there is more to write than the buffer holds");
        return -1;
    }
    /* The padding of the last row may not be mapped. */
    size_t mapped = (size_t)layout->stride * (layout->height - 1) + buffer_row_bytes(layout);
    mapped_buffer_access(bo->buffer->pixels, true);
    memcpy(bo->buffer->pixels->top, buf, MIN(count, mapped));
    mapped_buffer_access(bo->buffer->pixels, false);
    return 0;
}

uint32_t gbm_bo_get_width(struct gbm_bo *bo)
{
    return layout_of(bo)->width;
}

uint32_t gbm_bo_get_height(struct gbm_bo *bo)
{
    return layout_of(bo)->height;
}

uint32_t gbm_bo_get_format(struct gbm_bo *bo)
{
    return fourcc_from_format(layout_of(bo)->format);
}

uint32_t gbm_bo_get_bpp(struct gbm_bo *bo)
{
    return 8 * pipe_formats[layout_of(bo)->format].block_bytes;
}

uint64_t gbm_bo_get_modifier(struct gbm_bo *bo)
{
    return DRM_FORMAT_MOD_LINEAR;
}

struct gbm_device *gbm_bo_get_device(struct gbm_bo *bo)
{
    return bo->device;
}

int gbm_bo_get_plane_count(struct gbm_bo *bo)
{
    return 1;
}

static bool has_plane(int plane)
{
    return plane == 0 || gbm_fail(EINVAL, "a buffer has only plane 0");
}

uint32_t gbm_bo_get_stride_for_plane(struct gbm_bo *bo, int plane)
{
    return has_plane(plane) ? layout_of(bo)->stride : 0;
}

uint32_t gbm_bo_get_offset(struct gbm_bo *bo, int plane)
{
    return has_plane(plane) ? layout_of(bo)->offset : 0;
}

union gbm_bo_handle gbm_bo_get_handle_for_plane(struct gbm_bo *bo, int plane)
{
    union gbm_bo_handle handle = {.u64 = 0};
    handle.u32 = has_plane(plane) ? bo->buffer->handle : UINT32_MAX;
    return handle;
}

int gbm_bo_get_fd_for_plane(struct gbm_bo *bo, int plane)
{
    return has_plane(plane) ? kms_buffer_export(bo->buffer) : -1;
}

uint32_t gbm_bo_get_stride(struct gbm_bo *bo)
{
    return gbm_bo_get_stride_for_plane(bo, 0);
}

union gbm_bo_handle gbm_bo_get_handle(struct gbm_bo *bo)
{
    return gbm_bo_get_handle_for_plane(bo, 0);
}

int gbm_bo_get_fd(struct gbm_bo *bo)
{
    return gbm_bo_get_fd_for_plane(bo, 0);
}

void gbm_bo_set_user_data(struct gbm_bo *bo, void *data,
                          void (*destroy_user_data)(struct gbm_bo *, void *))
{
    bo->user_data = data;
    bo->destroy_user_data = destroy_user_data;
}

void *gbm_bo_get_user_data(struct gbm_bo *bo)
{
    return bo->user_data;
}
