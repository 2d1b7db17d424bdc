/* ASTC blocks in the low dynamic range profile (KHR_texture_compression_astc_hdr, C.2). */
#pragma once

#include "format_bits.h"
#include "pipe_format.h"

/* Decodes to rows of the format's block width, with the top 8 bits of each channel. Whatever is
 * illegal, or needs a high dynamic range, comes out magenta. */
void astc_decode(const uint8_t *block, enum pipe_format format, uint8_t texels[][4]);

/* Sequences of integers, each made of plain bits and perhaps a digit in base 3 or 5. Ranges are
 * numbered from the smallest, of 2 values, to the largest, of 256. */
enum { ASTC_RANGE_COUNT = 21 };

unsigned astc_sequence_bits(unsigned range, unsigned count);
/* These read a sequence, and stretch it over 0 to 255, or 0 to 64. */
void astc_take_colors(struct block_bits stream, unsigned range, unsigned count, uint8_t *values);
void astc_take_weights(struct block_bits stream, unsigned range, unsigned count, uint8_t *values);
