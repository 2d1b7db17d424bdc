/* The indexed binding points of buffers, and the references that they keep to stores. */
#include "vertex/arrays.h"
#include "vertex/buffer_private.h"

struct indexed_target {
    uint8_t count; /* 0 for a target that is not indexed */
    uint8_t offset_alignment, size_alignment;
    uint64_t dirty;
};

static const struct indexed_target indexed_targets[ST_BINDING_COUNT] = {
    [ST_BINDING_UNIFORM] = {SHADER_MAX_UNIFORM_BUFFER_BINDINGS, ST_UNIFORM_BUFFER_ALIGNMENT, 1,
                            ST_DIRTY_UNIFORM_BUFFERS},
    [ST_BINDING_TRANSFORM_FEEDBACK] = {PIPE_MAX_STREAM_BUFFERS, 4, 4, ST_DIRTY_TRANSFORM_FEEDBACK},
    [ST_BINDING_SHADER_STORAGE] = {SHADER_MAX_STORAGE_BUFFER_BINDINGS, ST_STORAGE_BUFFER_ALIGNMENT,
                                   1, ST_DIRTY_UNIFORM_BUFFERS},
    [ST_BINDING_ATOMIC_COUNTER] = {SHADER_MAX_COUNTER_BUFFER_BINDINGS, 4, 1,
                                   ST_DIRTY_UNIFORM_BUFFERS},
};

struct st_buffer_range *buffer_ranges_of(struct st_context *ctx, enum st_buffer_binding binding)
{
    switch (binding) {
    case ST_BINDING_UNIFORM:
        return ctx->vertex.buffers.uniform;
    case ST_BINDING_TRANSFORM_FEEDBACK:
        return ctx->vertex.feedback ? ctx->vertex.feedback->buffers : NULL;
    case ST_BINDING_SHADER_STORAGE:
        return ctx->vertex.buffers.storage;
    case ST_BINDING_ATOMIC_COUNTER:
        return ctx->vertex.buffers.counters;
    default:
        return NULL;
    }
}

void buffer_range_set(struct st_buffer_range *range, struct st_buffer_object *buffer,
                      GLintptr offset, GLsizeiptr size)
{
    if (range->buffer != buffer) {
        ST_ASSIGN(range->buffer, buffer);
        pipe_resource_assign(&range->resource, NULL);
    }
    range->offset = buffer ? offset : 0;
    range->size = buffer ? size : 0;
}

void buffer_unbind_ranges(struct st_context *ctx, const struct st_buffer_object *buffer)
{
    for (unsigned binding = 0; binding < ST_BINDING_COUNT; binding++) {
        struct st_buffer_range *ranges = buffer_ranges_of(ctx, binding);
        for (unsigned i = 0; ranges && i < ctx->vertex.buffers.ranges_used[binding]; i++) {
            if (buffer && ranges[i].buffer != buffer)
                continue;
            buffer_range_set(&ranges[i], NULL, 0, 0);
            ctx->dirty |= indexed_targets[binding].dirty;
        }
    }
}

/* Holding stores */

static void hold_ranges(struct st_context *ctx, enum st_buffer_binding binding)
{
    struct st_buffer_range *ranges = buffer_ranges_of(ctx, binding);
    for (unsigned i = 0; i < ctx->vertex.buffers.ranges_used[binding]; i++) {
        if (binding == ST_BINDING_UNIFORM)
            st_buffer_hold(ctx, ranges[i].buffer, &ranges[i].resource);
        else
            st_buffer_hold_for_writing(ctx, ranges[i].buffer, &ranges[i].resource);
    }
}

void buffer_notice_changes(struct st_context *ctx, uint64_t epoch)
{
    struct st_buffer_bindings *bindings = &ctx->vertex.buffers;
    if (epoch != bindings->epoch)
        ctx->dirty |= ST_DIRTY_ARRAYS | ST_DIRTY_UNIFORM_BUFFERS | ST_DIRTY_TRANSFORM_FEEDBACK;
    if ((epoch ^ bindings->epoch) >= ST_BUFFER_STORE_CHANGED && bindings->sampled)
        ctx->dirty |= ST_DIRTY_TEXTURES;
    bindings->epoch = epoch;
    if (ctx->dirty & ST_DIRTY_UNIFORM_BUFFERS) {
        hold_ranges(ctx, ST_BINDING_UNIFORM);
        hold_ranges(ctx, ST_BINDING_SHADER_STORAGE);
        hold_ranges(ctx, ST_BINDING_ATOMIC_COUNTER);
    }
    if (ctx->dirty & ST_DIRTY_TRANSFORM_FEEDBACK && ctx->vertex.feedback->active)
        hold_ranges(ctx, ST_BINDING_TRANSFORM_FEEDBACK);
}

static void release_if_replaced(const struct st_buffer_object *buffer, struct pipe_resource **held)
{
    if (*held && (!buffer || buffer->store != *held))
        pipe_resource_assign(held, NULL);
}

static void sweep_ranges(struct st_buffer_range *ranges, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        release_if_replaced(ranges[i].buffer, &ranges[i].resource);
}

static void sweep_feedback(void *object, void *unused)
{
    sweep_ranges(((struct st_transform_feedback *)object)->buffers, PIPE_MAX_STREAM_BUFFERS);
}

static void sweep_vertex_array(void *object, void *unused)
{
    struct st_vertex_array_object *vao = object;
    release_if_replaced(vao->indices, &vao->index_resource);
    for (unsigned i = 0; i < SHADER_INPUT_COUNT; i++)
        release_if_replaced(vao->bindings[i].buffer, &vao->bindings[i].resource);
}

void buffer_release_replaced_stores(struct st_context *ctx)
{
    for (unsigned binding = 0; binding < ST_BINDING_COUNT; binding++)
        sweep_ranges(buffer_ranges_of(ctx, binding), ctx->vertex.buffers.ranges_used[binding]);
    st_names_for_each(&ctx->transform_feedbacks, sweep_feedback, NULL);
    st_names_for_each(&ctx->vertex_arrays, sweep_vertex_array, NULL);
    sweep_vertex_array(ctx->vertex.default_vao, NULL);
    ctx->dirty |= ST_DIRTY_ARRAYS | ST_DIRTY_UNIFORM_BUFFERS | ST_DIRTY_TRANSFORM_FEEDBACK;
}

/* Binding */

/* The binding points that a command changes. */
struct range_array {
    enum st_buffer_binding binding;
    struct st_buffer_range *ranges; /* NULL after an error */
};

static struct range_array feedback_ranges(struct st_context *ctx,
                                          struct st_transform_feedback *feedback)
{
    if (feedback && feedback->active)
        st_error(ctx, GL_INVALID_OPERATION, "transform feedback is active");
    return (struct range_array){ST_BINDING_TRANSFORM_FEEDBACK,
                                feedback && !feedback->active ? feedback->buffers : NULL};
}

static struct range_array target_ranges(struct st_context *ctx, GLenum target)
{
    int binding = buffer_binding_of_target(ctx, target);
    if (binding == ST_BINDING_TRANSFORM_FEEDBACK)
        return feedback_ranges(ctx, ctx->vertex.feedback);
    if (binding >= 0 && indexed_targets[binding].count)
        return (struct range_array){binding, buffer_ranges_of(ctx, binding)};
    st_error_enum(ctx, "indexed buffer target", target);
    return (struct range_array){0};
}

/* The part of a buffer that a command asks for. */
struct extent {
    GLintptr offset;
    GLsizeiptr size;
    bool sized; /* otherwise it reaches to the end */
};

static bool check_extent(struct st_context *ctx, struct range_array array, GLuint index,
                         GLuint buffer, struct extent extent)
{
    const struct indexed_target *target = &indexed_targets[array.binding];
    if (!array.ranges)
        return false;
    if (index >= target->count)
        st_error(ctx, GL_INVALID_VALUE, "index %u is not below %u", index, target->count);
    else if (buffer && extent.sized && extent.size <= 0)
        st_error(ctx, GL_INVALID_VALUE, "size %ld is not positive", (long)extent.size);
    else if (buffer && (extent.offset < 0 || extent.offset & (target->offset_alignment - 1)))
        st_error(ctx, GL_INVALID_VALUE, "offset %ld is negative or no multiple of %d",
                 (long)extent.offset, target->offset_alignment);
    else if (buffer && extent.size & (target->size_alignment - 1))
        st_error(ctx, GL_INVALID_VALUE, "size %ld is no multiple of %d", (long)extent.size,
                 target->size_alignment);
    else
        return true;
    return false;
}

static void set_range(struct st_context *ctx, struct range_array array, GLuint index,
                      struct st_buffer_object *buffer, struct extent extent)
{
    uint8_t *used = &ctx->vertex.buffers.ranges_used[array.binding];
    *used = buffer ? MAX(*used, index + 1) : *used;
    buffer_range_set(&array.ranges[index], buffer, extent.offset, extent.size);
    ctx->dirty |= indexed_targets[array.binding].dirty;
}

/* Also sets the target's general binding point, and may create the buffer. */
static void bind_one(struct st_context *ctx, GLenum target, GLuint index, GLuint name,
                     struct extent extent)
{
    struct range_array array = target_ranges(ctx, target);
    struct st_buffer_object **general = &ctx->vertex.buffers.targets[array.binding];
    if (check_extent(ctx, array, index, name, extent) &&
        buffer_bind_name(ctx, general, name, ctx->api == ST_API_CORE))
        set_range(ctx, array, index, *general, extent);
}

void gl_BindBufferRange(struct st_context *ctx, GLenum target, GLuint index, GLuint buffer,
                        GLintptr offset, GLsizeiptr size)
{
    bind_one(ctx, target, index, buffer, (struct extent){offset, size, .sized = true});
}

void gl_BindBufferBase(struct st_context *ctx, GLenum target, GLuint index, GLuint buffer)
{
    bind_one(ctx, target, index, buffer, (struct extent){0});
}

void gl_BindBufferOffsetEXT(struct st_context *ctx, GLenum target, GLuint index, GLuint buffer,
                            GLintptr offset)
{
    if (target == GL_TRANSFORM_FEEDBACK_BUFFER)
        bind_one(ctx, target, index, buffer, (struct extent){offset});
    else
        st_error_enum(ctx, "target", target);
}

/* `unknown` is the error for a name without a buffer. */
static void bind_existing(struct st_context *ctx, struct range_array array, GLuint index,
                          GLuint name, struct extent extent, GLenum unknown)
{
    if (!check_extent(ctx, array, index, name, extent))
        return;
    struct st_buffer_object *buffer = name ? buffer_named_or(ctx, name, unknown) : NULL;
    if (buffer || !name)
        set_range(ctx, array, index, buffer, extent);
}

bool buffer_check_indices(struct st_context *ctx, GLuint first, GLsizei count, unsigned limit)
{
    if (!st_check_not_negative(ctx, "count", count))
        return false;
    if ((uint64_t)first + count <= limit)
        return true;
    st_error(ctx, GL_INVALID_OPERATION, "%d binding points from %u are not all below %u", count,
             first, limit);
    return false;
}

/* An error in one binding leaves the others to be made. */
void gl_BindBuffersRange(struct st_context *ctx, GLenum target, GLuint first, GLsizei count,
                         const GLuint *buffers, const GLintptr *offsets, const GLsizeiptr *sizes)
{
    struct range_array array = target_ranges(ctx, target);
    if (!array.ranges ||
        !buffer_check_indices(ctx, first, count, indexed_targets[array.binding].count))
        return;
    for (GLsizei i = 0; i < count; i++) {
        struct extent extent = {0};
        if (buffers && offsets && sizes)
            extent = (struct extent){offsets[i], sizes[i], .sized = true};
        bind_existing(ctx, array, first + i, buffers ? buffers[i] : 0, extent,
                      GL_INVALID_OPERATION);
    }
}

void gl_BindBuffersBase(struct st_context *ctx, GLenum target, GLuint first, GLsizei count,
                        const GLuint *buffers)
{
    gl_BindBuffersRange(ctx, target, first, count, buffers, NULL, NULL);
}

void gl_TransformFeedbackBufferRange(struct st_context *ctx, GLuint xfb, GLuint index,
                                     GLuint buffer, GLintptr offset, GLsizeiptr size)
{
    bind_existing(ctx, feedback_ranges(ctx, transform_feedback_named(ctx, xfb)), index, buffer,
                  (struct extent){offset, size, .sized = true}, GL_INVALID_VALUE);
}

void gl_TransformFeedbackBufferBase(struct st_context *ctx, GLuint xfb, GLuint index, GLuint buffer)
{
    bind_existing(ctx, feedback_ranges(ctx, transform_feedback_named(ctx, xfb)), index, buffer,
                  (struct extent){0}, GL_INVALID_VALUE);
}
