/* The parser's view of the token stream, and its way of getting over syntax errors. */
#include "parser.h"

/* EXT_gpu_shader4's two words become the one token of a type. */
static void read_unsigned_int(struct parser *p, struct token *token)
{
    struct token second = preprocessor_next(&p->pp);
    if (!token_is(&second, "int"))
        parser_error(p, second.location, "expected `int' after `unsigned'");
    token->kind = TOKEN_TYPE;
    token->name->type = SCALAR_TYPE(TYPE_UINT);
}

static struct token read_token(struct parser *p)
{
    struct token token = preprocessor_next(&p->pp);
    if (token.kind == TOKEN_IDENTIFIER && !p->in_layout)
        classify_token(p, &token);
    if (token.kind == TOKEN_UNSIGNED)
        read_unsigned_int(p, &token);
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
    return source_require(&p->source, p->language, location, feature, what);
}

void parser_lenient(struct parser *p, uint32_t location, enum leniency leniency)
{
    source_lenient(&p->source, location, leniency);
}
