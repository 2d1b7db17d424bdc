/* Pixels in a file that others map too: shared memory, a dumb buffer or a dma-buf.
 *
 * Rows run from the top down. The mapping outlives the file's descriptor, and has readable margins
 * on both sides, so the driver can sample it in place. Buffers are counted, on any thread. */
#pragma once

#include "pipe_resource.h"

struct buffer_layout {
    enum pipe_format format;
    uint32_t width, height;
    uint32_t stride, offset; /* in bytes */
};

struct mapped_buffer {
    atomic_uint references;
    struct buffer_layout layout;
    uint8_t *top;
    void *reservation;
    size_t reserved_bytes;
    int dma_buf;    /* a descriptor of our own, if a device may use the memory too; or -1 */
    uint64_t frame; /* the number of the last frame shown from it, from 1; or 0 */
};

static inline size_t buffer_row_bytes(const struct buffer_layout *layout)
{
    return (size_t)layout->width * pipe_formats[layout->format].block_bytes;
}

/* Whether the format is known and the size is that of a possible texture. */
bool buffer_shape_is_valid(const struct buffer_layout *layout);

/* A descriptor of new memory that can be shared; or -1, with errno set. */
int shared_memory_create(size_t size);

/* These return NULL, with errno set, on failure. */

/* Maps a file from `start`. The caller vouches for the layout. */
struct mapped_buffer *mapped_buffer_create(int file, uint64_t start,
                                           const struct buffer_layout *layout);
/* The same for a dma-buf. */
struct mapped_buffer *mapped_buffer_import(int dma_buf, const struct buffer_layout *layout);
/* Makes new shared memory. *file gets its descriptor, for the caller to close. */
struct mapped_buffer *mapped_buffer_allocate(enum pipe_format format, uint32_t width,
                                             uint32_t height, int *file);
/* Why the driver cannot use a file of the program's with this layout, or NULL if it can. */
const char *mapped_buffer_fault(int file, const struct buffer_layout *layout);

/* Brackets the CPU's reading and writing. The start waits for devices to finish with a dma-buf. */
void mapped_buffer_access(struct mapped_buffer *buffer, bool starts);

/* Makes *slot refer to `buffer` instead of what it held. Either may be NULL. */
void mapped_buffer_assign(struct mapped_buffer **slot, struct mapped_buffer *buffer);

enum row_order { TOP_ROW_FIRST, BOTTOM_ROW_FIRST };

/* The pixels as the driver takes them, with a reference that its `release` drops. Textures have
 * their top row first, and windows their bottom one. */
struct pipe_external_memory mapped_buffer_lend(struct mapped_buffer *buffer, enum row_order order);
