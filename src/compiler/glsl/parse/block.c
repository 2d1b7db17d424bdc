/* Interface blocks, and redeclarations of gl_PerVertex. */
#include "parser.h"

struct block_declaration {
    const struct qualifiers *qualifiers;
    enum storage storage;
    uint32_t location;
    struct name *name, *instance; /* the instance may be NULL */
    const struct type *type;      /* the block, or an array of it */
};

static void check_block_qualifiers(struct parser *p, const struct block_declaration *block)
{
    uint64_t bits = block->qualifiers->bits;
    uint32_t location = block->qualifiers->location;
    enum ir_stage stage = p->shader->stage;
    if (block->storage == STORAGE_UNIFORM) {
        parser_require(p, location, FEATURE_UNIFORM_BLOCKS, "a uniform block");
        check_qualifiers(p, location, bits,
                         QUALIFIER_UNIFORM | LAYOUTS_PACKING | LAYOUTS_MATRIX | LAYOUT_BINDING,
                         "a uniform block");
        return;
    }
    parser_require(p, location, FEATURE_DESKTOP_150, "an input or output block");
    check_qualifiers(p, location, bits, QUALIFIER_IN | QUALIFIER_OUT, "an input or output block");
    if (block->storage == STORAGE_GLOBAL)
        parser_error(p, location, "a block must be `in', `out' or `uniform'");
    else if (stage == (block->storage == STORAGE_INPUT ? IR_STAGE_VERTEX : IR_STAGE_FRAGMENT))
        parser_error(p, location, "a %s shader cannot have an `%s' block", stage_name(stage),
                     qualifier_name(bits & QUALIFIERS_STORAGE));
}

/* Returns the members' bits. */
static uint32_t match_per_vertex_members(struct parser *p, const struct block_declaration *block)
{
    const struct type *type = type_without_array(block->type);
    uint32_t members = 0;
    for (uint32_t i = 0; i < type->length; i++) {
        struct field *field = &type->fields[i];
        const struct builtin_variable *row =
            strncmp(field->name, "gl_", 3)
                ? NULL
                : builtin_find_variable(p->language, IR_STAGE_VERTEX, field->name);
        if (!row || !builtin_per_vertex_bit(row) || !language_has(p->language, row->feature)) {
            parser_error(p, block->location, "`%s' is not a member of gl_PerVertex", field->name);
        } else if (type_without_array(field->type) != row->type ||
                   (field->type->kind == TYPE_ARRAY) != (row->length > 0) ||
                   field->type->length > row->length) {
            parser_error(p, block->location, "`%s' cannot be %s", field->name, TYPE_NAME(p, field));
        } else {
            field->builtin = row;
            members |= builtin_per_vertex_bit(row);
        }
    }
    return members;
}

static void redeclare_input_vertices(struct parser *p, const struct block_declaration *block)
{
    if (p->shader->stage != IR_STAGE_GEOMETRY || !block->instance ||
        strcmp(block->instance->text, "gl_in") != 0) {
        parser_error(p, block->location, "gl_PerVertex as an input must be named gl_in[]");
        return;
    }
    struct symbol *symbol = scope_find(p, block->instance);
    if (!symbol)
        return;
    if (symbol->variable->usage.used || symbol->variable->redeclared)
        parser_error(p, block->location, "gl_in can only be redeclared once, before it is used");
    p->shader->per_vertex_inputs = match_per_vertex_members(p, block);
    symbol->variable->type = block->type;
    symbol->variable->redeclared = true;
    size_vertex_array(p, block->location, symbol->variable);
}

static void redeclare_outputs(struct parser *p, const struct block_declaration *block)
{
    if (block->instance) {
        parser_error(p, block->location, "gl_PerVertex as an output cannot have an instance name");
        return;
    }
    bool too_late = p->shader->per_vertex_outputs;
    for (const struct variable *global = p->shader->globals; global; global = global->next_global) {
        too_late |= global->builtin && builtin_per_vertex_bit(global->builtin) &&
                    (global->usage.used || global->redeclared);
    }
    if (too_late)
        parser_error(p, block->location,
                     "gl_PerVertex can only be redeclared once, before its members are used");
    p->shader->per_vertex_outputs = match_per_vertex_members(p, block);
    for (uint32_t i = 0; i < block->type->length; i++) {
        const struct field *field = &block->type->fields[i];
        struct name *name = lexer_intern(&p->pp.lexer, field->name, strlen(field->name));
        const struct symbol *symbol = field->builtin ? scope_find(p, name) : NULL;
        if (symbol) {
            symbol->variable->type = field->type;
            symbol->variable->qualifiers |= field->qualifiers;
        }
    }
}

/* Makes each member say how its matrices are laid out. */
static uint64_t apply_uniform_layout(struct parser *p, const struct block_declaration *block)
{
    uint64_t bits = block->qualifiers->bits;
    uint64_t order = (bits & LAYOUTS_MATRIX ? bits : p->block_defaults) & LAYOUTS_MATRIX;
    const struct type *type = type_without_array(block->type);
    for (uint32_t i = 0; i < type->length; i++) {
        if (!(type->fields[i].qualifiers & LAYOUTS_MATRIX))
            type->fields[i].qualifiers |= order;
    }
    uint32_t count = block->type->kind == TYPE_ARRAY ? block->type->length : 1;
    if ((bits & LAYOUT_BINDING) && layout_value(block->qualifiers, LAYOUT_BINDING) + count >
                                       SHADER_MAX_UNIFORM_BUFFER_BINDINGS)
        parser_error(p, block->location, "`binding' goes past the last of %d uniform buffers",
                     SHADER_MAX_UNIFORM_BUFFER_BINDINGS);
    return ((bits & LAYOUTS_PACKING ? bits : p->block_defaults) & LAYOUTS_PACKING) |
           (bits & LAYOUT_BINDING);
}

static void declare_block(struct parser *p, const struct block_declaration *block)
{
    struct name *name = block->name;
    check_name_not_reserved(p, block->location, name);
    if (name->symbol || name->functions || (name->block_kinds & BIT(block->storage)))
        parser_error(p, block->location, "`%s' is already declared", name->text);
    name->block_kinds |= BIT(block->storage);

    struct variable *variable = new_variable(p, block->instance ? block->instance->text : NULL,
                                             block->type, block->storage);
    variable->layout.binding = layout_value(block->qualifiers, LAYOUT_BINDING);
    if (block->storage == STORAGE_UNIFORM)
        variable->qualifiers = apply_uniform_layout(p, block);
    if (block->storage == STORAGE_INPUT && p->shader->stage == IR_STAGE_GEOMETRY)
        size_vertex_array(p, block->location, variable);
    else if (type_is_unsized(block->type) && block->storage == STORAGE_UNIFORM)
        parser_error(p, block->location, "an array of uniform blocks needs a size");

    if (block->instance) {
        scope_declare(p, block->location, block->instance, SYMBOL_VARIABLE)->variable = variable;
        return;
    }
    for (uint32_t i = 0; i < block->type->length; i++) {
        const char *text = block->type->fields[i].name;
        struct symbol *symbol = scope_declare(
            p, block->location, lexer_intern(&p->pp.lexer, text, strlen(text)), SYMBOL_MEMBER);
        symbol->variable = variable;
        symbol->index = i;
    }
}

/* block: qualifiers name members (name array-suffix)? ';' */
void parse_block(struct parser *p, const struct qualifiers *qualifiers)
{
    struct block_declaration block = {qualifiers, storage_of(p, qualifiers), p->token.location};
    unsigned errors = p->job->error_count;
    if (p->scope != SCOPE_GLOBAL)
        parser_error(p, block.location, "a block can only be declared at global scope");
    check_block_qualifiers(p, &block);
    bool valid = errors == p->job->error_count;
    block.name = parser_expect_name(p);
    block.type = parse_members(p, block.name->text, qualifiers);
    if (p->token.kind != ';') {
        if (block.storage == STORAGE_UNIFORM)
            parser_require(p, p->token.location, FEATURE_150, "a block's instance name");
        block.instance = parser_expect_name(p);
        block.type = parse_array_suffix(p, block.type);
    }
    parser_expect(p, ';');

    if (block.type->kind == TYPE_ERROR)
        return;
    if (strcmp(block.name->text, "gl_PerVertex") != 0 || block.storage == STORAGE_UNIFORM)
        declare_block(p, &block);
    else if (valid && block.storage == STORAGE_INPUT)
        redeclare_input_vertices(p, &block);
    else if (valid)
        redeclare_outputs(p, &block);
}
