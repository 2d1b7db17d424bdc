/* Surfaces. A buffer goes round: EGL takes it and posts it, then the program locks it, shows it and
 * releases it. Buffers are made when the others are all in use. */
#include "gbm_private.h"

#include <errno.h>
#include <stdlib.h>

struct gbm_surface *gbm_surface_create(struct gbm_device *gbm, uint32_t width, uint32_t height,
                                       uint32_t format, uint32_t flags)
{
    struct buffer_layout shape = {gbm_parse_format(format), width, height};
    if (!buffer_shape_is_valid(&shape) || !gbm_device_is_format_supported(gbm, format, flags))
        return gbm_fail(EINVAL, "the surface's format, size or flags are not supported");
    struct gbm_surface *surface = malloc(sizeof *surface);
    if (surface)
        *surface = (struct gbm_surface){
            gbm, 1, shape.format, width, height, flags, .lock = PTHREAD_MUTEX_INITIALIZER};
    return surface;
}

struct gbm_surface *gbm_surface_create_with_modifiers2(struct gbm_device *gbm, uint32_t width,
                                                       uint32_t height, uint32_t format,
                                                       const uint64_t *modifiers,
                                                       const unsigned int count, uint32_t flags)
{
    if (!kms_modifiers_allow_linear(modifiers, count))
        return NULL;
    return gbm_surface_create(gbm, width, height, format, flags);
}

struct gbm_surface *gbm_surface_create_with_modifiers(struct gbm_device *gbm, uint32_t width,
                                                      uint32_t height, uint32_t format,
                                                      const uint64_t *modifiers,
                                                      const unsigned int count)
{
    return gbm_surface_create_with_modifiers2(gbm, width, height, format, modifiers, count,
                                              GBM_BO_USE_SCANOUT | GBM_BO_USE_RENDERING);
}

static void release(struct gbm_surface *surface)
{
    if (atomic_fetch_sub(&surface->references, 1) != 1)
        return;
    pthread_mutex_destroy(&surface->lock);
    free(surface);
}

void gbm_surface_destroy(struct gbm_surface *surface)
{
    if (!surface)
        return;
    pthread_mutex_lock(&surface->lock);
    surface->device = NULL;
    surface->back = surface->posted = NULL;
    pthread_mutex_unlock(&surface->lock);
    for (unsigned i = 0; i < GBM_SURFACE_BUFFERS; i++)
        gbm_bo_destroy(surface->buffers[i]);
    release(surface);
}

/* Where the free buffer that was shown last is, or else an empty place, or else NULL. */
static struct gbm_bo **find_free(struct gbm_surface *surface)
{
    struct gbm_bo **best = NULL;
    for (unsigned i = 0; i < GBM_SURFACE_BUFFERS; i++) {
        const struct gbm_bo *bo = surface->buffers[i];
        if (bo && (bo->locked || bo == surface->posted))
            continue;
        if (!best || (bo && (!*best || bo->buffer->pixels->frame > (*best)->buffer->pixels->frame)))
            best = &surface->buffers[i];
    }
    return best;
}

static struct gbm_bo *choose_back(struct gbm_surface *surface)
{
    struct gbm_bo **place = find_free(surface);
    if (!place)
        return gbm_fail(EBUSY, "no buffer is free; call gbm_surface_release_buffer");
    struct gbm_device *device = surface->device;
    if (!*place) {
        __typeof__(&kms_buffer_create) create =
            surface->flags & GBM_BO_USE_SCANOUT ? kms_buffer_create : kms_buffer_create_offscreen;
        *place = gbm_bo_wrap(
            device, create(device->file, surface->format, surface->width, surface->height));
    }
    return *place;
}

static struct mapped_buffer *take(struct gbm_surface *surface)
{
    pthread_mutex_lock(&surface->lock);
    if (surface->device && !surface->back)
        surface->back = choose_back(surface);
    struct mapped_buffer *pixels = surface->back ? surface->back->buffer->pixels : NULL;
    pthread_mutex_unlock(&surface->lock);
    return pixels;
}

static void post(struct gbm_surface *surface)
{
    pthread_mutex_lock(&surface->lock);
    surface->posted = surface->back;
    surface->back = NULL;
    pthread_mutex_unlock(&surface->lock);
}

const struct gbm_surface_ops gbm_surface_ops = {take, post, release};

struct gbm_bo *gbm_surface_lock_front_buffer(struct gbm_surface *surface)
{
    pthread_mutex_lock(&surface->lock);
    struct gbm_bo *bo = surface->posted;
    surface->posted = NULL;
    if (bo)
        bo->locked = true;
    pthread_mutex_unlock(&surface->lock);
    return bo ? bo : gbm_fail(EINVAL, "no frame has been swapped since the last was locked");
}

void gbm_surface_release_buffer(struct gbm_surface *surface, struct gbm_bo *bo)
{
    pthread_mutex_lock(&surface->lock);
    for (unsigned i = 0; i < GBM_SURFACE_BUFFERS; i++)
        if (bo && surface->buffers[i] == bo)
            bo->locked = false;
    pthread_mutex_unlock(&surface->lock);
}

int gbm_surface_has_free_buffers(struct gbm_surface *surface)
{
    pthread_mutex_lock(&surface->lock);
    bool found = find_free(surface);
    pthread_mutex_unlock(&surface->lock);
    return found;
}
