#include "texture/mipmap.h"

#include "core/context.h"

static struct mip_image mip_image_of(const struct texel_map *map)
{
    return (struct mip_image){map->texels, {map->box.width, map->box.height, map->box.depth}};
}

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
    if (!texture_map(ctx, to, shape_box(&smaller), PIPE_WRITE, &destination))
        return false;
    bool done = texture_map(ctx, from, shape_box(shape), PIPE_READ, &source);
    if (done) {
        struct mip_image large = mip_image_of(&source), small = mip_image_of(&destination);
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
    if (image_at(ref)->blocks &&
        texture_map(ctx, ref, shape_box(&image_at(ref)->shape), PIPE_WRITE, &map))
        texture_unmap_written(&map);
}

/* Levels are compressed only when all are made, so that the losses do not add up. */
static bool generate_face(struct st_context *ctx, struct image_ref base, int max_level)
{
    int count = (int)shape_level_count(base.texture->target, &image_at(base)->shape);
    int last = MIN(MIN((int)base.level + count, PIPE_MAX_LEVELS) - 1, max_level);
    if (last > (int)base.level && !base.texture->immutable_levels)
        texture_reserve_mipmap(ctx, base);
    struct image_ref made = base;
    while ((int)made.level < last &&
           derive_level(ctx, made, (struct image_ref){made.texture, made.face, made.level + 1}))
        made.level++;
    for (struct image_ref ref = made; ref.level > base.level; ref.level--)
        encode_level(ctx, ref);
    return (int)made.level >= last;
}

static bool can_encode(const struct st_internal_format *format)
{
    return !st_format_is_compressed(format) || pipe_format_can_encode(format->pipe);
}

void texture_image_written(struct st_context *ctx, struct image_ref ref)
{
    int base, max;
    texture_level_range(ref.texture, &base, &max);
    if (ref.texture->params.generate_mipmap && (int)ref.level == base && image_at(ref)->resource &&
        can_encode(image_at(ref)->shape.format))
        generate_face(ctx, ref, max);
}

static bool can_generate(const struct st_context *ctx, const struct st_image_shape *shape)
{
    const struct st_internal_format *format = shape->format;
    if (!st_format_is_filterable(ctx, format) || pipe_formats[format->pipe].has_stencil)
        return false;
    if (!st_is_es(ctx))
        return can_encode(format);
    return st_internal_format(shape->internal_format)->flags & ST_FORMAT_UNSIZED ||
           st_format_is_renderable(ctx, format) || format->flags & ST_FORMAT_LEGACY;
}

void gl_GenerateMipmap(struct st_context *ctx, GLenum target)
{
    struct st_texture *texture =
        target_find_texture(ctx, target, TARGETS_FILTERED & ~BIT(IR_TARGET_RECT));
    if (!texture)
        return;
    TEXTURE_EDIT_SCOPE(texture);
    int base, max;
    texture_level_range(texture, &base, &max);
    if (base >= PIPE_MAX_LEVELS || !texture_level_is_complete(texture, base)) {
        if (texture->target == IR_TARGET_CUBE)
            st_error(ctx, GL_INVALID_OPERATION, "the cube map is not cube complete");
        return;
    }
    const struct st_image_shape *shape = &texture_image(texture, 0, base)->shape;
    if (!can_generate(ctx, shape)) {
        st_error(ctx, GL_INVALID_OPERATION, "mipmaps of %s cannot be generated",
                 st_enum_name(shape->internal_format));
        return;
    }
    for (unsigned face = 0; face < texture_face_count(texture); face++) {
        if (!generate_face(ctx, (struct image_ref){texture, face, base}, max))
            return;
    }
}
