/* Which language a shader is written in, and what that language has. Keywords, types, qualifiers
 * and built-ins each name a feature, and one table says where each feature is available. */
#pragma once

#include "availability.h"
#include "job.h"
#include "u_leniency.h"

enum extension {
#define X(name, ...) EXTENSION_##name,
    GLSL_EXTENSIONS(X)
#undef X
        EXTENSION_COUNT
};

enum feature {
#define X(name, ...) FEATURE_##name,
    GLSL_FEATURES(X)
#undef X
        FEATURE_COUNT
};

struct language {
    const struct glsl_options *options; /* only while the shader is being compiled */
    uint16_t version;
    bool es;
    bool compatibility;
    bool second_try; /* the shader is invalid as specified, so a leniency may change its meaning */
    bool enabled[EXTENSION_COUNT];
    bool features[FEATURE_COUNT]; /* follow from the rest: see language_update */
};

enum {
    IN_VERTEX = BIT(IR_STAGE_VERTEX),
    IN_CONTROL = BIT(IR_STAGE_TESS_CONTROL),
    IN_EVALUATION = BIT(IR_STAGE_TESS_EVALUATION),
    IN_GEOMETRY = BIT(IR_STAGE_GEOMETRY),
    IN_FRAGMENT = BIT(IR_STAGE_FRAGMENT),
    IN_COMPUTE = BIT(IR_STAGE_COMPUTE),
    IN_TESSELLATION = IN_CONTROL | IN_EVALUATION,
    IN_ANY_STAGE = BIT(GLSL_STAGE_COUNT) - 1,
};

/* At least the given version of its kind; 0 means that no version will do. */
static inline bool language_at_least(const struct language *language, unsigned desktop, unsigned es)
{
    unsigned needed = language->es ? es : desktop;
    return needed && language->version >= needed;
}

static inline bool language_has(const struct language *language, enum feature feature)
{
    return language->features[feature];
}

/* GLSL 1.20 converts the integer in abs(1), where the tolerated function would keep it. */
static inline bool language_needs_second_try(const struct language *language)
{
    return language_has(language, FEATURE_CONVERSIONS) &&
           !language_has(language, FEATURE_INTEGER_SIGN_FUNCTIONS) && !language->second_try;
}

/* The leniency under which a feature that the language lacks is accepted; else LENIENCY_COUNT. */
enum leniency language_leniency(const struct language *language, enum feature feature);

static inline bool language_accepts(const struct language *language, enum feature feature)
{
    return language_has(language, feature) ||
           language_leniency(language, feature) != LENIENCY_COUNT;
}

/* Call this after changing the version, the profile or the enabled extensions. */
void language_update(struct language *language);
/* Completes "X ...": "needs GLSL 1.30", "is not available in GLSL ES 1.00". */
const char *language_explain(struct job *job, const struct language *language,
                             enum feature feature);
const char *extension_name(enum extension extension);
/* Whether the language has a place for it, and the context has it. */
bool extension_supported(const struct language *language, enum extension extension);
const char *stage_name(enum ir_stage stage);
