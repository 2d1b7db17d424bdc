/* Random structured kernels give the same bits in both engines. An argument sets how many. */
#include "harness.h"
#include "ir_math.h"
#include "ir_op_info.h"

enum { LANES = 256 + 32, ROWS = 6, VARIABLES = 8, MAX_VALUES = 1024, MAX_DEPTH = 3 };

static struct {
    uint32_t in[LANES], table[80], out[ROWS + VARIABLES][LANES];
} data;
#define AT(member) ((char *)&data.member - (char *)&data)

static unsigned kernel_count = 40;

struct generator {
    struct ir_builder *b;
    uint32_t random;
    ir_value base, variables[VARIABLES], labels[MAX_DEPTH];
    unsigned depth, label_count;
    enum { NO_CALLS, CALLS, INLINED_CALLS } calls;
    unsigned huge_arms;         /* that are still to come */
    ir_value words[MAX_VALUES]; /* those in scope */
    unsigned word_count;
    ir_value longs[MAX_VALUES];
    unsigned long_count;
};

static unsigned below(struct generator *g, unsigned limit)
{
    return next_random(&g->random) % limit;
}

static void keep(struct generator *g, ir_value word)
{
    if (g->word_count < MAX_VALUES)
        g->words[g->word_count++] = word;
}

/* Half the picks are recent, so that values form chains. */
static ir_value pick_word(struct generator *g)
{
    return g->words[g->word_count - 1 - below(g, below(g, 2) ? 4 : g->word_count)];
}

static void keep_long(struct generator *g, ir_value value)
{
    if (g->long_count < MAX_VALUES)
        g->longs[g->long_count++] = value;
}

static ir_value pick_long(struct generator *g)
{
    if (g->long_count && below(g, 4))
        return g->longs[below(g, g->long_count)];
    ir_value low = pick_word(g);
    return ir_pack64(g->b, low, pick_word(g));
}

static ir_value pick_bits(struct generator *g, uint32_t mask)
{
    return ir_iand(g->b, pick_word(g), ir_int(g->b, mask));
}

static ir_value pick_bool(struct generator *g)
{
    ir_value x = pick_word(g), y = pick_word(g);
    ir_value test = ir_alu(g->b, IR_OP_FEQ + below(g, IR_OP_BAND - IR_OP_FEQ), x, y, IR_NONE);
    return below(g, 4) ? test : ir_alu(g->b, IR_OP_BAND + below(g, 3), test, pick_bool(g), IR_NONE);
}

static ir_value make_arithmetic(struct generator *g)
{
#define X(name, NAME, sources, ...) [IR_OP_##NAME] = sources,
    static const uint8_t source_counts[] = {IR_ALU_OPS(X)};
#undef X
    enum ir_op op = IR_OP_FADD + below(g, IR_OP_FEQ - IR_OP_FADD);
    ir_value x[3] = {0};
    for (unsigned i = 0; i < source_counts[op]; i++)
        x[i] = pick_word(g);
    ir_value result = ir_alu(g->b, op, x[0], x[1], x[2]);
    return op <= IR_OP_FROUND ? ir_canonical_nan(g->b, result) : result;
}

static void make_long_arithmetic(struct generator *g)
{
    enum ir_op op = IR_OP_FADD64 + below(g, IR_OP_SELECT + 1 - IR_OP_FADD64);
    ir_value x[3] = {0};
    for (unsigned i = 0; i < ir_op_infos[op].source_count; i++) {
        char kind = ir_op_infos[op].sources[i];
        x[i] = kind == 'W' ? pick_word(g) : kind == 'B' ? pick_bool(g) : pick_long(g);
    }
    ir_value result = ir_alu(g->b, op, x[0], x[1], x[2]);
    if (op <= IR_OP_FROUND64 || op == IR_OP_F2D || op == IR_OP_D2F)
        result = ir_canonical_nan(g->b, result);
    if (ir_type_of(g->b, result) == IR_TYPE_BOOL)
        result = ir_select(g->b, result, g->words[0], pick_word(g));
    if (ir_type_of(g->b, result) == IR_TYPE_LONG) {
        keep_long(g, result);
        result = below(g, 2) ? ir_high_word(g->b, result) : ir_low_word(g->b, result);
    }
    keep(g, result);
}

/* The offset has quad rate at most, and goes through an operation that scalars can do. */
static ir_value make_pointer(struct generator *g)
{
    ir_value x = ir_quad_swizzle(g->b, pick_word(g), 0x55), quad = ir_quad_index(g->b);
    x = ir_alu(g->b, IR_OP_IADD + below(g, IR_OP_ADD16 - IR_OP_IADD), x, quad, IR_NONE);
    x = ir_select(g->b, ir_ult(g->b, x, quad), quad, x);
    return ir_pointer_add(g->b, g->base, ir_iand(g->b, x, ir_int(g->b, 255)));
}

static ir_value make_load(struct generator *g)
{
    ir_value words[4];
    unsigned count = 1u << below(g, 3);
    if (below(g, 3) == 0)
        return ir_lookup(g->b, g->base, AT(table), pick_word(g));
    ir_gather(g->b, g->base, pick_bits(g, 255), AT(table), count, words);
    keep(g, words[below(g, count)]);
    return words[below(g, count)];
}

static const enum ir_type variable_types[VARIABLES / 2] = {IR_TYPE_WORD, IR_TYPE_WORD, IR_TYPE_BOOL,
                                                           IR_TYPE_LONG};

static void use_variable(struct generator *g, bool store)
{
    unsigned which = below(g, VARIABLES);
    enum ir_type type = variable_types[which / 2];
    ir_value index = below(g, 2) ? pick_bits(g, 3) : ir_int(g->b, below(g, 4));
    if (store) {
        ir_store_var(g->b, g->variables[which], index,
                     type == IR_TYPE_BOOL   ? pick_bool(g)
                     : type == IR_TYPE_LONG ? pick_long(g)
                                            : pick_word(g));
        return;
    }
    ir_value value = ir_load_var(g->b, g->variables[which], index);
    if (type == IR_TYPE_LONG) {
        keep_long(g, value);
        value = ir_ixor(g->b, ir_low_word(g->b, value), ir_high_word(g->b, value));
    }
    keep(g, type == IR_TYPE_BOOL ? ir_select(g->b, value, g->words[0], pick_word(g)) : value);
}

static void make_statements(struct generator *g, unsigned count);

static void make_arm(struct generator *g)
{
    unsigned visible = g->word_count, visible_longs = g->long_count;
    /* Some are long enough to be cut into stages. */
    unsigned most = g->depth++ == 0 && below(g, 2) ? 30 : 8;
    /* And some, with the arms around them, into parts. */
    bool huge = g->huge_arms && g->label_count && below(g, 2);
    g->huge_arms -= huge;
    make_statements(g, huge ? 600 : 2 + below(g, most));
    g->depth--;
    g->word_count = visible;
    g->long_count = visible_longs;
}

static void make_if(struct generator *g)
{
    ir_push_if(g->b, pick_bool(g));
    make_arm(g);
    if (below(g, 2)) {
        ir_push_else(g->b);
        make_arm(g);
    }
    ir_pop(g->b);
}

static void make_loop_or_block(struct generator *g)
{
    ir_value trips = ir_variable(g->b, IR_TYPE_WORD, 1);
    ir_set(g->b, trips, pick_bits(g, 3));
    ir_value label = below(g, 2) ? ir_push_loop(g->b) : ir_push_block(g->b);
    ir_break_if(g->b, label, ir_ieq(g->b, ir_get(g->b, trips), ir_int(g->b, 0)));
    ir_set(g->b, trips, ir_isub(g->b, ir_get(g->b, trips), ir_int(g->b, 1)));
    g->labels[g->label_count++] = label;
    make_arm(g);
    g->label_count--;
    ir_pop(g->b);
}

/* Lanes that are not running hold anything, so only the top level reads across a quad. */
static void make_quad_statement(struct generator *g)
{
    unsigned kind = below(g, 3);
    keep(g, kind == 0   ? ir_quad_swizzle(g->b, pick_word(g), below(g, 256))
            : kind == 1 ? ir_load(g->b, make_pointer(g), AT(table))
                        : ir_load_quad(g->b, make_pointer(g), AT(table)));
}

static void function_body(struct ir_builder *b, unsigned number, ir_value pointer,
                          const ir_value x[2], ir_value results[4])
{
    for (unsigned i = 0; i < 4; i++)
        results[i] =
            ir_iadd(b, ir_imul(b, x[i % 2], ir_load(b, pointer, 4 * (i + number))), x[i / 2]);
}

static void add_functions(struct ir_builder *caller)
{
    for (unsigned number = 0; number < 2; number++) {
        struct ir_builder *b = ir_begin(IR_STAGE_KERNEL, "function");
        ir_value results[4];
        function_body(b, number, ir_pointer_parameter(b),
                      (ir_value[]){ir_parameter(b, 0), ir_parameter(b, 1)}, results);
        ir_return(b, results);
        assert_int_equal(ir_add_function(caller, ir_finish(b)), number);
    }
}

static void make_call(struct generator *g)
{
    ir_value x[IR_MAX_PARAMETERS] = {pick_word(g)}, results[4];
    x[1] = pick_word(g);
    ir_value pointer = ir_pointer_add(g->b, g->base, ir_int(g->b, AT(table[below(g, 8)])));
    if (g->calls == CALLS)
        ir_call(g->b, below(g, 2), pointer, x, results);
    else
        function_body(g->b, below(g, 2), pointer, x, results);
    keep(g, results[below(g, 4)]);
}

static void make_statement(struct generator *g)
{
    unsigned kind = below(g, 20);
    if (kind < 4) {
        use_variable(g, kind < 2);
    } else if (kind == 4) {
        keep(g, make_load(g));
    } else if (kind == 5) {
        ir_value condition = pick_bool(g), x = pick_word(g);
        keep(g, ir_select(g->b, condition, x, pick_word(g)));
    } else if (kind < 8) {
        ir_value word = pick_word(g), mask = pick_bool(g);
        ir_store_lanes(g->b, g->base, AT(out[below(g, ROWS)]), word, mask);
    } else if (kind < 10 && g->depth < MAX_DEPTH) {
        (kind == 8 ? make_if : make_loop_or_block)(g);
    } else if (kind == 10 && g->label_count) {
        ir_value condition = pick_bool(g);
        ir_break_if(g->b, g->labels[below(g, g->label_count)], condition);
    } else if (kind < 13 && g->depth == 0) {
        make_quad_statement(g);
    } else if (kind == 16 && g->calls) {
        make_call(g);
    } else if (kind >= 17) {
        make_long_arithmetic(g);
    } else {
        keep(g, make_arithmetic(g));
    }
}

static void make_statements(struct generator *g, unsigned count)
{
    while (count--)
        make_statement(g);
}

static struct kernel *make_kernel(uint32_t seed, bool inlined)
{
    struct ir_builder *b = ir_begin(IR_STAGE_KERNEL, "random");
    struct generator g = {.b = b,
                          .random = seed * 0x01000193,
                          .base = ir_arguments(b),
                          .huge_arms = seed % 8 ? 0 : 2};
    for (unsigned i = 0; i < VARIABLES; i++)
        g.variables[i] = ir_variable(b, variable_types[i / 2], 1 + i % 2 * 2);
    if (seed % 3 == 1)
        g.calls = inlined ? INLINED_CALLS : CALLS;
    if (g.calls == CALLS)
        add_functions(b);
    keep(&g, ir_load_lanes(b, g.base, AT(in)));
    keep(&g, ir_lane_index(b));
    keep(&g, ir_quad_index(b));
    for (unsigned i = 0; i < 3; i++) {
        keep(&g, ir_load(b, g.base, AT(table[i])));
        keep(&g, below(&g, 2) ? ir_int(b, below(&g, 40)) : ir_float(b, below(&g, 9) * 0.5f - 2));
    }
    make_statements(&g, 30);
    for (unsigned i = 0; i < VARIABLES; i++) {
        use_variable(&g, false);
        ir_store_lanes(b, g.base, AT(out[ROWS + i]), g.words[g.word_count - 1], ir_bool(b, true));
    }
    return build_for_both(b);
}

static uint32_t random_word(uint32_t *random)
{
    uint32_t word = next_random(random);
    return word & 0x100 ? word : float_bits((int32_t)word * 0x1p-28f);
}

/* Interprets each step up to its nth trip of any loop, and has `engine` finish it. */
static void run_and_continue(enum test_engine engine, const struct kernel *kernel, unsigned trips)
{
    struct launch launch = launch_for(kernel, &data, LANES);
    void *scratch = aligned_alloc(64, ALIGN_UP(interp_scratch_size(kernel->interp), 64));
    struct interp_step step;
    interp_begin(&step, kernel->interp, &launch, scratch);
    while (interp_next_step(&step, LANES / 2)) {
        unsigned pauses = 0;
        while (pauses < trips && interp_advance(&step, 1) == INTERP_PAUSED)
            pauses++;
        if (pauses < trips)
            continue;
        struct kernel *rest = create_for_both(interp_continuation(kernel->program, step.loop));
        struct interp_saved_step saved = interp_save_step(&step);
        struct launch remainder = launch_for(rest, &saved, step.first_lane + step.lanes);
        remainder.first_lane = step.first_lane;
        launch_in(engine, rest, &remainder);
        kernel_release(rest);
        launch = launch_for(kernel, &data, LANES);
    }
    free(scratch);
}

static void assert_same_when_inlined(uint32_t seed, const void *expected)
{
    struct kernel *kernel = make_kernel(seed, true);
    memset(data.out, 0, sizeof data.out);
    run_in(INTERPRETED, kernel, &data, LANES);
    assert_memory_equal(data.out, expected, sizeof data.out);
    kernel_release(kernel);
}

static void test_random_kernels(void **state)
{
    static uint32_t interpreted[ROWS + VARIABLES][LANES];
    if (!HAVE_PLUGIN)
        skip();
    for (uint32_t seed = 1; seed <= kernel_count; seed++) {
        uint32_t random = seed;
        for (unsigned i = 0; i < LANES; i++)
            data.in[i] = data.table[i % ARRAY_SIZE(data.table)] = random_word(&random);
        struct kernel *kernel = make_kernel(seed, false);
        FOR_EACH_ENGINE (engine) {
            memcpy(interpreted, data.out, sizeof interpreted);
            memset(data.out, 0, sizeof data.out);
            run_in(engine, kernel, &data, LANES);
        }
        bool same = memcmp(interpreted, data.out, sizeof interpreted) == 0;
        memset(data.out, 0, sizeof data.out);
        run_and_continue(seed % 3 ? COMPILED : INTERPRETED, kernel, 1 + next_random(&random) % 6);
        if (!same || memcmp(interpreted, data.out, sizeof interpreted) != 0) {
            ir_print(kernel->program, stderr);
            fail_msg("%s for seed %u", same ? "a continuation differs" : "the engines differ",
                     seed);
        }
        if (kernel->functions)
            assert_same_when_inlined(seed, interpreted);
        kernel_release(kernel);
    }
}

int main(int argc, char **argv)
{
    if (argc > 1)
        kernel_count = strtoul(argv[1], NULL, 10);
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_random_kernels)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
