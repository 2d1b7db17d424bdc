/* Every arithmetic operation gives the scalar evaluator's bits in both engines: on vectors, on
 * uniform values, and with a constant operand, which LLVM may rewrite. */
#include "harness.h"
#include "ir_eval.h"
#include "ir_math.h"

#include <inttypes.h>
#include <math.h>

/* clang-format off */
static const uint32_t edges[] = {
    0, 1, 2, 7, 31, 32, 33, 0xffffffff, 0xfffffffe, 0x7fffffff, 0x80000000, 0x80000001,
    0x00ff80ff, 0x80008000, 0x7fff8000, 0x01000001, 0xffff0001,
    0x007fffff, 0x00800000, 0x7f7fffff, 0xff7fffff,             /* denormal, least, greatest */
    0x7f800000, 0xff800000, 0x7fc00000, 0x7f800001,             /* infinities and NaNs */
    0x3f800000, 0xbf800000, 0x40000000, 0x3f800001,             /* 1, -1, 2, 1 + ulp */
    0x3f000000, 0xbf000000, 0x3effffff, 0x3fc00000, 0xc0200000, /* around halves */
    0x4affffff, 0x4b000001, 0x4effffff, 0x4f000000, 0xcf000000, 0xcf000001, /* 2^23, 2^31 */
};
static const uint32_t constants[] = {
    0, 1, 7, 33, 0xffffffff, 0x80000000, 0x3f800000, 0xbf800000, 0x40400000, 0x7f800000, 0x7fc00000,
};
static const uint64_t long_edges[ARRAY_SIZE(edges)] = {
    0, 1, 7, 63, 64, 65, -1, -2, INT64_MAX, INT64_MIN, INT64_MIN + 1, 0xffffffff, 0x100000000,
    0x0020000000000001, 0x4000004000000001, 0x8000008000000001, /* rounding twice goes wrong */
    0x000fffffffffffff, 0x0010000000000000, 0x7fefffffffffffff, /* denormal, least, greatest */
    0x7ff0000000000000, 0xfff0000000000000, 0x7ff8000000000000, 0x7ff0000000000001,
    0x3ff0000000000000, 0xbff0000000000000, 0x3ff0000000000001, 0x3ff0000010000000,
    0x3fe0000000000000, 0xbfe0000000000000, 0x3fdfffffffffffff, 0xc004000000000000, /* halves */
    0x432fffffffffffff, 0x4330000000000001, 0x41dfffffffffffff, 0x41e0000000000000, /* 2^52, 2^31 */
    0xc1e0000000100000, 0x43dfffffffffffff, 0x43e0000000000000,                     /* 2^63 */
    0x36a8000000000000, 0x47effffff0000000,                     /* around the range of floats */
};
static const uint64_t long_constants[ARRAY_SIZE(constants)] = {
    0, 1, 7, 65, -1, INT64_MIN, 0x3ff0000000000000, 0xbff0000000000000, 0x4010000000000000,
    0x7ff0000000000000, 0x7ff8000000000000,
};
/* clang-format on */

enum {
    EDGES = ARRAY_SIZE(edges),
    LANES = EDGES * EDGES * 4,
    ROWS = 1 + 2 * ARRAY_SIZE(constants),
};

/* The last index but the lane's is 0 for low words and 1 for high words. */
static struct {
    uint32_t uniform[3][2], uniform_result[2][16];
    uint32_t in[3][LANES], long_in[3][2][LANES], out[ROWS][2][LANES];
} data;
#define AT(member) ((char *)&data.member - (char *)&data)

struct operation {
    const char *name;
    enum ir_op op;
    unsigned sources;
    enum ir_type source_type, type;
};

#define X(name, NAME, sources, from, to) \
    {#name, IR_OP_##NAME, sources, IR_TYPE_##from, IR_TYPE_##to},
static const struct operation operations[] = {IR_ALU_OPS(X)};
#undef X

static uint32_t random_float(uint32_t *random)
{
    return (next_random(random) & 0x807fffff) | (120 + next_random(random) % 36) << 23;
}

/* a * b is a hair off half a unit in c's last place, so rounding twice goes wrong. */
static void make_hard_fma(uint32_t *random, unsigned lane)
{
    float nudge = (1 + next_random(random) % 100) * 0x1p-23f,
          c = float_from_bits(random_float(random));
    data.in[0][lane] = float_bits(lane & 1 ? 1 + nudge : -1 - nudge);
    data.in[1][lane] = float_bits(ldexpf(1 - nudge, ilogbf(c) - 24));
    data.in[2][lane] = float_bits(c);
}

static uint64_t random_long(uint32_t *random)
{
    uint64_t high = next_random(random);
    return high << 32 | next_random(random);
}

static uint64_t random_double(uint32_t *random)
{
    uint64_t exponent = 1016 + next_random(random) % 72;
    return (random_long(random) & 0x800fffffffffffff) | exponent << 52;
}

/* In the last part, a * b + c is the product's rounding error. */
static void make_long_inputs(uint32_t *random, unsigned lane, unsigned part, const unsigned *picks)
{
    uint64_t x[3];
    for (unsigned i = 0; i < 3; i++) {
        unsigned shift = next_random(random) % 64;
        x[i] = part == 0   ? long_edges[picks[i]]
               : part == 1 ? (uint64_t)((int64_t)random_long(random) >> shift)
                           : random_double(random);
    }
    if (part == 3)
        x[2] = double_bits(-double_from_bits(x[0]) * double_from_bits(x[1]));
    for (unsigned i = 0; i < 6; i++)
        data.long_in[i / 2][i % 2][lane] = x[i / 2] >> i % 2 * 32;
}

static int make_inputs(void **state)
{
    uint32_t random = 1;
    for (unsigned lane = 0; lane < LANES; lane++) {
        unsigned part = lane / (EDGES * EDGES);
        unsigned picks[] = {lane % EDGES, lane / EDGES % EDGES, next_random(&random) % EDGES};
        for (unsigned i = 0; i < 3; i++)
            data.in[i][lane] = part == 0   ? edges[picks[i]]
                               : part == 1 ? next_random(&random)
                                           : random_float(&random);
        if (part == 3)
            make_hard_fma(&random, lane);
        make_long_inputs(&random, lane, part, picks);
    }
    return 0;
}

/* Row 0 has no constant; the others have one, as the first operand or as the second. */
static bool constant_operand(const struct operation *o, unsigned row, unsigned source,
                             uint64_t *bits)
{
    if (row == 0 || (row - 1) % 2 != source)
        return false;
    *bits =
        o->source_type == IR_TYPE_LONG ? long_constants[(row - 1) / 2] : constants[(row - 1) / 2];
    return true;
}

static uint64_t input(const struct operation *o, unsigned source, unsigned lane)
{
    if (o->source_type != IR_TYPE_LONG)
        return data.in[source][lane];
    return data.long_in[source][0][lane] | (uint64_t)data.long_in[source][1][lane] << 32;
}

/* Takes and gives longs, whatever the operation's types. */
static ir_value apply(struct ir_builder *b, const struct operation *o, unsigned row,
                      const ir_value longs[3])
{
    ir_value x[3] = {0};
    for (unsigned i = 0; i < o->sources; i++) {
        uint64_t bits;
        x[i] = constant_operand(o, row, i, &bits) ? ir_long(b, bits) : longs[i];
        if (o->source_type != IR_TYPE_LONG)
            x[i] = ir_low_word(b, x[i]);
        if (o->source_type == IR_TYPE_BOOL)
            x[i] = ir_ilt(b, x[i], ir_int(b, 0));
    }
    ir_value result = ir_alu(b, o->op, x[0], x[1], x[2]);
    if (o->type == IR_TYPE_BOOL)
        result = ir_select(b, result, ir_int(b, 1), ir_int(b, 0));
    return o->type == IR_TYPE_LONG ? result : ir_u2l(b, result);
}

static struct kernel *build(const struct operation *o)
{
    struct ir_builder *b = ir_begin(IR_STAGE_KERNEL, o->name);
    ir_value base = ir_arguments(b), all = ir_bool(b, true), lanes[3], uniforms[3];
    for (unsigned i = 0; i < 3; i++) {
        ir_value low =
            ir_load_lanes(b, base, o->source_type == IR_TYPE_LONG ? AT(long_in[i][0]) : AT(in[i]));
        lanes[i] = ir_pack64(b, low, ir_load_lanes(b, base, AT(long_in[i][1])));
        uniforms[i] =
            ir_pack64(b, ir_load(b, base, AT(uniform[i][0])), ir_load(b, base, AT(uniform[i][1])));
    }
    for (unsigned row = 0; row < ROWS; row++) {
        ir_value result = apply(b, o, row, lanes);
        ir_store_lanes(b, base, AT(out[row][0]), ir_low_word(b, result), all);
        ir_store_lanes(b, base, AT(out[row][1]), ir_high_word(b, result), all);
    }
    ir_value result = apply(b, o, 0, uniforms);
    ir_store_quad(b, base, AT(uniform_result[0]), ir_low_word(b, result), all);
    ir_store_quad(b, base, AT(uniform_result[1]), ir_high_word(b, result), all);
    return build_for_both(b);
}

/* Whether `bits` is a NaN that the operation was free to choose. */
static bool is_made_nan(enum ir_op op, uint64_t bits)
{
    if (op == IR_OP_FNEG || op == IR_OP_FABS || op == IR_OP_FNEG64 || op == IR_OP_FABS64)
        return false;
    if (op <= IR_OP_FROUND || op == IR_OP_D2F)
        return isnan(float_from_bits(bits));
    return ((op >= IR_OP_FADD64 && op <= IR_OP_FROUND64) || op == IR_OP_F2D) &&
           isnan(double_from_bits(bits));
}

static void check(const struct operation *o, enum test_engine engine, unsigned row, unsigned lane,
                  uint32_t low, uint64_t high)
{
    uint64_t x[3];
    for (unsigned i = 0; i < 3; i++) {
        if (!constant_operand(o, row, i, &x[i]))
            x[i] = input(o, i, lane);
        if (o->source_type == IR_TYPE_BOOL)
            x[i] >>= 31;
    }
    uint64_t expected = ir_eval(o->op, x[0], x[1], x[2]), got = low | high << 32;
    if (got != expected && !(is_made_nan(o->op, got) && is_made_nan(o->op, expected)))
        fail_msg("engine %d, row %u: %s(%" PRIx64 ", %" PRIx64 ", %" PRIx64 ") is %" PRIx64
                 ", not %" PRIx64,
                 engine, row, o->name, x[0], x[1], x[2], got, expected);
}

static void test_operation(void **state)
{
    const struct operation *o = *state;
    struct kernel *kernel = build(o);
    FOR_EACH_ENGINE (engine) {
        memset(data.out, 0x55, sizeof data.out);
        run_in(engine, kernel, &data, LANES);
        for (unsigned row = 0; row < ROWS; row++)
            for (unsigned lane = 0; lane < LANES; lane++)
                check(o, engine, row, lane, data.out[row][0][lane], data.out[row][1][lane]);
        for (unsigned lane = 0; lane < LANES; lane += lane < EDGES * EDGES ? 1 : 7) {
            for (unsigned i = 0; i < 6; i++)
                data.uniform[i / 2][i % 2] = input(o, i / 2, lane) >> i % 2 * 32;
            run_in(engine, kernel, &data, ENGINE_LANE_MULTIPLE);
            check(o, engine, 0, lane, data.uniform_result[0][0], data.uniform_result[1][0]);
        }
    }
    kernel_release(kernel);
}

static void test_shuffles(void **state)
{
    enum { PATTERNS = ROWS / 2 };
    uint32_t random = 2, bytes[PATTERNS] = {0}, quads[PATTERNS];
    struct ir_builder *b = ir_begin(IR_STAGE_KERNEL, "shuffles");
    ir_value base = ir_arguments(b), all = ir_bool(b, true), x = ir_load_lanes(b, base, AT(in[0]));
    for (unsigned i = 0; i < PATTERNS; i++) {
        for (unsigned byte = 0; byte < 4; byte++)
            bytes[i] = bytes[i] << 8 | (next_random(&random) % 4 ? next_random(&random) % 4 : 0x80);
        quads[i] = i < 4 ? i * 0x55 : next_random(&random) & 0xff;
        ir_store_lanes(b, base, AT(out[i][0]), ir_shuffle_bytes(b, x, bytes[i]), all);
        ir_store_lanes(b, base, AT(out[i][1]), ir_quad_swizzle(b, x, quads[i]), all);
    }
    struct kernel *kernel = build_for_both(b);
    FOR_EACH_ENGINE (engine) {
        memset(data.out, 0x55, sizeof data.out);
        run_in(engine, kernel, &data, LANES);
        for (unsigned i = 0; i < PATTERNS; i++) {
            for (unsigned lane = 0; lane < LANES; lane++) {
                assert_int_equal(data.out[i][0][lane],
                                 ir_eval_shuffle_bytes(data.in[0][lane], bytes[i]));
                assert_int_equal(data.out[i][1][lane],
                                 data.in[0][lane / 4 * 4 + (quads[i] >> lane % 4 * 2 & 3)]);
            }
        }
    }
    kernel_release(kernel);
}

int main(void)
{
    struct CMUnitTest tests[1 + ARRAY_SIZE(operations)] = {cmocka_unit_test(test_shuffles)};
    for (unsigned i = 0; i < ARRAY_SIZE(operations); i++)
        tests[1 + i] = (struct CMUnitTest){operations[i].name, test_operation,
                                           .initial_state = (void *)&operations[i]};
    return cmocka_run_group_tests(tests, make_inputs, NULL);
}
