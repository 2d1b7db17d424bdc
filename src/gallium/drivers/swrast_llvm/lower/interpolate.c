/* A fragment's inputs and system values, from its primitive's planes and vertices. */
#include "fragment.h"

/* From the primitive's origin, in pixels. */
struct place {
    ir_value x, y;
};

/* Where each quad has its own primitive, a word is cheapest read with its row of four; arithmetic
 * on whole rows is then shared by the row's words. `spread` picks the word out afterwards. */
static ir_value load_row(struct fragment *fragment, ir_value pointer, size_t offset)
{
    struct ir_builder *b = fragment->stage.b;
    return fragment->key->one_primitive ? ir_load(b, pointer, offset)
                                        : ir_load_quad(b, pointer, offset & ~15);
}

static ir_value spread(struct fragment *fragment, ir_value row, size_t offset)
{
    return fragment->key->one_primitive ? row : quad_lane(fragment->stage.b, row, offset / 4 % 4);
}

static ir_value primitive_word(struct fragment *fragment, size_t offset)
{
    return spread(fragment, load_row(fragment, fragment->primitive, offset), offset);
}

#define PRIMITIVE_FIELD(fragment, member) \
    primitive_word(fragment, offsetof(struct primitive, member))

ir_value fragment_has_flag(struct fragment *fragment, enum primitive_flag flag)
{
    return any_bit_set(fragment->stage.b, PRIMITIVE_FIELD(fragment, flags), flag);
}

static struct place center(struct fragment *fragment)
{
    struct ir_builder *b = fragment->stage.b;
    return (struct place){ir_fsub(b, fragment->x, PRIMITIVE_FIELD(fragment, origin_x)),
                          ir_fsub(b, fragment->y, PRIMITIVE_FIELD(fragment, origin_y))};
}

/* Each position is a number of sixteenths, so one word holds a whole pattern's. */
ir_value fragment_sample_position(struct fragment *fragment, ir_value number, unsigned axis)
{
    struct ir_builder *b = fragment->stage.b;
    unsigned samples = fragment->key->multisample ? fragment->key->samples : 1;
    uint32_t pattern = 0;
    for (unsigned i = 0; i < samples; i++) {
        struct sample_offset offset = sample_offsets(samples)[i];
        pattern |= (uint32_t)(((axis ? offset.y : offset.x) + SUBPIXELS / 2) * 16 / SUBPIXELS)
                   << 4 * i;
    }
    ir_value shift = ir_imul(b, ir_iand(b, number, ir_int(b, samples - 1)), ir_int(b, 4));
    ir_value sixteenths = ir_iand(b, ir_ushr(b, ir_int(b, pattern), shift), ir_int(b, 15));
    return ir_fmul(b, ir_i2f(b, sixteenths), ir_float(b, 1.0f / 16));
}

/* From the pixel's centre. */
static ir_value sample_offset(struct fragment *fragment, unsigned sample, unsigned axis)
{
    struct ir_builder *b = fragment->stage.b;
    return ir_fsub(b, fragment_sample_position(fragment, sample_number(fragment, sample), axis),
                   ir_float(b, 0.5f));
}

static struct place off_center(struct fragment *fragment, ir_value x, ir_value y)
{
    struct ir_builder *b = fragment->stage.b;
    struct place place = center(fragment);
    return (struct place){ir_fadd(b, place.x, x), ir_fadd(b, place.y, y)};
}

static struct place sample_place(struct fragment *fragment, unsigned sample)
{
    if (!fragment->key->multisample)
        return center(fragment);
    return off_center(fragment, sample_offset(fragment, sample, 0),
                      sample_offset(fragment, sample, 1));
}

/* Where the shader runs. */
static struct place shading_place(struct fragment *fragment)
{
    return fragment->key->per_sample ? sample_place(fragment, 0) : center(fragment);
}

/* The first covered sample of a partly covered pixel, and otherwise the centre. */
static struct place centroid(struct fragment *fragment)
{
    struct ir_builder *b = fragment->stage.b;
    struct place middle = center(fragment), place = middle;
    ir_value all = ir_bool(b, true);
    for (unsigned sample = fragment->samples; sample-- > 0;) {
        struct place candidate = sample_place(fragment, sample);
        place.x = ir_select(b, fragment->covered[sample], candidate.x, place.x);
        place.y = ir_select(b, fragment->covered[sample], candidate.y, place.y);
        all = ir_band(b, all, fragment->covered[sample]);
    }
    return (struct place){ir_select(b, all, middle.x, place.x),
                          ir_select(b, all, middle.y, place.y)};
}

struct plane {
    ir_value origin, ddx, ddy;
};

static struct plane load_plane(struct fragment *fragment, unsigned which)
{
    return (struct plane){
        primitive_word(fragment, offsetof(struct primitive, origin) + 4 * which),
        primitive_word(fragment, offsetof(struct primitive, ddx) + 4 * which),
        primitive_word(fragment, offsetof(struct primitive, ddy) + 4 * which),
    };
}

static ir_value evaluate(struct fragment *fragment, unsigned which, struct place place)
{
    struct ir_builder *b = fragment->stage.b;
    struct plane plane = load_plane(fragment, which);
    return ir_ffma(b, plane.ddy, place.y, ir_ffma(b, plane.ddx, place.x, plane.origin));
}

/* The small terms are summed first, and without FMA, which the portable C code lacks. */
static ir_value depth_at(struct fragment *fragment, struct place place)
{
    struct ir_builder *b = fragment->stage.b;
    struct plane plane = load_plane(fragment, PLANE_Z);
    ir_value change = ir_fadd(b, ir_fmul(b, plane.ddx, place.x), ir_fmul(b, plane.ddy, place.y));
    return ir_fadd(b, plane.origin, change);
}

ir_value fragment_sample_depth(struct fragment *fragment, unsigned sample)
{
    return depth_at(fragment, sample_place(fragment, sample));
}

static ir_value vertex_row(struct fragment *fragment, unsigned corner, size_t offset)
{
    struct ir_builder *b = fragment->stage.b;
    return load_row(fragment,
                    LOAD_POINTER_FIELD(b, fragment->primitive, struct primitive, vertices[corner]),
                    offset);
}

static size_t varying_offset(const struct fragment *fragment, unsigned location)
{
    return 4 * layout_index(&fragment->key->layout, location);
}

/* Without perspective, a corner's weight is its share of 1/w times its own w. */
static ir_value corner_weight(struct fragment *fragment, unsigned corner, struct place place,
                              bool perspective)
{
    struct ir_builder *b = fragment->stage.b;
    ir_value weight = evaluate(fragment, PLANE_INVERSE_W + corner, place);
    if (perspective)
        return ir_fmul(b, weight, ir_frcp(b, evaluate(fragment, PLANE_INVERSE_W, place)));
    size_t w = varying_offset(fragment, 4 * IR_SLOT_POSITION + 3);
    return ir_fmul(b, weight, spread(fragment, vertex_row(fragment, corner, w), w));
}

static ir_value interpolate(struct fragment *fragment, unsigned location, unsigned mode,
                            struct place place)
{
    struct ir_builder *b = fragment->stage.b;
    size_t offset = varying_offset(fragment, location);
    if (mode == IR_INTERPOLATE_FLAT || (mode == IR_INTERPOLATE_COLOR && fragment->key->flat_colors))
        return spread(fragment, vertex_row(fragment, 3, offset), offset);

    ir_value first = vertex_row(fragment, 0, offset), value = spread(fragment, first, offset);
    for (unsigned corner = 1; corner < 3; corner++) {
        ir_value change = ir_fsub(b, vertex_row(fragment, corner, offset), first);
        ir_value weight =
            corner_weight(fragment, corner, place, mode != IR_INTERPOLATE_NO_PERSPECTIVE);
        value = ir_ffma(b, spread(fragment, change, offset), weight, value);
    }
    return value;
}

static ir_value sprite_coordinate(struct fragment *fragment, unsigned component, struct place place)
{
    struct ir_builder *b = fragment->stage.b;
    if (component >= 2)
        return ir_float(b, component == 3);
    ir_value weight = corner_weight(fragment, 1 + component, place, true);
    bool flipped = component == 1 && fragment->key->point_t_downwards;
    return flipped ? ir_fsub(b, ir_float(b, 1), weight) : weight;
}

static ir_value with_sprite(struct fragment *fragment, unsigned location, ir_value value,
                            struct place place)
{
    if (!(fragment->key->sprite_slots >> location / 4 & 1))
        return value;
    return ir_select(fragment->stage.b, fragment_has_flag(fragment, PRIMITIVE_POINT),
                     sprite_coordinate(fragment, location % 4, place), value);
}

/* When shading by sample, that sample is the place for all inputs. */
ir_value fragment_input(struct fragment *fragment, unsigned location, unsigned interpolation)
{
    const struct fragment_key *key = fragment->key;
    bool at_centroid =
        (interpolation & IR_INTERPOLATE_CENTROID) && key->multisample && !key->per_sample;
    struct place place = shading_place(fragment);
    ir_value value = interpolate(fragment, location, interpolation_mode(interpolation),
                                 at_centroid ? centroid(fragment) : place);
    return with_sprite(fragment, location, value, place);
}

ir_value fragment_input_at(struct fragment *fragment, unsigned location, unsigned interpolation,
                           const ir_value offset[2])
{
    struct place place = off_center(fragment, offset[0], offset[1]);
    ir_value value = interpolate(fragment, location, interpolation_mode(interpolation), place);
    return with_sprite(fragment, location, value, place);
}

static ir_value corner_coordinate(struct fragment *fragment, unsigned corner, unsigned axis)
{
    struct ir_builder *b = fragment->stage.b;
    ir_value fixed =
        axis ? PRIMITIVE_FIELD(fragment, y[corner]) : PRIMITIVE_FIELD(fragment, x[corner]);
    return ir_fmul(b, ir_i2f(b, fixed), ir_float(b, 1.0f / SUBPIXELS));
}

/* The length of a rectangle's side from corner 1 to `corner`, and how far along it the pixel is. */
static void measure_side(struct fragment *fragment, unsigned corner, ir_value *length,
                         ir_value *distance)
{
    struct ir_builder *b = fragment->stage.b;
    ir_value side[2], pixel[2] = {fragment->x, fragment->y};
    for (unsigned axis = 0; axis < 2; axis++) {
        ir_value start = corner_coordinate(fragment, 1, axis);
        side[axis] = ir_fsub(b, corner_coordinate(fragment, corner, axis), start);
        pixel[axis] = ir_fsub(b, pixel[axis], start);
    }
    *length = ir_fsqrt(b, ir_fdot(b, side, side, 2));
    *distance = ir_fdiv(b, ir_fdot(b, side, pixel, 2), *length);
}

/* A smooth point or line is drawn as a rectangle half a pixel larger all round. */
static ir_value smooth_coverage(struct fragment *fragment)
{
    struct ir_builder *b = fragment->stage.b;
    ir_value one = ir_float(b, 1), half = ir_float(b, 0.5f), coverage = one, line = one;
    ir_value length, distance, from_center[2];
    for (unsigned i = 0; i < 2; i++) {
        measure_side(fragment, 2 * i, &length, &distance);
        ir_value overlap =
            ir_fadd(b, ir_fsaturate(b, distance), ir_fsaturate(b, ir_fsub(b, length, distance)));
        line = ir_fmul(b, line, ir_fsaturate(b, ir_fsub(b, overlap, one)));
        from_center[i] = ir_fsub(b, distance, ir_fmul(b, length, half));
    }
    ir_value radius = ir_fsqrt(b, ir_fdot(b, from_center, from_center, 2));
    ir_value point = ir_fsaturate(b, ir_fsub(b, ir_fmul(b, length, half), radius));
    if (fragment->key->line_smooth)
        coverage = ir_select(b, fragment_has_flag(fragment, PRIMITIVE_LINE), line, coverage);
    if (fragment->key->point_smooth)
        coverage = ir_select(b, fragment_has_flag(fragment, PRIMITIVE_POINT), point, coverage);
    return coverage;
}

static ir_value window_coordinate(struct fragment *fragment, unsigned axis)
{
    ir_value middle = axis ? fragment->y : fragment->x;
    if (!fragment->key->per_sample)
        return middle;
    return ir_fadd(fragment->stage.b, middle, sample_offset(fragment, 0, axis));
}

/* Without multisampling, a pixel counts as its first sample. */
static ir_value sample_bits(struct fragment *fragment, const ir_value *samples)
{
    struct ir_builder *b = fragment->stage.b;
    ir_value bits = ir_int(b, 0);
    for (unsigned sample = 0; sample < fragment->samples; sample++)
        bits = ir_ior(b, bits,
                      bits_if(b, samples[sample], fragment->key->multisample ? BIT(sample) : 1));
    return ir_ishl(b, bits, fragment->first_sample);
}

ir_value fragment_system_value(struct fragment *fragment, enum ir_system_value which)
{
    struct ir_builder *b = fragment->stage.b;
    switch (which) {
    case IR_SYSTEM_FRAG_X:
    case IR_SYSTEM_FRAG_Y:
        return window_coordinate(fragment, which - IR_SYSTEM_FRAG_X);
    case IR_SYSTEM_FRAG_Z:
        return ir_fclamp(b, depth_at(fragment, shading_place(fragment)),
                         FRAGMENT_CONSTANT(fragment, depth_min),
                         FRAGMENT_CONSTANT(fragment, depth_max));
    case IR_SYSTEM_FRAG_W:
        return evaluate(fragment, PLANE_INVERSE_W, shading_place(fragment));
    case IR_SYSTEM_FRONT_FACING:
        return bits_if(b, fragment_has_flag(fragment, PRIMITIVE_FRONT), 1);
    case IR_SYSTEM_POINT_S:
    case IR_SYSTEM_POINT_T:
        return sprite_coordinate(fragment, which - IR_SYSTEM_POINT_S, shading_place(fragment));
    case IR_SYSTEM_COVERAGE:
        return smooth_coverage(fragment);
    case IR_SYSTEM_PRIMITIVE_ID:
        return PRIMITIVE_FIELD(fragment, id);
    case IR_SYSTEM_LAYER:
        return fragment_input(fragment, 4 * IR_SLOT_MISC + IR_MISC_LAYER, IR_INTERPOLATE_FLAT);
    case IR_SYSTEM_VIEWPORT:
        return fragment_input(fragment, 4 * IR_SLOT_VIEWPORT, IR_INTERPOLATE_FLAT);
    case IR_SYSTEM_SAMPLE_ID:
        return fragment->first_sample;
    case IR_SYSTEM_SAMPLE_COUNT:
        return ir_int(b, fragment->key->samples);
    case IR_SYSTEM_SAMPLE_MASK:
        return sample_bits(fragment, fragment->covered);
    case IR_SYSTEM_PASSED_MASK:
        return sample_bits(fragment, fragment->alive);
    case IR_SYSTEM_HELPER:
        return bits_if(
            b, ir_bor(b, ir_bnot(b, fragment->stage.real), ir_get(b, fragment->stage.discarded)),
            1);
    default:
        return ir_int(b, 0);
    }
}
