/* Splits text into preprocessing tokens. Identifiers are interned, so whatever a name stands for
 * hangs off its struct name and needs no further look-up. */
#pragma once

#include "source.h"

/* A punctuator of one character is that character. */
enum token_kind {
    TOKEN_END,
    TOKEN_NEWLINE = '\n',
    TOKEN_IDENTIFIER = 128,
    TOKEN_NUMBER,  /* anything that starts like one */
    TOKEN_INVALID, /* a character that GLSL has no use for */
    TOKEN_PASTE,
    TOKEN_INCREMENT,
    TOKEN_DECREMENT,
    TOKEN_SHIFT_LEFT,
    TOKEN_SHIFT_RIGHT,
    TOKEN_LESS_EQUAL,
    TOKEN_GREATER_EQUAL,
    TOKEN_EQUAL,
    TOKEN_NOT_EQUAL,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_XOR,
    TOKEN_ADD_ASSIGN,
    TOKEN_SUBTRACT_ASSIGN,
    TOKEN_MULTIPLY_ASSIGN,
    TOKEN_DIVIDE_ASSIGN,
    TOKEN_REMAINDER_ASSIGN,
    TOKEN_AND_ASSIGN,
    TOKEN_OR_ASSIGN,
    TOKEN_XOR_ASSIGN,
    TOKEN_SHIFT_LEFT_ASSIGN,
    TOKEN_SHIFT_RIGHT_ASSIGN,

    /* The parser turns identifiers into these. */
    TOKEN_TYPE,
    TOKEN_QUALIFIER,
    TOKEN_BREAK,
    TOKEN_CASE,
    TOKEN_CONTINUE,
    TOKEN_DEFAULT,
    TOKEN_DISCARD,
    TOKEN_DO,
    TOKEN_ELSE,
    TOKEN_FALSE,
    TOKEN_FOR,
    TOKEN_IF,
    TOKEN_PRECISION,
    TOKEN_RETURN,
    TOKEN_STRUCT,
    TOKEN_SWITCH,
    TOKEN_TRUE,
    TOKEN_UNSIGNED,
    TOKEN_WHILE,
    TOKEN_KIND_COUNT,
};

struct name {
    const char *text; /* in kept memory */
    struct macro *macro;
    uint16_t parameter; /* while a macro is being defined: its position plus one */

    /* The parser's. */
    bool classified, reserved;
    uint8_t keyword;     /* enum token_kind, or 0 */
    uint8_t feature;     /* enum feature, of the keyword */
    uint8_t block_kinds; /* bit per enum storage in which a block has this name */
    uint64_t qualifier;
    const struct type *type;
    struct symbol *symbol;
    struct function *functions;
};

struct token {
    uint8_t kind; /* enum token_kind */
    bool space_before;
    bool no_expand;     /* named a macro while that was being expanded */
    uint16_t parameter; /* in a macro's body: as in struct name */
    uint32_t location, length;
    const char *text;
    struct name *name;
};

struct lexer {
    struct source *source;
    const struct language *language;
    struct table names;
    uint32_t location, splices_passed;
    /* Unless NULL, sees each name that starts with GL_ when it is first met. */
    void (*on_new_gl_name)(struct lexer *lexer, const struct name *name);
};

/* `text` must last as long as the job. */
struct name *lexer_intern(struct lexer *lexer, const char *text, size_t length);
struct token lexer_next(struct lexer *lexer);
/* The first token of a terminated string that starts with neither space nor comment. */
struct token lexer_scan(struct lexer *lexer, const char *text, uint32_t location);

static inline bool token_is(const struct token *token, const char *text)
{
    return token->name && !strcmp(token->name->text, text);
}

/* For messages: the token in quotes, or words for what cannot be shown. */
const char *token_describe(struct job *job, const struct token *token);

enum number_kind {
    NUMBER_INVALID,
    NUMBER_INT,
    NUMBER_UINT,
    NUMBER_FLOAT,
    NUMBER_INT64,
    NUMBER_UINT64,
    NUMBER_DOUBLE
};

struct number {
    enum number_kind kind;
    bool decimal, float_suffix;
    bool overflows; /* 64 bits; the value then saturates */
    uint64_t value; /* of a float or a double, its bits */
};

struct number number_parse(struct job *job, const struct token *token);
