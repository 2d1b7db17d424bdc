#include "kms_buffer.h"

#include "u_settings.h"
#include "u_thread.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>
#include <xf86drm.h>

/* Held from when the kernel names a handle until that is in the list. */
static pthread_mutex_t list_lock = PTHREAD_MUTEX_INITIALIZER;
HOLD_ACROSS_FORK(list_lock, 1);
static struct kms_buffer *buffers;

static void *fail(int error, const char *action, const char *cause)
{
    debug_log(DEBUG_ERRORS, "cannot %s: %s", action, cause ? cause : strerror(error));
    errno = error;
    return NULL;
}

static void close_unless_listed(int device, uint32_t handle)
{
    for (const struct kms_buffer *other = buffers; other; other = other->next)
        if (other->device == device && other->handle == handle)
            return;
    if (handle)
        drmIoctl(device, DRM_IOCTL_GEM_CLOSE, &(struct drm_gem_close){handle});
}

/* Takes over the handle and the pixels. With no pixels, it fails for the reason in errno. */
static struct kms_buffer *add_to_list(int device, uint32_t handle, struct mapped_buffer *pixels)
{
    struct kms_buffer *buffer = pixels ? malloc(sizeof *buffer) : NULL;
    if (buffer) {
        *buffer = (struct kms_buffer){buffers, device, handle, pixels};
        return buffers = buffer;
    }
    int error = errno;
    mapped_buffer_assign(&pixels, NULL);
    close_unless_listed(device, handle);
    return fail(error, "map a buffer", NULL);
}

static struct kms_buffer *adopt(int device, uint32_t handle, struct mapped_buffer *pixels)
{
    pthread_mutex_lock(&list_lock);
    struct kms_buffer *buffer = add_to_list(device, handle, pixels);
    pthread_mutex_unlock(&list_lock);
    return buffer;
}

static struct mapped_buffer *map_handle(int device, uint32_t handle,
                                        const struct buffer_layout *layout)
{
    struct drm_mode_map_dumb request = {handle};
    if (drmIoctl(device, DRM_IOCTL_MODE_MAP_DUMB, &request) != 0)
        return NULL;
    return mapped_buffer_create(device, request.offset, layout);
}

static struct kms_buffer *create(int device, struct buffer_layout layout, bool offscreen)
{
    if (!buffer_shape_is_valid(&layout))
        return fail(EINVAL, "create a buffer", "its format or size is not supported");
    /* Some drivers know no pixels but those of 32 bits. */
    struct drm_mode_create_dumb dumb = {
        .width = DIV_ROUND_UP(buffer_row_bytes(&layout), 4), .height = layout.height, .bpp = 32};
    if ((uint64_t)dumb.width * dumb.height > INT32_MAX / 8)
        return fail(ENOMEM, "create a buffer", "it would take more than 1 GiB");
    if (drmIoctl(device, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) == 0) {
        layout.stride = dumb.pitch;
        return adopt(device, dumb.handle, map_handle(device, dumb.handle, &layout));
    }
    if (!offscreen)
        return fail(errno, "create a dumb buffer",
                    errno == EACCES ? "render nodes have none; open /dev/dri/card0" : NULL);
    int file;
    struct mapped_buffer *pixels =
        mapped_buffer_allocate(layout.format, layout.width, layout.height, &file);
    if (pixels)
        close(file);
    return adopt(device, 0, pixels);
}

struct kms_buffer *kms_buffer_create(int device, enum pipe_format format, uint32_t width,
                                     uint32_t height)
{
    return create(device, (struct buffer_layout){format, width, height}, false);
}

struct kms_buffer *kms_buffer_create_offscreen(int device, enum pipe_format format, uint32_t width,
                                               uint32_t height)
{
    return create(device, (struct buffer_layout){format, width, height}, true);
}

struct kms_buffer *kms_buffer_import(int device, int dma_buf, const struct buffer_layout *layout)
{
    const char *fault = buffer_shape_is_valid(layout) ? mapped_buffer_fault(dma_buf, layout)
                                                      : "its format or size is not supported";
    if (fault)
        return fail(EINVAL, "import a dma-buf", fault);
    struct kms_buffer *buffer;
    uint32_t handle;
    pthread_mutex_lock(&list_lock);
    if (drmPrimeFDToHandle(device, dma_buf, &handle) == 0) {
        /* A read-only descriptor cannot be mapped for writing, but the device's own buffer can. */
        struct mapped_buffer *pixels = mapped_buffer_import(dma_buf, layout);
        buffer = add_to_list(device, handle, pixels ? pixels : map_handle(device, handle, layout));
    } else {
        buffer = fail(errno, "import a dma-buf", NULL);
    }
    pthread_mutex_unlock(&list_lock);
    return buffer;
}

struct kms_buffer *kms_buffer_duplicate(const struct kms_buffer *buffer)
{
    struct mapped_buffer *pixels = NULL;
    mapped_buffer_assign(&pixels, buffer->pixels);
    return adopt(buffer->device, buffer->handle, pixels);
}

int kms_buffer_export(const struct kms_buffer *buffer)
{
    int dma_buf;
    if (drmPrimeHandleToFD(buffer->device, buffer->handle, DRM_CLOEXEC | DRM_RDWR, &dma_buf) == 0)
        return dma_buf;
    fail(errno, "export a dma-buf", NULL);
    return -1;
}

void kms_buffer_destroy(struct kms_buffer *buffer)
{
    if (!buffer)
        return;
    pthread_mutex_lock(&list_lock);
    struct kms_buffer **link = &buffers;
    while (*link != buffer)
        link = &(*link)->next;
    *link = buffer->next;
    close_unless_listed(buffer->device, buffer->handle);
    pthread_mutex_unlock(&list_lock);
    mapped_buffer_assign(&buffer->pixels, NULL);
    free(buffer);
}

bool kms_modifiers_allow_linear(const uint64_t *modifiers, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        if (modifiers[i] == DRM_FORMAT_MOD_LINEAR || modifiers[i] == DRM_FORMAT_MOD_INVALID)
            return true;
    if (count)
        fail(EINVAL, "use a buffer", "its modifier is not DRM_FORMAT_MOD_LINEAR");
    return count == 0;
}
