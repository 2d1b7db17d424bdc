/* Turns the caller's buffers, textures and vertex elements into what kernels read. */
#include "context.h"
#include "geometry/indices.h"
#include "resource.h"

/* Filters and vertex fetch read whole words, and pairs of them. */
enum { READ_SLACK = 32 };

static const uint8_t zeros[2 * READ_SLACK];

static bool hold(struct context *context, struct pipe_resource *resource, enum ir_stage stage)
{
    return resource_set_add(&context->scene.resources, resource,
                            stage == IR_STAGE_FRAGMENT ? READ_BY_TILES : READ_BY_GEOMETRY);
}

static void *allocate(struct context *context, size_t size)
{
    return arena_alloc_aligned(&context->scene.arena, size, 16);
}

static size_t bytes_from(const struct pipe_resource *resource, size_t offset)
{
    return offset < resource->size ? resource->size - offset : 0;
}

static bool bind_buffer(struct context *context, const struct pipe_constant_buffer *buffer,
                        uint32_t extent, enum ir_stage stage, struct buffer_binding *out)
{
    const uint8_t *data = buffer->user;
    uint32_t size = data ? buffer->size : 0;
    if (buffer->resource) {
        data = buffer->resource->data + buffer->offset;
        size = MIN(buffer->size, bytes_from(buffer->resource, buffer->offset));
        if (size >= extent) {
            *out = (struct buffer_binding){data, size};
            return hold(context, buffer->resource, stage);
        }
    }
    uint8_t *copy = allocate(context, MAX(size, extent));
    if (!copy)
        return false;
    if (size)
        memcpy(copy, data, size);
    if (size < extent)
        memset(copy + size, 0, extent - size);
    *out = (struct buffer_binding){copy, MAX(size, extent)};
    return true;
}

static bool bind_buffers(struct context *context, const struct pipe_draw_state *state,
                         enum ir_stage stage)
{
    const struct pipe_shader *shader = state->shaders[stage];
    struct buffer_binding *out = allocate(context, shader->buffer_count * sizeof *out);
    if (!out)
        return false;
    context->bindings[stage].buffers = out;
    FOR_EACH_BIT (i, shader->usage.buffers)
        if (!bind_buffer(context, &state->constants[stage][i], shader->buffer_extents[i], stage,
                         out++))
            return false;
    return true;
}

static bool reaches_border(const struct pipe_sampler *sampler)
{
    bool reaches = false;
    for (unsigned axis = 0; axis < 3; axis++)
        reaches |= sampler->wrap[axis] == PIPE_WRAP_CLAMP ||
                   sampler->wrap[axis] == PIPE_WRAP_CLAMP_TO_BORDER;
    return reaches;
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
    size_t size = MIN(texture->buffer_size, bytes_from(texture->resource, texture->buffer_offset));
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
    if (reaches_border(sampler))
        pack_border(texture, out->border);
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
    key->seamless_cube = sampler->seamless_cube && desc->depth % 6 == 0;
    key->anisotropic =
        sampler->max_anisotropy > 1 && desc->axes == 2 && sampler->min_filter == PIPE_FILTER_LINEAR;
    key->has_border = desc->border;
    key->adjusts_lod = sampler->lod_bias != 0 || sampler->min_lod > 0 ||
                       sampler->max_lod < MAX(bound->last_level, 1);
}

static bool bind_textures(struct context *context, const struct pipe_draw_state *state,
                          enum ir_stage stage, uint32_t *dirty)
{
    const struct pipe_shader *shader = state->shaders[stage];
    struct texture_binding *out = allocate(context, shader->texture_count * sizeof *out);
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
            if (!hold(context, texture->resource, stage))
                return false;
            (texture->resource->desc.format ? bind_image : bind_buffer_texture)(texture, out);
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
    if (!state->shaders[stage]) {
        context->samples_framebuffer[stage] = false;
        return true;
    }
    if ((*dirty & (PIPE_DIRTY_SHADERS | PIPE_DIRTY_CONSTANTS << stage)) &&
        !bind_buffers(context, state, stage))
        return false;
    return !(*dirty & (PIPE_DIRTY_SHADERS | PIPE_DIRTY_TEXTURES << stage)) ||
           bind_textures(context, state, stage, dirty);
}

static struct element_binding bind_buffer_element(const struct pipe_vertex_element *element)
{
    size_t size = bytes_from(element->resource, element->offset);
    unsigned bytes = pipe_formats[element->format].block_bytes;
    if (size < bytes)
        return (struct element_binding){zeros, .divisor = element->divisor};
    return (struct element_binding){
        .data = element->resource->data + element->offset,
        .stride = element->stride,
        .count = element->stride ? (size - bytes) / element->stride + 1 : 1,
        .divisor = element->divisor,
    };
}

bool bind_elements(struct context *context, const struct pipe_draw_state *state, uint32_t *dirty)
{
    const struct pipe_shader *shader = state->shaders[IR_STAGE_VERTEX];
    struct element_binding *out = allocate(context, shader->input_count * sizeof *out);
    if (!out)
        return false;
    context->elements = out;
    context->user_elements = 0;
    FOR_EACH_BIT (i, shader->input_mask) {
        const struct pipe_vertex_element *element = &state->elements[i];
        struct element_key key = {element->format ? element->format : PIPE_FORMAT_R32_FLOAT,
                                  !element->stride   ? ELEMENT_CONSTANT
                                  : element->divisor ? ELEMENT_PER_INSTANCE
                                                     : ELEMENT_PER_VERTEX};
        if (memcmp(&context->element_keys[i], &key, sizeof key) != 0) {
            context->element_keys[i] = key;
            *dirty |= DIRTY_ELEMENT_KEYS;
        }
        if (element->resource && !hold(context, element->resource, IR_STAGE_VERTEX))
            return false;
        *out++ = element->resource ? bind_buffer_element(element)
                                   : (struct element_binding){zeros, .divisor = element->divisor};
        if (!element->resource && element->user)
            context->user_elements |= BIT(i);
    }
    return true;
}

struct id_range {
    uint32_t first, last;
};

/* Ids that a bias takes out of range are left out, so they read as zero. */
static struct id_range vertex_ids(const struct draw *draw, uint32_t range_count)
{
    int64_t first = INT32_MAX, last = 0;
    for (const struct draw_range *range = draw->ranges; range_count--; range++) {
        uint32_t min = range->start, max = range->start + range->count - 1;
        if (draw->index_size) {
            min = UINT32_MAX, max = 0;
            SIMD_SELECT(index_functions)
                ->find_bounds(draw->indices + (size_t)range->start * draw->index_size,
                              draw->index_size, range->count, &min, &max);
        }
        first = MIN(first, (int64_t)(int32_t)min + range->index_bias);
        last = MAX(last, (int64_t)(int32_t)max + range->index_bias);
    }
    first = CLAMP(first, 0, INT32_MAX);
    return (struct id_range){first, CLAMP(last, first, INT32_MAX)};
}

/* The elements of `candidates` that are interleaved with the first of them, and the bytes of one
 * vertex that they span. */
static uint32_t find_interleaved(const struct pipe_vertex_element *elements, uint32_t candidates,
                                 const uint8_t **begin, const uint8_t **end)
{
    const struct pipe_vertex_element *leader = &elements[__builtin_ctz(candidates)];
    uint32_t group = 0;
    *begin = *end = leader->user;
    FOR_EACH_BIT (i, candidates) {
        const struct pipe_vertex_element *element = &elements[i];
        const uint8_t *start = element->user;
        bool close = (size_t)labs(start - (const uint8_t *)leader->user) < leader->stride;
        if (element == leader ||
            (close && element->stride == leader->stride && element->divisor == leader->divisor)) {
            group |= BIT(i);
            *begin = MIN(*begin, start);
            *end = MAX(*end, start + pipe_formats[element->format].block_bytes);
        }
    }
    return group;
}

bool bind_user_elements(struct context *context, const struct pipe_draw_state *state,
                        struct draw *draw, uint32_t range_count, uint32_t instance_count)
{
    const struct pipe_shader *shader = state->shaders[IR_STAGE_VERTEX];
    struct element_binding *out =
        arena_copy(&context->scene.arena, context->elements, shader->input_count * sizeof *out);
    struct id_range vertices = {1, 0};
    draw->elements = out;
    for (uint32_t left = context->user_elements; out && left;) {
        const struct pipe_vertex_element *leader = &state->elements[__builtin_ctz(left)];
        struct id_range ids = {0, 0};
        if (leader->stride && leader->divisor)
            ids = (struct id_range){draw->first_instance,
                                    draw->first_instance + (instance_count - 1) / leader->divisor};
        else if (leader->stride)
            ids = vertices =
                vertices.first > vertices.last ? vertex_ids(draw, range_count) : vertices;
        const uint8_t *begin, *end;
        uint32_t group = find_interleaved(state->elements, left, &begin, &end);
        uint64_t size = (uint64_t)(ids.last - ids.first) * leader->stride + (end - begin);
        uint8_t *copy = size < INT32_MAX ? allocate(context, size + READ_SLACK) : NULL;
        if (!copy)
            return false;
        memcpy(copy, begin + (size_t)ids.first * leader->stride, size);
        FOR_EACH_BIT (i, group)
            out[packed_index(shader->input_mask, i)] = (struct element_binding){
                copy + ((const uint8_t *)state->elements[i].user - begin), leader->stride,
                ids.first, ids.last - ids.first + 1, leader->divisor};
        left &= ~group;
    }
    return out;
}
