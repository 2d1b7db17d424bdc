/* The interpreter's operations on longs; a part of interp_ops.c.
 *
 * Each joins a vector of low words and one of high words into two vectors of longs, computes on
 * both, and parts the results again. A word comes and goes as a long's low half. */
#pragma once

#include "interp_operation.h"

typedef double vdouble __attribute__((vector_size(VECTOR_SIZE)));
typedef int64_t vlong __attribute__((vector_size(VECTOR_SIZE)));
typedef uint64_t vulong __attribute__((vector_size(VECTOR_SIZE)));
/* With as many lanes as those. */
typedef float vfew_floats __attribute__((vector_size(VECTOR_SIZE / 2)));
typedef int32_t vfew_ints __attribute__((vector_size(VECTOR_SIZE / 2)));
typedef uint32_t vfew_uints __attribute__((vector_size(VECTOR_SIZE / 2)));

#define HIGH_WORDS(n) (*(vint *)(ADDRESS(n, at) + element_stride(o.wide[n], step)))
#define CONVERT __builtin_convertvector
#define LOW_WORDS_AS(type, longs) ((type)CONVERT(longs, vfew_uints))
#define AS_LOW_WORDS(words) CONVERT((vfew_uints)(words), vulong)
#define CHOOSE(mask, x, y) (((vlong)(mask) & (vlong)(x)) | (~(vlong)(mask) & (vlong)(y)))

#define X(name, NAME, sources, from, to)                 \
    name##_takes_longs = IR_TYPE_##from == IR_TYPE_LONG, \
    name##_gives_longs = IR_TYPE_##to == IR_TYPE_LONG,
enum { IR_LONG_OPS(X) };
#undef X

/* The first two lanes of each quad, or the last two. */
static ALWAYS_INLINE vint join_words(vint low, vint high, bool last)
{
    return last ? MIX_QUADS(low, high, 2, OTHER + 2, 3, OTHER + 3)
                : MIX_QUADS(low, high, 0, OTHER, 1, OTHER + 1);
}

#define LONGS(name, type, n, last) \
    (type) join_words(VECTOR(n), name##_takes_longs ? HIGH_WORDS(n) : (vint){0}, last)

#define LONG_ALU(name, type, ...)                                                    \
    static ALWAYS_INLINE vint name##_of(type a, type b, type c)                      \
    {                                                                                \
        return (vint)(__VA_ARGS__);                                                  \
    }                                                                                \
    OPERATION(name)                                                                  \
    {                                                                                \
        FOR_EACH (0, VECTOR_SIZE) {                                                  \
            vint first = name##_of(LONGS(name, type, 1, 0), LONGS(name, type, 2, 0), \
                                   LONGS(name, type, 3, 0));                         \
            vint last = name##_of(LONGS(name, type, 1, 1), LONGS(name, type, 2, 1),  \
                                  LONGS(name, type, 3, 1));                          \
            RESULT(0) = MIX_QUADS(first, last, 0, 2, OTHER, OTHER + 2);              \
            if (name##_gives_longs)                                                  \
                HIGH_WORDS(0) = MIX_QUADS(first, last, 1, 3, OTHER + 1, OTHER + 3);  \
        }                                                                            \
    }

#if SIMD_LANES == 16
#define round_doubles(a, MODE, function) \
    _mm512_roundscale_pd(a, _MM_FROUND_TO_##MODE | _MM_FROUND_NO_EXC)
#elif SIMD_LANES == 8
#define round_doubles(a, MODE, function) \
    _mm256_round_pd(a, _MM_FROUND_TO_##MODE | _MM_FROUND_NO_EXC)
#else
#define round_doubles(a, MODE, function) BY_LANE(vdouble, function((a)[lane]))
#endif

#if SIMD_LANES > 4
LONG_ALU(ffma64, vdouble, NATIVE(fmadd_pd)(a, b, c))
LONG_ALU(fsqrt64, vdouble, NATIVE(sqrt_pd)(a))
#else
LONG_ALU(ffma64, vdouble, BY_LANE(vdouble, fma(a[lane], b[lane], c[lane])))
LONG_ALU(fsqrt64, vdouble, BY_LANE(vdouble, sqrt(a[lane])))
#endif
LONG_ALU(fadd64, vdouble, a + b)
LONG_ALU(fsub64, vdouble, a - b)
LONG_ALU(fmul64, vdouble, (a * b))
LONG_ALU(fdiv64, vdouble, a / b)
LONG_ALU(fneg64, vlong, a ^ INT64_MIN)
LONG_ALU(fabs64, vlong, (a & INT64_MAX))
LONG_ALU(fmin64, vdouble, CHOOSE(a < b, a, b))
LONG_ALU(fmax64, vdouble, CHOOSE(a > b, a, b))
LONG_ALU(ffloor64, vdouble, round_doubles(a, NEG_INF, floor))
LONG_ALU(fceil64, vdouble, round_doubles(a, POS_INF, ceil))
LONG_ALU(ftrunc64, vdouble, round_doubles(a, ZERO, trunc))
LONG_ALU(fround64, vdouble, round_doubles(a, NEAREST_INT, rint))

/* Dividing by 1 instead gives the right answer for INT64_MIN / -1, and cannot trap for 0. */
#define SIGNED_DIVISOR64 CHOOSE((b == 0) | ((a == INT64_MIN) & (b == -1)), (vlong){0} + 1, b)
#define UNSIGNED_DIVISOR64 (b - (vulong)(b == 0))

LONG_ALU(iadd64, vulong, a + b)
LONG_ALU(isub64, vulong, a - b)
LONG_ALU(imul64, vulong, (a * b))
LONG_ALU(idiv64, vlong, a / SIGNED_DIVISOR64 | (b == 0))
LONG_ALU(udiv64, vulong, a / UNSIGNED_DIVISOR64 | (vulong)(b == 0))
LONG_ALU(irem64, vlong, a % SIGNED_DIVISOR64 | (b == 0))
LONG_ALU(urem64, vulong, a % UNSIGNED_DIVISOR64 | (vulong)(b == 0))
LONG_ALU(iand64, vlong, (a & b))
LONG_ALU(ior64, vlong, a | b)
LONG_ALU(ixor64, vlong, a ^ b)
LONG_ALU(ishl64, vulong, a << (b & 63))
LONG_ALU(ishr64, vlong, a >> (b & 63))
LONG_ALU(ushr64, vulong, a >> (b & 63))
LONG_ALU(imin64, vlong, CHOOSE(a < b, a, b))
LONG_ALU(imax64, vlong, CHOOSE(a > b, a, b))
LONG_ALU(umin64, vulong, CHOOSE(a < b, a, b))
LONG_ALU(umax64, vulong, CHOOSE(a > b, a, b))

LONG_ALU(feq64, vdouble, a == b)
LONG_ALU(fne64, vdouble, a != b)
LONG_ALU(flt64, vdouble, a < b)
LONG_ALU(fle64, vdouble, a <= b)
LONG_ALU(ieq64, vlong, a == b)
LONG_ALU(ine64, vlong, a != b)
LONG_ALU(ilt64, vlong, a < b)
LONG_ALU(ile64, vlong, a <= b)
LONG_ALU(ult64, vulong, a < b)
LONG_ALU(ule64, vulong, a <= b)

/* What is not less than `limit` in size becomes -limit, which converts to the least integer. */
static ALWAYS_INLINE vdouble within_limit(vdouble a, double limit)
{
    return (vdouble)CHOOSE((vdouble)((vlong)a & INT64_MAX) < limit, a, (vdouble){0} - limit);
}

LONG_ALU(f2d, vulong, CONVERT(LOW_WORDS_AS(vfew_floats, a), vdouble))
LONG_ALU(i2d, vulong, CONVERT(LOW_WORDS_AS(vfew_ints, a), vdouble))
LONG_ALU(u2d, vlong, CONVERT(a, vdouble))
LONG_ALU(l2d, vlong, CONVERT(a, vdouble))
LONG_ALU(ul2d, vulong, CONVERT(a, vdouble))
LONG_ALU(d2f, vdouble, AS_LOW_WORDS(CONVERT(a, vfew_floats)))
LONG_ALU(l2f, vlong, AS_LOW_WORDS(CONVERT(a, vfew_floats)))
LONG_ALU(ul2f, vulong, AS_LOW_WORDS(CONVERT(a, vfew_floats)))
LONG_ALU(d2i, vdouble, AS_LOW_WORDS(CONVERT(within_limit(a, 0x1p31), vfew_ints)))
LONG_ALU(d2l, vdouble, CONVERT(within_limit(a, 0x1p63), vlong))

/* These only move words, so they leave the halves apart. */
#define HALVES(name, low, high)     \
    OPERATION(name)                 \
    {                               \
        FOR_EACH (0, VECTOR_SIZE) { \
            RESULT(0) = low;        \
            HIGH_WORDS(0) = high;   \
        }                           \
    }

HALVES(constant64, vint_splat(o.imm[0]), vint_splat(o.imm[1]))
HALVES(pack64, VECTOR(1), VECTOR(2))
HALVES(move64, VECTOR(1), HIGH_WORDS(1))
HALVES(select64, vint_select(VECTOR(1), VECTOR(2), VECTOR(3)),
       vint_select(VECTOR(1), HIGH_WORDS(2), HIGH_WORDS(3)))

OPERATION(high_word)
{
    FOR_EACH (0, VECTOR_SIZE)
        RESULT(0) = HIGH_WORDS(1);
}
#define run_low_word run_move
