/* Floats with a 5-bit exponent: half floats, and the unsigned ones of 11 and 10 bits.
 * Rounding is to nearest even, and half floats get the bits that F16C gives, NaNs included. */
#pragma once

#include "u_macros.h"

enum { SMALL_FLOAT_REBIAS = (127 - 15) << 23, FLOAT_INFINITY_BITS = 0x7f800000 };

static inline float small_float_to_float(uint32_t magnitude, unsigned mantissa_bits)
{
    uint32_t exponent = magnitude >> mantissa_bits, bits = magnitude << (23 - mantissa_bits);
    if (exponent == 31)
        return float_from_bits(bits | FLOAT_INFINITY_BITS | (bits & 0x7fffff ? 0x400000 : 0));
    if (exponent == 0)
        return (float)magnitude * float_from_bits((127 - 14 - mantissa_bits) << 23);
    return float_from_bits(bits + SMALL_FLOAT_REBIAS);
}

/* `bits` is a float without its sign. What is too large becomes infinity. */
static inline uint32_t small_float_from_bits(uint32_t bits, unsigned mantissa_bits)
{
    unsigned dropped = 23 - mantissa_bits;
    uint32_t infinity = 31u << mantissa_bits;
    if (bits > FLOAT_INFINITY_BITS)
        return infinity | ((bits | 0x400000) & 0x7fffff) >> dropped;
    if (bits < SMALL_FLOAT_REBIAS + (1 << 23)) {
        /* The sum's last place is one denormal step, so the addition does the rounding. */
        float step = float_from_bits((127 - 14 + dropped) << 23);
        return float_bits(float_from_bits(bits) + step) - float_bits(step);
    }
    bits += BIT(dropped - 1) - 1 + (bits >> dropped & 1) - SMALL_FLOAT_REBIAS;
    return MIN(bits >> dropped, infinity);
}

static inline float half_to_float(uint16_t half)
{
    float magnitude = small_float_to_float(half & 0x7fff, 10);
    return float_from_bits(float_bits(magnitude) | (uint32_t)(half & 0x8000) << 16);
}

static inline uint16_t half_from_float(float value)
{
    uint32_t bits = float_bits(value);
    return (bits >> 16 & 0x8000) | small_float_from_bits(bits & 0x7fffffff, 10);
}

/* Negative values give 0, and finite values stay finite (OpenGL 3.3, section 2.1.3). */
static inline uint32_t unsigned_float_from_float(float value, unsigned mantissa_bits)
{
    uint32_t magnitude = float_bits(value) & 0x7fffffff;
    if (value < 0)
        return 0;
    uint32_t result = small_float_from_bits(magnitude, mantissa_bits);
    return magnitude < FLOAT_INFINITY_BITS ? MIN(result, (31u << mantissa_bits) - 1) : result;
}
