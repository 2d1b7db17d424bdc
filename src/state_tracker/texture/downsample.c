/* The mipmap filter: linear interpolation at each new texel's centre, which is a box filter where
 * a size is even. sRGB is filtered as linear light; integers and stencil take the nearest texel. */
#include "texture/mipmap.h"

#include <stdlib.h>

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

static void nearest_row(const struct job *job, const uint8_t *source, uint8_t *destination)
{
    size_t bytes = pipe_formats[job->format].block_bytes;
    for (int32_t x = 0; x < job->destination->size[0]; x++)
        memcpy(destination + x * bytes, source + find_taps(job, 0, x).first * bytes, bytes);
}

static void blend(union pipe_color *out, const union pipe_color *first,
                  const union pipe_color *second, float weight)
{
    for (unsigned c = 0; c < 4; c++)
        out->f[c] = first->f[c] * (1 - weight) + second->f[c] * weight;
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
    for (size_t x = 0; x < count; x++) {
        colors[x] = (union pipe_color){0};
        pipe_format_unpack_depth(format, row + 4 * x, colors[x].f, 1);
    }
}

static void store_row(enum pipe_format format, const union pipe_color *colors, uint8_t *row,
                      size_t count)
{
    if (format != PIPE_FORMAT_Z24X8_UNORM) {
        pipe_format_pack(as_color(format), colors, row, count);
        return;
    }
    for (size_t x = 0; x < count; x++)
        pipe_format_pack_depth(format, colors[x].f, row + 4 * x, 1);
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

bool mip_downsample(enum pipe_format format, unsigned axes, int32_t border,
                    const struct mip_image *source, const struct mip_image *destination)
{
    struct job job = {format, axes, border, source, destination};
    bool box = can_box_unorm8(&job);
    bool nearest = pipe_formats[format].integer || pipe_formats[format].has_stencil;
    union pipe_color *rows = NULL;
    struct taps *columns = NULL;
    if (!box && !nearest) {
        rows = malloc(source->size[0] * (3 * sizeof *rows + sizeof *columns));
        if (!rows)
            return false;
        columns = (struct taps *)(rows + 3 * (size_t)source->size[0]);
        for (int32_t x = 0; x < destination->size[0]; x++)
            columns[x] = find_taps(&job, 0, x);
    }
    for (int32_t z = 0; z < destination->size[2]; z++) {
        for (int32_t y = 0; y < destination->size[1]; y++) {
            struct taps y_taps = find_taps(&job, 1, y), z_taps = find_taps(&job, 2, z);
            const uint8_t *first = row_at(source, y_taps.first, z_taps.first);
            uint8_t *row = row_at(destination, y, z);
            if (box)
                pipe_format_box_unorm8(format, first, row_at(source, y_taps.second, z), row,
                                       destination->size[0]);
            else if (nearest)
                nearest_row(&job, first, row);
            else
                filter_row(&job, columns, y_taps, z_taps, rows, row);
        }
    }
    free(rows);
    return true;
}
