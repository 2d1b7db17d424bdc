#include "copy.h"

#include "resource.h"
#include "u_pool.h"

enum { SPAN = 64, ROWS_AHEAD = 6, PIXELS_PER_BAND = 32 * 1024 };

struct copy_side copy_side_of(const struct pipe_surface *surface, int32_t x, int32_t y)
{
    const struct pipe_level *level = &surface->image->levels[surface->level];
    return (struct copy_side){surface_address(surface, x, y), level->row_stride,
                              level->sample_stride, surface->format,
                              MAX(surface->image->desc.samples, 1)};
}

static void average_bytes(const struct copy_side *from, const uint8_t *restrict pixels,
                          uint8_t *restrict result, size_t size)
{
    uint16_t sums[4 * SPAN];
    unsigned shift = __builtin_ctz(from->samples);
    for (size_t i = 0; i < size; i++)
        sums[i] = from->samples / 2 + pixels[i] + pixels[from->sample_stride + i];
    for (unsigned sample = 2; sample < from->samples; sample += 2) {
        pixels += 2 * from->sample_stride;
        for (size_t i = 0; i < size; i++)
            sums[i] += pixels[i] + pixels[from->sample_stride + i];
    }
    for (size_t i = 0; i < size; i++)
        result[i] = sums[i] >> shift;
}

static void resolve_span(const struct copy *copy, const uint8_t *from, uint8_t *to, size_t count)
{
    const struct pipe_format_info *info = &pipe_formats[copy->from.format];
    if (format_has_byte_channels(copy->from.format)) {
        uint8_t average[4 * SPAN];
        average_bytes(&copy->from, from, average, count * info->block_bytes);
        pipe_format_convert(copy->from.format, average, copy->to.format, to, count);
        return;
    }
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

/* One half of a combined format, whose channels are whole bytes. */
static void copy_channel(const struct pipe_format_info *info, unsigned aspects, const uint8_t *from,
                         uint8_t *to, size_t count)
{
    const struct pipe_channel *channel =
        &info->channels[info->swizzle[aspects == PIPE_ASPECT_STENCIL]];
    for (size_t i = 0, at = channel->shift / 8; i < count; i++, at += info->block_bytes)
        for (unsigned byte = 0; byte < channel->bits / 8u; byte++)
            to[at + byte] = from[at + byte];
}

static void copy_row(const struct copy *copy, const uint8_t *from, uint8_t *to, size_t count)
{
    const struct pipe_format_info *info = &pipe_formats[copy->from.format];
    unsigned both = PIPE_ASPECT_DEPTH | PIPE_ASPECT_STENCIL;
    bool averages = !info->has_depth && !info->has_stencil && !info->integer &&
                    copy->from.samples > copy->to.samples;
    if (averages)
        for (size_t x = 0; x < count; x += SPAN)
            resolve_span(copy, from + x * info->block_bytes,
                         to + x * pipe_formats[copy->to.format].block_bytes, MIN(count - x, SPAN));
    else if (info->has_depth && info->has_stencil && (copy->aspects & both) != both)
        copy_channel(info, copy->aspects & both, from, to, count);
    else if (copy->from.format == copy->to.format)
        memmove(to, from, count * info->block_bytes);
    else
        pipe_format_convert(copy->from.format, from, copy->to.format, to, count);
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

void copy_run(const struct copy *copy, struct pipe_rect rect)
{
    rect = rect_intersect(rect, copy->rect);
    if (rect_is_empty(rect))
        return;
    for (unsigned sample = 0; sample < copy->to.samples; sample++) {
        const uint8_t *from = address(&copy->from, rect.x0, rect.y0, sample);
        uint8_t *to = address(&copy->to, rect.x0, rect.y0, sample);
        for (int32_t row = 0; row < rect.y1 - rect.y0; row++) {
            prefetch_row(copy, rect, rect.y0 + row + ROWS_AHEAD, sample);
            copy_row(copy, from + row * copy->from.row_stride, to + row * copy->to.row_stride,
                     rect.x1 - rect.x0);
        }
    }
}

struct banded_copy {
    struct work_queue queue;
    const struct copy *copy;
    int32_t rows;
};

static void copy_band(struct work_queue *queue, unsigned band, unsigned worker)
{
    const struct banded_copy *banded = CONTAINER_OF(queue, struct banded_copy, queue);
    struct pipe_rect rect = banded->copy->rect;
    rect.y0 += band * banded->rows;
    rect.y1 = rect.y0 + banded->rows;
    copy_run(banded->copy, rect);
}

void copy_run_parallel(const struct copy *copy)
{
    if (rect_is_empty(copy->rect))
        return;
    struct banded_copy banded = {
        {copy_band}, copy, DIV_ROUND_UP(PIXELS_PER_BAND, copy->rect.x1 - copy->rect.x0)};
    pool_finish(&banded.queue, DIV_ROUND_UP(copy->rect.y1 - copy->rect.y0, banded.rows));
}
