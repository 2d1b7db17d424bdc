/* Interface blocks. */
#include "parser.h"

#include "memory_layout.h"

static bool is_in_memory(enum storage storage)
{
    return storage == STORAGE_UNIFORM || storage == STORAGE_BUFFER;
}

/* The qualifiers that both a block and its members may have. */
static uint64_t shared_qualifiers(const struct parser *p, enum storage storage)
{
    if (is_in_memory(storage))
        return LAYOUTS_MATRIX | LAYOUT_ALIGN | (storage == STORAGE_BUFFER ? QUALIFIERS_MEMORY : 0);
    return LAYOUT_LOCATION | QUALIFIER_PRECISE |
           (storage == STORAGE_OUTPUT ? output_layouts(p) : 0);
}

uint64_t member_qualifiers(struct parser *p, const struct qualifiers *block)
{
    enum storage storage = storage_of(p, block);
    uint64_t own = is_in_memory(storage)
                       ? LAYOUT_OFFSET
                       : (QUALIFIERS_VARYING & ~QUALIFIER_PATCH) | LAYOUT_COMPONENT;
    return own | shared_qualifiers(p, storage) |
           (block->bits & (QUALIFIERS_STORAGE | QUALIFIER_PATCH));
}

static void check_block_qualifiers(struct parser *p, const struct qualifiers *qualifiers,
                                   enum storage storage)
{
    uint64_t bits = qualifiers->bits, allowed = shared_qualifiers(p, storage);
    uint32_t location = qualifiers->location;
    enum ir_stage stage = p->shader->stage;
    if (storage == STORAGE_UNIFORM) {
        parser_require(p, location, FEATURE_UNIFORM_BLOCKS, "a uniform block");
        allowed |= QUALIFIER_UNIFORM | LAYOUT_BINDING | (LAYOUTS_PACKING & ~LAYOUT_STD430);
    } else if (storage == STORAGE_BUFFER) {
        allowed |= QUALIFIER_BUFFER | LAYOUT_BINDING | LAYOUTS_PACKING;
    } else if (storage != STORAGE_INPUT && storage != STORAGE_OUTPUT) {
        parser_error(p, location, "a block must be `in', `out', `uniform' or `buffer'");
        return;
    } else if (stage == IR_STAGE_COMPUTE ||
               stage == (storage == STORAGE_INPUT ? IR_STAGE_VERTEX : IR_STAGE_FRAGMENT)) {
        parser_error(p, location, "a %s shader cannot have an `%s' block", stage_name(stage),
                     qualifier_name(bits & QUALIFIERS_STORAGE));
    } else if (parser_require(p, location, FEATURE_IO_BLOCKS, "an input or output block") &&
               (bits & LAYOUT_LOCATION)) {
        parser_require(p, location, FEATURE_BLOCK_LOCATION, "a block's location");
    }
    if (!is_in_memory(storage))
        allowed |= QUALIFIER_IN | QUALIFIER_OUT | QUALIFIER_PATCH;
    check_qualifiers(p, location, bits, allowed, "this block");
}

static void check_member_offsets(struct parser *p, uint32_t location, const struct variable *block)
{
    const struct type *type = type_without_array(block->type);
    struct memory_layout layout = block_layout(block->qualifiers);
    uint64_t end = 0;
    for (const struct field *field = type->fields; field < type->fields + type->length; field++) {
        struct memory_layout inner = field_layout(field, layout);
        uint32_t alignment = layout_alignment(field->type, inner);
        bool has_offset = field->qualifiers & LAYOUT_OFFSET,
             aligned = field->qualifiers & LAYOUT_ALIGN;
        if ((has_offset || aligned) && !(block->qualifiers & (LAYOUT_STD140 | LAYOUT_STD430)))
            parser_error(p, location, "`offset' and `align' need a block that is std140 or std430");
        else if (aligned && __builtin_popcount(field->layout.align) != 1)
            parser_error(p, location, "`align' must be a power of 2");
        else if (has_offset && field->layout.offset % alignment)
            parser_error(p, location, "the offset of `%s' must be a multiple of %u", field->name,
                         alignment);
        else if (has_offset && field->layout.offset < end)
            parser_error(p, location, "the offset of `%s' lies before the end of an earlier member",
                         field->name);
        end = layout_place_field(end, field, layout) + layout_size(field->type, inner);
    }
}

/* Makes each member say how it is laid out and accessed. */
static void lay_out_memory_block(struct parser *p, uint32_t location, struct variable *block)
{
    bool buffer = block->storage == STORAGE_BUFFER;
    uint64_t bits =
        inherit_block_layout(block->qualifiers, buffer ? p->buffer_defaults : p->uniform_defaults);
    const struct type *type = type_without_array(block->type);
    for (struct field *field = type->fields; field < type->fields + type->length; field++) {
        if (!(field->qualifiers & LAYOUT_ALIGN))
            field->layout.align = block->layout.align;
        field->qualifiers = inherit_block_layout(field->qualifiers, bits & LAYOUTS_MATRIX) |
                            (bits & (QUALIFIERS_MEMORY | LAYOUT_ALIGN));
        field->runtime_sized =
            buffer && type_is_unsized(field->type) && field == &type->fields[type->length - 1];
        if (type_is_unsized(field->type) && !field->runtime_sized && p->language->es)
            parser_error(p, location, "the array `%s' needs a size", field->name);
    }
    block->qualifiers = bits & (LAYOUTS_PACKING | LAYOUT_BINDING);
    check_member_offsets(p, location, block);
    if (buffer)
        check_binding(p, location, block, SHADER_MAX_STORAGE_BUFFER_BINDINGS, "storage buffers");
    else
        check_binding(p, location, block, SHADER_MAX_UNIFORM_BUFFER_BINDINGS, "uniform buffers");
    if (type_is_unsized(block->type) && (p->language->es || !buffer))
        parser_error(p, location, "an array of these blocks needs a size");
    else if (p->language->es && block->type->kind == TYPE_ARRAY && block->type->element != type)
        parser_error(p, location, "GLSL ES has no arrays of arrays of blocks");
}

static void lay_out_varying_block(struct parser *p, uint32_t location, struct variable *block)
{
    const struct type *type = type_without_array(block->type);
    block->qualifiers &= ~(QUALIFIERS_STORAGE | QUALIFIER_LAYOUT);
    if (is_arrayed(p, block->storage, block->qualifiers))
        size_vertex_array(p, location, block);
    else if (type_is_unsized(block->type) && p->language->es)
        parser_error(p, location, "an array of these blocks needs a size");
    for (struct field *field = type->fields; field < type->fields + type->length; field++) {
        field->qualifiers |= block->qualifiers & QUALIFIER_PATCH;
        if (type_is_unsized(field->type) && p->language->es)
            parser_error(p, location, "the array `%s' needs a size", field->name);
        check_varying_type(p, location, block->storage, field->qualifiers, field->type);
    }
    if (block->type->kind != TYPE_ERROR)
        place_varying_block(p, location, block);
}

static void declare_block(struct parser *p, uint32_t location, struct name *name,
                          struct name *instance, const struct variable *block)
{
    check_name_not_reserved(p, location, name);
    if (name->symbol || name->functions || (name->block_kinds & BIT(block->storage)))
        parser_error(p, location, "`%s' is already declared", name->text);

    struct variable *variable = new_variable(p, block->name, block->type, block->storage);
    variable->qualifiers = block->qualifiers;
    variable->layout = block->layout;
    variable->arrayed = block->arrayed;
    bool was_free = !name->symbol;
    if (instance)
        scope_declare(p, location, instance, SYMBOL_VARIABLE)->variable = variable;
    for (uint32_t i = 0; !instance && i < block->type->length; i++) {
        const char *text = block->type->fields[i].name;
        struct symbol *symbol = scope_declare(
            p, location, lexer_intern(&p->pp.lexer, text, strlen(text)), SYMBOL_MEMBER);
        symbol->variable = variable;
        symbol->index = i;
    }
    if (was_free && name->symbol)
        parser_lenient(p, location, LENIENCY_BLOCK_NAME_REUSED);
    name->block_kinds |= BIT(block->storage);
}

/* block: qualifiers name members (name array-suffix)? ';' */
void parse_block(struct parser *p, const struct qualifiers *qualifiers)
{
    struct variable block = {.storage = storage_of(p, qualifiers),
                             .qualifiers = qualifiers->bits,
                             .layout = qualifiers->layout};
    uint32_t location = p->token.location;
    unsigned errors = p->job->error_count;
    if (p->scope != SCOPE_GLOBAL)
        parser_error(p, location, "a block can only be declared at global scope");
    check_block_qualifiers(p, qualifiers, block.storage);
    bool valid = errors == p->job->error_count;
    struct name *name = parser_expect_name(p), *instance = NULL;
    block.type = parse_members(p, name->text, qualifiers);
    if (p->token.kind != ';') {
        if (block.storage == STORAGE_UNIFORM)
            parser_require(p, p->token.location, FEATURE_150, "a block's instance name");
        instance = parser_expect_name(p);
        block.name = instance->text;
        block.type = require_inner_sizes(p, location, parse_array_suffix(p, block.type));
    }
    parser_expect(p, ';');
    if (block.storage != STORAGE_BUFFER)
        block.type = limit_size(p, location, block.type);
    if (block.type->kind == TYPE_ERROR)
        return;

    if (is_in_memory(block.storage))
        lay_out_memory_block(p, location, &block);
    else if (valid)
        lay_out_varying_block(p, location, &block);
    if (strcmp(name->text, "gl_PerVertex") != 0 || is_in_memory(block.storage))
        declare_block(p, location, name, instance, &block);
    else if (valid && block.type->kind != TYPE_ERROR)
        redeclare_per_vertex(p, location, &block);
}
