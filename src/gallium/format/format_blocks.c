/* Walks compressed images, and puts each format together from the block codecs. */
#include "format_blocks.h"

#include "format_astc.h"
#include "format_bptc.h"
#include "u_bands.h"

/* For each texel, in the units of BAND_COST. */
enum { ROW_DECODING_COST = 4, BLOCK_DECODING_COST = 64, ENCODING_COST = 512 };

static bool is_s3tc_or_rgtc(enum pipe_format format)
{
    return format >= PIPE_FORMAT_DXT1_RGB && format <= PIPE_FORMAT_RGTC2_SNORM;
}

/* `format` is the `linear` one of the table, here and below. */
static void decode_block(enum pipe_format format, const uint8_t *block, union block_texels *texels)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    bool is_signed = info->type == PIPE_CHANNEL_SNORM;
    switch (format) {
    case PIPE_FORMAT_ETC2_RGB8:
    case PIPE_FORMAT_ETC2_RGB8A1:
        etc2_decode_color(block, format == PIPE_FORMAT_ETC2_RGB8A1, texels);
        break;
    case PIPE_FORMAT_ETC2_RGBA8:
        etc2_decode_color(block + 8, false, texels);
        eac_decode_alpha(block, texels);
        break;
    case PIPE_FORMAT_EAC_R11_UNORM ... PIPE_FORMAT_EAC_RG11_SNORM:
        for (size_t c = 0; c < info->channel_count; c++)
            eac_decode_channel(block + 8 * c, is_signed, texels->words + c, info->channel_count);
        break;
    case PIPE_FORMAT_BPTC_RGBA:
        bptc_decode(block, texels->rgba);
        break;
    case PIPE_FORMAT_BPTC_SFLOAT:
    case PIPE_FORMAT_BPTC_UFLOAT:
        bptc_float_decode(block, format == PIPE_FORMAT_BPTC_SFLOAT, texels->halves);
        break;
    case PIPE_FORMAT_ASTC_4X4_UNORM ... PIPE_FORMAT_ASTC_12X12_SRGB:
        astc_decode(block, format, texels->rgba);
        break;
    default: {
        struct block_row row = {block, 1, texels->bytes,
                                4 * pipe_formats[info->decoded].block_bytes};
        SIMD_SELECT(decode_block_row)(format, row);
    }
    }
}

static void encode_block(enum pipe_format format, const union block_texels *texels, uint8_t *block)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    switch (format) {
    case PIPE_FORMAT_DXT1_RGB:
    case PIPE_FORMAT_DXT1_RGBA:
        s3tc_encode_color(texels, format == PIPE_FORMAT_DXT1_RGB ? S3TC_BLACK : S3TC_TRANSPARENT,
                          block);
        break;
    case PIPE_FORMAT_DXT3_RGBA:
        s3tc_encode_explicit_alpha(texels, block);
        s3tc_encode_color(texels, S3TC_FOUR_COLORS, block + 8);
        break;
    case PIPE_FORMAT_DXT5_RGBA:
        rgtc_encode(texels->bytes + 3, 4, false, block);
        s3tc_encode_color(texels, S3TC_FOUR_COLORS, block + 8);
        break;
    case PIPE_FORMAT_BPTC_RGBA:
        bptc_encode(texels->rgba, block);
        break;
    case PIPE_FORMAT_BPTC_SFLOAT:
    case PIPE_FORMAT_BPTC_UFLOAT:
        bptc_float_encode(texels->halves, format == PIPE_FORMAT_BPTC_SFLOAT, block);
        break;
    default:
        for (size_t c = 0; c < info->channel_count; c++)
            rgtc_encode(texels->bytes + c, info->channel_count, info->type == PIPE_CHANNEL_SNORM,
                        block + 8 * c);
    }
}

static uint8_t *block_at(const struct pipe_block_image *image, size_t x, size_t y)
{
    const struct pipe_format_info *info = &pipe_formats[image->format];
    return image->blocks + y / info->block_height * image->block_row_stride +
           x / info->block_width * info->block_bytes;
}

static void decode_band(void *data, size_t first, size_t past)
{
    const struct pipe_block_image *image = data;
    const struct pipe_format_info *info = &pipe_formats[image->format];
    size_t bytes = pipe_formats[info->decoded].block_bytes;
    size_t width = info->block_width, height = info->block_height;
    union block_texels texels;
    for (size_t y = height * first; y < height * past; y += height) {
        struct block_row whole = {block_at(image, 0, y), 0,
                                  image->texels + y * image->texel_row_stride,
                                  image->texel_row_stride};
        if (is_s3tc_or_rgtc(image->format) && y + height <= image->height) {
            whole.count = image->width / width;
            SIMD_SELECT(decode_block_row)(info->linear, whole);
        }
        const uint8_t *block = block_at(image, width * whole.count, y);
        for (size_t x = width * whole.count; x < image->width;
             x += width, block += info->block_bytes) {
            decode_block(info->linear, block, &texels);
            size_t row_bytes = MIN(image->width - x, width) * bytes;
            for (size_t row = 0; row < MIN(image->height - y, height); row++) {
                const uint8_t *source = texels.bytes + width * row * bytes;
                uint8_t *destination =
                    image->texels + (y + row) * image->texel_row_stride + x * bytes;
                if (row_bytes == 16) /* the usual size, for which this is one move */
                    memcpy(destination, source, 16);
                else
                    memcpy(destination, source, row_bytes);
            }
        }
    }
}

static void walk_in_bands(band_function *walk, const struct pipe_block_image *image, size_t cost)
{
    size_t height = pipe_formats[image->format].block_height;
    run_in_bands(walk, (void *)image, DIV_ROUND_UP(image->height, height),
                 height * cost * image->width);
}

void pipe_format_decode(const struct pipe_block_image *image)
{
    walk_in_bands(decode_band, image,
                  is_s3tc_or_rgtc(image->format) ? ROW_DECODING_COST : BLOCK_DECODING_COST);
}

bool pipe_format_can_encode(enum pipe_format format)
{
    return is_s3tc_or_rgtc(format) || pipe_format_is_bptc(format);
}

static void encode_band(void *data, size_t first, size_t past)
{
    const struct pipe_block_image *image = data;
    const struct pipe_format_info *info = &pipe_formats[image->format];
    size_t bytes = pipe_formats[info->decoded].block_bytes;
    union block_texels texels;
    for (size_t y = 4 * first; y < 4 * past; y += 4) {
        for (size_t x = 0; x < image->width; x += 4) {
            /* Past the image's edge, repeat its last texels, which adds no colour. */
            for (size_t i = 0; i < BLOCK_TEXELS; i++) {
                size_t column = MIN(x + i % 4, image->width - 1);
                size_t row = MIN(y + i / 4, image->height - 1);
                memcpy(texels.bytes + i * bytes,
                       image->texels + row * image->texel_row_stride + column * bytes, bytes);
            }
            encode_block(info->linear, &texels, block_at(image, x, y));
        }
    }
}

void pipe_format_encode(const struct pipe_block_image *image)
{
    walk_in_bands(encode_band, image, ENCODING_COST);
}
