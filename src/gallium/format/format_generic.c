/* Works a channel at a time, so that each inner loop does one thing and can be vectorised. */
#include "format_generic.h"

#include "format_tables.h"
#include "u_small_float.h"

#include <math.h>

union channel_values {
    float f[FORMAT_CHUNK];
    int32_t i[FORMAT_CHUNK];
    uint32_t u[FORMAT_CHUNK];
};

static uint32_t channel_mask(struct pipe_channel channel)
{
    return UINT32_MAX >> (32 - channel.bits);
}

/* The size in bytes of the words that a pixel is read and written in. */
static unsigned word_bytes(const struct pipe_format_info *info)
{
    bool one_word = info->block_bytes <= 4 && info->block_bytes != 3;
    return one_word ? info->block_bytes : info->array_bits ? info->array_bits / 8 : 4;
}

/* Constant sizes, and a constant stride where a pixel is one word, let the loops be vectorised. */
#define WITH_CONSTANT_SIZE(function, info, ...)                           \
    do {                                                                  \
        unsigned size_ = word_bytes(info), stride_ = (info)->block_bytes; \
        if (stride_ == 4)                                                 \
            function(4, 4, __VA_ARGS__);                                  \
        else if (stride_ == 2)                                            \
            function(2, 2, __VA_ARGS__);                                  \
        else if (size_ == 1)                                              \
            function(1, stride_, __VA_ARGS__);                            \
        else if (size_ == 2)                                              \
            function(2, stride_, __VA_ARGS__);                            \
        else                                                              \
            function(4, stride_, __VA_ARGS__);                            \
    } while (0)

static ALWAYS_INLINE void load_words(size_t size, size_t stride, const uint8_t *restrict first,
                                     uint32_t *restrict words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        words[i] = format_load_word(first + i * stride, size);
}

static ALWAYS_INLINE void store_words(size_t size, size_t stride, uint8_t *restrict first,
                                      const uint32_t *restrict words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        format_store_word(first + i * stride, size, words[i]);
}

static void load_channel(const struct pipe_format_info *info, struct pipe_channel channel,
                         const uint8_t *pixels, union channel_values *values, size_t count)
{
    unsigned shift = channel.shift % (8 * word_bytes(info));
    const uint8_t *first = pixels + (channel.shift - shift) / 8;
    WITH_CONSTANT_SIZE(load_words, info, first, values->u, count);

    unsigned above = 32 - shift - channel.bits, spare = 32 - channel.bits;
    if (channel.type == PIPE_CHANNEL_SNORM || channel.type == PIPE_CHANNEL_SINT) {
        for (size_t i = 0; i < count; i++)
            values->i[i] = (int32_t)(values->u[i] << above) >> spare;
    } else {
        for (size_t i = 0; i < count; i++)
            values->u[i] = values->u[i] << above >> spare;
    }
}

static void normalize(struct pipe_channel channel, union channel_values *values, size_t count)
{
    bool is_signed = channel.type == PIPE_CHANNEL_SNORM;
    uint32_t largest = channel_mask(channel) >> is_signed;
    float max = (float)largest, scale = 1.0f / max;
    if (channel.bits == 32) {
        for (size_t i = 0; i < count; i++)
            values->f[i] = (float)((is_signed ? (double)values->i[i] : values->u[i]) / largest);
    } else if (max * scale == 1.0f) {
        for (size_t i = 0; i < count; i++)
            values->f[i] = (float)values->i[i] * scale;
    } else {
        for (size_t i = 0; i < count; i++)
            values->f[i] = (float)values->i[i] / max;
    }
    if (is_signed) {
        for (size_t i = 0; i < count; i++)
            values->f[i] = MAX(values->f[i], -1.0f);
    }
}

static void decode_channel(struct pipe_channel channel, bool srgb, union channel_values *values,
                           size_t count)
{
    if (srgb) {
        for (size_t i = 0; i < count; i++)
            values->f[i] = pipe_srgb_to_linear[values->u[i]];
    } else if (channel.type == PIPE_CHANNEL_UNORM || channel.type == PIPE_CHANNEL_SNORM) {
        normalize(channel, values, count);
    } else if (channel.type == PIPE_CHANNEL_FLOAT && channel.bits == 16) {
        for (size_t i = 0; i < count; i++)
            values->f[i] = half_to_float(values->u[i]);
    } else if (channel.type == PIPE_CHANNEL_FLOAT && channel.bits < 16) {
        for (size_t i = 0; i < count; i++)
            values->f[i] = small_float_to_float(values->u[i], channel.bits - 5);
    }
}

static void quantize(struct pipe_channel channel, union channel_values *values, size_t count)
{
    bool is_signed = channel.type == PIPE_CHANNEL_SNORM;
    uint32_t largest = channel_mask(channel) >> is_signed;
    float low = is_signed ? -1.0f : 0.0f;
    for (size_t i = 0; i < count; i++)
        values->f[i] = isnan(values->f[i]) ? 0.0f : CLAMP(values->f[i], low, 1.0f);
    if (channel.bits == 32) {
        for (size_t i = 0; i < count; i++)
            values->u[i] = (uint32_t)llrint((double)values->f[i] * largest);
    } else {
        for (size_t i = 0; i < count; i++)
            values->i[i] = format_round(values->f[i] * (float)largest);
    }
}

static void encode_channel(struct pipe_channel channel, bool srgb, union channel_values *values,
                           size_t count)
{
    uint32_t mask = channel_mask(channel);
    int32_t signed_max = (int32_t)(mask >> 1);
    if (srgb) {
        for (size_t i = 0; i < count; i++)
            values->u[i] = srgb_encode(values->f[i]);
    } else if (channel.type == PIPE_CHANNEL_UNORM || channel.type == PIPE_CHANNEL_SNORM) {
        quantize(channel, values, count);
    } else if (channel.type == PIPE_CHANNEL_UINT) {
        for (size_t i = 0; i < count; i++)
            values->u[i] = MIN(values->u[i], mask);
    } else if (channel.type == PIPE_CHANNEL_SINT) {
        for (size_t i = 0; i < count; i++)
            values->i[i] = CLAMP(values->i[i], -signed_max - 1, signed_max);
    } else if (channel.bits == 16) {
        for (size_t i = 0; i < count; i++)
            values->u[i] = half_from_float(values->f[i]);
    } else if (channel.bits < 16) {
        for (size_t i = 0; i < count; i++)
            values->u[i] = unsigned_float_from_float(values->f[i], channel.bits - 5);
    }
}

static union pipe_color unpack_shared_exponent(const uint8_t *pixel)
{
    uint32_t word;
    memcpy(&word, pixel, sizeof word);
    float scale = float_from_bits(((word >> 27) + 127 - 24) << 23);
    return (union pipe_color){{(float)(word & 511) * scale, (float)(word >> 9 & 511) * scale,
                               (float)(word >> 18 & 511) * scale, 1}};
}

/* OpenGL 3.3, "Encoding of Special Internal Formats". */
static void pack_shared_exponent(const union pipe_color *color, uint8_t *pixel)
{
    float rgb[3], largest = 0;
    for (unsigned c = 0; c < 3; c++) {
        rgb[c] = CLAMP(color->f[c], 0.0f, 65408.0f);
        largest = MAX(largest, rgb[c]);
    }
    uint32_t exponent = MAX((int)(float_bits(largest) >> 23) - 127, -16) + 16;
    double scale = float_from_bits((127 + 24 - exponent) << 23);
    if (largest * scale + 0.5 >= 512) {
        exponent++;
        scale /= 2;
    }
    uint32_t word = exponent << 27;
    for (unsigned c = 0; c < 3; c++)
        word |= (uint32_t)(rgb[c] * scale + 0.5) << 9 * c;
    memcpy(pixel, &word, sizeof word);
}

void SIMD_NAME(format_unpack_generic)(const struct pipe_format_info *info, const uint8_t *pixels,
                                      union pipe_color *colors, size_t count)
{
    if (info->layout == PIPE_LAYOUT_SHARED_EXPONENT) {
        for (size_t i = 0; i < count; i++)
            colors[i] = unpack_shared_exponent(pixels + 4 * i);
        return;
    }
    union channel_values values[4];
    for (unsigned c = 0; c < 4; c++) {
        unsigned source = info->swizzle[c];
        if (source > PIPE_SWIZZLE_W) {
            uint32_t one = info->integer ? 1 : float_bits(1.0f);
            for (size_t i = 0; i < count; i++)
                values[c].u[i] = source == PIPE_SWIZZLE_1 ? one : 0;
        } else {
            load_channel(info, info->channels[source], pixels, &values[c], count);
            decode_channel(info->channels[source], info->srgb && c < 3, &values[c], count);
        }
    }
    for (size_t i = 0; i < count; i++) {
        for (unsigned c = 0; c < 4; c++)
            colors[i].u[c] = values[c].u[i];
    }
}

void SIMD_NAME(format_pack_generic)(const struct pipe_format_info *info,
                                    const union pipe_color *colors, uint8_t *pixels, size_t count)
{
    if (info->layout == PIPE_LAYOUT_SHARED_EXPONENT) {
        for (size_t i = 0; i < count; i++)
            pack_shared_exponent(&colors[i], pixels + 4 * i);
        return;
    }
    union channel_values values;
    uint32_t words[FORMAT_CHUNK];
    unsigned word_bits = 8 * word_bytes(info);
    for (unsigned index = 0; index < info->channel_count; index++) {
        struct pipe_channel channel = info->channels[index];
        int component = format_channel_component(info, index);
        for (size_t i = 0; i < count; i++)
            values.u[i] = component < 0 ? UINT32_MAX : colors[i].u[component];
        if (component >= 0)
            encode_channel(channel, info->srgb && component < 3, &values, count);

        unsigned shift = channel.shift % word_bits;
        for (size_t i = 0; i < count; i++)
            words[i] = (shift ? words[i] : 0) | (values.u[i] & channel_mask(channel)) << shift;
        if (shift + channel.bits == word_bits)
            WITH_CONSTANT_SIZE(store_words, info, pixels + (channel.shift - shift) / 8, words,
                               count);
    }
}
