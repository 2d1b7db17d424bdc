/* Errors and debug output. */
#pragma once

#include "core/base.h"
#include "u_leniency.h"

struct st_debug_state {
    bool output, synchronous;
    GLDEBUGPROC callback;
    const void *user_parameter;
    struct st_debug_log *log; /* groups and messages; allocated on first need */
};

/* Raises a GL error. The message gives the cause; the running function's name is put before it:
 * st_error(ctx, GL_INVALID_VALUE, "width %d is too large", width). */
__attribute__((cold)) void st_error(struct st_context *ctx, GLenum error, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* GL_INVALID_ENUM, as in "GL_FOG is not a valid `what`". */
__attribute__((cold)) void st_error_enum(struct st_context *ctx, const char *what, GLenum value);
__attribute__((cold)) void st_error_memory(struct st_context *ctx);

/* False after raising GL_INVALID_VALUE. */
static inline bool st_check_not_negative(struct st_context *ctx, const char *what, int64_t value)
{
    if (UNLIKELY(value < 0))
        st_error(ctx, GL_INVALID_VALUE, "%s %lld is negative", what, (long long)value);
    return value >= 0;
}

/* Says that work which might never have ended was cut short. */
__attribute__((cold)) void st_report_cut_off(struct st_context *ctx, const char *message);
/* Whether a command may go on though it met a leniency. It sends a warning, or under
 * INDIUM_STRICT=1 raises `error`. */
bool st_tolerate(struct st_context *ctx, enum leniency leniency, GLenum error);
/* A message that is not an error. */
void st_debug_message(struct st_context *ctx, GLenum source, GLenum type, GLenum severity,
                      const char *format, ...) PRINTF_LIKE(5, 6);
/* "GL_FOG", or the number in hexadecimal, which stays valid for this thread's next three calls. */
const char *st_enum_name(GLenum value);
/* Returns text as glGet*InfoLog does: at most size - 1 bytes and a terminator. Either output may be
 * NULL. */
void st_copy_string(const char *text, GLsizei size, GLsizei *length, GLchar *out);

/* Whether debug output would take such a message. */
bool st_debug_wants(const struct st_context *ctx, GLenum source, GLenum type, GLuint id,
                    GLenum severity);
/* Gives a wanted message to the callback or the log. */
void st_debug_deliver(struct st_context *ctx, GLenum source, GLenum type, GLuint id,
                      GLenum severity, const char *text);

enum { ST_MAX_DEBUG_MESSAGE_LENGTH = 4096, ST_MAX_LABEL_LENGTH = 256 };
