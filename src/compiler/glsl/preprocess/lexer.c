#include "lexer.h"

#include "u_text.h"

static const struct {
    char text[4];
    uint8_t kind;
} long_punctuators[] = {
    {"<<=", TOKEN_SHIFT_LEFT_ASSIGN},
    {">>=", TOKEN_SHIFT_RIGHT_ASSIGN},
    {"##", TOKEN_PASTE},
    {"++", TOKEN_INCREMENT},
    {"--", TOKEN_DECREMENT},
    {"<<", TOKEN_SHIFT_LEFT},
    {">>", TOKEN_SHIFT_RIGHT},
    {"<=", TOKEN_LESS_EQUAL},
    {">=", TOKEN_GREATER_EQUAL},
    {"==", TOKEN_EQUAL},
    {"!=", TOKEN_NOT_EQUAL},
    {"&&", TOKEN_AND},
    {"||", TOKEN_OR},
    {"^^", TOKEN_XOR},
    {"+=", TOKEN_ADD_ASSIGN},
    {"-=", TOKEN_SUBTRACT_ASSIGN},
    {"*=", TOKEN_MULTIPLY_ASSIGN},
    {"/=", TOKEN_DIVIDE_ASSIGN},
    {"%=", TOKEN_REMAINDER_ASSIGN},
    {"&=", TOKEN_AND_ASSIGN},
    {"|=", TOKEN_OR_ASSIGN},
    {"^=", TOKEN_XOR_ASSIGN},
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_word_character(char c)
{
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_' || is_digit(c);
}

struct name *lexer_intern(struct lexer *lexer, const char *text, size_t length)
{
    struct job *job = lexer->source->job;
    void **slot = table_slot(job, &lexer->names, text, length);
    if (*slot)
        return *slot;
    struct name *name = *slot = SCRATCH(job, struct name, 1);
    name->text = memcpy(KEEP(job, char, length + 1), text, length);
    if (lexer->on_new_gl_name && !strncmp(name->text, "GL_", 3))
        lexer->on_new_gl_name(lexer, name);
    return name;
}

static uint32_t number_length(const char *text)
{
    bool hexadecimal = text[0] == '0' && (text[1] | 0x20) == 'x';
    bool may_have_point = true; /* any other one starts a swizzle, as in 1.0.xx */
    for (uint32_t length = 0;; length++) {
        char c = text[length];
        bool exponent_sign =
            (c == '+' || c == '-') && length && (text[length - 1] | 0x20) == 'e' && !hexadecimal;
        if (!is_word_character(c) && !(c == '.' && may_have_point) && !exponent_sign)
            return length;
        may_have_point &= is_digit(c);
    }
}

static void scan_punctuator(struct token *token)
{
    const char *text = token->text;
    if (text[1] == '=' || text[1] == text[0]) {
        for (size_t i = 0; i < ARRAY_SIZE(long_punctuators); i++) {
            const char *candidate = long_punctuators[i].text;
            if (candidate[0] == text[0] && !strncmp(text, candidate, strlen(candidate))) {
                token->kind = long_punctuators[i].kind;
                token->length = strlen(candidate);
                return;
            }
        }
    }
    token->kind = strchr("();,=.*+-/{}[]<>\n#!%&:?^|~", text[0]) ? text[0] : TOKEN_INVALID;
    while (token->kind == TOKEN_INVALID && (text[token->length] & 0xc0) == 0x80)
        token->length++;
}

struct token lexer_scan(struct lexer *lexer, const char *text, uint32_t location)
{
    struct token token = {.location = location, .length = 1, .text = text};
    if (is_digit(text[0]) || (text[0] == '.' && is_digit(text[1]))) {
        token.kind = TOKEN_NUMBER;
        token.length = number_length(text);
    } else if (is_word_character(text[0])) {
        while (is_word_character(text[token.length]))
            token.length++;
        if (token.length > LIMIT_IDENTIFIER_LENGTH)
            source_fatal(lexer->source, location, "an identifier has more than %d characters",
                         LIMIT_IDENTIFIER_LENGTH);
        token.kind = TOKEN_IDENTIFIER;
        token.name = lexer_intern(lexer, text, token.length);
    } else {
        scan_punctuator(&token);
    }
    return token;
}

/* Passes the joints between lines up to the lexer's location. Those in comments do no harm. */
static void pass_splices(struct lexer *lexer, bool in_comment)
{
    struct source *source = lexer->source;
    for (; lexer->splices_passed < source->splices.count; lexer->splices_passed++) {
        uint32_t splice = source->splices.items[lexer->splices_passed];
        if (splice > lexer->location)
            return;
        if (!in_comment && lexer->language->version)
            source_require(source, lexer->language, splice, FEATURE_LINE_CONTINUATION,
                           "a backslash at the end of a line");
    }
}

/* Returns false if the comment ends at a joint between lines, where no '\n' is left. */
static bool skip_line_comment(struct lexer *lexer)
{
    const struct source *source = lexer->source;
    const char *start = source->text + lexer->location;
    const char *newline = memchr(start, '\n', source->length - lexer->location);
    uint32_t end = newline ? (uint32_t)(newline - source->text) : source->length;
    uint32_t splice = language_has(lexer->language, FEATURE_LINE_CONTINUATION)
                          ? UINT32_MAX
                          : source_next_splice(source, lexer->location + 1);
    lexer->location = MIN(end, splice);
    pass_splices(lexer, true);
    return end <= splice;
}

static void skip_block_comment(struct lexer *lexer)
{
    struct source *source = lexer->source;
    uint32_t inside = lexer->location + 2;
    const char *end = memmem(source->text + inside, source->length - inside, "*/", 2);
    if (!end)
        source_fatal(source, lexer->location, "this comment never ends");
    lexer->location = end + 2 - source->text;
    pass_splices(lexer, true);
}

/* NULs come from lengths that count the terminator, and byte-order marks and DOS end-of-file marks
 * from files that were joined. */
static unsigned blank_length(struct lexer *lexer, const char *text)
{
    char c = text[0];
    if (c == ' ' || c == '\t' || c == '\v' || c == '\f')
        return 1;
    unsigned length = c == '\0' || c == '\x1a' ? 1 : text_byte_order_mark(text, 3);
    if (length && (c || lexer->location + 1 < lexer->source->length))
        source_lenient(lexer->source, lexer->location, LENIENCY_FILE_MARK);
    return length;
}

struct token lexer_next(struct lexer *lexer)
{
    uint32_t start = lexer->location;
    while (lexer->location < lexer->source->length) {
        const char *text = lexer->source->text + lexer->location;
        unsigned blank = blank_length(lexer, text);
        if (blank) {
            lexer->location += blank;
        } else if (text[0] == '/' && text[1] == '*') {
            skip_block_comment(lexer);
        } else if (text[0] == '/' && text[1] == '/') {
            if (!skip_line_comment(lexer))
                return (struct token){TOKEN_NEWLINE, .location = lexer->location, .text = ""};
        } else {
            struct token token = lexer_scan(lexer, text, lexer->location);
            token.space_before = lexer->location > start;
            lexer->location += token.length;
            pass_splices(lexer, false);
            return token;
        }
    }
    return (struct token){TOKEN_END, .location = lexer->location, .text = ""};
}

const char *token_describe(struct job *job, const struct token *token)
{
    if (token->kind == TOKEN_END || token->kind == TOKEN_NEWLINE)
        return token->kind == TOKEN_END ? "the end of the text" : "the end of the line";
    unsigned char first = token->text[0];
    if (token->length == 2 && !memcmp(token->text, "\xc2\xa0", 2))
        return "a no-break space (U+00A0)";
    if (first < ' ' || first > '~')
        return job_format(job, "byte 0x%02x, which may only appear in comments", first);
    return job_format(job, "`%.*s'", token->kind == TOKEN_INVALID ? 1 : (int)MIN(token->length, 64),
                      token->text);
}
