/* Small helpers that every layer uses. Macro arguments may be evaluated more than once. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
/* NaN gives `low`. */
#define CLAMP(x, low, high) ((x) > (low) ? MIN(x, high) : (low))
#define DIV_ROUND_UP(x, divisor) (((x) + (divisor)-1) / (divisor))
#define ALIGN_UP(x, alignment) (DIV_ROUND_UP(x, alignment) * (alignment))
#define BIT(n) (1u << (n))
#define BIT64(n) (UINT64_C(1) << (n))
#define CONTAINER_OF(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))
#define SWAP(a, b)                    \
    do {                              \
        __typeof__(a) swapped_ = (a); \
        (a) = (b);                    \
        (b) = swapped_;               \
    } while (0)

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NOINLINE __attribute__((noinline))
#define EXPORT __attribute__((visibility("default")))
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

/* Runs the next statement with `bit` set to the index of each set bit of `mask`, lowest first. */
#define FOR_EACH_BIT(bit, mask)                                                                   \
    for (uint64_t bit##_rest = (mask), bit; bit##_rest && (bit = __builtin_ctzll(bit##_rest), 1); \
         bit##_rest &= bit##_rest - 1)

static inline uint32_t float_bits(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline float float_from_bits(uint32_t bits)
{
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline uint64_t double_bits(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double double_from_bits(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}
