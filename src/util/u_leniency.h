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
    X(UNMATCHED_INPUT, "GLSL 3.30, 4.3.4", "the input has no output in the stage before")        \
    X(CENTROID_MISMATCH, "GLSL 3.30, 4.3.4", "only one of two stages says `centroid'")           \
    X(VARYING_STRUCTURE_NAME, "GLSL 3.30, 4.2", "two stages give its structure different names") \
    X(UNUSED_UNIFORM_PRECISION, "GLSL ES 1.00, 4.5.3",                                           \
      "a shader that does not use the uniform gives it another precision")                       \
    X(BLOCK_PRECISION, "GLSL ES 3.00, 4.5.3", "shaders give its members different precisions")   \
    X(SEPARABLE_PER_VERTEX, "OpenGL 4.1, 2.11.4", "a separable program does not redeclare it")   \
    X(GEOMETRY_OUTPUT_TOTAL, "OpenGL 3.3, 2.12.4",                                               \
      "the vertices pass GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS")                               \
    X(SAMPLER_TYPES_OF_ONE_TARGET, "OpenGL 3.3, 2.11.5",                                         \
      "samplers of two types read the same texture through one unit")                            \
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
