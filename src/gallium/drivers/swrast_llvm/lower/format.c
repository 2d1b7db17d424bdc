#include "format.h"

#include "kernel_abi.h"

enum { ZERO_BYTES = 0x80808080 };

static uint32_t low_bits(unsigned count)
{
    return (uint32_t)(BIT64(count) - 1);
}

void lower_load_pixel(struct ir_builder *b, enum pipe_format format, ir_value base, ir_value offset,
                      ir_value words[MAX_PIXEL_WORDS])
{
    unsigned count = format_words(format);
    for (unsigned first = 0; first < count; first += 4)
        ir_gather(b, base, offset, 4 * first, count - first > 2 ? 4 : count - first, &words[first]);
}

ir_value lower_extract(struct ir_builder *b, ir_value word, unsigned shift, unsigned bits)
{
    if (shift + bits == 32)
        return ir_ushr(b, word, ir_int(b, shift));
    if (bits == 8 && shift && shift % 8 == 0)
        return ir_shuffle_bytes(b, word, ZERO_BYTES << 8 | shift / 8);
    return ir_iand(b, ir_ushr(b, word, ir_int(b, shift)), ir_int(b, low_bits(bits)));
}

static ir_value extract_signed(struct ir_builder *b, ir_value word, unsigned shift, unsigned bits)
{
    return ir_ishr(b, ir_ishl(b, word, ir_int(b, 32 - shift - bits)), ir_int(b, 32 - bits));
}

/* Multiplies by the reciprocal where that takes `max` to exactly 1 and loses no bit. */
static ir_value normalize(struct ir_builder *b, ir_value x, float max)
{
    float reciprocal = 1 / max;
    return max * reciprocal == 1 && max <= UINT16_MAX ? ir_fmul(b, x, ir_float(b, reciprocal))
                                                      : ir_fdiv(b, x, ir_float(b, max));
}

/* Rounds to nearest even; what is too small for a normal float becomes zero. */
static ir_value double_to_float(struct ir_builder *b, ir_value low, ir_value high)
{
    ir_value exponent = ir_isub(b, lower_extract(b, high, 20, 11), ir_int(b, 1023 - 127));
    ir_value mantissa = ir_ior(b, ir_ishl(b, lower_extract(b, high, 0, 20), ir_int(b, 3)),
                               lower_extract(b, low, 29, 3));
    ir_value bits = ir_ior(b, ir_ishl(b, exponent, ir_int(b, 23)), mantissa);
    ir_value rest = ir_iadd(b, lower_extract(b, low, 0, 29), lower_extract(b, bits, 0, 1));
    bits = ir_iadd(b, bits, lower_extract(b, ir_iadd(b, rest, ir_int(b, BIT(28) - 1)), 29, 3));
    bits = ir_select(b, ir_ilt(b, exponent, ir_int(b, 255)), bits, ir_int(b, 0x7f800000));
    bits = ir_select(b, ir_ilt(b, ir_int(b, 0), exponent), bits, ir_int(b, 0));
    return ir_ior(b, bits, ir_iand(b, high, ir_int(b, BIT(31))));
}

static ir_value unpack_channel(struct ir_builder *b, const struct pipe_channel *channel,
                               const ir_value *words)
{
    unsigned bits = channel->bits, shift = channel->shift % 32;
    const ir_value *word = &words[channel->shift / 32];
    if (bits == 64)
        return double_to_float(b, word[0], word[1]);
    bool is_signed = channel->type != PIPE_CHANNEL_UNORM && channel->type != PIPE_CHANNEL_UINT &&
                     channel->type != PIPE_CHANNEL_USCALED && channel->type != PIPE_CHANNEL_FLOAT;
    ir_value raw = (is_signed ? extract_signed : lower_extract)(b, *word, shift, bits);
    ir_value number = is_signed || bits < 32 ? ir_i2f(b, raw) : ir_u2f(b, raw);
    switch (channel->type) {
    case PIPE_CHANNEL_UNORM:
        return normalize(b, number, low_bits(bits));
    case PIPE_CHANNEL_SNORM:
        return ir_fmax(b, normalize(b, number, low_bits(bits - 1)), ir_float(b, -1));
    case PIPE_CHANNEL_SNORM_LEGACY:
        return normalize(b, ir_ffma(b, number, ir_float(b, 2), ir_float(b, 1)), low_bits(bits));
    case PIPE_CHANNEL_USCALED:
    case PIPE_CHANNEL_SSCALED:
        return number;
    case PIPE_CHANNEL_FIXED:
        return ir_fmul(b, number, ir_float(b, 0x1p-16f));
    case PIPE_CHANNEL_FLOAT:
        if (bits == 16)
            return ir_h2f(b, ir_ushr(b, *word, ir_int(b, shift)));
        return bits == 32 ? raw : ir_h2f(b, ir_ishl(b, raw, ir_int(b, 15 - bits)));
    default:
        return raw;
    }
}

static ir_value srgb_to_linear(struct ir_builder *b, ir_value x)
{
    /* ((x + 0.055) / 1.055)^2.4 is t^2 times a smooth factor, which a polynomial in sqrt(t) fits
     * within 2e-5, and exactly at 1. */
    static const float factor[] = {-0.0637932155f, 0.256143042f, -0.473067498f, 1.23227391f,
                                   0.0484440579f};
    ir_value t = ir_ffma(b, x, ir_float(b, 1 / 1.055f), ir_float(b, 0.055f / 1.055f));
    ir_value root = ir_fsqrt(b, t), sum = ir_float(b, factor[0]);
    for (unsigned i = 1; i < ARRAY_SIZE(factor); i++)
        sum = ir_ffma(b, sum, root, ir_float(b, factor[i]));
    ir_value curve = ir_fmin(b, ir_fmul(b, ir_fmul(b, t, t), sum), ir_float(b, 1));
    return ir_select(b, ir_fle(b, x, ir_float(b, 0.04045f)), ir_fmul(b, x, ir_float(b, 1 / 12.92f)),
                     curve);
}

static ir_value linear_to_srgb(struct ir_builder *b, ir_value x)
{
    x = ir_fsaturate(b, x);
    ir_value curve =
        ir_ffma(b, ir_fpow(b, x, ir_float(b, 1 / 2.4f)), ir_float(b, 1.055f), ir_float(b, -0.055f));
    return ir_select(b, ir_flt(b, x, ir_float(b, 0.0031308f)), ir_fmul(b, x, ir_float(b, 12.92f)),
                     curve);
}

void lower_swizzle(struct ir_builder *b, const uint8_t swizzle[4], bool integer,
                   const ir_value values[4], ir_value result[4])
{
    for (unsigned i = 0; i < 4; i++) {
        if (swizzle[i] <= PIPE_SWIZZLE_W)
            result[i] = values[swizzle[i]];
        else if (swizzle[i] == PIPE_SWIZZLE_1)
            result[i] = integer ? ir_int(b, 1) : ir_float(b, 1);
        else
            result[i] = ir_int(b, 0);
    }
}

void lower_channels_to_rgba(struct ir_builder *b, enum pipe_format format,
                            const ir_value channels[4], ir_value rgba[4])
{
    const struct pipe_format_info *info = &pipe_formats[format];
    if (info->has_depth || info->has_stencil) {
        const uint8_t red[4] = {info->swizzle[!info->has_depth], PIPE_SWIZZLE_0, PIPE_SWIZZLE_0,
                                PIPE_SWIZZLE_1};
        lower_swizzle(b, red, !info->has_depth, channels, rgba);
    } else {
        lower_swizzle(b, info->swizzle, info->integer, channels, rgba);
    }
}

static void unpack_shared_exponent(struct ir_builder *b, ir_value word, ir_value rgba[4])
{
    ir_value exponent = ir_iadd(b, lower_extract(b, word, 27, 5), ir_int(b, 127 - 15 - 9));
    ir_value scale = ir_ishl(b, exponent, ir_int(b, 23));
    for (unsigned i = 0; i < 3; i++)
        rgba[i] = ir_fmul(b, ir_i2f(b, lower_extract(b, word, 9 * i, 9)), scale);
    rgba[3] = ir_float(b, 1);
}

void lower_unpack(struct ir_builder *b, enum pipe_format format, const ir_value *words,
                  ir_value rgba[4])
{
    const struct pipe_format_info *info = &pipe_formats[format];
    if (info->layout == PIPE_LAYOUT_SHARED_EXPONENT) {
        unpack_shared_exponent(b, words[0], rgba);
        return;
    }
    ir_value channels[4] = {IR_NONE};
    for (unsigned i = 0; i < info->channel_count; i++)
        if (info->channels[i].type != PIPE_CHANNEL_VOID)
            channels[i] = unpack_channel(b, &info->channels[i], words);
    lower_channels_to_rgba(b, format, channels, rgba);
    for (unsigned i = 0; info->srgb && i < 3; i++)
        rgba[i] = srgb_to_linear(b, rgba[i]);
}

/* A float of 11 or 10 bits: five of exponent, no sign, and finite values stay finite. */
static ir_value pack_small_float(struct ir_builder *b, ir_value x, unsigned bits)
{
    unsigned mantissa_bits = bits - 5, dropped = 23 - mantissa_bits;
    uint32_t infinity = 31u << mantissa_bits;
    /* Scaling moves the exponent's bias to 15, and denormals along with it. */
    ir_value scaled = ir_fmul(b, ir_fmax(b, x, ir_float(b, 0)), ir_float(b, 0x1p-112f));
    ir_value bias =
        ir_iadd(b, lower_extract(b, scaled, dropped, 1), ir_int(b, BIT(dropped - 1) - 1));
    ir_value result = ir_ushr(b, ir_iadd(b, scaled, bias), ir_int(b, dropped));
    result = ir_umin(b, result, ir_int(b, infinity - 1));
    result = ir_select(b, ir_ieq(b, x, ir_int(b, 0x7f800000)), ir_int(b, infinity), result);
    return ir_select(b, ir_fne(b, x, x), ir_int(b, low_bits(bits)), result);
}

static ir_value pack_channel(struct ir_builder *b, const struct pipe_channel *channel, ir_value x)
{
    unsigned bits = channel->bits;
    ir_value all = ir_int(b, low_bits(bits));
    switch (channel->type) {
    case PIPE_CHANNEL_UNORM:
        return ir_f2i_round(b, ir_fmul(b, ir_fsaturate(b, x), ir_float(b, low_bits(bits))));
    case PIPE_CHANNEL_SNORM:
        x = ir_select(b, ir_feq(b, x, x), ir_fclamp(b, x, ir_float(b, -1), ir_float(b, 1)),
                      ir_float(b, 0));
        return ir_iand(b, ir_f2i_round(b, ir_fmul(b, x, ir_float(b, low_bits(bits - 1)))), all);
    case PIPE_CHANNEL_UINT:
        return ir_umin(b, x, all);
    case PIPE_CHANNEL_SINT:
        x = ir_iclamp(b, x, ir_int(b, ~low_bits(bits - 1)), ir_int(b, low_bits(bits - 1)));
        return ir_iand(b, x, all);
    case PIPE_CHANNEL_FLOAT:
        if (bits < 16)
            return pack_small_float(b, x, bits);
        return bits == 16 ? ir_float_to_half(b, x) : ir_canonical_nan(b, x);
    default:
        return all;
    }
}

/* The first component that a channel feeds. */
static unsigned component_of(const struct pipe_format_info *info, unsigned channel)
{
    unsigned component = 0;
    while (component < 3 && info->swizzle[component] != channel)
        component++;
    return component;
}

void lower_pack_bits(struct ir_builder *b, enum pipe_format format, const ir_value rgba[4],
                     ir_value words[4])
{
    const struct pipe_format_info *info = &pipe_formats[format];
    for (unsigned i = 0; i < 4; i++)
        words[i] = ir_int(b, 0);
    for (unsigned i = 0; i < info->channel_count; i++) {
        const struct pipe_channel *channel = &info->channels[i];
        ir_value bits = channel->type == PIPE_CHANNEL_VOID ? ir_int(b, low_bits(channel->bits))
                                                           : rgba[component_of(info, i)];
        ir_value *word = &words[channel->shift / 32];
        *word = ir_ior(b, *word, ir_ishl(b, bits, ir_int(b, channel->shift % 32)));
    }
}

void lower_pack(struct ir_builder *b, enum pipe_format format, const ir_value rgba[4],
                ir_value words[4])
{
    const struct pipe_format_info *info = &pipe_formats[format];
    ir_value bits[4];
    for (unsigned i = 0; i < 4; i++)
        if (info->swizzle[i] <= PIPE_SWIZZLE_W)
            bits[i] = pack_channel(b, &info->channels[info->swizzle[i]],
                                   info->srgb && i < 3 ? linear_to_srgb(b, rgba[i]) : rgba[i]);
    lower_pack_bits(b, format, bits, words);
}
