/* Texture operations, as IR. sample.c decides where and at which levels to look; filter.c wraps,
 * fetches and weighs the texels of one level; cube.c knows the cube's faces.
 *
 * Every address is clamped into the image, whatever the coordinates. */
#pragma once

#include "stage.h"

struct sampler {
    struct ir_builder *b;
    const struct sampler_key *key;
    ir_value binding; /* points at a struct texture_binding */
    enum ir_texture_op op;
    enum ir_texture_target target;
    unsigned component; /* to gather */
    const ir_value *sources;
    bool has_quads; /* lanes are 2x2 pixels, so there are implicit derivatives */
};

#define BINDING_FIELD(sampler, member) \
    LOAD_FIELD((sampler)->b, (sampler)->binding, struct texture_binding, member)

void lower_texture(const struct sampler *sampler, ir_value results[4]);
/* Calls a function instead, if the kernel has many samplers already. */
void lower_texture_or_call(struct sampler_functions *functions, const struct sampler *sampler,
                           struct ir_texture_info info, ir_value results[4]);
/* On the unit that IR_TEXTURE_INDEX picks of `count`, whose keys and bindings follow the first's.
 */
void lower_indexed_texture(const struct sampler *first, unsigned count, ir_value results[4]);

struct level {
    ir_value size[3];
    ir_value offset, row_stride, layer_stride;
};

struct texture_point {
    ir_value coords[3]; /* from 0 to 1, but in texels on rectangles */
    ir_value layer;     /* an integer in range, or IR_NONE; a cube's face is added to it */
    ir_value face;
    ir_value nearest; /* the lanes that do not filter, or IR_NONE if the key decides for all */
};

/* Four floats, or, for formats of 8-bit channels, two words with two 16-bit sums in each. */
struct filtered {
    ir_value values[4];
    unsigned count;
};

/* How many axes are filtered. */
unsigned target_axes(enum ir_texture_target target);
/* `index` counts from the binding's first level, and is in range. */
struct level sampler_level(const struct sampler *sampler, ir_value index);
/* The byte offset of a texel; any of the coordinates but x may be IR_NONE. */
ir_value texel_offset(const struct sampler *sampler, const struct level *level, ir_value x,
                      ir_value y, ir_value z);
struct filtered filter_level(const struct sampler *sampler, const struct texture_point *point,
                             ir_value level_index);
/* The texels that a linear filter would read in the first level, as RGBA, x changing fastest. */
void filter_footprint(const struct sampler *sampler, const struct texture_point *point,
                      struct filtered texels[4]);
/* The sum, the lesser or the greater of two floats, as the key's reduction says. */
ir_value filter_reduce(const struct sampler *sampler, ir_value x, ir_value y);
/* `weight` is from 0 to 1. A weight of 0 gives exactly `x`. */
struct filtered filter_mix(const struct sampler *sampler, struct filtered x, struct filtered y,
                           ir_value weight);
void filter_finish(const struct sampler *sampler, struct filtered filtered, ir_value rgba[4]);

struct cube_face {
    ir_value is_x, is_y, negative; /* of the major axis */
    ir_value index;
};

struct cube_face cube_choose_face(struct ir_builder *b, const ir_value direction[3]);
/* Gives (sc, tc, |ma|) of the spec's table; linear in `vector`, so it also serves derivatives. */
void cube_project(struct ir_builder *b, const struct cube_face *face, const ir_value vector[3],
                  ir_value projected[3]);
/* Moves a texel that is just off its face to the neighbour that holds it. */
void cube_cross_edge(struct ir_builder *b, ir_value size, ir_value *face, ir_value *x, ir_value *y);
