/* Barriers and atomics anywhere in a kernel, however its lanes diverge, change nothing that a lane
 * computes by itself. The argument, if any, is the number of kernels. */
#include "engine.h"
#include "failing_allocator.h"
#include "ir_phases.h"
#include "random_kernel.h"

#include <stdlib.h>

static uint64_t kernel_count = 600;

static void cuts_keep_the_meaning(void **state)
{
    struct engine_scratch scratch = {0};
    unsigned cut = 0;
    for (uint64_t seed = 0; seed < kernel_count; seed++) {
        struct memory expected, actual;
        random_memory(seed, &expected);
        expected.launch_memories[1] = &actual;
        actual = expected;
        struct ir_program *plain = random_kernel(seed, RANDOM_CUTS | RANDOM_VERBATIM);
        for (unsigned lane = 0; lane < LANES; lane++)
            reference_run(plain, &expected, lane, 1);
        ir_free(plain);

        struct ir_program *program = random_kernel(seed, RANDOM_CUTS);
        cut += ir_needs_phases(program);
        struct kernel *kernel = kernel_build(program);
        assert_true(kernel_launch(kernel, &actual, LANES, &scratch));
        kernel_release(kernel);
        if (memcmp(&expected, &actual, sizeof actual) != 0)
            fail_msg("the results differ for seed %u; INDIUM_DEBUG=ir shows the phases",
                     (unsigned)seed);
    }
    engine_scratch_free(&scratch);
    assert_true(cut > kernel_count / 2);
}

static uint64_t count_phases(const void *seed)
{
    struct ir_phases phases;
    if (!ir_cut_into_phases(random_kernel(*(const uint64_t *)seed, RANDOM_CUTS), &phases))
        return 0;
    uint64_t count = phases.count;
    ir_phases_free(&phases);
    return count;
}

static void running_out_of_memory_gives_no_phases(void **state)
{
    for (uint64_t seed = 0; seed < 4; seed++)
        assert_survives_each_failure(count_phases, &seed);
}

int main(int argc, char **argv)
{
    if (argc > 1)
        kernel_count = strtoul(argv[1], NULL, 10);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(running_out_of_memory_gives_no_phases),
        cmocka_unit_test(cuts_keep_the_meaning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
