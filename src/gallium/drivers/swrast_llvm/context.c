#include "context.h"

#include "compute.h"
#include "hazards.h"
#include "target.h"

enum {
    MAX_RECORDED_BYTES = 16 << 20,
    MAX_ORPHANED_BYTES = 32 << 20,
    /* Orphans are counted when this many bytes have been added, and this many for each resource. */
    ORPHAN_STEP = 512 << 10,
    ORPHAN_STEP_PER_RESOURCE = 512,
    MAX_ORPHAN_STEP = MAX_ORPHANED_BYTES / 8,
    MAX_KERNELS = 4096, /* keys outlive their shaders, so now and then all are forgotten */
};

static struct context *context_of(struct pipe_context *pipe)
{
    return CONTAINER_OF(pipe, struct context, base);
}

/* Those that only geometry reads go early, without a render, so that their memory is used again
 * while it is in cache. */
static NOINLINE void release_orphans(struct context *context, uint64_t now)
{
    struct scene *scene = &context->scene;
    struct resource_set *set = &scene->resources;
    if (resource_set_orphaned_bytes(set, READ_BY_GEOMETRY) >= ORPHAN_STEP / 2) {
        scene_finish_geometry(scene);
        resource_set_drop_orphans(set, READ_BY_GEOMETRY);
    }
    if (resource_set_orphaned_bytes(set, ANY_USE) > MAX_ORPHANED_BYTES - MAX_ORPHAN_STEP)
        scene_flush(scene, "much memory held");
    size_t step = ORPHAN_STEP + (size_t)set->count * ORPHAN_STEP_PER_RESOURCE;
    context->next_orphan_check = now + MIN(step, MAX_ORPHAN_STEP);
}

static void limit_orphans(struct context *context)
{
    uint64_t now = atomic_load_explicit(&resource_orphan_clock, memory_order_relaxed);
    if (UNLIKELY(now >= context->next_orphan_check))
        release_orphans(context, now);
}

void context_limit_memory(struct context *context)
{
    struct scene *scene = &context->scene;
    limit_orphans(context);
    if (UNLIKELY(scene->arena.size > MAX_RECORDED_BYTES))
        scene_flush(scene, "much state recorded");
    if (UNLIKELY(context->kernel_count > MAX_KERNELS)) {
        scene_flush(scene, "many kernels");
        pipeline_release_kernels(context);
    }
}

static bool draw(struct pipe_context *pipe, struct pipe_draw_state *state,
                 const struct pipe_draw_info *info)
{
    return context_draw(context_of(pipe), state, info, NULL);
}

static bool draw_captured(struct pipe_context *pipe, struct pipe_draw_state *state,
                          const struct pipe_draw_info *info, struct pipe_capture *capture)
{
    return context_draw(context_of(pipe), state, info, capture);
}

static bool clear(struct pipe_context *pipe, const struct pipe_framebuffer *framebuffer,
                  const struct pipe_clear *request)
{
    struct scene *scene = &context_of(pipe)->scene;
    context_limit_memory(context_of(pipe));
    if (!scene_set_framebuffer(scene, framebuffer))
        return false;
    struct tile_clear *recorded = arena_alloc_aligned(&scene->arena, sizeof *recorded, 8);
    if (!recorded)
        return false;
    target_translate_clear(&scene->target, framebuffer, request, recorded);
    if (recorded->planes & scene->planes_sampled)
        scene_render(scene, NULL, "framebuffer sampled");
    if (recorded->planes)
        scene_add_slice(scene, &(struct slice){.clear = recorded}, 1);
    return true;
}

static bool resource_busy(struct pipe_context *pipe, const struct pipe_resource *resource,
                          unsigned access)
{
    return hazard_exists(&context_of(pipe)->scene, resource, access);
}

/* Nothing says when the caller is done, so an access lasts until a flush, or until it is neither
 * the source nor the destination of the latest copy. `resource` may be NULL. */
static void note_access(struct context *context, struct pipe_resource *resource)
{
    if (context->accessed[1])
        resource_bracket_access(context->accessed[1], false);
    pipe_resource_assign(&context->accessed[1], resource);
    SWAP(context->accessed[0], context->accessed[1]);
    if (resource)
        resource_bracket_access(resource, true);
}

static void end_accesses(struct context *context)
{
    while (context->accessed[0] || context->accessed[1])
        note_access(context, NULL);
}

static void sync_resource(struct pipe_context *pipe, struct pipe_resource *resource,
                          unsigned access, const char *reason)
{
    limit_orphans(context_of(pipe));
    hazard_resolve(context_of(pipe), resource, access, reason);
    if (resource->external.access)
        note_access(context_of(pipe), resource);
}

static void note_successor(struct pipe_context *pipe, const struct pipe_resource *old,
                           struct pipe_resource *successor)
{
    limit_orphans(context_of(pipe));
    hazard_note_successor(context_of(pipe), old, successor);
}

/* Whether the tiles that are about to be rendered hold the whole of a copy's source. */
static bool tiles_hold(const struct scene *scene, const struct pipe_surface *source,
                       const struct pipe_rect *rect)
{
    const struct render_target *target = &scene->target;
    if (rect->x1 > (int32_t)target->width || rect->y1 > (int32_t)target->height)
        return false;
    FOR_EACH_BIT (plane, scene->planes_written)
        if (target->planes[plane].origin == surface_address(source, 0, 0))
            return true;
    return false;
}

static void run_copy(struct pipe_context *pipe, const struct pipe_surface *source,
                     const struct copy *copy, const char *reason)
{
    struct scene *scene = &context_of(pipe)->scene;
    if (tiles_hold(scene, source, &copy->rect)) {
        scene_render(scene, copy, reason);
        scene_flush(scene, reason);
    } else {
        sync_resource(pipe, source->image, PIPE_READ, reason);
        copy_run_parallel(copy);
    }
}

static void copy(struct pipe_context *pipe, const struct pipe_surface *source,
                 const struct pipe_rect *rect, const struct pipe_surface *destination, int32_t x,
                 int32_t y, unsigned aspects)
{
    const struct copy request = {copy_side_of(source, 0, 0),
                                 copy_side_of(destination, x - rect->x0, y - rect->y0), *rect,
                                 aspects};
    struct scene *scene = &context_of(pipe)->scene;
    /* The tiles must be rendered anyway, so it is not worth moving the destination's readers. */
    if (hazard_exists(scene, source->image, PIPE_READ) &&
        hazard_exists(scene, destination->image, PIPE_WRITE))
        scene_flush(scene, "copy");
    sync_resource(pipe, destination->image, PIPE_WRITE, "copy");
    run_copy(pipe, source, &request, "copy");
}

static void read_pixels(struct pipe_context *pipe, const struct pipe_surface *source,
                        const struct pipe_rect *rect, enum pipe_format format, void *row0,
                        ptrdiff_t row_stride)
{
    uint8_t *origin = (uint8_t *)row0 - rect->y0 * row_stride -
                      (ptrdiff_t)rect->x0 * pipe_formats[format].block_bytes;
    const struct copy request = {copy_side_of(source, 0, 0),
                                 {origin, row_stride, 0, format, 1},
                                 *rect,
                                 PIPE_ASPECT_COLOR | PIPE_ASPECT_DEPTH | PIPE_ASPECT_STENCIL};
    run_copy(pipe, source, &request, "read pixels");
}

static void flush(struct pipe_context *pipe, const char *reason)
{
    scene_flush(&context_of(pipe)->scene, reason);
    end_accesses(context_of(pipe));
}

static bool dispatch(struct pipe_context *pipe, struct pipe_draw_state *state,
                     const uint32_t group_count[3])
{
    return compute_dispatch(context_of(pipe), state, group_count);
}

static void memory_barrier(struct pipe_context *pipe)
{
    if (context_of(pipe)->scene.shaders_write)
        flush(pipe, "memory barrier");
}

static struct pipe_query *create_query(struct pipe_context *pipe)
{
    return calloc(1, sizeof(struct pipe_query));
}

static uint64_t query_result(struct pipe_context *pipe, struct pipe_query *query)
{
    struct scene *scene = &context_of(pipe)->scene;
    if (query->last_scene == scene->serial)
        scene_flush(scene, "query result");
    return query->value;
}

static void delete_query(struct pipe_context *pipe, struct pipe_query *query)
{
    if (query)
        query_result(pipe, query);
    free(query);
}

static void destroy(struct pipe_context *pipe)
{
    struct context *context = context_of(pipe);
    scene_release(&context->scene);
    end_accesses(context);
    pipeline_release_kernels(context);
    free(context);
}

static struct pipe_context *create_context(void)
{
    struct context *context = calloc(1, sizeof *context);
    if (!context || !scene_init(&context->scene)) {
        free(context);
        return NULL;
    }
    context->scene.pipe = &context->base;
    context->base = (struct pipe_context){
        .destroy = destroy,
        .draw = draw,
        .draw_captured = draw_captured,
        .dispatch = dispatch,
        .memory_barrier = memory_barrier,
        .clear = clear,
        .copy = copy,
        .read_pixels = read_pixels,
        .sync_resource = sync_resource,
        .resource_busy = resource_busy,
        .note_successor = note_successor,
        .flush = flush,
        .create_query = create_query,
        .delete_query = delete_query,
        .query_result = query_result,
    };
    return &context->base;
}

static const struct ir_usage *shader_usage(const struct pipe_shader *shader)
{
    return &shader->usage;
}

static void sample_position(unsigned samples, unsigned index, float position[2])
{
    struct sample_offset offset = sample_offsets(MAX(samples, 1))[index];
    position[0] = 0.5f + (float)offset.x / SUBPIXELS;
    position[1] = 0.5f + (float)offset.y / SUBPIXELS;
}

const struct pipe_screen *swrast_screen(void)
{
#define SCREEN(name)                                                                      \
    {                                                                                     \
        name, create_context, shader_create, shader_delete, shader_usage, sample_position \
    }
    static const struct pipe_screen screens[] = {
        [ISA_BASELINE] = SCREEN("Indium (128 bits)"),
        [ISA_AVX2] = SCREEN("Indium (AVX2)"),
        [ISA_AVX512] = SCREEN("Indium (AVX-512)"),
    };
#undef SCREEN
    return &screens[settings_get()->isa];
}
