/* Rows of depth and stencil. Each aspect lies within one word of a pixel. A chunk is loaded,
 * converted and stored in loops of their own, which are vectorised for each instruction set. */
#include "format_generic.h"

enum { CHUNK = 256 };

/* Where an aspect is in a row. */
struct field {
    size_t offset, stride; /* in bytes */
    unsigned shift;
    uint32_t max;
    bool is_float;
};

static struct field find_field(enum pipe_format format, enum format_aspect aspect)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    struct pipe_channel channel = info->channels[info->swizzle[aspect]];
    return (struct field){
        .offset = (size_t)channel.shift / 32 * 4,
        .stride = info->block_bytes,
        .shift = channel.shift % 32,
        .max = UINT32_MAX >> (32 - channel.bits),
        .is_float = channel.type == PIPE_CHANNEL_FLOAT,
    };
}

#define WITH_CONSTANT_STRIDE(function, field, ...) \
    do {                                           \
        if ((field).stride == 4)                   \
            function(4, field, __VA_ARGS__);       \
        else if ((field).stride == 8)              \
            function(8, field, __VA_ARGS__);       \
        else if ((field).stride == 2)              \
            function(2, field, __VA_ARGS__);       \
        else                                       \
            function(1, field, __VA_ARGS__);       \
    } while (0)

static ALWAYS_INLINE void load_fields(size_t stride, struct field field,
                                      const uint8_t *restrict row, uint32_t *restrict values,
                                      size_t count)
{
    row += field.offset;
    for (size_t x = 0; x < count; x++)
        values[x] = format_load_word(row + x * stride, MIN(stride, 4)) >> field.shift & field.max;
}

static ALWAYS_INLINE void store_fields(size_t stride, struct field field, uint8_t *restrict row,
                                       const uint32_t *restrict values, size_t count)
{
    size_t bytes = MIN(stride, 4);
    /* The rest of a second word is padding, which becomes zero. */
    uint32_t kept = field.offset ? 0 : ~(field.max << field.shift) & UINT32_MAX >> (32 - 8 * bytes);
    row += field.offset;
    for (size_t x = 0; !kept && x < count; x++)
        format_store_word(row + x * stride, bytes, values[x]);
    for (size_t x = 0; kept && x < count; x++) {
        uint32_t others = format_load_word(row + x * stride, bytes) & kept;
        format_store_word(row + x * stride, bytes, others | values[x] << field.shift);
    }
}

/* To nearest even, for values that fit the result. */
static ALWAYS_INLINE uint32_t round_to_word(double value)
{
    uint64_t bits;
    value += 0x1p52;
    memcpy(&bits, &value, sizeof bits);
    return (uint32_t)bits;
}

/* This divides, because with 24 bits a reciprocal would not survive the round trip. */
static void depths_to_floats(uint32_t max, uint32_t *values, size_t count)
{
    for (size_t x = 0; max == UINT32_MAX && x < count; x++)
        values[x] = float_bits((float)(values[x] / (double)UINT32_MAX));
    for (size_t x = 0; max != UINT32_MAX && x < count; x++)
        values[x] = float_bits((float)(int32_t)values[x] / (float)max);
}

static void floats_to_depths(uint32_t max, uint32_t *values, size_t count)
{
    for (size_t x = 0; x < count; x++) {
        float depth = float_from_bits(values[x]);
        depth = CLAMP(depth, 0.0f, 1.0f);
        values[x] =
            round_to_word(max == UINT32_MAX ? depth * (double)UINT32_MAX : depth * (float)max);
    }
}

static void convert_values(struct field in, struct field out, uint32_t *values, size_t count)
{
    if (in.is_float && !out.is_float) {
        floats_to_depths(out.max, values, count);
    } else if (out.is_float && !in.is_float) {
        depths_to_floats(in.max, values, count);
    } else if (in.max != out.max) {
        double scale = (double)out.max / in.max;
        for (size_t x = 0; x < count; x++)
            values[x] = round_to_word(values[x] * scale);
    }
}

void SIMD_NAME(format_convert_aspect)(enum format_aspect aspect, enum pipe_format from,
                                      const uint8_t *source, enum pipe_format to,
                                      uint8_t *destination, size_t count)
{
    struct field in = find_field(from, aspect), out = find_field(to, aspect);
    _Alignas(64) uint32_t values[CHUNK];
    for (size_t done = 0; done < count; done += CHUNK) {
        size_t chunk = MIN(count - done, CHUNK);
        WITH_CONSTANT_STRIDE(load_fields, in, source + done * in.stride, values, chunk);
        convert_values(in, out, values, chunk);
        WITH_CONSTANT_STRIDE(store_fields, out, destination + done * out.stride, values, chunk);
    }
}
