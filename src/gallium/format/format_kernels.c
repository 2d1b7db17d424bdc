#include "format_kernels.h"

#include "format_generic.h"
#include "format_tables.h"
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

#if SIMD_LANES > 4
/* Pixels that keep their size and fill 16 bytes exactly can go several plans' worth at a time.
 * Returns how many bytes are done. */
static size_t shuffle_widely(const struct byte_shuffle *plan, const uint8_t *source,
                             uint8_t *destination, size_t size)
{
    __m256i index = _mm256_broadcastsi128_si256((__m128i)plan->index);
    __m256i keep = _mm256_broadcastsi128_si256((__m128i)plan->keep);
    __m256i constant = _mm256_broadcastsi128_si256((__m128i)plan->constant);
    size_t done = 0;
    for (; done + sizeof index <= size; done += sizeof index) {
        __m256i moved = _mm256_shuffle_epi8(_mm256_loadu_si256((void *)(source + done)), index);
        _mm256_storeu_si256((void *)(destination + done), (moved & keep) | constant);
    }
    return done;
}
#endif

static void shuffle(const struct byte_shuffle *shared_plan, const uint8_t *source,
                    uint8_t *destination, size_t count)
{
    const struct byte_shuffle plan = *shared_plan; /* a copy, which stores cannot alias */
    size_t narrowest = MIN(plan.source_bytes, plan.destination_bytes);
    bytes16 bytes = {0};
#if SIMD_LANES > 4
    if (plan.pixels * narrowest == sizeof bytes) {
        size_t done = shuffle_widely(&plan, source, destination, count * narrowest);
        source += done;
        destination += done;
        count -= done >> __builtin_ctz(narrowest);
    }
#endif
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

static ALWAYS_INLINE void recode_sized(const struct word_recoding *shared_plan, size_t source_bytes,
                                       const uint8_t *restrict source, size_t destination_bytes,
                                       uint8_t *restrict destination, size_t count)
{
    const struct word_recoding plan = *shared_plan;
    for (size_t i = 0; i < count; i++) {
        uint32_t in = format_load_word(source + i * source_bytes, source_bytes);
        uint32_t out = plan.constant;
        for (unsigned c = 0; c < 4; c++) {
            int32_t code = in >> plan.channels[c].source_shift & plan.channels[c].mask;
            float value = (float)code * plan.channels[c].source_scale;
            out |= (uint32_t)format_round(value * plan.channels[c].destination_scale)
                   << plan.channels[c].destination_shift;
        }
        format_store_word(destination + i * destination_bytes, destination_bytes, out);
    }
}

static ALWAYS_INLINE void recode_from(const struct word_recoding *plan, size_t source_bytes,
                                      const uint8_t *source, uint8_t *destination, size_t count)
{
    if (plan->destination_bytes == 4)
        recode_sized(plan, source_bytes, source, 4, destination, count);
    else if (plan->destination_bytes == 2)
        recode_sized(plan, source_bytes, source, 2, destination, count);
    else
        recode_sized(plan, source_bytes, source, 1, destination, count);
}

static void recode_words(const struct word_recoding *plan, const uint8_t *source,
                         uint8_t *destination, size_t count)
{
    if (plan->source_bytes == 4)
        recode_from(plan, 4, source, destination, count);
    else if (plan->source_bytes == 2)
        recode_from(plan, 2, source, destination, count);
    else
        recode_from(plan, 1, source, destination, count);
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

static void words_to_floats(const uint8_t *source, float *destination, size_t count)
{
    memcpy(destination, source, count * sizeof *destination);
}

static void floats_to_words(const float *source, uint8_t *destination, size_t count)
{
    memcpy(destination, source, count * sizeof *source);
}

static ALWAYS_INLINE uint32_t unorm_from_float(float value, float largest)
{
    value = value > 0 ? value : 0;
    return format_round(MIN(value, 1.0f) * largest);
}

static void unorm8_to_floats(const uint8_t *restrict source, float *restrict destination,
                             size_t count)
{
    for (size_t i = 0; i < count; i++)
        destination[i] = (float)source[i] * (1.0f / 255);
}

static void floats_to_unorm8(const float *restrict source, uint8_t *restrict destination,
                             size_t count)
{
    for (size_t i = 0; i < count; i++)
        destination[i] = unorm_from_float(source[i], 255);
}

static void unorm16_to_floats(const uint8_t *restrict source, float *restrict destination,
                              size_t count)
{
    for (size_t i = 0; i < count; i++)
        destination[i] = (float)(int32_t)format_load_word(source + 2 * i, 2) * (1.0f / 65535);
}

static void floats_to_unorm16(const float *restrict source, uint8_t *restrict destination,
                              size_t count)
{
    for (size_t i = 0; i < count; i++)
        format_store_word(destination + 2 * i, 2, unorm_from_float(source[i], 65535));
}

static void srgb8_to_floats(const uint8_t *source, float *destination, size_t count)
{
    for (size_t i = 0; i < count; i += 4) {
        float4 color = {pipe_srgb_to_linear[source[i]], pipe_srgb_to_linear[source[i + 1]],
                        pipe_srgb_to_linear[source[i + 2]], (float)source[i + 3] * (1.0f / 255)};
        memcpy(destination + i, &color, sizeof color);
    }
}

static void floats_to_srgb8(const float *source, uint8_t *destination, size_t count)
{
    floats_to_unorm8(source, destination, count);
    for (size_t i = 0; i < count; i += 4) {
        for (unsigned c = 0; c < 3; c++)
            destination[i + c] = srgb_encode(source[i + c]);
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
    shuffle,
    recode_words,
    box_unorm8,
    {words_to_floats, unorm8_to_floats, unorm16_to_floats, halves_to_floats, srgb8_to_floats},
    {floats_to_words, floats_to_unorm8, floats_to_unorm16, floats_to_halves, floats_to_srgb8},
};
