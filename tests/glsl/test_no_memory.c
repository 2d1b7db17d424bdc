/* The samples, with each allocation failing in turn. */
#include "allocator.h"
#include "samples.h"

/* True unless memory ran out. */
static bool build_or_run_out(const struct test_shader *sample)
{
    struct glsl_shader *shaders[MAX_SHADERS];
    uint32_t count = 0;
    bool complete = true;
    for (; count < MAX_SHADERS && sample[count].text; count++) {
        const char *text = sample[count].text;
        shaders[count] = glsl_compile(&test_options, sample[count].stage, text, strlen(text));
        complete &= shaders[count] != NULL;
    }
    struct glsl_program *program = glsl_link(&(struct glsl_link_options){
        .shaders = (const struct glsl_shader *const *)shaders, .shader_count = count});
    if (program)
        assert_int_equal(program->linked, complete);
    complete &= program != NULL;
    glsl_program_free(program);
    while (count)
        glsl_shader_free(shaders[--count]);
    return complete;
}

static void survives_each_failed_allocation(void **state)
{
    for (unsigned i = 0; i < sample_program_count; i++) {
        unsigned failing = 1;
        for (;; failing++) {
            fail_allocations(THIS_THREAD, failing, 0);
            bool complete = build_or_run_out(sample_programs[i]);
            if (!stop_failing_allocations())
                break;
            assert_false(complete);
        }
        assert_true(failing > 5);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(survives_each_failed_allocation)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
