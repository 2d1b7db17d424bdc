/* Packs, unpacks and converts rows by the quickest route that gives the generic bits.
 *
 * Formats whose channels have one type and size differ only by a shuffle of bytes. So the common
 * ones are shuffled to or from plain RGBA of their own type, which a kernel widens or narrows. */
#include "format_converter.h"
#include "format_generic.h"
#include "u_bands.h"

/* Rows that follow each other without gaps are cut anew, into rows of this many pixels. */
enum { JOINED_ROW = 4096 };

static const struct format_kernels *kernels(void)
{
    return SIMD_SELECT(format_kernels);
}

/* A shuffle also keeps what floats would lose: the second snorm code for -1, and 32-bit norms. */
static bool can_shuffle(const struct pipe_format_info *from, const struct pipe_format_info *to)
{
    return from->array_bits && from->array_bits == to->array_bits && from->type == to->type &&
           from->srgb == to->srgb;
}

/* The bits of a channel that hold 1. */
static uint32_t encoded_one(const struct pipe_format_info *info)
{
    switch (info->type) {
    case PIPE_CHANNEL_UNORM:
        return UINT32_MAX;
    case PIPE_CHANNEL_SNORM:
        return BIT(info->array_bits - 1) - 1;
    case PIPE_CHANNEL_FLOAT:
        return info->array_bits == 16 ? 0x3c00 : float_bits(1.0f);
    default:
        return 1;
    }
}

static void plan_shuffle(const struct pipe_format_info *from, const struct pipe_format_info *to,
                         struct byte_shuffle *plan)
{
    unsigned size = from->array_bits / 8;
    *plan = (struct byte_shuffle){
        .source_bytes = from->block_bytes,
        .destination_bytes = to->block_bytes,
        .pixels = sizeof plan->index / MAX(from->block_bytes, to->block_bytes),
    };
    for (unsigned channel = 0; channel < to->channel_count; channel++) {
        int component = format_channel_component(to, channel);
        unsigned source = component < 0 ? PIPE_SWIZZLE_1 : from->swizzle[component];
        uint32_t constant = component < 0              ? UINT32_MAX
                            : source == PIPE_SWIZZLE_1 ? encoded_one(to)
                                                       : 0;
        for (unsigned pixel = 0; pixel < plan->pixels; pixel++) {
            for (unsigned byte = 0; byte < size; byte++) {
                unsigned at = pixel * to->block_bytes + channel * size + byte;
                if (source <= PIPE_SWIZZLE_W) {
                    plan->index[at] = pixel * from->block_bytes + source * size + byte;
                    plan->keep[at] = 0xff;
                } else {
                    plan->constant[at] = constant >> 8 * byte;
                }
            }
        }
    }
}

/* SCALAR_TYPE_COUNT if the channels have no loop of their own. */
static enum scalar_type scalar_type_of(const struct pipe_format_info *info)
{
    unsigned bits = info->array_bits;
    if (bits == 32 && (info->integer || info->type == PIPE_CHANNEL_FLOAT))
        return SCALAR_WORD;
    if (bits == 16 && info->type == PIPE_CHANNEL_FLOAT)
        return SCALAR_HALF;
    if (bits == 16 && info->type == PIPE_CHANNEL_UNORM)
        return SCALAR_UNORM16;
    if (bits == 8 && info->type == PIPE_CHANNEL_UNORM)
        return info->srgb ? SCALAR_SRGB8 : SCALAR_UNORM8;
    return SCALAR_TYPE_COUNT;
}

static void codec_init(struct codec *codec, enum pipe_format format, bool packing)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    codec->info = info;
    codec->type = scalar_type_of(info);
    if (codec->type == SCALAR_TYPE_COUNT)
        return;
    enum pipe_format plain = pipe_format_vector(info->type, info->array_bits, 4);
    const struct pipe_format_info *rgba = &pipe_formats[plain];
    codec->shuffled = info->linear != plain;
    if (codec->shuffled)
        plan_shuffle(packing ? rgba : info, packing ? info : rgba, &codec->shuffle);
}

static void unpack_chunk(const struct codec *codec, const uint8_t *pixels, union pipe_color *colors,
                         size_t count)
{
    _Alignas(64) uint8_t rgba[FORMAT_CHUNK * sizeof *colors];
    if (codec->type == SCALAR_TYPE_COUNT) {
        SIMD_SELECT(format_unpack_generic)(codec->info, pixels, colors, count);
    } else if (!codec->shuffled) {
        kernels()->widen[codec->type](pixels, (float *)colors, 4 * count);
    } else if (codec->type == SCALAR_WORD) {
        kernels()->shuffle(&codec->shuffle, pixels, (uint8_t *)colors, count);
    } else {
        kernels()->shuffle(&codec->shuffle, pixels, rgba, count);
        kernels()->widen[codec->type](rgba, (float *)colors, 4 * count);
    }
}

static void pack_chunk(const struct codec *codec, const union pipe_color *colors, uint8_t *pixels,
                       size_t count)
{
    _Alignas(64) uint8_t rgba[FORMAT_CHUNK * sizeof *colors];
    if (codec->type == SCALAR_TYPE_COUNT) {
        SIMD_SELECT(format_pack_generic)(codec->info, colors, pixels, count);
    } else if (!codec->shuffled) {
        kernels()->narrow[codec->type]((const float *)colors, pixels, 4 * count);
    } else if (codec->type == SCALAR_WORD) {
        kernels()->shuffle(&codec->shuffle, (const uint8_t *)colors, pixels, count);
    } else {
        kernels()->narrow[codec->type]((const float *)colors, rgba, 4 * count);
        kernels()->shuffle(&codec->shuffle, rgba, pixels, count);
    }
}

void pipe_format_unpack(enum pipe_format format, const void *pixels, union pipe_color *colors,
                        size_t count)
{
    struct codec codec;
    codec_init(&codec, format, false);
    for (size_t done = 0; done < count; done += FORMAT_CHUNK) {
        unpack_chunk(&codec, (const uint8_t *)pixels + done * codec.info->block_bytes,
                     colors + done, MIN(count - done, FORMAT_CHUNK));
    }
}

void pipe_format_pack(enum pipe_format format, const union pipe_color *colors, void *pixels,
                      size_t count)
{
    struct codec codec;
    codec_init(&codec, format, true);
    for (size_t done = 0; done < count; done += FORMAT_CHUNK) {
        pack_chunk(&codec, colors + done, (uint8_t *)pixels + done * codec.info->block_bytes,
                   MIN(count - done, FORMAT_CHUNK));
    }
}

/* Brings integers into the range that both signed and unsigned words have. */
static void saturate_across_signs(bool from_signed, union pipe_color *colors, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        for (unsigned c = 0; c < 4; c++) {
            if (colors[i].i[c] < 0)
                colors[i].i[c] = from_signed ? 0 : INT32_MAX;
        }
    }
}

static void recode_row(const struct pipe_converter *converter, const uint8_t *source,
                       uint8_t *destination, size_t count)
{
    const struct codec *from = &converter->unpacker, *to = &converter->packer;
    _Alignas(64) union pipe_color colors[FORMAT_CHUNK];
    for (size_t done = 0; done < count; done += FORMAT_CHUNK) {
        size_t chunk = MIN(count - done, FORMAT_CHUNK);
        unpack_chunk(from, source + done * from->info->block_bytes, colors, chunk);
        if (from->info->integer && from->info->type != to->info->type)
            saturate_across_signs(from->info->type == PIPE_CHANNEL_SINT, colors, chunk);
        pack_chunk(to, colors, destination + done * to->info->block_bytes, chunk);
    }
}

/* Whether each channel becomes the one in the same place, so that pixels need not be told apart. */
static bool channels_correspond(const struct pipe_format_info *from,
                                const struct pipe_format_info *to)
{
    if (scalar_type_of(from) >= SCALAR_SRGB8 || scalar_type_of(to) >= SCALAR_SRGB8 ||
        from->integer || to->integer || from->channel_count != to->channel_count)
        return false;
    for (unsigned channel = 0; channel < to->channel_count; channel++) {
        int component = format_channel_component(to, channel);
        if (component < 0 || from->swizzle[component] != channel)
            return false;
    }
    return true;
}

static void recode_scalars(const struct pipe_converter *converter, const uint8_t *source,
                           uint8_t *destination, size_t count)
{
    const struct pipe_format_info *in = &pipe_formats[converter->from];
    const struct pipe_format_info *out = &pipe_formats[converter->to];
    enum scalar_type from = scalar_type_of(in), to = scalar_type_of(out);
    _Alignas(64) float values[4 * FORMAT_CHUNK];
    count *= in->channel_count;
    if (from == SCALAR_WORD && (uintptr_t)source % sizeof(float) == 0) {
        kernels()->narrow[to]((const float *)source, destination, count);
    } else if (to == SCALAR_WORD && (uintptr_t)destination % sizeof(float) == 0) {
        kernels()->widen[from](source, (float *)destination, count);
    } else {
        for (size_t done = 0; done < count; done += ARRAY_SIZE(values)) {
            size_t chunk = MIN(count - done, ARRAY_SIZE(values));
            kernels()->widen[from](source + done * (in->array_bits / 8), values, chunk);
            kernels()->narrow[to](values, destination + done * (out->array_bits / 8), chunk);
        }
    }
}

static bool is_unorm_word(const struct pipe_format_info *info)
{
    return info->type == PIPE_CHANNEL_UNORM && !info->srgb && info->array_bits != 32 &&
           (info->block_bytes <= 2 || info->block_bytes == 4);
}

static void plan_words(const struct pipe_format_info *from, const struct pipe_format_info *to,
                       struct word_recoding *plan)
{
    *plan = (struct word_recoding){.source_bytes = from->block_bytes,
                                   .destination_bytes = to->block_bytes};
    for (unsigned c = 0; c < to->channel_count; c++) {
        int component = format_channel_component(to, c);
        unsigned source = component < 0 ? PIPE_SWIZZLE_1 : from->swizzle[component];
        uint32_t largest = BIT(to->channels[c].bits) - 1;
        if (source == PIPE_SWIZZLE_1)
            plan->constant |= largest << to->channels[c].shift;
        if (source > PIPE_SWIZZLE_W)
            continue;
        plan->channels[c].source_shift = from->channels[source].shift;
        plan->channels[c].mask = BIT(from->channels[source].bits) - 1;
        plan->channels[c].source_scale = 1.0f / (float)plan->channels[c].mask;
        plan->channels[c].destination_shift = to->channels[c].shift;
        plan->channels[c].destination_scale = (float)largest;
    }
}

static void recode_words(const struct pipe_converter *converter, const uint8_t *source,
                         uint8_t *destination, size_t count)
{
    kernels()->recode_words(&converter->words, source, destination, count);
}

static void shuffle_row(const struct pipe_converter *converter, const uint8_t *source,
                        uint8_t *destination, size_t count)
{
    kernels()->shuffle(&converter->shuffle, source, destination, count);
}

static void copy_row(const struct pipe_converter *converter, const uint8_t *source,
                     uint8_t *destination, size_t count)
{
    memmove(destination, source, count * pipe_formats[converter->from].block_bytes);
}

static void convert_aspects(const struct pipe_converter *converter, const uint8_t *source,
                            uint8_t *destination, size_t count)
{
    enum pipe_format from = converter->from, to = converter->to;
    if (pipe_formats[from].has_depth && pipe_formats[to].has_depth)
        pipe_format_convert_depth(from, source, to, destination, count);
    if (pipe_formats[from].has_stencil && pipe_formats[to].has_stencil)
        pipe_format_convert_stencil(from, source, to, destination, count);
}

void pipe_converter_init(struct pipe_converter *converter, enum pipe_format from,
                         enum pipe_format to)
{
    const struct pipe_format_info *in = &pipe_formats[from], *out = &pipe_formats[to];
    converter->from = from;
    converter->to = to;
    if (from == to) {
        converter->run = copy_row;
    } else if (in->has_depth || in->has_stencil) {
        converter->run = convert_aspects;
    } else if (can_shuffle(in, out)) {
        converter->run = shuffle_row;
        plan_shuffle(in, out, &converter->shuffle);
    } else if (channels_correspond(in, out)) {
        converter->run = recode_scalars;
    } else if (is_unorm_word(in) && is_unorm_word(out)) {
        converter->run = recode_words;
        plan_words(in, out, &converter->words);
    } else {
        converter->run = recode_row;
        codec_init(&converter->unpacker, from, false);
        codec_init(&converter->packer, to, true);
    }
}

/* One thread copies within the caches as fast as two, so only a large copy is shared. */
size_t pipe_converter_cost(const struct pipe_converter *converter, size_t pixels)
{
    size_t bytes = pixels * (pipe_formats[converter->from].block_bytes +
                             pipe_formats[converter->to].block_bytes);
    if (converter->run == copy_row)
        return bytes / 8;
    return converter->run == recode_row ? 2 * bytes : bytes / 2;
}

void pipe_format_convert(enum pipe_format from, const void *source, enum pipe_format to,
                         void *destination, size_t count)
{
    struct pipe_converter converter;
    pipe_converter_init(&converter, from, to);
    converter.run(&converter, source, destination, count);
}

struct rect_conversion {
    const struct pipe_converter *converter;
    const uint8_t *source;
    uint8_t *destination;
    ptrdiff_t source_stride, destination_stride;
    size_t width, pixels; /* the last row may be short */
};

static void convert_band(void *data, size_t first, size_t past)
{
    const struct rect_conversion *rect = data;
    for (ptrdiff_t y = first; y < (ptrdiff_t)past; y++)
        rect->converter->run(rect->converter, rect->source + y * rect->source_stride,
                             rect->destination + y * rect->destination_stride,
                             MIN(rect->width, rect->pixels - y * rect->width));
}

void pipe_format_convert_rect(enum pipe_format from, const void *source, ptrdiff_t source_stride,
                              enum pipe_format to, void *destination, ptrdiff_t destination_stride,
                              size_t width, size_t height)
{
    ptrdiff_t in = pipe_formats[from].block_bytes, out = pipe_formats[to].block_bytes;
    struct pipe_converter converter;
    struct rect_conversion rect = {&converter,         source, destination,   source_stride,
                                   destination_stride, width,  width * height};
    pipe_converter_init(&converter, from, to);
    if (source_stride == (ptrdiff_t)width * in && destination_stride == (ptrdiff_t)width * out) {
        rect.width = JOINED_ROW;
        rect.source_stride = JOINED_ROW * in;
        rect.destination_stride = JOINED_ROW * out;
        height = DIV_ROUND_UP(rect.pixels, JOINED_ROW);
    }
    /* Rows that overlap are written in order. */
    bool overlaps = MAX(destination_stride, -destination_stride) < (ptrdiff_t)width * out;
    run_in_bands(convert_band, &rect, height,
                 overlaps ? 0 : pipe_converter_cost(&converter, rect.width));
}

void pipe_format_convert_depth(enum pipe_format from, const void *source, enum pipe_format to,
                               void *destination, size_t count)
{
    SIMD_SELECT(format_convert_aspect)(ASPECT_DEPTH, from, source, to, destination, count);
}

void pipe_format_convert_stencil(enum pipe_format from, const void *source, enum pipe_format to,
                                 void *destination, size_t count)
{
    SIMD_SELECT(format_convert_aspect)(ASPECT_STENCIL, from, source, to, destination, count);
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

void pipe_format_box_unorm8(enum pipe_format format, const void *upper, const void *lower,
                            void *destination, size_t count)
{
    kernels()->box_unorm8(pipe_formats[format].block_bytes, upper, lower, destination, count);
}
