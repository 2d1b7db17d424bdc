/* Turns what a unit has bound into what the driver samples. This runs at every draw that follows a
 * bind, so the texture and the sampler each keep their part translated, and it only joins them. */
#include "core/context.h"
#include "texture/storage.h"
#include "texture/texture_buffer.h"

static const struct st_sampler_params *sampler_of(const struct st_texture_unit *unit,
                                                  const struct st_texture *texture)
{
    return unit->sampler ? &unit->sampler->params : &texture->params.sampler;
}

static bool compares(const struct st_settled_texture *derived, const struct pipe_sampler *sampler)
{
    return sampler->compare_enabled && pipe_formats[derived->sampled_format].has_depth;
}

/* The caller holds the lock. */
static bool is_complete(struct st_context *ctx, struct st_texture *texture,
                        const struct pipe_sampler *sampler)
{
    if (!texture_has_levels_for(ctx, texture, sampler))
        return false;
    return !texture->derived.nearest_only || compares(&texture->derived, sampler) ||
           target_is_in(texture->target, TARGETS_MULTISAMPLE) ||
           (sampler->min_filter != PIPE_FILTER_LINEAR &&
            sampler->mag_filter != PIPE_FILTER_LINEAR && sampler->mip_filter != PIPE_FILTER_LINEAR);
}

bool st_texture_fixed_unit(struct st_context *ctx, unsigned unit, struct st_fixed_texture *out)
{
    static const uint8_t by_priority[] = {IR_TARGET_CUBE, IR_TARGET_3D, IR_TARGET_RECT,
                                          IR_TARGET_2D, IR_TARGET_1D};
    if (!(ctx->texture.enabled_units & BIT(unit)))
        return false;
    const uint8_t *target = by_priority;
    while (!ctx->texture.enables[unit][*target])
        target++;

    struct st_texture *texture = ctx->texture.units[unit].textures[*target];
    const struct pipe_sampler *sampler = &sampler_of(&ctx->texture.units[unit], texture)->pipe;
    pthread_mutex_lock(&texture->lock);
    bool complete = is_complete(ctx, texture, sampler);
    if (complete) {
        const struct st_settled_texture *derived = &texture->derived;
        *out = (struct st_fixed_texture){
            .target = *target,
            .shadow = compares(derived, sampler),
            .base_format =
                st_format_is_color(derived->format) ? derived->format->base : derived->depth_mode,
        };
    }
    pthread_mutex_unlock(&texture->lock);
    return complete;
}

/* The border colour has the components and the range of the texture's format. */
static union pipe_color convert_border(enum pipe_format format, const union pipe_color *color)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    union pipe_color result = {0};
    for (unsigned c = 0; c < 4; c++) {
        unsigned channel = info->swizzle[c], first = 0;
        while (info->swizzle[first] != channel)
            first++;
        if (channel == PIPE_SWIZZLE_1)
            result.u[c] = info->integer ? 1 : float_bits(1.0f);
        else if (channel == PIPE_SWIZZLE_0 || (info->has_depth && c))
            result.u[c] = 0;
        else if (info->type == PIPE_CHANNEL_UNORM)
            result.f[c] = CLAMP(color->f[first], 0.0f, 1.0f);
        else if (info->type == PIPE_CHANNEL_SNORM)
            result.f[c] = CLAMP(color->f[first], -1.0f, 1.0f);
        else
            result.u[c] = color->u[first];
    }
    return result;
}

static void describe_images(struct st_context *ctx, const struct st_texture_unit *unit,
                            struct st_texture *texture, struct pipe_texture *out)
{
    const struct st_sampler_params *params = sampler_of(unit, texture);
    /* The copy is what is checked, since another thread may be changing a sampler object. */
    struct pipe_sampler *sampler = memcpy(&out->sampler, &params->pipe, sizeof params->pipe);
    if (!is_complete(ctx, texture, sampler))
        return;
    const struct st_settled_texture *derived = &texture->derived;
    enum pipe_format format = derived->sampled_format;
    store_prepare_reading(texture->chain);
    out->resource = store_resource(texture->chain, derived->format->pipe);
    out->format = params->srgb_decode == GL_DECODE_EXT ? format : pipe_formats[format].linear;
    memcpy(out->swizzle, derived->swizzle, sizeof out->swizzle);
    out->first_level = derived->first_level;
    out->last_level = derived->last_level;
    out->first_layer = derived->first_layer;
    out->layer_count = derived->layer_count;

    float bias = params->lod_bias + unit->lod_bias;
    sampler->lod_bias = CLAMP(bias, -ST_MAX_TEXTURE_LOD_BIAS, ST_MAX_TEXTURE_LOD_BIAS);
    sampler->compare_enabled = compares(derived, sampler);
    sampler->seamless_cube =
        target_is_in(texture->target, TARGETS_CUBE) &&
        (ctx->texture.seamless_cube || params->seamless || st_version_at_least(ctx, 0, 30));
    if (pipe_sampler_reaches_border(sampler))
        sampler->border_color = convert_border(format, &params->border_color);
}

void st_texture_update_slot(struct st_context *ctx, unsigned stage, unsigned slot, unsigned unit,
                            enum ir_texture_target target)
{
    struct st_texture *texture = ctx->texture.units[unit].textures[target];
    struct pipe_texture next;
    memset(&next, 0, sizeof next); /* with the padding, which is compared below */

    pthread_mutex_lock(&texture->lock);
    if (target == IR_TARGET_BUFFER)
        texture_describe_buffer(ctx, texture, &ctx->texture.held[stage][slot], &next);
    else
        describe_images(ctx, &ctx->texture.units[unit], texture, &next);
    if (ctx->texture.held[stage][slot] != next.resource)
        pipe_resource_assign(&ctx->texture.held[stage][slot], next.resource);
    pthread_mutex_unlock(&texture->lock);

    struct pipe_texture *current = &ctx->pipe_state.textures[stage][slot];
    if (memcmp((const char *)current, (const char *)&next, sizeof next) != 0) {
        memcpy(current, &next, sizeof next);
        ctx->pipe_state.dirty |= PIPE_DIRTY_TEXTURES << stage;
    }
}

/* The depth mode GL_ALPHA would leave red at 0, so it acts as GL_INTENSITY here. */
void st_texture_use_scalar_shadow(struct st_context *ctx, unsigned stage, unsigned slot,
                                  unsigned unit, enum ir_texture_target target)
{
    const struct st_texture_params *params = &ctx->texture.units[unit].textures[target]->params;
    if (params->depth_mode != GL_ALPHA || params->swizzle[0] == GL_ZERO ||
        params->swizzle[0] == GL_ONE)
        return;
    ctx->pipe_state.textures[stage][slot].swizzle[0] = PIPE_SWIZZLE_X;
    ctx->pipe_state.dirty |= PIPE_DIRTY_TEXTURES << stage;
}

/* A draw always sees what earlier draws wrote. Like any command, this ends a run of merged draws.
 */
void gl_TextureBarrier(struct st_context *ctx)
{
}
