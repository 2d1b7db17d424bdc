/* Buffer objects and their binding points.
 *
 * A buffer gets a new resource when its store is respecified, or is overwritten while queued draws
 * still read it. That, mapping and unmapping all advance st_shared.buffer_epoch, on which the next
 * draw of every sharing context sets ST_DIRTY_ARRAYS and ST_DIRTY_UNIFORM_BUFFERS. So draw state
 * may point at a buffer's resource without holding it. */
#pragma once

#include "core/base.h"
#include "shader_abi.h"

struct st_buffer_object {
    struct st_object object;
    struct pipe_resource *resource; /* NULL while `size` is 0 */
    GLsizeiptr size;
    GLsizeiptr defined_size; /* no byte from here on has been written, so none need be kept */
    GLenum usage;
    bool immutable;
    atomic_bool deleted; /* its name may now belong to another */
    GLbitfield storage_flags;

    void *map_pointer; /* NULL unless mapped */
    GLintptr map_offset;
    GLsizeiptr map_length;
    GLbitfield map_flags;
    GLenum map_access;
};

/* GL_ELEMENT_ARRAY_BUFFER belongs to the vertex array object. */
enum st_buffer_binding {
    ST_BINDING_ARRAY,
    ST_BINDING_PIXEL_PACK,
    ST_BINDING_PIXEL_UNPACK,
    ST_BINDING_COPY_READ,
    ST_BINDING_COPY_WRITE,
    ST_BINDING_TEXTURE,
    ST_BINDING_UNIFORM,
    ST_BINDING_TRANSFORM_FEEDBACK,
    ST_BINDING_COUNT,
};

enum { ST_UNIFORM_BUFFER_ALIGNMENT = 16 };

/* An indexed binding point. */
struct st_buffer_range {
    struct st_buffer_object *buffer;
    GLintptr offset;
    GLsizeiptr size; /* 0 for all of the buffer, whatever its size becomes */
};

struct st_buffer_bindings {
    struct st_buffer_object *targets[ST_BINDING_COUNT];
    struct st_buffer_range uniform[SHADER_MAX_UNIFORM_BUFFER_BINDINGS];
};

/* Whether a mapping forbids commands to use the buffer. */
static inline bool st_buffer_is_locked(const struct st_buffer_object *buffer)
{
    return buffer->map_pointer && !(buffer->map_flags & GL_MAP_PERSISTENT_BIT);
}

/* The bytes of the range that are inside its buffer; 0 if it has none. */
static inline uint32_t st_buffer_range_size(const struct st_buffer_range *range)
{
    if (!range->buffer || range->offset >= range->buffer->size)
        return 0;
    GLsizeiptr rest = range->buffer->size - range->offset;
    return range->size ? MIN(range->size, rest) : rest;
}

/* The store, once queued work lets the caller read or write it (a mask of enum pipe_access).
 * NULL if it is empty. */
uint8_t *st_buffer_bytes(struct st_context *ctx, struct st_buffer_object *buffer, unsigned access);

/* The rest is for this folder alone. */

/* The buffer that a command's `target` names. NULL after raising the error. */
struct st_buffer_object *buffer_for_target(struct st_context *ctx, GLenum target);
/* Tells every sharing context that a store or a mapping has changed. */
void buffer_announce_change(struct st_context *ctx);
/* Like st_buffer_bytes, for a caller that will write inside the range, and with `discard` does not
 * care what the range held. It takes a new resource if that is cheaper than waiting. */
uint8_t *buffer_bytes_to_write(struct st_context *ctx, struct st_buffer_object *buffer,
                               GLintptr offset, GLsizeiptr size, bool discard);
/* Checks that the range lies inside the buffer. False after raising the error. */
bool buffer_check_range(struct st_context *ctx, const struct st_buffer_object *buffer,
                        GLintptr offset, GLsizeiptr size);
/* False after raising the error. */
bool buffer_check_unmapped(struct st_context *ctx, const struct st_buffer_object *buffer);
void buffer_forget_mapping(struct st_context *ctx, struct st_buffer_object *buffer);
/* Ends the bindings of `buffer` in the context and its bound containers; for NULL, ends all the
 * context's own. */
void buffer_unbind(struct st_context *ctx, const struct st_buffer_object *buffer);
