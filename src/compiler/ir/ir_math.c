/* Exact helpers: clamps, conversions and derivatives. */
#include "ir_math.h"

/* The layout of a float or a double. */
struct real_format {
    int fraction_bits, bias;
    uint64_t sign;
};

static struct real_format format_of(const struct ir_builder *b, ir_value x)
{
    return ir_type_of(b, x) == IR_TYPE_LONG ? (struct real_format){52, 1023, BIT64(63)}
                                            : (struct real_format){23, 127, BIT64(31)};
}

ir_value ir_fclamp(struct ir_builder *b, ir_value x, ir_value low, ir_value high)
{
    return ir_fmin(b, ir_fmax(b, x, low), high);
}

ir_value ir_fsaturate(struct ir_builder *b, ir_value x)
{
    ir_value zero = ir_float_like(b, x, 0), one = ir_float_like(b, x, 1);
    const struct ir_program *program = ir_current(b);
    const struct ir_instr *outer = &program->instrs[x];
    if (outer->op == IR_OP_FMIN && ir_sources(program, outer)[1] == one) {
        const struct ir_instr *inner = &program->instrs[ir_sources(program, outer)[0]];
        if (inner->op == IR_OP_FMAX && ir_sources(program, inner)[1] == zero)
            return x;
    }
    return ir_fclamp(b, x, zero, one);
}

ir_value ir_iclamp(struct ir_builder *b, ir_value x, ir_value low, ir_value high)
{
    return ir_imin(b, ir_imax(b, x, low), high);
}

ir_value ir_ffract(struct ir_builder *b, ir_value x)
{
    return ir_fsub(b, x, ir_ffloor(b, x));
}

ir_value ir_flerp(struct ir_builder *b, ir_value x, ir_value y, ir_value t)
{
    return ir_ffma(b, ir_fsub(b, y, x), t, x);
}

ir_value ir_fdot(struct ir_builder *b, const ir_value *x, const ir_value *y, unsigned count)
{
    ir_value sum = ir_fmul(b, x[0], y[0]);
    for (unsigned i = 1; i < count; i++)
        sum = ir_ffma(b, x[i], y[i], sum);
    return sum;
}

ir_value ir_frcp(struct ir_builder *b, ir_value x)
{
    return ir_fdiv(b, ir_float_like(b, x, 1), x);
}

ir_value ir_frsqrt(struct ir_builder *b, ir_value x)
{
    return ir_frcp(b, ir_fsqrt(b, x));
}

ir_value ir_canonical_nan(struct ir_builder *b, ir_value x)
{
    struct real_format format = format_of(b, x);
    uint64_t quiet_nan = format.sign - BIT64(format.fraction_bits - 1);
    return ir_select(b, ir_feq(b, x, x), x, ir_int_like(b, x, quiet_nan));
}

/* The bits of x that `mask` has, and the others of y. */
static ir_value merge_bits(struct ir_builder *b, ir_value x, ir_value y, uint64_t mask)
{
    return ir_ior(b, ir_iand(b, x, ir_int_like(b, x, mask)),
                  ir_iand(b, y, ir_int_like(b, y, ~mask)));
}

ir_value ir_fcopysign(struct ir_builder *b, ir_value magnitude, ir_value sign)
{
    return merge_bits(b, sign, magnitude, format_of(b, sign).sign);
}

ir_value ir_frexp(struct ir_builder *b, ir_value x, ir_value *exponent)
{
    struct real_format format = format_of(b, x);
    ir_value small = ir_flt(b, ir_fabs(b, x), ir_float_like(b, x, 1));
    ir_value normal = ir_select(b, small, ir_fmul(b, x, ir_float_like(b, x, 0x1p64)), x);
    ir_value field = ir_ushr(b, ir_fabs(b, normal), ir_int_like(b, x, format.fraction_bits));
    if (ir_type_of(b, x) == IR_TYPE_LONG)
        field = ir_low_word(b, field);
    ir_value ordinary = ir_ult(b, ir_isub(b, field, ir_int(b, 1)), ir_int(b, 2 * format.bias));
    ir_value bias =
        ir_select(b, small, ir_int(b, format.bias - 1 + 64), ir_int(b, format.bias - 1));
    *exponent = ir_select(b, ordinary, ir_isub(b, field, bias), ir_int(b, 0));
    ir_value fraction =
        merge_bits(b, ir_float_like(b, x, 0.5), normal, format.sign - BIT64(format.fraction_bits));
    return ir_select(b, ordinary, fraction, x);
}

/* `exponent` is that of a normal number. */
static ir_value scale_by_power(struct ir_builder *b, ir_value x, ir_value exponent)
{
    struct real_format format = format_of(b, x);
    ir_value field = ir_iadd(b, exponent, ir_int(b, format.bias));
    ir_value word = ir_ishl(b, field, ir_int(b, format.fraction_bits % 32));
    return ir_fmul(b, x, format.fraction_bits < 32 ? word : ir_pack64(b, ir_int(b, 0), word));
}

/* Three factors span the whole range. Going down, the first two stop so far short of the least
 * normal number that any product which they round ends as zero. */
ir_value ir_ldexp(struct ir_builder *b, ir_value x, ir_value exponent)
{
    struct real_format format = format_of(b, x);
    ir_value highest = ir_int(b, format.bias), lowest = ir_int(b, 1 - format.bias);
    ir_value step_down = ir_int(b, 2 - format.bias + format.fraction_bits);
    for (unsigned i = 0; i < 2; i++) {
        ir_value step = ir_select(b, ir_ilt(b, exponent, lowest), step_down, ir_int(b, 0));
        step = ir_select(b, ir_ilt(b, highest, exponent), highest, step);
        x = scale_by_power(b, x, step);
        exponent = ir_isub(b, exponent, step);
    }
    return scale_by_power(b, x, ir_iclamp(b, exponent, lowest, highest));
}

/* `to_signed` gives integers of which `top_bit` is the sign. */
static ir_value to_unsigned(struct ir_builder *b, ir_value x, enum ir_op to_signed,
                            uint64_t top_bit)
{
    ir_value limit = ir_float_like(b, x, (double)top_bit);
    ir_value excess = ir_alu(b, to_signed, ir_fsub(b, x, limit), IR_NONE, IR_NONE);
    ir_value high = ir_ixor(b, excess, ir_int_like(b, excess, top_bit));
    return ir_select(b, ir_flt(b, x, limit), ir_alu(b, to_signed, x, IR_NONE, IR_NONE), high);
}

ir_value ir_f2u(struct ir_builder *b, ir_value x)
{
    return to_unsigned(b, x, IR_OP_F2I, BIT64(31));
}

ir_value ir_d2u(struct ir_builder *b, ir_value x)
{
    return to_unsigned(b, x, IR_OP_D2I, BIT64(31));
}

ir_value ir_d2ul(struct ir_builder *b, ir_value x)
{
    return to_unsigned(b, x, IR_OP_D2L, BIT64(63));
}

ir_value ir_f2l(struct ir_builder *b, ir_value x)
{
    return ir_d2l(b, ir_f2d(b, x));
}

ir_value ir_f2ul(struct ir_builder *b, ir_value x)
{
    return ir_d2ul(b, ir_f2d(b, x));
}

ir_value ir_i2l(struct ir_builder *b, ir_value x)
{
    return ir_pack64(b, x, ir_ishr(b, x, ir_int(b, 31)));
}

ir_value ir_u2l(struct ir_builder *b, ir_value x)
{
    return ir_pack64(b, x, ir_int(b, 0));
}

ir_value ir_float_to_half(struct ir_builder *b, ir_value x)
{
    return ir_f2h(b, ir_canonical_nan(b, x));
}

ir_value ir_ddx(struct ir_builder *b, ir_value x)
{
    return ir_fsub(b, ir_quad_swizzle(b, x, IR_QUAD_PATTERN(1, 1, 3, 3)),
                   ir_quad_swizzle(b, x, IR_QUAD_PATTERN(0, 0, 2, 2)));
}

ir_value ir_ddy(struct ir_builder *b, ir_value x)
{
    return ir_fsub(b, ir_quad_swizzle(b, x, IR_QUAD_PATTERN(2, 3, 2, 3)),
                   ir_quad_swizzle(b, x, IR_QUAD_PATTERN(0, 1, 0, 1)));
}
