/* glGetTexLevelParameter. */
#include "core/context.h"
#include "texture/texture_buffer.h"
#include "texture/validate.h"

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

static bool query_level(struct st_context *ctx, struct image_ref ref, GLenum name, GLint *value)
{
    if (!ref.texture)
        return false;
    TEXTURE_EDIT_SCOPE(ref.texture);
    if (name == GL_TEXTURE_COMPRESSED_IMAGE_SIZE)
        return (!st_is_es(ctx) ||
                st_tolerate(ctx, LENIENCY_COMPRESSED_SIZE_IN_ES, GL_INVALID_ENUM)) &&
               query_compressed_size(ctx, ref, value);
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

static void get_integer(struct st_context *ctx, struct image_ref ref, GLenum name, GLint *params)
{
    GLint value;
    if (query_level(ctx, ref, name, &value) && params)
        *params = value;
}

static void get_float(struct st_context *ctx, struct image_ref ref, GLenum name, GLfloat *params)
{
    GLint value;
    if (query_level(ctx, ref, name, &value) && params)
        *params = (GLfloat)value;
}

void gl_GetTexLevelParameteriv(struct st_context *ctx, GLenum target, GLint level, GLenum pname,
                               GLint *params)
{
    get_integer(ctx, target_find_image(ctx, target, TARGETS_ALL | TARGETS_OR_PROXY, level), pname,
                params);
}

void gl_GetTextureLevelParameteriv(struct st_context *ctx, GLuint texture, GLint level,
                                   GLenum pname, GLint *params)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, TARGETS_ALL);
    get_integer(ctx, texture_find_level(ctx, object, level), pname, params);
}

void gl_GetTexLevelParameterfv(struct st_context *ctx, GLenum target, GLint level, GLenum pname,
                               GLfloat *params)
{
    get_float(ctx, target_find_image(ctx, target, TARGETS_ALL | TARGETS_OR_PROXY, level), pname,
              params);
}

void gl_GetTextureLevelParameterfv(struct st_context *ctx, GLuint texture, GLint level,
                                   GLenum pname, GLfloat *params)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, TARGETS_ALL);
    get_float(ctx, texture_find_level(ctx, object, level), pname, params);
}
