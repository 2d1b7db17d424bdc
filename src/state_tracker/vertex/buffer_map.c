/* Mapping buffer objects, and the queries of their state. A mapping is the store itself. */
#include "core/context.h"

enum {
    READ_OR_WRITE = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT,
    INVALIDATION = GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT,
    PERSISTENCE = GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT,
    RANGE_FLAGS =
        READ_OR_WRITE | INVALIDATION | GL_MAP_FLUSH_EXPLICIT_BIT | GL_MAP_UNSYNCHRONIZED_BIT,
};

bool buffer_check_unmapped(struct st_context *ctx, const struct st_buffer_object *buffer)
{
    if (!st_buffer_is_locked(buffer))
        return true;
    st_error(ctx, GL_INVALID_OPERATION, "buffer %u is mapped", buffer->object.name);
    return false;
}

void buffer_forget_mapping(struct st_context *ctx, struct st_buffer_object *buffer)
{
    if (!buffer->map_pointer)
        return;
    buffer->map_pointer = NULL;
    buffer->map_offset = buffer->map_length = buffer->map_flags = 0;
    buffer_announce_change(ctx);
}

static const char *mapping_fault(const struct st_buffer_object *buffer, GLsizeiptr length,
                                 GLbitfield flags)
{
    if (buffer->map_pointer)
        return "the buffer is already mapped";
    if (!length)
        return "the range is empty";
    if (!(flags & READ_OR_WRITE))
        return "the mapping is neither for reading nor for writing";
    if (flags & GL_MAP_READ_BIT && flags & (INVALIDATION | GL_MAP_UNSYNCHRONIZED_BIT))
        return "a mapping for reading cannot invalidate or be unsynchronized";
    if (flags & GL_MAP_FLUSH_EXPLICIT_BIT && !(flags & GL_MAP_WRITE_BIT))
        return "only a mapping for writing can be flushed";
    if (flags & (READ_OR_WRITE | PERSISTENCE) & ~buffer->storage_flags)
        return "the buffer's storage flags do not allow this access";
    return NULL;
}

static uint8_t *bytes_to_map(struct st_context *ctx, struct st_buffer_object *buffer,
                             GLintptr offset, GLsizeiptr length, GLbitfield flags)
{
    if (flags & GL_MAP_INVALIDATE_BUFFER_BIT)
        return buffer_bytes_to_write(ctx, buffer, 0, buffer->size, true);
    if (flags & GL_MAP_UNSYNCHRONIZED_BIT) {
        buffer->defined_size = MAX(buffer->defined_size, offset + length);
        return buffer->resource->data;
    }
    if (flags & GL_MAP_WRITE_BIT)
        return buffer_bytes_to_write(ctx, buffer, offset, length, flags & INVALIDATION);
    return st_buffer_bytes(ctx, buffer, PIPE_READ);
}

static void *map_range(struct st_context *ctx, struct st_buffer_object *buffer, GLintptr offset,
                       GLsizeiptr length, GLbitfield flags)
{
    static const GLenum accesses[] = {GL_NONE, GL_READ_ONLY, GL_WRITE_ONLY, GL_READ_WRITE};
    const char *fault = mapping_fault(buffer, length, flags);
    if (fault) {
        st_error(ctx, GL_INVALID_OPERATION, "%s", fault);
        return NULL;
    }
    buffer->map_pointer = bytes_to_map(ctx, buffer, offset, length, flags) + offset;
    buffer->map_offset = offset;
    buffer->map_length = length;
    buffer->map_flags = flags;
    buffer->map_access = accesses[flags & READ_OR_WRITE];
    buffer_announce_change(ctx);
    return buffer->map_pointer;
}

void *gl_MapBufferRange(struct st_context *ctx, GLenum target, GLintptr offset, GLsizeiptr length,
                        GLbitfield access)
{
    struct st_buffer_object *buffer = buffer_for_target(ctx, target);
    if (!buffer || !buffer_check_range(ctx, buffer, offset, length))
        return NULL;
    GLbitfield unknown =
        access & ~(RANGE_FLAGS | (ST_HAS(ctx, ARB_buffer_storage) ? PERSISTENCE : 0));
    if (unknown) {
        st_error(ctx, GL_INVALID_VALUE, "access bits 0x%x mean nothing", unknown);
        return NULL;
    }
    return map_range(ctx, buffer, offset, length, access);
}

void *gl_MapBuffer(struct st_context *ctx, GLenum target, GLenum access)
{
    if (access != GL_WRITE_ONLY &&
        (st_is_es(ctx) || (access != GL_READ_ONLY && access != GL_READ_WRITE))) {
        st_error_enum(ctx, "access", access);
        return NULL;
    }
    GLbitfield flags = (access != GL_WRITE_ONLY ? GL_MAP_READ_BIT : 0) |
                       (access != GL_READ_ONLY ? GL_MAP_WRITE_BIT : 0);
    struct st_buffer_object *buffer = buffer_for_target(ctx, target);
    return buffer ? map_range(ctx, buffer, 0, buffer->size, flags) : NULL;
}

static struct st_buffer_object *mapped_buffer(struct st_context *ctx, GLenum target)
{
    struct st_buffer_object *buffer = buffer_for_target(ctx, target);
    if (!buffer || buffer->map_pointer)
        return buffer;
    st_error(ctx, GL_INVALID_OPERATION, "buffer %u is not mapped", buffer->object.name);
    return NULL;
}

GLboolean gl_UnmapBuffer(struct st_context *ctx, GLenum target)
{
    struct st_buffer_object *buffer = mapped_buffer(ctx, target);
    if (buffer)
        buffer_forget_mapping(ctx, buffer);
    return buffer != NULL;
}

void gl_FlushMappedBufferRange(struct st_context *ctx, GLenum target, GLintptr offset,
                               GLsizeiptr length)
{
    const struct st_buffer_object *buffer = mapped_buffer(ctx, target);
    if (!buffer)
        return;
    if (!(buffer->map_flags & GL_MAP_FLUSH_EXPLICIT_BIT))
        st_error(ctx, GL_INVALID_OPERATION, "the mapping lacks GL_MAP_FLUSH_EXPLICIT_BIT");
    else if (offset < 0 || length < 0 || offset > buffer->map_length - length)
        st_error(ctx, GL_INVALID_VALUE, "%ld bytes at offset %ld are not inside the mapping",
                 (long)length, (long)offset);
}

void gl_GetBufferPointerv(struct st_context *ctx, GLenum target, GLenum pname, void **params)
{
    if (pname != GL_BUFFER_MAP_POINTER) {
        st_error_enum(ctx, "buffer pointer", pname);
        return;
    }
    const struct st_buffer_object *buffer = buffer_for_target(ctx, target);
    if (buffer)
        *params = buffer->map_pointer;
}

static bool get_parameter(struct st_context *ctx, GLenum target, GLenum pname, GLint64 *value)
{
    const struct st_buffer_object *buffer = buffer_for_target(ctx, target);
    if (!buffer)
        return false;
    bool storage = ST_HAS(ctx, ARB_buffer_storage);
    const struct {
        GLenum name;
        bool offered;
        GLint64 value;
    } parameters[] = {
        {GL_BUFFER_SIZE, true, buffer->size},
        {GL_BUFFER_USAGE, true, buffer->usage},
        {GL_BUFFER_ACCESS, true, st_is_es(ctx) ? GL_WRITE_ONLY : buffer->map_access},
        {GL_BUFFER_MAPPED, true, buffer->map_pointer != NULL},
        {GL_BUFFER_ACCESS_FLAGS, true, buffer->map_flags},
        {GL_BUFFER_MAP_OFFSET, true, buffer->map_offset},
        {GL_BUFFER_MAP_LENGTH, true, buffer->map_length},
        {GL_BUFFER_IMMUTABLE_STORAGE, storage, buffer->immutable},
        {GL_BUFFER_STORAGE_FLAGS, storage, buffer->storage_flags},
    };
    for (unsigned i = 0; i < ARRAY_SIZE(parameters); i++) {
        if (parameters[i].name == pname && parameters[i].offered) {
            *value = parameters[i].value;
            return true;
        }
    }
    st_error_enum(ctx, "buffer parameter", pname);
    return false;
}

void gl_GetBufferParameteri64v(struct st_context *ctx, GLenum target, GLenum pname, GLint64 *params)
{
    get_parameter(ctx, target, pname, params);
}

void gl_GetBufferParameteriv(struct st_context *ctx, GLenum target, GLenum pname, GLint *params)
{
    GLint64 value;
    if (get_parameter(ctx, target, pname, &value))
        *params = MIN(value, INT32_MAX);
}
