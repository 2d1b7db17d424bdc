/* The draws whose parameters are in a buffer. Those are read during the call, so a draw sees what
 * earlier commands wrote there, and is then like any other. */
#include "draw/draw_calls.h"
#include "vertex/arrays.h"

/* Parameters may be garbage that asks for hours of work, so one call has a limit, in vertices. */
enum { MAX_INDIRECT_WORK = 1 << 30, WORK_PER_INSTANCE = 32 };

/* A record for indexed draws. One for arrays lacks `base_vertex`. */
struct draw_record {
    uint32_t count, instance_count, first;
    int32_t base_vertex;
    uint32_t base_instance;
};

struct indirect_call {
    GLenum mode;
    bool indexed;
    GLenum index_type;
    const void *records;
    GLsizei count, stride;
};

static size_t record_size(const struct indirect_call *call)
{
    return sizeof(struct draw_record) - (call->indexed ? 0 : sizeof(int32_t));
}

static size_t record_step(const struct indirect_call *call)
{
    return call->stride ? (size_t)call->stride : record_size(call);
}

static size_t records_size(const struct indirect_call *call)
{
    return call->count ? (call->count - 1) * record_step(call) + record_size(call) : 0;
}

/* Section 10.5 of OpenGL ES 3.1. */
static const char *es_fault(struct st_context *ctx)
{
    struct st_vertex_array_object *vao = ctx->vertex.vao;
    if (!vao->object.name)
        return "the default vertex array object is bound";
    FOR_EACH_BIT (input, vao->enabled)
        if (!array_binding(vao, input)->buffer)
            return "an enabled array has no buffer";
    return draw_feedback_is_strict(ctx) && st_transform_feedback_is_recording(ctx)
               ? "transform feedback is active and not paused"
               : NULL;
}

static bool lies_within(const struct st_buffer_object *buffer, size_t offset, size_t size)
{
    size_t total = buffer->size;
    return offset <= total && size <= total - offset;
}

static const char *source_fault(struct st_context *ctx, const struct indirect_call *call)
{
    const struct st_buffer_object *buffer = ctx->vertex.buffers.targets[ST_BINDING_DRAW_INDIRECT];
    if (call->indexed && !ctx->vertex.vao->indices)
        return "no buffer is bound to GL_ELEMENT_ARRAY_BUFFER";
    if (!buffer)
        return st_is_compat(ctx) && call->records ? NULL
                                                  : "no buffer is bound to GL_DRAW_INDIRECT_BUFFER";
    if (st_buffer_is_locked(buffer))
        return "the indirect buffer is mapped";
    if (call->count && !lies_within(buffer, (uintptr_t)call->records, records_size(call)))
        return "the parameters reach past the end of the indirect buffer";
    return st_is_es(ctx) ? es_fault(ctx) : NULL;
}

static bool check_call(struct st_context *ctx, const struct indirect_call *call)
{
    if (!st_check_not_negative(ctx, "draw count", call->count))
        return false;
    const char *fault = NULL;
    if (call->stride < 0 || call->stride % sizeof(GLuint))
        st_error(ctx, GL_INVALID_VALUE, "stride %d is negative or no multiple of 4", call->stride);
    else if ((uintptr_t)call->records % sizeof(GLuint))
        st_error(ctx, GL_INVALID_VALUE, "the offset of the parameters is no multiple of 4");
    else if (!draw_mode_exists(ctx, call->mode))
        st_error_enum(ctx, "primitive mode", call->mode);
    else if (call->indexed && !index_type_size(call->index_type))
        st_error_enum(ctx, "index type", call->index_type);
    else if ((fault = source_fault(ctx, call)))
        st_error(ctx, GL_INVALID_OPERATION, "%s", fault);
    else
        return true;
    return false;
}

/* With `count` cut to the indices that exist. */
static struct draw_record read_record(const struct indirect_call *call,
                                      const struct pipe_draw_info *info, const uint8_t *bytes)
{
    struct draw_record record;
    memcpy(&record, bytes, record_size(call));
    if (call->indexed) {
        uint32_t indices = info->index_buffer->size / info->index_size;
        record.count = MIN(record.count, indices - MIN(record.first, indices));
    } else {
        record.base_instance = record.base_vertex;
        record.base_vertex = 0;
    }
    return record;
}

static void draw_records(struct st_context *ctx, const struct indirect_call *call,
                         struct range_batch *batch, const uint8_t *bytes)
{
    struct pipe_draw_info *info = &batch->info;
    uint64_t budget = MAX_INDIRECT_WORK;
    bool skipped = false;
    for (GLsizei i = 0; i < call->count; i++) {
        struct draw_record record = read_record(call, info, bytes + i * record_step(call));
        uint64_t work = (MIN(record.count, MAX_INDIRECT_WORK) + (uint64_t)WORK_PER_INSTANCE) *
                        record.instance_count;
        skipped |= record.count && work > budget;
        if (!record.count || !work || work > budget)
            continue;
        budget -= work;
        /* The ranges of one batch take turns within each instance, which would change the order. */
        if (record.instance_count > 1 || info->instance_count > 1 ||
            record.base_instance != info->first_instance)
            range_batch_submit(ctx, batch);
        info->instance_count = record.instance_count;
        info->first_instance = record.base_instance;
        range_batch_add(ctx, batch,
                        (struct pipe_draw_range){record.first, record.count, record.base_vertex,
                                                 call->mode, i});
    }
    range_batch_submit(ctx, batch);
    if (skipped)
        st_debug_message(ctx, GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR,
                         GL_DEBUG_SEVERITY_HIGH,
                         "%s skipped draws that would take it past %d vertices", ctx->function,
                         MAX_INDIRECT_WORK);
}

static void run_call(struct st_context *ctx, const struct indirect_call *call)
{
    struct range_batch batch;
    batch.info = (struct pipe_draw_info){0};
    if (call->indexed ? !draw_start_indexed(ctx, call->mode, call->index_type, &batch.info)
                      : !draw_check(ctx, call->mode) || !draw_feed_arrays(ctx))
        return;
    struct st_buffer_object *buffer = ctx->vertex.buffers.targets[ST_BINDING_DRAW_INDIRECT];
    const uint8_t *bytes = buffer ? st_buffer_access(ctx, buffer, (uintptr_t)call->records,
                                                     records_size(call), PIPE_READ)
                                  : call->records;
    if (bytes)
        draw_records(ctx, call, &batch, bytes);
}

void gl_MultiDrawArraysIndirect(struct st_context *ctx, GLenum mode, const void *indirect,
                                GLsizei drawcount, GLsizei stride)
{
    const struct indirect_call call = {mode, .records = indirect, drawcount, stride};
    if (check_call(ctx, &call))
        run_call(ctx, &call);
}

void gl_MultiDrawElementsIndirect(struct st_context *ctx, GLenum mode, GLenum type,
                                  const void *indirect, GLsizei drawcount, GLsizei stride)
{
    const struct indirect_call call = {mode, .indexed = true, type, indirect, drawcount, stride};
    if (check_call(ctx, &call))
        run_call(ctx, &call);
}

void gl_DrawArraysIndirect(struct st_context *ctx, GLenum mode, const void *indirect)
{
    gl_MultiDrawArraysIndirect(ctx, mode, indirect, 1, 0);
}

void gl_DrawElementsIndirect(struct st_context *ctx, GLenum mode, GLenum type, const void *indirect)
{
    gl_MultiDrawElementsIndirect(ctx, mode, type, indirect, 1, 0);
}

static bool check_count_source(struct st_context *ctx, GLintptr offset)
{
    const struct st_buffer_object *buffer = ctx->vertex.buffers.targets[ST_BINDING_PARAMETER];
    if (offset % sizeof(GLuint))
        st_error(ctx, GL_INVALID_VALUE, "the offset of the count is no multiple of 4");
    else if (!buffer || !ctx->vertex.buffers.targets[ST_BINDING_DRAW_INDIRECT])
        st_error(ctx, GL_INVALID_OPERATION, "no buffer is bound to %s",
                 buffer ? "GL_DRAW_INDIRECT_BUFFER" : "GL_PARAMETER_BUFFER");
    else if (!lies_within(buffer, offset, sizeof(GLuint)))
        st_error(ctx, GL_INVALID_OPERATION, "the count is not inside the parameter buffer");
    else
        return buffer_check_unmapped(ctx, buffer);
    return false;
}

/* `call.count` is the most that the count in the parameter buffer may ask for. */
static void run_counted_call(struct st_context *ctx, struct indirect_call call, GLintptr offset)
{
    if (!check_call(ctx, &call) || !check_count_source(ctx, offset))
        return;
    uint32_t count = 0;
    const uint8_t *bytes = st_buffer_access(ctx, ctx->vertex.buffers.targets[ST_BINDING_PARAMETER],
                                            offset, sizeof count, PIPE_READ);
    if (bytes)
        memcpy(&count, bytes, sizeof count);
    call.count = MIN(count, (uint32_t)call.count);
    run_call(ctx, &call);
}

void gl_MultiDrawArraysIndirectCount(struct st_context *ctx, GLenum mode, const void *indirect,
                                     GLintptr drawcount, GLsizei maxdrawcount, GLsizei stride)
{
    run_counted_call(ctx, (struct indirect_call){mode, .records = indirect, maxdrawcount, stride},
                     drawcount);
}

void gl_MultiDrawElementsIndirectCount(struct st_context *ctx, GLenum mode, GLenum type,
                                       const void *indirect, GLintptr drawcount,
                                       GLsizei maxdrawcount, GLsizei stride)
{
    run_counted_call(
        ctx, (struct indirect_call){mode, .indexed = true, type, indirect, maxdrawcount, stride},
        drawcount);
}
