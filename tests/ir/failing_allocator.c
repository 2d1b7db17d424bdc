#include "failing_allocator.h"

#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

static long calls, failing_call = -1, live_blocks;

/* The linker's --wrap sends each function to __wrap_NAME, and __real_NAME to the C library. */
#define WRAP(type, name, parameters, arguments, failure, makes_block) \
    type __real_##name parameters;                                    \
    type __wrap_##name parameters;                                    \
    type __wrap_##name parameters                                     \
    {                                                                 \
        if (calls++ == failing_call)                                  \
            return failure;                                           \
        live_blocks += (makes_block);                                 \
        return __real_##name arguments;                               \
    }

WRAP(void *, malloc, (size_t size), (size), NULL, 1)
WRAP(void *, calloc, (size_t count, size_t size), (count, size), NULL, 1)
WRAP(void *, reallocarray, (void *old, size_t count, size_t size), (old, count, size), NULL, !old)
WRAP(int, posix_memalign, (void **out, size_t unit, size_t size), (out, unit, size), ENOMEM, 1)

void __real_free(void *block);
void __wrap_free(void *block);
void __wrap_free(void *block)
{
    live_blocks -= block != NULL;
    __real_free(block);
}

void assert_survives_each_failure(uint64_t (*work)(const void *data), const void *data)
{
    calls = live_blocks = 0;
    uint64_t expected = work(data);
    long total = calls, failures = 0;
    assert_true(expected != 0);
    for (failing_call = 0; failing_call < total; failing_call++) {
        calls = 0;
        uint64_t digest = work(data);
        failures += !digest;
        assert_true(!digest || digest == expected);
        assert_int_equal(live_blocks, 0);
    }
    failing_call = -1;
    assert_true(failures > 0);
}
