/* KHR_debug and ARB_debug_output: which messages are wanted, where they go, and groups.
 *
 * glDebugMessageControl appends rules, and the last rule that matches a message decides. A group
 * inherits by keeping the rules before it, and popping it drops those that came after. */
#include "core/context.h"
#include "core/state_table.h"
#include "u_array.h"
#include "u_settings.h"

enum { MAX_LOGGED_MESSAGES = 64, MAX_GROUP_DEPTH = 64 };

/* Source, type and severity may be GL_DONT_CARE. */
struct rule {
    GLenum source, type, severity;
    GLuint id;
    bool any_id, enabled;
};

struct message {
    GLenum source, type, severity;
    GLuint id;
    char *text;
};

struct group {
    struct message message;
    size_t first_rule;
};

struct st_debug_log {
    ARRAY_OF(struct rule) rules;
    struct group groups[MAX_GROUP_DEPTH]; /* the default one is groups[0] */
    unsigned group;
    struct message messages[MAX_LOGGED_MESSAGES]; /* a ring */
    unsigned first_message, message_count;
};

static struct st_debug_log *get_log(struct st_context *ctx)
{
    if (!ctx->debug.log)
        ctx->debug.log = calloc(1, sizeof *ctx->debug.log);
    return ctx->debug.log;
}

static bool matches(GLenum pattern, GLenum value)
{
    return pattern == GL_DONT_CARE || pattern == value;
}

static bool covers(const struct rule *rule, const struct rule *other)
{
    return matches(rule->source, other->source) && matches(rule->type, other->type) &&
           matches(rule->severity, other->severity) &&
           (rule->any_id || (!other->any_id && rule->id == other->id));
}

bool st_debug_wants(const struct st_context *ctx, GLenum source, GLenum type, GLuint id,
                    GLenum severity)
{
    if (!ctx->debug.output)
        return false;
    const struct st_debug_log *log = ctx->debug.log;
    const struct rule message = {source, type, severity, id};
    for (size_t i = log ? log->rules.count : 0; i--;)
        if (covers(&log->rules.items[i], &message))
            return log->rules.items[i].enabled;
    return severity != GL_DEBUG_SEVERITY_LOW;
}

void st_debug_deliver(struct st_context *ctx, GLenum source, GLenum type, GLuint id,
                      GLenum severity, const char *text)
{
    if (ctx->debug.callback) {
        ctx->debug.callback(source, type, id, severity, (GLsizei)strlen(text), text,
                            ctx->debug.user_parameter);
        return;
    }
    struct st_debug_log *log = get_log(ctx);
    char *copy = log && log->message_count < MAX_LOGGED_MESSAGES ? strdup(text) : NULL;
    if (copy)
        log->messages[(log->first_message + log->message_count++) % MAX_LOGGED_MESSAGES] =
            (struct message){source, type, severity, id, copy};
}

static void send(struct st_context *ctx, struct message message)
{
    if (st_debug_wants(ctx, message.source, message.type, message.id, message.severity))
        st_debug_deliver(ctx, message.source, message.type, message.id, message.severity,
                         message.text);
}

static bool is_source(GLenum source)
{
    return source >= GL_DEBUG_SOURCE_API && source <= GL_DEBUG_SOURCE_OTHER;
}

static bool is_type(GLenum type)
{
    return (type >= GL_DEBUG_TYPE_ERROR && type <= GL_DEBUG_TYPE_OTHER) ||
           (type >= GL_DEBUG_TYPE_MARKER && type <= GL_DEBUG_TYPE_POP_GROUP);
}

static bool is_severity(GLenum severity)
{
    return (severity >= GL_DEBUG_SEVERITY_HIGH && severity <= GL_DEBUG_SEVERITY_LOW) ||
           severity == GL_DEBUG_SEVERITY_NOTIFICATION;
}

/* Rules that the new one hides are dropped, so repeated calls do not pile up. */
static void add_rule(struct st_debug_log *log, struct rule rule)
{
    size_t kept = log->groups[log->group].first_rule;
    for (size_t i = kept; i < log->rules.count; i++)
        if (!covers(&rule, &log->rules.items[i]))
            log->rules.items[kept++] = log->rules.items[i];
    log->rules.items[kept] = rule;
    log->rules.count = kept + 1;
}

static bool check_control(struct st_context *ctx, const struct rule *rule, GLsizei count)
{
    if (rule->source != GL_DONT_CARE && !is_source(rule->source))
        st_error_enum(ctx, "source", rule->source);
    else if (rule->type != GL_DONT_CARE && !is_type(rule->type))
        st_error_enum(ctx, "type", rule->type);
    else if (rule->severity != GL_DONT_CARE && !is_severity(rule->severity))
        st_error_enum(ctx, "severity", rule->severity);
    else if (count < 0)
        st_error(ctx, GL_INVALID_VALUE, "the count %d is negative", count);
    else if (count && (rule->source == GL_DONT_CARE || rule->type == GL_DONT_CARE ||
                       rule->severity != GL_DONT_CARE))
        st_error(ctx, GL_INVALID_OPERATION, "ids need a source, a type and no severity");
    else
        return true;
    return false;
}

void gl_DebugMessageControl(struct st_context *ctx, GLenum source, GLenum type, GLenum severity,
                            GLsizei count, const GLuint *ids, GLboolean enabled)
{
    struct rule rule = {source, type, severity, .any_id = !count, .enabled = enabled};
    if (!check_control(ctx, &rule, count))
        return;
    struct st_debug_log *log = get_log(ctx);
    if (!log || !ARRAY_RESERVE(&log->rules, log->rules.count + MAX(count, 1))) {
        st_error_memory(ctx);
        return;
    }
    if (!count)
        add_rule(log, rule);
    for (GLsizei i = 0; ids && i < count; i++) {
        rule.id = ids[i];
        add_rule(log, rule);
    }
}

/* Checks a message from the application, and copies its text. NULL after raising an error. */
static char *accept_text(struct st_context *ctx, GLenum source, GLsizei length, const GLchar *text)
{
    if (source != GL_DEBUG_SOURCE_APPLICATION && source != GL_DEBUG_SOURCE_THIRD_PARTY) {
        st_error_enum(ctx, "source for an application's message", source);
        return NULL;
    }
    text = text ? text : "";
    size_t size = length < 0 ? strlen(text) : (size_t)length;
    if (size >= ST_MAX_DEBUG_MESSAGE_LENGTH) {
        st_error(ctx, GL_INVALID_VALUE, "%zu characters is not below GL_MAX_DEBUG_MESSAGE_LENGTH",
                 size);
        return NULL;
    }
    char *copy = get_log(ctx) ? strndup(text, size) : NULL;
    if (!copy)
        st_error_memory(ctx);
    return copy;
}

void gl_DebugMessageInsert(struct st_context *ctx, GLenum source, GLenum type, GLuint id,
                           GLenum severity, GLsizei length, const GLchar *buf)
{
    if (!is_type(type)) {
        st_error_enum(ctx, "type", type);
    } else if (!is_severity(severity)) {
        st_error_enum(ctx, "severity", severity);
    } else {
        char *text = accept_text(ctx, source, length, buf);
        if (text)
            send(ctx, (struct message){source, type, severity, id, text});
        free(text);
    }
}

void gl_DebugMessageCallback(struct st_context *ctx, GLDEBUGPROC callback, const void *userParam)
{
    ctx->debug.callback = callback;
    ctx->debug.user_parameter = userParam;
}

static void drop_first_message(struct st_debug_log *log)
{
    free(log->messages[log->first_message].text);
    log->first_message = (log->first_message + 1) % MAX_LOGGED_MESSAGES;
    log->message_count--;
}

static void store_optional(GLuint *array, GLuint index, GLuint value)
{
    if (array)
        array[index] = value;
}

GLuint gl_GetDebugMessageLog(struct st_context *ctx, GLuint count, GLsizei bufSize, GLenum *sources,
                             GLenum *types, GLuint *ids, GLenum *severities, GLsizei *lengths,
                             GLchar *messageLog)
{
    if (messageLog && bufSize < 0) {
        st_error(ctx, GL_INVALID_VALUE, "the buffer size %d is negative", bufSize);
        return 0;
    }
    struct st_debug_log *log = ctx->debug.log;
    GLuint fetched = 0;
    for (; log && log->message_count && fetched < count; fetched++) {
        const struct message *message = &log->messages[log->first_message];
        GLsizei size = (GLsizei)strlen(message->text) + 1;
        if (messageLog) {
            if (size > bufSize)
                break;
            messageLog = mempcpy(messageLog, message->text, size);
            bufSize -= size;
        }
        store_optional(sources, fetched, message->source);
        store_optional(types, fetched, message->type);
        store_optional(ids, fetched, message->id);
        store_optional(severities, fetched, message->severity);
        store_optional((GLuint *)lengths, fetched, size);
        drop_first_message(log);
    }
    return fetched;
}

void gl_PushDebugGroup(struct st_context *ctx, GLenum source, GLuint id, GLsizei length,
                       const GLchar *message)
{
    char *text = accept_text(ctx, source, length, message);
    if (!text)
        return;
    struct st_debug_log *log = ctx->debug.log;
    if (log->group == MAX_GROUP_DEPTH - 1) {
        st_error(ctx, GL_STACK_OVERFLOW, "there are already %d groups", MAX_GROUP_DEPTH);
        free(text);
        return;
    }
    struct message pushed = {source, GL_DEBUG_TYPE_PUSH_GROUP, GL_DEBUG_SEVERITY_NOTIFICATION, id,
                             text};
    log->groups[++log->group] = (struct group){pushed, log->rules.count};
    send(ctx, pushed);
}

void gl_PopDebugGroup(struct st_context *ctx)
{
    struct st_debug_log *log = ctx->debug.log;
    if (!log || !log->group) {
        st_error(ctx, GL_STACK_UNDERFLOW, "only the default group is left");
        return;
    }
    struct group group = log->groups[log->group--];
    log->rules.count = group.first_rule;
    group.message.type = GL_DEBUG_TYPE_POP_GROUP;
    send(ctx, group.message);
    free(group.message.text);
}

static bool get_log_state(struct st_context *ctx, GLenum name, unsigned element,
                          struct st_values *out)
{
    const struct st_debug_log *log = ctx->debug.log;
    unsigned messages = log ? log->message_count : 0;
    if (name == GL_DEBUG_GROUP_STACK_DEPTH)
        out->values[0] = 1 + (log ? log->group : 0);
    else if (name == GL_DEBUG_LOGGED_MESSAGES || !messages)
        out->values[0] = messages;
    else
        out->values[0] = (double)strlen(log->messages[log->first_message].text) + 1;
    return true;
}

static bool init(struct st_context *ctx)
{
    ctx->debug.output = ctx->desc.debug;
    return true;
}

static void destroy(struct st_context *ctx)
{
    struct st_debug_log *log = ctx->debug.log;
    if (!log)
        return;
    while (log->message_count)
        drop_first_message(log);
    for (; log->group; log->group--)
        free(log->groups[log->group].message.text);
    ARRAY_FREE(&log->rules);
    free(log);
}

#define KHR .extensions = {ST_KHR_debug}
#define KHR_OR_ARB .extensions = {ST_KHR_debug, ST_ARB_debug_output}
#define UNSAVED_ENABLE .flags = ST_STATE_ENABLE | ST_STATE_NO_RESTORE

static const struct st_state rows[] = {
    ST_VALUE(GL_DEBUG_OUTPUT, BOOL, debug.output, UNSAVED_ENABLE, KHR),
    ST_VALUE(GL_DEBUG_OUTPUT_SYNCHRONOUS, BOOL, debug.synchronous, UNSAVED_ENABLE, KHR_OR_ARB),
    ST_VALUE(GL_DEBUG_CALLBACK_FUNCTION, POINTER, debug.callback, KHR_OR_ARB),
    ST_VALUE(GL_DEBUG_CALLBACK_USER_PARAM, POINTER, debug.user_parameter, KHR_OR_ARB),
    ST_COMPUTED(GL_DEBUG_LOGGED_MESSAGES, INT, 1, get_log_state, KHR_OR_ARB),
    ST_COMPUTED(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH, INT, 1, get_log_state, KHR_OR_ARB),
    ST_COMPUTED(GL_DEBUG_GROUP_STACK_DEPTH, INT, 1, get_log_state, KHR),
    ST_CONSTANT(GL_MAX_DEBUG_MESSAGE_LENGTH, ST_MAX_DEBUG_MESSAGE_LENGTH, KHR_OR_ARB),
    ST_CONSTANT(GL_MAX_DEBUG_LOGGED_MESSAGES, MAX_LOGGED_MESSAGES, KHR_OR_ARB),
    ST_CONSTANT(GL_MAX_DEBUG_GROUP_STACK_DEPTH, MAX_GROUP_DEPTH, KHR),
    ST_CONSTANT(GL_MAX_LABEL_LENGTH, ST_MAX_LABEL_LENGTH, KHR),
};

const struct st_subject st_debug_subject = {ST_ROWS(rows), .init = init, .destroy = destroy};
