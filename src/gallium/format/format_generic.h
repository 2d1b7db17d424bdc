/* Packing and unpacking of any colour format, driven by its description. This defines the bits
 * that the quick paths must match. */
#pragma once

#include "pipe_format.h"
#include "u_simd.h"

enum { FORMAT_CHUNK = 64 }; /* the most pixels in one call */

typedef void format_unpacker(const struct pipe_format_info *info, const uint8_t *pixels,
                             union pipe_color *colors, size_t count);
typedef void format_packer(const struct pipe_format_info *info, const union pipe_color *colors,
                           uint8_t *pixels, size_t count);

SIMD_DECLARE(format_unpacker, format_unpack_generic);
SIMD_DECLARE(format_packer, format_pack_generic);

/* Rows of depth or stencil: pipe_format_convert_depth and pipe_format_convert_stencil. */
enum format_aspect { ASPECT_DEPTH, ASPECT_STENCIL };
typedef void aspect_converter(enum format_aspect aspect, enum pipe_format from,
                              const uint8_t *source, enum pipe_format to, uint8_t *destination,
                              size_t count);

SIMD_DECLARE(aspect_converter, format_convert_aspect);

/* A word of 1, 2 or 4 bytes at any address. With a constant size, loops of these are vectorised. */
static ALWAYS_INLINE uint32_t format_load_word(const uint8_t *at, size_t bytes)
{
    uint32_t word;
    uint16_t half;
    if (bytes == 1)
        return *at;
    if (bytes == 2)
        return memcpy(&half, at, sizeof half), half;
    return memcpy(&word, at, sizeof word), word;
}

static ALWAYS_INLINE void format_store_word(uint8_t *at, size_t bytes, uint32_t word)
{
    if (bytes == 1)
        *at = word;
    else if (bytes == 2)
        memcpy(at, &(uint16_t){word}, bytes);
    else
        memcpy(at, &word, bytes);
}

/* The component that a channel is packed from, or -1 for padding. */
static inline int format_channel_component(const struct pipe_format_info *info, unsigned channel)
{
    for (int component = 0; component < 4; component++) {
        if (info->swizzle[component] == channel)
            return component;
    }
    return -1;
}

/* Rounds to nearest even, for magnitudes below 2^22, with no call to libm. */
static inline int32_t format_round(float value)
{
    return (int32_t)float_bits(value + 0x1.8p23f) - (int32_t)float_bits(0x1.8p23f);
}
