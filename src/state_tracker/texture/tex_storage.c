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
        bool fits =
            texture_shape_is_supported(texture->target, shape, 0) && store_is_possible(&desc);
        texture_define_levels(ctx, texture, shape, fits ? levels : 0);
    } else if (texture_check_new_image(ctx, (struct image_ref){texture}, shape, 0)) {
        texture_define_levels(ctx, texture, shape, levels);
    }
}

static void tex_storage(struct st_context *ctx, struct st_texture *texture, GLsizei levels,
                        struct st_image_shape shape)
{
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
    tex_storage(ctx, target_find_texture(ctx, target, TARGETS_1D | TARGETS_OR_PROXY), levels,
                (struct st_image_shape){NULL, internalformat, width, 1, 1});
}

void gl_TextureStorage1D(struct st_context *ctx, GLuint texture, GLsizei levels,
                         GLenum internalformat, GLsizei width)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, TARGETS_1D);
    tex_storage(ctx, object, levels, (struct st_image_shape){NULL, internalformat, width, 1, 1});
}

void gl_TexStorage2D(struct st_context *ctx, GLenum target, GLsizei levels, GLenum internalformat,
                     GLsizei width, GLsizei height)
{
    tex_storage(ctx, target_find_texture(ctx, target, TARGETS_2D | TARGETS_OR_PROXY), levels,
                (struct st_image_shape){NULL, internalformat, width, height, 1});
}

void gl_TextureStorage2D(struct st_context *ctx, GLuint texture, GLsizei levels,
                         GLenum internalformat, GLsizei width, GLsizei height)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, TARGETS_2D);
    tex_storage(ctx, object, levels,
                (struct st_image_shape){NULL, internalformat, width, height, 1});
}

void gl_TexStorage3D(struct st_context *ctx, GLenum target, GLsizei levels, GLenum internalformat,
                     GLsizei width, GLsizei height, GLsizei depth)
{
    tex_storage(ctx, target_find_texture(ctx, target, TARGETS_3D | TARGETS_OR_PROXY), levels,
                (struct st_image_shape){NULL, internalformat, width, height, depth});
}

void gl_TextureStorage3D(struct st_context *ctx, GLuint texture, GLsizei levels,
                         GLenum internalformat, GLsizei width, GLsizei height, GLsizei depth)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, TARGETS_3D);
    tex_storage(ctx, object, levels,
                (struct st_image_shape){NULL, internalformat, width, height, depth});
}

enum mutability { MUTABLE, IMMUTABLE };

static void multisample_image(struct st_context *ctx, struct st_texture *texture,
                              enum mutability mutability, GLsizei samples,
                              struct st_image_shape shape)
{
    struct image_ref ref = {texture};
    if (!texture)
        return;
    TEXTURE_EDIT_SCOPE(texture);
    shape.format = st_find_internal_format(ctx, shape.internal_format);
    if (samples < 1) {
        st_error(ctx, GL_INVALID_VALUE, "%d is not a number of samples", samples);
    } else if (!shape.format || !st_format_names_target(ctx, shape.format)) {
        st_error_enum(ctx, "renderable internal format", shape.internal_format);
    } else if (samples > PIPE_MAX_SAMPLES && texture->proxy) {
        texture_define_image(ctx, ref, &(struct st_image_shape){0});
    } else if (samples > PIPE_MAX_SAMPLES) {
        st_error(ctx, GL_INVALID_OPERATION, "a texture can have at most %d samples",
                 PIPE_MAX_SAMPLES);
    } else {
        shape.samples = st_round_samples(samples);
        if (mutability == IMMUTABLE)
            allocate(ctx, texture, &shape, 1);
        else if (texture_check_new_image(ctx, ref, &shape, 0))
            texture_define_image(ctx, ref, &shape);
    }
}

static struct st_texture *bound_or_proxy(struct st_context *ctx, GLenum name,
                                         enum ir_texture_target target)
{
    return target_find_texture(ctx, name, BIT(target) | TARGETS_OR_PROXY);
}

void gl_TexImage2DMultisample(struct st_context *ctx, GLenum target, GLsizei samples,
                              GLenum internalformat, GLsizei width, GLsizei height,
                              GLboolean fixedsamplelocations)
{
    multisample_image(ctx, bound_or_proxy(ctx, target, IR_TARGET_2D_MS), MUTABLE, samples,
                      (struct st_image_shape){NULL, internalformat, width, height, 1,
                                              .fixed_sample_locations = fixedsamplelocations});
}

void gl_TexImage3DMultisample(struct st_context *ctx, GLenum target, GLsizei samples,
                              GLenum internalformat, GLsizei width, GLsizei height, GLsizei depth,
                              GLboolean fixedsamplelocations)
{
    multisample_image(ctx, bound_or_proxy(ctx, target, IR_TARGET_2D_MS_ARRAY), MUTABLE, samples,
                      (struct st_image_shape){NULL, internalformat, width, height, depth,
                                              .fixed_sample_locations = fixedsamplelocations});
}

void gl_TexStorage2DMultisample(struct st_context *ctx, GLenum target, GLsizei samples,
                                GLenum internalformat, GLsizei width, GLsizei height,
                                GLboolean fixedsamplelocations)
{
    multisample_image(ctx, bound_or_proxy(ctx, target, IR_TARGET_2D_MS), IMMUTABLE, samples,
                      (struct st_image_shape){NULL, internalformat, width, height, 1,
                                              .fixed_sample_locations = fixedsamplelocations});
}

void gl_TexStorage3DMultisample(struct st_context *ctx, GLenum target, GLsizei samples,
                                GLenum internalformat, GLsizei width, GLsizei height, GLsizei depth,
                                GLboolean fixedsamplelocations)
{
    multisample_image(ctx, bound_or_proxy(ctx, target, IR_TARGET_2D_MS_ARRAY), IMMUTABLE, samples,
                      (struct st_image_shape){NULL, internalformat, width, height, depth,
                                              .fixed_sample_locations = fixedsamplelocations});
}

void gl_TextureStorage2DMultisample(struct st_context *ctx, GLuint texture, GLsizei samples,
                                    GLenum internalformat, GLsizei width, GLsizei height,
                                    GLboolean fixedsamplelocations)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, BIT(IR_TARGET_2D_MS));
    multisample_image(ctx, object, IMMUTABLE, samples,
                      (struct st_image_shape){NULL, internalformat, width, height, 1,
                                              .fixed_sample_locations = fixedsamplelocations});
}

void gl_TextureStorage3DMultisample(struct st_context *ctx, GLuint texture, GLsizei samples,
                                    GLenum internalformat, GLsizei width, GLsizei height,
                                    GLsizei depth, GLboolean fixedsamplelocations)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, BIT(IR_TARGET_2D_MS_ARRAY));
    multisample_image(ctx, object, IMMUTABLE, samples,
                      (struct st_image_shape){NULL, internalformat, width, height, depth,
                                              .fixed_sample_locations = fixedsamplelocations});
}
