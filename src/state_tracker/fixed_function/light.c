/* glLight, glGetLight and glLightModel. */
#include "fixed_function/fixed_function.h"

#include "u_math.h"

/* The parameter's place and its number of values. NULL after raising the error. */
static float *light_parameter(struct st_context *ctx, GLenum name, GLenum pname, unsigned *count)
{
    if (name - GL_LIGHT0 >= ST_MAX_LIGHTS) {
        st_error_enum(ctx, "light", name);
        return NULL;
    }
    struct st_light *light = &ctx->fixed.lighting.lights[name - GL_LIGHT0];
    *count = pname <= GL_POSITION ? 4 : pname == GL_SPOT_DIRECTION ? 3 : 1;
    switch (pname) {
    case GL_AMBIENT ... GL_SPECULAR:
        return light->colors[pname - GL_AMBIENT];
    case GL_POSITION:
        return light->position;
    case GL_SPOT_DIRECTION:
        return light->spot_direction;
    case GL_SPOT_EXPONENT:
        return &light->spot_exponent;
    case GL_SPOT_CUTOFF:
        return &light->spot_cutoff;
    case GL_CONSTANT_ATTENUATION ... GL_QUADRATIC_ATTENUATION:
        return &light->attenuation[pname - GL_CONSTANT_ATTENUATION];
    default:
        st_error_enum(ctx, "light parameter", pname);
        return NULL;
    }
}

static bool scalar_is_in_range(GLenum pname, float value)
{
    if (pname == GL_SPOT_CUTOFF)
        return (value >= 0 && value <= 90) || value == 180;
    return value >= 0 && (pname != GL_SPOT_EXPONENT || value <= 128);
}

void gl_Lightfv(struct st_context *ctx, GLenum light, GLenum pname, const GLfloat *params)
{
    unsigned count;
    float *parameter = light_parameter(ctx, light, pname, &count);
    if (!parameter)
        return;
    if (count == 1 && !scalar_is_in_range(pname, params[0])) {
        st_error(ctx, GL_INVALID_VALUE, "%g is outside the range of %s", params[0],
                 st_enum_name(pname));
        return;
    }
    float values[4] = {0};
    memcpy(values, params, count * sizeof *params);
    if (pname == GL_POSITION || pname == GL_SPOT_DIRECTION)
        st_matrix_transform(values, &ctx->transform.modelview.top, values);
    if (pname == GL_SPOT_CUTOFF) {
        double sine, cosine;
        u_sincos_degrees(values[0], &sine, &cosine);
        ctx->fixed.lighting.lights[light - GL_LIGHT0].spot_cosine = cosine;
    }
    set_state(ctx, ST_DIRTY_LIGHTING, parameter, values, count * sizeof *values);
}

void gl_GetLightfv(struct st_context *ctx, GLenum light, GLenum pname, GLfloat *params)
{
    unsigned count;
    const float *parameter = light_parameter(ctx, light, pname, &count);
    if (parameter)
        memcpy(params, parameter, count * sizeof *params);
}

void gl_LightModelfv(struct st_context *ctx, GLenum pname, const GLfloat *params)
{
    struct st_lighting *lighting = &ctx->fixed.lighting;
    bool flag = params[0] != 0;
    GLenum control = enum_from_float(params[0]);
    switch (pname) {
    case GL_LIGHT_MODEL_AMBIENT:
        set_state(ctx, ST_DIRTY_LIGHTING, lighting->ambient, params, sizeof lighting->ambient);
        break;
    case GL_LIGHT_MODEL_LOCAL_VIEWER:
        set_state(ctx, ST_DIRTY_LIGHTING, &lighting->local_viewer, &flag, sizeof flag);
        break;
    case GL_LIGHT_MODEL_TWO_SIDE:
        set_state(ctx, ST_DIRTY_LIGHTING, &lighting->two_sided, &flag, sizeof flag);
        break;
    case GL_LIGHT_MODEL_COLOR_CONTROL:
        if (control == GL_SINGLE_COLOR || control == GL_SEPARATE_SPECULAR_COLOR)
            set_state(ctx, ST_DIRTY_LIGHTING, &lighting->color_control, &control, sizeof control);
        else
            st_error_enum(ctx, "colour control", control);
        break;
    default:
        st_error_enum(ctx, "light model parameter", pname);
    }
}
