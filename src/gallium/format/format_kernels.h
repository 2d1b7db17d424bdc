/* The inner loops of the quick conversions, built once for each instruction set. */
#pragma once

#include "pipe_format.h"
#include "u_simd.h"

typedef uint8_t bytes16 __attribute__((vector_size(16)));

/* Rearranges the bytes of as many pixels as fit in 16 bytes on both sides. */
struct byte_shuffle {
    bytes16 index;    /* the source of each byte */
    bytes16 keep;     /* all ones where the byte comes from the source */
    bytes16 constant; /* the other bytes */
    unsigned source_bytes, destination_bytes, pixels;
};

/* Moves unorm channels between pixels of 1, 2 or 4 bytes, as a trip through floats would. */
struct word_recoding {
    struct {
        uint32_t source_shift, mask, destination_shift;
        float source_scale, destination_scale;
    } channels[4]; /* unused ones are all zeros */
    uint32_t constant;
    unsigned source_bytes, destination_bytes;
};

/* The types of scalar that have loops of their own. sRGB ones come in whole RGBA pixels. */
enum scalar_type {
    SCALAR_WORD, /* floats and 32-bit integers, which stay as they are */
    SCALAR_UNORM8,
    SCALAR_UNORM16,
    SCALAR_HALF,
    SCALAR_SRGB8,
    SCALAR_TYPE_COUNT
};

/* The first three count pixels, and the others scalars. Only floats need be aligned. */
struct format_kernels {
    void (*shuffle)(const struct byte_shuffle *plan, const uint8_t *source, uint8_t *destination,
                    size_t count);
    void (*recode_words)(const struct word_recoding *plan, const uint8_t *source,
                         uint8_t *destination, size_t count);
    void (*box_unorm8)(unsigned pixel_bytes, const uint8_t *upper, const uint8_t *lower,
                       uint8_t *destination, size_t count);
    void (*widen[SCALAR_TYPE_COUNT])(const uint8_t *source, float *destination, size_t count);
    void (*narrow[SCALAR_TYPE_COUNT])(const float *source, uint8_t *destination, size_t count);
};

SIMD_DECLARE(const struct format_kernels, format_kernels);
