/* Type specifiers: names of types, arrays, and the members of structures and blocks. */
#include "parser.h"

typedef LIST_OF(struct field) field_list;

static const struct type *named_type(struct parser *p, const struct token *token)
{
    if (token->kind == TOKEN_TYPE)
        return token->name->type;
    const struct symbol *symbol =
        token->kind == TOKEN_IDENTIFIER ? scope_find(p, token->name) : NULL;
    return symbol && symbol->kind == SYMBOL_TYPE ? symbol->type : NULL;
}

bool starts_type(struct parser *p, const struct token *token)
{
    return token->kind == TOKEN_STRUCT || named_type(p, token);
}

static const struct type *too_large(struct parser *p, uint32_t location, uint32_t limit)
{
    parser_error(p, location, "this type has more than the limit of %u components", limit);
    return &type_error;
}

const struct type *limit_size(struct parser *p, uint32_t location, const struct type *type)
{
    return type->size > LIMIT_TYPE_COMPONENTS ? too_large(p, location, LIMIT_TYPE_COMPONENTS)
                                              : type;
}

static void limit_depth(struct parser *p, uint32_t location, const struct type *type)
{
    if (type->depth > LIMIT_STRUCT_NESTING)
        source_fatal(&p->source, location,
                     "structures and arrays are nested deeper than the limit of %d",
                     LIMIT_STRUCT_NESTING);
}

const struct type *make_array(struct parser *p, uint32_t location, const struct type *element,
                              uint32_t length)
{
    if (element->kind == TYPE_VOID)
        parser_error(p, location, "an array cannot hold void");
    if (element->kind == TYPE_VOID || element->kind == TYPE_ERROR ||
        (element->kind == TYPE_ARRAY &&
         !parser_require(p, location, FEATURE_ARRAYS_OF_ARRAYS, "an array of arrays")))
        return &type_error;
    if ((uint64_t)MAX(element->words, type_element_count(element)) * length > LIMIT_TYPE_WORDS)
        return too_large(p, location, LIMIT_TYPE_WORDS);
    const struct type *array = type_array(p->job, element, length);
    limit_depth(p, location, array);
    return array;
}

const struct type *require_inner_sizes(struct parser *p, uint32_t location, const struct type *type)
{
    if (type->kind != TYPE_ARRAY || type_element_count(type->element))
        return type;
    parser_error(p, location, "only the first dimension of an array can lack a size");
    return &type_error;
}

const struct type *complete_type(const struct type *type, const struct type *actual)
{
    const struct type *a = type, *b = actual;
    for (; a->kind == TYPE_ARRAY; a = a->element, b = b->element) {
        if (b->kind != TYPE_ARRAY || !b->length || (a->length && a->length != b->length))
            return type;
    }
    return a == b ? actual : type;
}

static uint32_t parse_array_length(struct parser *p)
{
    uint32_t sequences = p->sequence_count;
    struct expr *length = parse_conditional(p);
    bool constant = length->kind == EXPR_CONSTANT &&
                    (sequences == p->sequence_count || !language_has(p->language, FEATURE_120));
    if (expr_failed(length))
        return 1;
    if (!constant || !type_is_index(length->type))
        parser_error(p, length->location, "an array's size must be a constant integer");
    else if (!length->bits[0] || (length->type->kind == TYPE_INT && length->bits[0] > INT32_MAX))
        parser_error(p, length->location, "an array's size must be greater than zero");
    else
        return length->bits[0];
    return 1;
}

/* array-suffix: ('[' conditional? ']')*; the first is the outermost dimension */
const struct type *parse_array_suffix(struct parser *p, const struct type *element)
{
    uint32_t location = p->token.location;
    if (!parser_accept(p, '['))
        return element;
    uint32_t length = p->token.kind == ']' ? 0 : parse_array_length(p);
    parser_expect(p, ']');
    parser_enter(p);
    element = parse_array_suffix(p, element);
    parser_leave(p);
    return make_array(p, location, element, length);
}

static void check_member_qualifiers(struct parser *p, const struct qualifiers *member,
                                    const struct qualifiers *block)
{
    uint64_t bits = member->bits;
    uint64_t allowed =
        QUALIFIERS_PRECISION | QUALIFIER_PRECISE | (block ? member_qualifiers(p, block) : 0);
    if (!check_qualifiers(p, member->location, bits, allowed,
                          block ? "a member of this block" : "a member of a structure"))
        return;
    if (bits & LAYOUT_LOCATION)
        parser_require(p, member->location, FEATURE_MEMBER_LOCATION, "a member's location");
    if (bits & LAYOUT_OFFSET)
        parser_require(p, member->location, FEATURE_MEMBER_OFFSET, "a member's offset");
}

static void check_member(struct parser *p, uint32_t location, const struct field *field,
                         const struct qualifiers *block)
{
    const struct type *type = field->type;
    if (type->kind == TYPE_VOID)
        parser_error(p, location, "`%s' cannot be void", field->name);
    else if (type_is_unsized(type) && !block)
        parser_error(p, location, "the array `%s' needs a size", field->name);
    else if (block && type_contains_opaque(type))
        parser_error(p, location, "a block cannot hold samplers, images or counters");
    else if (type_contains(type, TYPE_COUNTER) || type_contains(type, TYPE_SUBROUTINE))
        parser_error(p, location, "a structure cannot hold %s", type_without_array(type)->name);
}

/* member-declaration: qualifiers type name array-suffix (',' name array-suffix)* ';' */
static void parse_member_declaration(struct parser *p, field_list *fields, struct table *names,
                                     const struct qualifiers *block, bool built_in)
{
    struct qualifiers qualifiers = parse_qualifiers(p);
    check_member_qualifiers(p, &qualifiers, block);
    if (p->token.kind == TOKEN_STRUCT && p->language->version != 110)
        parser_error(p, p->token.location, "a structure cannot be defined here");
    else if (p->token.kind == TOKEN_STRUCT && block)
        parser_lenient(p, p->token.location, LENIENCY_STRUCTURE_IN_BLOCK);
    const struct type *base = parse_type(p);
    do {
        uint32_t location = p->token.location;
        struct name *name = parser_expect_name(p);
        struct field field = {name->text,
                              require_inner_sizes(p, location, parse_array_suffix(p, base)),
                              .layout = qualifiers.layout};
        field.qualifiers =
            (qualifiers.bits & ~(QUALIFIERS_PRECISION | QUALIFIERS_STORAGE | QUALIFIER_LAYOUT)) |
            resolve_precision(p, location, qualifiers.bits, field.type);
        if (!built_in)
            check_name_not_reserved(p, location, name);
        check_member(p, location, &field, block);
        void **seen = table_slot(p->job, names, name->text, strlen(name->text));
        if (*seen)
            parser_error(p, location, "two members are named `%s'", name->text);
        *seen = name;
        if (fields->count == LIMIT_MEMBERS)
            source_fatal(&p->source, location, "there are more than %d members", LIMIT_MEMBERS);
        LIST_PUSH(p->job, fields, field);
    } while (parser_accept(p, ','));
    parser_expect(p, ';');
}

/* members: '{' member-declaration+ '}' */
const struct type *parse_members(struct parser *p, const char *name, const struct qualifiers *block)
{
    uint32_t location = p->token.location;
    field_list fields = {0};
    struct table names = {0};
    parser_enter(p);
    parser_expect(p, '{');
    do
        parse_member_declaration(p, &fields, &names, block, !strcmp(name, "gl_PerVertex"));
    while (p->token.kind != '}' && !p->lost);
    parser_expect(p, '}');
    parser_leave(p);

    const struct type *type = type_record(p->job, block ? TYPE_BLOCK : TYPE_STRUCT, name,
                                          LIST_KEEP(p->job, &fields), fields.count);
    limit_depth(p, location, type);
    if (type->words > LIMIT_TYPE_WORDS)
        return too_large(p, location, LIMIT_TYPE_WORDS);
    bool valid = !p->lost && !type_contains(type, TYPE_ERROR) && !type_contains(type, TYPE_VOID);
    return valid && (block || type->size) ? type : &type_error;
}

/* The structure of this scope that `again` repeats exactly, or NULL. */
static const struct type *repeated_structure(const struct parser *p, const struct name *name,
                                             const struct type *again)
{
    const struct symbol *symbol = name->symbol;
    if (!symbol || symbol->scope != p->scope || symbol->kind != SYMBOL_TYPE ||
        !language_has(p->language, FEATURE_DESKTOP_130))
        return NULL;
    const struct type *first = symbol->type;
    bool same =
        first->kind == TYPE_STRUCT && again->kind == TYPE_STRUCT && first->length == again->length;
    for (uint32_t i = 0; same && i < first->length; i++)
        same = first->fields[i].name == again->fields[i].name &&
               type_equal(first->fields[i].type, again->fields[i].type);
    return same ? first : NULL;
}

/* structure: 'struct' name? members */
static const struct type *parse_structure(struct parser *p)
{
    uint32_t location = p->token.location;
    struct name *name = p->token.kind == '{' ? NULL : parser_expect_name(p);
    const struct type *type = parse_members(p, name ? name->text : "struct", NULL);
    const struct type *first = name ? repeated_structure(p, name, type) : NULL;
    if (first) {
        parser_lenient(p, location, LENIENCY_REPEATED_STRUCTURE);
        return first;
    }
    if (name)
        scope_declare(p, location, name, SYMBOL_TYPE)->type = type;
    return type;
}

static const struct type *unknown_type(struct parser *p)
{
    const struct name *name = p->token.name;
    if (p->token.kind != TOKEN_IDENTIFIER) {
        syntax_error(p, "a type");
        return &type_error;
    }
    if (name->keyword)
        parser_require(p, p->token.location, name->feature, token_describe(p->job, &p->token));
    else if (!name->reserved)
        parser_error(p, p->token.location, "`%s' is not a type", name->text);
    /* What follows an unknown qualifier would only bring more errors. */
    if (name->keyword != TOKEN_TYPE && parser_peek(p)->kind != TOKEN_IDENTIFIER) {
        p->source.muted = true;
        syntax_error(p, "a type");
    }
    parser_advance(p);
    return &type_error;
}

/* type: (type-name | structure) array-suffix */
const struct type *parse_type(struct parser *p)
{
    const struct type *type = named_type(p, &p->token);
    if (type)
        parser_advance(p);
    else
        type = parser_accept(p, TOKEN_STRUCT) ? parse_structure(p) : unknown_type(p);
    if (p->token.kind == '[')
        parser_require(p, p->token.location, FEATURE_ARRAY_TYPES, "an array type");
    return parse_array_suffix(p, type);
}
