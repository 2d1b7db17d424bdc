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
