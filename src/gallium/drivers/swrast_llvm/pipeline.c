/* Finds or makes the kernels for the caller's state, and the recorded state that goes with them. */
#include "context.h"
#include "discard_gate.h"
#include "u_clock.h"

enum {
    AFFECTS_VERTEX_KERNELS = PIPE_DIRTY_SHADERS | PIPE_DIRTY_RASTERIZER | PIPE_DIRTY_STREAM_OUTPUT |
                             PIPE_DIRTY_FRAMEBUFFER | DIRTY_SAMPLER_KEYS | DIRTY_ELEMENT_KEYS,
    AFFECTS_GEOMETRY = AFFECTS_VERTEX_KERNELS | PIPE_DIRTY_VIEWPORT | PIPE_DIRTY_QUERIES,
    AFFECTS_FRAGMENT =
        (AFFECTS_GEOMETRY & ~DIRTY_ELEMENT_KEYS) | PIPE_DIRTY_BLEND | PIPE_DIRTY_DEPTH_STENCIL,
    AFFECTS_FRAGMENT_BINDINGS =
        (PIPE_DIRTY_CONSTANTS | PIPE_DIRTY_TEXTURES) << IR_STAGE_FRAGMENT | PIPE_DIRTY_STORAGE,
};

static struct kernel *make_kernel(struct context *context, enum ir_stage kind,
                                  const struct pipe_shader *shader, const void *key)
{
    static lower_fn *const lowerings[IR_STAGE_KERNEL] = {
        [IR_STAGE_VERTEX] = lower_vertex_kernel,
        [IR_STAGE_TESS_CONTROL] = lower_control_kernel,
        [IR_STAGE_TESS_EVALUATION] = lower_evaluation_kernel,
        [IR_STAGE_GEOMETRY] = lower_geometry_kernel,
        [IR_STAGE_FRAGMENT] = lower_fragment_kernel,
        [IR_STAGE_COMPUTE] = lower_compute_kernel,
        [IR_STAGE_PRIMITIVE] = lower_cull_kernel,
    };
    struct work_counts *counts = &context->scene.workers[0].counts;
    uint64_t start = clock_ns();
    struct kernel *kernel = kernel_build(lowerings[kind](shader, key));
    counts->kernels++;
    counts->lowering_ns += clock_ns() - start;
    return kernel;
}

static void release_pair(void *value)
{
    struct kernel_pair *pair = value;
    kernel_release(pair->general);
    kernel_release(pair->one_primitive);
    free(pair);
}

static struct kernel_pair *find_pair(struct context *context, enum ir_stage kind,
                                     const struct pipe_shader *shader, const void *key, size_t size)
{
    struct kernel_pair *pair = map_get(&context->kernels[kind], key, size);
    if (pair || !(pair = calloc(1, sizeof *pair)))
        return pair;
    pair->general = make_kernel(context, kind, shader, key);
    if (pair->general && map_put(&context->kernels[kind], key, size, pair)) {
        context->kernel_count++;
        return pair;
    }
    release_pair(pair);
    return NULL;
}

static struct kernel *general_kernel(const struct kernel_pair *pair)
{
    return pair ? pair->general : NULL;
}

/* `samplers` is the key's last member, which this fills in. */
static struct kernel_pair *find_stage_pair(struct context *context,
                                           const struct pipe_draw_state *state, enum ir_stage stage,
                                           const void *key, struct sampler_key *samplers)
{
    const struct pipe_shader *shader = state->shaders[stage];
    size_t count = shader ? shader->texture_count + shader->memory_count : 0;
    memcpy(samplers, context->samplers[stage], count * sizeof *samplers);
    return find_pair(context, stage, shader, key,
                     (const char *)&samplers[count] - (const char *)key);
}

struct kernel *pipeline_stage_kernel(struct context *context, const struct pipe_draw_state *state,
                                     enum ir_stage stage, const void *key,
                                     struct sampler_key *samplers)
{
    return general_kernel(find_stage_pair(context, state, stage, key, samplers));
}

struct kernel *pipeline_cull_kernel(struct context *context, const struct pipe_shader *shader,
                                    const struct cull_key *key)
{
    return general_kernel(find_pair(context, IR_STAGE_PRIMITIVE, shader, key, sizeof *key));
}

void pipeline_release_kernels(struct context *context)
{
    for (unsigned kind = 0; kind < IR_STAGE_KERNEL; kind++)
        map_free(&context->kernels[kind], release_pair);
    context->kernel_count = 0;
}

/* A quad in a large view is likely to fill it. Waiting for proof would have the general kernel
 * compiled first, to no purpose. */
static bool wants_one_primitive_kernel(const struct context *context,
                                       const struct kernel_pair *pair)
{
    enum { BLOCKS_WORTH_A_KERNEL = 30 * 1000 };
    struct pipe_rect view = context->geometry->view.view_bounds;
    if (context->few_vertices && !rect_is_empty(view) &&
        (view.x1 - view.x0) * (view.y1 - view.y0) / 16 > BLOCKS_WORTH_A_KERNEL / 2)
        return true;
    return pair->missed_blocks > BLOCKS_WORTH_A_KERNEL;
}

static bool find_fragment_kernels(struct context *context, const struct pipe_draw_state *state,
                                  struct fragment_key *key, struct fragment_state *out)
{
    struct kernel_pair *pair =
        find_stage_pair(context, state, IR_STAGE_FRAGMENT, key, key->samplers);
    if (!pair)
        return false;
    /* It would cut the launches differently, and when it appears depends on the workers. */
    const struct pipe_shader *shader = state->shaders[IR_STAGE_FRAGMENT];
    bool shows_order = shader && shader->order != ORDER_NONE;
    if (!pair->one_primitive && !shows_order && wants_one_primitive_kernel(context, pair)) {
        key->one_primitive = true;
        pair->one_primitive = make_kernel(context, IR_STAGE_FRAGMENT, shader, key);
    }
    out->kernel = pair->general;
    out->one_primitive_kernel = pair->one_primitive;
    out->missed_blocks = &pair->missed_blocks;
    return true;
}

static bool update_fragment(struct context *context, const struct pipe_draw_state *state,
                            uint32_t dirty)
{
    struct arena *arena = &context->scene.arena;
    unsigned count = context->geometry->state_by_view ? PIPE_MAX_VIEWPORTS : 1;
    struct fragment_state *out = arena_alloc_aligned(arena, count * sizeof *out, 16);
    struct watch *watch = scene_new_watch(&context->scene);
    if (!out || !watch)
        return false;
    bool discards = shader_may_discard(state->shaders[IR_STAGE_FRAGMENT],
                                       context->bindings[IR_STAGE_FRAGMENT].buffers);
    if ((dirty & AFFECTS_FRAGMENT) || discards != context->discards) {
        struct fragment_key key;
        memset(&key, 0, offsetof(struct fragment_key, samplers));
        key.discards = context->discards = discards;
        fragment_state_translate(state, &context->scene.target, context->geometry, &key, out);
        if (out->needs_kernel && !state->rasterizer.discard &&
            !find_fragment_kernels(context, state, &key, out))
            return false;
        if (state->rasterizer.polygon_stipple &&
            !(out->polygon_stipple =
                  arena_copy(arena, state->polygon_stipple, sizeof state->polygon_stipple)))
            return false;
    } else {
        *out = *context->fragment;
    }
    out->bindings = context->bindings[IR_STAGE_FRAGMENT];
    out->watch = watch;
    for (unsigned view = 1; view < count; view++) {
        out[view] = *out;
        fragment_depth_range(state, view, &out[view].constants);
    }
    context->fragment = out;
    return true;
}

bool pipeline_update(struct context *context, const struct pipe_draw_state *state, uint32_t dirty,
                     const struct pipe_capture *capture)
{
    if ((dirty & AFFECTS_GEOMETRY) &&
        !geometry_state_update(context, state, dirty & AFFECTS_VERTEX_KERNELS, capture))
        return false;
    return capture || !(dirty & (AFFECTS_FRAGMENT | AFFECTS_FRAGMENT_BINDINGS)) ||
           update_fragment(context, state, dirty);
}
