/* The clock for statistics, timer queries and polling. Pictures never depend on it. */
#pragma once

#include <stdint.h>
#include <time.h>

/* Monotonic, in nanoseconds. */
static inline uint64_t clock_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}
