/* The names, lifetimes and bindings of buffer objects. */
#include "vertex/arrays.h"
#include "vertex/buffer_private.h"

static void destroy_buffer(struct st_object *object)
{
    struct st_buffer_object *buffer = (struct st_buffer_object *)object;
    struct pipe_resource *store = buffer->store;
    pipe_resource_assign(&store, NULL);
    pthread_mutex_destroy(&buffer->lock);
    free(buffer);
}

static void *create_buffer(struct st_context *ctx, GLuint name)
{
    struct st_buffer_object *buffer = calloc(1, sizeof *buffer);
    if (buffer) {
        st_object_init(&buffer->object, GL_BUFFER, name, destroy_buffer);
        pthread_mutex_init(&buffer->lock, NULL);
        atomic_init(&buffer->usage, GL_STATIC_DRAW);
        atomic_init(&buffer->map_access, GL_READ_WRITE);
    }
    return buffer;
}

/* The first desktop and ES versions that have each target, and the extension that brings it. */
static const struct {
    GLenum name;
    uint8_t gl, es;
    uint16_t extension;
} targets[ST_BINDING_COUNT] = {
    [ST_BINDING_ARRAY] = {GL_ARRAY_BUFFER, 10, 10, ST_ARB_vertex_buffer_object},
    [ST_BINDING_UNIFORM] = {GL_UNIFORM_BUFFER, 31, 30, ST_ARB_uniform_buffer_object},
    [ST_BINDING_PIXEL_PACK] = {GL_PIXEL_PACK_BUFFER, 21, 30, ST_ARB_pixel_buffer_object},
    [ST_BINDING_PIXEL_UNPACK] = {GL_PIXEL_UNPACK_BUFFER, 21, 30, ST_ARB_pixel_buffer_object},
    [ST_BINDING_COPY_READ] = {GL_COPY_READ_BUFFER, 31, 30, ST_ARB_copy_buffer},
    [ST_BINDING_COPY_WRITE] = {GL_COPY_WRITE_BUFFER, 31, 30, ST_ARB_copy_buffer},
    [ST_BINDING_TEXTURE] = {GL_TEXTURE_BUFFER, 31, 32, ST_ARB_texture_buffer_object},
    [ST_BINDING_TRANSFORM_FEEDBACK] = {GL_TRANSFORM_FEEDBACK_BUFFER, 30, 30,
                                       ST_EXT_transform_feedback},
    [ST_BINDING_SHADER_STORAGE] = {GL_SHADER_STORAGE_BUFFER, 43, 31,
                                   ST_ARB_shader_storage_buffer_object},
    [ST_BINDING_ATOMIC_COUNTER] = {GL_ATOMIC_COUNTER_BUFFER, 42, 31, ST_ARB_shader_atomic_counters},
    [ST_BINDING_DRAW_INDIRECT] = {GL_DRAW_INDIRECT_BUFFER, 40, 31, ST_ARB_draw_indirect},
    [ST_BINDING_DISPATCH_INDIRECT] = {GL_DISPATCH_INDIRECT_BUFFER, 43, 31, ST_ARB_compute_shader},
    [ST_BINDING_PARAMETER] = {GL_PARAMETER_BUFFER, 46, 0, ST_ARB_indirect_parameters},
    [ST_BINDING_QUERY] = {GL_QUERY_BUFFER, 44, 0, ST_ARB_query_buffer_object},
};

int buffer_binding_of_target(const struct st_context *ctx, GLenum target)
{
    for (int i = 0; i < ST_BINDING_COUNT; i++)
        if (targets[i].name == target)
            return st_version_at_least(ctx, targets[i].gl, targets[i].es) ||
                           ctx->extensions[targets[i].extension]
                       ? i
                       : -1;
    return -1;
}

/* NULL after raising the error. */
static struct st_buffer_object **binding_point(struct st_context *ctx, GLenum target)
{
    if (target == GL_ELEMENT_ARRAY_BUFFER)
        return &ctx->vertex.vao->indices;
    int binding = buffer_binding_of_target(ctx, target);
    if (binding >= 0)
        return &ctx->vertex.buffers.targets[binding];
    st_error_enum(ctx, "buffer target", target);
    return NULL;
}

struct st_buffer_object *buffer_for_target_or(struct st_context *ctx, GLenum target, GLenum error)
{
    struct st_buffer_object **point = binding_point(ctx, target);
    if (point && !*point)
        st_error(ctx, error, "no buffer is bound to %s", st_enum_name(target));
    return point ? *point : NULL;
}

struct st_buffer_object *buffer_for_target(struct st_context *ctx, GLenum target)
{
    return buffer_for_target_or(ctx, target, GL_INVALID_OPERATION);
}

static bool has_name(const struct st_buffer_object *buffer, GLuint name)
{
    return buffer && buffer->object.name == name && !buffer->deleted;
}

struct st_buffer_object *buffer_named_or(struct st_context *ctx, GLuint name, GLenum error)
{
    struct st_buffer_object **recent = ctx->vertex.buffers.named;
    if (has_name(recent[0], name))
        return recent[0];
    SWAP(recent[0], recent[1]);
    if (has_name(recent[0], name))
        return recent[0];
    st_release(recent[0]);
    recent[0] = st_names_acquire(&ctx->shared->buffers, name);
    if (!recent[0])
        st_error(ctx, error, "%u is not a buffer object", name);
    return recent[0];
}

struct st_buffer_object *buffer_named(struct st_context *ctx, GLuint name)
{
    return buffer_named_or(ctx, name, GL_INVALID_OPERATION);
}

bool buffer_bind_name(struct st_context *ctx, struct st_buffer_object **point, GLuint name,
                      bool generated)
{
    struct st_names *names = &ctx->shared->buffers;
    if (has_name(*point, name))
        return true;
    struct st_buffer_object *buffer = name ? st_names_acquire(names, name) : NULL;
    if (name && !buffer) {
        if (generated && !st_names_in_use(names, name))
            st_error(ctx, GL_INVALID_OPERATION, "name %u did not come from glGenBuffers", name);
        else
            buffer = st_names_acquire_or_create(ctx, names, name, create_buffer);
        if (!buffer)
            return false;
    }
    SWAP(*point, buffer);
    st_release(buffer);
    return true;
}

void gl_BindBuffer(struct st_context *ctx, GLenum target, GLuint buffer)
{
    struct st_vertex_array_object *vao = ctx->vertex.vao;
    const struct st_buffer_object *indices = vao->indices;
    struct st_buffer_object **point = binding_point(ctx, target);
    if (point && buffer_bind_name(ctx, point, buffer, ctx->api == ST_API_CORE) &&
        vao->indices != indices)
        pipe_resource_assign(&vao->index_resource, NULL);
}

void buffer_unbind(struct st_context *ctx, const struct st_buffer_object *buffer)
{
    struct st_buffer_object **points = ctx->vertex.buffers.targets;
    for (unsigned i = 0; i < ST_BINDING_COUNT; i++)
        if (!buffer || points[i] == buffer)
            ST_ASSIGN(points[i], NULL);
    buffer_unbind_ranges(ctx, buffer);
    buffer_forget_use(ctx, buffer);
    if (buffer)
        arrays_detach_buffer(ctx, buffer);
}

void gl_CreateBuffers(struct st_context *ctx, GLsizei n, GLuint *buffers)
{
    vertex_create_objects(ctx, &ctx->shared->buffers, n, buffers, create_buffer);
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
        buffer_end_mapping(ctx, buffer);
        buffer_unbind(ctx, buffer);
        st_release(buffer);
    }
}

GLboolean gl_IsBuffer(struct st_context *ctx, GLuint buffer)
{
    return st_names_peek(&ctx->shared->buffers, buffer) != NULL;
}
