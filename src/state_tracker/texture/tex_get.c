/* Reading texture images back. */
#include "core/context.h"
#include "texture/client_blocks.h"
#include "texture/validate.h"

static bool check_read_layout(struct st_context *ctx, const struct st_internal_format *format,
                              const struct pixel_layout *layout)
{
    bool stencil = layout->kind == PIXEL_STENCIL;
    if (layout->kind == PIXEL_INDEX || (stencil && !texture_has_stencil_formats(ctx))) {
        st_error_enum(ctx, "format for a texture's pixels", layout->format);
        return false;
    }
    if (format && (stencil || layout->kind == PIXEL_DEPTH_STENCIL) &&
        !pipe_formats[format->pipe].has_stencil) {
        st_error(ctx, GL_INVALID_OPERATION, "the texture has no stencil");
        return false;
    }
    return !format || stencil || texture_check_kind(ctx, format, layout);
}

/* What a command reads, and where it puts that. */
struct read_back {
    struct image_ref ref;
    const struct pipe_box *part; /* NULL for the whole image */
    size_t capacity;
    void *memory;
};

static unsigned read_dimensions(struct image_ref ref)
{
    return ref.face == ST_ALL_FACES ? 3 : texture_targets[ref.texture->target].dimensions;
}

static bool find_box(struct st_context *ctx, const struct read_back *read, struct pipe_box *box)
{
    *box = read->part ? *read->part : image_box(read->ref);
    if (read->ref.face == ST_ALL_FACES && !texture_check_exists(ctx, read->ref))
        return false;
    return !read->part || texture_check_bounds(ctx, read->ref, box, GL_INVALID_VALUE);
}

static void get_image(struct st_context *ctx, struct read_back read, GLenum format, GLenum type)
{
    struct image_ref ref = read.ref;
    struct pixel_layout layout;
    struct pipe_box box;
    if (!ref.texture)
        return;
    TEXTURE_EDIT_SCOPE(ref.texture);
    if (!pixel_check_layout(ctx, format, type, &layout) || !find_box(ctx, &read, &box) ||
        !check_read_layout(ctx, image_at(ref)->shape.format, &layout))
        return;
    struct pixel_request request = {
        read_dimensions(ref), box.width, box.height, box.depth, format, type, read.memory};
    struct client_image destination;
    struct texel_map map;
    if (pixel_open_destination(ctx, &request, read.capacity, &destination) && destination.row0 &&
        texture_map(ctx, ref, box, PIPE_READ, &map)) {
        pixel_pack(ctx, &map.texels, &destination);
        texture_unmap(&map);
    }
}

static void get_blocks(struct st_context *ctx, struct read_back read)
{
    struct image_ref ref = read.ref;
    if (!ref.texture)
        return;
    TEXTURE_EDIT_SCOPE(ref.texture);
    const struct st_image_shape *shape = &image_at(ref)->shape;
    if (!shape->format || !st_format_is_compressed(shape->format)) {
        st_error(ctx, GL_INVALID_OPERATION, "level %u is not a compressed image", ref.level);
        return;
    }
    struct block_request request = {read_dimensions(ref), shape->format->pipe,
                                    .blocks = read.memory};
    struct stored_image destination;
    struct texel_map map;
    if (find_box(ctx, &read, &request.size) &&
        texture_check_whole_blocks(ctx, shape, request.size, GL_INVALID_VALUE) &&
        blocks_open_destination(ctx, &request, read.capacity, &destination) && destination.row0 &&
        texture_map(ctx, ref, request.size, PIPE_READ, &map)) {
        copy_block_rows(&map.blocks, &destination, box_in_blocks(request.format, request.size));
        texture_unmap(&map);
    }
}

static struct read_back bound_image(struct st_context *ctx, GLenum target, GLint level,
                                    size_t capacity, void *memory)
{
    return (struct read_back){target_find_image(ctx, target, TARGETS_FILTERED, level), NULL,
                              capacity, memory};
}

void gl_GetTexImage(struct st_context *ctx, GLenum target, GLint level, GLenum format, GLenum type,
                    void *pixels)
{
    get_image(ctx, bound_image(ctx, target, level, PIXEL_UNBOUNDED, pixels), format, type);
}

void gl_GetnTexImage(struct st_context *ctx, GLenum target, GLint level, GLenum format, GLenum type,
                     GLsizei bufSize, void *pixels)
{
    get_image(ctx, bound_image(ctx, target, level, MAX(bufSize, 0), pixels), format, type);
}

void gl_GetCompressedTexImage(struct st_context *ctx, GLenum target, GLint level, void *img)
{
    get_blocks(ctx, bound_image(ctx, target, level, PIXEL_UNBOUNDED, img));
}

void gl_GetnCompressedTexImage(struct st_context *ctx, GLenum target, GLint lod, GLsizei bufSize,
                               void *pixels)
{
    get_blocks(ctx, bound_image(ctx, target, lod, MAX(bufSize, 0), pixels));
}

static struct read_back named_image(struct st_context *ctx, struct st_texture *texture, GLint level,
                                    const struct pipe_box *part, GLsizei capacity, void *memory)
{
    if (!st_check_not_negative(ctx, "size of the memory", capacity))
        return (struct read_back){{NULL}};
    return (struct read_back){texture_find_level(ctx, texture, level), part, capacity, memory};
}

void gl_GetTextureImage(struct st_context *ctx, GLuint texture, GLint level, GLenum format,
                        GLenum type, GLsizei bufSize, void *pixels)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, TARGETS_FILTERED);
    get_image(ctx, named_image(ctx, object, level, NULL, bufSize, pixels), format, type);
}

void gl_GetTextureSubImage(struct st_context *ctx, GLuint texture, GLint level, GLint xoffset,
                           GLint yoffset, GLint zoffset, GLsizei width, GLsizei height,
                           GLsizei depth, GLenum format, GLenum type, GLsizei bufSize, void *pixels)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, TARGETS_FILTERED);
    struct pipe_box part = {xoffset, yoffset, zoffset, width, height, depth};
    get_image(ctx, named_image(ctx, object, level, &part, bufSize, pixels), format, type);
}

void gl_GetCompressedTextureImage(struct st_context *ctx, GLuint texture, GLint level,
                                  GLsizei bufSize, void *pixels)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, TARGETS_FILTERED);
    get_blocks(ctx, named_image(ctx, object, level, NULL, bufSize, pixels));
}

void gl_GetCompressedTextureSubImage(struct st_context *ctx, GLuint texture, GLint level,
                                     GLint xoffset, GLint yoffset, GLint zoffset, GLsizei width,
                                     GLsizei height, GLsizei depth, GLsizei bufSize, void *pixels)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, TARGETS_FILTERED);
    struct pipe_box part = {xoffset, yoffset, zoffset, width, height, depth};
    get_blocks(ctx, named_image(ctx, object, level, &part, bufSize, pixels));
}
