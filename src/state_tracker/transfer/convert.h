/* The one conversion between images, which every pixel command goes through. Indium's own images
 * take part as client images with the default store state. */
#pragma once

#include "transfer/client_image.h"

enum convert_flag {
    CONVERT_TRANSFER = BIT(0),
    CONVERT_CLAMP = BIT(1),            /* colour, to [0, 1] */
    CONVERT_LUMINANCE_AS_RED = BIT(2), /* a source's luminance or intensity reads as (L, 0, 0) */
    CONVERT_SUM_LUMINANCE = BIT(3),    /* a destination's luminance is R + G + B, instead of R */
};

/* The layout of a pipe format's pixels, with sRGB taken as plain numbers. */
struct pixel_layout pixel_layout_of(enum pipe_format format);
/* Whether the conversion is no more than pipe_format_convert between the two pipe formats. */
bool pixel_conversion_is_plain(const struct st_context *ctx, const struct pixel_layout *source,
                               const struct client_image *destination, unsigned flags);
/* The images have one size. Of depth and stencil, it moves what both have. */
void pixel_convert(const struct st_context *ctx, const struct client_image *source,
                   const struct client_image *destination, unsigned flags);
/* A stored image of the size of `size`. */
struct client_image pixel_view_stored(const struct stored_image *stored,
                                      const struct client_image *size);
