/* One table describes every pixel and vertex format; all conversion code is driven by it.
 *
 * A name lists the channels from the lowest bit of a little-endian block upwards, then their
 * type: R8G8B8A8_UNORM, B5G6R5_UNORM, Z24_UNORM_S8_UINT. X is padding. */
#pragma once

#include "pipe_format_names.h" /* generated: enum pipe_format, from PIPE_FORMAT_NONE = 0 */
#include "u_macros.h"

enum pipe_channel_type {
    PIPE_CHANNEL_VOID,
    PIPE_CHANNEL_UNORM,
    PIPE_CHANNEL_SNORM, /* max(c / (2^(n-1) - 1), -1) */
    PIPE_CHANNEL_UINT,
    PIPE_CHANNEL_SINT,
    PIPE_CHANNEL_FLOAT,   /* 64, 32 or 16 bits; 11 or 10 without a sign */
    PIPE_CHANNEL_USCALED, /* vertex formats: an integer read as a float */
    PIPE_CHANNEL_SSCALED,
    PIPE_CHANNEL_FIXED,        /* vertex formats: 16.16 */
    PIPE_CHANNEL_SNORM_LEGACY, /* vertex formats: (2c + 1) / (2^n - 1) */
    PIPE_CHANNEL_TYPE_COUNT
};

enum pipe_swizzle {
    PIPE_SWIZZLE_X,
    PIPE_SWIZZLE_Y,
    PIPE_SWIZZLE_Z,
    PIPE_SWIZZLE_W,
    PIPE_SWIZZLE_0,
    PIPE_SWIZZLE_1,
};

enum pipe_format_layout {
    PIPE_LAYOUT_PLAIN,
    PIPE_LAYOUT_SHARED_EXPONENT, /* R9G9B9E5 */
    PIPE_LAYOUT_COMPRESSED,      /* blocks, which are decoded before a driver sees them */
};

struct pipe_channel {
    uint8_t type; /* enum pipe_channel_type */
    uint8_t bits;
    uint8_t shift; /* from the start of the block; only 64-bit channels cross a 32-bit word */
};

struct pipe_format_info {
    const char *name;
    uint8_t layout; /* enum pipe_format_layout */
    uint8_t block_bytes;
    uint8_t channel_count;
    struct pipe_channel channels[4];
    /* The channel (enum pipe_swizzle) that gives red, green, blue and alpha. In depth and stencil
     * formats, entry 0 is for depth and entry 1 for stencil. */
    uint8_t swizzle[4];
    bool srgb, integer, has_depth, has_stencil; /* `integer` is for colour formats only */
    enum pipe_format linear;                    /* the same format without sRGB encoding */
    /* What a compressed format decodes to; otherwise itself. Its own channels give only a
     * rough precision. */
    enum pipe_format decoded;
    uint8_t type;       /* enum pipe_channel_type of the first channel that is not padding */
    uint8_t array_bits; /* the channels' size, if they are all the same whole bytes; otherwise 0 */
    uint8_t block_width, block_height; /* in texels; 1 unless compressed */
};

/* Floats, or integers for integer formats. */
union pipe_color {
    float f[4];
    int32_t i[4];
    uint32_t u[4];
};

extern const struct pipe_format_info pipe_formats[PIPE_FORMAT_COUNT];
/* The linear value of each sRGB-encoded byte. */
extern const float pipe_srgb_to_linear[256];
/* Entry n is the least linear value that is encoded as n; entry 0 is negative. */
extern const float pipe_srgb_thresholds[256];
extern const uint16_t pipe_vector_formats[PIPE_CHANNEL_TYPE_COUNT][4][4];

static inline bool pipe_format_is_bptc(enum pipe_format format)
{
    return format >= PIPE_FORMAT_BPTC_RGBA && format <= PIPE_FORMAT_BPTC_UFLOAT;
}

static inline bool pipe_format_is_astc(enum pipe_format format)
{
    return format >= PIPE_FORMAT_ASTC_4X4_UNORM && format <= PIPE_FORMAT_ASTC_12X12_SRGB;
}

/* The size of the channel that gives a component (or depth, 0, and stencil, 1); 0 if none does. */
static inline unsigned pipe_format_component_bits(enum pipe_format format, unsigned component)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    unsigned channel = info->swizzle[component];
    return channel <= PIPE_SWIZZLE_W ? info->channels[channel].bits : 0;
}

/* R, RG, RGB or RGBA: `count` channels of 8, 16, 32 or 64 bits. NONE if there is no such format. */
static inline enum pipe_format pipe_format_vector(enum pipe_channel_type type, unsigned bits,
                                                  unsigned count)
{
    return pipe_vector_formats[type][__builtin_ctz(bits) - 3][count - 1];
}

/* The plain, linear format whose channels, from the lowest bit up, have the letters in `order`
 * ("BGRA", "LA", "Z") and the sizes in `bits`. NONE if there is none. */
enum pipe_format pipe_format_find(const char *order, const uint8_t bits[4],
                                  enum pipe_channel_type type);

/* Rows of colour pixels. Packing clamps, and rounds to nearest even; sRGB is decoded and encoded.
 * A channel that feeds several components (luminance, intensity) is packed from the first, and
 * padding is filled with ones. Compressed formats and the vertex-only types are not handled. */
void pipe_format_unpack(enum pipe_format format, const void *pixels, union pipe_color *colors,
                        size_t count);
void pipe_format_pack(enum pipe_format format, const union pipe_color *colors, void *pixels,
                      size_t count);
/* Unpack then pack, with the same bits, but quick for the common pairs. Integers saturate, and
 * convert only to integers. Between depth and stencil formats, it moves the aspects both have. */
void pipe_format_convert(enum pipe_format from, const void *source, enum pipe_format to,
                         void *destination, size_t count);
/* The same for `height` rows, on all threads if there are many. */
void pipe_format_convert_rect(enum pipe_format from, const void *source, ptrdiff_t source_stride,
                              enum pipe_format to, void *destination, ptrdiff_t destination_stride,
                              size_t width, size_t height);

/* Makes `count` pixels, each the mean of 2 by 2 from two rows. For 1, 2 or 4 unorm bytes. */
void pipe_format_box_unorm8(enum pipe_format format, const void *upper, const void *lower,
                            void *destination, size_t count);

/* Rows of depth or stencil. Packing leaves the other aspect of a combined format as it was. Depth
 * is clamped unless the format is a float one, and up to 24 bits it survives a round trip. */
void pipe_format_unpack_depth(enum pipe_format format, const void *pixels, float *depths,
                              size_t count);
void pipe_format_pack_depth(enum pipe_format format, const float *depths, void *pixels,
                            size_t count);
void pipe_format_unpack_stencil(enum pipe_format format, const void *pixels, uint8_t *stencils,
                                size_t count);
void pipe_format_pack_stencil(enum pipe_format format, const uint8_t *stencils, void *pixels,
                              size_t count);
/* Moves only that aspect, which both formats have. Between unorm formats, no float is involved. */
void pipe_format_convert_depth(enum pipe_format from, const void *source, enum pipe_format to,
                               void *destination, size_t count);
void pipe_format_convert_stencil(enum pipe_format from, const void *source, enum pipe_format to,
                                 void *destination, size_t count);

/* A rectangle of texels in a compressed format's `decoded` format, and its blocks. */
struct pipe_block_image {
    enum pipe_format format;
    uint32_t width, height; /* in texels; blocks at the far edges may be partly used */
    uint8_t *blocks, *texels;
    ptrdiff_t block_row_stride, texel_row_stride;
};

void pipe_format_decode(const struct pipe_block_image *image);
/* S3TC, RGTC and BPTC can be encoded; ETC2, EAC and ASTC cannot. */
bool pipe_format_can_encode(enum pipe_format format);
void pipe_format_encode(const struct pipe_block_image *image);
