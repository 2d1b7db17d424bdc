/* The grammar of expressions. */
#include "parser.h"

static const struct {
    uint8_t precedence, op;
} binary_operators[TOKEN_KIND_COUNT] = {
    [TOKEN_OR] = {1, OPERATOR_OR},
    [TOKEN_XOR] = {2, OPERATOR_XOR},
    [TOKEN_AND] = {3, OPERATOR_AND},
    ['|'] = {4, OPERATOR_BIT_OR},
    ['^'] = {5, OPERATOR_BIT_XOR},
    ['&'] = {6, OPERATOR_BIT_AND},
    [TOKEN_EQUAL] = {7, OPERATOR_EQUAL},
    [TOKEN_NOT_EQUAL] = {7, OPERATOR_NOT_EQUAL},
    ['<'] = {8, OPERATOR_LESS},
    ['>'] = {8, OPERATOR_GREATER},
    [TOKEN_LESS_EQUAL] = {8, OPERATOR_LESS_EQUAL},
    [TOKEN_GREATER_EQUAL] = {8, OPERATOR_GREATER_EQUAL},
    [TOKEN_SHIFT_LEFT] = {9, OPERATOR_SHIFT_LEFT},
    [TOKEN_SHIFT_RIGHT] = {9, OPERATOR_SHIFT_RIGHT},
    ['+'] = {10, OPERATOR_ADD},
    ['-'] = {10, OPERATOR_SUBTRACT},
    ['*'] = {11, OPERATOR_MULTIPLY},
    ['/'] = {11, OPERATOR_DIVIDE},
    ['%'] = {11, OPERATOR_REMAINDER},
};

static const uint8_t compound_assignments[TOKEN_KIND_COUNT] = {
    [TOKEN_ADD_ASSIGN] = OPERATOR_ADD,
    [TOKEN_SUBTRACT_ASSIGN] = OPERATOR_SUBTRACT,
    [TOKEN_MULTIPLY_ASSIGN] = OPERATOR_MULTIPLY,
    [TOKEN_DIVIDE_ASSIGN] = OPERATOR_DIVIDE,
    [TOKEN_REMAINDER_ASSIGN] = OPERATOR_REMAINDER,
    [TOKEN_AND_ASSIGN] = OPERATOR_BIT_AND,
    [TOKEN_OR_ASSIGN] = OPERATOR_BIT_OR,
    [TOKEN_XOR_ASSIGN] = OPERATOR_BIT_XOR,
    [TOKEN_SHIFT_LEFT_ASSIGN] = OPERATOR_SHIFT_LEFT,
    [TOKEN_SHIFT_RIGHT_ASSIGN] = OPERATOR_SHIFT_RIGHT,
};

static const uint8_t prefix_operators[TOKEN_KIND_COUNT] = {
    ['+'] = OPERATOR_PLUS,
    ['-'] = OPERATOR_NEGATE,
    ['!'] = OPERATOR_NOT,
    ['~'] = OPERATOR_COMPLEMENT,
    [TOKEN_INCREMENT] = OPERATOR_ADD,
    [TOKEN_DECREMENT] = OPERATOR_SUBTRACT,
};

static void check_suffix(struct parser *p, uint32_t location, const struct number *number)
{
    if (number->kind == NUMBER_UINT)
        parser_require(p, location, FEATURE_UNSIGNED_SUFFIX, "the suffix `u'");
    else if (number->kind == NUMBER_DOUBLE)
        parser_require(p, location, FEATURE_DOUBLES, "the suffix `lf'");
    else if (number->kind == NUMBER_INT64 || number->kind == NUMBER_UINT64)
        parser_require(p, location, FEATURE_INT64, "the suffix `l'");
    else if (number->float_suffix)
        parser_require(p, location, FEATURE_FLOAT_SUFFIX, "the suffix `f'");
}

static struct expr *parse_number(struct parser *p)
{
    static const uint8_t kinds[] = {
        [NUMBER_INT] = TYPE_INT,     [NUMBER_UINT] = TYPE_UINT,     [NUMBER_FLOAT] = TYPE_FLOAT,
        [NUMBER_INT64] = TYPE_INT64, [NUMBER_UINT64] = TYPE_UINT64, [NUMBER_DOUBLE] = TYPE_DOUBLE,
    };
    struct token token = p->token;
    struct number number = number_parse(p->job, &token);
    parser_advance(p);
    if (number.kind == NUMBER_INVALID)
        return expr_error(p, token.location, "%s is not a number", token_describe(p->job, &token));
    check_suffix(p, token.location, &number);
    unsigned bits = 32 * kind_words(kinds[number.kind]);
    if (number.overflows || (bits == 32 && number.value > UINT32_MAX))
        (language_has(p->language, FEATURE_130) ? source_error : source_warning)(
            &p->source, token.location, "this integer does not fit in %u bits", bits);
    struct expr *literal = scalar_expr(p, token.location, kinds[number.kind], number.value);
    p->last_literal = literal;
    return literal;
}

typedef LIST_OF(struct expr *) argument_list;

/* arguments: '(' ('void' | assignment (',' assignment)*)? ')' */
static argument_list parse_arguments(struct parser *p)
{
    argument_list arguments = {0};
    parser_expect(p, '(');
    if (p->token.kind == TOKEN_TYPE && p->token.name->type == &type_void)
        parser_advance(p);
    else if (p->token.kind != ')')
        do
            LIST_PUSH(p->job, &arguments, parse_assignment(p));
        while (parser_accept(p, ','));
    parser_expect(p, ')');
    return arguments;
}

/* call: (type | name) arguments; from the parenthesis */
static struct expr *parse_call(struct parser *p, uint32_t location, const struct type *type,
                               struct name *name)
{
    argument_list arguments = parse_arguments(p);
    return type ? make_constructor(p, location, type, arguments.items, arguments.count)
                : make_call(p, location, name, arguments.items, arguments.count);
}

static bool names_subroutine_uniform(const struct name *name)
{
    return name->symbol && name->symbol->variable &&
           name->symbol->variable->storage == STORAGE_SUBROUTINE;
}

/* primary: number | 'true' | 'false' | name | call | '(' expression ')' */
static struct expr *parse_primary(struct parser *p)
{
    uint32_t location = p->token.location;
    unsigned kind = p->token.kind;
    const struct type *type = p->pending_constructor;
    p->pending_constructor = NULL;
    if (type || (kind != TOKEN_STRUCT && starts_type(p, &p->token)))
        return parse_call(p, location, type ? type : parse_type(p), NULL);
    if (kind == TOKEN_NUMBER)
        return parse_number(p);
    if (parser_accept(p, TOKEN_TRUE) || parser_accept(p, TOKEN_FALSE))
        return scalar_expr(p, location, TYPE_BOOL, kind == TOKEN_TRUE);
    if (kind == TOKEN_IDENTIFIER) {
        struct name *name = parser_expect_name(p);
        return p->token.kind == '(' && !names_subroutine_uniform(name)
                   ? parse_call(p, location, NULL, name)
                   : make_reference(p, location, name);
    }
    if (!parser_accept(p, '(')) {
        syntax_error(p, "an expression");
        return failed_expr(p, location);
    }
    struct expr *inner = parse_expression(p);
    parser_expect(p, ')');
    return inner;
}

/* selection: '.' (name | 'length' '(' ')'); from after the dot */
static struct expr *parse_selection(struct parser *p, struct expr *base)
{
    uint32_t location = p->token.location;
    const char *name = parser_expect_name(p)->text;
    if (strcmp(name, "length") != 0 || !parser_accept(p, '('))
        return make_selection(p, location, base, name);
    parser_expect(p, ')');
    return make_length(p, location, base);
}

/* postfix: primary ('[' expression ']' | selection | arguments | '++' | '--')* */
static struct expr *parse_postfix(struct parser *p)
{
    struct expr *expr = parse_primary(p);
    for (;;) {
        uint32_t location = p->token.location;
        unsigned kind = p->token.kind;
        if (parser_accept(p, '[')) {
            struct expr *index = parse_expression(p);
            parser_expect(p, ']');
            expr = make_index(p, location, expr, index);
        } else if (kind == '(' && expr->type->kind == TYPE_SUBROUTINE) {
            argument_list arguments = parse_arguments(p);
            expr = make_subroutine_call(p, location, expr, arguments.items, arguments.count);
        } else if (parser_accept(p, '.')) {
            expr = parse_selection(p, expr);
        } else if (parser_accept(p, TOKEN_INCREMENT) || parser_accept(p, TOKEN_DECREMENT)) {
            expr = make_increment(p, location, EXPR_POSTFIX, prefix_operators[kind], expr);
        } else {
            return expr;
        }
    }
}

/* unary: ('+' | '-' | '!' | '~' | '++' | '--') unary | postfix */
static struct expr *parse_unary(struct parser *p)
{
    uint32_t location = p->token.location;
    enum operator_kind op = prefix_operators[p->token.kind];
    if (!op)
        return parse_postfix(p);
    parser_enter(p);
    parser_advance(p);
    struct expr *operand = parse_unary(p);
    parser_leave(p);
    return op < OPERATOR_PLUS ? make_increment(p, location, EXPR_ASSIGN, op, operand)
                              : make_unary(p, location, op, operand);
}

/* binary: unary (operator unary)*, for operators of at least the given precedence */
static struct expr *parse_binary(struct parser *p, unsigned lowest)
{
    struct expr *left = parse_unary(p);
    while (binary_operators[p->token.kind].precedence >= lowest) {
        uint32_t location = p->token.location;
        unsigned kind = p->token.kind;
        parser_advance(p);
        struct expr *right = parse_binary(p, binary_operators[kind].precedence + 1);
        left = make_binary(p, location, binary_operators[kind].op, left, right);
    }
    return left;
}

/* conditional: binary ('?' expression ':' assignment)? */
struct expr *parse_conditional(struct parser *p)
{
    parser_enter(p);
    struct expr *expr = parse_binary(p, 1);
    uint32_t location = p->token.location;
    if (parser_accept(p, '?')) {
        struct expr *first = parse_expression(p);
        parser_expect(p, ':');
        expr = make_conditional(p, location, expr, first, parse_assignment(p));
    }
    parser_leave(p);
    return expr;
}

/* assignment: conditional (assignment-operator assignment)? */
struct expr *parse_assignment(struct parser *p)
{
    struct expr *target = parse_conditional(p);
    uint32_t location = p->token.location;
    enum operator_kind op = compound_assignments[p->token.kind];
    if (!op && p->token.kind != '=')
        return target;
    parser_enter(p);
    parser_advance(p);
    struct expr *value = parse_assignment(p);
    parser_leave(p);
    return make_assignment(p, location, op, target, value);
}

/* expression: assignment (',' assignment)* */
struct expr *parse_expression(struct parser *p)
{
    struct expr *expr = parse_assignment(p);
    for (uint32_t location; location = p->token.location, parser_accept(p, ',');)
        expr = make_sequence(p, location, expr, parse_assignment(p));
    return expr;
}
