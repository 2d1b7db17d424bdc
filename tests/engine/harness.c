#include "harness.h"

#include "plugin_loader.h"

#include <ftw.h>

static void compile_now(struct kernel *kernel)
{
    char error[512] = "";
    compile_fn *compile = plugin_load(error, sizeof error);
    assert_string_equal(error, "");
    struct compile_job job = {.kernel = kernel->program, .isa = settings_get()->isa};
    if (compile(&job) != COMPILE_DONE) {
        ir_print(kernel->program, stderr);
        fail_msg("%s", job.error);
    }
    assert_true(kernel_map_code(kernel, &job.code));
    free(job.code.bytes);
}

struct kernel *create_for_both(struct ir_program *program)
{
    struct kernel *kernel = kernel_create(program);
    assert_non_null(kernel);
    kernel->interp = interp_decode(kernel->program);
    assert_non_null(kernel->interp);
    if (HAVE_PLUGIN)
        compile_now(kernel);
    /* Every other function is left to the interpreter. */
    for (uint32_t i = 0; i < kernel->function_count; i++) {
        kernel->functions[i]->state = KERNEL_SETTLED;
        if (HAVE_PLUGIN && i % 2 && !kernel->functions[i]->code)
            compile_now(kernel->functions[i]);
    }
    return kernel;
}

struct kernel *build_for_both(struct ir_builder *b)
{
    return create_for_both(ir_prepare_kernel(ir_finish(b)));
}

void launch_in(enum test_engine engine, const struct kernel *kernel, const struct launch *launch)
{
    enum { GUARD = 64, GARBAGE = 0xa5 };
    size_t size = engine == COMPILED ? kernel->scratch_size : interp_scratch_size(kernel->interp);
    size_t guarded = ALIGN_UP(size + GUARD, GUARD);
    uint8_t *scratch = aligned_alloc(GUARD, guarded);
    memset(scratch, GARBAGE, guarded);
    if (engine == COMPILED)
        assert_true(kernel->code(launch, scratch));
    else
        assert_true(interp_run(kernel->interp, launch, scratch, UINT32_MAX));
    for (size_t i = size; i < guarded; i++)
        assert_int_equal(scratch[i], GARBAGE);
    free(scratch);
}

struct launch launch_for(const struct kernel *kernel, const void *arguments, uint32_t lane_count)
{
    static struct engine_scratch scratch;
    static struct calls calls;
    struct launch launch = launch_of(arguments, lane_count);
    assert_true(calls_begin(&calls, kernel, &scratch));
    launch.calls = &calls.base;
    return launch;
}

void run_in(enum test_engine engine, const struct kernel *kernel, const void *arguments,
            uint32_t lane_count)
{
    struct launch launch = launch_for(kernel, arguments, lane_count);
    launch_in(engine, kernel, &launch);
}

uint32_t next_random(uint32_t *state)
{
    uint32_t x = *state += 0x9e3779b9;
    x = (x ^ x >> 16) * 0x21f0aaad;
    x = (x ^ x >> 15) * 0x735a2d97;
    return x ^ x >> 15;
}

char *make_temporary_folder(void)
{
    char *path = strdup("/tmp/indium-test-XXXXXX");
    assert_non_null(mkdtemp(path));
    return path;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    return remove(path);
}

void remove_folder(char *path)
{
    assert_int_equal(nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
    free(path);
}
