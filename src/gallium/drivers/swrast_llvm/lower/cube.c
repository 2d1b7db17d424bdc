/* Chooses the face of a cube map, and folds texels past an edge onto its neighbour. */
#include "sample.h"

static ir_value negate_if(struct ir_builder *b, ir_value condition, ir_value x)
{
    return ir_select(b, condition, ir_fneg(b, x), x);
}

static ir_value by_axis(struct ir_builder *b, const struct cube_face *face, ir_value x, ir_value y,
                        ir_value z)
{
    return ir_select(b, face->is_x, x, ir_select(b, face->is_y, y, z));
}

struct cube_face cube_choose_face(struct ir_builder *b, const ir_value direction[3])
{
    ir_value x = ir_fabs(b, direction[0]), y = ir_fabs(b, direction[1]);
    ir_value z = ir_fabs(b, direction[2]);
    struct cube_face face;
    face.is_x = ir_band(b, ir_flt(b, y, x), ir_flt(b, z, x));
    face.is_y = ir_band(b, ir_bnot(b, face.is_x), ir_flt(b, z, y));
    ir_value major = by_axis(b, &face, direction[0], direction[1], direction[2]);
    face.negative = ir_flt(b, major, ir_float(b, 0));
    face.index = ir_ior(b, by_axis(b, &face, ir_int(b, 0), ir_int(b, 2), ir_int(b, 4)),
                        bits_if(b, face.negative, 1));
    return face;
}

void cube_project(struct ir_builder *b, const struct cube_face *face, const ir_value vector[3],
                  ir_value projected[3])
{
    ir_value x = vector[0], y = vector[1], z = vector[2], negative = face->negative;
    ir_value signed_z = negate_if(b, negative, z);
    projected[0] = by_axis(b, face, ir_fneg(b, signed_z), x, negate_if(b, negative, x));
    projected[1] = ir_select(b, face->is_y, signed_z, ir_fneg(b, y));
    projected[2] = negate_if(b, negative, by_axis(b, face, x, y, z));
}

/* The inverse of cube_project. */
static void unproject(struct ir_builder *b, ir_value index, const ir_value projected[3],
                      ir_value vector[3])
{
    ir_value axis = ir_ushr(b, index, ir_int(b, 1)), negative = any_bit_set(b, index, 1);
    struct cube_face face = {ir_ieq(b, axis, ir_int(b, 0)), ir_ieq(b, axis, ir_int(b, 1))};
    ir_value s = projected[0], t = projected[1], major = negate_if(b, negative, projected[2]);
    ir_value signed_s = negate_if(b, negative, s);
    vector[0] = by_axis(b, &face, major, s, signed_s);
    vector[1] = ir_select(b, face.is_y, major, ir_fneg(b, t));
    vector[2] = by_axis(b, &face, ir_fneg(b, signed_s), negate_if(b, negative, t), major);
}

/* In half texels from the cube's centre, the face lies at `size` and its texels at odd or even
 * distances below that. A texel one past the edge lies at size + 1: folded over, its two distances
 * become `size` and size - 1, which is exact. */
void cube_cross_edge(struct ir_builder *b, ir_value size, ir_value *face, ir_value *x, ir_value *y)
{
    ir_value last = ir_isub(b, size, ir_int(b, 1)), edge = ir_i2f(b, last);
    ir_value *texel[2] = {x, y}, projected[3], vector[3];
    ir_value outside = ir_bor(b, ir_ult(b, last, *x), ir_ult(b, last, *y));
    for (unsigned i = 0; i < 2; i++)
        projected[i] = ir_i2f(b, ir_isub(b, ir_iadd(b, *texel[i], *texel[i]), last));
    projected[2] = ir_select(b, outside, edge, ir_i2f(b, size));
    unproject(b, *face, projected, vector);
    struct cube_face neighbour = cube_choose_face(b, vector);
    cube_project(b, &neighbour, vector, projected);
    *face = neighbour.index;
    for (unsigned i = 0; i < 2; i++) {
        ir_value twice = ir_f2i(b, ir_fadd(b, projected[i], edge));
        *texel[i] = ir_iclamp(b, ir_ishr(b, twice, ir_int(b, 1)), ir_int(b, 0), last);
    }
}
