#include "mapped_buffer.h"

#include "u_file_limit.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/dma-buf.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

/* Filters read four rows past the last, and a little more: see the driver's resource.h. */
enum { SPARE_ROWS = 5, ROW_ALIGNMENT = 64 };

bool buffer_shape_is_valid(const struct buffer_layout *layout)
{
    return layout->format && layout->width && layout->height &&
           MAX(layout->width, layout->height) <= PIPE_MAX_TEXTURE_SIZE;
}

/* The last row need not be padded. */
static uint64_t used_bytes(const struct buffer_layout *layout)
{
    return layout->offset + (uint64_t)layout->stride * (layout->height - 1) +
           buffer_row_bytes(layout);
}

const char *mapped_buffer_fault(int file, const struct buffer_layout *layout)
{
    unsigned pixel_bytes = pipe_formats[layout->format].block_bytes;
    if (layout->stride < buffer_row_bytes(layout))
        return "the pitch is less than the length of a row";
    if (layout->stride % pixel_bytes || layout->offset % pixel_bytes)
        return "the pitch and the offset must be multiples of the size of a pixel";
    if ((uint64_t)layout->stride * (layout->height + SPARE_ROWS) > INT32_MAX)
        return "the image takes 2 GiB or more";
    off_t size = lseek(file, 0, SEEK_END);
    if (size < 0)
        return "the descriptor is not that of a dma-buf or a file";
    return used_bytes(layout) > (uint64_t)size ? "the image ends after its buffer" : NULL;
}

static void release(void *owner)
{
    struct mapped_buffer *buffer = owner;
    if (atomic_fetch_sub(&buffer->references, 1) != 1)
        return;
    if (buffer->reservation != MAP_FAILED)
        munmap(buffer->reservation, buffer->reserved_bytes);
    if (buffer->dma_buf >= 0)
        close(buffer->dma_buf);
    free(buffer);
}

struct mapped_buffer *mapped_buffer_create(int file, uint64_t start,
                                           const struct buffer_layout *layout)
{
    struct mapped_buffer *buffer = malloc(sizeof *buffer);
    if (!buffer)
        return NULL;
    size_t page = sysconf(_SC_PAGESIZE), size = used_bytes(layout);
    size_t reserved = size + (size_t)SPARE_ROWS * layout->stride + 2 * page;
    uint8_t *zeros = mmap(NULL, reserved, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    *buffer = (struct mapped_buffer){1, *layout, NULL, zeros, reserved, .dma_buf = -1};
    if (zeros == MAP_FAILED || mmap(zeros + page, size, PROT_READ | PROT_WRITE,
                                    MAP_SHARED | MAP_FIXED, file, (off_t)start) == MAP_FAILED) {
        int error = errno;
        release(buffer);
        errno = error;
        return NULL;
    }
    buffer->top = zeros + page + layout->offset;
    return buffer;
}

struct mapped_buffer *mapped_buffer_import(int dma_buf, const struct buffer_layout *layout)
{
    struct mapped_buffer *buffer = mapped_buffer_create(dma_buf, 0, layout);
    if (buffer && (buffer->dma_buf = fcntl(dma_buf, F_DUPFD_CLOEXEC, 0)) < 0) {
        release(buffer);
        errno = ENOMEM;
        return NULL;
    }
    return buffer;
}

/* A memfd in a dma-buf's place refuses the request, and needs none. */
void mapped_buffer_access(struct mapped_buffer *buffer, bool starts)
{
    struct dma_buf_sync request = {(starts ? DMA_BUF_SYNC_START : DMA_BUF_SYNC_END) |
                                   DMA_BUF_SYNC_RW};
    while (buffer->dma_buf >= 0 && ioctl(buffer->dma_buf, DMA_BUF_IOCTL_SYNC, &request) != 0 &&
           (errno == EINTR || errno == EAGAIN))
        continue;
}

int shared_memory_create(size_t size)
{
    int file = file_size_allowed(size) ? memfd_create("indium-window", MFD_CLOEXEC) : -1;
    if (file < 0 || ftruncate(file, (off_t)size) == 0)
        return file;
    close(file);
    return -1;
}

struct mapped_buffer *mapped_buffer_allocate(enum pipe_format format, uint32_t width,
                                             uint32_t height, int *file)
{
    struct buffer_layout layout = {format, width, height};
    layout.stride = ALIGN_UP(buffer_row_bytes(&layout), ROW_ALIGNMENT);
    *file = shared_memory_create((size_t)layout.stride * height);
    if (*file < 0)
        return NULL;
    struct mapped_buffer *buffer = mapped_buffer_create(*file, 0, &layout);
    if (!buffer)
        close(*file);
    return buffer;
}

void mapped_buffer_assign(struct mapped_buffer **slot, struct mapped_buffer *buffer)
{
    struct mapped_buffer *old = *slot;
    if (buffer)
        buffer->references++;
    *slot = buffer;
    if (old)
        release(old);
}

static void bracket_access(void *owner, bool starts)
{
    mapped_buffer_access(owner, starts);
}

struct pipe_external_memory mapped_buffer_lend(struct mapped_buffer *buffer, enum row_order order)
{
    struct pipe_external_memory memory = {buffer->top, (int32_t)buffer->layout.stride, buffer, NULL,
                                          release};
    if (buffer->dma_buf >= 0)
        memory.access = bracket_access;
    if (order == BOTTOM_ROW_FIRST) {
        memory.row0 = buffer->top + (size_t)memory.row_stride * (buffer->layout.height - 1);
        memory.row_stride = -memory.row_stride;
    }
    buffer->references++;
    return memory;
}
