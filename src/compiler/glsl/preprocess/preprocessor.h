/* The preprocessor hands the parser one token at a time, having run the directives and expanded
 * the macros before it. A token that comes from a macro has the location of the macro's use. */
#pragma once

#include "language.h"
#include "lexer.h"

struct token_list {
    struct token *items;
    uint32_t count, capacity;
};

enum macro_kind { MACRO_OBJECT, MACRO_FUNCTION, MACRO_LINE, MACRO_FILE };

struct macro {
    enum macro_kind kind;
    bool predefined, expanding, pastes;
    LIST_OF(struct name *) parameters;
    struct token_list body;
};

/* Tokens that are read before the rest of the text. */
struct expansion {
    const struct token *next, *end;
    struct macro *macro; /* not expanded again while these are read */
    uint32_t location;   /* given to the tokens, if `macro` is set */
    bool bounded;        /* after these comes TOKEN_END, until the expansion is removed */
};

struct conditional {
    uint32_t location;
    bool taken, seen_else; /* `taken` once no later group may be */
    bool skipping;
};

struct preprocessor {
    struct job *job;
    struct source *source;
    struct lexer lexer;
    const struct glsl_options *options;
    enum ir_stage stage;
    struct language *language; /* version 0 until the text decides it */
    bool all_invariant;

    LIST_OF(struct expansion) expansions;
    LIST_OF(struct conditional) conditionals;
    struct token_list line; /* the directive being run, after its name */
    struct token put_back;
    bool has_put_back;
    bool mid_line, seen_code;
    uint32_t depth, macro_tokens;
    int32_t open_braces;
};

void preprocessor_init(struct preprocessor *pp, struct source *source,
                       const struct glsl_options *options, enum ir_stage stage,
                       struct language *language);
struct token preprocessor_next(struct preprocessor *pp);

/* Between the preprocessor's own files. */

/* directive.c: the next token of the text that is neither in a directive nor skipped. */
struct token pp_read_text(struct preprocessor *pp);
void pp_expect_line_end(struct preprocessor *pp, uint32_t used);

/* macro.c */
void pp_define(struct preprocessor *pp, uint32_t location);
void pp_undefine(struct preprocessor *pp, uint32_t location);
void pp_predefine(struct preprocessor *pp, const char *name, enum macro_kind kind, unsigned value);
struct token pp_number_token(struct preprocessor *pp, int64_t value, uint32_t location);

/* expand.c */
struct token pp_next_unexpanded(struct preprocessor *pp);
void pp_push_bounded(struct preprocessor *pp, const struct token_list *tokens);
void pp_pop_bounded(struct preprocessor *pp);
void pp_enter(struct preprocessor *pp, uint32_t location);

/* expression.c: evaluates up to `capacity` expressions from the line, and returns their number. */
unsigned pp_evaluate_line(struct preprocessor *pp, uint32_t location, int64_t *values,
                          unsigned capacity);

/* version.c */
void pp_version(struct preprocessor *pp, uint32_t location);
void pp_default_version(struct preprocessor *pp, uint32_t location);
void pp_extension(struct preprocessor *pp, uint32_t location);
