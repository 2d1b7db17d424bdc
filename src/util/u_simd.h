/* Vectors of the widest size that this translation unit is built for.
 *
 * A hot file is compiled once per ISA with -DSIMD_ISA=name. It names what it exports with
 * SIMD_NAME; other files declare that with SIMD_DECLARE and choose with SIMD_SELECT. Every build
 * must give the same bits. Vectors are native-width because GCC scalarises wider comparisons. */
#pragma once

#include "u_settings.h"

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
