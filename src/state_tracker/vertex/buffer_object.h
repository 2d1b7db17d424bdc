/* Buffer objects and their binding points.
 *
 * A buffer's bytes are one resource, its store, which is replaced only when its size changes. So
 * contexts that write separate ranges lose nothing, and no content depends on what is queued.
 *
 * Another thread may replace the store at any moment. Whoever uses it holds a reference of its own,
 * through st_buffer_hold, and takes its bounds from that resource; `size` serves only to raise
 * errors. Replacing, orphaning, mapping and unmapping advance st_shared.buffer_epoch, on which the
 * next draw of every sharing context takes hold again. */
#pragma once

#include "core/base.h"
#include "shader_abi.h"
#include "u_span_set.h"

struct st_buffer_mapping {
    void *pointer; /* NULL unless mapped */
    GLintptr offset;
    GLsizeiptr length;
    GLbitfield flags;
};

struct st_buffer_object {
    struct st_object object;
    /* Held to change the store, and to use what is not atomic. Nothing else is locked under it. */
    pthread_mutex_t lock;
    struct pipe_resource *_Atomic store; /* NULL while `size` is 0 */
    _Atomic GLsizeiptr size;
    /* The store was respecified without data, and `written` has yet to be set to zeros. */
    atomic_bool orphaned;
    atomic_bool written_anywhere; /* by draws; `written` is then of no account */
    atomic_bool locked;           /* by a mapping that is not persistent */
    atomic_bool deleted;          /* its name may now belong to another */
    atomic_bool immutable;
    _Atomic GLbitfield storage_flags;
    _Atomic GLenum usage, map_access;
    struct st_buffer_mapping mapping;
    struct span_set written; /* all other bytes are zeros */
};

/* GL_ELEMENT_ARRAY_BUFFER belongs to the vertex array object. */
enum st_buffer_binding {
    ST_BINDING_ARRAY,
    ST_BINDING_UNIFORM,
    ST_BINDING_PIXEL_PACK,
    ST_BINDING_PIXEL_UNPACK,
    ST_BINDING_COPY_READ,
    ST_BINDING_COPY_WRITE,
    ST_BINDING_TEXTURE,
    ST_BINDING_TRANSFORM_FEEDBACK,
    ST_BINDING_SHADER_STORAGE,
    ST_BINDING_ATOMIC_COUNTER,
    ST_BINDING_DRAW_INDIRECT,
    ST_BINDING_DISPATCH_INDIRECT,
    ST_BINDING_PARAMETER,
    ST_BINDING_QUERY,
    ST_BINDING_COUNT,
};

enum { ST_UNIFORM_BUFFER_ALIGNMENT = 16, ST_STORAGE_BUFFER_ALIGNMENT = 16 };

/* An indexed binding point. */
struct st_buffer_range {
    struct st_buffer_object *buffer;
    struct pipe_resource *resource; /* a reference to its store, as of buffer_notice_changes */
    GLintptr offset;
    GLsizeiptr size; /* 0 for all of the buffer, whatever its size becomes */
};

struct st_buffer_bindings {
    struct st_buffer_object *targets[ST_BINDING_COUNT];
    uint64_t epoch;                        /* the last that was noticed */
    bool sampled;                          /* the context has drawn with a buffer texture */
    uint8_t ranges_used[ST_BINDING_COUNT]; /* no higher index was ever bound */
    struct st_buffer_range uniform[SHADER_MAX_UNIFORM_BUFFER_BINDINGS];
    struct st_buffer_range storage[SHADER_MAX_STORAGE_BUFFER_BINDINGS];
    struct st_buffer_range counters[SHADER_MAX_COUNTER_BUFFER_BINDINGS];

    /* References that last at least as long as the command that took them. */
    struct pipe_resource *read, *written;
    struct st_buffer_object *named[2];
    size_t replaced_bytes; /* of stores that unbound containers may still hold */
};

/* Steps of st_shared.buffer_epoch. */
#define ST_BUFFER_MAPPING_CHANGED UINT64_C(1)
#define ST_BUFFER_STORE_CHANGED BIT64(32)

/* Whether a mapping forbids commands to use the buffer. */
static inline bool st_buffer_is_locked(const struct st_buffer_object *buffer)
{
    return atomic_load_explicit(&buffer->locked, memory_order_relaxed);
}

static inline GLuint st_buffer_name(const struct st_buffer_object *buffer)
{
    return buffer ? buffer->object.name : 0;
}

/* The bytes of the range that are inside its resource; 0 if it has none. */
static inline uint32_t st_buffer_range_size(const struct st_buffer_range *range)
{
    if (!range->resource || (size_t)range->offset >= range->resource->size)
        return 0;
    GLsizeiptr rest = range->resource->size - range->offset;
    return range->size ? MIN(range->size, rest) : rest;
}

void buffer_hold_slowly(struct st_context *ctx, struct st_buffer_object *buffer,
                        struct pipe_resource **held);

/* Makes `*held` a reference to the buffer's store, and returns it. NULL if there is no buffer, or
 * it is empty. */
static inline struct pipe_resource *
st_buffer_hold(struct st_context *ctx, struct st_buffer_object *buffer, struct pipe_resource **held)
{
    if (buffer ? buffer->store != *held || buffer->orphaned : *held != NULL)
        buffer_hold_slowly(ctx, buffer, held);
    return *held;
}

/* The same, for a draw or a dispatch that may write to it. */
struct pipe_resource *st_buffer_hold_for_writing(struct st_context *ctx,
                                                 struct st_buffer_object *buffer,
                                                 struct pipe_resource **held);

/* Every draw and dispatch starts with this, unless the epoch is the one noticed and no range is
 * dirty. It sets the dirty bits that changes to buffers call for, and brings the `resource` of each
 * bound range up to date. ST_DIRTY_UNIFORM_BUFFERS stands for storage and counter ranges too. */
void buffer_notice_changes(struct st_context *ctx, uint64_t epoch);

/* A range of bytes, to read or write (a mask of enum pipe_access) until the command ends or asks
 * for the same access again. NULL if they are not all there. */
uint8_t *st_buffer_access(struct st_context *ctx, struct st_buffer_object *buffer, size_t offset,
                          size_t size, unsigned access);

/* Look-up. Each returns NULL after raising the error, and every operation accepts that. */

/* The buffer that is bound to a target. */
struct st_buffer_object *buffer_for_target(struct st_context *ctx, GLenum target);
/* The same, with another error than GL_INVALID_OPERATION if there is none. */
struct st_buffer_object *buffer_for_target_or(struct st_context *ctx, GLenum target, GLenum error);
/* An existing buffer, which stays alive until the next but one is looked up by name. */
struct st_buffer_object *buffer_named(struct st_context *ctx, GLuint name);
struct st_buffer_object *buffer_named_or(struct st_context *ctx, GLuint name, GLenum error);

/* Each is false after raising the error. */
bool buffer_check_range(struct st_context *ctx, const struct st_buffer_object *buffer,
                        GLintptr offset, GLsizeiptr size);
bool buffer_check_unmapped(struct st_context *ctx, const struct st_buffer_object *buffer);
/* The range is inside the buffer, and no part of it is mapped. */
bool buffer_check_writable(struct st_context *ctx, struct st_buffer_object *buffer, GLintptr offset,
                           GLsizeiptr size);
