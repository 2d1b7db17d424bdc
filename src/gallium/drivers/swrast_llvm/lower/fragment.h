/* The fragment kernel: one quad of lanes for each struct quad, of whatever primitive.
 * fragment_kernel.c orders the steps, and the other three files each write one kind of step. */
#pragma once

#include "stage.h"

struct fragment {
    struct stage stage;
    const struct fragment_key *key;
    ir_value constants, primitive, pixels; /* pointers; `pixels` is the quad in the first plane */
    ir_value x, y;                         /* the pixel's centre */
    ir_value covered[PIPE_MAX_SAMPLES];    /* by the primitive, before any test */
    ir_value alive[PIPE_MAX_SAMPLES];
};

#define FRAGMENT_CONSTANT(fragment, member) \
    LOAD_FIELD((fragment)->stage.b, (fragment)->constants, struct fragment_constants, member)

static inline int32_t plane_offset(const struct fragment *fragment, unsigned plane, unsigned sample)
{
    return (plane * fragment->key->samples + sample) * PLANE_BYTES;
}

/* interpolate.c */
ir_value fragment_input(struct fragment *fragment, unsigned location, unsigned interpolation);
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
