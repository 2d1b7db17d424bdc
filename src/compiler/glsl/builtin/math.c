/* Built-in functions on each component: trigonometric, exponential, common, relational and
 * derivatives. */
#include "builtin.h"

#include "ir_math.h"

#include <float.h>
#include <math.h>

static ir_value scale(struct ir_builder *b, ir_value x, float factor)
{
    return ir_fmul(b, x, ir_float(b, factor));
}

static ir_value to_radians(struct ir_builder *b, ir_value x)
{
    return scale(b, x, (float)(M_PI / 180));
}

static ir_value to_degrees(struct ir_builder *b, ir_value x)
{
    return scale(b, x, (float)(180 / M_PI));
}

/* Near zero the exponential forms cancel, so x + c3 x^3 + c5 x^5 takes over. */
static ir_value odd_function(struct ir_builder *b, ir_value x, ir_value away_from_zero, float c3,
                             float c5)
{
    ir_value square = ir_fmul(b, x, x);
    ir_value tail = ir_fmul(b, square, ir_ffma(b, square, ir_float(b, c5), ir_float(b, c3)));
    ir_value is_small = ir_flt(b, ir_fabs(b, x), ir_float(b, 0.125f));
    return ir_select(b, is_small, ir_ffma(b, x, tail, x), away_from_zero);
}

static ir_value hyperbolic_sine(struct ir_builder *b, ir_value x)
{
    ir_value twice = ir_fsub(b, ir_fexp(b, x), ir_fexp(b, ir_fneg(b, x)));
    return odd_function(b, x, scale(b, twice, 0.5f), 1.0f / 6, 1.0f / 120);
}

static ir_value hyperbolic_cosine(struct ir_builder *b, ir_value x)
{
    return scale(b, ir_fadd(b, ir_fexp(b, x), ir_fexp(b, ir_fneg(b, x))), 0.5f);
}

static ir_value hyperbolic_tangent(struct ir_builder *b, ir_value x)
{
    ir_value one = ir_float(b, 1), decay = ir_fexp(b, scale(b, ir_fabs(b, x), -2));
    ir_value magnitude = ir_fdiv(b, ir_fsub(b, one, decay), ir_fadd(b, one, decay));
    return odd_function(b, x, ir_fcopysign(b, magnitude, x), -1.0f / 3, 2.0f / 15);
}

/* log(x + sqrt(x^2 + addend)), without overflow in the square. */
static ir_value log_with_root(struct ir_builder *b, ir_value x, float addend)
{
    ir_value root = ir_fsqrt(b, ir_ffma(b, x, x, ir_float(b, addend)));
    return ir_flog(b, ir_fadd(b, x, ir_select(b, ir_flt(b, x, ir_float(b, 1e9f)), root, x)));
}

static ir_value area_sine(struct ir_builder *b, ir_value x)
{
    ir_value value = ir_fcopysign(b, log_with_root(b, ir_fabs(b, x), 1), x);
    return odd_function(b, x, value, -1.0f / 6, 3.0f / 40);
}

static ir_value area_cosine(struct ir_builder *b, ir_value x)
{
    return log_with_root(b, x, -1);
}

static ir_value area_tangent(struct ir_builder *b, ir_value x)
{
    ir_value one = ir_float(b, 1);
    ir_value ratio = ir_fdiv(b, ir_fadd(b, one, x), ir_fsub(b, one, x));
    return odd_function(b, x, scale(b, ir_flog(b, ratio), 0.5f), 1.0f / 3, 1.0f / 5);
}

/* Small whole exponents, common in lighting, become multiplications. */
static ir_value power(struct ir_builder *b, ir_value x, ir_value y)
{
    uint32_t bits;
    float exponent = ir_is_constant(b, y, &bits) ? float_from_bits(bits) : 0;
    if (!(exponent >= 1 && exponent <= 32) || exponent != floorf(exponent))
        return ir_fpow(b, x, y);
    ir_value product = x;
    unsigned n = (unsigned)exponent;
    for (int bit = 30 - __builtin_clz(n); bit >= 0; bit--) {
        product = ir_fmul(b, product, product);
        if (n & BIT(bit))
            product = ir_fmul(b, product, x);
    }
    return product;
}

static ir_value int_abs(struct ir_builder *b, ir_value x)
{
    return ir_imax(b, x, ir_isub(b, ir_int_like(b, x, 0), x));
}

static ir_value float_sign(struct ir_builder *b, ir_value x)
{
    ir_value zero = ir_float_like(b, x, 0);
    return ir_select(b, ir_flt(b, zero, x), ir_float_like(b, x, 1),
                     ir_select(b, ir_flt(b, x, zero), ir_float_like(b, x, -1), zero));
}

static ir_value int_sign(struct ir_builder *b, ir_value x)
{
    return ir_iclamp(b, x, ir_int_like(b, x, -1), ir_int_like(b, x, 1));
}

static ir_value modulo(struct ir_builder *b, ir_value x, ir_value y)
{
    return ir_fsub(b, x, ir_fmul(b, y, ir_ffloor(b, ir_fdiv(b, x, y))));
}

static void split_fraction(const struct operation *operation)
{
    struct ir_builder *b = operation->b;
    for (unsigned i = 0; i < operation->expr->type->size; i++) {
        ir_value x = operation->operands[0][i], whole = ir_ftrunc(b, x);
        ir_value rest =
            ir_select(b, ir_feq(b, x, whole), ir_float_like(b, x, 0), ir_fsub(b, x, whole));
        operation->result[i] = ir_fcopysign(b, rest, x);
        operation->operands[1][i] = whole;
    }
}

static void split_exponent(const struct operation *operation)
{
    for (unsigned i = 0; i < operation->expr->type->size; i++)
        operation->result[i] =
            ir_frexp(operation->b, operation->operands[0][i], &operation->operands[1][i]);
}

/* Like GPUs, it flushes a float that is too small to be normal. */
static ir_value load_exponent(struct ir_builder *b, ir_value x, ir_value exponent)
{
    ir_value scaled = ir_ldexp(b, x, exponent);
    return ir_select(b, ir_flt(b, ir_fabs(b, scaled), ir_float(b, FLT_MIN)),
                     ir_fcopysign(b, ir_float(b, 0), x), scaled);
}

/* GPUs give the operand that is a number when the other is NaN, and shaders count on it. The IR's
 * operations give their second, so a constant goes there. */
static ir_value extreme(struct ir_builder *b, enum ir_op op, ir_value x, ir_value y)
{
    uint32_t unordered;
    if (ir_is_constant(b, ir_fne(b, x, x), &unordered) && !unordered)
        return ir_alu(b, op, y, x, IR_NONE);
    return ir_select(b, ir_fne(b, y, y), x, ir_alu(b, op, x, y, IR_NONE));
}

static ir_value float_min(struct ir_builder *b, ir_value x, ir_value y)
{
    return extreme(b, IR_OP_FMIN, x, y);
}

static ir_value float_max(struct ir_builder *b, ir_value x, ir_value y)
{
    return extreme(b, IR_OP_FMAX, x, y);
}

static ir_value uint_clamp(struct ir_builder *b, ir_value x, ir_value low, ir_value high)
{
    return ir_umin(b, ir_umax(b, x, low), high);
}

/* Unlike x + (y - x) * t, this is exact at both ends. */
static ir_value blend(struct ir_builder *b, ir_value x, ir_value y, ir_value t)
{
    return ir_ffma(b, y, t, ir_fmul(b, x, ir_fsub(b, ir_float_like(b, t, 1), t)));
}

static ir_value choose(struct ir_builder *b, ir_value x, ir_value y, ir_value second)
{
    return ir_select(b, second, y, x);
}

static ir_value step(struct ir_builder *b, ir_value edge, ir_value x)
{
    return ir_select(b, ir_flt(b, x, edge), ir_float_like(b, x, 0), ir_float_like(b, x, 1));
}

static ir_value smooth_step(struct ir_builder *b, ir_value low, ir_value high, ir_value x)
{
    ir_value t = ir_fsaturate(b, ir_fdiv(b, ir_fsub(b, x, low), ir_fsub(b, high, low)));
    return ir_fmul(b, ir_fmul(b, t, t),
                   ir_ffma(b, t, ir_float_like(b, t, -2), ir_float_like(b, t, 3)));
}

static ir_value is_nan(struct ir_builder *b, ir_value x)
{
    return ir_fne(b, x, x);
}

static ir_value is_infinite(struct ir_builder *b, ir_value x)
{
    return ir_feq(b, ir_fabs(b, x), ir_float_like(b, x, INFINITY));
}

/* The specification allows noise to be constant from 4.40 on, as implementations always had it. */
static void noise(const struct operation *operation)
{
    for (unsigned i = 0; i < operation->expr->type->size; i++)
        operation->result[i] = ir_float(operation->b, 0);
}

static ir_value derivative_x(struct ir_builder *b, ir_value x)
{
    return ir_is_constant(b, x, NULL) ? ir_float(b, 0) : ir_ddx(b, x);
}

static ir_value derivative_y(struct ir_builder *b, ir_value x)
{
    return ir_is_constant(b, x, NULL) ? ir_float(b, 0) : ir_ddy(b, x);
}

static ir_value filter_width(struct ir_builder *b, ir_value x)
{
    return ir_fadd(b, ir_fabs(b, derivative_x(b, x)), ir_fabs(b, derivative_y(b, x)));
}

/* Coarse derivatives are the same in all four pixels of a quad. */
static ir_value in_first_pixel(struct ir_builder *b, ir_value x)
{
    return ir_is_constant(b, x, NULL) ? x : ir_quad_swizzle(b, x, IR_QUAD_PATTERN(0, 0, 0, 0));
}

static ir_value coarse_x(struct ir_builder *b, ir_value x)
{
    return in_first_pixel(b, derivative_x(b, x));
}

static ir_value coarse_y(struct ir_builder *b, ir_value x)
{
    return in_first_pixel(b, derivative_y(b, x));
}

static ir_value coarse_width(struct ir_builder *b, ir_value x)
{
    return in_first_pixel(b, filter_width(b, x));
}

#define DEFINE_TRINARY(kind, min, max)                                                    \
    static ir_value kind##_min3(struct ir_builder *b, ir_value x, ir_value y, ir_value z) \
    {                                                                                     \
        return min(b, min(b, x, y), z);                                                   \
    }                                                                                     \
    static ir_value kind##_max3(struct ir_builder *b, ir_value x, ir_value y, ir_value z) \
    {                                                                                     \
        return max(b, max(b, x, y), z);                                                   \
    }                                                                                     \
    static ir_value kind##_mid3(struct ir_builder *b, ir_value x, ir_value y, ir_value z) \
    {                                                                                     \
        return max(b, min(b, x, y), min(b, max(b, x, y), z));                             \
    }
DEFINE_TRINARY(float, float_min, float_max)
DEFINE_TRINARY(int, ir_imin, ir_imax)
DEFINE_TRINARY(uint, ir_umin, ir_umax)
#define TRINARY(name)                                                    \
    {#name, "F=FFF", FEATURE_TRINARY_MINMAX, .ternary = float_##name},   \
        {#name, "I=III", FEATURE_TRINARY_MINMAX, .ternary = int_##name}, \
    {                                                                    \
#name, "U=UUU", FEATURE_TRINARY_MINMAX, .ternary = uint_##name   \
    }

#define DEFINE_REVERSED(name, forward)                                 \
    static ir_value name(struct ir_builder *b, ir_value x, ir_value y) \
    {                                                                  \
        return forward(b, y, x);                                       \
    }
DEFINE_REVERSED(float_greater, ir_flt)
DEFINE_REVERSED(float_at_least, ir_fle)
DEFINE_REVERSED(int_greater, ir_ilt)
DEFINE_REVERSED(int_at_least, ir_ile)
DEFINE_REVERSED(uint_greater, ir_ult)
DEFINE_REVERSED(uint_at_least, ir_ule)

static ir_value bool_equal(struct ir_builder *b, ir_value x, ir_value y)
{
    return ir_bnot(b, ir_bxor(b, x, y));
}

const struct builtin_function builtin_math[] = {
    {"radians", "F=F", .unary = to_radians},
    {"degrees", "F=F", .unary = to_degrees},
    {"sin", "F=F", .unary = ir_fsin},
    {"cos", "F=F", .unary = ir_fcos},
    {"tan", "F=F", .unary = ir_ftan},
    {"asin", "F=F", .unary = ir_fasin},
    {"acos", "F=F", .unary = ir_facos},
    {"atan", "F=F", .unary = ir_fatan},
    {"atan", "F=FF", .binary = ir_fatan2},
    {"sinh", "F=F", FEATURE_130, .unary = hyperbolic_sine},
    {"cosh", "F=F", FEATURE_130, .unary = hyperbolic_cosine},
    {"tanh", "F=F", FEATURE_130, .unary = hyperbolic_tangent},
    {"asinh", "F=F", FEATURE_130, .unary = area_sine},
    {"acosh", "F=F", FEATURE_130, .unary = area_cosine},
    {"atanh", "F=F", FEATURE_130, .unary = area_tangent},

    {"pow", "F=FF", .binary = power},
    {"exp", "F=F", .unary = ir_fexp},
    {"log", "F=F", .unary = ir_flog},
    {"exp2", "F=F", .unary = ir_fexp2},
    {"log2", "F=F", .unary = ir_flog2},
    {"sqrt", "F=F", .unary = ir_fsqrt, .doubles = true},
    {"inversesqrt", "F=F", .unary = ir_frsqrt, .doubles = true},

    {"abs", "F=F", .unary = ir_fabs, .doubles = true},
    {"abs", "I=I", FEATURE_INTEGER_SIGN_FUNCTIONS, .unary = int_abs, .longs = true},
    {"sign", "F=F", .unary = float_sign, .doubles = true},
    {"sign", "I=I", FEATURE_INTEGER_SIGN_FUNCTIONS, .unary = int_sign, .longs = true},
    {"floor", "F=F", .unary = ir_ffloor, .doubles = true},
    {"ceil", "F=F", .unary = ir_fceil, .doubles = true},
    {"trunc", "F=F", FEATURE_130, .unary = ir_ftrunc, .doubles = true},
    {"truncate", "F=F", FEATURE_EXT_GPU_SHADER4, .unary = ir_ftrunc},
    {"round", "F=F", FEATURE_130_OR_SHADER4, .unary = ir_fround, .doubles = true},
    {"roundEven", "F=F", FEATURE_130, .unary = ir_fround, .doubles = true},
    {"fract", "F=F", .unary = ir_ffract, .doubles = true},
    {"mod", "F=FF F=Ff", .binary = modulo, .doubles = true},
    {"modf", "F=F>F", FEATURE_130, .whole = split_fraction, .doubles = true},
    {"min", "F=FF F=Ff", .binary = float_min, .doubles = true},
    {"min", "I=II I=Ii", FEATURE_INTEGER_COMMON_FUNCTIONS, .binary = ir_imin, .longs = true},
    {"min", "U=UU U=Uu", FEATURE_130_OR_SHADER4, .binary = ir_umin, .longs = true},
    {"max", "F=FF F=Ff", .binary = float_max, .doubles = true},
    {"max", "I=II I=Ii", FEATURE_INTEGER_COMMON_FUNCTIONS, .binary = ir_imax, .longs = true},
    {"max", "U=UU U=Uu", FEATURE_130_OR_SHADER4, .binary = ir_umax, .longs = true},
    {"clamp", "F=FFF F=Fff", .ternary = ir_fclamp, .doubles = true},
    {"clamp", "I=III I=Iii", FEATURE_INTEGER_COMMON_FUNCTIONS, .ternary = ir_iclamp, .longs = true},
    {"clamp", "U=UUU U=Uuu", FEATURE_130_OR_SHADER4, .ternary = uint_clamp, .longs = true},
    {"mix", "F=FFF F=FFf", .ternary = blend, .doubles = true},
    {"mix", "F=FFB", FEATURE_130, .ternary = choose, .doubles = true},
    {"mix", "I=IIB U=UUB", FEATURE_INTEGER_MIX, .ternary = choose},
    {"mix", "B=BBB", FEATURE_INTEGER_MIX, .ternary = choose},
    {"mix", "L=LLB Q=QQB", FEATURE_INT64, .ternary = choose},
    {"fma", "F=FFF", FEATURE_GPU_SHADER5, .ternary = ir_ffma},
    {"fma", "D=DDD", FEATURE_DOUBLES, .ternary = ir_ffma},
    {"frexp", "F=F>I", FEATURE_INTEGER_FUNCTIONS, .whole = split_exponent},
    {"frexp", "D=D>I", FEATURE_DOUBLES, .whole = split_exponent},
    {"ldexp", "F=FI", FEATURE_INTEGER_FUNCTIONS, .binary = load_exponent},
    {"ldexp", "D=DI", FEATURE_DOUBLES, .binary = ir_ldexp},
    TRINARY(min3),
    TRINARY(max3),
    TRINARY(mid3),
    {"step", "F=FF F=fF", .binary = step, .doubles = true},
    {"smoothstep", "F=FFF F=ffF", .ternary = smooth_step, .doubles = true},
    {"isnan", "B=F", FEATURE_130, .unary = is_nan, .doubles = true},
    {"isinf", "B=F", FEATURE_130, .unary = is_infinite, .doubles = true},

    {"lessThan", "+B=FF", .binary = ir_flt, .doubles = true},
    {"lessThan", "+B=II", .binary = ir_ilt, .longs = true},
    {"lessThan", "+B=UU", FEATURE_130_OR_SHADER4, .binary = ir_ult, .longs = true},
    {"lessThanEqual", "+B=FF", .binary = ir_fle, .doubles = true},
    {"lessThanEqual", "+B=II", .binary = ir_ile, .longs = true},
    {"lessThanEqual", "+B=UU", FEATURE_130_OR_SHADER4, .binary = ir_ule, .longs = true},
    {"greaterThan", "+B=FF", .binary = float_greater, .doubles = true},
    {"greaterThan", "+B=II", .binary = int_greater, .longs = true},
    {"greaterThan", "+B=UU", FEATURE_130_OR_SHADER4, .binary = uint_greater, .longs = true},
    {"greaterThanEqual", "+B=FF", .binary = float_at_least, .doubles = true},
    {"greaterThanEqual", "+B=II", .binary = int_at_least, .longs = true},
    {"greaterThanEqual", "+B=UU", FEATURE_130_OR_SHADER4, .binary = uint_at_least, .longs = true},
    {"equal", "+B=FF", .binary = ir_feq, .doubles = true},
    {"equal", "+B=II +B=UU", .binary = ir_ieq, .longs = true},
    {"equal", "+B=BB", .binary = bool_equal},
    {"notEqual", "+B=FF", .binary = ir_fne, .doubles = true},
    {"notEqual", "+B=II +B=UU", .binary = ir_ine, .longs = true},
    {"notEqual", "+B=BB", .binary = ir_bxor},
    {"not", "+B=B", .unary = ir_bnot},

    {"dFdx", "F=F", FEATURE_DERIVATIVES, IN_FRAGMENT, .unary = derivative_x},
    {"dFdy", "F=F", FEATURE_DERIVATIVES, IN_FRAGMENT, .unary = derivative_y},
    {"fwidth", "F=F", FEATURE_DERIVATIVES, IN_FRAGMENT, .unary = filter_width},
    {"dFdxFine", "F=F", FEATURE_DERIVATIVE_CONTROL, IN_FRAGMENT, .unary = derivative_x},
    {"dFdyFine", "F=F", FEATURE_DERIVATIVE_CONTROL, IN_FRAGMENT, .unary = derivative_y},
    {"fwidthFine", "F=F", FEATURE_DERIVATIVE_CONTROL, IN_FRAGMENT, .unary = filter_width},
    {"dFdxCoarse", "F=F", FEATURE_DERIVATIVE_CONTROL, IN_FRAGMENT, .unary = coarse_x},
    {"dFdyCoarse", "F=F", FEATURE_DERIVATIVE_CONTROL, IN_FRAGMENT, .unary = coarse_y},
    {"fwidthCoarse", "F=F", FEATURE_DERIVATIVE_CONTROL, IN_FRAGMENT, .unary = coarse_width},

    {"noise1", "f=F", FEATURE_DESKTOP, .whole = noise},
    {"noise2", "2=F", FEATURE_DESKTOP, .whole = noise},
    {"noise3", "3=F", FEATURE_DESKTOP, .whole = noise},
    {"noise4", "4=F", FEATURE_DESKTOP, .whole = noise},
    {""},
};
