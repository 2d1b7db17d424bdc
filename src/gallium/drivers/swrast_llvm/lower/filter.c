/* Wraps coordinates, fetches texels and filters them, within one level. */
#include "format.h"
#include "sample.h"

/* An 8-bit channel is filtered as a 16-bit value with this many bits of fraction. */
enum { FRACTION_BITS = 7, EVEN_BYTES = 0x00ff00ff };

/* The one or two texels that a coordinate selects along an axis. */
struct axis {
    ir_value index[2];
    ir_value outside[2]; /* the border colour stands in; or IR_NONE */
    ir_value weight;     /* of the second */
    ir_value wraps;      /* the second is not the next in memory; or IR_NONE */
};

struct footprint {
    const struct sampler *sampler;
    const struct texture_point *point;
    struct level level;
    struct axis axes[3];
    bool linear, seamless;
    bool exact; /* texels that have no weight matter too, and so does their order */
};

unsigned target_axes(enum ir_texture_target target)
{
    if (target == IR_TARGET_1D || target == IR_TARGET_1D_ARRAY || target == IR_TARGET_BUFFER)
        return 1;
    return target == IR_TARGET_3D ? 3 : 2;
}

static bool filters_linearly(const struct sampler_key *key)
{
    return key->min_filter == PIPE_FILTER_LINEAR || key->mag_filter == PIPE_FILTER_LINEAR;
}

static bool filters_packed(const struct sampler_key *key)
{
    return format_has_byte_channels(key->format) && key->reduction == PIPE_REDUCE_AVERAGE &&
           (filters_linearly(key) || key->mip_filter == PIPE_FILTER_LINEAR);
}

static ir_value level_entry(const struct sampler *sampler, size_t table, ir_value index)
{
    struct ir_builder *b = sampler->b;
    ir_value levels = LOAD_POINTER_FIELD(b, sampler->binding, struct texture_binding, levels);
    uint32_t known;
    if (ir_is_constant(b, index, &known))
        return ir_load(b, levels, table + 4 * (known & 15));
    return ir_lookup(b, levels, table, index);
}

struct level sampler_level(const struct sampler *sampler, ir_value index)
{
    struct ir_builder *b = sampler->b;
    struct level level = {
        .offset = level_entry(sampler, offsetof(struct level_table, offset), index),
        .row_stride = level_entry(sampler, offsetof(struct level_table, row_stride), index),
        .layer_stride = level_entry(sampler, offsetof(struct level_table, layer_stride), index),
    };
    for (unsigned i = 0; i < 3; i++) {
        level.size[i] = BINDING_FIELD(sampler, size[i]);
        if (i < target_axes(sampler->target) && sampler->target != IR_TARGET_BUFFER)
            level.size[i] = ir_imax(b, ir_ushr(b, level.size[i], index), ir_int(b, 1));
    }
    return level;
}

ir_value texel_offset(const struct sampler *sampler, const struct level *level, ir_value x,
                      ir_value y, ir_value z)
{
    struct ir_builder *b = sampler->b;
    ir_value bytes = ir_int(b, pipe_formats[sampler->key->format].block_bytes);
    ir_value offset = ir_iadd(b, level->offset, ir_imul(b, x, bytes));
    if (z)
        offset = ir_iadd(b, offset, ir_imul(b, z, level->layer_stride));
    return y ? ir_iadd(b, offset, ir_imul(b, y, level->row_stride)) : offset;
}

/* What is left of a mode once the coordinate has been mirrored about 0. */
static unsigned after_mirror(unsigned wrap)
{
    return wrap < PIPE_WRAP_MIRROR_CLAMP_TO_EDGE
               ? wrap
               : wrap - PIPE_WRAP_MIRROR_CLAMP_TO_EDGE + PIPE_WRAP_CLAMP_TO_EDGE;
}

/* Brings a coordinate into the texture's own period, where the mode has one. */
static ir_value fold_coordinate(struct ir_builder *b, unsigned wrap, ir_value s)
{
    switch (wrap) {
    case PIPE_WRAP_REPEAT:
        return ir_ffract(b, s);
    case PIPE_WRAP_MIRROR: {
        ir_value periods = ir_fround(b, ir_fmul(b, s, ir_float(b, 0.5f)));
        return ir_fabs(b, ir_ffma(b, periods, ir_float(b, -2), s));
    }
    case PIPE_WRAP_MIRROR_CLAMP_TO_EDGE ... PIPE_WRAP_MIRROR_CLAMP:
        return ir_fabs(b, s);
    default:
        return s;
    }
}

/* The coordinate in texels. */
static ir_value axis_position(const struct footprint *f, unsigned axis, unsigned wrap)
{
    const struct sampler *sampler = f->sampler;
    struct ir_builder *b = sampler->b;
    ir_value s = f->point->coords[axis], size = ir_i2f(b, f->level.size[axis]);
    ir_value offset = sampler->sources[IR_TEXTURE_OFFSET + axis];
    if (sampler->target == IR_TARGET_RECT)
        return offset ? ir_fadd(b, s, ir_i2f(b, offset)) : s;
    if (offset)
        s = ir_fadd(b, s, ir_fdiv(b, ir_i2f(b, offset), size));
    return ir_fmul(b, fold_coordinate(b, wrap, s), size);
}

static struct axis wrap_nearest(const struct footprint *f, unsigned axis, unsigned wrap)
{
    struct ir_builder *b = f->sampler->b;
    ir_value size = f->level.size[axis], u = axis_position(f, axis, wrap);
    ir_value last = ir_i2f(b, ir_isub(b, size, ir_int(b, 1)));
    if (after_mirror(wrap) != PIPE_WRAP_CLAMP_TO_BORDER)
        return (struct axis){{ir_f2i(b, ir_fclamp(b, u, ir_float(b, 0), last))}};
    u = ir_fclamp(b, u, ir_float(b, -1), ir_i2f(b, size));
    ir_value index = ir_f2i(b, ir_ffloor(b, u));
    return (struct axis){{index}, {ir_ule(b, size, index)}};
}

static struct axis wrap_linear(const struct footprint *f, unsigned axis, unsigned wrap)
{
    struct ir_builder *b = f->sampler->b;
    ir_value size = f->level.size[axis], last = ir_isub(b, size, ir_int(b, 1));
    ir_value position = axis_position(f, axis, wrap), zero = ir_float(b, 0);
    if (after_mirror(wrap) == PIPE_WRAP_CLAMP)
        position = ir_fclamp(b, position, zero, ir_i2f(b, size));
    ir_value u = ir_fsub(b, position, ir_float(b, 0.5f));
    if (f->point->nearest) {
        ir_value texel = ir_ffloor(b, position);
        if (after_mirror(wrap) != PIPE_WRAP_CLAMP_TO_BORDER)
            texel = ir_fmin(b, texel, ir_i2f(b, last));
        u = ir_select(b, f->point->nearest, texel, u);
    }
    bool bordered = BIT(wrap) & PIPE_WRAPS_TO_BORDER;
    if (wrap == PIPE_WRAP_REPEAT)
        u = ir_fmax(b, u, ir_float(b, -1)); /* only for NaN */
    else if (bordered)
        u = ir_fclamp(b, u, after_mirror(wrap) == wrap ? ir_float(b, -1) : zero, ir_i2f(b, size));
    else
        u = ir_fclamp(b, u, zero, ir_i2f(b, last));

    ir_value whole = ir_ffloor(b, u), first = ir_f2i(b, whole);
    struct axis result = {.weight = ir_fsub(b, u, whole)};
    if (wrap == PIPE_WRAP_REPEAT)
        first = ir_umin(b, first, last);
    ir_value second = ir_iadd(b, first, ir_int(b, 1));
    result.index[0] = first;
    result.index[1] = ir_imin(b, second, bordered ? size : last);
    if (wrap == PIPE_WRAP_REPEAT) {
        result.wraps = ir_ieq(b, first, last);
        result.index[1] = ir_select(b, result.wraps, ir_int(b, 0), second);
    }
    for (unsigned i = 0; bordered && i < 2; i++)
        result.outside[i] = ir_ule(b, size, result.index[i]);
    return result;
}

/* For an index within a few hundred periods of 0. */
static ir_value index_modulo(struct ir_builder *b, ir_value index, ir_value period)
{
    ir_value center = ir_fadd(b, ir_i2f(b, index), ir_float(b, 0.5f));
    ir_value periods = ir_f2i(b, ir_ffloor(b, ir_fdiv(b, center, ir_i2f(b, period))));
    return ir_isub(b, index, ir_imul(b, periods, period));
}

/* The function wrap() of OpenGL 4.6, table 8.20, before its clamp. */
static ir_value fold_index(struct ir_builder *b, unsigned wrap, ir_value index, ir_value size)
{
    ir_value period = ir_iadd(b, size, size), minus_one = ir_int(b, UINT32_MAX);
    switch (wrap) {
    case PIPE_WRAP_REPEAT:
        return index_modulo(b, index, size);
    case PIPE_WRAP_MIRROR:
        index = index_modulo(b, index, period);
        return ir_imin(b, index, ir_isub(b, ir_iadd(b, period, minus_one), index));
    case PIPE_WRAP_MIRROR_CLAMP_TO_EDGE ... PIPE_WRAP_MIRROR_CLAMP:
        return ir_imax(b, index, ir_isub(b, minus_one, index));
    default:
        return index;
    }
}

/* The first texel of the two, with the shader's offset, and not yet wrapped. */
static ir_value first_exact_index(const struct footprint *f, unsigned axis, unsigned wrap)
{
    enum { FAR_OUTSIDE = 4 * PIPE_MAX_TEXTURE_SIZE };
    struct ir_builder *b = f->sampler->b;
    ir_value s = f->point->coords[axis], size = ir_i2f(b, f->level.size[axis]);
    ir_value half = ir_float(b, 0.5f), offset = f->sampler->sources[IR_TEXTURE_OFFSET + axis];
    if (wrap == PIPE_WRAP_REPEAT || wrap == PIPE_WRAP_MIRROR) /* both repeat after two sizes */
        s = ir_ffma(b, ir_fround(b, ir_fmul(b, s, half)), ir_float(b, -2), s);
    ir_value u = f->sampler->target == IR_TARGET_RECT ? s : ir_fmul(b, s, size);
    u = ir_fclamp(b, u, ir_float(b, -FAR_OUTSIDE), ir_float(b, FAR_OUTSIDE));
    ir_value index = ir_f2i(b, ir_ffloor(b, ir_fsub(b, u, half)));
    if (offset)
        index = ir_iadd(b, index, offset);
    if (after_mirror(wrap) != PIPE_WRAP_CLAMP)
        return index;
    ir_value end = f->level.size[axis],
             start = wrap == PIPE_WRAP_CLAMP ? ir_int(b, 0) : ir_isub(b, ir_int(b, 0), end);
    return ir_isub(b, ir_iclamp(b, ir_iadd(b, index, ir_int(b, 1)), start, end), ir_int(b, 1));
}

/* Wraps each texel's index where wrap_linear wraps the coordinate, which would swap mirrored texels
 * and lose the second at a clamped edge. */
static struct axis wrap_exactly(const struct footprint *f, unsigned axis, unsigned wrap)
{
    struct ir_builder *b = f->sampler->b;
    bool bordered = BIT(wrap) & PIPE_WRAPS_TO_BORDER;
    ir_value size = f->level.size[axis], one = ir_int(b, 1);
    ir_value low = ir_int(b, bordered ? UINT32_MAX : 0),
             high = bordered ? size : ir_isub(b, size, one);
    ir_value first = first_exact_index(f, axis, wrap);
    struct axis result = {{IR_NONE}};
    for (unsigned i = 0; i < 2; i++) {
        ir_value index = fold_index(b, wrap, ir_iadd(b, first, ir_int(b, i)), size);
        result.index[i] = ir_iclamp(b, index, low, high);
        result.outside[i] = bordered ? ir_ule(b, size, result.index[i]) : IR_NONE;
    }
    result.wraps = ir_ine(b, result.index[1], ir_iadd(b, result.index[0], one));
    return result;
}

static struct axis wrap_axis(const struct footprint *f, unsigned axis)
{
    const struct sampler *sampler = f->sampler;
    struct ir_builder *b = sampler->b;
    unsigned wrap = sampler->key->wrap[axis];
    if (sampler->target == IR_TARGET_RECT && wrap == PIPE_WRAP_REPEAT)
        wrap = PIPE_WRAP_CLAMP_TO_EDGE;
    if (f->point->face && sampler->key->seamless_cube)
        wrap = f->seamless ? PIPE_WRAP_CLAMP : PIPE_WRAP_CLAMP_TO_EDGE;
    struct axis result = (f->exact    ? wrap_exactly
                          : f->linear ? wrap_linear
                                      : wrap_nearest)(f, axis, wrap);
    if (sampler->key->has_border || f->seamless) {
        result.outside[0] = result.outside[1] = IR_NONE;
        return result;
    }
    /* Along x, the texels just outside a row are readable. */
    ir_value last = ir_isub(b, f->level.size[axis], ir_int(b, 1));
    for (unsigned i = 0; axis > 0 && i < 2; i++)
        if (result.outside[i])
            result.index[i] = ir_umin(b, result.index[i], last);
    return result;
}

static ir_value texels(const struct sampler *sampler)
{
    return LOAD_POINTER_FIELD(sampler->b, sampler->binding, struct texture_binding, data);
}

/* The layer, face or depth; IR_NONE if the texture has only one. */
static ir_value slice_of(const struct footprint *f, ir_value face, unsigned tap)
{
    ir_value z = f->point->layer ? f->point->layer : f->axes[2].index[tap];
    return z && face ? ir_iadd(f->sampler->b, z, face) : face ? face : z;
}

static ir_value tap_offset(const struct footprint *f, const unsigned tap[3])
{
    ir_value x = f->axes[0].index[tap[0]], y = f->axes[1].index[tap[1]], face = f->point->face;
    if (f->seamless)
        cube_cross_edge(f->sampler->b, f->level.size[0], &face, &x, &y);
    return texel_offset(f->sampler, &f->level, x, y, slice_of(f, face, tap[2]));
}

static struct filtered decode_texel(const struct footprint *f, const unsigned tap[3],
                                    ir_value *words)
{
    const struct sampler *sampler = f->sampler;
    const struct sampler_key *key = sampler->key;
    struct ir_builder *b = sampler->b;
    ir_value outside = ir_bool(b, false);
    for (unsigned i = 0; i < 3; i++)
        if (f->axes[i].outside[tap[i]])
            outside = ir_bor(b, outside, f->axes[i].outside[tap[i]]);
    for (unsigned i = 0; i < format_words(key->format); i++)
        words[i] = ir_select(b, outside, BINDING_FIELD(sampler, border[i]), words[i]);

    if (filters_packed(key)) {
        ir_value mask = ir_int(b, EVEN_BYTES << FRACTION_BITS);
        ir_value even = ir_ishl(b, words[0], ir_int(b, FRACTION_BITS));
        ir_value odd = ir_ushr(b, words[0], ir_int(b, 8 - FRACTION_BITS));
        return (struct filtered){{ir_iand(b, even, mask), ir_iand(b, odd, mask)}, 2};
    }
    struct filtered texel = {.count = 4};
    lower_unpack(b, key->format, words, texel.values);
    ir_value reference = sampler->sources[IR_TEXTURE_REFERENCE];
    if (key->compare_enabled && reference) {
        if (depth_scale(key->format) != 0)
            reference = ir_fsaturate(b, reference);
        ir_value passes = lower_compare(b, key->compare, reference, texel.values[0], true);
        texel.values[0] = bits_if(b, passes, float_bits(1));
    }
    return texel;
}

static struct filtered fetch_texel(const struct footprint *f, const unsigned tap[3])
{
    const struct sampler *sampler = f->sampler;
    ir_value words[MAX_PIXEL_WORDS];
    lower_load_pixel(sampler->b, sampler->key->format, texels(sampler), tap_offset(f, tap), words);
    return decode_texel(f, tap, words);
}

/* Reads each row's two texels with one load. Past a clamped edge the second is arbitrary, but then
 * has no weight; where a row repeats it is fetched again, which few groups of lanes need. */
static void fetch_pairs(const struct footprint *f, unsigned rows, struct filtered *result)
{
    struct ir_builder *b = f->sampler->b;
    unsigned bytes = pipe_formats[f->sampler->key->format].block_bytes;
    ir_value words[4][2], second[4], data = texels(f->sampler), wraps = f->axes[0].wraps;
    for (unsigned row = 0; row < rows; row++) {
        ir_value offset = tap_offset(f, (unsigned[]){0, row & 1, row >> 1});
        ir_gather(b, data, offset, 0, bytes == 4 ? 2 : 1, words[row]);
        if (bytes < 4)
            words[row][1] = ir_ushr(b, words[row][0], ir_int(b, 8 * bytes));
        second[row] = ir_variable(b, IR_TYPE_WORD, 1);
        ir_set(b, second[row], words[row][1]);
    }
    if (wraps) {
        ir_push_if(b, ir_any(b, wraps));
        for (unsigned row = 0; row < rows; row++) {
            ir_value word, offset = tap_offset(f, (unsigned[]){1, row & 1, row >> 1});
            ir_gather(b, data, offset, 0, 1, &word);
            ir_set(b, second[row], word);
        }
        ir_pop(b);
    }
    for (unsigned row = 0; row < rows; row++) {
        words[row][1] = ir_get(b, second[row]);
        for (unsigned i = 0; i < 2; i++)
            result[2 * row + i] =
                decode_texel(f, (unsigned[]){i, row & 1, row >> 1}, &words[row][i]);
    }
}

/* Neighbouring pixels mostly read neighbouring texels, and can then share their loads. */
static bool reads_by_window(const struct footprint *f)
{
    const struct sampler *sampler = f->sampler;
    const struct pipe_format_info *info = &pipe_formats[sampler->key->format];
    if (!sampler->has_quads || target_axes(sampler->target) != 2 || info->block_bytes != 4 ||
        f->seamless)
        return false;
    return f->linear ? info->type != PIPE_CHANNEL_FLOAT || f->exact
                     : sampler->key->mip_filter == PIPE_FILTER_NONE;
}

/* The lanes whose 2x2 texels are not side by side in memory. */
static ir_value footprint_is_split(const struct footprint *f)
{
    struct ir_builder *b = f->sampler->b;
    const ir_value causes[] = {f->axes[0].wraps, f->axes[1].wraps, f->axes[1].outside[0]};
    ir_value split = ir_bool(b, false);
    for (unsigned i = 0; i < ARRAY_SIZE(causes); i++)
        split = causes[i] ? ir_bor(b, split, causes[i]) : split;
    return split;
}

/* As in fetch_pairs, a texel past a clamped edge is arbitrary. */
static void fetch_window(const struct footprint *f, unsigned count, struct filtered *result)
{
    struct ir_builder *b = f->sampler->b;
    ir_value words[4], variables[4], data = texels(f->sampler), z = slice_of(f, f->point->face, 0);
    ir_value offset = texel_offset(f->sampler, &f->level, ir_int(b, 0), IR_NONE, z);
    for (unsigned i = 0; i < count; i++)
        variables[i] = ir_variable(b, IR_TYPE_WORD, 1);
    ir_push_if(b, count > 1 ? ir_any(b, footprint_is_split(f)) : ir_bool(b, false));
    for (unsigned i = 0; i < count; i++) {
        ir_gather(b, data, tap_offset(f, (unsigned[]){i & 1, i >> 1, 0}), 0, 1, &words[i]);
        ir_set(b, variables[i], words[i]);
    }
    ir_push_else(b);
    ir_gather_window(b, data, offset, f->axes[0].index[0], f->axes[1].index[0], f->level.row_stride,
                     count, words);
    for (unsigned i = 0; i < count; i++)
        ir_set(b, variables[i], words[i]);
    ir_pop(b);
    for (unsigned i = 0; i < count; i++) {
        words[i] = ir_get(b, variables[i]);
        result[i] = decode_texel(f, (unsigned[]){i & 1, i >> 1, 0}, &words[i]);
    }
}

ir_value filter_reduce(const struct sampler *sampler, ir_value x, ir_value y)
{
    static const uint8_t ops[] = {[PIPE_REDUCE_AVERAGE] = IR_OP_FADD,
                                  [PIPE_REDUCE_MIN] = IR_OP_FMIN,
                                  [PIPE_REDUCE_MAX] = IR_OP_FMAX};
    return ir_alu(sampler->b, ops[sampler->key->reduction], x, y, IR_NONE);
}

struct filtered filter_mix(const struct sampler *sampler, struct filtered x, struct filtered y,
                           ir_value weight)
{
    struct ir_builder *b = sampler->b;
    if (filters_packed(sampler->key)) {
        ir_value fixed = ir_f2i_round(b, ir_fmul(b, weight, ir_float(b, INT16_MAX)));
        ir_value both = ir_shuffle_bytes(b, fixed, 0x01000100);
        for (unsigned i = 0; i < x.count; i++) {
            ir_value step = ir_imul_round16(b, ir_sub16(b, y.values[i], x.values[i]), both);
            x.values[i] = ir_add16(b, x.values[i], step);
        }
        return x;
    }
    if (sampler->key->reduction != PIPE_REDUCE_AVERAGE) {
        for (unsigned i = 0; i < x.count; i++)
            x.values[i] = ir_select(b, ir_flt(b, ir_float(b, 0), weight),
                                    filter_reduce(sampler, x.values[i], y.values[i]), x.values[i]);
        return x;
    }
    /* Only floats can be infinite, and so spoil a product with no weight. */
    bool finite = pipe_formats[sampler->key->format].type != PIPE_CHANNEL_FLOAT;
    ir_value weighs = finite ? ir_bool(b, true) : ir_flt(b, ir_float(b, 0), weight);
    for (unsigned i = 0; i < x.count; i++)
        if (x.values[i] != y.values[i])
            x.values[i] =
                ir_select(b, weighs, ir_flerp(b, x.values[i], y.values[i], weight), x.values[i]);
    return x;
}

/* Returns how many texels there are. */
static unsigned fetch_footprint(struct footprint *f, struct filtered *taps)
{
    const struct sampler_key *key = f->sampler->key;
    const struct pipe_format_info *info = &pipe_formats[key->format];
    unsigned axes = target_axes(f->sampler->target), count = f->linear ? BIT(axes) : 1;
    f->seamless = f->linear && f->point->face && key->seamless_cube;
    for (unsigned axis = 0; axis < axes; axis++)
        f->axes[axis] = wrap_axis(f, axis);
    if (reads_by_window(f))
        fetch_window(f, count, taps);
    else if (f->linear && info->block_bytes <= 4 && info->type != PIPE_CHANNEL_FLOAT &&
             !f->seamless)
        fetch_pairs(f, count / 2, taps);
    else
        for (unsigned i = 0; i < count; i++)
            taps[i] = fetch_texel(f, (unsigned[]){i & 1, i >> 1 & 1, i >> 2});
    return count;
}

void filter_footprint(const struct sampler *sampler, const struct texture_point *point,
                      struct filtered texels[4])
{
    /* Without filters of its own, the key leaves no texel packed. */
    struct sampler_key key = *sampler->key;
    key.min_filter = key.mag_filter = key.mip_filter = PIPE_FILTER_NEAREST;
    struct sampler unfiltered = *sampler;
    unfiltered.key = &key;
    struct footprint f = {&unfiltered, point, sampler_level(sampler, ir_int(sampler->b, 0)),
                          .linear = true, .exact = true};
    struct filtered taps[8] = {0};
    fetch_footprint(&f, taps);
    memcpy(texels, taps, 4 * sizeof *taps);
}

struct filtered filter_level(const struct sampler *sampler, const struct texture_point *point,
                             ir_value level_index)
{
    struct footprint f = {sampler, point, sampler_level(sampler, level_index),
                          .linear = filters_linearly(sampler->key)};
    struct filtered taps[8];
    unsigned count = fetch_footprint(&f, taps);
    for (unsigned axis = 0; count > 1; axis++) {
        count /= 2;
        for (unsigned i = 0; i < count; i++)
            taps[i] = filter_mix(sampler, taps[2 * i], taps[2 * i + 1], f.axes[axis].weight);
    }
    return taps[0];
}

void filter_finish(const struct sampler *sampler, struct filtered filtered, ir_value rgba[4])
{
    struct ir_builder *b = sampler->b;
    if (!filters_packed(sampler->key)) {
        memcpy(rgba, filtered.values, sizeof filtered.values);
        return;
    }
    ir_value channels[4], scale = ir_float(b, 1.0f / (255 << FRACTION_BITS));
    for (unsigned i = 0; i < 4; i++) {
        ir_value word = filtered.values[i & 1];
        word = i < 2 ? ir_iand(b, word, ir_int(b, 0xffff)) : ir_ushr(b, word, ir_int(b, 16));
        channels[i] = ir_fmul(b, ir_i2f(b, word), scale);
    }
    lower_channels_to_rgba(b, sampler->key->format, channels, rgba);
}
