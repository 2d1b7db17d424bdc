/* Scopes. Each name points at its innermost symbol, and built-ins join the outermost scope when
 * they are first named. Functions are kept apart, on their names, as they are always global. */
#include "parser.h"

void scope_push(struct parser *p)
{
    p->scope++;
}

void scope_pop(struct parser *p)
{
    struct symbol *symbol = p->newest_symbol;
    for (; symbol && symbol->scope == p->scope; symbol = symbol->previous) {
        if (symbol->kind == SYMBOL_PRECISION)
            p->default_precision[symbol->index] = symbol->replaced_precision;
        else
            symbol->name->symbol = symbol->shadowed;
    }
    p->newest_symbol = symbol;
    p->scope--;
}

static struct symbol *add_symbol(struct parser *p, struct name *name, enum symbol_kind kind)
{
    struct symbol *symbol = SCRATCH(p->job, struct symbol, 1);
    *symbol = (struct symbol){kind, p->scope, .name = name, .previous = p->newest_symbol};
    p->newest_symbol = symbol;
    if (name) {
        symbol->shadowed = name->symbol;
        name->symbol = symbol;
    }
    return symbol;
}

void scope_set_precision(struct parser *p, int precision_class, uint32_t precision)
{
    struct symbol *symbol = add_symbol(p, NULL, SYMBOL_PRECISION);
    symbol->index = precision_class;
    symbol->replaced_precision = p->default_precision[precision_class];
    p->default_precision[precision_class] = precision;
}

static bool has_builtin_prefix(const struct name *name)
{
    return name->text[0] == 'g' && name->text[1] == 'l' && name->text[2] == '_';
}

void check_name_not_reserved(struct parser *p, uint32_t location, const struct name *name)
{
    if (has_builtin_prefix(name))
        parser_error(p, location, "`%s': names that start with `gl_' are reserved", name->text);
}

struct symbol *scope_declare(struct parser *p, uint32_t location, struct name *name,
                             enum symbol_kind kind)
{
    check_name_not_reserved(p, location, name);
    /* It is left out of the scope, so that such a name never means anything but a built-in. */
    if (has_builtin_prefix(name))
        return SCRATCH(p->job, struct symbol, 1);
    /* GLSL 1.10 keeps variables and functions apart. */
    bool meets_function = name->functions && (p->language->version != 110 || kind == SYMBOL_TYPE);
    if ((name->symbol && name->symbol->scope == p->scope) ||
        (p->scope == SCOPE_GLOBAL && (meets_function || name->block_kinds)))
        parser_error(p, location, "`%s' is already declared in this scope", name->text);
    return add_symbol(p, name, kind);
}

struct symbol *scope_declare_parameter(struct parser *p, uint32_t location, struct name *name)
{
    /* The names of built-in structures are looked up again when their variables are first used. */
    if (!has_builtin_prefix(name) || builtin_find_record(p->language, name->text))
        return scope_declare(p, location, name, SYMBOL_VARIABLE);
    parser_lenient(p, location, LENIENCY_RESERVED_PARAMETER_NAME);
    return add_symbol(p, name, SYMBOL_VARIABLE);
}

struct variable *new_variable(struct parser *p, const char *name, const struct type *type,
                              enum storage storage)
{
    struct variable *variable = KEEP(p->job, struct variable, 1);
    *variable = (struct variable){name, type, p->shader->variable_count++, storage};
    if (storage != STORAGE_LOCAL) {
        *p->last_global = variable;
        p->last_global = &variable->next_global;
    }
    return variable;
}

static const struct type *record_type(struct parser *p, const struct state_record *record)
{
    struct field *fields = KEEP(p->job, struct field, record->count);
    for (uint32_t i = 0; i < record->count; i++) {
        fields[i].name = record->members[i].name;
        fields[i].type = VECTOR_TYPE(TYPE_FLOAT, record->members[i].rows);
    }
    return type_record(p->job, TYPE_STRUCT, record->name, fields, record->count);
}

static const struct type *builtin_type(struct parser *p, const struct builtin_variable *row)
{
    const struct type *type = row->type;
    if (row->record)
        type = scope_find_text(p, row->record->name)->type;
    if (!row->length)
        return type;
    return type_array(p->job, type, row->flags & BUILTIN_UNSIZED ? 0 : row->length);
}

static const struct type *vertices_type(struct parser *p)
{
    LIST_OF(struct field) fields = {0};
    const struct builtin_variable *row;
    for (unsigned i = 0; (row = builtin_per_vertex(i)); i++) {
        if (language_has(p->language, builtin_variable_feature(row, p->shader->stage)))
            LIST_PUSH(p->job, &fields,
                      (struct field){row->name, builtin_type(p, row), .builtin = row});
    }
    const struct type *block =
        type_record(p->job, TYPE_BLOCK, "gl_PerVertex", LIST_KEEP(p->job, &fields), fields.count);
    return type_array(p->job, block, 0);
}

static struct expr *builtin_constant(struct parser *p, const struct builtin_variable *row)
{
    uint32_t *bits = KEEP(p->job, uint32_t, row->type->words);
    for (uint32_t i = 0; i < row->type->words; i++)
        bits[i] = row->source == SOURCE_GROUP_SIZE ? p->shader->layout.local_size[i]
                                                   : (uint32_t)row->number;
    return constant_expr(p, 0, row->type, bits);
}

static struct variable *builtin_variable(struct parser *p, const struct builtin_variable *row)
{
    const struct type *type =
        row->source == SOURCE_VERTICES ? vertices_type(p) : builtin_type(p, row);
    struct variable *variable = new_variable(p, row->name, type, row->storage);
    variable->builtin = row;
    variable->qualifiers = row->flags & BUILTIN_PATCH ? QUALIFIER_PATCH : 0;
    if (row->source == SOURCE_VERTICES)
        size_vertex_array(p, p->token.location, variable);
    if (row->source == SOURCE_CONSTANT || row->source == SOURCE_GROUP_SIZE) {
        variable->qualifiers = QUALIFIER_CONST;
        variable->initializer = builtin_constant(p, row);
    }
    return variable;
}

static bool is_declared_yet(const struct parser *p, const struct builtin_variable *row)
{
    return builtin_variable_available(row, p->language, p->shader->stage) &&
           (row->source != SOURCE_GROUP_SIZE || (p->shader->layouts & LAYOUT_LOCAL_SIZE));
}

struct symbol *scope_find_text(struct parser *p, const char *text)
{
    return scope_find(p, lexer_intern(&p->pp.lexer, text, strlen(text)));
}

struct symbol *scope_find(struct parser *p, struct name *name)
{
    if (name->symbol || !has_builtin_prefix(name))
        return name->symbol;
    struct symbol symbol = {SYMBOL_VARIABLE, SCOPE_BUILT_IN, .name = name};
    enum ir_stage stage = p->shader->stage;
    const struct builtin_variable *row = builtin_find_variable(p->language, stage, name->text);
    const struct state_record *record = row ? NULL : builtin_find_record(p->language, name->text);
    if (record) {
        symbol.kind = SYMBOL_TYPE;
        symbol.type = record_type(p, record);
    } else if (row && is_declared_yet(p, row)) {
        parser_require(p, p->token.location, row->feature, row->name);
        symbol.variable = builtin_variable(p, row);
    } else {
        return NULL;
    }
    name->symbol = SCRATCH(p->job, struct symbol, 1);
    *name->symbol = symbol;
    return name->symbol;
}
