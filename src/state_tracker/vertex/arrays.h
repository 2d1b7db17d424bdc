/* Vertex arrays and vertex array objects. */
#pragma once

#include "core/context.h"
#include "core/state_table.h"

void *vertex_array_create(struct st_context *ctx, GLuint name);
/* The arrays as they are at first. */
void arrays_reset(struct st_context *ctx, struct st_vertex_array_object *vao);
/* The hooks of GL_CLIENT_VERTEX_ARRAY_BIT. */
void *arrays_push(struct st_context *ctx, GLbitfield mask, bool client);
void arrays_restore(struct st_context *ctx, GLbitfield mask, bool client, void *saved);
void arrays_discard(void *saved, bool client);

void arrays_enable(struct st_context *ctx, unsigned input, bool enabled);
/* The input that a name like GL_NORMAL_ARRAY stands for, or -1. */
int arrays_input_of(const struct st_context *ctx, GLenum name);

/* Each is false after raising the error. */
bool arrays_check_object(struct st_context *ctx);
bool arrays_check_generic(struct st_context *ctx, GLuint index);
bool arrays_check_unmapped(struct st_context *ctx);

static inline bool arrays_check_indices_unmapped(struct st_context *ctx)
{
    const struct st_buffer_object *buffer = ctx->vertex.vao->indices;
    return !buffer || !buffer->map_pointer || buffer_check_unmapped(ctx, buffer);
}

/* An enabled array without data counts as disabled. */
static inline bool array_has_data(const struct st_array *array)
{
    return array->client ? array->pointer != NULL : array->buffer && array->buffer->resource;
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

/* Passes one element of each enabled array to `set`, and the position last. */
void arrays_read_element(struct st_context *ctx, uint32_t index,
                         void (*set)(struct st_context *ctx, unsigned attrib,
                                     const union pipe_color *value));
