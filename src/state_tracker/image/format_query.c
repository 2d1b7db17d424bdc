/* glGetInternalformat: what a format can do with a target (OpenGL 4.6, 22.3). */
#include "core/context.h"
#include "framebuffer/framebuffer.h"
#include "texture/format_class.h"
#include "texture/mipmap.h"
#include "texture/validate.h"

/* The kind of object that is asked about. */
struct resource {
    const struct st_internal_format *format; /* NULL if the API has no such format */
    enum ir_texture_target target; /* a renderbuffer is sized like a multisample texture */
    bool renderbuffer;
    bool exists; /* the target can have the format */
};

static bool target_takes(const struct st_context *ctx, const struct resource *resource)
{
    const struct st_internal_format *format = resource->format;
    if (resource->renderbuffer)
        return st_format_suits_renderbuffers(ctx, format);
    if (!target_is_in(resource->target, ctx->texture.offered_targets))
        return false;
    if (resource->target == IR_TARGET_BUFFER)
        return format->flags & ST_FORMAT_BUFFER;
    if (target_is_in(resource->target, TARGETS_MULTISAMPLE))
        return st_format_names_target(ctx, format);
    return target_is_in(resource->target, texture_format_targets(ctx, format)) &&
           (format->base != GL_STENCIL_INDEX || texture_has_stencil_formats(ctx));
}

static bool find_resource(struct st_context *ctx, GLenum target, GLenum format,
                          struct resource *resource)
{
    bool general = ST_HAS(ctx, ARB_internalformat_query2), found = target == GL_RENDERBUFFER;
    *resource = (struct resource){st_find_internal_format(ctx, format), IR_TARGET_2D_MS, found};
    FOR_EACH_BIT (kind,
                  general ? TARGETS_ALL : TARGETS_MULTISAMPLE & ctx->texture.offered_targets) {
        if (texture_targets[kind].name == target) {
            resource->target = kind;
            found = true;
        }
    }
    if (!found) {
        st_error_enum(ctx, "target", target);
        return false;
    }
    if (!general && !(resource->format && st_format_names_target(ctx, resource->format))) {
        st_error_enum(ctx, "renderable internal format", format);
        return false;
    }
    resource->exists = resource->format && target_takes(ctx, resource);
    return true;
}

static bool is_texture_in(const struct resource *resource, unsigned set)
{
    return !resource->renderbuffer && target_is_in(resource->target, set);
}

static bool is_renderable(const struct st_context *ctx, const struct resource *resource)
{
    return resource->target != IR_TARGET_BUFFER && st_format_names_target(ctx, resource->format);
}

static GLenum image_class(const struct st_context *ctx, const struct resource *resource)
{
    bool offered = ST_HAS(ctx, ARB_shader_image_load_store) && !resource->renderbuffer;
    return offered ? st_format_image_class(ctx, resource->format) : GL_NONE;
}

static bool can_generate(const struct st_context *ctx, const struct resource *resource)
{
    struct st_image_shape shape = {resource->format, resource->format->name};
    return is_texture_in(resource, TARGETS_MIPMAPPED) && texture_can_generate_mipmap(ctx, &shape);
}

struct answer {
    GLenum name;
    GLint64 value;
};

static bool look_up(const struct answer *answers, size_t count, GLenum name, GLint64 *value)
{
    for (size_t i = 0; i < count; i++) {
        if (answers[i].name == name) {
            *value = answers[i].value;
            return true;
        }
    }
    return false;
}

/* The query_* functions are false if `name` is not theirs. */
static bool query_operation(const struct st_context *ctx, const struct resource *resource,
                            GLenum name, GLint64 *value)
{
    enum {
        LAYERED = TARGETS_3D | TARGETS_CUBE | BIT(IR_TARGET_1D_ARRAY) | BIT(IR_TARGET_2D_MS_ARRAY),
        GATHERED = BIT(IR_TARGET_2D) | BIT(IR_TARGET_2D_ARRAY) | BIT(IR_TARGET_RECT) | TARGETS_CUBE,
    };
    const struct st_internal_format *format = resource->format;
    const struct pipe_format_info *info = &pipe_formats[format->pipe];
    bool sampled = !resource->renderbuffer, drawn = is_renderable(ctx, resource);
    bool has_images = is_texture_in(resource, TARGETS_WITH_IMAGES);
    bool filtered = is_texture_in(resource, TARGETS_FILTERED);
    bool gathered = ST_HAS(ctx, ARB_texture_gather) && is_texture_in(resource, GATHERED);
    bool tessellated = sampled && ST_HAS(ctx, ARB_tessellation_shader);
    GLenum image = image_class(ctx, resource);
    const struct answer answers[] = {
        {GL_CLEAR_BUFFER,
         ST_HAS(ctx, ARB_clear_buffer_object) && resource->target == IR_TARGET_BUFFER},
        {GL_CLEAR_TEXTURE,
         ST_HAS(ctx, ARB_clear_texture) && has_images && !st_format_is_compressed(format)},
        {GL_FILTER, filtered && (info->has_depth || st_format_is_filterable(ctx, format))},
        {GL_TEXTURE_REDUCTION_MODE_ARB,
         ST_HAS(ctx, ARB_texture_filter_minmax) && filtered &&
             (info->has_depth || st_format_is_filterable(ctx, format))},
        {GL_VERTEX_TEXTURE, sampled},
        {GL_TESS_CONTROL_TEXTURE, tessellated},
        {GL_TESS_EVALUATION_TEXTURE, tessellated},
        {GL_GEOMETRY_TEXTURE, sampled},
        {GL_FRAGMENT_TEXTURE, sampled},
        {GL_COMPUTE_TEXTURE, sampled && ST_HAS(ctx, ARB_compute_shader)},
        {GL_TEXTURE_SHADOW, filtered && info->has_depth},
        {GL_TEXTURE_GATHER, gathered},
        {GL_TEXTURE_GATHER_SHADOW, gathered && info->has_depth},
        {GL_TEXTURE_VIEW,
         ST_HAS(ctx, ARB_texture_view) && has_images && !(format->flags & ST_FORMAT_UNSIZED)},
        {GL_FRAMEBUFFER_RENDERABLE, drawn},
        {GL_FRAMEBUFFER_RENDERABLE_LAYERED, drawn && is_texture_in(resource, LAYERED)},
        {GL_FRAMEBUFFER_BLEND, drawn && st_format_is_color(format) && !info->integer},
        {GL_READ_PIXELS, drawn},
        {GL_MANUAL_GENERATE_MIPMAP, can_generate(ctx, resource)},
        {GL_AUTO_GENERATE_MIPMAP, can_generate(ctx, resource) && st_is_compat(ctx)},
        {GL_SHADER_IMAGE_LOAD, image},
        {GL_SHADER_IMAGE_STORE, image},
        {GL_SHADER_IMAGE_ATOMIC, image == GL_IMAGE_CLASS_1_X_32 && info->integer},
        {GL_SIMULTANEOUS_TEXTURE_AND_DEPTH_TEST, sampled && info->has_depth},
        {GL_SIMULTANEOUS_TEXTURE_AND_DEPTH_WRITE, sampled && info->has_depth},
        {GL_SIMULTANEOUS_TEXTURE_AND_STENCIL_TEST, sampled && info->has_stencil},
        {GL_SIMULTANEOUS_TEXTURE_AND_STENCIL_WRITE, sampled && info->has_stencil},
        {GL_SRGB_READ, info->srgb},
        {GL_SRGB_WRITE, info->srgb && drawn},
        {GL_SRGB_DECODE_ARB, info->srgb && sampled},
    };
    if (!look_up(answers, ARRAY_SIZE(answers), name, value))
        return false;
    *value = *value ? GL_FULL_SUPPORT : GL_NONE;
    return true;
}

static bool query_limit(const struct st_context *ctx, const struct resource *resource, GLenum name,
                        GLint64 *value)
{
    const struct target_info *info = &texture_targets[resource->target];
    GLint64 sizes[3] = {0}, combined = target_is_in(resource->target, TARGETS_CUBE) ? 6 : 1;
    for (unsigned axis = 0; axis < info->dimensions; axis++) {
        sizes[axis] = axis < info->axes ? info->max_size : ST_MAX_ARRAY_LAYERS;
        combined *= sizes[axis];
    }
    const struct answer answers[] = {
        {GL_MAX_WIDTH, sizes[0]},
        {GL_MAX_HEIGHT, sizes[1]},
        {GL_MAX_DEPTH, sizes[2]},
        {GL_MAX_LAYERS, target_counts_layers(resource->target) ? ST_MAX_ARRAY_LAYERS : 0},
        {GL_MAX_COMBINED_DIMENSIONS,
         combined * (is_texture_in(resource, TARGETS_MULTISAMPLE) ? PIPE_MAX_SAMPLES : 1)},
        {GL_MIPMAP, info->mipmapped},
    };
    return look_up(answers, ARRAY_SIZE(answers), name, value);
}

static bool query_component(const struct st_context *ctx, const struct resource *resource,
                            GLenum name, GLint64 *value)
{
    static const GLenum components[] = {GL_RED,   GL_GREEN,           GL_BLUE,
                                        GL_ALPHA, GL_DEPTH_COMPONENT, GL_STENCIL_INDEX};
    const struct st_internal_format *format = resource->format;
    GLenum size = name - GL_INTERNALFORMAT_RED_SIZE, type = name - GL_INTERNALFORMAT_RED_TYPE;
    if (size < ARRAY_SIZE(components))
        *value = st_format_component_bits(format, components[size]);
    else if (name == GL_INTERNALFORMAT_SHARED_SIZE)
        *value = format->name == GL_RGB9_E5 ? 5 : 0;
    else if (type >= ARRAY_SIZE(components))
        return false;
    else if (!st_format_component_bits(format, components[type]))
        *value = GL_NONE;
    else
        *value = components[type] == GL_STENCIL_INDEX ? GL_UNSIGNED_INT
                                                      : st_format_component_type(format);
    return true;
}

/* The pixels that lose nothing and need the least conversion. */
static void preferred_pixels(const struct st_context *ctx, const struct st_internal_format *format,
                             GLenum *layout, GLenum *type)
{
    const struct pipe_format_info *info = &pipe_formats[format->pipe];
    bool floats = info->type == PIPE_CHANNEL_FLOAT;
    *layout = format->base;
    if (info->has_depth && info->has_stencil)
        *type = floats ? GL_FLOAT_32_UNSIGNED_INT_24_8_REV : GL_UNSIGNED_INT_24_8;
    else if (info->has_depth)
        *type = floats ? GL_FLOAT : info->block_bytes == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT;
    else if (info->has_stencil)
        *type = GL_UNSIGNED_BYTE;
    else
        framebuffer_native_layout(ctx, st_format_storage(format), layout, type);
}

static bool query_layout(const struct st_context *ctx, const struct resource *resource, GLenum name,
                         GLint64 *value)
{
    const struct st_internal_format *format = resource->format;
    const struct pipe_format_info *info = &pipe_formats[format->pipe];
    GLenum layout, type, image = image_class(ctx, resource);
    preferred_pixels(ctx, format, &layout, &type);
    bool drawn = is_renderable(ctx, resource), read = is_texture_in(resource, TARGETS_FILTERED);
    bool written = read && st_format_is_encodable(format);
    bool blocks = st_format_is_compressed(format);
    bool viewed = ST_HAS(ctx, ARB_texture_view) && is_texture_in(resource, TARGETS_WITH_IMAGES) &&
                  !(format->flags & ST_FORMAT_UNSIZED);
    const struct answer answers[] = {
        {GL_READ_PIXELS_FORMAT, drawn ? layout : GL_NONE},
        {GL_READ_PIXELS_TYPE, drawn ? type : GL_NONE},
        {GL_TEXTURE_IMAGE_FORMAT, written ? layout : GL_NONE},
        {GL_TEXTURE_IMAGE_TYPE, written ? type : GL_NONE},
        {GL_GET_TEXTURE_IMAGE_FORMAT, read ? layout : GL_NONE},
        {GL_GET_TEXTURE_IMAGE_TYPE, read ? type : GL_NONE},
        {GL_IMAGE_PIXEL_FORMAT, image ? layout : GL_NONE},
        {GL_IMAGE_PIXEL_TYPE, image ? type : GL_NONE},
        {GL_IMAGE_TEXEL_SIZE, image ? 8 * info->block_bytes : 0},
        {GL_IMAGE_COMPATIBILITY_CLASS, image},
        {GL_IMAGE_FORMAT_COMPATIBILITY_TYPE, image || is_texture_in(resource, TARGETS_WITH_IMAGES)
                                                 ? GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE
                                                 : GL_NONE},
        {GL_VIEW_COMPATIBILITY_CLASS, viewed ? st_format_view_class(format) : GL_NONE},
        {GL_COLOR_ENCODING, !st_format_is_color(format) ? GL_NONE
                            : info->srgb                ? GL_SRGB
                                                        : GL_LINEAR},
        {GL_TEXTURE_COMPRESSED, blocks},
        {GL_TEXTURE_COMPRESSED_BLOCK_WIDTH, blocks ? info->block_width : 0},
        {GL_TEXTURE_COMPRESSED_BLOCK_HEIGHT, blocks ? info->block_height : 0},
        {GL_TEXTURE_COMPRESSED_BLOCK_SIZE, blocks ? info->block_bytes : 0},
    };
    return look_up(answers, ARRAY_SIZE(answers), name, value);
}

/* These do not depend on the target. */
static bool query_format(const struct st_context *ctx, const struct st_internal_format *format,
                         GLenum name, GLint64 *value)
{
    const struct pipe_format_info *info = &pipe_formats[format->pipe];
    bool drawn = st_format_names_target(ctx, format), color = st_format_is_color(format);
    const struct answer answers[] = {
        {GL_INTERNALFORMAT_SUPPORTED, true},
        {GL_INTERNALFORMAT_PREFERRED, format->name},
        {GL_COLOR_COMPONENTS, color},
        {GL_DEPTH_COMPONENTS, info->has_depth},
        {GL_STENCIL_COMPONENTS, info->has_stencil},
        {GL_COLOR_RENDERABLE, drawn && color},
        {GL_DEPTH_RENDERABLE, drawn && info->has_depth},
        {GL_STENCIL_RENDERABLE, drawn && info->has_stencil},
    };
    return look_up(answers, ARRAY_SIZE(answers), name, value);
}

/* Every answer about what does not exist is 0. */
static bool query_one(const struct st_context *ctx, struct resource resource, GLenum name,
                      GLint64 *value)
{
    if (!resource.exists)
        resource.format = st_internal_format(GL_RGBA8);
    bool known =
        query_format(ctx, resource.format, name, value) ||
        query_operation(ctx, &resource, name, value) || query_limit(ctx, &resource, name, value) ||
        query_component(ctx, &resource, name, value) || query_layout(ctx, &resource, name, value);
    if (!resource.exists)
        *value = 0;
    return known;
}

enum { MAX_ANSWERS = 4 };

/* Returns how many values there are to store. */
static GLsizei query(struct st_context *ctx, GLenum target, GLenum format, GLenum name,
                     GLsizei capacity, GLint64 values[MAX_ANSWERS])
{
    struct resource resource;
    if (!find_resource(ctx, target, format, &resource) ||
        !st_check_not_negative(ctx, "count", capacity))
        return 0;
    GLsizei count = 0;
    if (resource.format && target_is_in(resource.target, TARGETS_MULTISAMPLE) &&
        st_format_names_target(ctx, resource.format)) {
        for (GLint samples = st_format_max_samples(ctx, resource.format); samples > 1; samples /= 2)
            values[count++] = samples;
    }
    if (name == GL_SAMPLES)
        return MIN(count, capacity);
    if (name == GL_NUM_SAMPLE_COUNTS) {
        values[0] = count;
    } else if (!ST_HAS(ctx, ARB_internalformat_query2) || !query_one(ctx, resource, name, values)) {
        st_error_enum(ctx, "parameter", name);
        return 0;
    }
    return MIN(1, capacity);
}

void gl_GetInternalformativ(struct st_context *ctx, GLenum target, GLenum internalformat,
                            GLenum pname, GLsizei count, GLint *params)
{
    GLint64 values[MAX_ANSWERS];
    count = query(ctx, target, internalformat, pname, count, values);
    for (GLsizei i = 0; params && i < count; i++)
        params[i] = (GLint)MIN(values[i], INT32_MAX);
}

void gl_GetInternalformati64v(struct st_context *ctx, GLenum target, GLenum internalformat,
                              GLenum pname, GLsizei count, GLint64 *params)
{
    GLint64 values[MAX_ANSWERS];
    count = query(ctx, target, internalformat, pname, count, values);
    for (GLsizei i = 0; params && i < count; i++)
        params[i] = values[i];
}
