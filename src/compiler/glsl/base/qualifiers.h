/* What a declaration says besides its type: a set of qualifiers, and the values of its layouts. */
#pragma once

#include "u_macros.h"

/* A set of these is a uint64_t. */
enum qualifier {
    QUALIFIER_CONST = BIT64(0),
    QUALIFIER_ATTRIBUTE = BIT64(1),
    QUALIFIER_VARYING = BIT64(2),
    QUALIFIER_UNIFORM = BIT64(3),
    QUALIFIER_BUFFER = BIT64(4),
    QUALIFIER_SHARED = BIT64(5),
    QUALIFIER_IN = BIT64(6),
    QUALIFIER_OUT = BIT64(7),
    QUALIFIER_INOUT = BIT64(8),
    QUALIFIER_CENTROID = BIT64(9),
    QUALIFIER_SAMPLE = BIT64(10),
    QUALIFIER_PATCH = BIT64(11),
    QUALIFIER_SMOOTH = BIT64(12),
    QUALIFIER_FLAT = BIT64(13),
    QUALIFIER_NOPERSPECTIVE = BIT64(14),
    QUALIFIER_INVARIANT = BIT64(15),
    QUALIFIER_PRECISE = BIT64(16),
    QUALIFIER_LOWP = BIT64(17),
    QUALIFIER_MEDIUMP = BIT64(18),
    QUALIFIER_HIGHP = BIT64(19),
    QUALIFIER_COHERENT = BIT64(20),
    QUALIFIER_VOLATILE = BIT64(21),
    QUALIFIER_RESTRICT = BIT64(22),
    QUALIFIER_READONLY = BIT64(23),
    QUALIFIER_WRITEONLY = BIT64(24),
    QUALIFIER_SUBROUTINE = BIT64(25),
    QUALIFIER_LAYOUT = BIT64(26),

    LAYOUT_SHARED = BIT64(27),
    LAYOUT_PACKED = BIT64(28),
    LAYOUT_STD140 = BIT64(29),
    LAYOUT_STD430 = BIT64(30),
    LAYOUT_ROW_MAJOR = BIT64(31),
    LAYOUT_COLUMN_MAJOR = BIT64(32),
    LAYOUT_ORIGIN_UPPER_LEFT = BIT64(33),
    LAYOUT_PIXEL_CENTER_INTEGER = BIT64(34),

    /* Each of these says that the member of struct layout_values with its name is set. */
    LAYOUT_LOCATION = BIT64(35),
    LAYOUT_COMPONENT = BIT64(36),
    LAYOUT_INDEX = BIT64(37),
    LAYOUT_BINDING = BIT64(38),
    LAYOUT_OFFSET = BIT64(39),
    LAYOUT_ALIGN = BIT64(40),
    LAYOUT_STREAM = BIT64(41),
    LAYOUT_XFB_BUFFER = BIT64(42),
    LAYOUT_XFB_OFFSET = BIT64(43),
    LAYOUT_XFB_STRIDE = BIT64(44),
    LAYOUT_FORMAT = BIT64(45),
    LAYOUT_DEPTH = BIT64(46),

    /* Likewise for struct stage_layout. */
    LAYOUT_INPUT = BIT64(47),
    LAYOUT_OUTPUT = BIT64(48),
    LAYOUT_MAX_VERTICES = BIT64(49),
    LAYOUT_INVOCATIONS = BIT64(50),
    LAYOUT_VERTICES = BIT64(51),
    LAYOUT_DOMAIN = BIT64(52),
    LAYOUT_SPACING = BIT64(53),
    LAYOUT_CLOCKWISE = BIT64(54),
    LAYOUT_LOCAL_SIZE = BIT64(55),
    LAYOUT_BLEND_EQUATIONS = BIT64(56),
    LAYOUT_POINT_MODE = BIT64(57), /* the last three have no value */
    LAYOUT_EARLY_TESTS = BIT64(58),
    LAYOUT_POST_DEPTH_COVERAGE = BIT64(59),

    QUALIFIERS_DIRECTION = QUALIFIER_IN | QUALIFIER_OUT | QUALIFIER_INOUT,
    QUALIFIERS_STORAGE = QUALIFIER_ATTRIBUTE | QUALIFIER_VARYING | QUALIFIER_UNIFORM |
                         QUALIFIER_BUFFER | QUALIFIER_SHARED | QUALIFIERS_DIRECTION,
    QUALIFIERS_AUXILIARY = QUALIFIER_CENTROID | QUALIFIER_SAMPLE | QUALIFIER_PATCH,
    QUALIFIERS_INTERPOLATION = QUALIFIER_SMOOTH | QUALIFIER_FLAT | QUALIFIER_NOPERSPECTIVE,
    QUALIFIERS_VARYING = QUALIFIERS_INTERPOLATION | QUALIFIERS_AUXILIARY | QUALIFIER_INVARIANT,
    QUALIFIERS_PRECISION = QUALIFIER_LOWP | QUALIFIER_MEDIUMP | QUALIFIER_HIGHP,
    QUALIFIERS_MEMORY = QUALIFIER_COHERENT | QUALIFIER_VOLATILE | QUALIFIER_RESTRICT |
                        QUALIFIER_READONLY | QUALIFIER_WRITEONLY,
    LAYOUTS_FRAG_COORD = LAYOUT_ORIGIN_UPPER_LEFT | LAYOUT_PIXEL_CENTER_INTEGER,
    LAYOUTS_PACKING = LAYOUT_SHARED | LAYOUT_PACKED | LAYOUT_STD140 | LAYOUT_STD430,
    LAYOUTS_MATRIX = LAYOUT_ROW_MAJOR | LAYOUT_COLUMN_MAJOR,
    LAYOUTS_XFB = LAYOUT_XFB_BUFFER | LAYOUT_XFB_OFFSET | LAYOUT_XFB_STRIDE,
};

enum depth_layout { DEPTH_ANY, DEPTH_GREATER, DEPTH_LESS, DEPTH_UNCHANGED };

/* Of a variable, a block or a member. What is not set is 0, but for what is inherited: every
 * output and each of its members has its stream and xfb_buffer, and every counter its offset. If a
 * block or any member has a location, every member has; likewise xfb_offset, from the block. */
struct layout_values {
    uint32_t location, component, index, binding;
    uint32_t offset, align; /* bytes */
    uint32_t stream, xfb_buffer, xfb_offset, xfb_stride;
    uint32_t format; /* of an image: GL_RGBA8 and so on */
    uint32_t depth;  /* enum depth_layout */
};

/* What a shader declares about its whole stage. */
struct stage_layout {
    uint32_t input, output; /* enum ir_primitive, in a geometry shader */
    uint32_t max_vertices, invocations;
    uint32_t vertices;                   /* that a control shader puts out */
    uint32_t domain, spacing, clockwise; /* enum ir_domain, enum ir_spacing, and 0 or 1 */
    uint32_t local_size[3];
    uint32_t
        blend_equations; /* bit per advanced equation, in the order of the ES 3.2 specification */
};
