/* Query objects and conditional rendering.
 *
 * A counting query owns a driver counter from glBeginQuery until its result is first needed. Asking
 * whether a result is available finishes the work, so the answer is always yes. */
#include "core/context.h"
#include "core/state_table.h"
#include "query/targets.h"
#include "u_clock.h"

#include <stdlib.h>

struct st_query {
    struct st_object object;
    GLenum target; /* 0 until the first use */
    bool active;
    struct pipe_context *pipe;
    struct pipe_query *counter; /* NULL once `result` is final */
    uint64_t result;            /* the starting time, while a timer runs */
};

static void drop_counter(struct st_query *query)
{
    if (query->counter)
        query->pipe->delete_query(query->pipe, query->counter);
    query->counter = NULL;
}

static void destroy_query(struct st_object *object)
{
    drop_counter((struct st_query *)object);
    free(object);
}

static void *create_query(struct st_context *ctx, GLuint name)
{
    struct st_query *query = calloc(1, sizeof *query);
    if (query) {
        st_object_init(&query->object, GL_QUERY, name, destroy_query);
        query->pipe = ctx->pipe;
    }
    return query;
}

static bool is_boolean(GLenum target)
{
    return target == GL_ANY_SAMPLES_PASSED || target == GL_ANY_SAMPLES_PASSED_CONSERVATIVE ||
           target == GL_TRANSFORM_FEEDBACK_OVERFLOW ||
           target == GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW;
}

static uint64_t final_result(struct st_query *query)
{
    if (query->counter)
        query->result = query->pipe->query_result(query->pipe, query->counter);
    drop_counter(query);
    return is_boolean(query->target) ? query->result != 0 : query->result;
}

static uint64_t time_when_finished(struct st_context *ctx)
{
    ctx->pipe->flush(ctx->pipe, "timer query");
    return clock_ns();
}

static void set_counter(struct st_context *ctx, int slot, struct pipe_query *counter)
{
    pipe_set_query(&ctx->pipe_state, slot, counter);
    ctx->dirty |= ST_DIRTY_QUERIES;
}

/* The query that `name` may become for `target`; NULL after raising an error. */
static struct st_query *claim(struct st_context *ctx, GLuint name, GLenum target)
{
    if (!name || (!st_is_compat(ctx) && !st_names_in_use(&ctx->queries, name))) {
        st_error(ctx, GL_INVALID_OPERATION, "%u is not a name from glGenQueries", name);
        return NULL;
    }
    struct st_query *query = st_names_acquire_or_create(ctx, &ctx->queries, name, create_query);
    if (!query)
        return NULL;
    st_release(query); /* the table is this thread's alone */
    if (query->active || query == ctx->query.condition)
        st_error(ctx, GL_INVALID_OPERATION, "query %u is in use", name);
    else if (query->target && query->target != target)
        st_error(ctx, GL_INVALID_OPERATION, "query %u is of type %s", name,
                 st_enum_name(query->target));
    else
        return query;
    return NULL;
}

void gl_BeginQueryIndexed(struct st_context *ctx, GLenum target, GLuint index, GLuint id)
{
    int slot = query_find_slot(ctx, target, index);
    if (slot < 0)
        return;
    if (ctx->query.active[slot]) {
        st_error(ctx, GL_INVALID_OPERATION, "a %s query is already active",
                 st_enum_name(ctx->query.active[slot]->target));
        return;
    }
    struct st_query *query = claim(ctx, id, target);
    if (!query)
        return;
    if (slot == ST_QUERY_TIME_ELAPSED) {
        query->result = time_when_finished(ctx);
    } else {
        struct pipe_query *counter = ctx->pipe->create_query(ctx->pipe);
        if (!counter) {
            st_error_memory(ctx);
            return;
        }
        drop_counter(query);
        query->counter = counter;
        set_counter(ctx, slot, counter);
    }
    query->target = target;
    query->active = true;
    ctx->query.active[slot] = st_retain(query);
}

void gl_BeginQuery(struct st_context *ctx, GLenum target, GLuint id)
{
    gl_BeginQueryIndexed(ctx, target, 0, id);
}

static void end_query(struct st_context *ctx, int slot)
{
    struct st_query *query = ctx->query.active[slot];
    if (slot == ST_QUERY_TIME_ELAPSED)
        query->result = time_when_finished(ctx) - query->result;
    else
        set_counter(ctx, slot, NULL);
    query->active = false;
    ST_ASSIGN(ctx->query.active[slot], NULL);
}

static struct st_query *active_query(const struct st_context *ctx, int slot, GLenum target)
{
    struct st_query *query = ctx->query.active[slot];
    return query && query->target == target ? query : NULL;
}

void gl_EndQueryIndexed(struct st_context *ctx, GLenum target, GLuint index)
{
    int slot = query_find_slot(ctx, target, index);
    if (slot >= 0 && active_query(ctx, slot, target))
        end_query(ctx, slot);
    else if (slot >= 0)
        st_error(ctx, GL_INVALID_OPERATION, "no %s query is active", st_enum_name(target));
}

void gl_EndQuery(struct st_context *ctx, GLenum target)
{
    gl_EndQueryIndexed(ctx, target, 0);
}

void gl_QueryCounter(struct st_context *ctx, GLuint id, GLenum target)
{
    if (target != GL_TIMESTAMP) {
        st_error_enum(ctx, "counter", target);
        return;
    }
    struct st_query *query = claim(ctx, id, target);
    if (query) {
        query->target = target;
        query->result = time_when_finished(ctx);
    }
}

void gl_GenQueries(struct st_context *ctx, GLsizei n, GLuint *ids)
{
    st_names_generate(ctx, &ctx->queries, n, ids);
}

void gl_CreateQueries(struct st_context *ctx, GLenum target, GLsizei n, GLuint *ids)
{
    if (target != GL_TIMESTAMP && query_find_slot(ctx, target, 0) < 0)
        return;
    unsigned errors = ctx->error_count;
    st_names_generate(ctx, &ctx->queries, n, ids);
    for (GLsizei i = 0; ids && i < n && ctx->error_count == errors; i++) {
        struct st_query *query = claim(ctx, ids[i], target);
        if (query)
            query->target = target;
    }
}

/* Being active is a query's binding, and deleting an object unbinds it (OpenGL 3.3, D.1.1). */
static void delete_query(struct st_context *ctx, GLuint name)
{
    struct st_query *query = st_names_remove(&ctx->queries, name);
    for (int slot = 0; query && slot < ST_QUERY_SLOT_COUNT; slot++)
        if (ctx->query.active[slot] == query)
            end_query(ctx, slot);
    st_release(query);
}

void gl_DeleteQueries(struct st_context *ctx, GLsizei n, const GLuint *ids)
{
    if (!st_check_not_negative(ctx, "count", n))
        return;
    for (GLsizei i = 0; ids && i < n; i++)
        delete_query(ctx, ids[i]);
}

static struct st_query *find_query(struct st_context *ctx, GLuint name)
{
    struct st_query *query = st_names_peek(&ctx->queries, name);
    return query && query->target ? query : NULL;
}

GLboolean gl_IsQuery(struct st_context *ctx, GLuint id)
{
    return find_query(ctx, id) != NULL;
}

void gl_GetQueryIndexediv(struct st_context *ctx, GLenum target, GLuint index, GLenum pname,
                          GLint *params)
{
    const struct st_query *query = NULL;
    if (target != GL_TIMESTAMP || !ST_HAS(ctx, ARB_timer_query)) {
        int slot = query_find_slot(ctx, target, index);
        if (slot < 0)
            return;
        query = active_query(ctx, slot, target);
    } else if (!query_check_index(ctx, target, index, 1)) {
        return;
    }
    if (pname != GL_CURRENT_QUERY && (pname != GL_QUERY_COUNTER_BITS || st_is_es(ctx)))
        st_error_enum(ctx, "property of a query target", pname);
    else if (params && pname == GL_CURRENT_QUERY)
        *params = query ? (GLint)query->object.name : 0;
    else if (params)
        *params = is_boolean(target) ? 1 : 64;
}

void gl_GetQueryiv(struct st_context *ctx, GLenum target, GLenum pname, GLint *params)
{
    gl_GetQueryIndexediv(ctx, target, 0, pname, params);
}

struct result_type {
    size_t size;
    uint64_t largest;
};

static const struct result_type as_int = {sizeof(GLint), INT32_MAX},
                                as_uint = {sizeof(GLuint), UINT32_MAX},
                                as_int64 = {sizeof(GLint64), INT64_MAX},
                                as_uint64 = {sizeof(GLuint64), UINT64_MAX};

static bool is_property(const struct st_context *ctx, GLenum name)
{
    return name == GL_QUERY_RESULT || name == GL_QUERY_RESULT_AVAILABLE ||
           (name == GL_QUERY_RESULT_NO_WAIT && ST_HAS(ctx, ARB_query_buffer_object)) ||
           (name == GL_QUERY_TARGET && ST_HAS(ctx, ARB_direct_state_access));
}

/* NULL after raising an error. */
static struct st_query *query_with_property(struct st_context *ctx, GLuint name, GLenum property)
{
    struct st_query *query = find_query(ctx, name);
    if (!query || query->active)
        st_error(ctx, GL_INVALID_OPERATION, "query %u %s", name,
                 query ? "is still active" : "does not exist");
    else if (!is_property(ctx, property))
        st_error_enum(ctx, "property of a query", property);
    else
        return query;
    return NULL;
}

static uint64_t property_value(struct st_query *query, GLenum property, struct result_type type)
{
    if (property == GL_QUERY_TARGET)
        return query->target;
    uint64_t result = final_result(query);
    return property == GL_QUERY_RESULT_AVAILABLE ? GL_TRUE : MIN(result, type.largest);
}

static void store_value(void *out, uint64_t value, struct result_type type)
{
    uint32_t word = (uint32_t)value;
    if (out)
        memcpy(out, type.size == sizeof word ? (void *)&word : &value, type.size);
}

static void write_property(struct st_context *ctx, GLuint name, GLenum property,
                           struct result_type type, struct st_buffer_object *buffer,
                           GLintptr offset)
{
    struct st_query *query = buffer ? query_with_property(ctx, name, property) : NULL;
    if (!query || !buffer_check_unmapped(ctx, buffer))
        return;
    if (offset < 0) {
        st_error(ctx, GL_INVALID_VALUE, "the offset %td is negative", offset);
    } else if ((size_t)offset + type.size > (size_t)buffer->size) {
        st_error(ctx, GL_INVALID_OPERATION, "the result would lie past the end of the buffer");
    } else {
        uint64_t value = property_value(query, property, type);
        store_value(st_buffer_access(ctx, buffer, offset, type.size, PIPE_WRITE), value, type);
    }
}

static void get_property(struct st_context *ctx, GLuint name, GLenum property,
                         struct result_type type, void *out)
{
    struct st_buffer_object *buffer = ctx->vertex.buffers.targets[ST_BINDING_QUERY];
    if (buffer) {
        write_property(ctx, name, property, type, buffer, (GLintptr)out);
        return;
    }
    struct st_query *query = query_with_property(ctx, name, property);
    if (query)
        store_value(out, property_value(query, property, type), type);
}

void gl_GetQueryObjectiv(struct st_context *ctx, GLuint id, GLenum pname, GLint *params)
{
    get_property(ctx, id, pname, as_int, params);
}

void gl_GetQueryObjectuiv(struct st_context *ctx, GLuint id, GLenum pname, GLuint *params)
{
    get_property(ctx, id, pname, as_uint, params);
}

void gl_GetQueryObjecti64v(struct st_context *ctx, GLuint id, GLenum pname, GLint64 *params)
{
    get_property(ctx, id, pname, as_int64, params);
}

void gl_GetQueryObjectui64v(struct st_context *ctx, GLuint id, GLenum pname, GLuint64 *params)
{
    get_property(ctx, id, pname, as_uint64, params);
}

void gl_GetQueryBufferObjectiv(struct st_context *ctx, GLuint id, GLuint buffer, GLenum pname,
                               GLintptr offset)
{
    write_property(ctx, id, pname, as_int, buffer_named(ctx, buffer), offset);
}

void gl_GetQueryBufferObjectuiv(struct st_context *ctx, GLuint id, GLuint buffer, GLenum pname,
                                GLintptr offset)
{
    write_property(ctx, id, pname, as_uint, buffer_named(ctx, buffer), offset);
}

void gl_GetQueryBufferObjecti64v(struct st_context *ctx, GLuint id, GLuint buffer, GLenum pname,
                                 GLintptr offset)
{
    write_property(ctx, id, pname, as_int64, buffer_named(ctx, buffer), offset);
}

void gl_GetQueryBufferObjectui64v(struct st_context *ctx, GLuint id, GLuint buffer, GLenum pname,
                                  GLintptr offset)
{
    write_property(ctx, id, pname, as_uint64, buffer_named(ctx, buffer), offset);
}

/* Every mode waits for the result, so that the picture does not depend on timing. */
void gl_BeginConditionalRender(struct st_context *ctx, GLuint id, GLenum mode)
{
    bool inverted = mode >= GL_QUERY_WAIT_INVERTED && mode <= GL_QUERY_BY_REGION_NO_WAIT_INVERTED &&
                    ST_HAS(ctx, ARB_conditional_render_inverted);
    struct st_query *query = find_query(ctx, id);
    if (ctx->query.condition) {
        st_error(ctx, GL_INVALID_OPERATION, "conditional rendering is already in progress");
    } else if (!query) {
        st_error(ctx, GL_INVALID_VALUE, "query %u does not exist", id);
    } else if (!inverted && (mode < GL_QUERY_WAIT || mode > GL_QUERY_BY_REGION_NO_WAIT)) {
        st_error_enum(ctx, "mode of conditional rendering", mode);
    } else if (query->active ||
               (query->target != GL_SAMPLES_PASSED && !is_boolean(query->target))) {
        st_error(ctx, GL_INVALID_OPERATION,
                 "query %u is not a finished occlusion or overflow query", id);
    } else {
        ctx->query.condition = st_retain(query);
        ctx->query.skip_rendering = (final_result(query) != 0) == inverted;
    }
}

void gl_EndConditionalRender(struct st_context *ctx)
{
    if (!ctx->query.condition)
        st_error(ctx, GL_INVALID_OPERATION, "conditional rendering is not in progress");
    ST_ASSIGN(ctx->query.condition, NULL);
    ctx->query.skip_rendering = false;
}

static bool get_time(struct st_context *ctx, GLenum name, unsigned element, struct st_values *out)
{
    out->values[0] = (double)clock_ns();
    return true;
}

static void destroy(struct st_context *ctx)
{
    for (unsigned slot = 0; slot < ST_QUERY_SLOT_COUNT; slot++)
        st_release(ctx->query.active[slot]);
    st_release(ctx->query.condition);
}

static const struct st_state rows[] = {
    ST_COMPUTED(GL_TIMESTAMP, INT64, 1, get_time, .extensions = {ST_ARB_timer_query}),
    ST_CONSTANT(GL_MAX_VERTEX_STREAMS, PIPE_MAX_VERTEX_STREAMS, .gl = 40,
                .extensions = {ST_ARB_transform_feedback3, ST_ARB_gpu_shader5}),
    ST_CONSTANT(GL_MAX_TRANSFORM_FEEDBACK_BUFFERS, PIPE_MAX_STREAM_BUFFERS, .gl = 40,
                .extensions = {ST_ARB_transform_feedback3}),
    ST_CONSTANT(GL_MAX_SERVER_WAIT_TIMEOUT, 0x1p63, .es = 30, .extensions = {ST_ARB_sync}),
};

const struct st_subject st_query_subject = {ST_ROWS(rows), .destroy = destroy};
