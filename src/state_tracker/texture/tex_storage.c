/* Images without initial texels: immutable storage, and multisample textures. */
#include "core/context.h"
#include "texture/validate.h"

static bool check_storage(struct st_context *ctx, const struct st_texture *texture,
                          const struct st_image_shape *shape, GLsizei levels)
{
    if (shape->format->flags & ST_FORMAT_UNSIZED || shape->internal_format == GL_ETC1_RGB8_OES)
        st_error_enum(ctx, "sized internal format", shape->internal_format);
    else if (levels < 1 || shape->width < 1 || shape->height < 1 || shape->depth < 1)
        st_error(ctx, GL_INVALID_VALUE, "the levels and the sizes must be at least 1");
    else if ((unsigned)levels >
             MIN(shape_level_count(texture->target, shape), st_texture_max_levels(texture->target)))
        st_error(ctx, GL_INVALID_OPERATION, "a texture of this size cannot have %d levels", levels);
    else if (!texture->object.name && !texture->proxy)
        st_error(ctx, GL_INVALID_OPERATION, "the default texture cannot be made immutable");
    else
        return true;
    return false;
}

static void allocate(struct st_context *ctx, struct st_texture *texture,
                     struct st_image_shape *shape, GLsizei levels)
{
    if (!check_storage(ctx, texture, shape, levels) ||
        !texture_check_format_target(ctx, texture->target, shape->format))
        return;
    if (texture->proxy) {
        struct pipe_image_desc desc = shape_to_desc(texture->target, shape, levels);
        bool fits = texture_shape_is_supported(texture->target, shape, 0) && pipe_image_fits(&desc);
        texture_define_levels(ctx, texture, shape, fits ? levels : 0);
    } else if (texture_check_new_image(ctx, (struct image_ref){texture}, shape, 0) &&
               texture_define_levels(ctx, texture, shape, levels)) {
        texture->immutable_levels = levels;
    }
}

static void tex_storage(struct st_context *ctx, unsigned targets, GLenum target, GLsizei levels,
                        struct st_image_shape shape)
{
    struct st_texture *texture = target_find_texture(ctx, target, targets | TARGETS_OR_PROXY);
    if (!texture)
        return;
    TEXTURE_EDIT_SCOPE(texture);
    shape.format = texture_find_format(ctx, shape.internal_format, GL_INVALID_ENUM);
    if (shape.format)
        allocate(ctx, texture, &shape, levels);
}

void gl_TexStorage1D(struct st_context *ctx, GLenum target, GLsizei levels, GLenum internalformat,
                     GLsizei width)
{
    tex_storage(ctx, TARGETS_1D, target, levels,
                (struct st_image_shape){NULL, internalformat, width, 1, 1});
}

void gl_TexStorage2D(struct st_context *ctx, GLenum target, GLsizei levels, GLenum internalformat,
                     GLsizei width, GLsizei height)
{
    tex_storage(ctx, TARGETS_2D, target, levels,
                (struct st_image_shape){NULL, internalformat, width, height, 1});
}

void gl_TexStorage3D(struct st_context *ctx, GLenum target, GLsizei levels, GLenum internalformat,
                     GLsizei width, GLsizei height, GLsizei depth)
{
    tex_storage(ctx, TARGETS_3D, target, levels,
                (struct st_image_shape){NULL, internalformat, width, height, depth});
}

static void multisample_image(struct st_context *ctx, enum ir_texture_target expected,
                              GLenum target, bool immutable, GLsizei samples,
                              struct st_image_shape shape)
{
    struct image_ref ref = {target_find_texture(ctx, target, BIT(expected) | TARGETS_OR_PROXY)};
    if (!ref.texture)
        return;
    TEXTURE_EDIT_SCOPE(ref.texture);
    shape.format = st_find_internal_format(ctx, shape.internal_format);
    if (samples < 1) {
        st_error(ctx, GL_INVALID_VALUE, "%d is not a number of samples", samples);
    } else if (!shape.format || !st_format_is_renderable(ctx, shape.format)) {
        st_error_enum(ctx, "renderable internal format", shape.internal_format);
    } else if (samples > PIPE_MAX_SAMPLES && ref.texture->proxy) {
        texture_define_image(ctx, ref, &(struct st_image_shape){0});
    } else if (samples > PIPE_MAX_SAMPLES) {
        st_error(ctx, GL_INVALID_OPERATION, "a texture can have at most %d samples",
                 PIPE_MAX_SAMPLES);
    } else {
        shape.samples = samples <= 2 ? 2 : samples <= 4 ? 4 : 8;
        if (immutable)
            allocate(ctx, ref.texture, &shape, 1);
        else if (texture_check_new_image(ctx, ref, &shape, 0))
            texture_define_image(ctx, ref, &shape);
    }
}

void gl_TexImage2DMultisample(struct st_context *ctx, GLenum target, GLsizei samples,
                              GLenum internalformat, GLsizei width, GLsizei height,
                              GLboolean fixedsamplelocations)
{
    multisample_image(ctx, IR_TARGET_2D_MS, target, false, samples,
                      (struct st_image_shape){NULL, internalformat, width, height, 1,
                                              .fixed_sample_locations = fixedsamplelocations});
}

void gl_TexImage3DMultisample(struct st_context *ctx, GLenum target, GLsizei samples,
                              GLenum internalformat, GLsizei width, GLsizei height, GLsizei depth,
                              GLboolean fixedsamplelocations)
{
    multisample_image(ctx, IR_TARGET_2D_MS_ARRAY, target, false, samples,
                      (struct st_image_shape){NULL, internalformat, width, height, depth,
                                              .fixed_sample_locations = fixedsamplelocations});
}

void gl_TexStorage2DMultisample(struct st_context *ctx, GLenum target, GLsizei samples,
                                GLenum internalformat, GLsizei width, GLsizei height,
                                GLboolean fixedsamplelocations)
{
    multisample_image(ctx, IR_TARGET_2D_MS, target, true, samples,
                      (struct st_image_shape){NULL, internalformat, width, height, 1,
                                              .fixed_sample_locations = fixedsamplelocations});
}

void gl_TexStorage3DMultisample(struct st_context *ctx, GLenum target, GLsizei samples,
                                GLenum internalformat, GLsizei width, GLsizei height, GLsizei depth,
                                GLboolean fixedsamplelocations)
{
    multisample_image(ctx, IR_TARGET_2D_MS_ARRAY, target, true, samples,
                      (struct st_image_shape){NULL, internalformat, width, height, depth,
                                              .fixed_sample_locations = fixedsamplelocations});
}
