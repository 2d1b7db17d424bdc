/* The depth and stencil tests, for the draws that make them in the fragment kernel. */
#include "fragment.h"

enum { STENCIL_MAX = 255 };

struct stencil_values {
    ir_value front, reference, value_mask, write_mask;
};

/* Clamped depths are not negative, so their bits order as integers in every format. */
static ir_value depth_bits(struct fragment *fragment, ir_value depth, unsigned sample)
{
    struct ir_builder *b = fragment->stage.b;
    float scale = depth_scale(fragment->key->depth_format);
    depth =
        ir_fclamp(b, depth ? depth : fragment_sample_depth(fragment, sample),
                  FRAGMENT_CONSTANT(fragment, depth_min), FRAGMENT_CONSTANT(fragment, depth_max));
    return scale != 0 ? ir_f2i_round(b, ir_fmul(b, depth, ir_float(b, scale))) : depth;
}

static ir_value depth_passes(struct fragment *fragment, ir_value bits, unsigned sample)
{
    struct ir_builder *b = fragment->stage.b;
    ir_value stored =
        ir_load_quad(b, fragment->pixels, plane_offset(fragment, DEPTH_PLANE, sample));
    return lower_compare(b, fragment->key->depth_compare, bits, stored, false);
}

static ir_value stencil_op(struct ir_builder *b, unsigned op, ir_value stored, ir_value reference)
{
    ir_value one = ir_int(b, 1);
    switch (op) {
    case PIPE_STENCIL_ZERO:
        return ir_int(b, 0);
    case PIPE_STENCIL_REPLACE:
        return reference;
    case PIPE_STENCIL_INCREMENT:
        return ir_imin(b, ir_iadd(b, stored, one), ir_int(b, STENCIL_MAX));
    case PIPE_STENCIL_DECREMENT:
        return ir_imax(b, ir_isub(b, stored, one), ir_int(b, 0));
    case PIPE_STENCIL_INVERT:
        return ir_ixor(b, stored, ir_int(b, STENCIL_MAX));
    case PIPE_STENCIL_INCREMENT_WRAP:
        return ir_iadd(b, stored, one);
    case PIPE_STENCIL_DECREMENT_WRAP:
        return ir_isub(b, stored, one);
    default:
        return stored;
    }
}

static struct stencil_values load_stencil_values(struct fragment *fragment, ir_value exported)
{
    struct ir_builder *b = fragment->stage.b;
    ir_value front = fragment_has_flag(fragment, PRIMITIVE_FRONT);
#define BY_FACE(member)                                         \
    ir_select(b, front, FRAGMENT_CONSTANT(fragment, member[0]), \
              FRAGMENT_CONSTANT(fragment, member[1]))
    return (struct stencil_values){front, exported ? exported : BY_FACE(stencil_reference),
                                   BY_FACE(stencil_value_mask), BY_FACE(stencil_write_mask)};
#undef BY_FACE
}

/* Updates one sample's stencil value, and returns whether its stencil test passed. */
static ir_value apply_stencil(struct fragment *fragment, const struct stencil_values *values,
                              ir_value depth_passed, unsigned sample)
{
    struct ir_builder *b = fragment->stage.b;
    int32_t offset = plane_offset(fragment, STENCIL_PLANE, sample);
    ir_value stored = ir_load_quad(b, fragment->pixels, offset), reference = values->reference;
    ir_value passed[2], updated[2];
    for (unsigned face = 0; face < 2; face++) {
        const struct stencil_key *key = &fragment->key->stencil[face];
        passed[face] = lower_compare(b, key->compare, ir_iand(b, reference, values->value_mask),
                                     ir_iand(b, stored, values->value_mask), false);
        ir_value on_pass = ir_select(b, depth_passed, stencil_op(b, key->pass, stored, reference),
                                     stencil_op(b, key->depth_fail, stored, reference));
        updated[face] =
            ir_select(b, passed[face], on_pass, stencil_op(b, key->fail, stored, reference));
    }
    ir_value result = ir_select(b, values->front, updated[0], updated[1]);
    if (result != stored) {
        ir_value change = ir_iand(b, ir_ixor(b, result, stored), values->write_mask);
        ir_store_quad(b, fragment->pixels, offset, ir_ixor(b, stored, change),
                      fragment->alive[sample]);
    }
    return ir_select(b, values->front, passed[0], passed[1]);
}

void lower_depth_stencil(struct fragment *fragment, ir_value depth, ir_value stencil)
{
    struct ir_builder *b = fragment->stage.b;
    const struct fragment_key *key = fragment->key;
    struct stencil_values values = {IR_NONE};
    if (key->stencil_test)
        values = load_stencil_values(fragment, stencil);
    for (unsigned sample = 0; sample < fragment->samples; sample++) {
        ir_value bits = key->depth_format ? depth_bits(fragment, depth, sample) : IR_NONE;
        ir_value passed = bits ? depth_passes(fragment, bits, sample) : ir_bool(b, true);
        if (key->stencil_test)
            passed = ir_band(b, passed, apply_stencil(fragment, &values, passed, sample));
        fragment->alive[sample] = ir_band(b, fragment->alive[sample], passed);
        if (key->depth_write)
            ir_store_quad(b, fragment->pixels, plane_offset(fragment, DEPTH_PLANE, sample), bits,
                          fragment->alive[sample]);
    }
}

void lower_depth_pretest(struct fragment *fragment)
{
    for (unsigned sample = 0; sample < fragment->samples; sample++) {
        ir_value passed = depth_passes(fragment, depth_bits(fragment, IR_NONE, sample), sample);
        fragment->alive[sample] = ir_band(fragment->stage.b, fragment->alive[sample], passed);
    }
}
