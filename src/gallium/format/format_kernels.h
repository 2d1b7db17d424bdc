/* The inner loops of the quick conversions, built once for each instruction set. */
#pragma once

#include "u_simd.h"

typedef uint8_t bytes16 __attribute__((vector_size(16)));

/* Rearranges the bytes of as many pixels as fit in 16 bytes on both sides. */
struct byte_shuffle {
    bytes16 index;    /* the source of each byte */
    bytes16 keep;     /* all ones where the byte comes from the source */
    bytes16 constant; /* the other bytes */
    unsigned source_bytes, destination_bytes, pixels;
};

/* The first two count pixels, and the others scalars. No address need be aligned. */
struct format_kernels {
    void (*shuffle)(const struct byte_shuffle *plan, const uint8_t *source, uint8_t *destination,
                    size_t count);
    void (*box_unorm8)(unsigned pixel_bytes, const uint8_t *upper, const uint8_t *lower,
                       uint8_t *destination, size_t count);
    void (*unorm8_to_float)(const uint8_t *source, float *destination, size_t count);
    void (*float_to_unorm8)(const float *source, uint8_t *destination, size_t count);
    void (*half_to_float)(const uint8_t *source, float *destination, size_t count);
    void (*float_to_half)(const float *source, uint8_t *destination, size_t count);
};

SIMD_DECLARE(const struct format_kernels, format_kernels);
