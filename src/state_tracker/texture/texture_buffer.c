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
    case PIPE_FORMAT_R32G32B32X32_FLOAT:
        return PIPE_FORMAT_R32G32B32_FLOAT;
    case PIPE_FORMAT_R32G32B32X32_SINT:
        return PIPE_FORMAT_R32G32B32_SINT;
    case PIPE_FORMAT_R32G32B32X32_UINT:
        return PIPE_FORMAT_R32G32B32_UINT;
    default:
        return format;
    }
}

enum pipe_format texture_buffer_format(struct st_context *ctx, GLenum internal_format)
{
    const struct st_internal_format *format = st_find_internal_format(ctx, internal_format);
    if (format && format->flags & ST_FORMAT_BUFFER)
        return packed_format(format->pipe);
    st_error_enum(ctx, "internal format for a buffer", internal_format);
    return PIPE_FORMAT_NONE;
}

static enum pipe_format texel_format(const struct st_texture *texture)
{
    return packed_format(st_internal_format(texture->images[0].shape.internal_format)->pipe);
}

static uint32_t texel_count(const struct st_texture *texture, size_t buffer_size)
{
    size_t size = buffer_size - MIN((size_t)texture->buffer_offset, buffer_size);
    if (texture->buffer_size)
        size = MIN(size, (size_t)texture->buffer_size);
    return MIN(size / pipe_formats[texel_format(texture)].block_bytes, ST_MAX_TEXTURE_BUFFER_SIZE);
}

struct st_image_shape texture_buffer_shape(const struct st_texture *texture)
{
    struct st_image_shape shape = texture->images[0].shape;
    if (texture->buffer) {
        shape.format = st_internal_format(shape.internal_format);
        shape.width = (int32_t)texel_count(texture, texture->buffer->size);
        shape.height = shape.depth = 1;
    }
    return shape;
}

bool texture_buffer_query(struct st_context *ctx, struct st_texture *texture, GLenum name,
                          GLint *value)
{
    bool has_ranges = st_version_at_least(ctx, 43, 32) || ST_HAS(ctx, ARB_texture_buffer_range);
    bool of_range = name == GL_TEXTURE_BUFFER_OFFSET || name == GL_TEXTURE_BUFFER_SIZE;
    if (of_range ? !has_ranges
                 : name != GL_TEXTURE_BUFFER_DATA_STORE_BINDING || (st_is_es(ctx) && !has_ranges))
        return false;
    pthread_mutex_lock(&texture->lock);
    if (!of_range || !texture->buffer)
        *value = (GLint)st_buffer_name(texture->buffer);
    else if (name == GL_TEXTURE_BUFFER_OFFSET)
        *value = (GLint)texture->buffer_offset;
    else
        *value = (GLint)(texture->buffer_size ? texture->buffer_size : texture->buffer->size);
    pthread_mutex_unlock(&texture->lock);
    return true;
}

void texture_describe_buffer(struct st_context *ctx, const struct st_texture *texture,
                             struct pipe_resource **held, struct pipe_texture *out)
{
    ctx->vertex.buffers.sampled = true;
    struct pipe_resource *store = st_buffer_hold(ctx, texture->buffer, held);
    uint32_t count = store ? texel_count(texture, store->size) : 0;
    if (!count)
        return;
    out->resource = store;
    out->format = texel_format(texture);
    out->buffer_offset = texture->buffer_offset;
    out->buffer_size = count * pipe_formats[out->format].block_bytes;
    for (unsigned c = 0; c < 4; c++)
        out->swizzle[c] = PIPE_SWIZZLE_X + c;
}

static bool check_range(struct st_context *ctx, const struct st_buffer_object *buffer,
                        GLintptr offset, GLsizeiptr size)
{
    if (size <= 0)
        st_error(ctx, GL_INVALID_VALUE, "size %ld is not positive", (long)size);
    else if (offset % ST_TEXTURE_BUFFER_ALIGNMENT)
        st_error(ctx, GL_INVALID_VALUE, "offset %ld is no multiple of %d", (long)offset,
                 ST_TEXTURE_BUFFER_ALIGNMENT);
    else
        return buffer_check_range(ctx, buffer, offset, size);
    return false;
}

void texture_attach_buffer(struct st_context *ctx, struct st_texture *texture,
                           GLenum internal_format, GLuint name, bool ranged, GLintptr offset,
                           GLsizeiptr size)
{
    if (!texture || !texture_buffer_format(ctx, internal_format))
        return;
    struct st_buffer_object *buffer = name ? buffer_named(ctx, name) : NULL;
    if (name && (!buffer || (ranged && !check_range(ctx, buffer, offset, size))))
        return;
    TEXTURE_EDIT_SCOPE(texture);
    pthread_mutex_lock(&texture->lock);
    ST_ASSIGN(texture->buffer, buffer);
    texture->buffer_offset = buffer ? offset : 0;
    texture->buffer_size = buffer ? size : 0;
    texture->images[0].shape.internal_format = internal_format;
    texture_changed(ctx, texture, false);
    pthread_mutex_unlock(&texture->lock);
}

void gl_TexBuffer(struct st_context *ctx, GLenum target, GLenum internalformat, GLuint buffer)
{
    texture_attach_buffer(ctx, target_find_texture(ctx, target, BIT(IR_TARGET_BUFFER)),
                          internalformat, buffer, false, 0, 0);
}

void gl_TexBufferRange(struct st_context *ctx, GLenum target, GLenum internalformat, GLuint buffer,
                       GLintptr offset, GLsizeiptr size)
{
    texture_attach_buffer(ctx, target_find_texture(ctx, target, BIT(IR_TARGET_BUFFER)),
                          internalformat, buffer, true, offset, size);
}

void gl_TextureBuffer(struct st_context *ctx, GLuint texture, GLenum internalformat, GLuint buffer)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, BIT(IR_TARGET_BUFFER));
    texture_attach_buffer(ctx, object, internalformat, buffer, false, 0, 0);
}

void gl_TextureBufferRange(struct st_context *ctx, GLuint texture, GLenum internalformat,
                           GLuint buffer, GLintptr offset, GLsizeiptr size)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, BIT(IR_TARGET_BUFFER));
    texture_attach_buffer(ctx, object, internalformat, buffer, true, offset, size);
}
