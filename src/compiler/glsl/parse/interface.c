/* The rules for a shader's inputs, outputs and uniforms, and for declaring a variable again. */
#include "parser.h"

enum storage storage_of(struct parser *p, const struct qualifiers *qualifiers)
{
    uint64_t bits = qualifiers->bits;
    if (bits & QUALIFIER_VARYING)
        return p->shader->stage == IR_STAGE_FRAGMENT ? STORAGE_INPUT : STORAGE_OUTPUT;
    return bits & QUALIFIER_UNIFORM                      ? STORAGE_UNIFORM
           : bits & (QUALIFIER_IN | QUALIFIER_ATTRIBUTE) ? STORAGE_INPUT
           : bits & QUALIFIER_OUT                        ? STORAGE_OUTPUT
                                                         : STORAGE_GLOBAL;
}

static bool has_integers(const struct type *type)
{
    return type_contains(type, TYPE_INT) || type_contains(type, TYPE_UINT);
}

static bool has_nested_aggregate(const struct type *type)
{
    if (type->kind == TYPE_ARRAY)
        return type->element->kind == TYPE_STRUCT;
    return type->kind == TYPE_STRUCT && (type->depth > 1 || type_contains(type, TYPE_ARRAY));
}

void check_varying_type(struct parser *p, uint32_t location, enum storage storage, uint64_t bits,
                        const struct type *type)
{
    const struct language *language = p->language;
    bool interpolated =
        storage == STORAGE_INPUT ? p->shader->stage == IR_STAGE_FRAGMENT : language->es;
    if (type_contains(type, TYPE_BOOL) || (language->es && has_nested_aggregate(type)))
        parser_error(p, location, "%s cannot pass between stages", type_name(p->job, type));
    else if (type_contains(type, TYPE_STRUCT) && !language_has(language, FEATURE_150))
        parser_require(p, location, FEATURE_150, "passing a structure between stages");
    else if (has_integers(type) && !language_has(language, FEATURE_130))
        parser_require(p, location, FEATURE_130, "passing an integer between stages");
    else if (has_integers(type) && interpolated && !(bits & QUALIFIER_FLAT))
        parser_error(p, location, "integers cannot be interpolated; add `flat'");
}

static void check_attribute(struct parser *p, uint32_t location, const struct type *type)
{
    if (!type_is_numeric(type_without_array(type)))
        parser_error(p, location, "a vertex shader's input cannot be %s", type_name(p->job, type));
    else if (type->kind == TYPE_ARRAY)
        parser_require(p, location, FEATURE_DESKTOP_150, "an array as a vertex shader's input");
    else if (has_integers(type))
        parser_require(p, location, FEATURE_130, "an integer as a vertex shader's input");
}

static void check_fragment_output(struct parser *p, uint32_t location,
                                  const struct variable *variable)
{
    const struct type *element = type_without_array(variable->type);
    if (!type_is_numeric(element) || type_is_matrix(element))
        parser_error(p, location, "a fragment shader's output cannot be %s",
                     TYPE_NAME(p, variable));
    if ((variable->qualifiers & LAYOUT_INDEX) && !(variable->qualifiers & LAYOUT_LOCATION))
        parser_error(p, location, "`index' needs `location'");
    if (variable->layout.index > 1)
        parser_error(p, location, "`index' must be 0 or 1");
}

void size_vertex_array(struct parser *p, uint32_t location, struct variable *variable)
{
    const struct type *type = variable->type;
    uint32_t count = p->shader->layout.input ? p->shader->layout.input : p->input_vertices;
    if (type->kind != TYPE_ARRAY) {
        parser_error(p, location, "a geometry shader's input must be an array of vertices");
    } else if (count && type->length && type->length != count) {
        parser_error(p, location, "`%s' has %u vertices, but the shader's input has %u",
                     variable->name, type->length, count);
    } else if (type->length) {
        p->input_vertices = type->length;
    } else if (p->shader->layout.input) {
        if (variable->usage.min_length > count)
            parser_error(p, location, "vertex %u of `%s' is used, but the input has only %u",
                         variable->usage.min_length - 1, variable->name, count);
        variable->type = make_array(p, location, type->element, count);
    }
}

static bool may_be_invariant(const struct parser *p, const struct variable *variable)
{
    if (variable->storage == STORAGE_OUTPUT)
        return p->shader->stage != IR_STAGE_FRAGMENT || language_at_least(p->language, 130, 100);
    if (variable->storage != STORAGE_INPUT || p->shader->stage == IR_STAGE_VERTEX)
        return false;
    if (p->language->es && variable->builtin && variable->type->kind == TYPE_BOOL)
        return false; /* gl_FrontFacing: GLSL ES 1.00, section 4.6.4 */
    return !language_at_least(p->language, 0, 300);
}

static void check_storage_keyword(struct parser *p, const struct qualifiers *qualifiers)
{
    uint64_t bits = qualifiers->bits;
    uint32_t location = qualifiers->location;
    enum ir_stage stage = p->shader->stage;
    if ((bits & QUALIFIER_ATTRIBUTE) && stage != IR_STAGE_VERTEX)
        parser_error(p, location, "`attribute' cannot be used in a %s shader", stage_name(stage));
    if (bits & (QUALIFIER_IN | QUALIFIER_OUT))
        parser_require(p, location, FEATURE_IN_OUT, "`in' or `out' on a global variable");
    if (bits & QUALIFIER_ATTRIBUTE)
        check_qualifiers(p, location, bits, ~LAYOUT_LOCATION, "an `attribute'");
    if (bits & QUALIFIER_VARYING)
        check_qualifiers(p, location, bits, ~QUALIFIERS_INTERPOLATION, "a `varying'");
}

static uint64_t check_uniform(struct parser *p, uint32_t location, const struct variable *variable)
{
    const struct type *type = variable->type;
    if (type_without_array(type)->kind != TYPE_SAMPLER)
        return 0;
    if (variable->layout.binding + MAX(type->size, 1) > SHADER_MAX_COMBINED_TEXTURES &&
        (variable->qualifiers & LAYOUT_BINDING))
        parser_error(p, location, "`binding' goes past the last of %d texture units",
                     SHADER_MAX_COMBINED_TEXTURES);
    return LAYOUT_BINDING;
}

void check_global(struct parser *p, uint32_t location, struct variable *variable,
                  const struct qualifiers *qualifiers)
{
    enum ir_stage stage = p->shader->stage;
    uint64_t allowed = QUALIFIERS_PRECISION | (QUALIFIERS_STORAGE & ~QUALIFIER_INOUT);
    const char *what = "a global variable";
    variable->layout.location = layout_value(qualifiers, LAYOUT_LOCATION);
    variable->layout.index = layout_value(qualifiers, LAYOUT_INDEX);
    variable->layout.binding = layout_value(qualifiers, LAYOUT_BINDING);
    check_storage_keyword(p, qualifiers);

    if (variable->storage == STORAGE_GLOBAL) {
        allowed |= QUALIFIER_CONST;
    } else if (variable->storage == STORAGE_UNIFORM) {
        what = "this uniform";
        allowed |= check_uniform(p, location, variable);
    } else if (variable->storage == STORAGE_INPUT && stage == IR_STAGE_VERTEX) {
        what = "a vertex shader's input";
        allowed |= LAYOUT_LOCATION;
        check_attribute(p, location, variable->type);
    } else if (variable->storage == STORAGE_OUTPUT && stage == IR_STAGE_FRAGMENT) {
        what = "a fragment shader's output";
        allowed |= LAYOUT_LOCATION | LAYOUT_INDEX;
        check_fragment_output(p, location, variable);
    } else {
        what = variable->storage == STORAGE_INPUT ? "this input" : "this output";
        allowed |= QUALIFIERS_INTERPOLATION | QUALIFIER_CENTROID;
        check_varying_type(p, location, variable->storage, qualifiers->bits, variable->type);
        if (variable->storage == STORAGE_INPUT && stage == IR_STAGE_GEOMETRY)
            size_vertex_array(p, location, variable);
    }
    if (may_be_invariant(p, variable))
        allowed |= QUALIFIER_INVARIANT;
    check_qualifiers(p, qualifiers->location, qualifiers->bits, allowed, what);
}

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
    if (variable->storage == STORAGE_INPUT && p->shader->stage == IR_STAGE_GEOMETRY)
        size_vertex_array(p, location, variable);
}

/* The qualifiers that declaring a built-in again may change. */
static uint64_t changeable_qualifiers(const struct parser *p, const struct variable *variable)
{
    if (!strcmp(variable->name, "gl_FragCoord"))
        return language_has(p->language, FEATURE_FRAG_COORD_CONVENTIONS) ? LAYOUTS_FRAG_COORD : 0;
    bool color = variable->builtin->flags & BUILTIN_COLOR;
    return color && language_has(p->language, FEATURE_130) ? QUALIFIERS_VARYING : 0;
}

static void requalify(struct parser *p, uint32_t location, struct variable *variable,
                      const struct qualifiers *qualifiers, uint64_t changeable)
{
    uint64_t bits = qualifiers->bits & changeable;
    if (changeable == LAYOUTS_FRAG_COORD && variable->usage.used && !variable->redeclared)
        parser_error(p, location, "`%s' must be redeclared before it is used", variable->name);
    if (changeable == LAYOUTS_FRAG_COORD && variable->redeclared &&
        bits != (variable->qualifiers & changeable))
        parser_error(p, location, "`%s' was redeclared with another layout", variable->name);
    check_qualifiers(p, location, qualifiers->bits,
                     changeable | QUALIFIERS_STORAGE | QUALIFIERS_PRECISION | QUALIFIER_INVARIANT,
                     variable->name);
    variable->qualifiers |= bits | (qualifiers->bits & QUALIFIER_INVARIANT);
    variable->redeclared = true;
}

void redeclare(struct parser *p, uint32_t location, struct variable *variable,
               const struct type *type, const struct qualifiers *qualifiers)
{
    bool sizes = type_is_unsized(variable->type) && type->kind == TYPE_ARRAY &&
                 type->element == variable->type->element;
    uint64_t changeable = variable->builtin ? changeable_qualifiers(p, variable) : 0;
    enum storage storage = p->scope == SCOPE_GLOBAL ? storage_of(p, qualifiers) : STORAGE_LOCAL;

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

/* invariant-list: name (',' name)* ';' */
void parse_invariant_list(struct parser *p)
{
    do {
        uint32_t location = p->token.location;
        struct name *name = parser_expect_name(p);
        const struct symbol *symbol = scope_find(p, name);
        if (!symbol || symbol->kind == SYMBOL_TYPE) {
            parser_error(p, location, "`%s' is not a declared variable", name->text);
            continue;
        }
        struct variable *variable = symbol->variable;
        struct field *member =
            symbol->kind == SYMBOL_MEMBER ? &variable->type->fields[symbol->index] : NULL;
        if (p->scope != SCOPE_GLOBAL)
            parser_error(p, location, "`invariant' can only be used at global scope");
        else if (!may_be_invariant(p, variable))
            parser_error(p, location, "`%s' cannot be invariant", name->text);
        else if (member ? member->usage.used : variable->usage.used)
            parser_error(p, location, "`%s' must be made invariant before it is used", name->text);
        *(member ? &member->qualifiers : &variable->qualifiers) |= QUALIFIER_INVARIANT;
    } while (parser_accept(p, ','));
    parser_expect(p, ';');
}
