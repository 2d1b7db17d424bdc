/* The commands that draw from vertex arrays. */
#include "draw/draw_calls.h"

#include "vertex/arrays.h"

/* OpenGL ES 3.0 refuses a draw that transform feedback cannot record whole (section 2.15.2). */
static bool check_es_feedback(struct st_context *ctx, GLenum mode, GLsizei count, GLsizei instances)
{
    if (!draw_feedback_is_strict(ctx) || !st_transform_feedback_is_recording(ctx))
        return true;
    uint64_t recorded = count - count % (draw_kind_of_mode(mode) + 1);
    if (transform_feedback_has_room(ctx, recorded * instances))
        return true;
    st_error(ctx, GL_INVALID_OPERATION,
             "the vertices do not fit in the transform feedback buffers");
    return false;
}

void gl_DrawArraysInstancedBaseInstance(struct st_context *ctx, GLenum mode, GLint first,
                                        GLsizei count, GLsizei instancecount, GLuint baseinstance)
{
    if (!st_check_not_negative(ctx, "first vertex", first) ||
        !st_check_not_negative(ctx, "count", count) ||
        !st_check_not_negative(ctx, "instance count", instancecount) || !draw_check(ctx, mode) ||
        !draw_feed_arrays(ctx) || !check_es_feedback(ctx, mode, count, instancecount) || !count ||
        !instancecount)
        return;
    const struct pipe_draw_range range = {first, count, 0, mode};
    draw_submit(ctx, &(struct pipe_draw_info){&range, 1, baseinstance, instancecount});
}

void gl_DrawArraysInstanced(struct st_context *ctx, GLenum mode, GLint first, GLsizei count,
                            GLsizei instancecount)
{
    gl_DrawArraysInstancedBaseInstance(ctx, mode, first, count, instancecount, 0);
}

void gl_DrawArrays(struct st_context *ctx, GLenum mode, GLint first, GLsizei count)
{
    gl_DrawArraysInstancedBaseInstance(ctx, mode, first, count, 1, 0);
}

void gl_DrawTransformFeedbackStreamInstanced(struct st_context *ctx, GLenum mode, GLuint id,
                                             GLuint stream, GLsizei instancecount)
{
    const struct st_transform_feedback *feedback =
        id ? st_names_peek(&ctx->transform_feedbacks, id) : ctx->vertex.default_feedback;
    if (!feedback)
        st_error(ctx, GL_INVALID_VALUE, "%u is not a transform feedback object", id);
    else if (stream >= PIPE_MAX_VERTEX_STREAMS)
        st_error(ctx, GL_INVALID_VALUE, "stream %u is not below %d", stream,
                 PIPE_MAX_VERTEX_STREAMS);
    else if (!feedback->ended_once)
        st_error(ctx, GL_INVALID_OPERATION, "object %u has never recorded", id);
    else
        gl_DrawArraysInstanced(ctx, mode, 0, feedback->vertices_written[stream], instancecount);
}

void gl_DrawTransformFeedbackStream(struct st_context *ctx, GLenum mode, GLuint id, GLuint stream)
{
    gl_DrawTransformFeedbackStreamInstanced(ctx, mode, id, stream, 1);
}

void gl_DrawTransformFeedbackInstanced(struct st_context *ctx, GLenum mode, GLuint id,
                                       GLsizei instancecount)
{
    gl_DrawTransformFeedbackStreamInstanced(ctx, mode, id, 0, instancecount);
}

void gl_DrawTransformFeedback(struct st_context *ctx, GLenum mode, GLuint id)
{
    gl_DrawTransformFeedbackStreamInstanced(ctx, mode, id, 0, 1);
}

static bool check_all_not_negative(struct st_context *ctx, const GLint *values, GLsizei count,
                                   const char *what)
{
    bool valid = st_check_not_negative(ctx, "draw count", count);
    for (GLsizei i = 0; valid && i < count; i++)
        valid = st_check_not_negative(ctx, what, values[i]);
    return valid;
}

void gl_MultiDrawArrays(struct st_context *ctx, GLenum mode, const GLint *first,
                        const GLsizei *count, GLsizei drawcount)
{
    if (!check_all_not_negative(ctx, count, drawcount, "count") ||
        !check_all_not_negative(ctx, first, drawcount, "first vertex") || !draw_check(ctx, mode) ||
        !draw_feed_arrays(ctx))
        return;
    struct range_batch batch;
    batch.info = (struct pipe_draw_info){.instance_count = 1};
    for (GLsizei i = 0; i < drawcount; i++)
        range_batch_add(ctx, &batch, (struct pipe_draw_range){first[i], count[i], 0, mode, i});
    range_batch_submit(ctx, &batch);
}

static ALWAYS_INLINE bool start_indexed(struct st_context *ctx, GLenum mode, GLenum type,
                                        struct pipe_draw_info *info)
{
    info->index_size = index_type_size(type);
    if (!info->index_size) {
        st_error_enum(ctx, "index type", type);
        return false;
    }
    if (!draw_check(ctx, mode) || !arrays_check_indices_unmapped(ctx) || !draw_feed_arrays(ctx))
        return false;
    if (draw_feedback_is_strict(ctx) && st_transform_feedback_is_recording(ctx)) {
        st_error(ctx, GL_INVALID_OPERATION, "OpenGL ES cannot record an indexed draw");
        return false;
    }
    if (UNLIKELY(!ctx->vertex.vao->indices && ctx->api == ST_API_CORE) &&
        !st_tolerate(ctx, LENIENCY_CLIENT_INDICES_IN_CORE, GL_INVALID_OPERATION))
        return false;
    info->primitive_restart = ctx->vertex.restart || ctx->vertex.restart_fixed_index;
    info->restart_index = arrays_restart_index(ctx, info->index_size);
    info->index_buffer = arrays_hold_indices(ctx);
    return info->index_buffer || !ctx->vertex.vao->indices;
}

bool draw_start_indexed(struct st_context *ctx, GLenum mode, GLenum type,
                        struct pipe_draw_info *info)
{
    return start_indexed(ctx, mode, type, info);
}

/* False if there are no indices at that place. */
static bool place_indices(struct pipe_draw_info *info, const void *indices)
{
    if (!info->index_buffer) {
        info->user_indices = indices;
        return indices;
    }
    info->index_offset = (uintptr_t)indices;
    return info->index_offset < info->index_buffer->size;
}

void gl_DrawElementsInstancedBaseVertexBaseInstance(struct st_context *ctx, GLenum mode,
                                                    GLsizei count, GLenum type, const void *indices,
                                                    GLsizei instancecount, GLint basevertex,
                                                    GLuint baseinstance)
{
    const struct pipe_draw_range range = {0, count, basevertex, mode};
    struct pipe_draw_info info = {&range, 1, baseinstance, instancecount};
    if (st_check_not_negative(ctx, "count", count) &&
        st_check_not_negative(ctx, "instance count", instancecount) &&
        start_indexed(ctx, mode, type, &info) && place_indices(&info, indices) && count &&
        instancecount)
        draw_submit(ctx, &info);
}

void gl_DrawElementsInstancedBaseInstance(struct st_context *ctx, GLenum mode, GLsizei count,
                                          GLenum type, const void *indices, GLsizei instancecount,
                                          GLuint baseinstance)
{
    gl_DrawElementsInstancedBaseVertexBaseInstance(ctx, mode, count, type, indices, instancecount,
                                                   0, baseinstance);
}

void gl_DrawElementsInstancedBaseVertex(struct st_context *ctx, GLenum mode, GLsizei count,
                                        GLenum type, const void *indices, GLsizei instancecount,
                                        GLint basevertex)
{
    gl_DrawElementsInstancedBaseVertexBaseInstance(ctx, mode, count, type, indices, instancecount,
                                                   basevertex, 0);
}

void gl_DrawElementsInstanced(struct st_context *ctx, GLenum mode, GLsizei count, GLenum type,
                              const void *indices, GLsizei instancecount)
{
    gl_DrawElementsInstancedBaseVertex(ctx, mode, count, type, indices, instancecount, 0);
}

void gl_DrawElementsBaseVertex(struct st_context *ctx, GLenum mode, GLsizei count, GLenum type,
                               const void *indices, GLint basevertex)
{
    gl_DrawElementsInstancedBaseVertex(ctx, mode, count, type, indices, 1, basevertex);
}

void gl_DrawElements(struct st_context *ctx, GLenum mode, GLsizei count, GLenum type,
                     const void *indices)
{
    gl_DrawElementsBaseVertex(ctx, mode, count, type, indices, 0);
}

/* Programs often get the range wrong, so nothing relies on it. */
void gl_DrawRangeElementsBaseVertex(struct st_context *ctx, GLenum mode, GLuint start, GLuint end,
                                    GLsizei count, GLenum type, const void *indices,
                                    GLint basevertex)
{
    if (end < start)
        st_error(ctx, GL_INVALID_VALUE, "the range ends at %u, before its start at %u", end, start);
    else
        gl_DrawElementsBaseVertex(ctx, mode, count, type, indices, basevertex);
}

void gl_DrawRangeElements(struct st_context *ctx, GLenum mode, GLuint start, GLuint end,
                          GLsizei count, GLenum type, const void *indices)
{
    gl_DrawRangeElementsBaseVertex(ctx, mode, start, end, count, type, indices, 0);
}

void gl_MultiDrawElementsBaseVertex(struct st_context *ctx, GLenum mode, const GLsizei *count,
                                    GLenum type, const void *const *indices, GLsizei drawcount,
                                    const GLint *basevertex)
{
    struct range_batch batch;
    struct pipe_draw_info *info = &batch.info;
    *info = (struct pipe_draw_info){.instance_count = 1};
    if (!check_all_not_negative(ctx, count, drawcount, "count") ||
        !start_indexed(ctx, mode, type, info))
        return;
    for (GLsizei i = 0; i < drawcount; i++) {
        struct pipe_draw_range range = {0, count[i], basevertex ? basevertex[i] : 0, mode, i};
        uintptr_t offset = (uintptr_t)indices[i];
        /* Ranges can share a draw when they count whole indices from the start of one buffer. */
        if (info->index_buffer && offset < info->index_buffer->size &&
            offset % info->index_size == 0) {
            range.start = offset / info->index_size;
            range_batch_add(ctx, &batch, range);
            continue;
        }
        range_batch_submit(ctx, &batch);
        if (place_indices(info, indices[i]))
            range_batch_add(ctx, &batch, range);
        range_batch_submit(ctx, &batch);
        info->index_offset = 0;
    }
    range_batch_submit(ctx, &batch);
}

void gl_MultiDrawElements(struct st_context *ctx, GLenum mode, const GLsizei *count, GLenum type,
                          const void *const *indices, GLsizei drawcount)
{
    gl_MultiDrawElementsBaseVertex(ctx, mode, count, type, indices, drawcount, NULL);
}
