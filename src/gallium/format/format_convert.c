/* Packs, unpacks and converts colour rows by the quickest route that gives the generic bits.
 *
 * Formats whose channels have one type and size differ only by a shuffle of bytes. So the common
 * ones are shuffled to or from plain RGBA of their own type, which a kernel widens or narrows. */
#include "format_generic.h"
#include "format_kernels.h"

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

/* How one format gets to or from union pipe_color. */
struct codec {
    const struct pipe_format_info *info;
    bool quick;    /* through plain RGBA */
    bool shuffled; /* it is not plain RGBA itself */
    struct byte_shuffle shuffle;
};

static void codec_init(struct codec *codec, enum pipe_format format, bool packing)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    unsigned bits = info->array_bits;
    codec->info = info;
    codec->quick = info->type == PIPE_CHANNEL_FLOAT ? bits == 16 || bits == 32
                   : info->integer                  ? bits == 32
                                   : info->type == PIPE_CHANNEL_UNORM && bits == 8 && !info->srgb;
    if (!codec->quick)
        return;
    const struct pipe_format_info *rgba = &pipe_formats[pipe_format_vector(info->type, bits, 4)];
    codec->shuffled = info != rgba;
    if (codec->shuffled)
        plan_shuffle(packing ? rgba : info, packing ? info : rgba, &codec->shuffle);
}

static void unpack_chunk(const struct codec *codec, const uint8_t *pixels, union pipe_color *colors,
                         size_t count)
{
    if (!codec->quick) {
        SIMD_SELECT(format_unpack_generic)(codec->info, pixels, colors, count);
        return;
    }
    uint8_t rgba[FORMAT_CHUNK * sizeof *colors];
    if (codec->shuffled) {
        kernels()->shuffle(&codec->shuffle, pixels, rgba, count);
        pixels = rgba;
    }
    if (codec->info->array_bits == 8)
        kernels()->unorm8_to_float(pixels, (float *)colors, 4 * count);
    else if (codec->info->array_bits == 16)
        kernels()->half_to_float(pixels, (float *)colors, 4 * count);
    else
        memcpy(colors, pixels, count * sizeof *colors);
}

static void pack_chunk(const struct codec *codec, const union pipe_color *colors, uint8_t *pixels,
                       size_t count)
{
    if (!codec->quick) {
        SIMD_SELECT(format_pack_generic)(codec->info, colors, pixels, count);
        return;
    }
    uint8_t staging[FORMAT_CHUNK * sizeof *colors], *rgba = codec->shuffled ? staging : pixels;
    if (codec->info->array_bits == 8)
        kernels()->float_to_unorm8((const float *)colors, rgba, 4 * count);
    else if (codec->info->array_bits == 16)
        kernels()->float_to_half((const float *)colors, rgba, 4 * count);
    else
        memcpy(rgba, colors, count * sizeof *colors);
    if (codec->shuffled)
        kernels()->shuffle(&codec->shuffle, rgba, pixels, count);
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

static void recode_row(const struct codec *from, const uint8_t *source, const struct codec *to,
                       uint8_t *destination, size_t count)
{
    union pipe_color colors[FORMAT_CHUNK];
    for (size_t done = 0; done < count; done += FORMAT_CHUNK) {
        size_t chunk = MIN(count - done, FORMAT_CHUNK);
        unpack_chunk(from, source + done * from->info->block_bytes, colors, chunk);
        if (from->info->integer && from->info->type != to->info->type)
            saturate_across_signs(from->info->type == PIPE_CHANNEL_SINT, colors, chunk);
        pack_chunk(to, colors, destination + done * to->info->block_bytes, chunk);
    }
}

void pipe_format_convert_rect(enum pipe_format from, const void *source, ptrdiff_t source_stride,
                              enum pipe_format to, void *destination, ptrdiff_t destination_stride,
                              size_t width, size_t height)
{
    const struct pipe_format_info *in = &pipe_formats[from], *out = &pipe_formats[to];
    if (source_stride == (ptrdiff_t)(width * in->block_bytes) &&
        destination_stride == (ptrdiff_t)(width * out->block_bytes) && height) {
        width *= height;
        height = 1;
    }
    const uint8_t *row = source;
    uint8_t *target = destination;

    if (from == to) {
        for (; height--; row += source_stride, target += destination_stride)
            memcpy(target, row, width * in->block_bytes);
    } else if (in->has_depth || in->has_stencil) {
        for (; height--; row += source_stride, target += destination_stride) {
            if (in->has_depth && out->has_depth)
                pipe_format_convert_depth(from, row, to, target, width);
            if (in->has_stencil && out->has_stencil)
                pipe_format_convert_stencil(from, row, to, target, width);
        }
    } else if (can_shuffle(in, out)) {
        struct byte_shuffle plan;
        plan_shuffle(in, out, &plan);
        for (; height--; row += source_stride, target += destination_stride)
            kernels()->shuffle(&plan, row, target, width);
    } else {
        struct codec unpacker, packer;
        codec_init(&unpacker, from, false);
        codec_init(&packer, to, true);
        for (; height--; row += source_stride, target += destination_stride)
            recode_row(&unpacker, row, &packer, target, width);
    }
}

void pipe_format_convert(enum pipe_format from, const void *source, enum pipe_format to,
                         void *destination, size_t count)
{
    pipe_format_convert_rect(from, source, 0, to, destination, 0, count, 1);
}

void pipe_format_box_unorm8(enum pipe_format format, const void *upper, const void *lower,
                            void *destination, size_t count)
{
    kernels()->box_unorm8(pipe_formats[format].block_bytes, upper, lower, destination, count);
}
