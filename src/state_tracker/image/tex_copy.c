/* glCopyTexImage and glCopyTexSubImage: texels from the read framebuffer. */
#include "core/context.h"
#include "framebuffer/framebuffer.h"
#include "texture/mipmap.h"
#include "texture/validate.h"

#include <stdlib.h>

static bool check_source(struct st_context *ctx, const struct st_internal_format *format)
{
    if (st_is_es(ctx) && pipe_formats[format->pipe].layout != PIPE_LAYOUT_PLAIN) {
        st_error(ctx, GL_INVALID_OPERATION, "OpenGL ES cannot copy into an image of %s",
                 st_enum_name(format->name));
        return false;
    }
    return texture_check_encodable(ctx, format) && pixel_check_copy(ctx, st_format_storage(format));
}

static void copy_into(struct st_context *ctx, struct image_ref ref, struct pipe_box box, GLint x,
                      GLint y)
{
    struct texel_map map;
    if (!texture_map(ctx, ref, box, PIPE_WRITE, &map))
        return;
    pixel_copy_from_framebuffer(ctx, x, y, box.width, box.height, &map.texels);
    texture_unmap_written(&map);
    texture_image_written(ctx, ref);
}

/* The framebuffer may be reading the very image that is replaced, so it is read first. */
static void redefine_and_copy(struct st_context *ctx, struct image_ref ref,
                              const struct st_image_shape *shape, GLint x, GLint y)
{
    enum pipe_format format = st_format_storage(shape->format);
    size_t row_bytes = (size_t)shape->width * pipe_formats[format].block_bytes;
    struct stored_image staging = {format, calloc(MAX(row_bytes * shape->height, 1), 1),
                                   (ptrdiff_t)row_bytes};
    struct texel_map map;
    if (!staging.row0) {
        st_error_memory(ctx);
    } else if (pixel_copy_from_framebuffer(ctx, x, y, shape->width, shape->height, &staging) &&
               texture_define_image(ctx, ref, shape) &&
               texture_map(ctx, ref, shape_box(shape), PIPE_WRITE, &map)) {
        pipe_format_convert_rect(format, staging.row0, staging.row_stride, format, map.texels.row0,
                                 map.texels.row_stride, shape->width, shape->height);
        texture_unmap_written(&map);
        texture_image_written(ctx, ref);
    }
    free(staging.row0);
}

/* In OpenGL ES an unsized format takes its sizes from the framebuffer, and a sized one must have
 * the same sizes. */
static const struct st_internal_format *match_es_source(struct st_context *ctx,
                                                        const struct st_internal_format *format)
{
    const struct framebuffer *read = ctx->framebuffer.read;
    const struct attached_image *source = &read->images[framebuffer_read_point(read)];
    if (format->flags & ST_FORMAT_UNSIZED && framebuffer_nominal_bits(source, 0) <= 8)
        return texture_es_format(ctx, format->name, format->name, GL_UNSIGNED_BYTE);
    bool same = !(format->flags & ST_FORMAT_UNSIZED);
    for (unsigned c = 0; c < 4 && ctx->version >= 30; c++) {
        unsigned bits = st_format_nominal_bits(format, c);
        same = same && (!bits || bits == framebuffer_nominal_bits(source, c));
    }
    if (!same)
        st_error(ctx, GL_INVALID_OPERATION, "the read buffer's component sizes are different");
    return same ? format : NULL;
}

static void copy_image(struct st_context *ctx, unsigned dimensions, GLenum target, GLint level,
                       struct st_image_shape shape, GLint x, GLint y, GLint border)
{
    struct image_ref ref = target_find_image(ctx, target, targets_of_dimensions(dimensions), level);
    if (!ref.texture)
        return;
    TEXTURE_EDIT_SCOPE(ref.texture);
    if (shape.internal_format <= 4) {
        st_error(ctx, GL_INVALID_ENUM, "the internal format cannot be a count of components");
        return;
    }
    shape.format = texture_find_format(ctx, shape.internal_format, GL_INVALID_ENUM);
    if (!shape.format || !texture_check_new_image(ctx, ref, &shape, border) ||
        !check_source(ctx, shape.format))
        return;
    if (st_is_es(ctx) && st_format_is_color(shape.format))
        shape.format = match_es_source(ctx, shape.format);
    if (!shape.format)
        return;
    const struct st_image_shape *old = &image_at(ref)->shape;
    if (shape_equal(&shape, old) && shape.internal_format == old->internal_format &&
        !ref.texture->exported)
        copy_into(ctx, ref, shape_box(&shape), x, y);
    else
        redefine_and_copy(ctx, ref, &shape, x, y);
}

static void copy_sub_image(struct st_context *ctx, struct image_ref ref, struct pipe_box box,
                           GLint x, GLint y)
{
    if (!ref.texture)
        return;
    TEXTURE_EDIT_SCOPE(ref.texture);
    if (texture_check_box(ctx, ref, &box) && check_source(ctx, image_at(ref)->shape.format))
        copy_into(ctx, ref, box, x, y);
}

void gl_CopyTexImage1D(struct st_context *ctx, GLenum target, GLint level, GLenum internalformat,
                       GLint x, GLint y, GLsizei width, GLint border)
{
    copy_image(ctx, 1, target, level, (struct st_image_shape){NULL, internalformat, width, 1, 1}, x,
               y, border);
}

void gl_CopyTexImage2D(struct st_context *ctx, GLenum target, GLint level, GLenum internalformat,
                       GLint x, GLint y, GLsizei width, GLsizei height, GLint border)
{
    copy_image(ctx, 2, target, level,
               (struct st_image_shape){NULL, internalformat, width, height, 1}, x, y, border);
}

void gl_CopyTexSubImage1D(struct st_context *ctx, GLenum target, GLint level, GLint xoffset,
                          GLint x, GLint y, GLsizei width)
{
    copy_sub_image(ctx, target_find_image(ctx, target, TARGETS_1D, level),
                   (struct pipe_box){xoffset, 0, 0, width, 1, 1}, x, y);
}

void gl_CopyTexSubImage2D(struct st_context *ctx, GLenum target, GLint level, GLint xoffset,
                          GLint yoffset, GLint x, GLint y, GLsizei width, GLsizei height)
{
    copy_sub_image(ctx, target_find_image(ctx, target, TARGETS_2D, level),
                   (struct pipe_box){xoffset, yoffset, 0, width, height, 1}, x, y);
}

void gl_CopyTexSubImage3D(struct st_context *ctx, GLenum target, GLint level, GLint xoffset,
                          GLint yoffset, GLint zoffset, GLint x, GLint y, GLsizei width,
                          GLsizei height)
{
    copy_sub_image(ctx, target_find_image(ctx, target, TARGETS_3D, level),
                   (struct pipe_box){xoffset, yoffset, zoffset, width, height, 1}, x, y);
}

void gl_CopyTextureSubImage1D(struct st_context *ctx, GLuint texture, GLint level, GLint xoffset,
                              GLint x, GLint y, GLsizei width)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, named_targets_of_dimensions(1));
    copy_sub_image(ctx, texture_find_level(ctx, object, level),
                   (struct pipe_box){xoffset, 0, 0, width, 1, 1}, x, y);
}

void gl_CopyTextureSubImage2D(struct st_context *ctx, GLuint texture, GLint level, GLint xoffset,
                              GLint yoffset, GLint x, GLint y, GLsizei width, GLsizei height)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, named_targets_of_dimensions(2));
    copy_sub_image(ctx, texture_find_level(ctx, object, level),
                   (struct pipe_box){xoffset, yoffset, 0, width, height, 1}, x, y);
}

void gl_CopyTextureSubImage3D(struct st_context *ctx, GLuint texture, GLint level, GLint xoffset,
                              GLint yoffset, GLint zoffset, GLint x, GLint y, GLsizei width,
                              GLsizei height)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, named_targets_of_dimensions(3));
    copy_sub_image(ctx, texture_find_level(ctx, object, level),
                   (struct pipe_box){xoffset, yoffset, zoffset, width, height, 1}, x, y);
}
