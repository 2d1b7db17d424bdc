#include "language.h"

static const struct {
    char name[48];
    bool desktop;
    uint16_t first_es, last_es;
} extensions[EXTENSION_COUNT] = {
#define X(name, ...) {"GL_" #name, __VA_ARGS__},
    GLSL_EXTENSIONS(X)
#undef X
};

/* As the table of features names them: one more than their enum extension, so that 0 ends a list.
 */
enum {
    NO_EXTENSION,
#define X(name, ...) name,
    GLSL_EXTENSIONS(X)
#undef X
};

static const struct availability {
    uint16_t desktop, es;
    uint8_t extensions[14];
    uint16_t gone_from_core, gone_from_es;
} features[FEATURE_COUNT] = {
#define X(name, ...) {__VA_ARGS__},
    GLSL_FEATURES(X)
#undef X
};

static bool is_gone(const struct language *language, const struct availability *row)
{
    return !language->compatibility &&
           language_at_least(language, row->gone_from_core, row->gone_from_es);
}

void language_update(struct language *language)
{
    for (enum feature feature = 0; feature < FEATURE_COUNT; feature++) {
        const struct availability *row = &features[feature];
        bool has = language_at_least(language, row->desktop, row->es);
        for (const uint8_t *listed = row->extensions; *listed && !has; listed++)
            has = language->enabled[*listed - 1];
        language->features[feature] = has && !is_gone(language, row);
    }
}

enum leniency language_leniency(const struct language *language, enum feature feature)
{
    if (feature == FEATURE_INTEGER_SIGN_FUNCTIONS && language_needs_second_try(language))
        return LENIENCY_COUNT;
    switch (feature) {
#define X(name, where, leniency)                                                \
    case FEATURE_##name:                                                        \
        return language_has(language, FEATURE_##where) && !leniencies_refused() \
                   ? LENIENCY_##leniency                                        \
                   : LENIENCY_COUNT;
        GLSL_TOLERATED_FEATURES(X)
#undef X
    default:
        return LENIENCY_COUNT;
    }
}

static const char *version_name(struct job *job, bool es, unsigned version)
{
    return job_format(job, "GLSL %s%u.%02u", es ? "ES " : "", version / 100, version % 100);
}

const char *language_explain(struct job *job, const struct language *language, enum feature feature)
{
    const struct availability *row = &features[feature];
    const char *current = version_name(job, language->es, language->version);
    if (is_gone(language, row))
        return job_format(job, "%s in %s",
                          language->es ? "is not available" : "needs the compatibility profile",
                          current);

    unsigned first = language->es ? row->es : row->desktop;
    const char *needs = first > language->version ? version_name(job, language->es, first) : NULL;
    for (const uint8_t *listed = row->extensions; *listed; listed++) {
        enum extension extension = *listed - 1;
        if (extension_supported(language, extension)) {
            needs = job_format(job, "%s%s#extension %s", needs ? needs : "", needs ? " or " : "",
                               extension_name(extension));
        }
    }
    return needs ? job_format(job, "needs %s (this is %s)", needs, current)
                 : job_format(job, "is not available in %s", current);
}

const char *extension_name(enum extension extension)
{
    return extensions[extension].name;
}

bool extension_supported(const struct language *language, enum extension extension)
{
    const struct glsl_options *options = language->options;
    bool fits = language->es ? language->version >= extensions[extension].first_es &&
                                   language->version <= extensions[extension].last_es
                             : extensions[extension].desktop;
    return fits &&
           (!options->has_extension ||
            options->has_extension(options->context, extension_name(extension), language->es));
}

const char *stage_name(enum ir_stage stage)
{
    static const char names[GLSL_STAGE_COUNT][24] = {
        [IR_STAGE_VERTEX] = "vertex",
        [IR_STAGE_TESS_CONTROL] = "tessellation control",
        [IR_STAGE_TESS_EVALUATION] = "tessellation evaluation",
        [IR_STAGE_GEOMETRY] = "geometry",
        [IR_STAGE_FRAGMENT] = "fragment",
        [IR_STAGE_COMPUTE] = "compute",
    };
    return names[stage];
}
