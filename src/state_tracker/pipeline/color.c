/* The commands for what happens to a fragment's colour (alpha test, coverage, logic op,
 * write masks, clamping), and their translation for the driver. */
#include "core/context.h"
#include "framebuffer/framebuffer.h"

#include <math.h>

/* Until floating-point colour buffers, colours were clamped when they were specified. */
static float specified_color(const struct st_context *ctx, float value)
{
    bool unclamped = ST_HAS(ctx, ARB_color_buffer_float) || ST_HAS(ctx, ARB_texture_float) ||
                     ST_HAS(ctx, EXT_color_buffer_float) ||
                     ST_HAS(ctx, EXT_color_buffer_half_float);
    return unclamped ? value : CLAMP(value, 0, 1);
}

void gl_AlphaFunc(struct st_context *ctx, GLenum func, GLfloat ref)
{
    if (st_check_comparison(ctx, func)) {
        ST_SET(ctx, color.alpha_func, func, ST_DIRTY_ALPHA_TEST);
        ST_SET(ctx, color.alpha_ref, specified_color(ctx, ref), ST_DIRTY_ALPHA_TEST);
    }
}

void gl_ClearColor(struct st_context *ctx, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    const float color[4] = {red, green, blue, alpha};
    for (unsigned i = 0; i < 4; i++)
        ctx->color.clear_color[i] = specified_color(ctx, color[i]);
}

/* Integer buffers are cleared with the bits of the clear colour. */
void gl_ClearColorIiEXT(struct st_context *ctx, GLint red, GLint green, GLint blue, GLint alpha)
{
    gl_ClearColorIuiEXT(ctx, red, green, blue, alpha);
}

void gl_ClearColorIuiEXT(struct st_context *ctx, GLuint red, GLuint green, GLuint blue,
                         GLuint alpha)
{
    const GLuint color[4] = {red, green, blue, alpha};
    memcpy(ctx->color.clear_color, color, sizeof color);
}

void gl_ClearIndex(struct st_context *ctx, GLfloat c)
{
    ctx->color.clear_index = c;
}

void gl_ClampColor(struct st_context *ctx, GLenum target, GLenum clamp)
{
    if (clamp != GL_TRUE && clamp != GL_FALSE && clamp != GL_FIXED_ONLY)
        st_error_enum(ctx, "clamping mode", clamp);
    else if (target == GL_CLAMP_READ_COLOR)
        ctx->color.clamp_read = clamp;
    else if (target == GL_CLAMP_VERTEX_COLOR && st_is_compat(ctx))
        ST_SET(ctx, color.clamp_vertex, clamp, ST_DIRTY_COLOR_CLAMP);
    else if (target == GL_CLAMP_FRAGMENT_COLOR && st_is_compat(ctx))
        ST_SET(ctx, color.clamp_fragment, clamp, ST_DIRTY_COLOR_CLAMP);
    else
        st_error_enum(ctx, "clamping target", target);
}

bool st_format_is_unorm(enum pipe_format format)
{
    return pipe_formats[format].type == PIPE_CHANNEL_UNORM;
}

static bool is_fixed_point(enum pipe_format format)
{
    return format == PIPE_FORMAT_NONE || st_format_is_unorm(format) ||
           pipe_formats[format].type == PIPE_CHANNEL_SNORM;
}

static bool clamps(const struct st_context *ctx, GLenum mode)
{
    if (mode != GL_FIXED_ONLY)
        return mode;
    for (unsigned i = 0; i < PIPE_MAX_COLOR_BUFFERS; i++) {
        const struct pipe_surface *surface = &ctx->pipe_state.framebuffer.color[i];
        if (surface->image && !is_fixed_point(surface->format))
            return false;
    }
    return true;
}

bool st_clamps_fragment_color(const struct st_context *ctx)
{
    return clamps(ctx, ctx->color.clamp_fragment);
}

bool st_clamps_vertex_color(const struct st_context *ctx)
{
    return clamps(ctx, ctx->color.clamp_vertex);
}

/* Queries cannot wait for a draw to bring pipe_state up to date. */
bool st_returns_clamped_colors(struct st_context *ctx)
{
    GLenum mode = st_is_es(ctx) ? GL_FIXED_ONLY : ctx->color.clamp_fragment;
    if (mode != GL_FIXED_ONLY)
        return mode;
    struct framebuffer *framebuffer = ctx->framebuffer.draw;
    framebuffer_update(ctx, framebuffer);
    for (unsigned i = 0; i < MAX_COLOR_ATTACHMENTS; i++)
        if (!is_fixed_point(framebuffer->images[i].surface.format))
            return false;
    return true;
}

void gl_BlendColor(struct st_context *ctx, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    const float color[4] = {red, green, blue, alpha};
    for (unsigned i = 0; i < 4; i++)
        ST_SET(ctx, color.blend_color[i], specified_color(ctx, color[i]), ST_DIRTY_BLEND);
}

void gl_LogicOp(struct st_context *ctx, GLenum opcode)
{
    if (opcode >= GL_CLEAR && opcode <= GL_SET)
        ST_SET(ctx, color.logic_op, opcode, ST_DIRTY_BLEND);
    else
        st_error_enum(ctx, "logic operation", opcode);
}

void gl_ColorMaski(struct st_context *ctx, GLuint index, GLboolean r, GLboolean g, GLboolean b,
                   GLboolean a)
{
    if (index >= ST_MAX_DRAW_BUFFERS) {
        st_error(ctx, GL_INVALID_VALUE, "buffer %u is not below GL_MAX_DRAW_BUFFERS", index);
        return;
    }
    const bool mask[4] = {r, g, b, a};
    if (memcmp(ctx->color.write_masks[index], mask, sizeof mask) != 0) {
        memcpy(ctx->color.write_masks[index], mask, sizeof mask);
        ctx->dirty |= ST_DIRTY_BLEND;
    }
}

void gl_ColorMask(struct st_context *ctx, GLboolean red, GLboolean green, GLboolean blue,
                  GLboolean alpha)
{
    for (unsigned i = 0; i < ST_MAX_DRAW_BUFFERS; i++)
        gl_ColorMaski(ctx, i, red, green, blue, alpha);
}

uint8_t st_color_write_mask(const struct st_context *ctx, unsigned buffer)
{
    const bool *mask = ctx->color.write_masks[buffer];
    return mask[0] | mask[1] << 1 | mask[2] << 2 | mask[3] << 3;
}

void gl_IndexMask(struct st_context *ctx, GLuint mask)
{
    ST_SET(ctx, color.index_mask, mask, ST_DIRTY_BLEND);
}

void gl_SampleCoverage(struct st_context *ctx, GLfloat value, GLboolean invert)
{
    ST_SET(ctx, multisample.coverage_value, CLAMP(value, 0, 1), ST_DIRTY_BLEND);
    ST_SET(ctx, multisample.coverage_invert, invert != 0, ST_DIRTY_BLEND);
}

void gl_SampleMaski(struct st_context *ctx, GLuint maskNumber, GLbitfield mask)
{
    if (maskNumber == 0)
        ST_SET(ctx, multisample.mask, mask, ST_DIRTY_BLEND);
    else
        st_error(ctx, GL_INVALID_VALUE, "word %u is not below GL_MAX_SAMPLE_MASK_WORDS",
                 maskNumber);
}

void gl_MinSampleShading(struct st_context *ctx, GLfloat value)
{
    ST_SET(ctx, multisample.min_sample_shading, CLAMP(value, 0, 1), ST_DIRTY_BLEND);
}

static void translate_coverage(const struct st_context *ctx, struct pipe_blend_state *out)
{
    const struct st_multisample_state *multisample = &ctx->multisample;
    const struct pipe_framebuffer *framebuffer = &ctx->pipe_state.framebuffer;
    if (!multisample->enabled || framebuffer->samples < 2)
        return;
    uint32_t kept = multisample->mask_enabled ? multisample->mask : UINT32_MAX;
    if (multisample->coverage) {
        uint32_t covered =
            BIT(lrintf(multisample->coverage_value * (float)framebuffer->samples)) - 1;
        kept &= multisample->coverage_invert ? ~covered : covered;
    }
    /* The value is only a minimum, so any that asks for a second shading gets them all. */
    out->per_sample = multisample->sample_shading &&
                      multisample->min_sample_shading * (float)framebuffer->samples > 1;
    out->disabled_samples = ~kept & (BIT(framebuffer->samples) - 1);
    if (!framebuffer->color[0].image || !pipe_formats[framebuffer->color[0].format].integer) {
        out->alpha_to_coverage = multisample->alpha_to_coverage;
        out->alpha_to_one = multisample->alpha_to_one;
    }
}

static void translate_targets(const struct st_context *ctx, struct pipe_blend_state *out)
{
    if (ctx->color.blend_enables && !out->logic_op_enabled)
        st_translate_blending(ctx, out);
    for (unsigned i = 0; i < ST_MAX_DRAW_BUFFERS; i++)
        out->targets[i].write_mask = st_color_write_mask(ctx, i);
}

void st_update_blend(struct st_context *ctx)
{
    const struct framebuffer *framebuffer = ctx->framebuffer.draw;
    bool index_mode = framebuffer->visual.index_mode;
    struct pipe_blend_state *out = &ctx->pipe_state.blend;
    memset(out, 0, sizeof *out);
    out->logic_op_enabled = index_mode ? ctx->color.index_logic_op : ctx->color.color_logic_op;
    out->logic_op = out->logic_op_enabled ? ctx->color.logic_op - GL_CLEAR : 0;
    translate_coverage(ctx, out);
    if (index_mode) {
        out->targets[0].write_mask = 0xf;
        out->protected_bits =
            ~(ctx->color.index_mask & (BIT64(framebuffer->visual.index_bits) - 1));
    } else {
        translate_targets(ctx, out);
    }
    if (framebuffer->front_and_back)
        out->targets[1] = out->targets[0];
    ctx->pipe_state.dirty |= PIPE_DIRTY_BLEND;
}
