/* What the specifications refuse and Indium accepts, because other implementations do and programs
 * therefore ship it. Nothing outside this table is let through.
 *
 * Whoever meets a leniency reports its text: as a warning, or under INDIUM_STRICT=1 as the error
 * that the specification names. */
#pragma once

#include "u_settings.h"

/* X(NAME, where a specification refuses it, what to say) */
#define LENIENCIES(X)                                                                            \
    X(FLOAT_SUFFIX, "GLSL 1.10 and ES 1.00, 4.1.4", "the suffix `f' needs GLSL 1.20 or ES 3.00") \
    X(TEXT_AFTER_DIRECTIVE, "GLSL 3.30, 3.3", "there is text after the directive")               \
    X(UNMATCHED_INPUT, "GLSL 3.30, 4.3.4",                                                       \
      "an input that only dead code reads has no output in the stage before")                    \
    X(UNUSED_SAMPLER_ON_SHARED_UNIT, "OpenGL 3.3, 2.11.5",                                       \
      "a sampler that is never read shares a texture unit with one of another type")

enum leniency {
#define X(name, ...) LENIENCY_##name,
    LENIENCIES(X)
#undef X
        LENIENCY_COUNT
};

/* A sentence without its full stop, which ends by citing the specification. */
static inline const char *leniency_text(enum leniency leniency)
{
    switch (leniency) {
#define X(name, rule, text) \
    case LENIENCY_##name:   \
        return text " (" rule ")";
        LENIENCIES(X)
#undef X
    default:
        return "";
    }
}

static inline bool leniencies_refused(void)
{
    return settings_get()->strict;
}
