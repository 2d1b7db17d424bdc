/* Expressions that name a variable or a part of a value, and the record of how they are used. */
#include "parser.h"

static bool is_access(const struct expr *expr)
{
    return expr->kind == EXPR_FIELD || expr->kind == EXPR_INDEX || expr->kind == EXPR_SWIZZLE;
}

/* Of the variable or member of a block that `expr` names exactly, if it does. */
static struct usage *usage_of(const struct expr *expr)
{
    if (expr->kind == EXPR_VARIABLE)
        return &expr->variable->usage;
    if (expr->kind == EXPR_FIELD && expr->operands[0]->type->kind == TYPE_BLOCK)
        return &expr->operands[0]->type->fields[expr->field].usage;
    return NULL;
}

static const struct builtin_variable *builtin_of(const struct expr *expr)
{
    if (expr->kind == EXPR_FIELD)
        return expr->operands[0]->type->fields[expr->field].builtin;
    return expr->kind == EXPR_VARIABLE ? expr->variable->builtin : NULL;
}

struct expr *make_variable_expr(struct parser *p, uint32_t location, struct variable *variable)
{
    const struct expr *initializer = variable->initializer;
    if ((variable->qualifiers & QUALIFIER_CONST) && initializer) {
        if (expr_failed(initializer))
            return failed_expr(p, location);
        if (initializer->kind == EXPR_CONSTANT)
            return constant_expr(p, location, variable->type, initializer->bits);
    }
    struct expr *expr = new_expr(p, EXPR_VARIABLE, location, variable->type, NULL, 0);
    expr->variable = variable;
    variable->usage.used = true;
    variable->usage.open_uses++;
    return expr;
}

static struct expr *make_field(struct parser *p, uint32_t location, struct expr *base,
                               uint32_t index)
{
    struct field *field = &base->type->fields[index];
    if (base->kind == EXPR_CONSTANT)
        return constant_expr(p, location, field->type, base->bits + field->offset);
    struct expr *expr = new_expr(p, EXPR_FIELD, location, field->type, &base, 1);
    expr->field = index;
    field->usage.used = true;
    return expr;
}

static struct expr *undeclared(struct parser *p, uint32_t location, const struct name *name)
{
    enum ir_stage stage = p->shader->stage;
    const struct builtin_variable *row =
        strncmp(name->text, "gl_", 3) ? NULL
                                      : builtin_find_variable(p->language, stage, name->text);
    if (row && !(row->stages & BIT(stage)))
        return expr_error(p, location, "`%s' does not exist in a %s shader", name->text,
                          stage_name(stage));
    if (row)
        return expr_error(p, location, "`%s' %s", name->text,
                          language_explain(p->job, p->language, row->feature));
    return expr_error(p, location, name->functions ? "`%s' is a function" : "`%s' is not declared",
                      name->text);
}

struct expr *make_reference(struct parser *p, uint32_t location, struct name *name)
{
    const struct symbol *symbol = scope_find(p, name);
    if (!symbol)
        return undeclared(p, location, name);
    const struct builtin_variable *row = symbol->variable->builtin;
    uint32_t kept = p->shader->per_vertex_outputs;
    if (row && kept && (builtin_per_vertex_bit(row) & ~kept))
        return expr_error(p, location, "`%s' was left out when gl_PerVertex was redeclared",
                          name->text);
    struct expr *expr = make_variable_expr(p, location, symbol->variable);
    return symbol->kind == SYMBOL_MEMBER ? make_field(p, location, expr, symbol->index) : expr;
}

static struct expr *make_swizzle(struct parser *p, uint32_t location, struct expr *base,
                                 const char *letters)
{
    static const char sets[] = "xyzwrgbastpq";
    size_t count = strlen(letters);
    uint8_t swizzle[4] = {0};
    for (size_t i = 0; i < count; i++) {
        const char *found = strchr(sets, letters[i]);
        if (i >= 4 || !found || (found - sets) / 4 != (strchr(sets, letters[0]) - sets) / 4 ||
            (found - sets) % 4 >= base->type->rows)
            return expr_error(p, location, "`%s' does not select components of %s", letters,
                              base->type->name);
        swizzle[i] = (found - sets) % 4;
    }
    struct expr *expr =
        new_expr(p, EXPR_SWIZZLE, location, VECTOR_TYPE(base->type->kind, count), &base, 1);
    memcpy(expr->swizzle, swizzle, sizeof swizzle);
    return fold(p, expr);
}

struct expr *make_selection(struct parser *p, uint32_t location, struct expr *base,
                            const char *name)
{
    const struct type *type = base->type;
    if (expr_failed(base))
        return base;
    if (type_is_scalar(type) && !parser_require(p, location, FEATURE_420PACK, "swizzling a scalar"))
        return failed_expr(p, location);
    if (type_is_basic(type) && !type_is_matrix(type))
        return make_swizzle(p, location, base, name);
    int index = type_is_record(type) ? type_find_field(type, name) : -1;
    if (index < 0)
        return expr_error(p, location, "%s has no member `%s'", TYPE_NAME(p, base), name);
    return make_field(p, location, base, index);
}

static bool is_vertex_array(const struct parser *p, const struct expr *expr)
{
    return p->shader->stage == IR_STAGE_GEOMETRY && expr->kind == EXPR_VARIABLE &&
           expr->variable->storage == STORAGE_INPUT;
}

static void check_dynamic_index(struct parser *p, uint32_t location, const struct expr *base)
{
    const struct type *element = type_without_array(base->type);
    const struct variable *variable = base->kind == EXPR_VARIABLE ? base->variable : NULL;
    bool is_opaque =
        (element->kind == TYPE_SAMPLER && language_has(p->language, FEATURE_130)) ||
        (element->kind == TYPE_BLOCK && variable && variable->storage == STORAGE_UNIFORM);
    if (type_is_unsized(base->type) && !is_vertex_array(p, base))
        parser_error(p, location, "an array without a size needs a constant index");
    else if (is_opaque)
        parser_require(p, location, FEATURE_GPU_SHADER5,
                       "a variable index into samplers or uniform blocks");
    else if (variable && variable->storage == STORAGE_OUTPUT && base->type->kind == TYPE_ARRAY &&
             p->shader->stage == IR_STAGE_FRAGMENT && language_at_least(p->language, 0, 300))
        parser_error(p, location, "a fragment shader's outputs need a constant index");
}

static bool check_constant_index(struct parser *p, const struct expr *base,
                                 const struct expr *index)
{
    uint32_t value = index->bits[0], count = type_index_count(base->type);
    if (!count) {
        const struct builtin_variable *row = builtin_of(base);
        count = row && row->length ? row->length
                                   : LIMIT_TYPE_COMPONENTS / MAX(base->type->element->size, 1);
    }
    if (value >= count) {
        parser_error(p, index->location, "index %lld is outside 0 to %u",
                     index->type->kind == TYPE_INT ? (int32_t)value : (long long)value, count - 1);
        return false;
    }
    struct usage *usage = usage_of(base);
    if (usage)
        usage->min_length = MAX(usage->min_length, value + 1);
    if (base->kind == EXPR_VARIABLE)
        base->variable->usage.open_uses--;
    return true;
}

struct expr *make_index(struct parser *p, uint32_t location, struct expr *base, struct expr *index)
{
    const struct type *type = base->type;
    if (expr_failed(base) || expr_failed(index))
        return failed_expr(p, location);
    if (type->kind != TYPE_ARRAY && !(type_is_basic(type) && type->size > 1))
        return expr_error(p, location, "%s cannot be indexed", type->name);
    if (!type_is_integer(index->type) || index->type->size != 1)
        return expr_error(p, index->location, "an index must be an integer, not %s",
                          TYPE_NAME(p, index));
    if (index->kind != EXPR_CONSTANT)
        check_dynamic_index(p, index->location, base);
    else if (!check_constant_index(p, base, index))
        return failed_expr(p, location);

    const struct type *element = type_indexed(type);
    if (base->kind == EXPR_CONSTANT && index->kind == EXPR_CONSTANT)
        return constant_expr(p, location, element, base->bits + index->bits[0] * element->size);
    return new_expr(p, EXPR_INDEX, location, element, (struct expr *[]){base, index}, 2);
}

struct expr *make_length(struct parser *p, uint32_t location, struct expr *base)
{
    const struct type *type = base->type;
    if (expr_failed(base))
        return base;
    if (type->kind != TYPE_ARRAY && !(type_is_basic(type) && type->size > 1))
        return expr_error(p, location, "%s has no length()", type->name);
    if (type->kind == TYPE_ARRAY)
        parser_require(p, location, FEATURE_120, "length()");
    else
        parser_require(p, location, FEATURE_420PACK, "length() of a vector or matrix");
    if (type_is_unsized(type))
        return expr_error(p, location, "this array has no size yet");
    struct expr *length = scalar_expr(p, location, TYPE_INT, type_index_count(type));
    return base->costly ? new_expr(p, EXPR_SEQUENCE, location, length->type,
                                   (struct expr *[]){base, length}, 2)
                        : length;
}

static bool repeats_component(const struct expr *swizzle)
{
    unsigned seen = 0;
    for (unsigned i = 0; i < swizzle->type->size; i++)
        seen |= BIT(swizzle->swizzle[i]);
    return (unsigned)__builtin_popcount(seen) != swizzle->type->size;
}

static const char *why_read_only(const struct expr *target)
{
    if (type_contains(target->type, TYPE_SAMPLER))
        return "a sampler";
    for (; is_access(target); target = target->operands[0]) {
        if (target->kind == EXPR_SWIZZLE && repeats_component(target))
            return "a swizzle that repeats a component";
    }
    if (target->kind != EXPR_VARIABLE)
        return target->kind == EXPR_CONSTANT ? "a constant" : "a value that is not a variable";
    const struct variable *variable = target->variable;
    return variable->storage == STORAGE_UNIFORM     ? "a uniform"
           : variable->storage == STORAGE_INPUT     ? "an input"
           : variable->qualifiers & QUALIFIER_CONST ? "a constant"
                                                    : NULL;
}

bool mark_written(struct parser *p, const struct expr *target)
{
    const char *reason = why_read_only(target);
    if (reason) {
        parser_error(p, target->location, "cannot write to %s", reason);
        return false;
    }
    for (; is_access(target); target = target->operands[0]) {
        struct usage *member = usage_of(target);
        if (member)
            member->written = true;
    }
    target->variable->usage.written = true;
    target->variable->write_count++;
    return true;
}
