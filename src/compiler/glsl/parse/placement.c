/* The layouts that place inputs and outputs: locations and components, streams, and transform
 * feedback. Each is checked alone here; whether two of them collide is for the linker to find. */
#include "parser.h"

uint64_t output_layouts(const struct parser *p)
{
    return BIT(p->shader->stage) & (IN_FRAGMENT | IN_COMPUTE) ? 0 : LAYOUT_STREAM | LAYOUTS_XFB;
}

static void set_stride(struct parser *p, uint32_t location, uint32_t buffer, uint32_t stride)
{
    struct glsl_shader *shader = p->shader;
    if (stride % 4 || stride / 4 > SHADER_MAX_FEEDBACK_INTERLEAVED_COMPONENTS)
        parser_error(p, location, "xfb_stride must be a multiple of 4, and at most %d",
                     4 * SHADER_MAX_FEEDBACK_INTERLEAVED_COMPONENTS);
    else if ((shader->declared_xfb_strides & BIT(buffer)) && shader->xfb_strides[buffer] != stride)
        parser_error(p, location, "an earlier layout gives buffer %u another xfb_stride", buffer);
    shader->declared_xfb_strides |= BIT(buffer);
    shader->xfb_strides[buffer] = stride;
}

void place_output(struct parser *p, uint32_t location, uint64_t bits, struct layout_values *layout,
                  const struct layout_values *outer)
{
    if (layout->stream >= SHADER_MAX_VERTEX_STREAMS)
        parser_error(p, location, "`stream' must be less than %d", SHADER_MAX_VERTEX_STREAMS);
    if (layout->xfb_buffer >= SHADER_MAX_FEEDBACK_BUFFERS)
        parser_error(p, location, "xfb_buffer must be less than %d", SHADER_MAX_FEEDBACK_BUFFERS);
    if (!(bits & LAYOUT_STREAM))
        layout->stream = outer->stream;
    if (!(bits & LAYOUT_XFB_BUFFER) || layout->xfb_buffer >= SHADER_MAX_FEEDBACK_BUFFERS)
        layout->xfb_buffer = outer->xfb_buffer;
    if (bits & LAYOUT_XFB_STRIDE)
        set_stride(p, location, layout->xfb_buffer, layout->xfb_stride);
    p->shader->uses_xfb_layouts |= !!(bits & LAYOUTS_XFB);
}

static uint32_t capture_alignment(const struct type *type)
{
    return type->contains & KINDS_WIDE ? 8 : 4;
}

void check_xfb_offset(struct parser *p, uint32_t location, uint32_t offset, const struct type *type)
{
    if (type_is_unsized(type))
        parser_error(p, location, "an array with xfb_offset needs a size");
    else if (offset % capture_alignment(type))
        parser_error(p, location, "xfb_offset must be a multiple of %u here",
                     capture_alignment(type));
}

void check_component(struct parser *p, uint32_t location, uint64_t bits, uint32_t component,
                     const struct type *type)
{
    type = type_without_array(type);
    if (!(bits & LAYOUT_COMPONENT))
        return;
    if (!(bits & LAYOUT_LOCATION))
        parser_error(p, location, "`component' needs `location'");
    else if (!type_is_basic(type) || type_is_matrix(type))
        parser_error(p, location, "%s cannot have a component", type->name);
    else if (component + type->words > 4 || component % kind_words(type->kind))
        parser_error(p, location, "%s cannot start at component %u", type->name, component);
}

static void locate_members(struct parser *p, uint32_t location, const struct variable *block)
{
    const struct type *type = type_without_array(block->type);
    uint32_t next = block->layout.location, explicit = 0;
    for (uint32_t i = 0; i < type->length; i++)
        explicit += !!(type->fields[i].qualifiers & LAYOUT_LOCATION);
    if (explicit && (block->arrayed ? block->type->element : block->type) != type)
        parser_error(p, location, "in an array of blocks, only the block can have a location");
    else if (explicit && explicit < type->length && !(block->qualifiers & LAYOUT_LOCATION))
        parser_error(p, location,
                     "a block without a location needs one on every member or on none");

    for (struct field *field = type->fields; field < type->fields + type->length; field++) {
        if (!(field->qualifiers & LAYOUT_LOCATION))
            field->layout.location = next;
        field->qualifiers |= block->qualifiers & LAYOUT_LOCATION;
        next = field->layout.location + type_location_count(field->type);
        check_component(p, location, field->qualifiers, field->layout.component, field->type);
    }
}

static void place_member_outputs(struct parser *p, uint32_t location, const struct variable *block)
{
    const struct type *type = type_without_array(block->type);
    uint32_t next = block->layout.xfb_offset;
    if (block->qualifiers & LAYOUT_XFB_OFFSET)
        check_xfb_offset(p, location, next, type);
    for (struct field *field = type->fields; field < type->fields + type->length; field++) {
        struct layout_values *layout = &field->layout;
        place_output(p, location, field->qualifiers, layout, &block->layout);
        if (layout->stream != block->layout.stream ||
            layout->xfb_buffer != block->layout.xfb_buffer)
            parser_error(p, location, "`%s' must have the stream and xfb_buffer of its block",
                         field->name);
        if (!(field->qualifiers & LAYOUT_XFB_OFFSET))
            layout->xfb_offset = ALIGN_UP(next, capture_alignment(field->type));
        field->qualifiers |= block->qualifiers & LAYOUT_XFB_OFFSET;
        if (field->qualifiers & LAYOUT_XFB_OFFSET)
            check_xfb_offset(p, location, layout->xfb_offset, field->type);
        next = layout->xfb_offset + 4 * field->type->words;
    }
}

void place_varying_block(struct parser *p, uint32_t location, struct variable *block)
{
    locate_members(p, location, block);
    if (block->storage != STORAGE_OUTPUT)
        return;
    place_output(p, location, block->qualifiers, &block->layout, &p->output_defaults);
    place_member_outputs(p, location, block);
}
