/* Reads the text line by line, runs directives, and leaves out the groups that they skip. */
#include "preprocessor.h"

void preprocessor_init(struct preprocessor *pp, struct source *source,
                       const struct glsl_options *options, enum ir_stage stage,
                       struct language *language)
{
    *pp = (struct preprocessor){source->job, source, {source, language}, options, stage, language};
}

static struct conditional *innermost(struct preprocessor *pp)
{
    return pp->conditionals.count ? &pp->conditionals.items[pp->conditionals.count - 1] : NULL;
}

static bool is_skipping(struct preprocessor *pp)
{
    return pp->conditionals.count && innermost(pp)->skipping;
}

void pp_expect_line_end(struct preprocessor *pp, uint32_t used)
{
    if (pp->line.count <= used)
        return;
    const struct token *extra = &pp->line.items[used];
    source_error(pp->source, extra->location, "unexpected %s at the end of the directive",
                 token_describe(pp->job, extra));
}

static bool line_is_true(struct preprocessor *pp, uint32_t location)
{
    int64_t value;
    return pp_evaluate_line(pp, location, &value, 1) && value;
}

static bool line_is_defined(struct preprocessor *pp, uint32_t location)
{
    if (!pp->line.count || !pp->line.items[0].name) {
        source_error(pp->source, location, "expected the name of a macro");
        return false;
    }
    pp_expect_line_end(pp, 1);
    return pp->line.items[0].name->macro;
}

static void open_conditional(struct preprocessor *pp, uint32_t location, bool condition)
{
    bool outside = is_skipping(pp);
    LIST_PUSH(pp->job, &pp->conditionals,
              (struct conditional){location, outside || condition, false, outside || !condition});
}

static void run_if(struct preprocessor *pp, uint32_t location)
{
    open_conditional(pp, location, !is_skipping(pp) && line_is_true(pp, location));
}

static void run_ifdef(struct preprocessor *pp, uint32_t location)
{
    open_conditional(pp, location, !is_skipping(pp) && line_is_defined(pp, location));
}

static void run_ifndef(struct preprocessor *pp, uint32_t location)
{
    open_conditional(pp, location, !is_skipping(pp) && !line_is_defined(pp, location));
}

static void next_group(struct preprocessor *pp, uint32_t location, bool is_else)
{
    struct conditional *conditional = innermost(pp);
    if (!conditional || conditional->seen_else) {
        source_error(pp->source, location, "#%s %s", is_else ? "else" : "elif",
                     conditional ? "after #else" : "without #if");
        return;
    }
    conditional->seen_else = is_else;
    conditional->skipping = conditional->taken || !(is_else || line_is_true(pp, location));
    conditional->taken |= !conditional->skipping;
}

static void run_elif(struct preprocessor *pp, uint32_t location)
{
    next_group(pp, location, false);
}

/* Desktop shaders in the wild write `#endif NAME`. */
static void expect_bare_directive(struct preprocessor *pp)
{
    uint32_t depth = pp->conditionals.count;
    if (!pp->line.count || (depth > 1 && pp->conditionals.items[depth - 2].skipping))
        return;
    if (pp->language->es)
        pp_expect_line_end(pp, 0);
    else
        source_lenient(pp->source, pp->line.items[0].location, LENIENCY_TEXT_AFTER_DIRECTIVE);
}

static void run_else(struct preprocessor *pp, uint32_t location)
{
    expect_bare_directive(pp);
    next_group(pp, location, true);
}

static void run_endif(struct preprocessor *pp, uint32_t location)
{
    expect_bare_directive(pp);
    if (pp->conditionals.count)
        pp->conditionals.count--;
    else
        source_error(pp->source, location, "#endif without #if");
}

static void run_error(struct preprocessor *pp, uint32_t location)
{
    char text[256];
    size_t size = 0;
    if (pp->line.count) {
        const struct token *last = &pp->line.items[pp->line.count - 1];
        const char *start = pp->line.items[0].text;
        size = MIN((size_t)(last->text + last->length - start), sizeof text);
        for (size_t i = 0; i < size; i++)
            text[i] = start[i] >= ' ' && start[i] <= '~' ? start[i] : '?';
    }
    source_error(pp->source, location, "#error %.*s", (int)size, text);
}

static void run_pragma(struct preprocessor *pp, uint32_t location)
{
    const struct token *words = pp->line.items;
    if (pp->line.count == 4 && pp->open_braces > 0 && !pp->language->es &&
        (token_is(&words[0], "debug") || token_is(&words[0], "optimize")))
        source_error(pp->source, location, "this #pragma cannot be used inside a function");
    if (pp->line.count != 5 || !token_is(&words[0], "STDGL") || !token_is(&words[1], "invariant") ||
        !token_is(&words[3], "all"))
        return;
    if (pp->stage == IR_STAGE_FRAGMENT && language_at_least(pp->language, 0, 300))
        source_error(pp->source, location, "invariant(all) cannot be used in a fragment shader");
    else if (pp->stage == IR_STAGE_FRAGMENT && language_at_least(pp->language, 120, 0))
        source_lenient(pp->source, location, LENIENCY_INVARIANT_FRAGMENTS);
    pp->all_invariant = true;
}

static void run_line(struct preprocessor *pp, uint32_t location)
{
    int64_t values[2];
    unsigned count = pp_evaluate_line(pp, location, values, 2);
    if (!count)
        return;
    struct position position = source_position(pp->source, location);
    /* Before 3.30 the number is that of the directive's own line. */
    position.line = (int64_t)(int32_t)values[0] + !language_at_least(pp->language, 330, 100);
    if (count == 2)
        position.string = values[1];
    source_renumber(pp->source, pp->lexer.location, position);
}

static const struct directive {
    char name[12];
    bool runs_when_skipping;
    void (*run)(struct preprocessor *pp, uint32_t location);
} directives[] = {
    {"define", false, pp_define},   {"undef", false, pp_undefine},
    {"if", true, run_if},           {"ifdef", true, run_ifdef},
    {"ifndef", true, run_ifndef},   {"elif", true, run_elif},
    {"else", true, run_else},       {"endif", true, run_endif},
    {"error", false, run_error},    {"pragma", false, run_pragma},
    {"line", false, run_line},      {"extension", false, pp_extension},
    {"version", false, pp_version},
};

static bool ends_line(const struct token *token)
{
    return token->kind == TOKEN_NEWLINE || token->kind == TOKEN_END;
}

static void run_directive(struct preprocessor *pp)
{
    struct token name = lexer_next(&pp->lexer);
    if (!token_is(&name, "version"))
        pp_default_version(pp, name.location);
    if (ends_line(&name))
        return;
    pp->line.count = 0;
    for (struct token token; token = lexer_next(&pp->lexer), !ends_line(&token);)
        LIST_PUSH(pp->job, &pp->line, token);

    for (size_t i = 0; i < ARRAY_SIZE(directives); i++) {
        if (token_is(&name, directives[i].name)) {
            if (directives[i].runs_when_skipping || !is_skipping(pp))
                directives[i].run(pp, name.location);
            return;
        }
    }
    if (!is_skipping(pp))
        source_error(pp->source, name.location, "unknown directive %s",
                     token_describe(pp->job, &name));
}

struct token pp_read_text(struct preprocessor *pp)
{
    for (;;) {
        struct token token = lexer_next(&pp->lexer);
        if (token.kind == TOKEN_NEWLINE) {
            pp->mid_line = false;
            continue;
        }
        if (token.kind == '#' && !pp->mid_line) {
            run_directive(pp);
            continue;
        }
        pp->mid_line = true;
        pp_default_version(pp, token.location);
        if (token.kind == TOKEN_END && pp->conditionals.count)
            source_fatal(pp->source, innermost(pp)->location, "this #if has no #endif");
        if (!is_skipping(pp)) {
            pp->seen_code = true;
            pp->open_braces += (token.kind == '{') - (token.kind == '}');
            return token;
        }
    }
}
