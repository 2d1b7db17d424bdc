/* Built-in functions on each component: trigonometric, exponential, common, relational, packing
 * and derivatives. */
#include "builtin.h"

#include "ir_math.h"

#include <math.h>

static ir_value scale(struct ir_builder *b, ir_value x, float factor)
{
    return ir_fmul(b, x, ir_float(b, factor));
}

static ir_value with_sign_of(struct ir_builder *b, ir_value magnitude, ir_value x)
{
    return ir_ior(b, magnitude, ir_iand(b, x, ir_int(b, 0x80000000)));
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
    return odd_function(b, x, with_sign_of(b, magnitude, x), -1.0f / 3, 2.0f / 15);
}

/* log(x + sqrt(x^2 + addend)), without overflow in the square. */
static ir_value log_with_root(struct ir_builder *b, ir_value x, float addend)
{
    ir_value root = ir_fsqrt(b, ir_ffma(b, x, x, ir_float(b, addend)));
    return ir_flog(b, ir_fadd(b, x, ir_select(b, ir_flt(b, x, ir_float(b, 1e9f)), root, x)));
}

static ir_value area_sine(struct ir_builder *b, ir_value x)
{
    ir_value value = with_sign_of(b, log_with_root(b, ir_fabs(b, x), 1), x);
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
    return ir_imax(b, x, ir_isub(b, ir_int(b, 0), x));
}

static ir_value float_sign(struct ir_builder *b, ir_value x)
{
    ir_value zero = ir_float(b, 0);
    return ir_select(b, ir_flt(b, zero, x), ir_float(b, 1),
                     ir_select(b, ir_flt(b, x, zero), ir_float(b, -1), zero));
}

static ir_value int_sign(struct ir_builder *b, ir_value x)
{
    return ir_iclamp(b, x, ir_int(b, -1), ir_int(b, 1));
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
        ir_value rest = ir_select(b, ir_feq(b, x, whole), ir_float(b, 0), ir_fsub(b, x, whole));
        operation->result[i] = with_sign_of(b, rest, x);
        operation->operands[1][i] = whole;
    }
}

/* GPUs give the operand that is a number when the other is NaN, and shaders count on it. The IR's
 * operations give their second, so a constant goes there. */
static ir_value extreme(struct ir_builder *b, enum ir_op op, ir_value x, ir_value y)
{
    uint32_t bits;
    if (ir_is_constant(b, x, &bits) && !isnan(float_from_bits(bits)))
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
    return ir_ffma(b, y, t, ir_fmul(b, x, ir_fsub(b, ir_float(b, 1), t)));
}

static ir_value choose(struct ir_builder *b, ir_value x, ir_value y, ir_value second)
{
    return ir_select(b, second, y, x);
}

static ir_value step(struct ir_builder *b, ir_value edge, ir_value x)
{
    return ir_select(b, ir_flt(b, x, edge), ir_float(b, 0), ir_float(b, 1));
}

static ir_value smooth_step(struct ir_builder *b, ir_value low, ir_value high, ir_value x)
{
    ir_value t = ir_fsaturate(b, ir_fdiv(b, ir_fsub(b, x, low), ir_fsub(b, high, low)));
    return ir_fmul(b, ir_fmul(b, t, t), ir_ffma(b, t, ir_float(b, -2), ir_float(b, 3)));
}

static ir_value is_nan(struct ir_builder *b, ir_value x)
{
    return ir_fne(b, x, x);
}

static ir_value is_infinite(struct ir_builder *b, ir_value x)
{
    return ir_feq(b, ir_fabs(b, x), ir_float(b, INFINITY));
}

static ir_value same_bits(struct ir_builder *b, ir_value x)
{
    return x;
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

enum packing { PACK_UNORM, PACK_SNORM, PACK_HALF };

static float largest_code(enum packing packing, unsigned bits)
{
    return (float)(BIT(bits - (packing == PACK_SNORM)) - 1);
}

static void pack(const struct operation *operation, enum packing packing)
{
    struct ir_builder *b = operation->b;
    unsigned count = operand_type(operation, 0)->size, bits = 32 / count;
    ir_value word = ir_int(b, 0), low = ir_float(b, packing == PACK_SNORM ? -1 : 0);
    for (unsigned i = 0; i < count; i++) {
        ir_value x = operation->operands[0][i];
        ir_value code = packing == PACK_HALF
                            ? ir_float_to_half(b, x)
                            : ir_f2i_round(b, scale(b, ir_fclamp(b, x, low, ir_float(b, 1)),
                                                    largest_code(packing, bits)));
        code = ir_iand(b, code, ir_int(b, BIT(bits) - 1));
        word = ir_ior(b, word, ir_ishl(b, code, ir_int(b, i * bits)));
    }
    operation->result[0] = word;
}

static void unpack(const struct operation *operation, enum packing packing)
{
    struct ir_builder *b = operation->b;
    unsigned count = operation->expr->type->size, bits = 32 / count;
    for (unsigned i = 0; i < count; i++) {
        ir_value top = ir_ishl(b, operation->operands[0][0], ir_int(b, 32 - (i + 1) * bits));
        ir_value code = (packing == PACK_SNORM ? ir_ishr : ir_ushr)(b, top, ir_int(b, 32 - bits));
        if (packing == PACK_HALF) {
            operation->result[i] = ir_h2f(b, code);
            continue;
        }
        ir_value x = ir_fdiv(b, ir_i2f(b, code), ir_float(b, largest_code(packing, bits)));
        operation->result[i] = packing == PACK_SNORM ? ir_fmax(b, x, ir_float(b, -1)) : x;
    }
}

#define DEFINE_PACKING(name, packing)                            \
    static void pack_##name(const struct operation *operation)   \
    {                                                            \
        pack(operation, packing);                                \
    }                                                            \
    static void unpack_##name(const struct operation *operation) \
    {                                                            \
        unpack(operation, packing);                              \
    }
DEFINE_PACKING(unorm, PACK_UNORM)
DEFINE_PACKING(snorm, PACK_SNORM)
DEFINE_PACKING(half, PACK_HALF)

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
    {"sqrt", "F=F", .unary = ir_fsqrt},
    {"inversesqrt", "F=F", .unary = ir_frsqrt},

    {"abs", "F=F", .unary = ir_fabs},
    {"abs", "I=I", FEATURE_130, .unary = int_abs},
    {"sign", "F=F", .unary = float_sign},
    {"sign", "I=I", FEATURE_130, .unary = int_sign},
    {"floor", "F=F", .unary = ir_ffloor},
    {"ceil", "F=F", .unary = ir_fceil},
    {"trunc", "F=F", FEATURE_130, .unary = ir_ftrunc},
    {"round", "F=F", FEATURE_130, .unary = ir_fround},
    {"roundEven", "F=F", FEATURE_130, .unary = ir_fround},
    {"fract", "F=F", .unary = ir_ffract},
    {"mod", "F=FF F=Ff", .binary = modulo},
    {"modf", "F=F>F", FEATURE_130, .whole = split_fraction},
    {"min", "F=FF F=Ff", .binary = float_min},
    /* Shaders in use call these on integers before 1.30, as other implementations allow. */
    {"min", "I=II I=Ii", FEATURE_110, .binary = ir_imin},
    {"min", "U=UU U=Uu", FEATURE_130, .binary = ir_umin},
    {"max", "F=FF F=Ff", .binary = float_max},
    {"max", "I=II I=Ii", FEATURE_110, .binary = ir_imax},
    {"max", "U=UU U=Uu", FEATURE_130, .binary = ir_umax},
    {"clamp", "F=FFF F=Fff", .ternary = ir_fclamp},
    {"clamp", "I=III I=Iii", FEATURE_110, .ternary = ir_iclamp},
    {"clamp", "U=UUU U=Uuu", FEATURE_130, .ternary = uint_clamp},
    {"mix", "F=FFF F=FFf", .ternary = blend},
    {"mix", "F=FFB", FEATURE_130, .ternary = choose},
    {"step", "F=FF F=fF", .binary = step},
    {"smoothstep", "F=FFF F=ffF", .ternary = smooth_step},
    {"isnan", "B=F", FEATURE_130, .unary = is_nan},
    {"isinf", "B=F", FEATURE_130, .unary = is_infinite},

    {"floatBitsToInt", "I=F", FEATURE_BIT_ENCODING, .unary = ir_canonical_nan},
    {"floatBitsToUint", "U=F", FEATURE_BIT_ENCODING, .unary = ir_canonical_nan},
    {"intBitsToFloat", "F=I", FEATURE_BIT_ENCODING, .unary = same_bits},
    {"uintBitsToFloat", "F=U", FEATURE_BIT_ENCODING, .unary = same_bits},
    {"packUnorm2x16", "u=2", FEATURE_PACK_2X16, .whole = pack_unorm},
    {"packSnorm2x16", "u=2", FEATURE_PACK_2X16, .whole = pack_snorm},
    {"packHalf2x16", "u=2", FEATURE_PACK_2X16, .whole = pack_half},
    {"packUnorm4x8", "u=4", FEATURE_PACK_4X8, .whole = pack_unorm},
    {"packSnorm4x8", "u=4", FEATURE_PACK_4X8, .whole = pack_snorm},
    {"unpackUnorm2x16", "2=u", FEATURE_PACK_2X16, .whole = unpack_unorm},
    {"unpackSnorm2x16", "2=u", FEATURE_PACK_2X16, .whole = unpack_snorm},
    {"unpackHalf2x16", "2=u", FEATURE_PACK_2X16, .whole = unpack_half},
    {"unpackUnorm4x8", "4=u", FEATURE_PACK_4X8, .whole = unpack_unorm},
    {"unpackSnorm4x8", "4=u", FEATURE_PACK_4X8, .whole = unpack_snorm},

    {"lessThan", "+B=FF", .binary = ir_flt},
    {"lessThan", "+B=II", .binary = ir_ilt},
    {"lessThan", "+B=UU", FEATURE_130, .binary = ir_ult},
    {"lessThanEqual", "+B=FF", .binary = ir_fle},
    {"lessThanEqual", "+B=II", .binary = ir_ile},
    {"lessThanEqual", "+B=UU", FEATURE_130, .binary = ir_ule},
    {"greaterThan", "+B=FF", .binary = float_greater},
    {"greaterThan", "+B=II", .binary = int_greater},
    {"greaterThan", "+B=UU", FEATURE_130, .binary = uint_greater},
    {"greaterThanEqual", "+B=FF", .binary = float_at_least},
    {"greaterThanEqual", "+B=II", .binary = int_at_least},
    {"greaterThanEqual", "+B=UU", FEATURE_130, .binary = uint_at_least},
    {"equal", "+B=FF", .binary = ir_feq},
    {"equal", "+B=II +B=UU", .binary = ir_ieq},
    {"equal", "+B=BB", .binary = bool_equal},
    {"notEqual", "+B=FF", .binary = ir_fne},
    {"notEqual", "+B=II +B=UU", .binary = ir_ine},
    {"notEqual", "+B=BB", .binary = ir_bxor},
    {"not", "+B=B", .unary = ir_bnot},

    {"dFdx", "F=F", FEATURE_DERIVATIVES, IN_FRAGMENT, .unary = derivative_x},
    {"dFdy", "F=F", FEATURE_DERIVATIVES, IN_FRAGMENT, .unary = derivative_y},
    {"fwidth", "F=F", FEATURE_DERIVATIVES, IN_FRAGMENT, .unary = filter_width},

    {"noise1", "f=F", FEATURE_DESKTOP, .whole = noise},
    {"noise2", "2=F", FEATURE_DESKTOP, .whole = noise},
    {"noise3", "3=F", FEATURE_DESKTOP, .whole = noise},
    {"noise4", "4=F", FEATURE_DESKTOP, .whole = noise},
    {""},
};
