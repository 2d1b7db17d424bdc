/* Configs as DRI loaders see them.
 *
 * The GLX loader keeps a config of the server's only if it agrees with one of ours in every
 * attribute that we list, so those that say nothing of the buffers are left out. It compares
 * every pair as a program starts, so the lists are made once, and what differs most comes first. */
#include "dri_private.h"
#include "visual_table.h"

#include <stdlib.h>

static const enum pipe_format formats[] = {
    PIPE_FORMAT_B8G8R8A8_UNORM,    PIPE_FORMAT_B8G8R8X8_UNORM,    PIPE_FORMAT_B5G6R5_UNORM,
    PIPE_FORMAT_B10G10R10A2_UNORM, PIPE_FORMAT_B10G10R10X2_UNORM,
};

static unsigned shift_of(enum pipe_format color, unsigned component)
{
    const struct pipe_format_info *info = &pipe_formats[color];
    return color_bits(color, component) ? info->channels[info->swizzle[component]].shift
                                        : UINT32_MAX;
}

static unsigned mask_of(enum pipe_format color, unsigned component)
{
    unsigned bits = color_bits(color, component);
    return bits ? (BIT(bits) - 1) << shift_of(color, component) : 0;
}

static void describe(__DRIconfig *config, const struct st_visual *visual)
{
#define COMPONENT(NAME, i)                                                                      \
    {__DRI_ATTRIB_##NAME##_SIZE, color_bits(visual->color, i)},                                 \
        {__DRI_ATTRIB_##NAME##_MASK, mask_of(visual->color, i)},                                \
        {__DRI_ATTRIB_##NAME##_SHIFT, shift_of(visual->color, i)},                              \
    {                                                                                           \
        __DRI_ATTRIB_ACCUM_##NAME##_SIZE, color_bits(visual->color, i) ? visual->accum_bits : 0 \
    }
    const unsigned table[][2] = {
        {__DRI_ATTRIB_DEPTH_SIZE, visual->depth_bits},
        {__DRI_ATTRIB_SAMPLES, visual->samples},
        {__DRI_ATTRIB_BUFFER_SIZE, color_buffer_bits(visual->color)},
        COMPONENT(RED, 0),
        COMPONENT(GREEN, 1),
        COMPONENT(BLUE, 2),
        COMPONENT(ALPHA, 3),
        {__DRI_ATTRIB_LEVEL, 0},
        {__DRI_ATTRIB_STENCIL_SIZE, visual->stencil_bits},
        {__DRI_ATTRIB_SAMPLE_BUFFERS, visual->samples != 0},
        {__DRI_ATTRIB_RENDER_TYPE, __DRI_ATTRIB_RGBA_BIT},
        {__DRI_ATTRIB_DOUBLE_BUFFER, visual->double_buffered},
        {__DRI_ATTRIB_STEREO, false},
        {__DRI_ATTRIB_AUX_BUFFERS, 0},
        {__DRI_ATTRIB_TRANSPARENT_TYPE, 0x8000 /* GLX_NONE */},
        {__DRI_ATTRIB_SWAP_METHOD, __DRI_ATTRIB_SWAP_UNDEFINED},
        {__DRI_ATTRIB_BIND_TO_TEXTURE_RGB, true},
        {__DRI_ATTRIB_BIND_TO_TEXTURE_RGBA, true},
        {__DRI_ATTRIB_BIND_TO_MIPMAP_TEXTURE, false},
        {__DRI_ATTRIB_BIND_TO_TEXTURE_TARGETS, __DRI_ATTRIB_TEXTURE_1D_BIT |
                                                   __DRI_ATTRIB_TEXTURE_2D_BIT |
                                                   __DRI_ATTRIB_TEXTURE_RECTANGLE_BIT},
        {__DRI_ATTRIB_YINVERTED, true},
        {__DRI_ATTRIB_FRAMEBUFFER_SRGB_CAPABLE, visual->srgb_capable},
    };
    _Static_assert(sizeof table == sizeof config->attributes,
                   "DRI_CONFIG_ATTRIBUTES is its length");
    config->visual = *visual;
    memcpy(config->attributes, table, sizeof table);
}

const __DRIconfig **dri_configs_create(bool deep)
{
    __DRIconfig **configs =
        calloc(ARRAY_SIZE(formats) * MAX_VISUALS_PER_FORMAT + 1, sizeof *configs);
    size_t total = 0;
    for (size_t i = 0; configs && i < ARRAY_SIZE(formats); i++) {
        if (!deep && color_bits(formats[i], 0) > 8)
            continue;
        struct st_visual visuals[MAX_VISUALS_PER_FORMAT];
        unsigned count = visual_table_list(
            formats[i], VISUAL_CHOICE_BUFFERING | VISUAL_CHOICE_ACCUM | VISUAL_CHOICE_SRGB,
            visuals);
        for (unsigned j = 0; j < count; j++) {
            configs[total] = malloc(sizeof **configs);
            if (configs[total])
                describe(configs[total++], &visuals[j]);
        }
    }
    return (const __DRIconfig **)configs;
}

int dri_config_index(const __DRIconfig *config, int index, unsigned *attribute, unsigned *value)
{
    if (index < 0 || index >= DRI_CONFIG_ATTRIBUTES)
        return false;
    *attribute = config->attributes[index][0];
    *value = config->attributes[index][1];
    return true;
}

int dri_config_get(const __DRIconfig *config, unsigned attribute, unsigned *value)
{
    unsigned found;
    for (int index = 0; dri_config_index(config, index, &found, value); index++)
        if (found == attribute)
            return true;
    *value = 0;
    return attribute < __DRI_ATTRIB_MAX;
}
