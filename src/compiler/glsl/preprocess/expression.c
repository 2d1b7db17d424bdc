/* The integer expressions of #if, #elif and #line. Arithmetic has 64 bits and wraps. */
#include "preprocessor.h"

struct evaluator {
    struct preprocessor *pp;
    struct token token;
    uint32_t directive;   /* its location */
    unsigned unevaluated; /* depth in operands that && or || skips */
    bool failed;
};

static const uint8_t precedences[TOKEN_KIND_COUNT] = {
    [TOKEN_OR] = 1,
    [TOKEN_AND] = 2,
    ['|'] = 3,
    ['^'] = 4,
    ['&'] = 5,
    [TOKEN_EQUAL] = 6,
    [TOKEN_NOT_EQUAL] = 6,
    ['<'] = 7,
    ['>'] = 7,
    [TOKEN_LESS_EQUAL] = 7,
    [TOKEN_GREATER_EQUAL] = 7,
    [TOKEN_SHIFT_LEFT] = 8,
    [TOKEN_SHIFT_RIGHT] = 8,
    ['+'] = 9,
    ['-'] = 9,
    ['*'] = 10,
    ['/'] = 10,
    ['%'] = 10,
};

static int64_t binary(struct evaluator *e, unsigned lowest);

static void advance(struct evaluator *e)
{
    e->token = preprocessor_next(e->pp);
}

static int64_t fail(struct evaluator *e, uint32_t location, const char *message)
{
    if (!e->failed)
        source_error(e->pp->source, MAX(location, e->directive), "%s", message);
    e->failed = true;
    return 0;
}

static int64_t fail_expecting(struct evaluator *e, const char *what)
{
    struct job *job = e->pp->job;
    const char *found =
        e->token.kind == TOKEN_END ? "the end of the line" : token_describe(job, &e->token);
    return fail(e, e->token.location, job_format(job, "expected %s, found %s", what, found));
}

/* defined: 'defined' name | 'defined' '(' name ')' */
static int64_t defined(struct evaluator *e)
{
    e->token = pp_next_unexpanded(e->pp);
    bool parenthesized = e->token.kind == '(';
    if (parenthesized)
        e->token = pp_next_unexpanded(e->pp);
    const struct name *name = e->token.name;
    if (!name)
        return fail_expecting(e, "the name of a macro");
    if (parenthesized && (e->token = pp_next_unexpanded(e->pp)).kind != ')')
        return fail_expecting(e, "`)'");
    return name->macro != NULL;
}

/* primary: integer | defined | name | '(' binary ')'; leaves its last token current */
static int64_t primary(struct evaluator *e)
{
    struct job *job = e->pp->job;
    if (token_is(&e->token, "defined"))
        return defined(e);
    if (e->token.name) {
        if (e->pp->language->es && !e->unevaluated)
            fail(e, e->token.location, job_format(job, "`%s' is not a macro", e->token.name->text));
        return 0;
    }
    if (e->token.kind == '(') {
        advance(e);
        int64_t value = binary(e, 1);
        return e->token.kind == ')' ? value : fail_expecting(e, "`)'");
    }
    struct number number = {NUMBER_INVALID};
    if (e->token.kind == TOKEN_NUMBER)
        number = number_parse(job, &e->token);
    if (number.kind != NUMBER_INT && number.kind != NUMBER_UINT)
        return fail_expecting(e, "an integer");
    return (int64_t)number.value;
}

/* unary: ('+' | '-' | '~' | '!') unary | primary */
static int64_t unary(struct evaluator *e)
{
    unsigned kind = e->token.kind;
    uint64_t value;
    pp_enter(e->pp, e->token.location);
    if (kind == '+' || kind == '-' || kind == '~' || kind == '!') {
        advance(e);
        value = unary(e);
        value = kind == '+' ? value : kind == '-' ? -value : kind == '~' ? ~value : !value;
    } else {
        value = primary(e);
        advance(e);
    }
    e->pp->depth--;
    return (int64_t)value;
}

static int64_t divide(struct evaluator *e, const struct token *op, int64_t a, int64_t b)
{
    if (!b)
        return e->unevaluated ? 0 : fail(e, op->location, "division by zero");
    if (b == -1)
        return op->kind == '/' ? (int64_t)(0 - (uint64_t)a) : 0;
    return op->kind == '/' ? a / b : a % b;
}

static int64_t apply(struct evaluator *e, const struct token *op, int64_t a, int64_t b)
{
    switch (op->kind) {
    case TOKEN_OR:
        return a || b;
    case TOKEN_AND:
        return a && b;
    case '|':
        return a | b;
    case '^':
        return a ^ b;
    case '&':
        return a & b;
    case TOKEN_EQUAL:
        return a == b;
    case TOKEN_NOT_EQUAL:
        return a != b;
    case '<':
        return a < b;
    case '>':
        return a > b;
    case TOKEN_LESS_EQUAL:
        return a <= b;
    case TOKEN_GREATER_EQUAL:
        return a >= b;
    case TOKEN_SHIFT_LEFT:
        return (int64_t)((uint64_t)a << (b & 63));
    case TOKEN_SHIFT_RIGHT:
        return a >> (b & 63);
    case '+':
        return (int64_t)((uint64_t)a + (uint64_t)b);
    case '-':
        return (int64_t)((uint64_t)a - (uint64_t)b);
    case '*':
        return (int64_t)((uint64_t)a * (uint64_t)b);
    default:
        return divide(e, op, a, b);
    }
}

/* binary: unary (operator unary)*, for operators of at least the given precedence */
static int64_t binary(struct evaluator *e, unsigned lowest)
{
    int64_t value = unary(e);
    while (!e->failed && precedences[e->token.kind] >= lowest) {
        struct token op = e->token;
        bool skips = (op.kind == TOKEN_AND && !value) || (op.kind == TOKEN_OR && value);
        advance(e);
        e->unevaluated += skips;
        int64_t right = binary(e, precedences[op.kind] + 1);
        e->unevaluated -= skips;
        value = apply(e, &op, value, right);
    }
    return value;
}

unsigned pp_evaluate_line(struct preprocessor *pp, uint32_t location, int64_t *values,
                          unsigned capacity)
{
    struct evaluator e = {pp, .directive = location};
    unsigned count = 0;
    pp_push_bounded(pp, &pp->line);
    advance(&e);
    do
        values[count++] = binary(&e, 1);
    while (count < capacity && e.token.kind != TOKEN_END);
    if (e.token.kind != TOKEN_END)
        fail_expecting(&e, "the end of the line");
    pp_pop_bounded(pp);
    return e.failed ? 0 : count;
}
