/* The fragment kernel: one quad of lanes for each struct quad, of whatever primitive.
 * fragment_kernel.c orders the steps, and the other files each write one kind of step. */
#pragma once

#include "stage.h"

struct fragment {
    struct stage stage;
    const struct fragment_key *key;
    ir_value constants, primitive, pixels; /* pointers; `pixels` is the quad in the first plane */
    ir_value x, y;                         /* the pixel's centre */
    /* A lane has all the samples of its pixel or, when shading by sample, just `first_sample`. */
    unsigned samples;
    ir_value first_sample;
    ir_value covered[PIPE_MAX_SAMPLES]; /* by the primitive, before the kernel's tests */
    ir_value alive[PIPE_MAX_SAMPLES];
};

#define FRAGMENT_CONSTANT(fragment, member) \
    LOAD_FIELD((fragment)->stage.b, (fragment)->constants, struct fragment_constants, member)

static inline int32_t plane_offset(const struct fragment *fragment, unsigned plane, unsigned sample)
{
    return (plane * fragment->key->samples + sample) * PLANE_BYTES;
}

/* Which of the pixel's samples a lane's nth is. */
static inline ir_value sample_number(const struct fragment *fragment, unsigned sample)
{
    return ir_iadd(fragment->stage.b, fragment->first_sample, ir_int(fragment->stage.b, sample));
}

/* interpolate.c */
ir_value fragment_input(struct fragment *fragment, unsigned location, unsigned interpolation);
/* `offset` is in pixels from the centre. */
ir_value fragment_input_at(struct fragment *fragment, unsigned location, unsigned interpolation,
                           const ir_value offset[2]);
ir_value fragment_sample_position(struct fragment *fragment, ir_value number, unsigned axis);
ir_value fragment_system_value(struct fragment *fragment, enum ir_system_value which);
ir_value fragment_has_flag(struct fragment *fragment, enum primitive_flag flag);
/* Not clamped. raster/coverage.c computes the same bits. */
ir_value fragment_sample_depth(struct fragment *fragment, unsigned sample);

/* depth_stencil.c: both narrow `alive`. The first also updates the buffers. `depth` and `stencil`
 * are the shader's outputs, or IR_NONE. */
void lower_depth_stencil(struct fragment *fragment, ir_value depth, ir_value stencil);
void lower_depth_pretest(struct fragment *fragment);

/* blend.c: writes the live samples of all colour buffers. */
void lower_color_writes(struct fragment *fragment);
/* blend_advanced.c */
void lower_advanced_blend(struct ir_builder *b, enum pipe_blend_op op, const ir_value source[4],
                          const ir_value destination[4], ir_value result[4]);
