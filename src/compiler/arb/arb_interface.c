/* Attributes and results, and the code that options add to the end of a program. */
#include "arb_private.h"

const char *arb_attrib_keyword(const struct assembler *a)
{
    return a->is_vertex ? "vertex" : "fragment";
}

/* The components that the input lacks are those of (0, 0, 0, 1). */
static struct arb_vector load_input(struct assembler *a, unsigned slot, unsigned size,
                                    unsigned interpolation)
{
    struct arb_vector result;
    for (unsigned i = 0; i < 4; i++)
        result.c[i] =
            i < size ? ir_load_input(a->b, slot, i, interpolation) : ir_float(a->b, i == 3);
    return result;
}

static struct arb_vector window_position(struct assembler *a)
{
    struct ir_builder *b = a->b;
    struct arb_vector result;
    for (unsigned i = 0; i < 4; i++)
        result.c[i] = ir_load_system(b, IR_SYSTEM_FRAG_X + i);
    if (a->options & OPTION_UPPER_LEFT) {
        struct arb_vector size =
            arb_load_state(a, (struct shader_state){SHADER_STATE_FRAMEBUFFER_SIZE});
        result.c[1] = ir_fsub(b, size.c[1], result.c[1]);
    }
    for (unsigned i = 0; i < 2 && (a->options & OPTION_INTEGER_CENTER); i++)
        result.c[i] = ir_fsub(b, result.c[i], ir_float(b, 0.5F));
    return result;
}

static struct arb_vector load_fragment_attrib(struct assembler *a, enum shader_input input)
{
    if (input == SHADER_INPUT_POSITION)
        return window_position(a);
    if (input == SHADER_INPUT_FOG_COORD)
        return load_input(a, SHADER_SLOT_FOG_COORD, 1, IR_INTERPOLATE_SMOOTH);
    if (input < SHADER_INPUT_TEXCOORD0)
        return load_input(a, SHADER_SLOT_COLOR + input - SHADER_INPUT_COLOR, 4,
                          IR_INTERPOLATE_COLOR);
    return load_input(a, SHADER_SLOT_TEXCOORD0 + input - SHADER_INPUT_TEXCOORD0, 4,
                      IR_INTERPOLATE_SMOOTH);
}

static unsigned optional_secondary(struct assembler *a)
{
    return arb_accept_member(a, "primary secondary") == 1;
}

static enum shader_input parse_input(struct assembler *a)
{
    enum { POSITION, COLOR, FOG_COORD, TEXCOORD, NORMAL };
    switch (arb_expect_member(a, a->is_vertex ? "position color fogcoord texcoord normal attrib"
                                              : "position color fogcoord texcoord")) {
    case POSITION:
        return SHADER_INPUT_POSITION;
    case COLOR:
        return SHADER_INPUT_COLOR + optional_secondary(a);
    case FOG_COORD:
        return SHADER_INPUT_FOG_COORD;
    case TEXCOORD:
        return SHADER_INPUT_TEXCOORD0 + arb_optional_index(a, SHADER_MAX_TEXTURE_COORDS);
    case NORMAL:
        return SHADER_INPUT_NORMAL;
    default:
        return SHADER_INPUT_GENERIC0 + arb_index(a, SHADER_MAX_VERTEX_ATTRIBS);
    }
}

struct arb_vector arb_parse_attrib(struct assembler *a)
{
    enum shader_input input = parse_input(a);
    a->inputs |= BIT(input);
    a->program->counts.attribs = __builtin_popcount(a->inputs);
    /* The conventional inputs are numbered as in table X.2.1 of ARB_vertex_program. */
    if (a->inputs & a->inputs >> SHADER_INPUT_GENERIC0)
        arb_fail(a,
                 "a conventional attribute and the generic one that it may alias are both bound");
    if (!a->is_vertex)
        return load_fragment_attrib(a, input);
    unsigned size = input == SHADER_INPUT_NORMAL ? 3 : input == SHADER_INPUT_FOG_COORD ? 1 : 4;
    return load_input(a, input, size, 0);
}

static unsigned parse_vertex_result(struct assembler *a)
{
    enum { POSITION, COLOR, FOG_COORD, POINT_SIZE };
    switch (arb_expect_member(a, "position color fogcoord pointsize texcoord")) {
    case POSITION:
        if (a->options & OPTION_POSITION_INVARIANT)
            arb_fail(a, "a position-invariant program cannot write the position");
        return IR_SLOT_POSITION;
    case COLOR: {
        bool back = arb_accept_member(a, "front back") == 1;
        return (back ? SHADER_SLOT_BACK_COLOR : SHADER_SLOT_COLOR) + optional_secondary(a);
    }
    case FOG_COORD:
        return SHADER_SLOT_FOG_COORD;
    case POINT_SIZE:
        return IR_SLOT_MISC;
    default:
        return SHADER_SLOT_TEXCOORD0 + arb_optional_index(a, SHADER_MAX_TEXTURE_COORDS);
    }
}

unsigned arb_parse_result(struct assembler *a)
{
    if (a->is_vertex)
        return parse_vertex_result(a);
    if (arb_expect_member(a, "color depth"))
        return IR_SLOT_DEPTH_STENCIL;
    return a->options & OPTION_DRAW_BUFFERS ? arb_optional_index(a, SHADER_MAX_DRAW_BUFFERS)
                                            : IR_SLOT_COLOR0;
}

/* The same operations, in the same order, as fixed function's. */
static struct arb_vector transform_position(struct assembler *a, enum shader_state_kind matrix)
{
    struct arb_vector position = load_input(a, SHADER_INPUT_POSITION, 4, 0), result;
    for (unsigned column = 0; column < 4; column++) {
        struct arb_vector m = arb_load_state(a, (struct shader_state){matrix, column});
        for (unsigned i = 0; i < 4; i++)
            result.c[i] = column ? ir_ffma(a->b, m.c[i], position.c[column], result.c[i])
                                 : ir_fmul(a->b, m.c[i], position.c[0]);
    }
    return result;
}

static void apply_fog(struct assembler *a, struct arb_vector *color)
{
    enum { DENSITY, START, END, SCALE };
    struct ir_builder *b = a->b;
    struct arb_vector fog = arb_load_state(a, (struct shader_state){SHADER_STATE_FOG_PARAMETERS});
    struct arb_vector tint = arb_load_state(a, (struct shader_state){SHADER_STATE_FOG_COLOR});
    ir_value distance = load_fragment_attrib(a, SHADER_INPUT_FOG_COORD).c[0], factor;
    if (a->options & OPTION_FOG_LINEAR) {
        factor = ir_fmul(b, ir_fsub(b, fog.c[END], distance), fog.c[SCALE]);
    } else {
        ir_value depth = ir_fmul(b, fog.c[DENSITY], distance);
        factor =
            ir_fexp(b, ir_fneg(b, a->options & OPTION_FOG_EXP ? depth : ir_fmul(b, depth, depth)));
    }
    for (unsigned i = 0; i < 3; i++) {
        if (color->c[i])
            color->c[i] =
                ir_flerp(b, tint.c[i], ir_fsaturate(b, color->c[i]), ir_fsaturate(b, factor));
    }
}

static void store_result(struct assembler *a, unsigned slot)
{
    const ir_value *c = a->outputs[slot].c;
    bool is_depth = !a->is_vertex && slot == IR_SLOT_DEPTH_STENCIL;
    if (is_depth || (a->is_vertex && (slot == IR_SLOT_MISC || slot == SHADER_SLOT_FOG_COORD))) {
        ir_value scalar = c[is_depth ? 2 : 0];
        if (scalar)
            ir_store_output(a->b, slot, 0, scalar);
        return;
    }
    for (unsigned i = 0; i < 4 && (c[0] || c[1] || c[2] || c[3]); i++)
        ir_store_output(a->b, slot, i, c[i] ? c[i] : ir_float(a->b, i == 3));
}

void arb_write_outputs(struct assembler *a)
{
    if (a->options & OPTION_POSITION_INVARIANT) {
        a->outputs[IR_SLOT_POSITION] = transform_position(a, SHADER_STATE_MVP_MATRIX);
        a->outputs[SHADER_SLOT_CLIP_VERTEX] = transform_position(a, SHADER_STATE_MODELVIEW_MATRIX);
    }
    for (unsigned i = 0; i < SHADER_MAX_DRAW_BUFFERS && (a->options & OPTION_FOG); i++)
        apply_fog(a, &a->outputs[IR_SLOT_COLOR0 + i]);
    for (unsigned slot = 0; slot < IR_SLOT_COUNT; slot++)
        store_result(a, slot);
    a->program->writes_frag_color = !a->is_vertex && !(a->options & OPTION_DRAW_BUFFERS);
}
