/* #version and #extension, and the macros that follow from them. */
#include "preprocessor.h"

static const uint16_t desktop_versions[] = {110, 120, 130, 140, 150, 330, 400,
                                            410, 420, 430, 440, 450, 460};
static const uint16_t es_versions[] = {100, 300, 310, 320};

static bool is_listed(const uint16_t *versions, size_t count, uint64_t version, unsigned highest)
{
    for (size_t i = 0; i < count; i++) {
        if (versions[i] == version)
            return version <= highest;
    }
    return false;
}

static const char *list_versions(struct job *job, const char *list, const uint16_t *versions,
                                 size_t count, unsigned highest, const char *suffix)
{
    for (size_t i = 0; i < count && versions[i] <= highest; i++) {
        list = job_format(job, "%s%s%u%s", list, *list ? ", " : "", versions[i],
                          versions[i] == 100 ? "" : suffix);
    }
    return list;
}

static void check_supported(struct preprocessor *pp, uint32_t location, uint64_t version, bool es)
{
    const struct glsl_options *options = pp->options;
    if (es ? is_listed(es_versions, ARRAY_SIZE(es_versions), version, options->max_es_version)
           : is_listed(desktop_versions, ARRAY_SIZE(desktop_versions), version,
                       options->max_version))
        return;
    const char *list = list_versions(pp->job, "", desktop_versions, ARRAY_SIZE(desktop_versions),
                                     options->max_version, "");
    list = list_versions(pp->job, list, es_versions, ARRAY_SIZE(es_versions),
                         options->max_es_version, " es");
    source_fatal(pp->source, location, "version %u%s is not supported; this context has %s",
                 (unsigned)version, es && version != 100 ? " es" : "", list);
}

/* EXTENSION_COUNT unless the shader can have one of that name. */
static enum extension find_extension(const struct preprocessor *pp, const char *name)
{
    enum extension extension = 0;
    while (extension < EXTENSION_COUNT && strcmp(extension_name(extension), name) != 0)
        extension++;
    return extension < EXTENSION_COUNT && extension_supported(pp->language, extension)
               ? extension
               : EXTENSION_COUNT;
}

/* Most shaders name few of the extensions' macros, so each is defined when it is first seen. */
static void define_if_extension(struct lexer *lexer, const struct name *name)
{
    struct preprocessor *pp = CONTAINER_OF(lexer, struct preprocessor, lexer);
    if (find_extension(pp, name->text) != EXTENSION_COUNT)
        pp_predefine(pp, name->text, MACRO_OBJECT, 1);
}

static void set_language(struct preprocessor *pp, unsigned version, bool es, bool compatibility)
{
    struct language *language = pp->language;
    *language = (struct language){pp->options, version, es, .second_try = language->second_try};
    language->compatibility =
        compatibility || (!es && version < 140) || (version == 140 && pp->options->compatibility);
    /* Rectangle textures are older than #extension, so shaders use them without it. */
    language->enabled[EXTENSION_ARB_texture_rectangle] = !es;
    language_update(language);

    pp_predefine(pp, "__LINE__", MACRO_LINE, 0);
    pp_predefine(pp, "__FILE__", MACRO_FILE, 0);
    pp_predefine(pp, "__VERSION__", MACRO_OBJECT, version);
    if (es)
        pp_predefine(pp, "GL_ES", MACRO_OBJECT, 1);
    if (language_at_least(language, 130, 100))
        pp_predefine(pp, "GL_FRAGMENT_PRECISION_HIGH", MACRO_OBJECT, 1);
    if (language_at_least(language, 150, 0))
        pp_predefine(pp, "GL_core_profile", MACRO_OBJECT, 1);
    if (compatibility)
        pp_predefine(pp, "GL_compatibility_profile", MACRO_OBJECT, 1);
    pp->lexer.on_new_gl_name = define_if_extension;
}

void pp_default_version(struct preprocessor *pp, uint32_t location)
{
    if (pp->language->version)
        return;
    bool es = !pp->options->max_version;
    set_language(pp, es ? 100 : 110, es, false);
}

void pp_version(struct preprocessor *pp, uint32_t location)
{
    if (pp->language->version)
        source_fatal(pp->source, location, "#version must come before everything but comments");
    const struct token *words = pp->line.items;
    struct number number = {NUMBER_INVALID};
    if (pp->line.count && words[0].kind == TOKEN_NUMBER)
        number = number_parse(pp->job, &words[0]);
    if (number.kind != NUMBER_INT || !number.decimal)
        source_fatal(pp->source, location, "#version needs a number, such as 330");

    bool es = number.value == 100, compatibility = false;
    if (pp->line.count > 1) {
        const struct token *profile = &words[1];
        es = token_is(profile, "es");
        compatibility = token_is(profile, "compatibility");
        if (!es && !compatibility && !token_is(profile, "core"))
            source_fatal(pp->source, profile->location,
                         "expected `core', `compatibility' or `es', found %s",
                         token_describe(pp->job, profile));
        if (number.value < 150)
            source_fatal(pp->source, profile->location, "versions before 150 have no profile");
        if (compatibility && !pp->options->compatibility)
            source_fatal(pp->source, profile->location,
                         "this context does not have the compatibility profile");
    }
    check_supported(pp, words[0].location, number.value, es);
    pp_expect_line_end(pp, 2);
    set_language(pp, number.value, es, compatibility);
    if (es && number.value >= 300 && location > strspn(pp->source->text, " \t#"))
        source_lenient(pp->source, location, LENIENCY_LATE_VERSION);
}

static void switch_extensions(struct preprocessor *pp, enum extension named, bool all, bool on)
{
    struct language *language = pp->language;
    for (enum extension extension = 0; extension < EXTENSION_COUNT; extension++) {
        if (all ? extension_supported(pp->language, extension) : extension == named)
            language->enabled[extension] = on;
    }
    language->compatibility |= on && named == EXTENSION_ARB_compatibility;
    language_update(language);
}

void pp_extension(struct preprocessor *pp, uint32_t location)
{
    const struct token *words = pp->line.items;
    if (pp->line.count < 3 || !words[0].name || words[1].kind != ':') {
        source_error(pp->source, location, "expected `#extension NAME : BEHAVIOR'");
        return;
    }
    pp_expect_line_end(pp, 3);
    bool require = token_is(&words[2], "require"), disable = token_is(&words[2], "disable");
    bool enable = require || token_is(&words[2], "enable");
    bool all = token_is(&words[0], "all");
    enum extension named = find_extension(pp, words[0].name->text);

    if (!enable && !disable && !token_is(&words[2], "warn"))
        source_error(pp->source, words[2].location,
                     "expected `require', `enable', `warn' or `disable'");
    else if (all && enable)
        source_error(pp->source, words[2].location, "`all' takes only `warn' or `disable'");
    else if (pp->seen_code && pp->language->es)
        source_error(pp->source, location, "#extension must come before the shader's code");
    else if (named == EXTENSION_COUNT && !all)
        (require ? source_error : source_warning)(
            pp->source, words[0].location, "extension `%s' is not supported", words[0].name->text);
    if (pp->seen_code && !pp->language->es)
        source_lenient(pp->source, location, LENIENCY_LATE_EXTENSION);
    switch_extensions(pp, named, all, !disable);
}
