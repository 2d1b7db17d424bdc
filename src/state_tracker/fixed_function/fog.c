/* glFog. */
#include "fixed_function/fixed_function.h"

static void set_choice(struct st_context *ctx, GLenum *state, GLenum value, bool valid,
                       const char *what)
{
    if (valid)
        set_state(ctx, ST_DIRTY_FOG, state, &value, sizeof value);
    else
        st_error_enum(ctx, what, value);
}

void gl_Fogfv(struct st_context *ctx, GLenum pname, const GLfloat *params)
{
    struct st_fog *fog = &ctx->fixed.fog;
    GLenum value = enum_from_float(params[0]);
    switch (pname) {
    case GL_FOG_MODE:
        set_choice(ctx, &fog->mode, value,
                   value == GL_LINEAR || value == GL_EXP || value == GL_EXP2, "fog mode");
        break;
    case GL_FOG_COORD_SRC:
        set_choice(ctx, &fog->source, value, value == GL_FOG_COORD || value == GL_FRAGMENT_DEPTH,
                   "source of fog coordinates");
        break;
    case GL_FOG_DENSITY:
        if (params[0] < 0)
            st_error(ctx, GL_INVALID_VALUE, "density %g is negative", params[0]);
        else
            set_state(ctx, ST_DIRTY_FOG, &fog->density, params, sizeof *params);
        break;
    case GL_FOG_START:
        set_state(ctx, ST_DIRTY_FOG, &fog->start, params, sizeof *params);
        break;
    case GL_FOG_END:
        set_state(ctx, ST_DIRTY_FOG, &fog->end, params, sizeof *params);
        break;
    case GL_FOG_INDEX:
        set_state(ctx, ST_DIRTY_FOG, &fog->index, params, sizeof *params);
        break;
    case GL_FOG_COLOR:
        set_state(ctx, ST_DIRTY_FOG, fog->color, params, sizeof fog->color);
        break;
    default:
        st_error_enum(ctx, "fog parameter", pname);
    }
}
