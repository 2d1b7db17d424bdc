#include "texture/internal_format.h"

#include "core/context.h"

enum {
    UNSIZED = ST_FORMAT_UNSIZED,
    GENERIC = ST_FORMAT_UNSIZED | ST_FORMAT_GENERIC_COMPRESSED,
    LEGACY = ST_FORMAT_LEGACY,
    BUFFER = ST_FORMAT_BUFFER,
    SAMPLED = ST_FORMAT_NOT_RENDERABLE,
    ES2 = ST_FORMAT_ES2,
    ES3 = ST_FORMAT_ES3,
    ES2_DRAWN = ST_FORMAT_ES2 | ST_FORMAT_ES_RENDERABLE,
    ES3_DRAWN = ST_FORMAT_ES3 | ST_FORMAT_ES_RENDERABLE,
    ES_ONLY = ST_FORMAT_ES_ONLY,
    NORM16 = ST_FORMAT_ES_NORM16,
    SIGNED_DRAWN = ST_FORMAT_ES_SIGNED_RENDERABLE,
    ALONE = ST_FORMAT_NO_CLASS,
};

// clang-format off
#define ROW(name, base, pipe, flags) {GL_##name, GL_##base, PIPE_FORMAT_##pipe, flags}

/* One channel size and type in R, RG, RGB and RGBA. Three channels are stored as four. */
#define VECTORS(suffix, n, type, flags, rgb_flags)                     \
    ROW(R##n##suffix, RED, R##n##_##type, flags),                      \
    ROW(RG##n##suffix, RG, R##n##G##n##_##type, flags),                \
    ROW(RGB##n##suffix, RGB, R##n##G##n##B##n##X##n##_##type, rgb_flags), \
    ROW(RGBA##n##suffix, RGBA, R##n##G##n##B##n##A##n##_##type, flags)

/* The same in the four legacy base formats. */
#define LEGACY_SET(suffix, n, type, flags)                                     \
    ROW(ALPHA##n##suffix, ALPHA, A##n##_##type, LEGACY | (flags)),             \
    ROW(LUMINANCE##n##suffix, LUMINANCE, L##n##_##type, LEGACY | (flags)),     \
    ROW(INTENSITY##n##suffix, INTENSITY, I##n##_##type, LEGACY | (flags)),     \
    ROW(LUMINANCE_ALPHA##n##suffix, LUMINANCE_ALPHA, L##n##A##n##_##type, LEGACY | (flags))

#define ASTC(width, height)                                                                   \
    ROW(COMPRESSED_RGBA_ASTC_##width##x##height, RGBA, ASTC_##width##X##height##_UNORM, ES2), \
    ROW(COMPRESSED_SRGB8_ALPHA8_ASTC_##width##x##height, RGBA, ASTC_##width##X##height##_SRGB, ES2)

/* The most used come first. Formats of fewer than 8 bits a channel get 8, which sample fastest. */
static const struct st_internal_format formats[] = {
    ROW(RGBA, RGBA, R8G8B8A8_UNORM, UNSIZED | ES2_DRAWN),
    ROW(RGB, RGB, R8G8B8X8_UNORM, UNSIZED | ES2_DRAWN),
    VECTORS(, 8, UNORM, BUFFER | ES2_DRAWN, ES2_DRAWN),
    ROW(RG, RG, R8G8_UNORM, UNSIZED | ES2_DRAWN),
    ROW(RED, RED, R8_UNORM, UNSIZED | ES2_DRAWN),
    ROW(ALPHA, ALPHA, X8X8X8A8_UNORM, UNSIZED | LEGACY | ES2),
    ROW(LUMINANCE, LUMINANCE, L8X8X8X8_UNORM, UNSIZED | LEGACY | ES2),
    ROW(LUMINANCE_ALPHA, LUMINANCE_ALPHA, L8X8X8A8_UNORM, UNSIZED | LEGACY | ES2),
    ROW(INTENSITY, INTENSITY, I8X8X8X8_UNORM, UNSIZED | LEGACY),
    {1, GL_LUMINANCE, PIPE_FORMAT_L8X8X8X8_UNORM, UNSIZED | LEGACY},
    {2, GL_LUMINANCE_ALPHA, PIPE_FORMAT_L8X8X8A8_UNORM, UNSIZED | LEGACY},
    {3, GL_RGB, PIPE_FORMAT_R8G8B8X8_UNORM, UNSIZED | LEGACY},
    {4, GL_RGBA, PIPE_FORMAT_R8G8B8A8_UNORM, UNSIZED | LEGACY},

    ROW(DEPTH_COMPONENT, DEPTH_COMPONENT, Z24X8_UNORM, UNSIZED | ES2_DRAWN),
    ROW(DEPTH_COMPONENT16, DEPTH_COMPONENT, Z16_UNORM, ES2_DRAWN),
    ROW(DEPTH_COMPONENT24, DEPTH_COMPONENT, Z24X8_UNORM, ES2_DRAWN),
    ROW(DEPTH_COMPONENT32, DEPTH_COMPONENT, Z24X8_UNORM, 0),
    ROW(DEPTH_COMPONENT32F, DEPTH_COMPONENT, Z32_FLOAT, ES3_DRAWN),
    ROW(DEPTH_STENCIL, DEPTH_STENCIL, Z24_UNORM_S8_UINT, UNSIZED | ES2_DRAWN),
    ROW(DEPTH24_STENCIL8, DEPTH_STENCIL, Z24_UNORM_S8_UINT, ES2_DRAWN),
    ROW(DEPTH32F_STENCIL8, DEPTH_STENCIL, Z32_FLOAT_S8X24_UINT, ES3_DRAWN),
    ROW(STENCIL_INDEX, STENCIL_INDEX, S8_UINT, UNSIZED),
    ROW(STENCIL_INDEX1, STENCIL_INDEX, S8_UINT, 0),
    ROW(STENCIL_INDEX4, STENCIL_INDEX, S8_UINT, 0),
    ROW(STENCIL_INDEX8, STENCIL_INDEX, S8_UINT, ES2_DRAWN),
    ROW(STENCIL_INDEX16, STENCIL_INDEX, S8_UINT, 0),

    ROW(R3_G3_B2, RGB, R8G8B8X8_UNORM, ALONE),
    ROW(RGB2_EXT, RGB, R8G8B8X8_UNORM, ALONE | LEGACY),
    ROW(RGB4, RGB, R8G8B8X8_UNORM, ALONE),
    ROW(RGB5, RGB, R8G8B8X8_UNORM, ALONE),
    ROW(RGB565, RGB, R8G8B8X8_UNORM, ALONE | ES2_DRAWN),
    ROW(RGB10, RGB, R10G10B10X2_UNORM, ALONE | ES2),
    ROW(RGB12, RGB, R16G16B16X16_UNORM, ALONE),
    ROW(RGBA2, RGBA, R8G8B8A8_UNORM, ALONE),
    ROW(RGBA4, RGBA, R8G8B8A8_UNORM, ALONE | ES2_DRAWN),
    ROW(RGB5_A1, RGBA, R8G8B8A8_UNORM, ALONE | ES2_DRAWN),
    ROW(RGB10_A2, RGBA, R10G10B10A2_UNORM, ES2_DRAWN),
    ROW(RGB10_A2UI, RGBA, R10G10B10A2_UINT, ES3_DRAWN),
    ROW(RGBA12, RGBA, R16G16B16A16_UNORM, ALONE),
    ROW(R11F_G11F_B10F, RGB, R11G11B10_FLOAT, ES3_DRAWN),
    ROW(RGB9_E5, RGB, R9G9B9E5_FLOAT, SAMPLED | ES3),
    ROW(BGRA, RGBA, B8G8R8A8_UNORM, ALONE | UNSIZED | ES_ONLY | ES2_DRAWN),
    ROW(BGRA8_EXT, RGBA, B8G8R8A8_UNORM, ALONE | ES_ONLY | ES2_DRAWN),

    VECTORS(, 16, UNORM, BUFFER | NORM16 | ST_FORMAT_ES_RENDERABLE, NORM16),
    VECTORS(_SNORM, 8, SNORM, ES3 | SIGNED_DRAWN, ES3),
    VECTORS(_SNORM, 16, SNORM, NORM16 | SIGNED_DRAWN, NORM16),
    VECTORS(F, 16, FLOAT, BUFFER | ES2_DRAWN, ES2_DRAWN),
    VECTORS(F, 32, FLOAT, BUFFER | ES2_DRAWN, BUFFER | ES2),
    VECTORS(I, 8, SINT, BUFFER | ES3_DRAWN, ES3),
    VECTORS(I, 16, SINT, BUFFER | ES3_DRAWN, ES3),
    VECTORS(I, 32, SINT, BUFFER | ES3_DRAWN, BUFFER | ES3),
    VECTORS(UI, 8, UINT, BUFFER | ES3_DRAWN, ES3),
    VECTORS(UI, 16, UINT, BUFFER | ES3_DRAWN, ES3),
    VECTORS(UI, 32, UINT, BUFFER | ES3_DRAWN, BUFFER | ES3),
    ROW(RED_SNORM, RED, R8_SNORM, UNSIZED),
    ROW(RG_SNORM, RG, R8G8_SNORM, UNSIZED),
    ROW(RGB_SNORM, RGB, R8G8B8X8_SNORM, UNSIZED),
    ROW(RGBA_SNORM, RGBA, R8G8B8A8_SNORM, UNSIZED),

    ROW(SRGB, RGB, R8G8B8X8_SRGB, UNSIZED | ES2),
    ROW(SRGB8, RGB, R8G8B8X8_SRGB, ES3),
    ROW(SRGB_ALPHA, RGBA, R8G8B8A8_SRGB, UNSIZED | ES2_DRAWN),
    ROW(SRGB8_ALPHA8, RGBA, R8G8B8A8_SRGB, ES2_DRAWN),
    ROW(SLUMINANCE, LUMINANCE, L8X8X8X8_SRGB, UNSIZED | LEGACY),
    ROW(SLUMINANCE8, LUMINANCE, L8X8X8X8_SRGB, LEGACY),
    ROW(SLUMINANCE_ALPHA, LUMINANCE_ALPHA, L8X8X8A8_SRGB, UNSIZED | LEGACY),
    ROW(SLUMINANCE8_ALPHA8, LUMINANCE_ALPHA, L8X8X8A8_SRGB, LEGACY),

    ROW(ALPHA4, ALPHA, X8X8X8A8_UNORM, LEGACY),
    ROW(ALPHA8, ALPHA, X8X8X8A8_UNORM, LEGACY | BUFFER | ES2),
    ROW(ALPHA12, ALPHA, A16_UNORM, LEGACY),
    ROW(ALPHA16, ALPHA, A16_UNORM, LEGACY | BUFFER),
    ROW(LUMINANCE4, LUMINANCE, L8X8X8X8_UNORM, LEGACY),
    ROW(LUMINANCE8, LUMINANCE, L8X8X8X8_UNORM, LEGACY | BUFFER | ES2),
    ROW(LUMINANCE12, LUMINANCE, L16_UNORM, LEGACY),
    ROW(LUMINANCE16, LUMINANCE, L16_UNORM, LEGACY | BUFFER),
    ROW(INTENSITY4, INTENSITY, I8X8X8X8_UNORM, LEGACY),
    ROW(INTENSITY8, INTENSITY, I8X8X8X8_UNORM, LEGACY | BUFFER),
    ROW(INTENSITY12, INTENSITY, I16_UNORM, LEGACY),
    ROW(INTENSITY16, INTENSITY, I16_UNORM, LEGACY | BUFFER),
    ROW(LUMINANCE4_ALPHA4, LUMINANCE_ALPHA, L8X8X8A8_UNORM, LEGACY | ES2),
    ROW(LUMINANCE6_ALPHA2, LUMINANCE_ALPHA, L8X8X8A8_UNORM, LEGACY),
    ROW(LUMINANCE8_ALPHA8, LUMINANCE_ALPHA, L8X8X8A8_UNORM, LEGACY | BUFFER | ES2),
    ROW(LUMINANCE12_ALPHA4, LUMINANCE_ALPHA, L16A16_UNORM, LEGACY),
    ROW(LUMINANCE12_ALPHA12, LUMINANCE_ALPHA, L16A16_UNORM, LEGACY),
    ROW(LUMINANCE16_ALPHA16, LUMINANCE_ALPHA, L16A16_UNORM, LEGACY | BUFFER),
    LEGACY_SET(F_ARB, 16, FLOAT, BUFFER),
    LEGACY_SET(F_ARB, 32, FLOAT, BUFFER),
    LEGACY_SET(I_EXT, 8, SINT, BUFFER),
    LEGACY_SET(I_EXT, 16, SINT, BUFFER),
    LEGACY_SET(I_EXT, 32, SINT, BUFFER),
    LEGACY_SET(UI_EXT, 8, UINT, BUFFER),
    LEGACY_SET(UI_EXT, 16, UINT, BUFFER),
    LEGACY_SET(UI_EXT, 32, UINT, BUFFER),
    ROW(ALPHA_SNORM, ALPHA, A8_SNORM, UNSIZED | LEGACY),
    ROW(ALPHA8_SNORM, ALPHA, A8_SNORM, LEGACY),
    ROW(ALPHA16_SNORM, ALPHA, A16_SNORM, LEGACY),
    ROW(LUMINANCE_SNORM, LUMINANCE, L8_SNORM, UNSIZED | LEGACY),
    ROW(LUMINANCE8_SNORM, LUMINANCE, L8_SNORM, LEGACY),
    ROW(LUMINANCE16_SNORM, LUMINANCE, L16_SNORM, LEGACY),
    ROW(INTENSITY_SNORM, INTENSITY, I8_SNORM, UNSIZED | LEGACY),
    ROW(INTENSITY8_SNORM, INTENSITY, I8_SNORM, LEGACY),
    ROW(INTENSITY16_SNORM, INTENSITY, I16_SNORM, LEGACY),
    ROW(LUMINANCE_ALPHA_SNORM, LUMINANCE_ALPHA, L8A8_SNORM, UNSIZED | LEGACY),
    ROW(LUMINANCE8_ALPHA8_SNORM, LUMINANCE_ALPHA, L8A8_SNORM, LEGACY),
    ROW(LUMINANCE16_ALPHA16_SNORM, LUMINANCE_ALPHA, L16A16_SNORM, LEGACY),

    ROW(COMPRESSED_RED, RED, R8_UNORM, GENERIC),
    ROW(COMPRESSED_RG, RG, R8G8_UNORM, GENERIC),
    ROW(COMPRESSED_RGB, RGB, R8G8B8X8_UNORM, GENERIC),
    ROW(COMPRESSED_RGBA, RGBA, R8G8B8A8_UNORM, GENERIC),
    ROW(COMPRESSED_SRGB, RGB, R8G8B8X8_SRGB, GENERIC),
    ROW(COMPRESSED_SRGB_ALPHA, RGBA, R8G8B8A8_SRGB, GENERIC),
    ROW(COMPRESSED_ALPHA, ALPHA, X8X8X8A8_UNORM, GENERIC | LEGACY),
    ROW(COMPRESSED_LUMINANCE, LUMINANCE, L8X8X8X8_UNORM, GENERIC | LEGACY),
    ROW(COMPRESSED_LUMINANCE_ALPHA, LUMINANCE_ALPHA, L8X8X8A8_UNORM, GENERIC | LEGACY),
    ROW(COMPRESSED_INTENSITY, INTENSITY, I8X8X8X8_UNORM, GENERIC | LEGACY),
    ROW(COMPRESSED_SLUMINANCE, LUMINANCE, L8X8X8X8_SRGB, GENERIC | LEGACY),
    ROW(COMPRESSED_SLUMINANCE_ALPHA, LUMINANCE_ALPHA, L8X8X8A8_SRGB, GENERIC | LEGACY),

    ROW(COMPRESSED_RGB_S3TC_DXT1_EXT, RGB, DXT1_RGB, ES2),
    ROW(COMPRESSED_RGBA_S3TC_DXT1_EXT, RGBA, DXT1_RGBA, ES2),
    ROW(COMPRESSED_RGBA_S3TC_DXT3_EXT, RGBA, DXT3_RGBA, ES2),
    ROW(COMPRESSED_RGBA_S3TC_DXT5_EXT, RGBA, DXT5_RGBA, ES2),
    ROW(COMPRESSED_SRGB_S3TC_DXT1_EXT, RGB, DXT1_SRGB, ES2),
    ROW(COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, RGBA, DXT1_SRGBA, ES2),
    ROW(COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, RGBA, DXT3_SRGBA, ES2),
    ROW(COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, RGBA, DXT5_SRGBA, ES2),
    ROW(COMPRESSED_RED_RGTC1, RED, RGTC1_UNORM, ES3),
    ROW(COMPRESSED_SIGNED_RED_RGTC1, RED, RGTC1_SNORM, ES3),
    ROW(COMPRESSED_RG_RGTC2, RG, RGTC2_UNORM, ES3),
    ROW(COMPRESSED_SIGNED_RG_RGTC2, RG, RGTC2_SNORM, ES3),
    ROW(COMPRESSED_RGBA_BPTC_UNORM, RGBA, BPTC_RGBA, ES3),
    ROW(COMPRESSED_SRGB_ALPHA_BPTC_UNORM, RGBA, BPTC_SRGBA, ES3),
    ROW(COMPRESSED_RGB_BPTC_SIGNED_FLOAT, RGB, BPTC_SFLOAT, ES3),
    ROW(COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, RGB, BPTC_UFLOAT, ES3),
    ROW(ETC1_RGB8_OES, RGB, ETC2_RGB8, ALONE | ES_ONLY | ES2),
    ROW(COMPRESSED_RGB8_ETC2, RGB, ETC2_RGB8, ES3),
    ROW(COMPRESSED_SRGB8_ETC2, RGB, ETC2_SRGB8, ES3),
    ROW(COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2, RGBA, ETC2_RGB8A1, ES3),
    ROW(COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2, RGBA, ETC2_SRGB8A1, ES3),
    ROW(COMPRESSED_RGBA8_ETC2_EAC, RGBA, ETC2_RGBA8, ES3),
    ROW(COMPRESSED_SRGB8_ALPHA8_ETC2_EAC, RGBA, ETC2_SRGBA8, ES3),
    ROW(COMPRESSED_R11_EAC, RED, EAC_R11_UNORM, ES3),
    ROW(COMPRESSED_SIGNED_R11_EAC, RED, EAC_R11_SNORM, ES3),
    ROW(COMPRESSED_RG11_EAC, RG, EAC_RG11_UNORM, ES3),
    ROW(COMPRESSED_SIGNED_RG11_EAC, RG, EAC_RG11_SNORM, ES3),
    ASTC(4, 4), ASTC(5, 4), ASTC(5, 5), ASTC(6, 5), ASTC(6, 6), ASTC(8, 5), ASTC(8, 6), ASTC(8, 8),
    ASTC(10, 5), ASTC(10, 6), ASTC(10, 8), ASTC(10, 10), ASTC(12, 10), ASTC(12, 12),
};

/* The layouts that imported images may have. No GL call chooses these rows. */
static const struct st_internal_format imported_formats[] = {
    ROW(RGBA8, RGBA, B8G8R8A8_UNORM, ES2_DRAWN),
    ROW(RGB8, RGB, B8G8R8X8_UNORM, ES2_DRAWN),
    ROW(RGBA8, RGBA, R8G8B8A8_UNORM, ES2_DRAWN),
    ROW(RGB8, RGB, R8G8B8X8_UNORM, ES2_DRAWN),
    ROW(RGB565, RGB, B5G6R5_UNORM, ALONE | ES2_DRAWN),
    ROW(RGB10_A2, RGBA, B10G10R10A2_UNORM, ES2_DRAWN),
    ROW(RGB10, RGB, B10G10R10X2_UNORM, ALONE | ES2_DRAWN),
    ROW(RGB10_A2, RGBA, R10G10B10A2_UNORM, ES2_DRAWN),
    ROW(RGB10, RGB, R10G10B10X2_UNORM, ALONE | ES2_DRAWN),
    ROW(RGBA16F, RGBA, R16G16B16A16_FLOAT, ES2_DRAWN),
    ROW(RGB16F, RGB, R16G16B16X16_FLOAT, ES2_DRAWN),
    ROW(R8, RED, R8_UNORM, ES2_DRAWN),
    ROW(RG8, RG, R8G8_UNORM, ES2_DRAWN),
    ROW(R16, RED, R16_UNORM, ES2_DRAWN),
    ROW(RG16, RG, R16G16_UNORM, ES2_DRAWN),
};
// clang-format on

static bool is_offered(const struct st_context *ctx, const struct st_internal_format *format)
{
    if (st_is_es(ctx) && format->flags & NORM16)
        return ST_HAS(ctx, EXT_texture_norm16);
    if (st_is_es(ctx))
        return format->flags & (ctx->version >= 30 ? ES2 | ES3 : ES2);
    return !(format->flags & (st_is_compat(ctx) ? ES_ONLY : ES_ONLY | LEGACY));
}

const struct st_internal_format *st_internal_format(GLenum name)
{
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
        if (formats[i].name == name)
            return &formats[i];
    }
    return NULL;
}

const struct st_internal_format *st_imported_format(enum pipe_format pipe)
{
    for (size_t i = 0; i < ARRAY_SIZE(imported_formats); i++) {
        if (imported_formats[i].pipe == pipe)
            return &imported_formats[i];
    }
    return NULL;
}

const struct st_internal_format *st_find_internal_format(const struct st_context *ctx, GLenum name)
{
    const struct st_internal_format *format = st_internal_format(name);
    return format && is_offered(ctx, format) ? format : NULL;
}

bool st_format_is_renderable(const struct st_context *ctx, const struct st_internal_format *format)
{
    const struct pipe_format_info *info = &pipe_formats[format->pipe];
    bool floats = info->type == PIPE_CHANNEL_FLOAT && info->array_bits == 32 && !info->has_depth;
    if (st_is_es(ctx) && format->flags & SIGNED_DRAWN)
        return ST_HAS(ctx, EXT_render_snorm);
    if (st_is_es(ctx))
        return format->flags & ST_FORMAT_ES_RENDERABLE &&
               (!floats || ST_HAS(ctx, EXT_color_buffer_float));
    return !(format->flags & ST_FORMAT_NOT_RENDERABLE) && !st_format_is_compressed(format);
}

bool st_format_names_target(const struct st_context *ctx, const struct st_internal_format *format)
{
    return st_format_is_renderable(ctx, format) && !(format->flags & ST_FORMAT_GENERIC_COMPRESSED);
}

bool st_format_suits_renderbuffers(const struct st_context *ctx,
                                   const struct st_internal_format *format)
{
    bool counts_components = format->name <= 4;
    if (format->flags & UNSIZED && (st_is_es(ctx) || counts_components))
        return false;
    /* EXT_texture_shared_exponent allows the storage, though no framebuffer can use it. */
    return st_format_names_target(ctx, format) || (format->name == GL_RGB9_E5 && !st_is_es(ctx));
}

bool st_format_is_filterable(const struct st_context *ctx, const struct st_internal_format *format)
{
    const struct pipe_format_info *info = &pipe_formats[format->pipe];
    return info->has_depth ? !st_is_es(ctx) : !info->integer && !info->has_stencil;
}

bool st_format_is_encodable(const struct st_internal_format *format)
{
    return !st_format_is_compressed(format) || pipe_format_can_encode(format->pipe);
}

GLint st_format_max_samples(const struct st_context *ctx, const struct st_internal_format *format)
{
    /* OpenGL ES 3.0, 4.4.2.1. */
    bool single = pipe_formats[format->pipe].integer && !st_version_at_least(ctx, 10, 31);
    return single ? 0 : PIPE_MAX_SAMPLES;
}

unsigned st_format_nominal_bits(const struct st_internal_format *format, unsigned component)
{
    static const struct {
        GLenum name;
        uint8_t bits[4];
    } widened[] = {
        {GL_RGB565, {5, 6, 5}},
        {GL_RGBA4, {4, 4, 4, 4}},
        {GL_RGB5_A1, {5, 5, 5, 1}},
        {GL_LUMINANCE4_ALPHA4, {4, 4, 4, 4}},
    };
    for (size_t i = 0; i < ARRAY_SIZE(widened); i++) {
        if (widened[i].name == format->name)
            return widened[i].bits[component];
    }
    return pipe_format_component_bits(format->pipe, component);
}

GLint st_format_component_bits(const struct st_internal_format *format, GLenum component)
{
    GLenum base = format->base;
    bool luminance = base == GL_LUMINANCE || base == GL_LUMINANCE_ALPHA;
    bool plain = st_format_is_color(format) && !luminance && base != GL_INTENSITY;
    switch (component) {
    case GL_RED:
    case GL_GREEN:
    case GL_BLUE:
        return plain ? pipe_format_component_bits(format->pipe, component - GL_RED) : 0;
    case GL_ALPHA:
        return base != GL_INTENSITY ? pipe_format_component_bits(format->pipe, 3) : 0;
    case GL_LUMINANCE:
        return luminance ? pipe_format_component_bits(format->pipe, 0) : 0;
    case GL_INTENSITY:
        return base == GL_INTENSITY ? pipe_format_component_bits(format->pipe, 0) : 0;
    default:
        if (st_format_is_color(format))
            return 0;
        return pipe_format_component_bits(format->pipe, component == GL_STENCIL_INDEX);
    }
}

GLenum st_format_component_type(const struct st_internal_format *format)
{
    static const GLenum types[PIPE_CHANNEL_TYPE_COUNT] = {
        [PIPE_CHANNEL_UNORM] = GL_UNSIGNED_NORMALIZED,
        [PIPE_CHANNEL_SNORM] = GL_SIGNED_NORMALIZED,
        [PIPE_CHANNEL_UINT] = GL_UNSIGNED_INT,
        [PIPE_CHANNEL_SINT] = GL_INT,
        [PIPE_CHANNEL_FLOAT] = GL_FLOAT,
    };
    return types[pipe_formats[format->pipe].type];
}

/* Desktop OpenGL lists only the formats that are "suitable for general-purpose usage". */
static bool is_general_purpose(const struct st_internal_format *format)
{
    return !pipe_formats[format->pipe].srgb && format->pipe != PIPE_FORMAT_DXT1_RGBA &&
           (format->pipe < PIPE_FORMAT_RGTC1_UNORM || format->pipe > PIPE_FORMAT_ASTC_12X12_SRGB);
}

unsigned st_list_compressed_formats(const struct st_context *ctx, GLenum names[ST_MAX_COMPRESSED])
{
    unsigned count = 0;
    for (size_t i = 0; i < ARRAY_SIZE(formats) && count < ST_MAX_COMPRESSED; i++) {
        const struct st_internal_format *format = &formats[i];
        if (st_format_is_compressed(format) && is_offered(ctx, format) &&
            (st_is_es(ctx) || is_general_purpose(format)))
            names[count++] = format->name;
    }
    return count;
}
