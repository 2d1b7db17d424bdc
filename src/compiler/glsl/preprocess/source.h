/* A shader's text, and messages about places in it.
 *
 * The text is the application's with every line end made '\n' and every backslash that ends a line
 * removed along with that line end. A location is an offset into it. */
#pragma once

#include "language.h"

/* From `location` on, #line adds `shift` to the line numbers. */
struct line_mark {
    uint32_t location, string;
    int64_t shift;
};

struct source {
    struct job *job;
    const char *text; /* followed by NULs */
    uint32_t length;
    LIST_OF(uint32_t) splices; /* where lines were joined */
    LIST_OF(struct line_mark) marks;
    unsigned warning_count;
    bool reported[LENIENCY_COUNT];
    bool muted; /* while the parser gets over a syntax error */

    /* Lines are counted from the place last asked about. */
    uint32_t cursor, newlines_before_cursor;
};

struct position {
    uint32_t string;
    int64_t line;
};

/* Stops the job if the text is too long or in the wrong encoding. */
void source_init(struct source *source, struct job *job, const char *text, size_t length);
struct position source_position(struct source *source, uint32_t location);
/* Makes the line that starts at `location` have this position, as #line does. */
void source_renumber(struct source *source, uint32_t location, struct position position);
/* The first joint between lines after `location`, or UINT32_MAX. */
uint32_t source_next_splice(const struct source *source, uint32_t location);

void source_error(struct source *source, uint32_t location, const char *format, ...)
    PRINTF_LIKE(3, 4);
void source_warning(struct source *source, uint32_t location, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* A warning, the first time; or under INDIUM_STRICT an error. */
void source_lenient(struct source *source, uint32_t location, enum leniency leniency);
/* Reports that `what` needs the feature, unless the language has it. True if it is accepted. */
bool source_require(struct source *source, const struct language *language, uint32_t location,
                    enum feature feature, const char *what);
_Noreturn void source_fatal(struct source *source, uint32_t location, const char *format, ...)
    PRINTF_LIKE(3, 4);
void source_verror(struct source *source, uint32_t location, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);
