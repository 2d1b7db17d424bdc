/* Declarations of variables, and the translation unit. */
#include "parser.h"

/* One name in a declaration. */
struct declarator {
    const struct qualifiers *qualifiers;
    const struct type *type;
    struct name *name;
    uint32_t location;
};

static struct expr *parse_initializer(struct parser *p, const struct type *type);

static const struct type *part_type(const struct type *type, uint32_t index)
{
    if (type->kind == TYPE_STRUCT)
        return index < type->length ? type->fields[index].type : &type_error;
    bool has_parts = type->kind == TYPE_ARRAY || (type_is_basic(type) && type->size > 1);
    return has_parts ? type_indexed(type) : &type_error;
}

/* initializer-list: '{' initializer (',' initializer)* ','? '}' */
static struct expr *parse_initializer_list(struct parser *p, const struct type *type)
{
    uint32_t location = p->token.location;
    LIST_OF(struct expr *) parts = {0};
    parser_require(p, location, FEATURE_420PACK, "an initializer in braces");
    parser_enter(p);
    parser_advance(p);
    do {
        const struct type *expected = part_type(type, parts.count);
        struct expr *part = parse_initializer(p, expected);
        LIST_PUSH(p->job, &parts,
                  require_type(p, part, complete_type(expected, part->type),
                               "this part of the initializer"));
    } while (parser_accept(p, ',') && p->token.kind != '}');
    parser_expect(p, '}');
    parser_leave(p);

    if (type->kind == TYPE_ERROR)
        return failed_expr(p, location);
    if (part_type(type, 0)->kind == TYPE_ERROR)
        return expr_error(p, location, "%s cannot be initialized with braces", type->name);
    uint32_t expected = type->kind == TYPE_STRUCT ? type->length : type_index_count(type);
    if (expected && parts.count != expected)
        return expr_error(p, location, "%s has %u parts, but the initializer has %u",
                          type_name(p->job, type), expected, parts.count);
    return make_constructor(p, location, type, parts.items, parts.count);
}

/* initializer: assignment | initializer-list */
static struct expr *parse_initializer(struct parser *p, const struct type *type)
{
    return p->token.kind == '{' ? parse_initializer_list(p, type) : parse_assignment(p);
}

static bool needs_constant(const struct parser *p, const struct variable *variable)
{
    bool is_const = variable->qualifiers & QUALIFIER_CONST;
    return variable->storage == STORAGE_UNIFORM ||
           (variable->storage == STORAGE_GLOBAL && (is_const || p->language->es)) ||
           (is_const && !language_has(p->language, FEATURE_420PACK));
}

static void check_initializer(struct parser *p, const struct variable *variable, uint32_t location)
{
    if (variable->storage > STORAGE_UNIFORM || type_contains_opaque(variable->type))
        parser_error(p, location, "`%s' cannot have an initializer", variable->name);
    else if (needs_constant(p, variable) && variable->initializer->kind != EXPR_CONSTANT)
        parser_error(p, location, "the initializer of `%s' must be a constant expression",
                     variable->name);
    else if (variable->storage == STORAGE_UNIFORM)
        parser_require(p, location, FEATURE_DESKTOP_120, "initializing a uniform");
    else if (variable->type->kind == TYPE_ARRAY)
        parser_require(p, location, FEATURE_120, "initializing an array");
}

static void check_variable(struct parser *p, const struct declarator *declarator,
                           struct variable *variable)
{
    uint32_t location = declarator->location;
    if (variable->storage == STORAGE_LOCAL)
        check_qualifiers(p, declarator->qualifiers->location, declarator->qualifiers->bits,
                         QUALIFIER_CONST | QUALIFIER_PRECISE | QUALIFIERS_PRECISION,
                         "a local variable");
    else
        check_global(p, location, variable, declarator->qualifiers);

    if (variable->type->kind == TYPE_VOID) {
        parser_error(p, location, "`%s' cannot be void", variable->name);
        variable->type = &type_error;
    }
    if (type_contains(variable->type, TYPE_SUBROUTINE) || variable->storage == STORAGE_SUBROUTINE)
        check_subroutine_variable(p, location, variable);
    else if (type_contains_opaque(variable->type) && variable->storage != STORAGE_UNIFORM)
        parser_error(p, location, "a sampler, image or counter must be a uniform or a parameter");
    if (type_is_unsized(variable->type) && p->language->es && !variable->arrayed)
        parser_error(p, location, "the array `%s' needs a size", variable->name);
    if (!variable->initializer && (variable->qualifiers & QUALIFIER_CONST))
        parser_error(p, location, "the constant `%s' needs an initializer", variable->name);
    if (variable->initializer && !expr_failed(variable->initializer))
        check_initializer(p, variable, variable->initializer->location);
}

/* The variable that this declarator declares again, if it may be one. */
static struct variable *redeclared_variable(struct parser *p, struct name *name)
{
    const struct symbol *symbol = scope_find(p, name);
    if (!symbol || symbol->kind != SYMBOL_VARIABLE || MAX(symbol->scope, SCOPE_GLOBAL) != p->scope)
        return NULL;
    return symbol->variable->builtin || type_is_unsized(symbol->variable->type) ? symbol->variable
                                                                                : NULL;
}

/* Gives a constant the side of `?:' that a constant condition picks, whatever the other side is. */
static struct expr *settle_choice(struct parser *p, const struct variable *variable,
                                  struct expr *initializer)
{
    if (!needs_constant(p, variable) || initializer->kind != EXPR_CONDITIONAL ||
        initializer->operands[0]->kind != EXPR_CONSTANT)
        return initializer;
    struct expr *chosen = initializer->operands[initializer->operands[0]->bits[0] ? 1 : 2];
    if (chosen->kind == EXPR_CONSTANT)
        parser_lenient(p, initializer->location, LENIENCY_PARTLY_CONSTANT_CHOICE);
    return chosen;
}

/* declarator: name array-suffix ('=' initializer)?; the name has been read */
static struct statement *parse_declarator(struct parser *p, struct declarator declarator)
{
    const struct type *type = declarator.type = parse_array_suffix(p, declarator.type);
    struct expr *initializer = parser_accept(p, '=') ? parse_initializer(p, type) : NULL;
    if (initializer)
        type = complete_type(type, initializer->type);
    type = limit_size(p, declarator.location, require_inner_sizes(p, declarator.location, type));
    if (initializer && type_is_unsized(initializer->type))
        initializer = expr_error(p, initializer->location, "this array has no size yet");
    if (initializer)
        initializer = require_type(p, initializer, type, "the initializer");

    struct variable *variable = redeclared_variable(p, declarator.name);
    if (variable) {
        redeclare(p, declarator.location, variable, type, declarator.qualifiers);
        if (!initializer)
            return NULL;
    } else {
        uint64_t bits = declarator.qualifiers->bits;
        enum storage storage =
            p->scope == SCOPE_GLOBAL ? storage_of(p, declarator.qualifiers) : STORAGE_LOCAL;
        variable = new_variable(p, declarator.name->text, type, storage);
        variable->qualifiers =
            (bits & ~QUALIFIERS_PRECISION) | resolve_precision(p, declarator.location, bits, type);
        scope_declare(p, declarator.location, declarator.name, SYMBOL_VARIABLE)->variable =
            variable;
    }
    variable->initializer = initializer =
        initializer ? settle_choice(p, variable, initializer) : NULL;
    if (type->kind != TYPE_ERROR)
        check_variable(p, &declarator, variable);

    bool folded = (variable->qualifiers & QUALIFIER_CONST) && initializer &&
                  initializer->kind == EXPR_CONSTANT;
    if (variable->storage != STORAGE_LOCAL || folded)
        return NULL;
    struct statement *statement = new_statement(p, STATEMENT_DECLARATION, initializer);
    statement->variable = variable;
    return statement;
}

static struct declarator read_declarator_name(struct parser *p, const struct qualifiers *qualifiers,
                                              const struct type *type)
{
    uint32_t location = p->token.location;
    return (struct declarator){qualifiers, type, parser_expect_name(p), location};
}

/* condition-declaration: qualifiers type name '=' initializer */
struct statement *parse_condition_declaration(struct parser *p)
{
    struct qualifiers qualifiers = parse_qualifiers(p);
    const struct type *type = parse_type(p);
    struct declarator declarator = read_declarator_name(p, &qualifiers, type);
    if (p->token.kind != '=')
        syntax_error(p, "`='");
    return parse_declarator(p, declarator);
}

/* Declarations that start with qualifiers but have no type. True if this was one. */
static bool parse_typeless_declaration(struct parser *p, const struct qualifiers *qualifiers)
{
    bool is_name = p->token.kind == TOKEN_IDENTIFIER;
    if (!qualifiers->bits)
        return false;
    if (parser_accept(p, ';'))
        apply_default_layout(p, qualifiers);
    else if (is_name && parser_peek(p)->kind == '{')
        parse_block(p, qualifiers);
    else if (is_name && !(qualifiers->bits & ~(QUALIFIER_INVARIANT | QUALIFIER_PRECISE)) &&
             !starts_type(p, &p->token))
        parse_qualified_names(p, qualifiers->bits);
    else
        return false;
    return true;
}

static void check_empty_declaration(struct parser *p, const struct qualifiers *qualifiers,
                                    const struct type *type)
{
    if (type->kind == TYPE_COUNTER && p->scope == SCOPE_GLOBAL)
        check_global(p, qualifiers->location,
                     &(struct variable){NULL, type, .storage = storage_of(p, qualifiers),
                                        .qualifiers = qualifiers->bits},
                     qualifiers);
    if (type->kind == TYPE_STRUCT)
        check_qualifiers(p, qualifiers->location, qualifiers->bits, ~QUALIFIERS_PRECISION,
                         "a structure");
    if (type_is_unsized(type) && p->language->es)
        parser_error(p, qualifiers->location, "this array needs a size");
}

/* declaration: precision-statement | qualifiers ';' | block | qualifiers name-list
 *            | qualifiers type (function | (declarator (',' declarator)*)? ';')
 * Sets pending_constructor and reads no further if it finds an expression instead. */
struct statement *parse_declaration(struct parser *p)
{
    if (p->token.kind == TOKEN_PRECISION) {
        parse_precision_statement(p);
        return NULL;
    }
    struct qualifiers qualifiers = parse_qualifiers(p);
    if (parse_typeless_declaration(p, &qualifiers))
        return NULL;
    const struct type *type = parse_type(p);
    if (p->token.kind == '(' && !qualifiers.bits && p->scope != SCOPE_GLOBAL) {
        p->pending_constructor = type;
        return NULL;
    }

    struct statement *list = NULL, **last = &list;
    if (p->token.kind == ';' || p->token.kind == ',') {
        check_empty_declaration(p, &qualifiers, type);
    } else {
        struct declarator first = read_declarator_name(p, &qualifiers, type);
        if (p->token.kind == '(') {
            parse_function(p, &qualifiers, type, first.name, first.location);
            return NULL;
        }
        list = parse_declarator(p, first);
    }
    while (parser_accept(p, ',')) {
        qualifiers.bits &= ~LAYOUT_OFFSET; /* each further atomic counter follows the one before */
        last = *last ? &(*last)->next : last;
        *last = parse_declarator(p, read_declarator_name(p, &qualifiers, type));
    }
    parser_expect(p, ';');
    return list;
}

static void set_default_precisions(struct parser *p)
{
    bool fragment = p->shader->stage == IR_STAGE_FRAGMENT;
    enum feature feature;
    p->default_precision[type_precision_class(SCALAR_TYPE(TYPE_FLOAT))] =
        fragment ? 0 : QUALIFIER_HIGHP;
    p->default_precision[type_precision_class(SCALAR_TYPE(TYPE_INT))] =
        fragment ? QUALIFIER_MEDIUMP : QUALIFIER_HIGHP;
    p->default_precision[type_precision_class(type_from_keyword("sampler2D", &feature))] =
        p->default_precision[type_precision_class(type_from_keyword("samplerCube", &feature))] =
            QUALIFIER_LOWP;
    p->default_precision[type_precision_class(type_from_keyword("atomic_uint", &feature))] =
        QUALIFIER_HIGHP;
}

/* A shader writes its colours in one way: as gl_*Color*, as gl_*Data*, or to its own variables. */
static bool written_alike(const struct variable *a, const struct variable *b)
{
    return a->builtin && b->builtin ? a->type->kind == b->type->kind : a->builtin == b->builtin;
}

static void check_fragment_outputs(struct parser *p)
{
    const struct variable *first = NULL;
    for (const struct variable *output = p->shader->globals; output; output = output->next_global) {
        if (output->storage != STORAGE_OUTPUT || !output->usage.written ||
            (output->builtin && output->builtin->number / 4 == IR_SLOT_DEPTH_STENCIL))
            continue;
        if (first && !written_alike(first, output))
            parser_error(p, p->token.location, "a shader cannot write both `%s' and `%s'",
                         first->name, output->name);
        first = first ? first : output;
    }
}

static void check_stage_exists(struct parser *p)
{
    static const uint8_t needs[GLSL_STAGE_COUNT] = {
        [IR_STAGE_TESS_CONTROL] = FEATURE_TESSELLATION,
        [IR_STAGE_TESS_EVALUATION] = FEATURE_TESSELLATION,
        [IR_STAGE_GEOMETRY] = FEATURE_GEOMETRY,
        [IR_STAGE_COMPUTE] = FEATURE_COMPUTE,
    };
    enum ir_stage stage = p->shader->stage;
    /* A desktop stage may be linked from parts, of which only some use what the stage adds. */
    if (needs[stage] && (p->language->es || stage == IR_STAGE_COMPUTE))
        parser_require(p, 0, needs[stage], job_format(p->job, "a %s shader", stage_name(stage)));
}

/* translation-unit: (declaration | ';')* */
void parse_translation_unit(struct parser *p)
{
    p->scope = SCOPE_GLOBAL;
    p->last_global = &p->shader->globals;
    p->last_function = &p->shader->functions;
    p->uniform_defaults = p->buffer_defaults = LAYOUT_SHARED | LAYOUT_COLUMN_MAJOR;
    parser_advance(p);
    if (p->language->es)
        set_default_precisions(p);
    check_stage_exists(p);
    if (p->token.kind == TOKEN_END && !p->job->error_count)
        parser_lenient(p, p->token.location, LENIENCY_EMPTY_SHADER);

    while (p->token.kind != TOKEN_END) {
        uint32_t location = p->token.location;
        if (parser_accept(p, ';'))
            parser_require(p, location, FEATURE_EMPTY_DECLARATIONS, "an extra `;'");
        else
            parse_declaration(p);
        parser_recover(p, 0);
    }
    if (p->shader->stage == IR_STAGE_FRAGMENT && !p->job->error_count)
        check_fragment_outputs(p);
}
