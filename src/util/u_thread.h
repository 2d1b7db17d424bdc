/* Threads and locks that behave inside someone else's process.
 *
 * Indium's threads get no signal but those that they cause, and end when they have been idle for a
 * while, so they keep no process alive. No wait here is a cancellation point: a cancelled thread
 * would leave with Indium's locks held. */
#pragma once

#include "u_macros.h"

#include <pthread.h>

enum { THREAD_IDLE_SECONDS = 2 };

/* Starts a thread that has `stack_size` bytes of stack for its own use. It is detached if
 * `joinable` is NULL. False if the system refuses. */
bool thread_start(void *(*run)(void *), void *data, size_t stack_size, pthread_t *joinable);
void thread_join(pthread_t thread);
/* The bytes of stack below the caller's frame; 0 if that is not known, as in a coroutine. */
size_t thread_stack_left(void);

void condition_wait(pthread_cond_t *condition, pthread_mutex_t *lock);
/* False if the time ran out. */
bool condition_wait_for(pthread_cond_t *condition, pthread_mutex_t *lock, unsigned seconds);

/* Gives up after a few seconds, since the holder may be the forking thread, or wait for it. */
bool lock_for_fork(pthread_mutex_t *lock);

/* At file scope: a forked child finds the static `lock` free, and what it guards whole. A lock that
 * is taken while another is held has the greater `depth`. */
#define HOLD_ACROSS_FORK(lock, depth)                                                 \
    static _Thread_local bool lock##_held_for_fork;                                   \
    static void lock##_before_fork(void)                                              \
    {                                                                                 \
        lock##_held_for_fork = lock_for_fork(&(lock));                                \
    }                                                                                 \
    static void lock##_in_parent(void)                                                \
    {                                                                                 \
        if (lock##_held_for_fork)                                                     \
            pthread_mutex_unlock(&(lock));                                            \
    }                                                                                 \
    static void lock##_in_child(void)                                                 \
    {                                                                                 \
        lock##_in_parent();                                                           \
        pthread_mutex_init(&(lock), NULL);                                            \
    }                                                                                 \
    __attribute__((constructor(1000 - (depth)))) static void lock##_watch_forks(void) \
    {                                                                                 \
        pthread_atfork(lock##_before_fork, lock##_in_parent, lock##_in_child);        \
    }                                                                                 \
    _Static_assert((depth) >= 0, "handlers run in the reverse order of their registration")
