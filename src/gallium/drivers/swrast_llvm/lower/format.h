/* Unpacking and packing any format of the table, as IR. A pixel is an array of words. */
#pragma once

#include "ir_math.h"
#include "pipe_format.h"

enum { MAX_PIXEL_WORDS = 8 }; /* four doubles */

/* Reads a pixel at any byte offset. Bits beyond its end are arbitrary. */
void lower_load_pixel(struct ir_builder *b, enum pipe_format format, ir_value base, ir_value offset,
                      ir_value words[MAX_PIXEL_WORDS]);
/* Gives linear RGBA, or (depth, 0, 0, 1), or else (stencil, 0, 0, 1). */
void lower_unpack(struct ir_builder *b, enum pipe_format format, const ir_value *words,
                  ir_value rgba[4]);
/* Colour formats only. Clamps, and fills padding with ones. */
void lower_pack(struct ir_builder *b, enum pipe_format format, const ir_value rgba[4],
                ir_value words[4]);
/* The same, from components that are already their channels' bits. */
void lower_pack_bits(struct ir_builder *b, enum pipe_format format, const ir_value rgba[4],
                     ir_value words[4]);
ir_value lower_extract(struct ir_builder *b, ir_value word, unsigned shift, unsigned bits);
/* Applies an array of four enum pipe_swizzle. `result` may not be `values`. */
void lower_swizzle(struct ir_builder *b, const uint8_t swizzle[4], bool integer,
                   const ir_value values[4], ir_value result[4]);
/* Maps the format's channels, already converted, to RGBA. */
void lower_channels_to_rgba(struct ir_builder *b, enum pipe_format format,
                            const ir_value channels[4], ir_value rgba[4]);
