/* When kernels are compiled, and what happens when they cannot be. Settings are read once, so each
 * scenario runs in a process of its own: this program again, with the scenario's name. */
#include "harness.h"
#include "process.h"

#include <limits.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LANES = 4096, ROUNDS = 60, PATIENCE_SECONDS = 100 };

static struct engine_scratch scratch;

static struct kernel *make_kernel(uint32_t addend, unsigned rounds)
{
    struct ir_builder *b = ir_begin(IR_STAGE_KERNEL, "squares");
    ir_value x = ir_lane_index(b);
    for (unsigned i = 0; i < rounds; i++)
        x = ir_iadd(b, ir_imul(b, x, x), ir_int(b, addend));
    ir_store_lanes(b, ir_arguments(b), 0, x, ir_bool(b, true));
    return kernel_create(ir_prepare_kernel(ir_finish(b)));
}

static void launch(struct kernel *kernel, uint32_t addend, unsigned rounds)
{
    static uint32_t out[LANES];
    uint32_t x = LANES - 1;
    out[x] = 0;
    assert_true(kernel_launch(kernel, out, LANES, &scratch));
    for (unsigned i = 0; i < rounds; i++)
        x = x * x + addend;
    assert_int_equal(out[LANES - 1], x);
}

static struct kernel *launch_until(enum kernel_state state, uint32_t addend)
{
    struct kernel *kernel = make_kernel(addend, ROUNDS);
    do
        launch(kernel, addend, ROUNDS);
    while (kernel->state < state && engine_can_compile());
    launch(kernel, addend, ROUNDS);
    return kernel;
}

static void short_run(void)
{
    struct kernel *kernel = make_kernel(1, ROUNDS), *same = make_kernel(1, ROUNDS);
    assert_ptr_equal(kernel, same);
    kernel_release(same);
    for (unsigned i = 0; i < 100; i++)
        launch(kernel, 1, ROUNDS);
    assert_true(kernel->state < KERNEL_WANTED);
    assert_false(maps_contain("indium-llvm"));
}

static void compiles(void)
{
    assert_non_null(launch_until(KERNEL_SETTLED, 1)->code);
    assert_int_equal(engine_stats.compiled, 1);
    assert_int_equal(engine_stats.decoded, settings_get()->engine == ENGINE_AUTO);
    assert_true(maps_contain("indium-llvm"));
    assert_false(maps_contain(" rwx"));
}

static void hits_cache(void)
{
    assert_non_null(launch_until(KERNEL_SETTLED, 1)->code);
    assert_false(maps_contain("indium-llvm"));
}

static void interprets(void)
{
    assert_null(launch_until(KERNEL_SETTLED, 1)->code);
    assert_null(launch_until(KERNEL_SETTLED, 2)->code);
}

static void long_kernel(void)
{
    enum { MANY = 15000 };
    struct kernel *kernel = make_kernel(1, MANY);
    launch(kernel, 1, MANY);
    assert_non_null(kernel->code);
}

/* Counts its launches in memory, and then loops as often as its first argument says. */
static struct kernel *make_looping_kernel(void)
{
    struct ir_builder *b = ir_begin(IR_STAGE_KERNEL, "loop");
    ir_value memory = ir_arguments(b), all = ir_bool(b, true), one = ir_int(b, 1);
    ir_store_lanes(b, memory, 4, ir_iadd(b, ir_load_lanes(b, memory, 4), one), all);
    ir_value x = ir_variable(b, IR_TYPE_WORD, 1), i = ir_variable(b, IR_TYPE_WORD, 1);
    ir_value loop = ir_push_loop(b);
    ir_set(b, x, ir_iadd(b, ir_get(b, x), ir_lane_index(b)));
    ir_set(b, i, ir_iadd(b, ir_get(b, i), one));
    ir_break_if(b, loop, ir_ieq(b, ir_get(b, i), ir_load(b, memory, 0)));
    ir_pop(b);
    ir_store_lanes(b, memory, 4, ir_iadd(b, ir_load_lanes(b, memory, 4), ir_get(b, x)), all);
    return kernel_create(ir_prepare_kernel(ir_finish(b)));
}

static struct kernel *launch_loop(uint32_t trips, uint32_t lanes)
{
    static uint32_t memory[1 + LANES];
    struct kernel *kernel = make_looping_kernel();
    memset(memory, 0, sizeof memory);
    memory[0] = trips;
    assert_true(kernel_launch(kernel, memory, lanes, &scratch));
    for (uint32_t lane = 0; lane < lanes; lane++)
        assert_int_equal(memory[1 + lane], 1 + lane * trips);
    return kernel;
}

static void trips_are_work(void)
{
    assert_true(launch_loop(10, LANES)->state < KERNEL_WANTED);
    struct kernel *kernel = launch_loop(30000, LANES);
    assert_true(kernel->state >= KERNEL_WANTED);
    assert_null(kernel->continuations);
}

/* Fills the disk cache, so that the next scenario does not race the compiler. */
static void long_step_is_compiled(void)
{
    launch_loop(20 * 1000 * 1000, 64);
    while (engine_stats.compiled < 2)
        usleep(1000);
}

static void long_step_goes_on_in_code(void)
{
    launch_loop(100 * 1000 * 1000, 64);
    assert_int_equal(engine_stats.cache_hits, 2);
    assert_int_equal(engine_stats.decoded, 1);
}

static void long_step_narrows(void)
{
    launch_loop(4 * 1000 * 1000, 256);
    assert_int_equal(engine_stats.decoded, 2);
}

static void exits_while_compiling(void)
{
    launch_until(KERNEL_WANTED, 1);
    usleep(getpid() % 16 * 1000);
}

static void releases_while_compiling(void)
{
    for (uint32_t addend = 1; addend < 8; addend++)
        kernel_release(launch_until(KERNEL_WANTED, addend));
    assert_non_null(launch_until(KERNEL_SETTLED, 8)->code);
}

static void forks_while_compiling(void)
{
    launch_until(KERNEL_WANTED, 1);
    usleep(1000);
    pid_t child = fork();
    alarm(PATIENCE_SECONDS);
    assert_non_null(launch_until(KERNEL_SETTLED, 1)->code);
    assert_non_null(launch_until(KERNEL_SETTLED, 2)->code);
    if (!child)
        _exit(EXIT_SUCCESS); /* a leak checker would look for the parent's threads */
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

static void no_executable_memory(void)
{
    refuse_executable_memory();
    interprets();
}

/* The headroom is enough for Indium's own allocations, and not for LLVM's. */
static void compiler_runs_out_of_memory(void)
{
    enum { MANY = 9000, HEADROOM = 8 << 20 };
    compiles();
    struct ir_builder *b = ir_begin(IR_STAGE_KERNEL, "long for LLVM");
    ir_value x = ir_lane_index(b);
    for (unsigned i = 0; i < MANY; i++)
        x = ir_irem(b, ir_int(b, 1000), x);
    ir_store_lanes(b, ir_arguments(b), 0, x, ir_bool(b, true));
    struct kernel *kernel = kernel_create(ir_prepare_kernel(ir_finish(b)));
    kernel->interp = interp_decode(kernel->program);
    limit_memory(RLIMIT_DATA, HEADROOM);
    uint32_t out[ENGINE_LANE_MULTIPLE];
    assert_true(kernel_launch(kernel, out, ARRAY_SIZE(out), &scratch));
    assert_int_equal(out[0], 0);
    assert_null(kernel->code);
}

#define SCENARIO(name) \
    {                  \
#name, name    \
    }
static const struct {
    const char *name;
    void (*run)(void);
} scenarios[] = {
    SCENARIO(short_run),
    SCENARIO(compiles),
    SCENARIO(hits_cache),
    SCENARIO(interprets),
    SCENARIO(long_kernel),
    SCENARIO(trips_are_work),
    SCENARIO(long_step_is_compiled),
    SCENARIO(long_step_goes_on_in_code),
    SCENARIO(long_step_narrows),
    SCENARIO(exits_while_compiling),
    SCENARIO(releases_while_compiling),
    SCENARIO(forks_while_compiling),
    SCENARIO(no_executable_memory),
    SCENARIO(compiler_runs_out_of_memory),
};

static char self[PATH_MAX], *folder;

/* Runs a shell command in which $SELF is this program. `message` is the one line that it should
 * print under INDIUM_DEBUG=errors, in part, or NULL for none. */
static void expect(const char *command, const char *message)
{
    char line[512], output[1024] = "";
    snprintf(line, sizeof line, "exec 2>&1; %s", command);
    FILE *pipe = popen(line, "r");
    size_t size = fread(output, 1, sizeof output - 1, pipe);
    bool as_expected =
        message ? strstr(output, message) && strchr(output, '\n') == output + size - 1 : size == 0;
    int status = pclose(pipe);
    if (status != 0 || !as_expected)
        fail_msg("%s: status %d, output: %s", command, status, output);
}

static void test_short_run_never_loads_llvm(void **state)
{
    expect("\"$SELF\" short_run", NULL);
    expect("INDIUM_ENGINE=interp \"$SELF\" interprets", NULL);
}

static void test_warm_cache_never_loads_llvm(void **state)
{
    expect("\"$SELF\" compiles && \"$SELF\" hits_cache", NULL);
    expect("INDIUM_ENGINE=jit \"$SELF\" hits_cache", NULL);
    expect("INDIUM_CACHE=0 INDIUM_ENGINE=jit \"$SELF\" compiles", NULL);
}

static void test_damaged_cache_costs_a_recompile(void **state)
{
    expect("\"$SELF\" compiles && truncate -s 99 \"$XDG_CACHE_HOME\"/indium/*/* && "
           "\"$SELF\" compiles && \"$SELF\" hits_cache",
           NULL);
}

static void test_loops_get_compiled(void **state)
{
    expect("INDIUM_CACHE=0 \"$SELF\" trips_are_work", NULL);
    expect("\"$SELF\" long_step_is_compiled && \"$SELF\" long_step_goes_on_in_code", NULL);
    expect("INDIUM_ENGINE=interp \"$SELF\" long_step_narrows", NULL);
}

static void test_exit_release_and_fork_during_a_compile(void **state)
{
    setenv("INDIUM_CACHE", "0", true);
    for (unsigned i = 0; i < 8; i++)
        expect("\"$SELF\" exits_while_compiling", NULL);
    expect("\"$SELF\" releases_while_compiling", NULL);
    expect("\"$SELF\" forks_while_compiling", NULL);
}

static void test_missing_or_broken_plugin(void **state)
{
    expect("cd \"$XDG_CACHE_HOME\" && cp \"$SELF\" copy && ./copy interprets", "is not beside");
    expect("cd \"$XDG_CACHE_HOME\" && echo junk > libindium-llvm.so && ./copy interprets",
           "libindium-llvm.so");
}

static void test_compiles_that_fail(void **state)
{
    setenv("INDIUM_CACHE", "0", true);
    setenv("INDIUM_ENGINE", "jit", true);
    expect("\"$SELF\" no_executable_memory", "refuses executable memory");
    if (!SANITIZED)
        expect("\"$SELF\" compiler_runs_out_of_memory", "LLVM failed: out of memory");
}

static void test_no_kernel_is_too_long(void **state)
{
    expect("INDIUM_ENGINE=jit \"$SELF\" long_kernel", NULL);
}

static void test_perf_symbols(void **state)
{
    expect("INDIUM_DEBUG=perf \"$SELF\" compiles & wait $! && cat /tmp/perf-$!.map && "
           "rm /tmp/perf-$!.map",
           " squares ");
}

static int begin(void **state)
{
    folder = make_temporary_folder();
    return setenv("XDG_CACHE_HOME", folder, true) || setenv("INDIUM_DEBUG", "errors", true) ||
           setenv("SELF", self, true) || unsetenv("INDIUM_ENGINE") || unsetenv("INDIUM_CACHE");
}

static int end(void **state)
{
    remove_folder(folder);
    return 0;
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, begin, end)

int main(int argc, char **argv)
{
    for (unsigned i = 0; argc > 1 && i < ARRAY_SIZE(scenarios); i++) {
        if (strcmp(argv[1], scenarios[i].name) == 0) {
            setenv("CMOCKA_TEST_ABORT", "1", true); /* or a failure outside a test is silent */
            alarm(PATIENCE_SECONDS);
            scenarios[i].run();
            return 0;
        }
    }
    if (argc > 1 || !realpath(argv[0], self))
        return 1;
    const struct CMUnitTest tests[] = {
        TEST(test_short_run_never_loads_llvm),
        TEST(test_warm_cache_never_loads_llvm),
        TEST(test_damaged_cache_costs_a_recompile),
        TEST(test_loops_get_compiled),
        TEST(test_exit_release_and_fork_during_a_compile),
        TEST(test_missing_or_broken_plugin),
        TEST(test_compiles_that_fail),
        TEST(test_no_kernel_is_too_long),
        TEST(test_perf_symbols),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
