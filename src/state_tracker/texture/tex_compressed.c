/* glCompressedTexImage and glCompressedTexSubImage. */
#include "core/context.h"
#include "list/nodes.h"
#include "list/recorders.h"
#include "texture/client_blocks.h"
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

static bool open_source(struct st_context *ctx, unsigned dimensions,
                        const struct st_image_shape *shape, const void *blocks,
                        struct stored_image *source)
{
    struct block_request request = {dimensions, shape->format->pipe, shape_box(shape), blocks};
    return blocks_open_source(ctx, &request, source);
}

static void store(struct st_context *ctx, struct image_ref ref, struct pipe_box box,
                  const struct stored_image *source)
{
    struct texel_map map;
    if (source->row0 && texture_map(ctx, ref, box, PIPE_WRITE, &map)) {
        copy_block_rows(source, &map.blocks, box_in_blocks(source->format, box));
        texture_unmap_written_blocks(&map);
    }
    texture_image_written(ctx, ref);
}

static void compressed_image(struct st_context *ctx, unsigned dimensions, GLenum target,
                             GLint level, struct pipe_box box, GLint border,
                             struct compressed_data data)
{
    unsigned targets = targets_of_dimensions(dimensions) | TARGETS_OR_PROXY;
    struct image_ref ref = target_find_image(ctx, target, targets, level);
    if (!ref.texture)
        return;
    TEXTURE_EDIT_SCOPE(ref.texture);
    struct st_image_shape shape = {find_compressed_format(ctx, data.format), data.format, box.width,
                                   box.height, box.depth};
    struct stored_image source;
    if (shape.format && texture_check_format_target(ctx, ref.texture->target, shape.format) &&
        (border || check_size(ctx, &shape, data.size)) &&
        texture_check_new_image(ctx, ref, &shape, border) &&
        open_source(ctx, dimensions, &shape, data.blocks, &source) &&
        texture_define_image(ctx, ref, &shape))
        store(ctx, ref, box, &source);
}

static void compressed_sub_image(struct st_context *ctx, unsigned dimensions, struct image_ref ref,
                                 struct pipe_box box, struct compressed_data data)
{
    if (!ref.texture)
        return;
    TEXTURE_EDIT_SCOPE(ref.texture);
    struct st_image_shape part = {find_compressed_format(ctx, data.format), data.format, box.width,
                                  box.height, box.depth};
    struct stored_image source;
    if (!part.format || !texture_check_format_target(ctx, ref.texture->target, part.format) ||
        !check_size(ctx, &part, data.size))
        return;
    if (part.format != image_at(ref)->shape.format)
        st_error(ctx, GL_INVALID_OPERATION, "the image's format is not %s",
                 st_enum_name(data.format));
    else if (data.format == GL_ETC1_RGB8_OES)
        st_error(ctx, GL_INVALID_OPERATION, "an ETC1 image can only be replaced whole");
    else if (texture_check_box(ctx, ref, &box) &&
             open_source(ctx, dimensions, &part, data.blocks, &source))
        store(ctx, ref, box, &source);
}

bool st_list_copy_blocks(struct st_context *ctx, const void **data, GLsizei size,
                         const struct pixel_request *request)
{
    struct st_image_shape shape = {st_find_internal_format(ctx, request->format), request->format,
                                   request->width, request->height, request->depth};
    struct stored_image source = {0};
    bool valid = shape.format && st_format_is_compressed(shape.format) &&
                 texture_shape_is_supported(IR_TARGET_2D_ARRAY, &shape, 0) &&
                 (size_t)size == shape_compressed_size(&shape);
    if (valid && !open_source(ctx, request->dimensions, &shape, *data, &source))
        return false;
    *data = NULL;
    if (!source.row0)
        return true;
    struct pipe_box blocks = box_in_blocks(source.format, shape_box(&shape));
    ptrdiff_t row_bytes = (ptrdiff_t)blocks.width * pipe_formats[source.format].block_bytes;
    struct stored_image copy = {source.format, st_list_allocate(ctx, size), row_bytes,
                                row_bytes * blocks.height};
    if (copy.row0)
        copy_block_rows(&source, &copy, blocks);
    *data = copy.row0;
    return copy.row0;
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
    compressed_sub_image(ctx, 1, target_find_image(ctx, target, TARGETS_1D, level),
                         (struct pipe_box){xoffset, 0, 0, width, 1, 1},
                         (struct compressed_data){format, imageSize, data});
}

void gl_CompressedTexSubImage2D(struct st_context *ctx, GLenum target, GLint level, GLint xoffset,
                                GLint yoffset, GLsizei width, GLsizei height, GLenum format,
                                GLsizei imageSize, const void *data)
{
    compressed_sub_image(ctx, 2, target_find_image(ctx, target, TARGETS_2D, level),
                         (struct pipe_box){xoffset, yoffset, 0, width, height, 1},
                         (struct compressed_data){format, imageSize, data});
}

void gl_CompressedTexSubImage3D(struct st_context *ctx, GLenum target, GLint level, GLint xoffset,
                                GLint yoffset, GLint zoffset, GLsizei width, GLsizei height,
                                GLsizei depth, GLenum format, GLsizei imageSize, const void *data)
{
    compressed_sub_image(ctx, 3, target_find_image(ctx, target, TARGETS_3D, level),
                         (struct pipe_box){xoffset, yoffset, zoffset, width, height, depth},
                         (struct compressed_data){format, imageSize, data});
}

void gl_CompressedTextureSubImage1D(struct st_context *ctx, GLuint texture, GLint level,
                                    GLint xoffset, GLsizei width, GLenum format, GLsizei imageSize,
                                    const void *data)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, named_targets_of_dimensions(1));
    compressed_sub_image(ctx, 1, texture_find_level(ctx, object, level),
                         (struct pipe_box){xoffset, 0, 0, width, 1, 1},
                         (struct compressed_data){format, imageSize, data});
}

void gl_CompressedTextureSubImage2D(struct st_context *ctx, GLuint texture, GLint level,
                                    GLint xoffset, GLint yoffset, GLsizei width, GLsizei height,
                                    GLenum format, GLsizei imageSize, const void *data)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, named_targets_of_dimensions(2));
    compressed_sub_image(ctx, 2, texture_find_level(ctx, object, level),
                         (struct pipe_box){xoffset, yoffset, 0, width, height, 1},
                         (struct compressed_data){format, imageSize, data});
}

void gl_CompressedTextureSubImage3D(struct st_context *ctx, GLuint texture, GLint level,
                                    GLint xoffset, GLint yoffset, GLint zoffset, GLsizei width,
                                    GLsizei height, GLsizei depth, GLenum format, GLsizei imageSize,
                                    const void *data)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, named_targets_of_dimensions(3));
    compressed_sub_image(ctx, 3, texture_find_level(ctx, object, level),
                         (struct pipe_box){xoffset, yoffset, zoffset, width, height, depth},
                         (struct compressed_data){format, imageSize, data});
}
