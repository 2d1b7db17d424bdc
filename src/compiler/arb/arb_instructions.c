/* The instruction set: its table, the grammar of an instruction, and what each one computes. */
#include "arb_private.h"

enum { VERTEX = 1, FRAGMENT = 2, BOTH = 3 };

/* Source operands: a Vector, a Scalar, or a register with an Extended swizzle. */
#define OPCODES(X)                                                              \
    X(ABS, "V", BOTH)                                                           \
    X(ADD, "VV", BOTH)                                                          \
    X(ARL, "S", VERTEX)                                                         \
    X(CMP, "VVV", FRAGMENT)                                                     \
    X(COS, "S", FRAGMENT)                                                       \
    X(DP3, "VV", BOTH)                                                          \
    X(DP4, "VV", BOTH)                                                          \
    X(DPH, "VV", BOTH)                                                          \
    X(DST, "VV", BOTH)                                                          \
    X(EX2, "S", BOTH)                                                           \
    X(EXP, "S", VERTEX)                                                         \
    X(FLR, "V", BOTH)                                                           \
    X(FRC, "V", BOTH)                                                           \
    X(LG2, "S", BOTH)                                                           \
    X(LIT, "V", BOTH)                                                           \
    X(LOG, "S", VERTEX)                                                         \
    X(LRP, "VVV", FRAGMENT)                                                     \
    X(MAD, "VVV", BOTH)                                                         \
    X(MAX, "VV", BOTH)                                                          \
    X(MIN, "VV", BOTH)                                                          \
    X(MOV, "V", BOTH)                                                           \
    X(MUL, "VV", BOTH)                                                          \
    X(POW, "SS", BOTH)                                                          \
    X(RCP, "S", BOTH)                                                           \
    X(RSQ, "S", BOTH)                                                           \
    X(SCS, "S", FRAGMENT)                                                       \
    X(SGE, "VV", BOTH)                                                          \
    X(SIN, "S", FRAGMENT)                                                       \
    X(SLT, "VV", BOTH)                                                          \
    X(SUB, "VV", BOTH)                                                          \
    X(SWZ, "E", BOTH)                                                           \
    X(XPD, "VV", BOTH)                                                          \
    X(KIL, "V", FRAGMENT) /* from here on they count as texture instructions */ \
    X(TEX, "V", FRAGMENT)                                                       \
    X(TXB, "V", FRAGMENT)                                                       \
    X(TXP, "V", FRAGMENT)

#define X(name, ...) OP_##name,
enum opcode { OPCODES(X) OP_COUNT };
#undef X

#define X(name, sources, stages) {#name, sources, stages},
static const struct {
    char name[4], sources[4];
    uint8_t stages;
} opcodes[] = {OPCODES(X)};
#undef X

/* OP_COUNT if the token is no opcode. */
static enum opcode find_opcode(const struct assembler *a, const struct arb_token *token,
                               bool *saturate)
{
    *saturate = !a->is_vertex && token->length == 7 && memcmp(token->text + 3, "_SAT", 4) == 0;
    for (unsigned op = 0; op < OP_COUNT && (token->length == 3 || *saturate); op++) {
        if (memcmp(token->text, opcodes[op].name, 3) == 0 &&
            (opcodes[op].stages & (a->is_vertex ? VERTEX : FRAGMENT)) &&
            !(*saturate && op == OP_KIL))
            return op;
    }
    return OP_COUNT;
}

bool arb_is_opcode(const struct assembler *a, const struct arb_token *token)
{
    return find_opcode(a, token, &(bool){false}) != OP_COUNT;
}

static ir_value one_if(struct ir_builder *b, ir_value condition)
{
    return ir_select(b, condition, ir_float(b, 1), ir_float(b, 0));
}

static ir_value lit_component(struct ir_builder *b, const ir_value *v, unsigned i)
{
    ir_value zero = ir_float(b, 0);
    if (i == 1)
        return ir_fmax(b, v[0], zero);
    if (i != 2)
        return ir_float(b, 1);
    ir_value exponent = ir_fclamp(b, v[3], ir_float(b, -128), ir_float(b, 128));
    return ir_select(b, ir_flt(b, zero, v[0]), ir_fpow(b, ir_fmax(b, v[1], zero), exponent), zero);
}

static ir_value exp_component(struct ir_builder *b, ir_value x, unsigned i)
{
    if (i == 1)
        return ir_ffract(b, x);
    return i == 3 ? ir_float(b, 1) : ir_fexp2(b, i == 0 ? ir_ffloor(b, x) : x);
}

static ir_value log_component(struct ir_builder *b, ir_value x, unsigned i)
{
    x = ir_fabs(b, x);
    if (i == 0)
        return ir_i2f(b, ir_isub(b, ir_ushr(b, x, ir_int(b, 23)), ir_int(b, 127)));
    if (i == 1)
        return ir_ior(b, ir_iand(b, x, ir_int(b, 0x7fffff)), ir_float(b, 1));
    return i == 2 ? ir_flog2(b, x) : ir_float(b, 1);
}

static ir_value cross_component(struct ir_builder *b, const ir_value *u, const ir_value *v,
                                unsigned i)
{
    unsigned j = (i + 1) % 3, k = (i + 2) % 3;
    return i == 3 ? ir_float(b, 1) : ir_fsub(b, ir_fmul(b, u[j], v[k]), ir_fmul(b, u[k], v[j]));
}

/* Component `i` of the result. The builder shares what the components have in common. */
static ir_value compute(struct ir_builder *b, enum opcode op, const struct arb_vector *sources,
                        unsigned i)
{
    const ir_value *u = sources[0].c, *v = sources[1].c;
    ir_value x = u[i], y = v[i], z = sources[2].c[i];
    /* clang-format off */
    switch (op) {
    case OP_ABS: return ir_fabs(b, x);
    case OP_ADD: return ir_fadd(b, x, y);
    case OP_ARL: return ir_f2i(b, ir_ffloor(b, x));
    case OP_CMP: return ir_select(b, ir_flt(b, x, ir_float(b, 0)), y, z);
    case OP_COS: return ir_fcos(b, x);
    case OP_DP3: return ir_fdot(b, u, v, 3);
    case OP_DP4: return ir_fdot(b, u, v, 4);
    case OP_DPH: return ir_fadd(b, ir_fdot(b, u, v, 3), v[3]);
    case OP_DST: return i == 0 ? ir_float(b, 1) : i == 1 ? ir_fmul(b, x, y) : i == 2 ? x : y;
    case OP_EX2: return ir_fexp2(b, x);
    case OP_EXP: return exp_component(b, x, i);
    case OP_FLR: return ir_ffloor(b, x);
    case OP_FRC: return ir_ffract(b, x);
    case OP_LG2: return ir_flog2(b, ir_fabs(b, x));
    case OP_LIT: return lit_component(b, u, i);
    case OP_LOG: return log_component(b, x, i);
    case OP_LRP: return ir_ffma(b, x, y, ir_fmul(b, ir_fsub(b, ir_float(b, 1), x), z));
    case OP_MAD: return ir_ffma(b, x, y, z);
    case OP_MAX: return ir_fmax(b, x, y);
    case OP_MIN: return ir_fmin(b, x, y);
    case OP_MUL: return ir_fmul(b, x, y);
    case OP_POW: return ir_fpow(b, x, y);
    case OP_RCP: return ir_frcp(b, x);
    case OP_RSQ: return ir_frsqrt(b, ir_fabs(b, x));
    case OP_SCS: return i == 0 ? ir_fcos(b, x) : i == 1 ? ir_fsin(b, x) : ir_float(b, i == 3);
    case OP_SGE: return one_if(b, ir_fle(b, y, x));
    case OP_SIN: return ir_fsin(b, x);
    case OP_SLT: return one_if(b, ir_flt(b, x, y));
    case OP_SUB: return ir_fsub(b, x, y);
    case OP_XPD: return cross_component(b, u, v, i);
    default: return x;
    }
    /* clang-format on */
}

/* "," "texture" index? "," target */
static struct ir_texture_info parse_texture(struct assembler *a, bool *shadow)
{
    static const uint8_t targets[] = {IR_TARGET_1D,   IR_TARGET_2D, IR_TARGET_3D, IR_TARGET_CUBE,
                                      IR_TARGET_RECT, IR_TARGET_1D, IR_TARGET_2D, IR_TARGET_RECT};
    arb_expect(a, ",");
    arb_expect(a, "texture");
    unsigned unit = arb_optional_index(a, SHADER_MAX_TEXTURES);
    arb_expect(a, ",");
    unsigned index = arb_expect_one_of(a, a->options & OPTION_SHADOW
                                              ? "1D 2D 3D CUBE RECT SHADOW1D SHADOW2D SHADOWRECT"
                                              : "1D 2D 3D CUBE RECT");
    *shadow = index > IR_TARGET_RECT;
    struct arb_program *program = a->program;
    if ((program->textures & BIT(unit)) && (program->texture_targets[unit] != targets[index] ||
                                            (a->shadow_textures >> unit & 1) != *shadow))
        arb_fail(a, "texture unit %u is used with two targets", unit);
    program->textures |= BIT(unit);
    program->texture_targets[unit] = targets[index];
    a->shadow_textures |= *shadow ? BIT(unit) : 0;
    return (struct ir_texture_info){
        .op = IR_TEXTURE_SAMPLE, .target = targets[index], .unit = unit};
}

static struct arb_vector sample(struct assembler *a, enum opcode op, struct arb_vector at)
{
    bool shadow;
    struct ir_texture_info info = parse_texture(a, &shadow);
    unsigned axes = info.target == IR_TARGET_RECT ? 2 : MIN(info.target + 1, 3);
    for (unsigned i = 0; i < 3 && op == OP_TXP && info.target != IR_TARGET_CUBE; i++)
        at.c[i] = ir_fmul(a->b, at.c[i], ir_frcp(a->b, at.c[3]));
    ir_value sources[IR_TEXTURE_SOURCE_COUNT] = {
        [IR_TEXTURE_LOD] = op == OP_TXB ? at.c[3] : IR_NONE,
        [IR_TEXTURE_REFERENCE] = shadow ? at.c[2] : IR_NONE,
    };
    memcpy(&sources[IR_TEXTURE_COORD], at.c, axes * sizeof *at.c);
    struct arb_vector texel;
    ir_texture(a->b, info, sources, texel.c);
    return texel;
}

/* Indirections are counted by the algorithm in issue 24 of ARB_fragment_program. */
static void count_instruction(struct assembler *a, bool is_texture)
{
    struct arb_counts *counts = &a->program->counts;
    struct arb_symbol *written = a->temporaries[0], *read = a->temporaries[1];
    if (++counts->instructions > ARB_MAX_INSTRUCTIONS)
        arb_fail(a, "more than %d instructions", ARB_MAX_INSTRUCTIONS);
    if (a->is_vertex)
        return;
    uint32_t *node = &counts->texture_indirections;
    if (is_texture) {
        counts->texture_instructions++;
        *node += (read && read->written_in == *node) || (written && written->computed_in == *node);
    } else {
        counts->alu_instructions++;
        for (unsigned i = 0; i < ARRAY_SIZE(a->temporaries); i++) {
            if (a->temporaries[i])
                a->temporaries[i]->computed_in = *node;
        }
    }
    if (written)
        written->written_in = *node;
}

/* opcode (destination ",")? source ("," source)* texture? */
void arb_parse_instruction(struct assembler *a)
{
    struct ir_builder *b = a->b;
    bool saturate;
    enum opcode op = find_opcode(a, &a->token, &saturate);
    arb_advance(a);
    memset(a->temporaries, 0, sizeof a->temporaries);
    struct arb_destination destination = {0};
    if (op != OP_KIL)
        destination = arb_parse_destination(a, op == OP_ARL);

    struct arb_vector sources[3] = {0};
    for (unsigned i = 0; opcodes[op].sources[i]; i++) {
        char kind = opcodes[op].sources[i];
        if (op != OP_KIL)
            arb_expect(a, ",");
        a->operand = 1 + i;
        sources[i] = kind == 'E' ? arb_parse_extended_source(a) : arb_parse_source(a, kind == 'S');
    }
    if (op > OP_KIL)
        sources[0] = sample(a, op, sources[0]);
    count_instruction(a, op >= OP_KIL);

    for (unsigned i = 0; i < 4 && !a->failed; i++) {
        if (op == OP_KIL)
            ir_discard_if(b, ir_flt(b, sources[0].c[i], ir_float(b, 0)));
        if (destination.mask & BIT(i)) {
            ir_value value = compute(b, op, sources, i);
            destination.vector->c[i] = saturate ? ir_fsaturate(b, value) : value;
        }
    }
}
