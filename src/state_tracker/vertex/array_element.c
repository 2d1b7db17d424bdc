/* Reads single elements of vertex arrays, for glArrayElement and for display lists. */
#include "vertex/arrays.h"

#include "vertex/immediate.h"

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

/* An element outside its buffer reads as (0, 0, 0, 1). */
static union pipe_color read_array(struct st_context *ctx, const struct st_array *array,
                                   uint32_t index)
{
    size_t offset = array->divisor ? 0 : (size_t)index * array->step;
    size_t size = pipe_formats[array->format].block_bytes;
    const uint8_t *bytes = array->pointer;
    union pipe_color value = {{0, 0, 0, 1}};
    if (!array->client) {
        size_t start = (uintptr_t)array->pointer, total = array->buffer->size;
        if (start > total || offset + size > total - start)
            return value;
        bytes = st_buffer_bytes(ctx, array->buffer, PIPE_READ) + start;
    }
    if (array->type == GL_FLOAT)
        memcpy(&value, bytes + offset, size);
    else if (array->type == GL_HALF_FLOAT)
        pipe_format_unpack(array->format, bytes + offset, &value, 1);
    else
        decode_element(&pipe_formats[array->format], bytes + offset, &value);
    return value;
}

void arrays_read_element(struct st_context *ctx, uint32_t index,
                         void (*set)(struct st_context *ctx, unsigned attrib,
                                     const union pipe_color *value))
{
    const struct st_vertex_array_object *vao = ctx->vertex.vao;
    const struct st_array *position = NULL;
    union pipe_color value;
    FOR_EACH_BIT (input, vao->enabled) {
        const struct st_array *array = &vao->arrays[input];
        if (!array_has_data(array))
            continue;
        if (input == SHADER_INPUT_POSITION || input == SHADER_INPUT_GENERIC0) {
            position = array;
        } else {
            value = read_array(ctx, array, index);
            set(ctx, input, &value);
        }
    }
    if (position) {
        value = read_array(ctx, position, index);
        set(ctx, SHADER_INPUT_POSITION, &value);
    }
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
