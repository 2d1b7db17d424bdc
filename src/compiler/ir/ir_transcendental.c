/* Transcendental functions: a range reduction, then a minimax polynomial for the relative error.
 * Denormal arguments and results count as zero in exp2, log2 and pow. docs/ir.md lists the errors.
 */
#include "ir_math.h"

#include "u_math.h"

#include <float.h>
#include <math.h>

enum { MAX_MULTIPLIED_POWER = 64, MAX_UNFLUSHED_POWER = 7 };

#define POLYNOMIAL(b, x, coefficients) polynomial(b, x, coefficients, ARRAY_SIZE(coefficients))

/* The coefficients go from the constant term up. */
static ir_value polynomial(struct ir_builder *b, ir_value x, const float *coefficients,
                           unsigned count)
{
    ir_value sum = ir_float(b, coefficients[count - 1]);
    for (unsigned i = count - 1; i-- > 0;)
        sum = ir_ffma(b, sum, x, ir_float(b, coefficients[i]));
    return sum;
}

/* x + x^3 P(x^2) */
static ir_value odd_series(struct ir_builder *b, ir_value x, const float *coefficients,
                           unsigned count)
{
    ir_value square = ir_fmul(b, x, x);
    return ir_ffma(b, ir_fmul(b, polynomial(b, square, coefficients, count), square), x, x);
}

/* Unlike ir_fclamp, lets NaN through. */
static ir_value limit(struct ir_builder *b, ir_value x, float low, float high)
{
    return ir_fmin(b, ir_float(b, high), ir_fmax(b, ir_float(b, low), x));
}

/* Negates `x` if the sign bit of `sign` is set. */
static ir_value apply_sign(struct ir_builder *b, ir_value x, ir_value sign)
{
    return ir_ixor(b, x, ir_iand(b, sign, ir_int(b, 0x80000000)));
}

ir_value ir_fexp2(struct ir_builder *b, ir_value x)
{
    static const float fraction_power[] = {
        1, 0.693151312F, 0.24016445F, 0.0557999135F, 0.00901702994F, 0.00186713017F};
    /* At these limits the scale is zero and infinity. */
    x = limit(b, x, -127, 128);
    ir_value whole = ir_ffloor(b, x);
    ir_value scale = ir_ishl(b, ir_iadd(b, ir_f2i(b, whole), ir_int(b, 127)), ir_int(b, 23));
    return ir_fmul(b, POLYNOMIAL(b, ir_fsub(b, x, whole), fraction_power), scale);
}

/* `otherwise` is the result unless x is positive and normal, or counts as zero. */
static ir_value log2_or(struct ir_builder *b, ir_value x, ir_value otherwise)
{
    static const float log2_over_t[] = {1.442695F,     -0.721347347F, 0.480910653F,
                                        -0.360703621F, 0.287915791F,  -0.238946233F,
                                        0.215722333F,  -0.207260986F, 0.125804575F};
    /* x = 2^exponent (1 + t), with 1 + t from sqrt(1/2) to sqrt(2) */
    ir_value shift = ir_int(b, 23);
    ir_value exponent = ir_ishr(b, ir_isub(b, x, ir_float(b, (float)M_SQRT1_2)), shift);
    ir_value t = ir_fsub(b, ir_isub(b, x, ir_ishl(b, exponent, shift)), ir_float(b, 1));
    ir_value result = ir_ffma(b, POLYNOMIAL(b, t, log2_over_t), t, ir_i2f(b, exponent));
    result = ir_select(b, ir_ult(b, x, ir_float(b, INFINITY)), result, otherwise);
    ir_value is_zero = ir_flt(b, ir_fabs(b, x), ir_float(b, FLT_MIN));
    return ir_select(b, is_zero, ir_float(b, -INFINITY), result);
}

ir_value ir_flog2(struct ir_builder *b, ir_value x)
{
    /* Spreading the sign makes a NaN of a negative number, and leaves infinity and NaN alone. */
    return log2_or(b, x, ir_ior(b, x, ir_ishr(b, x, ir_int(b, 31))));
}

ir_value ir_fexp(struct ir_builder *b, ir_value x)
{
    return ir_fexp2(b, ir_fmul(b, x, ir_float(b, (float)M_LOG2E)));
}

ir_value ir_flog(struct ir_builder *b, ir_value x)
{
    return ir_fmul(b, ir_flog2(b, x), ir_float(b, (float)M_LN2));
}

static ir_value integer_power(struct ir_builder *b, ir_value x, unsigned power)
{
    ir_value result = ir_float(b, 1);
    /* A specular power underflows for much of a surface, and denormals are slow on some CPUs. */
    if (power > MAX_UNFLUSHED_POWER) {
        ir_value smallest = ir_float(b, (float)u_exp2(-126.0 / power));
        x = ir_select(b, ir_flt(b, x, smallest), ir_float(b, 0), x);
    }
    for (; power; power >>= 1, x = ir_fmul(b, x, x)) {
        if (power & 1)
            result = ir_fmul(b, result, x);
    }
    return result;
}

ir_value ir_fpow(struct ir_builder *b, ir_value x, ir_value y)
{
    uint32_t bits;
    x = ir_fabs(b, x); /* GL leaves negative bases undefined; this spares programs a NaN */
    if (ir_is_constant(b, y, &bits) && bits <= float_bits(MAX_MULTIPLIED_POWER)) {
        float power = float_from_bits(bits);
        if (bits == float_bits((float)(unsigned)power))
            return integer_power(b, x, (unsigned)power);
    }
    ir_value result = ir_fexp2(b, ir_fmul(b, log2_or(b, x, x), y));
    return ir_select(b, ir_feq(b, y, ir_float(b, 0)), ir_float(b, 1), result);
}

/* sin(x - turns * pi), negated where the whole number `parity` is odd. */
static ir_value reduced_sine(struct ir_builder *b, ir_value x, ir_value turns, ir_value parity)
{
    static const float pi_parts[] = {0x1.921fb6p1F, -0x1.777a5cp-24F, -0x1.ee59dap-49F};
    static const float series[] = {-0.166666594F, 0.00833306206F, -0.000198092758F,
                                   2.60501731e-06F};
    for (unsigned i = 0; i < ARRAY_SIZE(pi_parts); i++)
        x = ir_ffma(b, turns, ir_float(b, -pi_parts[i]), x);
    /* For a huge argument the reduction fails; the result is then at least in range. */
    ir_value sine = limit(b, odd_series(b, x, series, ARRAY_SIZE(series)), -1, 1);
    return ir_ixor(b, sine, ir_ishl(b, ir_f2i(b, parity), ir_int(b, 31)));
}

ir_value ir_fsin(struct ir_builder *b, ir_value x)
{
    ir_value turns = ir_fround(b, ir_fmul(b, x, ir_float(b, (float)M_1_PI)));
    return reduced_sine(b, x, turns, turns);
}

ir_value ir_fcos(struct ir_builder *b, ir_value x)
{
    ir_value above = ir_fceil(b, ir_fmul(b, x, ir_float(b, (float)M_1_PI)));
    return reduced_sine(b, x, ir_fsub(b, above, ir_float(b, 0.5F)), above);
}

ir_value ir_ftan(struct ir_builder *b, ir_value x)
{
    return ir_fdiv(b, ir_fsin(b, x), ir_fcos(b, x));
}

/* asin(|x|) where `*small`, which is up to one half; elsewhere acos(|x|) / 2. */
static ir_value reduced_arcsine(struct ir_builder *b, ir_value x, ir_value *small)
{
    static const float series[] = {0.166667539F, 0.074952418F, 0.0454770944F, 0.0241476246F,
                                   0.0422185253F};
    ir_value magnitude = ir_fabs(b, x), half = ir_float(b, 0.5F);
    ir_value folded = ir_fsqrt(b, ir_ffma(b, magnitude, ir_float(b, -0.5F), half));
    *small = ir_fle(b, magnitude, half);
    return odd_series(b, ir_select(b, *small, magnitude, folded), series, ARRAY_SIZE(series));
}

ir_value ir_fasin(struct ir_builder *b, ir_value x)
{
    ir_value small, angle = reduced_arcsine(b, x, &small);
    ir_value large = ir_ffma(b, angle, ir_float(b, -2), ir_float(b, (float)M_PI_2));
    return apply_sign(b, ir_select(b, small, angle, large), x);
}

ir_value ir_facos(struct ir_builder *b, ir_value x)
{
    ir_value small, angle = apply_sign(b, reduced_arcsine(b, x, &small), x);
    ir_value zero = ir_float(b, 0);
    ir_value base = ir_select(b, ir_flt(b, x, zero), ir_float(b, (float)M_PI), zero);
    return ir_select(b, small, ir_fsub(b, ir_float(b, (float)M_PI_2), angle),
                     ir_ffma(b, angle, ir_float(b, 2), base));
}

ir_value ir_fatan(struct ir_builder *b, ir_value x)
{
    return ir_fatan2(b, x, ir_float(b, 1));
}

ir_value ir_fatan2(struct ir_builder *b, ir_value y, ir_value x)
{
    static const float series[] = {-0.333331527F,  0.199937729F,  -0.142110558F,  0.106660069F,
                                   -0.0755221926F, 0.0432119199F, -0.0163679642F, 0.00292070117F};
    ir_value rise = ir_fabs(b, y), run = ir_fabs(b, x), zero = ir_float(b, 0);
    ir_value steep = ir_flt(b, run, rise);
    ir_value ratio = ir_fdiv(b, ir_select(b, steep, run, rise), ir_select(b, steep, rise, run));
    ratio = ir_select(b, ir_feq(b, rise, run), ir_float(b, 1), ratio); /* two infinities */
    ratio = ir_select(b, ir_feq(b, rise, zero), zero, ratio);          /* two zeros */
    ir_value angle = odd_series(b, ratio, series, ARRAY_SIZE(series));
    angle = ir_select(b, steep, ir_fsub(b, ir_float(b, (float)M_PI_2), angle), angle);
    angle = ir_select(b, ir_flt(b, x, zero), ir_fsub(b, ir_float(b, (float)M_PI), angle), angle);
    return apply_sign(b, angle, y);
}
