/* Clearing and invalidating texture images. */
#include "core/context.h"
#include "texture/validate.h"

enum { MAX_TEXEL_BYTES = 16 };

struct clear_value {
    struct pixel_layout layout;
    const void *pixel; /* NULL for zeros */
};

static bool check_value(struct st_context *ctx, const struct st_internal_format *format,
                        const struct pixel_layout *layout)
{
    if (st_format_is_compressed(format))
        st_error(ctx, GL_INVALID_OPERATION, "a compressed image cannot be cleared");
    else if (pipe_formats[format->pipe].has_depth && layout->format != format->base)
        st_error(ctx, GL_INVALID_OPERATION, "the format must be %s", st_enum_name(format->base));
    else if (!layout->pixel_bytes)
        st_error_enum(ctx, "type of a clear value", layout->type);
    else
        return texture_check_kind(ctx, format, layout);
    return false;
}

static void fill(const struct texel_map *map, struct pipe_box box, const uint8_t *texel)
{
    size_t bytes = pipe_formats[map->texels.format].block_bytes, row_bytes = bytes * box.width;
    uint8_t *first = memcpy(map->texels.row0, texel, bytes);
    for (size_t done = bytes; done < row_bytes; done *= 2)
        memcpy(first + done, first, MIN(done, row_bytes - done));
    struct stored_image row = {map->texels.format, first}, to = map->texels;
    for (unsigned sample = 0; sample < map->samples; sample++, to.row0 += map->sample_stride)
        copy_block_rows(&row, &to, box);
}

static void clear_box(struct st_context *ctx, struct image_ref ref, struct pipe_box box,
                      const struct clear_value *value)
{
    _Alignas(MAX_TEXEL_BYTES) uint8_t texel[MAX_TEXEL_BYTES] = {0};
    struct texel_map map;
    if (!texture_map(ctx, ref, box, PIPE_WRITE, &map))
        return;
    if (value->pixel) {
        pixel_unpack(ctx, &(struct client_image){value->layout, 1, 1, 1, (uint8_t *)value->pixel},
                     &(struct stored_image){map.texels.format, texel});
    }
    fill(&map, box, texel);
    texture_unmap(&map);
}

void gl_ClearTexImage(struct st_context *ctx, GLuint texture, GLint level, GLenum format,
                      GLenum type, const void *data)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, TARGETS_WITH_IMAGES);
    struct image_ref ref = texture_find_level(ctx, object, level);
    struct clear_value value = {.pixel = data};
    if (!ref.texture || !pixel_check_layout(ctx, format, type, &value.layout))
        return;
    TEXTURE_EDIT_SCOPE(object);
    for (ref.face = 0; ref.face < texture_face_count(object); ref.face++) {
        if (!texture_check_exists(ctx, ref) ||
            !check_value(ctx, image_at(ref)->shape.format, &value.layout))
            return;
    }
    for (ref.face = 0; ref.face < texture_face_count(object); ref.face++)
        clear_box(ctx, ref, image_box(ref), &value);
}

void gl_ClearTexSubImage(struct st_context *ctx, GLuint texture, GLint level, GLint xoffset,
                         GLint yoffset, GLint zoffset, GLsizei width, GLsizei height, GLsizei depth,
                         GLenum format, GLenum type, const void *data)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, TARGETS_WITH_IMAGES);
    struct image_ref ref = texture_find_level(ctx, object, level);
    struct pipe_box box = {xoffset, yoffset, zoffset, width, height, depth};
    struct clear_value value = {.pixel = data};
    if (!ref.texture || !pixel_check_layout(ctx, format, type, &value.layout))
        return;
    TEXTURE_EDIT_SCOPE(object);
    if (texture_check_exists(ctx, ref) &&
        check_value(ctx, image_at(ref)->shape.format, &value.layout) &&
        texture_check_bounds(ctx, ref, &box, GL_INVALID_OPERATION))
        clear_box(ctx, ref, box, &value);
}

/* Invalidation allows texels to be lost. Keeping them costs nothing, so only the errors remain. */
static void invalidate(struct st_context *ctx, GLuint name, GLint level, struct pipe_box *box)
{
    HELD_TEXTURE texture = texture_acquire(ctx, name, TARGETS_ALL, GL_INVALID_VALUE);
    struct image_ref ref = texture_find_level(ctx, texture, level);
    if (!ref.texture || !box)
        return;
    TEXTURE_EDIT_SCOPE(texture);
    if (image_at(ref)->shape.format)
        texture_check_bounds(ctx, ref, box, GL_INVALID_VALUE);
}

void gl_InvalidateTexImage(struct st_context *ctx, GLuint texture, GLint level)
{
    invalidate(ctx, texture, level, NULL);
}

void gl_InvalidateTexSubImage(struct st_context *ctx, GLuint texture, GLint level, GLint xoffset,
                              GLint yoffset, GLint zoffset, GLsizei width, GLsizei height,
                              GLsizei depth)
{
    invalidate(ctx, texture, level,
               &(struct pipe_box){xoffset, yoffset, zoffset, width, height, depth});
}
