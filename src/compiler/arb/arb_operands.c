/* The operands of instructions: registers, swizzles and write masks. */
#include "arb_private.h"

struct arb_symbol *arb_parse_symbol(struct assembler *a)
{
    if (a->token.kind != TOKEN_WORD)
        arb_fail_expected(a, "a name");
    struct arb_symbol *symbol = map_get(&a->symbols, a->token.text, a->token.length);
    if (!symbol)
        arb_fail(a, "'%.*s' is not declared", (int)MIN(a->token.length, 64), a->token.text);
    arb_advance(a);
    return symbol;
}

/* Reads a word of one to four component letters, all from one set, and returns their count.
 * `*set` is the letters that the operand has used so far, or NULL. */
static unsigned parse_components(struct assembler *a, const char **set, unsigned components[4])
{
    const struct arb_token *token = &a->token;
    bool valid = token->kind == TOKEN_WORD && token->length <= 4;
    if (valid && !*set)
        *set = !a->is_vertex && strchr("rgba", token->text[0]) ? "rgba" : "xyzw";
    for (size_t i = 0; valid && i < token->length; i++) {
        const char *letter = strchr(*set, token->text[i]);
        valid = letter != NULL;
        components[i] = valid ? letter - *set : 0;
    }
    if (!valid)
        arb_fail_expected(a, "component letters of one set");
    unsigned count = token->length;
    arb_advance(a);
    return count;
}

static unsigned parse_write_mask(struct assembler *a)
{
    if (!arb_accept(a, "."))
        return 15;
    unsigned components[4], mask = 0,
                            count = parse_components(a, &(const char *){NULL}, components);
    for (unsigned i = 0; i < count; i++) {
        if (mask >= BIT(components[i]))
            arb_fail(a, "a write mask must name its components once and in order");
        mask |= BIT(components[i]);
    }
    return mask;
}

/* name "." "x" */
static struct arb_symbol *parse_address(struct assembler *a)
{
    struct arb_symbol *symbol = arb_parse_symbol(a);
    if (symbol && symbol->kind != SYMBOL_ADDRESS)
        arb_fail(a, "an address register is needed");
    arb_expect_member(a, "x");
    return a->failed ? NULL : symbol;
}

struct arb_destination arb_parse_destination(struct assembler *a, bool address)
{
    struct arb_symbol *symbol = NULL;
    struct arb_vector *vector = NULL;
    if (address) {
        symbol = parse_address(a);
        return (struct arb_destination){symbol ? &symbol->value : NULL, 1};
    }
    if (arb_accept(a, "result"))
        vector = &a->outputs[arb_parse_result(a)];
    else
        symbol = arb_parse_symbol(a);
    if (symbol && symbol->kind == SYMBOL_OUTPUT) {
        vector = &a->outputs[symbol->first];
    } else if (symbol && symbol->kind == SYMBOL_TEMPORARY) {
        vector = &symbol->value;
        a->temporaries[0] = symbol;
    } else if (symbol) {
        arb_fail(a, "only temporaries and results can be written");
    }
    return (struct arb_destination){vector, parse_write_mask(a)};
}

/* integer | address (("+" | "-") integer)? */
static struct arb_vector parse_subscript(struct assembler *a, struct arb_symbol *array)
{
    if (a->token.kind != TOKEN_WORD)
        return arb_load_parameter(a, array->first + arb_integer(a, array->count));
    const struct arb_symbol *address = parse_address(a);
    /* The grammar stops at 63, but drivers take any offset within an array, and programs use it. */
    int sign = arb_accept_one_of(a, "+ -");
    uint32_t offset = sign < 0 ? 0 : arb_integer(a, ARB_MAX_PARAMETERS + sign);
    if (a->failed)
        return arb_splat(ir_float(a->b, 0));
    return arb_load_relative(
        a, array, ir_iadd(a->b, address->value.c[0], ir_int(a->b, sign ? -offset : offset)));
}

static struct arb_vector parse_register(struct assembler *a)
{
    struct arb_vector value = arb_splat(ir_float(a->b, 0));
    if (arb_accept(a, arb_attrib_keyword(a)))
        return arb_parse_attrib(a);
    if (arb_at_parameter(a)) {
        arb_parse_parameter(a, false);
        return arb_load_parameter(a, a->parameters.count - 1);
    }
    struct arb_symbol *symbol = arb_parse_symbol(a);
    if (!symbol)
        return value;
    if (symbol->kind == SYMBOL_PARAMETER) {
        value = arb_load_parameter(a, symbol->first);
    } else if (symbol->kind == SYMBOL_ARRAY) {
        arb_expect(a, "[");
        value = parse_subscript(a, symbol);
        arb_expect(a, "]");
    } else if (symbol->kind == SYMBOL_ATTRIB || symbol->kind == SYMBOL_TEMPORARY) {
        value = symbol->value;
        a->temporaries[a->operand] = symbol->kind == SYMBOL_TEMPORARY ? symbol : NULL;
    } else {
        arb_fail(a, "results and address registers cannot be read");
    }
    return value;
}

struct arb_vector arb_parse_source(struct assembler *a, bool scalar)
{
    bool negate = arb_sign(a);
    struct arb_vector value = parse_register(a), result;
    unsigned components[4] = {0, 1, 2, 3}, count = 4;
    if (arb_accept(a, "."))
        count = parse_components(a, &(const char *){NULL}, components);
    if (count != 1 && (scalar || count != 4))
        arb_fail(a, scalar ? "the operand must select one component"
                           : "a swizzle must have one or four components");
    for (unsigned i = 0; i < 4; i++) {
        ir_value selected = value.c[components[count == 1 ? 0 : i]];
        result.c[i] = negate ? ir_fneg(a->b, selected) : selected;
    }
    return result;
}

struct arb_vector arb_parse_extended_source(struct assembler *a)
{
    struct arb_vector value = parse_register(a), result;
    const char *set = NULL;
    for (unsigned i = 0; i < 4; i++) {
        arb_expect(a, ",");
        bool negate = arb_sign(a);
        int constant = arb_accept_one_of(a, "0 1");
        unsigned components[4] = {0};
        if (constant < 0 && parse_components(a, &set, components) != 1)
            arb_fail(a, "each selector must be 0, 1 or one component");
        ir_value selected = constant < 0 ? value.c[components[0]] : ir_float(a->b, (float)constant);
        result.c[i] = negate ? ir_fneg(a->b, selected) : selected;
    }
    return result;
}
