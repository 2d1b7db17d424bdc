/* Constructors and calls. */
#include "parser.h"

struct call {
    uint32_t location;
    struct name *name;
    struct expr **arguments;
    uint32_t count;
};

static bool check_components(struct parser *p, uint32_t location, const struct type *type,
                             struct expr *const *arguments, uint32_t count)
{
    uint32_t components = 0;
    for (uint32_t i = 0; i < count; i++) {
        const struct type *argument = arguments[i]->type;
        const char *problem = !type_is_basic(argument)   ? "cannot take"
                              : components >= type->size ? "has no use for"
                              : type_is_matrix(argument) && type_is_matrix(type) && count > 1
                                  ? "can only take, alone,"
                                  : NULL;
        if (problem) {
            parser_error(p, arguments[i]->location, "the constructor of %s %s this %s", type->name,
                         problem, TYPE_NAME(p, arguments[i]));
            return false;
        }
        components += argument->size;
    }
    if (count == 1 && type_is_matrix(type) && type_is_matrix(arguments[0]->type))
        return parser_require(p, location, FEATURE_120_OR_ES, "making a matrix from a matrix");
    if (components != 1 && components < type->size)
        parser_error(p, location, "%s needs %u components, not %u", type->name, type->size,
                     components);
    return components == 1 || components >= type->size;
}

static bool check_parts(struct parser *p, uint32_t location, const struct type *type,
                        struct expr **arguments, uint32_t count)
{
    if (count != type->length || !count) {
        parser_error(p, location, "the constructor of %s takes %u arguments, not %u",
                     type_name(p->job, type), MAX(type->length, 1), count);
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        const struct type *part = type->kind == TYPE_ARRAY ? type->element : type->fields[i].type;
        arguments[i] = require_type(p, arguments[i], part, "this argument");
    }
    return !any_failed(arguments, count);
}

struct expr *make_constructor(struct parser *p, uint32_t location, const struct type *type,
                              struct expr **arguments, uint32_t count)
{
    if (type->kind == TYPE_ARRAY)
        parser_require(p, location, FEATURE_120, "an array constructor");
    if (type->kind == TYPE_ARRAY && count && !type_element_count(type))
        type = make_array(p, location, complete_type(type->element, arguments[0]->type),
                          type->length ? type->length : count);
    type = limit_size(p, location, type);
    if (type->kind == TYPE_ERROR || any_failed(arguments, count))
        return failed_expr(p, location);
    if (type->kind == TYPE_VOID || type_contains_opaque(type))
        return expr_error(p, location, "%s has no constructor", type_name(p->job, type));
    if (type_is_basic(type) ? !check_components(p, location, type, arguments, count)
                            : !check_parts(p, location, type, arguments, count))
        return failed_expr(p, location);
    return fold(p, new_expr(p, EXPR_CONSTRUCT, location, type, arguments, count));
}

static enum conversion parameter_conversion(const struct parser *p,
                                            const struct variable *parameter,
                                            const struct type *argument)
{
    if (parameter->qualifiers & QUALIFIER_INOUT)
        return type_equal(argument, parameter->type) ? CONVERSION_EXACT : CONVERSION_NONE;
    return parameter->qualifiers & QUALIFIER_OUT
               ? find_conversion(p->language, parameter->type, argument)
               : find_conversion(p->language, argument, parameter->type);
}

static enum match match_function(const struct parser *p, const struct call *call,
                                 const struct function *function)
{
    enum match match = function->parameter_count == call->count ? MATCH_EXACT : MATCH_NONE;
    for (uint32_t i = 0; i < call->count && match; i++) {
        enum match one =
            match_of(parameter_conversion(p, function->parameters[i], call->arguments[i]->type));
        match = MIN(match, one);
    }
    return match;
}

static bool is_better_function(const struct parser *p, const struct call *call,
                               const struct function *a, const struct function *b)
{
    unsigned outcomes = 0;
    for (uint32_t i = 0; i < call->count; i++) {
        const struct type *argument = call->arguments[i]->type;
        outcomes |= compare_conversions(parameter_conversion(p, a->parameters[i], argument),
                                        parameter_conversion(p, b->parameters[i], argument));
    }
    return outcomes == CONVERSION_IS_BETTER;
}

/* The overload that takes the arguments exactly, or else with the best conversions. */
static struct function *choose_function(const struct parser *p, const struct call *call,
                                        enum match *match, bool *ambiguous)
{
    struct function *best = NULL;
    for (struct function *other = call->name->functions; other && *match != MATCH_EXACT;
         other = other->next_overload) {
        enum match found = match_function(p, call, other);
        if (found && (!best || is_better_function(p, call, other, best))) {
            best = other;
            *match = found;
        }
    }
    bool ranks = language_has(p->language, FEATURE_CONVERSION_TO_UINT) ||
                 language_has(p->language, FEATURE_DOUBLES) ||
                 language_has(p->language, FEATURE_INT64);
    for (struct function *other = call->name->functions; other && *match == MATCH_CONVERTED;
         other = other->next_overload) {
        *ambiguous |= other != best && match_function(p, call, other) &&
                      !(ranks && is_better_function(p, call, best, other));
    }
    return best;
}

static void pass_argument(struct parser *p, const struct variable *parameter,
                          struct expr **argument)
{
    /* Unlike the extension, the versions that have images let a parameter drop `restrict'. */
    uint64_t kept =
        QUALIFIERS_MEMORY & ~(language_at_least(p->language, 420, 310) ? QUALIFIER_RESTRICT : 0);
    uint64_t lost = type_contains(parameter->type, TYPE_IMAGE)
                        ? access_qualifiers(*argument) & ~parameter->qualifiers & kept
                        : 0;
    if (lost)
        parser_error(p, (*argument)->location, "this image is `%s', but the parameter is not",
                     qualifier_name(lost));
    if (!(parameter->qualifiers & QUALIFIER_OUT))
        check_readable(p, *argument);
    if (parameter->qualifiers & QUALIFIER_IN)
        *argument = convert(p, *argument, parameter->type);
    else
        mark_written(p, *argument);
}

/* A subroutine uniform, if there is one, follows the arguments. */
static struct expr *call_function(struct parser *p, const struct call *call,
                                  struct function *function)
{
    for (uint32_t i = 0; i < call->count; i++)
        pass_argument(p, function->parameters[i], &call->arguments[i]);
    struct call_site **calls = p->function ? &p->function->calls : &p->shader->initializer_calls;
    struct call_site *site = KEEP(p->job, struct call_site, 1);
    *site = (struct call_site){function, *calls};
    *calls = site;

    struct expr *expr =
        new_expr(p, function->is_signature ? EXPR_SUBROUTINE : EXPR_CALL, call->location,
                 function->result, call->arguments, call->count + function->is_signature);
    expr->function = function;
    expr->costly = true;
    return expr;
}

static const char *argument_types(struct parser *p, const struct call *call)
{
    const char *list = "";
    for (uint32_t i = 0; i < MIN(call->count, 16); i++)
        list = job_format(p->job, "%s%s%s", list, i ? ", " : "", TYPE_NAME(p, call->arguments[i]));
    return list;
}

struct expr *make_subroutine_call(struct parser *p, uint32_t location, struct expr *uniform,
                                  struct expr **arguments, uint32_t count)
{
    struct call call = {location, NULL, SCRATCH(p->job, struct expr *, count + 1), count};
    for (uint32_t i = 0; i < count; i++)
        call.arguments[i] = arguments[i];
    call.arguments[count] = uniform;
    if (any_failed(arguments, count))
        return failed_expr(p, location);
    if (!match_function(p, &call, uniform->type->signature))
        return expr_error(p, location, "%s does not take (%s)", uniform->type->name,
                          argument_types(p, &call));
    return call_function(p, &call, uniform->type->signature);
}

static struct expr *no_match(struct parser *p, const struct call *call,
                             const struct builtin_query *query, bool ambiguous)
{
    const struct name *name = call->name;
    const struct builtin_function *elsewhere = query->unavailable;
    if (!name->functions && !query->name_available) {
        if (name->keyword)
            parser_require(p, call->location, name->feature, name->text);
        else if (!elsewhere)
            parser_error(p, call->location, "there is no function `%s'", name->text);
        else if (language_accepts(p->language, elsewhere->feature) ||
                 parser_require(p, call->location, elsewhere->feature, name->text))
            parser_error(p, call->location, "`%s' is not available in a %s shader of this version",
                         name->text, stage_name(p->shader->stage));
        return failed_expr(p, call->location);
    }
    return expr_error(p, call->location, "%s of `%s' takes (%s)",
                      ambiguous ? "more than one overload" : "no overload", name->text,
                      argument_types(p, call));
}

static struct expr *resolve_call(struct parser *p, const struct call *call)
{
    enum match match = MATCH_NONE;
    bool ambiguous = false;
    struct function *own = choose_function(p, call, &match, &ambiguous);
    if (match == MATCH_EXACT)
        return call_function(p, call, own);

    const struct type *types[BUILTIN_MAX_PARAMETERS];
    for (uint32_t i = 0; i < MIN(call->count, BUILTIN_MAX_PARAMETERS); i++)
        types[i] = call->arguments[i]->type;
    struct builtin_query query = {p->language, p->shader->stage, call->name->text, types,
                                  call->count};
    /* Before 1.30, a shader's function hides all the built-in ones of its name. */
    if (!call->name->functions || language_has(p->language, FEATURE_130_OR_ES))
        builtin_resolve(&query);
    bool is_standard =
        query.match == MATCH_EXACT && language_has(p->language, query.best.function->feature);
    if (own && !ambiguous && !is_standard)
        return call_function(p, call, own);
    if (!query.match || (ambiguous && query.match != MATCH_EXACT))
        return no_match(p, call, &query, ambiguous);
    if (query.best.function == &query.composed)
        query.best.function = job_keep(p->job, &query.composed, sizeof query.composed);
    return call_builtin(p, call->location, &query.best, call->arguments);
}

struct expr *make_call(struct parser *p, uint32_t location, struct name *name,
                       struct expr **arguments, uint32_t count)
{
    if (any_failed(arguments, count))
        return failed_expr(p, location);
    if (name->symbol && p->language->version != 110)
        return expr_error(p, location, "`%s' is a variable here, not a function", name->text);
    return resolve_call(p, &(struct call){location, name, arguments, count});
}
