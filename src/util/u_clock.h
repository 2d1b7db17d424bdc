/* The clock for statistics, timer queries and polling. Pictures never depend on it. */
#pragma once

#include <errno.h>
#include <stdint.h>
#include <time.h>

/* Monotonic, in nanoseconds. */
static inline uint64_t clock_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

static inline void sleep_until_ns(uint64_t time)
{
    struct timespec deadline = {(time_t)(time / 1000000000), (long)(time % 1000000000)};
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, NULL) == EINTR)
        continue;
}
