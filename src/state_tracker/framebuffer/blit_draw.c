/* Runs a blit by the cheapest of three routes: the driver's copy if pixels map one to one, a draw
 * that samples the source for other colour, and resampling in C for depth, stencil and samples. */
#include "framebuffer/blit_draw.h"

#include "framebuffer/objects.h"
#include "framebuffer/rect_drawer.h"
#include "ir_builder.h"

#include <math.h>
#include <stdlib.h>

enum { RESAMPLED_COLUMNS = 512, MAX_KEPT_SCRATCH_BYTES = 64 << 20 };

/* The fragment shader's constants, by axis. */
struct blit_constants {
    float start[2], origin[2], scale[2];
};

struct blitter {
    struct rect_drawer drawer;
    struct blit_constants constants;
};

static bool is_reusable(struct pipe_resource *image, const struct pipe_image_desc *desc)
{
    return image && pipe_resource_has_one_holder(image) &&
           memcmp(&image->desc, desc, sizeof *desc) == 0;
}

/* The last two are kept, because touching fresh pages costs more than the blit of a frame does. */
bool scratch_surface(struct st_context *ctx, enum pipe_format format, const struct pipe_rect *size,
                     unsigned samples, struct pipe_surface *surface)
{
    struct pipe_resource **kept = ctx->framebuffer.scratch;
    struct pipe_image_desc desc = {format,    rect_width(size), rect_height(size), 1,
                                   .axes = 2, .levels = 1,      .samples = samples};

    *surface = (struct pipe_surface){NULL, format};
    if (!is_reusable(kept[0], &desc))
        SWAP(kept[0], kept[1]);
    if (is_reusable(kept[0], &desc)) {
        pipe_resource_assign(&surface->image, kept[0]);
        return true;
    }
    surface->image = pipe_image_create(&desc);
    if (!surface->image)
        st_error_memory(ctx);
    else if (surface->image->size <= MAX_KEPT_SCRATCH_BYTES)
        pipe_resource_assign(&kept[0], surface->image);
    return surface->image;
}

static double source_coordinate(const struct blit_axis *axis, int32_t pixel)
{
    return axis->origin + (pixel + 0.5) * axis->scale;
}

static int32_t nearest_pixel(const struct blit_axis *axis, int32_t pixel, int32_t low, int32_t high)
{
    double nearest = floor(source_coordinate(axis, pixel));
    return (int32_t)CLAMP(nearest, low, high - 1);
}

/* The source pixels that the blit can read. */
static struct pipe_rect footprint(const struct blit *blit)
{
    const struct pipe_rect *bounds = &blit->source_bounds, *rect = &blit->rect;
    int32_t xa = nearest_pixel(&blit->x, rect->x0, bounds->x0, bounds->x1);
    int32_t xb = nearest_pixel(&blit->x, rect->x1 - 1, bounds->x0, bounds->x1);
    int32_t ya = nearest_pixel(&blit->y, rect->y0, bounds->y0, bounds->y1);
    int32_t yb = nearest_pixel(&blit->y, rect->y1 - 1, bounds->y0, bounds->y1);
    int32_t margin = blit->linear;

    struct pipe_rect read = {MIN(xa, xb) - margin, MIN(ya, yb) - margin, MAX(xa, xb) + 1 + margin,
                             MAX(ya, yb) + 1 + margin};
    rect_clip(&read, bounds);
    return read;
}

/* Makes the blit read from a copy of its source, which the caller releases. The copy has as many
 * samples as the destination. */
static bool stage_source(struct st_context *ctx, struct blit *blit)
{
    struct pipe_rect read = footprint(blit);
    unsigned samples = MIN(blit->source.image->desc.samples, blit->destination.image->desc.samples);
    struct pipe_surface staged;

    if (!scratch_surface(ctx, blit->source.format, &read, samples, &staged))
        return false;
    ctx->pipe->copy(ctx->pipe, &blit->source, &read, &staged, 0, 0, blit->aspects);
    blit->source = staged;
    blit->source_bounds = (struct pipe_rect){0, 0, rect_width(&read), rect_height(&read)};
    blit->x.origin -= read.x0;
    blit->y.origin -= read.y0;
    return true;
}

static void copy_directly(struct st_context *ctx, const struct blit *blit)
{
    struct pipe_rect read = footprint(blit);
    ctx->pipe->copy(ctx->pipe, &blit->source, &read, &blit->destination, blit->rect.x0,
                    blit->rect.y0, blit->aspects);
}

static ir_value load_constant(struct ir_builder *b, size_t offset, unsigned axis)
{
    return ir_load_buffer(b, 0, ir_int(b, offset + axis * sizeof(float)));
}

static struct ir_program *build_fragment_shader(void)
{
    struct ir_builder *b = ir_begin(IR_STAGE_FRAGMENT, "blit");
    ir_value sources[IR_TEXTURE_SOURCE_COUNT] = {0}, texel[4];
    if (!b)
        return NULL;

    for (unsigned axis = 0; axis < 2; axis++) {
        ir_value offset = ir_fsub(b, ir_load_system(b, IR_SYSTEM_FRAG_X + axis),
                                  load_constant(b, offsetof(struct blit_constants, start), axis));
        sources[IR_TEXTURE_COORD + axis] =
            ir_ffma(b, offset, load_constant(b, offsetof(struct blit_constants, scale), axis),
                    load_constant(b, offsetof(struct blit_constants, origin), axis));
    }
    sources[IR_TEXTURE_LOD] = ir_float(b, 0);
    ir_texture(b, (struct ir_texture_info){IR_TEXTURE_SAMPLE_LOD, IR_TARGET_RECT}, sources, texel);
    for (unsigned c = 0; c < 4; c++)
        ir_store_output(b, IR_SLOT_COLOR0, c, texel[c]);
    return ir_finish(b);
}

void blitter_destroy(struct st_context *ctx)
{
    struct blitter *blitter = ctx->framebuffer.blitter;
    if (!blitter)
        return;
    if (blitter->drawer.state.shaders[IR_STAGE_FRAGMENT])
        ctx->screen->delete_shader(blitter->drawer.state.shaders[IR_STAGE_FRAGMENT]);
    rect_drawer_destroy(ctx, &blitter->drawer);
    free(blitter);
    ctx->framebuffer.blitter = NULL;
}

static struct blitter *get_blitter(struct st_context *ctx)
{
    if (ctx->framebuffer.blitter)
        return ctx->framebuffer.blitter;

    struct blitter *blitter = ctx->framebuffer.blitter = calloc(1, sizeof *blitter);
    if (blitter && rect_drawer_init(ctx, &blitter->drawer)) {
        struct pipe_draw_state *state = &blitter->drawer.state;
        state->constants[IR_STAGE_FRAGMENT][0] = (struct pipe_constant_buffer){
            .user = &blitter->constants, .size = sizeof blitter->constants};
        state->shaders[IR_STAGE_FRAGMENT] = ctx->screen->create_shader(build_fragment_shader());
        if (state->shaders[IR_STAGE_FRAGMENT])
            return blitter;
    }
    blitter_destroy(ctx);
    st_error_memory(ctx);
    return NULL;
}

/* A level's size, without borders. */
static struct pipe_rect level_rect(const struct pipe_surface *surface)
{
    const struct pipe_image_desc *desc = &surface->image->desc;
    return (struct pipe_rect){0, 0, MAX(desc->width >> surface->level, 1),
                              MAX(desc->height >> surface->level, 1)};
}

static void draw_sampled(struct st_context *ctx, const struct blit *blit)
{
    struct blitter *blitter = get_blitter(ctx);
    if (!blitter)
        return;

    struct pipe_draw_state *state = &blitter->drawer.state;
    const struct pipe_rect *rect = &blit->rect;
    struct pipe_rect size = level_rect(&blit->destination);
    uint8_t filter = blit->linear ? PIPE_FILTER_LINEAR : PIPE_FILTER_NEAREST;

    blitter->constants = (struct blit_constants){
        {rect->x0 + 0.5f, rect->y0 + 0.5f},
        {source_coordinate(&blit->x, rect->x0), source_coordinate(&blit->y, rect->y0)},
        {blit->x.scale, blit->y.scale},
    };
    state->textures[IR_STAGE_FRAGMENT][0] = (struct pipe_texture){
        blit->source.image,
        blit->source.format,
        {PIPE_SWIZZLE_X, PIPE_SWIZZLE_Y, PIPE_SWIZZLE_Z, PIPE_SWIZZLE_W},
        .first_level = blit->source.level,
        .last_level = blit->source.level,
        .sampler = {{PIPE_WRAP_CLAMP_TO_EDGE, PIPE_WRAP_CLAMP_TO_EDGE}, filter, filter},
    };
    state->blend.targets[0].write_mask = 0xf & ~blit->protected_channels;
    state->framebuffer = (struct pipe_framebuffer){
        size.x1, size.y1, 1, blit->destination.image->desc.samples, {blit->destination}};
    state->dirty = PIPE_DIRTY_ALL;
    rect_drawer_draw(ctx, &blitter->drawer, rect, 0);
}

static ALWAYS_INLINE void gather_sized(const uint8_t *source, const int32_t *columns, uint8_t *row,
                                       int32_t width, size_t bytes)
{
    for (int32_t x = 0; x < width; x++)
        memcpy(row + x * bytes, source + columns[x] * bytes, bytes);
}

static void gather_pixels(const uint8_t *source, const int32_t *columns, uint8_t *row,
                          int32_t width, size_t bytes)
{
    if (bytes == 4)
        gather_sized(source, columns, row, width, 4);
    else
        gather_sized(source, columns, row, width, bytes);
}

/* Fills a scratch image of the destination's size. */
static void resample_rows(const struct blit *blit, const struct pipe_resource *to)
{
    const struct pipe_resource *from = blit->source.image;
    size_t bytes = pipe_formats[blit->source.format].block_bytes;
    int32_t width = rect_width(&blit->rect), columns[RESAMPLED_COLUMNS];
    uint8_t row[RESAMPLED_COLUMNS * sizeof(union pipe_color)];

    for (int32_t x = 0; x < width; x += RESAMPLED_COLUMNS) {
        int32_t count = MIN(RESAMPLED_COLUMNS, width - x);
        for (int32_t i = 0; i < count; i++)
            columns[i] = nearest_pixel(&blit->x, blit->rect.x0 + x + i, 0, from->desc.width);

        for (int32_t y = 0; y < rect_height(&blit->rect); y++) {
            int32_t source_y = nearest_pixel(&blit->y, blit->rect.y0 + y, 0, from->desc.height);
            const uint8_t *source = pipe_texel_address(from, 0, 0, source_y, 0);
            uint8_t *destination = pipe_texel_address(to, 0, x, y, 0);
            for (size_t sample = 0; sample < to->desc.samples; sample++) {
                gather_pixels(source + sample * from->levels[0].sample_stride, columns, row, count,
                              bytes);
                pipe_format_convert(blit->source.format, row, to->desc.format,
                                    destination + sample * to->levels[0].sample_stride, count);
            }
        }
    }
}

/* The source has been staged. */
static void resample(struct st_context *ctx, const struct blit *blit)
{
    struct pipe_surface result;
    if (!scratch_surface(ctx, blit->destination.format, &blit->rect,
                         blit->source.image->desc.samples, &result))
        return;

    struct pipe_rect all = level_rect(&result);
    ctx->pipe->sync_resource(ctx->pipe, blit->source.image, PIPE_READ, "resampled blit");
    resample_rows(blit, result.image);
    ctx->pipe->copy(ctx->pipe, &result, &all, &blit->destination, blit->rect.x0, blit->rect.y0,
                    blit->aspects);
    pipe_resource_assign(&result.image, NULL);
}

static bool can_sample(const struct pipe_surface *surface)
{
    const struct pipe_image_desc *desc = &surface->image->desc;
    return !surface->image->external.row0 && desc->samples == 1 && desc->axes == 2 &&
           !desc->border && !surface->first_layer;
}

void blit_run(struct st_context *ctx, const struct blit *request)
{
    struct blit blit = *request;
    bool color = blit.aspects == PIPE_ASPECT_COLOR;
    bool keeps_samples =
        blit.source.image->desc.samples > 1 && blit.destination.image->desc.samples > 1;
    bool direct = blit.x.scale == 1 && blit.y.scale == 1 && !blit.protected_channels &&
                  (color || blit.source.format == blit.destination.format);
    bool sampled = !direct && color && !keeps_samples;

    blit.linear &= fabs(blit.x.scale) != 1 || fabs(blit.y.scale) != 1;
    bool staged = direct ? same_texels(&blit.source, &blit.destination)
                         : !sampled || !can_sample(&blit.source) ||
                               blit.source.image == blit.destination.image;
    if (staged && !stage_source(ctx, &blit))
        return;

    if (direct)
        copy_directly(ctx, &blit);
    else if (sampled)
        draw_sampled(ctx, &blit);
    else
        resample(ctx, &blit);
    if (staged)
        pipe_resource_assign(&blit.source.image, NULL);
}
