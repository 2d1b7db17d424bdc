#include "format_kernels.h"

#include "format_generic.h"
#include "u_small_float.h"

#ifdef __F16C__
#include <immintrin.h>
#endif

static ALWAYS_INLINE bytes16 shuffle_vector(const struct byte_shuffle *plan, bytes16 bytes)
{
#ifdef __clang__
    bytes16 moved;
    for (unsigned i = 0; i < 16; i++)
        moved[i] = bytes[plan->index[i]];
#else
    bytes16 moved = __builtin_shuffle(bytes, plan->index);
#endif
    return (moved & plan->keep) | plan->constant;
}

static void shuffle(const struct byte_shuffle *shared_plan, const uint8_t *source,
                    uint8_t *destination, size_t count)
{
    const struct byte_shuffle plan = *shared_plan; /* a copy, which stores cannot alias */
    size_t narrowest = MIN(plan.source_bytes, plan.destination_bytes);
    bytes16 bytes = {0};
    /* Whole vectors while both rows have that much left; the next store covers any excess. */
    for (; count * narrowest >= sizeof bytes; count -= plan.pixels) {
        memcpy(&bytes, source, sizeof bytes);
        bytes = shuffle_vector(&plan, bytes);
        memcpy(destination, &bytes, sizeof bytes);
        source += plan.pixels * plan.source_bytes;
        destination += plan.pixels * plan.destination_bytes;
    }
    for (size_t done = 0; done < count; done += plan.pixels) {
        size_t pixels = MIN(count - done, plan.pixels);
        bytes16 tail = {0};
        memcpy(&tail, source + done * plan.source_bytes, pixels * plan.source_bytes);
        tail = shuffle_vector(&plan, tail);
        memcpy(destination + done * plan.destination_bytes, &tail, pixels * plan.destination_bytes);
    }
}

static ALWAYS_INLINE void box_bytes(size_t size, const uint8_t *restrict upper,
                                    const uint8_t *restrict lower, uint8_t *restrict destination,
                                    size_t count)
{
    for (size_t x = 0; x < count; x++) {
        for (size_t c = 0; c < size; c++) {
            size_t at = 2 * size * x + c;
            destination[size * x + c] =
                (upper[at] + upper[at + size] + lower[at] + lower[at + size] + 2) >> 2;
        }
    }
}

static void box_unorm8(unsigned pixel_bytes, const uint8_t *upper, const uint8_t *lower,
                       uint8_t *destination, size_t count)
{
    if (pixel_bytes == 4)
        box_bytes(4, upper, lower, destination, count);
    else if (pixel_bytes == 2)
        box_bytes(2, upper, lower, destination, count);
    else
        box_bytes(1, upper, lower, destination, count);
}

static void unorm8_to_float(const uint8_t *restrict source, float *restrict destination,
                            size_t count)
{
    for (size_t i = 0; i < count; i++)
        destination[i] = (float)source[i] * (1.0f / 255);
}

static void float_to_unorm8(const float *restrict source, uint8_t *restrict destination,
                            size_t count)
{
    for (size_t i = 0; i < count; i++) {
        float value = source[i] > 0 ? source[i] : 0;
        destination[i] = (uint8_t)format_round(MIN(value, 1.0f) * 255);
    }
}

static void halves_to_floats(const uint8_t *source, float *destination, size_t count)
{
    size_t i = 0;
#ifdef __F16C__
    for (; i + 8 <= count; i += 8)
        _mm256_storeu_ps(destination + i, _mm256_cvtph_ps(_mm_loadu_si128((void *)&source[2 * i])));
#endif
    for (; i < count; i++)
        destination[i] = half_to_float(source[2 * i] | source[2 * i + 1] << 8);
}

static void floats_to_halves(const float *source, uint8_t *destination, size_t count)
{
    size_t i = 0;
#ifdef __F16C__
    for (; i + 8 <= count; i += 8) {
        __m128i halves = _mm256_cvtps_ph(_mm256_loadu_ps(source + i), _MM_FROUND_TO_NEAREST_INT);
        _mm_storeu_si128((void *)&destination[2 * i], halves);
    }
#endif
    for (; i < count; i++) {
        uint16_t half = half_from_float(source[i]);
        memcpy(destination + 2 * i, &half, sizeof half);
    }
}

const struct format_kernels SIMD_NAME(format_kernels) = {
    shuffle, box_unorm8, unorm8_to_float, float_to_unorm8, halves_to_floats, floats_to_halves,
};
