/* What a context offers: its version, its GLSL version and its extensions. They are those of
 * extensions.txt, unless the environment overrides them. */
#include "context/private.h"

enum { FIRST_CORE_VERSION = 31 };

unsigned st_max_version(enum st_api api)
{
    const struct overrides *overrides = &settings_get()->overrides;
    unsigned gl = overrides->gl_version ? overrides->gl_version : mapi_gl_version;
    switch (api) {
    case ST_API_COMPAT:
        return gl;
    case ST_API_CORE:
        return gl >= FIRST_CORE_VERSION || overrides->profile == PROFILE_FORWARD_COMPATIBLE ? gl
                                                                                            : 0;
    case ST_API_ES2:
        return overrides->es_version ? overrides->es_version : mapi_es_version;
    default:
        return 0;
    }
}

void st_override_profile(struct st_context_desc *desc)
{
    enum profile_override profile = settings_get()->overrides.profile;
    if (desc->api >= ST_API_ES1 || profile == PROFILE_AS_ASKED)
        return;
    desc->forward_compatible = profile == PROFILE_FORWARD_COMPATIBLE;
    desc->api = desc->forward_compatible ? ST_API_CORE : ST_API_COMPAT;
}

unsigned st_glsl_version(const struct st_context *ctx)
{
    if (st_is_es(ctx))
        return ctx->version >= 30 ? 10 * ctx->version : 100;
    unsigned override = settings_get()->overrides.glsl_version;
    if (override)
        return override;
    if (ctx->version < 30)
        return 120;
    return ctx->version >= 33 ? 10 * ctx->version : 10 * ctx->version - 170;
}

/* ST_NO_EXTENSION if there is no such row. */
static enum st_extension find_extension(const char *name)
{
    for (unsigned i = ST_NO_EXTENSION + 1; i < ST_EXTENSION_COUNT; i++)
        if (strcmp(mapi_extensions[i].name, name) == 0)
            return i;
    return ST_NO_EXTENSION;
}

static bool is_on(const struct mapi_extension *row, const struct overrides *overrides)
{
    return row->on || (row->gl && row->gl <= overrides->gl_version) ||
           (row->es && row->es <= overrides->es_version);
}

void st_init_extensions(struct st_context *ctx)
{
    const struct overrides *overrides = &settings_get()->overrides;
    unsigned apis = st_is_compat(ctx) ? MAPI_COMPAT : MAPI_CORE;
    if (ctx->api == ST_API_ES1)
        apis = MAPI_ES1;
    else if (st_is_es(ctx))
        apis =
            MAPI_ES2 | (ctx->version >= 30 ? MAPI_ES3 : 0) | (ctx->version >= 31 ? MAPI_ES31 : 0);
    for (unsigned i = 0; i < ST_EXTENSION_COUNT; i++)
        ctx->extensions[i] = is_on(&mapi_extensions[i], overrides);
    for (unsigned i = 0; i < overrides->extension_count; i++)
        ctx->extensions[find_extension(overrides->extensions[i].name)] =
            overrides->extensions[i].enabled;
    for (unsigned i = 0; i < ST_EXTENSION_COUNT; i++)
        ctx->extensions[i] &= (mapi_extensions[i].apis & apis) != 0;
}

const char *st_next_extension(const struct st_context *ctx, unsigned *cursor)
{
    const struct overrides *overrides = &settings_get()->overrides;
    while (*cursor < ST_EXTENSION_COUNT)
        if (ctx->extensions[(*cursor)++])
            return mapi_extensions[*cursor - 1].name;
    while (*cursor < ST_EXTENSION_COUNT + overrides->extension_count) {
        const struct extension_override *added =
            &overrides->extensions[(*cursor)++ - ST_EXTENSION_COUNT];
        if (added->enabled && find_extension(added->name) == ST_NO_EXTENSION)
            return added->name;
    }
    return NULL;
}
