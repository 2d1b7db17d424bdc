/* Query objects and conditional rendering.
 *
 * A counting query owns a driver counter from glBeginQuery until its result is first needed. Asking
 * whether a result is available finishes the work, so the answer is always yes. */
#include "core/context.h"
#include "core/state_table.h"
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
    return target == GL_ANY_SAMPLES_PASSED || target == GL_ANY_SAMPLES_PASSED_CONSERVATIVE;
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

/* -1 after raising an error. */
static int find_slot(struct st_context *ctx, GLenum target)
{
    bool es3 = st_version_at_least(ctx, 0, 30), feedback = ST_HAS(ctx, EXT_transform_feedback);
    bool es_occlusion = es3 || ST_HAS(ctx, EXT_occlusion_query_boolean);
    if ((target == GL_SAMPLES_PASSED && !st_is_es(ctx)) ||
        (target == GL_ANY_SAMPLES_PASSED && ST_HAS(ctx, ARB_occlusion_query2)) ||
        (target == GL_ANY_SAMPLES_PASSED_CONSERVATIVE && ST_HAS(ctx, ARB_ES3_compatibility)) ||
        (is_boolean(target) && es_occlusion))
        return PIPE_QUERY_SAMPLES_PASSED;
    if (target == GL_PRIMITIVES_GENERATED && feedback)
        return PIPE_QUERY_PRIMITIVES_GENERATED;
    if (target == GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN && (feedback || es3))
        return PIPE_QUERY_PRIMITIVES_WRITTEN;
    if (target == GL_TIME_ELAPSED && ST_HAS(ctx, EXT_timer_query))
        return ST_QUERY_TIME_ELAPSED;
    st_error_enum(ctx, "query target", target);
    return -1;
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

void gl_BeginQuery(struct st_context *ctx, GLenum target, GLuint id)
{
    int slot = find_slot(ctx, target);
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

void gl_EndQuery(struct st_context *ctx, GLenum target)
{
    int slot = find_slot(ctx, target);
    if (slot >= 0 && active_query(ctx, slot, target))
        end_query(ctx, slot);
    else if (slot >= 0)
        st_error(ctx, GL_INVALID_OPERATION, "no %s query is active", st_enum_name(target));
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

void gl_GetQueryiv(struct st_context *ctx, GLenum target, GLenum pname, GLint *params)
{
    const struct st_query *query = NULL;
    if (target != GL_TIMESTAMP || !ST_HAS(ctx, ARB_timer_query)) {
        int slot = find_slot(ctx, target);
        if (slot < 0)
            return;
        query = active_query(ctx, slot, target);
    }
    if (pname != GL_CURRENT_QUERY && (pname != GL_QUERY_COUNTER_BITS || st_is_es(ctx)))
        st_error_enum(ctx, "property of a query target", pname);
    else if (params && pname == GL_CURRENT_QUERY)
        *params = query ? (GLint)query->object.name : 0;
    else if (params)
        *params = is_boolean(target) ? 1 : 64;
}

/* Stores a property in `size` bytes, saturating at `largest`. */
static void get_property(struct st_context *ctx, GLuint name, GLenum property, uint64_t largest,
                         void *out, size_t size)
{
    struct st_query *query = find_query(ctx, name);
    if (!query || query->active) {
        st_error(ctx, GL_INVALID_OPERATION, "query %u %s", name,
                 query ? "is still active" : "does not exist");
    } else if (property != GL_QUERY_RESULT && property != GL_QUERY_RESULT_AVAILABLE) {
        st_error_enum(ctx, "property of a query", property);
    } else if (out) {
        uint64_t result = final_result(query);
        uint64_t value = property == GL_QUERY_RESULT ? MIN(result, largest) : GL_TRUE;
        if (size == sizeof value)
            *(uint64_t *)out = value;
        else
            *(uint32_t *)out = (uint32_t)value;
    }
}

void gl_GetQueryObjectiv(struct st_context *ctx, GLuint id, GLenum pname, GLint *params)
{
    get_property(ctx, id, pname, INT32_MAX, params, sizeof *params);
}

void gl_GetQueryObjectuiv(struct st_context *ctx, GLuint id, GLenum pname, GLuint *params)
{
    get_property(ctx, id, pname, UINT32_MAX, params, sizeof *params);
}

void gl_GetQueryObjecti64v(struct st_context *ctx, GLuint id, GLenum pname, GLint64 *params)
{
    get_property(ctx, id, pname, INT64_MAX, params, sizeof *params);
}

void gl_GetQueryObjectui64v(struct st_context *ctx, GLuint id, GLenum pname, GLuint64 *params)
{
    get_property(ctx, id, pname, UINT64_MAX, params, sizeof *params);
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
        st_error(ctx, GL_INVALID_OPERATION, "query %u is not a finished occlusion query", id);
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
    ST_CONSTANT(GL_MAX_SERVER_WAIT_TIMEOUT, 1e9, .es = 30, .extensions = {ST_ARB_sync}),
};

const struct st_subject st_query_subject = {ST_ROWS(rows), .destroy = destroy};
