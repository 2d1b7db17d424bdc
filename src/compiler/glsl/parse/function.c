/* Prototypes and definitions of functions. */
#include "parser.h"

struct parameter {
    struct variable *variable;
    struct name *name; /* or NULL */
    uint32_t location;
};

typedef LIST_OF(struct parameter) parameter_list;

static void check_parameter(struct parser *p, const struct parameter *parameter)
{
    const struct variable *variable = parameter->variable;
    bool is_written = variable->qualifiers & (QUALIFIER_OUT | QUALIFIER_INOUT);
    uint32_t location = parameter->location;
    if (variable->type->kind == TYPE_VOID)
        parser_error(p, location, "a parameter cannot be void");
    else if (!type_element_count(variable->type))
        parser_error(p, location, "an array parameter needs a size");
    else if (is_written && (variable->qualifiers & QUALIFIER_CONST))
        parser_error(p, location, "a `const' parameter cannot be `out' or `inout'");
    else if (is_written && type_contains_opaque(variable->type))
        parser_error(p, location, "a sampler, image or counter cannot be `out' or `inout'");
    else if (type_contains(variable->type, TYPE_SUBROUTINE))
        parser_error(p, location, "a parameter cannot have a subroutine type");
    else if ((variable->qualifiers & QUALIFIERS_MEMORY) &&
             !type_contains(variable->type, TYPE_IMAGE))
        parser_error(p, location, "`%s' is only for images",
                     qualifier_name(variable->qualifiers & QUALIFIERS_MEMORY));
    else if (is_written && variable->type->kind == TYPE_ARRAY)
        parser_require(p, location, FEATURE_120_OR_ES, "an array as `out' or `inout' parameter");
}

/* parameter: qualifiers type (name array-suffix)? */
static struct parameter parse_parameter(struct parser *p)
{
    struct qualifiers qualifiers = parse_qualifiers(p);
    uint64_t bits = qualifiers.bits;
    check_qualifiers(p, qualifiers.location, bits,
                     QUALIFIER_CONST | QUALIFIER_PRECISE | QUALIFIERS_DIRECTION |
                         QUALIFIERS_PRECISION | QUALIFIERS_MEMORY,
                     "a parameter");
    const struct type *type = parse_type(p);
    struct parameter parameter = {.location = p->token.location};
    if (p->token.kind == TOKEN_IDENTIFIER) {
        parameter.name = parser_expect_name(p);
        type = parse_array_suffix(p, type);
    }
    type = limit_size(p, parameter.location, type);
    struct variable *variable = parameter.variable =
        new_variable(p, parameter.name ? parameter.name->text : NULL, type, STORAGE_LOCAL);
    variable->qualifiers = (bits & ~(QUALIFIERS_PRECISION | QUALIFIER_PRECISE)) |
                           (bits & QUALIFIERS_DIRECTION ? 0 : QUALIFIER_IN) |
                           resolve_precision(p, parameter.location, bits, type);
    check_parameter(p, &parameter);
    return parameter;
}

/* parameters: '(' ('void' | parameter (',' parameter)*)? ')' */
static parameter_list parse_parameters(struct parser *p)
{
    parameter_list parameters = {0};
    parser_expect(p, '(');
    if (p->token.kind == TOKEN_TYPE && p->token.name->type == &type_void &&
        parser_peek(p)->kind == ')')
        parser_advance(p);
    if (parser_accept(p, ')'))
        return parameters;
    do {
        if (parameters.count == LIMIT_PARAMETERS)
            source_fatal(&p->source, p->token.location, "a function has more than %d parameters",
                         LIMIT_PARAMETERS);
        LIST_PUSH(p->job, &parameters, parse_parameter(p));
    } while (parser_accept(p, ','));
    parser_expect(p, ')');
    return parameters;
}

static void check_result(struct parser *p, uint32_t location, const struct function *function)
{
    const struct type *result = function->result;
    if (!type_element_count(result))
        parser_error(p, location, "a function cannot return an array without a size");
    else if (type_contains_opaque(result))
        parser_error(p, location, "a function cannot return a sampler, image or counter");
    else if (result->kind == TYPE_ARRAY || (p->language->es && type_contains(result, TYPE_ARRAY)))
        parser_require(p, location, FEATURE_120, "returning an array");
    if (!strcmp(function->name, "main") && (result != &type_void || function->parameter_count))
        parser_error(p, location, "main must be declared as `void main()'");
}

/* GLSL ES 1.00 lets a shader overload a built-in function but not replace it; 3.00 neither. */
static void check_against_builtins(struct parser *p, uint32_t location,
                                   const struct function *function)
{
    const struct type **types = SCRATCH(p->job, const struct type *, function->parameter_count);
    for (uint32_t i = 0; i < function->parameter_count; i++)
        types[i] = function->parameters[i]->type;
    struct builtin_query query = {p->language, p->shader->stage, function->name, types,
                                  function->parameter_count};
    builtin_resolve(&query);
    if (p->language->version >= 300
            ? query.name_available
            : query.match == MATCH_EXACT && language_has(p->language, query.best.function->feature))
        parser_error(p, location, "`%s' is a built-in function", function->name);
}

bool same_parameter_types(const struct function *a, const struct function *b)
{
    bool same = a->parameter_count == b->parameter_count;
    for (uint32_t i = 0; i < a->parameter_count && same; i++)
        same = type_equal(a->parameters[i]->type, b->parameters[i]->type);
    return same;
}

static void check_against_earlier(struct parser *p, uint32_t location, const struct function *again,
                                  const struct function *earlier, bool defines)
{
    if (!type_equal(again->result, earlier->result) ||
        again->result_precision != earlier->result_precision)
        parser_error(p, location, "`%s' was declared with another result", again->name);
    for (uint32_t i = 0; i < again->parameter_count; i++) {
        uint64_t differing = again->parameters[i]->qualifiers ^ earlier->parameters[i]->qualifiers;
        if (differing && !(differing & ~QUALIFIERS_PRECISION))
            parser_lenient(p, location, LENIENCY_PARAMETER_PRECISION);
        else if (differing)
            parser_error(p, location, "parameter %u of `%s' was declared with other qualifiers",
                         i + 1, again->name);
    }
    if (defines && earlier->defined)
        parser_error(p, location, "`%s' is already defined", again->name);
    else if (!defines && earlier->prototyped && p->language->version == 100)
        parser_error(p, location, "`%s' already has a prototype", again->name);
}

static struct function *declare_function(struct parser *p, uint32_t location, struct name *name,
                                         const struct function *header, bool defines)
{
    check_name_not_reserved(p, location, name);
    const struct symbol *symbol = name->symbol;
    if (name->block_kinds || (symbol && symbol->scope == p->scope &&
                              (p->language->version != 110 || symbol->kind == SYMBOL_TYPE)))
        parser_error(p, location, "`%s' is already declared in this scope", name->text);
    if (p->language->es)
        check_against_builtins(p, location, header);

    uint32_t overloads = 0;
    for (struct function *earlier = name->functions; earlier; earlier = earlier->next_overload) {
        if (same_parameter_types(header, earlier)) {
            check_against_earlier(p, location, header, earlier, defines);
            return earlier;
        }
        if (++overloads == LIMIT_OVERLOADS)
            source_fatal(&p->source, location, "`%s' has more than %d overloads", name->text,
                         LIMIT_OVERLOADS);
    }
    struct function *function = job_keep(p->job, header, sizeof *header);
    function->id = p->shader->function_count++;
    function->next_overload = name->functions;
    name->functions = *p->last_function = function;
    p->last_function = &function->next;
    return function;
}

static void parse_body(struct parser *p, uint32_t location, struct function *function,
                       const parameter_list *parameters)
{
    uint32_t first_node = p->node_count, errors = p->job->error_count;
    p->function = function;
    scope_push(p);
    for (uint32_t i = 0; i < parameters->count; i++) {
        const struct parameter *parameter = &parameters->items[i];
        function->parameters[i] = parameter->variable;
        if (!parameter->name && !p->language->es)
            parser_error(p, parameter->location, "a parameter needs a name in a definition");
        if (parameter->name)
            scope_declare_parameter(p, parameter->location, parameter->name)->variable =
                parameter->variable;
    }
    /* Only in GLSL ES 1.00 is the body a scope inside that of the parameters. */
    bool nested = p->language->version == 100;
    if (nested)
        scope_push(p);
    function->body = parse_braced_statements(p);
    if (nested)
        scope_pop(p);
    scope_pop(p);
    p->function = NULL;

    function->defined = true;
    function->node_count = p->node_count - first_node;
    if (function->result != &type_void && !function->return_count && errors == p->job->error_count)
        parser_error(p, location, "`%s' has no return statement", function->name);
}

/* function: parameters (';' | '{' statement* '}'); what comes before has been read */
void parse_function(struct parser *p, const struct qualifiers *qualifiers,
                    const struct type *result, struct name *name, uint32_t location)
{
    uint64_t allowed = QUALIFIERS_PRECISION | QUALIFIER_PRECISE | QUALIFIER_SUBROUTINE |
                       (qualifiers->lists_subroutine_types ? LAYOUT_INDEX : 0);
    check_qualifiers(p, qualifiers->location, qualifiers->bits, allowed, "a function's result");
    struct function header = {name->text, .result = limit_size(p, location, result)};
    header.result_precision = resolve_precision(p, location, qualifiers->bits, result);
    parameter_list parameters = parse_parameters(p);
    header.parameter_count = parameters.count;
    header.parameters = KEEP(p->job, struct variable *, parameters.count);
    for (uint32_t i = 0; i < parameters.count; i++)
        header.parameters[i] = parameters.items[i].variable;
    check_result(p, location, &header);

    bool defines = p->token.kind == '{' && p->scope == SCOPE_GLOBAL;
    if (p->scope != SCOPE_GLOBAL && p->language->version != 110)
        parser_error(p, location, "a function can only be declared at global scope");
    if ((qualifiers->bits & QUALIFIER_SUBROUTINE) && !qualifiers->lists_subroutine_types) {
        declare_subroutine_type(p, location, name, &header);
        parser_expect(p, ';');
        return;
    }
    struct function *function = declare_function(p, location, name, &header, defines);
    if (qualifiers->lists_subroutine_types && !defines)
        parser_error(p, location, "a subroutine needs its body here");
    else if (qualifiers->lists_subroutine_types)
        make_subroutine(p, location, function, qualifiers);
    if (name->functions->next_overload &&
        (function->subroutine_type_count || name->functions->next_overload->subroutine_type_count))
        parser_error(p, location, "the subroutine `%s' cannot be overloaded", name->text);
    function->prototyped |= !defines;
    if (defines)
        parse_body(p, location, function, &parameters);
    else
        parser_expect(p, ';');
}
