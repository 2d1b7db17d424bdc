/* Images whose pixels stay in a dma-buf or a dumb buffer: nothing is copied either way. */
#pragma once

#include "mapped_buffer.h"
#include "st_api.h"

/* The image gets its own reference to the buffer. False when memory runs out. */
bool shared_buffer_wrap(struct mapped_buffer *buffer, struct st_image *image);
/* Imports a dma-buf, which stays the caller's. The format must be one of fourcc.h. ST_BAD_OBJECT
 * means an impossible size, and ST_BAD_ACCESS an unusable file or layout; *cause says more. */
enum st_status shared_buffer_import(int dma_buf, const struct buffer_layout *layout,
                                    struct st_image *image, const char **cause);
