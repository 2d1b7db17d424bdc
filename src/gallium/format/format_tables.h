/* Generated tables that only this folder uses. */
#pragma once

#include "pipe_format.h"

struct format_key {
    uint64_t key; /* the format's type, then 14 bits a channel: its letter and its size */
    enum pipe_format format;
};

/* The plain formats that are not sRGB, sorted by key. */
extern const struct format_key format_keys[];
extern const size_t format_key_count;

enum { SRGB_ESTIMATE_SHIFT = 16, SRGB_ESTIMATE_COUNT = 13 * 128 };
#define SRGB_ESTIMATE_LEAST 0x1p-13f

/* By a linear value's top bits, from the least up to 1: its sRGB code, or one less. */
extern const uint8_t srgb_estimates[SRGB_ESTIMATE_COUNT];

static inline uint32_t srgb_encode(float linear)
{
    uint32_t bits = float_bits(CLAMP(linear, SRGB_ESTIMATE_LEAST, 0x1.fffffep-1f));
    uint32_t code = srgb_estimates[(bits - float_bits(SRGB_ESTIMATE_LEAST)) >> SRGB_ESTIMATE_SHIFT];
    return code + (linear >= pipe_srgb_thresholds[code + 1]);
}
