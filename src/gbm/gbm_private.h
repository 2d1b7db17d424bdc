/* libgbm.so.1: the interface of gbm.h, on the dumb buffers of any KMS device.
 *
 * An EGL driver and its libgbm must agree on how a surface passes buffers between them, and Mesa
 * keeps that private. So Indium has a libgbm of its own, which works with any Mesa or none. Its EGL
 * plug-in includes this header, but does not link to the library. */
#pragma once

#include "kms_buffer.h"

#include <pthread.h>

#pragma GCC visibility push(default)
#include <gbm.h>
#pragma GCC visibility pop

#define GBM_SIGNATURE "Indium " INDIUM_VERSION

struct gbm_surface_ops {
    /* The buffer for the next frame: one that the program has not locked, or NULL. */
    struct mapped_buffer *(*take)(struct gbm_surface *surface);
    /* Makes that buffer the one that gbm_surface_lock_front_buffer gives. */
    void (*post)(struct gbm_surface *surface);
    void (*release)(struct gbm_surface *surface);
};

struct gbm_device {
    /* eglGetDisplay knows a device by this first member. */
    __typeof__(&gbm_create_device) creator;
    char signature[sizeof GBM_SIGNATURE];
    const struct gbm_surface_ops *surface_ops;
    int file;
};

struct gbm_bo {
    struct gbm_device *device;
    struct kms_buffer *buffer;
    bool locked;
    void *user_data;
    void (*destroy_user_data)(struct gbm_bo *bo, void *data);
};

enum { GBM_SURFACE_BUFFERS = 4 };

struct gbm_surface {
    struct gbm_device *_Atomic device; /* NULL once the program has destroyed the surface */
    atomic_uint references;            /* the program's, and those of EGL surfaces */
    enum pipe_format format;
    uint32_t width, height, flags;

    pthread_mutex_t lock; /* guards the rest, and `locked` in each buffer */
    struct gbm_bo *buffers[GBM_SURFACE_BUFFERS], *back, *posted;
};

extern const struct gbm_surface_ops gbm_surface_ops;

/* Takes the old GBM_BO_FORMAT names too. NONE for a format that is not supported. */
enum pipe_format gbm_parse_format(uint32_t format);
/* Takes over the buffer, and passes on NULL. */
struct gbm_bo *gbm_bo_wrap(struct gbm_device *device, struct kms_buffer *buffer);
/* Sets errno, says why under INDIUM_DEBUG=errors, and returns NULL. */
void *gbm_fail(int error, const char *cause);
