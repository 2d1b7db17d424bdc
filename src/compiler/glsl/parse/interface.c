/* The rules for global variables, and for a shader's inputs and outputs above all. */
#include "parser.h"

enum storage storage_of(struct parser *p, const struct qualifiers *qualifiers)
{
    uint64_t bits = qualifiers->bits;
    if (bits & QUALIFIER_VARYING)
        return p->shader->stage == IR_STAGE_FRAGMENT ? STORAGE_INPUT : STORAGE_OUTPUT;
    if (bits & QUALIFIER_UNIFORM)
        return bits & QUALIFIER_SUBROUTINE ? STORAGE_SUBROUTINE : STORAGE_UNIFORM;
    return bits & (QUALIFIER_IN | QUALIFIER_ATTRIBUTE) ? STORAGE_INPUT
           : bits & QUALIFIER_OUT                      ? STORAGE_OUTPUT
           : bits & QUALIFIER_BUFFER                   ? STORAGE_BUFFER
           : bits & QUALIFIER_SHARED                   ? STORAGE_SHARED
                                                       : STORAGE_GLOBAL;
}

static bool has_integers(const struct type *type)
{
    return type->contains & KINDS_INTEGER;
}

static bool has_nested_aggregate(const struct type *type)
{
    if (type->kind == TYPE_ARRAY)
        return !type_is_basic(type->element);
    return type->kind == TYPE_STRUCT && (type->depth > 1 || type_contains(type, TYPE_ARRAY));
}

void check_varying_type(struct parser *p, uint32_t location, enum storage storage, uint64_t bits,
                        const struct type *type)
{
    const struct language *language = p->language;
    bool interpolated = p->shader->stage == IR_STAGE_FRAGMENT && !(bits & QUALIFIER_FLAT);
    if (type_contains(type, TYPE_BOOL))
        parser_error(p, location, "%s cannot pass between stages", type_name(p->job, type));
    else if (type_contains(type, TYPE_STRUCT) && !language_has(language, FEATURE_150))
        parser_require(p, location, FEATURE_150, "passing a structure between stages");
    else if (has_integers(type) && !language_has(language, FEATURE_130_OR_SHADER4))
        parser_require(p, location, FEATURE_130_OR_SHADER4, "passing an integer between stages");
    else if (interpolated && (type->contains & (KINDS_INTEGER | KINDS_WIDE)))
        parser_error(p, location, "%s cannot be interpolated; add `flat'",
                     has_integers(type) ? "integers" : "doubles");
    else if (has_integers(type) && language->es && !language_has(language, FEATURE_IO_BLOCKS) &&
             !(bits & QUALIFIER_FLAT))
        parser_lenient(p, location, LENIENCY_SMOOTH_INTEGER_OUTPUT);
    if ((bits & QUALIFIER_PATCH) &&
        p->shader->stage !=
            (storage == STORAGE_INPUT ? IR_STAGE_TESS_EVALUATION : IR_STAGE_TESS_CONTROL))
        parser_error(p, location,
                     "`patch' is for a control shader's outputs and an evaluation shader's inputs");
}

static uint64_t check_attribute(struct parser *p, uint32_t location,
                                const struct variable *variable)
{
    const struct type *type = variable->type;
    if (!type_is_numeric(type_without_array(type)))
        parser_error(p, location, "a vertex shader's input cannot be %s", type_name(p->job, type));
    else if (type_contains(type, TYPE_DOUBLE))
        parser_require(p, location, FEATURE_DOUBLE_ATTRIBUTES,
                       "a double as a vertex shader's input");
    else if (type->kind == TYPE_ARRAY)
        parser_require(p, location, FEATURE_DESKTOP_150, "an array as a vertex shader's input");
    else if (has_integers(type))
        parser_require(p, location, FEATURE_INTEGER_ATTRIBUTES,
                       "an integer as a vertex shader's input");
    return LAYOUT_LOCATION | LAYOUT_COMPONENT;
}

static uint64_t check_fragment_output(struct parser *p, uint32_t location,
                                      const struct variable *variable)
{
    const struct type *element = type_without_array(variable->type);
    if (!type_is_numeric(element) || type_is_matrix(element) || type_is_wide(element) ||
        (p->language->es && has_nested_aggregate(variable->type)))
        parser_error(p, location, "a fragment shader's output cannot be %s",
                     TYPE_NAME(p, variable));
    if ((variable->qualifiers & LAYOUT_INDEX) &&
        parser_require(p, location, FEATURE_OUTPUT_INDEX, "index") &&
        !(variable->qualifiers & LAYOUT_LOCATION))
        parser_error(p, location, "`index' needs `location'");
    if (variable->layout.index > 1)
        parser_error(p, location, "`index' must be 0 or 1");
    return LAYOUT_LOCATION | LAYOUT_COMPONENT | LAYOUT_INDEX;
}

static uint64_t check_varying(struct parser *p, uint32_t location, struct variable *variable)
{
    uint64_t bits = variable->qualifiers;
    uint64_t allowed =
        QUALIFIERS_INTERPOLATION | QUALIFIERS_AUXILIARY | LAYOUT_LOCATION | LAYOUT_COMPONENT;
    check_varying_type(p, location, variable->storage, bits, variable->type);
    if (is_arrayed(p, variable->storage, bits))
        size_vertex_array(p, location, variable);
    else if (p->language->es && !(bits & QUALIFIER_PATCH) && has_nested_aggregate(variable->type))
        parser_error(p, location, "%s cannot pass between stages", TYPE_NAME(p, variable));
    if (variable->storage == STORAGE_INPUT)
        return allowed;
    place_output(p, location, bits, &variable->layout, &p->output_defaults);
    if (bits & LAYOUT_XFB_OFFSET)
        check_xfb_offset(p, location, variable->layout.xfb_offset, variable->type);
    return allowed | output_layouts(p);
}

bool may_be_invariant(const struct parser *p, const struct variable *variable)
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
    unsigned stages = bits & QUALIFIER_ATTRIBUTE    ? IN_VERTEX
                      : bits & QUALIFIER_VARYING    ? IN_VERTEX | IN_GEOMETRY | IN_FRAGMENT
                      : bits & QUALIFIER_SHARED     ? IN_COMPUTE
                      : bits & QUALIFIERS_DIRECTION ? IN_ANY_STAGE & ~IN_COMPUTE
                                                    : IN_ANY_STAGE;
    if (!(stages & BIT(p->shader->stage)))
        parser_error(p, location, "`%s' cannot be used in a %s shader",
                     qualifier_name(bits & QUALIFIERS_STORAGE), stage_name(p->shader->stage));
    bool has_shader4 = language_has(p->language, FEATURE_EXT_GPU_SHADER4);
    if ((bits & QUALIFIER_IN) ||
        ((bits & QUALIFIER_OUT) && !(has_shader4 && p->shader->stage == IR_STAGE_FRAGMENT)))
        parser_require(p, location, FEATURE_IN_OUT, "`in' or `out' on a global variable");
    if ((bits & QUALIFIER_ATTRIBUTE) && p->language->version != 100)
        check_qualifiers(p, location, bits, ~LAYOUT_LOCATION, "an `attribute'");
    if ((bits & QUALIFIER_VARYING) && !has_shader4)
        check_qualifiers(p, location, bits, ~(QUALIFIERS_INTERPOLATION | QUALIFIER_SAMPLE),
                         "a `varying'");
    if (bits & QUALIFIER_BUFFER)
        parser_error(p, location, "a `buffer' variable must be in a block");
}

/* Returns the qualifiers that it may have. */
static uint64_t check_input_or_output(struct parser *p, uint32_t location,
                                      struct variable *variable, const char **what)
{
    bool input = variable->storage == STORAGE_INPUT;
    bool at_end = p->shader->stage == (input ? IR_STAGE_VERTEX : IR_STAGE_FRAGMENT);
    if ((variable->qualifiers & LAYOUT_LOCATION) &&
        !language_has(p->language, FEATURE_VARYING_LOCATION))
        parser_require(p, location, at_end ? FEATURE_EXPLICIT_LOCATION : FEATURE_VARYING_LOCATION,
                       "a location here");
    check_component(p, location, variable->qualifiers, variable->layout.component, variable->type);
    if (!at_end) {
        *what = input ? "this input" : "this output";
        return check_varying(p, location, variable);
    }
    *what = input ? "a vertex shader's input" : "a fragment shader's output";
    return (input ? check_attribute : check_fragment_output)(p, location, variable);
}

void check_global(struct parser *p, uint32_t location, struct variable *variable,
                  const struct qualifiers *qualifiers)
{
    uint64_t allowed =
        QUALIFIERS_PRECISION | QUALIFIER_PRECISE | (QUALIFIERS_STORAGE & ~QUALIFIER_INOUT);
    const char *what = "a global variable";
    variable->layout = qualifiers->layout;
    check_storage_keyword(p, qualifiers);

    if (variable->storage == STORAGE_GLOBAL) {
        allowed |= QUALIFIER_CONST;
    } else if (variable->storage == STORAGE_UNIFORM) {
        what = "this uniform";
        allowed |= check_uniform(p, location, variable);
    } else if (variable->storage == STORAGE_SUBROUTINE) {
        what = "a subroutine uniform";
        allowed |= QUALIFIER_SUBROUTINE | check_uniform(p, location, variable);
    } else if (variable->storage == STORAGE_INPUT || variable->storage == STORAGE_OUTPUT) {
        allowed |= check_input_or_output(p, location, variable, &what);
    }
    if (may_be_invariant(p, variable))
        allowed |= QUALIFIER_INVARIANT;
    check_qualifiers(p, qualifiers->location, qualifiers->bits, allowed, what);
}
