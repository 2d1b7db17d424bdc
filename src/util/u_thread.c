#include "u_thread.h"

#include <link.h>
#include <signal.h>
#include <time.h>

enum { FORK_PATIENCE_SECONDS = 5 };

/* The C library takes the whole program's thread-local storage out of each thread's stack. */
static size_t thread_local_size;

static int add_thread_local_size(struct dl_phdr_info *file, size_t size, void *unused)
{
    for (unsigned i = 0; i < file->dlpi_phnum; i++)
        if (file->dlpi_phdr[i].p_type == PT_TLS)
            thread_local_size += file->dlpi_phdr[i].p_memsz + file->dlpi_phdr[i].p_align;
    return 0;
}

/* At load time, because a forked child may find the loader's list locked. */
__attribute__((constructor)) static void measure_thread_local_storage(void)
{
    dl_iterate_phdr(add_thread_local_size, NULL);
}

/* To block a signal that the thread itself causes ends the process, whatever its handler. Sandboxes
 * answer system calls from SIGSYS, and collectors track writes with SIGSEGV. */
static sigset_t asynchronous_signals(void)
{
    static const int synchronous[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};
    sigset_t set;
    sigfillset(&set);
    for (size_t i = 0; i < ARRAY_SIZE(synchronous); i++)
        sigdelset(&set, synchronous[i]);
    return set;
}

bool thread_start(void *(*run)(void *), void *data, size_t stack_size, pthread_t *joinable)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes))
        return false;
    if (!joinable)
        pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    sigset_t blocked = asynchronous_signals(), saved;
    pthread_sigmask(SIG_SETMASK, &blocked, &saved);
    pthread_t detached;
    bool started = !pthread_attr_setstacksize(&attributes, stack_size + thread_local_size) &&
                   !pthread_create(joinable ? joinable : &detached, &attributes, run, data);
    pthread_sigmask(SIG_SETMASK, &saved, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

void thread_join(pthread_t thread)
{
    int cancellable;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellable);
    pthread_join(thread, NULL);
    pthread_setcancelstate(cancellable, NULL);
}

size_t thread_stack_left(void)
{
    pthread_attr_t attributes;
    if (pthread_getattr_np(pthread_self(), &attributes))
        return 0;
    void *lowest = NULL;
    size_t size = 0;
    pthread_attr_getstack(&attributes, &lowest, &size);
    pthread_attr_destroy(&attributes);
    size_t left = (uintptr_t)__builtin_frame_address(0) - (uintptr_t)lowest;
    return left < size ? left : 0;
}

static struct timespec deadline_in(clockid_t clock, unsigned seconds)
{
    struct timespec deadline;
    clock_gettime(clock, &deadline);
    deadline.tv_sec += seconds;
    return deadline;
}

void condition_wait(pthread_cond_t *condition, pthread_mutex_t *lock)
{
    int cancellable;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellable);
    pthread_cond_wait(condition, lock);
    pthread_setcancelstate(cancellable, NULL);
}

bool condition_wait_for(pthread_cond_t *condition, pthread_mutex_t *lock, unsigned seconds)
{
    struct timespec deadline = deadline_in(CLOCK_MONOTONIC, seconds);
    int cancellable;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellable);
    bool woken = !pthread_cond_clockwait(condition, lock, CLOCK_MONOTONIC, &deadline);
    pthread_setcancelstate(cancellable, NULL);
    return woken;
}

bool lock_for_fork(pthread_mutex_t *lock)
{
    struct timespec deadline = deadline_in(CLOCK_REALTIME, FORK_PATIENCE_SECONDS);
    return !pthread_mutex_timedlock(lock, &deadline);
}
