/* Mapping buffer objects, and the queries of their state. A mapping is the store itself. */
#include "vertex/buffer_private.h"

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

struct st_buffer_mapping buffer_mapping(struct st_buffer_object *buffer)
{
    pthread_mutex_lock(&buffer->lock);
    struct st_buffer_mapping mapping = buffer->mapping;
    pthread_mutex_unlock(&buffer->lock);
    return mapping;
}

/* Returns whether the buffer was mapped before. */
static bool set_mapping(struct st_context *ctx, struct st_buffer_object *buffer,
                        struct st_buffer_mapping mapping)
{
    pthread_mutex_lock(&buffer->lock);
    bool was_mapped = buffer->mapping.pointer;
    buffer->mapping = mapping;
    atomic_store_explicit(&buffer->locked,
                          mapping.pointer && !(mapping.flags & GL_MAP_PERSISTENT_BIT),
                          memory_order_relaxed);
    pthread_mutex_unlock(&buffer->lock);
    if (was_mapped || mapping.pointer)
        buffer_announce(ctx, ST_BUFFER_MAPPING_CHANGED);
    return was_mapped;
}

bool buffer_end_mapping(struct st_context *ctx, struct st_buffer_object *buffer)
{
    return set_mapping(ctx, buffer, (struct st_buffer_mapping){0});
}

static const char *mapping_fault(struct st_buffer_object *buffer, GLsizeiptr length,
                                 GLbitfield flags)
{
    if (st_buffer_is_locked(buffer) || (buffer->immutable && buffer_mapping(buffer).pointer))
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

/* NULL if another thread has just made the store smaller. */
static uint8_t *bytes_to_map(struct st_context *ctx, struct st_buffer_object *buffer,
                             GLintptr offset, GLsizeiptr length, GLbitfield flags)
{
    if (flags & GL_MAP_PERSISTENT_BIT)
        buffer_expose(ctx, buffer);
    if (flags & GL_MAP_UNSYNCHRONIZED_BIT && !(flags & GL_MAP_INVALIDATE_BUFFER_BIT))
        return buffer_access_unsynchronized(ctx, buffer, offset, length);
    return st_buffer_access(ctx, buffer, offset, length,
                            (flags & GL_MAP_READ_BIT ? PIPE_READ : 0) |
                                (flags & GL_MAP_WRITE_BIT ? PIPE_WRITE : 0));
}

static void *map_range(struct st_context *ctx, struct st_buffer_object *buffer, GLintptr offset,
                       GLsizeiptr length, GLbitfield flags)
{
    static const GLenum accesses[] = {GL_NONE, GL_READ_ONLY, GL_WRITE_ONLY, GL_READ_WRITE};
    const char *fault = mapping_fault(buffer, length, flags);
    void *pointer = fault ? NULL : bytes_to_map(ctx, buffer, offset, length, flags);
    if (!pointer) {
        st_error(ctx, GL_INVALID_OPERATION, "%s",
                 fault ? fault : "another thread has respecified the buffer");
        return NULL;
    }
    set_mapping(ctx, buffer, (struct st_buffer_mapping){pointer, offset, length, flags});
    atomic_store_explicit(&buffer->map_access, accesses[flags & READ_OR_WRITE],
                          memory_order_relaxed);
    return pointer;
}

static void *check_and_map(struct st_context *ctx, struct st_buffer_object *buffer, GLintptr offset,
                           GLsizeiptr length, GLbitfield access)
{
    if (!buffer_check_range(ctx, buffer, offset, length))
        return NULL;
    GLbitfield unknown =
        access & ~(RANGE_FLAGS | (ST_HAS(ctx, ARB_buffer_storage) ? PERSISTENCE : 0));
    if (unknown) {
        st_error(ctx, GL_INVALID_VALUE, "access bits 0x%x mean nothing", unknown);
        return NULL;
    }
    return map_range(ctx, buffer, offset, length, access);
}

void *gl_MapBufferRange(struct st_context *ctx, GLenum target, GLintptr offset, GLsizeiptr length,
                        GLbitfield access)
{
    return check_and_map(ctx, buffer_for_target(ctx, target), offset, length, access);
}

void *gl_MapNamedBufferRange(struct st_context *ctx, GLuint buffer, GLintptr offset,
                             GLsizeiptr length, GLbitfield access)
{
    return check_and_map(ctx, buffer_named(ctx, buffer), offset, length, access);
}

/* 0 after raising the error. */
static GLbitfield flags_of_access(struct st_context *ctx, GLenum access)
{
    if (access == GL_WRITE_ONLY)
        return GL_MAP_WRITE_BIT;
    if (!st_is_es(ctx) && (access == GL_READ_ONLY || access == GL_READ_WRITE))
        return access == GL_READ_ONLY ? GL_MAP_READ_BIT : READ_OR_WRITE;
    st_error_enum(ctx, "access", access);
    return 0;
}

void *gl_MapBuffer(struct st_context *ctx, GLenum target, GLenum access)
{
    GLbitfield flags = flags_of_access(ctx, access);
    struct st_buffer_object *buffer = flags ? buffer_for_target(ctx, target) : NULL;
    return buffer ? map_range(ctx, buffer, 0, buffer->size, flags) : NULL;
}

void *gl_MapNamedBuffer(struct st_context *ctx, GLuint name, GLenum access)
{
    GLbitfield flags = flags_of_access(ctx, access);
    struct st_buffer_object *buffer = flags ? buffer_named(ctx, name) : NULL;
    return buffer ? map_range(ctx, buffer, 0, buffer->size, flags) : NULL;
}

static bool check_mapped(struct st_context *ctx, const struct st_buffer_object *buffer, bool mapped)
{
    if (!mapped)
        st_error(ctx, GL_INVALID_OPERATION, "buffer %u is not mapped", buffer->object.name);
    return mapped;
}

static bool unmap(struct st_context *ctx, struct st_buffer_object *buffer)
{
    return buffer && check_mapped(ctx, buffer, buffer_end_mapping(ctx, buffer));
}

GLboolean gl_UnmapBuffer(struct st_context *ctx, GLenum target)
{
    return unmap(ctx, buffer_for_target(ctx, target));
}

GLboolean gl_UnmapNamedBuffer(struct st_context *ctx, GLuint buffer)
{
    return unmap(ctx, buffer_named(ctx, buffer));
}

static void flush_range(struct st_context *ctx, struct st_buffer_object *buffer, GLintptr offset,
                        GLsizeiptr length)
{
    if (!buffer)
        return;
    struct st_buffer_mapping mapping = buffer_mapping(buffer);
    if (!check_mapped(ctx, buffer, mapping.pointer))
        return;
    if (!(mapping.flags & GL_MAP_FLUSH_EXPLICIT_BIT))
        st_error(ctx, GL_INVALID_OPERATION, "the mapping lacks GL_MAP_FLUSH_EXPLICIT_BIT");
    else if (offset < 0 || length < 0 || offset > mapping.length - length)
        st_error(ctx, GL_INVALID_VALUE, "%ld bytes at offset %ld are not inside the mapping",
                 (long)length, (long)offset);
}

void gl_FlushMappedBufferRange(struct st_context *ctx, GLenum target, GLintptr offset,
                               GLsizeiptr length)
{
    flush_range(ctx, buffer_for_target(ctx, target), offset, length);
}

void gl_FlushMappedNamedBufferRange(struct st_context *ctx, GLuint buffer, GLintptr offset,
                                    GLsizeiptr length)
{
    flush_range(ctx, buffer_named(ctx, buffer), offset, length);
}

static void get_pointer(struct st_context *ctx, struct st_buffer_object *buffer, GLenum pname,
                        void **params)
{
    if (pname != GL_BUFFER_MAP_POINTER)
        st_error_enum(ctx, "buffer pointer", pname);
    else if (buffer)
        *params = buffer_mapping(buffer).pointer;
}

void gl_GetBufferPointerv(struct st_context *ctx, GLenum target, GLenum pname, void **params)
{
    get_pointer(ctx, pname == GL_BUFFER_MAP_POINTER ? buffer_for_target(ctx, target) : NULL, pname,
                params);
}

void gl_GetNamedBufferPointerv(struct st_context *ctx, GLuint buffer, GLenum pname, void **params)
{
    get_pointer(ctx, buffer_named(ctx, buffer), pname, params);
}

static bool get_parameter(struct st_context *ctx, struct st_buffer_object *buffer, GLenum pname,
                          GLint64 *value)
{
    if (!buffer)
        return false;
    struct st_buffer_mapping mapping = buffer_mapping(buffer);
    bool storage = ST_HAS(ctx, ARB_buffer_storage);
    const struct {
        GLenum name;
        bool offered;
        GLint64 value;
    } parameters[] = {
        {GL_BUFFER_SIZE, true, buffer->size},
        {GL_BUFFER_USAGE, true, buffer->usage},
        {GL_BUFFER_ACCESS, true, st_is_es(ctx) ? GL_WRITE_ONLY : buffer->map_access},
        {GL_BUFFER_MAPPED, true, mapping.pointer != NULL},
        {GL_BUFFER_ACCESS_FLAGS, true, mapping.flags},
        {GL_BUFFER_MAP_OFFSET, true, mapping.offset},
        {GL_BUFFER_MAP_LENGTH, true, mapping.length},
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
    get_parameter(ctx, buffer_for_target(ctx, target), pname, params);
}

void gl_GetNamedBufferParameteri64v(struct st_context *ctx, GLuint buffer, GLenum pname,
                                    GLint64 *params)
{
    get_parameter(ctx, buffer_named(ctx, buffer), pname, params);
}

static void get_narrow_parameter(struct st_context *ctx, struct st_buffer_object *buffer,
                                 GLenum pname, GLint *params)
{
    GLint64 value;
    if (get_parameter(ctx, buffer, pname, &value))
        *params = MIN(value, INT32_MAX);
}

void gl_GetBufferParameteriv(struct st_context *ctx, GLenum target, GLenum pname, GLint *params)
{
    get_narrow_parameter(ctx, buffer_for_target(ctx, target), pname, params);
}

void gl_GetNamedBufferParameteriv(struct st_context *ctx, GLuint buffer, GLenum pname,
                                  GLint *params)
{
    get_narrow_parameter(ctx, buffer_named(ctx, buffer), pname, params);
}
