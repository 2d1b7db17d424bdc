/* Statements. Each function here returns a list, since a declaration may give several or none. */
#include "parser.h"

struct switch_labels {
    const struct type *type;
    struct table values;
    bool has_default;
};

static struct statement *parse_statement(struct parser *p);

struct statement *new_statement(struct parser *p, enum statement_kind kind, struct expr *expr)
{
    struct statement *statement = KEEP(p->job, struct statement, 1);
    statement->kind = kind;
    statement->expr = expr;
    p->node_count++;
    return statement;
}

/* Returns the new end of the list. */
static struct statement **append(struct statement **end, struct statement *list)
{
    for (*end = list; *end;)
        end = &(*end)->next;
    return end;
}

struct statement *parse_braced_statements(struct parser *p)
{
    struct statement *list = NULL, **end = &list;
    parser_expect(p, '{');
    uint32_t open_braces = p->open_braces;
    while (p->token.kind != '}' && p->token.kind != TOKEN_END) {
        end = append(end, parse_statement(p));
        parser_recover(p, open_braces);
    }
    parser_expect(p, '}');
    return list;
}

static struct statement *parse_scoped_statement(struct parser *p)
{
    scope_push(p);
    struct statement *list = parse_statement(p);
    scope_pop(p);
    return list;
}

static bool starts_declaration(struct parser *p)
{
    unsigned kind = p->token.kind;
    if (kind == TOKEN_QUALIFIER || kind == TOKEN_PRECISION || starts_type(p, &p->token))
        return true;
    /* Two names in a row: say that the first is not a type. */
    return kind == TOKEN_IDENTIFIER && !p->token.name->symbol &&
           parser_peek(p)->kind == TOKEN_IDENTIFIER;
}

/* simple-statement: declaration | expression? ';' */
static struct statement *parse_simple_statement(struct parser *p)
{
    if (parser_accept(p, ';'))
        return NULL;
    if (starts_declaration(p)) {
        struct statement *list = parse_declaration(p);
        if (!p->pending_constructor)
            return list;
    }
    struct statement *statement = new_statement(p, STATEMENT_EXPRESSION, parse_expression(p));
    parser_expect(p, ';');
    return statement;
}

static struct expr *as_condition(struct parser *p, struct expr *expr)
{
    return require_type(p, expr, SCALAR_TYPE(TYPE_BOOL), "a condition");
}

static struct expr *parse_parenthesized(struct parser *p)
{
    parser_expect(p, '(');
    struct expr *expr = parse_expression(p);
    parser_expect(p, ')');
    return expr;
}

/* if: 'if' '(' expression ')' statement ('else' statement)? */
static struct statement *parse_if(struct parser *p)
{
    struct expr *condition = as_condition(p, parse_parenthesized(p));
    struct statement *statement = new_statement(p, STATEMENT_IF, condition);
    statement->body = parse_scoped_statement(p);
    if (parser_accept(p, TOKEN_ELSE))
        statement->otherwise = parse_scoped_statement(p);
    return statement;
}

/* condition: expression | condition-declaration */
static void parse_loop_condition(struct parser *p, struct statement *statement)
{
    uint32_t location = p->token.location;
    bool declares = p->token.kind == TOKEN_QUALIFIER ||
                    (starts_type(p, &p->token) && parser_peek(p)->kind == TOKEN_IDENTIFIER);
    if (!declares) {
        statement->expr = as_condition(p, parse_expression(p));
        return;
    }
    statement->loop->condition_declaration = parse_condition_declaration(p);
    const struct symbol *declared = p->newest_symbol;
    if (declared && declared->kind == SYMBOL_VARIABLE)
        statement->expr = as_condition(p, make_variable_expr(p, location, declared->variable));
}

static bool is_loop_bound(const struct expr *expr)
{
    while (expr->kind == EXPR_FIELD || expr->kind == EXPR_SWIZZLE ||
           (expr->kind == EXPR_CONSTRUCT && expr->operand_count == 1))
        expr = expr->operands[0];
    return expr->kind == EXPR_CONSTANT ||
           (expr->kind == EXPR_VARIABLE && expr->variable->storage == STORAGE_UNIFORM);
}

/* The i of `i < bound; i += constant`. */
static const struct variable *find_counter(const struct expr *condition, const struct expr *step)
{
    if (!condition || condition->kind != EXPR_OPERATOR || condition->op < OPERATOR_LESS ||
        condition->op > OPERATOR_NOT_EQUAL || !is_loop_bound(condition->operands[1]))
        return NULL;
    if (!step || (step->kind != EXPR_ASSIGN && step->kind != EXPR_POSTFIX) ||
        (step->op != OPERATOR_ADD && step->op != OPERATOR_SUBTRACT) ||
        step->operands[1]->kind != EXPR_CONSTANT)
        return NULL;
    const struct expr *compared = condition->operands[0], *stepped = step->operands[0];
    bool same = compared->kind == EXPR_VARIABLE && stepped->kind == EXPR_VARIABLE &&
                compared->variable == stepped->variable;
    return same && stepped->variable->storage == STORAGE_LOCAL && type_is_scalar(stepped->type)
               ? stepped->variable
               : NULL;
}

static struct statement *new_loop(struct parser *p)
{
    struct statement *statement = new_statement(p, STATEMENT_LOOP, NULL);
    statement->loop = KEEP(p->job, struct loop, 1);
    return statement;
}

static void parse_loop_body(struct parser *p, struct statement *statement)
{
    struct loop *loop = statement->loop, *outer = p->loop;
    const struct variable *counter = find_counter(statement->expr, loop->step);
    uint32_t writes = counter ? counter->write_count : 0;
    p->loop = loop;
    /* From 1.30 on, braces here open no scope of their own (GLSL 1.30, section 4.2). */
    if (loop->tests_last)
        statement->body = parse_scoped_statement(p);
    else if (p->token.kind == '{' && language_at_least(p->language, 130, 100))
        statement->body = parse_braced_statements(p);
    else
        statement->body = parse_statement(p);
    p->loop = outer;
    loop->counted = counter && counter->write_count == writes;
}

/* while: 'while' '(' condition ')' statement */
static struct statement *parse_while(struct parser *p)
{
    struct statement *statement = new_loop(p);
    scope_push(p);
    parser_expect(p, '(');
    parse_loop_condition(p, statement);
    parser_expect(p, ')');
    parse_loop_body(p, statement);
    scope_pop(p);
    return statement;
}

/* do: 'do' statement 'while' '(' expression ')' ';' */
static struct statement *parse_do(struct parser *p)
{
    struct statement *statement = new_loop(p);
    statement->loop->tests_last = true;
    parse_loop_body(p, statement);
    if (!parser_accept(p, TOKEN_WHILE))
        syntax_error(p, "`while'");
    statement->expr = as_condition(p, parse_parenthesized(p));
    parser_expect(p, ';');
    return statement;
}

/* for: 'for' '(' simple-statement condition? ';' expression? ')' statement */
static struct statement *parse_for(struct parser *p)
{
    struct statement *list, *statement = new_loop(p);
    scope_push(p);
    parser_expect(p, '(');
    *append(&list, parse_simple_statement(p)) = statement;
    if (p->token.kind != ';')
        parse_loop_condition(p, statement);
    parser_expect(p, ';');
    if (p->token.kind != ')')
        statement->loop->step = parse_expression(p);
    parser_expect(p, ')');
    parse_loop_body(p, statement);
    scope_pop(p);
    return list;
}

/* label: ('case' expression | 'default') ':' */
static struct statement *parse_label(struct parser *p, struct switch_labels *labels)
{
    uint32_t location = p->token.location;
    struct expr *value = NULL;
    if (parser_accept(p, TOKEN_DEFAULT)) {
        if (labels->has_default)
            parser_error(p, location, "this switch already has a default");
        labels->has_default = true;
    } else {
        parser_advance(p);
        value = parse_expression(p);
        /* Whichever side is converted to uint, the bits that are compared stay the same. */
        if (!type_is_index(value->type) || !language_has(p->language, FEATURE_CONVERSION_TO_UINT))
            value = require_type(p, value, labels->type, "a case label");
    }
    if (value && !expr_failed(value) && value->kind != EXPR_CONSTANT) {
        parser_error(p, value->location, "a case label must be a constant expression");
    } else if (value && !expr_failed(value)) {
        void **seen = table_slot(p->job, &labels->values, value->bits, sizeof *value->bits);
        if (*seen)
            parser_error(p, value->location, "this switch already has that case");
        *seen = value;
    }
    parser_expect(p, ':');
    return new_statement(p, STATEMENT_CASE, value);
}

static struct statement *parse_switch_body(struct parser *p, struct switch_labels *labels)
{
    struct statement *list = NULL, **end = &list;
    bool ends_in_label = false;
    parser_expect(p, '{');
    uint32_t open_braces = p->open_braces;
    while (p->token.kind != '}' && p->token.kind != TOKEN_END) {
        ends_in_label = p->token.kind == TOKEN_CASE || p->token.kind == TOKEN_DEFAULT;
        if (!ends_in_label && !list)
            parser_error(p, p->token.location, "a switch must start with a label");
        end = append(end, ends_in_label ? parse_label(p, labels) : parse_statement(p));
        parser_recover(p, open_braces);
    }
    if (ends_in_label)
        parser_error(p, p->token.location, "the last label of a switch needs a statement");
    parser_expect(p, '}');
    return list;
}

/* switch: 'switch' '(' expression ')' '{' (label | statement)* '}' */
static struct statement *parse_switch(struct parser *p)
{
    struct expr *selector = parse_parenthesized(p);
    if (!expr_failed(selector) && !type_is_index(selector->type))
        selector = expr_error(p, selector->location, "a switch needs an int or a uint, not %s",
                              TYPE_NAME(p, selector));
    check_readable(p, selector);
    struct statement *statement = new_statement(p, STATEMENT_SWITCH, selector);
    struct switch_labels labels = {selector->type};
    scope_push(p);
    p->switch_depth++;
    statement->body = parse_switch_body(p, &labels);
    p->switch_depth--;
    scope_pop(p);
    return statement;
}

/* return: 'return' expression? ';' */
static struct statement *parse_return(struct parser *p, uint32_t location)
{
    const struct type *result = p->function->result;
    struct expr *value = p->token.kind == ';' ? NULL : parse_expression(p);
    p->function->return_count++;
    if (!value != (result == &type_void))
        parser_error(p, location, "`%s' must return %s", p->function->name,
                     value ? "nothing" : "a value");
    else if (value && !language_has(p->language, FEATURE_420PACK) &&
             match_type(p->language, value->type, result) == MATCH_CONVERTED)
        parser_require(p, value->location, FEATURE_420PACK, "converting a returned value");
    else if (value)
        value = require_type(p, value, result, "the returned value");
    return new_statement(p, STATEMENT_RETURN, value);
}

/* jump: ('break' | 'continue' | 'discard' | return) ';' */
static struct statement *parse_jump(struct parser *p, unsigned keyword, uint32_t location)
{
    struct statement *statement;
    if (keyword == TOKEN_RETURN) {
        statement = parse_return(p, location);
    } else if (keyword == TOKEN_DISCARD) {
        if (p->shader->stage != IR_STAGE_FRAGMENT)
            parser_error(p, location, "`discard' can only be used in a fragment shader");
        statement = new_statement(p, STATEMENT_DISCARD, NULL);
        p->shader->discards = true;
    } else if (keyword == TOKEN_BREAK) {
        if (!p->loop && !p->switch_depth)
            parser_error(p, location, "`break' is outside any loop or switch");
        statement = new_statement(p, STATEMENT_BREAK, NULL);
    } else {
        if (p->loop)
            p->loop->has_continue = true;
        else
            parser_error(p, location, "`continue' is outside any loop");
        statement = new_statement(p, STATEMENT_CONTINUE, NULL);
    }
    parser_expect(p, ';');
    return statement;
}

static struct statement *parse_keyword_statement(struct parser *p)
{
    unsigned keyword = p->token.kind;
    uint32_t location = p->token.location;
    parser_advance(p);
    switch (keyword) {
    case TOKEN_IF:
        return parse_if(p);
    case TOKEN_WHILE:
        return parse_while(p);
    case TOKEN_DO:
        return parse_do(p);
    case TOKEN_FOR:
        return parse_for(p);
    case TOKEN_SWITCH:
        return parse_switch(p);
    default:
        return parse_jump(p, keyword, location);
    }
}

/* statement: '{' statement* '}' | if | while | do | for | switch | jump | simple-statement */
static struct statement *parse_statement(struct parser *p)
{
    struct statement *list;
    parser_enter(p);
    switch (p->token.kind) {
    case '{':
        scope_push(p);
        list = new_statement(p, STATEMENT_BLOCK, NULL);
        list->body = parse_braced_statements(p);
        scope_pop(p);
        break;
    case TOKEN_IF:
    case TOKEN_WHILE:
    case TOKEN_DO:
    case TOKEN_FOR:
    case TOKEN_SWITCH:
    case TOKEN_RETURN:
    case TOKEN_DISCARD:
    case TOKEN_BREAK:
    case TOKEN_CONTINUE:
        p->branch_depth++;
        list = parse_keyword_statement(p);
        p->branch_depth--;
        break;
    default:
        list = parse_simple_statement(p);
    }
    parser_leave(p);
    return list;
}
