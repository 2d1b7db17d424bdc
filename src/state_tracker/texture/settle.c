/* Completeness, and the gathering of a texture's images into its chain before it is used. */
#include "core/context.h"
#include "texture/storage.h"

void texture_level_range(const struct st_texture *texture, int *base, int *max)
{
    *base = texture->params.base_level;
    *max = texture->params.max_level;
    if (texture_is_immutable(texture)) {
        int last = texture->immutable.levels - 1;
        *base = MIN(*base, last);
        *max = CLAMP(*max, *base, last);
    }
}

bool texture_level_is_complete(struct st_texture *texture, unsigned level)
{
    const struct st_texture_image *first = texture_image(texture, 0, level);
    for (unsigned face = 1; face < texture_face_count(texture); face++) {
        if (!shape_equal(&first->shape, &texture_image(texture, face, level)->shape))
            return false;
    }
    return first->store;
}

/* Stencil is sampled as the one channel of an integer colour. */
static enum pipe_format sampled_format(const struct st_texture *texture, enum pipe_format stored)
{
    if (stored == PIPE_FORMAT_S8_UINT)
        return PIPE_FORMAT_R8_UINT;
    if (!pipe_formats[stored].has_stencil || texture->params.depth_stencil_mode != GL_STENCIL_INDEX)
        return stored;
    return stored == PIPE_FORMAT_Z24_UNORM_S8_UINT ? PIPE_FORMAT_X24R8_UINT
                                                   : PIPE_FORMAT_X32R8X24_UINT;
}

static void derive_reading(const struct st_context *ctx, struct st_texture *texture,
                           const struct st_image_shape *shape)
{
    struct st_settled_texture *derived = &texture->derived;
    derived->sampled_format = sampled_format(texture, st_format_storage(shape->format));
    const struct pipe_format_info *info = &pipe_formats[derived->sampled_format];
    /* OES_depth_texture's unsized formats read as luminance, even in OpenGL ES 3. */
    bool es2_depth = st_is_es(ctx) && (shape->internal_format == GL_DEPTH_COMPONENT ||
                                       shape->internal_format == GL_DEPTH_STENCIL);
    derived->depth_mode = es2_depth ? GL_LUMINANCE : texture->params.depth_mode;
    derived->nearest_only =
        info->integer || (!st_format_is_filterable(ctx, shape->format) && !es2_depth);

    uint8_t sources[4] = {PIPE_SWIZZLE_X, PIPE_SWIZZLE_Y, PIPE_SWIZZLE_Z, PIPE_SWIZZLE_W};
    if (info->has_depth && derived->depth_mode != GL_RED) {
        memset(sources, derived->depth_mode == GL_ALPHA ? PIPE_SWIZZLE_0 : PIPE_SWIZZLE_X, 3);
        sources[3] = derived->depth_mode == GL_LUMINANCE ? PIPE_SWIZZLE_1 : PIPE_SWIZZLE_X;
    }
    for (unsigned c = 0; c < 4; c++) {
        GLenum wanted = texture->params.swizzle[c];
        derived->swizzle[c] = wanted == GL_ZERO  ? PIPE_SWIZZLE_0
                              : wanted == GL_ONE ? PIPE_SWIZZLE_1
                                                 : sources[wanted - GL_RED];
    }
}

/* How many levels from `base` on are complete and have the shapes of its mipmap. */
static unsigned count_consistent_levels(struct image_ref base, unsigned wanted)
{
    unsigned count = 1;
    for (; count < wanted; count++) {
        unsigned level = base.level + count;
        struct st_image_shape expected =
            shape_minify(base.texture->target, image_at(base)->shape, count);
        if (!shape_equal(&expected, &texture_image(base.texture, 0, level)->shape) ||
            !texture_level_is_complete(base.texture, level))
            break;
    }
    return count;
}

static bool gather_levels(struct st_context *ctx, struct image_ref base, unsigned levels)
{
    struct st_texture *texture = base.texture;
    if (!chain_reserve(ctx, base, levels))
        return false;
    for (unsigned face = 0; face < texture_face_count(texture); face++) {
        for (unsigned level = base.level; level < base.level + levels; level++) {
            image_move(ctx, (struct image_ref){texture, face, level}, texture->chain,
                       level - texture->chain_base);
        }
    }
    return true;
}

void texture_settle(struct st_context *ctx, struct st_texture *texture)
{
    texture->settled = true;
    texture->derived = (struct st_settled_texture){0};
    int base_level, max_level;
    texture_level_range(texture, &base_level, &max_level);
    if (base_level >= PIPE_MAX_LEVELS || !texture_level_is_complete(texture, base_level))
        return;

    struct image_ref base = {texture, 0, base_level};
    const struct st_image_shape *shape = &image_at(base)->shape;
    int last_level =
        MIN(base_level + (int)shape_level_count(texture->target, shape), PIPE_MAX_LEVELS) - 1;
    int wanted = MIN(last_level, max_level) - base_level + 1;
    unsigned levels = count_consistent_levels(base, MAX(wanted, 1));
    if (!texture_is_immutable(texture) && !gather_levels(ctx, base, levels)) {
        texture->settled = false;
        st_error_memory(ctx);
        return;
    }
    struct pipe_image_desc desc = shape_to_desc(texture->target, shape, 1);
    texture->derived = (struct st_settled_texture){
        .format = shape->format,
        .mipmap_complete = (int)levels == wanted,
        .first_level = base_level - texture->chain_base,
        .last_level = base_level - texture->chain_base + levels - 1,
        .first_layer = image_at(base)->layer,
        .layer_count = desc.axes == 3 ? 0 : desc.depth,
    };
    derive_reading(ctx, texture, shape);
}

/* The caller holds the lock, and has settled the texture. */
static bool describe_surface(struct st_context *ctx, struct image_ref ref,
                             struct st_texture_surface *out)
{
    struct st_texture *texture = ref.texture;
    const struct st_texture_image *image = image_at(ref);
    bool all_faces = ref.face == ST_ALL_FACES;
    if (!image->store || (all_faces && !image_gather_faces(ctx, texture, ref.level)))
        return false;

    const struct st_settled_texture *derived = &texture->derived;
    struct pipe_image_desc desc = shape_to_desc(texture->target, &image->shape, 1);
    int steps = (int)ref.level - texture->params.base_level;
    bool is_mutable = !texture_is_immutable(texture);
    *out = (struct st_texture_surface){
        .surface = {NULL, st_format_storage(image->shape.format), image->level, image->layer},
        .format = image->shape.format,
        .internal_format = image->shape.internal_format,
        .width = desc.width,
        .height = desc.height,
        .layers = texture->target == IR_TARGET_CUBE && !all_faces ? 1 : desc.depth,
        .samples = image->shape.samples,
        .fixed_sample_locations = image->shape.fixed_sample_locations,
        .in_incomplete_mipmap = is_mutable && steps > 0 && !derived->mipmap_complete,
        .outside_mipmap =
            is_mutable && (steps < 0 || steps > derived->last_level - derived->first_level),
    };
    store_prepare_reading(image->store);
    pipe_resource_assign(&out->surface.image, store_resource(image->store, desc.format));
    return true;
}

bool st_texture_surface(struct st_context *ctx, struct st_texture *texture, unsigned face,
                        unsigned level, struct st_texture_surface *out)
{
    if (level >= PIPE_MAX_LEVELS || texture->target == IR_TARGET_BUFFER)
        return false;
    pthread_mutex_lock(&texture->lock);
    texture->attached = true;
    if (!texture->settled)
        texture_settle(ctx, texture);
    bool found = describe_surface(ctx, (struct image_ref){texture, face, level}, out);
    pthread_mutex_unlock(&texture->lock);
    return found;
}

/* The caller holds the lock. */
static bool suits_image_unit(struct st_texture *texture, unsigned level)
{
    const struct st_settled_texture *derived = &texture->derived;
    if (level >= PIPE_MAX_LEVELS || !derived->format)
        return false;
    int in_chain = (int)level - texture->chain_base;
    if (in_chain < derived->first_level || in_chain > derived->last_level ||
        (in_chain > derived->first_level && !derived->mipmap_complete))
        return false;
    return !st_format_is_compressed(derived->format) &&
           !texture_image(texture, 0, level)->shape.border;
}

bool st_texture_unit_surface(struct st_context *ctx, struct st_texture *texture, unsigned level,
                             bool layered, unsigned layer, struct st_texture_surface *out)
{
    struct image_ref ref = {texture, texture->target == IR_TARGET_CUBE ? ST_ALL_FACES : 0, level};
    pthread_mutex_lock(&texture->lock);
    bool complete = texture_has_levels_for(ctx, texture, &texture->params.sampler.pipe);
    bool found = (complete || !leniencies_refused()) && suits_image_unit(texture, level) &&
                 describe_surface(ctx, ref, out);
    pthread_mutex_unlock(&texture->lock);
    if (found && !complete)
        st_tolerate(ctx, LENIENCY_IMAGE_OF_INCOMPLETE_MIPMAP, GL_NO_ERROR);
    if (!found || layered || st_texture_max_layers(texture->target) == 1)
        return found;
    if (layer >= out->layers) {
        pipe_resource_assign(&out->surface.image, NULL);
        return false;
    }
    out->surface.first_layer += layer;
    out->layers = 1;
    return true;
}
