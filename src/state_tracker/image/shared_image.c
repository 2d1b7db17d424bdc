/* Images that come from, or go to, the window system: EGL images and bound pixmaps. */
#include "core/context.h"
#include "framebuffer/framebuffer.h"
#include "texture/mipmap.h"
#include "texture/validate.h"
#include "u_fpmode.h"

static enum st_status export_image(struct st_context *ctx, struct image_ref ref, unsigned layer,
                                   struct st_image *out)
{
    struct st_texture *texture = ref.texture;
    if (!texture->settled)
        texture_settle(ctx, texture);
    const struct st_texture_image *image = image_at(ref);
    if (!image->store)
        return ref.level ? ST_BAD_MATCH : ST_BAD_OBJECT;
    /* EGL 1.5, section 3.9: of an incomplete texture, only a complete level 0 may be taken. */
    bool complete = texture->derived.format &&
                    (texture->derived.mipmap_complete || !texture->params.sampler.pipe.mip_filter);
    if ((!complete && (ref.level || !texture_level_is_complete(texture, 0))) ||
        layer >= (unsigned)image->shape.depth)
        return ST_BAD_OBJECT;
    if (image->shape.format->pipe != image->store->resource->desc.format || image->shape.border)
        return ST_BAD_MATCH;
    *out = (struct st_image){NULL, image->level, image->layer + layer, image->shape.format->name};
    pipe_resource_assign(&out->resource, image->store->resource);
    texture->exported = true;
    return ST_OK;
}

enum st_status st_image_export(struct st_context *context, unsigned target, unsigned name,
                               unsigned level, unsigned layer, struct st_image *image)
{
    if (target == GL_RENDERBUFFER)
        return renderbuffer_export(context, name, image);
    unsigned targets = BIT(IR_TARGET_2D) | BIT(IR_TARGET_3D) | BIT(IR_TARGET_CUBE);
    struct parsed_target parsed;
    if (!target_parse(context, target, targets | TARGETS_BY_FACE, &parsed))
        return ST_BAD_OBJECT;
    struct st_texture *texture = st_names_acquire(&context->shared->textures, name);
    enum st_status status = ST_BAD_OBJECT;
    if (texture && texture->target == parsed.target) {
        pthread_mutex_lock(&texture->lock);
        status = level >= PIPE_MAX_LEVELS
                     ? ST_BAD_MATCH
                     : export_image(context, (struct image_ref){texture, parsed.face, level}, layer,
                                    image);
        pthread_mutex_unlock(&texture->lock);
    }
    st_release(texture);
    return status;
}

enum st_status st_image_import(enum pipe_format format, uint32_t width, uint32_t height,
                               const struct pipe_external_memory *memory, struct st_image *image)
{
    const struct st_internal_format *row = st_imported_format(format);
    if (!row)
        return ST_BAD_MATCH;
    struct pipe_image_desc desc = {format, width, height, 1, .axes = 2, .levels = 1, .samples = 1};
    *image = (struct st_image){pipe_image_wrap(&desc, memory), .internal_format = row->name};
    return image->resource ? ST_OK : ST_NO_MEMORY;
}

void st_image_release(struct st_image *image)
{
    pipe_resource_assign(&image->resource, NULL);
}

void gl_EGLImageTargetTexture2DOES(struct st_context *ctx, GLenum target, GLeglImageOES image)
{
    struct st_texture *texture = target_find_texture(ctx, target, BIT(IR_TARGET_2D));
    if (!texture)
        return;
    TEXTURE_EDIT_SCOPE(texture);
    const struct st_image *shared = ctx->lookup_image ? ctx->lookup_image(image) : NULL;
    if (!shared) {
        st_error(ctx, GL_INVALID_VALUE, "%p is not an EGL image", image);
        return;
    }
    const struct st_internal_format *format =
        shared->resource->external.row0 ? st_imported_format(shared->resource->desc.format)
                                        : st_internal_format(shared->internal_format);
    const struct pipe_level *size = &shared->resource->levels[shared->level];
    if (!format || format->pipe != shared->resource->desc.format ||
        shared->resource->desc.samples > 1 || format->base == GL_STENCIL_INDEX) {
        st_error(ctx, GL_INVALID_OPERATION, "a 2D texture cannot hold this EGL image");
    } else if (texture_check_mutable(ctx, texture)) {
        struct st_image_shape shape = {format, format->name, (int32_t)size->width,
                                       (int32_t)size->height, 1};
        texture_define_shared(ctx, texture, &shape, shared);
    }
}

static bool copy_drawable(struct st_context *ctx, struct image_ref ref, GLenum internal_format,
                          const struct pipe_resource *image)
{
    struct st_image_shape shape = {st_internal_format(internal_format), internal_format,
                                   (int32_t)image->desc.width, (int32_t)image->desc.height, 1};
    struct texel_map map;
    if (!texture_define_image(ctx, ref, &shape) ||
        !texture_map(ctx, ref, shape_box(&shape), PIPE_WRITE, &map))
        return false;
    pipe_format_convert_rect(pipe_formats[image->desc.format].linear,
                             pipe_texel_address(image, 0, 0, 0, 0), image->levels[0].row_stride,
                             map.texels.format, map.texels.row0, map.texels.row_stride, shape.width,
                             shape.height);
    texture_unmap(&map);
    texture_image_written(ctx, ref);
    return true;
}

enum st_status st_bind_tex_image(unsigned target, int level, bool alpha,
                                 const struct pipe_resource *image)
{
    struct st_context *ctx = st_current_context();
    struct parsed_target parsed;
    if (!ctx || !target_parse(ctx, target, BIT(IR_TARGET_2D) | BIT(IR_TARGET_RECT), &parsed) ||
        (unsigned)level >= st_texture_max_levels(parsed.target))
        return ST_BAD_MATCH;
    struct image_ref ref = {ctx->texture.units[ctx->active_texture].textures[parsed.target], 0,
                            level};
    if (ctx->inside_begin_end)
        return ST_BAD_ACCESS;
    TEXTURE_EDIT_SCOPE(ref.texture);
    if (texture_is_immutable(ref.texture))
        return ST_BAD_ACCESS;

    fpmode mode = fpmode_enter();
    if (ctx->vertices_pending)
        st_flush_vertices(ctx);
    bool done = image ? copy_drawable(ctx, ref, alpha ? GL_RGBA : GL_RGB, image)
                      : texture_define_image(ctx, ref, &(struct st_image_shape){0});
    fpmode_leave(mode);
    return done ? ST_OK : ST_NO_MEMORY;
}
