/* Turns the caller's textures into what kernels read. */
#include "hazards.h"
#include "storage.h"

/* Filters read whole words, and pairs of them. */
static const uint8_t zeros[64];

static bool hold_texture(struct context *context, const struct pipe_texture *texture,
                         enum ir_stage stage, struct texture_binding *bound)
{
    struct pipe_resource *resource = texture->resource;
    uint32_t bound_by = PIPE_DIRTY_TEXTURES << stage;
    if (stage != IR_STAGE_FRAGMENT)
        return hazard_hold(context, resource, READ_BY_GEOMETRY, bound_by);
    struct tile_reader reader = {.pointer = &bound->data, .begin = bound->data};
    if (resource->desc.format)
        resource_readable_bytes(resource, &reader.begin, &reader.end);
    else
        reader.end =
            reader.begin + (size_t)bound->size[0] * pipe_formats[texture->format].block_bytes;
    return bound->data == zeros || hazard_hold_movably(context, resource, reader, bound_by);
}

static void pack_border(const struct pipe_texture *texture, uint32_t words[4])
{
    const struct pipe_format_info *info = &pipe_formats[texture->format];
    const union pipe_color *color = &texture->sampler.border_color;
    if (info->has_depth) {
        float scale = depth_scale(texture->format);
        words[0] = scale != 0 ? (uint32_t)__builtin_rintf(CLAMP(color->f[0], 0.0f, 1.0f) * scale)
                              : color->u[0];
    } else if (info->has_stencil) {
        words[0] = color->u[0];
    } else {
        pipe_format_pack(texture->format, color, words, 1);
    }
}

static void bind_buffer_texture(const struct pipe_texture *texture, struct texture_binding *out)
{
    static const struct level_table no_offsets;
    size_t size =
        MIN(texture->buffer_size, resource_bytes_from(texture->resource, texture->buffer_offset));
    *out = (struct texture_binding){
        .data = size ? texture->resource->data + texture->buffer_offset : zeros,
        .levels = no_offsets.offset,
        .size = {size / pipe_formats[texture->format].block_bytes, 1, 1},
    };
}

static void bind_image(const struct pipe_texture *texture, struct texture_binding *out)
{
    const struct pipe_resource *image = texture->resource;
    const struct pipe_sampler *sampler = &texture->sampler;
    unsigned last = MIN(texture->last_level, image->desc.levels - 1);
    unsigned first = MIN(texture->first_level, last), borders = 2 * image->desc.border;
    const struct pipe_level *level = &image->levels[first];
    *out = (struct texture_binding){
        .data = image->data + (size_t)texture->first_layer * level->layer_stride,
        .levels = &resource_of(image)->level_table->offset[first],
        .size = {level->width - borders, level->height - (image->desc.axes > 1 ? borders : 0),
                 level->depth - (image->desc.axes > 2 ? borders : 0)},
        .last_level = last - first,
        .samples = MAX(image->desc.samples, 1),
        .sample_stride = level->sample_stride,
        .lod_bias = sampler->lod_bias,
        .min_lod = sampler->min_lod,
        .max_lod = sampler->max_lod,
        .max_anisotropy = MIN(sampler->max_anisotropy, PIPE_MAX_ANISOTROPY),
    };
    if (texture->layer_count)
        out->size[2] = texture->layer_count;
    if (pipe_sampler_reaches_border(sampler))
        pack_border(texture, out->border);
}

/* Layers shrink with the level, so a view that skips some needs offsets of its own. */
static bool skip_layers(struct context *context, const struct pipe_texture *texture,
                        struct texture_binding *bound)
{
    if (LIKELY(!texture->first_layer || !bound->last_level))
        return true;
    const struct level_table *whole = resource_of(texture->resource)->level_table;
    struct level_table *table = arena_copy(&context->scene.arena, whole, sizeof *whole);
    if (!table)
        return false;
    for (unsigned level = 0; level < texture->resource->desc.levels; level++)
        table->offset[level] += texture->first_layer * table->layer_stride[level];
    bound->data = texture->resource->data;
    bound->levels = table->offset + (bound->levels - whole->offset);
    return true;
}

static void describe_sampler(const struct pipe_texture *texture,
                             const struct texture_binding *bound, struct sampler_key *key)
{
    const struct pipe_sampler *sampler = &texture->sampler;
    const struct pipe_image_desc *desc = &texture->resource->desc;
    key->format = texture->format;
    memcpy(key->swizzle, texture->swizzle, sizeof key->swizzle);
    memcpy(key->wrap, sampler->wrap, MIN(desc->axes, sizeof key->wrap));
    key->min_filter = sampler->min_filter;
    key->mag_filter = sampler->mag_filter;
    key->mip_filter = bound->last_level ? sampler->mip_filter : PIPE_FILTER_NONE;
    key->compare_enabled = sampler->compare_enabled && pipe_formats[texture->format].has_depth;
    key->compare = key->compare_enabled ? sampler->compare : 0;
    key->seamless_cube = sampler->seamless_cube && bound->size[2] % 6 == 0;
    key->anisotropic =
        sampler->max_anisotropy > 1 && desc->axes == 2 && sampler->min_filter == PIPE_FILTER_LINEAR;
    key->reduction = sampler->reduction;
    key->has_border = desc->border;
    key->adjusts_lod = sampler->lod_bias != 0 || sampler->min_lod > 0 ||
                       sampler->max_lod < MAX(bound->last_level, 1);
}

static bool bind_textures(struct context *context, const struct pipe_draw_state *state,
                          enum ir_stage stage, uint32_t *dirty)
{
    const struct pipe_shader *shader = state->shaders[stage];
    struct texture_binding *out =
        arena_alloc_aligned(&context->scene.arena, shader->texture_count * sizeof *out, 16);
    struct sampler_key *keys = context->samplers[stage];
    if (!out)
        return false;
    context->bindings[stage].textures = out;
    context->samples_framebuffer[stage] = false;
    FOR_EACH_BIT (unit, shader->usage.textures) {
        const struct pipe_texture *texture = &state->textures[stage][unit];
        struct sampler_key key;
        memset(&key, 0, sizeof key);
        if (texture->resource && texture->resource->size) {
            (texture->resource->desc.format ? bind_image : bind_buffer_texture)(texture, out);
            if (!skip_layers(context, texture, out) || !hold_texture(context, texture, stage, out))
                return false;
            describe_sampler(texture, out, &key);
            context->samples_framebuffer[stage] |=
                resource_set_uses(&context->scene.resources, texture->resource) & IN_FRAMEBUFFER;
        }
        if (memcmp(keys, &key, sizeof key) != 0) {
            memcpy(keys, &key, sizeof key);
            *dirty |= DIRTY_SAMPLER_KEYS;
        }
        out++;
        keys++;
    }
    return true;
}

bool bind_stage(struct context *context, const struct pipe_draw_state *state, enum ir_stage stage,
                uint32_t *dirty)
{
    if ((*dirty & (PIPE_DIRTY_SHADERS | PIPE_DIRTY_CONSTANTS << stage)) &&
        !bind_constants(context, state->shaders[stage], state->constants[stage], stage,
                        !(*dirty & PIPE_DIRTY_SHADERS)))
        return false;
    if (UNLIKELY(state->shaders[stage]->memory_count) &&
        (*dirty & (PIPE_DIRTY_SHADERS | PIPE_DIRTY_STORAGE)) &&
        !storage_bind(context, state, stage, dirty))
        return false;
    return !(*dirty & (PIPE_DIRTY_SHADERS | PIPE_DIRTY_TEXTURES << stage)) ||
           bind_textures(context, state, stage, dirty);
}
