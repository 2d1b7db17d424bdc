/* The worst floating-point mode that a program can call in: every trap on, odd rounding, and
 * denormals flushed. Any inexact arithmetic in it raises SIGFPE, where the CPU has traps. */
#pragma once

#include "u_fpmode.h"

#include <fenv.h>

#ifdef __x86_64__
enum { FPMODE_FLUSH_BITS = 0x8040 };
#else
enum { FPMODE_FLUSH_BITS = 1 << 24 };
#endif

/* Returns the mode, for leave_hostile_fpmode. */
static inline fpmode enter_hostile_fpmode(int rounding, bool traps)
{
    fpmode mode;
    feclearexcept(FE_ALL_EXCEPT);
    fesetround(rounding);
    if (traps)
        feenableexcept(FE_ALL_EXCEPT);
    FPMODE_READ(mode);
    mode |= FPMODE_FLUSH_BITS;
    FPMODE_WRITE(mode);
    return mode;
}

/* False if the mode was no longer `entered`. */
static inline bool leave_hostile_fpmode(fpmode entered)
{
    fpmode mode;
    FPMODE_READ(mode);
    fesetenv(FE_DFL_ENV);
    return !((mode ^ entered) & ~(fpmode)FPMODE_STATUS_BITS);
}
