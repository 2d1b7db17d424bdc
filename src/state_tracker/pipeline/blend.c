/* Each draw buffer's blend equations and factors: their commands, the errors of draws that they do
 * not suit, and their translation for the driver. */
#include "core/context.h"
#include "framebuffer/framebuffer.h"

/* A range of draw buffers. */
struct buffers {
    unsigned first, count;
};

static const struct buffers all_buffers = {0, ST_MAX_DRAW_BUFFERS};

static bool check_buffers(struct st_context *ctx, struct buffers buffers)
{
    if (buffers.first >= ST_MAX_DRAW_BUFFERS)
        st_error(ctx, GL_INVALID_VALUE, "buffer %u is not below GL_MAX_DRAW_BUFFERS",
                 buffers.first);
    return buffers.first < ST_MAX_DRAW_BUFFERS;
}

/* -1 if there is no such equation. */
static int translate_equation(GLenum equation)
{
    static const GLenum equations[] = {GL_FUNC_ADD,
                                       GL_FUNC_SUBTRACT,
                                       GL_FUNC_REVERSE_SUBTRACT,
                                       GL_MIN,
                                       GL_MAX,
                                       GL_MULTIPLY_KHR,
                                       GL_SCREEN_KHR,
                                       GL_OVERLAY_KHR,
                                       GL_DARKEN_KHR,
                                       GL_LIGHTEN_KHR,
                                       GL_COLORDODGE_KHR,
                                       GL_COLORBURN_KHR,
                                       GL_HARDLIGHT_KHR,
                                       GL_SOFTLIGHT_KHR,
                                       GL_DIFFERENCE_KHR,
                                       GL_EXCLUSION_KHR,
                                       GL_HSL_HUE_KHR,
                                       GL_HSL_SATURATION_KHR,
                                       GL_HSL_COLOR_KHR,
                                       GL_HSL_LUMINOSITY_KHR};
    _Static_assert(ARRAY_SIZE(equations) == PIPE_BLEND_LUMINOSITY + 1, "as enum pipe_blend_op");
    for (int i = 0; i < (int)ARRAY_SIZE(equations); i++)
        if (equations[i] == equation)
            return i;
    return -1;
}

/* The advanced equations cannot be set separately. */
static bool check_equation(struct st_context *ctx, GLenum equation, bool separate)
{
    int op = translate_equation(equation);
    if (op >= 0 &&
        (op < PIPE_BLEND_FIRST_ADVANCED || (!separate && ST_HAS(ctx, KHR_blend_equation_advanced))))
        return true;
    st_error_enum(ctx, "blend equation", equation);
    return false;
}

static void set_equations(struct st_context *ctx, struct buffers buffers,
                          struct st_blend_equations equations, bool separate)
{
    if (!check_buffers(ctx, buffers) || !check_equation(ctx, equations.rgb, separate) ||
        !check_equation(ctx, equations.alpha, separate))
        return;
    for (unsigned i = buffers.first; i < buffers.first + buffers.count; i++) {
        struct st_blend_equations *stored = &ctx->color.blend[i].equations;
        ctx->dirty |= memcmp(stored, &equations, sizeof equations) ? ST_DIRTY_BLEND : 0;
        *stored = equations;
    }
}

void gl_BlendEquation(struct st_context *ctx, GLenum mode)
{
    set_equations(ctx, all_buffers, (struct st_blend_equations){mode, mode}, false);
}

void gl_BlendEquationi(struct st_context *ctx, GLuint buf, GLenum mode)
{
    set_equations(ctx, (struct buffers){buf, 1}, (struct st_blend_equations){mode, mode}, false);
}

void gl_BlendEquationSeparate(struct st_context *ctx, GLenum modeRGB, GLenum modeAlpha)
{
    set_equations(ctx, all_buffers, (struct st_blend_equations){modeRGB, modeAlpha}, true);
}

void gl_BlendEquationSeparatei(struct st_context *ctx, GLuint buf, GLenum modeRGB, GLenum modeAlpha)
{
    set_equations(ctx, (struct buffers){buf, 1}, (struct st_blend_equations){modeRGB, modeAlpha},
                  true);
}

/* Fragments are always blended in order. */
void gl_BlendBarrier(struct st_context *ctx)
{
}

/* -1 if there is no such factor. */
static int translate_factor(GLenum factor)
{
    static const GLenum factors[][2] = {
        [PIPE_FACTOR_ZERO] = {GL_ZERO, GL_ONE},
        [PIPE_FACTOR_SRC_COLOR] = {GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR},
        [PIPE_FACTOR_SRC_ALPHA] = {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA},
        [PIPE_FACTOR_DST_COLOR] = {GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR},
        [PIPE_FACTOR_DST_ALPHA] = {GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA},
        [PIPE_FACTOR_CONSTANT_COLOR] = {GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_COLOR},
        [PIPE_FACTOR_CONSTANT_ALPHA] = {GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA},
        [PIPE_FACTOR_SRC1_COLOR] = {GL_SRC1_COLOR, GL_ONE_MINUS_SRC1_COLOR},
        [PIPE_FACTOR_SRC1_ALPHA] = {GL_SRC1_ALPHA, GL_ONE_MINUS_SRC1_ALPHA},
    };
    for (int i = 0; i < (int)ARRAY_SIZE(factors); i++)
        if (factors[i][0] == factor || factors[i][1] == factor)
            return factors[i][0] == factor ? i : i | PIPE_FACTOR_ONE_MINUS;
    return factor == GL_SRC_ALPHA_SATURATE ? PIPE_FACTOR_SRC_ALPHA_SATURATE : -1;
}

static bool is_dual_source(GLenum factor)
{
    return factor == GL_SRC1_COLOR || factor == GL_ONE_MINUS_SRC1_COLOR ||
           factor == GL_SRC1_ALPHA || factor == GL_ONE_MINUS_SRC1_ALPHA;
}

static bool check_factor(struct st_context *ctx, GLenum factor, bool destination)
{
    bool extended = is_dual_source(factor) || (destination && factor == GL_SRC_ALPHA_SATURATE);
    if (translate_factor(factor) >= 0 &&
        (!extended || ST_HAS(ctx, ARB_blend_func_extended) ||
         ST_HAS(ctx, EXT_blend_func_extended) ||
         (!is_dual_source(factor) && st_version_at_least(ctx, 0, 30))))
        return true;
    st_error_enum(ctx, destination ? "destination factor" : "source factor", factor);
    return false;
}

static void set_factors(struct st_context *ctx, struct buffers buffers,
                        struct st_blend_factors factors)
{
    if (!check_buffers(ctx, buffers) || !check_factor(ctx, factors.source_rgb, false) ||
        !check_factor(ctx, factors.destination_rgb, true) ||
        !check_factor(ctx, factors.source_alpha, false) ||
        !check_factor(ctx, factors.destination_alpha, true))
        return;
    for (unsigned i = buffers.first; i < buffers.first + buffers.count; i++) {
        struct st_blend_factors *stored = &ctx->color.blend[i].factors;
        ctx->dirty |= memcmp(stored, &factors, sizeof factors) ? ST_DIRTY_BLEND : 0;
        *stored = factors;
    }
}

void gl_BlendFuncSeparate(struct st_context *ctx, GLenum sfactorRGB, GLenum dfactorRGB,
                          GLenum sfactorAlpha, GLenum dfactorAlpha)
{
    set_factors(ctx, all_buffers,
                (struct st_blend_factors){sfactorRGB, dfactorRGB, sfactorAlpha, dfactorAlpha});
}

void gl_BlendFuncSeparatei(struct st_context *ctx, GLuint buf, GLenum srcRGB, GLenum dstRGB,
                           GLenum srcAlpha, GLenum dstAlpha)
{
    set_factors(ctx, (struct buffers){buf, 1},
                (struct st_blend_factors){srcRGB, dstRGB, srcAlpha, dstAlpha});
}

void gl_BlendFunc(struct st_context *ctx, GLenum sfactor, GLenum dfactor)
{
    gl_BlendFuncSeparate(ctx, sfactor, dfactor, sfactor, dfactor);
}

void gl_BlendFunci(struct st_context *ctx, GLuint buf, GLenum src, GLenum dst)
{
    gl_BlendFuncSeparatei(ctx, buf, src, dst, src, dst);
}

/* Draws */

static bool reads_second_color(const struct st_blend_factors *factors)
{
    return is_dual_source(factors->source_rgb) || is_dual_source(factors->destination_rgb) ||
           is_dual_source(factors->source_alpha) || is_dual_source(factors->destination_alpha);
}

static unsigned drawn_buffers(const struct framebuffer *framebuffer)
{
    unsigned buffers = 0;
    for (unsigned i = 0; i < ST_MAX_DRAW_BUFFERS; i++)
        buffers |= framebuffer->draw_buffers[i] != GL_NONE ? BIT(i) : 0;
    return buffers;
}

/* Buffers that blend like the one before them need no second look. */
static bool blends_like_previous(const struct st_color_state *color, unsigned buffer)
{
    return buffer && (color->blend_enables & BIT(buffer - 1)) &&
           !memcmp(&color->blend[buffer], &color->blend[buffer - 1], sizeof *color->blend);
}

/* NULL if there is none. `drawn` is a mask of the draw buffers. */
static const char *blend_fault(const struct st_context *ctx, unsigned buffer, unsigned drawn,
                               const struct ir_program *shader)
{
    const struct st_blend_target *blend = &ctx->color.blend[buffer];
    int advanced = translate_equation(blend->equations.rgb) - PIPE_BLEND_FIRST_ADVANCED;
    if (advanced < 0)
        return drawn >> ST_MAX_DUAL_SOURCE_DRAW_BUFFERS && reads_second_color(&blend->factors)
                   ? "dual-source blending can draw only to the first draw buffer"
                   : NULL;
    if (!(drawn & BIT(buffer)))
        return NULL;
    if (drawn != BIT(0) || ctx->framebuffer.draw->front_and_back)
        return "an advanced blend equation can draw only to one buffer, the first";
    if (!shader || !(shader->modes.fragment.blend_equations & BIT(advanced)))
        return "the fragment shader has no blend_support layout for the advanced blend equation";
    return NULL;
}

bool st_check_blending(struct st_context *ctx, const struct ir_program *shader)
{
    unsigned drawn = drawn_buffers(ctx->framebuffer.draw);
    FOR_EACH_BIT (buffer, ctx->color.blend_enables & (drawn | BIT(0))) {
        const char *fault = blend_fault(ctx, buffer, drawn, shader);
        if (fault) {
            st_error(ctx, GL_INVALID_OPERATION, "%s", fault);
            return false;
        }
    }
    return true;
}

static struct pipe_blend_equation translate_blend(GLenum equation, GLenum source,
                                                  GLenum destination)
{
    int op = translate_equation(equation);
    if (op >= PIPE_BLEND_FIRST_ADVANCED)
        return (struct pipe_blend_equation){op};
    return (struct pipe_blend_equation){op, translate_factor(source),
                                        translate_factor(destination)};
}

void st_translate_blending(const struct st_context *ctx, struct pipe_blend_state *out)
{
    struct pipe_blend_target target = {.enabled = true};
    memcpy(out->constant, ctx->color.blend_color, sizeof out->constant);
    FOR_EACH_BIT (buffer, ctx->color.blend_enables) {
        const struct st_blend_equations *equations = &ctx->color.blend[buffer].equations;
        const struct st_blend_factors *factors = &ctx->color.blend[buffer].factors;
        if (!blends_like_previous(&ctx->color, buffer)) {
            target.rgb =
                translate_blend(equations->rgb, factors->source_rgb, factors->destination_rgb);
            target.alpha = translate_blend(equations->alpha, factors->source_alpha,
                                           factors->destination_alpha);
        }
        out->targets[buffer] = target;
    }
}
