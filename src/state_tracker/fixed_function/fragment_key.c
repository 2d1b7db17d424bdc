/* Derives the key of the fixed-function fragment shader from GL state. */
#include "fixed_function/fixed_function.h"

#include "fixed_function/texture_env.h"
#include "framebuffer/framebuffer.h"

static const struct st_combiner pass_through = {ST_COMBINE_REPLACE, 0, {ST_SOURCE_PREVIOUS}};

/* Tables 3.22 and 3.23 of OpenGL 2.1, for a channel that the texture has. */
static struct st_combiner classic_function(GLenum mode, uint8_t texture)
{
    switch (mode) {
    case GL_REPLACE:
        return (struct st_combiner){ST_COMBINE_REPLACE, 0, {texture}};
    case GL_DECAL:
        return (struct st_combiner){
            ST_COMBINE_INTERPOLATE, 0, {texture, ST_SOURCE_PREVIOUS, texture | ST_OPERAND_ALPHA}};
    case GL_BLEND:
        return (struct st_combiner){
            ST_COMBINE_INTERPOLATE, 0, {ST_SOURCE_CONSTANT, ST_SOURCE_PREVIOUS, texture}};
    case GL_ADD:
        return (struct st_combiner){ST_COMBINE_ADD, 0, {texture, ST_SOURCE_PREVIOUS}};
    default:
        return (struct st_combiner){ST_COMBINE_MODULATE, 0, {texture, ST_SOURCE_PREVIOUS}};
    }
}

static void describe_classic(GLenum mode, unsigned unit, unsigned channels, struct st_unit_key *key)
{
    key->rgb = key->alpha = pass_through;
    if (mode == GL_REPLACE_EXT || (mode == GL_DECAL && !(channels & ST_TEXELS_ALPHA)))
        mode = GL_REPLACE;
    if (channels & ST_TEXELS_COLOR)
        key->rgb = classic_function(mode, unit);
    if (channels & ST_TEXELS_ALPHA && mode != GL_DECAL) {
        bool like_color = mode == GL_REPLACE || channels & ST_TEXELS_INTENSITY;
        key->alpha = classic_function(like_color ? mode : GL_MODULATE, unit);
    }
}

/* False if it reads a unit that is off. */
static bool describe_combiner(const struct st_context *ctx, unsigned unit, bool alpha,
                              struct st_combiner *combiner)
{
    const struct st_texture_env *env = &ctx->fixed.env[unit];
    /* GL_DOT3_RGBA gives alpha too, with alpha's scale. EXT_texture_env_dot3 has no scales. */
    GLenum rgb = env->functions[0];
    unsigned part = alpha && combine_function(rgb) != ST_COMBINE_DOT3_RGBA;
    bool scaled = part || (rgb != GL_DOT3_RGB_EXT && rgb != GL_DOT3_RGBA_EXT);
    combiner->function = combine_function(env->functions[part]);
    combiner->shift = scaled ? (unsigned)env->scales[alpha] / 2 : 0;
    unsigned count = combiner->function == ST_COMBINE_REPLACE       ? 1
                     : combiner->function == ST_COMBINE_INTERPOLATE ? 3
                                                                    : 2;
    for (unsigned i = 0; i < count; i++) {
        int source = combine_source(env->sources[part][i], unit);
        if (source < ST_SOURCE_CONSTANT && !(ctx->draw.fixed_units & BIT(source)))
            return false;
        combiner->arguments[i] = source | combine_operand(env->operands[part][i]);
    }
    return true;
}

static bool q_is_one(const struct st_context *ctx, unsigned unit)
{
    const float *matrix = ctx->transform.texture[unit].top.m;
    return !((ctx->draw.shape.projective | ctx->fixed.texgen_enables[3]) & BIT(unit)) &&
           matrix[3] == 0 && matrix[7] == 0 && matrix[11] == 0 && matrix[15] == 1;
}

static void describe_unit(const struct st_context *ctx, unsigned unit, bool fixed_vertices,
                          struct st_unit_key *key)
{
    const struct st_unit_shape *shape = &ctx->draw.unit_shapes[unit];
    GLenum mode = ctx->fixed.env[unit].mode;
    key->target = shape->target;
    key->shadow = shape->shadow;
    key->texel_type = shape->texel_type;
    key->projective = shape->target != IR_TARGET_CUBE && !(fixed_vertices && q_is_one(ctx, unit));
    if (mode != GL_COMBINE) {
        describe_classic(mode, unit, shape->channels, key);
        return;
    }
    /* ARB_texture_env_crossbar turns the unit's blending off if it reads a missing texture. */
    if (!describe_combiner(ctx, unit, false, &key->rgb) ||
        !describe_combiner(ctx, unit, true, &key->alpha))
        key->rgb = key->alpha = pass_through;
}

static bool sums_colors(const struct st_context *ctx)
{
    const struct st_lighting *lighting = &ctx->fixed.lighting;
    if (lighting->enabled && !ctx->draw.stages[IR_STAGE_VERTEX].program.ir)
        return lighting->color_control == GL_SEPARATE_SPECULAR_COLOR;
    return ctx->fixed.fog.color_sum;
}

void fixed_fragment_key(const struct st_context *ctx, bool fixed_vertices,
                        struct st_fragment_key *key)
{
    const struct st_fog *fog = &ctx->fixed.fog;
    if (fog->enabled) {
        key->fog_mode = fog->mode == GL_LINEAR ? ST_FOG_LINEAR
                        : fog->mode == GL_EXP  ? ST_FOG_EXP
                                               : ST_FOG_EXP2;
        key->fog_signed = fixed_vertices && fog->source != GL_FOG_COORD;
    }
    key->index_mode = draw_index_bits(ctx);
    if (key->index_mode)
        return;
    key->clamp = st_clamps_fragment_color(ctx);
    key->inputs_clamped = ctx->draw.kind != ST_DRAW_PIXELS && st_clamps_vertex_color(ctx);
    key->color_sum = sums_colors(ctx);
    key->units = ctx->draw.fixed_units;
    FOR_EACH_BIT (unit, key->units)
        describe_unit(ctx, unit, fixed_vertices, &key->unit[unit]);
}
