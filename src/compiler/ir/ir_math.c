/* Exact helpers: clamps, conversions and derivatives. */
#include "ir_math.h"

ir_value ir_fclamp(struct ir_builder *b, ir_value x, ir_value low, ir_value high)
{
    return ir_fmin(b, ir_fmax(b, x, low), high);
}

ir_value ir_fsaturate(struct ir_builder *b, ir_value x)
{
    ir_value zero = ir_float(b, 0), one = ir_float(b, 1);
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
    return ir_fdiv(b, ir_float(b, 1), x);
}

ir_value ir_frsqrt(struct ir_builder *b, ir_value x)
{
    return ir_frcp(b, ir_fsqrt(b, x));
}

ir_value ir_f2u(struct ir_builder *b, ir_value x)
{
    ir_value limit = ir_float(b, 0x1p31F);
    ir_value high = ir_ixor(b, ir_f2i(b, ir_fsub(b, x, limit)), ir_int(b, 0x80000000));
    return ir_select(b, ir_flt(b, x, limit), ir_f2i(b, x), high);
}

ir_value ir_canonical_nan(struct ir_builder *b, ir_value x)
{
    return ir_select(b, ir_feq(b, x, x), x, ir_int(b, 0x7fc00000));
}

ir_value ir_float_to_half(struct ir_builder *b, ir_value x)
{
    ir_value magnitude = ir_fabs(b, x), dropped = ir_int(b, 13);
    /* Adding 0.5 leaves the last place worth 2^-24, so the addition rounds as a denormal half. */
    ir_value point_five = ir_float(b, 0.5F);
    ir_value denormal = ir_isub(b, ir_fadd(b, magnitude, point_five), point_five);

    ir_value odd = ir_iand(b, ir_ushr(b, magnitude, dropped), ir_int(b, 1));
    ir_value rebiased = ir_iadd(b, magnitude, ir_int(b, 0xfff - ((127U - 15) << 23)));
    ir_value normal = ir_umin(b, ir_ushr(b, ir_iadd(b, rebiased, odd), dropped), ir_int(b, 0x7c00));

    ir_value half = ir_select(b, ir_flt(b, magnitude, ir_float(b, 0x1p-14F)), denormal, normal);
    ir_value sign = ir_iand(b, ir_ushr(b, x, ir_int(b, 16)), ir_int(b, 0x8000));
    return ir_select(b, ir_feq(b, x, x), ir_ior(b, half, sign), ir_int(b, 0x7e00));
}

ir_value ir_half_to_float(struct ir_builder *b, ir_value half)
{
    ir_value magnitude = ir_iand(b, half, ir_int(b, 0x7fff));
    ir_value denormal = ir_fmul(b, ir_i2f(b, magnitude), ir_float(b, 0x1p-24F));
    ir_value bias = ir_select(b, ir_ilt(b, magnitude, ir_int(b, 0x7c00)),
                              ir_int(b, (127 - 15) << 23), ir_int(b, (255 - 31) << 23));
    ir_value normal = ir_iadd(b, ir_ishl(b, magnitude, ir_int(b, 13)), bias);
    ir_value sign = ir_ishl(b, ir_iand(b, half, ir_int(b, 0x8000)), ir_int(b, 16));
    return ir_ior(b, ir_select(b, ir_ilt(b, magnitude, ir_int(b, 0x400)), denormal, normal), sign);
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
