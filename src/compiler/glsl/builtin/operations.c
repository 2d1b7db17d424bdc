#include "operations.h"

#include "ir_math.h"

enum arithmetic { ON_REALS, ON_SIGNED, ON_UNSIGNED, ON_BOOLS, ARITHMETIC_COUNT };

/* The builder chooses between 32 and 64 bits. */
static const uint8_t arithmetic_of[BASIC_KIND_COUNT] = {
    [TYPE_FLOAT] = ON_REALS,  [TYPE_INT] = ON_SIGNED,   [TYPE_UINT] = ON_UNSIGNED,
    [TYPE_DOUBLE] = ON_REALS, [TYPE_INT64] = ON_SIGNED, [TYPE_UINT64] = ON_UNSIGNED,
    [TYPE_BOOL] = ON_BOOLS,
};

/* `>` and `>=` swap their operands. */
static const uint8_t binary_ops[OPERATOR_COUNT][ARITHMETIC_COUNT] = {
    [OPERATOR_ADD] = {IR_OP_FADD, IR_OP_IADD, IR_OP_IADD},
    [OPERATOR_SUBTRACT] = {IR_OP_FSUB, IR_OP_ISUB, IR_OP_ISUB},
    [OPERATOR_MULTIPLY] = {IR_OP_FMUL, IR_OP_IMUL, IR_OP_IMUL},
    [OPERATOR_DIVIDE] = {IR_OP_FDIV, IR_OP_IDIV, IR_OP_UDIV},
    [OPERATOR_REMAINDER] = {0, IR_OP_IREM, IR_OP_UREM},
    [OPERATOR_BIT_AND] = {0, IR_OP_IAND, IR_OP_IAND},
    [OPERATOR_BIT_OR] = {0, IR_OP_IOR, IR_OP_IOR},
    [OPERATOR_BIT_XOR] = {0, IR_OP_IXOR, IR_OP_IXOR},
    [OPERATOR_SHIFT_LEFT] = {0, IR_OP_ISHL, IR_OP_ISHL},
    [OPERATOR_SHIFT_RIGHT] = {0, IR_OP_ISHR, IR_OP_USHR},
    [OPERATOR_LESS] = {IR_OP_FLT, IR_OP_ILT, IR_OP_ULT},
    [OPERATOR_LESS_EQUAL] = {IR_OP_FLE, IR_OP_ILE, IR_OP_ULE},
    [OPERATOR_GREATER] = {IR_OP_FLT, IR_OP_ILT, IR_OP_ULT},
    [OPERATOR_GREATER_EQUAL] = {IR_OP_FLE, IR_OP_ILE, IR_OP_ULE},
    [OPERATOR_EQUAL] = {IR_OP_FEQ, IR_OP_IEQ, IR_OP_IEQ},
    [OPERATOR_NOT_EQUAL] = {IR_OP_FNE, IR_OP_INE, IR_OP_INE, IR_OP_BXOR},
    [OPERATOR_AND] = {[ON_BOOLS] = IR_OP_BAND},
    [OPERATOR_OR] = {[ON_BOOLS] = IR_OP_BOR},
    [OPERATOR_XOR] = {[ON_BOOLS] = IR_OP_BXOR},
};

/* By the kinds from and to. NULL where the bits stay as they are. */
static ir_value (*const conversions[TYPE_BOOL][TYPE_BOOL])(struct ir_builder *b, ir_value x) = {
    /* to: float, int, uint, double, int64, uint64 */
    [TYPE_FLOAT] = {NULL, ir_f2i, ir_f2u, ir_f2d, ir_f2l, ir_f2ul},
    [TYPE_INT] = {ir_i2f, NULL, NULL, ir_i2d, ir_i2l, ir_i2l},
    [TYPE_UINT] = {ir_u2f, NULL, NULL, ir_u2d, ir_u2l, ir_u2l},
    [TYPE_DOUBLE] = {ir_d2f, ir_d2i, ir_d2u, NULL, ir_d2l, ir_d2ul},
    [TYPE_INT64] = {ir_l2f, ir_low_word, ir_low_word, ir_l2d},
    [TYPE_UINT64] = {ir_ul2f, ir_low_word, ir_low_word, ir_ul2d},
};

void emit_constants(struct ir_builder *b, const struct type *type, const uint32_t *bits,
                    ir_value *result)
{
    for (uint32_t i = 0; i < type->size; i++) {
        uint64_t low = *bits++;
        if (type_is_wide_at(type, i))
            result[i] = ir_long(b, low | (uint64_t)*bits++ << 32);
        else
            result[i] = type_is_bool_at(type, i) ? ir_bool(b, low) : ir_int(b, low);
    }
}

ir_value component_word(struct ir_builder *b, ir_value component, unsigned half)
{
    if (ir_type_of(b, component) != IR_TYPE_LONG)
        return component;
    return half ? ir_high_word(b, component) : ir_low_word(b, component);
}

static ir_value number_of_kind(struct ir_builder *b, uint32_t number, enum type_kind kind)
{
    return emit_conversion(b, ir_int(b, number), TYPE_UINT, kind);
}

ir_value emit_conversion(struct ir_builder *b, ir_value value, enum type_kind from,
                         enum type_kind to)
{
    if (from == to)
        return value;
    if (from == TYPE_BOOL)
        return ir_select(b, value, number_of_kind(b, 1, to), number_of_kind(b, 0, to));
    if (to == TYPE_BOOL)
        return (BIT(from) & KINDS_REAL ? ir_fne : ir_ine)(b, value, ir_int_like(b, value, 0));
    return conversions[from][to] ? conversions[from][to](b, value) : value;
}

static void emit_unary(const struct operation *operation)
{
    struct ir_builder *b = operation->b;
    const struct expr *expr = operation->expr;
    for (uint32_t i = 0; i < expr->type->size; i++) {
        ir_value x = operation->operands[0][i];
        if (expr->op == OPERATOR_NOT)
            x = ir_bnot(b, x);
        else if (expr->op == OPERATOR_COMPLEMENT)
            x = ir_ixor(b, x, ir_int_like(b, x, UINT64_MAX));
        else if (expr->op == OPERATOR_NEGATE)
            x = type_is_real(expr->type) ? ir_fneg(b, x) : ir_isub(b, ir_int_like(b, x, 0), x);
        operation->result[i] = x;
    }
}

static void emit_equality(const struct operation *operation)
{
    struct ir_builder *b = operation->b;
    const struct type *type = operand_type(operation, 0);
    bool equal = operation->expr->op == OPERATOR_EQUAL;
    ir_value result = ir_bool(b, equal);
    for (uint32_t i = 0; i < type->size; i++) {
        enum type_kind kind = type_leaf_at(type, i)->kind;
        ir_value x = operation->operands[0][i], y = operation->operands[1][i];
        ir_value part =
            equal && kind == TYPE_BOOL
                ? ir_bnot(b, ir_bxor(b, x, y))
                : ir_alu(b, binary_ops[operation->expr->op][arithmetic_of[kind]], x, y, IR_NONE);
        result = (equal ? ir_band : ir_bor)(b, result, part);
    }
    operation->result[0] = result;
}

/* Fixed function sums in the same order, which makes ftransform() invariant with it. */
static void emit_product(const struct operation *operation)
{
    struct ir_builder *b = operation->b;
    const struct type *left = operand_type(operation, 0), *right = operand_type(operation, 1);
    unsigned rows = type_is_matrix(left) ? left->rows : 1, inner = right->rows;
    for (unsigned i = 0; i < rows * right->columns; i++) {
        const ir_value *x = operation->operands[0] + i % rows;
        const ir_value *y = operation->operands[1] + i / rows * inner;
        ir_value sum = ir_fmul(b, x[0], y[0]);
        for (unsigned k = 1; k < inner; k++)
            sum = ir_ffma(b, x[k * rows], y[k], sum);
        operation->result[i] = sum;
    }
}

static void emit_binary(const struct operation *operation)
{
    const struct type *left = operand_type(operation, 0), *right = operand_type(operation, 1);
    enum operator_kind op = operation->expr->op;
    if (op == OPERATOR_EQUAL || op == OPERATOR_NOT_EQUAL) {
        emit_equality(operation);
    } else if (op == OPERATOR_MULTIPLY && left->size > 1 && right->size > 1 &&
               (type_is_matrix(left) || type_is_matrix(right))) {
        emit_product(operation);
    } else {
        bool swaps = op == OPERATOR_GREATER || op == OPERATOR_GREATER_EQUAL;
        for (unsigned i = 0; i < operation->expr->type->size; i++) {
            /* Only a shift's count can be of another kind. */
            ir_value y = emit_conversion(operation->b, operand_at(operation, !swaps, i),
                                         right->kind, left->kind);
            operation->result[i] = ir_alu(operation->b, binary_ops[op][arithmetic_of[left->kind]],
                                          operand_at(operation, swaps, i), y, IR_NONE);
        }
    }
}

/* From one scalar, or from another matrix. */
static void emit_matrix(const struct operation *operation)
{
    struct ir_builder *b = operation->b;
    const struct type *type = operation->expr->type, *from = operand_type(operation, 0);
    bool resizes = type_is_matrix(from);
    ir_value diagonal = resizes
                            ? number_of_kind(b, 1, type->kind)
                            : emit_conversion(b, operation->operands[0][0], from->kind, type->kind);
    for (unsigned i = 0; i < type->size; i++) {
        unsigned column = i / type->rows, row = i % type->rows;
        if (resizes && column < from->columns && row < from->rows)
            operation->result[i] = emit_conversion(
                b, operation->operands[0][column * from->rows + row], from->kind, type->kind);
        else
            operation->result[i] = row == column ? diagonal : number_of_kind(b, 0, type->kind);
    }
}

static void emit_constructor(const struct operation *operation)
{
    const struct expr *expr = operation->expr;
    const struct type *type = expr->type, *first = operand_type(operation, 0);
    if (type_is_matrix(type) && expr->operand_count == 1 &&
        (first->size == 1 || type_is_matrix(first))) {
        emit_matrix(operation);
        return;
    }
    uint32_t filled = 0;
    for (uint32_t i = 0; i < expr->operand_count; i++) {
        const struct type *from = operand_type(operation, i);
        enum type_kind to = type_is_basic(type) ? type->kind : from->kind;
        for (uint32_t k = 0; k < from->size && filled < type->size; k++)
            operation->result[filled++] =
                emit_conversion(operation->b, operation->operands[i][k], from->kind, to);
    }
    while (filled < type->size)
        operation->result[filled++] = operation->result[0];
}

void emit_operation(const struct operation *operation)
{
    const struct expr *expr = operation->expr;
    if (expr->kind == EXPR_BUILTIN) {
        builtin_evaluate(operation);
    } else if (expr->kind == EXPR_CONSTRUCT) {
        emit_constructor(operation);
    } else if (expr->kind == EXPR_SWIZZLE) {
        for (unsigned i = 0; i < expr->type->size; i++)
            operation->result[i] = operation->operands[0][expr->swizzle[i]];
    } else if (expr->operand_count == 1) {
        emit_unary(operation);
    } else {
        emit_binary(operation);
    }
}
