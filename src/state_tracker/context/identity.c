/* What a context says about itself: its strings, extensions and flags. Also its hints. */
#include "context/private.h"

#include <stdio.h>
#include <stdlib.h>

static unsigned extension_count(const struct st_context *ctx)
{
    unsigned count = 0;
    for (unsigned cursor = 0; st_next_extension(ctx, &cursor);)
        count++;
    return count;
}

static const char *extension_string(struct st_context *ctx)
{
    if (ctx->core->extension_string)
        return ctx->core->extension_string;
    size_t size = 1;
    const char *name;
    for (unsigned cursor = 0; (name = st_next_extension(ctx, &cursor));)
        size += strlen(name) + 1;
    char *end = ctx->core->extension_string = calloc(size, 1);
    if (!end) {
        st_error_memory(ctx);
        return NULL;
    }
    /* The last name is followed by a space too: programs search for "name ". */
    for (unsigned cursor = 0; (name = st_next_extension(ctx, &cursor));)
        end = stpcpy(stpcpy(end, name), " ");
    return ctx->core->extension_string;
}

static unsigned reported_version(const struct st_context *ctx)
{
    bool held_back =
        ctx->desc.reports_3_1 && st_is_compat(ctx) && !settings_get()->overrides.gl_version;
    return held_back ? 31 : ctx->version;
}

static const char *version_string(struct st_context *ctx)
{
    unsigned version = reported_version(ctx);
    const char *profile = st_is_compat(ctx) ? " (Compatibility Profile)" : " (Core Profile)";
    (void)snprintf(ctx->core->version_string, sizeof ctx->core->version_string,
                   "%s%u.%u%s Indium " INDIUM_VERSION, st_is_es(ctx) ? "OpenGL ES " : "",
                   version / 10, version % 10, version >= 32 && !st_is_es(ctx) ? profile : "");
    return ctx->core->version_string;
}

static const char *shading_language_string(struct st_context *ctx)
{
    if (ctx->version < 20 && !ST_HAS(ctx, ARB_shading_language_100))
        return NULL;
    unsigned version = st_glsl_version(ctx);
    (void)snprintf(ctx->core->glsl_version_string, sizeof ctx->core->glsl_version_string,
                   "%s%u.%02u", st_is_es(ctx) ? "OpenGL ES GLSL ES " : "", version / 100,
                   version % 100);
    return ctx->core->glsl_version_string;
}

static const char *find_string(struct st_context *ctx, GLenum name)
{
    switch (name) {
    case GL_VENDOR:
        return "Indium";
    case GL_RENDERER:
        return ctx->screen->name;
    case GL_VERSION:
        return version_string(ctx);
    case GL_SHADING_LANGUAGE_VERSION:
        return shading_language_string(ctx);
    case GL_EXTENSIONS:
        return ctx->api == ST_API_CORE ? NULL : extension_string(ctx);
    case GL_PROGRAM_ERROR_STRING_ARB:
        if (!ST_HAS(ctx, ARB_vertex_program) && !ST_HAS(ctx, ARB_fragment_program))
            return NULL;
        return st_program_error_string(ctx);
    default:
        return NULL;
    }
}

const GLubyte *gl_GetString(struct st_context *ctx, GLenum name)
{
    unsigned errors = ctx->error_count;
    const char *string = find_string(ctx, name);
    if (!string && ctx->error_count == errors)
        st_error_enum(ctx, "string in this context", name);
    return (const GLubyte *)string;
}

/* What may follow #version (OpenGL 4.3, 22.2). NULL past the last. */
static const char *shading_language_version(const struct st_context *ctx, unsigned index)
{
#define PROFILES(version)                        \
    {version, #version " core"},                 \
    {                                            \
        version, #version " compatibility", true \
    }
    static const struct {
        uint16_t since;
        char text[18];
        bool needs_compatibility;
    } versions[] = {PROFILES(460), PROFILES(450), PROFILES(440), PROFILES(430),
                    PROFILES(420), PROFILES(410), PROFILES(400), PROFILES(330),
                    PROFILES(150), {140, "140"},  {130, "130"},  {120, "120"},
                    {110, "110"},  {110, ""},     {110, "100"},  {110, "300 es"}};
#undef PROFILES
    for (size_t i = 0; i < ARRAY_SIZE(versions); i++)
        if (versions[i].since <= st_glsl_version(ctx) &&
            (st_is_compat(ctx) || !versions[i].needs_compatibility) && !index--)
            return versions[i].text;
    return NULL;
}

static unsigned shading_language_count(const struct st_context *ctx)
{
    unsigned count = 0;
    while (shading_language_version(ctx, count))
        count++;
    return count;
}

const GLubyte *gl_GetStringi(struct st_context *ctx, GLenum name, GLuint index)
{
    if (name == GL_SHADING_LANGUAGE_VERSION && st_version_at_least(ctx, 43, 0)) {
        const char *version = shading_language_version(ctx, index);
        if (!version)
            st_error(ctx, GL_INVALID_VALUE,
                     "index %u is not below GL_NUM_SHADING_LANGUAGE_VERSIONS", index);
        return (const GLubyte *)version;
    }
    if (name != GL_EXTENSIONS) {
        st_error_enum(ctx, "indexed string", name);
        return NULL;
    }
    const char *extension;
    for (unsigned cursor = 0, seen = 0; (extension = st_next_extension(ctx, &cursor));)
        if (seen++ == index)
            return (const GLubyte *)extension;
    st_error(ctx, GL_INVALID_VALUE, "index %u is not below GL_NUM_EXTENSIONS", index);
    return NULL;
}

static GLbitfield context_flags(const struct st_context_desc *desc)
{
    return (desc->forward_compatible ? GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT : 0) |
           (desc->debug ? GL_CONTEXT_FLAG_DEBUG_BIT : 0) |
           (desc->robust_access ? GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT : 0) |
           (desc->no_error ? GL_CONTEXT_FLAG_NO_ERROR_BIT : 0);
}

static unsigned context_property(const struct st_context *ctx, GLenum name)
{
    switch (name) {
    case GL_MAJOR_VERSION:
        return reported_version(ctx) / 10;
    case GL_MINOR_VERSION:
        return reported_version(ctx) % 10;
    case GL_NUM_EXTENSIONS:
        return extension_count(ctx);
    case GL_NUM_SHADING_LANGUAGE_VERSIONS:
        return shading_language_count(ctx);
    case GL_CONTEXT_FLAGS:
        return context_flags(&ctx->desc);
    case GL_CONTEXT_PROFILE_MASK:
        return st_is_compat(ctx) ? GL_CONTEXT_COMPATIBILITY_PROFILE_BIT
                                 : GL_CONTEXT_CORE_PROFILE_BIT;
    case GL_RESET_NOTIFICATION_STRATEGY:
        return ctx->desc.lose_context_on_reset ? GL_LOSE_CONTEXT_ON_RESET
                                               : GL_NO_RESET_NOTIFICATION;
    case GL_CONTEXT_RELEASE_BEHAVIOR:
        return ctx->desc.no_flush_on_release ? GL_NONE : GL_CONTEXT_RELEASE_BEHAVIOR_FLUSH;
    default:
        return ctx->core->attrib_stacks[name == GL_CLIENT_ATTRIB_STACK_DEPTH].depth;
    }
}

static bool get_property(struct st_context *ctx, GLenum name, unsigned element,
                         struct st_values *out)
{
    out->values[0] = context_property(ctx, name);
    return true;
}

#define PROPERTY(name, ...) ST_COMPUTED(name, INT, 1, get_property, __VA_ARGS__)
#define HINT(name, member, ...)                                                          \
    ST_VALUE(name, ENUM, hints.member, .initial = {GL_DONT_CARE}, .attrib = GL_HINT_BIT, \
             __VA_ARGS__)

static const struct st_state rows[] = {
    PROPERTY(GL_MAJOR_VERSION, .gl = 30, .es = 30),
    PROPERTY(GL_MINOR_VERSION, .gl = 30, .es = 30),
    PROPERTY(GL_NUM_EXTENSIONS, .gl = 30, .es = 30),
    PROPERTY(GL_NUM_SHADING_LANGUAGE_VERSIONS, .gl = 43),
    PROPERTY(GL_CONTEXT_FLAGS, .gl = 30),
    PROPERTY(GL_CONTEXT_PROFILE_MASK, .gl = 32),
    PROPERTY(GL_RESET_NOTIFICATION_STRATEGY,
             .extensions = {ST_ARB_robustness, ST_KHR_robustness, ST_EXT_robustness}),
    PROPERTY(GL_CONTEXT_RELEASE_BEHAVIOR, .extensions = {ST_KHR_context_flush_control}),
    ST_VALUE(GL_CONTEXT_ROBUST_ACCESS, BOOL, desc.robust_access,
             .extensions = {ST_KHR_robustness, ST_EXT_robustness}),

    PROPERTY(GL_ATTRIB_STACK_DEPTH, .legacy = true),
    PROPERTY(GL_CLIENT_ATTRIB_STACK_DEPTH, .legacy = true),
    ST_CONSTANT(GL_MAX_ATTRIB_STACK_DEPTH, ST_MAX_ATTRIB_DEPTH, .legacy = true),
    ST_CONSTANT(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, ST_MAX_ATTRIB_DEPTH, .legacy = true),

    HINT(GL_PERSPECTIVE_CORRECTION_HINT, perspective_correction, .legacy = true),
    HINT(GL_POINT_SMOOTH_HINT, point_smooth, .legacy = true),
    HINT(GL_LINE_SMOOTH_HINT, line_smooth),
    HINT(GL_POLYGON_SMOOTH_HINT, polygon_smooth),
    HINT(GL_FOG_HINT, fog, .legacy = true),
    HINT(GL_GENERATE_MIPMAP_HINT, generate_mipmap, .legacy = true, .es = 20),
    HINT(GL_TEXTURE_COMPRESSION_HINT, texture_compression),
    HINT(GL_FRAGMENT_SHADER_DERIVATIVE_HINT, fragment_shader_derivative, .gl = 20, .es = 30,
         .extensions = {ST_ARB_fragment_shader, ST_OES_standard_derivatives}),
};

const struct st_subject st_core_subject = {ST_ROWS(rows)};

void gl_Hint(struct st_context *ctx, GLenum target, GLenum mode)
{
    if (mode != GL_FASTEST && mode != GL_NICEST && mode != GL_DONT_CARE) {
        st_error_enum(ctx, "hint mode", mode);
        return;
    }
    for (const struct st_state *row = rows; row < rows + ARRAY_SIZE(rows); row++) {
        if (row->name == target && row->attrib == GL_HINT_BIT && st_offers_state(ctx, row)) {
            *(GLenum *)st_element_address(ctx, (struct st_state_ref){row}) = mode;
            return;
        }
    }
    st_error_enum(ctx, "hint", target);
}
