/* Rows of depth and stencil. Each aspect lies within one word of a pixel. */
#include "format_generic.h"

#include <math.h>

/* Where an aspect is in a row. */
struct field {
    size_t offset, stride; /* in bytes */
    unsigned word_bytes, shift;
    uint32_t max;
    bool is_float;
};

enum aspect { ASPECT_DEPTH, ASPECT_STENCIL };

static struct field find_field(enum pipe_format format, enum aspect aspect)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    struct pipe_channel channel = info->channels[info->swizzle[aspect]];
    return (struct field){
        .offset = (size_t)channel.shift / 32 * 4,
        .stride = info->block_bytes,
        .word_bytes = MIN(info->block_bytes, 4),
        .shift = channel.shift % 32,
        .max = UINT32_MAX >> (32 - channel.bits),
        .is_float = channel.type == PIPE_CHANNEL_FLOAT,
    };
}

static ALWAYS_INLINE uint32_t load_word(const uint8_t *at, unsigned bytes)
{
    uint32_t word = *at;
    if (bytes == 4)
        memcpy(&word, at, 4);
    else if (bytes == 2)
        word |= at[1] << 8;
    return word;
}

static ALWAYS_INLINE uint32_t load_field(struct field field, const void *row, size_t x)
{
    const uint8_t *at = (const uint8_t *)row + x * field.stride + field.offset;
    return load_word(at, field.word_bytes) >> field.shift & field.max;
}

static ALWAYS_INLINE void store_field(struct field field, void *row, size_t x, uint32_t value)
{
    uint8_t *at = (uint8_t *)row + x * field.stride + field.offset;
    uint32_t others = load_word(at, field.word_bytes) & ~(field.max << field.shift);
    uint32_t word = others | value << field.shift;
    if (field.word_bytes == 4)
        memcpy(at, &word, 4);
    else if (field.word_bytes == 2)
        memcpy(at, &word, 2);
    else
        *at = word;
}

/* This divides, because with 24 bits a reciprocal would not survive the round trip. */
static ALWAYS_INLINE float depth_to_float(struct field field, uint32_t value)
{
    if (field.is_float)
        return float_from_bits(value);
    if (field.max == UINT32_MAX)
        return (float)(value / (double)UINT32_MAX);
    return (float)(int32_t)value / (float)field.max;
}

static ALWAYS_INLINE uint32_t depth_from_float(struct field field, float depth)
{
    if (field.is_float)
        return float_bits(depth);
    depth = CLAMP(depth, 0.0f, 1.0f);
    if (field.max == UINT32_MAX)
        return (uint32_t)llrint(depth * (double)UINT32_MAX);
    return (uint32_t)lrintf(depth * (float)field.max);
}

void pipe_format_unpack_depth(enum pipe_format format, const void *pixels, float *depths,
                              size_t count)
{
    pipe_format_convert_depth(format, pixels, PIPE_FORMAT_Z32_FLOAT, depths, count);
}

void pipe_format_pack_depth(enum pipe_format format, const float *depths, void *pixels,
                            size_t count)
{
    pipe_format_convert_depth(PIPE_FORMAT_Z32_FLOAT, depths, format, pixels, count);
}

/* What reading a depth buffer back usually means, in a form that is vectorised. */
static void z24_to_float(const uint8_t *restrict source, uint8_t *restrict destination,
                         size_t count)
{
    for (size_t x = 0; x < count; x++) {
        float depth = (float)(int32_t)(load_word(source + 4 * x, 4) & 0xffffff) / 0xffffff;
        memcpy(destination + 4 * x, &depth, sizeof depth);
    }
}

void pipe_format_convert_depth(enum pipe_format from, const void *source, enum pipe_format to,
                               void *destination, size_t count)
{
    struct field in = find_field(from, ASPECT_DEPTH), out = find_field(to, ASPECT_DEPTH);
    if (to == PIPE_FORMAT_Z32_FLOAT && in.max == 0xffffff && in.shift == 0) {
        z24_to_float(source, destination, count);
    } else if (in.is_float || out.is_float) {
        for (size_t x = 0; x < count; x++) {
            float depth = depth_to_float(in, load_field(in, source, x));
            store_field(out, destination, x, depth_from_float(out, depth));
        }
    } else {
        double scale = (double)out.max / in.max;
        for (size_t x = 0; x < count; x++)
            store_field(out, destination, x, (uint32_t)llrint(load_field(in, source, x) * scale));
    }
}

void pipe_format_unpack_stencil(enum pipe_format format, const void *pixels, uint8_t *stencils,
                                size_t count)
{
    pipe_format_convert_stencil(format, pixels, PIPE_FORMAT_S8_UINT, stencils, count);
}

void pipe_format_pack_stencil(enum pipe_format format, const uint8_t *stencils, void *pixels,
                              size_t count)
{
    pipe_format_convert_stencil(PIPE_FORMAT_S8_UINT, stencils, format, pixels, count);
}

void pipe_format_convert_stencil(enum pipe_format from, const void *source, enum pipe_format to,
                                 void *destination, size_t count)
{
    struct field in = find_field(from, ASPECT_STENCIL), out = find_field(to, ASPECT_STENCIL);
    if (out.offset)
        out.max = UINT32_MAX; /* the rest of its word is padding, which becomes zero */
    for (size_t x = 0; x < count; x++)
        store_field(out, destination, x, load_field(in, source, x));
}
