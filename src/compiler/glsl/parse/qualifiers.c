/* Qualifiers: their order, layouts, default layouts and precisions. */
#include "parser.h"

#include <strings.h>

static const struct layout_word {
    char text[24];
    uint8_t feature, primitive;
    uint64_t sets, replaces;
} layout_words[] = {
    {"location", FEATURE_EXPLICIT_LOCATION, 0, LAYOUT_LOCATION},
    {"index", FEATURE_OUTPUT_INDEX, 0, LAYOUT_INDEX},
    {"binding", FEATURE_420PACK, 0, LAYOUT_BINDING},
    {"max_vertices", FEATURE_DESKTOP_150, 0, LAYOUT_MAX_VERTICES},
    {"origin_upper_left", FEATURE_FRAG_COORD_CONVENTIONS, 0, LAYOUT_ORIGIN_UPPER_LEFT},
    {"pixel_center_integer", FEATURE_FRAG_COORD_CONVENTIONS, 0, LAYOUT_PIXEL_CENTER_INTEGER},
    {"shared", FEATURE_UNIFORM_BLOCKS, 0, LAYOUT_SHARED, LAYOUTS_PACKING},
    {"packed", FEATURE_UNIFORM_BLOCKS, 0, LAYOUT_PACKED, LAYOUTS_PACKING},
    {"std140", FEATURE_UNIFORM_BLOCKS, 0, LAYOUT_STD140, LAYOUTS_PACKING},
    {"row_major", FEATURE_UNIFORM_BLOCKS, 0, LAYOUT_ROW_MAJOR, LAYOUTS_MATRIX},
    {"column_major", FEATURE_UNIFORM_BLOCKS, 0, LAYOUT_COLUMN_MAJOR, LAYOUTS_MATRIX},
    {"points", FEATURE_DESKTOP_150, IR_PRIMITIVE_POINTS, LAYOUT_INPUT},
    {"lines", FEATURE_DESKTOP_150, IR_PRIMITIVE_LINES, LAYOUT_INPUT},
    {"lines_adjacency", FEATURE_DESKTOP_150, IR_PRIMITIVE_LINES_ADJACENCY, LAYOUT_INPUT},
    {"triangles", FEATURE_DESKTOP_150, IR_PRIMITIVE_TRIANGLES, LAYOUT_INPUT},
    {"triangles_adjacency", FEATURE_DESKTOP_150, IR_PRIMITIVE_TRIANGLES_ADJACENCY, LAYOUT_INPUT},
    {"line_strip", FEATURE_DESKTOP_150, IR_PRIMITIVE_LINES, LAYOUT_OUTPUT},
    {"triangle_strip", FEATURE_DESKTOP_150, IR_PRIMITIVE_TRIANGLES, LAYOUT_OUTPUT},
};

static const struct layout_word *find_layout_word(const struct parser *p, const char *text)
{
    for (size_t i = 0; i < ARRAY_SIZE(layout_words); i++) {
        if (!(p->language->es ? strcmp : strcasecmp)(layout_words[i].text, text))
            return &layout_words[i];
    }
    return NULL;
}

static uint32_t parse_layout_value(struct parser *p)
{
    bool literal = p->token.kind == TOKEN_NUMBER &&
                   (parser_peek(p)->kind == ',' || parser_peek(p)->kind == ')');
    struct expr *value = parse_conditional(p);
    if (expr_failed(value))
        return 0;
    if (literal && type_is_integer(value->type) && value->bits[0] <= INT32_MAX)
        return value->bits[0];
    parser_error(p, value->location, "a layout's value must be an integer literal, at least 0");
    return 0;
}

/* layout-id: name ('=' integer)? */
static void parse_layout_id(struct parser *p, struct qualifiers *qualifiers)
{
    uint32_t location = p->token.location;
    const char *text = parser_expect_name(p)->text;
    const struct layout_word *word = find_layout_word(p, text);
    bool has_value = parser_accept(p, '=');
    uint32_t value = has_value ? parse_layout_value(p) : 0;
    if (!word) {
        parser_error(p, location, "unknown layout qualifier `%s'", text);
        return;
    }
    parser_require(p, location, word->feature, word->text);
    if (has_value != (word - layout_words < 4))
        parser_error(p, location, "`%s' %s", text, has_value ? "takes no value" : "needs a value");
    else if (has_value)
        qualifiers->values[__builtin_ctzll(word->sets)] = value;
    bool may_repeat =
        word->primitive == qualifiers->primitive && language_has(p->language, FEATURE_420PACK);
    if (word->primitive && qualifiers->primitive && !may_repeat)
        parser_error(p, location, "a layout can name only one primitive");
    if (word->primitive)
        qualifiers->primitive = word->primitive;
    qualifiers->bits = (qualifiers->bits & ~word->replaces) | word->sets;
}

/* layout: 'layout' '(' layout-id (',' layout-id)* ')' */
static void parse_layout(struct parser *p, struct qualifiers *qualifiers)
{
    parser_expect(p, '(');
    do
        parse_layout_id(p, qualifiers);
    while (parser_accept(p, ','));
    parser_expect(p, ')');
}

/* Before 4.20 the groups come in this order. A shader has one qualifier of each at most. */
static const uint64_t groups[] = {
    QUALIFIER_INVARIANT, QUALIFIERS_INTERPOLATION, QUALIFIER_LAYOUT,     QUALIFIER_CENTROID,
    QUALIFIER_CONST,     QUALIFIERS_STORAGE,       QUALIFIERS_PRECISION,
};

static void check_order(struct parser *p, uint64_t before, uint64_t bit)
{
    bool any_order = language_has(p->language, FEATURE_420PACK);
    uint64_t same = 0, later = 0;
    for (size_t i = 0; i < ARRAY_SIZE(groups); i++) {
        if (same)
            later |= groups[i];
        else if (groups[i] & bit)
            same = groups[i];
    }
    /* The grammars of different versions put the layout on either side of these. */
    if (bit & (QUALIFIER_INVARIANT | QUALIFIERS_INTERPOLATION))
        later &= ~QUALIFIER_LAYOUT;

    if ((before & same) && !(bit == QUALIFIER_LAYOUT && any_order))
        parser_error(p, p->token.location, "`%s' cannot be used after `%s'", qualifier_name(bit),
                     qualifier_name(before & same));
    else if ((before & later) && !any_order)
        parser_error(p, p->token.location, "`%s' must come before `%s'", qualifier_name(bit),
                     qualifier_name(before & later));
}

struct qualifiers parse_qualifiers(struct parser *p)
{
    struct qualifiers qualifiers = {.location = p->token.location};
    while (p->token.kind == TOKEN_QUALIFIER) {
        uint64_t bit = p->token.name->qualifier;
        check_order(p, qualifiers.bits, bit);
        qualifiers.bits |= bit;
        parser_advance(p);
        if (bit == QUALIFIER_LAYOUT)
            parse_layout(p, &qualifiers);
    }
    return qualifiers;
}

bool check_qualifiers(struct parser *p, uint32_t location, uint64_t bits, uint64_t allowed,
                      const char *where)
{
    uint64_t wrong = bits & ~allowed & ~QUALIFIER_LAYOUT;
    if (!wrong)
        return true;
    const char *name = qualifier_name(wrong);
    for (size_t i = 0; i < ARRAY_SIZE(layout_words) && !name; i++) {
        if (layout_words[i].sets & wrong)
            name = layout_words[i].primitive ? "layout" : layout_words[i].text;
    }
    parser_error(p, location, "`%s' cannot be used on %s", name, where);
    return false;
}

uint32_t resolve_precision(struct parser *p, uint32_t location, uint64_t bits,
                           const struct type *type)
{
    uint32_t precision = bits & QUALIFIERS_PRECISION;
    int precision_class = type_precision_class(type);
    if (precision_class < 0 && precision && type->kind != TYPE_ERROR)
        parser_error(p, location, "%s cannot have a precision", type_name(p->job, type));
    if (precision_class < 0 || !p->language->es)
        return 0;
    if (!precision)
        precision = p->default_precision[precision_class];
    if (!precision) {
        const char *name = precision_class ? type_without_array(type)->name : "float";
        parser_error(p, location, "%s has no default precision; add `precision mediump %s;'", name,
                     name);
        p->default_precision[precision_class] = QUALIFIER_MEDIUMP;
    }
    return precision;
}

/* precision-statement: 'precision' precision-qualifier type ';' */
void parse_precision_statement(struct parser *p)
{
    parser_advance(p);
    uint32_t precision = p->token.kind == TOKEN_QUALIFIER ? p->token.name->qualifier : 0;
    if (!(precision & QUALIFIERS_PRECISION))
        syntax_error(p, "`lowp', `mediump' or `highp'");
    parser_advance(p);
    uint32_t location = p->token.location;
    const struct type *type = parse_type(p);
    if (type == SCALAR_TYPE(TYPE_FLOAT) || type == SCALAR_TYPE(TYPE_INT) ||
        type->kind == TYPE_SAMPLER)
        scope_set_precision(p, type_precision_class(type), precision);
    else if (type->kind != TYPE_ERROR)
        parser_error(p, location, "only float, int and samplers have a default precision");
    parser_expect(p, ';');
}

static void set_primitive(struct parser *p, const struct qualifiers *qualifiers,
                          uint32_t *primitive)
{
    if (*primitive && *primitive != qualifiers->primitive)
        parser_error(p, qualifiers->location, "an earlier layout names another primitive");
    *primitive = qualifiers->primitive;
}

static void apply_input_layout(struct parser *p, const struct qualifiers *qualifiers)
{
    if (!check_qualifiers(p, qualifiers->location, qualifiers->bits, QUALIFIER_IN | LAYOUT_INPUT,
                          "a geometry shader's input layout") ||
        !qualifiers->primitive)
        return;
    set_primitive(p, qualifiers, &p->shader->layout.input);
    p->shader->layouts |= LAYOUT_INPUT;
    for (struct variable *input = p->shader->globals; input; input = input->next_global) {
        if (input->storage == STORAGE_INPUT && input->type->kind == TYPE_ARRAY)
            size_vertex_array(p, qualifiers->location, input);
    }
}

static void apply_output_layout(struct parser *p, const struct qualifiers *qualifiers)
{
    struct glsl_shader *shader = p->shader;
    uint64_t allowed = QUALIFIER_OUT | LAYOUT_OUTPUT | LAYOUT_MAX_VERTICES;
    if (qualifiers->primitive == IR_PRIMITIVE_POINTS)
        allowed |= LAYOUT_INPUT;
    check_qualifiers(p, qualifiers->location, qualifiers->bits, allowed,
                     "a geometry shader's output, unless it names points or a strip");
    if (qualifiers->primitive) {
        set_primitive(p, qualifiers, &shader->layout.output);
        shader->layouts |= LAYOUT_OUTPUT;
    }
    if (!(qualifiers->bits & LAYOUT_MAX_VERTICES))
        return;
    uint32_t count = layout_value(qualifiers, LAYOUT_MAX_VERTICES);
    if (count > SHADER_MAX_GEOMETRY_OUTPUT_VERTICES)
        parser_error(p, qualifiers->location, "max_vertices is %u; the limit is %d", count,
                     SHADER_MAX_GEOMETRY_OUTPUT_VERTICES);
    else if ((shader->layouts & LAYOUT_MAX_VERTICES) && shader->layout.max_vertices != count)
        parser_error(p, qualifiers->location, "an earlier layout gives another max_vertices");
    shader->layouts |= LAYOUT_MAX_VERTICES;
    shader->layout.max_vertices = count;
}

void apply_default_layout(struct parser *p, const struct qualifiers *qualifiers)
{
    uint64_t bits = qualifiers->bits;
    bool geometry = p->shader->stage == IR_STAGE_GEOMETRY;
    if (p->scope != SCOPE_GLOBAL || !(bits & QUALIFIER_LAYOUT)) {
        parser_error(p, qualifiers->location, "these qualifiers declare nothing");
    } else if (bits & QUALIFIER_UNIFORM) {
        check_qualifiers(p, qualifiers->location, bits,
                         QUALIFIER_UNIFORM | LAYOUTS_PACKING | LAYOUTS_MATRIX,
                         "the default layout of uniform blocks");
        if (bits & LAYOUTS_PACKING)
            p->block_defaults &= ~LAYOUTS_PACKING;
        if (bits & LAYOUTS_MATRIX)
            p->block_defaults &= ~LAYOUTS_MATRIX;
        p->block_defaults |= bits & (LAYOUTS_PACKING | LAYOUTS_MATRIX);
    } else if (geometry && (bits & QUALIFIER_IN)) {
        apply_input_layout(p, qualifiers);
    } else if (geometry && (bits & QUALIFIER_OUT)) {
        apply_output_layout(p, qualifiers);
    } else {
        parser_error(p, qualifiers->location, "this layout has no meaning in a %s shader",
                     stage_name(p->shader->stage));
    }
}
