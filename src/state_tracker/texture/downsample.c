/* The mipmap filter: linear interpolation at each new texel's centre, which is a box filter where
 * a size is even. sRGB is filtered as linear light; integers and stencil take the nearest texel. */
#include "texture/mipmap.h"

#include "u_bands.h"
#include "u_simd.h"

#include <stdlib.h>

/* For each new texel, in the units of BAND_COST. */
enum { BOX_COST = 16, FILTER_COST = 128 };

/* The two source texels around a destination texel, along one axis. */
struct taps {
    int32_t first, second;
    float weight; /* of the second */
};

struct job {
    enum pipe_format format;
    unsigned axes;
    int32_t border;
    const struct mip_image *source, *destination;
    atomic_bool out_of_memory;
};

static struct taps find_taps(const struct job *job, unsigned axis, int32_t position)
{
    int32_t border = job->border, from = job->source->size[axis] - 2 * border;
    int32_t to = job->destination->size[axis] - 2 * border, inner = position - border;
    if (axis >= job->axes || from == to || inner < 0)
        return (struct taps){position, position, 0};
    if (inner == to)
        return (struct taps){from + border, from + border, 0};
    /* The centre is at (inner + 1/2) * from / to - 1/2. */
    int32_t numerator = (2 * inner + 1) * from - to, first = numerator / (2 * to);
    return (struct taps){border + first, border + MIN(first + 1, from - 1),
                         (float)(numerator % (2 * to)) / (float)(2 * to)};
}

static uint8_t *row_at(const struct mip_image *image, int32_t y, int32_t z)
{
    return image->texels.row0 + y * image->texels.row_stride + z * image->texels.layer_stride;
}

static bool can_box_unorm8(const struct job *job)
{
    const struct pipe_format_info *info = &pipe_formats[job->format];
    const int32_t *from = job->source->size, *to = job->destination->size;
    return info->type == PIPE_CHANNEL_UNORM && info->array_bits == 8 && !info->srgb &&
           !job->border && from[0] == 2 * to[0] && (from[1] == 2 * to[1] || from[1] == to[1]) &&
           from[2] == to[2];
}

static void nearest_row(const struct job *job, const struct taps *columns, const uint8_t *source,
                        uint8_t *destination)
{
    size_t bytes = pipe_formats[job->format].block_bytes;
    for (int32_t x = 0; x < job->destination->size[0]; x++)
        memcpy(destination + x * bytes, source + columns[x].first * bytes, bytes);
}

static void blend(union pipe_color *out, const union pipe_color *first,
                  const union pipe_color *second, float weight)
{
    float4 a, b;
    memcpy(&a, first, sizeof a);
    memcpy(&b, second, sizeof b);
    a = a * (1 - weight) + b * weight;
    memcpy(out, &a, sizeof a);
}

/* Depth is filtered as the colour format with the same bits. */
static enum pipe_format as_color(enum pipe_format format)
{
    return format == PIPE_FORMAT_Z16_UNORM   ? PIPE_FORMAT_R16_UNORM
           : format == PIPE_FORMAT_Z32_FLOAT ? PIPE_FORMAT_R32_FLOAT
                                             : format;
}

static void load_row(enum pipe_format format, const uint8_t *row, union pipe_color *colors,
                     size_t count)
{
    if (format != PIPE_FORMAT_Z24X8_UNORM) {
        pipe_format_unpack(as_color(format), row, colors, count);
        return;
    }
    float *depths = (float *)colors; /* spread out from the far end */
    pipe_format_unpack_depth(format, row, depths, count);
    for (size_t x = count; x-- > 0;)
        colors[x] = (union pipe_color){{depths[x]}};
}

static void store_row(enum pipe_format format, union pipe_color *colors, uint8_t *row, size_t count)
{
    if (format != PIPE_FORMAT_Z24X8_UNORM) {
        pipe_format_pack(as_color(format), colors, row, count);
        return;
    }
    float *depths = (float *)colors;
    for (size_t x = 0; x < count; x++)
        depths[x] = colors[x].f[0];
    pipe_format_pack_depth(format, depths, row, count);
}

/* Interpolates two source rows into `rows`, which has room for both. */
static void load_between_rows(const struct job *job, struct taps y, int32_t z,
                              union pipe_color *rows)
{
    size_t width = job->source->size[0];
    load_row(job->format, row_at(job->source, y.first, z), rows, width);
    if (y.weight == 0)
        return;
    load_row(job->format, row_at(job->source, y.second, z), rows + width, width);
    for (size_t x = 0; x < width; x++)
        blend(&rows[x], &rows[x], &rows[width + x], y.weight);
}

/* `rows` has room for three source rows. */
static void filter_row(const struct job *job, const struct taps *columns, struct taps y,
                       struct taps z, union pipe_color *rows, uint8_t *destination)
{
    size_t width = job->source->size[0];
    union pipe_color *spare = rows + width;
    load_between_rows(job, y, z.first, rows);
    if (z.weight != 0) {
        load_between_rows(job, y, z.second, spare);
        for (size_t x = 0; x < width; x++)
            blend(&rows[x], &rows[x], &spare[x], z.weight);
    }
    for (int32_t x = 0; x < job->destination->size[0]; x++) {
        spare[x] = rows[columns[x].first];
        if (columns[x].weight != 0)
            blend(&spare[x], &spare[x], &rows[columns[x].second], columns[x].weight);
    }
    store_row(job->format, spare, destination, job->destination->size[0]);
}

/* Rows are numbered through all the layers. */
static void make_rows(void *data, size_t first, size_t past)
{
    struct job *job = data;
    const int32_t *size = job->destination->size;
    size_t source_width = job->source->size[0];
    bool box = can_box_unorm8(job);
    bool nearest = pipe_formats[job->format].integer || pipe_formats[job->format].has_stencil;
    union pipe_color *rows = NULL;
    struct taps *columns = NULL;
    if (!box) {
        rows = malloc(source_width * (3 * sizeof *rows + sizeof *columns));
        if (!rows) {
            job->out_of_memory = true;
            return;
        }
        columns = (struct taps *)(rows + 3 * source_width);
        for (int32_t x = 0; x < size[0]; x++)
            columns[x] = find_taps(job, 0, x);
    }
    for (size_t number = first; number < past; number++) {
        int32_t y = number % size[1], z = number / size[1];
        struct taps y_taps = find_taps(job, 1, y), z_taps = find_taps(job, 2, z);
        const uint8_t *upper = row_at(job->source, y_taps.first, z_taps.first);
        uint8_t *row = row_at(job->destination, y, z);
        if (box)
            pipe_format_box_unorm8(job->format, upper, row_at(job->source, y_taps.second, z), row,
                                   size[0]);
        else if (nearest)
            nearest_row(job, columns, upper, row);
        else
            filter_row(job, columns, y_taps, z_taps, rows, row);
    }
    free(rows);
}

bool mip_downsample(enum pipe_format format, unsigned axes, int32_t border,
                    const struct mip_image *source, const struct mip_image *destination)
{
    struct job job = {format, axes, border, source, destination};
    const int32_t *size = destination->size;
    /* A band is worth several rows, so that finding the columns' taps again costs little. */
    size_t row_cost = (size_t)size[0] * (can_box_unorm8(&job) ? BOX_COST : FILTER_COST);
    run_in_bands(make_rows, &job, (size_t)size[1] * size[2], MIN(row_cost, BAND_COST / 16));
    return !job.out_of_memory;
}
