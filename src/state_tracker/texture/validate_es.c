/* The combinations of internal format, format and type that OpenGL ES allows: tables 3.2 and 3.3
 * of version 3.0, and what the extensions add to them. */
#include "core/context.h"
#include "texture/validate.h"

struct combination {
    uint16_t internal_format, format, type;
    uint16_t effective; /* for an unsized internal format */
};

// clang-format off
#define SIZED(internal, format, type) {GL_##internal, GL_##format, GL_##type, 0}
#define UNSIZED(format, type, effective) {GL_##format, GL_##format, GL_##type, GL_##effective}
#define VECTORS(size, suffix, type)          \
    SIZED(R##size, RED##suffix, type),       \
    SIZED(RG##size, RG##suffix, type),       \
    SIZED(RGB##size, RGB##suffix, type),     \
    SIZED(RGBA##size, RGBA##suffix, type)
#define S3TC(name, format)                                \
    SIZED(COMPRESSED_##name##_EXT, format, UNSIGNED_BYTE), \
    SIZED(COMPRESSED_##name##_EXT, format, FLOAT)
#define UNSIZED_FLOATS(type, size)                                   \
    UNSIZED(RED, type, R##size),                                     \
    UNSIZED(RG, type, RG##size),                                     \
    UNSIZED(RGB, type, RGB##size),                                   \
    UNSIZED(RGBA, type, RGBA##size),                                 \
    UNSIZED(ALPHA, type, ALPHA##size##_ARB),                         \
    UNSIZED(LUMINANCE, type, LUMINANCE##size##_ARB),                 \
    UNSIZED(LUMINANCE_ALPHA, type, LUMINANCE_ALPHA##size##_ARB)

static const struct combination combinations[] = {
    UNSIZED(RGBA, UNSIGNED_BYTE, RGBA8),
    UNSIZED(RGBA, UNSIGNED_SHORT_4_4_4_4, RGBA4),
    UNSIZED(RGBA, UNSIGNED_SHORT_5_5_5_1, RGB5_A1),
    UNSIZED(RGBA, UNSIGNED_INT_2_10_10_10_REV, RGB10_A2),
    UNSIZED(RGB, UNSIGNED_BYTE, RGB8),
    UNSIZED(RGB, UNSIGNED_SHORT_5_6_5, RGB565),
    UNSIZED(RGB, UNSIGNED_INT_2_10_10_10_REV, RGB10),
    UNSIZED(SRGB, UNSIGNED_BYTE, SRGB8),
    UNSIZED(SRGB_ALPHA, UNSIGNED_BYTE, SRGB8_ALPHA8),
    UNSIZED(RG, UNSIGNED_BYTE, RG8),
    UNSIZED(RED, UNSIGNED_BYTE, R8),
    UNSIZED(BGRA, UNSIGNED_BYTE, BGRA8_EXT),
    UNSIZED(LUMINANCE_ALPHA, UNSIGNED_BYTE, LUMINANCE8_ALPHA8),
    UNSIZED(LUMINANCE, UNSIGNED_BYTE, LUMINANCE8),
    UNSIZED(ALPHA, UNSIGNED_BYTE, ALPHA8),
    UNSIZED(DEPTH_COMPONENT, UNSIGNED_SHORT, DEPTH_COMPONENT16),
    UNSIZED(DEPTH_COMPONENT, UNSIGNED_INT, DEPTH_COMPONENT24),
    UNSIZED(DEPTH_STENCIL, UNSIGNED_INT_24_8, DEPTH24_STENCIL8),
    UNSIZED_FLOATS(FLOAT, 32F),
    UNSIZED_FLOATS(HALF_FLOAT_OES, 16F),

    VECTORS(8, , UNSIGNED_BYTE),
    VECTORS(8_SNORM, , BYTE),
    VECTORS(16, , UNSIGNED_SHORT),
    VECTORS(16_SNORM, , SHORT),
    VECTORS(16F, , HALF_FLOAT),
    VECTORS(16F, , HALF_FLOAT_OES),
    VECTORS(16F, , FLOAT),
    VECTORS(32F, , FLOAT),
    VECTORS(8UI, _INTEGER, UNSIGNED_BYTE),
    VECTORS(8I, _INTEGER, BYTE),
    VECTORS(16UI, _INTEGER, UNSIGNED_SHORT),
    VECTORS(16I, _INTEGER, SHORT),
    VECTORS(32UI, _INTEGER, UNSIGNED_INT),
    VECTORS(32I, _INTEGER, INT),
    SIZED(RGB5_A1, RGBA, UNSIGNED_BYTE),
    SIZED(RGB5_A1, RGBA, UNSIGNED_SHORT_5_5_5_1),
    SIZED(RGB5_A1, RGBA, UNSIGNED_INT_2_10_10_10_REV),
    SIZED(RGBA4, RGBA, UNSIGNED_BYTE),
    SIZED(RGBA4, RGBA, UNSIGNED_SHORT_4_4_4_4),
    SIZED(RGB565, RGB, UNSIGNED_BYTE),
    SIZED(RGB565, RGB, UNSIGNED_SHORT_5_6_5),
    SIZED(SRGB8_ALPHA8, RGBA, UNSIGNED_BYTE),
    SIZED(SRGB8, RGB, UNSIGNED_BYTE),
    SIZED(RGB10_A2, RGBA, UNSIGNED_INT_2_10_10_10_REV),
    SIZED(RGB10_A2UI, RGBA_INTEGER, UNSIGNED_INT_2_10_10_10_REV),
    SIZED(R11F_G11F_B10F, RGB, UNSIGNED_INT_10F_11F_11F_REV),
    SIZED(R11F_G11F_B10F, RGB, HALF_FLOAT),
    SIZED(R11F_G11F_B10F, RGB, FLOAT),
    SIZED(RGB9_E5, RGB, UNSIGNED_INT_5_9_9_9_REV),
    SIZED(RGB9_E5, RGB, HALF_FLOAT),
    SIZED(RGB9_E5, RGB, FLOAT),
    SIZED(DEPTH_COMPONENT16, DEPTH_COMPONENT, UNSIGNED_SHORT),
    SIZED(DEPTH_COMPONENT16, DEPTH_COMPONENT, UNSIGNED_INT),
    SIZED(DEPTH_COMPONENT24, DEPTH_COMPONENT, UNSIGNED_INT),
    SIZED(DEPTH_COMPONENT32F, DEPTH_COMPONENT, FLOAT),
    SIZED(DEPTH24_STENCIL8, DEPTH_STENCIL, UNSIGNED_INT_24_8),
    SIZED(DEPTH32F_STENCIL8, DEPTH_STENCIL, FLOAT_32_UNSIGNED_INT_24_8_REV),
    SIZED(STENCIL_INDEX8, STENCIL_INDEX, UNSIGNED_BYTE),
    SIZED(RGB10, RGB, UNSIGNED_INT_2_10_10_10_REV),
    SIZED(RGB8, RGB, UNSIGNED_INT_2_10_10_10_REV),
    SIZED(RGB565, RGB, UNSIGNED_INT_2_10_10_10_REV),
    S3TC(RGB_S3TC_DXT1, RGB),
    S3TC(RGB_S3TC_DXT1, RGBA),
    S3TC(RGBA_S3TC_DXT1, RGBA),
    S3TC(RGBA_S3TC_DXT3, RGBA),
    S3TC(RGBA_S3TC_DXT5, RGBA),
    S3TC(SRGB_S3TC_DXT1, RGB),
    S3TC(SRGB_ALPHA_S3TC_DXT1, RGBA),
    S3TC(SRGB_ALPHA_S3TC_DXT3, RGBA),
    S3TC(SRGB_ALPHA_S3TC_DXT5, RGBA),
    SIZED(COMPRESSED_RED_RGTC1, RED, UNSIGNED_BYTE),
    SIZED(COMPRESSED_SIGNED_RED_RGTC1, RED, BYTE),
    SIZED(COMPRESSED_RG_RGTC2, RG, UNSIGNED_BYTE),
    SIZED(COMPRESSED_SIGNED_RG_RGTC2, RG, BYTE),
    SIZED(COMPRESSED_RGBA_BPTC_UNORM, RGBA, UNSIGNED_BYTE),
    SIZED(COMPRESSED_SRGB_ALPHA_BPTC_UNORM, RGBA, UNSIGNED_BYTE),
    SIZED(COMPRESSED_RGB_BPTC_SIGNED_FLOAT, RGB, FLOAT),
    SIZED(COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, RGB, FLOAT),
    SIZED(BGRA8_EXT, BGRA, UNSIGNED_BYTE),
    SIZED(ALPHA8, ALPHA, UNSIGNED_BYTE),
    SIZED(LUMINANCE8, LUMINANCE, UNSIGNED_BYTE),
    SIZED(LUMINANCE4_ALPHA4, LUMINANCE_ALPHA, UNSIGNED_BYTE),
    SIZED(LUMINANCE8_ALPHA8, LUMINANCE_ALPHA, UNSIGNED_BYTE),
};
// clang-format on

static const struct combination *find(GLenum internal_format, GLenum format, GLenum type)
{
    for (size_t i = 0; i < ARRAY_SIZE(combinations); i++) {
        const struct combination *row = &combinations[i];
        if (row->internal_format == internal_format && row->format == format && row->type == type)
            return row;
    }
    return NULL;
}

static void refuse(struct st_context *ctx, GLenum internal_format)
{
    st_error(ctx, GL_INVALID_OPERATION, "OpenGL ES does not allow this format and type with %s",
             st_enum_name(internal_format));
}

const struct st_internal_format *texture_es_format(struct st_context *ctx, GLenum internal_format,
                                                   GLenum format, GLenum type)
{
    const struct combination *row = find(internal_format, format, type);
    if (row)
        return st_internal_format(row->effective ? row->effective : internal_format);
    refuse(ctx, internal_format);
    return NULL;
}

bool texture_es_check_update(struct st_context *ctx, const struct st_image_shape *shape,
                             GLenum format, GLenum type)
{
    if (find(shape->internal_format, format, type) || find(shape->format->name, format, type))
        return true;
    refuse(ctx, shape->internal_format);
    return false;
}
