/* The vertex buffer bindings of vertex array objects, and which arrays read from them. */
#include "vertex/arrays.h"
#include "vertex/buffer_private.h"

void arrays_set_binding(struct st_context *ctx, struct st_vertex_binding *binding,
                        struct st_vertex_binding wanted)
{
    if (binding->buffer == wanted.buffer && binding->offset == wanted.offset &&
        binding->stride == wanted.stride && binding->client == wanted.client)
        return;
    if (binding->buffer != wanted.buffer) {
        ST_ASSIGN(binding->buffer, wanted.buffer);
        pipe_resource_assign(&binding->resource, NULL);
    }
    binding->offset = wanted.offset;
    binding->stride = wanted.stride;
    binding->client = wanted.client;
    ctx->dirty |= ST_DIRTY_ARRAYS;
}

bool arrays_check_binding(struct st_context *ctx, GLuint index)
{
    if (index >= ST_MAX_VERTEX_BINDINGS)
        st_error(ctx, GL_INVALID_VALUE, "binding %u is not below GL_MAX_VERTEX_ATTRIB_BINDINGS",
                 index);
    return index < ST_MAX_VERTEX_BINDINGS;
}

bool arrays_check_stride(struct st_context *ctx, GLsizei stride)
{
    if (stride < 0)
        st_error(ctx, GL_INVALID_VALUE, "stride %d is negative", stride);
    else if (stride > ST_MAX_VERTEX_STRIDE && st_version_at_least(ctx, 44, 31))
        st_error(ctx, GL_INVALID_VALUE, "stride %d is above GL_MAX_VERTEX_ATTRIB_STRIDE", stride);
    else
        return true;
    return false;
}

static bool check_place(struct st_context *ctx, GLintptr offset, GLsizei stride)
{
    if (offset < 0)
        st_error(ctx, GL_INVALID_VALUE, "offset %ld is negative", (long)offset);
    return offset >= 0 && arrays_check_stride(ctx, stride);
}

static void bind_buffer(struct st_context *ctx, struct st_vertex_array_object *vao, GLuint index,
                        GLuint name, GLintptr offset, GLsizei stride)
{
    if (!vao || !arrays_check_binding(ctx, index) || !check_place(ctx, offset, stride))
        return;
    struct st_vertex_binding *binding = &vao->bindings[SHADER_INPUT_GENERIC0 + index];
    const struct st_buffer_object *old = binding->buffer;
    if (!buffer_bind_name(ctx, &binding->buffer, name, !st_is_compat(ctx)))
        return;
    if (binding->buffer != old) {
        pipe_resource_assign(&binding->resource, NULL);
        ctx->dirty |= ST_DIRTY_ARRAYS;
    }
    arrays_set_binding(
        ctx, binding,
        (struct st_vertex_binding){binding->buffer, .offset = offset, .stride = stride});
}

void gl_BindVertexBuffer(struct st_context *ctx, GLuint bindingindex, GLuint buffer,
                         GLintptr offset, GLsizei stride)
{
    bind_buffer(ctx, vertex_array_for_bindings(ctx), bindingindex, buffer, offset, stride);
}

void gl_VertexArrayVertexBuffer(struct st_context *ctx, GLuint vaobj, GLuint bindingindex,
                                GLuint buffer, GLintptr offset, GLsizei stride)
{
    bind_buffer(ctx, vertex_array_named(ctx, vaobj), bindingindex, buffer, offset, stride);
}

/* An error in one binding leaves the others to be made. */
static void bind_buffers(struct st_context *ctx, struct st_vertex_array_object *vao, GLuint first,
                         GLsizei count, const GLuint *names, const GLintptr *offsets,
                         const GLsizei *strides)
{
    if (!vao || !buffer_check_indices(ctx, first, count, ST_MAX_VERTEX_BINDINGS))
        return;
    for (GLsizei i = 0; i < count; i++) {
        struct st_vertex_binding wanted = {.stride = ST_INITIAL_VERTEX_STRIDE};
        if (names && offsets && strides) {
            wanted = (struct st_vertex_binding){.offset = offsets[i], .stride = strides[i]};
            if (!check_place(ctx, offsets[i], strides[i]) ||
                (names[i] && !(wanted.buffer = buffer_named(ctx, names[i]))))
                continue;
        }
        arrays_set_binding(ctx, &vao->bindings[SHADER_INPUT_GENERIC0 + first + i], wanted);
    }
}

void gl_BindVertexBuffers(struct st_context *ctx, GLuint first, GLsizei count,
                          const GLuint *buffers, const GLintptr *offsets, const GLsizei *strides)
{
    bind_buffers(ctx, vertex_array_for_bindings(ctx), first, count, buffers, offsets, strides);
}

void gl_VertexArrayVertexBuffers(struct st_context *ctx, GLuint vaobj, GLuint first, GLsizei count,
                                 const GLuint *buffers, const GLintptr *offsets,
                                 const GLsizei *strides)
{
    bind_buffers(ctx, vertex_array_named(ctx, vaobj), first, count, buffers, offsets, strides);
}

void gl_VertexArrayElementBuffer(struct st_context *ctx, GLuint vaobj, GLuint buffer)
{
    struct st_vertex_array_object *vao = vertex_array_named(ctx, vaobj);
    struct st_buffer_object *indices = vao && buffer ? buffer_named(ctx, buffer) : NULL;
    if (vao && (indices || !buffer)) {
        ST_ASSIGN(vao->indices, indices);
        pipe_resource_assign(&vao->index_resource, NULL);
    }
}

static bool choose_binding(struct st_context *ctx, struct st_vertex_array_object *vao,
                           GLuint attrib, GLuint binding)
{
    if (!vao || !arrays_check_generic(ctx, attrib) || !arrays_check_binding(ctx, binding))
        return false;
    vao->arrays[SHADER_INPUT_GENERIC0 + attrib].binding = SHADER_INPUT_GENERIC0 + binding;
    ctx->dirty |= ST_DIRTY_ARRAYS;
    return true;
}

void gl_VertexAttribBinding(struct st_context *ctx, GLuint attribindex, GLuint bindingindex)
{
    choose_binding(ctx, vertex_array_for_bindings(ctx), attribindex, bindingindex);
}

void gl_VertexArrayAttribBinding(struct st_context *ctx, GLuint vaobj, GLuint attribindex,
                                 GLuint bindingindex)
{
    choose_binding(ctx, vertex_array_named(ctx, vaobj), attribindex, bindingindex);
}

static void set_divisor(struct st_context *ctx, struct st_vertex_array_object *vao, GLuint binding,
                        GLuint divisor)
{
    if (!vao || !arrays_check_binding(ctx, binding))
        return;
    vao->bindings[SHADER_INPUT_GENERIC0 + binding].divisor = divisor;
    ctx->dirty |= ST_DIRTY_ARRAYS;
}

void gl_VertexBindingDivisor(struct st_context *ctx, GLuint bindingindex, GLuint divisor)
{
    set_divisor(ctx, vertex_array_for_bindings(ctx), bindingindex, divisor);
}

void gl_VertexArrayBindingDivisor(struct st_context *ctx, GLuint vaobj, GLuint bindingindex,
                                  GLuint divisor)
{
    set_divisor(ctx, vertex_array_named(ctx, vaobj), bindingindex, divisor);
}

void gl_VertexAttribDivisor(struct st_context *ctx, GLuint index, GLuint divisor)
{
    struct st_vertex_array_object *vao =
        arrays_check_generic(ctx, index) ? vertex_array_bound(ctx) : NULL;
    if (choose_binding(ctx, vao, index, index))
        set_divisor(ctx, vao, index, divisor);
}
