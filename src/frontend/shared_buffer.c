#include "shared_buffer.h"

#include <errno.h>

bool shared_buffer_wrap(struct mapped_buffer *buffer, struct st_image *image)
{
    const struct buffer_layout *layout = &buffer->layout;
    struct pipe_external_memory memory = mapped_buffer_lend(buffer, TOP_ROW_FIRST);
    if (st_image_import(layout->format, layout->width, layout->height, &memory, image) == ST_OK)
        return true;
    memory.release(memory.owner);
    return false;
}

enum st_status shared_buffer_import(int dma_buf, const struct buffer_layout *layout,
                                    struct st_image *image, const char **cause)
{
    *cause = "the width and height must be from 1 to GL_MAX_TEXTURE_SIZE";
    if (!buffer_shape_is_valid(layout))
        return ST_BAD_OBJECT;
    *cause = mapped_buffer_fault(dma_buf, layout);
    if (*cause)
        return ST_BAD_ACCESS;
    struct mapped_buffer *buffer = mapped_buffer_import(dma_buf, layout);
    if (!buffer && errno != ENOMEM) {
        *cause = "the dma-buf cannot be mapped for reading and writing; export it with DRM_RDWR";
        return ST_BAD_ACCESS;
    }
    bool wrapped = buffer && shared_buffer_wrap(buffer, image);
    mapped_buffer_assign(&buffer, NULL);
    *cause = "out of memory";
    return wrapped ? ST_OK : ST_NO_MEMORY;
}
