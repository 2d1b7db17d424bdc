/* Qualifiers: their order, and precisions. */
#include "parser.h"

/* Before 4.20 the groups come in this order. A declaration has one qualifier of each at most. */
static const uint64_t groups[] = {
    QUALIFIER_INVARIANT, QUALIFIERS_INTERPOLATION, QUALIFIER_LAYOUT,     QUALIFIERS_AUXILIARY,
    QUALIFIER_CONST,     QUALIFIERS_STORAGE,       QUALIFIERS_PRECISION,
};

static void check_order(struct parser *p, uint64_t before, uint64_t bit)
{
    bool any_order = language_has(p->language, FEATURE_420PACK_OR_ES_310);
    uint64_t same = 0, later = 0;
    for (size_t i = 0; i < ARRAY_SIZE(groups); i++) {
        if (same)
            later |= groups[i];
        else if (groups[i] & bit)
            same = groups[i];
    }
    /* The grammars of different versions put the layout on either side of these. */
    if (bit & (QUALIFIER_INVARIANT | QUALIFIERS_INTERPOLATION))
        later &= ~(QUALIFIER_LAYOUT |
                   (language_has(p->language, FEATURE_EXT_GPU_SHADER4) ? QUALIFIER_CENTROID : 0));
    /* These are in no group, and may stand anywhere. */
    if (bit & (QUALIFIER_PRECISE | QUALIFIER_SUBROUTINE | QUALIFIERS_MEMORY)) {
        same = bit & ~QUALIFIERS_MEMORY;
        later = 0;
    }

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
        /* EXT_gpu_shader4 calls a fragment shader's outputs `varying out'. */
        if (bit == QUALIFIER_OUT && p->shader->stage == IR_STAGE_FRAGMENT &&
            language_has(p->language, FEATURE_EXT_GPU_SHADER4))
            qualifiers.bits &= ~QUALIFIER_VARYING;
        check_order(p, qualifiers.bits, bit);
        qualifiers.bits |= bit;
        parser_advance(p);
        if (bit == QUALIFIER_LAYOUT)
            parse_layout(p, &qualifiers);
        else if (bit == QUALIFIER_SUBROUTINE && p->token.kind == '(')
            parse_subroutine_types(p, &qualifiers);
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
    parser_error(p, location, "`%s' cannot be used on %s", name ? name : layout_name(wrong), where);
    return false;
}

uint32_t resolve_precision(struct parser *p, uint32_t location, uint64_t bits,
                           const struct type *type)
{
    uint32_t precision = bits & QUALIFIERS_PRECISION;
    int precision_class = type_precision_class(type);
    if (precision && type->kind == TYPE_VOID)
        parser_lenient(p, location, LENIENCY_VOID_PRECISION);
    else if (precision && type_is_opaque(type_without_array(type)))
        parser_require(p, location, FEATURE_OPAQUE_PRECISION, "a sampler's precision");
    else if (precision_class < 0 && precision && type->kind != TYPE_ERROR)
        parser_error(p, location, "%s cannot have a precision", type_name(p->job, type));
    if (type_without_array(type)->kind == TYPE_COUNTER && (precision & ~QUALIFIER_HIGHP) &&
        p->language->es)
        parser_error(p, location, "an atomic counter can only be highp");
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
    uint64_t precision = p->token.kind == TOKEN_QUALIFIER ? p->token.name->qualifier : 0;
    if (!(precision & QUALIFIERS_PRECISION))
        syntax_error(p, "`lowp', `mediump' or `highp'");
    parser_advance(p);
    uint32_t location = p->token.location;
    const struct type *type = parse_type(p);
    if (type == SCALAR_TYPE(TYPE_FLOAT) || type == SCALAR_TYPE(TYPE_INT) ||
        (type_is_opaque(type) && type->kind != TYPE_SUBROUTINE)) {
        resolve_precision(p, location, precision, type);
        scope_set_precision(p, type_precision_class(type), precision);
    } else if (type->kind != TYPE_ERROR) {
        parser_error(p, location, "only float, int and opaque types have a default precision");
    }
    parser_expect(p, ';');
}
