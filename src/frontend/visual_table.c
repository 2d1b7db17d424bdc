#include "visual_table.h"

static const struct {
    uint8_t depth, stencil;
} depth_choices[] = {{24, 8}, {24, 0}, {0, 0}, {16, 0}, {32, 0}};

static const struct {
    uint8_t accum, samples;
} extra_choices[] = {{0, 0}, {16, 0}, {0, 4}, {0, 2}, {0, 8}};

_Static_assert(ARRAY_SIZE(depth_choices) * ARRAY_SIZE(extra_choices) * 4 <= MAX_VISUALS_PER_FORMAT,
               "the list must hold every combination");

static bool is_offered(const struct st_visual *visual, unsigned choices)
{
    if (visual->index_bits && (visual->accum_bits || visual->samples))
        return false;
    if (visual->srgb_capable && !(choices & VISUAL_CHOICE_SRGB && color_allows_srgb(visual->color)))
        return false;
    return (visual->double_buffered || choices & VISUAL_CHOICE_BUFFERING) &&
           (!visual->accum_bits || choices & VISUAL_CHOICE_ACCUM);
}

unsigned visual_table_list(enum pipe_format color, unsigned choices,
                           struct st_visual visuals[MAX_VISUALS_PER_FORMAT])
{
    unsigned count = 0;
    for (unsigned srgb = 0; srgb < 2; srgb++)
        for (size_t extra = 0; extra < ARRAY_SIZE(extra_choices); extra++)
            for (size_t i = 0; i < 2 * ARRAY_SIZE(depth_choices); i++) {
                struct st_visual visual = {
                    .color = color,
                    .index_bits = pipe_formats[color].integer ? color_buffer_bits(color) : 0,
                    .depth_bits = depth_choices[i / 2].depth,
                    .stencil_bits = depth_choices[i / 2].stencil,
                    .accum_bits = extra_choices[extra].accum,
                    .samples = extra_choices[extra].samples,
                    .double_buffered = i % 2 == 0,
                    .srgb_capable = srgb,
                };
                if (is_offered(&visual, choices))
                    visuals[count++] = visual;
            }
    return count;
}

unsigned color_bits(enum pipe_format color, unsigned component)
{
    const struct pipe_format_info *info = &pipe_formats[color];
    unsigned channel = info->swizzle[component];
    return info->integer || channel > PIPE_SWIZZLE_W ? 0 : info->channels[channel].bits;
}

unsigned color_buffer_bits(enum pipe_format color)
{
    if (pipe_formats[color].integer)
        return pipe_formats[color].channels[0].bits;
    return color_bits(color, 0) + color_bits(color, 1) + color_bits(color, 2) +
           color_bits(color, 3);
}

bool color_allows_srgb(enum pipe_format color)
{
    return color_bits(color, 0) == 8;
}

bool visual_fits(const struct st_visual *visual, uint32_t width, uint32_t height)
{
    uint64_t pixel_bytes =
        MAX(pipe_formats[visual->color].block_bytes, 4) * MAX(visual->samples, 1);
    return MAX(width, height) <= PIPE_MAX_TEXTURE_SIZE &&
           pixel_bytes * ALIGN_UP(width, 64) * ALIGN_UP(height, 64) < INT32_MAX;
}

void visual_shrink_to_fit(const struct st_visual *visual, uint32_t *width, uint32_t *height)
{
    *width = MIN(*width, PIPE_MAX_TEXTURE_SIZE);
    *height = MIN(*height, PIPE_MAX_TEXTURE_SIZE);
    while (!visual_fits(visual, *width, *height))
        *height /= 2;
}

static bool sizes_agree(unsigned a, unsigned b)
{
    return !a || !b || a == b;
}

/* Laxer than GLX and EGL ask: a buffer that only one side has is no obstacle. Programs rely on it.
 */
bool visuals_compatible(const struct st_visual *a, const struct st_visual *b)
{
    for (unsigned component = 0; component < 3; component++)
        if (color_bits(a->color, component) != color_bits(b->color, component))
            return false;
    return a->index_bits == b->index_bits && sizes_agree(a->depth_bits, b->depth_bits);
}
