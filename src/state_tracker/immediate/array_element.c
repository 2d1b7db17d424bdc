/* Reads single elements of vertex arrays, for glArrayElement and for display lists. */
#include "vertex/arrays.h"

#include "immediate/immediate.h"

/* The bits of a float, or of an integer. */
static uint32_t decode_channel(struct pipe_channel channel, const uint8_t *element)
{
    uint64_t word = 0;
    memcpy(&word, element + channel.shift / 8, DIV_ROUND_UP(channel.shift % 8 + channel.bits, 8));
    if (channel.type == PIPE_CHANNEL_FLOAT) {
        double real;
        memcpy(&real, &word, sizeof real);
        return float_bits(real);
    }
    word <<= 64 - channel.bits - channel.shift % 8;
    uint32_t natural = word >> (64 - channel.bits), largest = BIT64(channel.bits) - 1;
    int32_t integer = (int64_t)word >> (64 - channel.bits);
    switch (channel.type) {
    case PIPE_CHANNEL_UNORM:
        return float_bits((double)natural / largest);
    case PIPE_CHANNEL_SNORM:
        return float_bits(MAX((double)integer / (largest >> 1), -1));
    case PIPE_CHANNEL_SNORM_LEGACY:
        return float_bits((2.0 * integer + 1) / largest);
    case PIPE_CHANNEL_USCALED:
        return float_bits(natural);
    case PIPE_CHANNEL_SSCALED:
        return float_bits(integer);
    case PIPE_CHANNEL_FIXED:
        return float_bits(integer / 65536.0);
    case PIPE_CHANNEL_SINT:
        return integer;
    default:
        return natural;
    }
}

/* Any vertex format but those of 16- and 32-bit floats. */
static void decode_element(const struct pipe_format_info *format, const uint8_t *element,
                           union pipe_color *value)
{
    if (format->integer)
        value->u[3] = 1;
    for (unsigned i = 0; i < 4; i++)
        if (format->swizzle[i] <= PIPE_SWIZZLE_W)
            value->u[i] = decode_channel(format->channels[format->swizzle[i]], element);
}

static bool has_data(const struct st_vertex_binding *binding)
{
    return binding->client ? binding->offset : binding->buffer && binding->buffer->size;
}

/* NULL if the element is outside its buffer. */
static const uint8_t *locate_element(struct st_context *ctx, unsigned input, uint32_t index)
{
    const struct st_array_format *format = &ctx->vertex.vao->arrays[input].format;
    const struct st_vertex_binding *binding = array_binding(ctx->vertex.vao, input);
    size_t offset =
        format->relative_offset + (binding->divisor ? 0 : (size_t)index * binding->stride);
    if (binding->client)
        return (const uint8_t *)binding->offset + offset;
    return binding->offset < 0 ? NULL
                               : st_buffer_access(ctx, binding->buffer, binding->offset + offset,
                                                  format->bytes, PIPE_READ);
}

/* An element outside its buffer reads as (0, 0, 0, 1). */
static void pass_element(struct st_context *ctx, unsigned input, unsigned attrib, uint32_t index,
                         attrib_setter *set)
{
    const struct st_array *array = &ctx->vertex.vao->arrays[input];
    const struct st_array_format *format = &array->format;
    const uint8_t *bytes = locate_element(ctx, input, index);
    union pipe_color halves[2] = {{{0, 0, 0, 1}}};
    if (bytes && (format->type == GL_FLOAT || format->doubles))
        memcpy(halves, bytes, format->bytes);
    else if (bytes &&
             (format->type == GL_HALF_FLOAT || format->type == GL_UNSIGNED_INT_10F_11F_11F_REV))
        pipe_format_unpack(format->pipe, bytes, halves, 1);
    else if (bytes)
        decode_element(&pipe_formats[format->pipe], bytes, halves);
    if (array_has_upper_half(array))
        set(ctx, attrib_upper_half(input), &halves[1]);
    set(ctx, attrib, &halves[0]);
}

void arrays_read_element(struct st_context *ctx, uint32_t index, attrib_setter *set)
{
    struct st_vertex_array_object *vao = ctx->vertex.vao;
    int position = -1;
    FOR_EACH_BIT (input, vao->enabled) {
        if (!has_data(array_binding(vao, input)))
            continue;
        if (input == SHADER_INPUT_POSITION || input == SHADER_INPUT_GENERIC0)
            position = input;
        else
            pass_element(ctx, input, input, index, set);
    }
    if (position >= 0)
        pass_element(ctx, position, SHADER_INPUT_POSITION, index, set);
}

void gl_ArrayElement(struct st_context *ctx, GLint i)
{
    if (ctx->inside_begin_end && arrays_restart_at(ctx, i, sizeof(GLuint)))
        gl_PrimitiveRestartNV(ctx);
    else if (i < 0)
        st_error(ctx, GL_INVALID_VALUE, "element %d is negative", i);
    else if (arrays_check_unmapped(ctx))
        arrays_read_element(ctx, i, immediate_set);
}
