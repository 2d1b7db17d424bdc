/* Functions composed of IR operations, so they give the same bits everywhere. Like the builder's
 * own arithmetic, those up to ir_ldexp take words or longs, and return the same. */
#pragma once

#include "ir_builder.h"

/* NaN gives `low`, or 0. */
ir_value ir_fclamp(struct ir_builder *b, ir_value x, ir_value low, ir_value high);
ir_value ir_fsaturate(struct ir_builder *b, ir_value x);
ir_value ir_iclamp(struct ir_builder *b, ir_value x, ir_value low, ir_value high);
ir_value ir_ffract(struct ir_builder *b, ir_value x);
/* x + (y - x) * t */
ir_value ir_flerp(struct ir_builder *b, ir_value x, ir_value y, ir_value t);
ir_value ir_fdot(struct ir_builder *b, const ir_value *x, const ir_value *y, unsigned count);
ir_value ir_frcp(struct ir_builder *b, ir_value x);
ir_value ir_frsqrt(struct ir_builder *b, ir_value x);
/* Replaces every NaN with one fixed NaN, for floats whose bits become visible. */
ir_value ir_canonical_nan(struct ir_builder *b, ir_value x);
ir_value ir_fcopysign(struct ir_builder *b, ir_value magnitude, ir_value sign);
/* A fraction in [0.5, 1) and, in `*exponent`, a word. Zero, infinity and NaN give themselves and 0.
 */
ir_value ir_frexp(struct ir_builder *b, ir_value x, ir_value *exponent);
/* x * 2^exponent, rounded once, for any word `exponent`. */
ir_value ir_ldexp(struct ir_builder *b, ir_value x, ir_value exponent);

/* The conversions that ir_ops.h lacks, by its letters. ir_low_word narrows an integer. */
ir_value ir_f2u(struct ir_builder *b, ir_value x);
ir_value ir_d2u(struct ir_builder *b, ir_value x);
ir_value ir_d2ul(struct ir_builder *b, ir_value x);
ir_value ir_f2l(struct ir_builder *b, ir_value x);
ir_value ir_f2ul(struct ir_builder *b, ir_value x);
ir_value ir_i2l(struct ir_builder *b, ir_value x);
ir_value ir_u2l(struct ir_builder *b, ir_value x);
/* ir_f2h, with one result for every NaN. */
ir_value ir_float_to_half(struct ir_builder *b, ir_value x);

/* The bits of words. A search that finds nothing gives -1; ir_ifind_msb looks for the highest bit
 * that differs from the sign. A field may have from 0 to 32 bits. */
ir_value ir_bit_count(struct ir_builder *b, ir_value x);
ir_value ir_bit_reverse(struct ir_builder *b, ir_value x);
ir_value ir_find_lsb(struct ir_builder *b, ir_value x);
ir_value ir_ufind_msb(struct ir_builder *b, ir_value x);
ir_value ir_ifind_msb(struct ir_builder *b, ir_value x);
ir_value ir_ubitfield_extract(struct ir_builder *b, ir_value x, ir_value offset, ir_value bits);
ir_value ir_ibitfield_extract(struct ir_builder *b, ir_value x, ir_value offset, ir_value bits);
ir_value ir_bitfield_insert(struct ir_builder *b, ir_value x, ir_value field, ir_value offset,
                            ir_value bits);

/* Differences within a quad, whose lanes are (0,0), (1,0), (0,1), (1,1). */
ir_value ir_ddx(struct ir_builder *b, ir_value x);
ir_value ir_ddy(struct ir_builder *b, ir_value x);

/* For kernels: gathers the word at offset + 4 * x + y * row_stride and, if `count` is 4, those to
 * its right, below it and below right. Lanes with equal offsets must have equal strides. Around
 * each such first word, 12 bytes to either side must be readable, in its row and the three below.
 */
void ir_gather_window(struct ir_builder *b, ir_value pointer, ir_value offset, ir_value x,
                      ir_value y, ir_value row_stride, unsigned count, ir_value *results);
/* The same for one word, where the lanes of a quad most often mean four consecutive ones. */
ir_value ir_gather_run(struct ir_builder *b, ir_value pointer, ir_value offset);

ir_value ir_fexp2(struct ir_builder *b, ir_value x);
ir_value ir_flog2(struct ir_builder *b, ir_value x);
ir_value ir_fexp(struct ir_builder *b, ir_value x);
ir_value ir_flog(struct ir_builder *b, ir_value x);
/* pow(x, 0) is 1 and pow(0, y > 0) is 0, as lighting needs. The sign of x is ignored. */
ir_value ir_fpow(struct ir_builder *b, ir_value x, ir_value y);
ir_value ir_fsin(struct ir_builder *b, ir_value x);
ir_value ir_fcos(struct ir_builder *b, ir_value x);
ir_value ir_ftan(struct ir_builder *b, ir_value x);
ir_value ir_fasin(struct ir_builder *b, ir_value x);
ir_value ir_facos(struct ir_builder *b, ir_value x);
ir_value ir_fatan(struct ir_builder *b, ir_value x);
ir_value ir_fatan2(struct ir_builder *b, ir_value y, ir_value x);
