/* glTexGen and glGetTexGen. */
#include "fixed_function/fixed_function.h"

/* NULL after raising the error. */
static struct st_texgen *active_texgen(struct st_context *ctx, GLenum coord, GLenum pname)
{
    if (ctx->active_texture >= ST_MAX_TEXTURE_COORDS)
        st_error(ctx, GL_INVALID_OPERATION, "texture unit %u has no coordinates",
                 ctx->active_texture);
    else if (coord < GL_S || coord > GL_Q)
        st_error_enum(ctx, "texture coordinate", coord);
    else if (pname != GL_TEXTURE_GEN_MODE && pname != GL_OBJECT_PLANE && pname != GL_EYE_PLANE)
        st_error_enum(ctx, "parameter of coordinate generation", pname);
    else
        return &ctx->fixed.texgen[ctx->active_texture];
    return NULL;
}

static bool mode_suits_coordinate(GLenum mode, GLenum coord)
{
    if (mode == GL_SPHERE_MAP)
        return coord == GL_S || coord == GL_T;
    if (mode == GL_REFLECTION_MAP || mode == GL_NORMAL_MAP)
        return coord != GL_Q;
    return mode == GL_OBJECT_LINEAR || mode == GL_EYE_LINEAR;
}

static void set_eye_plane(struct st_context *ctx, float eye_plane[4], const GLfloat *params)
{
    double plane[4] = {params[0], params[1], params[2], params[3]}, transformed[4];
    st_matrix_transform_plane(transformed, &ctx->transform.modelview.top, plane);
    for (unsigned i = 0; i < 4; i++)
        eye_plane[i] = transformed[i];
    ctx->dirty |= ST_DIRTY_TEXGEN;
}

void gl_TexGenfv(struct st_context *ctx, GLenum coord, GLenum pname, const GLfloat *params)
{
    struct st_texgen *texgen = active_texgen(ctx, coord, pname);
    if (!texgen)
        return;
    unsigned i = coord - GL_S;
    GLenum mode = enum_from_float(params[0]);
    if (pname == GL_OBJECT_PLANE)
        set_state(ctx, ST_DIRTY_TEXGEN, texgen->object_planes[i], params, 4 * sizeof *params);
    else if (pname == GL_EYE_PLANE)
        set_eye_plane(ctx, texgen->eye_planes[i], params);
    else if (mode_suits_coordinate(mode, coord))
        set_state(ctx, ST_DIRTY_TEXGEN, &texgen->modes[i], &mode, sizeof mode);
    else
        st_error_enum(ctx, "mode for this coordinate", mode);
}

void gl_GetTexGenfv(struct st_context *ctx, GLenum coord, GLenum pname, GLfloat *params)
{
    const struct st_texgen *texgen = active_texgen(ctx, coord, pname);
    if (!texgen)
        return;
    unsigned i = coord - GL_S;
    if (pname == GL_TEXTURE_GEN_MODE)
        *params = texgen->modes[i];
    else
        memcpy(params, pname == GL_EYE_PLANE ? texgen->eye_planes[i] : texgen->object_planes[i],
               4 * sizeof *params);
}
