/* The rules for uniforms outside blocks: their locations, and samplers, images and counters. */
#include "parser.h"

#include <GL/gl.h>
#include <GL/glext.h>

void check_binding(struct parser *p, uint32_t location, const struct variable *variable,
                   uint32_t limit, const char *what)
{
    uint32_t count = type_element_count(variable->type);
    if ((variable->qualifiers & LAYOUT_BINDING) && variable->layout.binding + MAX(count, 1) > limit)
        parser_error(p, location, "`binding' goes past the last of %u %s", limit, what);
}

bool format_has_atomics(uint32_t format)
{
    return format == GL_R32F || format == GL_R32I || format == GL_R32UI;
}

static void check_image(struct parser *p, uint32_t location, const struct variable *image)
{
    const struct type *type = type_without_array(image->type);
    uint64_t bits = image->qualifiers;
    check_binding(p, location, image, SHADER_MAX_IMAGE_UNITS, "image units");
    if (!(bits & LAYOUT_FORMAT)) {
        if (p->language->es || !(bits & QUALIFIER_WRITEONLY))
            parser_error(p, location, "this image needs a format, such as layout(r32%s)",
                         type->sampler.texel == TYPE_FLOAT ? "f"
                         : type->sampler.texel == TYPE_INT ? "i"
                                                           : "ui");
    } else if (format_texel_kind(image->layout.format) != type->sampler.texel) {
        parser_error(p, location, "%s cannot have this format", type->name);
    } else if (p->language->es && !format_has_atomics(image->layout.format) &&
               !(bits & (QUALIFIER_READONLY | QUALIFIER_WRITEONLY))) {
        parser_error(p, location, "an image of this format must be `readonly' or `writeonly'");
    }
}

/* A declaration without a name only sets where the next counter of its binding goes. */
static void place_counter(struct parser *p, uint32_t location, struct variable *counter)
{
    struct layout_values *layout = &counter->layout;
    if (!(counter->qualifiers & LAYOUT_BINDING) ||
        layout->binding >= SHADER_MAX_COUNTER_BUFFER_BINDINGS) {
        parser_error(p, location, "an atomic counter needs a `binding' less than %d",
                     SHADER_MAX_COUNTER_BUFFER_BINDINGS);
        return;
    }
    uint32_t *next = &p->counter_offsets[layout->binding];
    if (!(counter->qualifiers & LAYOUT_OFFSET))
        layout->offset = *next;
    uint64_t end = layout->offset + 4 * (uint64_t)counter->type->words;
    if (type_is_unsized(counter->type))
        parser_error(p, location, "an array of atomic counters needs a size");
    else if (layout->offset % 4)
        parser_error(p, location, "an atomic counter's offset must be a multiple of 4");
    else if (end > SHADER_MAX_COUNTER_BUFFER_SIZE)
        parser_error(p, location, "this counter goes past the %d bytes of its buffer",
                     SHADER_MAX_COUNTER_BUFFER_SIZE);
    else
        *next = counter->name ? end : layout->offset;
}

uint64_t check_uniform(struct parser *p, uint32_t location, struct variable *variable)
{
    if (variable->qualifiers & LAYOUT_LOCATION)
        parser_require(p, location, FEATURE_UNIFORM_LOCATION, "a uniform's location");
    switch (type_without_array(variable->type)->kind) {
    case TYPE_SAMPLER:
        check_binding(p, location, variable, SHADER_MAX_COMBINED_TEXTURES, "texture units");
        return LAYOUT_LOCATION | LAYOUT_BINDING;
    case TYPE_IMAGE:
        check_image(p, location, variable);
        return LAYOUT_LOCATION | LAYOUT_BINDING | LAYOUT_FORMAT | QUALIFIERS_MEMORY;
    case TYPE_COUNTER:
        place_counter(p, location, variable);
        return LAYOUT_BINDING | LAYOUT_OFFSET;
    default:
        return LAYOUT_LOCATION;
    }
}
