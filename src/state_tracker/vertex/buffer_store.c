/* The stores of buffer objects: making, writing, reading and copying them. */
#include "core/context.h"

/* Up to here, copying a store costs less than finishing the draws that read it. */
enum { MAX_COPIED_BYTES = 128 << 10 };

enum {
    STORAGE_FLAGS = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT |
                    GL_MAP_COHERENT_BIT | GL_DYNAMIC_STORAGE_BIT | GL_CLIENT_STORAGE_BIT,
    MUTABLE_FLAGS = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_DYNAMIC_STORAGE_BIT,
};

void buffer_announce_change(struct st_context *ctx)
{
    atomic_fetch_add_explicit(&ctx->shared->buffer_epoch, 1, memory_order_release);
}

/* Takes over the caller's reference. */
static void replace_resource(struct st_context *ctx, struct st_buffer_object *buffer,
                             struct pipe_resource *resource)
{
    SWAP(buffer->resource, resource);
    buffer_announce_change(ctx);
    ctx->dirty |= ST_DIRTY_TEXTURES;
    pipe_resource_assign(&resource, NULL);
}

static bool is_busy(struct st_context *ctx, const struct st_buffer_object *buffer)
{
    return buffer->resource && ctx->pipe->resource_busy(ctx->pipe, buffer->resource, PIPE_WRITE);
}

uint8_t *st_buffer_bytes(struct st_context *ctx, struct st_buffer_object *buffer, unsigned access)
{
    if (!buffer->resource)
        return NULL;
    ctx->pipe->sync_resource(ctx->pipe, buffer->resource, access, "buffer access");
    if (access & PIPE_WRITE)
        buffer->defined_size = buffer->size;
    return buffer->resource->data;
}

uint8_t *buffer_bytes_to_write(struct st_context *ctx, struct st_buffer_object *buffer,
                               GLintptr offset, GLsizeiptr size, bool discard)
{
    GLsizeiptr defined = buffer->defined_size;
    buffer->defined_size = MAX(defined, offset + size);
    if (offset >= defined || !is_busy(ctx, buffer))
        return buffer->resource->data;

    size_t kept = discard && offset == 0 && size >= defined ? 0 : defined;
    bool worth_replacing = !buffer->map_pointer && (!kept || buffer->size <= MAX_COPIED_BYTES);
    struct pipe_resource *fresh = worth_replacing ? pipe_buffer_create(buffer->size) : NULL;
    if (!fresh) {
        ctx->pipe->sync_resource(ctx->pipe, buffer->resource, PIPE_WRITE, "buffer update");
        return buffer->resource->data;
    }
    if (kept)
        memcpy(fresh->data, st_buffer_bytes(ctx, buffer, PIPE_READ), kept);
    replace_resource(ctx, buffer, fresh);
    return fresh->data;
}

bool buffer_check_range(struct st_context *ctx, const struct st_buffer_object *buffer,
                        GLintptr offset, GLsizeiptr size)
{
    if (offset >= 0 && size >= 0 && offset <= buffer->size && size <= buffer->size - offset)
        return true;
    st_error(ctx, GL_INVALID_VALUE, "%ld bytes at offset %ld are not inside the %ld of buffer %u",
             (long)size, (long)offset, (long)buffer->size, buffer->object.name);
    return false;
}

static bool check_access(struct st_context *ctx, const struct st_buffer_object *buffer,
                         GLintptr offset, GLsizeiptr size)
{
    if (!buffer || !buffer_check_range(ctx, buffer, offset, size))
        return false;
    if (st_buffer_is_locked(buffer) && offset < buffer->map_offset + buffer->map_length &&
        buffer->map_offset < offset + size) {
        st_error(ctx, GL_INVALID_OPERATION, "that part of buffer %u is mapped",
                 buffer->object.name);
        return false;
    }
    return true;
}

static bool specify_store(struct st_context *ctx, struct st_buffer_object *buffer, GLsizeiptr size,
                          const void *data)
{
    if (buffer->immutable) {
        st_error(ctx, GL_INVALID_OPERATION, "buffer %u has an immutable store",
                 buffer->object.name);
        return false;
    }
    /* `data` may point into a mapping of the old store. */
    if (size != buffer->size || is_busy(ctx, buffer)) {
        struct pipe_resource *resource = size ? pipe_buffer_create(size) : NULL;
        if (size && !resource) {
            st_error_memory(ctx);
            return false;
        }
        if (size && data)
            memcpy(resource->data, data, size);
        replace_resource(ctx, buffer, resource);
    } else if (size && data) {
        memmove(buffer->resource->data, data, size);
    }
    buffer_forget_mapping(ctx, buffer);
    buffer->size = size;
    buffer->defined_size = data ? size : 0;
    buffer->map_access = GL_READ_WRITE;
    return true;
}

static bool usage_exists(const struct st_context *ctx, GLenum usage)
{
    if (usage == GL_STREAM_DRAW || usage == GL_STATIC_DRAW || usage == GL_DYNAMIC_DRAW)
        return true;
    return st_version_at_least(ctx, 15, 30) && usage >= GL_STREAM_DRAW &&
           usage <= GL_DYNAMIC_COPY && usage % 4 != 3;
}

void gl_BufferData(struct st_context *ctx, GLenum target, GLsizeiptr size, const void *data,
                   GLenum usage)
{
    struct st_buffer_object *buffer = buffer_for_target(ctx, target);
    if (!buffer)
        return;
    if (size < 0) {
        st_error(ctx, GL_INVALID_VALUE, "size %ld is negative", (long)size);
    } else if (!usage_exists(ctx, usage)) {
        st_error_enum(ctx, "usage", usage);
    } else if (specify_store(ctx, buffer, size, data)) {
        buffer->usage = usage;
        buffer->storage_flags = MUTABLE_FLAGS;
    }
}

void gl_BufferStorage(struct st_context *ctx, GLenum target, GLsizeiptr size, const void *data,
                      GLbitfield flags)
{
    struct st_buffer_object *buffer = buffer_for_target(ctx, target);
    if (!buffer)
        return;
    if (size <= 0) {
        st_error(ctx, GL_INVALID_VALUE, "size %ld is not positive", (long)size);
    } else if (flags & ~STORAGE_FLAGS) {
        st_error(ctx, GL_INVALID_VALUE, "flags 0x%x mean nothing", flags & ~STORAGE_FLAGS);
    } else if (flags & GL_MAP_PERSISTENT_BIT && !(flags & (GL_MAP_READ_BIT | GL_MAP_WRITE_BIT))) {
        st_error(ctx, GL_INVALID_VALUE, "a persistent store must be readable or writable");
    } else if (flags & GL_MAP_COHERENT_BIT && !(flags & GL_MAP_PERSISTENT_BIT)) {
        st_error(ctx, GL_INVALID_VALUE, "a coherent store must be persistent");
    } else if (specify_store(ctx, buffer, size, data)) {
        buffer->usage = GL_DYNAMIC_DRAW;
        buffer->storage_flags = flags;
        buffer->immutable = true;
    }
}

void gl_BufferSubData(struct st_context *ctx, GLenum target, GLintptr offset, GLsizeiptr size,
                      const void *data)
{
    struct st_buffer_object *buffer = buffer_for_target(ctx, target);
    if (!check_access(ctx, buffer, offset, size))
        return;
    if (buffer->immutable && !(buffer->storage_flags & GL_DYNAMIC_STORAGE_BIT))
        st_error(ctx, GL_INVALID_OPERATION, "buffer %u lacks GL_DYNAMIC_STORAGE_BIT",
                 buffer->object.name);
    else if (size && data)
        memmove(buffer_bytes_to_write(ctx, buffer, offset, size, true) + offset, data, size);
}

/* Unlike writing, reading and copying are refused if any part is mapped. */
static bool check_whole_access(struct st_context *ctx, const struct st_buffer_object *buffer,
                               GLintptr offset, GLsizeiptr size)
{
    return buffer && buffer_check_range(ctx, buffer, offset, size) &&
           buffer_check_unmapped(ctx, buffer);
}

void gl_GetBufferSubData(struct st_context *ctx, GLenum target, GLintptr offset, GLsizeiptr size,
                         void *data)
{
    struct st_buffer_object *buffer = buffer_for_target(ctx, target);
    if (check_whole_access(ctx, buffer, offset, size) && size && data)
        memmove(data, st_buffer_bytes(ctx, buffer, PIPE_READ) + offset, size);
}

void gl_CopyBufferSubData(struct st_context *ctx, GLenum readTarget, GLenum writeTarget,
                          GLintptr readOffset, GLintptr writeOffset, GLsizeiptr size)
{
    struct st_buffer_object *source = buffer_for_target(ctx, readTarget);
    struct st_buffer_object *destination = source ? buffer_for_target(ctx, writeTarget) : NULL;
    if (!destination || !check_whole_access(ctx, source, readOffset, size) ||
        !check_whole_access(ctx, destination, writeOffset, size))
        return;
    if (source == destination && readOffset < writeOffset + size &&
        writeOffset < readOffset + size) {
        st_error(ctx, GL_INVALID_VALUE, "the two ranges overlap");
    } else if (size) {
        uint8_t *to =
            buffer_bytes_to_write(ctx, destination, writeOffset, size, source != destination);
        memcpy(to + writeOffset, st_buffer_bytes(ctx, source, PIPE_READ) + readOffset, size);
    }
}

/* With a reference; NULL after raising the error. */
static struct st_buffer_object *acquire(struct st_context *ctx, GLuint name)
{
    struct st_buffer_object *buffer = st_names_acquire(&ctx->shared->buffers, name);
    if (!buffer)
        st_error(ctx, GL_INVALID_VALUE, "%u is not a buffer object", name);
    return buffer;
}

static void invalidate(struct st_context *ctx, struct st_buffer_object *buffer, GLintptr offset,
                       GLsizeiptr size)
{
    if (!check_access(ctx, buffer, offset, size) || size < buffer->size || buffer->map_pointer)
        return;
    struct pipe_resource *fresh = is_busy(ctx, buffer) ? pipe_buffer_create(size) : NULL;
    if (fresh) {
        replace_resource(ctx, buffer, fresh);
        buffer->defined_size = 0;
    }
}

void gl_InvalidateBufferSubData(struct st_context *ctx, GLuint buffer, GLintptr offset,
                                GLsizeiptr length)
{
    struct st_buffer_object *object = acquire(ctx, buffer);
    invalidate(ctx, object, offset, length);
    st_release(object);
}

void gl_InvalidateBufferData(struct st_context *ctx, GLuint buffer)
{
    struct st_buffer_object *object = acquire(ctx, buffer);
    if (object)
        invalidate(ctx, object, 0, object->size);
    st_release(object);
}
