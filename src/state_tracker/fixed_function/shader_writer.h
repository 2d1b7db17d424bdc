/* An IR builder together with the list of GL state that the shader under construction reads. */
#pragma once

#include "ir_math.h"
#include "shader_abi.h"
#include "u_array.h"

/* State that only generated code names. The notation is that of enum shader_state_kind. */
enum st_private_state_kind {
    ST_STATE_CURRENT_ATTRIB = SHADER_STATE_KIND_COUNT, /* [attribute] */
    ST_STATE_AMBIENT_LIGHT,   /* [mask of lights]: their ambient colours and the light model's */
    ST_STATE_BASE_COLOR,      /* [mask of lights] [face]: that light's effect, plus emission */
    ST_STATE_LIGHT_PLACE,     /* [light]: a unit direction, or a position divided by its w */
    ST_STATE_SPOT_AXIS,       /* [light]: the unit direction, and the cosine of the cutoff */
    ST_STATE_FOG_FACTORS,     /* linear scale and bias, the exponent's scale, the fog index */
    ST_STATE_ALPHA_REFERENCE, /* the reference, that in steps of the buffer, steps in 1.0 */
    ST_STATE_KIND_COUNT,
};

struct shader_writer {
    struct ir_builder *b;
    ARRAY_OF(struct shader_state) state;
    bool failed; /* memory ran out */
};

struct ir_vec4 {
    ir_value v[4];
};

struct ir_vec4 load_state(struct shader_writer *writer, unsigned kind, unsigned index,
                          unsigned part);
/* The product of the first `size` columns of a matrix and a vector, rounded as in GLSL. */
struct ir_vec4 transform_by_state(struct shader_writer *writer, unsigned kind, unsigned index,
                                  struct ir_vec4 vector, unsigned size);
struct ir_vec4 load_input_vector(struct ir_builder *b, unsigned slot, unsigned interpolation);
void store_output_vector(struct ir_builder *b, unsigned slot, struct ir_vec4 vector);

/* These work on x, y and z, and pass w through. */
struct ir_vec4 scale3(struct ir_builder *b, struct ir_vec4 vector, ir_value factor);
struct ir_vec4 normalize3(struct ir_builder *b, struct ir_vec4 vector);
/* sum + vector * factor */
struct ir_vec4 add_scaled3(struct ir_builder *b, struct ir_vec4 sum, struct ir_vec4 vector,
                           ir_value factor);

static inline ir_value dot3(struct ir_builder *b, struct ir_vec4 x, struct ir_vec4 y)
{
    return ir_fdot(b, x.v, y.v, 3);
}
