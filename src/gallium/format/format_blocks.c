/* Walks compressed images, and puts each format together from the block codecs. */
#include "format_blocks.h"

/* sRGB blocks hold the same bits as linear ones, so `format` is a linear one here and below. */
static void decode_block(enum pipe_format format, const uint8_t *block, union block_texels *texels)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    bool is_signed = info->type == PIPE_CHANNEL_SNORM;
    switch (format) {
    case PIPE_FORMAT_DXT1_RGB:
    case PIPE_FORMAT_DXT1_RGBA:
        s3tc_decode_color(block, format == PIPE_FORMAT_DXT1_RGB ? S3TC_BLACK : S3TC_TRANSPARENT,
                          texels);
        break;
    case PIPE_FORMAT_DXT3_RGBA:
        s3tc_decode_color(block + 8, S3TC_FOUR_COLORS, texels);
        s3tc_decode_explicit_alpha(block, texels);
        break;
    case PIPE_FORMAT_DXT5_RGBA:
        s3tc_decode_color(block + 8, S3TC_FOUR_COLORS, texels);
        rgtc_decode(block, false, texels->bytes + 3, 4);
        break;
    case PIPE_FORMAT_ETC2_RGB8:
    case PIPE_FORMAT_ETC2_RGB8A1:
        etc2_decode_color(block, format == PIPE_FORMAT_ETC2_RGB8A1, texels);
        break;
    case PIPE_FORMAT_ETC2_RGBA8:
        etc2_decode_color(block + 8, false, texels);
        eac_decode_alpha(block, texels);
        break;
    default: /* RGTC and EAC: eight bytes for each channel */
        for (size_t c = 0; c < info->channel_count; c++) {
            if (info->array_bits == 8)
                rgtc_decode(block + 8 * c, is_signed, texels->bytes + c, info->channel_count);
            else
                eac_decode_channel(block + 8 * c, is_signed, texels->words + c,
                                   info->channel_count);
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
    default:
        for (size_t c = 0; c < info->channel_count; c++)
            rgtc_encode(texels->bytes + c, info->channel_count, info->type == PIPE_CHANNEL_SNORM,
                        block + 8 * c);
    }
}

static uint8_t *block_at(const struct pipe_block_image *image, size_t x, size_t y)
{
    return image->blocks + y / 4 * image->block_row_stride +
           x / 4 * pipe_formats[image->format].block_bytes;
}

void pipe_format_decode(const struct pipe_block_image *image)
{
    const struct pipe_format_info *info = &pipe_formats[image->format];
    size_t bytes = pipe_formats[info->decoded].block_bytes;
    union block_texels texels;
    for (size_t y = 0; y < image->height; y += 4) {
        for (size_t x = 0; x < image->width; x += 4) {
            decode_block(info->linear, block_at(image, x, y), &texels);
            size_t row_bytes = MIN(image->width - x, 4) * bytes;
            for (size_t row = 0; row < MIN(image->height - y, 4); row++) {
                uint8_t *destination =
                    image->texels + (y + row) * image->texel_row_stride + x * bytes;
                if (row_bytes == 16) /* the usual size, for which this is one move */
                    memcpy(destination, texels.rgba[4 * row], 16);
                else
                    memcpy(destination, texels.bytes + 4 * row * bytes, row_bytes);
            }
        }
    }
}

bool pipe_format_can_encode(enum pipe_format format)
{
    return format >= PIPE_FORMAT_DXT1_RGB && format <= PIPE_FORMAT_RGTC2_SNORM;
}

void pipe_format_encode(const struct pipe_block_image *image)
{
    const struct pipe_format_info *info = &pipe_formats[image->format];
    size_t bytes = pipe_formats[info->decoded].block_bytes;
    union block_texels texels;
    for (size_t y = 0; y < image->height; y += 4) {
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
