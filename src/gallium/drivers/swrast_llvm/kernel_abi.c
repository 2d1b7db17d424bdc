#include "kernel_abi.h"

void format_write_masks(enum pipe_format format, unsigned components, uint32_t masks[4])
{
    const struct pipe_format_info *info = &pipe_formats[format];
    unsigned seen = 0;
    memset(masks, 0xff, 4 * sizeof *masks);
    for (unsigned component = 0; component < 4; component++) {
        unsigned index = info->swizzle[component];
        if (index > PIPE_SWIZZLE_W || seen & BIT(index))
            continue;
        seen |= BIT(index);
        const struct pipe_channel *channel = &info->channels[index];
        if (!(components & BIT(component)))
            masks[channel->shift / 32] &= ~((BIT64(channel->bits) - 1) << channel->shift % 32);
    }
}
