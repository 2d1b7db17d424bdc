#include "allocator.h"
#include "u_macros.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>

static __thread unsigned failure_period, since_failure;
static atomic_long live;

void fail_allocations(unsigned period)
{
    failure_period = period;
    since_failure = 0;
}

long live_allocations(void)
{
    return live;
}

#ifndef SANITIZED
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *memory);

static bool may_allocate(void)
{
    return !failure_period || ++since_failure % failure_period;
}

static void *count_allocation(void *memory)
{
    live += memory != NULL;
    return memory;
}

EXPORT void *malloc(size_t size)
{
    return may_allocate() ? count_allocation(__libc_malloc(size)) : NULL;
}

EXPORT void *calloc(size_t nmemb, size_t size)
{
    return may_allocate() ? count_allocation(__libc_calloc(nmemb, size)) : NULL;
}

EXPORT void *aligned_alloc(size_t alignment, size_t size)
{
    return may_allocate() ? count_allocation(__libc_memalign(alignment, size)) : NULL;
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
    return may_allocate() ? __libc_realloc(ptr, MAX(size, 1)) : NULL;
}

EXPORT void free(void *ptr)
{
    live -= ptr != NULL;
    __libc_free(ptr);
}
#endif
