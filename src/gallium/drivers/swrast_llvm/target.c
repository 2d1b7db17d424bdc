#include "target.h"

#include "resource.h"

#include <math.h>

static struct plane_memory describe_word(const struct pipe_surface *surface, unsigned word)
{
    const struct pipe_level *level = &surface->image->levels[surface->level];
    unsigned bytes = pipe_formats[surface->format].block_bytes;
    return (struct plane_memory){
        .image = surface->image,
        .origin = surface_address(surface, 0, 0) + 4 * word,
        .row_stride = level->row_stride,
        .sample_stride = level->sample_stride,
        .layer_stride = level->layer_stride,
        .pixel_bytes = bytes,
        .word_bytes = MIN(bytes, 4),
        .note = surface->level || surface->first_layer ? -1 : (int8_t)word,
        .mask = UINT32_MAX,
    };
}

static struct plane_memory describe_depth_or_stencil(const struct pipe_surface *surface,
                                                     bool stencil)
{
    const struct pipe_format_info *info = &pipe_formats[surface->format];
    const struct pipe_channel *channel = &info->channels[info->swizzle[stencil]];
    struct plane_memory plane = describe_word(surface, channel->shift / 32);
    plane.note = plane.note < 0 ? -1 : stencil;
    plane.shift = channel->shift % 32;
    /* A float's sign goes too, so that an uploaded -0 orders like 0. */
    plane.mask = BIT(MIN(channel->bits, 31)) - 1;
    plane.shares_word = info->has_depth && info->has_stencil && info->block_bytes == 4;
    return plane;
}

static struct bin_grid describe_grid(const struct pipe_framebuffer *framebuffer)
{
    struct bin_grid grid = {
        .tiles = {DIV_ROUND_UP(framebuffer->width, TILE_SIZE),
                  DIV_ROUND_UP(framebuffer->height, TILE_SIZE)},
        .layers = MAX(framebuffer->layers, 1),
    };
    for (unsigned axis = 0; axis < 2; axis++)
        grid.cells[axis] = DIV_ROUND_UP(grid.tiles[axis], CELL_TILES);
    grid.first_cell = grid.tiles[0] * grid.tiles[1] * grid.layers;
    grid.count = grid.first_cell + grid.cells[0] * grid.cells[1] * grid.layers;
    return grid;
}

void target_describe(struct render_target *target, const struct pipe_framebuffer *framebuffer)
{
    *target = (struct render_target){
        .width = framebuffer->width,
        .height = framebuffer->height,
        .samples = MAX(framebuffer->samples, 1),
        .plane_count = FIRST_COLOR_PLANE,
        .grid = describe_grid(framebuffer),
    };
    if (framebuffer->depth.image)
        target->planes[DEPTH_PLANE] = describe_depth_or_stencil(&framebuffer->depth, false);
    if (framebuffer->stencil.image)
        target->planes[STENCIL_PLANE] = describe_depth_or_stencil(&framebuffer->stencil, true);
    for (unsigned buffer = 0; buffer < PIPE_MAX_COLOR_BUFFERS; buffer++) {
        const struct pipe_surface *surface = &framebuffer->color[buffer];
        for (unsigned word = 0; surface->image && word < format_words(surface->format); word++) {
            target->color_planes[buffer] |= BIT64(target->plane_count);
            target->planes[target->plane_count++] = describe_word(surface, word);
        }
    }
}

static void clear_plane(struct tile_clear *out, unsigned plane, uint32_t value, uint32_t mask)
{
    out->planes |= mask ? BIT64(plane) : 0;
    out->values[plane] = value;
    out->masks[plane] = mask;
}

static void clear_color(struct tile_clear *out, enum pipe_format format, uint64_t planes,
                        const struct pipe_clear *clear, unsigned components)
{
    uint32_t words[4] = {0}, masks[4], word = 0;
    pipe_format_pack(format, &clear->color, words, 1);
    format_write_masks(format, components, masks);
    if (pipe_formats[format].integer)
        masks[0] &= ~clear->protected_bits;
    FOR_EACH_BIT (plane, planes) {
        clear_plane(out, plane, words[word], masks[word]);
        word++;
    }
}

void target_translate_clear(const struct render_target *target,
                            const struct pipe_framebuffer *framebuffer,
                            const struct pipe_clear *clear, struct tile_clear *out)
{
    out->planes = 0;
    out->rect =
        rect_intersect(clear->rect, (struct pipe_rect){0, 0, target->width, target->height});
    if (rect_is_empty(out->rect))
        return;
    if (clear->clear_depth && framebuffer->depth.image) {
        float scale = depth_scale(framebuffer->depth.format),
              depth = CLAMP(clear->depth, 0.0f, 1.0f);
        clear_plane(out, DEPTH_PLANE,
                    scale != 0 ? (uint32_t)rintf(depth * scale) : float_bits(depth), UINT32_MAX);
    }
    if (clear->stencil_mask && framebuffer->stencil.image)
        clear_plane(out, STENCIL_PLANE, clear->stencil, clear->stencil_mask | ~UINT32_C(0xff));
    for (unsigned buffer = 0; buffer < PIPE_MAX_COLOR_BUFFERS; buffer++)
        if (clear->color_masks[buffer] && framebuffer->color[buffer].image)
            clear_color(out, framebuffer->color[buffer].format, target->color_planes[buffer], clear,
                        clear->color_masks[buffer]);
}
