#include "source.h"

#include "u_text.h"

#include <inttypes.h>

enum { PADDING = 4, EXCERPT_BEFORE = 100, EXCERPT_AFTER = 60 };

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static void normalize(struct source *source, const char *text, size_t length)
{
    char *out = SCRATCH(source->job, char, length + PADDING);
    uint32_t size = 0;
    for (size_t i = 0; i < length; i++) {
        if (!is_line_end(text[i])) {
            out[size++] = text[i];
            continue;
        }
        if (i && text[i - 1] == '\\') {
            out[--size] = '\0';
            LIST_PUSH(source->job, &source->splices, size);
        } else {
            out[size++] = '\n';
        }
        /* CR LF and LF CR are each one line end (GLSL 3.30, section 3.1). */
        i += i + 1 < length && is_line_end(text[i + 1]) && text[i + 1] != text[i];
    }
    source->text = out;
    source->length = size;
}

void source_init(struct source *source, struct job *job, const char *text, size_t length)
{
    *source = (struct source){.job = job, .text = ""};
    if (length > LIMIT_SOURCE_BYTES)
        source_fatal(source, 0, "the source has %zu bytes; the limit is %d", length,
                     LIMIT_SOURCE_BYTES);
    const char *encoding = text_foreign_encoding(text, length);
    if (encoding)
        source_fatal(source, 0, "the source is in %s; save it as UTF-8 or ASCII", encoding);
    size_t mark = text_byte_order_mark(text, length);
    normalize(source, text + mark, length - mark);
    if (mark)
        source_lenient(source, 0, LENIENCY_FILE_MARK);
}

static uint32_t splices_up_to(const struct source *source, uint32_t location)
{
    uint32_t low = 0, high = source->splices.count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (source->splices.items[middle] <= location)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t source_next_splice(const struct source *source, uint32_t location)
{
    uint32_t index = splices_up_to(source, location);
    return index < source->splices.count ? source->splices.items[index] : UINT32_MAX;
}

static uint32_t physical_line(struct source *source, uint32_t location)
{
    while (source->cursor < location)
        source->newlines_before_cursor += source->text[source->cursor++] == '\n';
    while (source->cursor > location)
        source->newlines_before_cursor -= source->text[--source->cursor] == '\n';
    return 1 + source->newlines_before_cursor + splices_up_to(source, location);
}

struct position source_position(struct source *source, uint32_t location)
{
    struct position position = {0, physical_line(source, location)};
    for (uint32_t i = source->marks.count; i--;) {
        const struct line_mark *mark = &source->marks.items[i];
        if (mark->location <= location)
            return (struct position){mark->string, position.line + mark->shift};
    }
    return position;
}

void source_renumber(struct source *source, uint32_t location, struct position position)
{
    int64_t shift = position.line - physical_line(source, location);
    LIST_PUSH(source->job, &source->marks, (struct line_mark){location, position.string, shift});
}

static uint32_t line_start(const struct source *source, uint32_t location)
{
    uint32_t splices = splices_up_to(source, location);
    uint32_t floor = splices ? source->splices.items[splices - 1] : 0;
    while (location > floor && source->text[location - 1] != '\n')
        location--;
    return location;
}

/* The log stays ASCII whatever bytes the line holds, so that any binding can decode it. */
static void log_excerpt(struct source *source, uint32_t start, uint32_t location)
{
    char line[EXCERPT_BEFORE + EXCERPT_AFTER + 1], indent[EXCERPT_BEFORE + 1];
    if (location - start > EXCERPT_BEFORE)
        start = location - EXCERPT_BEFORE;
    uint32_t end = MIN(source->length, start + sizeof line - 1);
    end = MIN(end, source_next_splice(source, location));
    uint32_t size = 0;
    for (; start + size < end && source->text[start + size] != '\n'; size++) {
        char c = source->text[start + size];
        line[size] = c == '\t' || (c >= ' ' && c <= '~') ? c : '?';
    }
    for (uint32_t i = 0; i < location - start; i++)
        indent[i] = source->text[start + i] == '\t' ? '\t' : ' ';
    if (size)
        job_log(source->job, "%.*s\n%.*s^\n", (int)size, line, (int)(location - start), indent);
}

PRINTF_LIKE(4, 0)
static void report(struct source *source, uint32_t location, const char *severity,
                   const char *format, va_list arguments)
{
    struct position position = source_position(source, location);
    uint32_t start = line_start(source, location);
    job_log(source->job, "%u:%" PRId64 "(%u): %s: ", position.string, position.line,
            location - start + 1, severity);
    job_vlog(source->job, format, arguments);
    job_log(source->job, "\n");
    log_excerpt(source, start, location);
}

void source_verror(struct source *source, uint32_t location, const char *format, va_list arguments)
{
    if (source->muted)
        return;
    report(source, location, "error", format, arguments);
    job_count_error(source->job);
}

void source_error(struct source *source, uint32_t location, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    source_verror(source, location, format, arguments);
    va_end(arguments);
}

void source_warning(struct source *source, uint32_t location, const char *format, ...)
{
    if (source->muted || ++source->warning_count > LIMIT_MESSAGES)
        return;
    va_list arguments;
    va_start(arguments, format);
    report(source, location, "warning", format, arguments);
    va_end(arguments);
}

void source_lenient(struct source *source, uint32_t location, enum leniency leniency)
{
    if (leniencies_refused())
        source_error(source, location, "%s", leniency_text(leniency));
    else if (!source->reported[leniency])
        source_warning(source, location, "%s", leniency_text(leniency));
    source->reported[leniency] = true;
}

bool source_require(struct source *source, const struct language *language, uint32_t location,
                    enum feature feature, const char *what)
{
    if (language_has(language, feature))
        return true;
    enum leniency leniency = language_leniency(language, feature);
    if (leniency != LENIENCY_COUNT)
        source_lenient(source, location, leniency);
    else
        source_error(source, location, "%s %s", what,
                     language_explain(source->job, language, feature));
    return leniency != LENIENCY_COUNT;
}

void source_fatal(struct source *source, uint32_t location, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(source, location, "error", format, arguments);
    va_end(arguments);
    source->job->error_count++;
    job_stop(source->job);
}
