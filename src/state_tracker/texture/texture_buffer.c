#include "texture/texture_buffer.h"

#include "core/context.h"
#include "texture/target.h"

/* A buffer's texels are not padded as those of images are. */
static enum pipe_format packed_format(enum pipe_format format)
{
    switch (format) {
    case PIPE_FORMAT_X8X8X8A8_UNORM:
        return PIPE_FORMAT_A8_UNORM;
    case PIPE_FORMAT_L8X8X8X8_UNORM:
        return PIPE_FORMAT_L8_UNORM;
    case PIPE_FORMAT_I8X8X8X8_UNORM:
        return PIPE_FORMAT_I8_UNORM;
    case PIPE_FORMAT_L8X8X8A8_UNORM:
        return PIPE_FORMAT_L8A8_UNORM;
    default:
        return format;
    }
}

struct st_image_shape texture_buffer_shape(const struct st_texture *texture)
{
    struct st_image_shape shape = texture->images[0].shape;
    if (texture->buffer) {
        shape.format = st_internal_format(shape.internal_format);
        size_t texel_bytes = pipe_formats[packed_format(shape.format->pipe)].block_bytes;
        shape.width = MIN(texture->buffer->size / texel_bytes, ST_MAX_TEXTURE_BUFFER_SIZE);
        shape.height = shape.depth = 1;
    }
    return shape;
}

void texture_describe_buffer(const struct st_texture *texture, struct pipe_texture *out)
{
    struct st_image_shape shape = texture_buffer_shape(texture);
    if (!shape.width)
        return;
    out->resource = texture->buffer->resource;
    out->format = packed_format(shape.format->pipe);
    out->buffer_size = (uint32_t)shape.width * pipe_formats[out->format].block_bytes;
    for (unsigned c = 0; c < 4; c++)
        out->swizzle[c] = PIPE_SWIZZLE_X + c;
}

void gl_TexBuffer(struct st_context *ctx, GLenum target, GLenum internalformat, GLuint buffer)
{
    struct st_texture *texture = target_find_texture(ctx, target, BIT(IR_TARGET_BUFFER));
    if (!texture)
        return;
    const struct st_internal_format *format = st_find_internal_format(ctx, internalformat);
    if (!format || !(format->flags & ST_FORMAT_BUFFER)) {
        st_error_enum(ctx, "internal format for a buffer texture", internalformat);
        return;
    }
    struct st_buffer_object *object = st_names_acquire(&ctx->shared->buffers, buffer);
    if (buffer && !object) {
        st_error(ctx, GL_INVALID_OPERATION, "%u is not a buffer object", buffer);
        return;
    }
    TEXTURE_EDIT_SCOPE(texture);
    pthread_mutex_lock(&texture->lock);
    SWAP(texture->buffer, object);
    texture->images[0].shape.internal_format = internalformat;
    texture_changed(ctx, texture, false);
    pthread_mutex_unlock(&texture->lock);
    st_release(object);
}
