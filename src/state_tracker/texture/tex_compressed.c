/* glCompressedTexImage and glCompressedTexSubImage. */
#include "core/context.h"
#include "texture/mipmap.h"
#include "texture/validate.h"

struct compressed_data {
    GLenum format;
    GLsizei size;
    const void *blocks;
};

static const struct st_internal_format *find_compressed_format(struct st_context *ctx, GLenum name)
{
    const struct st_internal_format *format = st_find_internal_format(ctx, name);
    if (format && st_format_is_compressed(format))
        return format;
    st_error_enum(ctx, "specific compressed format", name);
    return NULL;
}

static bool check_size(struct st_context *ctx, const struct st_image_shape *shape, GLsizei size)
{
    /* Sizes that no image can have get their own error, and would overflow here. */
    if (size >= 0 && (!texture_shape_is_supported(IR_TARGET_2D_ARRAY, shape, 0) ||
                      (size_t)size == shape_compressed_size(shape)))
        return true;
    st_error(ctx, GL_INVALID_VALUE, "%d bytes is the wrong size for %d by %d by %d texels", size,
             shape->width, shape->height, shape->depth);
    return false;
}

static void store(struct st_context *ctx, struct image_ref ref, struct pipe_box box,
                  const void *blocks)
{
    struct texel_map map;
    if (blocks && texture_map(ctx, ref, box, PIPE_WRITE, &map)) {
        texture_store_blocks(&map, blocks);
        texture_unmap(&map);
    }
    texture_image_written(ctx, ref);
}

static void compressed_image(struct st_context *ctx, unsigned dimensions, GLenum target,
                             GLint level, struct pipe_box box, GLint border,
                             struct compressed_data data)
{
    struct image_ref ref;
    if (!target_find_image(ctx, target, targets_of_dimensions(dimensions) | TARGETS_OR_PROXY, level,
                           &ref))
        return;
    TEXTURE_EDIT_SCOPE(ref.texture);
    struct st_image_shape shape = {find_compressed_format(ctx, data.format), data.format, box.width,
                                   box.height, box.depth};
    if (shape.format && texture_check_format_target(ctx, ref.texture->target, shape.format) &&
        (border || check_size(ctx, &shape, data.size)) &&
        texture_check_new_image(ctx, ref, &shape, border) &&
        pixel_open_source_bytes(ctx, data.blocks, data.size, &data.blocks) &&
        texture_define_image(ctx, ref, &shape))
        store(ctx, ref, box, data.blocks);
}

static void compressed_sub_image(struct st_context *ctx, unsigned dimensions, GLenum target,
                                 GLint level, struct pipe_box box, struct compressed_data data)
{
    struct image_ref ref;
    if (!target_find_image(ctx, target, targets_of_dimensions(dimensions), level, &ref))
        return;
    TEXTURE_EDIT_SCOPE(ref.texture);
    struct st_image_shape part = {find_compressed_format(ctx, data.format), data.format, box.width,
                                  box.height, box.depth};
    if (!part.format || !texture_check_format_target(ctx, ref.texture->target, part.format) ||
        !check_size(ctx, &part, data.size))
        return;
    if (part.format != image_at(ref)->shape.format)
        st_error(ctx, GL_INVALID_OPERATION, "the image's format is not %s",
                 st_enum_name(data.format));
    else if (data.format == GL_ETC1_RGB8_OES)
        st_error(ctx, GL_INVALID_OPERATION, "an ETC1 image can only be replaced whole");
    else if (texture_check_box(ctx, ref, &box) &&
             pixel_open_source_bytes(ctx, data.blocks, data.size, &data.blocks))
        store(ctx, ref, box, data.blocks);
}

void gl_CompressedTexImage1D(struct st_context *ctx, GLenum target, GLint level,
                             GLenum internalformat, GLsizei width, GLint border, GLsizei imageSize,
                             const void *data)
{
    compressed_image(ctx, 1, target, level, (struct pipe_box){0, 0, 0, width, 1, 1}, border,
                     (struct compressed_data){internalformat, imageSize, data});
}

void gl_CompressedTexImage2D(struct st_context *ctx, GLenum target, GLint level,
                             GLenum internalformat, GLsizei width, GLsizei height, GLint border,
                             GLsizei imageSize, const void *data)
{
    compressed_image(ctx, 2, target, level, (struct pipe_box){0, 0, 0, width, height, 1}, border,
                     (struct compressed_data){internalformat, imageSize, data});
}

void gl_CompressedTexImage3D(struct st_context *ctx, GLenum target, GLint level,
                             GLenum internalformat, GLsizei width, GLsizei height, GLsizei depth,
                             GLint border, GLsizei imageSize, const void *data)
{
    compressed_image(ctx, 3, target, level, (struct pipe_box){0, 0, 0, width, height, depth},
                     border, (struct compressed_data){internalformat, imageSize, data});
}

void gl_CompressedTexSubImage1D(struct st_context *ctx, GLenum target, GLint level, GLint xoffset,
                                GLsizei width, GLenum format, GLsizei imageSize, const void *data)
{
    compressed_sub_image(ctx, 1, target, level, (struct pipe_box){xoffset, 0, 0, width, 1, 1},
                         (struct compressed_data){format, imageSize, data});
}

void gl_CompressedTexSubImage2D(struct st_context *ctx, GLenum target, GLint level, GLint xoffset,
                                GLint yoffset, GLsizei width, GLsizei height, GLenum format,
                                GLsizei imageSize, const void *data)
{
    compressed_sub_image(ctx, 2, target, level,
                         (struct pipe_box){xoffset, yoffset, 0, width, height, 1},
                         (struct compressed_data){format, imageSize, data});
}

void gl_CompressedTexSubImage3D(struct st_context *ctx, GLenum target, GLint level, GLint xoffset,
                                GLint yoffset, GLint zoffset, GLsizei width, GLsizei height,
                                GLsizei depth, GLenum format, GLsizei imageSize, const void *data)
{
    compressed_sub_image(ctx, 3, target, level,
                         (struct pipe_box){xoffset, yoffset, zoffset, width, height, depth},
                         (struct compressed_data){format, imageSize, data});
}
