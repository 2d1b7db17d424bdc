/* Decides which per-fragment work happens during rasterization and which in the kernel. */
#include "context.h"

#include <math.h>

static bool replaces(struct pipe_blend_equation equation)
{
    return equation.op <= PIPE_BLEND_SUBTRACT && equation.source == PIPE_FACTOR_ONE &&
           equation.destination == PIPE_FACTOR_ZERO;
}

/* Returns whether the old colour of every buffer is lost wherever a sample is written. */
static bool translate_colors(const struct pipe_draw_state *state,
                             const struct render_target *target, struct fragment_key *key,
                             struct fragment_state *out)
{
    const struct pipe_shader *shader = state->shaders[IR_STAGE_FRAGMENT];
    const struct pipe_blend_state *blend = &state->blend;
    bool overwrites = !blend->logic_op_enabled && !blend->protected_bits;
    for (unsigned i = 0; i < PIPE_MAX_COLOR_BUFFERS; i++) {
        const struct pipe_blend_target *wanted = &blend->targets[i];
        struct color_key *color = &key->colors[i];
        if (!state->framebuffer.color[i].image)
            continue;
        color->format = state->framebuffer.color[i].format;
        if (shader && shader->usage.outputs[IR_SLOT_COLOR0 + i])
            color->blend.write_mask = wanted->write_mask & 15;
        if (color->blend.write_mask && wanted->enabled && !blend->logic_op_enabled &&
            !pipe_formats[color->format].integer &&
            !(replaces(wanted->rgb) && replaces(wanted->alpha)))
            color->blend = *wanted;
        out->planes_written |= color->blend.write_mask ? target->color_planes[i] : 0;
        overwrites &= color->blend.write_mask == 15 && !color->blend.enabled;
    }
    key->logic_op_enabled = blend->logic_op_enabled;
    key->logic_op = blend->logic_op_enabled ? blend->logic_op : 0;
    key->protects_bits = blend->protected_bits;
    out->constants.writable_bits = ~blend->protected_bits;
    memcpy(out->constants.blend_color, blend->constant, sizeof blend->constant);
    return overwrites;
}

static void translate_stencil(const struct pipe_draw_state *state, struct fragment_key *key,
                              struct fragment_state *out)
{
    key->stencil_test = true;
    out->planes_used |= BIT(STENCIL_PLANE);
    for (unsigned i = 0; i < 2; i++) {
        const struct pipe_stencil_face *face = &state->depth_stencil.stencil[i];
        key->stencil[i].compare = face->compare;
        if (face->write_mask && (face->fail || face->depth_fail || face->pass)) {
            key->stencil[i] =
                (struct stencil_key){face->compare, face->fail, face->depth_fail, face->pass};
            out->planes_written |= BIT(STENCIL_PLANE);
        }
        out->constants.stencil_reference[i] = face->reference;
        out->constants.stencil_value_mask[i] = face->value_mask;
        out->constants.stencil_write_mask[i] = face->write_mask;
    }
}

static bool reads_system_value(const struct pipe_shader *shader, enum ir_system_value which)
{
    return shader && shader->usage.system_values & BIT64(which);
}

static void translate_depth(const struct pipe_draw_state *state, struct fragment_key *key,
                            struct fragment_state *out)
{
    const struct pipe_shader *shader = state->shaders[IR_STAGE_FRAGMENT];
    const struct pipe_depth_stencil_state *wanted = &state->depth_stencil;
    /* A fragment that fails may be dropped at once, unless its shader has to run for its effects.
     */
    bool needs_shader = shader && (shader->usage.outputs[IR_SLOT_DEPTH_STENCIL] & 1 ||
                                   ir_writes_resources(&shader->usage));
    bool must_wait = (wanted->depth_write || needs_shader) && fragment_tests_late(shader, key);
    out->planes_used |= BIT(DEPTH_PLANE);
    out->planes_written |= wanted->depth_write ? BIT(DEPTH_PLANE) : 0;
    /* The early test would leave the kernel only the samples that pass. */
    bool shows_coverage =
        key->multisample && !key->per_sample && reads_system_value(shader, IR_SYSTEM_SAMPLE_MASK);
    if (key->stencil_test || must_wait || shows_coverage) {
        key->depth_format = state->framebuffer.depth.format;
        key->depth_compare = wanted->depth_compare;
        key->depth_write = wanted->depth_write;
        out->kernel_uses_depth = true;
    } else if (wanted->depth_compare == PIPE_NEVER) {
        out->sample_mask = 0;
    } else {
        out->tests_early = true;
        out->writes_early = wanted->depth_write;
        out->early_compare = wanted->depth_compare;
        out->depth_scale = depth_scale(state->framebuffer.depth.format);
    }
}

void fragment_depth_range(const struct pipe_draw_state *state, unsigned view,
                          struct fragment_constants *out)
{
    const struct pipe_viewport *viewport = &state->views[view].viewport;
    out->depth_min = 0;
    out->depth_max = 1;
    if (!state->rasterizer.depth_clamp)
        return;
    float near =
        viewport->translate[2] - (state->rasterizer.depth_zero_to_one ? 0 : viewport->scale[2]);
    float far = viewport->translate[2] + viewport->scale[2];
    out->depth_min = CLAMP(MIN(near, far), 0.0f, 1.0f);
    out->depth_max = CLAMP(MAX(near, far), 0.0f, 1.0f);
}

/* Only what the shader can tell apart goes in the key. */
static void translate_interpolation(const struct pipe_shader *shader,
                                    const struct pipe_rasterizer_state *rasterizer,
                                    struct fragment_key *key)
{
    key->point_smooth = rasterizer->point_smooth;
    key->line_smooth = rasterizer->line_smooth;
    if (!shader)
        return;
    key->shader = shader->id;
    key->flat_colors =
        rasterizer->flat_colors && shader->interpolations & BIT(IR_INTERPOLATE_COLOR);
    FOR_EACH_BIT (slot, rasterizer->sprite_slots)
        key->sprite_slots |= shader->usage.inputs[slot] ? BIT64(slot) : 0;
    if (key->sprite_slots || reads_system_value(shader, IR_SYSTEM_POINT_T))
        key->point_t_downwards = rasterizer->point_t_downwards;
}

static void translate_multisampling(const struct pipe_draw_state *state, struct fragment_key *key,
                                    struct fragment_state *out)
{
    const struct pipe_shader *shader = state->shaders[IR_STAGE_FRAGMENT];
    const struct pipe_surface *first = &state->framebuffer.color[0];
    bool integer = first->image && pipe_formats[first->format].integer;
    out->sample_mask &= ~state->blend.disabled_samples;
    key->alpha_to_one = state->blend.alpha_to_one;
    if (!shader)
        return;
    key->alpha_to_coverage =
        state->blend.alpha_to_coverage && !integer && shader->usage.outputs[IR_SLOT_COLOR0];
    key->per_sample = out->per_sample =
        state->blend.per_sample || shader->program->modes.fragment.per_sample;
    out->hides_by_pixel = shader->uses_centroid && !key->per_sample;
}

/* Whether a shader could tell that samples, or other pixels of its quad, were hidden. */
static bool sees_coverage(const struct pipe_shader *shader)
{
    return reads_system_value(shader, IR_SYSTEM_SAMPLE_MASK) ||
           reads_system_value(shader, IR_SYSTEM_PASSED_MASK) ||
           reads_system_value(shader, IR_SYSTEM_HELPER);
}

void fragment_state_translate(const struct pipe_draw_state *state,
                              const struct render_target *target,
                              const struct geometry_state *geometry, struct fragment_key *key,
                              struct fragment_state *out)
{
    const struct pipe_shader *shader = state->shaders[IR_STAGE_FRAGMENT];
    const struct pipe_framebuffer *framebuffer = &state->framebuffer;
    *out = (struct fragment_state){
        .samples_passed = state->queries[PIPE_QUERY_SAMPLES_PASSED],
        .invocations = shader ? state->queries[PIPE_QUERY_FRAGMENT_INVOCATIONS] : NULL,
        .multisample = geometry->rasterizer.multisample,
        .sample_mask = BIT(target->samples) - 1,
    };
    key->layout = geometry->layout;
    key->samples = target->samples;
    key->multisample = out->multisample;
    if (out->multisample)
        translate_multisampling(state, key, out);
    translate_interpolation(shader, &geometry->rasterizer, key);
    fragment_depth_range(state, 0, &out->constants);
    bool overwrites = translate_colors(state, target, key, out);
    bool writes_color = out->planes_written;
    if (state->depth_stencil.stencil_test && framebuffer->stencil.image)
        translate_stencil(state, key, out);
    if (state->depth_stencil.depth_test && framebuffer->depth.image)
        translate_depth(state, key, out);

    bool tests = key->stencil_test || key->depth_format,
         decides = fragment_decides_coverage(shader, key);
    bool has_effects = shader && ir_writes_resources(&shader->usage);
    key->counts_samples = out->kernel_counts =
        out->samples_passed && (tests || (decides && fragment_tests_late(shader, key)));
    out->planes_used |= out->planes_written;
    out->hideable = !key->depth_write && !(out->planes_written & BIT(STENCIL_PLANE)) &&
                    !out->kernel_counts && !has_effects;
    /* What gets hidden depends on when the scene is rendered, and a result must not. */
    out->hideable &= !out->invocations;
    out->needs_kernel = writes_color || !out->hideable;
    out->hideable &= !sees_coverage(shader);
    out->opaque = overwrites && !tests && !decides && !has_effects;
}
