/* Tokens, errors, and the small phrases that all of the grammar uses. */
#include "arb_private.h"
#include "u_math.h"

#include <stdarg.h>

void arb_fail(struct assembler *a, const char *format, ...)
{
    if (a->failed)
        return;
    unsigned line = 1, column = 1;
    for (const char *c = a->start; c < a->token.text; c++) {
        bool ends_line = *c == '\n' || (*c == '\r' && (c + 1 == a->end || c[1] != '\n'));
        line += ends_line;
        column = ends_line ? 1 : column + 1;
    }
    char *message = a->error->message;
    int used = snprintf(message, sizeof a->error->message, "line %u, column %u: ", line, column);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + used, sizeof a->error->message - used, format, arguments);
    va_end(arguments);
    a->error->position = (int32_t)(a->token.text - a->start);
    a->failed = true;
    a->next = a->end;
    a->token = (struct arb_token){TOKEN_END, a->end};
}

void arb_fail_memory(struct assembler *a)
{
    arb_fail(a, "out of memory");
    a->error->position = -1;
}

void arb_fail_expected(struct assembler *a, const char *what)
{
    unsigned char first = a->token.kind == TOKEN_END ? 0 : *a->token.text;
    if (a->token.kind == TOKEN_END)
        arb_fail(a, "expected %s, found the end of the text", what);
    else if (a->end - a->token.text >= 2 && !memcmp(a->token.text, "\xc2\xa0", 2))
        arb_fail(a, "expected %s, found a no-break space (U+00A0)", what);
    else if (first < ' ' || first > '~')
        arb_fail(a, "expected %s, found byte 0x%02x, which may only appear in comments", what,
                 first);
    else
        arb_fail(a, "expected %s, found '%.*s'", what, (int)MIN(a->token.length, 32),
                 a->token.text);
}

static char peek(const struct assembler *a, size_t ahead)
{
    return ahead < (size_t)(a->end - a->next) ? a->next[ahead] : '\0';
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$';
}

static void skip_space(struct assembler *a)
{
    for (bool in_comment = false; a->next < a->end; a->next++) {
        char c = *a->next;
        in_comment = c == '#' || (in_comment && c != '\n' && c != '\r');
        if (!in_comment && c != ' ' && c != '\t' && c != '\n' && c != '\r')
            return;
    }
}

static void skip_digits(struct assembler *a)
{
    while (is_digit(peek(a, 0)))
        a->next++;
}

static enum token_kind scan_number(struct assembler *a)
{
    enum token_kind kind = TOKEN_INTEGER;
    skip_digits(a);
    if (peek(a, 0) == '.' && peek(a, 1) != '.') { /* "0..3" is a range */
        a->next++;
        skip_digits(a);
        kind = TOKEN_FLOAT;
    }
    size_t sign = peek(a, 1) == '+' || peek(a, 1) == '-';
    if ((peek(a, 0) == 'e' || peek(a, 0) == 'E') && is_digit(peek(a, 1 + sign))) {
        a->next += 1 + sign;
        skip_digits(a);
        kind = TOKEN_FLOAT;
    }
    return kind;
}

void arb_advance(struct assembler *a)
{
    skip_space(a);
    struct arb_token token = {TOKEN_PUNCTUATION, a->next};
    char c = peek(a, 0);
    if (a->next == a->end) {
        token.kind = TOKEN_END;
    } else if (is_letter(c)) {
        token.kind = TOKEN_WORD;
        while (is_letter(peek(a, 0)) || is_digit(peek(a, 0)))
            a->next++;
    } else if ((is_digit(c) && peek(a, 1) == 'D') || (c == '.' && peek(a, 1) == '.')) {
        a->next += 2; /* a texture target, or the dots of a range */
    } else if (is_digit(c) || (c == '.' && is_digit(peek(a, 1)))) {
        token.kind = scan_number(a);
    } else {
        a->next++;
    }
    token.length = a->next - token.text;
    a->token = token;
}

static bool token_equals(const struct arb_token *token, const char *text, size_t length)
{
    return token->length == length && memcmp(token->text, text, length) == 0;
}

bool arb_token_is(const struct arb_token *token, const char *text)
{
    return token_equals(token, text, strlen(text));
}

int arb_find_word(const struct arb_token *token, const char *words)
{
    for (int index = 0; *words; index++) {
        size_t length = strcspn(words, " ");
        if (token_equals(token, words, length))
            return index;
        words += length + (words[length] == ' ');
    }
    return -1;
}

int arb_accept_one_of(struct assembler *a, const char *words)
{
    int index = arb_find_word(&a->token, words);
    if (index >= 0)
        arb_advance(a);
    return index;
}

unsigned arb_expect_one_of(struct assembler *a, const char *words)
{
    int index = arb_accept_one_of(a, words);
    if (index >= 0)
        return index;
    char what[96];
    snprintf(what, sizeof what, strchr(words, ' ') ? "one of '%s'" : "'%s'", words);
    arb_fail_expected(a, what);
    return 0;
}

bool arb_accept(struct assembler *a, const char *text)
{
    return arb_accept_one_of(a, text) == 0;
}

void arb_expect(struct assembler *a, const char *text)
{
    arb_expect_one_of(a, text);
}

int arb_accept_member(struct assembler *a, const char *words)
{
    struct arb_token token = a->token;
    const char *next = a->next;
    int index = arb_accept(a, ".") ? arb_accept_one_of(a, words) : -1;
    if (index < 0) {
        a->token = token;
        a->next = next;
    }
    return index;
}

unsigned arb_expect_member(struct assembler *a, const char *words)
{
    arb_expect(a, ".");
    return arb_expect_one_of(a, words);
}

uint32_t arb_integer(struct assembler *a, uint32_t limit)
{
    if (a->token.kind != TOKEN_INTEGER)
        arb_fail_expected(a, "an integer");
    uint64_t value = 0;
    for (size_t i = 0; i < a->token.length && value < limit; i++)
        value = 10 * value + (a->token.text[i] - '0');
    if (value >= limit)
        arb_fail(a, "the number must be less than %u", limit);
    arb_advance(a);
    return a->failed ? 0 : value;
}

uint32_t arb_index(struct assembler *a, uint32_t limit)
{
    arb_expect(a, "[");
    uint32_t index = arb_integer(a, limit);
    arb_expect(a, "]");
    return index;
}

uint32_t arb_optional_index(struct assembler *a, uint32_t limit)
{
    return arb_token_is(&a->token, "[") ? arb_index(a, limit) : 0;
}

float arb_number(struct assembler *a)
{
    if (a->token.kind != TOKEN_INTEGER && a->token.kind != TOKEN_FLOAT)
        arb_fail_expected(a, "a number");
    char *text = arena_strndup(&a->arena, a->token.text, a->token.length);
    float value = 0;
    if (!text || !u_parse_float(text, &value))
        arb_fail_memory(a);
    arb_advance(a);
    return value;
}

bool arb_sign(struct assembler *a)
{
    return arb_accept_one_of(a, "+ -") == 1;
}
