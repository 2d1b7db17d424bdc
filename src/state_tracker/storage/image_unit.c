/* Image units: binding them, their rows of the state table, and what they give a shader. */
#include "storage/image_unit.h"

#include "core/state_table.h"
#include "texture/format_class.h"
#include "texture/texture_buffer.h"

/* NONE unless the context's images can have the format. */
static enum pipe_format image_format(const struct st_context *ctx, GLenum name)
{
    const struct st_internal_format *format = st_internal_format(name);
    bool valid =
        format && !(format->flags & ST_FORMAT_UNSIZED) && st_format_image_class(ctx, format);
    return valid ? format->pipe : PIPE_FORMAT_NONE;
}

static GLenum initial_format(const struct st_context *ctx)
{
    return st_is_es(ctx) ? GL_R32UI : GL_R8;
}

static void bind(struct st_context *ctx, GLuint index, struct st_image_unit unit)
{
    struct st_image_unit *bound = &ctx->storage.images[index];
    st_release(bound->texture);
    *bound = unit;
    ctx->storage.image_units_used = MAX(ctx->storage.image_units_used, index + 1);
    ctx->dirty |= ST_DIRTY_TEXTURES;
}

static void unbind(struct st_context *ctx, GLuint index)
{
    bind(ctx, index, (struct st_image_unit){.access = GL_READ_ONLY, .format = initial_format(ctx)});
}

void st_storage_detach_texture(struct st_context *ctx, const struct st_texture *texture)
{
    for (GLuint i = 0; i < ctx->storage.image_units_used; i++)
        if (ctx->storage.images[i].texture == texture)
            unbind(ctx, i);
}

static bool check_binding(struct st_context *ctx, GLuint index, const struct st_image_unit *unit)
{
    if (index >= SHADER_MAX_IMAGE_UNITS)
        st_error(ctx, GL_INVALID_VALUE, "image unit %u is not below %d", index,
                 SHADER_MAX_IMAGE_UNITS);
    else if (unit->access != GL_READ_ONLY && unit->access != GL_WRITE_ONLY &&
             unit->access != GL_READ_WRITE)
        st_error(ctx, st_is_es(ctx) ? GL_INVALID_ENUM : GL_INVALID_VALUE,
                 "0x%x is no kind of access", unit->access);
    else if (!image_format(ctx, unit->format))
        st_error(ctx, GL_INVALID_VALUE, "images cannot have format 0x%x", unit->format);
    else
        return st_check_not_negative(ctx, "level", unit->level) &&
               st_check_not_negative(ctx, "layer", unit->layer);
    return false;
}

void gl_BindImageTexture(struct st_context *ctx, GLuint index, GLuint texture, GLint level,
                         GLboolean layered, GLint layer, GLenum access, GLenum format)
{
    struct st_image_unit unit = {NULL, level, layer, layered, access, format};
    if (!check_binding(ctx, index, &unit))
        return;
    unit.texture = texture ? st_names_acquire(&ctx->shared->textures, texture) : NULL;
    if (texture && !unit.texture) {
        st_error(ctx, GL_INVALID_VALUE, "%u is not a texture", texture);
    } else if (texture && st_is_es(ctx) && !st_texture_is_immutable(unit.texture) &&
               st_texture_target(unit.texture) != IR_TARGET_BUFFER) {
        st_error(ctx, GL_INVALID_OPERATION, "texture %u is not immutable", texture);
        st_release(unit.texture);
    } else {
        bind(ctx, index, unit);
    }
}

static GLenum base_level_format(struct st_texture *texture)
{
    pthread_mutex_lock(&texture->lock);
    struct st_image_shape shape = texture->target == IR_TARGET_BUFFER
                                      ? texture_buffer_shape(texture)
                                      : texture_image(texture, 0, 0)->shape;
    pthread_mutex_unlock(&texture->lock);
    return shape.format && (shape.width || texture->target == IR_TARGET_BUFFER)
               ? shape.internal_format
               : GL_NONE;
}

static void bind_whole(struct st_context *ctx, GLuint index, GLuint name)
{
    struct st_texture *texture = st_names_acquire(&ctx->shared->textures, name);
    GLenum format = texture ? base_level_format(texture) : GL_NONE;
    if (image_format(ctx, format)) {
        bind(ctx, index, (struct st_image_unit){texture, 0, 0, true, GL_READ_WRITE, format});
        return;
    }
    st_error(ctx, GL_INVALID_OPERATION,
             texture ? "level 0 of texture %u is missing, or has no image's format"
                     : "%u is not a texture",
             name);
    st_release(texture);
}

void gl_BindImageTextures(struct st_context *ctx, GLuint first, GLsizei count,
                          const GLuint *textures)
{
    if (!st_check_not_negative(ctx, "count", count))
        return;
    if ((uint64_t)first + count > SHADER_MAX_IMAGE_UNITS) {
        st_error(ctx, GL_INVALID_OPERATION, "there are only %d image units",
                 SHADER_MAX_IMAGE_UNITS);
        return;
    }
    for (GLsizei i = 0; i < count; i++) {
        if (textures && textures[i])
            bind_whole(ctx, first + i, textures[i]);
        else
            unbind(ctx, first + i);
    }
}

/* Formats are compatible by size. */
static bool is_compatible(const struct st_context *ctx, const struct st_internal_format *texture,
                          enum pipe_format stored, enum pipe_format wanted)
{
    return st_format_image_class(ctx, texture) &&
           pipe_formats[stored].block_bytes == pipe_formats[wanted].block_bytes;
}

static void describe_buffer(struct st_context *ctx, struct st_texture *texture,
                            enum pipe_format format, struct pipe_resource **held,
                            struct pipe_image *out)
{
    struct pipe_texture texels = {0};
    pthread_mutex_lock(&texture->lock);
    texture_describe_buffer(ctx, texture, held, &texels);
    if (texels.resource)
        texture->buffer->written_anywhere = true;
    const struct st_internal_format *own = texture_buffer_shape(texture).format;
    pthread_mutex_unlock(&texture->lock);
    if (texels.resource && is_compatible(ctx, own, texels.format, format))
        *out = (struct pipe_image){texels.resource, format, .buffer_offset = texels.buffer_offset,
                                   .buffer_size = texels.buffer_size};
}

void image_unit_describe(struct st_context *ctx, const struct st_image_unit *unit,
                         struct pipe_resource **held, struct pipe_image *out)
{
    enum pipe_format format = image_format(ctx, unit->format);
    struct st_texture_surface image;
    if (unit->texture && st_texture_target(unit->texture) == IR_TARGET_BUFFER) {
        describe_buffer(ctx, unit->texture, format, held, out);
        return;
    }
    pipe_resource_assign(held, NULL);
    if (!unit->texture || !st_texture_unit_surface(ctx, unit->texture, unit->level, unit->layered,
                                                   unit->layer, &image))
        return;
    *held = image.surface.image;
    if (!is_compatible(ctx, image.format, image.surface.format, format))
        return;
    /* An imported image may keep its channels in another order. */
    if (image.internal_format == unit->format)
        format = image.surface.format;
    *out = (struct pipe_image){*held, format, image.surface.level, image.surface.first_layer,
                               image.layers};
}

#define IMAGES .gl = 42, .es = 31, .extensions = {ST_ARB_shader_image_load_store}
#define UNIT(name, type, member)                                              \
    ST_VALUE(GL_IMAGE_BINDING_##name, type, storage.images[0].member, IMAGES, \
             ST_ARRAY(storage.images), .flags = ST_STATE_INDEXED | ST_STATE_INDEX_ONLY)

static const struct st_state rows[] = {
    UNIT(NAME, OBJECT, texture),
    UNIT(LEVEL, INT, level),
    UNIT(LAYERED, BOOL, layered),
    UNIT(LAYER, INT, layer),
    UNIT(ACCESS, ENUM, access),
    UNIT(FORMAT, ENUM, format),
    ST_CONSTANT(GL_MAX_IMAGE_UNITS, SHADER_MAX_IMAGE_UNITS, IMAGES),
    ST_CONSTANT(GL_MAX_IMAGE_SAMPLES, SHADER_MAX_SAMPLES, .gl = 42,
                .extensions = {ST_ARB_shader_image_load_store}),
};

static bool init(struct st_context *ctx)
{
    for (GLuint i = 0; i < SHADER_MAX_IMAGE_UNITS; i++)
        unbind(ctx, i);
    ctx->storage.image_units_used = 0;
    return true;
}

static void destroy(struct st_context *ctx)
{
    for (GLuint i = 0; i < ctx->storage.image_units_used; i++)
        st_release(ctx->storage.images[i].texture);
    for (unsigned stage = 0; stage < PIPE_RESOURCE_STAGES; stage++)
        for (unsigned i = 0; i < PIPE_MAX_IMAGES; i++)
            pipe_resource_assign(&ctx->storage.held[stage][i], NULL);
}

const struct st_subject st_storage_subject = {ST_ROWS(rows), .init = init, .destroy = destroy};
