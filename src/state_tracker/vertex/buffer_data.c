/* The commands that specify, write, read, copy and invalidate the contents of buffer objects. */
#include "vertex/buffer_private.h"

enum {
    STORAGE_FLAGS = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT |
                    GL_MAP_COHERENT_BIT | GL_DYNAMIC_STORAGE_BIT | GL_CLIENT_STORAGE_BIT,
    MUTABLE_FLAGS = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_DYNAMIC_STORAGE_BIT,
};

bool buffer_check_range(struct st_context *ctx, const struct st_buffer_object *buffer,
                        GLintptr offset, GLsizeiptr size)
{
    if (!buffer)
        return false;
    GLsizeiptr total = buffer->size;
    if (offset >= 0 && size >= 0 && offset <= total && size <= total - offset)
        return true;
    st_error(ctx, GL_INVALID_VALUE, "%ld bytes at offset %ld are not inside the %ld of buffer %u",
             (long)size, (long)offset, (long)total, buffer->object.name);
    return false;
}

bool buffer_check_writable(struct st_context *ctx, struct st_buffer_object *buffer, GLintptr offset,
                           GLsizeiptr size)
{
    if (!buffer_check_range(ctx, buffer, offset, size))
        return false;
    if (!st_buffer_is_locked(buffer))
        return true;
    struct st_buffer_mapping mapping = buffer_mapping(buffer);
    if (offset >= mapping.offset + mapping.length || mapping.offset >= offset + size)
        return true;
    st_error(ctx, GL_INVALID_OPERATION, "that part of buffer %u is mapped", buffer->object.name);
    return false;
}

/* Unlike writing, reading and copying are refused if any part is mapped. */
static bool check_whole_access(struct st_context *ctx, const struct st_buffer_object *buffer,
                               GLintptr offset, GLsizeiptr size)
{
    return buffer_check_range(ctx, buffer, offset, size) && buffer_check_unmapped(ctx, buffer);
}

static bool specify(struct st_context *ctx, struct st_buffer_object *buffer, GLsizeiptr size,
                    const void *data, GLenum usage, GLbitfield flags)
{
    if (buffer->immutable) {
        st_error(ctx, GL_INVALID_OPERATION, "buffer %u has an immutable store",
                 buffer->object.name);
        return false;
    }
    if (!buffer_specify(ctx, buffer, size, data)) {
        st_error_memory(ctx);
        return false;
    }
    if (st_buffer_is_locked(buffer))
        buffer_end_mapping(ctx, buffer);
    atomic_store_explicit(&buffer->usage, usage, memory_order_relaxed);
    atomic_store_explicit(&buffer->map_access, GL_READ_WRITE, memory_order_relaxed);
    atomic_store_explicit(&buffer->storage_flags, flags, memory_order_relaxed);
    return true;
}

static bool usage_exists(const struct st_context *ctx, GLenum usage)
{
    switch (usage) {
    case GL_STREAM_DRAW:
    case GL_STATIC_DRAW:
    case GL_DYNAMIC_DRAW:
        return true;
    case GL_STREAM_READ:
    case GL_STATIC_READ:
    case GL_DYNAMIC_READ:
    case GL_STREAM_COPY:
    case GL_STATIC_COPY:
    case GL_DYNAMIC_COPY:
        return st_version_at_least(ctx, 15, 30);
    default:
        return false;
    }
}

static void specify_mutable(struct st_context *ctx, struct st_buffer_object *buffer,
                            GLsizeiptr size, const void *data, GLenum usage)
{
    if (!buffer)
        return;
    if (size < 0)
        st_error(ctx, GL_INVALID_VALUE, "size %ld is negative", (long)size);
    else if (!usage_exists(ctx, usage))
        st_error_enum(ctx, "usage", usage);
    else
        specify(ctx, buffer, size, data, usage, MUTABLE_FLAGS);
}

void gl_BufferData(struct st_context *ctx, GLenum target, GLsizeiptr size, const void *data,
                   GLenum usage)
{
    specify_mutable(ctx, buffer_for_target(ctx, target), size, data, usage);
}

void gl_NamedBufferData(struct st_context *ctx, GLuint buffer, GLsizeiptr size, const void *data,
                        GLenum usage)
{
    specify_mutable(ctx, buffer_named(ctx, buffer), size, data, usage);
}

static void specify_immutable(struct st_context *ctx, struct st_buffer_object *buffer,
                              GLsizeiptr size, const void *data, GLbitfield flags)
{
    if (!buffer)
        return;
    if (size <= 0)
        st_error(ctx, GL_INVALID_VALUE, "size %ld is not positive", (long)size);
    else if (flags & ~STORAGE_FLAGS)
        st_error(ctx, GL_INVALID_VALUE, "flags 0x%x mean nothing", flags & ~STORAGE_FLAGS);
    else if (flags & GL_MAP_PERSISTENT_BIT && !(flags & (GL_MAP_READ_BIT | GL_MAP_WRITE_BIT)))
        st_error(ctx, GL_INVALID_VALUE, "a persistent store must be readable or writable");
    else if (flags & GL_MAP_COHERENT_BIT && !(flags & GL_MAP_PERSISTENT_BIT))
        st_error(ctx, GL_INVALID_VALUE, "a coherent store must be persistent");
    else if (specify(ctx, buffer, size, data, GL_DYNAMIC_DRAW, flags))
        buffer->immutable = true;
}

void gl_BufferStorage(struct st_context *ctx, GLenum target, GLsizeiptr size, const void *data,
                      GLbitfield flags)
{
    specify_immutable(ctx, buffer_for_target(ctx, target), size, data, flags);
}

void gl_NamedBufferStorage(struct st_context *ctx, GLuint buffer, GLsizeiptr size, const void *data,
                           GLbitfield flags)
{
    specify_immutable(ctx, buffer_named(ctx, buffer), size, data, flags);
}

static void write_range(struct st_context *ctx, struct st_buffer_object *buffer, GLintptr offset,
                        GLsizeiptr size, const void *data)
{
    if (!buffer_check_writable(ctx, buffer, offset, size))
        return;
    if (buffer->immutable && !(buffer->storage_flags & GL_DYNAMIC_STORAGE_BIT)) {
        st_error(ctx, GL_INVALID_OPERATION, "buffer %u lacks GL_DYNAMIC_STORAGE_BIT",
                 buffer->object.name);
        return;
    }
    uint8_t *bytes = size && data ? st_buffer_access(ctx, buffer, offset, size, PIPE_WRITE) : NULL;
    if (bytes)
        memmove(bytes, data, size);
}

void gl_BufferSubData(struct st_context *ctx, GLenum target, GLintptr offset, GLsizeiptr size,
                      const void *data)
{
    write_range(ctx, buffer_for_target(ctx, target), offset, size, data);
}

void gl_NamedBufferSubData(struct st_context *ctx, GLuint buffer, GLintptr offset, GLsizeiptr size,
                           const void *data)
{
    write_range(ctx, buffer_named(ctx, buffer), offset, size, data);
}

static void read_range(struct st_context *ctx, struct st_buffer_object *buffer, GLintptr offset,
                       GLsizeiptr size, void *data)
{
    if (!check_whole_access(ctx, buffer, offset, size) || !size || !data)
        return;
    const uint8_t *bytes = st_buffer_access(ctx, buffer, offset, size, PIPE_READ);
    if (bytes)
        memmove(data, bytes, size);
}

void gl_GetBufferSubData(struct st_context *ctx, GLenum target, GLintptr offset, GLsizeiptr size,
                         void *data)
{
    read_range(ctx, buffer_for_target(ctx, target), offset, size, data);
}

void gl_GetNamedBufferSubData(struct st_context *ctx, GLuint buffer, GLintptr offset,
                              GLsizeiptr size, void *data)
{
    read_range(ctx, buffer_named(ctx, buffer), offset, size, data);
}

static void copy_range(struct st_context *ctx, struct st_buffer_object *source,
                       struct st_buffer_object *destination, GLintptr read_offset,
                       GLintptr write_offset, GLsizeiptr size)
{
    if (!destination || !check_whole_access(ctx, source, read_offset, size) ||
        !check_whole_access(ctx, destination, write_offset, size) || !size)
        return;
    if (source == destination && read_offset < write_offset + size &&
        write_offset < read_offset + size) {
        st_error(ctx, GL_INVALID_VALUE, "the two ranges overlap");
        return;
    }
    const uint8_t *from = st_buffer_access(ctx, source, read_offset, size, PIPE_READ);
    uint8_t *to = from ? st_buffer_access(ctx, destination, write_offset, size, PIPE_WRITE) : NULL;
    if (to)
        memcpy(to, from, size);
}

void gl_CopyBufferSubData(struct st_context *ctx, GLenum readTarget, GLenum writeTarget,
                          GLintptr readOffset, GLintptr writeOffset, GLsizeiptr size)
{
    struct st_buffer_object *source = buffer_for_target(ctx, readTarget);
    copy_range(ctx, source, source ? buffer_for_target(ctx, writeTarget) : NULL, readOffset,
               writeOffset, size);
}

void gl_CopyNamedBufferSubData(struct st_context *ctx, GLuint readBuffer, GLuint writeBuffer,
                               GLintptr readOffset, GLintptr writeOffset, GLsizeiptr size)
{
    struct st_buffer_object *source = buffer_named(ctx, readBuffer);
    copy_range(ctx, source, source ? buffer_named(ctx, writeBuffer) : NULL, readOffset, writeOffset,
               size);
}

/* The bytes stay as they are, but an unsynchronized mapping may now overwrite them. */
static void invalidate(struct st_context *ctx, struct st_buffer_object *buffer, GLintptr offset,
                       GLsizeiptr size)
{
    if (buffer_check_writable(ctx, buffer, offset, size) && size)
        buffer_abandon_contents(ctx, buffer);
}

void gl_InvalidateBufferSubData(struct st_context *ctx, GLuint buffer, GLintptr offset,
                                GLsizeiptr length)
{
    invalidate(ctx, buffer_named_or(ctx, buffer, GL_INVALID_VALUE), offset, length);
}

void gl_InvalidateBufferData(struct st_context *ctx, GLuint buffer)
{
    struct st_buffer_object *object = buffer_named_or(ctx, buffer, GL_INVALID_VALUE);
    invalidate(ctx, object, 0, object ? object->size : 0);
}
