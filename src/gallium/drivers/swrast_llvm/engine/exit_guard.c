#include "exit_guard.h"

#include "kernel.h"

#include <stdlib.h>

/* What the C library has for C++'s thread_local. exit calls these before any handler. */
int at_thread_exit(void (*run)(void *), void *data,
                   void *in_library) __asm__("__cxa_thread_atexit_impl") __attribute__((weak));

void exit_guard_renew(void)
{
    if (SHARED_LLVM)
        (void)atexit(compiler_stop);
}

static void renew(void *unused)
{
    exit_guard_renew();
}

void exit_guard_this_thread(void)
{
    static _Thread_local bool guarded;
    if (SHARED_LLVM && !guarded && at_thread_exit)
        guarded = at_thread_exit(renew, NULL, &engine_stats) == 0;
}
