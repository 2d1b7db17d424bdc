/* Indium computes with round-to-nearest, denormals kept and traps off, whatever the caller set.
 * Bracket floating-point work on a caller's thread with these two. */
#pragma once

#include "u_macros.h"

#if defined(__x86_64__)
enum { FPMODE_DEFAULT = 0x1f80, FPMODE_STATUS_BITS = 0x3f };
#define FPMODE_READ(mode) __asm__ volatile("stmxcsr %0" : "=m"(mode)::"memory")
#define FPMODE_WRITE(mode) __asm__ volatile("ldmxcsr %0" ::"m"(mode) : "memory")
typedef uint32_t fpmode;
#elif defined(__aarch64__)
enum { FPMODE_DEFAULT = 0, FPMODE_STATUS_BITS = 0 };
#define FPMODE_READ(mode) __asm__ volatile("mrs %0, fpcr" : "=r"(mode)::"memory")
#define FPMODE_WRITE(mode) __asm__ volatile("msr fpcr, %0" ::"r"(mode) : "memory")
typedef uint64_t fpmode;
#else
#error "Add this architecture's floating-point control register here."
#endif

static inline bool fpmode_is_default(fpmode mode)
{
    return (mode & ~(fpmode)FPMODE_STATUS_BITS) == FPMODE_DEFAULT;
}

/* Returns the mode to pass to fpmode_leave. */
static inline fpmode fpmode_enter(void)
{
    fpmode saved, ours = FPMODE_DEFAULT;
    FPMODE_READ(saved);
    if (UNLIKELY(!fpmode_is_default(saved)))
        FPMODE_WRITE(ours);
    return saved;
}

static inline void fpmode_leave(fpmode saved)
{
    if (UNLIKELY(!fpmode_is_default(saved)))
        FPMODE_WRITE(saved);
}
