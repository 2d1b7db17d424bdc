/* Random kernels leave the same memory lane by lane as they do in groups, after all passes. */
#include "failing_allocator.h"
#include "random_kernel.h"

enum { KERNELS = 3000 };

static void passes_keep_the_meaning(void **state)
{
    for (uint64_t seed = 0; seed < KERNELS; seed++) {
        struct memory expected;
        random_memory(seed, &expected);
        struct memory actual = expected;

        struct ir_program *plain = random_kernel(seed, RANDOM_VERBATIM);
        struct ir_program *prepared =
            ir_prepare_kernel(random_kernel(seed, seed % 4 ? 0 : RANDOM_VERBATIM));
        for (unsigned lane = 0; lane < LANES; lane++)
            reference_run(plain, &expected, lane, 1);
        unsigned group = seed % 2 ? LANES : 4;
        for (unsigned lane = 0; lane < LANES; lane += group)
            reference_run(prepared, &actual, lane, group);
        if (memcmp(&expected, &actual, sizeof actual) != 0) {
            ir_print(plain, stderr);
            ir_print(prepared, stderr);
            fail_msg("the results differ for seed %u", (unsigned)seed);
        }
        ir_free(plain);
        ir_free(prepared);
    }
}

/* Returns the hash of the prepared kernel, or 0. */
static uint64_t prepare(const void *seed)
{
    struct ir_program *kernel = ir_prepare_kernel(random_kernel(*(const uint64_t *)seed, 0));
    uint64_t hash[2] = {0};
    if (kernel)
        ir_hash(kernel, hash);
    ir_free(kernel);
    return hash[0];
}

static void running_out_of_memory_gives_no_kernel(void **state)
{
    for (uint64_t seed = 0; seed < 20; seed++)
        assert_survives_each_failure(prepare, &seed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(passes_keep_the_meaning),
        cmocka_unit_test(running_out_of_memory_gives_no_kernel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
