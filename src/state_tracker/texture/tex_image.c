/* glTexImage and glTexSubImage: texels from the application's pixels. */
#include "core/context.h"
#include "texture/mipmap.h"
#include "texture/validate.h"

static void upload(struct st_context *ctx, struct image_ref ref, struct pipe_box box,
                   const struct client_image *source)
{
    struct texel_map map;
    if (!source->row0 || !texture_map(ctx, ref, box, PIPE_WRITE, &map))
        return;
    pixel_unpack(ctx, source, &map.texels);
    texture_unmap_written(&map);
}

static const struct st_internal_format *
choose_format(struct st_context *ctx, GLenum internal_format, const struct pixel_request *request)
{
    struct pixel_layout layout;
    if (!pixel_check_layout(ctx, request->format, request->type, &layout))
        return NULL;
    const struct st_internal_format *format =
        texture_find_format(ctx, internal_format, GL_INVALID_VALUE);
    if (!format)
        return NULL;
    if (st_is_es(ctx))
        return texture_es_format(ctx, internal_format, request->format, request->type);
    return texture_check_kind(ctx, format, &layout) && texture_check_encodable(ctx, format) ? format
                                                                                            : NULL;
}

static void tex_image(struct st_context *ctx, GLenum target, GLint level, GLenum internal_format,
                      GLint border, const struct pixel_request *request)
{
    unsigned targets = targets_of_dimensions(request->dimensions) | TARGETS_OR_PROXY;
    struct image_ref ref = target_find_image(ctx, target, targets, level);
    if (!ref.texture)
        return;
    TEXTURE_EDIT_SCOPE(ref.texture);
    struct st_image_shape shape = {choose_format(ctx, internal_format, request), internal_format,
                                   request->width, request->height, request->depth};
    struct client_image source;
    if (!shape.format || !texture_check_new_image(ctx, ref, &shape, border) ||
        !pixel_open_source(ctx, request, &source) || !texture_define_image(ctx, ref, &shape))
        return;
    upload(ctx, ref, shape_box(&shape), &source);
    texture_image_written(ctx, ref);
}

static bool check_update(struct st_context *ctx, const struct st_image_shape *shape,
                         const struct pixel_layout *layout)
{
    if (st_is_es(ctx))
        return texture_es_check_update(ctx, shape, layout->format, layout->type);
    return texture_check_kind(ctx, shape->format, layout) &&
           texture_check_encodable(ctx, shape->format);
}

static void tex_sub_image(struct st_context *ctx, unsigned dimensions, struct image_ref ref,
                          struct pipe_box box, GLenum format, GLenum type, const void *pixels)
{
    struct pixel_request request = {dimensions, box.width, box.height, box.depth,
                                    format,     type,      pixels};
    struct pixel_layout layout;
    struct client_image source;
    if (!ref.texture)
        return;
    TEXTURE_EDIT_SCOPE(ref.texture);
    if (!pixel_check_layout(ctx, format, type, &layout) || !texture_check_box(ctx, ref, &box) ||
        !check_update(ctx, &image_at(ref)->shape, &layout) ||
        !pixel_open_source(ctx, &request, &source) || !source.row0)
        return;
    upload(ctx, ref, box, &source);
    texture_image_written(ctx, ref);
}

void gl_TexImage1D(struct st_context *ctx, GLenum target, GLint level, GLint internalformat,
                   GLsizei width, GLint border, GLenum format, GLenum type, const void *pixels)
{
    tex_image(ctx, target, level, internalformat, border,
              &(struct pixel_request){1, width, 1, 1, format, type, pixels});
}

void gl_TexImage2D(struct st_context *ctx, GLenum target, GLint level, GLint internalformat,
                   GLsizei width, GLsizei height, GLint border, GLenum format, GLenum type,
                   const void *pixels)
{
    tex_image(ctx, target, level, internalformat, border,
              &(struct pixel_request){2, width, height, 1, format, type, pixels});
}

void gl_TexImage3D(struct st_context *ctx, GLenum target, GLint level, GLint internalformat,
                   GLsizei width, GLsizei height, GLsizei depth, GLint border, GLenum format,
                   GLenum type, const void *pixels)
{
    tex_image(ctx, target, level, internalformat, border,
              &(struct pixel_request){3, width, height, depth, format, type, pixels});
}

void gl_TexSubImage1D(struct st_context *ctx, GLenum target, GLint level, GLint xoffset,
                      GLsizei width, GLenum format, GLenum type, const void *pixels)
{
    tex_sub_image(ctx, 1, target_find_image(ctx, target, TARGETS_1D, level),
                  (struct pipe_box){xoffset, 0, 0, width, 1, 1}, format, type, pixels);
}

void gl_TexSubImage2D(struct st_context *ctx, GLenum target, GLint level, GLint xoffset,
                      GLint yoffset, GLsizei width, GLsizei height, GLenum format, GLenum type,
                      const void *pixels)
{
    tex_sub_image(ctx, 2, target_find_image(ctx, target, TARGETS_2D, level),
                  (struct pipe_box){xoffset, yoffset, 0, width, height, 1}, format, type, pixels);
}

void gl_TexSubImage3D(struct st_context *ctx, GLenum target, GLint level, GLint xoffset,
                      GLint yoffset, GLint zoffset, GLsizei width, GLsizei height, GLsizei depth,
                      GLenum format, GLenum type, const void *pixels)
{
    tex_sub_image(ctx, 3, target_find_image(ctx, target, TARGETS_3D, level),
                  (struct pipe_box){xoffset, yoffset, zoffset, width, height, depth}, format, type,
                  pixels);
}

void gl_TextureSubImage1D(struct st_context *ctx, GLuint texture, GLint level, GLint xoffset,
                          GLsizei width, GLenum format, GLenum type, const void *pixels)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, named_targets_of_dimensions(1));
    tex_sub_image(ctx, 1, texture_find_level(ctx, object, level),
                  (struct pipe_box){xoffset, 0, 0, width, 1, 1}, format, type, pixels);
}

void gl_TextureSubImage2D(struct st_context *ctx, GLuint texture, GLint level, GLint xoffset,
                          GLint yoffset, GLsizei width, GLsizei height, GLenum format, GLenum type,
                          const void *pixels)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, named_targets_of_dimensions(2));
    tex_sub_image(ctx, 2, texture_find_level(ctx, object, level),
                  (struct pipe_box){xoffset, yoffset, 0, width, height, 1}, format, type, pixels);
}

void gl_TextureSubImage3D(struct st_context *ctx, GLuint texture, GLint level, GLint xoffset,
                          GLint yoffset, GLint zoffset, GLsizei width, GLsizei height,
                          GLsizei depth, GLenum format, GLenum type, const void *pixels)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, named_targets_of_dimensions(3));
    tex_sub_image(ctx, 3, texture_find_level(ctx, object, level),
                  (struct pipe_box){xoffset, yoffset, zoffset, width, height, depth}, format, type,
                  pixels);
}
