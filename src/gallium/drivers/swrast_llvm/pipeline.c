/* Finds or makes the kernels for the caller's state, and the recorded state that goes with them. */
#include "context.h"
#include "discard_gate.h"
#include "u_clock.h"

#include <math.h>

enum {
    AFFECTS_VERTEX_KERNELS = PIPE_DIRTY_SHADERS | PIPE_DIRTY_RASTERIZER | PIPE_DIRTY_STREAM_OUTPUT |
                             PIPE_DIRTY_FRAMEBUFFER | DIRTY_SAMPLER_KEYS | DIRTY_ELEMENT_KEYS,
    AFFECTS_GEOMETRY = AFFECTS_VERTEX_KERNELS | PIPE_DIRTY_VIEWPORT | PIPE_DIRTY_QUERIES,
    AFFECTS_FRAGMENT =
        (AFFECTS_GEOMETRY & ~DIRTY_ELEMENT_KEYS) | PIPE_DIRTY_BLEND | PIPE_DIRTY_DEPTH_STENCIL,
    AFFECTS_FRAGMENT_BINDINGS = (PIPE_DIRTY_CONSTANTS | PIPE_DIRTY_TEXTURES) << IR_STAGE_FRAGMENT,
};

static struct kernel *make_kernel(struct context *context, enum ir_stage kind,
                                  const struct pipe_shader *shader, const void *key)
{
    static lower_fn *const lowerings[IR_STAGE_KERNEL] = {
        [IR_STAGE_VERTEX] = lower_vertex_kernel,
        [IR_STAGE_GEOMETRY] = lower_geometry_kernel,
        [IR_STAGE_FRAGMENT] = lower_fragment_kernel,
        [IR_STAGE_PRIMITIVE] = lower_cull_kernel,
    };
    struct work_counts *counts = &context->scene.workers[0].counts;
    uint64_t start = clock_ns();
    struct ir_program *program = ir_prepare_kernel(lowerings[kind](shader, key));
    counts->kernels++;
    counts->lowering_ns += clock_ns() - start;
    return kernel_create(program);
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
    if (pair->general && map_put(&context->kernels[kind], key, size, pair))
        return pair;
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
    size_t count = shader ? shader->texture_count : 0;
    memcpy(samplers, context->samplers[stage], count * sizeof *samplers);
    return find_pair(context, stage, shader, key,
                     (const char *)&samplers[count] - (const char *)key);
}

void pipeline_release_kernels(struct context *context)
{
    for (unsigned kind = 0; kind < IR_STAGE_KERNEL; kind++)
        map_free(&context->kernels[kind], release_pair);
}

size_t pipeline_kernel_count(const struct context *context)
{
    return context->kernels[IR_STAGE_VERTEX].count + context->kernels[IR_STAGE_FRAGMENT].count;
}

static void add_slot(struct varying_layout *layout, unsigned slot)
{
    for (unsigned component = 0; component < 4; component++)
        layout_add(layout, 4 * slot + component);
}

/* What the fragment shader, stream output and the capture need of the last stage. */
static struct varying_layout final_layout(const struct pipe_draw_state *state,
                                          const struct pipe_capture *capture)
{
    const struct pipe_shader *fragment = state->shaders[IR_STAGE_FRAGMENT];
    struct varying_layout layout = {{0}};
    if (capture) {
        add_slot(&layout, IR_SLOT_POSITION);
        for (uint32_t i = 0; i < capture->slot_count; i++)
            add_slot(&layout, capture->slots[i]);
        return layout;
    }
    if (fragment)
        layout = fragment->inputs;
    if (fragment && fragment->interpolations & BIT(IR_INTERPOLATE_NO_PERSPECTIVE))
        layout_add(&layout, 4 * IR_SLOT_POSITION + 3);
    for (uint32_t i = 0; state->stream_output && i < state->stream_output->component_count; i++)
        layout_add(&layout, state->stream_output->components[i].location);
    return layout;
}

static bool find_vertex_kernels(struct context *context, const struct pipe_draw_state *state,
                                bool captures, struct geometry_state *out)
{
    const struct pipe_shader *vertex = state->shaders[IR_STAGE_VERTEX];
    const struct pipe_shader *geometry = state->shaders[IR_STAGE_GEOMETRY];
    const struct pipe_shader *primitive = state->shaders[IR_STAGE_PRIMITIVE];
    const struct pipe_rasterizer_state *rasterizer = &out->rasterizer;
    struct vertex_key key;
    memset(&key, 0, offsetof(struct vertex_key, samplers));
    key.shader = vertex->id;
    key.output.layout = out->layout;
    key.output.rasterized = true;
    key.output.depth_clamp = rasterizer->depth_clamp;
    key.output.depth_zero_to_one = rasterizer->depth_zero_to_one;
    key.output.clip_distances = rasterizer->clip_distances;
    FOR_EACH_BIT (i, vertex->input_mask)
        key.elements[i] = context->element_keys[i];

    if (geometry) {
        struct geometry_key geometry_key;
        geometry_key.shader = geometry->id;
        geometry_key.inputs = geometry->inputs;
        memcpy(&geometry_key.output, &key.output, sizeof key.output);
        memset(&key.output, 0, sizeof key.output);
        key.output.layout = geometry->inputs;
        out->geometry_shader = geometry->program->modes.geometry;
        out->vertex_shader_stride = layout_stride(&geometry->inputs);
        out->geometry_kernel = general_kernel(find_stage_pair(
            context, state, IR_STAGE_GEOMETRY, &geometry_key, geometry_key.samplers));
    }
    struct cull_key cull_key;
    memset(&cull_key, 0, sizeof cull_key);
    cull_key.shader = primitive ? primitive->id : 0;
    cull_key.multisample = rasterizer->multisample;
    cull_key.solid = !captures && rasterizer->fill[0] == PIPE_FILL_SOLID &&
                     rasterizer->fill[1] == PIPE_FILL_SOLID;
    out->cull_kernel = general_kernel(
        find_pair(context, IR_STAGE_PRIMITIVE, primitive, &cull_key, sizeof cull_key));
    out->vertex_kernel =
        general_kernel(find_stage_pair(context, state, IR_STAGE_VERTEX, &key, key.samplers));
    return out->vertex_kernel && out->cull_kernel && (!geometry || out->geometry_kernel);
}

/* The pixels whose centres are inside. */
static struct pipe_rect viewport_rect(const struct pipe_viewport *viewport)
{
    int32_t edges[4];
    for (unsigned i = 0; i < 4; i++) {
        float reach = fabsf(viewport->scale[i % 2]);
        float edge = viewport->translate[i % 2] + (i < 2 ? -reach : reach);
        edges[i] = (int32_t)ceilf(CLAMP(edge, 0.0f, (float)PIPE_MAX_TEXTURE_SIZE) - 0.5f);
    }
    return (struct pipe_rect){edges[0], edges[1], edges[2], edges[3]};
}

/* Multisampling takes the place of smoothing, and sprites are never round. */
static struct pipe_rasterizer_state effective_rasterizer(const struct pipe_draw_state *state,
                                                         const struct ir_usage *last_stage)
{
    struct pipe_rasterizer_state rasterizer = state->rasterizer;
    rasterizer.multisample &= state->framebuffer.samples > 1;
    rasterizer.line_smooth &= !rasterizer.multisample;
    rasterizer.point_smooth &= !rasterizer.multisample && !rasterizer.point_sprite;
    rasterizer.line_width = CLAMP(rasterizer.line_width, 1.0f / 16, PIPE_MAX_LINE_WIDTH);
    rasterizer.clip_distances &= last_stage->outputs[IR_SLOT_CLIP_DISTANCE0] |
                                 last_stage->outputs[IR_SLOT_CLIP_DISTANCE1] << 4;
    return rasterizer;
}

static float depth_unit(const struct pipe_surface *depth)
{
    if (!depth->image)
        return 0x1p-23f;
    float scale = depth_scale(depth->format);
    /* Near 1, a float's own rounding error is a whole step of a 24-bit buffer. */
    return scale == 0 ? 0 : MAX(1 / scale, 0x1p-23f);
}

static bool reads_primitive_id(const struct pipe_shader *shader)
{
    return shader && shader->usage.system_values & BIT(IR_SYSTEM_PRIMITIVE_ID);
}

static bool update_geometry(struct context *context, const struct pipe_draw_state *state,
                            uint32_t dirty, const struct pipe_capture *capture)
{
    const struct pipe_shader *geometry = state->shaders[IR_STAGE_GEOMETRY];
    const struct ir_usage *last = &(geometry ? geometry : state->shaders[IR_STAGE_VERTEX])->usage;
    struct geometry_state *out = arena_alloc_aligned(&context->scene.arena, sizeof *out, 16);
    if (!out)
        return false;
    *out = dirty & AFFECTS_VERTEX_KERNELS ? (struct geometry_state){0} : *context->geometry;
    context->geometry = out;
    out->rasterizer = effective_rasterizer(state, last);
    out->viewport = state->viewport;
    out->bounds = (struct pipe_rect){0, 0, state->framebuffer.width, state->framebuffer.height};
    if (state->scissor_enabled)
        out->bounds = rect_intersect(out->bounds, state->scissor);
    out->view_bounds = rect_intersect(out->bounds, viewport_rect(&state->viewport));
    out->depth_unit = depth_unit(&state->framebuffer.depth);
    out->primitives_generated = capture ? NULL : state->queries[PIPE_QUERY_PRIMITIVES_GENERATED];
    if (!(dirty & AFFECTS_VERTEX_KERNELS))
        return true;
    out->layout = final_layout(state, capture);
    out->stride = layout_stride(&out->layout);
    out->misc_outputs = last->outputs[IR_SLOT_MISC];
    out->streams = state->stream_output && !capture;
    out->numbers_primitives =
        reads_primitive_id(geometry) || reads_primitive_id(state->shaders[IR_STAGE_FRAGMENT]);
    return find_vertex_kernels(context, state, capture, out);
}

/* A quad in a large view is likely to fill it. Waiting for proof would have the general kernel
 * compiled first, to no purpose. */
static bool wants_one_primitive_kernel(const struct context *context,
                                       const struct kernel_pair *pair)
{
    enum { BLOCKS_WORTH_A_KERNEL = 30 * 1000 };
    struct pipe_rect view = context->geometry->view_bounds;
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
    if (!pair->one_primitive && wants_one_primitive_kernel(context, pair)) {
        key->one_primitive = true;
        pair->one_primitive =
            make_kernel(context, IR_STAGE_FRAGMENT, state->shaders[IR_STAGE_FRAGMENT], key);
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
    struct fragment_state *out = arena_alloc_aligned(arena, sizeof *out, 16);
    if (!out)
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
    context->fragment = out;
    return true;
}

bool pipeline_update(struct context *context, const struct pipe_draw_state *state, uint32_t dirty,
                     const struct pipe_capture *capture)
{
    if ((dirty & AFFECTS_GEOMETRY) && !update_geometry(context, state, dirty, capture))
        return false;
    return capture || !(dirty & (AFFECTS_FRAGMENT | AFFECTS_FRAGMENT_BINDINGS)) ||
           update_fragment(context, state, dirty);
}
