/* Making expressions, converting them, and folding them.
 *
 * Arithmetic on constants goes through the code that lowers it and the IR builder's own folding, so
 * a constant expression has the very bits that the same expression would have at run time. */
#include "parser.h"

#include "operations.h"

/* Calls and assignments know better than this, and check for themselves. */
static bool reads_operand(enum expr_kind kind, uint32_t index)
{
    switch (kind) {
    case EXPR_BUILTIN:
    case EXPR_CALL:
    case EXPR_SUBROUTINE:
        return false;
    case EXPR_FIELD:
    case EXPR_INDEX:
    case EXPR_SWIZZLE:
    case EXPR_LENGTH:
    case EXPR_ASSIGN:
        return index > 0;
    default:
        return true;
    }
}

struct expr *new_expr(struct parser *p, enum expr_kind kind, uint32_t location,
                      const struct type *type, struct expr *const *operands, uint32_t count)
{
    struct expr *expr =
        job_alloc(p->job, &p->job->kept, 1, sizeof *expr + count * sizeof *expr->operands);
    *expr = (struct expr){kind, .location = location, .node_count = 1, count, type};
    for (uint32_t i = 0; i < count; i++) {
        expr->operands[i] = operands[i];
        expr->costly |= operands[i]->costly;
        expr->depth = MAX(expr->depth, operands[i]->depth + 1);
        expr->node_count += operands[i]->node_count;
        if (operands[i]->write_only && reads_operand(kind, i))
            check_readable(p, operands[i]);
    }
    if (expr->depth > LIMIT_EXPRESSION_DEPTH)
        source_fatal(&p->source, location, "an expression chains more than %d operations",
                     LIMIT_EXPRESSION_DEPTH);
    p->node_count++;
    return expr;
}

struct expr *constant_expr(struct parser *p, uint32_t location, const struct type *type,
                           const uint32_t *bits)
{
    struct expr *expr = new_expr(p, EXPR_CONSTANT, location, type, NULL, 0);
    expr->bits = bits;
    return expr;
}

struct expr *scalar_expr(struct parser *p, uint32_t location, enum type_kind kind, uint64_t bits)
{
    const uint32_t words[] = {bits, bits >> 32};
    return constant_expr(p, location, SCALAR_TYPE(kind), job_keep(p->job, words, sizeof words));
}

struct expr *failed_expr(struct parser *p, uint32_t location)
{
    return new_expr(p, EXPR_CONSTRUCT, location, &type_error, NULL, 0);
}

struct expr *expr_error(struct parser *p, uint32_t location, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    source_verror(&p->source, location, format, arguments);
    va_end(arguments);
    return failed_expr(p, location);
}

bool any_failed(struct expr *const *exprs, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        if (expr_failed(exprs[i]))
            return true;
    }
    return false;
}

static void count_constants(struct parser *p, uint32_t location, uint32_t components)
{
    p->constant_components += components;
    if (p->constant_components > LIMIT_CONSTANT_COMPONENTS)
        source_fatal(&p->source, location, "constants have more than the limit of %d components",
                     LIMIT_CONSTANT_COMPONENTS);
}

static void evaluate(struct parser *p, const struct expr *expr, uint32_t *bits)
{
    struct job *job = p->job;
    if (!job->builder && !(job->builder = ir_begin(p->shader->stage, "constants")))
        job_out_of_memory(job);
    struct operation operation = {job->builder, expr, SCRATCH(job, ir_value *, expr->operand_count),
                                  SCRATCH(job, ir_value, expr->type->size)};
    for (uint32_t i = 0; i < expr->operand_count; i++) {
        const struct expr *operand = expr->operands[i];
        count_constants(p, expr->location, operand->type->size);
        operation.operands[i] = SCRATCH(job, ir_value, operand->type->size);
        emit_constants(job->builder, operand->type, operand->bits, operation.operands[i]);
    }
    emit_operation(&operation);
    unsigned width = kind_words(expr->type->kind);
    for (uint32_t i = 0; i < expr->type->words; i++) {
        ir_value word = component_word(job->builder, operation.result[i / width], i % width);
        if (!ir_is_constant(job->builder, word, &bits[i]))
            job_out_of_memory(job);
    }
}

struct expr *fold(struct parser *p, struct expr *expr)
{
    for (uint32_t i = 0; i < expr->operand_count; i++) {
        if (expr->operands[i]->kind != EXPR_CONSTANT)
            return expr;
    }
    count_constants(p, expr->location, expr->type->size);
    uint32_t *bits = KEEP(p->job, uint32_t, expr->type->words), *next = bits;
    if (expr->kind == EXPR_CONSTRUCT && !type_is_basic(expr->type)) {
        for (uint32_t i = 0; i < expr->operand_count; i++) {
            const struct expr *part = expr->operands[i];
            next = mempcpy(next, part->bits, part->type->words * sizeof *bits);
        }
    } else {
        evaluate(p, expr, bits);
    }
    p->node_count -= MIN(p->node_count, expr->node_count);
    return constant_expr(p, expr->location, expr->type, bits);
}

struct expr *convert(struct parser *p, struct expr *expr, const struct type *type)
{
    if (match_type(p->language, expr->type, type) != MATCH_CONVERTED)
        return expr;
    return fold(p, new_expr(p, EXPR_CONSTRUCT, expr->location, type, &expr, 1));
}

struct expr *require_type(struct parser *p, struct expr *expr, const struct type *type,
                          const char *what)
{
    if (expr_failed(expr) || type->kind == TYPE_ERROR)
        return failed_expr(p, expr->location);
    check_readable(p, expr);
    if (!match_type(p->language, expr->type, type))
        return expr_error(p, expr->location, "%s must be %s, not %s", what, type_name(p->job, type),
                          TYPE_NAME(p, expr));
    return convert(p, expr, type);
}
