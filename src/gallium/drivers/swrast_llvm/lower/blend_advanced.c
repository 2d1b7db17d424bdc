/* The blend equations of KHR_blend_equation_advanced, whose names these follow. */
#include "fragment.h"

/* Not premultiplied. */
struct rgb {
    ir_value c[3];
};

static ir_value complement(struct ir_builder *b, ir_value x)
{
    return ir_fsub(b, ir_float(b, 1), x);
}

static ir_value twice(struct ir_builder *b, ir_value x)
{
    return ir_fadd(b, x, x);
}

static ir_value hard_light(struct ir_builder *b, ir_value s, ir_value d)
{
    ir_value screened = complement(b, twice(b, ir_fmul(b, complement(b, s), complement(b, d))));
    return ir_select(b, ir_fle(b, s, ir_float(b, 0.5f)), twice(b, ir_fmul(b, s, d)), screened);
}

static ir_value soft_light(struct ir_builder *b, ir_value s, ir_value d)
{
    ir_value cubic = ir_ffma(b, ir_float(b, 16), d, ir_float(b, -12));
    cubic = ir_fmul(b, d, ir_ffma(b, cubic, d, ir_float(b, 3)));
    ir_value lighter =
        ir_select(b, ir_fle(b, d, ir_float(b, 0.25f)), cubic, ir_fsub(b, ir_fsqrt(b, d), d));
    ir_value change =
        ir_select(b, ir_fle(b, s, ir_float(b, 0.5f)), ir_fmul(b, d, complement(b, d)), lighter);
    return ir_ffma(b, ir_fsub(b, twice(b, s), ir_float(b, 1)), change, d);
}

/* At most 1; 0 if `x` is not positive, and otherwise 1 if `y` is not. */
static ir_value limited_ratio(struct ir_builder *b, ir_value x, ir_value y)
{
    ir_value zero = ir_float(b, 0), one = ir_float(b, 1);
    ir_value ratio = ir_select(b, ir_flt(b, zero, y), ir_fmin(b, ir_fdiv(b, x, y), one), one);
    return ir_select(b, ir_flt(b, zero, x), ratio, zero);
}

static ir_value blend_separably(struct ir_builder *b, enum pipe_blend_op op, ir_value s, ir_value d)
{
    switch (op) {
    case PIPE_BLEND_MULTIPLY:
        return ir_fmul(b, s, d);
    case PIPE_BLEND_SCREEN:
        return ir_fsub(b, ir_fadd(b, s, d), ir_fmul(b, s, d));
    case PIPE_BLEND_OVERLAY:
        return hard_light(b, d, s);
    case PIPE_BLEND_DARKEN:
        return ir_fmin(b, s, d);
    case PIPE_BLEND_LIGHTEN:
        return ir_fmax(b, s, d);
    case PIPE_BLEND_COLOR_DODGE:
        return limited_ratio(b, d, complement(b, s));
    case PIPE_BLEND_COLOR_BURN:
        return complement(b, limited_ratio(b, complement(b, d), s));
    case PIPE_BLEND_HARD_LIGHT:
        return hard_light(b, s, d);
    case PIPE_BLEND_SOFT_LIGHT:
        return soft_light(b, s, d);
    case PIPE_BLEND_DIFFERENCE:
        return ir_fabs(b, ir_fsub(b, d, s));
    default:
        return ir_fsub(b, ir_fadd(b, s, d), twice(b, ir_fmul(b, s, d)));
    }
}

static ir_value lowest(struct ir_builder *b, struct rgb color)
{
    return ir_fmin(b, ir_fmin(b, color.c[0], color.c[1]), color.c[2]);
}

static ir_value highest(struct ir_builder *b, struct rgb color)
{
    return ir_fmax(b, ir_fmax(b, color.c[0], color.c[1]), color.c[2]);
}

static ir_value luminosity(struct ir_builder *b, struct rgb color)
{
    const ir_value weights[3] = {ir_float(b, 0.30f), ir_float(b, 0.59f), ir_float(b, 0.11f)};
    return ir_fdot(b, color.c, weights, 3);
}

static ir_value saturation(struct ir_builder *b, struct rgb color)
{
    return ir_fsub(b, highest(b, color), lowest(b, color));
}

/* Where `condition` holds, moves the colour towards its grey until `extreme` is at `limit`. */
static struct rgb pull_in(struct ir_builder *b, struct rgb color, ir_value grey, ir_value condition,
                          ir_value extreme, float limit)
{
    ir_value reach = ir_fsub(b, extreme, grey);
    ir_value share = ir_fdiv(b, ir_fsub(b, ir_float(b, limit), grey), reach);
    condition = ir_band(b, condition, ir_fne(b, reach, ir_float(b, 0)));
    for (unsigned i = 0; i < 3; i++)
        color.c[i] = ir_select(b, condition, ir_flerp(b, grey, color.c[i], share), color.c[i]);
    return color;
}

static struct rgb with_luminosity(struct ir_builder *b, struct rgb color, struct rgb model)
{
    ir_value grey = luminosity(b, model), change = ir_fsub(b, grey, luminosity(b, color));
    for (unsigned i = 0; i < 3; i++)
        color.c[i] = ir_fadd(b, color.c[i], change);
    ir_value low = lowest(b, color), high = highest(b, color);
    color = pull_in(b, color, grey, ir_flt(b, low, ir_float(b, 0)), low, 0);
    return pull_in(b, color, grey, ir_flt(b, ir_float(b, 1), high), high, 1);
}

static struct rgb with_saturation(struct ir_builder *b, struct rgb color, struct rgb model)
{
    ir_value low = lowest(b, color), own = saturation(b, color), zero = ir_float(b, 0);
    ir_value scale =
        ir_select(b, ir_flt(b, zero, own), ir_fdiv(b, saturation(b, model), own), zero);
    for (unsigned i = 0; i < 3; i++)
        color.c[i] = ir_fmul(b, ir_fsub(b, color.c[i], low), scale);
    return color;
}

/* The colour of the part of the pixel that both cover. */
static struct rgb blend_overlap(struct ir_builder *b, enum pipe_blend_op op, struct rgb s,
                                struct rgb d)
{
    switch (op) {
    case PIPE_BLEND_HUE:
        return with_luminosity(b, with_saturation(b, s, d), d);
    case PIPE_BLEND_SATURATION:
        return with_luminosity(b, with_saturation(b, d, s), d);
    case PIPE_BLEND_COLOR:
        return with_luminosity(b, s, d);
    case PIPE_BLEND_LUMINOSITY:
        return with_luminosity(b, d, s);
    default:
        for (unsigned i = 0; i < 3; i++)
            s.c[i] = blend_separably(b, op, s.c[i], d.c[i]);
        return s;
    }
}

static struct rgb base_color(struct ir_builder *b, const ir_value rgba[4])
{
    struct rgb color;
    ir_value zero = ir_float(b, 0);
    for (unsigned i = 0; i < 3; i++)
        color.c[i] = ir_select(b, ir_feq(b, rgba[3], zero), zero, ir_fdiv(b, rgba[i], rgba[3]));
    return color;
}

void lower_advanced_blend(struct ir_builder *b, enum pipe_blend_op op, const ir_value source[4],
                          const ir_value destination[4], ir_value result[4])
{
    struct rgb s = base_color(b, source), d = base_color(b, destination);
    struct rgb overlap = blend_overlap(b, op, s, d);
    const ir_value areas[3] = {ir_fmul(b, source[3], destination[3]),
                               ir_fmul(b, source[3], complement(b, destination[3])),
                               ir_fmul(b, destination[3], complement(b, source[3]))};
    for (unsigned i = 0; i < 3; i++)
        result[i] = ir_fdot(b, (ir_value[]){overlap.c[i], s.c[i], d.c[i]}, areas, 3);
    result[3] = ir_fadd(b, source[3], areas[2]);
}
