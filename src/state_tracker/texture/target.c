#include "texture/target.h"

#include "core/context.h"

#define NAMES(target) GL_TEXTURE_##target, GL_PROXY_TEXTURE_##target

const struct target_info texture_targets[IR_TARGET_COUNT] = {
    [IR_TARGET_1D] = {NAMES(1D), 1, 1, 0, true, PIPE_MAX_TEXTURE_SIZE},
    [IR_TARGET_2D] = {NAMES(2D), 2, 2, 10, true, PIPE_MAX_TEXTURE_SIZE},
    [IR_TARGET_3D] = {NAMES(3D), 3, 3, 20, true, ST_MAX_3D_TEXTURE_SIZE},
    [IR_TARGET_CUBE] = {NAMES(CUBE_MAP), 2, 2, 20, true, PIPE_MAX_TEXTURE_SIZE},
    [IR_TARGET_RECT] = {NAMES(RECTANGLE), 2, 2, 0, false, PIPE_MAX_TEXTURE_SIZE},
    [IR_TARGET_1D_ARRAY] = {NAMES(1D_ARRAY), 2, 1, 0, true, PIPE_MAX_TEXTURE_SIZE},
    [IR_TARGET_2D_ARRAY] = {NAMES(2D_ARRAY), 3, 2, 30, true, PIPE_MAX_TEXTURE_SIZE},
    [IR_TARGET_CUBE_ARRAY] = {NAMES(CUBE_MAP_ARRAY), 3, 2, 32, true, PIPE_MAX_TEXTURE_SIZE},
    [IR_TARGET_BUFFER] = {GL_TEXTURE_BUFFER, 0, 1, 1, 32, false, ST_MAX_TEXTURE_BUFFER_SIZE},
    [IR_TARGET_2D_MS] = {NAMES(2D_MULTISAMPLE), 2, 2, 31, false, PIPE_MAX_TEXTURE_SIZE},
    [IR_TARGET_2D_MS_ARRAY] = {NAMES(2D_MULTISAMPLE_ARRAY), 3, 2, 32, false, PIPE_MAX_TEXTURE_SIZE},
};

enum ir_texture_target st_texture_target(const struct st_texture *texture)
{
    return texture->target;
}

unsigned st_texture_max_levels(enum ir_texture_target target)
{
    const struct target_info *info = &texture_targets[target];
    return info->mipmapped ? __builtin_ctz(info->max_size) + 1 : 1;
}

unsigned st_texture_max_layers(enum ir_texture_target target)
{
    const struct target_info *info = &texture_targets[target];
    if (info->dimensions > info->axes)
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
    FOR_EACH_BIT (target, set & TARGETS_ALL) {
        const struct target_info *info = &texture_targets[target];
        out->target = target;
        if (name == info->name)
            return st_version_at_least(ctx, 10, info->es);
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

bool target_check_level(struct st_context *ctx, enum ir_texture_target target, GLint level)
{
    unsigned levels = st_texture_max_levels(target);
    if ((unsigned)level < levels)
        return true;
    st_error(ctx, GL_INVALID_VALUE, "level %d is not from 0 to %u", level, levels - 1);
    return false;
}

bool target_find_image(struct st_context *ctx, GLenum name, unsigned set, GLint level,
                       struct image_ref *out)
{
    out->texture = find(ctx, name, set | TARGETS_BY_FACE, &out->face);
    out->level = level;
    return out->texture && target_check_level(ctx, out->texture->target, level);
}
