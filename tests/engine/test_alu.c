/* Every arithmetic operation gives the scalar evaluator's bits in both engines: on vectors, on
 * uniform values, and with a constant operand, which LLVM may rewrite. */
#include "harness.h"
#include "ir_eval.h"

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
/* clang-format on */

enum {
    EDGES = ARRAY_SIZE(edges),
    LANES = EDGES * EDGES * 4,
    ROWS = 1 + 2 * ARRAY_SIZE(constants),
};

static struct {
    uint32_t uniform[3], uniform_result[16];
    uint32_t in[3][LANES], out[ROWS][LANES];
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
    }
    return 0;
}

/* Row 0 has no constant; the others have one, as the first operand or as the second. */
static bool constant_operand(unsigned row, unsigned source, uint32_t *bits)
{
    if (row == 0 || (row - 1) % 2 != source)
        return false;
    *bits = constants[(row - 1) / 2];
    return true;
}

static ir_value apply(struct ir_builder *b, const struct operation *o, unsigned row,
                      const ir_value words[3])
{
    ir_value x[3] = {0};
    for (unsigned i = 0; i < o->sources; i++) {
        uint32_t bits;
        x[i] = constant_operand(row, i, &bits) ? ir_int(b, bits) : words[i];
        if (o->source_type == IR_TYPE_BOOL)
            x[i] = ir_ilt(b, x[i], ir_int(b, 0));
    }
    ir_value result = ir_alu(b, o->op, x[0], x[1], x[2]);
    return o->type == IR_TYPE_BOOL ? ir_select(b, result, ir_int(b, 1), ir_int(b, 0)) : result;
}

static struct kernel *build(const struct operation *o)
{
    struct ir_builder *b = ir_begin(IR_STAGE_KERNEL, o->name);
    ir_value base = ir_arguments(b), all = ir_bool(b, true), lanes[3], uniforms[3];
    for (unsigned i = 0; i < 3; i++) {
        lanes[i] = ir_load_lanes(b, base, AT(in[i]));
        uniforms[i] = ir_load(b, base, AT(uniform[i]));
    }
    for (unsigned row = 0; row < ROWS; row++)
        ir_store_lanes(b, base, AT(out[row]), apply(b, o, row, lanes), all);
    ir_store_quad(b, base, AT(uniform_result), apply(b, o, 0, uniforms), all);
    return build_for_both(b);
}

static void check(const struct operation *o, enum test_engine engine, unsigned row, unsigned lane,
                  uint32_t got)
{
    uint32_t x[3];
    for (unsigned i = 0; i < 3; i++) {
        if (!constant_operand(row, i, &x[i]))
            x[i] = data.in[i][lane];
        if (o->source_type == IR_TYPE_BOOL)
            x[i] >>= 31;
    }
    uint32_t expected = ir_eval(o->op, x[0], x[1], x[2]);
    bool makes_nans = o->op <= IR_OP_FROUND && o->op != IR_OP_FNEG && o->op != IR_OP_FABS;
    if (got != expected &&
        !(makes_nans && isnan(float_from_bits(got)) && isnan(float_from_bits(expected))))
        fail_msg("engine %d, row %u: %s(%08x, %08x, %08x) is %08x, not %08x", engine, row, o->name,
                 x[0], x[1], x[2], got, expected);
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
                check(o, engine, row, lane, data.out[row][lane]);
        for (unsigned lane = 0; lane < LANES; lane += lane < EDGES * EDGES ? 1 : 7) {
            for (unsigned i = 0; i < 3; i++)
                data.uniform[i] = data.in[i][lane];
            run_in(engine, kernel, &data, ENGINE_LANE_MULTIPLE);
            check(o, engine, 0, lane, data.uniform_result[0]);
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
        ir_store_lanes(b, base, AT(out[2 * i]), ir_shuffle_bytes(b, x, bytes[i]), all);
        ir_store_lanes(b, base, AT(out[2 * i + 1]), ir_quad_swizzle(b, x, quads[i]), all);
    }
    struct kernel *kernel = build_for_both(b);
    FOR_EACH_ENGINE (engine) {
        memset(data.out, 0x55, sizeof data.out);
        run_in(engine, kernel, &data, LANES);
        for (unsigned i = 0; i < PATTERNS; i++) {
            for (unsigned lane = 0; lane < LANES; lane++) {
                assert_int_equal(data.out[2 * i][lane],
                                 ir_eval_shuffle_bytes(data.in[0][lane], bytes[i]));
                assert_int_equal(data.out[2 * i + 1][lane],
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
