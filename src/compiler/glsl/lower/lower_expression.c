/* Lowers expressions, from left to right. */
#include "lower.h"

/* An operand this small costs less than a branch round it. */
enum { MAX_SPECULATED_NODES = 24 };

static bool is_cheap(const struct expr *expr)
{
    return !expr->costly && expr->node_count <= MAX_SPECULATED_NODES &&
           !type_contains(expr->type, TYPE_ARRAY);
}

/* In a storage block, only the last array can take its size from the buffer. */
static void check_index(struct lowering *l, const struct expr *expr, const struct place *array)
{
    if (array->kind == PLACE_STORAGE && type_is_unsized(expr->operands[0]->type) &&
        array->type->length && expr->operands[1]->kind != EXPR_CONSTANT)
        link_fatal(l->linker, "an array without a size in `%s' needs a constant index",
                   array->global->name);
}

struct place lower_place(struct lowering *l, const struct expr *expr)
{
    job_check_stack(l->job);
    struct place place;
    switch (expr->kind) {
    case EXPR_CONSTANT:
        return constant_place(expr);
    case EXPR_VARIABLE:
        if (expr->variable->storage == STORAGE_LOCAL)
            return *l->unit->locals[expr->variable->id];
        return *global_place(l, l->unit->globals[expr->variable->id]);
    case EXPR_FIELD:
        place = lower_place(l, expr->operands[0]);
        place_field(l, &place, expr->field);
        return place;
    case EXPR_INDEX:
        place = lower_place(l, expr->operands[0]);
        check_index(l, expr, &place);
        place_index(l, &place, *lower_value(l, expr->operands[1]));
        return place;
    case EXPR_SWIZZLE:
        place = lower_place(l, expr->operands[0]);
        place_swizzle(&place, expr);
        return place;
    case EXPR_SEQUENCE:
        lower_value(l, expr->operands[0]);
        return lower_place(l, expr->operands[1]);
    default:
        return value_place(l, expr->type, lower_value(l, expr));
    }
}

struct operation begin_operation(struct lowering *l, const struct expr *expr, uint32_t first)
{
    ir_value **operands = SCRATCH(l->job, ir_value *, expr->operand_count);
    for (uint32_t i = first; i < expr->operand_count; i++)
        operands[i] = lower_value(l, expr->operands[i]);
    return (struct operation){l->b, expr, operands, new_value(l, expr->type)};
}

static ir_value *lower_operation(struct lowering *l, const struct expr *expr)
{
    struct operation operation = begin_operation(l, expr, 0);
    emit_operation(&operation);
    return operation.result;
}

static NOINLINE ir_value *lower_assignment(struct lowering *l, const struct expr *expr)
{
    struct place target = lower_place(l, expr->operands[0]);
    ir_value *value = lower_value(l, expr->operands[1]), *old = NULL;
    if (expr->op) {
        old = load_place(l, &target);
        struct operation operation = {l->b, expr, (ir_value *[]){old, value},
                                      new_value(l, expr->type)};
        emit_operation(&operation);
        value = operation.result;
    }
    store_place(l, &target, value);
    return expr->kind == EXPR_POSTFIX ? old : value;
}

static NOINLINE ir_value *lower_short_circuit(struct lowering *l, const struct expr *expr)
{
    struct place result = new_variable_place(l, expr->type);
    ir_value *first = lower_value(l, expr->operands[0]);
    store_place(l, &result, first);
    ir_push_if(l->b, expr->op == OPERATOR_AND ? *first : ir_bnot(l->b, *first));
    store_place(l, &result, lower_value(l, expr->operands[1]));
    ir_pop(l->b);
    return load_place(l, &result);
}

static NOINLINE ir_value *lower_conditional(struct lowering *l, const struct expr *expr)
{
    ir_value condition = *lower_value(l, expr->operands[0]);
    uint32_t known;
    if (ir_is_constant(l->b, condition, &known))
        return lower_value(l, expr->operands[known ? 1 : 2]);
    if (is_cheap(expr->operands[1]) && is_cheap(expr->operands[2])) {
        const ir_value *x = lower_value(l, expr->operands[1]),
                       *y = lower_value(l, expr->operands[2]);
        ir_value *result = new_value(l, expr->type);
        for (uint32_t i = 0; i < expr->type->size; i++)
            result[i] = ir_select(l->b, condition, x[i], y[i]);
        return result;
    }
    struct place result = new_variable_place(l, expr->type);
    ir_push_if(l->b, condition);
    store_place(l, &result, lower_value(l, expr->operands[1]));
    ir_push_else(l->b);
    store_place(l, &result, lower_value(l, expr->operands[2]));
    ir_pop(l->b);
    return load_place(l, &result);
}

static NOINLINE ir_value *lower_load(struct lowering *l, const struct expr *expr)
{
    struct place place = lower_place(l, expr);
    /* A whole block can only be named for no purpose, as in `block;'. */
    return type_contains(expr->type, TYPE_BLOCK) ? NULL : load_place(l, &place);
}

ir_value *lower_value(struct lowering *l, const struct expr *expr)
{
    job_check_stack(l->job);
    switch (expr->kind) {
    case EXPR_CONSTANT: {
        ir_value *value = new_value(l, expr->type);
        emit_constants(l->b, expr->type, expr->bits, value);
        return value;
    }
    case EXPR_OPERATOR:
        if ((expr->op == OPERATOR_AND || expr->op == OPERATOR_OR) && !is_cheap(expr->operands[1]))
            return lower_short_circuit(l, expr);
        return lower_operation(l, expr);
    case EXPR_CONSTRUCT:
        return lower_operation(l, expr);
    case EXPR_BUILTIN:
        return lower_builtin(l, expr);
    case EXPR_CALL:
        return lower_call(l, expr);
    case EXPR_SUBROUTINE:
        return lower_subroutine_call(l, expr);
    case EXPR_LENGTH:
        return lower_length(l, expr);
    case EXPR_ASSIGN:
    case EXPR_POSTFIX:
        return lower_assignment(l, expr);
    case EXPR_CONDITIONAL:
        return lower_conditional(l, expr);
    case EXPR_SEQUENCE:
        lower_value(l, expr->operands[0]);
        return lower_value(l, expr->operands[1]);
    default:
        return lower_load(l, expr);
    }
}
