/* Computes the vec4 that a struct shader_state names, for all but the matrices. */
#include "draw/state_values.h"

#include "fixed_function/fixed_function.h"

#include <math.h>

static st_vec4 vector(const float values[4])
{
    return *(const st_vec4 *)values;
}

static st_vec4 with_w(st_vec4 v, float w)
{
    v[3] = w;
    return v;
}

static float length(st_vec4 v)
{
    return sqrtf(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
}

static st_vec4 normalized(st_vec4 v)
{
    return length(v) > 0 ? with_w(v / length(v), v[3]) : v;
}

static st_vec4 fragment_color(const struct st_context *ctx, const float color[4])
{
    st_vec4 result = vector(color);
    for (unsigned i = st_clamps_fragment_color(ctx) ? 0 : 4; i < 4; i++)
        result[i] = CLAMP(color[i], 0, 1);
    return result;
}

static st_vec4 light_part(const struct st_light *light, enum shader_light_part part)
{
    const float *axis = light->spot_direction, *terms = light->attenuation;
    switch (part) {
    case SHADER_LIGHT_POSITION:
        return vector(light->position);
    case SHADER_LIGHT_HALF_VECTOR:
        return with_w(normalized(normalized(vector(light->position)) + (st_vec4){0, 0, 1, 0}), 1);
    case SHADER_LIGHT_SPOT_DIRECTION:
        return (st_vec4){axis[0], axis[1], axis[2], light->spot_cosine};
    case SHADER_LIGHT_ATTENUATION:
        return (st_vec4){terms[0], terms[1], terms[2], light->spot_exponent};
    case SHADER_LIGHT_SPOT_CUTOFF:
        return (st_vec4){light->spot_cutoff};
    default:
        return vector(light->colors[part]);
    }
}

static st_vec4 light_place(const struct st_light *light)
{
    st_vec4 position = vector(light->position);
    return position[3] != 0 ? position / position[3] : normalized(position);
}

static st_vec4 light_product(const struct st_context *ctx, struct shader_state state)
{
    st_vec4 material =
        vector(fixed_material(ctx, state.part, state.kind == SHADER_STATE_BACK_LIGHT_PRODUCT));
    return with_w(material * vector(ctx->fixed.lighting.lights[state.index].colors[state.part]),
                  material[3]);
}

static st_vec4 ambient_light(const struct st_lighting *lighting, unsigned lights)
{
    st_vec4 sum = vector(lighting->ambient);
    FOR_EACH_BIT (i, lights)
        sum += vector(lighting->lights[i].colors[SHADER_LIGHT_AMBIENT]);
    return sum;
}

static st_vec4 base_color(const struct st_context *ctx, unsigned lights, unsigned face)
{
    st_vec4 color = ambient_light(&ctx->fixed.lighting, lights) *
                        vector(fixed_material(ctx, ST_MATERIAL_AMBIENT, face)) +
                    vector(fixed_material(ctx, ST_MATERIAL_EMISSION, face));
    return with_w(color, fixed_material(ctx, ST_MATERIAL_DIFFUSE, face)[3]);
}

static st_vec4 fog_factors(const struct st_fog *fog)
{
    float density = fog->mode == GL_EXP2 ? fog->density * fog->density : fog->density;
    float scale = fog->end != fog->start ? 1 / (fog->end - fog->start) : 1;
    return (st_vec4){-scale, fog->end * scale, -density * (float)M_LOG2E, fog->index};
}

/* The test is made at the precision of the buffer, which has at least 8 bits for this purpose. */
static st_vec4 alpha_reference(const struct st_context *ctx)
{
    unsigned bits = pipe_formats[ctx->pipe_state.framebuffer.color[0].format].channels[0].bits;
    float steps = BIT(CLAMP(bits, 8, 16)) - 1, reference = ctx->color.alpha_ref;
    if (st_clamps_fragment_color(ctx))
        reference = CLAMP(reference, 0, 1);
    return (st_vec4){reference, rintf(reference * steps), steps};
}

static st_vec4 clip_plane(const double plane[4])
{
    return (st_vec4){plane[0], plane[1], plane[2], plane[3]};
}

static st_vec4 normal_scale(struct st_context *ctx)
{
    float z_length = length(state_normal_matrix(ctx)[2]);
    return (st_vec4){z_length > 0 ? 1 / z_length : 1};
}

st_vec4 state_value(struct st_context *ctx, enum ir_stage stage, struct shader_state state)
{
    const struct st_fixed_function_state *fixed = &ctx->fixed;
    const struct st_point_state *point = &ctx->point;
    const double *range = ctx->transform.depth_ranges[0];
    switch (state.kind) {
    case SHADER_STATE_NORMAL_SCALE:
        return normal_scale(ctx);
    case SHADER_STATE_DEPTH_RANGE:
        return (st_vec4){range[0], range[1], range[1] - range[0], 1};
    case SHADER_STATE_CLIP_PLANE:
        return clip_plane(ctx->transform.clip_planes[state.index]);
    case SHADER_STATE_POINT_SIZE:
        return (st_vec4){point->size, point->size_min, point->size_max, point->fade_threshold};
    case SHADER_STATE_POINT_ATTENUATION:
        return (st_vec4){point->attenuation[0], point->attenuation[1], point->attenuation[2], 1};
    case SHADER_STATE_MATERIAL:
        return vector(fixed_material(ctx, state.part, state.index));
    case SHADER_STATE_LIGHT:
        return light_part(&fixed->lighting.lights[state.index], state.part);
    case SHADER_STATE_LIGHT_MODEL_AMBIENT:
    case ST_STATE_AMBIENT_LIGHT:
        return ambient_light(&fixed->lighting, state.index);
    case SHADER_STATE_SCENE_COLOR:
        return base_color(ctx, 0, state.index);
    case ST_STATE_BASE_COLOR:
        return base_color(ctx, state.index, state.part);
    case SHADER_STATE_FRONT_LIGHT_PRODUCT:
    case SHADER_STATE_BACK_LIGHT_PRODUCT:
        return light_product(ctx, state);
    case ST_STATE_LIGHT_PLACE:
        return light_place(&fixed->lighting.lights[state.index]);
    case ST_STATE_SPOT_AXIS:
        return normalized(
            light_part(&fixed->lighting.lights[state.index], SHADER_LIGHT_SPOT_DIRECTION));
    case SHADER_STATE_TEXTURE_ENV_COLOR:
        return fragment_color(ctx, fixed->env[state.index].color);
    case SHADER_STATE_EYE_PLANE:
        return vector(fixed->texgen[state.index].eye_planes[state.part]);
    case SHADER_STATE_OBJECT_PLANE:
        return vector(fixed->texgen[state.index].object_planes[state.part]);
    case SHADER_STATE_FOG_COLOR:
        return fragment_color(ctx, fixed->fog.color);
    case SHADER_STATE_FOG_PARAMETERS:
        return (st_vec4){fixed->fog.density, fixed->fog.start, fixed->fog.end,
                         1 / (fixed->fog.end - fixed->fog.start)};
    case ST_STATE_FOG_FACTORS:
        return fog_factors(&fixed->fog);
    case SHADER_STATE_FRAMEBUFFER_SIZE:
        return (st_vec4){ctx->pipe_state.framebuffer.width, ctx->pipe_state.framebuffer.height};
    case SHADER_STATE_PROGRAM_ENV:
    case SHADER_STATE_PROGRAM_LOCAL:
        return vector(st_program_parameter(ctx, stage, state.kind == SHADER_STATE_PROGRAM_LOCAL,
                                           state.index));
    case ST_STATE_ALPHA_REFERENCE:
        return alpha_reference(ctx);
    default:
        return vector(ctx->vertex.current[state.index].f);
    }
}
