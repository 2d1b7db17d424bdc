/* The interpreter's operations, built once for each ISA. */
#include "interp_long_ops.h"
#include "interp_operation.h"

enum { QUAD_SIZE = 16 };

#define ALU(name, type, ...)                                                       \
    OPERATION(name)                                                                \
    {                                                                              \
        FOR_EACH (0, VECTOR_SIZE) {                                                \
            __attribute__((unused)) type a = (type)VECTOR(1), b = (type)VECTOR(2), \
                                         c = (type)VECTOR(3);                      \
            RESULT(0) = (vint)(__VA_ARGS__);                                       \
        }                                                                          \
    }

ALU(fadd, vfloat, a + b)
ALU(fsub, vfloat, a - b)
ALU(fmul, vfloat, (a * b))
ALU(fdiv, vfloat, a / b)
ALU(ffma, vfloat, vector_fma(a, b, c))
ALU(fsqrt, vfloat, vector_sqrt(a))
ALU(fneg, vint, a ^ INT32_MIN)
ALU(fabs, vint, (a & INT32_MAX))
ALU(fmin, vfloat, vint_select(a < b, (vint)a, (vint)b))
ALU(fmax, vfloat, vint_select(a > b, (vint)a, (vint)b))
ALU(ffloor, vfloat, vector_round(a, NEG_INF))
ALU(fceil, vfloat, vector_round(a, POS_INF))
ALU(ftrunc, vfloat, vector_round(a, ZERO))
ALU(fround, vfloat, vector_round(a, NEAREST_INT))
ALU(f2i, vfloat, vector_to_int(a))
ALU(f2i_round, vfloat, vector_to_nearest_int(a))
ALU(i2f, vint, __builtin_convertvector(a, vfloat))
ALU(u2f, vuint, __builtin_convertvector(a, vfloat))
ALU(h2f, vuint, vector_half_to_float(a))
ALU(f2h, vfloat, vector_float_to_half(a))

/* Dividing by 1 instead gives the right answer for INT32_MIN / -1, and cannot trap for 0. */
#define SIGNED_DIVISOR vint_select((b == 0) | ((a == INT32_MIN) & (b == -1)), vint_splat(1), b)
#define UNSIGNED_DIVISOR (b - (vuint)(b == 0))

ALU(iadd, vuint, a + b)
ALU(isub, vuint, a - b)
ALU(imul, vuint, (a * b))
ALU(imul_high, vint, BY_LANE(vint, (int64_t)a[lane] * b[lane] >> 32))
ALU(umul_high, vuint, BY_LANE(vuint, (uint64_t)a[lane] * b[lane] >> 32))
ALU(idiv, vint, a / SIGNED_DIVISOR | (b == 0))
ALU(udiv, vuint, a / UNSIGNED_DIVISOR | (vuint)(b == 0))
ALU(irem, vint, a % SIGNED_DIVISOR | (b == 0))
ALU(urem, vuint, a % UNSIGNED_DIVISOR | (vuint)(b == 0))
ALU(iand, vint, (a & b))
ALU(ior, vint, a | b)
ALU(ixor, vint, a ^ b)
ALU(ishl, vuint, a << (b & 31))
ALU(ishr, vint, a >> (b & 31))
ALU(ushr, vuint, a >> (b & 31))
ALU(imin, vint, vint_select(a < b, a, b))
ALU(imax, vint, vint_select(a > b, a, b))
ALU(umin, vuint, vint_select(a < b, (vint)a, (vint)b))
ALU(umax, vuint, vint_select(a > b, (vint)a, (vint)b))

ALU(add16, vhalves, a + b)
ALU(sub16, vhalves, a - b)
ALU(mul16, vhalves, (a * b))
ALU(umul_high16, vhalves, vector_multiply_high(a, b))
ALU(imul_round16, vsigned_halves, vector_multiply_rounded(a, b))
ALU(uadd_sat8, vbytes, vector_add_saturated(a, b))

ALU(feq, vfloat, a == b)
ALU(fne, vfloat, a != b)
ALU(flt, vfloat, a < b)
ALU(fle, vfloat, a <= b)
ALU(ieq, vint, a == b)
ALU(ine, vint, a != b)
ALU(ilt, vint, a < b)
ALU(ile, vint, a <= b)
ALU(ult, vuint, a < b)
ALU(ule, vuint, a <= b)
ALU(bnot, vint, ~a)
#define run_band run_iand
#define run_bor run_ior
#define run_bxor run_ixor

ALU(select, vint, vint_select(a, b, c))
ALU(shuffle_bytes, vuint, vector_shuffle_bytes(a, o.imm[0]))
ALU(quad_swizzle, vint, vector_permute_quads(a, vint_splat(o.imm[0]) >> (LANE_NUMBERS & 3) * 2))
ALU(quad_permute, vint, vector_permute_quads(a, b))
ALU(move, vint, a)
ALU(constant, vint, vint_splat(o.imm[0]))
ALU(loop_budget, vint, vint_splat(step->launch->loop_budget))
ALU(lane_index, vint, LANE_NUMBERS + (int32_t)(step->first_lane + at / 4))
ALU(quad_index, vint, (LANE_NUMBERS + (int32_t)(step->first_lane + at / 4)) >> 2)

OPERATION(any)
{
    vint seen = {0};
    FOR_EACH (1, VECTOR_SIZE)
        seen |= VECTOR(1);
    *(vint *)o.base[0] = vint_splat(vector_mask_bits(seen) ? -1 : 0);
}

OPERATION(clear)
{
    size_t stride = element_stride(o.wide[0], step);
    for (int32_t i = 0; i < o.imm[0]; i++, o.base[0] += stride)
        FOR_EACH (0, VECTOR_SIZE)
            RESULT(0) = (vint){0};
}

/* For an index in each lane, the byte offsets of that lane's word from the first element. */
static ALWAYS_INLINE vint element_offsets(vint index, uint32_t last, size_t stride)
{
    return vint_select((vuint)index < last, index, vint_splat(last)) * (int32_t)stride +
           LANE_NUMBERS * 4;
}

OPERATION(load_var)
{
    size_t stride = element_stride(o.wide[1], step);
    if (o.wide[2]) {
        FOR_ALL (VECTOR_SIZE)
            RESULT(0) = vector_gather(ADDRESS(1, at), element_offsets(VECTOR(2), o.imm[0], stride));
        return;
    }
    o.base[1] += MIN((uint32_t)WORD(2, 0), (uint32_t)o.imm[0]) * stride;
    FOR_EACH (0, VECTOR_SIZE)
        RESULT(0) = VECTOR(1);
}

static ALWAYS_INLINE void scatter(char *base, vint offsets, vint words, vint mask)
{
    FOR_EACH_BIT (lane, vector_mask_bits(mask))
        memcpy(base + offsets[lane], &(int32_t){words[lane]}, sizeof(int32_t));
}

OPERATION(store_var)
{
    size_t stride = element_stride(o.wide[0], step);
    vint unmasked = vint_splat(o.imm[1] ? 0 : -1);
    if (o.wide[1]) {
        FOR_EACH (0, VECTOR_SIZE)
            scatter(ADDRESS(0, at), element_offsets(VECTOR(1), o.imm[0], stride), VECTOR(2),
                    VECTOR(3) | unmasked);
        return;
    }
    o.base[0] += MIN((uint32_t)WORD(1, 0), (uint32_t)o.imm[0]) * stride;
    FOR_EACH (0, VECTOR_SIZE)
        RESULT(0) = vint_select(VECTOR(3) | unmasked, VECTOR(2), RESULT(0));
}

OPERATION(arguments)
{
    *(const void **)o.base[0] = step->launch->arguments;
}

OPERATION(pointer_add)
{
    FOR_EACH (0, QUAD_SIZE)
        POINTER(0, at) = POINTER(1, at) + WORD(2, at);
}

OPERATION(load_pointer)
{
    FOR_EACH (0, QUAD_SIZE)
        POINTER(0, at) = UNALIGNED_LOAD(char *, POINTER(1, at) + o.imm[0]);
}

#define QUAD_POINTER(n) (POINTER(n, at + quad * QUAD_SIZE) + o.imm[0])

OPERATION(load)
{
    if (!o.wide[0]) {
        *(vint *)o.base[0] = vint_splat(UNALIGNED_LOAD(int32_t, UNIFORM_POINTER(1)));
        return;
    }
    FOR_ALL (VECTOR_SIZE)
        RESULT(0) = BY_QUAD((int4){0} + UNALIGNED_LOAD(int32_t, QUAD_POINTER(1)));
}

OPERATION(load_quad)
{
    FOR_ALL (VECTOR_SIZE)
        RESULT(0) = BY_QUAD(UNALIGNED_LOAD(int4, QUAD_POINTER(1)));
}

OPERATION(store_quad)
{
    FOR_ALL (QUAD_SIZE) {
        char *address = POINTER(0, at) + o.imm[0];
        int4 mask = QUAD(2, at);
        int4 words = (QUAD(1, at) & mask) | (UNALIGNED_LOAD(int4, address) & ~mask);
        memcpy(address, &words, sizeof words);
    }
}

OPERATION(load_lanes)
{
    const char *words = UNIFORM_POINTER(1) + step->first_lane * sizeof(uint32_t);
    FOR_ALL (VECTOR_SIZE)
        RESULT(0) = vint_load(words + at);
}

OPERATION(store_lanes)
{
    char *words = UNIFORM_POINTER(0) + step->first_lane * sizeof(uint32_t);
    FOR_ALL (VECTOR_SIZE)
        vector_store_masked(words + at, VECTOR(1), VECTOR(2));
}

OPERATION(lookup)
{
    const char *table = UNIFORM_POINTER(1);
    FOR_EACH (0, VECTOR_SIZE)
        RESULT(0) = vector_lookup(table, VECTOR(2));
}

OPERATION(gather)
{
    const char *base = UNIFORM_POINTER(1);
    FOR_EACH (0, VECTOR_SIZE)
        RESULT(0) = vector_gather(base, VECTOR(2));
}

/* Wider gathers load each lane's words at once, and transpose. */
#define GATHERED(type, lane) UNALIGNED_LOAD(type, base + offsets[4 * quad + (lane)])
typedef int64_t word_pairs __attribute__((vector_size(QUAD_SIZE)));

OPERATION(gather2)
{
    const char *base = UNIFORM_POINTER(2);
    FOR_EACH (0, VECTOR_SIZE) {
        const int32_t *offsets = &WORD(3, at);
        vint low = BY_QUAD((word_pairs){GATHERED(int64_t, 0), GATHERED(int64_t, 1)});
        vint high = BY_QUAD((word_pairs){GATHERED(int64_t, 2), GATHERED(int64_t, 3)});
        RESULT(0) = MIX_QUADS(low, high, 0, 2, OTHER, OTHER + 2);
        RESULT(1) = MIX_QUADS(low, high, 1, 3, OTHER + 1, OTHER + 3);
    }
}

OPERATION(gather4)
{
    const char *base = UNIFORM_POINTER(4);
    FOR_EACH (0, VECTOR_SIZE) {
        const int32_t *offsets = &WORD(5, at);
        vint words[4] = {BY_QUAD(GATHERED(int4, 0)), BY_QUAD(GATHERED(int4, 1)),
                         BY_QUAD(GATHERED(int4, 2)), BY_QUAD(GATHERED(int4, 3))};
        transpose_quads(words);
#pragma GCC unroll 4
        for (unsigned i = 0; i < 4; i++)
            RESULT(i) = words[i];
    }
}

OPERATION(scatter)
{
    char *base = UNIFORM_POINTER(0);
    FOR_ALL (VECTOR_SIZE)
        scatter(base, VECTOR(1), VECTOR(2), VECTOR(3));
}

static ALWAYS_INLINE bool is_every_lane(vint mask)
{
    return vector_mask_bits(mask) == BIT(SIMD_LANES) - 1;
}

static ALWAYS_INLINE bool are_consecutive(vint offsets)
{
    return is_every_lane((vuint)offsets == (vuint)LANE_NUMBERS * 4 + (uint32_t)offsets[0]);
}

static ALWAYS_INLINE vint read_words(const char *base, vint offsets)
{
    return are_consecutive(offsets) ? vint_load(base + offsets[0]) : vector_gather(base, offsets);
}

OPERATION(read_constant)
{
    const char *base = UNIFORM_POINTER(1);
    FOR_EACH (0, VECTOR_SIZE)
        RESULT(0) = read_words(base, VECTOR(2));
}

OPERATION(read)
{
    const char *base = UNIFORM_POINTER(1);
    FOR_ALL (VECTOR_SIZE) {
        vint offsets = VECTOR(2), words = {0};
        if (is_every_lane(VECTOR(3)))
            words = read_words(base, offsets);
        else
            FOR_EACH_BIT (lane, vector_mask_bits(VECTOR(3)))
                words[lane] = UNALIGNED_LOAD(int32_t, base + offsets[lane]);
        RESULT(0) = words;
    }
}

static ALWAYS_INLINE void write_narrow(char *base, vint offsets, vint words, vint mask,
                                       size_t bytes)
{
    FOR_EACH_BIT (lane, vector_mask_bits(mask))
        memcpy(base + offsets[lane], &(int32_t){words[lane]}, bytes);
}

OPERATION(write)
{
    char *base = UNIFORM_POINTER(0);
    uint8_t bytes = o.imm[1];
    FOR_ALL (VECTOR_SIZE) {
        if (bytes == 1)
            write_narrow(base, VECTOR(1), VECTOR(2), VECTOR(3), 1);
        else if (bytes == 2)
            write_narrow(base, VECTOR(1), VECTOR(2), VECTOR(3), 2);
        else if (are_consecutive(VECTOR(1)))
            vector_store_masked(base + VECTOR(1)[0], VECTOR(2), VECTOR(3));
        else
            scatter(base, VECTOR(1), VECTOR(2), VECTOR(3));
    }
}

OPERATION(store_row)
{
    size_t stride = (uint32_t)o.imm[1];
    char *row = UNIFORM_POINTER(0) + step->first_lane * stride;
    FOR_ALL (VECTOR_SIZE) {
        vint rows[4] = {VECTOR(1), VECTOR(2), VECTOR(3), VECTOR(4)};
        transpose_quads(rows);
#pragma GCC unroll 16
        for (unsigned lane = 0; lane < SIMD_LANES; lane++, row += stride)
            memcpy(row, (const int4 *)&rows[lane % 4] + lane / 4, QUAD_SIZE);
    }
}

OPERATION(pass)
{
    char *row = (char *)step->launch->calls->frame->parameters[o.imm[0]];
    FOR_ALL (VECTOR_SIZE)
        vint_store(row + at, VECTOR(0));
}

OPERATION(take)
{
    const char *row = (const char *)step->launch->calls->frame->results[o.imm[0]];
    FOR_ALL (VECTOR_SIZE)
        RESULT(0) = vint_load(row + at);
}

static bool call(const struct interp_op *op, const char *registers, const struct interp_step *step)
{
    struct launch_calls *calls = step->launch->calls;
    calls->frame->pointer = *(void *const *)(registers + op->offset[0]);
    return calls->call(step->launch, op->imm[0], step->lanes);
}

static const struct interp_op *abandon(struct interp_step *step)
{
    step->abandoned = true;
    return NULL;
}

static ALWAYS_INLINE const struct interp_op *repeat(const struct interp_op *op,
                                                    struct interp_step *step)
{
    step->repeated += op->imm[1];
    if (LIKELY(step->repeated < step->pause_at))
        return op + op->imm[0];
    step->next = op + op->imm[0];
    step->loop = op->offset[0];
    return NULL;
}

#define BRANCH(name, next)                                                                 \
    static const struct interp_op *run_##name(const struct interp_op *op, char *registers, \
                                              size_t size, struct interp_step *step)       \
    {                                                                                      \
        return next;                                                                       \
    }
#define CONDITION (*(const int32_t *)(registers + op->offset[0]))

BRANCH(jump, op + op->imm[0])
BRANCH(jump_if, op + (CONDITION ? op->imm[0] : 1))
BRANCH(jump_unless, op + (CONDITION ? 1 : op->imm[0]))
BRANCH(stop, NULL)
BRANCH(abandon, CONDITION ? abandon(step) : op + 1)
BRANCH(call, call(op, registers, step) ? op + 1 : abandon(step))
BRANCH(repeat, repeat(op, step))

#define ALU_FUNCTION(name, NAME, ...) [IR_OP_##NAME] = run_##name,

const struct interp_isa SIMD_NAME(interp_isa) = {
    .vector_size = VECTOR_SIZE,
    .functions = {[IR_OP_CONSTANT] = run_constant,
                  [IR_OP_SELECT] = run_select,
                  [IR_OP_SHUFFLE_BYTES] = run_shuffle_bytes,
                  [IR_OP_QUAD_SWIZZLE] = run_quad_swizzle,
                  [IR_OP_QUAD_PERMUTE] = run_quad_permute,
                  [IR_OP_LOAD_VAR] = run_load_var,
                  [IR_OP_STORE_VAR] = run_store_var,
                  [IR_OP_ARGUMENTS] = run_arguments,
                  [IR_OP_LANE_INDEX] = run_lane_index,
                  [IR_OP_QUAD_INDEX] = run_quad_index,
                  [IR_OP_ANY] = run_any,
                  [IR_OP_PASS] = run_pass,
                  [IR_OP_CALL] = run_call,
                  [IR_OP_TAKE] = run_take,
                  [IR_OP_LOOP_BUDGET] = run_loop_budget,
                  [IR_OP_ABANDON] = run_abandon,
                  [INTERP_REPEAT] = run_repeat,
                  [IR_OP_POINTER_ADD] = run_pointer_add,
                  [IR_OP_LOAD] = run_load,
                  [IR_OP_LOAD_POINTER] = run_load_pointer,
                  [IR_OP_LOAD_QUAD] = run_load_quad,
                  [IR_OP_STORE_QUAD] = run_store_quad,
                  [IR_OP_LOAD_LANES] = run_load_lanes,
                  [IR_OP_STORE_LANES] = run_store_lanes,
                  [IR_OP_LOOKUP] = run_lookup,
                  [IR_OP_GATHER] = run_gather,
                  [IR_OP_SCATTER] = run_scatter,
                  [IR_OP_STORE_ROW] = run_store_row,
                  [IR_OP_READ_CONSTANT] = run_read_constant,
                  [IR_OP_READ] = run_read,
                  [IR_OP_WRITE] = run_write,
                  [INTERP_MOVE] = run_move,
                  [INTERP_CLEAR] = run_clear,
                  [INTERP_JUMP] = run_jump,
                  [INTERP_JUMP_IF] = run_jump_if,
                  [INTERP_JUMP_UNLESS] = run_jump_unless,
                  [INTERP_STOP] = run_stop,
                  [INTERP_GATHER2] = run_gather2,
                  [INTERP_GATHER4] = run_gather4,
                  [INTERP_CONSTANT64] = run_constant64,
                  [INTERP_MOVE64] = run_move64,
                  [INTERP_SELECT64] = run_select64,
                  IR_ALU_OPS(ALU_FUNCTION)},
};
