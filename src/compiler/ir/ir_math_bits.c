/* Counting, searching and moving the bits of words. Vector units before AVX-512 have no
 * instructions for these, so primitives would come to the same code. */
#include "ir_math.h"

static ir_value field_at(struct ir_builder *b, ir_value x, unsigned shift, uint32_t mask)
{
    return ir_iand(b, ir_ushr(b, x, ir_int(b, shift)), ir_int(b, mask));
}

/* The lower group of each pair of groups that are 2^n bits wide. */
static const uint32_t lower_groups[] = {0x55555555, 0x33333333, 0x0f0f0f0f};

/* Adds neighbouring groups up to bytes, which the product then sums in its top byte. */
ir_value ir_bit_count(struct ir_builder *b, ir_value x)
{
    for (unsigned n = 0; n < ARRAY_SIZE(lower_groups); n++)
        x = ir_iadd(b, field_at(b, x, 0, lower_groups[n]), field_at(b, x, BIT(n), lower_groups[n]));
    return ir_ushr(b, ir_imul(b, x, ir_int(b, 0x01010101)), ir_int(b, 24));
}

ir_value ir_bit_reverse(struct ir_builder *b, ir_value x)
{
    for (unsigned n = 0; n < ARRAY_SIZE(lower_groups); n++) {
        ir_value raised = ir_ishl(b, field_at(b, x, 0, lower_groups[n]), ir_int(b, BIT(n)));
        x = ir_ior(b, raised, field_at(b, x, BIT(n), lower_groups[n]));
    }
    return ir_shuffle_bytes(b, x, 0x00010203);
}

/* The exponent of x as a float, or -1 for zero. */
static ir_value exponent_of(struct ir_builder *b, ir_value x)
{
    ir_value exponent = ir_isub(b, field_at(b, ir_i2f(b, x), 23, 0xff), ir_int(b, 127));
    return ir_imax(b, exponent, ir_int(b, -1));
}

/* The highest bit of a word that is not negative. With the next bit cleared, the conversion cannot
 * round up to a power of two. */
static ir_value highest_bit(struct ir_builder *b, ir_value x)
{
    ir_value not_next = ir_ixor(b, ir_ushr(b, x, ir_int(b, 1)), ir_int(b, UINT32_MAX));
    return exponent_of(b, ir_iand(b, x, not_next));
}

ir_value ir_find_lsb(struct ir_builder *b, ir_value x)
{
    return exponent_of(b, ir_iand(b, x, ir_isub(b, ir_int(b, 0), x)));
}

ir_value ir_ufind_msb(struct ir_builder *b, ir_value x)
{
    return ir_select(b, ir_ilt(b, x, ir_int(b, 0)), ir_int(b, 31), highest_bit(b, x));
}

ir_value ir_ifind_msb(struct ir_builder *b, ir_value x)
{
    return highest_bit(b, ir_ixor(b, x, ir_ishr(b, x, ir_int(b, 31))));
}

/* A shift by 32 is one by 0, so an empty field is a case of its own. */
static ir_value lower_field(struct ir_builder *b, enum ir_op shift, ir_value raised, ir_value bits)
{
    ir_value zero = ir_int(b, 0);
    ir_value field = ir_alu(b, shift, raised, ir_isub(b, zero, bits), IR_NONE);
    return ir_select(b, ir_ieq(b, bits, zero), zero, field);
}

static ir_value raise_field(struct ir_builder *b, ir_value x, ir_value offset, ir_value bits)
{
    return ir_ishl(b, x, ir_isub(b, ir_int(b, 0), ir_iadd(b, offset, bits)));
}

ir_value ir_ubitfield_extract(struct ir_builder *b, ir_value x, ir_value offset, ir_value bits)
{
    return lower_field(b, IR_OP_USHR, raise_field(b, x, offset, bits), bits);
}

ir_value ir_ibitfield_extract(struct ir_builder *b, ir_value x, ir_value offset, ir_value bits)
{
    return lower_field(b, IR_OP_ISHR, raise_field(b, x, offset, bits), bits);
}

ir_value ir_bitfield_insert(struct ir_builder *b, ir_value x, ir_value field, ir_value offset,
                            ir_value bits)
{
    ir_value mask = ir_ishl(b, lower_field(b, IR_OP_USHR, ir_int(b, UINT32_MAX), bits), offset);
    return ir_ixor(b, x, ir_iand(b, ir_ixor(b, x, ir_ishl(b, field, offset)), mask));
}
