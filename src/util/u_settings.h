/* The environment variables, read once, and the messages that they ask for: INDIUM_*, and those of
 * Mesa that scripts set. Where both say something, INDIUM_* wins.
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

enum profile_override { PROFILE_AS_ASKED, PROFILE_FORWARD_COMPATIBLE, PROFILE_COMPATIBILITY };
/* The values of vblank_mode. */
enum vblank_mode { VBLANK_NEVER, VBLANK_OFF_AT_FIRST, VBLANK_ON_AT_FIRST, VBLANK_ALWAYS };

struct extension_override {
    const char *name;
    bool enabled;
};

/* What the MESA_*_OVERRIDE variables ask for. Zero leaves a thing as it is. */
struct overrides {
    unsigned gl_version, es_version; /* 10 * major + minor */
    unsigned glsl_version;           /* of desktop GL, as in #version */
    enum profile_override profile;
    const struct extension_override *extensions; /* each name once */
    unsigned extension_count;
};

struct settings {
    enum engine_choice engine;
    enum isa isa;     /* the widest that both the CPU and INDIUM_ISA allow */
    unsigned threads; /* 1 to MAX_THREADS, the caller included */
    bool disk_cache;
    bool any_order; /* shaders that can observe their order do not take turns */
    bool strict;    /* refuse all that the specs refuse */
    enum vblank_mode vblank_mode;
    struct overrides overrides;
    unsigned debug; /* enum debug_flag */
};

const struct settings *settings_get(void);
/* False if the variable was not understood, or another one won. */
bool settings_heed(const char *variable);
const char *isa_name(enum isa isa);

static inline bool debug_enabled(enum debug_flag flag)
{
    return settings_get()->debug & flag;
}

/* Prints "indium: ", the message and a newline to stderr, in one write, if INDIUM_DEBUG holds
 * `flag`. */
void debug_log(enum debug_flag flag, const char *format, ...) PRINTF_LIKE(2, 3);
