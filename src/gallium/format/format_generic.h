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
