/* Translates what the stages before the tiles depend on, and finds their kernels. */
#include "context.h"

#include <math.h>

static bool reads_system_values(const struct pipe_shader *shader, uint64_t values)
{
    return shader && shader->usage.system_values & values;
}

/* What the fragment shader, stream output and the capture need of the last stage. */
static struct varying_layout final_layout(const struct pipe_draw_state *state,
                                          const struct pipe_capture *capture)
{
    const struct pipe_shader *fragment = state->shaders[IR_STAGE_FRAGMENT];
    struct varying_layout layout = {{0}};
    if (capture) {
        layout_add_slot(&layout, IR_SLOT_POSITION);
        for (uint32_t i = 0; i < capture->slot_count; i++)
            layout_add_slot(&layout, capture->slots[i]);
        return layout;
    }
    if (fragment)
        layout = fragment->inputs;
    if (fragment && fragment->interpolations & BIT(IR_INTERPOLATE_NO_PERSPECTIVE))
        layout_add(&layout, 4 * IR_SLOT_POSITION + 3);
    if (reads_system_values(fragment, BIT64(IR_SYSTEM_LAYER)))
        layout_add(&layout, 4 * IR_SLOT_MISC + IR_MISC_LAYER);
    if (reads_system_values(fragment, BIT64(IR_SYSTEM_VIEWPORT)))
        layout_add(&layout, 4 * IR_SLOT_VIEWPORT);
    for (uint32_t i = 0; state->stream_output && i < state->stream_output->component_count; i++)
        layout_add(&layout, state->stream_output->components[i].location);
    return layout;
}

/* Multisampling takes the place of smoothing, and sprites are never round. */
static void translate_rasterizer(const struct pipe_draw_state *state, struct geometry_state *out)
{
    const struct pipe_shader *last = state->shaders[out->last_stage];
    struct pipe_rasterizer_state *rasterizer = &out->rasterizer;
    *rasterizer = state->rasterizer;
    rasterizer->multisample &= state->framebuffer.samples > 1;
    rasterizer->line_smooth &= !rasterizer->multisample;
    rasterizer->point_smooth &= !rasterizer->multisample && !rasterizer->point_sprite;
    rasterizer->line_width = CLAMP(rasterizer->line_width, 1.0f / 16, PIPE_MAX_LINE_WIDTH);
    out->cull_distances = last->program->modes.vertex.cull_distances;
    rasterizer->clip_distances |= out->cull_distances;
    rasterizer->clip_distances &= last->usage.outputs[IR_SLOT_CLIP_DISTANCE0] |
                                  last->usage.outputs[IR_SLOT_CLIP_DISTANCE1] << 4;
}

static float depth_unit(const struct pipe_surface *depth)
{
    if (!depth->image)
        return 0x1p-23f;
    float scale = depth_scale(depth->format);
    /* Near 1, a float's own rounding error is a whole step of a 24-bit buffer. */
    return scale == 0 ? 0 : MAX(1 / scale, 0x1p-23f);
}

static void describe_tessellation(const struct pipe_draw_state *state, struct geometry_state *out)
{
    const struct pipe_shader *control = state->shaders[IR_STAGE_TESS_CONTROL];
    const struct pipe_shader *evaluation = state->shaders[IR_STAGE_TESS_EVALUATION];
    out->patch = state->patch;
    out->tessellation = evaluation->program->modes.tessellation;
    out->control_points =
        control ? control->program->modes.tessellation.output_vertices : state->patch.vertices;
    out->patch_value_stride = layout_stride(&evaluation->patch_inputs);
}

static void describe_geometry_shader(const struct pipe_shader *shader, struct geometry_state *out)
{
    struct ir_geometry_info *info = &out->geometry_shader;
    *info = shader->program->modes.geometry;
    info->invocations = MAX(info->invocations, 1);
    out->vertex_streams = shader->vertex_streams;
    out->primitive_cost = info->invocations * (1 + info->max_vertices / 2);
}

static void describe_stages(const struct context *context, const struct pipe_draw_state *state,
                            struct geometry_state *out)
{
    const uint64_t draw_parameters = BIT64(IR_SYSTEM_BASE_VERTEX) | BIT64(IR_SYSTEM_DRAW_ID);
    FOR_EACH_BIT (stage, context->stages) {
        const struct pipe_shader *shader = state->shaders[stage];
        out->numbers_primitives |= reads_system_values(shader, BIT64(IR_SYSTEM_PRIMITIVE_ID));
        if (stage == IR_STAGE_FRAGMENT)
            break;
        out->last_stage = stage;
        out->takes_turns |= ir_writes_resources(&shader->usage);
    }
    out->tells_ranges_apart = out->numbers_primitives || out->takes_turns ||
                              reads_system_values(state->shaders[IR_STAGE_VERTEX], draw_parameters);
    out->primitive_cost = 1;
    if (state->shaders[IR_STAGE_TESS_EVALUATION])
        describe_tessellation(state, out);
    if (state->shaders[IR_STAGE_GEOMETRY])
        describe_geometry_shader(state->shaders[IR_STAGE_GEOMETRY], out);
}

static void describe_output(const struct pipe_draw_state *state, const struct pipe_capture *capture,
                            struct geometry_state *out)
{
    const struct pipe_shader *last = state->shaders[out->last_stage];
    out->output_kind = ir_output_primitive(last->program);
    out->layout = final_layout(state, capture);
    out->stride = layout_stride(&out->layout);
    out->misc_outputs = last->usage.outputs[IR_SLOT_MISC] |
                        (last->usage.outputs[IR_SLOT_VIEWPORT] & 1) << MISC_VIEWPORT;
    /* What tessellation makes has the id of its patch. */
    if (out->last_stage == IR_STAGE_TESS_EVALUATION && out->numbers_primitives)
        out->misc_outputs |= BIT(IR_MISC_PRIMITIVE_ID);
    const struct pipe_stream_output *output = capture ? NULL : state->stream_output;
    for (unsigned i = 0; output && i < PIPE_MAX_STREAM_BUFFERS; i++)
        out->recorded_streams |= output->strides[i] ? BIT(output->streams[i]) : 0;
}

/* Goes backwards, since each stage stores only what the next one reads. */
static bool find_stage_kernels(struct context *context, const struct pipe_draw_state *state,
                               struct geometry_state *out)
{
    const struct pipe_shader *next = NULL;
    for (int stage = out->last_stage; stage >= 0; stage--) {
        const struct pipe_shader *shader = state->shaders[stage];
        out->strides[stage] = next ? layout_stride(&next->inputs) : out->stride;
        if (!shader)
            continue;
        struct vertex_stage_key key;
        memset(&key, 0, offsetof(struct vertex_stage_key, samplers));
        key.shader = shader->id;
        key.output.layout = next ? next->inputs : out->layout;
        if (!next) {
            key.output.rasterized = true;
            key.output.depth_clamp = out->rasterizer.depth_clamp;
            key.output.depth_zero_to_one = out->rasterizer.depth_zero_to_one;
            key.output.clip_distances = out->rasterizer.clip_distances;
        } else if (stage == IR_STAGE_TESS_CONTROL) {
            key.patch_layout = next->patch_inputs;
        }
        FOR_EACH_BIT (i, stage == IR_STAGE_VERTEX ? shader->input_mask : 0)
            key.elements[i] = context->element_keys[i];
        out->kernels[stage] = pipeline_stage_kernel(context, state, stage, &key, key.samplers);
        if (!out->kernels[stage])
            return false;
        next = shader;
    }
    return true;
}

static bool find_cull_kernel(struct context *context, const struct pipe_shader *shader,
                             bool captures, struct geometry_state *out)
{
    const uint8_t *fill = out->rasterizer.fill;
    struct cull_key key;
    memset(&key, 0, sizeof key);
    key.shader = shader ? shader->id : 0;
    key.multisample = out->rasterizer.multisample;
    key.solid = !captures && fill[0] == PIPE_FILL_SOLID && fill[1] == PIPE_FILL_SOLID;
    out->cull_kernel = pipeline_cull_kernel(context, shader, &key);
    return out->cull_kernel;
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

static void translate_view(const struct pipe_draw_state *state, unsigned index, struct view *out)
{
    const struct pipe_view *view = &state->views[index];
    out->viewport = view->viewport;
    out->bounds = (struct pipe_rect){0, 0, state->framebuffer.width, state->framebuffer.height};
    if (view->scissor_enabled)
        out->bounds = rect_intersect(out->bounds, view->scissor);
    out->view_bounds = rect_intersect(out->bounds, viewport_rect(&view->viewport));
}

static bool translate_views(struct arena *arena, const struct pipe_draw_state *state,
                            struct geometry_state *out)
{
    translate_view(state, 0, &out->view);
    if (!(out->misc_outputs & BIT(MISC_VIEWPORT)))
        return true;
    struct view *views = ARENA_NEW(arena, struct view, PIPE_MAX_VIEWPORTS);
    if (!views)
        return false;
    bool depths_differ = false;
    for (unsigned i = 0; i < PIPE_MAX_VIEWPORTS; i++) {
        translate_view(state, i, &views[i]);
        depths_differ |= views[i].viewport.scale[2] != views->viewport.scale[2] ||
                         views[i].viewport.translate[2] != views->viewport.translate[2];
    }
    out->views = views;
    out->state_by_view = depths_differ && out->rasterizer.depth_clamp;
    /* Culling looks at all of them together. */
    out->view.view_bounds =
        (struct pipe_rect){0, 0, state->framebuffer.width, state->framebuffer.height};
    return true;
}

bool geometry_state_update(struct context *context, const struct pipe_draw_state *state,
                           bool renew_kernels, const struct pipe_capture *capture)
{
    struct arena *arena = &context->scene.arena;
    struct geometry_state *out = arena_alloc_aligned(arena, sizeof *out, 16);
    if (!out)
        return false;
    *out = renew_kernels ? (struct geometry_state){0} : *context->geometry;
    context->geometry = out;
    if (renew_kernels) {
        describe_stages(context, state, out);
        describe_output(state, capture, out);
        translate_rasterizer(state, out);
        out->depth_unit = depth_unit(&state->framebuffer.depth);
        if (!find_stage_kernels(context, state, out) ||
            !find_cull_kernel(context, state->shaders[IR_STAGE_PRIMITIVE], capture, out))
            return false;
    }
    bool counts = !capture && state->active_queries >> PIPE_QUERY_PRIMITIVES_GENERATED;
    out->queries = counts ? arena_copy(arena, state->queries, sizeof state->queries) : NULL;
    return (!counts || out->queries) && translate_views(arena, state, out);
}
