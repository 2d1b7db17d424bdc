/* Loads, stores and variables do what ir.h says, in both engines. Each test builds a kernel and
 * writes out, in plain C, the memory that it should leave. */
#include "harness.h"
#include "ir_math.h"

enum { LANES = 256 + 48, QUADS = LANES / 4, ROWS = 12, TABLE_SIZE = 4096 };

static struct memory {
    uint32_t in[LANES], out[ROWS][LANES];
    uint8_t table[TABLE_SIZE];
    const uint8_t *pointers[QUADS];
    uint32_t one;
} data, expected;
#define AT(member) ((char *)&data.member - (char *)&data)
#define FOR_EACH_LANE(lane) for (unsigned lane = 0; lane < LANES; lane++)

static struct ir_builder *b;
static ir_value base, in, all;

static int begin(void **state)
{
    uint32_t random = 3;
    FOR_EACH_LANE (lane)
        data.in[lane] = next_random(&random);
    for (unsigned i = 0; i < TABLE_SIZE; i++)
        data.table[i] = next_random(&random);
    for (unsigned quad = 0; quad < QUADS; quad++)
        data.pointers[quad] = data.table + 16 + next_random(&random) % (TABLE_SIZE / 2);
    memset(data.out, 0x55, sizeof data.out);
    data.one = 1;
    expected = data;

    b = ir_begin(IR_STAGE_KERNEL, "memory");
    base = ir_arguments(b);
    in = ir_load_lanes(b, base, AT(in));
    all = ir_bool(b, true);
    return 0;
}

static void run_and_compare(void)
{
    struct kernel *kernel = build_for_both(b);
    FOR_EACH_ENGINE (engine) {
        memset(data.out, 0x55, sizeof data.out);
        run_in(engine, kernel, &data, LANES);
        assert_memory_equal(&data, &expected, sizeof data);
    }
    kernel_release(kernel);
}

static void output(unsigned row, ir_value word)
{
    ir_store_lanes(b, base, AT(out[row]), word, all);
}

static ir_value low_bits(ir_value word, uint32_t mask)
{
    return ir_iand(b, word, ir_int(b, mask));
}

static ir_value is_odd(ir_value word)
{
    return ir_ine(b, low_bits(word, 1), ir_int(b, 0));
}

static uint32_t word_at(const uint8_t *address)
{
    uint32_t word;
    memcpy(&word, address, sizeof word);
    return word;
}

static void test_indices(void **state)
{
    output(0, ir_lane_index(b));
    output(1, ir_quad_index(b));
    FOR_EACH_LANE (lane) {
        expected.out[0][lane] = lane;
        expected.out[1][lane] = lane / 4;
    }
    run_and_compare();
}

static void test_quad_pointers(void **state)
{
    ir_value item = ir_pointer_add(b, base, ir_imul(b, ir_quad_index(b), ir_int(b, 8)));
    ir_value pointer = ir_load_pointer(b, item, AT(pointers)), word = ir_load(b, pointer, -3);
    output(0, word);
    output(1, ir_load_quad(b, pointer, 5));
    output(2, ir_load(b, ir_pointer_add(b, pointer, ir_ior(b, word, ir_int(b, -8))), 0));
    output(3, ir_load_quad(b, base, AT(table[1])));
    output(4, ir_load(b, ir_pointer_add(b, base, low_bits(ir_quad_swizzle(b, in, 0xaa), 255)),
                      AT(table)));
    FOR_EACH_LANE (lane) {
        const uint8_t *address = data.pointers[lane / 4];
        expected.out[0][lane] = word_at(address - 3);
        expected.out[1][lane] = word_at(address + 5 + lane % 4 * 4);
        expected.out[2][lane] = word_at(address + (int32_t)(word_at(address - 3) | -8));
        expected.out[3][lane] = word_at(data.table + 1 + lane % 4 * 4);
        expected.out[4][lane] = word_at(data.table + data.in[lane / 4 * 4 + 2] % 256);
    }
    run_and_compare();
}

/* Offsets are unaligned and negative, and have each rate. */
static void test_gathers(void **state)
{
    enum { MIDDLE = TABLE_SIZE / 2 };
    unsigned count = *(const unsigned *)*state;
    ir_value offsets[] = {in, ir_quad_swizzle(b, in, 0), ir_load(b, base, AT(in))};
    for (unsigned rate = 0; rate < ARRAY_SIZE(offsets); rate++) {
        ir_value words[4];
        ir_gather(b, base, ir_ishr(b, offsets[rate], ir_int(b, 21)), AT(table[MIDDLE]), count,
                  words);
        for (unsigned i = 0; i < count; i++) {
            output(4 * rate + i, words[i]);
            FOR_EACH_LANE (lane) {
                int32_t offset = data.in[rate == 0 ? lane : rate == 1 ? lane / 4 * 4 : 0];
                expected.out[4 * rate + i][lane] =
                    word_at(data.table + MIDDLE + (offset >> 21) + 4 * i);
            }
        }
    }
    run_and_compare();
}

/* Rows 0 to 3 have compact quads. In the others, the second half of the lanes is scattered; and
 * in the last four, only a third of the lanes run. */
static void test_windows(void **state)
{
    enum { STRIDE = 100, START = 200 };
    unsigned count = *(const unsigned *)*state;
    FOR_EACH_LANE (lane) {
        uint32_t *word = &data.in[lane], corner = lane / 4 % 11;
        uint32_t x = corner + *word % (count == 4 ? 3 : 4) - 1,
                 y = corner + (*word >> 8) % (count == 4 ? 3 : 2);
        uint32_t noise = lane < LANES / 2 || *word >> 28 ? 0 : BIT(*word >> 16 & 3);
        expected.in[lane] = *word = x << 24 | y << 16 | noise << 8 | (lane % 3 == 0);
    }
    for (unsigned part = 0; part < 3; part++) {
        ir_value noise = low_bits(ir_ushr(b, in, ir_int(b, 8)), part ? 15 : 0), words[4];
        ir_value x = ir_iadd(b, ir_ishr(b, in, ir_int(b, 24)), low_bits(noise, 1));
        ir_value y = ir_iadd(b, low_bits(ir_ushr(b, in, ir_int(b, 16)), 255), low_bits(noise, 2));
        ir_push_if(b, part == 2 ? is_odd(in) : all);
        ir_gather_window(b, base, ir_iadd(b, ir_int(b, AT(table[START])), low_bits(noise, 12)), x,
                         y, ir_int(b, STRIDE), count, words);
        for (unsigned i = 0; i < count; i++)
            output(4 * part + i, words[i]);
        ir_pop(b);
        FOR_EACH_LANE (lane) {
            int32_t word = data.in[lane], n = part ? word >> 8 & 15 : 0;
            const uint8_t *first = data.table + START + (n & 12) + 4 * ((word >> 24) + (n & 1)) +
                                   STRIDE * ((word >> 16 & 255) + (n & 2));
            for (unsigned i = 0; i < count && (part < 2 || word & 1); i++)
                expected.out[4 * part + i][lane] = word_at(first + i % 2 * 4 + i / 2 * STRIDE);
        }
    }
    run_and_compare();
}

static void test_quad_permute(void **state)
{
    output(0, ir_quad_permute(b, ir_lane_index(b), in));
    FOR_EACH_LANE (lane)
        expected.out[0][lane] = lane / 4 * 4 + data.in[lane] % 4;
    run_and_compare();
}

static void test_lookup(void **state)
{
    output(0, ir_lookup(b, base, AT(table[2]), in));
    FOR_EACH_LANE (lane)
        expected.out[0][lane] = word_at(data.table + 2 + data.in[lane] % 16 * 4);
    run_and_compare();
}

static void test_masked_stores(void **state)
{
    ir_value reversed = ir_isub(b, ir_int(b, LANES - 1), ir_lane_index(b));
    ir_store_lanes(b, base, AT(out[0]), in, is_odd(in));
    ir_scatter(b, base, ir_imul(b, reversed, ir_int(b, 4)), AT(out[1]), in, is_odd(in));
    ir_store_lanes(b, base, AT(out[2]), in, is_odd(ir_load(b, base, AT(one))));
    FOR_EACH_LANE (lane) {
        if (data.in[lane] & 1)
            expected.out[0][lane] = expected.out[1][LANES - 1 - lane] = data.in[lane];
        expected.out[2][lane] = data.in[lane];
    }
    run_and_compare();
}

static void test_quads_share_an_address(void **state)
{
    ir_value quad = ir_quad_index(b);
    ir_value pair = ir_pointer_add(b, base, ir_imul(b, low_bits(quad, ~1u), ir_int(b, 8)));
    ir_store_quad(b, pair, AT(out[0]), in, is_odd(ir_iadd(b, quad, ir_lane_index(b))));
    FOR_EACH_LANE (lane)
        if ((lane / 4 + lane) & 1)
            expected.out[0][lane / 8 * 4 + lane % 4] = data.in[lane];
    run_and_compare();
}

static void test_rows(void **state)
{
    enum { STRIDE_WORDS = 5 };
    ir_value words[] = {in, ir_lane_index(b), ir_int(b, 9), ir_quad_index(b)};
    ir_store_row(b, base, AT(out), 4 * STRIDE_WORDS, words);
    FOR_EACH_LANE (lane)
        memcpy((uint32_t *)expected.out + STRIDE_WORDS * lane,
               (uint32_t[]){data.in[lane], lane, 9, lane / 4}, 4 * sizeof(uint32_t));
    run_and_compare();
}

/* Indices run past the end, and elements that were never stored read as zero. */
static void test_arrays(void **state)
{
    unsigned length = *(const unsigned *)*state;
    ir_value array = ir_variable(b, IR_TYPE_WORD, length), one = ir_load(b, base, AT(one));
    ir_value table = ir_variable(b, IR_TYPE_WORD, length);
    ir_value index = ir_ishr(b, in, ir_int(b, 28));
    ir_store_var(b, array, one, ir_lane_index(b));
    ir_store_var(b, array, low_bits(in, 7), in);
    ir_store_var(b, table, one, ir_int(b, 77));
    output(0, ir_load_var(b, array, index));
    output(1, ir_load_var(b, array, one));
    output(2, ir_load_var(b, table, index));
    FOR_EACH_LANE (lane) {
        uint32_t word = data.in[lane], stored = MIN(word & 7, length - 1);
        uint32_t read = MIN((uint32_t)((int32_t)word >> 28), length - 1);
        expected.out[0][lane] = read == stored ? word : read == 1 ? lane : 0;
        expected.out[1][lane] = stored == 1 ? word : lane;
        expected.out[2][lane] = read == 1 ? 77 : 0;
    }
    run_and_compare();
}

static void test_guarded_load_is_not_hoisted(void **state)
{
    data.pointers[0] = expected.pointers[0] = NULL;
    ir_push_if(b, ir_bnot(b, is_odd(ir_load(b, base, AT(one)))));
    output(0, ir_load(b, ir_load_pointer(b, base, AT(pointers)), 0));
    ir_pop(b);
    ir_value block = ir_push_block(b);
    ir_break_if(b, block, is_odd(ir_load(b, base, AT(one))));
    output(1, ir_load(b, ir_load_pointer(b, base, AT(pointers)), 4));
    ir_pop(b);
    run_and_compare();
}

static void test_divergent_loop(void **state)
{
    ir_value count = ir_variable(b, IR_TYPE_WORD, 1), sum = ir_variable(b, IR_TYPE_WORD, 1);
    ir_value step = ir_ushr(b, in, ir_int(b, 8)), loop = ir_push_loop(b);
    ir_break_if(b, loop, ir_ieq(b, ir_get(b, count), low_bits(in, 15)));
    ir_set(b, sum, ir_iadd(b, ir_get(b, sum), step));
    ir_set(b, count, ir_iadd(b, ir_get(b, count), ir_int(b, 1)));
    ir_pop(b);
    output(0, ir_get(b, sum));
    FOR_EACH_LANE (lane)
        expected.out[0][lane] = (data.in[lane] >> 8) * (data.in[lane] & 15);
    run_and_compare();
}

#define TEST(name) cmocka_unit_test_setup(name, begin)
#define TEST_WITH(name, number)                           \
    {                                                     \
#name " " #number, name, begin, NULL, &(unsigned) \
        {                                                 \
            number                                        \
        }                                                 \
    }

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(test_indices),
        TEST(test_quad_pointers),
        TEST_WITH(test_gathers, 1),
        TEST_WITH(test_gathers, 2),
        TEST_WITH(test_gathers, 4),
        TEST_WITH(test_windows, 1),
        TEST_WITH(test_windows, 4),
        TEST(test_quad_permute),
        TEST(test_lookup),
        TEST(test_masked_stores),
        TEST(test_quads_share_an_address),
        TEST(test_rows),
        TEST_WITH(test_arrays, 5),
        TEST_WITH(test_arrays, 5000),
        TEST(test_guarded_load_is_not_hoisted),
        TEST(test_divergent_loop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
