/* Kernels and what ir_prepare_kernel must make of them. */
#include "ir_builder_private.h"
#include "ir_eval.h"
#include "ir_loop_budget.h"
#include "ir_passes.h"
#include "reference.h"

#include <math.h>

/* Rows of 16 lanes, after a row of uniform words. */
enum { ROW = 64 };

static ir_value uniform(struct ir_builder *b, int index)
{
    return ir_load(b, ir_arguments(b), 4 * index);
}

static ir_value input(struct ir_builder *b)
{
    return ir_load_lanes(b, ir_arguments(b), ROW);
}

static void output(struct ir_builder *b, ir_value word)
{
    ir_store_lanes(b, ir_arguments(b), ROW, word, ir_bool(b, true));
}

static void increment(struct ir_builder *b, ir_value variable, ir_value amount)
{
    ir_set(b, variable, ir_iadd(b, ir_get(b, variable), amount));
}

static int begin(void **state)
{
    *state = ir_begin(IR_STAGE_KERNEL, "");
    return !*state;
}

static void assert_prepared(struct ir_builder *b, const char *expected)
{
    char text[4096] = "";
    FILE *file = fmemopen(text, sizeof text, "w");
    struct ir_program *kernel = ir_prepare_kernel(ir_finish(b));
    ir_print(kernel, file);
    fclose(file);
    ir_free(kernel);
    assert_string_equal(strchr(text, '\n') + 1, expected);
}

static void inexact_identities_are_not_applied(void **state)
{
    struct ir_builder *b = *state;
    ir_value x = input(b), zero = ir_float(b, 0);
    assert_int_equal(ir_fmul(b, ir_float(b, 1), x), x);
    assert_int_equal(ir_fadd(b, x, ir_float(b, -0.0F)), x);
    assert_int_equal(ir_fdiv(b, x, ir_float(b, 4)), ir_fmul(b, x, ir_float(b, 0.25F)));
    assert_int_equal(builder_op(b, ir_fadd(b, x, zero)), IR_OP_FADD);
    assert_int_equal(builder_op(b, ir_fmul(b, x, zero)), IR_OP_FMUL);
    assert_int_equal(builder_op(b, ir_fsub(b, x, x)), IR_OP_FSUB);
    assert_int_equal(builder_op(b, ir_fdiv(b, x, ir_float(b, 3))), IR_OP_FDIV);
    assert_int_equal(builder_op(b, ir_bnot(b, ir_flt(b, x, zero))), IR_OP_BNOT);
    ir_free(ir_finish(b));
}

static void shuffles_and_addresses_merge(void **state)
{
    struct ir_builder *b = *state;
    ir_value word = ir_load_quad(b, ir_pointer_add(b, ir_arguments(b), ir_int(b, 32)), 16);
    output(b, ir_shuffle_bytes(b, ir_shuffle_bytes(b, word, 0x00800203), 0x80030200));
    assert_prepared(b, "  %1 = uniform arguments\n"
                       "  %2 = load_quad [48] %1\n"
                       "  %3 = shuffle_bytes [0x80008003] %2\n"
                       "  store_lanes [64] %1, %3, true\n");
}

static void loads_do_not_cross_stores(void **state)
{
    struct ir_builder *b = *state;
    ir_value before = input(b);
    assert_int_equal(input(b), before);
    output(b, before);
    assert_int_not_equal(input(b), before);
    ir_free(ir_finish(b));
}

static void constant_loops_and_arrays_dissolve(void **state)
{
    struct ir_builder *b = *state;
    ir_value array = ir_variable(b, IR_TYPE_WORD, 3), i = ir_variable(b, IR_TYPE_WORD, 1);
    ir_value x = input(b), loop = ir_push_loop(b);
    ir_break_if(b, loop, ir_ile(b, ir_int(b, 3), ir_get(b, i)));
    ir_store_var(b, array, ir_get(b, i), ir_iadd(b, x, ir_get(b, i)));
    increment(b, i, ir_int(b, 1));
    ir_pop(b);
    output(b, ir_load_var(b, array, ir_int(b, 7)));
    assert_prepared(b, "  %1 = uniform arguments\n"
                       "  %2 = load_lanes [64] %1\n"
                       "  %3 = iadd %2, 2\n"
                       "  store_lanes [64] %1, %3, true\n");
}

static void small_ifs_become_selects(void **state)
{
    struct ir_builder *b = *state;
    ir_value result = ir_variable(b, IR_TYPE_WORD, 1), x = input(b);
    ir_push_if(b, ir_flt(b, x, ir_float(b, 0.5F)));
    ir_set(b, result, ir_fneg(b, x));
    ir_push_else(b);
    ir_set(b, result, ir_float(b, 2));
    ir_pop(b);
    output(b, ir_get(b, result));
    assert_prepared(b, "  %1 = uniform arguments\n"
                       "  %2 = load_lanes [64] %1\n"
                       "  %3 = flt %2, 0.5f\n"
                       "  %4 = fneg %2\n"
                       "  %5 = select %3, %4, 2f\n"
                       "  store_lanes [64] %1, %5, true\n");
}

static void divergent_stores_are_masked_and_skipped(void **state)
{
    struct ir_builder *b = *state;
    ir_push_if(b, ir_ine(b, input(b), ir_int(b, 0)));
    output(b, uniform(b, 0));
    ir_pop(b);
    assert_prepared(b, "  %1 = uniform arguments\n"
                       "  %2 = load_lanes [64] %1\n"
                       "  %3 = ine %2, 0\n"
                       "  %4 = uniform any %3\n"
                       "  if %4\n"
                       "    %5 = uniform load [0] %1\n"
                       "    store_lanes [64] %1, %5, %3\n"
                       "  end\n");
}

static void the_counter_of_a_divergent_loop_stays_uniform(void **state)
{
    struct ir_builder *b = *state;
    ir_value i = ir_variable(b, IR_TYPE_WORD, 1), sum = ir_variable(b, IR_TYPE_WORD, 1);
    ir_value x = input(b), loop = ir_push_loop(b), word;
    ir_break_if(b, loop, ir_ile(b, x, ir_get(b, i)));
    ir_gather(b, ir_arguments(b), ir_get(b, i), 0, 1, &word);
    increment(b, sum, word);
    increment(b, i, ir_int(b, 4));
    ir_pop(b);
    output(b, ir_get(b, sum));
    assert_prepared(b, "  %1 = uniform variable word[1]\n"
                       "  %2 = variable word[1]\n"
                       "  %3 = uniform arguments\n"
                       "  %4 = load_lanes [64] %3\n"
                       "  %5 = uniform variable word[1]\n"
                       "  %6 = uniform loop_budget\n"
                       "  store_var %5, 0, %6\n"
                       "  %7 = variable bool[1]\n"
                       "  store_var %7, 0, true\n"
                       "  %8 = loop\n"
                       "    %9 = load_var %7, 0\n"
                       "    %10 = uniform load_var %1, 0\n"
                       "    %11 = ilt %10, %4\n"
                       "    %12 = band %9, %11\n"
                       "    store_var %7, 0, %12\n"
                       "    %13 = uniform any %12\n"
                       "    %14 = uniform bnot %13\n"
                       "    break %8, %14\n"
                       "    %15 = uniform pointer_add %3, %10\n"
                       "    %16 = uniform load [0] %15\n"
                       "    %17 = load_var %2, 0\n"
                       "    %18 = iadd %16, %17\n"
                       "    store_var %2, 0, %18, %12\n"
                       "    %19 = uniform iadd %10, 4\n"
                       "    store_var %1, 0, %19\n"
                       "    %20 = uniform load_var %5, 0\n"
                       "    %21 = uniform iadd %20, -4\n"
                       "    store_var %5, 0, %21\n"
                       "    %22 = uniform ilt %21, 0\n"
                       "    abandon %22\n"
                       "  end\n"
                       "  %23 = load_var %2, 0\n"
                       "  store_lanes [64] %3, %23, true\n");
}

static void invariants_leave_a_loop_but_not_an_if(void **state)
{
    struct ir_builder *b = *state;
    ir_value x = input(b), sum = ir_variable(b, IR_TYPE_WORD, 1), loop = ir_push_loop(b);
    ir_break_if(b, loop, ir_ult(b, uniform(b, 0), ir_get(b, sum)));
    increment(b, sum, ir_imul(b, x, uniform(b, 1)));
    ir_push_if(b, ir_ieq(b, ir_get(b, sum), x));
    increment(b, sum, uniform(b, 2));
    ir_pop(b);
    ir_pop(b);
    output(b, ir_get(b, sum));
    struct ir_program *kernel = ir_prepare_kernel(ir_finish(b));
    unsigned loads = 0, products = 0;
    for (const struct ir_instr *instr = kernel->instrs; instr->op != IR_OP_LOOP; instr++) {
        loads += instr->op == IR_OP_LOAD;
        products += instr->op == IR_OP_IMUL;
    }
    assert_int_equal(loads, 2);
    assert_int_equal(products, 1);
    ir_free(kernel);
}

enum { LIGHT_TRIPS = REFERENCE_LOOP_BUDGET / IR_LEAST_TRIP_COST };

/* The outer loop has uniform(0) trips, and the inner one as many as the lane's input says. */
static void each_lane_pays_for_its_own_trips(void **state)
{
    struct ir_builder *b = *state;
    ir_value total = ir_variable(b, IR_TYPE_WORD, 1), rounds = ir_variable(b, IR_TYPE_WORD, 1);
    ir_value outer = ir_push_loop(b), round = ir_get(b, rounds);
    ir_break_if(b, outer, ir_ieq(b, round, uniform(b, 0)));
    increment(b, rounds, ir_int(b, 1));
    ir_push_if(b, ir_ieq(b, ir_iand(b, round, ir_int(b, 1)), ir_lane_index(b)));
    ir_value count = ir_variable(b, IR_TYPE_WORD, 1);
    ir_set(b, count, input(b));
    ir_value inner = ir_push_loop(b);
    ir_break_if(b, inner, ir_ieq(b, ir_get(b, count), ir_int(b, 0)));
    increment(b, count, ir_int(b, -1));
    increment(b, total, ir_int(b, 1));
    ir_pop(b);
    ir_pop(b);
    ir_pop(b);
    output(b, ir_get(b, total));
    struct ir_program *kernel = ir_prepare_kernel(ir_finish(b));
    /* Each of the two lanes has the inner loop to itself twice. */
    enum { MOST = (LIGHT_TRIPS - 4) / 2 };
    uint32_t fits[2][16] = {{4}, {MOST, MOST}}, too_many[2][16] = {{4}, {1, MOST + 1}};
    assert_true(reference_run(kernel, fits, 0, 2));
    assert_int_equal(fits[1][1], 2 * MOST);
    assert_false(reference_run(kernel, too_many, 0, 2));
    assert_false(reference_run(kernel, too_many, 1, 1));
    assert_true(reference_run(kernel, too_many, 0, 1));
    ir_free(kernel);
}

static bool large_loop_finishes(enum ir_op exit_test, uint32_t step, uint32_t trips)
{
    struct ir_builder *b = ir_begin(IR_STAGE_KERNEL, "large loop");
    ir_value x = ir_variable(b, IR_TYPE_WORD, 1), i = ir_variable(b, IR_TYPE_WORD, 1);
    ir_value loop = ir_push_loop(b);
    ir_break_if(b, loop, ir_alu(b, exit_test, uniform(b, 0), ir_get(b, i), IR_NONE));
    for (unsigned n = 0; n < 50; n++)
        ir_set(b, x, ir_iadd(b, ir_imul(b, ir_get(b, x), ir_get(b, x)), ir_get(b, i)));
    increment(b, i, ir_int(b, step));
    ir_pop(b);
    output(b, ir_get(b, x));
    struct ir_program *kernel = ir_prepare_kernel(ir_finish(b));
    uint32_t memory[2][16] = {{trips}};
    bool finished = reference_run(kernel, memory, 0, 1);
    ir_free(kernel);
    return finished;
}

static void only_loops_that_may_be_endless_pay_by_size(void **state)
{
    assert_true(large_loop_finishes(IR_OP_ILE, 1, LIGHT_TRIPS));
    assert_false(large_loop_finishes(IR_OP_ILE, 1, LIGHT_TRIPS + 1));
    assert_true(large_loop_finishes(IR_OP_IEQ, 1, LIGHT_TRIPS / 3));
    assert_false(large_loop_finishes(IR_OP_IEQ, 1, LIGHT_TRIPS));
    assert_false(large_loop_finishes(IR_OP_ILE, -1, 1));
}

static void deep_nesting_needs_no_stack(void **state)
{
    enum { DEPTH = 50000 };
    struct ir_builder *b = *state;
    ir_value x = input(b), depth = ir_variable(b, IR_TYPE_WORD, 1);
    for (int i = 0; i < DEPTH; i++) {
        ir_push_if(b, ir_ilt(b, ir_int(b, i), x));
        increment(b, depth, ir_int(b, 1));
    }
    for (int i = 0; i < DEPTH; i++)
        ir_pop(b);
    output(b, ir_get(b, depth));
    struct ir_program *kernel = ir_prepare_kernel(ir_finish(b));
    uint32_t memory[2][16] = {{0}, {3, DEPTH + 9}};
    reference_run(kernel, memory, 0, 2);
    assert_int_equal(memory[1][0], 3);
    assert_int_equal(memory[1][1], DEPTH);
    ir_free(kernel);
}

static void the_validator_names_the_fault(void **state)
{
    struct ir_builder *b = *state;
    ir_push_if(b, ir_ine(b, input(b), ir_int(b, 0)));
    ir_value hidden = uniform(b, 1);
    ir_pop(b);
    output(b, hidden);
    struct ir_program *kernel = ir_finish(b);
    char message[160];
    assert_false(ir_validate(kernel, message, sizeof message));
    assert_non_null(strstr(message, "(store_lanes): a source is used outside the construct"));
    ir_free(kernel);
}

static void the_hash_follows_the_code_and_not_the_name(void **state)
{
    output(*state, ir_int(*state, 1));
    struct ir_program *kernel = ir_finish(*state), *copy = ir_clone(kernel);
    uint64_t hash[2], other[2];
    ir_hash(kernel, hash);
    strcpy(copy->name, "other");
    ir_hash(copy, other);
    assert_memory_equal(hash, other, sizeof hash);
    copy->instrs[copy->instr_count - 1].imm[0]++;
    ir_hash(copy, other);
    assert_true(hash[0] != other[0] && hash[1] != other[1]);
    ir_free(kernel);
    ir_free(copy);
}

static void evaluation_is_total(void **state)
{
    const uint32_t nan = float_bits(NAN), one = float_bits(1), lowest = 0x80000000;
    const uint32_t cases[][4] = {
        {IR_OP_IDIV, lowest, UINT32_MAX, lowest},
        {IR_OP_IREM, lowest, UINT32_MAX, 0},
        {IR_OP_UDIV, 7, 0, UINT32_MAX},
        {IR_OP_ISHL, 1, 33, 2},
        {IR_OP_F2I, nan, 0, lowest},
        {IR_OP_F2I_ROUND, float_bits(2.5F), 0, 2},
        {IR_OP_FMIN, nan, one, one},
        {IR_OP_FNE, nan, nan, 1},
        {IR_OP_IMUL_ROUND16, 0x8000c000, 0x80004000, 0x8000e000},
        {IR_OP_UADD_SAT8, 0xf001ff80, 0x20020180, 0xff03ffff},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
        assert_int_equal(ir_eval(cases[i][0], cases[i][1], cases[i][2], 0), cases[i][3]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(inexact_identities_are_not_applied, begin),
        cmocka_unit_test_setup(shuffles_and_addresses_merge, begin),
        cmocka_unit_test_setup(loads_do_not_cross_stores, begin),
        cmocka_unit_test_setup(constant_loops_and_arrays_dissolve, begin),
        cmocka_unit_test_setup(small_ifs_become_selects, begin),
        cmocka_unit_test_setup(divergent_stores_are_masked_and_skipped, begin),
        cmocka_unit_test_setup(the_counter_of_a_divergent_loop_stays_uniform, begin),
        cmocka_unit_test_setup(invariants_leave_a_loop_but_not_an_if, begin),
        cmocka_unit_test_setup(each_lane_pays_for_its_own_trips, begin),
        cmocka_unit_test(only_loops_that_may_be_endless_pay_by_size),
        cmocka_unit_test_setup(deep_nesting_needs_no_stack, begin),
        cmocka_unit_test_setup(the_validator_names_the_fault, begin),
        cmocka_unit_test_setup(the_hash_follows_the_code_and_not_the_name, begin),
        cmocka_unit_test(evaluation_is_total),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
