/* #define and #undef. */
#include "preprocessor.h"

struct token pp_number_token(struct preprocessor *pp, int64_t value, uint32_t location)
{
    enum { CAPACITY = 12 };
    char *end = SCRATCH(pp->job, char, CAPACITY) + CAPACITY - 1, *text = end;
    uint32_t rest = value;
    do
        *--text = (char)('0' + rest % 10);
    while (rest /= 10);
    return (struct token){TOKEN_NUMBER, .location = location, .length = end - text, .text = text};
}

void pp_predefine(struct preprocessor *pp, const char *name, enum macro_kind kind, unsigned value)
{
    struct macro *macro = SCRATCH(pp->job, struct macro, 1);
    *macro = (struct macro){kind, .predefined = true};
    macro->body = (struct token_list){SCRATCH(pp->job, struct token, 1), 1, 1};
    macro->body.items[0] = pp_number_token(pp, value, 0);
    lexer_intern(&pp->lexer, name, strlen(name))->macro = macro;
}

/* The name that the directive is about, or NULL if it may not be changed. */
static struct name *subject(struct preprocessor *pp, uint32_t location)
{
    const struct token *token = pp->line.items;
    if (!pp->line.count || !token->name) {
        source_error(pp->source, location, "expected the name of a macro");
        return NULL;
    }
    const char *text = token->name->text;
    if ((token->name->macro && token->name->macro->predefined) || !strncmp(text, "GL_", 3) ||
        !strcmp(text, "defined")) {
        source_error(pp->source, token->location, "the macro name `%s' is reserved", text);
        return NULL;
    }
    return token->name;
}

/* Reads from after the parenthesis. Returns where the body starts, or 0 after an error. */
static uint32_t read_parameters(struct preprocessor *pp, struct macro *macro)
{
    const struct token *tokens = pp->line.items;
    uint32_t i = 2, count = pp->line.count;
    if (i < count && tokens[i].kind == ')')
        return i + 1;
    for (; i + 1 < count && tokens[i].name; i += 2) {
        if (tokens[i].name->parameter) {
            source_error(pp->source, tokens[i].location, "two parameters are named `%s'",
                         tokens[i].name->text);
            return 0;
        }
        if (macro->parameters.count == LIMIT_PARAMETERS)
            source_fatal(pp->source, tokens[i].location, "a macro has more than %d parameters",
                         LIMIT_PARAMETERS);
        LIST_PUSH(pp->job, &macro->parameters, tokens[i].name);
        tokens[i].name->parameter = macro->parameters.count;
        if (tokens[i + 1].kind == ')')
            return i + 2;
        if (tokens[i + 1].kind != ',')
            break;
    }
    source_error(pp->source, tokens[MIN(i, count - 1)].location,
                 "expected parameter names between commas, and then `)'");
    return 0;
}

static bool read_body(struct preprocessor *pp, struct macro *macro, uint32_t start)
{
    uint32_t count = pp->line.count - start;
    macro->body = (struct token_list){SCRATCH(pp->job, struct token, count), count, count};
    for (uint32_t i = 0; i < count; i++) {
        struct token *token = &macro->body.items[i];
        *token = pp->line.items[start + i];
        token->parameter = token->name ? token->name->parameter : 0;
        token->space_before &= i > 0;
        if (token->kind == '#') {
            source_error(pp->source, token->location, "GLSL has no `#' operator");
            return false;
        }
        if (token->kind != TOKEN_PASTE)
            continue;
        if (!source_require(pp->source, pp->language, token->location, FEATURE_TOKEN_PASTING,
                            "`##'"))
            return false;
        macro->pastes = true;
        if (i == 0 || i + 1 == count) {
            source_error(pp->source, token->location, "`##' needs a token on each side");
            return false;
        }
    }
    return true;
}

static bool same_definition(const struct macro *a, const struct macro *b)
{
    if (a->kind != b->kind || a->parameters.count != b->parameters.count ||
        a->body.count != b->body.count)
        return false;
    for (uint32_t i = 0; i < a->parameters.count; i++) {
        if (a->parameters.items[i] != b->parameters.items[i])
            return false;
    }
    for (uint32_t i = 0; i < a->body.count; i++) {
        const struct token *x = &a->body.items[i], *y = &b->body.items[i];
        if (x->length != y->length || x->space_before != y->space_before ||
            memcmp(x->text, y->text, x->length) != 0)
            return false;
    }
    return true;
}

void pp_define(struct preprocessor *pp, uint32_t location)
{
    struct name *name = subject(pp, location);
    if (!name)
        return;
    const struct token *tokens = pp->line.items;
    struct macro *macro = SCRATCH(pp->job, struct macro, 1);
    uint32_t start = 1;
    if (pp->line.count > 1 && tokens[1].kind == '(' && !tokens[1].space_before) {
        macro->kind = MACRO_FUNCTION;
        start = read_parameters(pp, macro);
    }
    bool valid = start && read_body(pp, macro, start);
    for (uint32_t i = 0; i < macro->parameters.count; i++)
        macro->parameters.items[i]->parameter = 0;

    if (valid && !name->macro)
        name->macro = macro;
    else if (valid && !same_definition(name->macro, macro))
        source_error(pp->source, tokens[0].location, "macro `%s' is already defined differently",
                     name->text);
}

void pp_undefine(struct preprocessor *pp, uint32_t location)
{
    struct name *name = pp->line.count ? pp->line.items[0].name : NULL;
    if (name && name->macro && name->macro->predefined && name->text[0] == '_' && !pp->language->es)
        source_lenient(pp->source, location, LENIENCY_UNDEFINED_BUILT_IN_MACRO);
    else
        name = subject(pp, location);
    if (!name)
        return;
    pp_expect_line_end(pp, 1);
    name->macro = NULL;
}
