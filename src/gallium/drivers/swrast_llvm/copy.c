#include "copy.h"

#include "format_converter.h"
#include "resource.h"
#include "u_bands.h"

enum { SPAN = 64, ROWS_AHEAD = 6, RESOLVE_COST = 8 /* times a copy's */ };

struct copy_side copy_side_of(const struct pipe_surface *surface, int32_t x, int32_t y)
{
    const struct pipe_level *level = &surface->image->levels[surface->level];
    return (struct copy_side){surface_address(surface, x, y), level->row_stride,
                              level->sample_stride, surface->format,
                              MAX(surface->image->desc.samples, 1)};
}

typedef uint16_t halves8 __attribute__((vector_size(16)));

/* Even and odd bytes are summed apart, each in 16 bits. `size` is at most a vector's. */
static ALWAYS_INLINE void average_vector(const uint8_t *pixels, ptrdiff_t sample_stride,
                                         unsigned samples, uint8_t *result, size_t size)
{
    halves8 even = (halves8){0} + (uint16_t)(samples / 2), odd = even;
    for (unsigned sample = 0; sample < samples; sample++, pixels += sample_stride) {
        halves8 pairs = {0};
        memcpy(&pairs, pixels, size);
        even += pairs & 255;
        odd += pairs >> 8;
    }
    unsigned shift = __builtin_ctz(samples);
    even = even >> shift | odd >> shift << 8;
    memcpy(result, &even, size);
}

static void average_bytes(struct copy_side from, const uint8_t *pixels, uint8_t *result,
                          size_t size)
{
    size_t at = 0;
    for (; at + sizeof(halves8) <= size; at += sizeof(halves8))
        average_vector(pixels + at, from.sample_stride, from.samples, result + at, sizeof(halves8));
    if (at < size)
        average_vector(pixels + at, from.sample_stride, from.samples, result + at, size - at);
}

static void average_colors(const struct copy *copy, const uint8_t *from, uint8_t *to, size_t count)
{
    union pipe_color sums[SPAN] = {0}, colors[SPAN];
    float share = 1.0f / copy->from.samples;
    for (unsigned sample = 0; sample < copy->from.samples; sample++) {
        pipe_format_unpack(copy->from.format, from + sample * copy->from.sample_stride, colors,
                           count);
        for (size_t i = 0; i < count; i++)
            for (unsigned c = 0; c < 4; c++)
                sums[i].f[c] += colors[i].f[c] * share;
    }
    pipe_format_pack(copy->to.format, sums, to, count);
}

static void resolve_span(const struct copy *copy, const struct pipe_converter *converter,
                         const uint8_t *from, uint8_t *to, size_t count)
{
    uint8_t average[4 * SPAN];
    if (format_has_byte_channels(copy->from.format)) {
        average_bytes(copy->from, from, average,
                      count * pipe_formats[copy->from.format].block_bytes);
        converter->run(converter, average, to, count);
    } else {
        average_colors(copy, from, to, count);
    }
}

static void copy_row(const struct copy *copy, const struct pipe_converter *converter,
                     const uint8_t *from, uint8_t *to, size_t count)
{
    enum pipe_format format = copy->from.format;
    const struct pipe_format_info *info = &pipe_formats[format];
    bool averages = !info->has_depth && !info->has_stencil && !info->integer &&
                    copy->from.samples > copy->to.samples;
    if (averages)
        for (size_t x = 0; x < count; x += SPAN)
            resolve_span(copy, converter, from + x * info->block_bytes,
                         to + x * pipe_formats[copy->to.format].block_bytes, MIN(count - x, SPAN));
    else if (info->has_depth && info->has_stencil && !(copy->aspects & PIPE_ASPECT_STENCIL))
        pipe_format_convert_depth(format, from, format, to, count);
    else if (info->has_depth && info->has_stencil && !(copy->aspects & PIPE_ASPECT_DEPTH))
        pipe_format_convert_stencil(format, from, format, to, count);
    else
        converter->run(converter, from, to, count);
}

static uint8_t *address(const struct copy_side *side, int32_t x, int32_t y, unsigned sample)
{
    return side->origin + y * side->row_stride + sample % side->samples * side->sample_stride +
           (ptrdiff_t)x * pipe_formats[side->format].block_bytes;
}

/* The CPU fetches ahead by itself only along rows that are much longer than a tile's. */
static void prefetch_row(const struct copy *copy, struct pipe_rect rect, int32_t y, unsigned sample)
{
    if (y >= rect.y1 || rect.x1 - rect.x0 > TILE_SIZE)
        return;
    const uint8_t *end = address(&copy->to, rect.x1, y, sample);
    for (const uint8_t *at = address(&copy->to, rect.x0, y, sample); at < end; at += 64)
        prefetch_for_write(at);
}

static void copy_part(const struct copy *copy, const struct pipe_converter *converter,
                      struct pipe_rect rect)
{
    rect = rect_intersect(rect, copy->rect);
    if (rect_is_empty(rect))
        return;
    for (unsigned sample = 0; sample < copy->to.samples; sample++) {
        const uint8_t *from = address(&copy->from, rect.x0, rect.y0, sample);
        uint8_t *to = address(&copy->to, rect.x0, rect.y0, sample);
        for (int32_t row = 0; row < rect.y1 - rect.y0; row++) {
            prefetch_row(copy, rect, rect.y0 + row + ROWS_AHEAD, sample);
            copy_row(copy, converter, from + row * copy->from.row_stride,
                     to + row * copy->to.row_stride, rect.x1 - rect.x0);
        }
    }
}

void copy_run(const struct copy *copy, struct pipe_rect rect)
{
    struct pipe_converter converter;
    pipe_converter_init(&converter, copy->from.format, copy->to.format);
    copy_part(copy, &converter, rect);
}

struct banded_copy {
    const struct copy *copy;
    struct pipe_converter converter;
};

static void copy_band(void *data, size_t first, size_t past)
{
    const struct banded_copy *banded = data;
    struct pipe_rect rect = banded->copy->rect;
    copy_part(banded->copy, &banded->converter,
              (struct pipe_rect){rect.x0, rect.y0 + first, rect.x1, rect.y0 + past});
}

void copy_run_parallel(const struct copy *copy)
{
    if (rect_is_empty(copy->rect))
        return;
    struct banded_copy banded = {copy};
    pipe_converter_init(&banded.converter, copy->from.format, copy->to.format);
    size_t samples = (size_t)rect_width(&copy->rect) * MAX(copy->from.samples, copy->to.samples);
    size_t row_cost = pipe_converter_cost(&banded.converter, samples);
    run_in_bands(copy_band, &banded, rect_height(&copy->rect),
                 copy->from.samples > copy->to.samples ? RESOLVE_COST * row_cost : row_cost);
}
