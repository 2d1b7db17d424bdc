#include "fourcc.h"

/* Spelt out, so that a build without libdrm has them too. */
static const struct {
    char code[5];
    enum pipe_format format;
} formats[] = {
    {"XR24", PIPE_FORMAT_B8G8R8X8_UNORM},     {"AR24", PIPE_FORMAT_B8G8R8A8_UNORM},
    {"XB24", PIPE_FORMAT_R8G8B8X8_UNORM},     {"AB24", PIPE_FORMAT_R8G8B8A8_UNORM},
    {"XR30", PIPE_FORMAT_B10G10R10X2_UNORM},  {"AR30", PIPE_FORMAT_B10G10R10A2_UNORM},
    {"XB30", PIPE_FORMAT_R10G10B10X2_UNORM},  {"AB30", PIPE_FORMAT_R10G10B10A2_UNORM},
    {"XB4H", PIPE_FORMAT_R16G16B16X16_FLOAT}, {"AB4H", PIPE_FORMAT_R16G16B16A16_FLOAT},
    {"R8  ", PIPE_FORMAT_R8_UNORM},           {"GR88", PIPE_FORMAT_R8G8_UNORM},
    {"R16 ", PIPE_FORMAT_R16_UNORM},          {"GR32", PIPE_FORMAT_R16G16_UNORM},
    {"RG16", PIPE_FORMAT_B5G6R5_UNORM},
};

uint32_t fourcc_at(unsigned index)
{
    uint32_t fourcc = 0;
    for (unsigned i = 0; i < 4 && index < ARRAY_SIZE(formats); i++)
        fourcc |= (uint32_t)formats[index].code[i] << 8 * i;
    return fourcc;
}

enum pipe_format fourcc_to_format(uint32_t fourcc)
{
    for (unsigned i = 0; i < ARRAY_SIZE(formats); i++)
        if (fourcc_at(i) == fourcc)
            return formats[i].format;
    return PIPE_FORMAT_NONE;
}

uint32_t fourcc_from_format(enum pipe_format format)
{
    for (unsigned i = 0; i < ARRAY_SIZE(formats); i++)
        if (formats[i].format == format)
            return fourcc_at(i);
    return 0;
}
