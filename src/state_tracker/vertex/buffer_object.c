/* The names, lifetimes and bindings of buffer objects. */
#include "core/context.h"

static void destroy_buffer(struct st_object *object)
{
    struct st_buffer_object *buffer = (struct st_buffer_object *)object;
    pipe_resource_assign(&buffer->resource, NULL);
    free(buffer);
}

static void *create_buffer(struct st_context *ctx, GLuint name)
{
    struct st_buffer_object *buffer = calloc(1, sizeof *buffer);
    if (buffer) {
        st_object_init(&buffer->object, GL_BUFFER, name, destroy_buffer);
        buffer->usage = GL_STATIC_DRAW;
        buffer->map_access = GL_READ_WRITE;
    }
    return buffer;
}

static int binding_of_target(const struct st_context *ctx, GLenum target)
{
    bool es3_or_desktop = st_version_at_least(ctx, 15, 30), es3 = st_version_at_least(ctx, 0, 30);
    bool copies = es3 || ST_HAS(ctx, ARB_copy_buffer);
    switch (target) {
    case GL_ARRAY_BUFFER:
        return ST_BINDING_ARRAY;
    case GL_PIXEL_PACK_BUFFER:
        return es3_or_desktop ? ST_BINDING_PIXEL_PACK : -1;
    case GL_PIXEL_UNPACK_BUFFER:
        return es3_or_desktop ? ST_BINDING_PIXEL_UNPACK : -1;
    case GL_COPY_READ_BUFFER:
        return copies ? ST_BINDING_COPY_READ : -1;
    case GL_COPY_WRITE_BUFFER:
        return copies ? ST_BINDING_COPY_WRITE : -1;
    case GL_TEXTURE_BUFFER:
        return st_version_at_least(ctx, 31, 0) || ST_HAS(ctx, ARB_texture_buffer_object)
                   ? ST_BINDING_TEXTURE
                   : -1;
    case GL_UNIFORM_BUFFER:
        return es3 || ST_HAS(ctx, ARB_uniform_buffer_object) ? ST_BINDING_UNIFORM : -1;
    case GL_TRANSFORM_FEEDBACK_BUFFER:
        return st_version_at_least(ctx, 30, 30) || ST_HAS(ctx, EXT_transform_feedback)
                   ? ST_BINDING_TRANSFORM_FEEDBACK
                   : -1;
    default:
        return -1;
    }
}

/* NULL after raising the error. */
static struct st_buffer_object **binding_point(struct st_context *ctx, GLenum target)
{
    if (target == GL_ELEMENT_ARRAY_BUFFER)
        return &ctx->vertex.vao->indices;
    int binding = binding_of_target(ctx, target);
    if (binding >= 0)
        return &ctx->vertex.buffers.targets[binding];
    st_error_enum(ctx, "buffer target", target);
    return NULL;
}

struct st_buffer_object *buffer_for_target(struct st_context *ctx, GLenum target)
{
    struct st_buffer_object **point = binding_point(ctx, target);
    if (point && !*point)
        st_error(ctx, GL_INVALID_OPERATION, "no buffer is bound to %s", st_enum_name(target));
    return point ? *point : NULL;
}

static bool bind_to_point(struct st_context *ctx, struct st_buffer_object **point, GLuint name)
{
    struct st_names *names = &ctx->shared->buffers;
    if (*point && (*point)->object.name == name && !(*point)->deleted)
        return true;
    if (name && ctx->api == ST_API_CORE && !st_names_in_use(names, name)) {
        st_error(ctx, GL_INVALID_OPERATION, "name %u did not come from glGenBuffers", name);
        return false;
    }
    struct st_buffer_object *buffer =
        name ? st_names_acquire_or_create(ctx, names, name, create_buffer) : NULL;
    if (name && !buffer)
        return false;
    SWAP(*point, buffer);
    st_release(buffer);
    return true;
}

void gl_BindBuffer(struct st_context *ctx, GLenum target, GLuint buffer)
{
    struct st_buffer_object **point = binding_point(ctx, target);
    if (point)
        bind_to_point(ctx, point, buffer);
}

static void bind_range(struct st_context *ctx, GLenum target, GLuint index, GLuint name,
                       GLintptr offset, GLsizeiptr size)
{
    struct st_vertex_state *vertex = &ctx->vertex;
    int binding = binding_of_target(ctx, target);
    bool uniform = binding == ST_BINDING_UNIFORM;
    unsigned count =
        uniform ? ARRAY_SIZE(vertex->buffers.uniform) : ARRAY_SIZE(vertex->feedback->buffers);
    int alignment = uniform ? ST_UNIFORM_BUFFER_ALIGNMENT : 4;
    if (!uniform && binding != ST_BINDING_TRANSFORM_FEEDBACK) {
        st_error_enum(ctx, "indexed buffer target", target);
    } else if (index >= count) {
        st_error(ctx, GL_INVALID_VALUE, "index %u is not below %u", index, count);
    } else if (!uniform && vertex->feedback->active) {
        st_error(ctx, GL_INVALID_OPERATION, "transform feedback is active");
    } else if (offset < 0 || offset % alignment) {
        st_error(ctx, GL_INVALID_VALUE, "offset %ld is negative or no multiple of %d", (long)offset,
                 alignment);
    } else if (!uniform && size % 4) {
        st_error(ctx, GL_INVALID_VALUE, "size %ld is no multiple of 4", (long)size);
    } else if (bind_to_point(ctx, &vertex->buffers.targets[binding], name)) {
        struct st_buffer_range *range =
            uniform ? &vertex->buffers.uniform[index] : &vertex->feedback->buffers[index];
        ST_ASSIGN(range->buffer, vertex->buffers.targets[binding]);
        range->offset = offset;
        range->size = size;
        ctx->dirty |= uniform ? ST_DIRTY_UNIFORM_BUFFERS : ST_DIRTY_TRANSFORM_FEEDBACK;
    }
}

void gl_BindBufferRange(struct st_context *ctx, GLenum target, GLuint index, GLuint buffer,
                        GLintptr offset, GLsizeiptr size)
{
    if (buffer && size <= 0)
        st_error(ctx, GL_INVALID_VALUE, "size %ld is not positive", (long)size);
    else
        bind_range(ctx, target, index, buffer, buffer ? offset : 0, buffer ? size : 0);
}

void gl_BindBufferBase(struct st_context *ctx, GLenum target, GLuint index, GLuint buffer)
{
    bind_range(ctx, target, index, buffer, 0, 0);
}

void gl_BindBufferOffsetEXT(struct st_context *ctx, GLenum target, GLuint index, GLuint buffer,
                            GLintptr offset)
{
    if (target == GL_TRANSFORM_FEEDBACK_BUFFER)
        bind_range(ctx, target, index, buffer, offset, 0);
    else
        st_error_enum(ctx, "target", target);
}

static void unbind(struct st_buffer_object **point, const struct st_buffer_object *buffer)
{
    if (!buffer || *point == buffer)
        ST_ASSIGN(*point, NULL);
}

static void unbind_ranges(struct st_buffer_range *ranges, unsigned count,
                          const struct st_buffer_object *buffer)
{
    for (unsigned i = 0; i < count; i++) {
        unbind(&ranges[i].buffer, buffer);
        if (!ranges[i].buffer)
            ranges[i].offset = ranges[i].size = 0;
    }
}

void buffer_unbind(struct st_context *ctx, const struct st_buffer_object *buffer)
{
    struct st_vertex_state *vertex = &ctx->vertex;
    for (unsigned i = 0; i < ST_BINDING_COUNT; i++)
        unbind(&vertex->buffers.targets[i], buffer);
    unbind_ranges(vertex->buffers.uniform, ARRAY_SIZE(vertex->buffers.uniform), buffer);
    if (!buffer)
        return;
    unbind_ranges(vertex->feedback->buffers, ARRAY_SIZE(vertex->feedback->buffers), buffer);
    unbind(&vertex->vao->indices, buffer);
    for (unsigned i = 0; i < SHADER_INPUT_COUNT; i++)
        unbind(&vertex->vao->arrays[i].buffer, buffer);
    buffer_announce_change(ctx);
}

void gl_GenBuffers(struct st_context *ctx, GLsizei n, GLuint *buffers)
{
    st_names_generate(ctx, &ctx->shared->buffers, n, buffers);
}

void gl_DeleteBuffers(struct st_context *ctx, GLsizei n, const GLuint *buffers)
{
    if (!st_check_not_negative(ctx, "count", n))
        return;
    for (GLsizei i = 0; i < n; i++) {
        struct st_buffer_object *buffer = st_names_remove(&ctx->shared->buffers, buffers[i]);
        if (!buffer)
            continue;
        buffer->deleted = true;
        buffer_forget_mapping(ctx, buffer);
        buffer_unbind(ctx, buffer);
        st_release(buffer);
    }
}

GLboolean gl_IsBuffer(struct st_context *ctx, GLuint buffer)
{
    return st_names_peek(&ctx->shared->buffers, buffer) != NULL;
}
