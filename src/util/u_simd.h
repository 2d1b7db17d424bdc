/* Vectors of the widest size that this translation unit is built for.
 *
 * A hot file is compiled once per ISA with -DSIMD_ISA=name. It names what it exports with
 * SIMD_NAME; other files declare that with SIMD_DECLARE and choose with SIMD_SELECT. Every build
 * must give the same bits. Vectors are native-width because GCC scalarises wider comparisons. */
#pragma once

#include "u_settings.h"

#if defined(SIMD_ISA) && defined(__x86_64__)
#include <immintrin.h>
#endif

#define SIMD_PASTE_(name, isa) name##_##isa
#define SIMD_PASTE(name, isa) SIMD_PASTE_(name, isa)
#define SIMD_NAME(name) SIMD_PASTE(name, SIMD_ISA)

#ifdef __x86_64__
#define SIMD_DECLARE(type, name) extern type name##_baseline, name##_avx2, name##_avx512
#define SIMD_SELECT(name)                               \
    (settings_get()->isa == ISA_AVX512 ? &name##_avx512 \
     : settings_get()->isa == ISA_AVX2 ? &name##_avx2   \
                                       : &name##_baseline)
#else
#define SIMD_DECLARE(type, name) extern type name##_baseline
#define SIMD_SELECT(name) (&name##_baseline)
#endif

#if defined(__AVX512F__)
#define SIMD_LANES 16
#elif defined(__AVX2__)
#define SIMD_LANES 8
#else
#define SIMD_LANES 4
#endif

typedef float vfloat __attribute__((vector_size(4 * SIMD_LANES)));
typedef int32_t vint __attribute__((vector_size(4 * SIMD_LANES)));
typedef uint32_t vuint __attribute__((vector_size(4 * SIMD_LANES)));
typedef float float4 __attribute__((vector_size(16)));
typedef int32_t int4 __attribute__((vector_size(16)));

static ALWAYS_INLINE vint vint_splat(int32_t value)
{
    return (vint){0} + value;
}

static ALWAYS_INLINE vfloat vfloat_splat(float value)
{
    return (vfloat)vint_splat((int32_t)float_bits(value));
}

/* The address need not be aligned. */
static ALWAYS_INLINE vint vint_load(const void *address)
{
    vint value;
    memcpy(&value, address, sizeof value);
    return value;
}

static ALWAYS_INLINE void vint_store(void *address, vint value)
{
    memcpy(address, &value, sizeof value);
}

/* Each lane of `mask` is all ones or all zeros. */
static ALWAYS_INLINE vint vint_select(vint mask, vint when_set, vint when_clear)
{
    return (mask & when_set) | (~mask & when_clear);
}

static inline void prefetch_for_write(const void *address)
{
#ifdef __x86_64__
    /* The built-in needs a CPU flag to emit this; where it is not implemented it does nothing. */
    __asm__("prefetchw (%0)" ::"r"(address));
#else
    __builtin_prefetch(address, 1);
#endif
}

#ifdef SIMD_ISA
#if SIMD_LANES == 16
#define SIMD_X86(name) _mm512_##name
#elif SIMD_LANES == 8
#define SIMD_X86(name) _mm256_##name
#elif defined(__x86_64__)
#define SIMD_X86(name) _mm_##name
#endif

static ALWAYS_INLINE vint vint_lane_bits(void)
{
    static const int32_t bits[16] = {1,   2,   4,    8,    16,   32,   64,    128,
                                     256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    return vint_load(bits);
}

/* Bit n is set where lane n is negative. */
static ALWAYS_INLINE unsigned vint_sign_bits(vint value)
{
#if SIMD_LANES == 16
    return _mm512_movepi32_mask((__m512i)value);
#elif defined(SIMD_X86)
    return SIMD_X86(movemask_ps)((vfloat)value);
#else
    vint bits = (value >> 31) & vint_lane_bits();
    return bits[0] | bits[1] | bits[2] | bits[3];
#endif
}

static ALWAYS_INLINE unsigned vint_greater_bits(vint a, vint b)
{
#if SIMD_LANES == 16
    return _mm512_cmpgt_epi32_mask((__m512i)a, (__m512i)b);
#else
    return vint_sign_bits(a > b);
#endif
}

/* Lane n comes from `when_set` where bit n is set. */
static ALWAYS_INLINE vint vint_select_bits(unsigned bits, vint when_set, vint when_clear)
{
#if SIMD_LANES == 16
    return (vint)_mm512_mask_blend_epi32(bits, (__m512i)when_clear, (__m512i)when_set);
#else
    return vint_select((vint_splat(bits) & vint_lane_bits()) != 0, when_set, when_clear);
#endif
}

/* NaN gives `low`. */
static ALWAYS_INLINE vfloat vfloat_clamp(vfloat x, vfloat low, vfloat high)
{
#ifdef SIMD_X86
    return SIMD_X86(min_ps)(SIMD_X86(max_ps)(x, low), high);
#else
    x = (vfloat)vint_select(x > low, (vint)x, (vint)low);
    return (vfloat)vint_select(x < high, (vint)x, (vint)high);
#endif
}

/* To the nearest integer, ties to even; the value must be in range. */
static ALWAYS_INLINE vint vfloat_round(vfloat x)
{
#ifdef SIMD_X86
    return (vint)SIMD_X86(cvtps_epi32)(x);
#else
    for (int i = 0; i < SIMD_LANES; i++)
        x[i] = __builtin_rintf(x[i]);
    return __builtin_convertvector(x, vint);
#endif
}
#endif
