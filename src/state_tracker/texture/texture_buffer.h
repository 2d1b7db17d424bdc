/* Buffer textures, whose texels are the bytes of a buffer object. */
#pragma once

#include "texture/texture_object.h"

enum { ST_TEXTURE_BUFFER_ALIGNMENT = 16 };

/* How texels of an internal format lie in a buffer. NONE after raising the error, if they cannot.
 */
enum pipe_format texture_buffer_format(struct st_context *ctx, GLenum internal_format);

/* The shape that the buffer's present size gives the texture. The caller holds either lock. */
struct st_image_shape texture_buffer_shape(const struct st_texture *texture);
/* Answers for the buffer's name, offset and size. False for any other `name`. */
bool texture_buffer_query(struct st_context *ctx, struct st_texture *texture, GLenum name,
                          GLint *value);
/* Fills in a zeroed pipe_texture, whose resource `*held` keeps alive. The caller holds the lock. */
void texture_describe_buffer(struct st_context *ctx, const struct st_texture *texture,
                             struct pipe_resource **held, struct pipe_texture *out);
/* glTexBuffer and glTexBufferRange, which `ranged` tells apart. */
void texture_attach_buffer(struct st_context *ctx, struct st_texture *texture,
                           GLenum internal_format, GLuint name, bool ranged, GLintptr offset,
                           GLsizeiptr size);
