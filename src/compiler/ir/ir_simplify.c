/* Constant folding and identities, applied as instructions are built. Each one holds for every
 * input, signed zeros and infinities included, so x + 0.0 and x * 0.0 stay as they are.
 * The functions return the simpler value, or IR_NONE. */
#include "ir_builder_private.h"
#include "ir_eval.h"

#define FLOAT_ONE 0x3f800000U
#define SIGN 0x80000000U
#define DOUBLE_ONE 0x3ff0000000000000U
#define LONG_SIGN BIT64(63)

enum {
    COMMUTES = BIT(0),
    ASSOCIATES = BIT(1),    /* (x op a) op b = x op (a op b) */
    IDEMPOTENT = BIT(2),    /* x op x = x */
    HAS_NEUTRAL = BIT(3),   /* x op neutral = x */
    HAS_ABSORBING = BIT(4), /* x op absorbing = absorbing */
    SELF_IS_ZERO = BIT(5),  /* x op x = 0 */
    SELF_IS_TRUE = BIT(6),
    MONOID = COMMUTES | ASSOCIATES | HAS_NEUTRAL,
    LATTICE = MONOID | IDEMPOTENT | HAS_ABSORBING,
};

static const struct laws {
    uint32_t flags;
    uint64_t neutral, absorbing;
} laws_of[IR_OP_SELECT] = {
    [IR_OP_FADD] = {COMMUTES | HAS_NEUTRAL, SIGN},
    [IR_OP_FSUB] = {HAS_NEUTRAL, 0},
    [IR_OP_FMUL] = {COMMUTES | HAS_NEUTRAL, FLOAT_ONE},
    [IR_OP_FDIV] = {HAS_NEUTRAL, FLOAT_ONE},
    [IR_OP_FFMA] = {COMMUTES},
    [IR_OP_FMIN] = {IDEMPOTENT},
    [IR_OP_FMAX] = {IDEMPOTENT},
    [IR_OP_IADD] = {MONOID, 0},
    [IR_OP_ISUB] = {HAS_NEUTRAL | SELF_IS_ZERO, 0},
    [IR_OP_IMUL] = {MONOID | HAS_ABSORBING, 1, 0},
    [IR_OP_IMUL_HIGH] = {COMMUTES | HAS_ABSORBING, 0, 0},
    [IR_OP_UMUL_HIGH] = {COMMUTES | HAS_ABSORBING, 0, 0},
    [IR_OP_IDIV] = {HAS_NEUTRAL, 1},
    [IR_OP_UDIV] = {HAS_NEUTRAL, 1},
    [IR_OP_IAND] = {LATTICE, UINT32_MAX, 0},
    [IR_OP_IOR] = {LATTICE, 0, UINT32_MAX},
    [IR_OP_IXOR] = {MONOID | SELF_IS_ZERO, 0},
    [IR_OP_ISHL] = {HAS_NEUTRAL, 0},
    [IR_OP_ISHR] = {HAS_NEUTRAL, 0},
    [IR_OP_USHR] = {HAS_NEUTRAL, 0},
    [IR_OP_IMIN] = {LATTICE, INT32_MAX, SIGN},
    [IR_OP_IMAX] = {LATTICE, SIGN, INT32_MAX},
    [IR_OP_UMIN] = {LATTICE, UINT32_MAX, 0},
    [IR_OP_UMAX] = {LATTICE, 0, UINT32_MAX},
    [IR_OP_ADD16] = {MONOID, 0},
    [IR_OP_SUB16] = {HAS_NEUTRAL | SELF_IS_ZERO, 0},
    [IR_OP_MUL16] = {MONOID | HAS_ABSORBING, 0x10001, 0},
    [IR_OP_UMUL_HIGH16] = {COMMUTES | HAS_ABSORBING, 0, 0},
    [IR_OP_IMUL_ROUND16] = {COMMUTES | HAS_ABSORBING, 0, 0},
    [IR_OP_UADD_SAT8] = {MONOID | HAS_ABSORBING, 0, UINT32_MAX},
    [IR_OP_FEQ] = {COMMUTES},
    [IR_OP_FNE] = {COMMUTES},
    [IR_OP_FLT] = {SELF_IS_ZERO},
    [IR_OP_IEQ] = {COMMUTES | SELF_IS_TRUE},
    [IR_OP_INE] = {COMMUTES | SELF_IS_ZERO},
    [IR_OP_ILT] = {SELF_IS_ZERO},
    [IR_OP_ILE] = {SELF_IS_TRUE},
    [IR_OP_ULT] = {SELF_IS_ZERO | HAS_ABSORBING, 0, 0},
    [IR_OP_ULE] = {SELF_IS_TRUE},
    [IR_OP_BAND] = {LATTICE, 1, 0},
    [IR_OP_BOR] = {LATTICE, 0, 1},
    [IR_OP_BXOR] = {MONOID | SELF_IS_ZERO, 0},
    [IR_OP_FADD64] = {COMMUTES | HAS_NEUTRAL, LONG_SIGN},
    [IR_OP_FSUB64] = {HAS_NEUTRAL, 0},
    [IR_OP_FMUL64] = {COMMUTES | HAS_NEUTRAL, DOUBLE_ONE},
    [IR_OP_FFMA64] = {COMMUTES},
    [IR_OP_IADD64] = {MONOID, 0},
    [IR_OP_ISUB64] = {HAS_NEUTRAL | SELF_IS_ZERO, 0},
    [IR_OP_IMUL64] = {MONOID | HAS_ABSORBING, 1, 0},
    [IR_OP_IAND64] = {LATTICE, UINT64_MAX, 0},
    [IR_OP_IOR64] = {LATTICE, 0, UINT64_MAX},
    [IR_OP_IXOR64] = {MONOID | SELF_IS_ZERO, 0},
    [IR_OP_ISHL64... IR_OP_USHR64] = {HAS_NEUTRAL, 0},
};

static bool is_bits(const struct ir_builder *b, ir_value value, uint64_t wanted)
{
    uint64_t bits;
    return ir_is_constant64(b, value, &bits) && bits == wanted;
}

/* Matches `value` against op(x, constant). */
static bool has_constant_operand(const struct ir_builder *b, ir_value value, enum ir_op op,
                                 uint64_t *bits)
{
    return builder_op(b, value) == op && ir_is_constant64(b, builder_source(b, value, 1), bits);
}

/* The bits of `value` that can be set, going by its own instruction alone. */
static uint32_t possible_bits(const struct ir_builder *b, ir_value value)
{
    uint64_t bits;
    if (has_constant_operand(b, value, IR_OP_USHR, &bits))
        return UINT32_MAX >> (bits & 31);
    if (has_constant_operand(b, value, IR_OP_ISHL, &bits))
        return UINT32_MAX << (bits & 31);
    if (has_constant_operand(b, value, IR_OP_IAND, &bits))
        return bits;
    if (builder_op(b, value) == IR_OP_SHUFFLE_BYTES)
        return ir_eval_shuffle_bytes(UINT32_MAX, b->program.instrs[value].pattern);
    return UINT32_MAX;
}

/* x / 2^n -> x * 2^-n, where both are normal numbers. */
static ir_value divide_double(struct ir_builder *b, ir_value x, uint64_t k)
{
    uint64_t exponent = k >> 52 & 0x7ff;
    if (k << 12 || exponent == 0 || exponent >= 2046)
        return IR_NONE;
    return ir_fmul(b, x, ir_long(b, (k & LONG_SIGN) | (2046 - exponent) << 52));
}

/* (x << m) << n -> x << (m + n), which indices into arrays of vectors come to. */
static ir_value merge_shifts(struct ir_builder *b, ir_value x, uint32_t n)
{
    uint64_t m;
    if (!has_constant_operand(b, x, IR_OP_ISHL, &m) || m + n >= 32)
        return IR_NONE;
    return ir_ishl(b, builder_source(b, x, 0), ir_int(b, m + n));
}

/* op(x, k) -> a cheaper operation, mostly for powers of two. */
static ir_value reduce_strength(struct ir_builder *b, enum ir_op op, ir_value x, uint32_t k)
{
    bool power_of_two = k && !(k & (k - 1));
    uint32_t exponent = k >> 23 & 0xff;
    switch (op) {
    case IR_OP_FMUL:
        return k == (FLOAT_ONE | SIGN) ? ir_fneg(b, x) : IR_NONE;
    case IR_OP_FDIV:
        if ((k & 0x7fffff) || exponent == 0 || exponent >= 254)
            return IR_NONE;
        return ir_fmul(b, x, ir_int(b, (k & SIGN) | (254 - exponent) << 23));
    case IR_OP_ISUB:
        return ir_iadd(b, x, ir_int(b, -k));
    case IR_OP_IMUL:
        return power_of_two ? ir_ishl(b, x, ir_int(b, __builtin_ctz(k))) : IR_NONE;
    case IR_OP_ISHL:
        return merge_shifts(b, x, k);
    case IR_OP_UDIV:
        return power_of_two ? ir_ushr(b, x, ir_int(b, __builtin_ctz(k))) : IR_NONE;
    case IR_OP_UREM:
        return power_of_two ? ir_iand(b, x, ir_int(b, k - 1)) : IR_NONE;
    case IR_OP_IAND:
        return possible_bits(b, x) & ~k ? IR_NONE : x;
    case IR_OP_UMIN:
        return possible_bits(b, x) <= k ? x : IR_NONE;
    case IR_OP_BXOR:
        return ir_bnot(b, x);
    default:
        return IR_NONE;
    }
}

static ir_value simplify_with_constant(struct ir_builder *b, const struct ir_instr *instr,
                                       ir_value x, uint64_t k)
{
    enum ir_op op = instr->op;
    const struct laws *laws = &laws_of[op];
    uint64_t p, q;
    if ((laws->flags & HAS_NEUTRAL) && k == laws->neutral)
        return x;
    if ((laws->flags & HAS_ABSORBING) && k == laws->absorbing)
        return builder_constant(b, instr->type, k);
    if ((laws->flags & ASSOCIATES) && has_constant_operand(b, x, op, &p)) {
        ir_value combined = builder_constant(b, instr->type, ir_eval(op, p, k, 0));
        return ir_alu(b, op, builder_source(b, x, 0), combined, IR_NONE);
    }
    /* op(select(c, p, q), k) -> select(c, op(p, k), op(q, k)), which undoes bool to word */
    if (builder_op(b, x) == IR_OP_SELECT && ir_is_constant64(b, builder_source(b, x, 1), &p) &&
        ir_is_constant64(b, builder_source(b, x, 2), &q)) {
        ir_value if_true = builder_constant(b, instr->type, ir_eval(op, p, k, 0));
        ir_value if_false = builder_constant(b, instr->type, ir_eval(op, q, k, 0));
        return ir_select(b, builder_source(b, x, 0), if_true, if_false);
    }
    return op == IR_OP_FDIV64 ? divide_double(b, x, k) : reduce_strength(b, op, x, k);
}

static ir_value simplify_binary(struct ir_builder *b, const struct ir_instr *instr, ir_value x,
                                ir_value y)
{
    uint32_t flags = laws_of[instr->op].flags;
    uint64_t k;
    if (x == y && (flags & IDEMPOTENT))
        return x;
    if (x == y && (flags & (SELF_IS_ZERO | SELF_IS_TRUE)))
        return builder_constant(b, instr->type, (flags & SELF_IS_TRUE) != 0);
    if (ir_is_constant64(b, y, &k))
        return simplify_with_constant(b, instr, x, k);
    if (instr->op == IR_OP_FADD && builder_op(b, y) == IR_OP_FNEG)
        return ir_fsub(b, x, builder_source(b, y, 0));
    if (instr->op == IR_OP_PACK64 && builder_op(b, x) == IR_OP_LOW_WORD &&
        builder_op(b, y) == IR_OP_HIGH_WORD && builder_source(b, x, 0) == builder_source(b, y, 0))
        return builder_source(b, x, 0);
    return IR_NONE;
}

static ir_value simplify_ffma(struct ir_builder *b, ir_value x, ir_value y, ir_value z)
{
    bool doubles = ir_type_of(b, x) == IR_TYPE_LONG;
    uint64_t one = doubles ? DOUBLE_ONE : FLOAT_ONE, sign = doubles ? LONG_SIGN : SIGN;
    if (is_bits(b, y, one))
        return ir_fadd(b, x, z);
    if (is_bits(b, y, one | sign))
        return ir_fsub(b, z, x);
    return is_bits(b, z, sign) ? ir_fmul(b, x, y) : IR_NONE;
}

/* !(x < y) -> y <= x, and so on; not for ordered float comparisons, because of NaN. */
static ir_value simplify_bnot(struct ir_builder *b, ir_value x)
{
    static const uint8_t opposites[IR_OP_COUNT] = {
        [IR_OP_FEQ] = IR_OP_FNE, [IR_OP_FNE] = IR_OP_FEQ, [IR_OP_IEQ] = IR_OP_INE,
        [IR_OP_INE] = IR_OP_IEQ, [IR_OP_ILT] = IR_OP_ILE, [IR_OP_ILE] = IR_OP_ILT,
        [IR_OP_ULT] = IR_OP_ULE, [IR_OP_ULE] = IR_OP_ULT,
    };
    enum ir_op op = builder_op(b, x);
    if (op == IR_OP_BNOT)
        return builder_source(b, x, 0);
    if (!opposites[op])
        return IR_NONE;
    return ir_alu(b, opposites[op], builder_source(b, x, 1), builder_source(b, x, 0), IR_NONE);
}

static bool is_whole_number(enum ir_op op)
{
    return op == IR_OP_FFLOOR || op == IR_OP_FCEIL || op == IR_OP_FTRUNC || op == IR_OP_FROUND ||
           op == IR_OP_I2F || op == IR_OP_U2F;
}

static ir_value simplify_unary(struct ir_builder *b, enum ir_op op, ir_value x)
{
    enum ir_op inner = builder_op(b, x);
    switch (op) {
    case IR_OP_BNOT:
        return simplify_bnot(b, x);
    case IR_OP_FNEG:
        return inner == IR_OP_FNEG ? builder_source(b, x, 0) : IR_NONE;
    case IR_OP_FABS:
        return inner == IR_OP_FNEG || inner == IR_OP_FABS ? ir_fabs(b, builder_source(b, x, 0))
                                                          : IR_NONE;
    case IR_OP_FFLOOR:
    case IR_OP_FCEIL:
    case IR_OP_FTRUNC:
    case IR_OP_FROUND:
        return is_whole_number(inner) ? x : IR_NONE;
    case IR_OP_F2I:
        return inner == IR_OP_FROUND ? ir_f2i_round(b, builder_source(b, x, 0)) : IR_NONE;
    case IR_OP_LOW_WORD:
    case IR_OP_HIGH_WORD:
        return inner == IR_OP_PACK64 ? builder_source(b, x, op == IR_OP_HIGH_WORD) : IR_NONE;
    case IR_OP_U2F:
        return possible_bits(b, x) & SIGN ? IR_NONE : ir_i2f(b, x);
    default:
        return IR_NONE;
    }
}

static ir_value simplify_alu(struct ir_builder *b, const struct ir_instr *instr, ir_value *sources)
{
    uint64_t bits[3] = {0};
    unsigned constants = 0;
    for (unsigned i = 0; i < instr->source_count; i++)
        constants |= ir_is_constant64(b, sources[i], &bits[i]) << i;
    if (constants == BIT(instr->source_count) - 1)
        return builder_constant(b, instr->type, ir_eval(instr->op, bits[0], bits[1], bits[2]));

    /* Constants go second, and otherwise the older value goes first. */
    if ((laws_of[instr->op].flags & COMMUTES) && !(constants & 2) &&
        ((constants & 1) || sources[0] > sources[1]))
        SWAP(sources[0], sources[1]);
    if (instr->source_count == 1)
        return simplify_unary(b, instr->op, sources[0]);
    if (instr->source_count == 2)
        return simplify_binary(b, instr, sources[0], sources[1]);
    return simplify_ffma(b, sources[0], sources[1], sources[2]);
}

/* The value of `arm` when `condition` is as `truth` says. */
static ir_value resolve_arm(const struct ir_builder *b, ir_value arm, ir_value condition,
                            bool truth)
{
    if (builder_op(b, arm) == IR_OP_SELECT && builder_source(b, arm, 0) == condition)
        return builder_source(b, arm, truth ? 1 : 2);
    return arm;
}

static ir_value simplify_select(struct ir_builder *b, enum ir_type type, ir_value *sources)
{
    ir_value condition = sources[0];
    uint32_t bits;
    if (ir_is_constant(b, condition, &bits))
        return sources[bits ? 1 : 2];
    if (builder_op(b, condition) == IR_OP_BNOT)
        return ir_select(b, builder_source(b, condition, 0), sources[2], sources[1]);
    ir_value x = sources[1] = resolve_arm(b, sources[1], condition, true);
    ir_value y = sources[2] = resolve_arm(b, sources[2], condition, false);
    if (x == y)
        return x;
    if (type == IR_TYPE_BOOL && ir_is_constant(b, x, &bits))
        return bits ? ir_bor(b, condition, y) : ir_band(b, ir_bnot(b, condition), y);
    if (type == IR_TYPE_BOOL && ir_is_constant(b, y, &bits))
        return bits ? ir_bor(b, ir_bnot(b, condition), x) : ir_band(b, condition, x);
    return IR_NONE;
}

static ir_value simplify_shuffle_bytes(struct ir_builder *b, ir_value word, uint32_t pattern)
{
    const uint32_t zeros = 0x80808080;
    uint32_t bits;
    if (pattern == 0x03020100)
        return word;
    if (pattern == zeros)
        return ir_int(b, 0);
    if (ir_is_constant(b, word, &bits))
        return ir_int(b, ir_eval_shuffle_bytes(bits, pattern));
    if (builder_op(b, word) != IR_OP_SHUFFLE_BYTES)
        return IR_NONE;
    uint32_t inner = b->program.instrs[word].pattern;
    return ir_shuffle_bytes(b, builder_source(b, word, 0),
                            ir_eval_shuffle_bytes(inner, pattern) | (pattern & zeros));
}

static ir_value simplify_quad_swizzle(struct ir_builder *b, ir_value word, unsigned pattern)
{
    if (pattern == IR_QUAD_PATTERN(0, 1, 2, 3) || ir_is_constant(b, word, NULL))
        return word;
    if (builder_op(b, word) != IR_OP_QUAD_SWIZZLE)
        return IR_NONE;
    unsigned inner = b->program.instrs[word].pattern, merged = 0;
    for (unsigned shift = 0; shift < 8; shift += 2)
        merged |= (inner >> 2 * (pattern >> shift & 3) & 3) << shift;
    return ir_quad_swizzle(b, builder_source(b, word, 0), merged);
}

ir_value builder_simplify(struct ir_builder *b, const struct ir_instr *instr, ir_value *sources)
{
    uint32_t bits;
    if (ir_op_is_alu(instr->op))
        return simplify_alu(b, instr, sources);
    switch (instr->op) {
    case IR_OP_SELECT:
        return simplify_select(b, instr->type, sources);
    case IR_OP_SHUFFLE_BYTES:
        return simplify_shuffle_bytes(b, sources[0], instr->pattern);
    case IR_OP_QUAD_SWIZZLE:
        return simplify_quad_swizzle(b, sources[0], instr->pattern);
    case IR_OP_ANY:
        return ir_is_constant(b, sources[0], NULL) ? sources[0] : IR_NONE;
    case IR_OP_POINTER_ADD:
        return is_bits(b, sources[1], 0) ? sources[0] : IR_NONE;
    case IR_OP_LOOKUP:
        if (!ir_is_constant(b, sources[1], &bits))
            return IR_NONE;
        return ir_load(b, sources[0], (int32_t)(instr->offset + 4 * (bits & 15)));
    default:
        return IR_NONE;
    }
}
