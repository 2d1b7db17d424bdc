/* Completeness, and the gathering of a texture's images into its chain before it is used. */
#include "core/context.h"
#include "texture/storage.h"

void texture_level_range(const struct st_texture *texture, int *base, int *max)
{
    *base = texture->params.base_level;
    *max = texture->params.max_level;
    if (texture->immutable_levels) {
        int last = texture->immutable_levels - 1;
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
    return first->resource;
}

static void derive_swizzle(const struct st_context *ctx, struct st_texture *texture,
                           const struct st_image_shape *shape)
{
    struct st_texture_view *view = &texture->view;
    /* OES_depth_texture's unsized formats read as luminance, even in OpenGL ES 3. */
    bool es2_depth = st_is_es(ctx) && (shape->internal_format == GL_DEPTH_COMPONENT ||
                                       shape->internal_format == GL_DEPTH_STENCIL);
    view->depth_mode = es2_depth ? GL_LUMINANCE : texture->params.depth_mode;
    view->nearest_only = !st_format_is_filterable(ctx, shape->format) && !es2_depth;

    uint8_t sources[4] = {PIPE_SWIZZLE_X, PIPE_SWIZZLE_Y, PIPE_SWIZZLE_Z, PIPE_SWIZZLE_W};
    if (pipe_formats[shape->format->pipe].has_depth && view->depth_mode != GL_RED) {
        memset(sources, view->depth_mode == GL_ALPHA ? PIPE_SWIZZLE_0 : PIPE_SWIZZLE_X, 3);
        sources[3] = view->depth_mode == GL_LUMINANCE ? PIPE_SWIZZLE_1 : PIPE_SWIZZLE_X;
    }
    for (unsigned c = 0; c < 4; c++) {
        GLenum wanted = texture->params.swizzle[c];
        view->swizzle[c] = wanted == GL_ZERO  ? PIPE_SWIZZLE_0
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

void texture_settle(struct st_context *ctx, struct st_texture *texture)
{
    texture->settled = true;
    texture->view = (struct st_texture_view){0};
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
    if (!chain_reserve(ctx, base, levels)) {
        texture->settled = false;
        st_error_memory(ctx);
        return;
    }
    for (unsigned face = 0; face < texture_face_count(texture); face++) {
        for (unsigned level = base.level; level < base.level + levels; level++) {
            image_move(ctx, (struct image_ref){texture, face, level}, texture->chain,
                       level - texture->chain_base);
        }
    }
    texture->view = (struct st_texture_view){
        .format = shape->format,
        .mipmap_complete = (int)levels == wanted,
        .first_level = base_level - texture->chain_base,
        .first_layer = image_at(base)->layer,
        .last_level = base_level - texture->chain_base + levels - 1,
    };
    derive_swizzle(ctx, texture, shape);
}

/* Layered rendering needs the faces of a cube map's level in one resource, in or out of range. */
static bool gather_faces(struct st_context *ctx, struct st_texture *texture, unsigned level)
{
    if (!texture_level_is_complete(texture, level))
        return false;
    const struct st_texture_image *first = texture_image(texture, 0, level);
    for (unsigned face = 1; face < texture_face_count(texture); face++)
        image_move(ctx, (struct image_ref){texture, face, level}, first->resource, first->level);
    return true;
}

bool st_texture_surface(struct st_context *ctx, struct st_texture *texture, unsigned face,
                        unsigned level, struct st_texture_surface *out)
{
    if (level >= PIPE_MAX_LEVELS || texture->target == IR_TARGET_BUFFER)
        return false;
    bool all_faces = face == ST_ALL_FACES;
    pthread_mutex_lock(&texture->lock);
    texture->attached = true;
    if (!texture->settled)
        texture_settle(ctx, texture);
    const struct st_texture_image *image = texture_image(texture, all_faces ? 0 : face, level);
    bool found = image->resource && (!all_faces || gather_faces(ctx, texture, level));
    if (found) {
        struct pipe_image_desc desc = shape_to_desc(texture->target, &image->shape, 1);
        *out = (struct st_texture_surface){
            .surface = {NULL, desc.format, image->level, image->layer},
            .format = image->shape.format,
            .internal_format = image->shape.internal_format,
            .width = desc.width,
            .height = desc.height,
            .layers = texture->target == IR_TARGET_CUBE && !all_faces ? 1 : desc.depth,
            .samples = image->shape.samples,
            .fixed_sample_locations = image->shape.fixed_sample_locations,
        };
        pipe_resource_assign(&out->surface.image, image->resource);
    }
    pthread_mutex_unlock(&texture->lock);
    return found;
}
