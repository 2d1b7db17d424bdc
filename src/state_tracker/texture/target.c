#include "texture/target.h"

#include "core/context.h"

#define NAMES(target) GL_TEXTURE_##target, GL_PROXY_TEXTURE_##target

const struct target_info texture_targets[IR_TARGET_COUNT] = {
    [IR_TARGET_1D] = {NAMES(1D), 1, 1, true, PIPE_MAX_TEXTURE_SIZE, .gl = 10},
    [IR_TARGET_2D] = {NAMES(2D), 2, 2, true, PIPE_MAX_TEXTURE_SIZE, .gl = 10, .es = 10},
    [IR_TARGET_3D] = {NAMES(3D), 3, 3, true, ST_MAX_3D_TEXTURE_SIZE, .gl = 10, .es = 20},
    [IR_TARGET_CUBE] = {NAMES(CUBE_MAP), 2, 2, true, PIPE_MAX_TEXTURE_SIZE, .gl = 10, .es = 20},
    [IR_TARGET_RECT] = {NAMES(RECTANGLE), 2, 2, false, PIPE_MAX_TEXTURE_SIZE, .gl = 10},
    [IR_TARGET_1D_ARRAY] = {NAMES(1D_ARRAY), 2, 1, true, PIPE_MAX_TEXTURE_SIZE, .gl = 10},
    [IR_TARGET_2D_ARRAY] = {NAMES(2D_ARRAY), 3, 2, true, PIPE_MAX_TEXTURE_SIZE, .gl = 10, .es = 30},
    [IR_TARGET_CUBE_ARRAY] = {NAMES(CUBE_MAP_ARRAY), 3, 2, true, PIPE_MAX_TEXTURE_SIZE,
                              OFFERS_CUBE_ARRAYS},
    [IR_TARGET_BUFFER] = {GL_TEXTURE_BUFFER, 0, 1, 1, false, ST_MAX_TEXTURE_BUFFER_SIZE,
                          OFFERS_BUFFER_TEXTURES},
    [IR_TARGET_2D_MS] = {NAMES(2D_MULTISAMPLE), 2, 2, false, PIPE_MAX_TEXTURE_SIZE, .gl = 10,
                         .es = 31},
    [IR_TARGET_2D_MS_ARRAY] = {NAMES(2D_MULTISAMPLE_ARRAY), 3, 2, false, PIPE_MAX_TEXTURE_SIZE,
                               OFFERS_MULTISAMPLE_ARRAYS},
};

unsigned targets_offered(const struct st_context *ctx)
{
    unsigned set = 0;
    FOR_EACH_BIT (target, TARGETS_ALL) {
        const struct target_info *info = &texture_targets[target];
        bool offered = st_version_at_least(ctx, info->gl, info->es);
        for (size_t i = 0; i < ARRAY_SIZE(info->extensions); i++)
            offered |= info->extensions[i] && ctx->extensions[info->extensions[i]];
        set |= offered ? BIT(target) : 0;
    }
    return set;
}

enum ir_texture_target st_texture_target(const struct st_texture *texture)
{
    return texture->target;
}

bool st_texture_is_immutable(const struct st_texture *texture)
{
    return texture_is_immutable(texture);
}

unsigned st_texture_max_levels(enum ir_texture_target target)
{
    const struct target_info *info = &texture_targets[target];
    return info->mipmapped ? __builtin_ctz(info->max_size) + 1 : 1;
}

unsigned st_texture_max_layers(enum ir_texture_target target)
{
    const struct target_info *info = &texture_targets[target];
    if (target_counts_layers(target))
        return ST_MAX_ARRAY_LAYERS;
    return target == IR_TARGET_3D ? info->max_size : target == IR_TARGET_CUBE ? 6 : 1;
}

bool target_parse(const struct st_context *ctx, GLenum name, unsigned set,
                  struct parsed_target *out)
{
    *out = (struct parsed_target){0};
    if (set & TARGETS_BY_FACE) {
        if (name == GL_TEXTURE_CUBE_MAP)
            return false;
        if (name - GL_TEXTURE_CUBE_MAP_POSITIVE_X < 6) {
            out->face = name - GL_TEXTURE_CUBE_MAP_POSITIVE_X;
            name = GL_TEXTURE_CUBE_MAP;
        }
    }
    FOR_EACH_BIT (target, set & ctx->texture.offered_targets) {
        const struct target_info *info = &texture_targets[target];
        out->target = target;
        if (name == info->name)
            return true;
        if (name == info->proxy_name && name) {
            out->proxy = true;
            return set & TARGETS_OR_PROXY && !st_is_es(ctx);
        }
    }
    return false;
}

static struct st_texture *find(struct st_context *ctx, GLenum name, unsigned set, unsigned *face)
{
    struct parsed_target parsed;
    if (!target_parse(ctx, name, set, &parsed)) {
        st_error_enum(ctx, "target", name);
        return NULL;
    }
    *face = parsed.face;
    if (!parsed.proxy)
        return ctx->texture.units[ctx->active_texture].textures[parsed.target];

    struct st_texture **proxy = &ctx->texture.proxies[parsed.target];
    if (!*proxy)
        *proxy = texture_create(ctx, 0, parsed.target);
    if (*proxy)
        (*proxy)->proxy = true;
    else
        st_error_memory(ctx);
    return *proxy;
}

struct st_texture *target_find_texture(struct st_context *ctx, GLenum name, unsigned set)
{
    unsigned face;
    return find(ctx, name, set, &face);
}

static struct image_ref find_level(struct st_context *ctx, struct st_texture *texture,
                                   unsigned face, GLint level)
{
    if (!texture)
        return (struct image_ref){NULL};
    unsigned levels = st_texture_max_levels(texture->target);
    if ((unsigned)level < levels)
        return (struct image_ref){texture, face, level};
    st_error(ctx, GL_INVALID_VALUE, "level %d is not from 0 to %u", level, levels - 1);
    return (struct image_ref){NULL};
}

struct image_ref target_find_image(struct st_context *ctx, GLenum name, unsigned set, GLint level)
{
    unsigned face = 0;
    struct st_texture *texture = find(ctx, name, set | TARGETS_BY_FACE, &face);
    return find_level(ctx, texture, face, level);
}

struct st_texture *texture_acquire(struct st_context *ctx, GLuint name, unsigned set,
                                   GLenum missing)
{
    struct st_texture *texture = st_names_acquire(&ctx->shared->textures, name);
    if (texture && target_is_in(texture->target, set))
        return texture;
    if (texture)
        st_error(ctx, GL_INVALID_OPERATION, "texture %u is a %s, which does not suit this command",
                 name, st_enum_name(texture_targets[texture->target].name));
    else
        st_error(ctx, missing, "%u is not a texture", name);
    st_release(texture);
    return NULL;
}

struct image_ref texture_find_level(struct st_context *ctx, struct st_texture *texture, GLint level)
{
    bool cube = texture && texture->target == IR_TARGET_CUBE;
    return find_level(ctx, texture, cube ? ST_ALL_FACES : 0, level);
}
