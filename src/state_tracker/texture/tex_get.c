/* Reading texture images back, and the queries about one level. */
#include "core/context.h"
#include "texture/texture_buffer.h"
#include "texture/validate.h"

static bool check_read_layout(struct st_context *ctx, const struct st_internal_format *format,
                              const struct pixel_layout *layout)
{
    if (layout->kind == PIXEL_INDEX || layout->kind == PIXEL_STENCIL) {
        st_error_enum(ctx, "format for a texture's pixels", layout->format);
        return false;
    }
    if (format && layout->kind == PIXEL_DEPTH_STENCIL && format->base != GL_DEPTH_STENCIL) {
        st_error(ctx, GL_INVALID_OPERATION, "the texture has no stencil");
        return false;
    }
    return !format || texture_check_kind(ctx, format, layout);
}

static void get_image(struct st_context *ctx, GLenum target, GLint level, GLenum format,
                      GLenum type, size_t capacity, void *pixels)
{
    struct image_ref ref;
    struct pixel_layout layout;
    if (!target_find_image(ctx, target, TARGETS_FILTERED, level, &ref))
        return;
    TEXTURE_EDIT_SCOPE(ref.texture);
    if (!pixel_check_layout(ctx, format, type, &layout))
        return;
    const struct st_image_shape *shape = &image_at(ref)->shape;
    struct pixel_request request = {texture_targets[ref.texture->target].dimensions,
                                    shape->width,
                                    shape->height,
                                    shape->depth,
                                    format,
                                    type,
                                    pixels};
    struct client_image destination;
    struct texel_map map;
    if (check_read_layout(ctx, shape->format, &layout) &&
        pixel_open_destination(ctx, &request, capacity, &destination) && destination.row0 &&
        texture_map(ctx, ref, shape_box(shape), PIPE_READ, &map)) {
        pixel_pack(ctx, &map.texels, &destination);
        texture_unmap(&map);
    }
}

static void get_blocks(struct st_context *ctx, GLenum target, GLint level, size_t capacity,
                       void *blocks)
{
    struct image_ref ref;
    if (!target_find_image(ctx, target, TARGETS_FILTERED, level, &ref))
        return;
    TEXTURE_EDIT_SCOPE(ref.texture);
    const struct st_texture_image *image = image_at(ref);
    if (!image->shape.format || !st_format_is_compressed(image->shape.format)) {
        st_error(ctx, GL_INVALID_OPERATION, "level %d is not a compressed image", level);
        return;
    }
    size_t size = shape_compressed_size(&image->shape);
    if (pixel_open_destination_bytes(ctx, blocks, size, capacity, &blocks) && blocks && size)
        memcpy(blocks, image->blocks, size);
}

void gl_GetTexImage(struct st_context *ctx, GLenum target, GLint level, GLenum format, GLenum type,
                    void *pixels)
{
    get_image(ctx, target, level, format, type, PIXEL_UNBOUNDED, pixels);
}

void gl_GetnTexImageARB(struct st_context *ctx, GLenum target, GLint level, GLenum format,
                        GLenum type, GLsizei bufSize, void *img)
{
    get_image(ctx, target, level, format, type, MAX(bufSize, 0), img);
}

void gl_GetCompressedTexImage(struct st_context *ctx, GLenum target, GLint level, void *img)
{
    get_blocks(ctx, target, level, PIXEL_UNBOUNDED, img);
}

void gl_GetnCompressedTexImageARB(struct st_context *ctx, GLenum target, GLint lod, GLsizei bufSize,
                                  void *img)
{
    get_blocks(ctx, target, lod, MAX(bufSize, 0), img);
}

static const struct {
    GLenum component, size, type;
    bool legacy;
} component_queries[] = {
    {GL_RED, GL_TEXTURE_RED_SIZE, GL_TEXTURE_RED_TYPE},
    {GL_GREEN, GL_TEXTURE_GREEN_SIZE, GL_TEXTURE_GREEN_TYPE},
    {GL_BLUE, GL_TEXTURE_BLUE_SIZE, GL_TEXTURE_BLUE_TYPE},
    {GL_ALPHA, GL_TEXTURE_ALPHA_SIZE, GL_TEXTURE_ALPHA_TYPE},
    {GL_LUMINANCE, GL_TEXTURE_LUMINANCE_SIZE, GL_TEXTURE_LUMINANCE_TYPE, true},
    {GL_INTENSITY, GL_TEXTURE_INTENSITY_SIZE, GL_TEXTURE_INTENSITY_TYPE, true},
    {GL_DEPTH_COMPONENT, GL_TEXTURE_DEPTH_SIZE, GL_TEXTURE_DEPTH_TYPE},
    {GL_STENCIL_INDEX, GL_TEXTURE_STENCIL_SIZE, GL_TEXTURE_STENCIL_SIZE},
};

static bool query_component(struct st_context *ctx, const struct st_internal_format *format,
                            GLenum name, GLint *value)
{
    for (size_t i = 0; i < ARRAY_SIZE(component_queries); i++) {
        if ((name != component_queries[i].size && name != component_queries[i].type) ||
            (component_queries[i].legacy && !st_is_compat(ctx)))
            continue;
        GLint bits = format ? st_format_component_bits(format, component_queries[i].component) : 0;
        *value = bits && name != component_queries[i].size ? (GLint)st_format_component_type(format)
                                                           : bits;
        return true;
    }
    st_error_enum(ctx, "parameter of a texture level", name);
    return false;
}

static bool query_compressed_size(struct st_context *ctx, struct image_ref ref, GLint *value)
{
    const struct st_image_shape *shape = &image_at(ref)->shape;
    if (ref.texture->proxy || !shape->format || !st_format_is_compressed(shape->format)) {
        st_error(ctx, GL_INVALID_OPERATION, "level %u is a proxy, or is not compressed", ref.level);
        return false;
    }
    *value = (GLint)shape_compressed_size(shape);
    return true;
}

/* False if `name` is not one of the shape's plain values. */
static bool query_shape(const struct st_image_shape *shape, GLenum name, GLint *value)
{
    const struct st_internal_format *format = shape->format;
    const GLint values[][2] = {
        {GL_TEXTURE_WIDTH, shape->width},
        {GL_TEXTURE_HEIGHT, shape->height},
        {GL_TEXTURE_DEPTH, shape->depth},
        {GL_TEXTURE_INTERNAL_FORMAT,
         shape->internal_format ? (GLint)shape->internal_format : GL_RGBA},
        {GL_TEXTURE_COMPRESSED, format && st_format_is_compressed(format)},
        {GL_TEXTURE_SHARED_SIZE, format && format->name == GL_RGB9_E5 ? 5 : 0},
        {GL_TEXTURE_SAMPLES, shape->samples},
        {GL_TEXTURE_FIXED_SAMPLE_LOCATIONS, !shape->samples || shape->fixed_sample_locations},
    };
    for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
        if (name == (GLenum)values[i][0]) {
            *value = values[i][1];
            return true;
        }
    }
    return false;
}

static bool query_level(struct st_context *ctx, GLenum target, GLint level, GLenum name,
                        GLint *value)
{
    struct image_ref ref;
    if (!target_find_image(ctx, target, TARGETS_ALL | TARGETS_OR_PROXY, level, &ref))
        return false;
    TEXTURE_EDIT_SCOPE(ref.texture);
    if (name == GL_TEXTURE_COMPRESSED_IMAGE_SIZE)
        return query_compressed_size(ctx, ref, value);
    if (texture_buffer_query(ctx, ref.texture, name, value))
        return true;
    struct st_image_shape shape = ref.texture->target == IR_TARGET_BUFFER
                                      ? texture_buffer_shape(ref.texture)
                                      : image_at(ref)->shape;
    if (name == GL_TEXTURE_BORDER && st_is_compat(ctx)) {
        *value = shape.border;
        return true;
    }
    return query_shape(&shape, name, value) || query_component(ctx, shape.format, name, value);
}

void gl_GetTexLevelParameteriv(struct st_context *ctx, GLenum target, GLint level, GLenum pname,
                               GLint *params)
{
    GLint value;
    if (query_level(ctx, target, level, pname, &value) && params)
        *params = value;
}

void gl_GetTexLevelParameterfv(struct st_context *ctx, GLenum target, GLint level, GLenum pname,
                               GLfloat *params)
{
    GLint value;
    if (query_level(ctx, target, level, pname, &value) && params)
        *params = (GLfloat)value;
}
