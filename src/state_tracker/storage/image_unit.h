/* What an image unit gives a shader. */
#pragma once

#include "core/context.h"

/* Fills in a zeroed pipe_image, whose resource `*held` keeps alive. It stays zeroed where accesses
 * to the unit are invalid (OpenGL 4.6, 8.26). */
void image_unit_describe(struct st_context *ctx, const struct st_image_unit *unit,
                         struct pipe_resource **held, struct pipe_image *out);
