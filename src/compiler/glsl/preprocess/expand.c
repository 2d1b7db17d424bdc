/* Macro expansion, by C's rules: arguments are expanded first unless they are pasted, the result is
 * read again, and a macro is not expanded inside itself. */
#include "preprocessor.h"

struct argument {
    struct token_list written, expanded;
    bool is_expanded;
};

void pp_enter(struct preprocessor *pp, uint32_t location)
{
    job_check_stack(pp->job);
    if (++pp->depth > LIMIT_NESTING)
        source_fatal(pp->source, location, "nesting is deeper than the limit of %d", LIMIT_NESTING);
}

static void count_tokens(struct preprocessor *pp, uint32_t location, uint32_t count)
{
    pp->macro_tokens += count;
    if (pp->macro_tokens > LIMIT_MACRO_TOKENS)
        source_fatal(pp->source, location, "macros expand to more than the limit of %d tokens",
                     LIMIT_MACRO_TOKENS);
}

static void push(struct preprocessor *pp, const struct token_list *tokens, struct macro *macro,
                 uint32_t location)
{
    const struct token *end = tokens->count ? tokens->items + tokens->count : tokens->items;
    LIST_PUSH(pp->job, &pp->expansions,
              (struct expansion){tokens->items, end, macro, location, !macro});
    if (macro)
        macro->expanding = true;
}

void pp_push_bounded(struct preprocessor *pp, const struct token_list *tokens)
{
    push(pp, tokens, NULL, tokens->count ? tokens->items[tokens->count - 1].location : 0);
}

void pp_pop_bounded(struct preprocessor *pp)
{
    while (pp_next_unexpanded(pp).kind != TOKEN_END)
        continue;
    pp->expansions.count--;
}

struct token pp_next_unexpanded(struct preprocessor *pp)
{
    if (pp->has_put_back) {
        pp->has_put_back = false;
        return pp->put_back;
    }
    for (; pp->expansions.count; pp->expansions.count--) {
        struct expansion *top = &pp->expansions.items[pp->expansions.count - 1];
        if (top->next != top->end) {
            struct token token = *top->next++;
            if (top->macro)
                token.location = top->location;
            token.no_expand |= token.name && token.name->macro && token.name->macro->expanding;
            return token;
        }
        if (top->bounded)
            return (struct token){TOKEN_END, .location = top->location, .text = ""};
        top->macro->expanding = false;
    }
    return pp_read_text(pp);
}

/* Reads from after the opening parenthesis. NULL after an error. */
static struct argument *read_arguments(struct preprocessor *pp, const struct token *name,
                                       const struct macro *macro)
{
    uint32_t expected = macro->parameters.count, index = 0, depth = 0;
    struct argument *arguments = SCRATCH(pp->job, struct argument, expected + 1);
    for (;;) {
        struct token token = pp_next_unexpanded(pp);
        if (token.kind == TOKEN_END) {
            source_error(pp->source, name->location, "the arguments of macro `%s' never end",
                         name->name->text);
            return NULL;
        }
        if (token.kind == ')' && !depth)
            break;
        depth += (token.kind == '(') - (token.kind == ')');
        count_tokens(pp, name->location, 1);
        if (token.kind == ',' && !depth)
            index++;
        else
            LIST_PUSH(pp->job, &arguments[MIN(index, expected)].written, token);
    }
    uint32_t given = index + (index || expected || arguments[0].written.count);
    if (given == expected)
        return arguments;
    source_error(pp->source, name->location, "macro `%s' takes %u arguments, not %u",
                 name->name->text, expected, given);
    return NULL;
}

static const struct token_list *expand_argument(struct preprocessor *pp, struct argument *argument,
                                                uint32_t location)
{
    if (!argument->is_expanded) {
        pp_enter(pp, location);
        pp_push_bounded(pp, &argument->written);
        for (struct token token; token = preprocessor_next(pp), token.kind != TOKEN_END;)
            LIST_PUSH(pp->job, &argument->expanded, token);
        pp_pop_bounded(pp);
        pp->depth--;
        argument->is_expanded = true;
    }
    return &argument->expanded;
}

static void paste(struct preprocessor *pp, struct token *left, const struct token *right,
                  uint32_t location)
{
    uint32_t length = left->length + right->length;
    count_tokens(pp, location, length / 8);
    char *text = SCRATCH(pp->job, char, length + 2);
    memcpy(text, left->text, left->length);
    memcpy(text + left->length, right->text, right->length);
    struct token joined = lexer_scan(&pp->lexer, text, location);
    if (joined.length == length)
        *left = joined;
    else
        source_error(pp->source, location, "pasting %s and %s does not give one token",
                     token_describe(pp->job, left), token_describe(pp->job, right));
}

static struct token_list substitute(struct preprocessor *pp, const struct macro *macro,
                                    struct argument *arguments, uint32_t location)
{
    struct token_list result = {0};
    struct token *body = macro->body.items;
    bool has_left = false; /* what precedes a ## gave a token */
    for (uint32_t i = 0; i < macro->body.count; i++) {
        if (body[i].kind == TOKEN_PASTE)
            continue;
        bool pasted_left = i > 0 && body[i - 1].kind == TOKEN_PASTE;
        bool pasted_right = i + 1 < macro->body.count && body[i + 1].kind == TOKEN_PASTE;
        struct token_list part = {&body[i], 1};
        if (body[i].parameter) {
            struct argument *argument = &arguments[body[i].parameter - 1];
            part = pasted_left || pasted_right ? argument->written
                                               : *expand_argument(pp, argument, location);
        }
        count_tokens(pp, location, part.count + 1);
        has_left &= pasted_left;
        for (uint32_t k = 0; k < part.count; k++) {
            if (k == 0 && has_left)
                paste(pp, &result.items[result.count - 1], &part.items[0], location);
            else
                LIST_PUSH(pp->job, &result, part.items[k]);
        }
        has_left |= part.count > 0;
    }
    return result;
}

/* False if the name turns out not to be a use of its macro. */
static bool expand(struct preprocessor *pp, const struct token *name)
{
    struct macro *macro = name->name->macro;
    struct argument *arguments = NULL;
    if (macro->kind == MACRO_FUNCTION) {
        struct token next = pp_next_unexpanded(pp);
        if (next.kind != '(') {
            pp->put_back = next;
            pp->has_put_back = true;
            return false;
        }
        arguments = read_arguments(pp, name, macro);
        if (!arguments)
            return true;
    }
    struct token_list tokens = macro->body;
    if (macro->parameters.count || macro->pastes)
        tokens = substitute(pp, macro, arguments, name->location);
    else
        count_tokens(pp, name->location, tokens.count + 1);
    push(pp, &tokens, macro, name->location);
    return true;
}

struct token preprocessor_next(struct preprocessor *pp)
{
    for (;;) {
        struct token token = pp_next_unexpanded(pp);
        const struct macro *macro = token.name ? token.name->macro : NULL;
        if (!macro || token.no_expand)
            return token;
        if (macro->kind == MACRO_LINE || macro->kind == MACRO_FILE) {
            struct position position = source_position(pp->source, token.location);
            return pp_number_token(pp, macro->kind == MACRO_LINE ? position.line : position.string,
                                   token.location);
        }
        if (!expand(pp, &token))
            return token;
    }
}
