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
    PIPE_LAYOUT_COMPRESSED,      /* 4x4 blocks, which are decoded before a driver sees them */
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

/* Rows of colour pixels. Packing clamps, and rounds to nearest even; sRGB is decoded and encoded.
 * A channel that feeds several components (luminance, intensity) is packed from the first. */
void pipe_format_unpack(enum pipe_format format, const void *pixels, union pipe_color *colors,
                        size_t count);
void pipe_format_pack(enum pipe_format format, const union pipe_color *colors, void *pixels,
                      size_t count);
/* Unpack then pack, with the same bits, but quick for the common pairs. */
void pipe_format_convert(enum pipe_format from, const void *source, enum pipe_format to,
                         void *destination, size_t count);
