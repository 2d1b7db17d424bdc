/* The INDIUM_* environment variables, read once, and the messages that they ask for.
 * A value that is not understood gives the default, and a message under INDIUM_DEBUG=errors. */
#pragma once

#include "u_macros.h"

enum engine_choice { ENGINE_AUTO, ENGINE_JIT, ENGINE_INTERP };
enum isa { ISA_BASELINE, ISA_AVX2, ISA_AVX512 };
enum debug_flag {
    DEBUG_ERRORS = BIT(0),
    DEBUG_IR = BIT(1),
    DEBUG_STATS = BIT(2),
    DEBUG_HELP = BIT(3),
    DEBUG_PERF = BIT(4),
    DEBUG_NO_OPT = BIT(5),
};

enum { MAX_THREADS = 256 };

struct settings {
    enum engine_choice engine;
    enum isa isa;     /* the widest that both the CPU and INDIUM_ISA allow */
    unsigned threads; /* 1 to MAX_THREADS, the caller included */
    bool disk_cache;
    unsigned debug; /* enum debug_flag */
};

const struct settings *settings_get(void);
const char *isa_name(enum isa isa);

static inline bool debug_enabled(enum debug_flag flag)
{
    return settings_get()->debug & flag;
}

/* Prints "indium: ", the message and a newline to stderr, if INDIUM_DEBUG holds `flag`. */
void debug_log(enum debug_flag flag, const char *format, ...) PRINTF_LIKE(2, 3);
