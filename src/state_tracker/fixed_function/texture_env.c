/* glTexEnv and glGetTexEnv. */
#include "fixed_function/texture_env.h"

#include "fixed_function/fixed_function.h"

int combine_function(GLenum function)
{
    switch (function) {
    case GL_REPLACE:
        return ST_COMBINE_REPLACE;
    case GL_MODULATE:
        return ST_COMBINE_MODULATE;
    case GL_ADD:
        return ST_COMBINE_ADD;
    case GL_ADD_SIGNED:
        return ST_COMBINE_ADD_SIGNED;
    case GL_INTERPOLATE:
        return ST_COMBINE_INTERPOLATE;
    case GL_SUBTRACT:
        return ST_COMBINE_SUBTRACT;
    case GL_DOT3_RGB:
    case GL_DOT3_RGB_EXT:
        return ST_COMBINE_DOT3_RGB;
    case GL_DOT3_RGBA:
    case GL_DOT3_RGBA_EXT:
        return ST_COMBINE_DOT3_RGBA;
    default:
        return -1;
    }
}

int combine_source(GLenum source, unsigned unit)
{
    switch (source) {
    case GL_TEXTURE:
        return unit;
    case GL_CONSTANT:
        return ST_SOURCE_CONSTANT;
    case GL_PRIMARY_COLOR:
        return ST_SOURCE_PRIMARY;
    case GL_PREVIOUS:
        return ST_SOURCE_PREVIOUS;
    default:
        return source - GL_TEXTURE0 < ST_MAX_TEXTURE_COORDS ? (int)(source - GL_TEXTURE0) : -1;
    }
}

int combine_operand(GLenum operand)
{
    switch (operand) {
    case GL_SRC_COLOR:
        return 0;
    case GL_ONE_MINUS_SRC_COLOR:
        return ST_OPERAND_ONE_MINUS;
    case GL_SRC_ALPHA:
        return ST_OPERAND_ALPHA;
    case GL_ONE_MINUS_SRC_ALPHA:
        return ST_OPERAND_ALPHA | ST_OPERAND_ONE_MINUS;
    default:
        return -1;
    }
}

/* Where the enum parameter `pname` is kept, or NULL; `valid` says whether it may be `value`. */
static GLenum *enum_parameter(struct st_texture_env *env, GLenum pname, GLenum value, bool *valid)
{
    switch (pname) {
    case GL_TEXTURE_ENV_MODE:
        *valid = value == GL_MODULATE || value == GL_REPLACE || value == GL_DECAL ||
                 value == GL_BLEND || value == GL_ADD || value == GL_COMBINE ||
                 value == GL_REPLACE_EXT;
        return &env->mode;
    case GL_COMBINE_RGB:
        *valid = combine_function(value) >= 0;
        return &env->functions[0];
    case GL_COMBINE_ALPHA:
        *valid = combine_function(value) >= 0 && combine_function(value) < ST_COMBINE_DOT3_RGB;
        return &env->functions[1];
    case GL_SRC0_RGB ... GL_SRC2_RGB:
        *valid = combine_source(value, 0) >= 0;
        return &env->sources[0][pname - GL_SRC0_RGB];
    case GL_SRC0_ALPHA ... GL_SRC2_ALPHA:
        *valid = combine_source(value, 0) >= 0;
        return &env->sources[1][pname - GL_SRC0_ALPHA];
    case GL_OPERAND0_RGB ... GL_OPERAND2_RGB:
        *valid = combine_operand(value) >= 0;
        return &env->operands[0][pname - GL_OPERAND0_RGB];
    case GL_OPERAND0_ALPHA ... GL_OPERAND2_ALPHA:
        *valid = combine_operand(value) >= ST_OPERAND_ALPHA;
        return &env->operands[1][pname - GL_OPERAND0_ALPHA];
    default:
        return NULL;
    }
}

/* Checks all but the parameter of GL_TEXTURE_ENV. */
static bool check_target(struct st_context *ctx, GLenum target, GLenum pname)
{
    if (target != GL_TEXTURE_ENV && target != GL_TEXTURE_FILTER_CONTROL &&
        target != GL_POINT_SPRITE) {
        st_error_enum(ctx, "texture environment", target);
        return false;
    }
    if ((target == GL_TEXTURE_FILTER_CONTROL && pname != GL_TEXTURE_LOD_BIAS) ||
        (target == GL_POINT_SPRITE && pname != GL_COORD_REPLACE)) {
        st_error_enum(ctx, "parameter of this target", pname);
        return false;
    }
    if (target == GL_POINT_SPRITE && ctx->active_texture >= ST_MAX_TEXTURE_COORDS) {
        st_error(ctx, GL_INVALID_OPERATION, "texture unit %u has no coordinates",
                 ctx->active_texture);
        return false;
    }
    return true;
}

static void set_environment(struct st_context *ctx, GLenum pname, const GLfloat *params)
{
    struct st_texture_env *env = &ctx->fixed.env[ctx->active_texture];
    GLenum value = enum_from_float(params[0]);
    bool valid;
    GLenum *parameter = enum_parameter(env, pname, value, &valid);
    if (parameter && valid)
        set_state(ctx, ST_DIRTY_TEXTURE_ENV, parameter, &value, sizeof value);
    else if (parameter)
        st_error_enum(ctx, "value of this parameter", value);
    else if (pname == GL_TEXTURE_ENV_COLOR)
        set_state(ctx, ST_DIRTY_TEXTURE_ENV, env->color, params, sizeof env->color);
    else if (pname != GL_RGB_SCALE && pname != GL_ALPHA_SCALE)
        st_error_enum(ctx, "texture environment parameter", pname);
    else if (params[0] != 1 && params[0] != 2 && params[0] != 4)
        st_error(ctx, GL_INVALID_VALUE, "scale %g is not 1, 2 or 4", params[0]);
    else
        set_state(ctx, ST_DIRTY_TEXTURE_ENV, &env->scales[pname == GL_ALPHA_SCALE], params,
                  sizeof *params);
}

void gl_TexEnvfv(struct st_context *ctx, GLenum target, GLenum pname, const GLfloat *params)
{
    unsigned unit = ctx->active_texture;
    if (!check_target(ctx, target, pname))
        return;
    ctx->texture.used_units = MAX(ctx->texture.used_units, unit + 1); /* for glPushAttrib */
    if (target == GL_TEXTURE_ENV) {
        set_environment(ctx, pname, params);
    } else if (target == GL_TEXTURE_FILTER_CONTROL) {
        set_state(ctx, ST_DIRTY_TEXTURES, &ctx->texture.units[unit].lod_bias, params,
                  sizeof *params);
    } else if (params[0] != GL_TRUE && params[0] != GL_FALSE) {
        st_error(ctx, GL_INVALID_VALUE, "%g is neither GL_TRUE nor GL_FALSE", params[0]);
    } else {
        ctx->point.coord_replace &= ~BIT(unit);
        ctx->point.coord_replace |= (params[0] == GL_TRUE) << unit;
        ctx->dirty |= ST_DIRTY_POINT;
    }
}

void gl_GetTexEnvfv(struct st_context *ctx, GLenum target, GLenum pname, GLfloat *params)
{
    unsigned unit = ctx->active_texture;
    if (!check_target(ctx, target, pname))
        return;
    struct st_texture_env *env = &ctx->fixed.env[unit];
    bool valid;
    const GLenum *parameter = enum_parameter(env, pname, GL_NONE, &valid);
    if (target == GL_TEXTURE_FILTER_CONTROL)
        *params = ctx->texture.units[unit].lod_bias;
    else if (target == GL_POINT_SPRITE)
        *params = ctx->point.coord_replace >> unit & 1;
    else if (parameter)
        *params = *parameter;
    else if (pname == GL_TEXTURE_ENV_COLOR)
        fixed_query_color(ctx, env->color, params);
    else if (pname == GL_RGB_SCALE || pname == GL_ALPHA_SCALE)
        *params = env->scales[pname == GL_ALPHA_SCALE];
    else
        st_error_enum(ctx, "texture environment parameter", pname);
}
