/* Buffer textures, whose texels are the bytes of a buffer object. */
#pragma once

#include "texture/texture_object.h"

/* The shape that the buffer's present size gives the texture. */
struct st_image_shape texture_buffer_shape(const struct st_texture *texture);
/* Fills in a zeroed pipe_texture. */
void texture_describe_buffer(const struct st_texture *texture, struct pipe_texture *out);
