/* Built without sanitizers, since it runs before they are ready. */
#include "allocator.h"
#include "u_macros.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The sanitizer's function if there is one, or else the C library's. */
#define NEXT(name) (__interceptor_##name ? __interceptor_##name : __libc_##name)
#define DECLARE(type, name, parameters) \
    type __libc_##name parameters;      \
    __attribute__((weak)) type __interceptor_##name parameters

DECLARE(void *, malloc, (size_t size));
DECLARE(void *, calloc, (size_t count, size_t size));
DECLARE(void *, realloc, (void *memory, size_t size));
DECLARE(void *, memalign, (size_t alignment, size_t size));
DECLARE(void, free, (void *memory));
__attribute__((weak)) __typeof__(mmap) __interceptor_mmap;
__attribute__((weak)) __typeof__(munmap) __interceptor_munmap;

static _Thread_local bool is_this_thread;
static _Atomic enum allocating_threads failing_threads;
static atomic_uint first_failure, failure_period, attempts, failures;
static atomic_long live;

void fail_allocations(enum allocating_threads threads, unsigned first, unsigned period)
{
    is_this_thread = true;
    failing_threads = threads;
    failure_period = period;
    attempts = failures = 0;
    first_failure = first;
}

unsigned stop_failing_allocations(void)
{
    first_failure = 0;
    is_this_thread = false;
    return failures;
}

long live_allocations(void)
{
    return __interceptor_malloc ? 0 : live;
}

static bool fails(void)
{
    unsigned first = first_failure, period = failure_period;
    if (!first || failing_threads == (is_this_thread ? OTHER_THREADS : THIS_THREAD))
        return false;
    unsigned attempt = ++attempts;
    if (attempt < first || (period ? (attempt - first) % period : attempt > first))
        return false;
    failures++;
    errno = ENOMEM;
    return true;
}

static void *counted(void *memory)
{
    live += memory != NULL;
    return memory;
}

EXPORT void *malloc(size_t size)
{
    return fails() ? NULL : counted(NEXT(malloc)(size));
}

EXPORT void *calloc(size_t nmemb, size_t size)
{
    return fails() ? NULL : counted(NEXT(calloc)(nmemb, size));
}

EXPORT void *aligned_alloc(size_t alignment, size_t size)
{
    return fails() ? NULL : counted(NEXT(memalign)(alignment, size));
}

EXPORT int posix_memalign(void **memptr, size_t alignment, size_t size)
{
    void *memory = aligned_alloc(alignment, size);
    if (memory)
        *memptr = memory;
    return memory ? 0 : ENOMEM;
}

EXPORT void *realloc(void *ptr, size_t size)
{
    if (!ptr)
        return malloc(size);
    return fails() ? NULL : NEXT(realloc)(ptr, MAX(size, 1));
}

EXPORT void *reallocarray(void *ptr, size_t nmemb, size_t size)
{
    size_t bytes;
    return __builtin_mul_overflow(nmemb, size, &bytes) ? NULL : realloc(ptr, bytes);
}

EXPORT void free(void *ptr)
{
    live -= ptr != NULL;
    NEXT(free)(ptr);
}

EXPORT void *mmap(void *addr, size_t len, int prot, int flags, int fd, off_t offset)
{
    if (fails())
        return MAP_FAILED;
    void *memory = __interceptor_mmap
                       ? __interceptor_mmap(addr, len, prot, flags, fd, offset)
                       : (void *)syscall(SYS_mmap, addr, len, prot, flags, fd, offset);
    live += memory != MAP_FAILED;
    return memory;
}

EXPORT int munmap(void *addr, size_t len)
{
    live--;
    return __interceptor_munmap ? __interceptor_munmap(addr, len)
                                : (int)syscall(SYS_munmap, addr, len);
}
