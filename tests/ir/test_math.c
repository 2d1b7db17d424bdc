/* Measures the functions of ir_math.h against libm's doubles, by folding constants. It prints the
 * errors that docs/ir.md lists. */
#include "ir_math.h"
#include "reference.h"

#include <float.h>
#include <math.h>

enum { SAMPLES = 20000 };

typedef ir_value unary(struct ir_builder *b, ir_value x);
typedef ir_value binary(struct ir_builder *b, ir_value x, ir_value y);

static uint32_t finish(struct ir_builder *b, ir_value result)
{
    uint32_t bits;
    assert_true(ir_is_constant(b, result, &bits));
    ir_free(ir_finish(b));
    return bits;
}

static uint32_t apply_bits(unary *function, uint32_t x)
{
    struct ir_builder *b = ir_begin(IR_STAGE_VERTEX, "");
    return finish(b, function(b, ir_int(b, x)));
}

static float apply(unary *function, float x)
{
    return float_from_bits(apply_bits(function, float_bits(x)));
}

static float apply2(binary *function, float x, float y)
{
    struct ir_builder *b = ir_begin(IR_STAGE_VERTEX, "");
    return float_from_bits(finish(b, function(b, ir_float(b, x), ir_float(b, y))));
}

static double rsqrt(double x)
{
    return 1 / sqrt(x);
}

static ir_value ir_gamma(struct ir_builder *b, ir_value x)
{
    return ir_fpow(b, x, ir_float(b, 2.25F));
}

static double gamma_curve(double x)
{
    return pow(x, 2.25);
}

static void errors_are_small(void **state)
{
    static const struct {
        const char *name;
        unary *function;
        double (*exact)(double);
        double low, high, max_ulps;
    } cases[] = {
        {"exp2", ir_fexp2, exp2, -126, 127.99, 3},
        {"exp2", ir_fexp2, exp2, -1, 1, 3},
        {"log2", ir_flog2, log2, 0.25, 4, 3},
        {"log2", ir_flog2, log2, 4, 1e38, 1},
        {"exp", ir_fexp, exp, -10, 10, 12},
        {"log", ir_flog, log, 0.01, 10, 3},
        {"pow(x, 2.25)", ir_gamma, gamma_curve, 0.01, 1, 16},
        {"rsqrt", ir_frsqrt, rsqrt, 1, 4, 2},
        {"sin", ir_fsin, sin, -100, 100, 3},
        {"sin", ir_fsin, sin, -1e5, 1e5, 4},
        {"cos", ir_fcos, cos, -100, 100, 3},
        {"tan", ir_ftan, tan, -100, 100, 5},
        {"asin", ir_fasin, asin, -1, 1, 3},
        {"acos", ir_facos, acos, -1, 1, 2},
        {"atan", ir_fatan, atan, -8, 8, 3},
    };
    for (size_t n = 0; n < ARRAY_SIZE(cases); n++) {
        double worst = 0;
        for (int i = 0; i <= SAMPLES; i++) {
            float x = (float)(cases[n].low + (cases[n].high - cases[n].low) * i / SAMPLES);
            double exact = cases[n].exact(x),
                   ulp = ldexp(1, ilogb(fmax(fabs(exact), FLT_MIN)) - 23);
            double error = fabs(apply(cases[n].function, x) - exact) / ulp;
            worst = error <= worst ? worst : error;
            assert_false(isnan(error));
        }
        print_message("%s on [%g, %g]: %.1f ulp\n", cases[n].name, cases[n].low, cases[n].high,
                      worst);
        assert_true(worst <= cases[n].max_ulps);
    }
}

static void special_values(void **state)
{
    static const struct {
        unary *function;
        float x, expected;
    } cases[] = {
        {ir_fexp2, 0, 1},
        {ir_fexp2, 10, 1024},
        {ir_fexp2, 128, INFINITY},
        {ir_fexp2, -INFINITY, 0},
        {ir_fexp2, NAN, NAN},
        {ir_flog2, 1, 0},
        {ir_flog2, 0.125F, -3},
        {ir_flog2, 0, -INFINITY},
        {ir_flog2, -0.0F, -INFINITY},
        {ir_flog2, -1, NAN},
        {ir_flog2, NAN, NAN},
        {ir_flog2, INFINITY, INFINITY},
        {ir_fsin, 0, 0},
        {ir_fsin, INFINITY, NAN},
        {ir_fsin, (float)M_PI_2, 1},
        {ir_fcos, 0, 1},
        {ir_fcos, (float)M_PI, -1},
        {ir_facos, 1, 0},
        {ir_fasin, 2, NAN},
        {ir_fatan, INFINITY, (float)M_PI_2},
        {ir_fsaturate, NAN, 0},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        float result = apply(cases[i].function, cases[i].x);
        if (isnan(cases[i].expected) ? !isnan(result) : result != cases[i].expected)
            fail_msg("case %zu gives %a", i, result);
    }
    assert_true(fabsf(apply(ir_fsin, 1e30F)) <= 1);
    assert_true(apply2(ir_fpow, 0, 0) == 1 && apply2(ir_fpow, 0, 0.1F) == 0);
    assert_true(apply2(ir_fpow, 3, 4) == 81 && apply2(ir_fpow, 4, -0.5F) == 0.5F);
    assert_true(apply2(ir_fpow, 0.04F, 30) == 0 && apply2(ir_fpow, 0.0625F, 30) == 0x1p-120F);
    assert_true(apply2(ir_fatan2, 0, 0) == 0 && apply2(ir_fatan2, 0, -1) == (float)M_PI);
    assert_float_equal(apply2(ir_fatan2, -1, -1), -0.75 * M_PI, 1e-6);
    assert_int_equal(apply_bits(ir_f2u, float_bits(4e9F)), 4000000000U);
}

static void halves_round_to_nearest_even(void **state)
{
    for (uint32_t half = 0; half < 0x7bff; half += half < 0x500 ? 1 : 7) {
        uint32_t value = apply_bits(ir_h2f, half);
        double exact =
            half < 0x400 ? ldexp(half, -24) : ldexp(1024 + half % 1024, (int)(half >> 10) - 25);
        assert_true(float_from_bits(value) == exact);
        assert_int_equal(apply_bits(ir_float_to_half, value | 0x80000000), half | 0x8000);
        float next = float_from_bits(apply_bits(ir_h2f, half + 1));
        uint32_t tie = float_bits((float_from_bits(value) + next) / 2);
        assert_int_equal(apply_bits(ir_float_to_half, tie), half + (half & 1));
        assert_int_equal(apply_bits(ir_float_to_half, tie + 1), half + 1);
    }
    assert_int_equal(apply_bits(ir_float_to_half, float_bits(65520)), 0x7c00);
    assert_int_equal(apply_bits(ir_float_to_half, float_bits(NAN)), 0x7e00);
    assert_int_equal(apply_bits(ir_h2f, 0xfc00), float_bits(-INFINITY));
}

static uint64_t folded(const struct ir_builder *b, ir_value value)
{
    uint64_t bits;
    assert_true(ir_is_constant64(b, value, &bits));
    return bits;
}

static void assert_exponents_like_libm(double x, int n)
{
    struct ir_builder *b = ir_begin(IR_STAGE_VERTEX, "");
    ir_value single = ir_float(b, (float)x), twice = ir_double(b, x), exponent;
    assert_int_equal(folded(b, ir_ldexp(b, single, ir_int(b, n))), float_bits(ldexpf((float)x, n)));
    assert_int_equal(folded(b, ir_ldexp(b, twice, ir_int(b, n))), double_bits(ldexp(x, n)));
    int expected;
    assert_int_equal(folded(b, ir_frexp(b, single, &exponent)),
                     float_bits(frexpf((float)x, &expected)));
    assert_int_equal((int32_t)folded(b, exponent), expected);
    assert_int_equal(folded(b, ir_frexp(b, twice, &exponent)), double_bits(frexp(x, &expected)));
    assert_int_equal((int32_t)folded(b, exponent), expected);
    ir_free(ir_finish(b));
}

static void exponents_are_exact(void **state)
{
    static const double numbers[] = {0,
                                     -0.0,
                                     1,
                                     -0.75,
                                     0x1.000002p0,
                                     0x1.7ffffffffffffp0,
                                     0x1.7ffffep0,
                                     0x1p-149,
                                     0x3p-1074,
                                     FLT_MAX,
                                     -DBL_MAX,
                                     DBL_MIN,
                                     INFINITY};
    for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
        for (int n = -2200; n <= 2200; n++)
            assert_exponents_like_libm(numbers[i], n);
        assert_exponents_like_libm(numbers[i], INT32_MIN);
        assert_exponents_like_libm(numbers[i], INT32_MAX);
    }
}

static void conversions_reach_the_top_bit(void **state)
{
    struct ir_builder *b = ir_begin(IR_STAGE_VERTEX, "");
    assert_int_equal(folded(b, ir_d2u(b, ir_double(b, 4294967295.9))), UINT32_MAX);
    assert_int_equal(folded(b, ir_d2u(b, ir_double(b, 2147483647.5))), INT32_MAX);
    assert_int_equal(folded(b, ir_d2ul(b, ir_double(b, 0x1.8p63))), 0xc000000000000000);
    assert_int_equal(folded(b, ir_f2ul(b, ir_float(b, 0x1p40F))), BIT64(40));
    assert_int_equal(folded(b, ir_f2l(b, ir_float(b, -2.5F))), -2);
    assert_int_equal(folded(b, ir_i2l(b, ir_int(b, -3))), -3);
    assert_int_equal(folded(b, ir_canonical_nan(b, ir_long(b, UINT64_MAX))), 0x7ff8000000000000);
    assert_int_equal(folded(b, ir_frcp(b, ir_double(b, 3))), double_bits(1 / 3.0));
    ir_free(ir_finish(b));
}

static uint32_t highest_bit(uint32_t x)
{
    return x ? 31 - __builtin_clz(x) : -1;
}

static void bits_are_counted_and_found(void **state)
{
    for (uint32_t i = 0; i < 32 * 200; i++) {
        uint32_t n = i / 32, x = (n < 100 ? n - 50 : n * 0x9e3779b9) >> i % 32, reversed = 0;
        x = n % 3 ? x : x << n % 32;
        FOR_EACH_BIT (bit, x)
            reversed |= BIT(31 - bit);
        assert_int_equal(apply_bits(ir_bit_count, x), __builtin_popcount(x));
        assert_int_equal(apply_bits(ir_bit_reverse, x), reversed);
        assert_int_equal(apply_bits(ir_find_lsb, x), highest_bit(x & -x));
        assert_int_equal(apply_bits(ir_ufind_msb, x), highest_bit(x));
        assert_int_equal(apply_bits(ir_ifind_msb, x), highest_bit(x >> 31 ? ~x : x));
    }
}

static void fields_have_any_width(void **state)
{
    const uint64_t word = 0x9e3779b9, other = 0x6b43a9b5;
    struct ir_builder *b = ir_begin(IR_STAGE_VERTEX, "");
    for (unsigned offset = 0; offset <= 32; offset++) {
        for (unsigned bits = 0; offset + bits <= 32; bits++) {
            uint64_t mask = BIT64(bits) - 1, field = word >> offset & mask, sign = BIT64(bits) / 2;
            ir_value x = ir_int(b, word), o = ir_int(b, offset), n = ir_int(b, bits);
            assert_int_equal(folded(b, ir_ubitfield_extract(b, x, o, n)), field);
            assert_int_equal(folded(b, ir_ibitfield_extract(b, x, o, n)),
                             (uint32_t)((field ^ sign) - sign));
            assert_int_equal(folded(b, ir_bitfield_insert(b, x, ir_int(b, other), o, n)),
                             (word & ~(mask << offset)) | (other & mask) << offset);
        }
    }
    ir_free(ir_finish(b));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_are_small),
        cmocka_unit_test(special_values),
        cmocka_unit_test(exponents_are_exact),
        cmocka_unit_test(conversions_reach_the_top_bit),
        cmocka_unit_test(bits_are_counted_and_found),
        cmocka_unit_test(fields_have_any_width),
        cmocka_unit_test(halves_round_to_nearest_even),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
