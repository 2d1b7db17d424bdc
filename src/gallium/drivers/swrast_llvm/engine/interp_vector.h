/* The vector primitives that GCC's extensions lack, for the ISA being built. Each has a portable
 * form, and gives the same bits in all. */
#pragma once

#include "u_simd.h"
#include "u_small_float.h"

#include <math.h>
#ifdef __x86_64__
#include <immintrin.h>
#endif

enum { VECTOR_SIZE = 4 * SIMD_LANES, VECTOR_QUADS = SIMD_LANES / 4 };

typedef uint16_t vhalves __attribute__((vector_size(VECTOR_SIZE)));
typedef int16_t vsigned_halves __attribute__((vector_size(VECTOR_SIZE)));
typedef uint8_t vbytes __attribute__((vector_size(VECTOR_SIZE)));

/* EACH_QUAD repeats four lane numbers for every quad. NATIVE names an x86 intrinsic. */
#define QUAD_AT(n, a, b, c, d) (a) + (n), (b) + (n), (c) + (n), (d) + (n)
#if SIMD_LANES == 16
#define EACH_QUAD(...)                                                         \
    QUAD_AT(0, __VA_ARGS__), QUAD_AT(4, __VA_ARGS__), QUAD_AT(8, __VA_ARGS__), \
        QUAD_AT(12, __VA_ARGS__)
#define NATIVE(name) _mm512_##name
typedef __m512i vnative;
#elif SIMD_LANES == 8
#define EACH_QUAD(...) QUAD_AT(0, __VA_ARGS__), QUAD_AT(4, __VA_ARGS__)
#define NATIVE(name) _mm256_##name
typedef __m256i vnative;
#else
#define EACH_QUAD(...) __VA_ARGS__
#ifdef __x86_64__
#define NATIVE(name) _mm_##name
typedef __m128i vnative;
#endif
#endif

#define LANE_NUMBERS ((vint){EACH_QUAD(0, 1, 2, 3)})
/* Within each quad, picks from a (0 to 3) and b (OTHER to OTHER + 3). */
#define MIX_QUADS(a, b, ...) __builtin_shufflevector(a, b, EACH_QUAD(__VA_ARGS__))
enum { OTHER = SIMD_LANES };

/* A vector whose element `lane` is the expression. */
#define BY_LANE(type, expression)                                                  \
    ({                                                                             \
        type by_lane = {0};                                                        \
        for (unsigned lane = 0; lane < sizeof by_lane / sizeof by_lane[0]; lane++) \
            by_lane[lane] = (expression);                                          \
        by_lane;                                                                   \
    })

#define UNALIGNED_LOAD(type, address)            \
    ({                                           \
        type loaded;                             \
        memcpy(&loaded, address, sizeof loaded); \
        loaded;                                  \
    })

/* A vector whose quad number `quad` is the expression, an int4. */
#define QUAD_VALUE(n, ...)       \
    ({                           \
        const size_t quad = (n); \
        (__m128i)(__VA_ARGS__);  \
    })
#define QUAD_PAIR(n, ...) \
    _mm256_set_m128i(QUAD_VALUE((n) + 1, __VA_ARGS__), QUAD_VALUE(n, __VA_ARGS__))
#if SIMD_LANES == 16
#define BY_QUAD(...)                                                             \
    (vint) _mm512_inserti64x4(_mm512_castsi256_si512(QUAD_PAIR(0, __VA_ARGS__)), \
                              QUAD_PAIR(2, __VA_ARGS__), 1)
#elif SIMD_LANES == 8
#define BY_QUAD(...) (vint) QUAD_PAIR(0, __VA_ARGS__)
#else
#define BY_QUAD(...)           \
    ({                         \
        const size_t quad = 0; \
        (vint)(__VA_ARGS__);   \
    })
#endif

static ALWAYS_INLINE void transpose_quads(vint v[4])
{
    vint low01 = MIX_QUADS(v[0], v[1], 0, OTHER, 1, OTHER + 1);
    vint low23 = MIX_QUADS(v[2], v[3], 0, OTHER, 1, OTHER + 1);
    vint high01 = MIX_QUADS(v[0], v[1], 2, OTHER + 2, 3, OTHER + 3);
    vint high23 = MIX_QUADS(v[2], v[3], 2, OTHER + 2, 3, OTHER + 3);
    v[0] = MIX_QUADS(low01, low23, 0, 1, OTHER, OTHER + 1);
    v[1] = MIX_QUADS(low01, low23, 2, 3, OTHER + 2, OTHER + 3);
    v[2] = MIX_QUADS(high01, high23, 0, 1, OTHER, OTHER + 1);
    v[3] = MIX_QUADS(high01, high23, 2, 3, OTHER + 2, OTHER + 3);
}

#if defined(__x86_64__) && !defined(__FMA__)
/* The product is exact in double precision. Rounding the sum to odd there keeps enough of what was
 * lost for the second rounding, to float, to be right. */
static ALWAYS_INLINE __m128 fma_low_pair(__m128 a, __m128 b, __m128 c)
{
    __m128d product = _mm_cvtps_pd(a) * _mm_cvtps_pd(b), addend = _mm_cvtps_pd(c);
    __m128d sum = product + addend, kept = sum - product;
    __m128d error = (product - (sum - kept)) + (addend - kept);
    __m128i inexact = (__m128i)(error < 0) | (__m128i)(error > 0);
    __m128i too_big = _mm_srli_epi64((__m128i)sum ^ (__m128i)error, 63) & inexact;
    return _mm_cvtpd_ps((__m128d)(((__m128i)sum - too_big) | _mm_srli_epi64(inexact, 63)));
}
#endif

static ALWAYS_INLINE vfloat vector_fma(vfloat a, vfloat b, vfloat c)
{
#if SIMD_LANES > 4
    return NATIVE(fmadd_ps)(a, b, c);
#elif defined(__x86_64__) && !defined(__FMA__)
    return _mm_movelh_ps(
        fma_low_pair(a, b, c),
        fma_low_pair(_mm_movehl_ps(a, a), _mm_movehl_ps(b, b), _mm_movehl_ps(c, c)));
#else
    return BY_LANE(vfloat, fmaf(a[lane], b[lane], c[lane]));
#endif
}

#if SIMD_LANES == 16
#define vector_round(a, MODE) _mm512_roundscale_ps(a, _MM_FROUND_TO_##MODE | _MM_FROUND_NO_EXC)
#elif SIMD_LANES == 8
#define vector_round(a, MODE) _mm256_round_ps(a, _MM_FROUND_TO_##MODE | _MM_FROUND_NO_EXC)
#else
enum rounding { ROUND_NEAREST_INT, ROUND_NEG_INF, ROUND_POS_INF, ROUND_ZERO };
#define vector_round(a, MODE) round_by_adding(a, ROUND_##MODE)

/* Adding 2^23 leaves no room for a fraction. */
static ALWAYS_INLINE vfloat round_by_adding(vfloat a, enum rounding mode)
{
    vint sign = (vint)a & INT32_MIN, one = (vint)vfloat_splat(1);
    vfloat size = (vfloat)((vint)a ^ sign), whole = (size + 0x1p23f) - 0x1p23f;
    if (mode == ROUND_ZERO)
        whole -= (vfloat)((whole > size) & one);
    whole = (vfloat)((vint)whole | sign);
    if (mode == ROUND_NEG_INF)
        whole -= (vfloat)((whole > a) & one);
    if (mode == ROUND_POS_INF)
        whole += (vfloat)((whole < a) & one);
    return (vfloat)vint_select(size < 0x1p23f, (vint)whole | sign, (vint)a);
}
#endif

#ifdef NATIVE
#define NATIVE2(name, a, b) NATIVE(name)((vnative)(a), (vnative)(b))
#define vector_sqrt NATIVE(sqrt_ps)
#define vector_to_int NATIVE(cvttps_epi32)
#define vector_to_nearest_int NATIVE(cvtps_epi32)
#define vector_multiply_high(a, b) NATIVE2(mulhi_epu16, a, b)
#define vector_add_saturated(a, b) NATIVE2(adds_epu8, a, b)
#else
#define vector_sqrt(a) BY_LANE(vfloat, sqrtf((a)[lane]))
#define vector_to_int(a) BY_LANE(vint, fabsf((a)[lane]) < 0x1p31f ? (int32_t)(a)[lane] : INT32_MIN)
#define vector_to_nearest_int(a) vector_to_int(vector_round(a, NEAREST_INT))
#define vector_multiply_high(a, b) BY_LANE(vhalves, (uint32_t)(a)[lane] * (b)[lane] >> 16)
#define vector_add_saturated(a, b) BY_LANE(vbytes, MIN((a)[lane] + (b)[lane], UINT8_MAX))
#endif

#if SIMD_LANES > 4
#define vector_multiply_rounded(a, b) NATIVE2(mulhrs_epi16, a, b)
#else
#define vector_multiply_rounded(a, b) BY_LANE(vhalves, ((a)[lane] * (b)[lane] + 0x4000) >> 15)
#endif

static ALWAYS_INLINE vint vector_shuffle_bytes(vuint a, uint32_t pattern)
{
#if SIMD_LANES > 4
    return (vint)NATIVE2(shuffle_epi8, a, (vuint)(LANE_NUMBERS & 3) * 0x04040404 + pattern);
#else
    vuint result = {0};
    for (unsigned shift = 0; shift < 32; shift += 8) {
        unsigned byte = pattern >> shift & 0xff;
        result |= (a >> (byte & 3) * 8 & (byte < 4 ? 0xffu : 0)) << shift;
    }
    return (vint)result;
#endif
}

static ALWAYS_INLINE vint vector_permute_quads(vint a, vint choice)
{
#if SIMD_LANES > 4
    return (vint)NATIVE(permutevar_ps)((vfloat)a, (vnative)choice);
#else
    return BY_LANE(vint, a[choice[lane] & 3]);
#endif
}

static ALWAYS_INLINE vint vector_gather(const char *base, vint offsets)
{
#if SIMD_LANES == 16
    return (vint)_mm512_i32gather_epi32((vnative)offsets, base, 1);
#elif SIMD_LANES == 8
    return (vint)_mm256_i32gather_epi32((const int *)base, (vnative)offsets, 1);
#else
    return BY_LANE(vint, UNALIGNED_LOAD(int32_t, base + offsets[lane]));
#endif
}

static ALWAYS_INLINE vint vector_lookup(const char *table, vint index)
{
#if SIMD_LANES == 16
    return (vint)NATIVE2(permutexvar_epi32, index, vint_load(table));
#elif SIMD_LANES == 8
    return vint_select((index & 8) == 0,
                       (vint)NATIVE2(permutevar8x32_epi32, vint_load(table), index),
                       (vint)NATIVE2(permutevar8x32_epi32, vint_load(table + VECTOR_SIZE), index));
#else
    return vector_gather(table, (index & 15) * 4);
#endif
}

/* Bit n is lane n of a mask. */
static ALWAYS_INLINE unsigned vector_mask_bits(vint mask)
{
#if SIMD_LANES == 16
    return _mm512_movepi32_mask((vnative)mask);
#elif defined(NATIVE)
    return NATIVE(movemask_ps)((vfloat)mask);
#else
    return (mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8);
#endif
}

static ALWAYS_INLINE void vector_store_masked(char *address, vint words, vint mask)
{
    unsigned bits = vector_mask_bits(mask);
#if SIMD_LANES == 16
    _mm512_mask_storeu_epi32(address, bits, (vnative)words);
#else
    if (bits == BIT(SIMD_LANES) - 1) {
        vint_store(address, words);
        return;
    }
    FOR_EACH_BIT (lane, bits)
        memcpy(address + 4 * lane, &(int32_t){words[lane]}, 4);
#endif
}

typedef uint16_t vpacked_halves __attribute__((vector_size(VECTOR_SIZE / 2)));

static ALWAYS_INLINE vfloat vector_half_to_float(vuint a)
{
#if SIMD_LANES == 16
    return _mm512_cvtph_ps((__m256i) __builtin_convertvector(a, vpacked_halves));
#elif SIMD_LANES == 8
    return _mm256_cvtph_ps((__m128i) __builtin_convertvector(a, vpacked_halves));
#else
    return BY_LANE(vfloat, half_to_float(a[lane]));
#endif
}

static ALWAYS_INLINE vuint vector_float_to_half(vfloat a)
{
#if SIMD_LANES > 4
    return __builtin_convertvector((vpacked_halves)NATIVE(cvtps_ph)(a, _MM_FROUND_TO_NEAREST_INT),
                                   vuint);
#else
    return BY_LANE(vuint, half_from_float(a[lane]));
#endif
}
