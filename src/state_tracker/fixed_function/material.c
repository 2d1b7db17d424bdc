/* Materials. One that follows the current colour is not written by each glColor: it is read from
 * the colour, and stored when it stops following. */
#include "fixed_function/fixed_function.h"

static unsigned face_mask(GLenum face)
{
    return face == GL_FRONT ? 1 : face == GL_BACK ? 2 : face == GL_FRONT_AND_BACK ? 3 : 0;
}

/* A mask of the front materials that `pname` names. */
static unsigned property_mask(GLenum pname)
{
    switch (pname) {
    case GL_AMBIENT ... GL_SPECULAR:
        return BIT(ST_MATERIAL(pname - GL_AMBIENT, 0));
    case GL_AMBIENT_AND_DIFFUSE:
        return BIT(ST_MATERIAL(ST_MATERIAL_AMBIENT, 0)) | BIT(ST_MATERIAL(ST_MATERIAL_DIFFUSE, 0));
    case GL_EMISSION:
        return BIT(ST_MATERIAL(ST_MATERIAL_EMISSION, 0));
    case GL_SHININESS:
        return BIT(ST_MATERIAL(ST_MATERIAL_SHININESS, 0));
    case GL_COLOR_INDEXES:
        return BIT(ST_MATERIAL(ST_MATERIAL_INDEXES, 0));
    default:
        return 0;
    }
}

static unsigned value_count(GLenum pname)
{
    return pname == GL_SHININESS ? 1 : pname == GL_COLOR_INDEXES ? 3 : 4;
}

unsigned fixed_named_materials(GLenum face, GLenum pname)
{
    return face_mask(face) * property_mask(pname);
}

unsigned fixed_tracked_materials(const struct st_context *ctx)
{
    const struct st_lighting *lighting = &ctx->fixed.lighting;
    if (!lighting->color_material)
        return 0;
    return fixed_named_materials(lighting->color_material_face, lighting->color_material_mode);
}

const float *fixed_material(const struct st_context *ctx, unsigned property, unsigned face)
{
    unsigned number = ST_MATERIAL(property, face);
    bool tracked = fixed_tracked_materials(ctx) & BIT(number);
    return ctx->vertex.current[tracked ? SHADER_INPUT_COLOR : ST_ATTRIB_MATERIAL0 + number].f;
}

static void stop_tracking(struct st_context *ctx)
{
    union pipe_color *current = ctx->vertex.current;
    FOR_EACH_BIT (number, fixed_tracked_materials(ctx))
        current[ST_ATTRIB_MATERIAL0 + number] = current[SHADER_INPUT_COLOR];
    ctx->dirty |= ST_DIRTY_MATERIAL;
}

void fixed_enable_color_material(struct st_context *ctx, GLenum name, unsigned element,
                                 bool enabled)
{
    if (enabled == ctx->fixed.lighting.color_material)
        return;
    stop_tracking(ctx);
    ctx->fixed.lighting.color_material = enabled;
}

void gl_ColorMaterial(struct st_context *ctx, GLenum face, GLenum mode)
{
    if (!face_mask(face)) {
        st_error_enum(ctx, "face", face);
    } else if (!property_mask(mode) || value_count(mode) != 4) {
        st_error_enum(ctx, "material colour", mode);
    } else {
        stop_tracking(ctx);
        ctx->fixed.lighting.color_material_face = face;
        ctx->fixed.lighting.color_material_mode = mode;
    }
}

GLenum fixed_parse_material(GLenum face, GLenum pname, const GLfloat *params,
                            union pipe_color *value, const char **cause)
{
    if (!fixed_named_materials(face, pname)) {
        *cause = face_mask(face) ? "materials have no such parameter"
                                 : "the face is not GL_FRONT, GL_BACK or GL_FRONT_AND_BACK";
        return GL_INVALID_ENUM;
    }
    if (pname == GL_SHININESS && !(params[0] >= 0 && params[0] <= 128)) {
        *cause = "the shininess is outside [0, 128]";
        return GL_INVALID_VALUE;
    }
    *value = (union pipe_color){{0, 0, 0, 1}};
    for (unsigned i = 0; i < value_count(pname); i++)
        value->f[i] = params[i];
    return GL_NO_ERROR;
}

void gl_GetMaterialfv(struct st_context *ctx, GLenum face, GLenum pname, GLfloat *params)
{
    if (face != GL_FRONT && face != GL_BACK) {
        st_error_enum(ctx, "single face", face);
    } else if (!property_mask(pname) || pname == GL_AMBIENT_AND_DIFFUSE) {
        st_error_enum(ctx, "material parameter", pname);
    } else {
        unsigned property = __builtin_ctz(property_mask(pname)) / 2;
        memcpy(params, fixed_material(ctx, property, face == GL_BACK),
               value_count(pname) * sizeof *params);
    }
}
