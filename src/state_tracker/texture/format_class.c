#include "texture/format_class.h"

#include "core/context.h"

static GLenum compressed_class(enum pipe_format format)
{
    static const GLenum classes[PIPE_FORMAT_COUNT] = {
        [PIPE_FORMAT_DXT1_RGB] = GL_VIEW_CLASS_S3TC_DXT1_RGB,
        [PIPE_FORMAT_DXT1_RGBA] = GL_VIEW_CLASS_S3TC_DXT1_RGBA,
        [PIPE_FORMAT_DXT3_RGBA] = GL_VIEW_CLASS_S3TC_DXT3_RGBA,
        [PIPE_FORMAT_DXT5_RGBA] = GL_VIEW_CLASS_S3TC_DXT5_RGBA,
        [PIPE_FORMAT_RGTC1_UNORM] = GL_VIEW_CLASS_RGTC1_RED,
        [PIPE_FORMAT_RGTC1_SNORM] = GL_VIEW_CLASS_RGTC1_RED,
        [PIPE_FORMAT_RGTC2_UNORM] = GL_VIEW_CLASS_RGTC2_RG,
        [PIPE_FORMAT_RGTC2_SNORM] = GL_VIEW_CLASS_RGTC2_RG,
        [PIPE_FORMAT_BPTC_RGBA] = GL_VIEW_CLASS_BPTC_UNORM,
        [PIPE_FORMAT_BPTC_SFLOAT] = GL_VIEW_CLASS_BPTC_FLOAT,
        [PIPE_FORMAT_BPTC_UFLOAT] = GL_VIEW_CLASS_BPTC_FLOAT,
        [PIPE_FORMAT_ETC2_RGB8] = GL_VIEW_CLASS_ETC2_RGB,
        [PIPE_FORMAT_ETC2_RGB8A1] = GL_VIEW_CLASS_ETC2_RGBA,
        [PIPE_FORMAT_ETC2_RGBA8] = GL_VIEW_CLASS_ETC2_EAC_RGBA,
        [PIPE_FORMAT_EAC_R11_UNORM] = GL_VIEW_CLASS_EAC_R11,
        [PIPE_FORMAT_EAC_R11_SNORM] = GL_VIEW_CLASS_EAC_R11,
        [PIPE_FORMAT_EAC_RG11_UNORM] = GL_VIEW_CLASS_EAC_RG11,
        [PIPE_FORMAT_EAC_RG11_SNORM] = GL_VIEW_CLASS_EAC_RG11,
    };
    if (pipe_format_is_astc(format)) /* both come in the order of their blocks' sizes */
        return GL_VIEW_CLASS_ASTC_4x4_RGBA + (format - PIPE_FORMAT_ASTC_4X4_UNORM) / 2;
    return classes[pipe_formats[format].linear];
}

/* Without the padding of formats with three components. */
static unsigned texel_bytes(const struct st_internal_format *format)
{
    const struct pipe_format_info *info = &pipe_formats[format->pipe];
    bool padded = format->base == GL_RGB && info->array_bits && !st_format_is_compressed(format);
    return padded ? 3 * info->array_bits / 8 : info->block_bytes;
}

GLenum st_format_view_class(const struct st_internal_format *format)
{
    static const GLenum by_bytes[] = {
        [1] = GL_VIEW_CLASS_8_BITS,   [2] = GL_VIEW_CLASS_16_BITS,   [3] = GL_VIEW_CLASS_24_BITS,
        [4] = GL_VIEW_CLASS_32_BITS,  [6] = GL_VIEW_CLASS_48_BITS,   [8] = GL_VIEW_CLASS_64_BITS,
        [12] = GL_VIEW_CLASS_96_BITS, [16] = GL_VIEW_CLASS_128_BITS,
    };
    GLenum base = format->base;
    if (format->flags & ST_FORMAT_NO_CLASS ||
        (base != GL_RED && base != GL_RG && base != GL_RGB && base != GL_RGBA))
        return GL_NONE;
    return st_format_is_compressed(format) ? compressed_class(format->pipe)
                                           : by_bytes[texel_bytes(format)];
}

bool st_formats_are_compatible(const struct st_internal_format *a,
                               const struct st_internal_format *b)
{
    bool unsized = (a->flags | b->flags) & ST_FORMAT_UNSIZED;
    GLenum class = st_format_view_class(a);
    return a->name == b->name || (unsized && a->pipe == b->pipe) ||
           (class && class == st_format_view_class(b));
}

bool st_formats_can_be_copied(const struct st_internal_format *a,
                              const struct st_internal_format *b)
{
    if (st_format_is_compressed(a) == st_format_is_compressed(b))
        return st_formats_are_compatible(a, b);
    return st_format_view_class(a) && st_format_view_class(b) && texel_bytes(a) == texel_bytes(b);
}

/* OpenGL ES 3.2, table 8.27. */
static bool es_has_image_format(const struct pipe_format_info *info)
{
    bool normalized = info->type == PIPE_CHANNEL_UNORM || info->type == PIPE_CHANNEL_SNORM;
    if (info->channel_count == 1)
        return info->array_bits == 32;
    return info->channel_count == 4 && info->array_bits && (!normalized || info->array_bits == 8);
}

GLenum st_format_image_class(const struct st_context *ctx, const struct st_internal_format *format)
{
    static const GLenum by_bytes_and_channels[5][5] = {
        [1] = {[1] = GL_IMAGE_CLASS_1_X_8, GL_IMAGE_CLASS_2_X_8, [4] = GL_IMAGE_CLASS_4_X_8},
        [2] = {[1] = GL_IMAGE_CLASS_1_X_16, GL_IMAGE_CLASS_2_X_16, [4] = GL_IMAGE_CLASS_4_X_16},
        [4] = {[1] = GL_IMAGE_CLASS_1_X_32, GL_IMAGE_CLASS_2_X_32, [4] = GL_IMAGE_CLASS_4_X_32},
    };
    const struct pipe_format_info *info = &pipe_formats[format->pipe];
    if (!st_format_view_class(format) || format->flags & ST_FORMAT_UNSIZED || info->srgb ||
        info->layout != PIPE_LAYOUT_PLAIN || (st_is_es(ctx) && !es_has_image_format(info)))
        return GL_NONE;
    if (!info->array_bits)
        return format->base == GL_RGB ? GL_IMAGE_CLASS_11_11_10 : GL_IMAGE_CLASS_10_10_10_2;
    return format->base == GL_RGB
               ? GL_NONE
               : by_bytes_and_channels[info->array_bits / 8][info->channel_count];
}
