/* Declaring a variable again: to give an array its size, or to qualify a built-in or gl_PerVertex.
 */
#include "parser.h"

static void give_size(struct parser *p, uint32_t location, struct variable *variable,
                      const struct type *type)
{
    if (type->length && type->length < variable->usage.min_length)
        parser_error(p, location, "element %u of `%s' has been used, so its size cannot be %u",
                     variable->usage.min_length - 1, variable->name, type->length);
    else if (variable->builtin && type->length > variable->builtin->length)
        parser_error(p, location, "the size of `%s' is at most %u", variable->name,
                     variable->builtin->length);
    variable->type = type;
    if (variable->arrayed)
        size_vertex_array(p, location, variable);
}

/* The qualifiers that declaring a built-in again may change; 0 if it cannot be declared again. */
static uint64_t changeable_qualifiers(const struct parser *p, const struct variable *variable)
{
    const struct language *language = p->language;
    if (!strcmp(variable->name, "gl_FragCoord"))
        return language_has(language, FEATURE_FRAG_COORD_CONVENTIONS) ? LAYOUTS_FRAG_COORD : 0;
    if (!strcmp(variable->name, "gl_FragDepth"))
        return language_has(language, FEATURE_CONSERVATIVE_DEPTH) ? LAYOUT_DEPTH : 0;
    if (variable->builtin->flags & BUILTIN_COLOR)
        return language_has(language, FEATURE_130_OR_SHADER4) ? QUALIFIERS_VARYING : 0;
    /* Separable programs declare what they pass on, and older versions have no blocks for that. */
    bool separable = builtin_per_vertex_bit(variable->builtin) &&
                     language_has(language, FEATURE_VARYING_LOCATION) &&
                     !language_has(language, FEATURE_IO_BLOCKS);
    return separable ? QUALIFIER_INVARIANT : 0;
}

static void requalify(struct parser *p, uint32_t location, struct variable *variable,
                      const struct qualifiers *qualifiers, uint64_t changeable)
{
    uint64_t bits = qualifiers->bits & changeable,
             anywhere = QUALIFIER_INVARIANT | QUALIFIER_PRECISE;
    bool has_layout = changeable & (LAYOUTS_FRAG_COORD | LAYOUT_DEPTH);
    if (has_layout && variable->usage.used && !variable->redeclared)
        parser_error(p, location, "`%s' must be redeclared before it is used", variable->name);
    if (has_layout && variable->redeclared &&
        (bits != (variable->qualifiers & changeable) ||
         variable->layout.depth != qualifiers->layout.depth))
        parser_error(p, location, "`%s' was redeclared with another layout", variable->name);
    check_qualifiers(p, location, qualifiers->bits,
                     changeable | anywhere | QUALIFIERS_STORAGE | QUALIFIERS_PRECISION,
                     variable->name);
    variable->qualifiers |= bits | (qualifiers->bits & anywhere);
    variable->layout.depth = qualifiers->layout.depth;
    variable->redeclared = true;
}

void redeclare(struct parser *p, uint32_t location, struct variable *variable,
               const struct type *type, const struct qualifiers *qualifiers)
{
    bool sizes = type_is_unsized(variable->type) && type->kind == TYPE_ARRAY &&
                 type_equal(type->element, variable->type->element);
    uint64_t changeable = variable->builtin ? changeable_qualifiers(p, variable) : 0;
    enum storage storage = p->scope == SCOPE_GLOBAL ? storage_of(p, qualifiers) : STORAGE_LOCAL;

    if (variable->builtin && p->shader->per_vertex_outputs &&
        builtin_per_vertex_bit(variable->builtin))
        parser_error(p, location, "gl_PerVertex has been redeclared already");
    if (!sizes && !changeable)
        parser_error(p, location, "`%s' is already declared", variable->name);
    else if (storage != variable->storage || (!sizes && !type_equal(type, variable->type)))
        parser_error(p, location, "`%s' is redeclared with another type or storage",
                     variable->name);
    else if (sizes)
        give_size(p, location, variable, type);
    if (variable->builtin && (sizes || changeable))
        requalify(p, location, variable, qualifiers, sizes ? QUALIFIERS_VARYING : changeable);
}

static void add_qualifiers(struct parser *p, uint32_t location, const struct symbol *symbol,
                           uint64_t bits)
{
    struct variable *variable = symbol->variable;
    struct field *member =
        symbol->kind == SYMBOL_MEMBER ? &variable->type->fields[symbol->index] : NULL;
    const char *name = symbol->name->text;
    bool invariant = bits & QUALIFIER_INVARIANT;
    if (invariant ? p->scope != SCOPE_GLOBAL : p->scope != MAX(symbol->scope, SCOPE_GLOBAL))
        parser_error(p, location, "`%s' can only be used %s", qualifier_name(bits),
                     invariant ? "at global scope" : "in the scope of its variable");
    else if (invariant && !may_be_invariant(p, variable) && !strcmp(name, "gl_FragCoord"))
        parser_lenient(p, location, LENIENCY_INVARIANT_FRAGMENTS);
    else if (invariant && !may_be_invariant(p, variable))
        parser_error(p, location, "`%s' cannot be invariant", name);
    else if (member ? member->usage.used : variable->usage.used)
        parser_error(p, location, "`%s' must be made %s before it is used", name,
                     qualifier_name(bits));
    *(member ? &member->qualifiers : &variable->qualifiers) |= bits;
}

/* name-list: name (',' name)* ';' */
void parse_qualified_names(struct parser *p, uint64_t bits)
{
    do {
        uint32_t location = p->token.location;
        struct name *name = parser_expect_name(p);
        const struct symbol *symbol = scope_find(p, name);
        if (symbol && symbol->kind != SYMBOL_TYPE)
            add_qualifiers(p, location, symbol, bits);
        else
            parser_error(p, location, "`%s' is not a declared variable", name->text);
    } while (parser_accept(p, ','));
    parser_expect(p, ';');
}

/* Besides its own members, it takes the outputs that extensions give to a vertex shader. */
static bool may_be_per_vertex(const struct parser *p, const struct builtin_variable *row,
                              enum storage storage)
{
    if (builtin_per_vertex_bit(row))
        return language_has(p->language, row->feature);
    return storage == STORAGE_OUTPUT && row->storage == storage &&
           builtin_variable_available(row, p->language, p->shader->stage) &&
           (row->stages & IN_VERTEX);
}

/* Returns the members' bits. */
static uint32_t match_per_vertex_members(struct parser *p, uint32_t location,
                                         const struct variable *block)
{
    const struct type *type = type_without_array(block->type);
    uint32_t members = 0;
    for (struct field *field = type->fields; field < type->fields + type->length; field++) {
        const struct builtin_variable *row =
            strncmp(field->name, "gl_", 3)
                ? NULL
                : builtin_find_variable(p->language, IR_STAGE_VERTEX, field->name);
        const struct type *element =
            field->type->kind == TYPE_ARRAY ? field->type->element : field->type;
        if (!row || !may_be_per_vertex(p, row, block->storage)) {
            parser_error(p, location, "`%s' is not a member of gl_PerVertex", field->name);
        } else if (element != row->type || (element != field->type) != (row->length > 0) ||
                   field->type->length > row->length) {
            parser_error(p, location, "`%s' cannot be %s", field->name, TYPE_NAME(p, field));
        } else if (field->qualifiers & LAYOUT_LOCATION) {
            parser_error(p, location, "`%s' cannot have a location", field->name);
        } else {
            field->builtin = row;
            members |= builtin_per_vertex_bit(row);
        }
    }
    return members;
}

static void redeclare_vertex_array(struct parser *p, uint32_t location,
                                   const struct variable *block)
{
    const char *name = block->storage == STORAGE_INPUT ? "gl_in" : "gl_out";
    const struct symbol *symbol = scope_find_text(p, name);
    if (!symbol || !block->name || strcmp(block->name, name) != 0 || !block->arrayed ||
        block->type->element->kind != TYPE_BLOCK) {
        parser_error(p, location, "gl_PerVertex must be named %s[] here", name);
        return;
    }
    struct variable *variable = symbol->variable;
    if (variable->usage.used || variable->redeclared)
        parser_error(p, location, "%s can only be redeclared once, before it is used", name);
    variable->type = block->type;
    variable->redeclared = true;
}

static void redeclare_outputs(struct parser *p, uint32_t location, const struct variable *block)
{
    if (block->name) {
        parser_error(p, location, "gl_PerVertex as an output cannot have an instance name");
        return;
    }
    bool too_late = p->shader->per_vertex_outputs;
    for (const struct variable *global = p->shader->globals; global; global = global->next_global) {
        too_late |= global->builtin && builtin_per_vertex_bit(global->builtin) &&
                    (global->usage.used || global->redeclared);
    }
    if (too_late)
        parser_error(p, location,
                     "gl_PerVertex can only be redeclared once, before its members are used");
    for (uint32_t i = 0; i < block->type->length; i++) {
        const struct field *field = &block->type->fields[i];
        const struct symbol *symbol = field->builtin ? scope_find_text(p, field->name) : NULL;
        if (symbol) {
            symbol->variable->type = field->type;
            symbol->variable->qualifiers |= field->qualifiers;
            symbol->variable->layout = field->layout;
        }
    }
}

void redeclare_per_vertex(struct parser *p, uint32_t location, const struct variable *block)
{
    bool input = block->storage == STORAGE_INPUT;
    uint32_t members = match_per_vertex_members(p, location, block);
    if (input || p->shader->stage == IR_STAGE_TESS_CONTROL)
        redeclare_vertex_array(p, location, block);
    else
        redeclare_outputs(p, location, block);
    *(input ? &p->shader->per_vertex_inputs : &p->shader->per_vertex_outputs) = members;
}
