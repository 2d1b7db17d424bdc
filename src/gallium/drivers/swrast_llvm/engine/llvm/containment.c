#include "containment.h"

#include <llvm-c/ErrorHandling.h>
#include <setjmp.h>
#include <stdlib.h>

static jmp_buf escape;
static _Thread_local struct compile_job *current_job;

/* Whatever LLVM had allocated is lost, and its state is unknown from here on. */
static void abandon(const char *reason)
{
    if (!current_job)
        return;
    snprintf(current_job->error, sizeof current_job->error, "LLVM failed: %s", reason);
    longjmp(escape, 1);
}

#ifdef PRIVATE_LLVM

/* The linker sends these calls here from the plug-in's own copies of LLVM and libstdc++. */
int __wrap___cxa_atexit(void (*destructor)(void *), void *object, void *module);
void __wrap_abort(void), __real_abort(void);
void out_of_memory(void) __asm__("__wrap__ZN4llvm22report_bad_alloc_errorEPKcb");

void set_new_handler(void (*handler)(void)) __asm__("_ZSt15set_new_handlerPFvvE");

/* Their objects are never destroyed, so exit need not wait for a compile. */
int __wrap___cxa_atexit(void (*destructor)(void *), void *object, void *module)
{
    return 0;
}

void __wrap_abort(void)
{
    abandon("it aborted");
    __real_abort();
}

void out_of_memory(void)
{
    abandon("out of memory");
    __real_abort();
}

static void begin_compile(void)
{
    set_new_handler(out_of_memory);
}

#else

static void begin_compile(void)
{
    /* Its handlers for failed allocations are the whole process's, and not ours to replace. */
    if (!memory_to_spare(MEMORY_TO_COMPILE))
        abandon("out of memory");
}

#endif

enum compile_status run_contained(compile_fn *compile, struct compile_job *job)
{
    volatile enum compile_status status = COMPILE_FATAL;
    current_job = job;
    if (!setjmp(escape)) {
        begin_compile();
        LLVMInstallFatalErrorHandler(abandon);
        status = compile(job);
    }
    LLVMResetFatalErrorHandler();
    current_job = NULL;
    return status;
}
