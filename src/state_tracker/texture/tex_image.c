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
    struct image_ref ref;
    if (!target_find_image(ctx, target,
                           targets_of_dimensions(request->dimensions) | TARGETS_OR_PROXY, level,
                           &ref))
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

static void tex_sub_image(struct st_context *ctx, unsigned dimensions, GLenum target, GLint level,
                          struct pipe_box box, GLenum format, GLenum type, const void *pixels)
{
    struct pixel_request request = {dimensions, box.width, box.height, box.depth,
                                    format,     type,      pixels};
    struct image_ref ref;
    struct pixel_layout layout;
    struct client_image source;
    if (!target_find_image(ctx, target, targets_of_dimensions(dimensions), level, &ref))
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
    tex_sub_image(ctx, 1, target, level, (struct pipe_box){xoffset, 0, 0, width, 1, 1}, format,
                  type, pixels);
}

void gl_TexSubImage2D(struct st_context *ctx, GLenum target, GLint level, GLint xoffset,
                      GLint yoffset, GLsizei width, GLsizei height, GLenum format, GLenum type,
                      const void *pixels)
{
    tex_sub_image(ctx, 2, target, level, (struct pipe_box){xoffset, yoffset, 0, width, height, 1},
                  format, type, pixels);
}

void gl_TexSubImage3D(struct st_context *ctx, GLenum target, GLint level, GLint xoffset,
                      GLint yoffset, GLint zoffset, GLsizei width, GLsizei height, GLsizei depth,
                      GLenum format, GLenum type, const void *pixels)
{
    tex_sub_image(ctx, 3, target, level,
                  (struct pipe_box){xoffset, yoffset, zoffset, width, height, depth}, format, type,
                  pixels);
}

/* Invalidation allows texels to be lost. Keeping them costs nothing, so only the errors remain. */
static void invalidate(struct st_context *ctx, GLuint name, GLint level, struct pipe_box *box)
{
    struct image_ref ref = {st_names_acquire(&ctx->shared->textures, name), 0, level};
    if (!ref.texture) {
        st_error(ctx, GL_INVALID_VALUE, "%u is not a texture", name);
    } else if (target_check_level(ctx, ref.texture->target, level) && box) {
        TEXTURE_EDIT_SCOPE(ref.texture);
        /* Here a cube map's faces are its layers. */
        if (ref.texture->target == IR_TARGET_CUBE && box->z >= 0 && box->depth >= 0 &&
            box->depth <= 6 - box->z)
            box->z = box->depth = 0;
        if (image_at(ref)->shape.format)
            texture_check_bounds(ctx, ref, box);
    }
    st_release(ref.texture);
}

void gl_InvalidateTexImage(struct st_context *ctx, GLuint texture, GLint level)
{
    invalidate(ctx, texture, level, NULL);
}

void gl_InvalidateTexSubImage(struct st_context *ctx, GLuint texture, GLint level, GLint xoffset,
                              GLint yoffset, GLint zoffset, GLsizei width, GLsizei height,
                              GLsizei depth)
{
    invalidate(ctx, texture, level,
               &(struct pipe_box){xoffset, yoffset, zoffset, width, height, depth});
}
