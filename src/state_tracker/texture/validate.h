/* The checks that the image commands share. Each raises the error before it returns false. */
#pragma once

#include "texture/storage.h"

/* The row for a texture's internal format; otherwise it raises `error` and returns NULL. */
const struct st_internal_format *texture_find_format(struct st_context *ctx, GLenum name,
                                                     GLenum error);
bool texture_has_stencil_formats(const struct st_context *ctx);
/* The set of targets whose images can have the format. */
unsigned texture_format_targets(const struct st_context *ctx,
                                const struct st_internal_format *format);
/* Whether the target is among those. */
bool texture_check_format_target(struct st_context *ctx, enum ir_texture_target target,
                                 const struct st_internal_format *format);
/* Whether uncompressed pixels can be turned into the format. */
bool texture_check_encodable(struct st_context *ctx, const struct st_internal_format *format);
/* Whether pixels of this layout are the same kind of thing as the format's texels. */
bool texture_check_kind(struct st_context *ctx, const struct st_internal_format *format,
                        const struct pixel_layout *layout);
bool texture_check_mutable(struct st_context *ctx, const struct st_texture *texture);

/* Whether the shape is within the limits, for this level of a mipmap. It raises no error. */
bool texture_shape_is_supported(enum ir_texture_target target, const struct st_image_shape *shape,
                                unsigned level);
/* Checks a new image, and stores `border` in its shape. For a proxy it also gives the answer, and
 * returns false, because nothing is left to do. */
bool texture_check_new_image(struct st_context *ctx, struct image_ref ref,
                             struct st_image_shape *shape, GLint border);

/* Checks that the image exists and holds the box, which it makes relative to the border. */
bool texture_check_box(struct st_context *ctx, struct image_ref ref, struct pipe_box *box);
/* The parts of that. All faces must have one shape. */
bool texture_check_exists(struct st_context *ctx, struct image_ref ref);
bool texture_check_bounds(struct st_context *ctx, struct image_ref ref, struct pipe_box *box,
                          GLenum error);
bool texture_check_whole_blocks(struct st_context *ctx, const struct st_image_shape *shape,
                                struct pipe_box box, GLenum error);

/* OpenGL ES allows only listed combinations. Returns the effective internal format, or NULL. */
const struct st_internal_format *texture_es_format(struct st_context *ctx, GLenum internal_format,
                                                   GLenum format, GLenum type);
/* The same for pixels that go into an existing image. */
bool texture_es_check_update(struct st_context *ctx, const struct st_image_shape *shape,
                             GLenum format, GLenum type);
