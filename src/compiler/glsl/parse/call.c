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
    if (type_is_unsized(type))
        type = make_array(p, location, type->element, count);
    if (type->kind == TYPE_ERROR || any_failed(arguments, count))
        return failed_expr(p, location);
    if (type->kind == TYPE_VOID || type_contains(type, TYPE_SAMPLER))
        return expr_error(p, location, "%s has no constructor", type_name(p->job, type));
    if (type_is_basic(type) ? !check_components(p, location, type, arguments, count)
                            : !check_parts(p, location, type, arguments, count))
        return failed_expr(p, location);
    return fold(p, new_expr(p, EXPR_CONSTRUCT, location, type, arguments, count));
}

static enum match match_function(const struct parser *p, const struct call *call,
                                 const struct function *function)
{
    enum match match = function->parameter_count == call->count ? MATCH_EXACT : MATCH_NONE;
    for (uint32_t i = 0; i < call->count && match; i++) {
        const struct variable *parameter = function->parameters[i];
        const struct type *argument = call->arguments[i]->type;
        if (!(parameter->qualifiers & QUALIFIER_OUT))
            match = MIN(match, match_type(p->language, argument, parameter->type));
        if (!(parameter->qualifiers & QUALIFIER_IN))
            match = MIN(match, match_type(p->language, parameter->type, argument));
    }
    return match;
}

static struct expr *call_function(struct parser *p, const struct call *call,
                                  struct function *function)
{
    for (uint32_t i = 0; i < call->count; i++) {
        const struct variable *parameter = function->parameters[i];
        if (parameter->qualifiers & QUALIFIER_IN)
            call->arguments[i] = convert(p, call->arguments[i], parameter->type);
        else
            mark_written(p, call->arguments[i]);
    }
    struct call_site **calls = p->function ? &p->function->calls : &p->shader->initializer_calls;
    struct call_site *site = KEEP(p->job, struct call_site, 1);
    *site = (struct call_site){function, *calls};
    *calls = site;

    struct expr *expr =
        new_expr(p, EXPR_CALL, call->location, function->result, call->arguments, call->count);
    expr->function = function;
    expr->costly = true;
    return expr;
}

static struct expr *call_builtin(struct parser *p, const struct call *call,
                                 const struct signature *signature)
{
    const struct builtin_function *builtin = signature->function;
    for (uint32_t i = 0; i < call->count; i++)
        call->arguments[i] = convert(p, call->arguments[i], signature->parameters[i]);
    int written = builtin_out_parameter(builtin);
    if (written >= 0)
        mark_written(p, call->arguments[written]);
    int offset = texture_offset_argument(builtin, signature->parameters[0]);
    if (offset >= 0 && call->arguments[offset]->kind != EXPR_CONSTANT)
        parser_error(p, call->arguments[offset]->location,
                     "a texel offset must be a constant expression");

    struct expr *expr =
        new_expr(p, EXPR_BUILTIN, call->location, signature->result, call->arguments, call->count);
    expr->builtin = builtin;
    expr->costly |= builtin->action || written >= 0;
    bool folds = !expr->costly && language_has(p->language, FEATURE_120_OR_ES) &&
                 strncmp(builtin->name, "noise", 5) != 0;
    return folds ? fold(p, expr) : expr;
}

/* ftransform() is the product that fixed function computes. */
static struct expr *transform_vertex(struct parser *p, uint32_t location)
{
    static const char matrix[] = "gl_ModelViewProjectionMatrix", vertex[] = "gl_Vertex";
    struct lexer *lexer = &p->pp.lexer;
    struct expr *x = make_reference(p, location, lexer_intern(lexer, matrix, sizeof matrix - 1));
    struct expr *y = make_reference(p, location, lexer_intern(lexer, vertex, sizeof vertex - 1));
    return make_binary(p, location, OPERATOR_MULTIPLY, x, y);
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
        else if (parser_require(p, call->location, elsewhere->feature, name->text))
            parser_error(p, call->location, "`%s' is not available in a %s shader of this version",
                         name->text, stage_name(p->shader->stage));
        return failed_expr(p, call->location);
    }
    const char *list = "";
    for (uint32_t i = 0; i < MIN(call->count, 16); i++)
        list = job_format(p->job, "%s%s%s", list, i ? ", " : "", TYPE_NAME(p, call->arguments[i]));
    return expr_error(p, call->location, "%s of `%s' takes (%s)",
                      ambiguous ? "more than one overload" : "no overload", name->text, list);
}

static struct expr *resolve_call(struct parser *p, const struct call *call)
{
    struct function *converted = NULL;
    bool ambiguous = false;
    for (struct function *candidate = call->name->functions; candidate;
         candidate = candidate->next_overload) {
        enum match match = match_function(p, call, candidate);
        if (match == MATCH_EXACT)
            return call_function(p, call, candidate);
        ambiguous |= match && converted;
        converted = match ? candidate : converted;
    }

    const struct type *types[BUILTIN_MAX_PARAMETERS];
    for (uint32_t i = 0; i < MIN(call->count, BUILTIN_MAX_PARAMETERS); i++)
        types[i] = call->arguments[i]->type;
    struct builtin_query query = {p->language, p->shader->stage, call->name->text, types,
                                  call->count};
    /* Before 1.30, a shader's function hides all the built-in ones of its name. */
    if (!call->name->functions || language_has(p->language, FEATURE_130_OR_ES))
        builtin_resolve(&query);
    if (converted && !ambiguous && query.match != MATCH_EXACT)
        return call_function(p, call, converted);
    if (!query.match || (ambiguous && query.match != MATCH_EXACT))
        return no_match(p, call, &query, ambiguous);
    if (query.best.function->action == ACTION_FTRANSFORM)
        return transform_vertex(p, call->location);
    return call_builtin(p, call, &query.best);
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
