/* The errors that a draw raises because of the state that it meets. */
#include "draw/validate.h"

#include "framebuffer/framebuffer.h"

enum {
    LINE_MODES = BIT(GL_LINES) | BIT(GL_LINE_LOOP) | BIT(GL_LINE_STRIP),
    TRIANGLE_MODES = BIT(GL_TRIANGLES) | BIT(GL_TRIANGLE_STRIP) | BIT(GL_TRIANGLE_FAN),
    LEGACY_MODES = BIT(GL_QUADS) | BIT(GL_QUAD_STRIP) | BIT(GL_POLYGON),
    LINE_ADJACENCY_MODES = BIT(GL_LINES_ADJACENCY) | BIT(GL_LINE_STRIP_ADJACENCY),
    TRIANGLE_ADJACENCY_MODES = BIT(GL_TRIANGLES_ADJACENCY) | BIT(GL_TRIANGLE_STRIP_ADJACENCY),
};

static uint32_t existing_modes(const struct st_context *ctx)
{
    return BIT(GL_POINTS) | LINE_MODES | TRIANGLE_MODES | (st_is_compat(ctx) ? LEGACY_MODES : 0) |
           (draw_has_geometry_shaders(ctx) ? LINE_ADJACENCY_MODES | TRIANGLE_ADJACENCY_MODES : 0) |
           (draw_has_tessellation(ctx) ? BIT(GL_PATCHES) : 0);
}

bool draw_mode_exists(const struct st_context *ctx, GLenum mode)
{
    return mode < 32 && existing_modes(ctx) & BIT(mode);
}

static const struct ir_program *stage_code(const struct st_context *ctx, enum ir_stage stage)
{
    return ctx->draw.stages[stage].program.ir;
}

/* Each of the next three gives the modes that one part of the pipeline lets through. */
static uint32_t tessellation_modes(const struct st_context *ctx)
{
    bool controlled = stage_code(ctx, IR_STAGE_TESS_CONTROL);
    if (!stage_code(ctx, IR_STAGE_TESS_EVALUATION))
        return controlled ? 0 : ~BIT(GL_PATCHES);
    return draw_has_vertex_program(ctx) && (controlled || !st_is_es(ctx)) ? BIT(GL_PATCHES) : 0;
}

static uint32_t geometry_shader_modes(const struct st_context *ctx)
{
    static const uint16_t modes[] = {
        [IR_PRIMITIVE_POINTS] = BIT(GL_POINTS),
        [IR_PRIMITIVE_LINES] = LINE_MODES,
        [IR_PRIMITIVE_TRIANGLES] = TRIANGLE_MODES,
        [IR_PRIMITIVE_LINES_ADJACENCY] = LINE_ADJACENCY_MODES,
        [IR_PRIMITIVE_TRIANGLES_ADJACENCY] = TRIANGLE_ADJACENCY_MODES,
    };
    const struct ir_program *shader = stage_code(ctx, IR_STAGE_GEOMETRY);
    const struct ir_program *evaluation = stage_code(ctx, IR_STAGE_TESS_EVALUATION);
    if (!shader)
        return UINT32_MAX;
    if (evaluation)
        return ir_output_primitive(evaluation) == shader->modes.geometry.input ? UINT32_MAX : 0;
    return modes[shader->modes.geometry.input];
}

static uint32_t recordable_modes(const struct st_context *ctx)
{
    static const uint16_t modes[] = {
        [ST_DRAW_POINTS] = BIT(GL_POINTS),
        [ST_DRAW_LINES] = LINE_MODES | LINE_ADJACENCY_MODES,
        [ST_DRAW_POLYGONS] = TRIANGLE_MODES | LEGACY_MODES | TRIANGLE_ADJACENCY_MODES,
    };
    if (!st_transform_feedback_is_recording(ctx))
        return UINT32_MAX;
    GLenum mode = ctx->vertex.feedback->mode;
    enum st_draw_kind kind = draw_kind_of_mode(mode);
    if (ctx->draw.last_stage != IR_STAGE_VERTEX)
        return draw_kind_of_output(ctx, ctx->draw.last_stage) == kind ? UINT32_MAX : 0;
    return draw_feedback_is_strict(ctx) ? BIT(mode) : modes[kind];
}

static const char *mode_fault(const struct st_context *ctx, GLenum mode)
{
    uint32_t tessellated = tessellation_modes(ctx);
    if (!tessellated)
        return "tessellation lacks one of the shaders that it needs";
    if (!(tessellated & BIT(mode)))
        return mode == GL_PATCHES ? "patches need a tessellation evaluation shader"
                                  : "tessellation takes only GL_PATCHES";
    if (!(geometry_shader_modes(ctx) & BIT(mode)))
        return "the draw does not give the primitives that the geometry shader takes";
    return "the draw does not give the primitives that transform feedback takes";
}

static bool check_feedback_buffers(struct st_context *ctx)
{
    const struct st_transform_feedback *feedback = ctx->vertex.feedback;
    for (unsigned i = 0; feedback->active && !feedback->paused && i < PIPE_MAX_STREAM_BUFFERS;
         i++) {
        const struct st_buffer_object *buffer = feedback->buffers[i].buffer;
        if (feedback->output.strides[i] && buffer && !buffer_check_unmapped(ctx, buffer))
            return false;
    }
    return true;
}

void draw_notice_objects(struct st_context *ctx)
{
    struct st_draw_state *draw = &ctx->draw;
    uint64_t epoch = atomic_load_explicit(&ctx->shared->buffer_epoch, memory_order_acquire);
    if (UNLIKELY(epoch != ctx->vertex.buffers.epoch ||
                 ctx->dirty & (ST_DIRTY_UNIFORM_BUFFERS | ST_DIRTY_TRANSFORM_FEEDBACK)))
        buffer_notice_changes(ctx, epoch);
    if (ctx->dirty & ST_DIRTY_PROGRAM) {
        draw->has_programs = false;
        draw->storage_stages = 0;
        draw->last_stage = IR_STAGE_VERTEX;
        for (unsigned stage = 0; stage <= IR_STAGE_FRAGMENT; stage++) {
            st_program_stage(ctx, stage, &draw->stages[stage].program);
            if (draw->stages[stage].program.ir && st_storage_is_used(ctx, stage))
                draw->storage_stages |= BIT(stage);
            draw->has_programs |= draw->stages[stage].program.ir != NULL;
            if (stage < PIPE_VERTEX_STAGES && stage != IR_STAGE_TESS_CONTROL &&
                stage_code(ctx, stage))
                draw->last_stage = stage;
        }
    }
}

static NOINLINE bool check_changed_state(struct st_context *ctx)
{
    uint64_t dirty = ctx->dirty;
    if (dirty & ST_DIRTY_FRAMEBUFFER && !framebuffer_prepare_draw(ctx))
        return false;
    if (dirty & (ST_DIRTY_PROGRAM | ST_DIRTY_UNIFORMS | ST_DIRTY_UNIFORM_BUFFERS) &&
        !st_program_check_draw(ctx))
        return false;
    FOR_EACH_BIT (stage, ctx->draw.storage_stages)
        if (!st_storage_check_stage(ctx, stage))
            return false;
    if (dirty & (ST_DIRTY_BLEND | ST_DIRTY_FRAMEBUFFER | ST_DIRTY_PROGRAM) &&
        ctx->color.blend_enables && !st_check_blending(ctx, stage_code(ctx, IR_STAGE_FRAGMENT)))
        return false;
    if (!(dirty & (ST_DIRTY_PROGRAM | ST_DIRTY_TRANSFORM_FEEDBACK)))
        return true;
    ctx->draw.checked_modes = existing_modes(ctx) & tessellation_modes(ctx) &
                              geometry_shader_modes(ctx) & recordable_modes(ctx);
    return check_feedback_buffers(ctx);
}

bool draw_check_state(struct st_context *ctx)
{
    draw_notice_objects(ctx);
    return !(ctx->dirty & DRAW_CHECK_DIRTY) || check_changed_state(ctx);
}

bool draw_check(struct st_context *ctx, GLenum mode)
{
    if (UNLIKELY(mode > GL_TRIANGLE_FAN && !draw_mode_exists(ctx, mode))) {
        st_error_enum(ctx, "primitive mode", mode);
        return false;
    }
    if (!draw_check_state(ctx))
        return false;
    if (LIKELY(ctx->draw.checked_modes & BIT(mode)))
        return true;
    st_error(ctx, GL_INVALID_OPERATION, "%s", mode_fault(ctx, mode));
    return false;
}
