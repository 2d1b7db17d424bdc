/* Selection and feedback (sections 5.2 and 5.3 of OpenGL 2.1). */
#include "draw/validate.h"

#include <math.h>

enum { CAPTURED_COLOR, CAPTURED_BACK_COLOR, CAPTURED_TEXCOORD, CAPTURED_COUNT };

struct capture {
    struct pipe_capture pipe;
    struct st_context *ctx;
};

void selection_hit(struct st_context *ctx, float depth)
{
    struct st_selection *selection = &ctx->draw.selection;
    if (ctx->draw.render_mode != GL_SELECT)
        return;
    depth = CLAMP(depth, 0, 1);
    selection->hit_near = selection->hit ? MIN(selection->hit_near, depth) : depth;
    selection->hit_far = selection->hit ? MAX(selection->hit_far, depth) : depth;
    selection->hit = true;
}

static void write_selection(struct st_selection *selection, GLuint value)
{
    if (selection->used < (size_t)selection->size)
        selection->buffer[selection->used] = value;
    selection->used++;
}

static void write_hit_record(struct st_selection *selection)
{
    if (!selection->hit)
        return;
    write_selection(selection, selection->depth);
    write_selection(selection, rint((double)selection->hit_near * UINT32_MAX));
    write_selection(selection, rint((double)selection->hit_far * UINT32_MAX));
    for (GLint i = 0; i < selection->depth; i++)
        write_selection(selection, selection->names[i]);
    selection->hit_count++;
    selection->hit = false;
}

static void select_primitive(struct pipe_capture *capture,
                             const struct pipe_captured_vertex *vertices, uint32_t count,
                             const struct pipe_captured_vertex *provoking, bool front_facing,
                             bool stipple_reset)
{
    for (uint32_t i = 0; i < count; i++)
        selection_hit(((struct capture *)capture)->ctx, vertices[i].window[2]);
}

static void write_feedback(struct st_context *ctx, const float *values, unsigned count)
{
    struct st_feedback *feedback = &ctx->draw.feedback;
    for (unsigned i = 0; i < count; i++, feedback->used++)
        if (feedback->used < (size_t)feedback->size)
            feedback->buffer[feedback->used] = values[i];
}

static void write_token(struct st_context *ctx, float token)
{
    write_feedback(ctx, &token, 1);
}

static void write_vertex(struct st_context *ctx, const float window[4], const float *color,
                         const float texcoord[4])
{
    GLenum type = ctx->draw.feedback.type;
    write_feedback(ctx, window, type == GL_2D ? 2 : type == GL_4D_COLOR_TEXTURE ? 4 : 3);
    if (type >= GL_3D_COLOR)
        write_feedback(ctx, color, draw_index_bits(ctx) ? 1 : 4);
    if (type >= GL_3D_COLOR_TEXTURE)
        write_feedback(ctx, texcoord, 4);
}

static void feed_back_primitive(struct pipe_capture *capture,
                                const struct pipe_captured_vertex *vertices, uint32_t count,
                                const struct pipe_captured_vertex *provoking, bool front_facing,
                                bool stipple_reset)
{
    struct st_context *ctx = ((struct capture *)capture)->ctx;
    unsigned color = !front_facing && draw_is_two_sided(ctx) ? CAPTURED_BACK_COLOR : CAPTURED_COLOR;
    bool flat = ctx->rasterization.shade_model == GL_FLAT;
    GLenum line_token = stipple_reset ? GL_LINE_RESET_TOKEN : GL_LINE_TOKEN;
    write_token(ctx, count == 1 ? GL_POINT_TOKEN : count == 2 ? line_token : GL_POLYGON_TOKEN);
    if (count > 2)
        write_token(ctx, count);
    for (const struct pipe_captured_vertex *vertex = vertices; vertex < vertices + count;
         vertex++) {
        const float window[4] = {vertex->window[0], vertex->window[1], vertex->window[2],
                                 vertex->clip_w};
        write_vertex(ctx, window, (flat ? provoking : vertex)->outputs[color],
                     vertex->outputs[CAPTURED_TEXCOORD]);
    }
}

bool draw_capture(struct st_context *ctx, const struct pipe_draw_info *info)
{
    struct capture capture = {{.primitive = select_primitive}, ctx};
    if (ctx->draw.render_mode == GL_FEEDBACK)
        capture.pipe = (struct pipe_capture){
            {SHADER_SLOT_COLOR, SHADER_SLOT_BACK_COLOR, SHADER_SLOT_TEXCOORD0},
            CAPTURED_COUNT,
            feed_back_primitive};
    return ctx->pipe->draw_captured(ctx->pipe, &ctx->pipe_state, info, &capture.pipe);
}

void st_feed_back_raster_position(struct st_context *ctx, GLenum token)
{
    const struct st_raster_position *raster = &ctx->draw.raster;
    if (ctx->draw.render_mode != GL_FEEDBACK || !raster->valid)
        return;
    write_token(ctx, token);
    write_vertex(ctx, raster->window, draw_index_bits(ctx) ? &raster->index : raster->color,
                 raster->texcoords[0]);
}

void gl_PassThrough(struct st_context *ctx, GLfloat token)
{
    if (ctx->draw.render_mode == GL_FEEDBACK)
        write_feedback(ctx, (float[]){GL_PASS_THROUGH_TOKEN, token}, 2);
}

static bool check_buffer(struct st_context *ctx, GLenum mode, GLsizei size, const void *buffer)
{
    if (ctx->draw.render_mode == mode)
        st_error(ctx, GL_INVALID_OPERATION, "the buffer cannot change in its own render mode");
    else if (size < 0)
        st_error(ctx, GL_INVALID_VALUE, "size %d is negative", size);
    else if (size && !buffer)
        st_error(ctx, GL_INVALID_VALUE, "the buffer is NULL");
    else
        return true;
    return false;
}

void gl_SelectBuffer(struct st_context *ctx, GLsizei size, GLuint *buffer)
{
    if (check_buffer(ctx, GL_SELECT, size, buffer))
        ctx->draw.selection = (struct st_selection){buffer, size, .has_buffer = true};
}

void gl_FeedbackBuffer(struct st_context *ctx, GLsizei size, GLenum type, GLfloat *buffer)
{
    if (type < GL_2D || type > GL_4D_COLOR_TEXTURE)
        st_error_enum(ctx, "type of feedback", type);
    else if (check_buffer(ctx, GL_FEEDBACK, size, buffer))
        ctx->draw.feedback = (struct st_feedback){buffer, size, type, .has_buffer = true};
}

/* Returns what glRenderMode does. */
static GLint leave_render_mode(struct st_draw_state *draw)
{
    struct st_selection *selection = &draw->selection;
    struct st_feedback *feedback = &draw->feedback;
    GLint result = 0;
    write_hit_record(selection);
    if (draw->render_mode == GL_SELECT)
        result = selection->used > (size_t)selection->size ? -1 : selection->hit_count;
    else if (draw->render_mode == GL_FEEDBACK)
        result = feedback->used > (size_t)feedback->size ? -1 : (GLint)feedback->used;
    selection->used = feedback->used = selection->hit_count = selection->depth = 0;
    return result;
}

GLint gl_RenderMode(struct st_context *ctx, GLenum mode)
{
    struct st_draw_state *draw = &ctx->draw;
    if (mode != GL_RENDER && mode != GL_SELECT && mode != GL_FEEDBACK) {
        st_error_enum(ctx, "render mode", mode);
        return 0;
    }
    if (mode != GL_RENDER &&
        !(mode == GL_SELECT ? draw->selection.has_buffer : draw->feedback.has_buffer)) {
        st_error(ctx, GL_INVALID_OPERATION, "%s has not been given a buffer", st_enum_name(mode));
        return 0;
    }
    GLint result = leave_render_mode(draw);
    draw->render_mode = mode;
    ctx->dirty |= ST_DIRTY_RENDER_MODE;
    return result;
}

/* The name stack, once its hits are written. NULL outside GL_SELECT mode, or after raising `error`
 * because the stack is `bad_depth` deep. */
static struct st_selection *names_to_change(struct st_context *ctx, GLint bad_depth, GLenum error)
{
    struct st_selection *selection = &ctx->draw.selection;
    if (ctx->draw.render_mode != GL_SELECT)
        return NULL;
    if (selection->depth == bad_depth) {
        st_error(ctx, error, "the name stack is %s", bad_depth ? "full" : "empty");
        return NULL;
    }
    write_hit_record(selection);
    return selection;
}

void gl_InitNames(struct st_context *ctx)
{
    write_hit_record(&ctx->draw.selection);
    ctx->draw.selection.depth = 0;
}

void gl_LoadName(struct st_context *ctx, GLuint name)
{
    struct st_selection *selection = names_to_change(ctx, 0, GL_INVALID_OPERATION);
    if (selection)
        selection->names[selection->depth - 1] = name;
}

void gl_PushName(struct st_context *ctx, GLuint name)
{
    struct st_selection *selection =
        names_to_change(ctx, ST_MAX_NAME_STACK_DEPTH, GL_STACK_OVERFLOW);
    if (selection)
        selection->names[selection->depth++] = name;
}

void gl_PopName(struct st_context *ctx)
{
    struct st_selection *selection = names_to_change(ctx, 0, GL_STACK_UNDERFLOW);
    if (selection)
        selection->depth--;
}
