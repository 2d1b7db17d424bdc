/* Writes the fixed-function fragment shader: texturing, colour sum and fog.
 *
 * While the key asks for clamping, every colour here is in [0, 1], so only the functions that can
 * leave that range are clamped. The alpha test and coverage are added by draw/. */
#include "fixed_function/fixed_function.h"

struct fragment {
    struct shader_writer *writer;
    struct ir_builder *b;
    const struct st_fragment_key *key;
    struct ir_vec4 primary, previous;
    struct ir_vec4 texels[SHADER_MAX_TEXTURE_COORDS]; /* IR_NONE until sampled */
    /* Signed or float texels were read. They reach a combiner unclamped, whatever OpenGL 3.3 says,
     * since programs scale them into range there. */
    bool wide_texels;
};

static ir_value clamp_if_asked(const struct fragment *f, ir_value value)
{
    return f->key->clamp ? ir_fsaturate(f->b, value) : value;
}

static struct ir_vec4 input_color(const struct fragment *f, unsigned slot)
{
    struct ir_vec4 color = load_input_vector(f->b, slot, IR_INTERPOLATE_COLOR);
    for (unsigned i = 0; i < 4 && !f->key->inputs_clamped; i++)
        color.v[i] = clamp_if_asked(f, color.v[i]);
    return color;
}

static struct ir_vec4 sample_unit(const struct fragment *f, unsigned unit)
{
    struct ir_builder *b = f->b;
    const struct st_unit_key *key = &f->key->unit[unit];
    struct ir_vec4 coords =
        load_input_vector(b, SHADER_SLOT_TEXCOORD0 + unit, IR_INTERPOLATE_SMOOTH);
    if (key->projective)
        coords = scale3(b, coords, ir_frcp(b, coords.v[3]));

    unsigned axes = key->target == IR_TARGET_1D                                    ? 1
                    : key->target == IR_TARGET_3D || key->target == IR_TARGET_CUBE ? 3
                                                                                   : 2;
    ir_value sources[IR_TEXTURE_SOURCE_COUNT] = {0};
    memcpy(&sources[IR_TEXTURE_COORD], coords.v, axes * sizeof *sources);
    if (key->shadow)
        sources[IR_TEXTURE_REFERENCE] = coords.v[key->target == IR_TARGET_CUBE ? 3 : 2];
    struct ir_vec4 texel;
    ir_texture(b, (struct ir_texture_info){IR_TEXTURE_SAMPLE, key->target, unit}, sources, texel.v);
    return texel;
}

static struct ir_vec4 source_color(struct fragment *f, unsigned unit, unsigned source)
{
    switch (source) {
    case ST_SOURCE_CONSTANT:
        return load_state(f->writer, SHADER_STATE_TEXTURE_ENV_COLOR, unit, 0);
    case ST_SOURCE_PRIMARY:
        return f->primary;
    case ST_SOURCE_PREVIOUS:
        return f->previous;
    default:
        f->wide_texels |= f->key->unit[source].texel_type != PIPE_CHANNEL_UNORM;
        if (!f->texels[source].v[0])
            f->texels[source] = sample_unit(f, source);
        return f->texels[source];
    }
}

static ir_value operand(struct fragment *f, unsigned unit, unsigned argument, unsigned channel)
{
    struct ir_vec4 color = source_color(f, unit, argument & ST_SOURCE_MASK);
    ir_value value = color.v[argument & ST_OPERAND_ALPHA ? 3 : channel];
    return argument & ST_OPERAND_ONE_MINUS ? ir_fsub(f->b, ir_float(f->b, 1), value) : value;
}

static ir_value signed_dot_product(struct fragment *f, unsigned unit, const uint8_t *arguments)
{
    struct ir_builder *b = f->b;
    struct ir_vec4 vectors[2] = {0};
    for (unsigned side = 0; side < 2; side++)
        for (unsigned i = 0; i < 3; i++)
            vectors[side].v[i] =
                ir_fsub(b, operand(f, unit, arguments[side], i), ir_float(b, 0.5f));
    return ir_fmul(b, dot3(b, vectors[0], vectors[1]), ir_float(b, 4));
}

static ir_value apply_function(struct fragment *f, unsigned unit,
                               const struct st_combiner *combiner, unsigned channel)
{
    struct ir_builder *b = f->b;
    ir_value x = operand(f, unit, combiner->arguments[0], channel);
    if (combiner->function == ST_COMBINE_REPLACE)
        return x;
    ir_value y = operand(f, unit, combiner->arguments[1], channel);
    switch (combiner->function) {
    case ST_COMBINE_MODULATE:
        return ir_fmul(b, x, y);
    case ST_COMBINE_ADD:
        return ir_fadd(b, x, y);
    case ST_COMBINE_ADD_SIGNED:
        return ir_fsub(b, ir_fadd(b, x, y), ir_float(b, 0.5f));
    case ST_COMBINE_SUBTRACT:
        return ir_fsub(b, x, y);
    case ST_COMBINE_INTERPOLATE:
        return ir_flerp(b, y, x, operand(f, unit, combiner->arguments[2], channel));
    default:
        return signed_dot_product(f, unit, combiner->arguments);
    }
}

static ir_value combine(struct fragment *f, unsigned unit, const struct st_combiner *combiner,
                        unsigned channel)
{
    const unsigned staying_in_range =
        BIT(ST_COMBINE_REPLACE) | BIT(ST_COMBINE_MODULATE) | BIT(ST_COMBINE_INTERPOLATE);
    ir_value value = apply_function(f, unit, combiner, channel);
    if (combiner->shift)
        value = ir_fmul(f->b, value, ir_float(f->b, BIT(combiner->shift)));
    else if (!f->wide_texels && staying_in_range & BIT(combiner->function))
        return value;
    return clamp_if_asked(f, value);
}

static struct ir_vec4 texture_environment(struct fragment *f, unsigned unit)
{
    const struct st_unit_key *key = &f->key->unit[unit];
    struct ir_vec4 color;
    for (unsigned i = 0; i < 4; i++)
        color.v[i] = combine(f, unit, i < 3 ? &key->rgb : &key->alpha, i);
    return color;
}

/* The share of the fragment's own colour. */
static ir_value fog_factor(const struct fragment *f, struct ir_vec4 factors)
{
    struct ir_builder *b = f->b;
    ir_value distance = ir_load_input(b, SHADER_SLOT_FOG_COORD, 0, IR_INTERPOLATE_SMOOTH);
    if (f->key->fog_signed)
        distance = ir_fabs(b, distance);
    if (f->key->fog_mode == ST_FOG_LINEAR)
        return ir_fsaturate(b, ir_ffma(b, distance, factors.v[0], factors.v[1]));
    if (f->key->fog_mode == ST_FOG_EXP2)
        distance = ir_fmul(b, distance, distance);
    ir_value factor = ir_fexp2(b, ir_fmul(b, distance, factors.v[2]));
    bool below_one = f->key->fog_signed || f->key->fog_mode == ST_FOG_EXP2;
    return below_one ? factor : ir_fmin(b, factor, ir_float(b, 1));
}

static struct ir_vec4 apply_fog(const struct fragment *f, struct ir_vec4 color)
{
    struct ir_builder *b = f->b;
    struct ir_vec4 factors = load_state(f->writer, ST_STATE_FOG_FACTORS, 0, 0);
    ir_value factor = fog_factor(f, factors);
    if (f->key->index_mode) {
        color.v[0] = ir_ffma(b, ir_fsub(b, ir_float(b, 1), factor), factors.v[3], color.v[0]);
        return color;
    }
    struct ir_vec4 fog = load_state(f->writer, SHADER_STATE_FOG_COLOR, 0, 0);
    for (unsigned i = 0; i < 3; i++)
        color.v[i] = ir_flerp(b, fog.v[i], color.v[i], factor);
    return color;
}

void fixed_write_fragment_shader(struct shader_writer *writer, const struct st_fragment_key *key)
{
    struct fragment f = {writer, writer->b, key};
    f.previous = f.primary = input_color(&f, SHADER_SLOT_COLOR);
    FOR_EACH_BIT (unit, key->units)
        f.previous = texture_environment(&f, unit);
    struct ir_vec4 color = f.previous;
    if (key->color_sum) {
        struct ir_vec4 secondary = input_color(&f, SHADER_SLOT_SECONDARY_COLOR);
        for (unsigned i = 0; i < 3; i++)
            color.v[i] = clamp_if_asked(&f, ir_fadd(f.b, color.v[i], secondary.v[i]));
    }
    if (key->fog_mode)
        color = apply_fog(&f, color);
    store_output_vector(f.b, IR_SLOT_COLOR0, color);
}
