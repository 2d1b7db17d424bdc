/* Raises errors, and words the messages that Indium itself sends. */
#include "core/context.h"
#include "dispatch.h"
#include "u_settings.h"

#include <stdarg.h>
#include <stdio.h>

const char *st_enum_name(GLenum value)
{
    static __thread char numbers[4][12];
    static __thread unsigned next;
    const char *name = mapi_enum_name(value);
    if (name)
        return name;
    char *number = numbers[next++ % ARRAY_SIZE(numbers)];
    (void)snprintf(number, sizeof numbers[0], "0x%x", value);
    return number;
}

void st_error(struct st_context *ctx, GLenum error, const char *format, ...)
{
    ctx->error_count++;
    if (ctx->error == GL_NO_ERROR &&
        (!ctx->desc.no_error || error == GL_OUT_OF_MEMORY || error == GL_CONTEXT_LOST))
        ctx->error = error;
    bool wanted = st_debug_wants(ctx, GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_ERROR, error,
                                 GL_DEBUG_SEVERITY_HIGH);
    if (!wanted && !debug_enabled(DEBUG_ERRORS))
        return;

    char text[ST_MAX_DEBUG_MESSAGE_LENGTH];
    int used = snprintf(text, sizeof text, "%s in %s: ", st_enum_name(error), ctx->function);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text + used, sizeof text - used, format, arguments);
    va_end(arguments);

    debug_log(DEBUG_ERRORS, "%s", text);
    if (wanted)
        st_debug_deliver(ctx, GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_ERROR, error,
                         GL_DEBUG_SEVERITY_HIGH, text);
}

void st_error_enum(struct st_context *ctx, const char *what, GLenum value)
{
    st_error(ctx, GL_INVALID_ENUM, "%s is not a valid %s", st_enum_name(value), what);
}

void st_report_cut_off(struct st_context *ctx, const char *message)
{
    debug_log(DEBUG_ERRORS, "%s", message);
    st_debug_message(ctx, GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR,
                     GL_DEBUG_SEVERITY_HIGH, "%s", message);
}

bool st_tolerate(struct st_context *ctx, enum leniency leniency, GLenum error)
{
    if (leniencies_refused())
        st_error(ctx, error, "%s", leniency_text(leniency));
    else
        st_debug_message(ctx, GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_PORTABILITY, GL_DEBUG_SEVERITY_LOW,
                         "%s: %s", ctx->function, leniency_text(leniency));
    return !leniencies_refused();
}

void st_error_memory(struct st_context *ctx)
{
    st_error(ctx, GL_OUT_OF_MEMORY, "there is not enough memory");
}

void st_debug_message(struct st_context *ctx, GLenum source, GLenum type, GLenum severity,
                      const char *format, ...)
{
    if (!st_debug_wants(ctx, source, type, 0, severity))
        return;
    char text[ST_MAX_DEBUG_MESSAGE_LENGTH];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    st_debug_deliver(ctx, source, type, 0, severity, text);
}

void st_copy_string(const char *text, GLsizei size, GLsizei *length, GLchar *out)
{
    size_t copied = 0;
    if (out && size > 0) {
        copied = text ? strnlen(text, size - 1) : 0;
        memcpy(out, text ? text : "", copied);
        out[copied] = '\0';
    }
    if (length)
        *length = (GLsizei)copied;
}
