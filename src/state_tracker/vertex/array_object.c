/* Vertex array objects: their lifetimes, enables and saved copies. */
#include "vertex/arrays.h"

static void release_buffers(struct st_vertex_array_object *vao)
{
    st_release(vao->indices);
    pipe_resource_assign(&vao->index_resource, NULL);
    for (unsigned i = 0; i < SHADER_INPUT_COUNT; i++) {
        st_release(vao->bindings[i].buffer);
        pipe_resource_assign(&vao->bindings[i].resource, NULL);
    }
}

static void destroy_vertex_array(struct st_object *object)
{
    release_buffers((struct st_vertex_array_object *)object);
    free(object);
}

void *vertex_array_create(struct st_context *ctx, GLuint name)
{
    struct st_vertex_array_object *vao = calloc(1, sizeof *vao);
    if (vao) {
        st_object_init(&vao->object, GL_VERTEX_ARRAY, name, destroy_vertex_array);
        arrays_reset(ctx, vao);
    }
    return vao;
}

void gl_GenVertexArrays(struct st_context *ctx, GLsizei n, GLuint *arrays)
{
    st_names_generate(ctx, &ctx->vertex_arrays, n, arrays);
}

void gl_CreateVertexArrays(struct st_context *ctx, GLsizei n, GLuint *arrays)
{
    vertex_create_objects(ctx, &ctx->vertex_arrays, n, arrays, vertex_array_create);
}

struct st_vertex_array_object *vertex_array_bound(struct st_context *ctx)
{
    if (ctx->api != ST_API_CORE || ctx->vertex.vao->object.name)
        return ctx->vertex.vao;
    st_error(ctx, GL_INVALID_OPERATION, "the core profile needs a vertex array object to be bound");
    return NULL;
}

struct st_vertex_array_object *vertex_array_for_bindings(struct st_context *ctx)
{
    if (!st_is_es(ctx) || ctx->vertex.vao->object.name)
        return vertex_array_bound(ctx);
    st_error(ctx, GL_INVALID_OPERATION, "the default vertex array object is bound");
    return NULL;
}

struct st_vertex_array_object *vertex_array_named(struct st_context *ctx, GLuint name)
{
    struct st_vertex_array_object *vao = !name && st_is_compat(ctx)
                                             ? ctx->vertex.default_vao
                                             : st_names_peek(&ctx->vertex_arrays, name);
    if (!vao)
        st_error(ctx, GL_INVALID_OPERATION, "%u is not a vertex array object", name);
    return vao;
}

void arrays_detach_buffer(struct st_context *ctx, const struct st_buffer_object *buffer)
{
    struct st_vertex_array_object *vao = ctx->vertex.vao;
    if (vao->indices == buffer) {
        ST_ASSIGN(vao->indices, NULL);
        pipe_resource_assign(&vao->index_resource, NULL);
    }
    for (struct st_vertex_binding *binding = vao->bindings;
         binding < vao->bindings + SHADER_INPUT_COUNT; binding++)
        if (binding->buffer == buffer)
            arrays_set_binding(
                ctx, binding,
                (struct st_vertex_binding){.offset = binding->offset, .stride = binding->stride});
}

void gl_BindVertexArray(struct st_context *ctx, GLuint array)
{
    struct st_names *names = &ctx->vertex_arrays;
    if (array == ctx->vertex.vao->object.name)
        return;
    struct st_vertex_array_object *vao =
        array ? st_names_acquire(names, array) : st_retain(ctx->vertex.default_vao);
    if (!vao && st_names_in_use(names, array))
        vao = st_names_acquire_or_create(ctx, names, array, vertex_array_create);
    else if (!vao)
        st_error(ctx, GL_INVALID_OPERATION, "name %u did not come from glGenVertexArrays", array);
    if (!vao)
        return;
    st_release(ctx->vertex.vao);
    ctx->vertex.vao = vao;
    ctx->dirty |= ST_DIRTY_ARRAYS;
}

void gl_DeleteVertexArrays(struct st_context *ctx, GLsizei n, const GLuint *arrays)
{
    if (!st_check_not_negative(ctx, "count", n))
        return;
    for (GLsizei i = 0; i < n; i++) {
        if (arrays[i] == ctx->vertex.vao->object.name)
            gl_BindVertexArray(ctx, 0);
        st_release(st_names_remove(&ctx->vertex_arrays, arrays[i]));
    }
}

GLboolean gl_IsVertexArray(struct st_context *ctx, GLuint array)
{
    return st_names_peek(&ctx->vertex_arrays, array) != NULL;
}

struct saved_arrays {
    struct st_vertex_array_object *bound, contents;
    struct st_buffer_object *array_buffer;
};

static void copy_contents(struct st_vertex_array_object *to,
                          const struct st_vertex_array_object *from)
{
    release_buffers(to);
    to->enabled = from->enabled;
    to->indices = st_retain(from->indices);
    for (unsigned i = 0; i < SHADER_INPUT_COUNT; i++) {
        to->arrays[i] = from->arrays[i];
        to->bindings[i] = from->bindings[i];
        to->bindings[i].resource = NULL;
        st_retain(to->bindings[i].buffer);
    }
}

void *arrays_push(struct st_context *ctx, GLbitfield mask, bool client)
{
    struct saved_arrays *saved = calloc(1, sizeof *saved);
    if (saved) {
        saved->bound = st_retain(ctx->vertex.vao);
        saved->array_buffer = st_retain(ctx->vertex.buffers.targets[ST_BINDING_ARRAY]);
        copy_contents(&saved->contents, saved->bound);
    }
    return saved;
}

/* A deleted object is not bound again. */
void arrays_restore(struct st_context *ctx, GLbitfield mask, bool client, void *saved)
{
    const struct saved_arrays *arrays = saved;
    struct st_vertex_array_object *vao = arrays->bound;
    struct st_buffer_object *buffer = arrays->array_buffer;
    ST_ASSIGN(ctx->vertex.buffers.targets[ST_BINDING_ARRAY],
              buffer && buffer->deleted ? NULL : buffer);
    if (vao->object.name && st_names_peek(&ctx->vertex_arrays, vao->object.name) != vao)
        return;
    ST_ASSIGN(ctx->vertex.vao, vao);
    copy_contents(vao, &arrays->contents);
    if (vao->indices && vao->indices->deleted)
        ST_ASSIGN(vao->indices, NULL);
    ctx->dirty |= ST_DIRTY_ARRAYS;
}

void arrays_discard(void *saved, bool client)
{
    struct saved_arrays *arrays = saved;
    release_buffers(&arrays->contents);
    st_release(arrays->bound);
    st_release(arrays->array_buffer);
    free(arrays);
}

bool arrays_check_generic(struct st_context *ctx, GLuint index)
{
    if (index >= ST_MAX_VERTEX_ATTRIBS)
        st_error(ctx, GL_INVALID_VALUE, "attribute %u is not below GL_MAX_VERTEX_ATTRIBS", index);
    return index < ST_MAX_VERTEX_ATTRIBS;
}

bool arrays_check_unmapped(struct st_context *ctx)
{
    struct st_vertex_array_object *vao = ctx->vertex.vao;
    FOR_EACH_BIT (i, vao->enabled) {
        const struct st_buffer_object *buffer = array_binding(vao, i)->buffer;
        if (buffer && st_buffer_is_locked(buffer) && !buffer_check_unmapped(ctx, buffer))
            return false;
    }
    return true;
}

static void enable(struct st_context *ctx, struct st_vertex_array_object *vao, unsigned input,
                   bool enabled)
{
    if ((vao->enabled >> input & 1) != enabled) {
        vao->enabled ^= BIT(input);
        ctx->dirty |= ST_DIRTY_ARRAYS;
    }
}

void arrays_enable(struct st_context *ctx, unsigned input, bool enabled)
{
    enable(ctx, ctx->vertex.vao, input, enabled);
}

int arrays_input_of(const struct st_context *ctx, GLenum name)
{
    switch (name) {
    case GL_VERTEX_ARRAY:
        return SHADER_INPUT_POSITION;
    case GL_NORMAL_ARRAY:
        return SHADER_INPUT_NORMAL;
    case GL_COLOR_ARRAY:
        return SHADER_INPUT_COLOR;
    case GL_SECONDARY_COLOR_ARRAY:
        return SHADER_INPUT_SECONDARY_COLOR;
    case GL_FOG_COORD_ARRAY:
        return SHADER_INPUT_FOG_COORD;
    case GL_INDEX_ARRAY:
        return SHADER_INPUT_COLOR_INDEX;
    case GL_EDGE_FLAG_ARRAY:
        return SHADER_INPUT_EDGE_FLAG;
    case GL_TEXTURE_COORD_ARRAY:
        return SHADER_INPUT_TEXCOORD0 + ctx->vertex.client_texture;
    default:
        return -1;
    }
}

static void enable_client_state(struct st_context *ctx, GLenum name, bool enabled)
{
    int input = arrays_input_of(ctx, name);
    if (input >= 0)
        arrays_enable(ctx, input, enabled);
    else if (name == GL_PRIMITIVE_RESTART_NV && ST_HAS(ctx, NV_primitive_restart))
        ctx->vertex.restart = enabled;
    else
        st_error_enum(ctx, "array", name);
}

void gl_EnableClientState(struct st_context *ctx, GLenum array)
{
    enable_client_state(ctx, array, true);
}

void gl_DisableClientState(struct st_context *ctx, GLenum array)
{
    enable_client_state(ctx, array, false);
}

static void enable_generic(struct st_context *ctx, struct st_vertex_array_object *vao, GLuint index,
                           bool enabled)
{
    if (vao && arrays_check_generic(ctx, index))
        enable(ctx, vao, SHADER_INPUT_GENERIC0 + index, enabled);
}

void gl_EnableVertexAttribArray(struct st_context *ctx, GLuint index)
{
    if (arrays_check_generic(ctx, index))
        enable_generic(ctx, vertex_array_bound(ctx), index, true);
}

void gl_EnableVertexArrayAttrib(struct st_context *ctx, GLuint vaobj, GLuint index)
{
    enable_generic(ctx, vertex_array_named(ctx, vaobj), index, true);
}

void gl_DisableVertexAttribArray(struct st_context *ctx, GLuint index)
{
    if (!arrays_check_generic(ctx, index))
        return;
    if (ctx->api != ST_API_CORE || ctx->vertex.vao->object.name ||
        st_tolerate(ctx, LENIENCY_DISABLE_WITHOUT_ARRAY_OBJECT, GL_INVALID_OPERATION))
        enable_generic(ctx, ctx->vertex.vao, index, false);
}

void gl_DisableVertexArrayAttrib(struct st_context *ctx, GLuint vaobj, GLuint index)
{
    enable_generic(ctx, vertex_array_named(ctx, vaobj), index, false);
}

void gl_ClientActiveTexture(struct st_context *ctx, GLenum texture)
{
    if (texture - GL_TEXTURE0 < ST_MAX_TEXTURE_COORDS)
        ctx->vertex.client_texture = texture - GL_TEXTURE0;
    else
        st_error_enum(ctx, "set of texture coordinates", texture);
}

void gl_PrimitiveRestartIndex(struct st_context *ctx, GLuint index)
{
    ctx->vertex.restart_index = index;
}

void gl_PrimitiveRestartIndexNV(struct st_context *ctx, GLuint index)
{
    ctx->vertex.restart_index = index;
}

/* Locking only promises that the arrays will not change, which draws here do not rely on. */
void gl_LockArraysEXT(struct st_context *ctx, GLint first, GLsizei count)
{
    if (first < 0 || count <= 0) {
        st_error(ctx, GL_INVALID_VALUE, "%d elements from %d are no range", count, first);
    } else if (ctx->vertex.locked_count) {
        st_error(ctx, GL_INVALID_OPERATION, "the arrays are already locked");
    } else {
        ctx->vertex.locked_first = first;
        ctx->vertex.locked_count = count;
    }
}

void gl_UnlockArraysEXT(struct st_context *ctx)
{
    if (!ctx->vertex.locked_count)
        st_error(ctx, GL_INVALID_OPERATION, "the arrays are not locked");
    ctx->vertex.locked_first = ctx->vertex.locked_count = 0;
}
