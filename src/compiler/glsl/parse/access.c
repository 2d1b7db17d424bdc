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

struct variable *root_variable(const struct expr *expr)
{
    while (is_access(expr))
        expr = expr->operands[0];
    return expr->kind == EXPR_VARIABLE ? expr->variable : NULL;
}

static const struct field *field_of(const struct expr *expr)
{
    return expr->kind == EXPR_FIELD ? &expr->operands[0]->type->fields[expr->field] : NULL;
}

uint64_t access_qualifiers(const struct expr *expr)
{
    uint64_t bits = 0;
    for (; is_access(expr); expr = expr->operands[0])
        bits |= field_of(expr) ? field_of(expr)->qualifiers : 0;
    return bits | (expr->kind == EXPR_VARIABLE ? expr->variable->qualifiers : 0);
}

static bool is_runtime_sized(const struct expr *expr)
{
    return field_of(expr) && field_of(expr)->runtime_sized;
}

void check_readable(struct parser *p, const struct expr *expr)
{
    if (expr->write_only)
        parser_error(p, expr->location, "cannot read what is `writeonly'");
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
    expr->costly = variable->storage == STORAGE_BUFFER || variable->storage == STORAGE_SHARED;
    variable->usage.used = true;
    variable->usage.open_uses++;
    return expr;
}

static struct expr *make_field(struct parser *p, uint32_t location, struct expr *base,
                               uint32_t index)
{
    struct field *field = &base->type->fields[index];
    if (base->kind == EXPR_CONSTANT)
        return constant_expr(p, location, field->type, base->bits + field->word);
    struct expr *expr = new_expr(p, EXPR_FIELD, location, field->type, &base, 1);
    expr->field = index;
    expr->write_only = base->write_only || (field->qualifiers & QUALIFIER_WRITEONLY);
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
    if (row && builtin_variable_available(row, p->language, stage))
        return expr_error(p, location, "`%s' can only be used after the layout that gives it",
                          name->text);
    if (row)
        return expr_error(
            p, location, "`%s' %s", name->text,
            language_explain(p->job, p->language, builtin_variable_feature(row, stage)));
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
    expr->write_only = base->write_only;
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

/* What a variable index into this array needs. */
static enum feature dynamic_index_feature(const struct parser *p, const struct expr *array)
{
    enum type_kind kind = type_without_array(array->type)->kind;
    const struct variable *variable = root_variable(array);
    enum storage storage = variable ? variable->storage : STORAGE_LOCAL;
    if (kind == TYPE_SAMPLER)
        return language_has(p->language, FEATURE_130) ? FEATURE_GPU_SHADER5 : FEATURE_ALWAYS;
    if (kind == TYPE_BLOCK && storage == STORAGE_UNIFORM)
        return FEATURE_GPU_SHADER5;
    return kind == TYPE_IMAGE || (kind == TYPE_BLOCK && storage == STORAGE_BUFFER) ? FEATURE_DESKTOP
                                                                                   : FEATURE_ALWAYS;
}

static bool is_in_storage_block(const struct expr *expr)
{
    return field_of(expr) && root_variable(expr) && root_variable(expr)->storage == STORAGE_BUFFER;
}

static void check_dynamic_index(struct parser *p, uint32_t location, const struct expr *base)
{
    if (base->type->kind != TYPE_ARRAY)
        return;
    const struct variable *variable = base->kind == EXPR_VARIABLE ? base->variable : NULL;
    bool gets_size = is_in_storage_block(base) || (variable && variable->arrayed);
    if (type_is_unsized(base->type) && !gets_size)
        parser_error(p, location, "an array without a size needs a constant index");
    else if (variable && variable->storage == STORAGE_OUTPUT && !variable->builtin &&
             p->shader->stage == IR_STAGE_FRAGMENT && p->language->es)
        parser_lenient(p, location, LENIENCY_INDEXED_OUTPUT);
    else
        parser_require(p, location, dynamic_index_feature(p, base),
                       "a variable index into samplers, images or blocks");
}

static bool check_constant_index(struct parser *p, const struct expr *base,
                                 const struct expr *index)
{
    uint32_t value = index->bits[0], count = type_index_count(base->type);
    if (!count) {
        const struct builtin_variable *row = builtin_of(base);
        uint32_t room = is_runtime_sized(base)
                            ? INT32_MAX
                            : LIMIT_TYPE_COMPONENTS / MAX(base->type->element->size, 1);
        count = row && row->length ? row->length : room;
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
    if (!type_is_index(index->type))
        return expr_error(p, index->location, "an index must be an integer, not %s",
                          TYPE_NAME(p, index));
    if (index->kind != EXPR_CONSTANT)
        check_dynamic_index(p, index->location, base);
    else if (!check_constant_index(p, base, index))
        return failed_expr(p, location);

    const struct type *element = type_indexed(type);
    if (base->kind == EXPR_CONSTANT && index->kind == EXPR_CONSTANT)
        return constant_expr(p, location, element, base->bits + index->bits[0] * element->words);
    struct expr *expr =
        new_expr(p, EXPR_INDEX, location, element, (struct expr *[]){base, index}, 2);
    expr->write_only = base->write_only;
    return expr;
}

/* Whether more than names and constants lead to it. */
static bool has_effects(const struct expr *expr)
{
    for (; is_access(expr); expr = expr->operands[0]) {
        if (expr->kind == EXPR_INDEX && expr->operands[1]->costly)
            return true;
    }
    return expr->kind != EXPR_VARIABLE;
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
        parser_require(p, location, FEATURE_420PACK_OR_ES_310, "length() of a vector or matrix");
    bool linker_sizes = type_is_unsized(type) && !p->language->es &&
                        language_has(p->language, FEATURE_STORAGE_BLOCKS);
    if (is_runtime_sized(base) || linker_sizes)
        return new_expr(p, EXPR_LENGTH, location, SCALAR_TYPE(TYPE_INT), &base, 1);
    if (type_is_unsized(type))
        return expr_error(p, location, "this array has no size yet");
    struct expr *length = scalar_expr(p, location, TYPE_INT, type_index_count(type));
    return base->costly && has_effects(base) ? new_expr(p, EXPR_SEQUENCE, location, length->type,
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

static bool is_invocation_id(const struct expr *expr)
{
    return expr->kind == EXPR_VARIABLE && expr->variable->builtin &&
           !strcmp(expr->variable->name, "gl_InvocationID");
}

static const char *why_read_only(const struct expr *target)
{
    if (type_contains_opaque(target->type))
        return "a sampler, image, counter or subroutine";
    if (access_qualifiers(target) & QUALIFIER_READONLY)
        return "what is `readonly'";
    const struct expr *vertex = NULL;
    for (; is_access(target); target = target->operands[0]) {
        vertex = target->kind == EXPR_INDEX ? target->operands[1] : NULL;
        if (target->kind == EXPR_SWIZZLE && repeats_component(target))
            return "a swizzle that repeats a component";
    }
    if (target->kind != EXPR_VARIABLE)
        return target->kind == EXPR_CONSTANT ? "a constant" : "a value that is not a variable";
    const struct variable *variable = target->variable;
    if (variable->arrayed && variable->storage == STORAGE_OUTPUT &&
        !(vertex && is_invocation_id(vertex)))
        return "another vertex than that of gl_InvocationID";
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
