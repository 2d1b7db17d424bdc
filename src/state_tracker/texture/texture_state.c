/* This subject's rows of the state table, and its hooks. */
#include "core/context.h"
#include "core/state_table.h"
#include "texture/target.h"
#include "texture/texture_buffer.h"
#include "u_array.h"

static void enable_target(struct st_context *ctx, GLenum name, unsigned unit, bool enabled)
{
    struct parsed_target parsed;
    target_parse(ctx, name, TARGETS_ALL, &parsed);
    bool *enables = ctx->texture.enables[unit];
    if (enables[parsed.target] == enabled)
        return;
    enables[parsed.target] = enabled;
    bool any = memchr(enables, true, sizeof ctx->texture.enables[unit]);
    ctx->texture.enabled_units = (ctx->texture.enabled_units & ~BIT(unit)) | (uint32_t)any << unit;
    ctx->dirty |= ST_DIRTY_TEXTURES;
}

static bool get_computed(struct st_context *ctx, GLenum name, unsigned element,
                         struct st_values *out)
{
    GLint value = 0;
    struct st_texture *buffer_texture =
        ctx->texture.units[ctx->active_texture].textures[IR_TARGET_BUFFER];
    GLenum formats[ST_MAX_COMPRESSED];
    switch (name) {
    case GL_ACTIVE_TEXTURE:
        out->values[0] = GL_TEXTURE0 + ctx->active_texture;
        break;
    case GL_TEXTURE_BUFFER_DATA_STORE_BINDING:
        texture_buffer_query(ctx, buffer_texture, name, &value);
        out->values[0] = value;
        break;
    case GL_TEXTURE_BUFFER_FORMAT_ARB:
        out->values[0] = buffer_texture->images[0].shape.internal_format;
        break;
    case GL_NUM_COMPRESSED_TEXTURE_FORMATS:
        out->values[0] = st_list_compressed_formats(ctx, formats);
        break;
    default:
        out->count = st_list_compressed_formats(ctx, formats);
        for (unsigned i = 0; i < out->count; i++)
            out->values[i] = formats[i];
    }
    return true;
}

#define TARGET_ENABLE(name, target)                                             \
    ST_VALUE(name, BOOL, texture.enables[0][target], ST_ARRAY(texture.enables), \
             .flags = ST_STATE_ENABLE | ST_STATE_PER_UNIT, .legacy = true,      \
             .attrib = GL_TEXTURE_BIT, .enable = enable_target)
#define UNIT_BINDING(name, member, ...)                                          \
    ST_VALUE(name, OBJECT, texture.units[0].member, ST_ARRAY(texture.units),     \
             .flags = ST_STATE_PER_UNIT, __VA_ARGS__),                           \
        ST_VALUE(name, OBJECT, texture.units[0].member, ST_ARRAY(texture.units), \
                 .flags = ST_STATE_INDEXED | ST_STATE_INDEX_ONLY,                \
                 .extensions = {ST_ARB_direct_state_access})

static const struct st_state rows[] = {
    TARGET_ENABLE(GL_TEXTURE_1D, IR_TARGET_1D),
    TARGET_ENABLE(GL_TEXTURE_2D, IR_TARGET_2D),
    TARGET_ENABLE(GL_TEXTURE_3D, IR_TARGET_3D),
    TARGET_ENABLE(GL_TEXTURE_CUBE_MAP, IR_TARGET_CUBE),
    TARGET_ENABLE(GL_TEXTURE_RECTANGLE, IR_TARGET_RECT),
    ST_ENABLE(GL_TEXTURE_CUBE_MAP_SEAMLESS, texture.seamless_cube, .dirty = ST_DIRTY_TEXTURES),

    UNIT_BINDING(GL_TEXTURE_BINDING_1D, textures[IR_TARGET_1D]),
    UNIT_BINDING(GL_TEXTURE_BINDING_2D, textures[IR_TARGET_2D], .es = 10),
    UNIT_BINDING(GL_TEXTURE_BINDING_3D, textures[IR_TARGET_3D], .es = 20),
    UNIT_BINDING(GL_TEXTURE_BINDING_CUBE_MAP, textures[IR_TARGET_CUBE], .es = 20),
    UNIT_BINDING(GL_TEXTURE_BINDING_RECTANGLE, textures[IR_TARGET_RECT]),
    UNIT_BINDING(GL_TEXTURE_BINDING_1D_ARRAY, textures[IR_TARGET_1D_ARRAY]),
    UNIT_BINDING(GL_TEXTURE_BINDING_2D_ARRAY, textures[IR_TARGET_2D_ARRAY], .es = 30),
    UNIT_BINDING(GL_TEXTURE_BINDING_BUFFER, textures[IR_TARGET_BUFFER], OFFERS_BUFFER_TEXTURES),
    UNIT_BINDING(GL_TEXTURE_BINDING_CUBE_MAP_ARRAY, textures[IR_TARGET_CUBE_ARRAY],
                 OFFERS_CUBE_ARRAYS),
    UNIT_BINDING(GL_TEXTURE_BINDING_2D_MULTISAMPLE, textures[IR_TARGET_2D_MS], .es = 31),
    UNIT_BINDING(GL_TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY, textures[IR_TARGET_2D_MS_ARRAY],
                 OFFERS_MULTISAMPLE_ARRAYS),
    UNIT_BINDING(GL_SAMPLER_BINDING, sampler, .es = 30),

    ST_COMPUTED(GL_ACTIVE_TEXTURE, ENUM, 1, get_computed, .es = 10),
    ST_COMPUTED(GL_TEXTURE_BUFFER_DATA_STORE_BINDING, UINT, 1, get_computed),
    ST_COMPUTED(GL_TEXTURE_BUFFER_FORMAT_ARB, ENUM, 1, get_computed),
    ST_COMPUTED(GL_NUM_COMPRESSED_TEXTURE_FORMATS, INT, 1, get_computed, .es = 10),
    ST_COMPUTED(GL_COMPRESSED_TEXTURE_FORMATS, ENUM, 0, get_computed, .es = 10),

    ST_CONSTANT(GL_MAX_TEXTURE_SIZE, PIPE_MAX_TEXTURE_SIZE, .es = 10),
    ST_CONSTANT(GL_MAX_CUBE_MAP_TEXTURE_SIZE, PIPE_MAX_TEXTURE_SIZE, .es = 20),
    ST_CONSTANT(GL_MAX_RECTANGLE_TEXTURE_SIZE, PIPE_MAX_TEXTURE_SIZE),
    ST_CONSTANT(GL_MAX_3D_TEXTURE_SIZE, ST_MAX_3D_TEXTURE_SIZE, .es = 20),
    ST_CONSTANT(GL_MAX_ARRAY_TEXTURE_LAYERS, ST_MAX_ARRAY_LAYERS, .es = 30),
    ST_CONSTANT(GL_MAX_TEXTURE_BUFFER_SIZE, ST_MAX_TEXTURE_BUFFER_SIZE, OFFERS_BUFFER_TEXTURES),
    ST_CONSTANT(GL_TEXTURE_BUFFER_OFFSET_ALIGNMENT, ST_TEXTURE_BUFFER_ALIGNMENT, .gl = 43, .es = 32,
                .extensions = {ST_ARB_texture_buffer_range}),
    ST_CONSTANT(GL_MAX_TEXTURE_LOD_BIAS, ST_MAX_TEXTURE_LOD_BIAS, .es = 30),
    ST_CONSTANT(GL_MAX_TEXTURE_MAX_ANISOTROPY, PIPE_MAX_ANISOTROPY, .es = 20),
    ST_CONSTANT(GL_MAX_TEXTURE_UNITS, ST_MAX_TEXTURE_COORDS, .legacy = true),
    ST_CONSTANT(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, ST_MAX_TEXTURE_UNITS, .es = 20),
};

static bool init(struct st_context *ctx)
{
    ctx->texture.offered_targets = targets_offered(ctx);
    FOR_EACH_BIT (target, TARGETS_ALL) {
        struct st_texture *texture = ctx->texture.defaults[target] = texture_create(ctx, 0, target);
        if (!texture)
            return false;
        for (unsigned unit = 0; unit < ST_MAX_TEXTURE_UNITS; unit++)
            ctx->texture.units[unit].textures[target] = st_retain(texture);
    }
    return true;
}

static void destroy(struct st_context *ctx)
{
    struct st_texture_state *state = &ctx->texture;
    FOR_EACH_BIT (target, TARGETS_ALL) {
        for (unsigned unit = 0; unit < ST_MAX_TEXTURE_UNITS; unit++)
            st_release(state->units[unit].textures[target]);
        st_release(state->defaults[target]);
        st_release(state->proxies[target]);
    }
    for (unsigned unit = 0; unit < ST_MAX_TEXTURE_UNITS; unit++)
        st_release(state->units[unit].sampler);
    for (unsigned stage = 0; stage < PIPE_RESOURCE_STAGES; stage++) {
        for (unsigned slot = 0; slot < PIPE_MAX_TEXTURES; slot++)
            pipe_resource_assign(&state->held[stage][slot], NULL);
    }
}

struct saved_binding {
    unsigned unit;
    struct st_texture *texture; /* a reference */
    struct st_texture_params params;
};

struct saved_environment {
    struct st_texture_env env;
    GLfloat lod_bias;
};

/* GL_TEXTURE_BIT: environments, bindings, and the parameters of the textures that are bound. */
struct saved_textures {
    unsigned active_texture, used_units;
    struct st_texture_params defaults[IR_TARGET_COUNT];
    ARRAY_OF(struct saved_binding) named; /* in the order of units, then targets */
    /* Of the used units, and then of one that stands for all the unused. */
    struct saved_environment environments[];
};

static void discard(void *data, bool client)
{
    struct saved_textures *saved = data;
    for (size_t i = 0; i < saved->named.count; i++)
        st_release(saved->named.items[i].texture);
    ARRAY_FREE(&saved->named);
    free(saved);
}

static void *push(struct st_context *ctx, GLbitfield mask, bool client)
{
    unsigned count = MIN(ctx->texture.used_units + 1, ST_MAX_TEXTURE_UNITS);
    struct saved_textures *saved = calloc(1, sizeof *saved + count * sizeof *saved->environments);
    if (!saved)
        return NULL;
    for (unsigned unit = 0; unit < count; unit++) {
        memcpy(&saved->environments[unit].env, &ctx->fixed.env[unit], sizeof *ctx->fixed.env);
        saved->environments[unit].lod_bias = ctx->texture.units[unit].lod_bias;
    }
    saved->active_texture = ctx->active_texture;
    FOR_EACH_BIT (target, TARGETS_ALL)
        saved->defaults[target] = ctx->texture.defaults[target]->params;
    saved->used_units = ctx->texture.used_units;
    for (unsigned unit = 0; unit < saved->used_units; unit++) {
        FOR_EACH_BIT (target, TARGETS_ALL) {
            struct st_texture *texture = ctx->texture.units[unit].textures[target];
            if (!texture->object.name)
                continue;
            if (!ARRAY_PUSH(&saved->named,
                            (struct saved_binding){unit, texture, texture->params})) {
                discard(saved, client);
                return NULL;
            }
            st_retain(texture);
        }
    }
    return saved;
}

static void restore_params(struct st_context *ctx, struct st_texture *texture,
                           const struct st_texture_params *params)
{
    if (memcmp((const char *)&texture->params, (const char *)params, sizeof *params) == 0)
        return;
    pthread_mutex_lock(&texture->lock);
    memcpy(&texture->params, params, sizeof *params);
    texture_changed(ctx, texture, true);
    pthread_mutex_unlock(&texture->lock);
}

/* `binding` is NULL for the default texture, which also stands in for one deleted since. */
static void restore_binding(struct st_context *ctx, unsigned unit, enum ir_texture_target target,
                            const struct saved_binding *binding)
{
    struct st_texture *texture = ctx->texture.defaults[target];
    if (binding &&
        st_names_peek(&ctx->shared->textures, binding->texture->object.name) == binding->texture) {
        texture = binding->texture;
        restore_params(ctx, texture, &binding->params);
    }
    if (binding || ctx->texture.units[unit].textures[target] != texture)
        texture_bind(ctx, unit, st_retain(texture));
}

static void restore_environment(struct st_context *ctx, unsigned unit,
                                const struct saved_environment *saved)
{
    ctx->texture.used_units = MAX(ctx->texture.used_units, unit + 1);
    ST_SET(ctx, texture.units[unit].lod_bias, saved->lod_bias, ST_DIRTY_TEXTURES);
    if (memcmp((const char *)&ctx->fixed.env[unit], (const char *)&saved->env, sizeof saved->env) !=
        0) {
        memcpy(&ctx->fixed.env[unit], &saved->env, sizeof saved->env);
        ctx->dirty |= ST_DIRTY_TEXTURE_ENV;
    }
}

static void restore(struct st_context *ctx, GLbitfield mask, bool client, void *data)
{
    const struct saved_textures *saved = data;
    struct st_texture_state *state = &ctx->texture;
    ctx->active_texture = saved->active_texture;
    FOR_EACH_BIT (target, TARGETS_ALL)
        restore_params(ctx, state->defaults[target], &saved->defaults[target]);
    size_t next = 0;
    for (unsigned unit = 0; unit < MAX(saved->used_units, state->used_units); unit++) {
        restore_environment(ctx, unit, &saved->environments[MIN(unit, saved->used_units)]);
        FOR_EACH_BIT (target, TARGETS_ALL) {
            const struct saved_binding *binding =
                next < saved->named.count ? &saved->named.items[next] : NULL;
            bool named = binding && binding->unit == unit && binding->texture->target == target;
            restore_binding(ctx, unit, target, named ? binding : NULL);
            next += named;
        }
    }
}

const struct st_subject st_texture_subject = {
    ST_ROWS(rows), .init = init,       .destroy = destroy, .attrib = GL_TEXTURE_BIT,
    .push = push,  .restore = restore, .discard = discard,
};
