#include "storage.h"

#include "hazards.h"

enum { MAX_MEMORIES = PIPE_MAX_STORAGE_BUFFERS + PIPE_MAX_IMAGES };

/* What an empty binding points at. Kernels may read a vector from its start, and never write. */
static _Alignas(64) uint8_t nothing[64];

/* One of a stage's memories. They are numbered as its kernel does: buffers, then images. */
struct memory_use {
    struct pipe_resource *resource;
    bool written;
};

static unsigned list_memories(const struct pipe_draw_state *state, enum ir_stage stage,
                              struct memory_use uses[MAX_MEMORIES])
{
    const struct ir_usage *usage = &state->shaders[stage]->usage;
    unsigned count = 0;
    FOR_EACH_BIT (unit, usage->storage)
        uses[count++] = (struct memory_use){state->storage[stage][unit].resource,
                                            usage->written_storage & BIT(unit)};
    FOR_EACH_BIT (unit, usage->images)
        uses[count++] = (struct memory_use){state->images[stage][unit].resource,
                                            usage->written_images & BIT(unit)};
    return count;
}

static struct launch_memory bind_range(const struct pipe_resource *buffer, uint32_t offset,
                                       uint32_t size)
{
    size = buffer ? MIN(size, resource_bytes_from(buffer, offset)) : 0;
    return (struct launch_memory){size ? buffer->data + offset : nothing, size};
}

static struct launch_memory bind_image(const struct pipe_image *image, struct image_binding *out)
{
    const struct pipe_resource *resource = image->resource;
    unsigned texel_bytes = pipe_formats[image->format].block_bytes;
    if (!resource->desc.format) {
        struct launch_memory memory =
            bind_range(resource, image->buffer_offset, image->buffer_size);
        *out = (struct image_binding){{memory.size / texel_bytes, 1, 1, 1}};
        return memory;
    }
    const struct pipe_level *level = &resource->levels[image->level];
    *out = (struct image_binding){
        {level->width, level->height, image->layers, resource->desc.samples},
        {texel_bytes, level->row_stride, level->layer_stride, level->sample_stride},
    };
    return (struct launch_memory){
        pipe_texel_address(resource, image->level, 0, 0, image->first_layer)};
}

static bool is_written_through_another(const struct memory_use *uses, unsigned count,
                                       unsigned index)
{
    for (unsigned i = 0; i < count; i++)
        if (uses[i].written && uses[i].resource == uses[index].resource)
            return !uses[index].written && uses[index].resource;
    return false;
}

static unsigned use_flags(enum ir_stage stage, bool written)
{
    if (stage == IR_STAGE_FRAGMENT)
        return READ_BY_TILES | (written ? WRITTEN_BY_TILES : 0);
    return READ_BY_GEOMETRY | (written ? WRITTEN_BY_GEOMETRY : 0);
}

static bool hold(struct context *context, struct memory_use use, enum ir_stage stage)
{
    if (!use.resource)
        return true;
    if (use.written) {
        resource_acquire(use.resource);
        resource_forget_fills(use.resource);
        context->stale |= context->copied_constants;
        context->scene.shaders_write = true;
    }
    return hazard_hold(context, use.resource, use_flags(stage, use.written), PIPE_DIRTY_STORAGE);
}

bool storage_bind(struct context *context, const struct pipe_draw_state *state, enum ir_stage stage,
                  uint32_t *dirty)
{
    const struct pipe_shader *shader = state->shaders[stage];
    struct memory_use uses[MAX_MEMORIES];
    struct sampler_key keys[MAX_MEMORIES];
    unsigned count = list_memories(state, stage, uses), index = 0;
    struct arena *arena = &context->scene.arena;
    struct launch_memory *table = arena_alloc_aligned(arena, count * sizeof *table, 16);
    struct image_binding *images =
        arena_alloc_aligned(arena, (count - shader->storage_count) * sizeof *images, 16);
    if (!table || !images)
        return false;
    context->bindings[stage].memories.table = table;
    context->bindings[stage].images = images;
    memset(keys, 0, count * sizeof *keys);

    FOR_EACH_BIT (unit, shader->usage.storage) {
        const struct pipe_storage_buffer *buffer = &state->storage[stage][unit];
        table[index] = bind_range(buffer->resource, buffer->offset, buffer->size);
        table[index++].size &= ~3u;
    }
    FOR_EACH_BIT (unit, shader->usage.images) {
        const struct pipe_image *image = &state->images[stage][unit];
        keys[index].format = image->resource ? image->format : PIPE_FORMAT_NONE;
        table[index++] = image->resource ? bind_image(image, images) : bind_range(NULL, 0, 0);
        images++;
    }
    for (index = 0; index < count; index++) {
        keys[index].aliased = is_written_through_another(uses, count, index);
        if (!hold(context, uses[index], stage))
            return false;
    }

    struct sampler_key *bound = &context->samplers[stage][shader->texture_count];
    if (memcmp(bound, keys, count * sizeof *keys) != 0) {
        memcpy(bound, keys, count * sizeof *keys);
        *dirty |= DIRTY_SAMPLER_KEYS;
    }
    return true;
}

static bool is_attached(const struct pipe_framebuffer *framebuffer,
                        const struct pipe_resource *resource)
{
    bool attached = false;
    for (unsigned i = 0; i < PIPE_MAX_COLOR_BUFFERS; i++)
        attached |= framebuffer->color[i].image == resource;
    return attached;
}

/* Draws that use a resource in the same way keep their order within a tile, or within the
 * geometry. Between the two, and against any other use, only a render keeps it. */
static bool conflicts(const struct scene *scene, struct memory_use use, enum ir_stage stage)
{
    unsigned queued = resource_set_uses(&scene->resources, use.resource);
    if (!use.written && !(queued & (WRITTEN_BY_GEOMETRY | WRITTEN_BY_TILES)))
        return false;
    return queued && (queued != use_flags(stage, true) || !use.written);
}

/* Only tiles need telling: geometry that writes runs in order anyway. */
static bool needs_ordered_tiles(const struct pipe_draw_state *state)
{
    const struct pipe_shader *shader = state->shaders[IR_STAGE_FRAGMENT];
    bool shares_pixels = state->framebuffer.layers > 1 || state->framebuffer.samples > 1;
    return shader &&
           (shader->order == ORDER_TOTAL || (shader->order == ORDER_IN_PIXEL && shares_pixels));
}

bool storage_begin_draw(struct context *context, const struct pipe_draw_state *state)
{
    struct scene *scene = &context->scene;
    struct memory_use uses[MAX_MEMORIES];
    bool in_order = needs_ordered_tiles(state), alone = in_order, waits = false;
    unsigned writing_stages = 0;
    for (unsigned stage = 0; stage <= IR_STAGE_FRAGMENT; stage++) {
        const struct pipe_shader *shader = state->shaders[stage];
        unsigned count = shader && shader->memory_count ? list_memories(state, stage, uses) : 0;
        writing_stages |= count && ir_writes_resources(&shader->usage) ? BIT(stage) : 0;
        for (unsigned i = 0; i < count; i++) {
            alone |= uses[i].resource && is_attached(&state->framebuffer, uses[i].resource);
            waits |= uses[i].resource && conflicts(scene, uses[i], stage);
        }
    }
    /* Fragments may read what the geometry writes, so they must meet at fixed points. */
    const struct pipe_shader *fragment = state->shaders[IR_STAGE_FRAGMENT];
    alone |= (writing_stages & ~BIT(IR_STAGE_FRAGMENT)) && fragment && fragment->memory_count;
    if (alone || waits)
        scene_flush(scene, "shader memory");
    scene->renders_evenly = alone;
    scene->tiles_in_order = in_order;
    return alone;
}

void storage_end_draw(struct context *context, const struct pipe_draw_state *state)
{
    struct scene *scene = &context->scene;
    scene_flush(scene, "shader memory");
    scene->renders_evenly = scene->tiles_in_order = false;
    for (unsigned i = 0; i < PIPE_MAX_COLOR_BUFFERS; i++)
        if (state->framebuffer.color[i].image)
            resource_forget_fills(state->framebuffer.color[i].image);
}
