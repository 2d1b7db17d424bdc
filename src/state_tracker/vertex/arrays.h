/* Vertex arrays and vertex array objects. */
#pragma once

#include "core/context.h"
#include "core/state_table.h"

void *vertex_array_create(struct st_context *ctx, GLuint name);
/* Look-up. Each returns NULL after raising the error, and every operation accepts that. */
struct st_vertex_array_object *vertex_array_bound(struct st_context *ctx);
/* The same for the commands on formats and bindings, which OpenGL ES refuses the default object. */
struct st_vertex_array_object *vertex_array_for_bindings(struct st_context *ctx);
struct st_vertex_array_object *vertex_array_named(struct st_context *ctx, GLuint name);

/* Sets all but the divisor and the resource. */
void arrays_set_binding(struct st_context *ctx, struct st_vertex_binding *binding,
                        struct st_vertex_binding wanted);
/* Takes a deleted buffer out of the bound object. */
void arrays_detach_buffer(struct st_context *ctx, const struct st_buffer_object *buffer);
/* The arrays as they are at first. */
void arrays_reset(struct st_context *ctx, struct st_vertex_array_object *vao);
/* The hooks of GL_CLIENT_VERTEX_ARRAY_BIT. */
void *arrays_push(struct st_context *ctx, GLbitfield mask, bool client);
void arrays_restore(struct st_context *ctx, GLbitfield mask, bool client, void *saved);
void arrays_discard(void *saved, bool client);

void arrays_enable(struct st_context *ctx, unsigned input, bool enabled);
/* The input that a name like GL_NORMAL_ARRAY stands for, or -1. */
int arrays_input_of(const struct st_context *ctx, GLenum name);

/* False if `pname` is none of GL_VERTEX_BINDING_*. */
bool arrays_binding_parameter(const struct st_vertex_array_object *vao, GLuint index, GLenum pname,
                              GLint64 *value);

/* Each is false after raising the error. */
bool arrays_check_generic(struct st_context *ctx, GLuint index);
bool arrays_check_binding(struct st_context *ctx, GLuint index);
bool arrays_check_stride(struct st_context *ctx, GLsizei stride);
bool arrays_check_unmapped(struct st_context *ctx);

static inline bool arrays_check_indices_unmapped(struct st_context *ctx)
{
    const struct st_buffer_object *buffer = ctx->vertex.vao->indices;
    return !buffer || !st_buffer_is_locked(buffer) || buffer_check_unmapped(ctx, buffer);
}

static inline struct pipe_resource *arrays_hold_indices(struct st_context *ctx)
{
    struct st_vertex_array_object *vao = ctx->vertex.vao;
    return st_buffer_hold(ctx, vao->indices, &vao->index_resource);
}

static inline struct st_vertex_binding *array_binding(struct st_vertex_array_object *vao,
                                                      unsigned input)
{
    return &vao->bindings[vao->arrays[input].binding];
}

static inline bool array_has_upper_half(const struct st_array *array)
{
    return array->format.doubles && array->format.components > 2;
}

/* The words of the doubles from `first` on, two at most. */
static inline enum pipe_format array_half_format(const struct st_array_format *format,
                                                 unsigned first)
{
    return pipe_format_vector(PIPE_CHANNEL_UINT, 32, 2 * MIN(format->components - first, 2));
}

/* 0 if indices cannot have the type. */
static inline unsigned index_type_size(GLenum type)
{
    return type == GL_UNSIGNED_BYTE    ? 1
           : type == GL_UNSIGNED_SHORT ? 2
           : type == GL_UNSIGNED_INT   ? 4
                                       : 0;
}

static inline uint32_t arrays_restart_index(const struct st_context *ctx, unsigned index_size)
{
    return ctx->vertex.restart_fixed_index ? UINT32_MAX >> (32 - 8 * index_size)
                                           : ctx->vertex.restart_index;
}

static inline bool arrays_restart_at(const struct st_context *ctx, uint32_t index,
                                     unsigned index_size)
{
    return (ctx->vertex.restart || ctx->vertex.restart_fixed_index) &&
           index == arrays_restart_index(ctx, index_size);
}

typedef void attrib_setter(struct st_context *ctx, unsigned attrib, const union pipe_color *value);

/* Passes one element of each enabled array to `set`, and the position last. */
void arrays_read_element(struct st_context *ctx, uint32_t index, attrib_setter *set);
