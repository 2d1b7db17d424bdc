/* Transform feedback objects. */
#include "glsl.h"
#include "vertex/buffer_private.h"

static void destroy_feedback(struct st_object *object)
{
    struct st_transform_feedback *feedback = (struct st_transform_feedback *)object;
    for (unsigned i = 0; i < ARRAY_SIZE(feedback->buffers); i++)
        buffer_range_set(&feedback->buffers[i], NULL, 0, 0);
    st_release(feedback->program);
    free(feedback);
}

void *transform_feedback_create(struct st_context *ctx, GLuint name)
{
    struct st_transform_feedback *feedback = calloc(1, sizeof *feedback);
    if (feedback)
        st_object_init(&feedback->object, GL_TRANSFORM_FEEDBACK, name, destroy_feedback);
    return feedback;
}

bool st_transform_feedback_is_recording(const struct st_context *ctx)
{
    return ctx->vertex.feedback->active && !ctx->vertex.feedback->paused;
}

struct program_search {
    const struct st_object *program;
    bool found;
};

static void look_for_program(void *object, void *data)
{
    const struct st_transform_feedback *feedback = object;
    struct program_search *search = data;
    search->found |= feedback->active && feedback->program == search->program;
}

bool st_transform_feedback_uses(struct st_context *ctx, const struct st_object *program)
{
    struct program_search search = {program};
    look_for_program(ctx->vertex.default_feedback, &search);
    st_names_for_each(&ctx->transform_feedbacks, look_for_program, &search);
    return search.found;
}

static uint32_t target_size(const struct st_transform_feedback *feedback, unsigned index)
{
    return st_buffer_range_size(&feedback->buffers[index]) & ~3u;
}

void transform_feedback_update(struct st_context *ctx)
{
    struct st_transform_feedback *feedback = ctx->vertex.feedback;
    struct pipe_stream_output *output =
        st_transform_feedback_is_recording(ctx) ? &feedback->output : NULL;
    if (output || ctx->pipe_state.stream_output)
        ctx->pipe_state.dirty |= PIPE_DIRTY_STREAM_OUTPUT;
    ctx->pipe_state.stream_output = output;
    for (unsigned i = 0; output && i < PIPE_MAX_STREAM_BUFFERS; i++) {
        struct pipe_stream_target *target = &output->targets[i];
        target->size = output->strides[i] ? target_size(feedback, i) : 0;
        target->resource = target->size ? feedback->buffers[i].resource : NULL;
        target->offset = target->size ? feedback->buffers[i].offset : 0;
        target->written = MIN(target->written, target->size);
    }
}

bool transform_feedback_has_room(const struct st_context *ctx, uint64_t vertex_count)
{
    const struct st_transform_feedback *feedback = ctx->vertex.feedback;
    for (unsigned i = 0; i < PIPE_MAX_STREAM_BUFFERS; i++) {
        uint32_t stride = feedback->output.strides[i], size = target_size(feedback, i);
        if (stride &&
            vertex_count > (size - MIN(feedback->output.targets[i].written, size)) / stride)
            return false;
    }
    return true;
}

static const char *begin_fault(const struct st_transform_feedback *feedback,
                               const struct glsl_program *program)
{
    if (feedback->active)
        return "transform feedback is already active";
    if (!program || !program->feedback.varying_count)
        return "no program with varyings to record is in use";
    for (unsigned i = 0; i < PIPE_MAX_STREAM_BUFFERS; i++)
        if (program->feedback.strides[i] && !feedback->buffers[i].buffer)
            return "a binding point that the program records to has no buffer";
    return NULL;
}

/* Raises the error if there is a fault, and otherwise notes that the state is about to change. */
static bool may_change(struct st_context *ctx, const char *fault)
{
    if (fault)
        st_error(ctx, GL_INVALID_OPERATION, "%s", fault);
    else
        ctx->dirty |= ST_DIRTY_TRANSFORM_FEEDBACK;
    return !fault;
}

void gl_BeginTransformFeedback(struct st_context *ctx, GLenum primitiveMode)
{
    struct st_transform_feedback *feedback = ctx->vertex.feedback;
    const struct glsl_program *program = st_current_glsl(ctx);
    if (primitiveMode != GL_POINTS && primitiveMode != GL_LINES && primitiveMode != GL_TRIANGLES) {
        st_error_enum(ctx, "primitive to record", primitiveMode);
        return;
    }
    if (!may_change(ctx, begin_fault(feedback, program)))
        return;
    feedback->active = true;
    feedback->mode = primitiveMode;
    feedback->program = st_retain(st_current_program_object(ctx));
    struct pipe_stream_output *output = &feedback->output;
    *output = (struct pipe_stream_output){.component_count = program->feedback.component_count};
    memcpy(output->strides, program->feedback.strides, sizeof output->strides);
    memcpy(output->streams, program->feedback.streams, sizeof output->streams);
    for (uint32_t i = 0; i < output->component_count; i++) {
        const struct glsl_feedback_component *component = &program->feedback.components[i];
        output->components[i].location = component->location;
        output->components[i].target = component->buffer;
        output->components[i].offset = component->offset;
    }
}

void gl_EndTransformFeedback(struct st_context *ctx)
{
    struct st_transform_feedback *feedback = ctx->vertex.feedback;
    if (!may_change(ctx, feedback->active ? NULL : "transform feedback is not active"))
        return;
    const struct pipe_stream_output *output = &feedback->output;
    memset(feedback->vertices_written, 0, sizeof feedback->vertices_written);
    for (unsigned i = 0; i < PIPE_MAX_STREAM_BUFFERS; i++)
        if (output->strides[i])
            feedback->vertices_written[output->streams[i]] =
                output->targets[i].written / output->strides[i];
    feedback->active = feedback->paused = false;
    feedback->ended_once = true;
    ST_ASSIGN(feedback->program, NULL);
}

void gl_PauseTransformFeedback(struct st_context *ctx)
{
    bool recording = st_transform_feedback_is_recording(ctx);
    if (may_change(ctx, recording ? NULL : "transform feedback is paused or not active"))
        ctx->vertex.feedback->paused = true;
}

void gl_ResumeTransformFeedback(struct st_context *ctx)
{
    struct st_transform_feedback *feedback = ctx->vertex.feedback;
    const char *fault = NULL;
    if (!feedback->paused)
        fault = "transform feedback is not paused";
    else if (feedback->program != st_current_program_object(ctx))
        fault = "the program that it began with is not in use";
    if (may_change(ctx, fault))
        feedback->paused = false;
}

void gl_GenTransformFeedbacks(struct st_context *ctx, GLsizei n, GLuint *ids)
{
    st_names_generate(ctx, &ctx->transform_feedbacks, n, ids);
}

void gl_CreateTransformFeedbacks(struct st_context *ctx, GLsizei n, GLuint *ids)
{
    vertex_create_objects(ctx, &ctx->transform_feedbacks, n, ids, transform_feedback_create);
}

struct st_transform_feedback *transform_feedback_named(struct st_context *ctx, GLuint name)
{
    struct st_transform_feedback *feedback =
        name ? st_names_peek(&ctx->transform_feedbacks, name) : ctx->vertex.default_feedback;
    if (!feedback)
        st_error(ctx, GL_INVALID_OPERATION, "%u is not a transform feedback object", name);
    return feedback;
}

void gl_BindTransformFeedback(struct st_context *ctx, GLenum target, GLuint id)
{
    struct st_names *names = &ctx->transform_feedbacks;
    const char *fault = NULL;
    if (target != GL_TRANSFORM_FEEDBACK) {
        st_error_enum(ctx, "target", target);
        return;
    }
    if (st_transform_feedback_is_recording(ctx))
        fault = "the bound object is active and not paused";
    else if (id && !st_names_in_use(names, id))
        fault = "the name did not come from glGenTransformFeedbacks";
    if (!may_change(ctx, fault))
        return;
    struct st_transform_feedback *feedback =
        id ? st_names_acquire_or_create(ctx, names, id, transform_feedback_create)
           : st_retain(ctx->vertex.default_feedback);
    if (feedback) {
        st_release(ctx->vertex.feedback);
        ctx->vertex.feedback = feedback;
    }
}

void gl_DeleteTransformFeedbacks(struct st_context *ctx, GLsizei n, const GLuint *ids)
{
    if (!st_check_not_negative(ctx, "count", n))
        return;
    for (GLsizei i = 0; i < n; i++) {
        const struct st_transform_feedback *feedback =
            st_names_peek(&ctx->transform_feedbacks, ids[i]);
        if (feedback && feedback->active) {
            st_error(ctx, GL_INVALID_OPERATION, "object %u is active", ids[i]);
            return;
        }
    }
    for (GLsizei i = 0; i < n; i++) {
        if (ids[i] && ids[i] == ctx->vertex.feedback->object.name)
            gl_BindTransformFeedback(ctx, GL_TRANSFORM_FEEDBACK, 0);
        st_release(st_names_remove(&ctx->transform_feedbacks, ids[i]));
    }
}

GLboolean gl_IsTransformFeedback(struct st_context *ctx, GLuint id)
{
    return st_names_peek(&ctx->transform_feedbacks, id) != NULL;
}

void gl_GetTransformFeedbackiv(struct st_context *ctx, GLuint xfb, GLenum pname, GLint *param)
{
    const struct st_transform_feedback *feedback = transform_feedback_named(ctx, xfb);
    if (feedback && pname == GL_TRANSFORM_FEEDBACK_ACTIVE)
        *param = feedback->active;
    else if (feedback && pname == GL_TRANSFORM_FEEDBACK_PAUSED)
        *param = feedback->paused;
    else if (feedback)
        st_error_enum(ctx, "parameter of a transform feedback object", pname);
}

/* NULL after raising the error. */
static const struct st_buffer_range *queried_range(struct st_context *ctx, GLuint xfb, GLuint index,
                                                   GLenum pname, bool pname_is_valid)
{
    const struct st_transform_feedback *feedback = transform_feedback_named(ctx, xfb);
    if (!feedback)
        return NULL;
    if (index >= PIPE_MAX_STREAM_BUFFERS)
        st_error(ctx, GL_INVALID_VALUE, "index %u is not below %d", index, PIPE_MAX_STREAM_BUFFERS);
    else if (!pname_is_valid)
        st_error_enum(ctx, "parameter for this query", pname);
    else
        return &feedback->buffers[index];
    return NULL;
}

void gl_GetTransformFeedbacki_v(struct st_context *ctx, GLuint xfb, GLenum pname, GLuint index,
                                GLint *param)
{
    const struct st_buffer_range *range =
        queried_range(ctx, xfb, index, pname, pname == GL_TRANSFORM_FEEDBACK_BUFFER_BINDING);
    if (range)
        *param = st_buffer_name(range->buffer);
}

void gl_GetTransformFeedbacki64_v(struct st_context *ctx, GLuint xfb, GLenum pname, GLuint index,
                                  GLint64 *param)
{
    bool start = pname == GL_TRANSFORM_FEEDBACK_BUFFER_START;
    const struct st_buffer_range *range =
        queried_range(ctx, xfb, index, pname, start || pname == GL_TRANSFORM_FEEDBACK_BUFFER_SIZE);
    if (range)
        *param = start ? range->offset : range->size;
}
