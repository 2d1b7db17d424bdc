/* Built-in functions on whole vectors and matrices. */
#include "builtin.h"

#include "ir_math.h"

static unsigned width(const struct operation *operation)
{
    return operand_type(operation, 0)->size;
}

/* A float or a double, like the operands. */
static ir_value constant(const struct operation *operation, double value)
{
    return ir_float_like(operation->b, operation->operands[0][0], value);
}

static ir_value dot_of(const struct operation *operation, unsigned x, unsigned y)
{
    return ir_fdot(operation->b, operation->operands[x], operation->operands[y], width(operation));
}

static ir_value magnitude(struct ir_builder *b, const ir_value *x, unsigned count)
{
    return count == 1 ? ir_fabs(b, x[0]) : ir_fsqrt(b, ir_fdot(b, x, x, count));
}

static void length(const struct operation *operation)
{
    operation->result[0] = magnitude(operation->b, operation->operands[0], width(operation));
}

static void distance(const struct operation *operation)
{
    ir_value difference[4];
    for (unsigned i = 0; i < width(operation); i++)
        difference[i] = ir_fsub(operation->b, operation->operands[0][i], operation->operands[1][i]);
    operation->result[0] = magnitude(operation->b, difference, width(operation));
}

static void dot(const struct operation *operation)
{
    operation->result[0] = dot_of(operation, 0, 1);
}

/* w * x - y * z. Unfused, so that equal products cancel exactly. */
static ir_value cross_term(struct ir_builder *b, ir_value w, ir_value x, ir_value y, ir_value z)
{
    return ir_fsub(b, ir_fmul(b, w, x), ir_fmul(b, y, z));
}

static void cross(const struct operation *operation)
{
    const ir_value *x = operation->operands[0], *y = operation->operands[1];
    for (unsigned i = 0; i < 3; i++) {
        unsigned j = (i + 1) % 3, k = (i + 2) % 3;
        operation->result[i] = cross_term(operation->b, x[j], y[k], x[k], y[j]);
    }
}

static void normalize(const struct operation *operation)
{
    ir_value factor = ir_frsqrt(operation->b, dot_of(operation, 0, 0));
    for (unsigned i = 0; i < width(operation); i++)
        operation->result[i] = ir_fmul(operation->b, operation->operands[0][i], factor);
}

static void face_forward(const struct operation *operation)
{
    struct ir_builder *b = operation->b;
    ir_value faces = ir_flt(b, dot_of(operation, 2, 1), constant(operation, 0));
    for (unsigned i = 0; i < width(operation); i++) {
        ir_value normal = operation->operands[0][i];
        operation->result[i] = ir_select(b, faces, normal, ir_fneg(b, normal));
    }
}

static void reflect(const struct operation *operation)
{
    struct ir_builder *b = operation->b;
    ir_value factor = ir_fmul(b, dot_of(operation, 1, 0), constant(operation, -2));
    for (unsigned i = 0; i < width(operation); i++)
        operation->result[i] =
            ir_ffma(b, factor, operation->operands[1][i], operation->operands[0][i]);
}

static void refract(const struct operation *operation)
{
    struct ir_builder *b = operation->b;
    ir_value one = constant(operation, 1), zero = constant(operation, 0);
    ir_value eta = operation->operands[2][0], cosine = dot_of(operation, 1, 0);
    ir_value sine_squared = ir_ffma(b, ir_fneg(b, cosine), cosine, one);
    ir_value k = ir_ffma(b, ir_fneg(b, ir_fmul(b, eta, eta)), sine_squared, one);
    ir_value factor = ir_fneg(b, ir_ffma(b, eta, cosine, ir_fsqrt(b, k)));
    for (unsigned i = 0; i < width(operation); i++) {
        ir_value bent = ir_ffma(b, factor, operation->operands[1][i],
                                ir_fmul(b, eta, operation->operands[0][i]));
        operation->result[i] = ir_select(b, ir_flt(b, k, zero), zero, bent);
    }
}

static void reduce(const struct operation *operation, enum ir_op op)
{
    ir_value value = operation->operands[0][0];
    for (unsigned i = 1; i < width(operation); i++)
        value = ir_alu(operation->b, op, value, operation->operands[0][i], IR_NONE);
    operation->result[0] = value;
}

static void any(const struct operation *operation)
{
    reduce(operation, IR_OP_BOR);
}

static void all(const struct operation *operation)
{
    reduce(operation, IR_OP_BAND);
}

static void outer_product(const struct operation *operation)
{
    unsigned rows = operation->expr->type->rows;
    for (unsigned i = 0; i < operation->expr->type->size; i++)
        operation->result[i] = ir_fmul(operation->b, operation->operands[0][i % rows],
                                       operation->operands[1][i / rows]);
}

static void transpose(const struct operation *operation)
{
    const struct type *type = operation->expr->type;
    for (unsigned i = 0; i < type->size; i++)
        operation->result[i] =
            operation->operands[0][i % type->rows * type->columns + i / type->rows];
}

/* The determinant of some columns and rows, given as masks, by expansion along the first column.
 * The builder shares the smaller minors that recur. */
static ir_value minor(const struct operation *operation, unsigned columns, unsigned rows)
{
    struct ir_builder *b = operation->b;
    unsigned order = operand_type(operation, 0)->rows, rest = columns & (columns - 1);
    const ir_value *column = operation->operands[0] + order * __builtin_ctz(columns);
    if (!rest)
        return column[__builtin_ctz(rows)];
    ir_value sum = IR_NONE;
    bool subtracts = false;
    FOR_EACH_BIT (row, rows) {
        ir_value term = ir_fmul(b, column[row], minor(operation, rest, rows & ~BIT(row)));
        sum = !sum ? term : subtracts ? ir_fsub(b, sum, term) : ir_fadd(b, sum, term);
        subtracts = !subtracts;
    }
    return sum;
}

static void determinant(const struct operation *operation)
{
    unsigned whole = BIT(operand_type(operation, 0)->rows) - 1;
    operation->result[0] = minor(operation, whole, whole);
}

static void inverse(const struct operation *operation)
{
    struct ir_builder *b = operation->b;
    unsigned order = operand_type(operation, 0)->rows, whole = BIT(order) - 1;
    ir_value factor = ir_frcp(b, minor(operation, whole, whole));
    for (unsigned i = 0; i < order * order; i++) {
        unsigned column = i / order, row = i % order;
        ir_value cofactor = minor(operation, whole & ~BIT(row), whole & ~BIT(column));
        operation->result[i] =
            ir_fmul(b, cofactor, (row + column) & 1 ? ir_fneg(b, factor) : factor);
    }
}

const struct builtin_function builtin_geometric[] = {
    {"length", "f=F", .whole = length, .doubles = true},
    {"distance", "f=FF", .whole = distance, .doubles = true},
    {"dot", "f=FF", .whole = dot, .doubles = true},
    {"cross", "3=33", .whole = cross, .doubles = true},
    {"normalize", "F=F", .whole = normalize, .doubles = true},
    {"faceforward", "F=FFF", .whole = face_forward, .doubles = true},
    {"reflect", "F=FF", .whole = reflect, .doubles = true},
    {"refract", "F=FFf", .whole = refract, .doubles = true},
    {"any", "+b=B", .whole = any},
    {"all", "+b=B", .whole = all},

    {"matrixCompMult", "+M=MM", .binary = ir_fmul, .doubles = true},
    {"outerProduct", "+M=CR", FEATURE_120, .whole = outer_product, .doubles = true},
    {"transpose", "+T=M", FEATURE_120, .whole = transpose, .doubles = true},
    {"determinant", "+f=S", FEATURE_DETERMINANT, .whole = determinant, .doubles = true},
    {"inverse", "+S=S", FEATURE_140, .whole = inverse, .doubles = true},
    {""},
};
