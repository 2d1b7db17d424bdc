/* Subroutine types, the functions that belong to them, and calls through subroutine uniforms. */
#include "parser.h"

/* subroutine-types: '(' name (',' name)* ')' */
void parse_subroutine_types(struct parser *p, struct qualifiers *qualifiers)
{
    LIST_OF(const struct type *) types = {0};
    parser_expect(p, '(');
    do {
        uint32_t location = p->token.location;
        struct name *name = parser_expect_name(p);
        const struct symbol *symbol = scope_find(p, name);
        if (symbol && symbol->kind == SYMBOL_TYPE && symbol->type->kind == TYPE_SUBROUTINE)
            LIST_PUSH(p->job, &types, symbol->type);
        else
            parser_error(p, location, "`%s' is not a subroutine type", name->text);
    } while (parser_accept(p, ','));
    parser_expect(p, ')');
    qualifiers->subroutine_types = LIST_KEEP(p->job, &types);
    qualifiers->subroutine_type_count = types.count;
    qualifiers->lists_subroutine_types = true;
}

void declare_subroutine_type(struct parser *p, uint32_t location, struct name *name,
                             const struct function *header)
{
    struct function *signature = job_keep(p->job, header, sizeof *header);
    signature->is_signature = true;
    signature->id = p->shader->function_count++;
    scope_declare(p, location, name, SYMBOL_TYPE)->type =
        type_subroutine(p->job, name->text, signature);
}

static bool fits_signature(const struct function *function, const struct function *signature)
{
    bool fits = same_parameter_types(function, signature) &&
                type_equal(function->result, signature->result);
    for (uint32_t i = 0; i < function->parameter_count && fits; i++)
        fits = !((function->parameters[i]->qualifiers ^ signature->parameters[i]->qualifiers) &
                 QUALIFIERS_DIRECTION);
    return fits;
}

void make_subroutine(struct parser *p, uint32_t location, struct function *function,
                     const struct qualifiers *qualifiers)
{
    function->subroutine_types = qualifiers->subroutine_types;
    function->subroutine_type_count = qualifiers->subroutine_type_count;
    for (uint32_t i = 0; i < function->subroutine_type_count; i++) {
        const struct type *type = function->subroutine_types[i];
        if (!fits_signature(function, type->signature))
            parser_error(p, location, "`%s' does not have the parameters and result of %s",
                         function->name, type->name);
    }
    function->has_index = qualifiers->bits & LAYOUT_INDEX;
    function->index = qualifiers->layout.index;
    if (function->has_index &&
        parser_require(p, location, FEATURE_UNIFORM_LOCATION, "a subroutine's index") &&
        function->index >= SHADER_MAX_SUBROUTINES)
        parser_error(p, location, "a subroutine's index must be less than %d",
                     SHADER_MAX_SUBROUTINES);
}

void check_subroutine_variable(struct parser *p, uint32_t location, const struct variable *variable)
{
    bool has_type = type_without_array(variable->type)->kind == TYPE_SUBROUTINE;
    if (has_type != (variable->storage == STORAGE_SUBROUTINE))
        parser_error(p, location,
                     has_type ? "a variable of a subroutine type must be a `subroutine uniform'"
                              : "a subroutine uniform needs a subroutine type");
}
