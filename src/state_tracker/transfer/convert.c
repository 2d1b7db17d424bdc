/* Converts images: whole rectangles at a time if the format table can do it alone, and otherwise in
 * short runs that pass through floats or 32-bit indices. */
#include "transfer/convert.h"

#include "core/context.h"
#include "transfer/transfer.h"
#include "u_bands.h"
#include "u_simd.h"

enum { RUN = 256, MAX_PIXEL_BYTES = 16, PIXEL_COST = 64 /* in the units of BAND_COST */ };

/* A run of pixels within a row. `bytes` has the machine's byte order. Bitmaps use `row` and `x`. */
struct run_end {
    const struct client_image *image;
    uint8_t *bytes, *row;
    int32_t x;
};

struct run {
    const struct st_pixel_state *state;
    unsigned flags;
    struct run_end source, destination;
    size_t count;
};

struct pixel_layout pixel_layout_of(enum pipe_format format)
{
    const struct pipe_format_info *info = &pipe_formats[format];
    enum pixel_kind kind = info->integer ? PIXEL_INTEGER : PIXEL_COLOR;

    if (info->has_depth)
        kind = info->has_stencil ? PIXEL_DEPTH_STENCIL : PIXEL_DEPTH;
    else if (info->has_stencil)
        kind = PIXEL_STENCIL;
    return (struct pixel_layout){
        .kind = kind, .pixel_bytes = info->block_bytes, .element_bytes = 1, .pipe = info->linear};
}

static bool has_depth(const struct pixel_layout *layout)
{
    return layout->kind == PIXEL_DEPTH || layout->kind == PIXEL_DEPTH_STENCIL;
}

static bool has_stencil(const struct pixel_layout *layout)
{
    return layout->kind == PIXEL_STENCIL || layout->kind == PIXEL_DEPTH_STENCIL;
}

/* True of intensity too. */
static bool has_luminance(enum pipe_format format)
{
    const uint8_t *swizzle = pipe_formats[format].swizzle;
    return swizzle[0] <= PIPE_SWIZZLE_W && swizzle[0] == swizzle[1];
}

static bool has_intensity(enum pipe_format format)
{
    return has_luminance(format) &&
           pipe_formats[format].swizzle[3] == pipe_formats[format].swizzle[0];
}

static void read_indices(const struct run_end *end, uint32_t *indices, size_t count)
{
    const struct pipe_format_info *info = &pipe_formats[end->image->layout.pipe];

    if (!end->image->layout.pixel_bytes) {
        for (size_t i = 0; i < count; i++)
            indices[i] = client_image_read_bits(end->image, end->row, end->x + i) & 1;
    } else if (info->has_stencil) {
        uint8_t stencils[RUN];
        pipe_format_unpack_stencil(end->image->layout.pipe, end->bytes, stencils, count);
        for (size_t i = 0; i < count; i++)
            indices[i] = stencils[i];
    } else {
        union pipe_color reds[RUN];
        pipe_format_unpack(end->image->layout.pipe, end->bytes, reds, count);
        for (size_t i = 0; i < count; i++)
            indices[i] = info->integer ? reds[i].u[0] : index_from_float(reds[i].f[0]);
    }
}

/* An index is masked to the bits that the type has for positive numbers (OpenGL 2.1, table 4.6). */
static void write_indices(const struct run_end *end, const uint32_t *indices, size_t count)
{
    const struct pipe_format_info *info = &pipe_formats[end->image->layout.pipe];

    if (!end->image->layout.pixel_bytes) {
        for (size_t i = 0; i < count; i++)
            client_image_write_bit(end->image, end->row, end->x + i, indices[i] & 1);
    } else if (info->has_stencil) {
        uint8_t stencils[RUN];
        for (size_t i = 0; i < count; i++)
            stencils[i] = indices[i];
        pipe_format_pack_stencil(end->image->layout.pipe, stencils, end->bytes, count);
    } else {
        union pipe_color reds[RUN];
        uint32_t mask = BIT64(info->array_bits - (info->type == PIPE_CHANNEL_SINT)) - 1;
        for (size_t i = 0; i < count; i++) {
            reds[i] = (union pipe_color){
                .u = {info->integer ? indices[i] & mask : float_bits((int32_t)indices[i])}};
        }
        pipe_format_pack(end->image->layout.pipe, reds, end->bytes, count);
    }
}

static void convert_indices(const struct run *run, bool stencil)
{
    uint32_t indices[RUN];

    read_indices(&run->source, indices, run->count);
    if (run->flags & CONVERT_TRANSFER)
        (stencil ? transfer_stencils : transfer_indices)(run->state, indices, run->count);
    write_indices(&run->destination, indices, run->count);
}

static bool is_float(enum pipe_format format)
{
    return pipe_formats[format].type == PIPE_CHANNEL_FLOAT;
}

/* To 0..1, with NaN as 0. `values` has room for whole vectors, and all of it is initialised. */
static void clamp_floats(void *values, size_t count)
{
    const float4 one = {1, 1, 1, 1};
    for (char *at = values; at < (char *)values + count * sizeof(float); at += sizeof one) {
        float4 value;
        memcpy(&value, at, sizeof value);
        int4 below = value < one;
        int4 bits = (((int4)value & below) | ((int4)one & ~below)) & (value > 0);
        memcpy(at, &bits, sizeof bits);
    }
}

static void convert_depths(const struct run *run)
{
    enum pipe_format from = run->source.image->layout.pipe,
                     to = run->destination.image->layout.pipe;
    bool transfers = (run->flags & CONVERT_TRANSFER) && transfer_changes_depths(run->state);
    bool clamps = (run->flags & CONVERT_CLAMP) || !is_float(to);
    float depths[RUN + 3];

    if (pipe_formats[from].has_depth && pipe_formats[to].has_depth && !transfers && !is_float(to)) {
        pipe_format_convert_depth(from, run->source.bytes, to, run->destination.bytes, run->count);
        return;
    }
    if (pipe_formats[from].has_depth)
        pipe_format_unpack_depth(from, run->source.bytes, depths, run->count);
    else
        pipe_format_convert(from, run->source.bytes, PIPE_FORMAT_R32_FLOAT, depths, run->count);
    if (transfers)
        transfer_depths(run->state, depths, run->count);
    memset(depths + run->count, 0, 3 * sizeof *depths);
    if (clamps)
        clamp_floats(depths, run->count);
    if (pipe_formats[to].has_depth)
        pipe_format_pack_depth(to, depths, run->destination.bytes, run->count);
    else
        pipe_format_convert(PIPE_FORMAT_R32_FLOAT, depths, to, run->destination.bytes, run->count);
}

static void keep_only_red(enum pipe_format format, union pipe_color *colors, size_t count)
{
    uint32_t one = pipe_formats[format].integer ? 1 : float_bits(1);
    bool intensity = has_intensity(format);
    int4 kept = {-1, 0, 0, intensity ? 0 : -1}, set = {0, 0, 0, intensity ? one : 0};

    for (size_t i = 0; i < count; i++) {
        int4 color;
        memcpy(&color, &colors[i], sizeof color);
        color = (color & kept) | set;
        memcpy(&colors[i], &color, sizeof color);
    }
}

static void sum_luminance(enum pipe_format source, union pipe_color *colors, size_t count)
{
    unsigned type = pipe_formats[source].type;

    for (union pipe_color *color = colors; color < colors + count; color++) {
        if (type == PIPE_CHANNEL_UINT) {
            uint64_t sum = (uint64_t)color->u[0] + color->u[1] + color->u[2];
            color->u[0] = MIN(sum, UINT32_MAX);
        } else if (type == PIPE_CHANNEL_SINT) {
            int64_t sum = (int64_t)color->i[0] + color->i[1] + color->i[2];
            color->i[0] = CLAMP(sum, INT32_MIN, INT32_MAX);
        } else {
            color->f[0] += color->f[1] + color->f[2];
        }
    }
}

static void read_colors(const struct run *run, union pipe_color *colors)
{
    const struct pixel_layout *layout = &run->source.image->layout;

    if (layout->kind == PIXEL_INDEX) {
        uint32_t indices[RUN];
        read_indices(&run->source, indices, run->count);
        transfer_indices_to_colors(run->state, indices, colors, run->count);
        return;
    }
    pipe_format_unpack(layout->pipe, run->source.bytes, colors, run->count);
    if ((run->flags & CONVERT_LUMINANCE_AS_RED) && has_luminance(layout->pipe))
        keep_only_red(layout->pipe, colors, run->count);
    if (layout->kind == PIXEL_COLOR && (run->flags & CONVERT_TRANSFER) &&
        transfer_changes_colors(run->state))
        transfer_colors(run->state, colors, run->count);
}

static void convert_colors(const struct run *run)
{
    const struct pixel_layout *from = &run->source.image->layout;
    enum pipe_format to = run->destination.image->layout.pipe;
    enum pipe_format held = PIPE_FORMAT_R32G32B32A32_FLOAT;
    union pipe_color colors[RUN];

    if (from->kind == PIXEL_INTEGER)
        held = pipe_format_vector(pipe_formats[from->pipe].type, 32, 4);
    bool clamps = (run->flags & CONVERT_CLAMP) && from->kind != PIXEL_INTEGER;

    read_colors(run, colors);
    if ((run->flags & CONVERT_SUM_LUMINANCE) && has_luminance(to))
        sum_luminance(held, colors, run->count);
    if (clamps)
        clamp_floats(colors, 4 * run->count);
    pipe_format_convert(held, colors, to, run->destination.bytes, run->count);
}

static void convert_run(const struct run *run)
{
    const struct pixel_layout *from = &run->source.image->layout;
    const struct pixel_layout *to = &run->destination.image->layout;

    if (to->kind == PIXEL_COLOR || to->kind == PIXEL_INTEGER)
        convert_colors(run);
    if (to->kind == PIXEL_INDEX)
        convert_indices(run, false);
    if (has_depth(from) && has_depth(to))
        convert_depths(run);
    if (has_stencil(from) && has_stencil(to))
        convert_indices(run, true);
}

static void convert_row(struct run *run)
{
    const struct client_image *source = run->source.image, *destination = run->destination.image;
    uint8_t swapped[RUN * MAX_PIXEL_BYTES];

    for (int32_t x = 0; x < source->width; x += (int32_t)run->count) {
        run->count = MIN(RUN, source->width - x);
        run->source.x = run->destination.x = x;
        run->source.bytes = run->source.row + (size_t)x * source->layout.pixel_bytes;
        run->destination.bytes = run->destination.row + (size_t)x * destination->layout.pixel_bytes;

        if (source->swap_bytes) {
            swap_element_bytes(run->source.bytes, swapped, run->count * source->layout.pixel_bytes,
                               source->layout.element_bytes);
            run->source.bytes = swapped;
        }
        convert_run(run);
        if (destination->swap_bytes)
            swap_element_bytes(run->destination.bytes, run->destination.bytes,
                               run->count * destination->layout.pixel_bytes,
                               destination->layout.element_bytes);
    }
}

/* Whether luminance that is read as red gives what luminance itself would. */
static bool only_red_matters(enum pipe_format from, enum pipe_format to, unsigned flags)
{
    /* Only the way through floats gives snorm's -1 a single code. */
    if (pipe_formats[from].type == PIPE_CHANNEL_SNORM ||
        (has_intensity(from) && pipe_format_component_bits(to, 3)))
        return false;
    if (has_luminance(to)) /* adding zeros changes a float's -0 */
        return !(flags & CONVERT_SUM_LUMINANCE) || !is_float(from);
    return !pipe_format_component_bits(to, 1) && !pipe_format_component_bits(to, 2);
}

static bool colors_are_plain(const struct st_pixel_state *state, const struct pixel_layout *source,
                             enum pipe_format to, unsigned flags)
{
    enum pipe_format from = source->pipe;
    bool in_range = source->kind == PIXEL_INTEGER ||
                    pipe_formats[from].type == PIPE_CHANNEL_UNORM ||
                    pipe_formats[to].type == PIPE_CHANNEL_UNORM;

    if (((flags & CONVERT_TRANSFER) && transfer_changes_colors(state)) ||
        ((flags & CONVERT_CLAMP) && !in_range))
        return false;
    if ((flags & CONVERT_LUMINANCE_AS_RED) && has_luminance(from))
        return only_red_matters(from, to, flags);
    return !((flags & CONVERT_SUM_LUMINANCE) && has_luminance(to));
}

static bool aspects_are_plain(const struct st_pixel_state *state, const struct pixel_layout *source,
                              enum pipe_format to, unsigned flags)
{
    const struct pipe_format_info *in = &pipe_formats[source->pipe], *out = &pipe_formats[to];
    bool transfers = flags & CONVERT_TRANSFER;
    bool clamps = (flags & CONVERT_CLAMP) && is_float(source->pipe) && is_float(to);
    bool depth = in->has_depth && out->has_depth && !clamps &&
                 !(transfers && transfer_changes_depths(state));
    bool stencil =
        in->has_stencil && out->has_stencil && !(transfers && transfer_changes_stencils(state));

    return (depth || !has_depth(source)) && (stencil || !has_stencil(source));
}

bool pixel_conversion_is_plain(const struct st_context *ctx, const struct pixel_layout *source,
                               const struct client_image *destination, unsigned flags)
{
    const struct st_pixel_state *state = &ctx->pixel;
    enum pipe_format to = destination->layout.pipe;

    if (destination->swap_bytes || source->kind != destination->layout.kind)
        return false;
    if (source->kind == PIXEL_COLOR || source->kind == PIXEL_INTEGER)
        return colors_are_plain(state, source, to, flags);
    return source->kind != PIXEL_INDEX && aspects_are_plain(state, source, to, flags);
}

/* `data` is the run of row 0. */
static void convert_band(void *data, size_t first, size_t past)
{
    const struct run *start = data;
    struct run run = *start;
    for (ptrdiff_t y = first; y < (ptrdiff_t)past; y++) {
        run.source.row = start->source.row + y * run.source.image->row_stride;
        run.destination.row = start->destination.row + y * run.destination.image->row_stride;
        convert_row(&run);
    }
}

/* Such rows are written in order. Those of a bitmap may share bytes. */
static bool rows_may_overlap(const struct client_image *image)
{
    return !image->layout.pixel_bytes || MAX(image->row_stride, -image->row_stride) <
                                             (ptrdiff_t)image->width * image->layout.pixel_bytes;
}

void pixel_convert(const struct st_context *ctx, const struct client_image *source,
                   const struct client_image *destination, unsigned flags)
{
    bool plain =
        !source->swap_bytes && pixel_conversion_is_plain(ctx, &source->layout, destination, flags);
    struct run run = {&ctx->pixel, flags, {source}, {destination}};

    if (!source->row0 || !destination->row0)
        return;
    for (int32_t z = 0; z < source->depth; z++) {
        run.source.row = source->row0 + z * source->image_stride;
        run.destination.row = destination->row0 + z * destination->image_stride;
        if (plain)
            pipe_format_convert_rect(source->layout.pipe, run.source.row, source->row_stride,
                                     destination->layout.pipe, run.destination.row,
                                     destination->row_stride, source->width, source->height);
        else
            run_in_bands(convert_band, &run, source->height,
                         rows_may_overlap(destination) ? 0 : (size_t)source->width * PIXEL_COST);
    }
}

struct client_image pixel_view_stored(const struct stored_image *stored,
                                      const struct client_image *size)
{
    return (struct client_image){
        pixel_layout_of(stored->format),
        size->width,
        size->height,
        size->depth,
        stored->row0,
        stored->row_stride,
        stored->layer_stride,
    };
}

void pixel_unpack(struct st_context *ctx, const struct client_image *source,
                  const struct stored_image *destination)
{
    struct client_image view = pixel_view_stored(destination, source);
    /* Depth is clamped even in a float texture (OpenGL 3.3, 3.8.3). */
    pixel_convert(ctx, source, &view,
                  CONVERT_TRANSFER | (has_depth(&view.layout) ? CONVERT_CLAMP : 0));
}

void pixel_pack(struct st_context *ctx, const struct stored_image *source,
                const struct client_image *destination)
{
    struct client_image view = pixel_view_stored(source, destination);
    pixel_convert(ctx, &view, destination, CONVERT_LUMINANCE_AS_RED);
}
