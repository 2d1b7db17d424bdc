/* The parser's view of the token stream, and its way of getting over syntax errors. */
#include "parser.h"

static struct token read_token(struct parser *p)
{
    struct token token = preprocessor_next(&p->pp);
    if (token.kind == TOKEN_IDENTIFIER)
        classify_token(p, &token);
    return token;
}

void parser_advance(struct parser *p)
{
    if (p->lost)
        return;
    if (p->token.kind == '{')
        p->open_braces++;
    else if (p->token.kind == '}' && p->open_braces)
        p->open_braces--;
    p->token = p->has_ahead ? p->ahead : read_token(p);
    p->has_ahead = false;
}

const struct token *parser_peek(struct parser *p)
{
    if (p->lost)
        return &p->token;
    if (!p->has_ahead)
        p->ahead = read_token(p);
    p->has_ahead = true;
    return &p->ahead;
}

bool parser_accept(struct parser *p, unsigned kind)
{
    if (p->token.kind != kind)
        return false;
    parser_advance(p);
    return true;
}

void syntax_error(struct parser *p, const char *what)
{
    if (p->lost)
        return;
    parser_error(p, p->token.location, "syntax error: expected %s, found %s", what,
                 token_describe(p->job, &p->token));
    p->resume = p->token;
    p->token = (struct token){TOKEN_END, .location = p->token.location};
    p->lost = p->source.muted = true;
}

void parser_expect(struct parser *p, char punctuator)
{
    if (!parser_accept(p, punctuator))
        syntax_error(p, (char[]){'`', punctuator, '\'', '\0'});
}

struct name *parser_expect_name(struct parser *p)
{
    struct name *name = p->token.name;
    if (parser_accept(p, TOKEN_IDENTIFIER))
        return name;
    syntax_error(p, "a name");
    return lexer_intern(&p->pp.lexer, "?", 1);
}

void parser_recover(struct parser *p, uint32_t open_braces)
{
    if (!p->lost || p->resume.kind == TOKEN_END)
        return;
    p->lost = p->source.muted = false;
    p->token = p->resume;
    p->pending_constructor = NULL;
    for (;;) {
        unsigned kind = p->token.kind;
        if (kind == TOKEN_END)
            job_stop(p->job);
        if (kind == '}' && open_braces && p->open_braces == open_braces)
            return;
        parser_advance(p);
        if ((kind == ';' || kind == '}') && p->open_braces <= open_braces &&
            p->token.kind != TOKEN_ELSE)
            return;
    }
}

void parser_error(struct parser *p, uint32_t location, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    source_verror(&p->source, location, format, arguments);
    va_end(arguments);
}

bool parser_require(struct parser *p, uint32_t location, enum feature feature, const char *what)
{
    if (language_has(p->language, feature))
        return true;
    parser_error(p, location, "%s %s", what, language_explain(p->job, p->language, feature));
    return false;
}
