/* Buffers that a KMS device can show: its dumb buffers, and dma-bufs imported through PRIME.
 *
 * `device` is a descriptor that stays open while its buffers last. The pixels may last longer. The
 * kernel gives one handle to all imports of a dma-buf, so a handle is closed with its last user.
 * Functions that fail set errno, and say why under INDIUM_DEBUG=errors. */
#pragma once

#include "mapped_buffer.h"

struct kms_buffer {
    struct kms_buffer *next;
    int device;
    uint32_t handle; /* 0 for ordinary memory */
    struct mapped_buffer *pixels;
};

struct kms_buffer *kms_buffer_create(int device, enum pipe_format format, uint32_t width,
                                     uint32_t height);
/* For pictures that stay off the screen: gives ordinary memory where the device has no dumb
 * buffers, as a render node has not. */
struct kms_buffer *kms_buffer_create_offscreen(int device, enum pipe_format format, uint32_t width,
                                               uint32_t height);
/* The descriptor stays the caller's. */
struct kms_buffer *kms_buffer_import(int device, int dma_buf, const struct buffer_layout *layout);
/* Another reference to the same handle and pixels. */
struct kms_buffer *kms_buffer_duplicate(const struct kms_buffer *buffer);
/* A new dma-buf descriptor that can be mapped for writing, or -1. */
int kms_buffer_export(const struct kms_buffer *buffer);
/* Takes NULL too. */
void kms_buffer_destroy(struct kms_buffer *buffer);

/* Whether a list of DRM format modifiers allows the one layout that Indium has. */
bool kms_modifiers_allow_linear(const uint64_t *modifiers, unsigned count);
