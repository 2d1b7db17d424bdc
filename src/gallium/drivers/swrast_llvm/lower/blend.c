/* The fragment kernel's last step: blending, logic operations, write masks and packing. */
#include "format.h"
#include "fragment.h"

struct blend_inputs {
    ir_value source[4], second[4], destination[4], constant[4];
    ir_value scale, scaled_destination[4]; /* the result is in units of 1 / scale */
};

static ir_value blend_factor(struct ir_builder *b, const struct blend_inputs *in, unsigned factor,
                             unsigned component)
{
    ir_value one = ir_float(b, 1);
    ir_value saturate = ir_fmin(b, in->source[3], ir_fsub(b, one, in->destination[3]));
    const ir_value values[] = {
        [PIPE_FACTOR_ZERO] = ir_float(b, 0),
        [PIPE_FACTOR_SRC_COLOR] = in->source[component],
        [PIPE_FACTOR_SRC_ALPHA] = in->source[3],
        [PIPE_FACTOR_DST_COLOR] = in->destination[component],
        [PIPE_FACTOR_DST_ALPHA] = in->destination[3],
        [PIPE_FACTOR_CONSTANT_COLOR] = in->constant[component],
        [PIPE_FACTOR_CONSTANT_ALPHA] = in->constant[3],
        [PIPE_FACTOR_SRC1_COLOR] = in->second[component],
        [PIPE_FACTOR_SRC1_ALPHA] = in->second[3],
        [PIPE_FACTOR_SRC_ALPHA_SATURATE] = component == 3 ? one : saturate,
    };
    ir_value value = values[factor & ~PIPE_FACTOR_ONE_MINUS];
    return factor & PIPE_FACTOR_ONE_MINUS ? ir_fsub(b, one, value) : value;
}

/* A factor of zero drops its term, even an infinite one. */
static ir_value blend_component(struct ir_builder *b, const struct blend_inputs *in,
                                struct pipe_blend_equation equation, unsigned component)
{
    ir_value source = in->source[component], destination = in->scaled_destination[component];
    if (equation.op >= PIPE_BLEND_MIN)
        source = ir_fmul(b, source, in->scale);
    if (equation.op == PIPE_BLEND_MIN)
        return ir_fmin(b, source, destination);
    if (equation.op == PIPE_BLEND_MAX)
        return ir_fmax(b, source, destination);
    if (equation.op == PIPE_BLEND_REVERSE_SUBTRACT)
        source = ir_fneg(b, source);
    if (equation.op == PIPE_BLEND_SUBTRACT)
        destination = ir_fneg(b, destination);
    ir_value sum =
        equation.source == PIPE_FACTOR_ZERO
            ? ir_float(b, 0)
            : ir_fmul(b, source,
                      ir_fmul(b, blend_factor(b, in, equation.source, component), in->scale));
    if (equation.destination == PIPE_FACTOR_ZERO)
        return sum;
    return ir_ffma(b, destination, blend_factor(b, in, equation.destination, component), sum);
}

static ir_value clamp_to_format(struct ir_builder *b, enum pipe_format format, ir_value x)
{
    switch (pipe_formats[format].type) {
    case PIPE_CHANNEL_UNORM:
        return ir_fsaturate(b, x);
    case PIPE_CHANNEL_SNORM:
        return ir_fclamp(b, x, ir_float(b, -1), ir_float(b, 1));
    default:
        return x;
    }
}

/* Weights that sum to at most 1 cannot leave the range, and sums cannot go below it. */
static ir_value clamp_byte(struct ir_builder *b, struct pipe_blend_equation equation, ir_value x)
{
    bool convex = (equation.source ^ equation.destination) == PIPE_FACTOR_ONE_MINUS ||
                  equation.source == PIPE_FACTOR_ZERO || equation.destination == PIPE_FACTOR_ZERO;
    if (equation.op == PIPE_BLEND_SUBTRACT || equation.op == PIPE_BLEND_REVERSE_SUBTRACT)
        return ir_fmax(b, x, ir_float(b, 0));
    return equation.op == PIPE_BLEND_ADD && !convex ? ir_fmin(b, x, ir_float(b, UINT8_MAX)) : x;
}

/* Bytes are blended as the numbers they are, which spares scaling them down and up again. */
static void blend(struct fragment *fragment, const struct color_key *key, const ir_value *stored,
                  const ir_value source[4], ir_value words[4])
{
    struct ir_builder *b = fragment->stage.b;
    const struct pipe_format_info *info = &pipe_formats[key->format];
    bool advanced = key->blend.rgb.op >= PIPE_BLEND_FIRST_ADVANCED;
    bool bytes = format_has_byte_channels(key->format) && !advanced;
    struct blend_inputs in = {.scale = ir_float(b, bytes ? UINT8_MAX : 1)};
    ir_value result[4];
    lower_unpack(b, key->format, stored, in.destination);
    for (unsigned i = 0; i < 4; i++) {
        ir_value second = stage_output(&fragment->stage, IR_SLOT_SECOND_COLOR, i);
        in.source[i] = clamp_to_format(b, key->format, source[i]);
        in.second[i] = clamp_to_format(b, key->format, second);
        in.constant[i] =
            clamp_to_format(b, key->format, FRAGMENT_CONSTANT(fragment, blend_color[i]));
        in.scaled_destination[i] = in.destination[i];
        if (bytes && info->swizzle[i] <= PIPE_SWIZZLE_W)
            in.scaled_destination[i] =
                ir_i2f(b, lower_extract(b, stored[0], 8 * info->swizzle[i], 8));
    }
    if (fragment->key->alpha_to_one)
        in.second[3] = ir_float(b, 1);
    if (advanced)
        lower_advanced_blend(b, key->blend.rgb.op, in.source, in.destination, result);
    for (unsigned i = 0; !advanced && i < 4; i++) {
        struct pipe_blend_equation equation = i < 3 ? key->blend.rgb : key->blend.alpha;
        result[i] = blend_component(b, &in, equation, i);
        if (bytes)
            result[i] = ir_f2i_round(b, clamp_byte(b, equation, result[i]));
    }
    (bytes ? lower_pack_bits : lower_pack)(b, key->format, result, words);
}

static ir_value logic_op(struct ir_builder *b, unsigned table, ir_value source, ir_value stored)
{
    ir_value result = ir_int(b, 0), ones = ir_int(b, UINT32_MAX);
    FOR_EACH_BIT (row, table) {
        ir_value s = row & 2 ? ir_ixor(b, source, ones) : source;
        ir_value d = row & 1 ? ir_ixor(b, stored, ones) : stored;
        result = ir_ior(b, result, ir_iand(b, s, d));
    }
    return result;
}

static void write_sample(struct fragment *fragment, const struct color_key *key, unsigned plane,
                         unsigned sample, const ir_value source[4])
{
    struct ir_builder *b = fragment->stage.b;
    const struct pipe_format_info *info = &pipe_formats[key->format];
    unsigned count = format_words(key->format);
    ir_value stored[4], words[4];
    for (unsigned i = 0; i < count; i++)
        stored[i] = ir_load_quad(b, fragment->pixels, plane_offset(fragment, plane + i, sample));
    if (key->blend.enabled)
        blend(fragment, key, stored, source, words);
    else
        lower_pack(b, key->format, source, words);

    bool has_bits = !info->srgb && info->type != PIPE_CHANNEL_FLOAT;
    uint32_t masks[4];
    format_write_masks(key->format, key->blend.write_mask, masks);
    for (unsigned i = 0; i < count; i++) {
        if (fragment->key->logic_op_enabled && has_bits)
            words[i] = logic_op(b, fragment->key->logic_op, words[i], stored[i]);
        bool protects = i == 0 && info->integer && fragment->key->protects_bits;
        if (protects || masks[i] != UINT32_MAX) {
            ir_value mask = ir_int(b, masks[i]);
            if (protects)
                mask = ir_iand(b, mask, FRAGMENT_CONSTANT(fragment, writable_bits));
            words[i] = ir_ixor(b, stored[i], ir_iand(b, ir_ixor(b, stored[i], words[i]), mask));
        }
        ir_store_quad(b, fragment->pixels, plane_offset(fragment, plane + i, sample), words[i],
                      fragment->alive[sample]);
    }
}

static void write_color(struct fragment *fragment, unsigned buffer, unsigned plane)
{
    const struct color_key *key = &fragment->key->colors[buffer];
    ir_value color[4];
    for (unsigned i = 0; i < 4; i++)
        color[i] = stage_output(&fragment->stage, IR_SLOT_COLOR0 + buffer, i);
    if (fragment->key->alpha_to_one && !pipe_formats[key->format].integer)
        color[3] = ir_float(fragment->stage.b, 1);
    for (unsigned sample = 0; sample < fragment->samples; sample++)
        write_sample(fragment, key, plane, sample, color);
}

void lower_color_writes(struct fragment *fragment)
{
    unsigned plane = FIRST_COLOR_PLANE;
    for (unsigned buffer = 0; buffer < PIPE_MAX_COLOR_BUFFERS; buffer++) {
        const struct color_key *key = &fragment->key->colors[buffer];
        if (key->blend.write_mask)
            write_color(fragment, buffer, plane);
        plane += format_words(key->format);
    }
}
