/* glCopyImageSubData: moves the bits of texels or blocks between textures and renderbuffers. */
#include "core/context.h"
#include "framebuffer/framebuffer.h"
#include "texture/format_class.h"
#include "texture/validate.h"

enum { STAGED_TEXELS = 256, MAX_TEXEL_BYTES = 16 };

/* What one end of a copy has, as it was looked up. Its sizes count borders, and z is the layer. */
struct side {
    struct texel_store *store; /* a reference; NULL for an empty image */
    struct st_image_shape shape;
    unsigned level, first_layer, border_axes;
};

static void release_side(struct side *side)
{
    store_assign(&side->store, NULL);
}

/* A generated name that was never bound counts as an object that is incomplete. */
static GLenum error_if_missing(struct st_names *names, GLuint name)
{
    return st_names_in_use(names, name) ? GL_INVALID_OPERATION : GL_INVALID_VALUE;
}

static bool find_renderbuffer(struct st_context *ctx, GLuint name, GLint level, struct side *side)
{
    struct attached_image image;
    if (!renderbuffer_image(ctx, name, &image)) {
        st_error(ctx, error_if_missing(&ctx->shared->renderbuffers, name),
                 "%u is not a renderbuffer", name);
        return false;
    }
    struct pipe_resource *resource = image.surface.image;
    *side = (struct side){
        .store = resource ? store_wrap(resource) : NULL,
        .shape = {image.format, 0, (int32_t)image.width, (int32_t)image.height, 1,
                  .samples = image.samples},
        .level = image.surface.level,
        .first_layer = image.surface.first_layer,
    };
    pipe_resource_assign(&image.surface.image, NULL);
    if (resource && !side->store)
        st_error_memory(ctx);
    else if (!image.format)
        st_error(ctx, GL_INVALID_OPERATION, "renderbuffer %u has no storage", name);
    else if (level)
        st_error(ctx, GL_INVALID_VALUE, "a renderbuffer has no level %d", level);
    else
        return true;
    return false;
}

/* The caller holds the lock. Returns what is wrong, if anything. */
static GLenum describe_level(struct st_context *ctx, struct image_ref ref, struct side *side)
{
    struct st_texture *texture = ref.texture;
    if (!texture_has_levels_for(ctx, texture, &texture->params.sampler.pipe))
        return GL_INVALID_OPERATION;
    const struct st_texture_image *image = image_at(ref);
    if (!image_gather_faces(ctx, texture, ref.level))
        return GL_INVALID_VALUE;
    *side = (struct side){NULL, image->shape, image->level, image->layer,
                          image->shape.border ? texture_targets[texture->target].axes : 0};
    side->shape.depth = image_box(ref).depth;
    if (texture->target == IR_TARGET_1D_ARRAY)
        SWAP(side->shape.height, side->shape.depth);
    store_assign(&side->store, image->store);
    return GL_NO_ERROR;
}

static bool find_side(struct st_context *ctx, GLuint name, GLenum target, GLint level,
                      struct side *side)
{
    if (target == GL_RENDERBUFFER)
        return find_renderbuffer(ctx, name, level, side);
    struct parsed_target parsed;
    if (!target_parse(ctx, target, TARGETS_WITH_IMAGES, &parsed)) {
        st_error_enum(ctx, "target for a copy", target);
        return false;
    }
    HELD_TEXTURE texture =
        texture_acquire(ctx, name, TARGETS_ALL, error_if_missing(&ctx->shared->textures, name));
    if (texture && texture->target != parsed.target) {
        st_error(ctx, GL_INVALID_ENUM, "texture %u is not a %s", name, st_enum_name(target));
        return false;
    }
    struct image_ref ref = texture_find_level(ctx, texture, level);
    if (!ref.texture)
        return false;
    pthread_mutex_lock(&texture->lock);
    GLenum error = describe_level(ctx, ref, side);
    pthread_mutex_unlock(&texture->lock);
    if (error == GL_INVALID_OPERATION)
        st_error(ctx, error, "texture %u is incomplete", name);
    else if (error)
        st_error(ctx, error, "texture %u has no level %d", name, level);
    return !error;
}

/* The last blocks of an image may reach past its edge, and a box may then ask for all of them. */
static bool fit_axis(int32_t *start, int32_t *size, int32_t limit, int32_t block, int32_t border)
{
    int64_t first = (int64_t)*start + border, end = first + *size;
    if (*size < 0 || first < 0 || end > (int64_t)DIV_ROUND_UP(limit, block) * block)
        return false;
    *start = (int32_t)first;
    *size = (int32_t)(MAX(MIN(end, limit), first) - first);
    return true;
}

/* Checks a box, and makes it one of the side's store. */
static bool fit_box(struct st_context *ctx, const struct side *side, struct pipe_box *box)
{
    const struct st_image_shape *shape = &side->shape;
    const struct pipe_format_info *info = &pipe_formats[shape->format->pipe];
    if (!fit_axis(&box->x, &box->width, shape->width, info->block_width, side->border_axes > 0) ||
        !fit_axis(&box->y, &box->height, shape->height, info->block_height,
                  side->border_axes > 1) ||
        !fit_axis(&box->z, &box->depth, shape->depth, 1, side->border_axes > 2)) {
        st_error(ctx, GL_INVALID_VALUE, "a region is not all in its image of %d by %d by %d",
                 shape->width, shape->height, shape->depth);
        return false;
    }
    box->z += (int32_t)side->first_layer;
    return texture_check_whole_blocks(ctx, shape, *box, GL_INVALID_VALUE);
}

static bool check_formats(struct st_context *ctx, const struct st_image_shape *from,
                          const struct st_image_shape *to)
{
    if (!st_formats_can_be_copied(from->format, to->format))
        st_error(ctx, GL_INVALID_OPERATION, "%s cannot be copied to %s",
                 st_enum_name(from->format->name), st_enum_name(to->format->name));
    else if (from->samples != to->samples)
        st_error(ctx, GL_INVALID_OPERATION, "the images differ in their number of samples");
    else
        return true;
    return false;
}

/* How a format's bits are laid out, unless it is an imported image's. */
static enum pipe_format usual_layout(const struct side *side)
{
    return st_internal_format(side->shape.format->name)->pipe;
}

/* For imported images, whose channels may be in another order, and which are plain and flat. */
static void copy_reordered(const struct stored_image *from, enum pipe_format from_usual,
                           const struct stored_image *to, enum pipe_format to_usual,
                           struct pipe_box size)
{
    _Alignas(MAX_TEXEL_BYTES) uint8_t staged[STAGED_TEXELS * MAX_TEXEL_BYTES];
    size_t from_bytes = pipe_formats[from->format].block_bytes;
    size_t to_bytes = pipe_formats[to->format].block_bytes;
    for (int32_t y = 0; y < size.height; y++) {
        for (size_t x = 0; x < (size_t)size.width; x += STAGED_TEXELS) {
            size_t count = MIN(size.width - x, (size_t)STAGED_TEXELS);
            const uint8_t *source = from->row0 + y * from->row_stride + x * from_bytes;
            uint8_t *destination = to->row0 + y * to->row_stride + x * to_bytes;
            if (from->format == from_usual)
                memcpy(staged, source, count * from_bytes);
            else
                pipe_format_convert(from->format, source, from_usual, staged, count);
            if (to->format == to_usual)
                memcpy(destination, staged, count * to_bytes);
            else
                pipe_format_convert(to_usual, staged, to->format, destination, count);
        }
    }
}

static struct texel_map map_side(struct st_context *ctx, const struct side *side,
                                 struct pipe_box box, unsigned access)
{
    struct texel_store *store = NULL;
    store_assign(&store, side->store);
    return store_map(ctx, store, side->shape.format->pipe, side->level, box, access);
}

static void copy(struct st_context *ctx, const struct side *from, struct pipe_box from_box,
                 const struct side *to, struct pipe_box to_box)
{
    struct texel_map source = map_side(ctx, from, from_box, PIPE_READ);
    struct texel_map destination = map_side(ctx, to, to_box, PIPE_WRITE);
    struct stored_image in = source.blocks.row0 ? source.blocks : source.texels;
    struct stored_image out = destination.blocks.row0 ? destination.blocks : destination.texels;
    struct pipe_box size = box_in_blocks(in.format, from_box);
    for (unsigned sample = 0; sample < source.samples; sample++) {
        if (in.format == usual_layout(from) && out.format == usual_layout(to))
            copy_block_rows(&in, &out, size);
        else
            copy_reordered(&in, usual_layout(from), &out, usual_layout(to), size);
        in.row0 += source.sample_stride;
        out.row0 += destination.sample_stride;
    }
    texture_unmap(&source);
    texture_unmap_written_blocks(&destination);
}

void gl_CopyImageSubData(struct st_context *ctx, GLuint srcName, GLenum srcTarget, GLint srcLevel,
                         GLint srcX, GLint srcY, GLint srcZ, GLuint dstName, GLenum dstTarget,
                         GLint dstLevel, GLint dstX, GLint dstY, GLint dstZ, GLsizei srcWidth,
                         GLsizei srcHeight, GLsizei srcDepth)
{
    __attribute__((cleanup(release_side))) struct side from = {NULL}, to = {NULL};
    struct pipe_box from_box = {srcX, srcY, srcZ, srcWidth, srcHeight, srcDepth};
    if (!find_side(ctx, srcName, srcTarget, srcLevel, &from) ||
        !find_side(ctx, dstName, dstTarget, dstLevel, &to) || !fit_box(ctx, &from, &from_box))
        return;
    const struct pipe_format_info *info = &pipe_formats[to.shape.format->pipe];
    struct pipe_box size = box_in_blocks(from.shape.format->pipe, from_box);
    struct pipe_box to_box = {
        dstX,      dstY, dstZ, size.width * info->block_width, size.height * info->block_height,
        size.depth};
    if (check_formats(ctx, &from.shape, &to.shape) && fit_box(ctx, &to, &to_box) && size.width &&
        size.height && size.depth)
        copy(ctx, &from, from_box, &to, to_box);
}
