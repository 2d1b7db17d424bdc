#include "texture/mipmap.h"

#include "core/context.h"

static bool derive_level(struct st_context *ctx, struct image_ref from, struct image_ref to)
{
    struct st_texture *texture = from.texture;
    const struct st_image_shape *shape = &image_at(from)->shape;
    struct st_image_shape smaller = shape_minify(texture->target, *shape, 1);
    if (!shape_equal(&smaller, &image_at(to)->shape) && !texture_define_image(ctx, to, &smaller))
        return false;

    enum pipe_format format = st_format_storage(shape->format);
    if (texture->params.sampler.srgb_decode == GL_SKIP_DECODE_EXT)
        format = pipe_formats[format].linear;
    struct texel_map source, destination;
    if (!texture_map(ctx, to, shape_box(&smaller), PIPE_READ | PIPE_WRITE, &destination))
        return false;
    bool done = texture_map(ctx, from, shape_box(shape), PIPE_READ, &source);
    if (done) {
        struct mip_image large = {source.texels, {shape->width, shape->height, shape->depth}};
        struct mip_image small = {destination.texels,
                                  {smaller.width, smaller.height, smaller.depth}};
        done = mip_downsample(format, texture_targets[texture->target].axes, shape->border, &large,
                              &small);
        if (!done)
            st_error_memory(ctx);
    }
    texture_unmap(&source);
    texture_unmap(&destination);
    return done;
}

static void encode_level(struct st_context *ctx, struct image_ref ref)
{
    struct texel_map map;
    if (st_format_is_compressed(image_at(ref)->shape.format) &&
        texture_map(ctx, ref, shape_box(&image_at(ref)->shape), PIPE_WRITE, &map))
        texture_unmap_written(&map);
}

/* Levels are compressed only when all are made, so that the losses do not add up. */
static bool generate_face(struct st_context *ctx, struct image_ref base, int max_level)
{
    int count = (int)shape_level_count(base.texture->target, &image_at(base)->shape);
    int last = MIN(MIN((int)base.level + count, PIPE_MAX_LEVELS) - 1, max_level);
    if (last > (int)base.level && !texture_is_immutable(base.texture))
        texture_reserve_mipmap(ctx, base);
    struct image_ref made = base;
    while ((int)made.level < last &&
           derive_level(ctx, made, (struct image_ref){made.texture, made.face, made.level + 1}))
        made.level++;
    for (struct image_ref ref = made; ref.level > base.level; ref.level--)
        encode_level(ctx, ref);
    return (int)made.level >= last;
}

/* Of one face, or of all. */
static void generate(struct st_context *ctx, struct image_ref base, int max_level)
{
    unsigned end = base.face == ST_ALL_FACES ? 6 : base.face + 1;
    base.face = base.face == ST_ALL_FACES ? 0 : base.face;
    while (base.face < end && generate_face(ctx, base, max_level))
        base.face++;
}

void texture_image_written(struct st_context *ctx, struct image_ref ref)
{
    int base, max;
    texture_level_range(ref.texture, &base, &max);
    if (ref.texture->params.generate_mipmap && (int)ref.level == base && image_at(ref)->store &&
        st_format_is_encodable(image_at(ref)->shape.format) &&
        image_at(ref)->shape.format->base != GL_STENCIL_INDEX)
        generate(ctx, ref, max);
}

bool texture_can_generate_mipmap(const struct st_context *ctx, const struct st_image_shape *shape)
{
    const struct st_internal_format *format = shape->format;
    if (!st_format_is_filterable(ctx, format) || pipe_formats[format->pipe].has_stencil)
        return false;
    if (!st_is_es(ctx))
        return st_format_is_encodable(format);
    return st_internal_format(shape->internal_format)->flags & ST_FORMAT_UNSIZED ||
           st_format_is_renderable(ctx, format) || format->flags & ST_FORMAT_LEGACY;
}

static void generate_mipmap(struct st_context *ctx, struct st_texture *texture)
{
    if (!texture)
        return;
    TEXTURE_EDIT_SCOPE(texture);
    int base, max;
    texture_level_range(texture, &base, &max);
    bool cube = texture->target == IR_TARGET_CUBE;
    struct image_ref ref = {texture, cube ? ST_ALL_FACES : 0, base};
    const struct st_image_shape *shape = base < PIPE_MAX_LEVELS ? &image_at(ref)->shape : NULL;
    if (!shape || !shape->format) {
        if (cube || st_version_at_least(ctx, 45, 30))
            st_error(ctx, GL_INVALID_OPERATION, "the base level has no image");
    } else if (!texture_can_generate_mipmap(ctx, shape)) {
        st_error(ctx, GL_INVALID_OPERATION, "mipmaps of %s cannot be generated",
                 st_enum_name(shape->internal_format));
    } else if (texture_level_is_complete(texture, base)) {
        generate(ctx, ref, max);
    } else if (cube) {
        st_error(ctx, GL_INVALID_OPERATION, "the cube map is not cube complete");
    }
}

void gl_GenerateMipmap(struct st_context *ctx, GLenum target)
{
    generate_mipmap(ctx, target_find_texture(ctx, target, TARGETS_MIPMAPPED));
}

void gl_GenerateTextureMipmap(struct st_context *ctx, GLuint texture)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, TARGETS_MIPMAPPED);
    generate_mipmap(ctx, object);
}
