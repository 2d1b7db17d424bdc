/* The types of operators' operands and results. */
#include "parser.h"

static const char spellings[OPERATOR_COUNT][3] = {
    "=",  "+", "-",  "*",  "/",  "%",  "&",  "|",  "^", "<<", ">>", "<",
    "<=", ">", ">=", "==", "!=", "&&", "||", "^^", "+", "-",  "!",  "~",
};

static bool needs_integers(enum operator_kind op)
{
    return (op >= OPERATOR_REMAINDER && op <= OPERATOR_SHIFT_RIGHT) || op == OPERATOR_COMPLEMENT;
}

static void require_operator(struct parser *p, uint32_t location, enum operator_kind op)
{
    if (needs_integers(op) && !language_has(p->language, FEATURE_130_OR_SHADER4))
        parser_require(p, location, FEATURE_130_OR_SHADER4,
                       job_format(p->job, "`%s'", spellings[op]));
}

/* Whether a value can be copied, compared or chosen as a whole. */
static bool check_whole_value(struct parser *p, uint32_t location, const struct type *type)
{
    if (type_contains_opaque(type) || type_contains(type, TYPE_BLOCK) || type_is_unsized(type)) {
        parser_error(p, location, "%s cannot be used as a value", type_name(p->job, type));
        return false;
    }
    if (type->kind == TYPE_ARRAY)
        return parser_require(p, location, FEATURE_120, "using a whole array");
    return !type_contains(type, TYPE_ARRAY) ||
           parser_require(p, location, FEATURE_ARRAYS_IN_VALUES,
                          "using a structure that holds an array");
}

static struct expr *new_operator(struct parser *p, enum expr_kind kind, uint32_t location,
                                 enum operator_kind op, const struct type *type, struct expr *x,
                                 struct expr *y)
{
    struct expr *expr = new_expr(p, kind, location, type, (struct expr *[]){x, y}, y ? 2 : 1);
    expr->op = op;
    expr->costly |= kind != EXPR_OPERATOR;
    return expr;
}

struct expr *make_unary(struct parser *p, uint32_t location, enum operator_kind op, struct expr *x)
{
    if (expr_failed(x))
        return x;
    require_operator(p, location, op);
    bool valid = op == OPERATOR_NOT   ? x->type == SCALAR_TYPE(TYPE_BOOL)
                 : needs_integers(op) ? type_is_integer(x->type)
                                      : type_is_numeric(x->type);
    if (!valid)
        return expr_error(p, location, "`%s' cannot be applied to %s", spellings[op],
                          TYPE_NAME(p, x));
    return fold(p, new_operator(p, EXPR_OPERATOR, location, op, x->type, x, NULL));
}

/* Converts one operand to the other's kind, if the language can. */
static void balance(struct parser *p, struct expr **x, struct expr **y)
{
    const struct type *left = (*x)->type, *right = (*y)->type;
    if (!type_is_numeric(left) || !type_is_numeric(right) || left->kind == right->kind)
        return;
    if (find_conversion(p->language, SCALAR_TYPE(left->kind), SCALAR_TYPE(right->kind)))
        *x = convert(p, *x, type_with_kind(left, right->kind));
    else if (find_conversion(p->language, SCALAR_TYPE(right->kind), SCALAR_TYPE(left->kind)))
        *y = convert(p, *y, type_with_kind(right, left->kind));
}

static const struct type *product_type(const struct type *x, const struct type *y)
{
    if (!type_is_matrix(x))
        return x->rows == y->rows ? VECTOR_TYPE(x->kind, y->columns) : NULL;
    return x->columns == y->rows ? BASIC_TYPE(x->kind, y->columns, x->rows) : NULL;
}

static const struct type *arithmetic_type(enum operator_kind op, const struct type *x,
                                          const struct type *y)
{
    if (!type_is_numeric(x) || x->kind != y->kind || (needs_integers(op) && !type_is_integer(x)))
        return NULL;
    if (x->size == 1 || y->size == 1)
        return x->size == 1 ? y : x;
    if (op == OPERATOR_MULTIPLY && (type_is_matrix(x) || type_is_matrix(y)))
        return product_type(x, y);
    return x == y ? x : NULL;
}

/* NULL if the operator does not take these. */
static const struct type *result_type(enum operator_kind op, const struct type *x,
                                      const struct type *y)
{
    const struct type *truth = SCALAR_TYPE(TYPE_BOOL);
    if (op < OPERATOR_SHIFT_LEFT)
        return arithmetic_type(op, x, y);
    if (op <= OPERATOR_SHIFT_RIGHT)
        return type_is_integer(x) && type_is_integer(y) && (y->size == 1 || y->size == x->size)
                   ? x
                   : NULL;
    if (op <= OPERATOR_GREATER_EQUAL)
        return x == y && type_is_numeric(x) && x->size == 1 ? truth : NULL;
    if (op <= OPERATOR_NOT_EQUAL)
        return type_equal(x, y) && x->kind != TYPE_VOID ? truth : NULL;
    return x == truth && y == truth ? truth : NULL;
}

static const struct type *check_binary(struct parser *p, uint32_t location, enum operator_kind op,
                                       struct expr **x, struct expr **y)
{
    const struct type *left = (*x)->type, *right = (*y)->type;
    require_operator(p, location, op);
    if (op != OPERATOR_SHIFT_LEFT && op != OPERATOR_SHIFT_RIGHT)
        balance(p, x, y);
    const struct type *type = result_type(op, (*x)->type, (*y)->type);
    if (!type)
        parser_error(p, location, "`%s' cannot be applied to %s and %s", spellings[op],
                     type_name(p->job, left), type_name(p->job, right));
    return type && check_whole_value(p, location, left) ? type : NULL;
}

struct expr *make_binary(struct parser *p, uint32_t location, enum operator_kind op, struct expr *x,
                         struct expr *y)
{
    const struct type *type =
        expr_failed(x) || expr_failed(y) ? NULL : check_binary(p, location, op, &x, &y);
    if (!type)
        return failed_expr(p, location);
    return fold(p, new_operator(p, EXPR_OPERATOR, location, op, type, x, y));
}

struct expr *make_assignment(struct parser *p, uint32_t location, enum operator_kind op,
                             struct expr *target, struct expr *value)
{
    if (expr_failed(target) || expr_failed(value) || !mark_written(p, target) ||
        !check_whole_value(p, location, target->type))
        return failed_expr(p, location);
    const struct type *type = value->type;
    if (op) {
        struct expr *left = target;
        check_readable(p, target);
        type = check_binary(p, location, op, &left, &value);
        if (!type)
            return failed_expr(p, location);
    } else {
        value = convert(p, value, target->type);
        type = value->type;
    }
    if (!type_equal(type, target->type))
        return expr_error(p, location, "cannot assign %s to %s", type_name(p->job, type),
                          TYPE_NAME(p, target));
    return new_operator(p, EXPR_ASSIGN, location, op, type, target, value);
}

struct expr *make_increment(struct parser *p, uint32_t location, enum expr_kind kind,
                            enum operator_kind op, struct expr *target)
{
    if (expr_failed(target) || !mark_written(p, target))
        return failed_expr(p, location);
    if (!type_is_numeric(target->type))
        return expr_error(p, location, "`%s%s' cannot be applied to %s", spellings[op],
                          spellings[op], TYPE_NAME(p, target));
    enum type_kind scalar = target->type->kind;
    check_readable(p, target);
    struct expr *one = scalar_expr(p, location, TYPE_INT, 1);
    one = fold(p, new_expr(p, EXPR_CONSTRUCT, location, SCALAR_TYPE(scalar), &one, 1));
    return new_operator(p, kind, location, op, target->type, target, one);
}

struct expr *make_conditional(struct parser *p, uint32_t location, struct expr *condition,
                              struct expr *x, struct expr *y)
{
    condition = require_type(p, condition, SCALAR_TYPE(TYPE_BOOL), "a condition");
    balance(p, &x, &y);
    struct expr *operands[] = {condition, x, y};
    if (any_failed(operands, 3) || !check_whole_value(p, location, x->type))
        return failed_expr(p, location);
    if (!type_equal(x->type, y->type))
        return expr_error(p, location, "the sides of `?:' are %s and %s", TYPE_NAME(p, x),
                          TYPE_NAME(p, y));
    if (condition->kind == EXPR_CONSTANT && x->kind == EXPR_CONSTANT && y->kind == EXPR_CONSTANT)
        return condition->bits[0] ? x : y;
    return new_expr(p, EXPR_CONDITIONAL, location, x->type, operands, 3);
}

struct expr *make_sequence(struct parser *p, uint32_t location, struct expr *x, struct expr *y)
{
    if (expr_failed(x) || expr_failed(y))
        return failed_expr(p, location);
    if (type_contains(y->type, TYPE_BLOCK) || type_contains(y->type, TYPE_SUBROUTINE) ||
        type_is_unsized(y->type))
        return expr_error(p, location, "%s cannot be used as a value", TYPE_NAME(p, y));
    if (type_contains_opaque(x->type) || type_contains_opaque(y->type))
        parser_lenient(p, location, LENIENCY_OPAQUE_SEQUENCE);
    p->sequence_count++;
    if (x->kind == EXPR_CONSTANT && y->kind == EXPR_CONSTANT &&
        !language_at_least(p->language, 430, 300))
        return y;
    return new_expr(p, EXPR_SEQUENCE, location, y->type, (struct expr *[]){x, y}, 2);
}
