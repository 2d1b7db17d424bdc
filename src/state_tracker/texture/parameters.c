#include "texture/parameters.h"

#include "core/context.h"
#include "core/variants.h"
#include "texture/storage.h"

#include <math.h>

enum kind { KIND_ENUM, KIND_LEVEL, KIND_BOOL, KIND_FLOAT, KIND_PRIORITY, KIND_COLOR, KIND_DERIVED };
enum availability {
    ES2,
    ES3,
    DESKTOP,
    LEGACY,
    BORDERS,
    SEAMLESS_TEXTURES,
    REDUCTIONS,
    STENCIL_TEXTURING,
    IMAGE_UNITS,
    VIEWS,
    DIRECT_ACCESS,
};

struct parameter {
    GLenum name;
    uint8_t kind, count;
    uint8_t availability;  /* enum availability */
    uint8_t offset;        /* in st_texture_params, which starts with the sampler's */
    const GLenum *choices; /* ends with END */
};

#define END UINT32_MAX
#define AT(member) offsetof(struct st_texture_params, member)

/* These three are in the order of their pipe enums. */
static const GLenum wraps[] = {GL_REPEAT,
                               GL_CLAMP_TO_EDGE,
                               GL_CLAMP_TO_BORDER,
                               GL_CLAMP,
                               GL_MIRRORED_REPEAT,
                               GL_MIRROR_CLAMP_TO_EDGE,
                               GL_MIRROR_CLAMP_TO_BORDER_EXT,
                               GL_MIRROR_CLAMP_EXT,
                               END};
static const GLenum reductions[] = {GL_WEIGHTED_AVERAGE_ARB, GL_MIN, GL_MAX, END};
static const GLenum functions[] = {GL_NEVER,    GL_LESS,   GL_EQUAL,  GL_LEQUAL, GL_GREATER,
                                   GL_NOTEQUAL, GL_GEQUAL, GL_ALWAYS, END};
/* Nearest and linear alternate, and the pairs are in the order of the mipmap's pipe_filter. */
static const GLenum min_filters[] = {GL_NEAREST,
                                     GL_LINEAR,
                                     GL_NEAREST_MIPMAP_NEAREST,
                                     GL_LINEAR_MIPMAP_NEAREST,
                                     GL_NEAREST_MIPMAP_LINEAR,
                                     GL_LINEAR_MIPMAP_LINEAR,
                                     END};
static const GLenum mag_filters[] = {GL_NEAREST, GL_LINEAR, END};
static const GLenum compare_modes[] = {GL_NONE, GL_COMPARE_REF_TO_TEXTURE, END};
static const GLenum decodes[] = {GL_DECODE_EXT, GL_SKIP_DECODE_EXT, END};
static const GLenum swizzles[] = {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA, GL_ZERO, GL_ONE, END};
static const GLenum depth_modes[] = {GL_LUMINANCE, GL_INTENSITY, GL_ALPHA, GL_RED, END};
static const GLenum aspects[] = {GL_DEPTH_COMPONENT, GL_STENCIL_INDEX, END};

static const struct parameter parameters[] = {
    {GL_TEXTURE_MIN_FILTER, KIND_ENUM, 1, ES2, AT(sampler.min_filter), min_filters},
    {GL_TEXTURE_MAG_FILTER, KIND_ENUM, 1, ES2, AT(sampler.mag_filter), mag_filters},
    {GL_TEXTURE_WRAP_S, KIND_ENUM, 1, ES2, AT(sampler.wrap[0]), wraps},
    {GL_TEXTURE_WRAP_T, KIND_ENUM, 1, ES2, AT(sampler.wrap[1]), wraps},
    {GL_TEXTURE_WRAP_R, KIND_ENUM, 1, ES2, AT(sampler.wrap[2]), wraps},
    {GL_TEXTURE_COMPARE_MODE, KIND_ENUM, 1, ES2, AT(sampler.compare_mode), compare_modes},
    {GL_TEXTURE_COMPARE_FUNC, KIND_ENUM, 1, ES2, AT(sampler.compare_func), functions},
    {GL_TEXTURE_SRGB_DECODE_EXT, KIND_ENUM, 1, ES2, AT(sampler.srgb_decode), decodes},
    {GL_TEXTURE_MIN_LOD, KIND_FLOAT, 1, ES3, AT(sampler.min_lod)},
    {GL_TEXTURE_MAX_LOD, KIND_FLOAT, 1, ES3, AT(sampler.max_lod)},
    {GL_TEXTURE_LOD_BIAS, KIND_FLOAT, 1, DESKTOP, AT(sampler.lod_bias)},
    {GL_TEXTURE_MAX_ANISOTROPY, KIND_FLOAT, 1, ES2, AT(sampler.max_anisotropy)},
    {GL_TEXTURE_BORDER_COLOR, KIND_COLOR, 4, BORDERS, AT(sampler.border_color)},
    {GL_TEXTURE_CUBE_MAP_SEAMLESS, KIND_BOOL, 1, SEAMLESS_TEXTURES, AT(sampler.seamless)},
    {GL_TEXTURE_REDUCTION_MODE_ARB, KIND_ENUM, 1, REDUCTIONS, AT(sampler.reduction), reductions},
    {GL_TEXTURE_BASE_LEVEL, KIND_LEVEL, 1, ES3, AT(base_level)},
    {GL_TEXTURE_MAX_LEVEL, KIND_LEVEL, 1, ES3, AT(max_level)},
    {GL_TEXTURE_SWIZZLE_R, KIND_ENUM, 1, ES3, AT(swizzle[0]), swizzles},
    {GL_TEXTURE_SWIZZLE_G, KIND_ENUM, 1, ES3, AT(swizzle[1]), swizzles},
    {GL_TEXTURE_SWIZZLE_B, KIND_ENUM, 1, ES3, AT(swizzle[2]), swizzles},
    {GL_TEXTURE_SWIZZLE_A, KIND_ENUM, 1, ES3, AT(swizzle[3]), swizzles},
    {GL_TEXTURE_SWIZZLE_RGBA, KIND_ENUM, 4, DESKTOP, AT(swizzle), swizzles},
    {GL_DEPTH_TEXTURE_MODE, KIND_ENUM, 1, LEGACY, AT(depth_mode), depth_modes},
    {GL_DEPTH_STENCIL_TEXTURE_MODE, KIND_ENUM, 1, STENCIL_TEXTURING, AT(depth_stencil_mode),
     aspects},
    {GL_TEXTURE_PRIORITY, KIND_PRIORITY, 1, LEGACY, AT(priority)},
    {GL_GENERATE_MIPMAP, KIND_BOOL, 1, LEGACY, AT(generate_mipmap)},
    {GL_TEXTURE_RESIDENT, KIND_DERIVED, 1, LEGACY},
    {GL_TEXTURE_IMMUTABLE_FORMAT, KIND_DERIVED, 1, ES2},
    {GL_TEXTURE_IMMUTABLE_LEVELS, KIND_DERIVED, 1, ES3},
    {GL_TEXTURE_VIEW_MIN_LEVEL, KIND_DERIVED, 1, VIEWS},
    {GL_TEXTURE_VIEW_NUM_LEVELS, KIND_DERIVED, 1, VIEWS},
    {GL_TEXTURE_VIEW_MIN_LAYER, KIND_DERIVED, 1, VIEWS},
    {GL_TEXTURE_VIEW_NUM_LAYERS, KIND_DERIVED, 1, VIEWS},
    {GL_IMAGE_FORMAT_COMPATIBILITY_TYPE, KIND_DERIVED, 1, IMAGE_UNITS},
    {GL_TEXTURE_TARGET, KIND_DERIVED, 1, DIRECT_ACCESS},
};

static unsigned index_of(const GLenum *choices, GLenum value)
{
    unsigned index = 0;
    while (choices[index] != END && choices[index] != value)
        index++;
    return index;
}

void sampler_params_init(struct st_sampler_params *params)
{
    *params = (struct st_sampler_params){
        .wrap = {GL_REPEAT, GL_REPEAT, GL_REPEAT},
        .min_filter = GL_NEAREST_MIPMAP_LINEAR,
        .mag_filter = GL_LINEAR,
        .compare_func = GL_LEQUAL,
        .srgb_decode = GL_DECODE_EXT,
        .reduction = GL_WEIGHTED_AVERAGE_ARB,
        .min_lod = -1000,
        .max_lod = 1000,
        .max_anisotropy = 1,
    };
    sampler_params_translate(params);
}

void sampler_params_translate(struct st_sampler_params *params)
{
    /* Built apart, so that a draw on another thread never sees it half made. */
    struct pipe_sampler pipe;
    memset(&pipe, 0, sizeof pipe);
    for (unsigned axis = 0; axis < 3; axis++)
        pipe.wrap[axis] = index_of(wraps, params->wrap[axis]);
    unsigned min_filter = index_of(min_filters, params->min_filter);
    pipe.min_filter = PIPE_FILTER_NEAREST + min_filter % 2;
    pipe.mip_filter = min_filter / 2;
    pipe.mag_filter = PIPE_FILTER_NEAREST + index_of(mag_filters, params->mag_filter);
    pipe.compare_enabled = params->compare_mode != GL_NONE;
    pipe.compare = index_of(functions, params->compare_func);
    pipe.max_anisotropy = (uint8_t)ceilf(params->max_anisotropy);
    pipe.reduction = index_of(reductions, params->reduction);
    pipe.min_lod = params->min_lod;
    pipe.max_lod = params->max_lod;
    memcpy(&params->pipe, &pipe, sizeof pipe);
}

static bool is_sampler_state(const struct parameter *parameter)
{
    return parameter->kind != KIND_DERIVED && parameter->offset < sizeof(struct st_sampler_params);
}

static bool is_offered(const struct st_context *ctx, enum availability availability)
{
    switch (availability) {
    case ES3:
        return st_version_at_least(ctx, 10, 30);
    case DESKTOP:
        return !st_is_es(ctx);
    case LEGACY:
        return st_is_compat(ctx);
    case BORDERS:
        return st_version_at_least(ctx, 10, 32) || ST_HAS(ctx, OES_texture_border_clamp);
    case SEAMLESS_TEXTURES:
        return ST_HAS(ctx, ARB_seamless_cubemap_per_texture);
    case REDUCTIONS:
        return ST_HAS(ctx, ARB_texture_filter_minmax);
    case STENCIL_TEXTURING:
        return st_version_at_least(ctx, 43, 31) || ST_HAS(ctx, ARB_stencil_texturing);
    case IMAGE_UNITS:
        return st_version_at_least(ctx, 42, 31) || ST_HAS(ctx, ARB_shader_image_load_store);
    case VIEWS:
        return ST_HAS(ctx, ARB_texture_view) || ST_HAS(ctx, OES_texture_view) ||
               ST_HAS(ctx, EXT_texture_view);
    case DIRECT_ACCESS:
        return ST_HAS(ctx, ARB_direct_state_access);
    default:
        return true;
    }
}

static const struct parameter *find(struct st_context *ctx, const struct st_texture *texture,
                                    GLenum name)
{
    for (size_t i = 0; i < ARRAY_SIZE(parameters); i++) {
        const struct parameter *parameter = &parameters[i];
        if (parameter->name == name && is_offered(ctx, parameter->availability) &&
            (texture || is_sampler_state(parameter)))
            return parameter;
    }
    st_error_enum(ctx, texture ? "texture parameter" : "sampler parameter", name);
    return NULL;
}

static double load(unsigned form, const void *values, unsigned index)
{
    if (form == FORM_FLOAT)
        return ((const GLfloat *)values)[index];
    if (form == FORM_PURE_UINT)
        return ((const GLuint *)values)[index];
    return ((const GLint *)values)[index];
}

static bool allows_choice(const struct st_context *ctx, const struct st_texture *texture,
                          const struct parameter *parameter, GLenum value)
{
    if (parameter->choices[index_of(parameter->choices, value)] == END)
        return false;
    bool rectangle = texture && texture->target == IR_TARGET_RECT;
    if (parameter->choices == min_filters)
        return !rectangle || value == GL_NEAREST || value == GL_LINEAR;
    switch (value) {
    case GL_REPEAT:
    case GL_MIRRORED_REPEAT:
        return !rectangle;
    case GL_MIRROR_CLAMP_TO_EDGE:
        return !rectangle && (ST_HAS(ctx, ARB_texture_mirror_clamp_to_edge) ||
                              ST_HAS(ctx, EXT_texture_mirror_clamp_to_edge));
    case GL_MIRROR_CLAMP_EXT:
    case GL_MIRROR_CLAMP_TO_BORDER_EXT:
        return !rectangle && ST_HAS(ctx, EXT_texture_mirror_clamp);
    case GL_CLAMP:
        return st_is_compat(ctx);
    case GL_CLAMP_TO_BORDER:
        return is_offered(ctx, BORDERS);
    default:
        return true;
    }
}

static bool check_level(struct st_context *ctx, const struct st_texture *texture, GLenum name,
                        GLint level)
{
    if (level && name == GL_TEXTURE_BASE_LEVEL && !texture_targets[texture->target].mipmapped &&
        (level > 0 || texture->target != IR_TARGET_RECT))
        st_error(ctx, GL_INVALID_OPERATION, "this target's base level must be 0");
    else if (level < 0)
        st_error(ctx, GL_INVALID_VALUE, "level %d is negative", level);
    else
        return true;
    return false;
}

/* Desktop programs read ARB_texture_storage's clamp back; OpenGL ES keeps the value as given. */
static GLint clamp_level(const struct st_context *ctx, const struct st_texture *texture,
                         GLenum name, GLint level)
{
    if (!texture_is_immutable(texture) || st_is_es(ctx))
        return level;
    if (name == GL_TEXTURE_MAX_LEVEL)
        level = MAX(level, texture->params.base_level);
    return MIN(level, texture->immutable.levels - 1);
}

/* Converts and checks one value. */
static bool convert(struct st_context *ctx, const struct st_texture *texture,
                    const struct parameter *parameter, unsigned form, double value, uint32_t *bits)
{
    switch (parameter->kind) {
    case KIND_ENUM:
        *bits = st_round_to_int(value);
        if (allows_choice(ctx, texture, parameter, *bits))
            return true;
        st_error_enum(ctx, "value for this parameter", *bits);
        return false;
    case KIND_LEVEL:
        *bits = clamp_level(ctx, texture, parameter->name, st_round_to_int(value));
        return check_level(ctx, texture, parameter->name, st_round_to_int(value));
    case KIND_BOOL:
        *bits = value != 0;
        if (parameter->name == GL_TEXTURE_CUBE_MAP_SEAMLESS && value != *bits) {
            st_error(ctx, GL_INVALID_VALUE, "%g is neither GL_TRUE nor GL_FALSE", value);
            return false;
        }
        return true;
    case KIND_PRIORITY:
        value = CLAMP(value, 0, 1);
        break;
    case KIND_COLOR:
        value = form == FORM_INT ? MAX(value / INT32_MAX, -1) : value;
        break;
    default:
        if (parameter->name != GL_TEXTURE_MAX_ANISOTROPY)
            break;
        if (!(value >= 1)) {
            st_error(ctx, GL_INVALID_VALUE, "an anisotropy of %g is less than 1", value);
            return false;
        }
        value = MIN(value, PIPE_MAX_ANISOTROPY);
    }
    *bits = float_bits((float)value);
    return true;
}

static bool check_settable(struct st_context *ctx, const struct st_texture *texture,
                           const struct parameter *parameter, unsigned form)
{
    if (parameter->kind == KIND_DERIVED || (form & FORM_SCALAR && parameter->count > 1))
        st_error_enum(ctx, "parameter for this command", parameter->name);
    else if (texture && target_is_in(texture->target, TARGETS_MULTISAMPLE) &&
             is_sampler_state(parameter))
        st_error(ctx, form & FORM_BY_NAME ? GL_INVALID_OPERATION : GL_INVALID_ENUM,
                 "a multisample texture has no %s", st_enum_name(parameter->name));
    else
        return true;
    return false;
}

void parameter_set(struct st_context *ctx, struct st_texture *texture,
                   struct st_sampler_params *params, GLenum name, unsigned form, const void *values)
{
    const struct parameter *parameter = find(ctx, texture, name);
    if (!parameter || !check_settable(ctx, texture, parameter, form) || !values)
        return;
    form &= ~(FORM_SCALAR | FORM_BY_NAME);
    uint32_t bits[4];
    for (unsigned i = 0; i < parameter->count; i++) {
        if (parameter->kind == KIND_COLOR && form >= FORM_PURE_INT)
            bits[i] = ((const GLuint *)values)[i];
        else if (!convert(ctx, texture, parameter, form, load(form, values, i), &bits[i]))
            return;
    }
    void *stored = (char *)params + parameter->offset;
    size_t size = parameter->count * sizeof *bits;
    if (memcmp(stored, bits, size) == 0)
        return;
    memcpy(stored, bits, size);
    sampler_params_translate(params);
    ctx->dirty |= ST_DIRTY_TEXTURES;
    if (texture)
        texture_changed(ctx, texture, !is_sampler_state(parameter));
}

static GLint derived_value(const struct st_texture *texture, GLenum name)
{
    switch (name) {
    case GL_TEXTURE_IMMUTABLE_FORMAT:
        return texture_is_immutable(texture);
    case GL_TEXTURE_IMMUTABLE_LEVELS: /* a view has its original's */
        return texture_is_immutable(texture) ? texture->chain->resource->desc.levels : 0;
    case GL_TEXTURE_VIEW_MIN_LEVEL:
        return texture->immutable.first_level;
    case GL_TEXTURE_VIEW_NUM_LEVELS:
        return texture->immutable.levels;
    case GL_TEXTURE_VIEW_MIN_LAYER:
        return texture->immutable.first_layer;
    case GL_TEXTURE_VIEW_NUM_LAYERS:
        return texture->immutable.layers;
    case GL_IMAGE_FORMAT_COMPATIBILITY_TYPE:
        return GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE;
    case GL_TEXTURE_TARGET:
        return (GLint)texture_targets[texture->target].name;
    default: /* GL_TEXTURE_RESIDENT */
        return GL_TRUE;
    }
}

static double stored_value(struct st_context *ctx, const struct st_texture *texture,
                           const struct parameter *parameter, const uint32_t *bits)
{
    switch (parameter->kind) {
    case KIND_DERIVED:
        return derived_value(texture, parameter->name);
    case KIND_FLOAT:
    case KIND_PRIORITY:
        return float_from_bits(*bits);
    case KIND_COLOR:
        /* ARB_color_buffer_float: queries of it follow the fragment colour's clamp. */
        if (texture && st_is_compat(ctx) && st_returns_clamped_colors(ctx))
            return CLAMP(float_from_bits(*bits), 0.0f, 1.0f);
        return float_from_bits(*bits);
    default:
        return *bits;
    }
}

void parameter_get(struct st_context *ctx, const struct st_texture *texture,
                   const struct st_sampler_params *params, GLenum name, unsigned form, void *values)
{
    const struct parameter *parameter = find(ctx, texture, name);
    if (!parameter || !values)
        return;
    const uint32_t *bits = (const uint32_t *)((const char *)params + parameter->offset);
    bool normalized = parameter->kind == KIND_COLOR || parameter->kind == KIND_PRIORITY;
    for (unsigned i = 0; i < parameter->count; i++) {
        double value = stored_value(ctx, texture, parameter, &bits[i]);
        if (form == FORM_FLOAT)
            ((GLfloat *)values)[i] = (GLfloat)value;
        else if (parameter->kind == KIND_COLOR && form != FORM_INT)
            ((GLuint *)values)[i] = bits[i];
        else
            ((GLint *)values)[i] =
                normalized ? st_normalized_to_int(value) : st_round_to_int(value);
    }
}
